"""The test adaptor of SUBSET-094 8.3 as a channel of the desk (docs/test-adaptor.md): a `ChannelKind`."""

from collections.abc import Sequence

from core.clock import SECOND, Time
from core.profile import Profile
from core.reference.device import Device
from core.trace.frames import Piece, Side
from drivers.adaptor.address import parse
from drivers.adaptor.facility import Facility
from drivers.adaptor.serial_line import SerialLine
from drivers.adaptor.sockets import SocketListener, connect_sockets
from drivers.channel import Outlet, Terms
from drivers.server import StandingLine
from drivers.transport import Listener, Transport, open_in_time

KIND = Piece.ADAPTOR
_LONGEST_RECORD = 290
"""In bytes: JRI-1 with the longest packet of an STM."""


def check(url: str, profile: Profile) -> object:
    return parse(url)


def line_time(url: str) -> Time:
    line = parse(url).line
    if line is None:
        return 0
    bits = 1 + 8 + (0 if line.parity == "N" else 1) + line.stopbits
    return round((2 * _LONGEST_RECORD + 4) * bits / line.baud * SECOND)


def connect(url: str, profile: Profile) -> Sequence[Transport]:
    address = parse(url)
    return [SerialLine(address.line) if address.line else connect_sockets(address)]


def listen(url: str, profile: Profile) -> Sequence[Listener]:
    address = parse(url, serving=True)
    if line := address.line:
        return [StandingLine(url, lambda: SerialLine(line))]
    return [open_in_time(url, lambda: SocketListener(address))]


def end(outlet: Outlet, terms: Terms) -> Facility:
    return Facility(outlet, terms, parse(terms.url))


def prepare(device: Device, side: Side) -> Device:
    from core.reference.adaptor import Juridical

    return Juridical(device) if side == "onboard" else device


def equip(device: Device, side: Side, faults: Sequence[str], terms: Terms) -> Device:
    from core.reference.adaptor import Adaptor

    return Adaptor(device, side)

"""The STM bus as a channel of the desk: a `drivers.channel.ChannelKind` (docs/safety-layers.md)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import cast

from core.clock import SECOND, Time
from core.layers import fdl
from core.profile import Profile
from core.reference.bus import on_the_bus
from core.reference.device import Device
from core.trace.frames import Piece, Side
from drivers import tcp
from drivers.bus.end import BusEnd
from drivers.bus.frames import FrameTransport
from drivers.bus.line import BusLine, bus_back_end
from drivers.channel import Outlet, Terms
from drivers.server import StandingLine
from drivers.transport import Listener, Transport, open_in_time

KIND = Piece.BUS


def check(url: str, profile: Profile) -> None:
    bus_back_end(url).check(url)


def line_time(url: str) -> Time:
    seconds: Callable[[str, int], float] | None = getattr(bus_back_end(url), "line_time", None)
    return round(seconds(url, fdl.MAX_FRAME) * SECOND) if seconds else 0


def connect(url: str, profile: Profile) -> Sequence[Transport]:
    return [FrameTransport(bus_back_end(url).connect(url, silent=False))]


def listen(url: str, profile: Profile) -> Sequence[Listener]:
    if url.lower().startswith("tcp:"):
        return [open_in_time(url, lambda: _Gateway(url))]
    check(url, profile)
    return [StandingLine(url, lambda: connect(url, profile)[0])]


class _Gateway:
    """To a bench, a served device looks like a gateway with one station behind it."""

    def __init__(self, url: str) -> None:
        self._listener = tcp.TcpListener(url)
        self.url = self._listener.url

    def accept(self, timeout: float) -> Transport | None:
        line = self._listener.accept(timeout)
        return FrameTransport(cast(BusLine, line)) if line else None

    def close(self) -> None:
        self._listener.close()


def end(outlet: Outlet, terms: Terms) -> BusEnd:
    return BusEnd(outlet, terms)


def equip(device: Device, side: Side, faults: Sequence[str], terms: Terms) -> Device:
    own = terms.profile.bus.parameters(terms.tolerance)
    # A served device declares how long its computer may hold a message up.
    return on_the_bus(device, side, faults, replace(own, dynamic_time=own.dynamic_time + terms.tolerance))

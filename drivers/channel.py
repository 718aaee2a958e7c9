"""What a channel of the desk is made of, beside the bench link: the STM bus, or the test adaptor (docs/desk.md)."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Protocol, cast

from core.clock import Time
from core.profile import Profile
from core.reference.device import Device
from core.trace.events import Body, Channel, Event
from core.trace.frames import Frame, Side
from drivers.transport import Listener, Transport

CHANNELS: dict[Channel, str] = {"bus": "drivers.bus.channel", "adaptor": "drivers.adaptor"}
"""The module of each, which is a `ChannelKind`. A frame takes the first of them that offers to carry it."""


@dataclass(frozen=True, slots=True)
class Terms:
    """What both ends of a channel are made from."""

    profile: Profile
    simulated: bool
    speed: float = 1
    tolerance: Time = 0
    """How exact a time stamp is, with what gateways add."""
    start: Time = 0
    """When a simulated device's own clock stood at 0. It is 0 at a real desk."""
    url: str = "sim:"
    """The channel's own, for the bench's end."""


class Outlet(Protocol):
    """What the bench's end of a channel acts through. The session's station is one."""

    @property
    def now(self) -> Time:
        """The time of the next event. While a piece is being heard, that is when it came."""

    @property
    def next_seq(self) -> int: ...

    def clock(self) -> Time:
        """The present, which is later than `now` while the bench catches up."""

    def earliest(self) -> Time:
        """The piece that is being heard came between this instant and `now`. They differ after a stall."""

    def record(self, body: Body) -> Event: ...

    def write(self, piece: Frame) -> None:
        """Send bytes at once, and move `now` to the present. Record them afterwards. Raises LinkError."""


class End(Protocol):
    """The bench's end of a channel. It does no I/O of its own, and runs on the session's thread.

    Its bytes travel as pieces: frames whose kind is the channel's, and whose SAP is the number of its line.
    A method `overhear` gets each frame of the bench's that has gone another way.
    It records its own telegrams, and the traffic in them. A true attribute `loss_unseen` means what it does on a link.
    A method `greeted_again` is called when the session has forgotten the device's outputs after damage, and a
    method `finish` before a desk that still works is closed.
    """

    @property
    def signals(self) -> frozenset[str]:
        """Those that it can carry. The link comes before it, and wires after it."""

    @property
    def deadline(self) -> Time | None:
        """When it next wants a `tick`."""

    @property
    def heard(self) -> Time | None:
        """Nothing of the device's is missing up to this instant. None where the channel cannot tell."""

    @property
    def side(self) -> Side | None:
        """The kind of device that the channel has shown to be there, if any. It is asked before `begin`."""

    def begin(self, side: Side, signals: frozenset[str]) -> None:
        """Once, when the device is known. `signals` are those of its own that it is to carry."""

    def takes(self, frame: Frame) -> bool:
        """Whether it carries this frame of the bench's, which is no signal."""

    def send(self, frame: Frame) -> None: ...

    def hear(self, piece: Frame) -> None:
        """Do not write here: more may have come already, and the trace cannot go back. A `tick` follows."""

    def tick(self) -> None:
        """Do what is due. It is called after every wait, so it must be quick when nothing is."""


class ChannelKind(Protocol):
    KIND: int
    """Of its pieces: one of `core.trace.frames.Piece`."""

    def check(self, url: str, profile: Profile) -> object:
        """Raise InputError if a bench could not try this URL, which is not `sim:`. Opens nothing."""

    def line_time(self, url: str) -> Time:
        """The real time that its longest piece takes on the line."""

    def connect(self, url: str, profile: Profile) -> Sequence[Transport]:
        """The bench's lines. If one cannot be opened, close the others and raise LinkError."""

    def listen(self, url: str, profile: Profile) -> Sequence[Listener]:
        """The device's lines, for `serve`. The URL of the first is the one that a bench takes."""

    def end(self, outlet: Outlet, terms: Terms) -> End: ...

    def equip(self, device: Device, side: Side, faults: Sequence[str], terms: Terms) -> Device:
        """Put this interface on a reference device. Frames and pieces that are not its own pass through.

        What must see the plain device goes into a function `prepare(device, side)`, which comes before any `equip`.
        """


def channel_kind(name: Channel) -> ChannelKind:
    return cast(ChannelKind, import_module(CHANNELS[name]))

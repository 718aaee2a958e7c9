"""The desk: the link and further channels on one clock, and which of them carries what (docs/desk.md)."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace

from core.clock import Time
from core.errors import InputError
from core.profile import Profile
from core.reference.device import Device
from core.signals.catalogue import STM_SIGNALS, read_signal
from core.trace.events import Channel
from core.trace.frames import Frame, Kind, Side
from drivers.branch import Branch, NoLink
from drivers.channel import End, Outlet, Terms, channel_kind
from drivers.inbox import Inbox
from drivers.link import Link, LinkError
from drivers.links import SIMULATED, check_url, open_link
from drivers.simulated import SimulatedLink
from drivers.transport import Transport, open_in_time
from drivers.wires import Wiring
from drivers.wiring_plan import open_wiring, plan_wires


class Desk:
    """It takes the link and the lines over, and closes them. Losing any one of them loses all."""

    def __init__(self, link: Link) -> None:
        self.link = link
        """It keeps the clock, and hands over what arrives on every channel."""
        self.ends: dict[Channel, End] = {}
        self.carriers: dict[str, Channel] = {}
        """The channel of each signal that needs no operator."""
        self.side: Side | None = None
        self._by_kind: dict[int, End] = {}
        self._branches: dict[tuple[int, int], Branch] = {}

    @property
    def has_link(self) -> bool:
        return not isinstance(self.link, NoLink)

    @property
    def counts(self) -> dict[str, int]:
        counts = self.link.counts
        for branch in self._branches.values():
            counts |= {name: counts.get(name, 0) + count for name, count in branch.counts.items()}
        return counts

    @property
    def loss_unseen(self) -> bool:
        return any(getattr(channel, "loss_unseen", False) for channel in (self.link, *self.ends.values()))

    @property
    def deadline(self) -> Time | None:
        return min((due for end in self.ends.values() if (due := end.deadline) is not None), default=None)

    def heard(self, on_link: Time) -> Time:
        """Until when nothing is missing on any channel."""
        return min([on_link, *(heard for end in self.ends.values() if (heard := end.heard) is not None)])

    def add(self, name: Channel, kind: int, end: End, branches: Sequence[Branch] = ()) -> None:
        self.ends[name] = self._by_kind[kind] = end
        self._branches |= {(kind, line): branch for line, branch in enumerate(branches)}

    def begin(self, side: Side, listed: Sequence[str]) -> None:
        """Give each signal the first channel that offers it: the link with those `listed`, the others, a wire."""
        self.carriers = dict.fromkeys(self.link.wires, "wire")
        for name, end in reversed(self.ends.items()):
            self.carriers |= dict.fromkeys(sorted(end.signals & STM_SIGNALS if side == "stm" else end.signals), name)
        self.carriers |= dict.fromkeys(listed, "link")
        if self.side is None:
            self.side = side
            for name, end in self.ends.items():
                end.begin(side, self.carried_by(name))
        else:
            for end in self.ends.values():
                getattr(end, "greeted_again", lambda: None)()

    def carried_by(self, channel: Channel) -> frozenset[str]:
        return frozenset(name for name, carrier in self.carriers.items() if carrier == channel)

    def end_for(self, frame: Frame) -> End | None:
        """None for a frame of the bench's that goes over the link or a wire."""
        if frame.kind == Kind.SIGNAL and self.ends:
            return self.ends.get(self.carriers.get(read_signal(frame).name, "link"))
        return next((end for end in self.ends.values() if end.takes(frame)), None)

    def outranks_wire(self, frame: Frame) -> bool:
        """Whether the signal that a wire has given is another channel's."""
        return self.end_for(frame) is not None

    def overhear(self, frame: Frame) -> None:
        for end in self.ends.values():
            if overhear := getattr(end, "overhear", None):
                overhear(frame)

    def hear(self, piece: Frame) -> None:
        self._by_kind[piece.kind].hear(piece)

    def tick(self) -> None:
        for end in self.ends.values():
            end.tick()

    def write(self, piece: Frame) -> None:
        if self.link.simulated:
            self.link.send(piece)
        else:
            self._branches[piece.kind, piece.sap].send(piece.payload)

    def finish(self) -> None:
        """Take leave of the device."""
        with suppress(LinkError):
            for end in self.ends.values():
                getattr(end, "finish", lambda: None)()

    def close(self) -> None:
        with ExitStack() as closing:
            for branch in self._branches.values():
                closing.callback(branch.close)
            self.link.close()


def check_desk(profile: Profile) -> None:
    """Raises InputError("desk.KEY: cause") for a desk that a bench could not try. Opens nothing."""
    desk = profile.desk
    given: dict[Channel, str | None] = {"link": desk.link, "bus": desk.bus, "adaptor": desk.adaptor}
    urls = {name: url for name, url in given.items() if url}
    simulated = [name for name, url in urls.items() if url.strip().lower() in (SIMULATED, "sim")]
    for name, url in urls.items():
        try:
            if simulated and name not in simulated:
                raise InputError(f"the {simulated[0]} is simulated, but a desk is either all simulated or all real")
            if name == "link" and not simulated:
                check_url(url)
            elif not simulated:
                channel_kind(name).check(url, profile)
        except InputError as error:
            raise InputError(f"desk.{name}: {error}") from None


def equipped(device: Device, side: Side, channels: Sequence[Channel], faults: Sequence[str], terms: Terms) -> Device:
    """A reference device with these interfaces. The adaptor is outermost: it switches the power of the bus too."""
    for name in channels:
        if prepare := getattr(channel_kind(name), "prepare", None):
            device = prepare(device, side)
    for name in sorted(channels, key=lambda name: name == "adaptor"):
        device = channel_kind(name).equip(device, side, faults, terms)
    return device


def simulated_desk(device: Device, channels: Sequence[Channel], outlet: Outlet, terms: Terms) -> Desk:
    """The device has been `equipped` for these channels."""
    desk = Desk(SimulatedLink(device, terms.start))
    for name in channels:
        kind = channel_kind(name)
        desk.add(name, kind.KIND, kind.end(outlet, terms))
    return desk


@dataclass(frozen=True, slots=True)
class _Lines:
    transports: Sequence[Transport]

    def close(self) -> None:
        for transport in self.transports:
            transport.close()


def open_desk(
    urls: Mapping[Channel, str], outlet: Outlet, terms: Terms, tolerance: Time, cancelled: Callable[[], bool]
) -> Desk:
    """A real desk, whose clock begins at the outlet's time. Raises InputError or LinkError."""
    with ExitStack() as undo:
        lines: dict[Channel, _Lines] = {}
        for name, url in urls.items():
            if name != "link":
                lines[name] = _open_lines(name, url, terms, cancelled)
                undo.callback(lines[name].close)
        if "link" in urls:
            real = open_link(
                urls["link"],
                speed=terms.speed,
                wires=terms.profile.wires,
                start=outlet.now,
                tolerance=tolerance,
                cancelled=cancelled,
            )
            desk, inbox = Desk(real), real.inbox
        else:
            inbox = Inbox(terms.speed, outlet.now, tolerance)
            desk = Desk(open_in_time("the wires", lambda: _wires_alone(inbox, terms), cancelled))
        undo.pop_all()
    for name, opened in lines.items():
        kind, label = channel_kind(name), f"the {name} on {urls[name]}"
        branches = [Branch(each, label, inbox, kind.KIND, line) for line, each in enumerate(opened.transports)]
        desk.add(name, kind.KIND, kind.end(outlet, replace(terms, url=urls[name])), branches)
    return desk


def _open_lines(name: Channel, url: str, terms: Terms, cancelled: Callable[[], bool]) -> _Lines:
    try:
        return open_in_time(url, lambda: _Lines(channel_kind(name).connect(url, terms.profile)), cancelled)
    except LinkError as error:
        raise type(error)(f"the {name}: {error}") from None


def _wires_alone(inbox: Inbox, terms: Terms) -> NoLink:
    with ExitStack() as undo:
        wiring = Wiring(inbox)
        undo.callback(wiring.close)
        open_wiring(wiring, plan_wires(terms.profile.wires), None)
        undo.pop_all()
        return NoLink(inbox, wiring)

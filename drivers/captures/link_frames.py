"""Tell who sent each frame of a captured bench link."""

from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple, TypeAlias

from core.clock import Time
from core.signals.catalogue import SIGNALS, STM_SIGNALS, read_signal
from core.trace.events import Traffic
from core.trace.frames import BUS_KINDS, Frame, FrameError, Hello, Kind, Side, partner_of
from drivers.captures.evidence import sender_of
from drivers.captures.items import Gap, Item, LinkTraffic, Skip, sample_of
from drivers.counting import FrameCounter

LOOK_AHEAD = 5000


class LinkFrame(NamedTuple):
    time: Time
    number: int
    data: bytes
    link: Hashable = None
    """The same for both directions of one link."""
    forward: bool | None = None
    """Which of the two directions. None where the capture does not tell."""
    by_bench: bool | None = None
    partial: bool = False
    """The file says that it has only some of the frames."""


Found: TypeAlias = Item | LinkFrame


@dataclass(slots=True, eq=False)
class _Link:
    device: Side | None = None
    bench_forward: bool | None = None
    stm_forward: bool | None = None
    senders: set[object] = field(default_factory=set)
    one_sided: bool = False
    in_use: bool = False
    """A frame has passed since the last HELLO."""
    counters: dict[bool, FrameCounter] = field(default_factory=lambda: {True: FrameCounter(), False: FrameCounter()})
    """That of the receiver, for each direction."""

    def counts_show_a_loss(self, forward: bool, frame: Frame) -> bool:
        if frame.kind == Kind.HELLO:
            self.counters[not forward].outgoing(frame)
        return any(self.counters[forward].incoming(frame))

    def learn(self, found: LinkFrame, frame: Frame, *, ahead: bool) -> None:
        """Looking `ahead`, the first evidence counts. Later, a HELLO may bring another device."""
        by_bench, sender = found.by_bench, _evident_sender(frame)
        if frame.kind == Kind.HELLO and (role := _role(frame)):
            by_bench = role == "bench"
            if role != "bench" and not (ahead and self.device):
                self.device = "stm" if role == "stm" else "onboard"
        if found.forward is None:
            self.senders.add(sender)
            return
        self.senders.add(found.forward)
        if by_bench is not None and self.bench_forward is None:
            self.bench_forward = found.forward == by_bench
        if sender and self.stm_forward is None:
            self.stm_forward = found.forward == (sender == "stm")

    def traffic(self, found: LinkFrame, frame: Frame) -> Traffic | None:
        device, by_bench = self.device, None
        if found.forward is not None and self.bench_forward is not None:
            by_bench = found.forward == self.bench_forward
            if device is None and self.stm_forward is not None:
                device = "onboard" if self.stm_forward == self.bench_forward else "stm"
        if device and by_bench is not None:
            return Traffic.with_device(frame, not by_bench, device)
        if frame.kind not in BUS_KINDS:
            device = device or "onboard"
            by_bench = _evidently_by_bench(frame, device) if by_bench is None else by_bench
            return None if by_bench is None else Traffic.with_device(frame, not by_bench, device)
        sender = _evident_sender(frame)
        if found.forward is not None and self.stm_forward is not None:
            sender = "stm" if found.forward == self.stm_forward else "onboard"
        if sender is None:
            return None
        return Traffic(frame, sender, partner_of(sender), by_bench=device is not None and sender != device)


def attribute(items: Iterable[Found]) -> Iterator[Item]:
    """Turn each LinkFrame into traffic, and pass the rest on."""
    items = iter(items)
    first = list(islice(items, LOOK_AHEAD))
    links: dict[Hashable, _Link] = {}
    for found in first:
        if isinstance(found, LinkFrame):
            with suppress(FrameError):
                links.setdefault(found.link, _Link()).learn(found, Frame.from_bytes(found.data), ahead=True)
    for link in links.values():
        link.one_sided = len(link.senders - {None}) < 2
    before: _Link | None = None
    for found in chain(first, items):
        if not isinstance(found, LinkFrame):
            yield found
            continue
        link = links.get(found.link) or links.setdefault(found.link, _Link())
        if before not in (None, link):
            yield Gap(found.time, found.number, "another link begins")
        before = link
        yield from _attributed(found, link)


def _attributed(found: LinkFrame, link: _Link) -> Iterator[Item]:
    try:
        frame = Frame.from_bytes(found.data)
    except FrameError as error:
        yield Skip(found.time, found.number, str(error), sample_of(found.data), lost=True)
        return
    link.learn(found, frame, ahead=False)
    if found.forward is not None and link.counts_show_a_loss(found.forward, frame):
        yield Gap(found.time, found.number, "the counts of the link show that frames were lost")
    if frame.kind == Kind.ALIVE:
        return
    traffic = link.traffic(found, frame)
    if traffic is None:
        yield Skip(found.time, found.number, "nothing shows who sent it", sample_of(found.data), lost=True)
        return
    greeting = frame.kind == Kind.HELLO
    if greeting and traffic.by_bench and link.in_use:  # Another run, or the bench has seen damage.
        yield Gap(found.time, found.number, "the bench greets the device anew")
    if (found.partial or link.one_sided) and not greeting and not link.in_use:
        cause = "the file has only some of the frames" if found.partial else "only one direction was captured"
        yield Gap(found.time, found.number, cause, lasting=True)
    link.in_use = not greeting
    yield LinkTraffic(found.time, found.number, traffic)


def _role(frame: Frame) -> str:
    try:
        role = Hello.parse(frame).role
    except FrameError:
        return ""
    return role if role in ("bench", "onboard", "stm") else ""


def _evident_sender(frame: Frame) -> Side | None:
    if frame.kind == Kind.DATA:
        return sender_of(frame.payload, "message")
    if frame.kind == Kind.CONNECT:
        return "stm"
    return "onboard" if frame.kind == Kind.TIME else None


def _evidently_by_bench(frame: Frame, device: Side) -> bool | None:
    if frame.kind == Kind.HELLO:
        return _role(frame) == "bench"
    if frame.kind == Kind.SIGNAL and (name := read_signal(frame).name) in SIGNALS:
        return not SIGNALS[name].output or (device == "stm" and name not in STM_SIGNALS)
    return True if frame.kind == Kind.BALISE else None

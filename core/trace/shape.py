"""What many events have in common. A recording stores each shape once, and a filter judges it once."""

from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

from core.signals.catalogue import read_signal
from core.trace.events import Body, Channel, Layer, Party, Status, Telegram, Traffic
from core.trace.frames import Kind


class Shape(NamedTuple):
    """An event without its time, its payload and its numbers. Only frames and telegrams have more than a `type`."""

    type: str
    """The name of the class in core.trace.events."""
    kind: int = 0
    nid_stm: int = 0
    sap: int | None = None
    sender: Party = "bench"
    receiver: Party = "bench"
    by_bench: bool = True
    channel: Channel = "link"
    signal: str = ""
    packets: tuple[int, ...] = ()
    """The packets of a well-formed message in their order. Empty for a malformed one."""
    layer: Layer | None = None
    source: int | None = None
    target: int | None = None
    command: int | None = None
    bus: int = 1
    status: Status = "sound"
    function: int | None = None

    @property
    def from_device(self) -> bool:
        return not self.by_bench


TRAFFIC = Traffic.__name__
TELEGRAM = Telegram.__name__


def shape_of(body: Body) -> Shape:
    if isinstance(body, Traffic):
        return _of_traffic(body)
    if isinstance(body, Telegram):
        return _of_telegram(body)
    return Shape(type(body).__name__)


def _of_traffic(traffic: Traffic) -> Shape:
    frame, signal = traffic.frame, ""
    packets: tuple[int, ...] = ()
    if frame.kind == Kind.DATA and (message := frame.decoded).ok:
        packets = tuple([packet.nid for packet in message.packets])
    elif frame.kind == Kind.SIGNAL:
        signal = read_signal(frame).name
    sender, receiver, by_bench, channel = traffic.sender, traffic.receiver, traffic.by_bench, traffic.channel
    return Shape(TRAFFIC, frame.kind, frame.nid_stm, frame.sap, sender, receiver, by_bench, channel, signal, packets)


_FACTS = ("sap", "sender", "receiver", "by_bench", "layer", "source", "target", "command", "bus", "status", "function")
_facts_of = attrgetter(*_FACTS)


def _of_telegram(telegram: Telegram) -> Shape:
    return _of_facts(_facts_of(telegram))


@lru_cache(maxsize=4096)
def _of_facts(facts: tuple[Any, ...]) -> Shape:
    named = dict(zip(_FACTS, facts, strict=True))
    return Shape(TELEGRAM, channel="adaptor" if named["layer"] == "adaptor" else "bus", **named)

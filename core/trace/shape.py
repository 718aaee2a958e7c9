"""What many events have in common. A recording stores each shape once, and a filter judges it once."""

from typing import NamedTuple

from core.signals.catalogue import read_signal
from core.trace.events import Body, Traffic
from core.trace.frames import Kind, Side


class Shape(NamedTuple):
    """An event without its time and its payload. For anything but a frame, only `type` counts."""

    type: str
    """The name of the class in core.trace.events."""
    kind: int = 0
    nid_stm: int = 0
    sap: int = 0
    from_device: bool = False
    device: Side = "onboard"
    wire: bool = False
    signal: str = ""
    packets: tuple[int, ...] = ()
    """The packets of a well-formed message in their order. Empty for a malformed one."""


TRAFFIC = Traffic.__name__


def shape_of(body: Body) -> Shape:
    if not isinstance(body, Traffic):
        return Shape(type(body).__name__)
    frame, signal = body.frame, ""
    packets: tuple[int, ...] = ()
    if frame.kind == Kind.DATA and (message := frame.decoded).ok:
        packets = tuple([packet.nid for packet in message.packets])
    elif frame.kind == Kind.SIGNAL:
        signal = read_signal(frame).name
    return Shape(
        TRAFFIC, frame.kind, frame.nid_stm, frame.sap, body.from_device, body.device, body.wire, signal, packets
    )

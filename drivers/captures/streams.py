"""Frames in a stream of bytes: those of PROFIBUS FDL, or those of the bench link."""

from collections.abc import Hashable, Iterator
from typing import IO, Literal, TypeAlias

from core.clock import SECOND, Time
from core.layers import fdl
from core.layers.splitter import Splitter
from drivers.bus.rs485 import CHARACTER_BITS
from drivers.captures.items import Captured, Skip
from drivers.captures.link_frames import Found, LinkFrame
from drivers.framing import Deframer
from drivers.transport import Damage

Framing: TypeAlias = Literal["fdl", "link"]


def framing_of(data: bytes) -> Framing | None:
    """By a frame whose checks hold. A token or an acknowledgement has none, so it takes many of those."""
    if any(isinstance(found, bytes) for found in Deframer().feed(data)):
        return "link"
    splitter = Splitter()
    sound = [piece for piece in splitter.feed(data) + splitter.flush() if not fdl.decode(piece).fault]
    if any(piece[0] == fdl.SD2 for piece in sound):
        return "fdl"
    framed = sum(len(piece) for piece in sound if len(piece) > 1)
    return "fdl" if framed >= fdl.FIXED_SIZES[fdl.SD1] and 2 * framed > len(data) else None


class FdlStream:
    """Noise comes out too, as a frame that the rules will find damaged."""

    def __init__(self) -> None:
        self._splitter = Splitter()

    def feed(self, time: Time, number: int, data: bytes) -> list[Found]:
        return [Captured(time, number, "fdl", piece) for piece in self._splitter.feed(data)]

    def flush(self, time: Time, number: int) -> list[Found]:
        return [Captured(time, number, "fdl", piece) for piece in self._splitter.flush()]


class LinkStream:
    def __init__(self, link: Hashable = None, forward: bool | None = None, by_bench: bool | None = None) -> None:
        self._deframer = Deframer()
        self._way = link, forward, by_bench

    def feed(self, time: Time, number: int, data: bytes) -> list[Found]:
        return [
            Skip(time, number, found.cause, lost=True)
            if isinstance(found, Damage)
            else LinkFrame(time, number, found, *self._way)
            for found in self._deframer.feed(data)
        ]

    def flush(self, time: Time, number: int) -> list[Found]:
        cut, self._deframer = self._deframer.within_frame, Deframer()
        return [Skip(time, number, "a frame is cut short", lost=True)] if cut else []


def read_raw(file: IO[bytes], framing: Framing, baud: int) -> Iterator[Found]:
    """The bytes have no times. They get those of a line that never pauses, which keeps their order."""
    stream, offset, time = FdlStream() if framing == "fdl" else LinkStream(), 0, 0
    while data := file.read(64):
        time = offset * CHARACTER_BITS * SECOND // baud
        yield from stream.feed(time, offset, data)
        offset += len(data)
    yield from stream.flush(time, offset)

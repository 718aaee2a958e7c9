"""Counting frames, so that each end of the bench link notices a loss in either direction (docs/link.md).

There is no I/O here, and both ends use the same class.
"""

import struct
from contextlib import suppress

from core.trace.frames import Frame, FrameError, Hello, Kind

_COUNTS = struct.Struct(">HH")
_WRAP = 2**16
_GAPS_WRAP = 2**8


class FrameCounter:
    """Hand it every frame that this end sends or receives, in order. It counts while both HELLOs ask for that."""

    def __init__(self) -> None:
        self._we_count = self._they_count = False
        self._sent = self._received = self._gaps = self._their_gaps = 0
        self.unconfirmed = 0
        """How many of the frames sent last the far end has not yet accounted for."""

    @property
    def on(self) -> bool:
        return self._we_count and self._they_count

    def outgoing(self, frame: Frame) -> list[Frame]:
        """What to send for this frame: an ALIVE with the counts goes before it, or in place of a bare ALIVE."""
        if frame.kind == Kind.HELLO:
            self._we_count = asks_for_counts(frame)
            self._sent = self._gaps = self.unconfirmed = 0
            return [frame]
        if not self.on:
            return [frame]
        counts = Frame(Kind.ALIVE, 0, self._gaps, _COUNTS.pack(self._sent, self._received))
        if frame.kind == Kind.ALIVE:
            return [counts]
        self._sent = (self._sent + 1) % _WRAP
        self.unconfirmed += 1
        return [counts, frame]

    def has_counts(self, frame: Frame) -> bool:
        return self.on and frame.kind == Kind.ALIVE and len(frame.payload) >= _COUNTS.size

    def incoming(self, frame: Frame) -> tuple[bool, bool]:
        """Whether it shows that frames were lost on their way here, and on their way to the far end."""
        if frame.kind == Kind.HELLO:
            self._they_count = asks_for_counts(frame)
            self._received = self._their_gaps = 0
        elif frame.kind != Kind.ALIVE:
            self._received = (self._received + 1) % _WRAP
        elif self.has_counts(frame):
            sent, received = _COUNTS.unpack_from(frame.payload)
            return self._compare(sent, received, gaps=frame.sap)
        return False, False

    def _compare(self, sent: int, received: int, gaps: int) -> tuple[bool, bool]:
        inward, outward = sent != self._received, gaps != self._their_gaps
        if inward:
            self._gaps = (self._gaps + 1) % _GAPS_WRAP
        self._received, self._their_gaps = sent, gaps
        # A count from before our last HELLO may still be on its way, and confirms nothing.
        self.unconfirmed = min(self.unconfirmed, (self._sent - received) % _WRAP)
        return inward, outward


def asks_for_counts(hello: Frame) -> bool:
    with suppress(FrameError):
        return Hello.parse(hello).counts
    return False

"""A line of the bus as a transport of whole FDL frames."""

import time
from collections.abc import Sequence

from core.layers import fdl
from core.layers.splitter import Splitter
from drivers.bus.line import BusLine
from drivers.transport import Damage

PAUSE_S = 0.5
"""No frame is held up for so long in its middle, so the bytes before such a pause are all that there is of it."""


class FrameTransport:
    """Tokens, acknowledgements and polls are counted and go no further. Noise does, since it is evidence."""

    def __init__(self, line: BusLine) -> None:
        self._line = line
        self._splitter = Splitter()
        self._last_byte = 0.0
        self.punctual = getattr(line, "punctual", False)
        self.behind = False
        self.counts = {"tokens and polls": 0}

    def receive(self, timeout: float) -> Sequence[bytes | Damage]:
        data = self._line.read(timeout)
        self.behind = bool(data)
        if data:
            self._last_byte = time.perf_counter()
            pieces = self._splitter.feed(bytes(data))
        elif self._splitter.pending and time.perf_counter() - self._last_byte > PAUSE_S:
            pieces = self._splitter.flush()
        else:
            return []
        kept = [piece for piece in pieces if len(piece) > fdl.FIXED_SIZES[fdl.SD1] or fdl.decode(piece).fault]
        self.counts["tokens and polls"] += len(pieces) - len(kept)
        # A token may stay held back too, so only more than that is the first part of a frame.
        return [*kept, b""] if self._splitter.pending > fdl.FIXED_SIZES[fdl.SD1] else kept

    def send(self, frame: bytes) -> None:
        self._line.write(frame)

    def close(self) -> None:
        self._line.close()

"""Finds the FDL frames in the bytes of a line, in spite of noise and frames that are cut short."""

from core.layers import fdl

_WAIT = -1
_NONE = 0
_CHECKED = (fdl.SD1, fdl.SD2, fdl.SD3)


class Splitter:
    """Every byte comes out once and in order, in a frame or in a piece of noise; `fdl.decode` tells which.

    The pieces do not depend on how the bytes were fed. Fewer than three longest frames are ever held back.
    """

    def __init__(self) -> None:
        self._buffer = bytearray()
        self._noise = bytearray()

    @property
    def pending(self) -> int:
        """How many bytes are held back."""
        return len(self._buffer) + len(self._noise)

    def feed(self, data: bytes) -> list[bytes]:
        self._buffer += data
        return self._split(ended=False)

    def flush(self) -> list[bytes]:
        """Give what is held back, when the stream has ended or has paused for longer than a frame can."""
        pieces = self._split(ended=True)
        self._end_noise(pieces)
        return pieces

    def _split(self, ended: bool) -> list[bytes]:
        buffer, at = self._buffer, 0
        pieces: list[bytes] = []
        while at < len(buffer) and (size := self._frame_at(at, ended)) != _WAIT:
            if size == _NONE:
                self._noise.append(buffer[at])
                at += 1
                if len(self._noise) == fdl.MAX_FRAME:
                    self._end_noise(pieces)
            else:
                self._end_noise(pieces)
                pieces.append(bytes(buffer[at : at + size]))
                at += size
        del buffer[:at]
        return pieces

    def _end_noise(self, pieces: list[bytes]) -> None:
        if self._noise:
            pieces.append(bytes(self._noise))
            self._noise.clear()

    def _frame_at(self, at: int, ended: bool) -> int:
        buffer = self._buffer
        if buffer[at] == fdl.SHORT_ACK:
            # One byte with no check is too likely to be part of the noise before it.
            return _NONE if self._noise else 1
        size = self._whole(at, ended)
        if size <= _NONE:
            return size
        if buffer[at] == fdl.TOKEN:
            if max(buffer[at + 1], buffer[at + 2]) >= fdl.MULTICAST:
                return _NONE
        elif self._sum_holds(at, size):
            return size
        elif buffer[at] != fdl.SD2 and self._noise:
            return _NONE
        # Nothing proves a token or a damaged frame, so a sound frame that starts within it comes first.
        for inner in range(at + 1, at + size):
            if buffer[inner] in _CHECKED and (found := self._whole(inner, ended)) != _NONE:
                if found == _WAIT:
                    return _WAIT
                if self._sum_holds(inner, found):
                    return _NONE
        return size

    def _whole(self, at: int, ended: bool) -> int:
        """The size of what starts here, if it has the delimiters of a frame."""
        buffer = self._buffer
        if buffer[at] == fdl.SD2 and len(buffer) < at + 4:
            return _NONE if ended else _WAIT
        size = fdl.size_of(buffer[at : at + 4])
        if size is None:
            return _NONE
        if len(buffer) < at + size:
            return _NONE if ended else _WAIT
        return size if buffer[at] == fdl.TOKEN or buffer[at + size - 1] == fdl.END else _NONE

    def _sum_holds(self, at: int, size: int) -> bool:
        buffer, checksum = self._buffer, at + size - 2
        return sum(buffer[at + (4 if buffer[at] == fdl.SD2 else 1) : checksum]) & 0xFF == buffer[checksum]

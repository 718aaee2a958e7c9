"""Frames on a byte stream: COBS(frame + CRC-32), then a zero byte (docs/link.md)."""

import zlib
from abc import ABC, abstractmethod

from cobs import cobs

from core.trace.frames import MAX_FRAME, Kind
from drivers.link import LinkError
from drivers.transport import Damage

_CRC = 4
_HEADER = 3
MAX_ENCODED = MAX_FRAME + _CRC + (MAX_FRAME + _CRC) // 254 + 1
_KINDS = frozenset(Kind)
_SPOILER = b"\xff\x00"
"""Ends a frame that was written only in part, so that it can never turn out whole."""


def encode(frame: bytes) -> bytes:
    encoded: bytes = cobs.encode(frame + zlib.crc32(frame).to_bytes(_CRC, "big"))
    return encoded + b"\x00"


def _decode(block: bytes) -> bytes | Damage:
    try:
        data: bytes = cobs.decode(block)
    except cobs.DecodeError:
        return Damage(f"{len(block)} bytes that are not valid COBS")
    frame = data[:-_CRC]
    if len(frame) < _HEADER:
        return Damage(f"{len(data)} bytes are too few for a frame and its CRC")
    if zlib.crc32(frame) != int.from_bytes(data[-_CRC:], "big"):
        return Damage(f"wrong CRC on a frame of {len(frame)} bytes")
    if len(frame) > MAX_FRAME:
        return Damage(f"a frame of {len(frame)} bytes, over the limit of {MAX_FRAME}")
    return frame


def _good_ending(block: bytes) -> tuple[int, bytes] | None:
    """Find a frame that ends a block of noise. Returns where it starts, and the frame.

    A start is tried only if its chain of COBS codes ends exactly at the delimiter and its kind is known. Noise has
    a handful of those, and each passes the CRC once in 2**32.
    """
    size = len(block)
    chained = bytearray(size + 256)
    chained[size] = True
    for start in range(size - 1, -1, -1):
        chained[start] = chained[start + block[start]]
    for start in range(size - _HEADER - _CRC):
        if chained[start] and block[start] > 1 and block[start + 1] in _KINDS:
            frame = _decode(block[start:])
            if isinstance(frame, bytes):
                return start, frame
    return None


class Deframer:
    """Bytes in, frames and damage out: the same however the bytes are split, and never more than a frame held."""

    def __init__(self) -> None:
        self._tail = b""
        self._length = 0

    @property
    def within_frame(self) -> bool:
        return 0 < self._length <= MAX_ENCODED

    def feed(self, data: bytes) -> list[bytes | Damage]:
        found: list[bytes | Damage] = []
        for index, piece in enumerate(data.split(b"\x00")):
            if index and self._length:
                found += self._finish()
            if self._length <= MAX_ENCODED < self._length + len(piece):
                found.append(Damage(f"no delimiter within the limit of {MAX_FRAME} bytes for a frame"))
            self._length += len(piece)
            self._tail = (self._tail + piece[-MAX_ENCODED:])[-MAX_ENCODED:]
        return found

    def _finish(self) -> list[bytes | Damage]:
        block, length = self._tail, self._length
        self._tail, self._length = b"", 0
        whole = _decode(block) if length == len(block) else Damage(f"{length} bytes up to a delimiter were dropped")
        if isinstance(whole, Damage) and (ending := _good_ending(block)):
            start, frame = ending
            return [Damage(f"{length - len(block) + start} stray bytes before a frame"), frame]
        return [whole]


class StreamTransport(ABC):
    """A transport over anything that reads and writes bytes."""

    def __init__(self) -> None:
        self._deframer = Deframer()
        self._torn = False

    @abstractmethod
    def read(self, timeout: float) -> bytes:
        """Return bytes as soon as there are any, or none after `timeout` seconds. Raise LinkError when cut off."""

    @abstractmethod
    def write(self, data: bytes) -> None:
        """Write all of it, or raise LinkError within a second or two."""

    @abstractmethod
    def close(self) -> None: ...

    def receive(self, timeout: float) -> list[bytes | Damage]:
        data = self.read(timeout)
        found = self._deframer.feed(data)
        return [b""] if data and not found and self._deframer.within_frame else found

    def send(self, frame: bytes) -> None:
        try:
            self.write(_SPOILER * self._torn + encode(frame))
        except LinkError:
            self._torn = True
            raise
        self._torn = False

"""Test messages on a byte stream: back to back on TCP (SUBSET-094 8.3.4.2), and encapsulated on serial (8.3.4.3)."""

import re
from dataclasses import dataclass
from functools import reduce
from operator import xor

from core.adaptor.codec import HEAD_BYTES, MAX_BYTES, length_of

STX, ETX = b"\x02", b"\x03"
_LONGEST_TEXT = 2 * MAX_BYTES + 2
_HEX = re.compile(rb"(?:[0-9A-Fa-f]{2}){2,}")
_MARKS = re.compile(rb"([\x02\x03])")


@dataclass(frozen=True, slots=True)
class Noise:
    """Bytes that were no message."""

    cause: str


class OutOfStep(ValueError):
    """Nothing marks where a message starts, so a stream with an impossible length cannot be read on."""


def _checksum(text: bytes) -> int:
    return reduce(xor, text, 0)


def encapsulated(message: bytes) -> bytes:
    text = message.hex().upper().encode("ascii")
    return STX + text + b"%02X" % _checksum(text) + ETX


class LengthSplitter:
    """For TCP. The same messages come out however the bytes are split."""

    def __init__(self) -> None:
        self._held = bytearray()

    @property
    def within_message(self) -> bool:
        return bool(self._held)

    def feed(self, data: bytes) -> list[bytes]:
        """Raises OutOfStep, but only once the messages before that place have been returned."""
        held = self._held
        found: list[bytes] = []
        held += data
        while len(held) >= HEAD_BYTES and len(held) >= (size := length_of(bytes(held[:HEAD_BYTES]))):
            if size < HEAD_BYTES:
                if found:
                    break
                raise OutOfStep(f"a test message gives its length as {size} bytes")
            found.append(bytes(held[:size]))
            del held[:size]
        return found


class SerialSplitter:
    """It holds one frame at most, and starts anew at each STX."""

    def __init__(self) -> None:
        self._text: bytearray | None = None
        self._noisy = False
        """Whether the present run of stray bytes has been reported."""

    @property
    def within_message(self) -> bool:
        return self._text is not None

    def feed(self, data: bytes) -> list[bytes | Noise]:
        found: list[bytes | Noise] = []
        for piece in filter(None, _MARKS.split(data)):
            if piece == STX:
                if self._text is not None:
                    found.append(Noise("a frame broke off before its ETX"))
                self._text, self._noisy = bytearray(), False
            elif self._text is None:
                if not self._noisy:
                    found.append(Noise("stray bytes outside STX and ETX"))
                self._noisy = True
            elif piece == ETX:
                found.append(unwrapped(bytes(self._text)))
                self._text = None
            elif len(self._text) + len(piece) > _LONGEST_TEXT:
                found.append(Noise(f"no ETX within the limit of {MAX_BYTES} bytes for a message"))
                self._text, self._noisy = None, True
            else:
                self._text += piece
        return found


def unwrapped(text: bytes) -> bytes | Noise:
    """The message in what stands between STX and ETX."""
    if not _HEX.fullmatch(text):
        return Noise(f"the {len(text)} bytes between STX and ETX are not pairs of hex digits with a checksum")
    if _checksum(text[:-2]) != int(text[-2:], 16):
        return Noise(f"wrong checksum on a message of {len(text) // 2 - 1} bytes")
    return bytes.fromhex(text[:-2].decode("ascii"))

"""Frames of the bench link, version 1 (docs/link.md). The framing is this project's own."""

import json
import re
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from typing import Any, Literal, Self, TypeAlias

from core.language import Decoded, decode_message, decode_telegram
from core.trace.quick import quick_frozen

Side: TypeAlias = Literal["onboard", "stm"]

LINK_VERSION = 1
MAX_FRAME = 4095
MAX_JSON_DEPTH = 16
ALL_STMS = 255


class FrameError(ValueError):
    """Bytes that are no frame, or a payload that does not fit its kind."""


class Kind(IntEnum):
    HELLO = 1
    CONNECT = 2
    DISCONNECT = 3
    DATA = 4
    BALISE = 5
    SIGNAL = 6
    ALIVE = 7
    TIME = 8


class Piece(IntEnum):
    """Kinds of frame that hold the bytes of another channel. They fit no byte, so they never cross a link."""

    BUS = 256
    ADAPTOR = 257


PIECES = frozenset(Piece)

BUS_KINDS = frozenset({Kind.CONNECT, Kind.DISCONNECT, Kind.DATA, Kind.TIME})
"""What passes between on-board and STM, over the STM bus."""


class Sap(IntEnum):
    """Service access points, SUBSET-035 6.5.1.5."""

    DMI3 = 0
    DMI4 = 1
    JURIDICAL = 2
    DMI1 = 4
    DMI2 = 5
    CONTROL = 33
    TIU = 37
    BIU = 38
    ODOMETER = 39


DMI_CHANNELS: dict[int, Sap] = {1: Sap.DMI1, 2: Sap.DMI2, 3: Sap.DMI3, 4: Sap.DMI4}

# The on-board function behind each SAP, named as in the packet tables and the case files.
FUNCTIONS: dict[int, str] = {
    Sap.CONTROL: "control",
    Sap.JURIDICAL: "juridical",
    Sap.TIU: "tiu",
    Sap.BIU: "biu",
    Sap.ODOMETER: "odometer",
    **dict.fromkeys(DMI_CHANNELS.values(), "dmi"),
}

_SAP_NAMES: dict[int, str] = {
    Sap.CONTROL: "STM Control",
    Sap.JURIDICAL: "Juridical",
    Sap.TIU: "TIU",
    Sap.BIU: "BIU",
    Sap.ODOMETER: "Odometer",
    **{sap: f"DMI {channel}" for channel, sap in DMI_CHANNELS.items()},
}

_to_json = json.JSONEncoder(separators=(",", ":"), ensure_ascii=False).encode
_JSON_STRING = re.compile(r'"(?:[^"\\]|\\.)*"', re.DOTALL)

SIDE_NAMES: dict[str, str] = {"onboard": "on-board", "stm": "STM"}

# Engine, monitor, recorder and views all ask for the same recent messages.
_decode_message = lru_cache(maxsize=4096)(decode_message)


def partner_of(side: Side) -> Side:
    return "stm" if side == "onboard" else "onboard"


def sap_name(sap: int) -> str:
    return _SAP_NAMES.get(sap, f"SAP {sap}")


@quick_frozen
class Frame:
    """One frame. `kind` stays a plain number, because a device may send kinds that this release does not know."""

    kind: int
    nid_stm: int = 0
    sap: int = 0
    payload: bytes = b""

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        if not 3 <= len(data) <= MAX_FRAME:
            raise FrameError(f"a frame has 3 to {MAX_FRAME} bytes, this one {len(data)}")
        return cls(data[0], data[1], data[2], bytes(data[3:]))

    def to_bytes(self) -> bytes:
        if len(self.payload) + 3 > MAX_FRAME:
            raise FrameError(f"a frame has at most {MAX_FRAME} bytes, this one {len(self.payload) + 3}")
        return bytes((self.kind, self.nid_stm, self.sap)) + self.payload

    @classmethod
    def connect(cls, nid_stm: int, sap: int) -> Self:
        return cls(Kind.CONNECT, nid_stm, sap)

    @classmethod
    def disconnect(cls, nid_stm: int, sap: int, *, final: bool) -> Self:
        return cls(Kind.DISCONNECT, nid_stm, sap, bytes((final,)))

    @classmethod
    def data(cls, nid_stm: int, sap: int, message: bytes) -> Self:
        return cls(Kind.DATA, nid_stm, sap, message)

    @classmethod
    def balise(cls, telegram: bytes) -> Self:
        return cls(Kind.BALISE, payload=telegram)

    @classmethod
    def signal(cls, name: str, value: Any) -> Self:
        return cls.with_json(Kind.SIGNAL, {"name": name, "value": value})

    @classmethod
    def reference_time(cls, milliseconds: int) -> Self:
        return cls(Kind.TIME, payload=(milliseconds % 2**32).to_bytes(4, "big"))

    @classmethod
    def with_json(cls, kind: Kind, content: dict[str, Any]) -> Self:
        return cls(kind, payload=_to_json(content).encode("utf-8", "backslashreplace"))

    @property
    def final(self) -> bool:
        """Whether a DISCONNECT is final."""
        return self.payload[:1] == b"\x01"

    @property
    def decoded(self) -> Decoded:
        """The message of a DATA frame or the telegram of a BALISE frame."""
        return decode_telegram(self.payload) if self.kind == Kind.BALISE else _decode_message(self.payload)

    def json(self) -> dict[str, Any]:
        """The object in a HELLO or SIGNAL frame."""
        try:
            text = self.payload.decode("utf-8-sig")
            _check_depth(text)
            content = json.loads(text, parse_constant=_refuse_constant)
        except ValueError as error:
            raise FrameError(f"unreadable JSON: {error}") from None
        if not isinstance(content, dict):
            raise FrameError("the JSON payload is not an object")
        return content


def _refuse_constant(word: str) -> None:
    raise ValueError(f"{word} is not a JSON number")


def _check_depth(text: str) -> None:
    if text.count("{") + text.count("[") <= MAX_JSON_DEPTH:
        return
    depth = 0
    for bracket in re.findall(r"[\[\]{}]", _JSON_STRING.sub("", text)):
        depth += 1 if bracket in "[{" else -1
        if depth > MAX_JSON_DEPTH:
            raise ValueError(f"nested deeper than {MAX_JSON_DEPTH} levels")


@dataclass(frozen=True, slots=True)
class Hello:
    """What one end of the link says about itself."""

    role: str
    name: str
    signals: tuple[str, ...] = ()
    speed: float = 1
    link: int = LINK_VERSION
    simulated: bool = False
    options: tuple[str, ...] = ()
    """Profile options that the device declares for itself, such as "hides_failed_levels"."""
    counts: bool = False
    """It counts frames, if the other end does too."""

    def frame(self) -> Frame:
        content: dict[str, Any] = {"link": self.link, "role": self.role, "name": self.name, "signals": self.signals}
        optional = {
            "speed": self.speed != 1 and self.speed,
            "simulated": self.simulated,
            "options": self.options,
            "counts": self.counts,
        }
        return Frame.with_json(Kind.HELLO, content | {key: value for key, value in optional.items() if value})

    @classmethod
    def parse(cls, frame: Frame) -> Self:
        content = frame.json()
        link, role, speed = content.get("link"), content.get("role"), content.get("speed", 1)
        if not isinstance(link, int) or not isinstance(role, str):
            raise FrameError('a HELLO needs a number "link" and a text "role"')
        if not isinstance(speed, int | float) or not 0 < speed < 1e6:
            raise FrameError('"speed" in a HELLO must be a positive number')
        signals, options = _words(content.get("signals")), _words(content.get("options"))
        simulated, counts = content.get("simulated") is True, content.get("counts") is True
        return cls(role, str(content.get("name", "")), signals, speed, link, simulated, options, counts)


def _words(value: object) -> tuple[str, ...]:
    return tuple(word for word in value if isinstance(word, str)) if isinstance(value, list) else ()

"""What every reader of a capture gives: frames with their times, and what it had to skip."""

from typing import Literal, NamedTuple, TypeAlias

from core.clock import Time
from core.trace.events import Traffic
from core.trace.frames import Side

LogLayer: TypeAlias = Literal["fdl", "sll", "message"]
Clock: TypeAlias = Literal["utc", "local", "day", "elapsed", "none"]
"""What a file's times count from: 1970 in UTC, 1970 in an unknown zone, midnight, or an unknown instant.

With "none" the file has no times, and they only keep the order.
"""

LATEST_TIME: Time = 200 * 365 * 86_400 * 10**6
"""A time beyond the year 2169 is taken for damage."""


class Captured(NamedTuple):
    """An FDL frame, a telegram of the Safe Link Layer or a message, with what the log says beside it."""

    time: Time
    number: int
    """Of its line or packet, from 1; in raw bytes, its offset."""
    layer: LogLayer
    data: bytes
    sender: Side | None = None
    source: int | None = None
    target: int | None = None
    sap: int | None = None
    bus: int = 1


class LinkTraffic(NamedTuple):
    """A frame of the bench link."""

    time: Time
    number: int
    traffic: Traffic


class Skip(NamedTuple):
    time: Time | None
    """None where it has none of its own."""
    number: int
    reason: str
    text: str = ""
    lost: bool = False
    """It may have been a frame of the conversation."""
    amount: int = 1
    """Other traffic is told once, with how much of it there was."""


class Gap(NamedTuple):
    """Frames may be missing here, though nothing in the file was skipped."""

    time: Time | None
    number: int
    cause: str
    lasting: bool = False
    """They are missing throughout what follows."""


Item: TypeAlias = Captured | LinkTraffic | Skip | Gap


def sample_of(data: bytes) -> str:
    """The first bytes of something skipped."""
    return data[:32].hex(" ") + (" ..." if len(data) > 32 else "")

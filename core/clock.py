"""The bench's one clock. Times are whole microseconds, so a result that sits on its limit compares exactly."""

from typing import TypeAlias

Time: TypeAlias = int

MS: Time = 1_000
SECOND: Time = 1_000_000


def seconds(time: Time) -> float:
    return time / SECOND


def format_time(time: Time) -> str:
    """Give a measured time to the millisecond: "1.250 s"."""
    return f"{time / SECOND:.3f} s"


def format_duration(time: Time) -> str:
    """Give a limit without idle zeros: "5 s", "0.25 s"."""
    return f"{time / SECOND:.6f}".rstrip("0").rstrip(".") + " s"

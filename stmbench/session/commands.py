"""What the engineer can tell a session that is under way. Commands are plain data, so they cross to its process."""

from dataclasses import dataclass
from typing import TypeAlias

from core.play.moves import Move
from core.trace.events import Answer
from core.trace.plan import Key

Breakpoint: TypeAlias = tuple[Key, int]
"""An execution and the index of one of its steps."""


@dataclass(frozen=True, slots=True)
class Go:
    """Run on to the end, or to the next breakpoint."""


@dataclass(frozen=True, slots=True)
class Step:
    """Start one more row of the table. After a pause in the middle of a row, finish that one."""


@dataclass(frozen=True, slots=True)
class Pause:
    """Simulated time stands at once. A real link runs on to the next harmless step."""


@dataclass(frozen=True, slots=True)
class Stop:
    """End the job. What has not been judged is INCONCLUSIVE."""


@dataclass(frozen=True, slots=True)
class Hold:
    """Rest even where the device will not wait."""

    on: bool


@dataclass(frozen=True, slots=True)
class Configure:
    pace: float | None = None
    """Simulated seconds in a real one. None is as fast as possible."""
    breakpoints: frozenset[Breakpoint] = frozenset()
    manual_driver: bool = False


@dataclass(frozen=True, slots=True)
class TakeOver:
    """End the execution that is under way as INCONCLUSIVE, and go on from there in free play."""


@dataclass(frozen=True, slots=True)
class Touch:
    """On the bench's own DMI."""

    value: dict[str, str]
    """Of the signal `driver`."""


Input: TypeAlias = Answer | Touch | Move
"""These wait in order for the activity that is under way. The other commands act at once."""
Command: TypeAlias = Go | Step | Pause | Stop | Hold | Configure | TakeOver | Input

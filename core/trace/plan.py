"""An execution as people read it. The trace carries it, so views and reports never need the case library."""

from dataclasses import dataclass, replace
from typing import Literal, Self, TypeAlias

from core.clock import Time
from core.trace.frames import SIDE_NAMES, Side

MONITOR = "monitor"
"""The interface of a check that a finding has added to its execution."""

Origin: TypeAlias = Literal["unisig", "project", "user"]
Key: TypeAlias = tuple[str, Side, str]
"""Case, side and variant, which tell an execution from all others."""


@dataclass(frozen=True, slots=True)
class Erratum:
    """A departure from the published table."""

    where: str
    printed: str
    reading: str
    open: bool = False
    """The table could be read in another way too."""


@dataclass(frozen=True, slots=True)
class Delay:
    """A supplier delay that the execution uses."""

    name: str
    meaning: str
    declared: Time


@dataclass(frozen=True, slots=True)
class PlannedCheck:
    key: str
    """Unique in the execution: "2/0" is the first expectation of the third row, "end/0" an end condition.

    A check that a finding has added has the id of its rule in place of the second number.
    """
    interface: str
    text: str
    limit: str = ""
    clause: str = ""
    judged: bool = True
    """False for a row that describes the bench's own side. It gets no result and is never shown as passed."""

    @property
    def added(self) -> bool:
        return self.interface == MONITOR


@dataclass(frozen=True, slots=True)
class PlannedStep:
    label: str
    """The step's number in the table."""
    text: str
    at: str
    interface: str
    inputs: tuple[str, ...]
    checks: tuple[PlannedCheck, ...]


@dataclass(frozen=True, slots=True)
class Plan:
    case: str
    side: Side
    variant: str
    title: str
    purpose: str = ""
    origin: Origin = "user"
    identity: str = ""
    source: str = ""
    requirements: tuple[str, ...] = ()
    """Each a document and one clause: "SUBSET-035 10.14.1.1"."""
    errata: tuple[Erratum, ...] = ()
    start: tuple[tuple[str, str], ...] = ()
    """Configuration and starting conditions, as name and value."""
    steps: tuple[PlannedStep, ...] = ()
    end: tuple[PlannedCheck, ...] = ()
    delays: tuple[Delay, ...] = ()
    stms: tuple[tuple[int, str], ...] = ()
    """NID_STM and name of each STM that the bench plays."""
    provokes: tuple[str, ...] = ()
    """Monitor rules that the bench breaks on purpose."""

    @property
    def key(self) -> Key:
        return self.case, self.side, self.variant

    def with_check(self, check: PlannedCheck) -> Self:
        """With one more check, in the row that its key names."""
        row = check.key.partition("/")[0]
        if row == "end":
            return replace(self, end=(*self.end, check))
        steps = [
            replace(step, checks=(*step.checks, check)) if str(index) == row else step
            for index, step in enumerate(self.steps)
        ]
        return replace(self, steps=tuple(steps))

    def as_written(self) -> Self:
        """Without the checks that findings have added."""
        steps = [replace(step, checks=tuple(each for each in step.checks if not each.added)) for step in self.steps]
        return replace(self, steps=tuple(steps), end=tuple(each for each in self.end if not each.added))

    @property
    def name(self) -> str:
        """Tells the execution from all others: "10b.1 on-board, STM in CS"."""
        side = SIDE_NAMES.get(self.side, self.side)
        return f"{self.case} {side}" + (f", {self.variant}" if self.variant else "")

"""One step of a running procedure: how far its inputs have come, and which of its checks are open."""

from collections.abc import Callable
from dataclasses import dataclass, field

from core.clock import Time
from core.engine.bench import Script
from core.engine.check import Check, Instants
from core.engine.operator_check import OperatorCheck
from core.engine.procedure import Step


@dataclass(slots=True, eq=False)
class Row:
    index: int
    step: Step
    started: bool = False
    due: Time | None = None
    """When it first was ready to start."""
    inputs: Script[None] | None = None
    """While they are being made."""
    wake: Time | None = None
    checks: list[Check] = field(default_factory=list)
    doubt: str = ""
    """Why a FAIL here might be a person's doing."""
    reacted: bool = False
    """An output shows that the input has been made, whether or not a person has confirmed it."""

    @property
    def names(self) -> list[str]:
        """The instants that its input defines."""
        return [name for name in (self.step.name, None if self.index else "T0") if name]

    def made_by(self, time: Time, instants: Instants) -> None:
        """An operator's input has happened by then: it is confirmed, or the device has reacted."""
        self.reacted = True
        for name in self.names:
            instants.latest.setdefault(name, time)

    def settled(self, counts: Callable[[Check], bool]) -> bool:
        return self.started and self.inputs is None and not any(map(counts, self.checks))


def awaits_output(check: Check) -> bool:
    return check.expectation.awaits and not check.seen and not isinstance(check, OperatorCheck)


def ends_by_itself(check: Check) -> bool:
    """An operator answers only once `until` has passed, so that instant must not wait for the answer."""
    return check.expectation.until is None or awaits_output(check)

"""What changed between two runs: verdicts and measured delays."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.clock import Time
from core.trace.plan import Plan, PlannedCheck
from core.trace.results import Result
from core.trace.verdict import Verdict


@dataclass(frozen=True, slots=True)
class VerdictChange:
    """A result is None where that run lacks the execution."""

    plan: Plan
    before: Result | None
    after: Result | None

    @property
    def regression(self) -> bool:
        """It had passed and no longer does, or it now fails."""
        if self.before is None or self.after is None:
            return False
        return self.before.verdict == Verdict.PASS or self.after.verdict == Verdict.FAIL


@dataclass(frozen=True, slots=True)
class DelayChange:
    """The time from the opening of a check's window to its output. None where that run measured none."""

    plan: Plan
    step: str
    """The label of the step, or "end"."""
    check: PlannedCheck
    delay: str
    """The supplier delay in the check's limit, if there is one."""
    before: Time | None
    after: Time | None

    @property
    def change(self) -> Time | None:
        return None if self.before is None or self.after is None else self.after - self.before


@dataclass(frozen=True, slots=True)
class Comparison:
    verdicts: tuple[VerdictChange, ...]
    delays: tuple[DelayChange, ...]
    unchanged: int
    """How many executions have the same verdict in both runs."""
    edited: tuple[Plan, ...]
    """Executions whose steps, limits or declared delays differ, so that a change need not be the device's."""


def compare(before: Iterable[Result], after: Iterable[Result], tolerance: Time = 0) -> Comparison:
    """Of an execution that ran more than once, the last attempt counts.

    A delay has changed if it differs by more than `tolerance`, for which the sum of both runs' uncertainties is apt.
    """
    old, new = ({result.plan.key: result for result in results} for results in (before, after))
    verdicts: list[VerdictChange] = []
    delays: list[DelayChange] = []
    edited: list[Plan] = []
    for key, result in (old | new).items():
        first, second = old.get(key), new.get(key)
        if first is None or second is None or first.verdict != second.verdict:
            verdicts.append(VerdictChange(result.plan, first, second))
        if first and second:
            delays += _delays(first, second, tolerance)
            if _substance(first.plan) != _substance(second.plan):
                edited.append(second.plan)
    return Comparison(tuple(verdicts), tuple(delays), len(old | new) - len(verdicts), tuple(edited))


def _substance(plan: Plan) -> tuple[object, ...]:
    plan = plan.as_written()
    return plan.start, plan.steps, plan.end, plan.delays


def _checks(plan: Plan) -> list[tuple[str, PlannedCheck]]:
    return [(step.label, check) for step in plan.steps for check in step.checks] + [("end", each) for each in plan.end]


def _delays(first: Result, second: Result, tolerance: Time) -> Iterable[DelayChange]:
    # A key is only a position, which may name another expectation once the case has been edited.
    wording = {check.key: (label, check.text) for label, check in _checks(first.plan)}
    for label, check in _checks(second.plan):
        old, new = first.checks.get(check.key), second.checks.get(check.key)
        if old and new and wording.get(check.key) == (label, check.text):
            found = DelayChange(second.plan, label, check, new.delay or old.delay, old.measured, new.measured)
            if old.measured != new.measured and (found.change is None or abs(found.change) > tolerance):
                yield found

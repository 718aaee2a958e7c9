"""The outcome of each execution, folded from the events of a run."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from core.clock import Time, format_time
from core.language.text import counted
from core.trace.events import (
    CheckAdded,
    CheckJudged,
    Consequence,
    Event,
    ExecutionEnded,
    ExecutionStarted,
    Finding,
    LimitsMeasured,
    LossUnseen,
    SetAside,
    Stall,
    StepStarted,
)
from core.trace.plan import Key, Plan
from core.trace.verdict import Verdict, worst

SET_ASIDE, NOT_JUDGED = "set aside", "not judged"


@dataclass(slots=True)
class Result:
    """One execution, finished or not."""

    plan: Plan
    """With the checks that findings have added."""
    first: int
    """The seq of its ExecutionStarted."""
    started: Time
    last: int | None = None
    """The seq of its ExecutionEnded. None while it runs, or if the run was cut off."""
    ended: Time | None = None
    ending: ExecutionEnded | None = None
    steps: list[Event] = field(default_factory=list)
    """Its StepStarted events."""
    checks: dict[str, CheckJudged] = field(default_factory=dict)
    """By key. For a repeated row, the last round."""
    judged_at: dict[str, int] = field(default_factory=dict)
    """The seq of each entry of `checks`."""
    findings: int = 0
    """Errors and warnings of the monitor that were not intended. A PASS with any is not a clean one."""
    longest_stall: Time = 0
    """Of the notable ones since the first step began."""
    loss_unseen: bool = False
    longest: dict[str, Time] = field(default_factory=dict)
    """Against each limit of SUBSET-059 that it showed."""
    set_aside: tuple[SetAside, ...] = ()
    """Where a known deviation has shown. The verdict is then never PASS."""
    consequences: frozenset[str] = frozenset()
    """The keys of the checks that lost their meaning through a step that was not met."""

    @property
    def deviations(self) -> list[SetAside]:
        """Each that has shown, once."""
        return list({each.subject: each for each in self.set_aside}.values())

    def excuse(self, key: str) -> str:
        """What to call a check's result in place of INCONCLUSIVE, or nothing."""
        if any(each.key == key for each in self.set_aside):
            return SET_ASIDE
        return NOT_JUDGED if key in self.consequences else ""

    @property
    def remarks(self) -> list[str]:
        """What the bench could not see, whatever the verdict. Each reads on from the word With."""
        remarks = []
        if self.longest_stall:
            remarks.append(f"a stall of the bench of {format_time(self.longest_stall)}")
        if self.loss_unseen:
            remarks.append("a device that does not count frames, so that loss could not be seen")
        if indirect := sum(1 for each in self.checks.values() if each.evidence == "indirect"):
            remarks.append(f"indirect evidence for {counted(indirect, 'check')} of the DMI, from the recorder")
        remarks += [each.text for each in self.deviations if each.text not in self.reason]
        if self.consequences and self.verdict == Verdict.FAIL:
            remarks.append(f"{counted(len(self.consequences), 'later check')} that could not be judged after the FAIL")
        return remarks

    @property
    def verdict(self) -> Verdict:
        """An execution without an end is never a PASS, though a FAIL proven before the cut stands."""
        if self.ending:
            return self.ending.verdict
        return worst([Verdict.INCONCLUSIVE, *(check.verdict for check in self.checks.values())])

    @property
    def reason(self) -> str:
        return self.ending.reason if self.ending else "interrupted before its end"

    @property
    def deciding(self) -> str | None:
        """The key of the check that gave the verdict: the first with that result in the earliest row."""
        rows = [*(step.checks for step in self.plan.steps), self.plan.end]
        row_of = {check.key: index for index, checks in enumerate(rows) for check in checks}
        keys = [key for key, check in list(self.checks.items()) if check.verdict == self.verdict]
        return min(
            keys,
            key=lambda key: (key in self.consequences, bool(self.excuse(key)), row_of.get(key, len(rows))),
            default=None,
        )

    @property
    def current_step(self) -> int | None:
        """The index of the row started last. None during the set-up."""
        body = self.steps[-1].body if self.steps else None
        return body.index if isinstance(body, StepStarted) else None


def not_begun(planned: Iterable[Key], results: Iterable[Result]) -> list[Key]:
    """The planned executions that have no result, not even an unfinished one."""
    return list((Counter(planned) - Counter(result.plan.key for result in results)).elements())


def fold(results: list[Result], event: Event) -> None:
    """Bring `results` up to date with the next event."""
    body = event.body
    if isinstance(body, ExecutionStarted):
        results.append(Result(body.plan, event.seq, event.time))
    if not results or results[-1].ending:
        return
    result = results[-1]
    if isinstance(body, StepStarted):
        result.steps.append(event)
    elif isinstance(body, CheckAdded):
        result.plan = result.plan.with_check(body.check)
    elif isinstance(body, CheckJudged):
        # New dicts, because a view or an export on another thread may be going through the old ones.
        result.judged_at = result.judged_at | {body.key: event.seq}
        result.checks = result.checks | {body.key: body}
    elif isinstance(body, Finding) and body.severity != "note" and not body.intended:
        result.findings += 1
    elif isinstance(body, Stall) and body.notable and result.steps:
        result.longest_stall = max(result.longest_stall, body.length)
    elif isinstance(body, SetAside):
        result.set_aside += (body,)
    elif isinstance(body, Consequence):
        result.consequences |= {body.key}
    elif isinstance(body, LimitsMeasured):
        result.longest = body.longest
    elif isinstance(body, LossUnseen):
        result.loss_unseen = True
    elif isinstance(body, ExecutionEnded):
        result.last, result.ended, result.ending = event.seq, event.time, body

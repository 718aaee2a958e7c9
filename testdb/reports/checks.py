"""The checks of an execution beside their results, for every format that lists them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from core.clock import Time
from core.trace.events import CheckJudged
from core.trace.plan import Delay, PlannedCheck
from core.trace.results import Result
from core.trace.verdict import Verdict
from testdb.reports.subject import Entry

EVIDENCE = {"measured": "measured", "simulated": "simulated", "operator": "left to an operator", "indirect": "indirect"}
NOT_REACHED, NOT_JUDGED, RECORDED = "not reached", "not judged", "recorded only"


@dataclass(frozen=True, slots=True)
class Check:
    row: int
    """The index of its step. One past the last is the end conditions."""
    step: str
    planned: PlannedCheck
    judged: CheckJudged | None
    excuse: str = ""
    """Why it is INCONCLUSIVE, if it was set aside or has lost its meaning."""

    @property
    def place(self) -> str:
        return "End condition" if self.step == "end" else self.step.replace("step", "Step", 1)

    @property
    def outcome(self) -> str:
        """A verdict, or why there is none."""
        if self.judged is None:
            return NOT_REACHED if self.planned.judged else NOT_JUDGED
        if self.excuse:
            return self.excuse
        return RECORDED if self.judged.verdict == Verdict.NOT_APPLICABLE else self.judged.verdict.value

    @property
    def troubled(self) -> bool:
        return self.judged is not None and self.judged.verdict not in (Verdict.PASS, Verdict.NOT_APPLICABLE)


def checks_of(result: Result) -> Iterator[Check]:
    plan = result.plan
    rows = [*((f"step {step.label}", step.checks) for step in plan.steps), ("end", plan.end)]
    for index, (step, planned) in enumerate(rows):
        yield from (Check(index, step, each, result.checks.get(each.key), result.excuse(each.key)) for each in planned)


def causes(entry: Entry, most: int) -> list[str]:
    """Why it did not pass. The recorded reason names only the first check, and a brake may be the second."""
    troubled = [(check, check.judged) for check in checks_of(entry.result) if check.judged and check.troubled]
    troubled = [each for each in troubled if each[0].planned.key not in entry.result.consequences]
    troubled.sort(key=lambda each: each[1].verdict != Verdict.FAIL)
    lines = []
    for check, judged in troubled[:most]:
        clause = f" ({check.planned.clause})" if check.planned.clause else ""
        lines.append(f"{check.place}{clause}. Expected: {check.planned.text}. Observed: {judged.observed}.")
    if len(troubled) > most:
        lines.append(f"And {len(troubled) - most} more.")
    told = entry.reason == entry.result.reason and any(
        check.planned.text in entry.reason and judged.observed in entry.reason for check, judged in troubled
    )
    return lines if told or not entry.reason else [entry.reason, *lines]


@dataclass(slots=True)
class DelayUse:
    """A supplier delay over all the executions that use it."""

    identity: str
    delay: Delay
    measured: list[tuple[Time, Entry]] = field(default_factory=list)
    unmet: list[Entry] = field(default_factory=list)
    """Where a check that this delay limits did not pass. An output that never came has no time to list."""


def delays_of(entries: list[Entry]) -> list[DelayUse]:
    uses: dict[tuple[str, Delay], DelayUse] = {}
    for entry in entries:
        for delay in entry.plan.delays:
            use = uses.setdefault((entry.plan.identity, delay), DelayUse(entry.plan.identity, delay))
            named = re.compile(rf"\b{re.escape(delay.name)}\b")
            for check in checks_of(entry.result):
                judged = check.judged
                if judged and judged.delay == delay.name and judged.delay_measured is not None:
                    use.measured.append((judged.delay_measured, entry))
                if check.troubled and named.search(check.planned.limit) and not any(e is entry for e in use.unmet):
                    use.unmet.append(entry)
    return sorted(uses.values(), key=lambda use: (use.identity, natural(use.delay.name)))


def natural(text: str) -> list[tuple[int, str]]:
    """Sorts Ts2 before Ts10, and 9.2 before 10.1."""
    return [(int(digits or -1), other) for digits, other in re.findall(r"([0-9]{1,9})|([^0-9]+)", text)]

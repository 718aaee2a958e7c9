"""The monitor's share in a verdict: its errors on the case's requirements, and what it still awaits."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from core.clock import MS, SECOND, Time
from core.engine.aftermath import Aftermath
from core.engine.bench import Bench, Script
from core.engine.check import DAMAGED, in_doubt
from core.monitor import RULES, Charge
from core.monitor.requirements import broken_requirements
from core.profile import Deviation
from core.trace.events import CheckJudged, Finding, Note
from core.trace.plan import MONITOR, Plan, PlannedCheck
from core.trace.verdict import Verdict

_HARMLESS_STALL: Time = 500 * MS
"""Every rule that depends on time allows at least this much beyond the standard's."""
_LONGEST_SILENCE: Time = 10 * SECOND


def await_debts(bench: Bench) -> Script[None]:
    """Let the device send what it owes by now, or let the time for that run out. Later debts are not waited for."""
    monitor = bench.port.monitor
    owed = set(monitor.owed())
    while owed := owed.intersection(monitor.owed()):
        # The monitor allows for the longest stall of the execution.
        due = max(debt.due for debt in owed) + bench.port.stall_since(0)
        if bench.port.heard > due:
            # The monitor notices a time-out at the next event, and a silent device brings none.
            bench.port.record(Note("The time for what the device still owed is up"))
            return
        yield due + 1


@dataclass(slots=True)
class Breach:
    """An error of the device on requirements that the case lists."""

    charge: Charge
    requirements: list[str]
    row: int | None
    """The step under way when it came to light. None in the set-up, and one past the last after the steps."""
    doubt: str | None = None
    """None until the link has shown that nothing was lost before it."""


class Findings:
    def __init__(self, bench: Bench, plan: Plan, tested: Callable[[], Collection[int | None]]) -> None:
        """`tested` gives the NID_STM of each STM that the case is about."""
        self._bench = bench
        self._plan = plan
        self._tested = tested
        self._started = bench.now
        self._read = 0
        self._first: Finding | None = None
        self._breaches: list[Breach] = []

    def look(self, row: int | None, powered_at: int | None, doubt: str) -> None:
        """What a device does before the set-up has switched it on belongs to the case before."""
        port = self._bench.port
        fresh, self._read = port.monitor.charges[self._read :], len(port.monitor.charges)
        for charge in fresh:
            if powered_at is None or charge.finding.event < powered_at:
                continue
            if charge.nid_stm is not None and charge.finding.culprit == "stm" and charge.nid_stm not in self._tested():
                continue
            self._first = self._first or charge.finding
            if requirements := broken_requirements(charge.finding, self._plan.requirements):
                self._breaches.append(Breach(charge, requirements, row))
        for breach in self._breaches:
            if breach.doubt is None and port.heard >= breach.charge.time:
                breach.doubt = doubt or self._doubt(powered_at or 0)

    def _doubt(self, powered_at: int) -> str:
        # The monitor judges on after damage, from what it takes up again. That is enough for a finding, not for a FAIL.
        if self._bench.log.damage >= powered_at:
            return DAMAGED.removeprefix("but ")
        if self._bench.port.stall_since(self._started) > _HARMLESS_STALL:
            return "this computer stalled the bench, which may have caused this"
        return ""

    def wind_up(self) -> Script[None]:
        """After the end conditions."""
        bench = self._bench
        yield from await_debts(bench)
        last = max((charge.time for charge in bench.port.monitor.charges), default=0)
        yield from bench.wait(lambda: bench.port.heard >= last, _LONGEST_SILENCE)

    def results(self, before_row: int | None, aftermath: Aftermath) -> Iterator[tuple[PlannedCheck, CheckJudged]]:
        """A check for each rule that was broken. What follows from a step that failed is no cause of its own."""
        first: dict[str, Breach] = {}
        for breach in sorted(self._breaches, key=lambda each: (self._known(each) is not None, each.doubt != "")):
            early = before_row is None or (breach.row is not None and breach.row < before_row)
            if early and (breach.doubt is not None or before_row is None):
                first.setdefault(breach.charge.finding.rule, breach)
        for breach in first.values():
            planned, judged = self._result(breach)
            yield planned, aftermath.weigh_finding(judged, breach.row, self._known(breach))

    def _known(self, breach: Breach) -> Deviation | None:
        """The deviation of its rule, or of the packets that it names, if each has one."""
        finding, profile = breach.charge.finding, self._bench.profile
        named = [profile.deviation(name) for name in re.findall(r"STM-[0-9]+", finding.text)]
        return profile.deviation(finding.rule) or (named[0] if named and all(named) else None)

    def _result(self, breach: Breach) -> tuple[PlannedCheck, CheckJudged]:
        finding, row = breach.charge.finding, breach.row
        key = f"{'end' if row in (None, len(self._plan.steps)) else row}/{finding.rule}"
        text = f"{RULES[finding.rule].text.rstrip('.')} (monitor rule {finding.rule})"
        observed = f"in the set-up, {finding.text}" if row is None else finding.text
        judged = CheckJudged(
            key, Verdict.FAIL, observed, self._bench.evidence, breach.charge.time, events=(finding.event,)
        )
        doubt = "the device was not heard from again" if breach.doubt is None else breach.doubt
        return PlannedCheck(key, MONITOR, text, clause="; ".join(breach.requirements)), in_doubt(judged, doubt)

    def in_set_up(self) -> str:
        """For a set-up that did not reach its end, the device's first error in it."""
        finding = self._first
        return f"; the monitor found: {finding.text} ({finding.clause})" if finding else ""

    def show_debts(self) -> None:
        for debt in self._bench.port.monitor.owed():
            self._bench.port.record(Note(f"Not judged, as its time was not up at the end: {debt.text}"))

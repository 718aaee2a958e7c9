"""Going on past a check that was not met: what is set aside, and which later results keep their meaning."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from core.clock import Time
from core.engine.bench import Bench
from core.engine.check import Check
from core.engine.end import conditions
from core.engine.procedure import Procedure
from core.engine.reach import Reach, at_fault, reach_of, reach_of_signal, watched, with_kin
from core.engine.row import Row
from core.profile import Deviation
from core.signals.catalogue import SIGNALS
from core.trace.events import CheckJudged, Consequence, SetAside
from core.trace.verdict import Verdict

_START = "Start"
"""The set-up, as the step table labels it."""


@dataclass(frozen=True, slots=True)
class Miss:
    """A check that was not met."""

    row: int
    step: str
    """The label of its step, or of the one that it may follow from."""
    outputs: frozenset[str]
    reach: Reach
    failed: bool = False
    """It stands as a FAIL, and was neither set aside nor a consequence."""


class Aftermath:
    """Until the first miss it changes no result, so going on cannot alter what a plain run would have found."""

    def __init__(self, bench: Bench, procedure: Procedure, keep_going: bool) -> None:
        self._bench = bench
        self._procedure = procedure
        self.keep_going = keep_going
        self.misses: list[Miss] = []
        self.excused: set[str] = set()
        """The keys of the checks that were set aside or have lost their meaning."""
        self.resumed_at: Time = 0
        """Until then the bench waited for an output that did not come, so an input due earlier is late for that."""
        self._slipped_rows: dict[int, Miss] = {}
        self._slipped_names: dict[str, Miss] = {}
        self._last_proof = -1
        """The last row in which the device did what the table awaits."""

    def begin(self) -> None:
        """After the set-up, which may have gone on without a signal."""
        for each in self._bench.log.set_aside:
            if each.subject in SIGNALS:
                self.misses.append(Miss(-1, _START, with_kin([each.subject]), reach_of_signal(each.subject)))

    # The times of the inputs

    def note_start(self, row: Row, late: bool, rows: Iterable[Row]) -> None:
        """A step is off the table's times if its input is late, or counts from a step that is."""
        if not self.misses:
            return
        step = row.step
        if step.at:
            cause = next((self._slipped_names[name] for name in step.at.names if name in self._slipped_names), None)
        else:
            cause = None if step.do else self._slipped_rows.get(row.index - 1)
        if cause := cause or (self.misses[-1] if late else None):
            self._slipped_rows[row.index] = cause
            self._slipped_names |= dict.fromkeys(filter(None, (step.name, *(each.time for each in step.expect))), cause)
        overtakes = step.do and any(each.index < row.index and each.step.do and not each.started for each in rows)
        if overtakes and (slip := next(iter(self._slipped_rows.values()), None)):
            self.misses.append(Miss(row.index - 1, slip.step, frozenset(), Reach.COURSE))

    # Results

    def unmet(self, check: Check, judged: CheckJudged) -> bool:
        """A signal with a known deviation may also have no value at all."""
        signal = check.expectation.signal
        if judged.verdict == Verdict.INCONCLUSIVE and signal and not check.seen:
            return bool(self._known(watched(check), signal))
        return judged.verdict == Verdict.FAIL

    def weigh(self, row: Row, check: Check, judged: CheckJudged) -> CheckJudged:
        """The result of a step's check, as it counts."""
        if judged.verdict == Verdict.PASS and self.misses:
            return self._weigh_pass(row, check, judged)
        if not self.unmet(check, judged):
            return judged
        outputs = at_fault(check, judged)
        reach = reach_of(check, judged, self._procedure.steps[row.index + 1 :])
        slip = self._slipped_rows.get(row.index)
        cause = self._cause(outputs, row, check) or slip
        if known := self._known(outputs, check.expectation.signal):
            weighed, cause = self.set_aside(judged, known), None
        elif cause:
            weighed = self.consequence(
                judged, cause.step, f"{judged.observed}, which may follow from step {cause.step}"
            )
            reach = Reach.COURSE if slip and reach == Reach.OUTPUT else reach
        else:
            weighed = judged
        step = cause.step if cause else row.step.step
        self.misses.append(Miss(row.index, step, with_kin(outputs), reach, weighed is judged))
        self.resumed_at = self._bench.now
        return weighed

    def _weigh_pass(self, row: Row, check: Check, judged: CheckJudged) -> CheckJudged:
        """An output that came is evidence. That nothing happened is none where nothing could have."""
        if check.expectation.awaits and max(judged.events, default=check.window.seq) >= check.window.seq:
            self._last_proof = max(self._last_proof, row.index)
            return judged
        outputs = watched(check)
        astray = [each for each in self._before(row, check) if each.reach != Reach.OUTPUT]
        cause = next((each for each in astray if self._last_proof <= each.row), None)
        cause = cause or next((each for each in self._before(row, check) if each.outputs & outputs), None)
        if judged.deadline is not None and judged.deadline <= judged.opened:
            cause = cause or self._slipped_rows.get(row.index)
        if cause is None:
            return judged
        return self.consequence(judged, cause.step, f"{judged.observed}, which proves nothing after step {cause.step}")

    def _before(self, row: Row, check: Check) -> list[Miss]:
        """The outputs of the step that failed are all judged, as in a run that ends there."""
        own = check.expectation.awaits
        return [each for each in self.misses if not (own and each.failed and each.row == row.index)]

    def _cause(self, outputs: frozenset[str], row: Row, check: Check) -> Miss | None:
        return _first_to_reach(outputs, self._before(row, check))

    def _known(self, outputs: Iterable[str], signal: str | None) -> list[Deviation]:
        """Each wrong packet must be known. A signal that is worked out from two needs only one."""
        found = [self._bench.profile.deviation(name) for name in sorted(outputs)]
        return [each for each in found if each] if signal or all(found) else []

    def weigh_end(self, judged: CheckJudged) -> CheckJudged:
        if judged.verdict not in (Verdict.FAIL, Verdict.INCONCLUSIVE):
            return judged
        condition = next(each for each in conditions(self._procedure) if each.planned.key == judged.key)
        if known := self._known(condition.outputs(judged), condition.signal):
            return self.set_aside(judged, known)
        cause = _first_to_reach(frozenset(condition.outputs(judged)), self.misses)
        if cause and judged.verdict == Verdict.FAIL:
            return self.consequence(judged, cause.step, f"{judged.observed}, which may follow from step {cause.step}")
        return judged

    def weigh_finding(self, judged: CheckJudged, row: int | None, known: Deviation | None) -> CheckJudged:
        """`row` is the step in which the monitor's error came to light, and None for the set-up."""
        if judged.verdict != Verdict.FAIL:
            return judged
        if known:
            return self.set_aside(judged, [known])
        # A finding does not say which signals it rests on, so any of them may be its cause.
        earlier = [each for each in self.misses if each.row <= (-1 if row is None else row)]
        if cause := _first_to_reach(frozenset(SIGNALS), earlier):
            return self.consequence(judged, cause.step, f"{judged.observed}, which may follow from step {cause.step}")
        return judged

    def set_aside(self, judged: CheckJudged, known: list[Deviation]) -> CheckJudged:
        for each in known:
            self._bench.port.record(SetAside(judged.key, each.subject, each.defect, each.reason))
        self.excused.add(judged.key)
        text = f"{judged.observed}: known deviation {', '.join(each.defect for each in known)}"
        return replace(judged, verdict=Verdict.INCONCLUSIVE, observed=text, missing="")

    def consequence(self, judged: CheckJudged, step: str, observed: str) -> CheckJudged:
        self._bench.port.record(Consequence(judged.key, step))
        self.excused.add(judged.key)
        return replace(judged, verdict=Verdict.INCONCLUSIVE, observed=observed, missing="")

    def untried(self, key: str, why: str) -> CheckJudged:
        """For a check that the steps did not get to. `why` is empty where the last miss has ended them."""
        bench, step = self._bench, self.misses[-1].step
        blank = CheckJudged(key, Verdict.INCONCLUSIVE, "", bench.evidence, bench.now)
        return self.consequence(blank, step, f"not tried after step {step}: {why or 'it builds on that step'}")


def _first_to_reach(outputs: frozenset[str], misses: Iterable[Miss]) -> Miss | None:
    return next((each for each in misses if each.reach != Reach.OUTPUT or each.outputs & outputs), None)

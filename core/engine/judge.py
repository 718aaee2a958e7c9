"""Turn what the checks of a procedure have found into results, and decide what a failure ends."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from core.clock import Time
from core.engine.aftermath import Aftermath
from core.engine.bench import Bench, Halt
from core.engine.bus_checks import MessageCheck
from core.engine.check import Check, Instants, in_doubt
from core.engine.driver import Driver
from core.engine.operator_check import OperatorCheck
from core.engine.planning import not_recorded
from core.engine.reach import Reach
from core.engine.row import Row, awaits_output
from core.trace.events import CheckJudged
from core.trace.verdict import Verdict


class Judge:
    """`loops` is the schedule's own: for the first row of each loop not yet left, the index of its way out."""

    def __init__(
        self,
        bench: Bench,
        driver: Driver,
        rows: Sequence[Row],
        loops: Mapping[Row, int],
        instants: Instants,
        report: Callable[[CheckJudged], None],
        aftermath: Aftermath,
    ) -> None:
        self._bench = bench
        self._driver = driver
        self._rows = rows
        self._loops = loops
        self._instants = instants
        self._report = report
        self._aftermath = aftermath
        self._judged: set[str] = set()
        self.failed: Row | None = None
        """The row whose check was not met and has ended the steps. No step starts after it."""
        self.holding = False
        """A FAIL waits for the result of an earlier step. No step starts meanwhile."""

    def _recorded_only(self, check: Check) -> str:
        """Why the check gets no verdict, or nothing."""
        option = check.expectation.option
        if not_recorded(check.expectation, self._bench.profile):
            return "the profile declares juridical_data false"
        return f"the supplier does not declare {option}" if option and not self._bench.declares(option) else ""

    def look(self, row: Row, check: Check) -> CheckJudged | None:
        expectation = check.expectation
        if isinstance(check, OperatorCheck) and self._recorded_only(check):
            return check.result(Verdict.NOT_APPLICABLE, "not observed")
        judged = check.judge()
        failed = judged is not None and judged.verdict == Verdict.FAIL
        if check.seen and not failed:
            if expectation.time:
                self._instants.bind(expectation.time, *check.seen)
            if expectation.kind in ("message", "becomes"):
                row.made_by(check.seen[0], self._instants)
        if judged and failed and not check.confirmed(judged):
            return None
        # Until the operator has confirmed the input, nothing says that it was the right one.
        return None if failed and row.inputs and not check.window.timed else judged

    def settle(self, row: Row, check: Check, judged: CheckJudged) -> None:
        if why := self._recorded_only(check):
            text = f"{judged.observed}; recorded only, as {why}"
            judged = replace(judged, verdict=Verdict.NOT_APPLICABLE, observed=text, missing="")
        if judged.verdict == Verdict.FAIL and self._awaited_before(row):
            self.holding = True  # That output is the cause if it is missing, and its limit will tell.
            return
        if judged.missing and row in self._loops:
            way_out = self._rows[self._loops[row]].step.step
            judged = replace(judged, observed=f"{judged.observed}, nor the message of step {way_out} in its place")
        judged = in_doubt(judged, row.doubt or self._driver.strayed)
        unmet = self._aftermath.unmet(check, judged)
        judged = self._aftermath.weigh(row, check, judged)
        row.checks.remove(check)
        self._judged.add(check.key)
        self._report(judged)
        if self.failed:
            return
        if unmet:
            self._go_on_or_end(row, check)
        elif judged.verdict == Verdict.INCONCLUSIVE:
            self._after_doubt(row, check, judged)
        elif judged.verdict == Verdict.NOT_APPLICABLE and check.expectation.optional and check.expectation.time:
            reason = f"the case builds on the output of step {row.step.step}: {judged.observed}"
            raise Halt(reason, Verdict.NOT_APPLICABLE)

    def _after_doubt(self, row: Row, check: Check, judged: CheckJudged) -> None:
        if check.seen and judged.close_call:
            self._doubt_what_overtook(row, check.seen[2])
        if _needed_later(check):
            raise Halt(f"step {row.step.step} could not be judged, and the later ones build on it")
        if self._touched_later(row, check):
            raise Halt(f"what step {row.step.step} puts on the DMI was not seen, so the driver cannot touch it")

    def _go_on_or_end(self, row: Row, check: Check) -> None:
        miss = self._aftermath.misses[-1]
        # A further round would put its results in the place of this one.
        looping = any(first.index <= row.index < way_out for first, way_out in self._loops.items())
        if (miss.failed and not self._aftermath.keep_going) or miss.reach == Reach.ALL or looping:
            # Later steps build on this one. Only its own outputs are still worth waiting for.
            self.failed = row
            self.abandon(but=row)
        elif name := check.expectation.time:
            self._instants.bind(name, *self._stand_in(check))

    def _stand_in(self, check: Check) -> tuple[Time, Time, int]:
        """For the instant of an output that was not as expected: that of what did come, or else the present."""
        if check.seen:
            return check.seen
        if isinstance(check, MessageCheck) and check.found:
            came = [each.seen for each in check.found.values()]
            return min(each.time for each in came), max(each.time for each in came), max(each.seq for each in came)
        return check.window.opened, self._bench.now, self._bench.port.next_seq

    def _touched_later(self, row: Row, check: Check) -> bool:
        """A touch that a case spells out goes to the device blind, unlike one that the driver plans from the screen."""
        shows = check.expectation.awaits and not check.seen and (check.expectation.signal or "").startswith("dmi_")
        later = (action for each in self._rows[row.index + 1 :] for action in each.step.do)
        return shows and any(action.signal == "driver" for action in later)

    def _awaited_before(self, row: Row) -> bool:
        """Whether an earlier step still waits for an output. A timed step starts before that is known to be missing."""
        earlier = (check for each in self._rows[: row.index] for check in each.checks)
        return any(awaits_output(check) and check.limit is not None for check in earlier)

    def _doubt_what_overtook(self, row: Row, output: int) -> None:
        """A step whose input went out before the output that it builds on did not meet what the table has in mind."""
        for later in self._rows[row.index + 1 :]:
            if later.step.do and any(check.window.seq <= output for check in later.checks):
                later.doubt = later.doubt or f"the output of step {row.step.step} had not come when this step began"

    def excuse(self, row: Row, result: CheckJudged) -> None:
        """Give this result to each expectation of the row that has none yet."""
        row.checks = []
        for key in {f"{row.index}/{number}" for number in range(len(row.step.expect))} - self._judged:
            self._report(replace(result, key=key))

    def abandon(self, but: Row | None = None) -> None:
        for row in self._rows:
            if row.inputs:
                row.inputs.close()
                row.inputs = None
            kept = [check for check in row.checks if row is but and awaits_output(check) and check.deadline]
            for check in row.checks:
                if check not in kept:
                    check.close()
            row.checks = kept


def _needed_later(check: Check) -> bool:
    """Whether later steps lose their meaning without this output. One that merely went unobserved does no harm."""
    expectation = check.expectation
    if not expectation.awaits or check.seen:
        return False
    return bool(expectation.time) or not (expectation.signal or isinstance(check, OperatorCheck))

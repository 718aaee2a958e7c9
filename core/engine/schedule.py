"""The steps of one execution: start each when it is due, and judge the expectations that are open."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from core.clock import MS, SECOND, Time, format_time
from core.engine.bench import Bench, Halt, Script
from core.engine.bus_checks import MessageCheck
from core.engine.check import Check, Instants, Window, in_doubt
from core.engine.driver import Driver
from core.engine.operator_check import OperatorCheck
from core.engine.procedure import END, Procedure, Step
from core.engine.setup import SETTLING
from core.engine.stimulus import Stimulator
from core.events import CheckJudged, StepStarted
from core.verdict import Verdict

LATE: Time = 900 * MS
"""How late an input may go. Every published table leaves the device's time-outs a margin of at least 1 s."""
_MOST_ROUNDS = 20
_TIMED_PACKETS = (175, 180, 182)
"""An on-board that has sent one of these counts 10 s (SUBSET-035 10.7.4.9, 10.8.1.5)."""


@dataclass(slots=True, eq=False)
class _Row:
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
    def name(self) -> str | None:
        return self.step.name

    def settled(self, counts: Callable[[Check], bool]) -> bool:
        return self.started and self.inputs is None and not any(map(counts, self.checks))


def _awaits_output(check: Check) -> bool:
    return check.expectation.awaits and not check.seen and not isinstance(check, OperatorCheck)


def _ends_by_itself(check: Check) -> bool:
    """An operator answers only once `until` has passed, so that instant must not wait for the answer."""
    return check.expectation.until is None or _awaits_output(check)


@dataclass(frozen=True, slots=True)
class Upcoming:
    """The next step to start."""

    index: int
    time: Time
    critical: bool
    """It goes on time even while the engineer is stepping."""


class Schedule:
    def __init__(
        self, bench: Bench, procedure: Procedure, stimulator: Stimulator, driver: Driver, delays: dict[str, Time],
        begin: Callable[[], None], report: Callable[[CheckJudged], None],
    ) -> None:  # fmt: skip
        self._bench = bench
        self._onboard = procedure.side == "onboard"
        self._stimulator = stimulator
        self._driver = driver
        self._begin = begin
        self._report = report
        self._instants = Instants(dict(delays), dict(delays))
        self._rows = [_Row(index, step) for index, step in enumerate(procedure.steps)]
        labels = [step.step for step in procedure.steps]
        self._loops = {row: labels.index(row.step.repeat_until) for row in self._rows if row.step.repeat_until}
        self._rounds = 0
        self._last_input: Window | None = None
        self._failed: _Row | None = None
        self._judged: set[str] = set()
        self.resting: int | None = None
        """The step that is due and waits for the engineer."""
        self.upcoming: Upcoming | None = None

    def run(self) -> Script[None]:
        while True:
            self.judge()
            while self._move_on():
                self.judge()
            if self._failed:
                # An output that has come since would now be watched until a step that never starts.
                self.abandon(but=self._failed)
                if not self._failed.checks:
                    return
            if all(row.settled(lambda check: END not in _until(check) or _ends_by_itself(check)) for row in self._rows):
                if END not in self._instants.latest:
                    end = self._bench.now + SETTLING
                    self._instants.bind(END, end, end, 0)
                if self._bench.port.heard >= self._instants.latest[END] and not self.open_checks:
                    return
            yield self._deadline()

    @property
    def open_checks(self) -> list[Check]:
        return [check for row in self._rows for check in row.checks]

    def abandon(self, but: _Row | None = None) -> None:
        for row in self._rows:
            if row.inputs:
                row.inputs.close()
                row.inputs = None
            kept = [check for check in row.checks if row is but and _awaits_output(check) and check.deadline]
            for check in row.checks:
                if check not in kept:
                    check.close()
            row.checks = kept

    def _deadline(self) -> Time | None:
        times = [check.deadline for check in self.open_checks] + [row.wake for row in self._rows if row.inputs]
        times.append(self._instants.latest.get(END))
        if self.upcoming:
            times += [self.upcoming.time, self.upcoming.time + LATE + 1 if self.upcoming.critical else None]
        return min((time for time in times if time is not None and time > self._bench.now), default=None)

    # When a step is due

    def _planned(self, row: _Row) -> Time | None:
        """None while it waits for something other than the clock."""
        step, earlier = row.step, self._rows[: row.index]
        if any(first.index < exit_index <= row.index for first, exit_index in self._loops.items()):
            return None
        if not earlier:
            return row.due or self._bench.now
        if not earlier[0].started or (not step.do and not earlier[-1].settled(_awaits_output)):
            return None
        if step.at:
            return step.at.value(self._instants.latest)
        if step.do and not all(each.settled(_ends_by_itself) for each in earlier):
            return None
        return row.due or self._bench.now

    def _waiting(self) -> list[tuple[Time, _Row]]:
        """The steps whose time is known. Those without inputs open after the fact, so they are never late."""
        rows = [(self._planned(row), row) for row in self._rows if not row.started and not self._failed]
        known = [(time, row) for time, row in rows if time is not None]
        return sorted(known, key=lambda pair: (max(pair[0], self._bench.now), pair[1].index))

    def _timed(self, row: _Row) -> bool:
        """Whether the table fixes when the device gets this step's input."""
        actions = row.step.do
        return bool(row.index and row.step.at and actions) and not any(action.by_driver for action in actions)

    def _critical(self, row: _Row, waiting: list[tuple[Time, _Row]]) -> bool:
        """Whether resting before this step could make a sound device behave otherwise."""
        if self._bench.time_stands or not row.index:
            return False
        if self._timed(row) or any(other is not row and other.step.do for _, other in waiting):
            return True
        if not row.step.do:
            return any(later.step.at for later in self._rows[row.index + 1 :])
        log, recent = self._bench.log, self._bench.now - 10 * SECOND
        counting = any(
            seen[-1].time > recent for (_, nid), seen in log.packets.items() if seen and nid in _TIMED_PACKETS
        )
        answers = not any(action.by_driver for action in row.step.do)
        return self._onboard and (bool(log.state.orders) or (counting and answers))

    def _refuse_lateness(self) -> None:
        """Comes before any result is kept: what a device does after a late input is not its fault."""
        waiting = self._waiting()
        for planned, row in waiting:
            # An answer is not late while its request is.
            time = max(planned, self._stimulator.asked_at(row.step))
            held = self._bench.desk.holding and row.step.do and self._critical(row, waiting)
            if (held or self._timed(row)) and self._bench.now > time + LATE and self._stimulator.ready(row.step):
                cause = "the engineer held" if self._bench.desk.holding else "the bench was late with"
                raise Halt(f"{cause} the input of step {row.step.step}, by {format_time(self._bench.now - time)}")

    def _move_on(self) -> bool:
        """Do one thing that is due, and tell whether there was any."""
        self.resting = self.upcoming = None
        if self._turn_loops():
            return True
        for row in self._rows:
            if row.inputs and self._resume(row):
                return True
        waiting = [(time, row) for time, row in self._waiting() if self._stimulator.ready(row.step)]
        if not waiting:
            return False
        (time, row), now, desk = waiting[0], self._bench.now, self._bench.desk
        critical = self._critical(row, waiting)
        self.upcoming = Upcoming(row.index, time, critical)
        if time > now or (self._bench.time_stands and row.step.do and self._on_a_limit()):
            return False
        row.due = time
        if not desk.admit(row.index) and (not critical or desk.holding):
            self.resting = row.index
            return False
        self._start(row, time)
        return True

    def _on_a_limit(self) -> bool:
        """An output may still come in this very instant. The next tick tells, and the input can wait for that."""
        return any(_awaits_output(check) and check.limit == self._bench.now for check in self.open_checks)

    # Starting a step

    def _start(self, row: _Row, time: Time) -> None:
        bench, step = self._bench, row.step
        if not row.index:
            self._begin()
        row.started = True
        bench.port.record(StepStarted(row.index))
        slow = [each for each in self._rows[: row.index] if each.inputs and not each.reacted]
        if slow and not bench.time_stands and (self._driver.by_hand or not self._driver.busy):
            row.doubt = f"the input of step {slow[0].step.step}, made by a person, was not complete yet"
        if step.do:
            row.inputs = self._stimulator.make(step, partial(self._open, row, time if self._timed(row) else None))
            self._resume(row)
        elif step.at and row.index:
            seq = max((seq for name, seq in self._instants.seq.items() if name in step.at.names
                       and self._instants.latest.get(name) == time), default=0)  # fmt: skip
            earliest = step.at.value(self._instants.earliest)
            self._open(row, None, Window(seq, time, time if earliest is None else min(earliest, time), time))
        else:
            self._open(row, None, self._last_input or Window(bench.port.next_seq, bench.now, bench.now, bench.now))

    def _names(self, row: _Row) -> list[str]:
        return [name for name in (row.name, None if row.index else "T0") if name]

    def _open(self, row: _Row, planned: Time | None, window: Window) -> None:
        step = row.step
        if step.do:
            self._last_input = window
        for name in self._names(row):
            self._instants.bind(name, window.opened, window.latest, window.seq)
        if planned is not None and window.timed:
            # A quiet time ends where the table has it, or it would reach into the reaction to the next input.
            window.earliest = min(window.opened, max(planned, window.opened - LATE))
        expectations = list(enumerate(step.expect))
        if fault := self._stimulator.entry_fault(step):
            expectations = [(number, each) for number, each in expectations if each.dialogue]
            if not expectations:
                raise Halt(f"the data of step {step.step} could not be entered: {fault}")
        make = self._stimulator.check
        row.checks = [
            make(f"{row.index}/{number}", step, each, window, self._instants) for number, each in expectations
        ]

    def _resume(self, row: _Row) -> bool:
        """Whether the step's inputs are complete now."""
        assert row.inputs
        try:
            row.wake = next(row.inputs)
        except StopIteration:
            row.inputs = None
            self._name_late(row, self._bench.now)
            return True
        return False

    def _name_late(self, row: _Row, time: Time) -> None:
        """An operator's input has happened by now: it is confirmed, or the device has reacted."""
        row.reacted = True
        for name in self._names(row):
            self._instants.latest.setdefault(name, time)

    def _turn_loops(self) -> bool:
        for first, exit_index in self._loops.items():
            body = self._rows[first.index : exit_index]
            if all(row.settled(lambda check: True) for row in body) and not self._failed:
                self._rounds += 1
                if self._rounds > _MOST_ROUNDS:
                    raise Halt(f"step {first.step.step} came {_MOST_ROUNDS} times; the profile may need data_values")
                for row in body:
                    row.started, row.due = False, None
                    for name in filter(None, (row.name, *(each.time for each in row.step.expect))):
                        self._instants.unbind(name)
                return True
        return False

    def _leave_loops(self) -> None:
        for first, exit_index in list(self._loops.items()):
            waiting = first.checks[0] if first.checks else None
            if not isinstance(waiting, MessageCheck) or waiting.found or waiting.key != f"{first.index}/0":
                continue
            way_out = self._rows[exit_index].step
            probe = self._stimulator.check("", way_out, way_out.expect[0], waiting.window, self._instants)
            if isinstance(probe, MessageCheck) and probe.is_there():
                del self._loops[first]
                for row in self._rows[first.index : exit_index]:
                    row.started, row.checks = True, []
                    for key in {f"{row.index}/{number}" for number in range(len(row.step.expect))} - self._judged:
                        text = f"not needed: the message of step {way_out.step} came"
                        self._report(replace(waiting.result(Verdict.NOT_APPLICABLE, text), key=key))

    # Judging

    def judge(self) -> None:
        for check in self.open_checks:
            check.claim()
        self._leave_loops()
        results = [(row, check, self._look(row, check)) for row in self._rows for check in row.checks]
        # The outputs just seen name instants, and only those tell whether an input is overdue.
        self._refuse_lateness()
        for row, check, judged in results:
            if judged and check in row.checks:
                self._settle(row, check, judged)

    def _recorded_only(self, check: Check) -> bool:
        option = check.expectation.option
        return option is not None and not self._bench.declares(option)

    def _look(self, row: _Row, check: Check) -> CheckJudged | None:
        expectation = check.expectation
        if isinstance(check, OperatorCheck) and self._recorded_only(check):
            return check.result(Verdict.NOT_APPLICABLE, "not observed")
        judged = check.judge()
        failed = judged is not None and judged.verdict == Verdict.FAIL
        if check.seen and not failed:
            if expectation.time:
                self._instants.bind(expectation.time, *check.seen)
            if expectation.kind in ("message", "becomes"):
                self._name_late(row, check.seen[0])
        # Until the operator has confirmed the input, nothing says that it was the right one.
        return None if failed and row.inputs and not check.window.timed else judged

    def _settle(self, row: _Row, check: Check, judged: CheckJudged) -> None:
        if self._recorded_only(check):
            text = f"{judged.observed}; recorded only, as the supplier does not declare {check.expectation.option}"
            judged = replace(judged, verdict=Verdict.NOT_APPLICABLE, observed=text, missing="")
        if judged.missing and row in self._loops:
            way_out = self._rows[self._loops[row]].step.step
            judged = replace(judged, observed=f"{judged.observed}, nor the message of step {way_out} in its place")
        judged = in_doubt(judged, row.doubt or self._driver.strayed)
        row.checks.remove(check)
        self._judged.add(check.key)
        self._report(judged)
        if self._failed:
            return
        if judged.verdict == Verdict.FAIL:
            # Later steps build on this one. Only its own outputs are still worth waiting for.
            self._failed = row
            self.abandon(but=row)
        elif judged.verdict == Verdict.INCONCLUSIVE and _needed_later(check):
            raise Halt(f"step {row.step.step} could not be judged, and the later ones build on it")


def _until(check: Check) -> frozenset[str]:
    return check.expectation.until.names if check.expectation.until else frozenset()


def _needed_later(check: Check) -> bool:
    """Whether later steps lose their meaning without this output. One that merely went unobserved does no harm."""
    expectation = check.expectation
    if not expectation.awaits or check.seen:
        return False
    return bool(expectation.time) or not (expectation.signal or isinstance(check, OperatorCheck))

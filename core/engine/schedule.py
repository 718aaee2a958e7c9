"""The steps of one execution: start each when it is due, and open its checks."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from core.clock import MS, SECOND, Time, format_time
from core.engine.aftermath import Aftermath
from core.engine.bench import Bench, Halt, Script
from core.engine.bus_checks import MessageCheck
from core.engine.check import Check, Instants, Window
from core.engine.driver import Driver
from core.engine.judge import Judge
from core.engine.procedure import END, Procedure
from core.engine.row import Row, awaits_output, ends_by_itself
from core.engine.setup import SETTLING
from core.engine.stimulus import Stimulator
from core.language.names import Nid
from core.trace.events import CheckJudged, StepStarted
from core.trace.verdict import Verdict

LATE: Time = 900 * MS
"""How late an input may go. Every published table leaves the device's time-outs a margin of at least 1 s."""
_MOST_ROUNDS = 20
_TIMED_PACKETS = (Nid.TRAIN_DATA, Nid.ENTRY_VALUES, Nid.VIEW_REQUEST)
"""An on-board that has sent one of these counts 10 s (SUBSET-035 10.7.4.9, 10.8.1.5)."""


@dataclass(frozen=True, slots=True)
class Upcoming:
    """The next step to start."""

    index: int
    time: Time
    critical: bool
    """It goes on time even while the engineer is stepping."""


class Schedule:
    def __init__(
        self,
        bench: Bench,
        procedure: Procedure,
        stimulator: Stimulator,
        driver: Driver,
        delays: dict[str, Time],
        begin: Callable[[], None],
        report: Callable[[CheckJudged], None],
        aftermath: Aftermath,
    ) -> None:
        self._bench = bench
        self._onboard = procedure.side == "onboard"
        self._stimulator = stimulator
        self._driver = driver
        self._begin = begin
        self._instants = Instants(dict(delays), dict(delays))
        self._rows = [Row(index, step) for index, step in enumerate(procedure.steps)]
        labels = [step.step for step in procedure.steps]
        self._loops = {row: labels.index(row.step.repeat_until) for row in self._rows if row.step.repeat_until}
        self._rounds = 0
        self._last_input: Window | None = None
        self._aftermath = aftermath
        self._judge = Judge(bench, driver, self._rows, self._loops, self._instants, report, aftermath)
        self.resting: int | None = None
        """The step that is due and waits for the engineer."""
        self.upcoming: Upcoming | None = None
        self.current: int | None = None
        """The step that started last."""

    def run(self) -> Script[None]:
        journey = self._stimulator.journey
        while True:
            journey.advance(self._instants)
            self.judge()
            while self._move_on():
                journey.advance(self._instants)
                self.judge()
            if self._judge.failed:
                # An output that has come since would now be watched until a step that never starts.
                self._judge.abandon(but=self._judge.failed)
                if not self._judge.failed.checks:
                    return
            if all(row.settled(lambda check: END not in _until(check) or ends_by_itself(check)) for row in self._rows):
                if END not in self._instants.latest:
                    end = self._bench.now + SETTLING
                    self._instants.bind(END, end, end, 0)
                if self._bench.port.heard >= self._instants.latest[END] and not self.open_checks:
                    return
            yield self._deadline()

    def judge(self) -> None:
        for check in self.open_checks:
            check.claim()
        self._leave_loops()
        results = [(row, check, self._judge.look(row, check)) for row in self._rows for check in row.checks]
        # The outputs just seen name instants, and only those tell whether an input is overdue.
        self._refuse_lateness()
        self._judge.holding = False
        for row, check, judged in results:
            if judged and check in row.checks:
                self._judge.settle(row, check, judged)

    def abandon(self) -> None:
        self._judge.abandon()

    @property
    def cut_short(self) -> bool:
        """Whether a check that was not met has ended the steps."""
        return self._judge.failed is not None

    @property
    def open_checks(self) -> list[Check]:
        return [check for row in self._rows for check in row.checks]

    def _deadline(self) -> Time | None:
        times = [check.deadline for check in self.open_checks] + [row.wake for row in self._rows if row.inputs]
        times.append(self._instants.latest.get(END))
        if self.upcoming:
            times += [self.upcoming.time, self.upcoming.time + LATE + 1 if self.upcoming.critical else None]
        journey = self._stimulator.journey
        ahead = [time for time in (*times, journey.deadline) if time is not None and time > self._bench.now]
        if ahead or self._bench.prompts or self.resting is not None:
            return min(ahead, default=None)
        give_up = journey.give_up_at(self._instants)
        idle = give_up is None and not any(times) and not any(row.inputs for row in self._rows)
        if idle and self._aftermath.misses:
            raise Halt("the next step waits for an output that has not come")
        return give_up

    # When a step is due

    def _planned(self, row: Row) -> Time | None:
        """None while it waits for something other than the clock."""
        step, earlier = row.step, self._rows[: row.index]
        if any(first.index < exit_index <= row.index for first, exit_index in self._loops.items()):
            return None
        if not earlier:
            return row.due or self._bench.now
        if not earlier[0].started or (not step.do and not earlier[-1].settled(awaits_output)):
            return None
        if step.at:
            return step.at.value(self._instants.latest)
        if step.do and not all(each.settled(ends_by_itself) for each in earlier):
            return None
        return row.due or self._bench.now

    def _waiting(self) -> list[tuple[Time, Row]]:
        """The steps whose time is known. Those without inputs open after the fact, so they are never late."""
        if self._judge.failed or self._judge.holding:
            return []
        rows = [(self._planned(row), row) for row in self._rows if not row.started]
        known = [(time, row) for time, row in rows if time is not None]
        return sorted(known, key=lambda pair: (max(pair[0], self._bench.now), pair[1].index))

    def _timed(self, row: Row) -> bool:
        """Whether the table fixes when the device gets this step's input."""
        actions = row.step.do
        return bool(row.index and row.step.at and actions) and not any(action.by_driver for action in actions)

    def _critical(self, row: Row, waiting: list[tuple[Time, Row]]) -> bool:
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
            time = max(planned, self._stimulator.asked_at(row.step), self._aftermath.resumed_at)
            if row.step.at and self._timed(row) and self._bench.now >= time:
                # The output that it counts from may have come long before its stamp.
                time -= self._instants.blur(row.step.at.names, self._bench.log.stalls)[0]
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
        return any(awaits_output(check) and check.limit == self._bench.now for check in self.open_checks)

    # Starting a step

    def _start(self, row: Row, time: Time) -> None:
        bench, step = self._bench, row.step
        if not row.index:
            self._begin()
            self._stimulator.journey.begin()
        row.started, self.current = True, row.index
        bench.port.record(StepStarted(row.index))
        slow = [each for each in self._rows[: row.index] if each.inputs and not each.reacted]
        if slow and not bench.time_stands and (self._driver.by_hand or not self._driver.busy):
            row.doubt = f"the input of step {slow[0].step.step}, made by a person, was not complete yet"
        late = self._timed(row) and time < self._aftermath.resumed_at
        self._aftermath.note_start(row, late, self._rows)
        if step.do:
            planned = time if self._timed(row) and not late else None
            row.inputs = self._stimulator.make(step, partial(self._open, row, planned))
            self._resume(row)
        elif step.at and row.index:
            causes = [name for name in step.at.names if self._instants.latest.get(name) == time]
            seq = max((self._instants.seq[name] for name in causes if name in self._instants.seq), default=0)
            earliest = step.at.value(self._instants.earliest)
            earliest = time if earliest is None else min(earliest, time)
            self._open(row, None, Window(seq, time, earliest, time, anchors=step.at.names))
        else:
            self._open(row, None, self._last_input or Window(bench.port.next_seq, bench.now, bench.now, bench.now))

    def _open(self, row: Row, planned: Time | None, window: Window) -> None:
        step = row.step
        if step.do:
            self._last_input = window
        for name in row.names:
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

    def _resume(self, row: Row) -> bool:
        """Whether the step's inputs are complete now."""
        assert row.inputs
        try:
            row.wake = next(row.inputs)
        except StopIteration:
            row.inputs = None
            row.made_by(self._bench.now, self._instants)
            return True
        return False

    def _turn_loops(self) -> bool:
        for first, exit_index in self._loops.items():
            body = self._rows[first.index : exit_index]
            if all(row.settled(lambda check: True) for row in body) and not self._judge.failed:
                self._rounds += 1
                if self._rounds > _MOST_ROUNDS:
                    raise Halt(f"step {first.step.step} came {_MOST_ROUNDS} times; the profile may need data_values")
                for row in body:
                    row.started, row.due = False, None
                    for name in filter(None, (row.step.name, *(each.time for each in row.step.expect))):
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
                text = f"not needed: the message of step {way_out.step} came"
                for row in self._rows[first.index : exit_index]:
                    row.started = True
                    self._judge.excuse(row, waiting.result(Verdict.NOT_APPLICABLE, text))


def _until(check: Check) -> frozenset[str]:
    return check.expectation.until.names if check.expectation.until else frozenset()

"""Run, Step, Pause, Stop and Restart: starts runs, passes the engineer's wishes on, and feeds the workbench."""

from collections.abc import Sequence
from dataclasses import replace
from time import monotonic

from PySide6.QtCore import QObject, Signal

from core.trace.events import Prompt
from gui.running.bridge import Run
from gui.workbench import Outcome, Workbench
from stmbench.session import commands, process
from stmbench.session.commands import Breakpoint, Command
from stmbench.session.jobs import Job, RunCases
from stmbench.session.settings import Settings
from stmbench.session.status import Status
from testdb.library import Execution

AUTOMATIC = "Automatic"
PACES: dict[str, float | None] = {"1×": 1, "2×": 2, "5×": 5, "10×": 10, "50×": 50, "Fastest": None}
WATCHABLE = 5
"""The automatic pace for one case, or while stepping. Several cases go as fast as possible."""
_DWELL = 0.3
"""Seconds that a fast run leaves an execution on show. Redrawing for each would only slow it."""
_CLOSING = 1.5
_EAGER = 0.3
"""Seconds after a command in which the window looks for its effect more often."""


class Runner(QObject):
    started = Signal()
    finished = Signal()
    warned = Signal(str)
    """The run waits for `run.confirm()` or `stop()`."""
    changed = Signal()
    """Breakpoints, pace or who the driver is."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.run: Run | None = None
        """The one under way, or else the last."""
        self.active = False
        self.breakpoints: frozenset[Breakpoint] = frozenset()
        self.manual_driver = False
        self.pace = workbench.preferences.get("pace", AUTOMATIC)
        self._workbench = workbench
        self._device: Settings | None = None
        self._taken = self._ended = 0
        self._shown_at = self._told_at = 0.0
        self._warned = self._forecast = False
        self._again: bool | None = None
        """Whether to step when the run that is stopping starts again."""
        workbench.polled.connect(self._poll)

    @property
    def current(self) -> Run | None:
        """The one under way."""
        return self.run if self.active else None

    @property
    def status(self) -> Status | None:
        return self.run.status if self.run and self.active else None

    @property
    def playing(self) -> bool:
        """Whether the run under way is free play, or on its way there."""
        return self.run is not None and self.active and self.run.playing

    @property
    def configuration(self) -> commands.Configure:
        run = self.current
        if self.playing:
            automatic: float | None = 1
        elif run and len(run.executions) > 1 and not (run.stepping or self.manual_driver):
            automatic = None
        else:
            automatic = WATCHABLE
        return commands.Configure(PACES.get(self.pace, automatic), self.breakpoints, self.manual_driver)

    @property
    def prompts(self) -> dict[int, Prompt]:
        return self.run.prompts if self.run and self.active else {}

    @property
    def on_show(self) -> bool:
        """Whether the views show the execution that is running."""
        workbench = self._workbench
        if not self.active or not self.run or workbench.trace is None or workbench.trace is not self.run.recording:
            return False
        return workbench.result is None or workbench.result.ending is None

    def start(self, executions: Sequence[Execution], *, stepping: bool = False) -> None:
        if executions:
            self.perform(RunCases(tuple(executions)), stepping=stepping)

    def perform(self, job: Job, *, stepping: bool = False, settings: Settings | None = None) -> None:
        """Give the session a job, whose events the window then follows. Does nothing while a run is under way.

        `settings` take the place of the workbench's, for a desk that is not in use yet.
        """
        workbench = self._workbench
        if self.active:
            return
        device = replace(workbench.settings, keep_going=False)
        if workbench.opened is not None or device != self._device:
            if workbench.opened is not None:
                workbench.opened.close()
            # Badges from two devices side by side would read as the result of one.
            workbench.outcomes, workbench.opened, self._device = {}, None, device
        self.run = run = Run(workbench, job, stepping, settings)
        for execution in run.executions:
            workbench.outcomes.pop(execution.key, None)
        self.active, self._taken, self._ended = True, 0, 0
        self._warned, self._forecast, self._shown_at = False, False, 0.0
        run.start(self.configuration)
        self._expect_news()
        workbench.outcomes_changed.emit()
        workbench.following = True
        workbench.show_plan(run.executions[0] if run.executions else None)
        self.started.emit()

    def tell(self, command: Command) -> None:
        """Pass a command to the run under way, if there is one."""
        if run := self.current:
            run.tell(command)
            self._expect_news()

    def _expect_news(self) -> None:
        self._told_at = monotonic()
        self._workbench.tick_soon()

    def take_over(self) -> bool:
        """Go on in free play from the execution under way. False if there is none."""
        if self.active:
            self._proceed(commands.TakeOver())
            return True
        return False

    def go(self) -> None:
        """Run the chosen cases, or go on with the run."""
        if self.active:
            self._proceed(commands.Go())
        else:
            self.start(self._workbench.chosen)

    def go_all(self) -> None:
        self.start(self._workbench.library.select([]))

    def step(self) -> None:
        workbench = self._workbench
        if self.active:
            self._proceed(commands.Step())
        elif workbench.plan and (execution := workbench.execution(workbench.plan.key)):
            self.start([execution], stepping=True)

    def _proceed(self, command: Command) -> None:
        self.tell(command)
        self._apply()
        self._workbench.go_live()

    def pause(self) -> None:
        self.tell(commands.Pause())

    def stop(self) -> None:
        self._again = None
        self.tell(commands.Stop())

    def restart(self) -> None:
        """Start the same cases afresh. Whoever was stepping gets the first step."""
        if self.run:
            self.stop()
            self._again = self.run.stepping
            if not self.active:
                self._start_again(self.run)

    @property
    def interrupted(self) -> Run | None:
        """The last run, if its session died in it."""
        return self.run if self.run and self.run.death and not self.active else None

    def go_on(self) -> None:
        """After the session's death, in a new recording: the executions that have no verdict, or the same job."""
        if (run := self.interrupted) and run.executions:
            self.start(self._fresh(run.unfinished))
        elif run:
            self.perform(run.job)

    def hold(self, on: bool) -> None:
        self.tell(commands.Hold(on))

    def set_pace(self, pace: str) -> None:
        self.pace = pace
        self._workbench.preferences.set("pace", pace)
        self._apply()

    def set_manual_driver(self, on: bool) -> None:
        self.manual_driver = on
        self._apply()

    def set_keep_going(self, on: bool) -> None:
        """For the next run."""
        self._workbench.set_settings(replace(self._workbench.settings, keep_going=on))

    def toggle_breakpoint(self, breakpoint: Breakpoint) -> None:
        self.breakpoints ^= {breakpoint}
        self._apply()

    def clear_breakpoints(self) -> None:
        self.breakpoints = frozenset()
        self._apply()

    def shut_down(self) -> None:
        """Stop the run and give it a moment to save its verdicts. The one place where the window waits."""
        self.stop()
        if run := self.current:
            run.close(_CLOSING)

    def _apply(self) -> None:
        self.tell(self.configuration)
        self.changed.emit()

    def _start_again(self, run: Run) -> None:
        stepping, self._again = bool(self._again), None
        if run.executions:
            self.start(self._fresh(run.executions), stepping=stepping)
        else:
            self.perform(run.job)

    def _fresh(self, executions: Sequence[Execution]) -> list[Execution]:
        """The library may have been read again since, with the engineer's changes."""
        return [self._workbench.execution(each.key) or each for each in executions]

    def _poll(self) -> None:
        run = self.run
        if run is None or not self.active:
            return
        run.take()
        over = run.over
        if monotonic() - self._told_at < _EAGER:
            self._workbench.tick_soon()
        if run.warnings and not self._warned:
            self._warned = True
            self.warned.emit("\n".join(run.warnings[:10]))
        if run.status.prospect and not self._forecast:
            self._forecast = True
            self._workbench.said.emit(" ".join(run.status.prospect.lines(attended=True)))
        while run.remarks:
            remark = run.remarks.popleft()
            self._workbench.said.emit(remark[:1].upper() + remark[1:])
        self._take_results(run, over)
        if over:
            self.active = False
            if run.death:
                process.warm_up()
            self.finished.emit()
            if run.error:
                self._again = None
                self._workbench.report(run.error)
            elif self._again is not None:
                self._start_again(run)

    def _take_results(self, run: Run, over: bool) -> None:
        workbench, recording = self._workbench, run.recording
        if recording is None:
            return
        results = recording.results[:]
        under_way = bool(results) and not results[-1].ending and not over
        ended = len(results) - 1 if under_way else len(results)
        if (len(results), ended) != (self._taken, self._ended):
            workbench.outcomes |= {result.plan.key: Outcome(recording, result) for result in results[self._taken :]}
            self._taken, self._ended = len(results), ended
            workbench.outcomes_changed.emit()
        if not workbench.following or not (results or not run.executions):
            return
        # After a stop, stay with the execution that it interrupted: those that follow never began.
        begun = [each for each in results if each.last != each.first + 1] if run.stopped else results
        latest = begun[-1] if begun else next(iter(results), None)
        if run.status.play_began is not None:
            latest, self._shown_at = None, 0.0
        if recording is not workbench.trace or (
            latest is not workbench.result and (over or monotonic() - self._shown_at > _DWELL)
        ):
            workbench.show(recording, latest)
            self._shown_at = monotonic()

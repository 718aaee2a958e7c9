"""Run, Step, Pause, Stop and Restart: starts runs, passes the engineer's wishes on, and feeds the workbench."""

from collections.abc import Sequence
from time import monotonic
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from core.trace.events import Prompt
from gui.running.bridge import Run, Work
from gui.workbench import Outcome, Workbench
from stmbench.session.controls import Breakpoint, Controls, Status
from stmbench.session.session import Settings
from testdb.library import Execution

if TYPE_CHECKING:
    from stmbench.session.free_play import FreePlay

AUTOMATIC = "Automatic"
PACES: dict[str, float | None] = {"1×": 1, "2×": 2, "5×": 5, "10×": 10, "50×": 50, "Fastest": None}
WATCHABLE = 5
"""The automatic pace for one case, or while stepping. Several cases go as fast as possible."""
_DWELL = 0.3
"""Seconds that a fast run leaves an execution on show. Redrawing for each would only slow it."""
_CLOSING = 1.5


class Runner(QObject):
    started = Signal()
    finished = Signal()
    warned = Signal(str)
    """The run waits for `run.confirm()` or `stop()`."""
    changed = Signal()
    """Breakpoints, pace or who the driver is."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.run: Run | None = None
        """The one under way, or else the last."""
        self.active = False
        self.free_play: FreePlay | None = None
        """That of `run`, if it has any."""
        self.breakpoints: frozenset[Breakpoint] = frozenset()
        self.manual_driver = False
        self.pace = bench.preferences.get("pace", AUTOMATIC)
        self._bench = bench
        self._device: Settings | None = None
        self._taken = self._ended = 0
        self._shown_at = 0.0
        self._warned = False
        self._again: bool | None = None
        """Whether to step when the run that is stopping starts again."""
        bench.polled.connect(self._poll)

    @property
    def controls(self) -> Controls | None:
        return self.run.controls if self.run and self.active else None

    @property
    def status(self) -> Status | None:
        return self.run.controls.status if self.run and self.active else None

    @property
    def prompts(self) -> dict[int, Prompt]:
        return self.run.prompts if self.run and self.active else {}

    @property
    def on_show(self) -> bool:
        """Whether the views show the execution that is running."""
        bench = self._bench
        if not self.active or not self.run or bench.trace is None or bench.trace is not self.run.recording:
            return False
        return bench.result is None or bench.result.ending is None

    def start(
        self, executions: Sequence[Execution], *, stepping: bool = False, work: Work | None = None,
        free_play: "FreePlay | None" = None,
    ) -> None:  # fmt: skip
        """Does nothing while a run is under way. `work` gets the Session on its thread, in place of `Session.run`."""
        bench = self._bench
        if self.active or not (executions or work):
            return
        if bench.opened is not None or bench.settings != self._device:
            if bench.opened is not None:
                bench.opened.close()
            # Badges from two devices side by side would read as the result of one.
            bench.outcomes, bench.opened, self._device = {}, None, bench.settings
        for execution in executions:
            bench.outcomes.pop(execution.key, None)
        controls = Controls(attended=True, stepping=stepping)
        self.free_play = free_play
        if free_play:
            free_play.first = None
        self._taken = self._ended = 0
        self._warned, self._shown_at = False, 0.0
        self._configure(controls, len(executions))
        self.run, self.active = Run(bench.settings, controls, executions, work), True
        bench.outcomes_changed.emit()
        bench.following = True
        bench.show_plan(executions[0] if executions else None)
        self.started.emit()

    def take_over(self, free_play: "FreePlay") -> bool:
        """Go on in free play from the execution under way. False if there is none."""
        if controls := self.controls:
            self.free_play = free_play
            self._apply()
            free_play.take_over(controls)
            self._bench.go_live()
        return controls is not None

    def go(self) -> None:
        """Run the chosen cases, or go on with the run."""
        if controls := self.controls:
            controls.run()
            self._apply()
            self._bench.go_live()
        else:
            self.start(self._bench.chosen)

    def go_all(self) -> None:
        self.start(self._bench.library.select([]))

    def step(self) -> None:
        bench = self._bench
        if controls := self.controls:
            controls.step()
            self._apply()
            bench.go_live()
        elif bench.plan and (execution := bench.execution(bench.plan.key)):
            self.start([execution], stepping=True)

    def pause(self) -> None:
        if controls := self.controls:
            controls.pause()

    def stop(self) -> None:
        self._again = None
        if self.run and self.active:
            self.run.stop()

    def restart(self) -> None:
        """Start the same cases afresh. Whoever was stepping gets the first step."""
        if self.run:
            self.stop()
            self._again = self.run.controls.stepping
            if not self.active:
                self._start_again(self.run)

    def hold(self, on: bool) -> None:
        if controls := self.controls:
            controls.holding = on
            controls.wake()

    def set_pace(self, pace: str) -> None:
        self.pace = pace
        self._bench.preferences.set("pace", pace)
        self._apply()

    def set_manual_driver(self, on: bool) -> None:
        self.manual_driver = on
        self._apply()

    def toggle_breakpoint(self, breakpoint: Breakpoint) -> None:
        self.breakpoints ^= {breakpoint}
        self._apply()

    def clear_breakpoints(self) -> None:
        self.breakpoints = frozenset()
        self._apply()

    def shut_down(self) -> None:
        """Stop the run and give it a moment to save its verdicts. The one place where the window waits."""
        self.stop()
        if self.run:
            self.run.join(_CLOSING)

    def _apply(self) -> None:
        if self.run and self.active:
            self._configure(self.run.controls, len(self.run.executions))
        self.changed.emit()

    def _configure(self, controls: Controls, executions: int) -> None:
        watched = executions <= 1 or controls.stepping or self.manual_driver
        controls.pace = PACES.get(self.pace, 1 if self.free_play else WATCHABLE if watched else None)
        controls.breakpoints, controls.manual_driver = self.breakpoints, self.manual_driver
        controls.wake()

    def _start_again(self, run: Run) -> None:
        stepping, self._again = bool(self._again), None
        # The library may have been read again since, with the engineer's changes.
        executions = [self._bench.execution(each.key) or each for each in run.executions]
        self.start(executions, stepping=stepping, work=run.work, free_play=self.free_play if run.work else None)

    def _poll(self) -> None:
        run = self.run
        if run is None or not self.active:
            return
        over = not run.alive
        run.take()
        if run.warnings and not self._warned:
            self._warned = True
            self.warned.emit("\n".join(run.warnings[:10]))
        self._take_results(run, over)
        if over:
            self.active = False
            self.finished.emit()
            if run.error:
                self._again = None
                self._bench.report(run.error)
            elif self._again is not None:
                self._start_again(run)

    def _take_results(self, run: Run, over: bool) -> None:
        bench, recording = self._bench, run.recording
        if recording is None:
            return
        results = recording.results[:]
        ended = len(results) - bool(results and not results[-1].ending and not over)
        if (len(results), ended) != (self._taken, self._ended):
            bench.outcomes |= {result.plan.key: Outcome(recording, result) for result in results[self._taken :]}
            self._taken, self._ended = len(results), ended
            bench.outcomes_changed.emit()
        if not bench.following or not (results or run.work):
            return
        # After a stop, stay with the execution that it interrupted: those that follow never began.
        begun = [each for each in results if each.last != each.first + 1] if run.controls.stopped else results
        latest = begun[-1] if begun else next(iter(results), None)
        if self.free_play and self.free_play.first is not None:
            latest, self._shown_at = None, 0.0
        if recording is not bench.trace or (
            latest is not bench.result and (over or monotonic() - self._shown_at > _DWELL)
        ):
            bench.show(recording, latest)
            self._shown_at = monotonic()

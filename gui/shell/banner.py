"""The line that always says what the bench is doing, and offers the next thing to do."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QPalette
from PySide6.QtWidgets import QProgressBar, QPushButton, QWidget

from core.clock import format_time, seconds
from core.language import visible
from core.language.text import counted
from core.trace.verdict import Verdict
from core.views.diagram import step_title
from core.views.overview.sources import clock_text, ending_text
from gui.parts.theme import PAST, colours, styled, tally
from gui.parts.widgets import ElidedLabel, label, named, row
from gui.running.bridge import Run
from gui.running.estimate import Estimate
from gui.running.runner import Runner
from gui.workbench import Workbench


@dataclass(frozen=True, slots=True)
class Line:
    lead: str
    text: str
    action: str = ""
    """The name of the command that its button gives."""
    loud: bool = False
    bad: bool = False
    """Tinted, so that the PASS of the execution on show is not taken for that of the whole run."""


class Banner(QWidget):
    """It never changes its height, so nothing moves under the mouse when a click rewinds the bench."""

    def __init__(self, workbench: Workbench, runner: Runner, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._workbench, self._runner, self._actions = workbench, runner, actions
        self.line = Line("", "")
        self._estimate = Estimate(workbench)
        self._palette: object = None
        self.lead, self.text = label(), ElidedLabel()
        self.lead.setFont(styled(self.font(), bold=True))
        self.progress = named(QProgressBar(format="%v of %m"), "Progress")
        self.progress.setMaximumWidth(150)
        self.button = QPushButton("Step")
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.button.clicked.connect(lambda: self._actions[self.line.action].trigger())
        box = row(self.lead, (self.text, 1), self.progress, self.button, spacing=8)
        box.setContentsMargins(8, 2, 3, 2)
        self.setLayout(box)
        self.setFixedHeight(self.button.sizeHint().height() + 6)
        self.setAutoFillBackground(True)
        self.setAccessibleName("What the bench is doing")
        workbench.ticked.connect(self.refresh)
        workbench.selection_changed.connect(self.refresh)

    def refresh(self) -> None:
        line, status, palette = self._line(), self._runner.status, colours()
        self.progress.setVisible(bool(status and status.total > 1))
        if status:
            run = self._runner.current
            self.progress.setFormat("%p %" if run and run.job.overhears else "%v of %m")
            self.progress.setRange(0, max(1, status.total))
            self.progress.setValue(status.done)
        if (line.loud, line.bad) != (self.line.loud, self.line.bad) or palette is not self._palette:
            own, self._palette = QPalette(), palette
            tint = palette.tint(palette.bad, 0.22) if line.bad else palette.tint(palette.accent, 0.12)
            own.setColor(QPalette.ColorRole.Window, QColor(PAST) if line.loud else tint)
            own.setColor(QPalette.ColorRole.WindowText, QColor("black") if line.loud else palette.text)
            self.setPalette(own)
        if line != self.line:
            self.line = line
            self.lead.setText(line.lead)
            self.text.setText(visible(line.text))
            self.button.setVisible(bool(line.action))
            if action := self._actions.get(line.action):
                key = action.shortcut().toString()
                self.button.setText(f"{action.iconText()} ({key})" if key else action.iconText())
                self.button.setToolTip(action.toolTip())

    def _line(self) -> Line:
        workbench, runner = self._workbench, self._runner
        run = runner.current
        urgent = _countdown(run) if run else None
        if selection := workbench.selection:
            time = format_time(selection.time - (workbench.result.started if workbench.result else 0))
            if workbench.trace is not None and (clock := clock_text(workbench.trace.capture, selection.time)):
                time += f" ({clock})"
            also = f" {urgent.text}" if urgent else " The run goes on." if run and run.status.state == "running" else ""
            return Line("◀◀ PAST", f"Lamps, states and DMI are as they were at {time}.{also}", "live", loud=True)
        if run is None:
            return self._idle()
        if not runner.on_show and not workbench.following:
            return Line(
                "Not live",
                urgent.text if urgent else "A run is under way, and this is another case.",
                "live",
                loud=True,
            )
        return urgent or self._running(run)

    def _running(self, run: Run) -> Line:
        status, plan, result = run.status, self._workbench.plan, self._workbench.result
        if run.job.overhears:
            return _overhearing(run)
        if run.stopped:
            return Line("Stopping", "The verdicts so far are being saved.")
        if run.recording is None:
            return Line("Preparing", "Checking the cases against the profile.", "stop")
        if status.state == "connecting" and not run.settings.simulated:
            return Line("Connecting", f"Waiting for the device on {run.settings.address}.", "stop")
        if prompts := list(self._runner.prompts.values()):
            driving = prompts[-1].kind == "drive"
            return Line("Your turn", prompts[-1].text, "dmi" if driving else "prompts")
        if status.state == "paused":
            if status.upcoming and status.upcoming.time <= status.now:
                return Line("Paused", f"Next is {step_title(plan, status.upcoming.index)}", "step")
            return Line("Paused", "Simulated time stands still.", "run")
        if status.probe:
            return Line("Testing the link", status.probe.trying, "stop")
        if run.playing and result is None:
            doing = (
                "Setting up"
                if status.play_began is None
                else "The bench plays the partner, and nothing gets a verdict."
            )
            return Line("Free play", f"{seconds(status.now):.1f} s · {doing}", "stop")
        if result is None:
            return Line("Running", "", "stop")
        doing = (
            "Setting up the starting conditions"
            if result.current_step is None
            else step_title(plan, result.current_step)
        )
        left = f" · {status.prospect.left(status.done)} left" if status.prospect and status.total > 1 else ""
        return Line("Running", f"{seconds(max(0, status.now - result.started)):.1f} s{left} · {doing}")

    def _idle(self) -> Line:
        workbench, run = self._workbench, self._runner.run
        if run and run.death and workbench.opened is None and run.settings == workbench.settings:
            return _interrupted(run)
        if workbench.trace is not None and (capture := workbench.trace.capture).overheard:
            if ending := ending_text(capture, live=False):
                return Line("Cut short", ending, bad=True)
            return Line("Log", "Click a line of the overview to see its evidence in the diagram and the inspector.")
        if workbench.trace is not None and (
            workbench.trace is workbench.opened or (run and workbench.trace is run.recording)
        ):
            verdicts = [result.verdict for result in workbench.trace.results]
            summary = tally(Counter(each for each in verdicts if each)) or counted(workbench.count, "event")
            if (
                workbench.trace is not workbench.opened
                and run
                and run.settings == workbench.settings
                and _link_lost(run)
            ):
                return Line("No link", f"{summary}. Check the device and the connection, then run again.", "connection")
            if workbench.trace is workbench.opened and (told := workbench.trace.summary).interrupted:
                missing = f"{told.not_run:,} not run" if told.not_run else "executions may be missing"
                return Line("Interrupted", f"{summary}. This run did not reach its end: {missing}.", bad=True)
            wrong = any(each not in (Verdict.PASS, Verdict.NOT_APPLICABLE) for each in verdicts)
            if (told := workbench.trace.summary).interrupted:
                left = f" {counted(told.not_run, 'execution')} never began." if told.not_run else ""
                text = f"{summary}. The run broke off before its end.{left}"
                return Line("Interrupted", text, "next_failure" if wrong else "", bad=True)
            lead = (
                "Recording" if workbench.trace is workbench.opened else "Stopped" if run and run.stopped else "Finished"
            )
            advice = "Click an event to see the bench as it was then."
            bad = len(verdicts) > 1 and (Verdict.FAIL in verdicts or Verdict.ERROR in verdicts)
            return Line(lead, f"{summary}. {advice}", "next_failure" if wrong else "", bad=bad)
        device = "a simulated device" if workbench.settings.simulated else f"the device on {workbench.settings.address}"
        takes = self._estimate.words()
        if len(workbench.chosen) > 1:
            return Line("Ready", f"Run the {len(workbench.chosen)} chosen executions on {device}.{takes}", "run")
        if workbench.plan is None:
            return Line("Ready", "Choose a case in the tree, or drop a recording or a log on the window.")
        return Line("Ready", f"Press F10 to do the first step of {workbench.plan.case} on {device}.{takes}", "step")


def _overhearing(run: Run) -> Line:
    if run.stopped:
        return Line("Stopping", "What has been recorded is kept.")
    if run.job.overhears == "import":
        return Line("Importing", "Stop keeps what has been read.", "stop")
    if run.link is None:
        return Line("Connecting", "Opening the line.", "stop")
    return Line("Listening", f"{seconds(run.status.now):,.0f} s on {run.link.text}. The bench never sends.", "stop")


def _interrupted(run: Run) -> Line:
    text = f"The session's process has ended: {run.death}."
    if run.recording is not None and not run.recording.problem:
        text += " The run is saved up to then."
    if left := len(run.unfinished):
        text = f"No verdict for {counted(left, 'execution')}. {text}"
    return Line("Interrupted", text, "go_on" if left or not run.executions else "", bad=True)


def _link_lost(run: Run) -> bool:
    return bool(run.link and run.link.state == "lost")


def _countdown(run: Run) -> Line | None:
    """Hardware does not wait, so a time-critical input goes by itself unless the engineer holds it."""
    status = run.status
    upcoming = status.upcoming
    if not (run.recording is not None and upcoming and upcoming.critical and run.stepping):
        return None
    plan = run.recording.results[-1].plan
    name = f"Step {plan.steps[upcoming.index].label}" if upcoming.index < len(plan.steps) else "The next step"
    if run.holding:
        return Line("Holding", f"{name} is held. If it goes late, the verdict is INCONCLUSIVE.", "run", loud=True)
    left = seconds(max(0, upcoming.time - status.now)) / run.settings.speed
    return Line("Countdown", f"{name} is time-critical, and goes by itself in {left:.1f} s.", "hold")

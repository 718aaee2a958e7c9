"""Ties the plots and the driver display, which know only traces and states, to the workbench."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from core.clock import Time
from gui.running.runner import Runner
from gui.workbench import Workbench
from stmbench.session.commands import Touch

if TYPE_CHECKING:
    from gui.dmi.window import DmiWindow

_TITLE_BAR = 30


def make_plots(workbench: Workbench) -> QWidget:
    from gui.plots import PlotsView

    plots = PlotsView()

    def follow() -> None:
        if workbench.trace is None:
            plots.clear()
        else:
            last = workbench.result.last if workbench.result else None
            plots.show_range(workbench.trace, workbench.span.start, None if last is None else last + 1, draw=False)
            if plots.isVisible():
                workbench.paint_in_turn(plots.draw_news)
            if plots.isVisible() and plots.behind:
                workbench.hurry()

    def keep_up() -> None:
        # In a long recording the rows come first: they take a fifth of the time, and lead to every event.
        if workbench.trace is not None and (workbench.trace.live or not workbench.hurried):
            follow()

    def pick(time: Time | None) -> None:
        if time is not None and workbench.trace is not None and (span := workbench.span):
            workbench.select(max(span[0], min(workbench.trace.seq_at(time), span[-1])), time=time)

    def show_selection() -> None:
        plots.set_cursor(workbench.selection.time if workbench.selection else None)

    workbench.shown_changed.connect(follow)
    workbench.ticked.connect(keep_up)
    workbench.selection_changed.connect(show_selection)
    plots.time_picked.connect(pick)
    follow()
    show_selection()
    return plots


class DriverDisplay(QObject):
    """Owns the DMI window, which is made when it is first wanted."""

    def __init__(self, parent: QWidget, workbench: Workbench, runner: Runner) -> None:
        super().__init__(parent)
        self.window: DmiWindow | None = None
        self.keys: list[QAction] = []
        """Commands whose keys also work while the DMI has the focus."""
        self._parent, self._workbench, self._runner = parent, workbench, runner
        self._hinted: int | None = None
        self._shown: object = None
        self._result: object = None
        self._trace: object = None
        self._offered = False
        workbench.ticked.connect(self._keep_up)
        workbench.selection_changed.connect(self._refresh)
        runner.started.connect(lambda: setattr(self, "_offered", False))

    def show(self) -> None:
        if self.window is None:
            from gui.dmi.window import DmiWindow

            self.window = DmiWindow(self._parent)
            self.window.addActions(self.keys)
            if not self.window.restoreGeometry(self._workbench.preferences.state("dmi")):
                self._place(self.window)
            self.window.touched.connect(self._touch)
            self.window.driver_toggled.connect(self._runner.set_manual_driver)
        self.window.show()
        self.window.raise_()
        self.window.activateWindow()
        self._refresh()

    def _place(self, window: QWidget) -> None:
        """In the lower right corner, which leaves the lamps and the banner's words in view."""
        room = self._parent.geometry().intersected(self._parent.screen().availableGeometry())
        size = window.size().boundedTo(window.size().scaled(room.size() * 0.8, Qt.AspectRatioMode.KeepAspectRatio))
        window.resize(size)
        window.move(room.bottomRight() - QPoint(window.width(), window.height() + _TITLE_BAR))

    def close(self) -> None:
        if self.window:
            self._workbench.preferences.set_state("dmi", self.window.saveGeometry())
            self.window.close()

    def _touch(self, touch: dict[str, str]) -> None:
        self._runner.tell(Touch(touch))

    def _keep_up(self) -> None:
        if self.window and self.window.isVisible():
            self._workbench.paint_in_turn(self._refresh)
        else:
            self._refresh()

    def _refresh(self) -> None:
        workbench, runner, window = self._workbench, self._runner, self.window
        hinted = max((seq for seq, prompt in runner.prompts.items() if prompt.kind == "drive"), default=None)
        if hinted is not None and not self._offered:
            self._offered = True
            self.show()
            return
        if window is None or not window.isVisible():
            return
        status = runner.status if runner.on_show else None
        # While a run is under way, an earlier execution is as much the past as a selected event is.
        live = workbench.selection is None and (status is not None or not runner.active or workbench.following)
        time = 0 if workbench.trace is None or workbench.instant is None else workbench.trace[workbench.instant].time
        time = workbench.selection.time if workbench.selection else max(time, status.now if status else 0)
        interactive = (runner.manual_driver or runner.playing) and status is not None
        if workbench.result is not self._result or workbench.trace is not self._trace:
            self._result, self._trace, self._shown = workbench.result, workbench.trace, None
            window.sound_strip.forget()
        if (shown := (workbench.state, time, live, interactive, runner.manual_driver)) != self._shown:
            self._shown = shown
            window.driver_box.setChecked(runner.manual_driver)
            window.set_interactive(interactive)
            if workbench.overheard and "dmi_status" not in workbench.state.signals:
                window.show_asked(workbench.state, time, live)
            else:
                window.show_state(workbench.state, time, live, workbench.result.started if workbench.result else 0)
        if hinted != self._hinted:
            self._hinted, prompt = hinted, None if hinted is None else runner.prompts[hinted]
            window.set_hint(prompt.text if prompt else "", prompt.touch if prompt else None)

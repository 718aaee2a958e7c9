"""Ties logs and listening to the main window. The overview, the dialogs and the readers load when first wanted."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStackedWidget, QWidget

from core.errors import InputError
from gui.parts.tasks import Worker
from gui.running.runner import Runner
from gui.shell.files import BUSY, Files, choose_files
from gui.workbench import Workbench
from resources import samples
from testdb.recording import Recording

if TYPE_CHECKING:
    from gui.logs.examining import Examined
    from gui.overview.view import OverviewView


class LogHost(QObject):
    turned = Signal(bool)
    """With whether the overview is on show."""

    def __init__(
        self,
        window: QWidget,
        workbench: Workbench,
        runner: Runner,
        files: Files,
        commands: Mapping[str, QAction],
        stack: QStackedWidget,
    ) -> None:
        """The overview becomes a page of `stack`, whose first page it hides while a log is on show."""
        super().__init__(window)
        self._window, self._workbench, self._runner, self._files = window, workbench, runner, files
        self._commands, self._stack = commands, stack
        self.view: OverviewView | None = None
        self._imported: Examined | None = None
        """What the last import was made from."""
        self._worker = Worker(self)
        self._worker.failed.connect(workbench.failed)
        self._worker.failed.connect(lambda: workbench.said.emit(""))
        files.logs_chosen.connect(self.open)
        runner.finished.connect(self._finished)
        workbench.shown_changed.connect(self._refresh)
        workbench.ticked.connect(self._refresh)

    # Importing

    def open(self, paths: Sequence[Path], *, preview: bool = False) -> None:
        """Files that leave nothing to guess are imported at once, unless a `preview` is asked for."""
        from gui.logs.examining import examine_all

        def examined(found: "Examined") -> None:
            self._workbench.said.emit("")
            if found.clean and not preview:
                self._import(found)
            else:
                self._preview(found)

        self._workbench.said.emit(f"Looking at {', '.join(path.name for path in paths)}…")
        self._worker.start(lambda task: examine_all(dict.fromkeys(paths), task), examined)

    def open_sample(self) -> None:
        self.open([samples.capture_path()])

    def ask_import(self) -> None:
        def chosen(paths: list[Path]) -> None:
            self._files.last_folder = paths[0].parent
            self.open(paths, preview=True)

        choose_files(self._window, "Import logs", self._files.last_folder, "All files (*)", chosen)

    @property
    def can_import_again(self) -> bool:
        run = self._runner.run
        return bool(self._imported and run and not self._runner.active and run.recording is self._workbench.trace)

    def import_again(self, problem: str = "") -> None:
        if self._imported:
            self._preview(self._imported, problem)

    def _preview(self, found: "Examined", problem: str = "") -> None:
        from gui.logs.preview import PreviewDialog

        dialog = PreviewDialog(self._window, found, problem)
        dialog.accepted.connect(lambda: self._import(dialog.examined))
        dialog.open()

    def _import(self, found: "Examined") -> None:
        from stmbench.logs.jobs import ImportFiles

        if self._runner.active:
            self._workbench.failed.emit(BUSY)
            return
        self._runner.perform(ImportFiles(found.captures))
        self._imported = found

    def _finished(self) -> None:
        """What an import meets after the lines of the preview is put to the engineer where it can be settled."""
        run = self._runner.run
        if run is None or run.job.overhears != "import":
            self._imported = None
        elif isinstance(run.error, InputError) and self._imported:
            problem, run.error = str(run.error), None
            self.import_again(problem)

    # Listening

    def ask_listen(self) -> None:
        from gui.logs.listening import ListenDialog

        dialog = ListenDialog(self._window, self._workbench.preferences)
        dialog.chosen.connect(self._runner.perform)
        dialog.open()

    # The overview

    @property
    def log(self) -> Recording | None:
        """The one on show, or the one that a click in the tree of cases has put aside."""
        workbench, run = self._workbench, self._runner.run
        found = workbench.trace, workbench.opened, run.recording if run else None
        trace = next((each for each in found if each is not None), None)
        return trace if trace is not None and trace.capture.overheard else None

    @property
    def weighty_findings(self) -> int:
        """The errors and warnings of the log on show."""
        overview = self.view.overview if self.view and self._stack.currentWidget() is self.view else None
        causes = overview.causes.values() if overview else ()
        return sum(cause.count for cause in causes if cause.finding.severity != "note")

    def show_overview(self) -> None:
        if (log := self.log) is not None:
            self._workbench.show(log, None)
            self._workbench.go_live()
            if self.view:
                self.view.setFocus()

    def _refresh(self) -> None:
        trace = self._workbench.trace
        if trace is not None and trace.capture.overheard:
            if self.view is None:
                from gui.overview.view import OverviewView

                self.view = OverviewView(self._workbench, self._commands)
                self._stack.addWidget(self.view)
            if self._stack.currentWidget() is not self.view:
                self._stack.setCurrentWidget(self.view)
                self.turned.emit(True)
        elif self.view and self._stack.currentWidget() is self.view:
            self._stack.setCurrentIndex(0)
            self.turned.emit(False)

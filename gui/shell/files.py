"""Opening files and saving recordings, and the bar that tells when a run is not reaching the disk."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from core.errors import InputError
from gui.parts.widgets import button, entry, label, row
from gui.running.runner import Runner
from gui.workbench import Key, Workbench
from testdb.history import recordings_folder
from testdb.recording import SUFFIX, Recording

MOST_RECENT = 10
_RECORDINGS = f"Recordings (*{SUFFIX})"
ANY_TRACE = f"Recordings and logs (*);;{_RECORDINGS}"
"""For a file dialog. A log may have any name."""
BUSY = "A run is under way. Stop it, or let it end, before you open a recording or a log."


def choose_file(
    parent: QWidget, title: str, start: Path, kinds: str, chosen: Callable[[Path], object], *, save: bool = False
) -> QFileDialog:
    """Returns at once. `start` is a folder, or for saving the name to propose. No `kinds` asks for a folder."""
    dialog = QFileDialog(parent, title, str(start.parent if save else start), kinds)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    if save:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(start.suffix.lstrip("."))
        dialog.selectFile(start.name)
    else:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile if kinds else QFileDialog.FileMode.Directory)
    dialog.fileSelected.connect(lambda name: chosen(Path(name)))
    dialog.open()
    return dialog


def choose_files(parent: QWidget, title: str, start: Path, kinds: str, chosen: Callable[[list[Path]], object]) -> None:
    """As `choose_file`, for one or several to open."""
    dialog = QFileDialog(parent, title, str(start), kinds)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    dialog.filesSelected.connect(lambda names: chosen([Path(name) for name in names]))
    dialog.open()


def open_if_recording(path: Path) -> Recording | None:
    """None for what may be a log. A file with the ending of a recording must be one, or InputError is raised."""
    try:
        return Recording.open(path)
    except InputError:
        if path.suffix.lower() == SUFFIX:
            raise
        return None


class Files(QObject):
    logs_chosen = Signal(list)
    """With the paths of files that were to be opened, and are no recordings."""

    def __init__(self, window: QWidget, workbench: Workbench, runner: Runner) -> None:
        super().__init__(window)
        self._window, self._workbench, self._runner = window, workbench, runner
        self._wanted: Path | None = None
        self.at_risk: list[Recording] = []
        """Runs that are not safely on disk. They are held here until they are."""
        self._misplaced: dict[Path, str] = {}
        workbench.polled.connect(self._watch)
        runner.finished.connect(self._remember_run)

    @property
    def trouble(self) -> str:
        if not self.at_risk:
            return ""
        recording = self.at_risk[0]
        if recording.problem:
            return f"The run is not being saved: {recording.problem}. It is kept in memory until you save it elsewhere."
        return f"The run is only in a temporary folder: {self._misplaced.get(recording.path)}."

    def open_all(self, paths: Sequence[Path]) -> None:
        """One recording, or logs to merge."""
        self.last_folder = paths[0].parent
        if len(paths) == 1:
            self.open(paths[0])
        elif self._may_open():
            self.logs_chosen.emit(list(paths))

    def _may_open(self) -> bool:
        if self._runner.active:
            self._workbench.failed.emit(BUSY)
        return not self._runner.active

    def open(self, path: Path, key: Key | None = None, seq: int | None = None) -> None:
        """A recording or a log. `key` is the execution to show first, and `seq` the event."""
        if not self._may_open():
            return
        self._wanted = path
        self._workbench.said.emit(f"Opening {path.name}…")
        self._workbench.background(partial(open_if_recording, path), partial(self._opened, path, key, seq))

    def _opened(self, path: Path, key: Key | None, seq: int | None, recording: Recording | None) -> None:
        if recording is None:
            if path is self._wanted:
                self.logs_chosen.emit([path])
            return
        if path is not self._wanted or self._runner.active:
            recording.close()
            return
        before = self._workbench.opened
        self._workbench.show_recording(recording)
        if key and key in self._workbench.outcomes:
            self._workbench.show_case(key)
        if seq is not None:
            self._workbench.select(seq)
        self._remember(recording.path)
        self._workbench.said.emit(recording.annotations.problem or f"Opened {recording.path}")
        if before is not None:
            before.close()

    @property
    def last_folder(self) -> Path:
        usual = next((Path(each).parent for each in self.recent), recordings_folder())
        return Path(self._workbench.preferences.get("open/folder", str(usual)))

    @last_folder.setter
    def last_folder(self, folder: Path) -> None:
        self._workbench.preferences.set("open/folder", str(folder.absolute()))

    def ask_open(self) -> None:
        choose_files(self._window, "Open a recording, or logs", self.last_folder, ANY_TRACE, self.open_all)

    def ask_save(self, recording: Recording | None = None) -> None:
        if (chosen := self._workbench.trace if recording is None else recording) is not None:
            start = Path.home() / chosen.path.name
            dialog = choose_file(
                self._window, "Save recording as", start, _RECORDINGS, lambda path: self.save(chosen, path), save=True
            )
            # A recording is evidence and is never replaced, so the dialog must not offer that.
            dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)

    def save(self, recording: Recording, path: Path) -> None:
        def saved(_: None) -> None:
            self._remember(recording.path)
            self._workbench.notes_changed.emit()
            self._workbench.said.emit(f"Saved as {recording.path}")

        self._workbench.background(lambda: recording.save_as(path), saved)

    @property
    def recent(self) -> list[str]:
        return self._workbench.preferences.texts("recent")[:MOST_RECENT]

    def fill_recent(self, menu: QMenu) -> None:
        for name in self.recent:
            entry(menu, name, "Open this recording", partial(self.open, Path(name)))
        menu.addSeparator()
        clear = entry(menu, "Clear this list", "The files stay", lambda: self._workbench.preferences.set("recent", []))
        clear.setEnabled(bool(self.recent))

    def _remember(self, path: Path) -> None:
        self._workbench.preferences.set("recent", list(dict.fromkeys([str(path), *self.recent]))[:MOST_RECENT])

    def _remember_run(self) -> None:
        self._watch()
        if (run := self._runner.run) and run.recording is not None and not run.recording.problem:
            self._remember(run.recording.path)
            self._workbench.said.emit(f"Recorded in {run.recording.path}")

    def _watch(self) -> None:
        held, run = list(self.at_risk), self._runner.run
        if run and run.recording is not None and run.recording not in held:
            held.append(run.recording)
            if run.misplaced:
                self._misplaced[run.recording.path], run.misplaced = run.misplaced, ""
        self.at_risk = [each for each in held if each.problem or each.path in self._misplaced]


class DiskBar(QWidget):
    def __init__(self, workbench: Workbench, files: Files) -> None:
        super().__init__()
        self._files = files
        self.text = label(wrap=True)
        self.button = button("Save as…", "Put the whole run into another file, and go on recording there")
        self.button.clicked.connect(lambda: files.ask_save(next(iter(files.at_risk), None)))
        self.setLayout(row((self.text, 1), self.button, margin=6))
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.Window, QColor("#b3261e"))
        palette.setColor(QPalette.ColorRole.WindowText, QColor("white"))
        self.setPalette(palette)
        self.setAutoFillBackground(True)
        self.hide()
        workbench.ticked.connect(self._refresh)

    def _refresh(self) -> None:
        if (trouble := self._files.trouble) != self.text.text():
            self.text.setText(trouble)
            self.setVisible(bool(trouble))

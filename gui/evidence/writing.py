"""The lower half of every dialog that writes a file: its name, the progress, and what to do with the result."""

import os
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QStandardPaths, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QLineEdit, QProgressBar, QWidget

from gui.parts.forms import Dialog, Mood, Notice, button, form, sentence
from gui.parts.tasks import Task, Worker
from gui.parts.widgets import Part, ask, column, named, row
from gui.shell.files import choose_file
from gui.workbench import Workbench

Written = tuple[str, Mood] | None
"""What to say of the file. None where the user cancelled."""


class WritingDialog(Dialog):
    def __init__(self, parent: QWidget, workbench: Workbench, title: str, width: int) -> None:
        super().__init__(parent, title, width, 0)
        self._workbench = workbench
        self.written: Path | None = None
        self.name = QLineEdit()
        self.opener = button("&Open", "Open the file in the program that this computer has for it", self._open)
        self.shower = button("Show folder", "Open the folder that holds the file", self._show_folder)
        self.notice = Notice(self.opener, self.shower)
        self.progress = QProgressBar()
        self.progress.setAccessibleName("Progress")
        self.go = button("Export", "Write the file", self._begin, default=True)
        self.leave = button("Close", "While the file is being written, stop and leave no file", self.reject)
        self._fields, self.form = QWidget(), form()
        self.worker = Worker(self)
        self.worker.changed.connect(self._enable)
        self.worker.progressed.connect(self._show_progress)
        self.worker.failed.connect(lambda cause: self._say(sentence(cause), "fail"))

    def work(self, path: Path, overwrite: bool) -> Callable[[Task], Written]:
        """Reads the fields. What it returns runs on another thread."""
        raise NotImplementedError

    def kinds(self) -> tuple[str, str]:
        """The file's ending, and what the file dialog calls it."""
        raise NotImplementedError

    def lay_out(self, *parts: Part) -> None:
        """The file's name is the last row of `form`, which comes after the parts."""
        browse = button("Browse…", "Choose the folder and the name", self._browse)
        self.form.addRow("File", row((named(self.name, "File"), 1), browse))
        self._fields.setLayout(column(*parts, self.form, spacing=8))
        foot = row((self.progress, 8), None, self.go, self.leave)
        self.setLayout(column(self._fields, self.notice, None, foot, margin=12, spacing=10))
        self._enable()
        self._say("")
        self.go.setFocus()

    @property
    def folder(self) -> Path:
        """Where the last file went."""
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        usual = documents if os.path.isdir(documents) else str(Path.home())
        return Path(self._workbench.preferences.get("export/folder", usual))

    @property
    def path(self) -> Path:
        text, ending = self.name.text().strip().strip('"'), self.kinds()[0]
        return self.folder / os.path.expanduser(text if text.lower().endswith(ending) else text + ending)

    def _browse(self) -> None:
        ending, title = self.kinds()
        kinds = f"{title} (*{ending})"
        dialog = choose_file(self, "Export to", self.path, kinds, lambda path: self.name.setText(str(path)), save=True)
        dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)  # Export asks.

    def _begin(self) -> None:
        if not self.name.text().strip():
            self._say("Type a name for the file, or choose one with Browse.", "fail")
            return
        path = self.path

        def go_on(exists: bool) -> None:
            if exists:
                ask(self, f"{path} exists already.", "Replace it", lambda yes: self._write(path, True) if yes else None)
            else:
                self._write(path, False)

        self._say("")
        self.worker.start(lambda _: os.path.isfile(path), go_on)

    def _write(self, path: Path, overwrite: bool) -> None:
        def done(written: Written) -> None:
            if written is None:
                self._say("Cancelled. No file was written.")
                return
            self._workbench.preferences.set("export/folder", str(path.parent))
            self._workbench.said.emit(f"Wrote {path}")
            self._say(f"Wrote {path.name}. {written[0]}".strip(), written[1], path)
            self.opener.setFocus()

        self.worker.start(self.work(path, overwrite), done)

    def _say(self, text: str, mood: Mood = "note", written: Path | None = None) -> None:
        self.written = written
        self.notice.say(text, mood)
        self.opener.setVisible(bool(written))
        self.shower.setVisible(bool(written))
        # So that Enter exports, and Enter again opens the result.
        self.opener.setAutoDefault(bool(written))
        (self.opener if written else self.go).setDefault(True)
        if layout := self.layout():  # Qt does not make room for wrapped text by itself.
            layout.activate()
            self.resize(self.width(), max(layout.totalHeightForWidth(self.width()), self.minimumSizeHint().height()))

    def _enable(self) -> None:
        busy = self.worker.busy
        self._fields.setEnabled(not busy)
        self.go.setEnabled(not busy)
        self.leave.setText("Cancel" if busy else "Close")
        self.progress.setVisible(busy)
        self.progress.setRange(0, 0)

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        self.progress.setRange(0, total)
        self.progress.setValue(done)
        self.progress.setFormat(f"{stage}: %v of %m" if stage else "%p %")

    def _open(self) -> None:
        if self.written:
            self._launch(self.written)

    def _show_folder(self) -> None:
        if self.written:
            self._launch(self.written.parent)

    def _launch(self, path: Path) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(path))):
            self._say(f"This computer has no program set for {path}. Open it by hand.", "finding", self.written)

    def reject(self) -> None:
        if self.worker.busy:
            self.worker.cancel()
        else:
            super().reject()

"""The slow parts of a comparison, which run on a task's thread: reading both files, and writing the report."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QWidget

from core.clock import Time
from core.errors import InputError
from core.views.compare import Comparison, compare
from gui.evidence.writing import WritingDialog, Written
from gui.parts.tasks import Task
from gui.shell.files import open_if_recording
from gui.workbench import Workbench
from testdb.history import PastRun, new_recording_path, past_run
from testdb.recording import Recording
from testdb.reports.comparison import ENDINGS, Compared, compare_recordings, export_comparison, headline


@dataclass(frozen=True, slots=True)
class Pairing:
    runs: list[PastRun]
    remarks: list[list[str]]
    """For each, what its import had to guess or to leave out."""
    results: Comparison
    tolerance: Time
    compared: Compared | None
    """None where the messages cannot be compared. `words` then tells why."""
    different: list[int]
    """The index of each pair that is not the same."""
    words: str


def compare_files(paths: tuple[Path, Path], task: Task) -> Pairing:
    """A log is imported into the history first. Raises InputError."""
    with _opened(paths[0], task) as a, _opened(paths[1], task) as b:
        runs, remarks = [past_run(each.path) for each in (a, b)], [_remarks(each) for each in (a, b)]
        task.progress("", 0, 0)
        try:
            compared = compare_recordings(a, b)
        except InputError as error:
            tolerance = sum(each.run.uncertainty for each in (a, b) if each.run)
            words = f"The messages cannot be compared: {error}."
            return Pairing(runs, remarks, compare(a.results, b.results, tolerance), tolerance, None, [], words)
    messages = compared.messages
    different = [index for index, pair in enumerate(messages.pairs) if pair.outcome != "same"]
    words = f"{headline(messages)}\n{messages.summary}"
    return Pairing(runs, remarks, compared.results, compared.tolerance, compared, different, words)


def _opened(path: Path, task: Task) -> Recording:
    if (recording := open_if_recording(path)) is not None:
        return recording
    from drivers.captures.files import examine
    from stmbench.logs.importing import import_files

    def progress(done: int, total: int) -> None:
        task.progress(f"Importing {path.name}", done >> 10, total >> 10)

    capture = examine(path)
    if capture.question:
        raise InputError(f"{path.name} needs its layout corrected: open it first, and compare it from the History")
    return import_files([capture], new_recording_path(), task.cancelled, progress)


def _remarks(recording: Recording) -> list[str]:
    capture = recording.capture
    remarks = [remark for file in capture.files for remark in file.remarks]
    if capture.ending and capture.ending.skipped:
        remarks.insert(0, f"{capture.ending.skipped:,} skipped")
    if capture.ending and capture.ending.cut_short:
        remarks.insert(0, "cut short")
    return remarks


class ComparisonExport(WritingDialog):
    def __init__(self, parent: QWidget, workbench: Workbench, compared: Compared) -> None:
        super().__init__(parent, workbench, "Export the comparison", 600)
        self._compared = compared
        self.format = QComboBox()
        for ending in ENDINGS:
            self.format.addItem(f"{ending[1:].upper()} report ({ending})", ending)
        self.format.currentIndexChanged.connect(self._rename)
        self.form.addRow("F&ormat", self.format)
        self.name.setText(str(self.folder / f"comparison{ENDINGS[0]}"))
        self.lay_out()

    def _rename(self) -> None:
        stem, dot, ending = self.name.text().rpartition(".")
        if f"{dot}{ending}".lower() in ENDINGS:
            self.name.setText(stem + self.kinds()[0])

    def kinds(self) -> tuple[str, str]:
        return self.format.currentData(), "Reports"

    def work(self, path: Path, overwrite: bool) -> Callable[[Task], Written]:
        compared = self._compared

        def write(_: Task) -> Written:
            export_comparison(compared, path, overwrite)
            return "", "pass"

        return write

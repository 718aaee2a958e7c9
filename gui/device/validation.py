"""Device > Validate the bench: work out the fault matrix, and write it as a report."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from PySide6.QtWidgets import QRadioButton, QWidget

from core.language.text import counted
from core.reference import FAULTS
from gui.evidence.writing import WritingDialog, Written
from gui.parts.forms import hint
from gui.parts.tasks import Task
from gui.parts.widgets import label
from gui.workbench import Workbench
from stmbench.trials.matrix import run_matrix
from testdb.validation_report import check_target, write_validation_report


class ValidationDialog(WritingDialog):
    def __init__(self, parent: QWidget, workbench: Workbench) -> None:
        super().__init__(parent, workbench, "Validation report of the bench", 660)
        self._faults = workbench.settings.faults
        what = (
            "This shows that the bench passes sound devices and fails faulty ones. It runs the shipped cases against "
            f"the simulated devices: first as they are, then with each of {len(FAULTS)} faults. No real link is used."
        )
        self.quick = QRadioButton("Each fault until a case catches it")
        self.full = QRadioButton("The whole matrix: every case against every fault. This takes much longer")
        self.chosen = QRadioButton(f"Only the faults that are switched on ({len(self._faults)})")
        self.chosen.setToolTip("Switch faults on with Device > Faults")
        self.chosen.setEnabled(bool(self._faults))
        self.quick.setChecked(True)
        self.name.setText(str(self.folder / f"stm-bench-validation-{date.today()}.html"))
        busy = hint("It keeps all cores busy, so do not test a real device meanwhile.")
        self.lay_out(label(what, wrap=True), self.quick, self.full, self.chosen, busy)

    def kinds(self) -> tuple[str, str]:
        return ".html", "Report for a browser"

    def work(self, path: Path, overwrite: bool) -> Callable[[Task], Written]:
        faults, full = self._faults if self.chosen.isChecked() else (), self.full.isChecked()
        return lambda task: _validate(task, path, overwrite, faults, full)


def _validate(task: Task, path: Path, overwrite: bool, faults: tuple[str, ...], full: bool) -> Written:
    check_target(path, overwrite)
    matrix = run_matrix(faults, full=full, progress=task.progress, cancelled=task.cancelled)
    if matrix is None:
        return None
    write_validation_report(matrix, path, overwrite)
    if problems := matrix.problems:
        return (
            f"The bench is NOT validated: the report lists {counted(len(problems), 'problem')}. {problems[0]}.",
            "fail",
        )
    return f"{matrix.summary}.", "pass"

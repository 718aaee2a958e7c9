"""The fields for what the engineer says about a run or a campaign."""

from dataclasses import astuple

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from core.verdict import Verdict
from gui.theme import verdict_words
from gui.widgets import label
from testdb.recording import Details


class DetailsForm(QWidget):
    def __init__(self, details: Details) -> None:
        super().__init__()
        self.device, self.serial, self.software, self.engineer = self._edits = [QLineEdit() for _ in range(4)]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        captions = ("&Device", "Serial &number", "Software &version", "En&gineer")
        for index, (caption, edit) in enumerate(zip(captions, self._edits, strict=True)):
            name = label(caption)
            name.setBuddy(edit)
            edit.setMaxLength(200)
            grid.addWidget(name, index // 2, index % 2 * 2)
            grid.addWidget(edit, index // 2, index % 2 * 2 + 1)
        self.fill(details)

    @property
    def details(self) -> Details:
        return Details(*(edit.text().strip() for edit in self._edits))

    def fill(self, details: Details) -> None:
        for edit, text in zip(self._edits, astuple(details), strict=True):
            edit.setText(text)


def tally(counts: dict[str, int]) -> str:
    """The worst first: "1 FAIL, 12 PASS"."""
    return ", ".join(f"{counts[each]:,} {verdict_words(each)}" for each in reversed(Verdict) if counts.get(each))

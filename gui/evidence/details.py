"""The fields for what the engineer says about a run or a campaign."""

from dataclasses import astuple

from PySide6.QtWidgets import QFormLayout, QLineEdit

from testdb.recording import Details

_CAPTIONS = ("&Device", "Serial &number", "Software &version", "En&gineer")


class DetailsFields:
    def __init__(self, details: Details) -> None:
        self._edits = [QLineEdit(maxLength=200) for _ in _CAPTIONS]
        self.device, self.serial, self.software, self.engineer = self._edits
        self.fill(details)

    def add_to(self, form: QFormLayout) -> None:
        for caption, edit in zip(_CAPTIONS, self._edits, strict=True):
            form.addRow(caption, edit)

    @property
    def details(self) -> Details:
        return Details(*(edit.text().strip() for edit in self._edits))

    def fill(self, details: Details) -> None:
        for edit, text in zip(self._edits, astuple(details), strict=True):
            edit.setText(text)

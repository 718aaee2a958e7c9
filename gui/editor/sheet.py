"""One file in the case editor. It is checked as one types."""

from pathlib import Path

from PySide6.QtCore import QTimer, Signal

from drivers.desk import check_desk
from drivers.wiring_plan import plan_wires
from gui.editor.code import CodeEdit
from gui.editor.saving import Draft, is_shipped
from gui.parts.tasks import Worker
from testdb.disk import data_folder
from testdb.library import Problem, check_text

_PAUSE_MS = 350


class Sheet(CodeEdit):
    changed = Signal()
    """Its text, its name or its problems."""

    def __init__(self, draft: Draft) -> None:
        super().__init__("Text of the case")
        self.path, self.saved = draft.path, draft.saved
        self.problems: list[Problem] | None = None
        """None while the text is being checked."""
        self.setPlainText(draft.text)
        self.setReadOnly(self.path is not None and is_shipped(self.path))
        self._checked = ""
        self._worker = Worker(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.check)
        self.textChanged.connect(self._edited)
        self.check()

    @property
    def name(self) -> str:
        return self.path.name if self.path else "New case"

    @property
    def place(self) -> Path:
        """What its problems call it."""
        return self.path or data_folder() / "cases" / "new case.yaml"

    @property
    def modified(self) -> bool:
        return self.text() != self.saved

    @property
    def draft(self) -> Draft:
        return Draft(self.path, self.saved, self.text())

    def take_saved(self, path: Path, text: str) -> None:
        self.path, self.saved = path, text
        self.changed.emit()

    def check(self) -> None:
        self._pause.stop()
        text, place = self.text(), self.place
        self._checked = text
        self._worker.start(lambda _: check_text(text, place, plan_wires, check_desk), self._show_problems)

    def _edited(self) -> None:
        if self.text() != self._checked or self._pause.isActive():  # Recolouring counts as a change of text too.
            self._worker.drop()
            self.problems = None
            self._pause.start()
            self.changed.emit()

    def _show_problems(self, problems: list[Problem]) -> None:
        self.problems = problems
        self.mark((each.line, each.text) for each in problems if each.path == self.place)
        self.changed.emit()

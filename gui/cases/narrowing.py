"""The button beside the search of the cases, which narrows the tree by side, edition and verdict."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QToolButton

from core.trace.plan import Plan
from core.trace.verdict import Verdict
from gui.parts.theme import icon
from gui.parts.widgets import named
from gui.workbench import Outcome, Workbench
from testdb.library import EDITIONS, Execution

_CHOICES: dict[str, dict[str, str]] = {
    "Under test": {"": "The device on the desk", "onboard": "An on-board", "stm": "An STM", "both": "Either"},
    "Edition": {"": "Any edition", **EDITIONS},
    "Verdict": {"": "Any verdict", "not run": "Not run", "not passed": "Not passed", "passed": "Passed"},
}
_SIDES = {"onboard": "for an on-board", "stm": "for an STM"}


class Narrowing(QToolButton):
    changed = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._chosen = dict.fromkeys(_CHOICES, "")
        self.choices: dict[str, QAction] = {}
        """By their words."""
        named(self, "Narrow the cases", "List only the cases of one side, edition or verdict")
        self.setIcon(icon("filter"))
        self.setAutoRaise(True)
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        menu = QMenu(self)
        for title, choices in _CHOICES.items():
            menu.addSection(title)
            group = QActionGroup(menu)
            for value, words in choices.items():
                action = self.choices[words] = menu.addAction(words, partial(self._choose, title, value))
                action.setCheckable(True)
                action.setChecked(not value)
                group.addAction(action)
        self.setMenu(menu)

    def _choose(self, title: str, value: str) -> None:
        self._chosen[title] = value
        self.changed.emit()

    @property
    def side(self) -> str:
        """Empty for both. A real device says in its HELLO which it is, and the simulated link has both."""
        if chosen := self._chosen["Under test"]:
            return chosen if chosen in _SIDES else ""
        if not self._workbench.settings.simulated:
            for outcome in reversed(self._workbench.outcomes.values()):
                run, hello = outcome.trace.run, outcome.trace.hello
                if run and hello and not run.link.startswith("sim:"):
                    return hello.role
        return ""

    def listed(self, executions: list[Execution]) -> list[Execution | Plan]:
        """Those that count, as in "6/6"."""
        side, edition = self.side, self._chosen["Edition"]
        return [
            each for each in executions if side in ("", each.side) and (not edition or each.edition in ("", edition))
        ]

    @property
    def hides(self) -> bool:
        return bool(self._chosen["Verdict"])

    def shows(self, outcome: Outcome | None) -> bool:
        if not self.hides:
            return True
        if outcome is None:
            return self._chosen["Verdict"] == "not run"
        if outcome.verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE):
            return self._chosen["Verdict"] == "passed" and outcome.verdict == Verdict.PASS
        return self._chosen["Verdict"] == "not passed"

    @property
    def words(self) -> str:
        """Empty while everything is listed."""
        parts = _SIDES.get(self.side), EDITIONS.get(self._chosen["Edition"]), self._chosen["Verdict"]
        return "Only " + ", ".join(filter(None, parts)) if any(parts) else ""

"""The question with which free play begins: with which device, and from where."""

from typing import Literal, TypeAlias

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QCheckBox, QComboBox, QDialog, QDialogButtonBox, QRadioButton, QWidget

from core.language import visible
from core.trace.frames import Side
from core.trace.plan import Plan
from gui.parts.widgets import button_box, column, label, named, row

Beginning: TypeAlias = Literal["active", "off", "start", "end", "here"]


class StartDialog(QDialog):
    def __init__(self, parent: QWidget, plan: Plan | None, offered: list[Beginning], simulated: bool) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Free play")
        name = visible(plan.name).replace("&", "&&") if plan else "a case"
        texts: dict[Beginning, str] = {
            "active": "An &active STM: state DA in its own level, mode SN",
            "off": "&Power-off",
            "start": f"The starting &conditions of {name}",
            "end": f"The &end of {name}, after running it again",
            "here": f"&Here, in the middle of {name}. That execution ends as INCONCLUSIVE",
        }
        self.choices = {key: QRadioButton(texts[key]) for key in offered}
        self.device = named(QComboBox(), "Device under test")
        self.device.addItem("the simulated on-board", "onboard")
        self.device.addItem("the simulated STM", "stm")
        self._case_side = int(bool(plan and plan.side == "stm"))
        self.device.setCurrentIndex(self._case_side)
        device = QWidget()
        device.setLayout(row(label("Under test is"), self.device, None))
        device.setVisible(simulated and "here" not in offered)
        self.all_stms = QCheckBox("Give an on-board all &STMs of the profile, for a transition from one to another")
        self.all_stms.setToolTip("They are installed and switched on. Without this, only the first one is")
        self.buttons = button_box(QDialogButtonBox.StandardButton.Cancel)
        self.go = self.buttons.addButton("Start", QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        intro = label("The bench plays the partner, and you step in. All is recorded, and nothing gets a verdict.")
        parts = intro, label("Begin at:"), *self.choices.values(), device, self.all_stms, self.buttons
        self.setLayout(column(*parts, margin=12, spacing=8))
        self.all_stms.setVisible("here" not in offered)
        self.go.setDefault(True)
        group = QButtonGroup(self)  # Without one, a lone choice could be clicked off.
        for choice in self.choices.values():
            group.addButton(choice)
            choice.toggled.connect(self._follow)
        self.choices[offered[0]].setChecked(True)

    @property
    def beginning(self) -> Beginning:
        return next(key for key, choice in self.choices.items() if choice.isChecked())

    @property
    def side(self) -> Side:
        return "stm" if self.device.currentIndex() else "onboard"

    def _follow(self, checked: bool) -> None:
        if checked:
            free = self.beginning in ("active", "off")
            self.device.setEnabled(free)
            self.all_stms.setEnabled(free)
            if not free:
                self.device.setCurrentIndex(self._case_side)

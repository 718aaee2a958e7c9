"""Device > Faults: give the simulated devices named mistakes."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QTreeWidgetItem, QWidget

from core.reference import FAULTS
from gui.parts.forms import fit_columns
from gui.parts.widgets import Tree, button_box, column, label, row, tip
from gui.workbench import Workbench

_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class FaultsDialog(QDialog):
    def __init__(self, workbench: Workbench, parent: QWidget) -> None:
        super().__init__(parent)
        self._workbench = workbench
        self.setWindowTitle("Faults of the simulated devices")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.search = QLineEdit(placeholderText="Search name, description or clause", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the faults")
        self.tree = Tree("Faults", ["Fault", "Device", "What it does", "Clause"], "No fault matches the search.")
        self.tree.setRootIsDecorated(False)
        self.tree.setAlternatingRowColors(True)
        self.items: dict[str, QTreeWidgetItem] = {}
        for fault in sorted(FAULTS.values(), key=lambda fault: fault.name not in workbench.settings.faults):
            texts = [fault.name, "On-board" if fault.role == "onboard" else "STM", fault.description, fault.clause]
            self.items[fault.name] = item = QTreeWidgetItem(self.tree, texts)
            item.setCheckState(0, _CHECKED if fault.name in workbench.settings.faults else _UNCHECKED)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)  # The whole row is the switch.
            item.setToolTip(2, tip(fault.description))
        fit_columns(self.tree, 2)
        self.count = label()
        self.buttons = button_box(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.clear = self.buttons.addButton("Switch all off", QDialogButtonBox.ButtonRole.ResetRole)
        advice = label(
            "Tick the mistakes that the device is to make from the next run on, and see which cases catch them.",
            wrap=True,
        )
        self.setLayout(column(advice, self.search, self.tree, row(self.count, self.buttons), margin=10, spacing=8))
        self.resize(min(1100, parent.width() - 40), min(600, parent.height() - 40))

        self.search.textChanged.connect(self._search)
        self.tree.itemChanged.connect(self._show_count)
        self.tree.itemClicked.connect(self._switch)
        QShortcut(
            "Space", self.tree, lambda: self._switch(self.tree.currentItem()), context=Qt.ShortcutContext.WidgetShortcut
        )
        self.clear.clicked.connect(self._clear)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._show_count()

    @property
    def ticked(self) -> tuple[str, ...]:
        return tuple(name for name, item in self.items.items() if item.checkState(0) == _CHECKED)

    def accept(self) -> None:
        self._workbench.set_settings(replace(self._workbench.settings, faults=self.ticked))
        super().accept()

    def _search(self, text: str) -> None:
        for item in self.items.values():
            words = " ".join(item.text(index) for index in range(item.columnCount())).casefold()
            item.setHidden(not all(word in words for word in text.casefold().split()))

    def _switch(self, item: QTreeWidgetItem | None) -> None:
        if item:
            item.setCheckState(0, _UNCHECKED if item.checkState(0) == _CHECKED else _CHECKED)

    def _clear(self) -> None:
        for name in self.ticked:
            self.items[name].setCheckState(0, _UNCHECKED)

    def _show_count(self) -> None:
        self.count.setText(f"{len(self.ticked)} of {len(self.items)} faults switched on")

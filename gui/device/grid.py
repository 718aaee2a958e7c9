"""A small table of the profile form, whose cells can be marked as wrong."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QBrush, QIcon, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from gui.device.profile_text import Word
from gui.parts.forms import ClearDelegate
from gui.parts.theme import colours, icon
from gui.parts.widgets import paint_empty, tip


@dataclass(frozen=True, slots=True)
class Column:
    title: str
    tooltip: str
    width: int = 0
    """In characters. 0 takes the room that is left."""
    choices: Sequence[str] = ()
    tick: bool = False
    fixed: bool = False


class _Delegate(ClearDelegate):
    """Hands on each key at once, so that a value still being typed is checked and saved too."""

    def __init__(self, grid: "Grid") -> None:
        super().__init__(grid)
        self._columns = grid.columns

    def createEditor(
        self, parent: QWidget, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QWidget:
        if choices := self._columns[index.column()].choices:
            box = QComboBox(parent)
            box.addItems(choices)
            box.activated.connect(lambda: self.commitData.emit(box))
            return box
        edit = QLineEdit(parent)
        edit.textEdited.connect(lambda: self.commitData.emit(edit))
        return edit

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        """A cell that takes text looks like a field."""
        super().paint(painter, option, index)
        if index.flags() & Qt.ItemFlag.ItemIsEditable:
            painter.save()
            painter.setPen(colours().line)
            painter.drawRect(option.rect.adjusted(0, 1, -2, -2))
            painter.restore()

    def setEditorData(self, editor: QWidget, index: QModelIndex | QPersistentModelIndex) -> None:
        if not isinstance(editor, QLineEdit) or editor.text() != index.data():
            super().setEditorData(editor, index)


class Grid(QTableWidget):
    edited = Signal()

    def __init__(self, name: str, columns: Sequence[Column], empty: str = "") -> None:
        super().__init__(0, len(columns))
        self.columns, self._empty = columns, empty
        self.marked: list[QTableWidgetItem] = []
        self.setAccessibleName(name)
        self.setItemDelegate(_Delegate(self))
        self.setEditTriggers(QAbstractItemView.EditTrigger.AllEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        for index, each in enumerate(columns):
            head = QTableWidgetItem(each.title)
            head.setToolTip(each.tooltip)
            self.setHorizontalHeaderItem(index, head)
            if each.width:
                self.setColumnWidth(index, self.fontMetrics().horizontalAdvance("0" * each.width) + 12)
            else:
                header.setSectionResizeMode(index, QHeaderView.ResizeMode.Stretch)
        self.itemChanged.connect(self.edited)

    def fill(self, rows: Iterable[Sequence[object]]) -> None:
        self.marked = []
        with QSignalBlocker(self):
            self.setRowCount(0)
            for values in rows:
                self._append(values)

    def add_row(self, values: Sequence[object]) -> None:
        with QSignalBlocker(self):
            self._append(values)
        self.setFocus()
        self.setCurrentCell(self.rowCount() - 1, 0)
        self.edited.emit()

    def remove_row(self) -> None:
        if self.rowCount():
            self.clear_marks()
            self.removeRow(self.currentRow() if self.currentRow() >= 0 else self.rowCount() - 1)
            self.edited.emit()

    def cell(self, row: int, column: int) -> QTableWidgetItem:
        item = self.item(row, column)
        assert item
        return item

    def words(self) -> list[list[Word]]:
        """A box without a tick is an empty word."""
        return [[self._word(row, column) for column in range(len(self.columns))] for row in range(self.rowCount())]

    def clear_marks(self) -> None:
        with QSignalBlocker(self):
            for item in self.marked:
                item.setBackground(QBrush())
                item.setIcon(QIcon())
                item.setToolTip("")
        self.marked = []

    def _word(self, row: int, column: int) -> Word:
        item = self.cell(row, column)
        ticked = "true" if item.checkState() == Qt.CheckState.Checked else ""
        return Word(ticked if self.columns[column].tick else item.text().strip(), partial(self._mark, item))

    def _mark(self, item: QTableWidgetItem, problem: str) -> None:
        self.marked.append(item)
        with QSignalBlocker(self):
            item.setBackground(colours().tint(colours().bad, 0.2))
            item.setIcon(icon("fail"))
            item.setToolTip(tip(problem))

    def _append(self, values: Sequence[object]) -> None:
        row = self.rowCount()
        self.insertRow(row)
        for index, (each, value) in enumerate(zip(self.columns, values, strict=True)):
            item = QTableWidgetItem("" if each.tick or value is None else str(value))
            if each.tick:
                item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
                item.setCheckState(Qt.CheckState.Checked if value else Qt.CheckState.Unchecked)
            elif each.fixed:
                item.setFlags(Qt.ItemFlag.ItemIsEnabled)
                item.setToolTip(tip(item.text()))
            self.setItem(row, index, item)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rowCount():
            paint_empty(self, self._empty)

"""The Messages tab of a comparison: both traces side by side, and the fields of the selected pair."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QCheckBox, QHeaderView, QSplitter, QTableView, QTreeWidgetItem, QWidget

from core.clock import seconds
from core.language import visible
from core.views.alignment import Message, Pair
from gui.evidence.pairing import Pairing
from gui.parts.forms import Notice, button
from gui.parts.theme import colours, styled
from gui.parts.widgets import Tree, column, label, paint_empty, row, tip

COLUMNS = {"Connection": 29, "A, s": 9, "A": 0, "B, s": 9, "B": 0, "Difference": 26}
"""With the width of each in digits. Those without one share the rest."""
_TIMES, _IN_B = (1, 3), (3, 4)
_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole


class _Pairs(QAbstractTableModel):
    """A row is worded when it is painted, so a long trace costs no more than a short one."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.pairs: Sequence[Pair] = ()
        self.listed: Sequence[int] = ()
        """The index of the pair in each row."""
        self.texts = lru_cache(512)(self._texts)

    def show_pairs(self, pairs: Sequence[Pair], listed: Sequence[int]) -> None:
        self.beginResetModel()
        self.pairs, self.listed = pairs, listed
        self.texts.cache_clear()
        self.endResetModel()

    def pair(self, row: int) -> Pair:
        return self.pairs[self.listed[row]]

    def _texts(self, row: int) -> list[str]:
        pair = self.pair(row)
        fields = ", ".join(each.name for each in pair.differences)
        outcome = "" if pair.outcome == "same" else f"{pair.outcome}: {fields}" if fields else pair.outcome
        return [visible(text) for text in (pair.either.route, *_cells(pair.a), *_cells(pair.b), outcome)]

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return len(self.listed)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(COLUMNS)

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole:
            return self.texts(index.row())[index.column()]
        if role == _Role.BackgroundRole:
            return _ground(self.pair(index.row()))
        if role == _Role.TextAlignmentRole and index.column() in _TIMES:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return tip(self.texts(index.row())[index.column()]) if role == _Role.ToolTipRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        wanted = role == _Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return list(COLUMNS)[section] if wanted else None


def _cells(message: Message | None) -> tuple[str, str]:
    return (f"{seconds(message.time):.3f}", message.text) if message else ("", "")


def _ground(pair: Pair) -> QColor | None:
    palette = colours()
    return None if pair.outcome == "same" else palette.tint(palette.bad if pair.a and pair.b else palette.warning)


class _Table(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.empty = ""
        self.rows = _Pairs(self)
        self.setModel(self.rows)
        self.setAccessibleName("Messages of both traces")
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header, em = self.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        for index, width in enumerate(COLUMNS.values()):
            if width:
                header.resizeSection(index, width * em)
            else:
                header.setSectionResizeMode(index, QHeaderView.ResizeMode.Stretch)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.rowCount():
            paint_empty(self, self.empty)


class MessagesTab(QWidget):
    opened = Signal(int, int)
    """With 0 for A or 1 for B, and the seq of a message there."""

    def __init__(self) -> None:
        super().__init__()
        self._pairs: Sequence[Pair] = ()
        self._different: Sequence[int] = ()
        self.notice, self.table, self.place = Notice(), _Table(), label()
        self.fields = Tree("Fields of the selected messages", ["Field", "A", "B"])
        self.fields.setRootIsDecorated(False)
        self.fields.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.previous = button("Previous difference", "Shift+F8", self._go_back)
        self.next = button("Next difference", "F8", self._go_on)
        self.previous.setShortcut("Shift+F8")
        self.next.setShortcut("F8")
        self.only = QCheckBox("Only &differences")
        split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        split.addWidget(self.table)
        split.addWidget(self.fields)
        split.setSizes([2000, 1000])
        tools = row(self.previous, self.next, self.place, None, self.only)
        self.setLayout(column(self.notice, tools, (split, 1), margin=6, spacing=6))
        self.setAutoFillBackground(True)
        self.only.toggled.connect(lambda: self._list(self.current))
        self.table.selectionModel().currentRowChanged.connect(self._show_fields)
        self.table.activated.connect(self._open)

    @property
    def current(self) -> int:
        """The index of the selected pair, or -1."""
        index = self.table.currentIndex()
        return self.table.rows.listed[index.row()] if index.isValid() else -1

    def clear(self, why: str) -> None:
        self._pairs, self._different, self.table.empty = (), (), why
        self.notice.say("")
        self._list(-1)

    def show_pairing(self, pairing: Pairing) -> None:
        self._pairs = pairing.compared.messages.pairs if pairing.compared else ()
        self._different, self.table.empty = pairing.different, "No message differs." if self._pairs else ""
        self.notice.say(pairing.words, "pass" if self._pairs and not self._different else "finding")
        self._list(next(iter(self._different), -1))
        self.table.setFocus()

    def _list(self, wanted: int) -> None:
        self.table.rows.show_pairs(self._pairs, self._different if self.only.isChecked() else range(len(self._pairs)))
        self._select(wanted)
        self._show_fields()

    def _select(self, wanted: int) -> None:
        rows = self.table.rows
        if wanted >= 0 and rows.listed:
            index = rows.index(min(bisect_left(rows.listed, wanted), len(rows.listed) - 1), 0)
            self.table.setCurrentIndex(index)
            self.table.scrollTo(index, QAbstractItemView.ScrollHint.PositionAtCenter)

    def _go_on(self) -> None:
        self._select(self._different[bisect_right(self._different, self.current)])

    def _go_back(self) -> None:
        self._select(self._different[bisect_left(self._different, self.current) - 1])

    def _show_fields(self) -> None:
        current, count = self.current, len(self._different)
        before, up_to = bisect_left(self._different, current), bisect_right(self._different, current)
        self.previous.setEnabled(before > 0)
        self.next.setEnabled(up_to < count)
        self.place.setText(f"Difference {up_to:,} of {count:,}" if up_to > before else "")
        self.fields.clear()
        self.fields.empty = "Select a line to see its fields." if self._pairs and current < 0 else ""
        if current < 0:
            return
        pair, marked = self._pairs[current], []
        for field in pair.fields:
            values = (field.expected if pair.a else "", field.observed if pair.b else "")
            item = QTreeWidgetItem(self.fields, [visible(text) for text in (field.name, *values)])
            if pair.outcome == "changed" and not field.equal:
                marked.append(item)
                for index in range(item.columnCount()):
                    item.setFont(index, styled(self.font(), bold=True))
                    item.setBackground(index, colours().tint(colours().bad))
        if marked:
            self.fields.scrollToItem(marked[0])

    def _open(self, index: QModelIndex) -> None:
        pair = self.table.rows.pair(index.row())
        if pair.b and (index.column() in _IN_B or not pair.a):
            self.opened.emit(1, pair.b.seq)
        else:
            self.opened.emit(0, pair.either.seq)

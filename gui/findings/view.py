"""What the protocol monitor has found in the run on show."""

from functools import lru_cache
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from core.clock import seconds
from core.language import visible
from core.trace.events import Finding
from core.views.describe import stm_at_fault
from gui.parts.theme import icon
from gui.parts.widgets import paint_empty, tip
from gui.workbench import Workbench
from testdb.recording import Recording

COLUMNS = ("Severity", "Execution", "Time, s", "Culprit", "Finding", "Clause")
_EXECUTION, _CULPRIT, _TEXT = 1, 3, 4
_LINE = "The bus, or whatever recorded it, may have lost or damaged frames. No device is blamed."
_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_DISPLAY, _DECORATION, _TOOLTIP = (
    role.value for role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.DecorationRole, Qt.ItemDataRole.ToolTipRole)
)


class FindingsModel(QAbstractTableModel):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench = workbench
        self._trace: Recording | None = None
        self._rows = 0
        self.entry = lru_cache(256)(self._read)

    def take(self) -> None:
        trace = self._workbench.trace
        if trace is not self._trace:
            self.beginResetModel()
            self._trace, self._rows = trace, 0
            self.entry.cache_clear()
            self.endResetModel()
        if trace is not None and (count := len(trace.findings)) > self._rows:
            self.beginInsertRows(_ROOT, self._rows, count - 1)
            self._rows = count
            self.endInsertRows()

    def _read(self, row: int) -> tuple[Finding, list[str]]:
        assert self._trace is not None
        event = self._trace[self._trace.findings[row]]
        found, result = event.body, self._workbench.result_at(event.seq)
        assert isinstance(found, Finding)
        stm = stm_at_fault(found, self._trace) if self._workbench.overheard else ""
        texts = [
            found.severity + (", intended" if found.intended else ""),
            result.plan.name if result else "",
            f"{seconds(event.time - (result.started if result else 0)):.3f}",
            (stm or {"onboard": "On-board", "stm": "STM", "line": "Line or log"}[found.culprit])
            + (" (bench)" if found.by_bench else ""),
            found.text,
            found.clause,
        ]
        return found, [visible(text) for text in texts]

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return self._rows

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(COLUMNS)

    def data(self, index: _Index, role: int = _DISPLAY) -> Any:
        (found, texts), column = self.entry(index.row()), index.column()
        if role == _DISPLAY:
            return texts[column]
        if role == _DECORATION and column == 0:
            return icon("note" if found.intended or found.severity == "note" else "finding")
        if role == _TOOLTIP and column == _CULPRIT and found.culprit == "line":
            return tip(_LINE)
        return tip(f"{texts[column]}\nRule: {found.rule}") if role == _TOOLTIP else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        return COLUMNS[section] if role == _DISPLAY and orientation == Qt.Orientation.Horizontal else None


class FindingsView(QTableView):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.rows = FindingsModel(workbench)
        self.setModel(self.rows)
        self.setAccessibleName("Findings")
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header, em = self.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        header.setObjectName("Findings")
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        for index, width in enumerate((16, 20, 8, 15, 0, 22)):
            header.resizeSection(index, width * em)
        header.setSectionResizeMode(_TEXT, QHeaderView.ResizeMode.Stretch)
        self.clicked.connect(self._go)
        self.activated.connect(self._go)
        workbench.shown_changed.connect(self._take)
        workbench.ticked.connect(self._take)
        self._take()

    def _take(self) -> None:
        self.rows.take()
        if self.isColumnHidden(_EXECUTION) != self._workbench.overheard:
            self.setColumnHidden(_EXECUTION, self._workbench.overheard)

    def _go(self, index: QModelIndex) -> None:
        self._workbench.select(self.rows.entry(index.row())[0].event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.rowCount():
            waiting = "Run a case. Whatever breaks a rule of SUBSET-035 or SUBSET-058 is listed here."
            nothing = "The protocol monitor has found nothing in this run."
            if self._workbench.overheard:
                nothing = "The protocol monitor has found nothing in this capture. No case was run, so that is no PASS."
            paint_empty(self, waiting if self._workbench.trace is None else nothing)

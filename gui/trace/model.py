"""The rows of the trace table. It holds only the seq of each, and words those that are in view."""

from bisect import bisect_left
from functools import lru_cache
from time import perf_counter
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from core.clock import seconds
from core.language import visible
from core.trace.events import CheckJudged, ExecutionEnded, Finding, StepStarted
from core.trace.seqs import Seqs
from core.views.describe import blamed_text, describe
from core.views.diagram import step_title
from gui.parts.theme import badge_name, colours, icon
from gui.parts.widgets import tip
from gui.workbench import BUDGET, Workbench
from testdb.recording import select_in_parts

COLUMNS = ("No.", "Time, s", "From", "To", "Channel", "Event", "Comment")
NUMBER, TIME, EVENT, COMMENT = 0, 1, 5, 6

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
# Qt asks for seven roles of each cell at each repaint, and plain numbers compare fastest.
_DISPLAY, _DECORATION, _TOOLTIP, _ALIGNMENT, _FOREGROUND = (
    role.value
    for role in (
        Qt.ItemDataRole.DisplayRole,
        Qt.ItemDataRole.DecorationRole,
        Qt.ItemDataRole.ToolTipRole,
        Qt.ItemDataRole.TextAlignmentRole,
        Qt.ItemDataRole.ForegroundRole,
    )
)
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class TraceModel(QAbstractTableModel):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench = workbench
        self._seqs: Seqs | range = range(0)
        self._rows = 0
        self._start = self.searched = 0
        self._scope: object = None
        self._cells = lru_cache(256)(self._read_cells)

    @property
    def extent(self) -> range:
        """The events that the filter is applied to."""
        return range(self._workbench.count) if self._workbench.whole_run else self._workbench.span

    def seq(self, row: int) -> int:
        return self._seqs[row]

    def row_from(self, seq: int) -> int:
        """The first row at or after that event."""
        return bisect_left(self._seqs, seq)

    def texts(self, row: int) -> list[str]:
        cells = self._cells(self._seqs[row])
        return [cells[column, _DISPLAY] for column in range(len(COLUMNS))]

    def restart(self) -> None:
        workbench = self._workbench
        scope = workbench.trace, workbench.whole_run, self.extent.start, workbench.sieve
        if scope != self._scope:
            self.beginResetModel()
            self._scope, self._rows = scope, 0
            self._start = self.searched = self.extent.start
            self._seqs = range(0) if workbench.sieve.empty else Seqs()
            self._cells.cache_clear()
            self.endResetModel()
        self.take()
        self.announce()

    def reword(self) -> None:
        self._cells.cache_clear()

    def take(self) -> None:
        """Search the new events. Their rows appear with `announce`, which makes the table repaint."""
        workbench, stop = self._workbench, self.extent.stop
        if workbench.trace is None or self.searched >= stop:
            return
        if isinstance(self._seqs, range):
            self._seqs, self.searched = range(self._start, stop), stop
        else:
            deadline = perf_counter() + BUDGET
            for self.searched, found in select_in_parts(workbench.trace, workbench.sieve, self.searched, stop):  # noqa: B020
                self._seqs.extend(found)
                if perf_counter() > deadline:
                    workbench.hurry()
                    break

    def announce(self) -> None:
        if len(self._seqs) > self._rows:
            self.beginInsertRows(_ROOT, self._rows, len(self._seqs) - 1)
            self._rows = len(self._seqs)
            self.endInsertRows()

    def _read_cells(self, seq: int) -> dict[tuple[int, int], Any]:
        workbench, palette = self._workbench, colours()
        assert workbench.trace is not None
        event, note = workbench.trace[seq], workbench.trace.annotations[seq]
        said, body = describe(event), event.body
        text, time = said.text, f"{seconds(event.time):.3f}"
        if workbench.reference is not None:
            time = (
                "reference"
                if seq == workbench.reference
                else f"{seconds(event.time - workbench.trace[workbench.reference].time):+.3f}"
            )
        elif workbench.result and not workbench.whole_run:
            time = f"{seconds(event.time - workbench.result.started):.3f}"
        ink, badge = palette.faint if said.periodic or said.minor else palette.text, ""
        if isinstance(body, CheckJudged | ExecutionEnded):
            result = workbench.result_at(seq) if isinstance(body, ExecutionEnded) else None
            ink, badge = palette.inks[body.verdict], badge_name(body.verdict, result.findings if result else 0)
        elif isinstance(body, Finding):
            text = blamed_text(body, workbench.trace)
            ink, badge = (
                (palette.faint, "note") if body.intended or body.severity == "note" else (palette.warning, "finding")
            )
        elif isinstance(body, StepStarted):
            result = workbench.result_at(seq)
            ink, text = palette.accent, visible(step_title(result.plan if result else None, body.index))
        texts = (str(seq), time, said.source, said.target, said.channel or said.kind, text, visible(note.comment))
        cells: dict[tuple[int, int], Any] = {(column, _DISPLAY): each for column, each in enumerate(texts)}
        cells |= {(column, _FOREGROUND): ink for column in range(COMMENT)}
        cells |= {(NUMBER, _ALIGNMENT): _RIGHT, (TIME, _ALIGNMENT): _RIGHT, (NUMBER, _FOREGROUND): palette.faint}
        cells |= {(EVENT, _TOOLTIP): tip(text), (COMMENT, _TOOLTIP): tip(note.comment)}
        if clock := workbench.trace.capture.wall_time(event.time):
            cells[TIME, _TOOLTIP] = tip(f"By the log's clock: {clock.replace('T', ' ')}")
        if badge:
            cells[EVENT, _DECORATION] = icon(badge)
        if note.bookmark:
            cells[NUMBER, _DECORATION] = icon("bookmark")
        return cells

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return self._rows

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(COLUMNS)

    def data(self, index: _Index, role: int = _DISPLAY) -> Any:
        return self._cells(self._seqs[index.row()]).get((index.column(), role))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        return COLUMNS[section] if role == _DISPLAY and orientation == Qt.Orientation.Horizontal else None

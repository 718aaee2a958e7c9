"""The trace table under its filter bar."""

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QCheckBox, QComboBox, QHeaderView, QTableView, QWidget

from gui.parts.theme import colours
from gui.parts.widgets import ElidedLabel, column, label, named, paint_empty, row
from gui.trace.filter_bar import FilterEdit, SavedFilters
from gui.trace.model import COLUMNS, EVENT, TraceModel
from gui.workbench import Workbench

MOST_COPIED = 10_000
_FORMULA = ("=", "+", "-", "@")


class TraceTable(QTableView):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._reveal = self._steering = False
        self._sticking = True
        """Whether the view keeps to the newest row."""
        self.rows = TraceModel(workbench)
        self.setModel(self.rows)
        self.setAccessibleName("Trace")
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        side, header, em = self.verticalHeader(), self.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        side.hide()
        side.setMinimumSectionSize(8)
        side.setDefaultSectionSize(self.fontMetrics().height() + 4)
        side.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setObjectName("Trace")
        header.setHighlightSections(False)
        header.setSectionsMovable(True)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        for index, width in enumerate((9, 9, 9, 9, 11, 0, 11)):
            header.resizeSection(index, width * em)
        header.setSectionResizeMode(EVENT, QHeaderView.ResizeMode.Stretch)

        bar = self.verticalScrollBar()
        bar.actionTriggered.connect(lambda: setattr(self, "_sticking", bar.sliderPosition() >= bar.maximum()))
        self.selectionModel().currentRowChanged.connect(self._picked)
        self.clicked.connect(self._picked)
        workbench.shown_changed.connect(self._restart)
        workbench.filter_changed.connect(self._restart)
        workbench.selection_changed.connect(self._show_selection)
        workbench.notes_changed.connect(self._reword)
        workbench.ticked.connect(self._take)
        self._restart()

    def copy(self) -> None:
        """The selected rows, with tabs between the columns."""
        spans = sorted((each.top(), each.bottom()) for each in self.selectionModel().selection().toList())
        rows = [row for top, bottom in spans for row in range(top, min(bottom + 1, top + MOST_COPIED))][:MOST_COPIED]
        # Pasted into a spreadsheet, no text from a device may become a formula.
        lines = [
            "\t".join(
                f"'{text}" if index > 1 and text.startswith(_FORMULA) else text
                for index, text in enumerate(self.rows.texts(row))
            )
            for row in rows
        ]
        if lines:
            QGuiApplication.clipboard().setText("\n".join(["\t".join(COLUMNS), *lines]) + "\n")
        cut = " (the limit; export the trace for more)" if len(rows) == MOST_COPIED else ""
        self._workbench.said.emit(f"Rows copied: {len(rows):,}{cut}")

    def _restart(self) -> None:
        self.rows.restart()
        self._show_selection()

    def _reword(self) -> None:
        self.rows.reword()
        self.viewport().update()

    def _take(self) -> None:
        before = self.rows.searched
        if self.isVisible():
            self.rows.take()
        if self.rows.searched != before:
            self._workbench.paint_in_turn(self._arrange)

    def _picked(self, index: QModelIndex) -> None:
        selection = self._workbench.selection
        # Taking the focus makes the first row current without selecting it, which must not rewind the bench.
        meant = QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton or self.selectionModel().isSelected(index)
        if self._steering or not index.isValid() or not meant:
            return
        if selection is None or selection.seq != self.rows.seq(index.row()):
            self._steering = True
            try:
                self._workbench.select(self.rows.seq(index.row()))
            finally:
                self._steering = False

    def _show_selection(self) -> None:
        if not self._steering:
            self._reveal, self._sticking = True, self._workbench.selection is None
            self.selectionModel().clear()
            self._arrange()

    def _arrange(self) -> None:
        selection, rows = self._workbench.selection, self.rows
        rows.announce()
        if selection is None and self._sticking:
            self.scrollToBottom()
        elif selection and self._reveal and rows.searched > selection.seq and rows.rowCount():
            at = min(rows.row_from(selection.seq), rows.rowCount() - 1)
            index, flags = rows.index(at, 0), QItemSelectionModel.SelectionFlag
            self._reveal = False
            if rows.seq(at) == selection.seq:
                self.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | flags.Rows)
            self.scrollTo(index, QAbstractItemView.ScrollHint.PositionAtCenter)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
            return
        before = self.currentIndex()
        super().keyPressEvent(event)
        if self.currentIndex() != before:
            self._picked(self.currentIndex())

    def keyboardSearch(self, search: str) -> None:
        """Qt would word every row to find a letter. The filter is the way to search."""

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.rowCount():
            waiting = "Every event of a run is listed here. Run a case, or drop a recording on the window."
            searching = self.rows.searched < self.rows.extent.stop
            paint_empty(
                self, waiting if not self.rows.extent else "Searching…" if searching else "No event matches the filter."
            )

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "rows"):
            self._reword()
        super().changeEvent(event)


class TraceView(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.edit = FilterEdit(workbench)
        self.saved = SavedFilters(workbench)
        self.fold = named(
            QCheckBox("Fold periodic"),
            "Fold periodic traffic",
            "Leave out odometry, Reference Time, tokens, acknowledgements, Idle and Sync, and list no message twice",
        )
        self.scope = named(QComboBox(), "Scope of the table", "Which events the table lists")
        self.scope.addItems(["This execution", "Whole run"])
        self.tally, self.mistake = label(), ElidedLabel()
        self.table = TraceTable(workbench)
        self.mistake.hide()
        bar = row((self.edit, 1), self.saved, self.fold, self.scope, self.tally)
        self.setLayout(column(bar, self.mistake, (self.table, 1), margin=2, spacing=2))
        self.setFocusProxy(self.edit)

        self.fold.clicked.connect(workbench.set_fold_periodic)
        self.scope.activated.connect(lambda index: workbench.set_whole_run(bool(index)))
        workbench.filter_changed.connect(self._follow)
        workbench.ticked.connect(self._count)
        self._follow()

    def _follow(self) -> None:
        self.fold.setChecked(self._workbench.fold_periodic)
        self.scope.setCurrentIndex(self._workbench.whole_run)

    def _count(self) -> None:
        rows, mistake = self.table.rows, self.edit.mistake
        span = rows.extent
        self.scope.setHidden(self._workbench.overheard)
        behind = span.stop - rows.searched
        searching = f", {100 - 100 * behind // len(span)} % searched" if behind > 2000 and span else ""
        self.tally.setText(f"{rows.rowCount():,} of {len(span):,}{searching}" if span else "")
        text = f"Not applied: {mistake.cause}" if mistake else ""
        if text != self.mistake.text():
            self.mistake.setText(text)
            self.mistake.setStyleSheet(f"color: {colours().bad.name()}")
            self.mistake.setVisible(bool(text))

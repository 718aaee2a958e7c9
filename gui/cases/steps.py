"""The step table: a row for each expectation, under the step that it belongs to."""

import re
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QRect, QSignalBlocker, Qt
from PySide6.QtGui import QBrush, QColor, QIcon, QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from core.clock import format_duration, format_time
from core.language import visible
from core.trace.events import CheckJudged, StepStarted
from core.trace.plan import Plan, PlannedCheck
from core.trace.verdict import Verdict
from gui.parts.theme import badge_name, colours, icon, styled, verdict_words
from gui.parts.widgets import paint_empty, tip
from gui.running.runner import Runner
from gui.workbench import Workbench

COLUMNS = ("Step", "Input", "Expected", "Limit", "Measured", "Verdict")
STEP, INPUT, EXPECTED, LIMIT, MEASURED, VERDICT = range(len(COLUMNS))
SETUP = -1
_OWN = (EXPECTED, LIMIT, MEASURED, VERDICT)
"""The columns in which each row has a cell of its own."""
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_MOST_LINES = 8
_INPUT_SHARE = 0.4
"""Of the width that Input and Expected have between them."""


@dataclass(frozen=True, slots=True)
class Line:
    step: int
    """Into the plan's steps; SETUP before them, and one past them for the end conditions."""
    check: PlannedCheck | None = None


def limit_words(check: PlannedCheck, plan: Plan) -> str:
    """The limit, with the value that the profile gives each supplier delay in it."""
    delays = {each.name: f"{each.name} ({format_duration(each.declared)})" for each in plan.delays}
    return re.sub(r"\w+", lambda word: delays.get(word[0], word[0]), check.limit)


class _Gutter(QStyledItemDelegate):
    """Keeps a step's marks beside its number, at the top of a cell that may be taller than the view."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> None:
        super().initStyleOption(option, index)
        option.decorationAlignment = option.displayAlignment


class StepTable(QTableWidget):
    def __init__(self, workbench: Workbench, runner: Runner) -> None:
        super().__init__(0, len(COLUMNS))
        self._workbench, self._runner = workbench, runner
        self.lines: list[Line] = []
        self._groups: dict[int, range] = {}
        self._shown: dict[int, object] = {}
        self._progress: object = None
        self._current: int | None = None
        self._plan: Plan | None = None
        self._unfitted: set[int] = set()
        self._revealed = range(0), 0
        self.setAccessibleName("Steps of the case")
        self.setHorizontalHeaderLabels(COLUMNS)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(8)
        header, em = self.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        header.setObjectName("Steps")
        header.setHighlightSections(False)
        header.setDefaultAlignment(_LEFT)
        for index, width in enumerate((5 * em + 26, 0, 0, 9 * em, 13 * em, 12 * em + 24)):
            header.resizeSection(index, width)
        header.setSectionResizeMode(EXPECTED, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(INPUT, QHeaderView.ResizeMode.Fixed)
        self.setItemDelegateForColumn(STEP, _Gutter(self))
        header.sectionResized.connect(lambda: self._unfitted.update(self._groups))

        self.cellClicked.connect(self._clicked)
        workbench.shown_changed.connect(self._build)
        workbench.ticked.connect(self._refresh)
        workbench.selection_changed.connect(self._show_selection)
        workbench.notes_changed.connect(self._redo)
        runner.changed.connect(self._redo)
        self.setShowGrid(False)  # Qt's grid cannot be seen in the dark palette.
        self._build()

    def row_of(self, key: str) -> int:
        return next(row for row, line in enumerate(self.lines) if line.check and line.check.key == key)

    def text(self, row: int, column: int) -> str:
        item = self.item(row, column)
        return item.text() if item else ""

    def toggle_breakpoint(self) -> None:
        step = self.lines[self.currentRow()].step if self.currentRow() >= 0 else SETUP
        if self._plan and 0 <= step < len(self._plan.steps):
            self._runner.toggle_breakpoint((self._plan.key, step))
        else:
            self._workbench.said.emit("Select a step in the table first, or click its number.")

    # The plan

    def _build(self) -> None:
        plan = self._workbench.result.plan if self._workbench.result else self._workbench.plan
        if plan != self._plan:
            self._plan, self.lines, self._groups, self._current = plan, [], {}, None
            self._revealed = range(0), 0
            self.clearSpans()
            self.setRowCount(0)
            if plan and plan.steps:
                start = "; ".join(f"{name}: {value}" for name, value in plan.start)
                self._add(SETUP, "Start", start, ())
                for index, step in enumerate(plan.steps):
                    inputs = [f"▸ {each}" for each in step.inputs if each != step.text]
                    self._add(
                        index,
                        step.label,
                        "\n".join([step.text, *inputs, *([f"at {step.at}"] if step.at else [])]),
                        step.checks,
                    )
                if plan.end:
                    self._add(len(plan.steps), "End", "End conditions", plan.end)
            self.scrollToTop()
        self._redo()

    def _add(self, step: int, name: str, text: str, checks: tuple[PlannedCheck, ...]) -> None:
        first = len(self.lines)
        self.lines += [Line(step, check) for check in checks] or [Line(step)]
        self._groups[step] = rows = range(first, len(self.lines))
        self.setRowCount(len(self.lines))
        for row in rows:
            check = self.lines[row].check
            texts = [name, text] if row == first else ["", ""]
            texts += [check.text, limit_words(check, self._plan), "", ""] if check and self._plan else [""] * 4
            for column, each in enumerate(texts):
                item = QTableWidgetItem("\n".join(map(visible, each.split("\n"))))
                item.setToolTip(tip(each))
                if check and column == EXPECTED:
                    item.setToolTip(tip("\n".join(filter(None, (each, check.interface, check.clause)))))
                elif column in (STEP, INPUT) and len(rows) > 1:
                    item.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
                self.setItem(row, column, item)
        if len(rows) > 1:
            self.setSpan(first, STEP, len(rows), 1)
            self.setSpan(first, INPUT, len(rows), 1)
        elif not checks:
            self.setSpan(first, INPUT, 1, MEASURED - INPUT + 1)
        self._cell(first, STEP).setFont(styled(self.font(), bold=True))
        self._unfitted.add(step)

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        item = self.item(row, column)
        assert item is not None
        return item

    def _height(self, row: int, column: int, most: int = _MOST_LINES) -> int:
        metrics, text = self.fontMetrics(), self.text(row, column)
        width = sum(self.columnWidth(column + each) for each in range(self.columnSpan(row, column))) - 10
        room = QRect(0, 0, max(20, width - 22 * (column == VERDICT)), 0)
        height = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, text).height() if text else 0
        return min(max(height, metrics.height()), most * metrics.lineSpacing()) + 7

    def _fit(self) -> None:
        """Qt's own fitting takes no account of cells that span rows."""
        others = sum(self.columnWidth(each) for each in (STEP, LIMIT, MEASURED, VERDICT))
        self.setColumnWidth(INPUT, max(60, round(_INPUT_SHARE * (self.viewport().width() - others))))
        for step in self._unfitted & self._groups.keys():
            rows = self._groups[step]
            heights = [
                max(self._height(row, each, 4 if each == MEASURED else _MOST_LINES) for each in _OWN) for row in rows
            ]
            lacking = max(0, self._height(rows[0], INPUT, 2 if step == SETUP else 40) - sum(heights))
            for row, height in zip(rows, heights, strict=True):
                self.setRowHeight(row, height - -lacking // len(rows))
        self._unfitted.clear()

    # The result

    def _redo(self) -> None:
        self._shown.clear()
        self._progress = None
        self._refresh()

    def _refresh(self) -> None:
        workbench, status = self._workbench, self._runner.status if self._runner.on_show else None
        result, outcome = workbench.result, workbench.outcome
        if result and result.plan is not self._plan and result.plan != self._plan:  # A finding has added a row.
            self._build()
            return
        running = outcome is not None and outcome.verdict is None
        waiting = status.upcoming.index if status and status.state == "paused" and status.upcoming else None
        judged_at = max(list(result.judged_at.values()), default=0) if result else 0
        progress = (running, waiting, result and len(result.steps), judged_at)
        changed, self._progress = progress != self._progress, progress
        reveal = self._show_progress(running, waiting) if changed else None
        self._fit()
        if reveal is not None and workbench.selection is None:
            self._reveal(reveal)

    def _reveal(self, rows: range) -> None:
        for row in (rows[-1], rows[0]):
            self.scrollTo(self.model().index(row, VERDICT))
        self._revealed = rows, self.verticalScrollBar().value()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The verdict's box takes its room after the deciding row has been brought into view."""
        rows, position = self._revealed
        untouched = position == self.verticalScrollBar().value()
        super().resizeEvent(event)
        if rows and untouched:
            self._reveal(rows)

    def _show_progress(self, running: bool, waiting: int | None) -> range | None:
        """Returns the rows to bring into view."""
        result, plan = self._workbench.result, self._plan
        checks, started = dict(result.checks) if result else {}, self._starts()
        current = None
        if result and running:
            current = waiting if waiting is not None else SETUP if result.current_step is None else result.current_step
        for row, line in enumerate(self.lines):
            judged = checks.get(line.check.key) if line.check else None
            stage = "" if result is None else "open" if running and line.step in started else "" if running else "over"
            breakpoint = plan is not None and (plan.key, line.step) in self._runner.breakpoints
            look = judged, stage, line.step in started, line.step == current, breakpoint
            if self._shown.get(row) != look:
                self._shown[row] = look
                self._show_line(row, judged, stage, started.get(line.step), line.step == current)
                self._show_gutter(row, started.get(line.step), line.step == current, breakpoint)
                self._unfitted.add(line.step)
        moved, self._current = current != self._current, current
        if result and not running:
            deciding = None if result.verdict == Verdict.PASS else result.deciding
            rows = [row for row, line in enumerate(self.lines) if line.check and line.check.key == deciding]
            if rows:
                return range(rows[0], rows[0] + 1)
            return None if result.steps else self._groups.get(SETUP)
        return self._groups.get(current) if moved and current is not None else None

    def _starts(self) -> dict[int, int]:
        """The seq at which each step last started."""
        result = self._workbench.result
        if result is None:
            return {}
        steps = {event.body.index: event.seq for event in result.steps[:] if isinstance(event.body, StepStarted)}
        return {SETUP: result.first} | steps

    def _show_gutter(self, row: int, start: int | None, current: bool, breakpoint: bool) -> None:
        step, trace = self.lines[row].step, self._workbench.trace
        if row != self._groups[step][0] or self._plan is None:
            return
        note = trace.annotations[start] if trace is not None and start is not None else None
        marks = [name for name, on in (("breakpoint", breakpoint), ("current", current)) if on]
        name = "-".join(marks) or ("bookmark" if note and note.bookmark else "comment" if note and note.comment else "")
        cell = self._cell(row, STEP)
        cell.setIcon(icon(name) if name else QIcon())
        cell.setData(Qt.ItemDataRole.AccessibleDescriptionRole, ", ".join(marks))
        advice = "Click, or press F9, to pause before this step" if 0 <= step < len(self._plan.steps) else ""
        cell.setToolTip(tip(note.comment if note and note.comment else advice))

    def _show_line(self, row: int, judged: CheckJudged | None, stage: str, start: int | None, current: bool) -> None:
        line, palette = self.lines[row], colours()
        measured, badge, ink = "", "", palette.faint
        if line.check and not line.check.judged:
            verdict = "bench side, not judged"
        elif judged:
            marks = ["close call"] * judged.close_call + (["by operator"] if judged.evidence == "operator" else [])
            marks += ["indirect"] if judged.evidence == "indirect" else []
            excuse = self._workbench.result.excuse(judged.key) if self._workbench.result else ""
            verdict = "\n".join([excuse or verdict_words(judged.verdict), *marks])
            plain = judged.verdict == Verdict.PASS and judged.measured is not None
            measured = format_time(judged.measured or 0) if plain else visible(judged.observed)
            badge = badge_name(judged.verdict)
            ink = (
                palette.warning
                if judged.close_call and judged.verdict == Verdict.PASS
                else palette.inks[judged.verdict]
            )
        elif line.step == SETUP:
            reached = bool(self._workbench.result and self._workbench.result.steps)
            verdict = "reached" if reached else {"open": "setting up…", "over": "not reached"}.get(stage, "")
        elif line.check:
            verdict = {"open": "watching…", "over": "not reached" if start is None else "not judged"}.get(stage, "")
        else:
            verdict = "not reached" if stage == "over" and start is None else ""
        self._cell(row, MEASURED).setText(measured)
        self._cell(row, MEASURED).setToolTip(tip(visible(judged.observed)) if judged else "")
        self._cell(row, VERDICT).setText(verdict)
        self._cell(row, VERDICT).setIcon(icon(badge) if badge else QIcon())
        self._cell(row, VERDICT).setForeground(ink)
        wrong = judged is not None and judged.verdict not in (Verdict.PASS, Verdict.NOT_APPLICABLE)
        for column in range(len(COLUMNS)):
            tint: QColor | None = ink if wrong and column >= EXPECTED else palette.accent if current else None
            self._cell(row, column).setBackground(QBrush() if tint is None else QBrush(palette.tint(tint)))
        if line.step == SETUP or (line.check and not line.check.judged):
            self._cell(row, INPUT if line.step == SETUP else EXPECTED).setForeground(palette.faint)

    # The selection

    def _clicked(self, row: int, column: int) -> None:
        line = self.lines[row]
        if column == STEP:
            if self._plan and 0 <= line.step < len(self._plan.steps):
                self._runner.toggle_breakpoint((self._plan.key, line.step))
            self.clearSelection()
        elif (
            column != INPUT
            and line.check
            and self._workbench.result
            and line.check.key in self._workbench.result.checks
        ):
            self._workbench.select_check(line.check.key)
        elif (start := self._starts().get(line.step)) is not None:
            self._workbench.select(start)

    def _show_selection(self) -> None:
        selection, result = self._workbench.selection, self._workbench.result
        if selection is None or result is None or not self.lines:
            self.clearSelection()
            return
        keys = (
            [selection.check]
            if selection.check
            else [key for key, at in list(result.judged_at.items()) if at == selection.seq]
        )
        begun = [(seq, step) for step, seq in self._starts().items() if seq <= selection.seq]
        rows = [row for row, line in enumerate(self.lines) if line.check and line.check.key in keys]
        group = self._groups.get(max(begun, default=(0, SETUP))[1], range(1))
        with QSignalBlocker(self):
            if rows:
                self.setCurrentCell(rows[0], EXPECTED)
            elif not self.hasFocus() or self.currentRow() not in group:
                self.clearSelection()
                self.scrollTo(self.model().index(group[0], VERDICT))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self.currentRow() >= 0:
            self._clicked(self.currentRow(), EXPECTED)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.lines:
            paint_empty(self, "Choose a case in the tree to see its steps.")
            return
        view = self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            painter.setPen(colours().line)
            for row in range(max(0, self.rowAt(0)), len(self.lines)):
                if (y := self.rowViewportPosition(row) + self.rowHeight(row) - 1) > view.bottom():
                    break
                left = 0 if row == self._groups[self.lines[row].step][-1] else self.columnViewportPosition(EXPECTED)
                painter.drawLine(left, y, view.right(), y)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._shown, self._progress = {}, None
        super().changeEvent(event)

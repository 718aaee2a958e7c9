"""The live sequence diagram. It paints only the rows in view, under a header of lifelines that stays put."""

from functools import lru_cache
from time import perf_counter

from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from core.clock import seconds
from core.trace.verdict import Verdict
from core.views.diagram import Diagram, Row
from gui.parts.theme import PAST, Colours, badge_name, colours, icon, styled
from gui.parts.widgets import paint_empty, tip
from gui.workbench import BUDGET, Workbench
from testdb.recording import select_in_parts

EMPTY = "Messages and signals appear here as they happen.\nPress F10 to step through the case, or F5 to run it."
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_PAGES = {Qt.Key.Key_PageUp: -1, Qt.Key.Key_PageDown: 1}
_STEPS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1, Qt.Key.Key_Home: -(2**32), Qt.Key.Key_End: 2**32}


class DiagramView(QAbstractScrollArea):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.diagram: Diagram | None = None
        self.taken = 0
        self._setup = False
        self._reveal = False
        self._sticking = True
        """Whether the view keeps to the newest row."""
        self._row = lru_cache(256)(self._read_row)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Sequence diagram")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setMinimumHeight(4 * self.row_height)
        bar = self.verticalScrollBar()
        bar.actionTriggered.connect(lambda: setattr(self, "_sticking", bar.sliderPosition() >= bar.maximum()))
        workbench.shown_changed.connect(self._rebuild)
        workbench.filter_changed.connect(self._rebuild)
        workbench.selection_changed.connect(self._show_selection)
        workbench.notes_changed.connect(self.viewport().update)
        workbench.ticked.connect(self._keep_up)

    # Rows

    def _read_row(self, index: int) -> Row:
        assert self.diagram is not None
        return self.diagram.row(index)

    def row(self, index: int) -> Row:
        # The first row counts the events of the set-up, so it changes.
        return self._row(index) if index else self._read_row(0)

    def _rebuild(self) -> None:
        workbench = self._workbench
        self._row.cache_clear()
        self.diagram, self.taken, self._sticking = None, workbench.span.start, workbench.selection is None
        if workbench.trace is not None:
            self.diagram = Diagram(
                workbench.trace, workbench.result, setup=self._setup, periodic=not workbench.fold_periodic, sifted=True
            )
        self._reveal = workbench.selection is not None
        self._take()
        self._arrange()

    def _keep_up(self) -> None:
        before = self.taken
        self._take()
        if self.taken != before:
            self._workbench.paint_in_turn(self._arrange)

    def _take(self) -> None:
        workbench, diagram = self._workbench, self.diagram
        stop, result = workbench.span.stop, workbench.result
        if diagram is None or workbench.trace is None or self.taken >= stop:
            return
        bands = [result.first, *(step.seq for step in result.steps[:]), result.last] if result else []
        deadline, lifelines = perf_counter() + BUDGET, diagram.lifelines
        for done, found in select_in_parts(workbench.trace, workbench.sieve, self.taken, stop):
            for seq in sorted({*found, *(seq for seq in bands if seq is not None and self.taken <= seq < done)}):
                diagram.add(workbench.trace[seq])
            self.taken = done
            if perf_counter() > deadline:
                workbench.hurry()
                break
        if diagram.lifelines != lifelines:  # A bare address may have got its STM.
            self._row.cache_clear()

    @property
    def row_height(self) -> int:
        return self.fontMetrics().height() + 7

    @property
    def _top(self) -> int:
        return self.row_height + 6

    @property
    def _page(self) -> int:
        return max(1, (self.viewport().height() - self._top) // self.row_height)

    def row_rect(self, index: int) -> QRect:
        top = self._top + (index - self.verticalScrollBar().value()) * self.row_height
        return QRect(0, top, self.viewport().width(), self.row_height)

    def _index_at(self, point: QPoint) -> int | None:
        index = self.verticalScrollBar().value() + (point.y() - self._top) // self.row_height
        return index if self.diagram and point.y() >= self._top and index < len(self.diagram) else None

    def _arrange(self) -> None:
        bar, selection = self.verticalScrollBar(), self._workbench.selection
        bar.setRange(0, max(0, len(self.diagram or ()) - self._page))
        bar.setPageStep(self._page)
        if selection is None and self._sticking:
            bar.setValue(bar.maximum() - self._closing_rows())
        elif selection and self._reveal and self.diagram and self.taken > selection.seq:
            self._reveal, index = False, self.diagram.index_at(selection.seq)
            if index in (bar.value() - 1, bar.value() + self._page):
                bar.setValue(bar.value() + (1 if index > bar.value() else -1))
            elif not bar.value() <= index < bar.value() + self._page:
                bar.setValue(index - self._page // 2)
        self.viewport().update()

    def _closing_rows(self) -> int:
        """The bands that close a PASS say nothing new, and are not worth pushing its last messages out of view."""
        result = self._workbench.result
        passed = result and result.ending and result.ending.verdict == Verdict.PASS
        return 2 if passed and len(self.diagram or ()) - 2 <= self._page + 1 else 0

    def _show_selection(self) -> None:
        self._reveal, self._sticking = True, self._workbench.selection is None
        self._arrange()

    def fold_setup(self) -> None:
        """Fold or unfold it."""
        self._setup = not self._setup
        self._rebuild()
        self._sticking = self._reveal = False
        self.verticalScrollBar().setValue(0)

    # Painting

    def paintEvent(self, event: QPaintEvent) -> None:
        diagram, view, palette = self.diagram, self.viewport().rect(), colours()
        if not diagram:
            paint_empty(
                self, EMPTY if diagram is None or self._workbench.filter.empty else "No event matches the filter."
            )
            return
        gutter = self.fontMetrics().horizontalAdvance("0000.000") + 14
        lifelines = diagram.lifelines
        pitch = (view.width() - gutter) / len(lifelines)
        places = {each.party: gutter + round(pitch * (index + 0.5)) + 0.5 for index, each in enumerate(lifelines)}
        first, selection = self.verticalScrollBar().value(), self._workbench.selection
        chosen = diagram.index_at(selection.seq) if selection else None
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index in range(first, min(len(diagram), first + self._page + 1)):
                row, box = self.row(index), self.row_rect(index)
                selected = selection is not None and row.seq == selection.seq
                # What came after the instant on show is dimmed.
                painter.setOpacity(0.5 if selection and row.seq > selection.seq and not row.verdict else 1)
                ground = palette.tint(palette.accent, 0.25) if selected else palette.base
                painter.fillRect(box, ground)
                if row.source:
                    self._paint_lifelines(painter, places, box.top(), box.bottom() + 1)
                    self._paint_arrow(painter, row, box.adjusted(gutter, 0, 0, 0), places, ground)
                else:
                    self._paint_band(painter, row, box.adjusted(gutter, 1, -2, -1), selected)
                self._paint_gutter(painter, row, QRect(0, box.top(), gutter - 8, box.height()))
            painter.setOpacity(1)
            end = self.row_rect(len(diagram)).top()
            self._paint_lifelines(painter, places, end, view.bottom())
            if chosen is not None:
                painter.fillRect(QRect(0, self.row_rect(chosen).bottom() - 1, view.width(), 2), QColor(PAST))
            self._paint_header(painter, diagram, places, pitch, gutter)

    def _paint_lifelines(self, painter: QPainter, places: dict[str, float], top: int, bottom: int) -> None:
        if top < bottom:
            painter.setPen(colours().line)
            painter.drawLines([QLineF(x, top, x, bottom) for x in places.values()])

    def _paint_header(
        self, painter: QPainter, diagram: Diagram, places: dict[str, float], pitch: float, gutter: int
    ) -> None:
        palette, height = colours(), self._top
        painter.fillRect(0, 0, self.viewport().width(), height, self.palette().window())
        painter.setFont(self.font())
        painter.setPen(palette.faint)
        painter.drawText(QRect(0, 0, gutter - 8, height), _RIGHT, "Time, s")
        for lifeline in diagram.lifelines:
            painter.setFont(styled(self.font(), bold=lifeline.under_test))
            metrics, text = painter.fontMetrics(), lifeline.caption
            if lifeline.under_test and metrics.horizontalAdvance(f"{text} (under test)") < pitch - 14:
                text += " (under test)"
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(pitch) - 8)
            width = min(pitch - 2, metrics.horizontalAdvance(text) + 16)
            box = QRectF(places[lifeline.party] - width / 2, 3.5, width, height - 7)
            painter.setPen(palette.accent if lifeline.under_test else palette.line)
            painter.setBrush(palette.tint(palette.accent) if lifeline.under_test else palette.base)
            painter.drawRoundedRect(box, 4, 4)
            painter.setPen(palette.text)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _paint_gutter(self, painter: QPainter, row: Row, box: QRect) -> None:
        painter.setFont(self.font())
        painter.setPen(colours().faint)
        painter.drawText(box, _RIGHT, f"{seconds(row.time):.3f}")
        note = None if self._workbench.trace is None else self._workbench.trace.annotations[row.seq]
        if note and (note.bookmark or note.comment):
            icon("bookmark" if note.bookmark else "comment").paint(painter, 1, box.center().y() - 6, 13, 13)

    def _paint_arrow(self, painter: QPainter, row: Row, box: QRect, places: dict[str, float], ground: QColor) -> None:
        palette = colours()
        ink = palette.inks[row.verdict] if row.verdict else palette.accent if row.bus else palette.text
        ink = palette.faint if row.faint else ink
        start = places.get(row.source, box.left())
        end = places.get(row.target, start + 48)
        y, way = box.bottom() - 3.5, 1 if end > start else -1
        pen = QPen(ink if row.bus or row.verdict else palette.faint, 1.6 if row.bus or row.verdict else 1)

        painter.setFont(styled(self.font(), bold=(row.bus and not row.faint) or row.kind == "missing"))
        metrics = painter.fontMetrics()
        text = metrics.elidedText(row.text, Qt.TextElideMode.ElideRight, box.width() - 12)
        width = metrics.horizontalAdvance(text) + 4
        # A text longer than its arrow runs on over the lifelines beside it.
        left = max(box.left(), min((start + end - width) / 2, box.right() - width - 2))
        room = QRectF(left, box.top() + 1, width, metrics.height())
        painter.fillRect(room, ground)
        painter.setPen(ink)
        painter.drawText(room, Qt.AlignmentFlag.AlignCenter, text)

        if row.kind == "missing":
            painter.setPen(pen)
            x = end - 7 * way
            painter.drawLines([QLineF(x - 3, y - 3, x + 3, y + 3), QLineF(x - 3, y + 3, x + 3, y - 3)])
            pen.setStyle(Qt.PenStyle.DashLine)
            end -= 7 * way
        else:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(pen.color())
            painter.drawPolygon([QPointF(end, y), QPointF(end - 9 * way, y - 3.5), QPointF(end - 9 * way, y + 3.5)])
        painter.setPen(pen)
        painter.drawLine(QLineF(start, y, end - 6 * way, y))

    def _paint_band(self, painter: QPainter, row: Row, box: QRect, selected: bool) -> None:
        palette, text = colours(), row.text
        ink, badge = _band_look(row, palette)
        if row.kind == "setup":
            text = f"▾ {text}" if self._setup else f"▸ {text} (click to unfold)"
        elif row.kind == "verdict" and row.verdict and self._workbench.result:
            badge = badge_name(row.verdict, self._workbench.result.findings)
        painter.setPen(QPen(palette.accent, 1.5) if selected else QPen(Qt.PenStyle.NoPen))
        painter.setBrush(palette.tint(ink))
        painter.drawRoundedRect(box, 3, 3)
        if badge:
            icon(badge).paint(painter, box.left() + 5, box.center().y() - 6, 14, 14)
        room = box.adjusted(24 if badge else 6, 0, -4, 0)
        painter.setFont(styled(self.font(), bold=row.kind in ("step", "verdict")))
        painter.setPen(palette.text if row.kind == "step" else ink)
        painter.drawText(room, _LEFT, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room.width()))

    # Input

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (index := self._index_at(event.position().toPoint())) is not None:
            if self.row(index).kind == "setup" and event.button() == Qt.MouseButton.LeftButton:
                self.fold_setup()
            else:
                self._workbench.select(self.row(index).seq)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, diagram, selection = Qt.Key(event.key()), self.diagram, self._workbench.selection
        if diagram and (move := _STEPS.get(key) or _PAGES.get(key, 0) * self._page):
            index = diagram.index_at(selection.seq) if selection else len(diagram)
            self._workbench.select(diagram.seqs[max(0, min(index + move, len(diagram) - 1))])
        elif diagram and key == Qt.Key.Key_Space:
            self.fold_setup()
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and self._workbench.trace is not None:
            lines = []
            if (index := self._index_at(event.pos())) is not None:
                row = self.row(index)
                lines = [row.text, row.channel if row.bus else "", self._workbench.trace.annotations[row.seq].comment]
            QToolTip.showText(event.globalPos(), tip("\n".join(filter(None, lines))), self)
            return True
        return super().viewportEvent(event)


def _band_look(row: Row, palette: Colours) -> tuple[QColor, str]:
    if row.verdict:
        return palette.inks[row.verdict], badge_name(row.verdict)
    if row.kind == "finding":
        return (palette.faint, "note") if row.faint else (palette.warning, "finding")
    return palette.accent if row.kind == "step" else palette.faint, ""

"""Everything of the chart but its curves and cursors, painted in pixels so that the work is bounded by the width."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from core.clock import Time
from core.views.lanes import BUSY, Value
from gui.plots.rows import Row, Theme

_FINEST_PIXELS = 3
_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft


class Bands:
    """One paint of the rows, whose left and right edges stand for the times `left` and `right`."""

    def __init__(self, painter: QPainter, theme: Theme, width: float, left: Time, right: Time) -> None:
        self._painter, self._theme, self._width = painter, theme, width
        self._left, self._right = left, right
        self._pixel = max(right - left, 1) / max(width, 1)

    def paint(self, rows: list[Row], start: Time, end: Time) -> None:
        painter, theme = self._painter, self._theme
        for row in rows[::2]:
            painter.fillRect(QRectF(0, row.top, self._width, row.height), theme.stripe)
        first, last = max(start, self._left), min(end, self._right)
        if first > last:
            return
        lowest, bottom = min(row.height for row in rows), rows[-1].top + rows[-1].height
        painter.setFont(theme.font(lowest - 1))
        for row in reversed(rows):  # The step markers run across the other lanes.
            spans = row.lane.spans(first, last, int(self._pixel * _FINEST_PIXELS))
            if row.lane.key == "steps":
                self._steps(row, list(spans), bottom)
            elif row.lane.quantity.shape == "curve":
                self._gaps(row, first, last)
            else:
                # The narrow ones last and widened, so that a pulse of no duration is still seen.
                for since, until, value in sorted(spans, key=lambda span: span[0] - span[1]):
                    self._band(row, self._box(row, since, until), value)

    def _x(self, time: Time) -> int:
        return round((time - self._left) / self._pixel)

    def _box(self, row: Row, since: Time, until: Time) -> QRectF:
        pad = 1 if row.height < 18 else 2
        return QRectF(self._x(since), row.top + pad, max(2, self._x(until) - self._x(since)), row.height - 2 * pad + 1)

    def _steps(self, row: Row, spans: list[tuple[Time, Time, Value]], bottom: int) -> None:
        for since, until, value in spans:
            if value is None:
                continue
            box = self._box(row, since, until)
            if since > self._left:
                self._painter.setPen(QPen(self._theme.blend(0.3), 1, Qt.PenStyle.DashLine))
                self._painter.drawLine(QLineF(box.left(), row.top + row.height, box.left(), bottom))
                self._painter.fillRect(QRectF(box.left(), row.top, 1, row.height), self._theme.muted)
            if value != BUSY:
                self._label(box, str(value), self._theme.ink)

    def _gaps(self, row: Row, first: Time, last: Time) -> None:
        times, values = [first, *row.lane.times, last], [None, *row.lane.values]
        for index in (index for index, value in enumerate(values) if value is None):
            since, until = max(first, times[index]), min(last, times[index + 1])
            if until - since > self._pixel:
                self._hatch(self._box(row, since, until))

    def _hatch(self, box: QRectF) -> None:
        self._painter.fillRect(box, QBrush(self._theme.rule, Qt.BrushStyle.BDiagPattern))

    def _band(self, row: Row, box: QRectF, value: Value) -> None:
        painter, theme = self._painter, self._theme
        fill, ink = theme.band(row.lane, value) or (None, theme.muted)
        if fill is not None:
            painter.fillRect(box, fill)
            if box.width() > 4:
                painter.fillRect(QRectF(box.left(), box.top(), 1, box.height()), theme.blend(0.55))
        elif value is None:
            self._hatch(box)
        else:
            painter.setPen(theme.muted)
            painter.drawLine(QPointF(box.left(), box.bottom() - 1), QPointF(box.right() - 1, box.bottom() - 1))
            box = box.translated(0, -1)
        self._label(box, row.lane.word(value), ink)

    def _label(self, box: QRectF, text: str, ink: QColor) -> None:
        if box.width() > 10 and self._painter.fontMetrics().horizontalAdvance(text) + 5 <= box.width():
            self._painter.setPen(ink)
            self._painter.drawText(box.adjusted(4, -2, 0, 2), _LEFT, text)

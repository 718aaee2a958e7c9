"""The column left of the chart: each lane's name, and its value at the cursor."""

from collections.abc import Mapping

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from core.clock import Time
from gui.plots.rows import AXIS_HEIGHT, Row, Theme

_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft
_RIGHT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight
_PAD = 6
_AXIS_ROOM = 40


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.scales: Mapping[str, tuple[float, float]] = {}
        """The ends of each curve's own axis. In the chart, the curve would run through them."""
        self._rows: list[Row] = []
        self._time: Time = 0
        self._caption = ""

    def show_values(self, rows: list[Row], time: Time, caption: str) -> None:
        self._rows, self._time, self._caption = rows, time, caption
        self.update()

    @property
    def values(self) -> dict[str, str]:
        return {row.lane.quantity.title: row.lane.word(row.lane.at(self._time)) for row in self._rows}

    def fit_width(self) -> None:
        """By the names alone: a width that followed the values would make the chart shake."""
        metrics = QFontMetrics(Theme(self.palette(), self.font()).font(99))
        names = max((metrics.horizontalAdvance(row.lane.quantity.title[:26]) for row in self._rows), default=0)
        self.setFixedWidth(names + metrics.horizontalAdvance("000.0 km/h") + 3 * _PAD)

    def _scale(self, painter: QPainter, box: QRect, gap: QRect, key: str) -> None:
        """As an axis where the row is tall enough, and else in the gap between name and value."""
        low, high = (f"{end:g}" for end in self.scales[key])
        if box.height() >= _AXIS_ROOM:
            painter.drawText(box, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop, high)
            painter.drawText(box, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom, low)
        elif painter.fontMetrics().horizontalAdvance(text := f"{low} to {high}") <= gap.width():
            painter.drawText(gap, _LEFT, text)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = Theme(self.palette(), self.font())
        lowest = min((row.height for row in self._rows), default=AXIS_HEIGHT)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.paper)
            for number, row in enumerate(self._rows):
                lane, box = row.lane, QRect(0, row.top, self.width(), row.height)
                if number % 2 == 0:
                    painter.fillRect(box, theme.stripe)
                box.adjust(_PAD, 0, -_PAD, 0)
                value = lane.at(self._time)
                painter.setFont(theme.font(lowest, bold=value is not None and value is not False))
                word = painter.fontMetrics().elidedText(lane.word(value), Qt.TextElideMode.ElideRight, box.width() // 2)
                painter.setPen(theme.muted if value is None else theme.ink)
                painter.drawText(box, _RIGHT, word)
                room = box.width() - painter.fontMetrics().horizontalAdvance(word) - _PAD
                painter.setFont(theme.font(lowest))
                painter.setPen(theme.colour(lane.key) if lane.quantity.shape == "curve" else theme.ink)
                title = painter.fontMetrics().elidedText(lane.quantity.title, Qt.TextElideMode.ElideRight, room)
                painter.drawText(box, _LEFT, title)
                if lane.key in self.scales:
                    used = painter.fontMetrics().horizontalAdvance(title) + _PAD
                    painter.setFont(theme.font(12))
                    painter.setPen(theme.muted)
                    self._scale(painter, box, QRect(box.left() + used, box.top(), room - used, box.height()), lane.key)
            painter.setFont(theme.font(13))
            painter.setPen(theme.muted)
            painter.drawText(
                QRect(0, self.height() - AXIS_HEIGHT, self.width() - _PAD, AXIS_HEIGHT), _RIGHT, self._caption
            )
            painter.fillRect(self.width() - 1, 0, 1, self.height(), theme.rule)

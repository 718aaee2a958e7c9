"""The line around the train of free play, with its balise groups and borders. A click ahead lays something there."""

import math

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.play.panel import Place, TrainPanel
from gui.parts.theme import colours, styled
from gui.parts.widgets import named, tip

_TRAIN_AT = 0.2
"""Of the width. The train stays there and heads right, and the line moves past."""
_REACHES = (1000, 2000, 5000, 10_000, 20_000, 40_000)
"""Metres ahead. The first that shows the farthest group is taken."""
_TRAIN_LENGTH, _TRAIN_HEIGHT, _BALISE = 34, 9, 5
_NEAR = 8
_HINT = "Click the track ahead of the train to lay a border or a balise group there"


class TrackView(QWidget):
    picked = Signal(int, QPoint)
    """Metres ahead of the train, and the place on the screen."""

    def __init__(self) -> None:
        super().__init__()
        self.train = TrainPanel()
        self.setMouseTracking(True)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setFont(styled(self.font(), scale=0.9))
        self.setFixedHeight(2 * self.fontMetrics().height() + _TRAIN_HEIGHT + _BALISE)
        named(self, "Track", _HINT)

    def show_train(self, train: TrainPanel) -> None:
        if train != self.train:
            self.train = train
            self.setAccessibleDescription(self.reading)
            self.update()

    @property
    def reading(self) -> str:
        train = self.train
        rate = f" · {train.acceleration:+.1f} m/s²" if train.acceleration else ""
        return f"{train.speed:.0f} km/h{rate} · {train.position:,.0f} m"

    def _ahead(self, position: float) -> float:
        return (position - self.train.position) * self.train.sign

    @property
    def _reach(self) -> int:
        farthest = max((self._ahead(place.position) for place in self.train.places), default=0)
        return next((reach for reach in _REACHES if farthest <= 0.95 * reach), _REACHES[-1])

    @property
    def _scale(self) -> float:
        """Pixels for a metre."""
        return (1 - _TRAIN_AT) * self.width() / self._reach

    def x_of(self, ahead: float) -> float:
        return _TRAIN_AT * self.width() + ahead * self._scale

    def _ahead_at(self, x: float) -> int:
        return round(round((x - self.x_of(0)) / self._scale, -1))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x = event.position().x()
        near = [each for each in self.train.places if abs(self.x_of(self._ahead(each.position)) - x) < _NEAR]
        words = [f"At {each.position:,.0f} m: {each.text}" for each in near[:5]]
        ahead = self._ahead_at(x)
        self.setToolTip(tip("\n".join(words) or (f"{ahead:,} m ahead. {_HINT}" if ahead > 0 else _HINT)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        inside = self.rect().contains(event.position().toPoint())
        if (
            inside
            and event.button() == Qt.MouseButton.LeftButton
            and (ahead := self._ahead_at(event.position().x())) > 0
        ):
            self.picked.emit(ahead, event.globalPosition().toPoint())

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, rail = colours(), self.fontMetrics().height() + _TRAIN_HEIGHT
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), palette.base)
            self._draw_posts(painter, rail)
            painter.setPen(QPen(palette.faint, 2))
            painter.drawLine(0, rail, self.width(), rail)
            free_from = self._draw_train(painter, rail)
            for place in sorted(self.train.places, key=lambda each: self._ahead(each.position)):
                free_from = self._draw_place(painter, rail, place, free_from)

    def _draw_posts(self, painter: QPainter, rail: int) -> None:
        gap = self._reach // 5
        first = math.floor(self.train.position / gap)
        painter.setPen(colours().faint)
        for position in range((first - 6) * gap, (first + 7) * gap, gap):
            x, text = self.x_of(self._ahead(position)), f"{position:,} m"
            painter.drawLine(QPointF(x, rail), QPointF(x, rail + _BALISE))
            half = self.fontMetrics().horizontalAdvance(text) / 2
            if half < x < self.width() - half:
                painter.drawText(QPointF(x - half, self.height() - self.fontMetrics().descent()), text)

    def _draw_train(self, painter: QPainter, rail: int) -> float:
        """Returns where its text ends."""
        palette, front = colours(), self.x_of(0)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(palette.bad if self.train.held else palette.accent)
        back, top, bottom = front - _TRAIN_LENGTH, rail - _TRAIN_HEIGHT, rail - 2
        corners = (back, top), (front - 7, top), (front, bottom), (back, bottom)
        painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
        painter.setPen(palette.text)
        painter.drawText(QPointF(3, self.fontMetrics().ascent()), self.reading)
        return 3 + self.fontMetrics().horizontalAdvance(self.reading)

    def _draw_place(self, painter: QPainter, rail: int, place: Place, free_from: float) -> float:
        """A border's name is left out where it would run into the text before it, which ends at `free_from`."""
        palette, x, metrics = colours(), self.x_of(self._ahead(place.position)), self.fontMetrics()
        if place.border:
            named_too = x > free_from
            painter.setPen(QPen(palette.text, 1, Qt.PenStyle.DashLine))
            painter.drawLine(QPointF(x, 1 if named_too else metrics.height()), QPointF(x, rail))
            if named_too:
                width = metrics.horizontalAdvance(place.border)
                left = min(x + 3, self.width() - width - 1)
                painter.drawText(QRectF(left, 0, width + 2, metrics.height()), place.border)
                free_from = left + width
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(palette.warning)
        corners = (x - _BALISE, rail + 3), (x + _BALISE, rail + 3), (x, rail - _BALISE)
        painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
        return free_from

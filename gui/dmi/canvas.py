"""Drawing in cells, in the style of ERA_ERTMS_015560 5.1 and 5.3."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF

from core.clock import SECOND, Time
from gui.dmi.layout import COLOURS, Box

MAX_TEXT = 200
ACKNOWLEDGE_HZ = 2  # 5.1.1.3
_CAPITAL_SHARE = 0.716
_NARROWEST = 0.6
_CONTROL_CHARACTERS = dict.fromkeys((*range(32), *range(127, 160), 0x2028, 0x2029), " ")


def colour(name: str) -> QColor:
    return QColor(*COLOURS[name])


def rect(box: Box) -> QRectF:
    return QRectF(*box)


def plain(text: str) -> str:
    """One line of bounded length, whatever a device sent."""
    return text[:MAX_TEXT].translate(_CONTROL_CHARACTERS)


def lit(time: Time, hz: float, counterphase: bool = False) -> bool:
    """Whether a flashing object is in its visible half. All objects of one rate are in step."""
    return (int(time * hz * 2 / SECOND) % 2 == 0) != counterphase


@lru_cache(maxsize=128)
def font(capital: float, bold: bool = False) -> QFont:
    """The standard gives sizes as the height of a capital. Without hinting, the text scales with the screen."""
    result = QFont()
    result.setFamilies(["Liberation Sans", "Arial", "Helvetica", "DejaVu Sans"])
    result.setStyleHint(QFont.StyleHint.SansSerif, QFont.StyleStrategy.NoSubpixelAntialias)
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    result.setPixelSize(max(1, round(capital / _CAPITAL_SHARE)))
    result.setBold(bold)
    return result


@lru_cache(maxsize=4096)
def text_width(text: str, capital: float = 12, bold: bool = False) -> float:
    return QFontMetricsF(font(capital, bold)).horizontalAdvance(text)


class Canvas:
    """A painter whose unit is the cell."""

    def __init__(self, painter: QPainter, time: Time) -> None:
        self.painter = painter
        self.time = time

    @contextmanager
    def within(self, box: Box) -> Iterator[None]:
        self.painter.save()
        try:
            self.painter.setClipRect(rect(box), Qt.ClipOperation.IntersectClip)
            yield
        finally:
            self.painter.restore()

    @contextmanager
    def at(self, x: float, y: float, scale: float = 1, angle: float = 0) -> Iterator[None]:
        self.painter.save()
        try:
            self.painter.translate(x, y)
            self.painter.scale(scale, scale)
            self.painter.rotate(angle)
            yield
        finally:
            self.painter.restore()

    def fill(self, box: Box, name: str) -> None:
        # Smoothing would blur the one-cell lines at sizes between whole multiples.
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self.painter.fillRect(rect(box), colour(name))
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)

    def frame(self, box: Box, name: str, width: float = 1, lower: str = "") -> None:
        """A line along the inside of the box; `lower` is another colour for its bottom and right."""
        self.fill(Box(box.x, box.bottom - width, box.w, width), lower or name)
        self.fill(Box(box.right - width, box.y, width, box.h), lower or name)
        self.fill(Box(box.x, box.y, box.w - width, width), name)
        self.fill(Box(box.x, box.y, width, box.h - width), name)

    def border(self, box: Box) -> None:
        self.frame(box, "black", lower="shadow")

    def button_border(self, box: Box) -> None:
        self.border(box)
        self.frame(box.inset(1, 1), "shadow", lower="black")

    def request_frame(self, box: Box) -> None:
        if lit(self.time, ACKNOWLEDGE_HZ):
            self.frame(box, "yellow", 2)

    def shape(self, path: QPainterPath, name: str) -> None:
        self.painter.fillPath(path, colour(name))

    def polygon(self, points: Sequence[tuple[float, float]], name: str) -> None:
        path = QPainterPath()
        path.addPolygon(QPolygonF([QPointF(*point) for point in points]))
        self.shape(path, name)

    def line(self, points: Sequence[tuple[float, float]], name: str, width: float = 2) -> None:
        path = QPainterPath()
        path.addPolygon(QPolygonF([QPointF(*point) for point in points]))
        self.stroke(path, name, width)

    def stroke(self, path: QPainterPath, name: str, width: float = 2) -> None:
        pen = QPen(colour(name), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)
        self.painter.strokePath(path, pen)

    def circle(self, x: float, y: float, radius: float, name: str, width: float = 0) -> None:
        """Filled, unless a width of line is given."""
        path = QPainterPath()
        path.addEllipse(QPointF(x, y), radius, radius)
        if width:
            self.stroke(path, name, width)
        else:
            self.shape(path, name)

    def text(
        self, box: Box, text: str, name: str = "grey", size: float = 12, align: str = "lc", bold: bool = False
    ) -> None:
        self.lines(box, [text], name, size, align, bold)

    def lines(
        self, box: Box, lines: list[str], name: str = "grey", size: float = 12, align: str = "lc", bold: bool = False
    ) -> None:
        """`align` is l, c or r, then t, c or b. Text that is too wide is narrowed, and only then cut short."""
        if box.w <= 0 or not lines:
            return
        pitch = size * 1.5
        spare = box.h - size - pitch * (len(lines) - 1)
        baseline = box.y + size + spare * {"t": 0, "c": 0.5, "b": 1}[align[1]]
        painter = self.painter
        for line in map(plain, lines):
            if text_width(line, size, bold) * _NARROWEST > box.w:
                line = QFontMetricsF(font(size, bold)).elidedText(line, Qt.TextElideMode.ElideRight, box.w / _NARROWEST)
            width = text_width(line, size, bold)
            squeeze = min(1.0, box.w / width) if width else 1.0
            painter.save()
            painter.translate(box.x + (box.w - width * squeeze) * {"l": 0, "c": 0.5, "r": 1}[align[0]], baseline)
            painter.scale(squeeze, 1)
            painter.setFont(font(size, bold))
            painter.setPen(colour(name))
            painter.drawText(QPointF(0, 0), line)
            painter.restore()
            baseline += pitch

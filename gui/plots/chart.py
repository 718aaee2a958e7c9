"""The chart itself, on pyqtgraph. x is in seconds from the start of the range, and y in pixels from the top."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QFrame

from core.clock import SECOND, Time
from core.views.lanes import Lane, Lanes
from gui.plots.bands import Bands
from gui.plots.rows import AXIS_HEIGHT, Row, Theme, arrange

SNAP_PIXELS = 8
_SHORTEST = 0.001
_PADDING = 0.012
_DENSE = 1000
"""A curve of more points gets a thin line, which Qt draws many times faster."""


def _round_up(value: float) -> float:
    """To two significant figures, so that a growing curve does not rescale with every sample."""
    if value <= 0:
        return 0
    unit = 10.0 ** (math.floor(math.log10(value)) - 1) * 5
    return round(math.ceil(value / unit - 1e-9) * unit, 6)


class _Backdrop(pg.GraphicsObject):  # type: ignore[misc]
    def __init__(self, chart: "Chart") -> None:
        super().__init__()
        self._chart = chart
        self.setZValue(-10)

    def boundingRect(self) -> QRectF:
        return QRectF(self._chart.box.boundingRect())

    def paint(self, painter: QPainter, *_: object) -> None:
        chart = self._chart
        lanes, (left, right) = chart.lanes, chart.box.viewRange()[0]
        if lanes.start is None or not chart.rows:
            return
        bands = Bands(painter, chart.theme, chart.box.width(), chart.time_at(left), chart.time_at(right))
        bands.paint(chart.rows, lanes.start, lanes.start + round(chart.drawn_length * SECOND))


class _TimeAxis(pg.AxisItem):  # type: ignore[misc]
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        places = max(0, math.ceil(-math.log10(spacing) - 1e-9))
        return [f"{value + 0.0:.{places}f} s" if value >= 0 else "" for value in values]


class Chart(pg.GraphicsView):  # type: ignore[misc]
    picked = Signal(str, object)
    """The name of a cursor, and the time that the user put it at."""
    moved_by_hand = Signal()
    rearranged = Signal()

    def __init__(self, theme: Theme) -> None:
        self.rows: list[Row] = []
        self._ready = False
        super().__init__()
        self.lanes, self.theme = Lanes(), theme
        self.scales: dict[str, tuple[float, float]] = {}
        self._curves: dict[str, Any] = {}
        self._plotted: dict[str, object] = {}
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

        self.box = pg.ViewBox(enableMenu=False, invertY=True, defaultPadding=0)
        self.box.setMouseEnabled(x=True, y=False)
        self.box.disableAutoRange()
        self.axis = _TimeAxis("bottom", maxTickLength=4)
        self.axis.setStyle(tickTextOffset=0, maxTickLevel=1, maxTextLevel=0)
        self.axis.setHeight(AXIS_HEIGHT)
        self.axis.linkToView(self.box)
        self.scene().addItem(self.box)
        self.scene().addItem(self.axis)
        self._backdrop = _Backdrop(self)
        self._backdrop.setParentItem(self.box)
        self.cursors = {name: self._cursor(name) for name in ("A", "B")}

        self.box.sigRangeChangedManually.connect(self._by_hand)
        self.box.sigXRangeChanged.connect(self._repaint)
        self.scene().sigMouseClicked.connect(self._clicked)
        self._ready = True
        self.set_theme(theme)

    def _cursor(self, name: str) -> Any:
        line = pg.InfiniteLine(movable=True, name=name)
        line.flag = pg.InfLineLabel(line, name, position=0, anchors=[(name == "A", 0)] * 2)
        line.flag.textItem.document().setDocumentMargin(1)
        line.setCursor(Qt.CursorShape.SizeHorCursor)
        line.setZValue(20 if name == "A" else 10)
        line.hide()
        line.sigDragged.connect(self._dragged)
        self.box.addItem(line, ignoreBounds=True)
        return line

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.setBackground(theme.paper)
        self.axis.setPen(theme.blend(0.4))
        self.axis.setTextPen(theme.muted)
        self.axis.setTickFont(theme.font(13))
        for name, line in self.cursors.items():
            line.setPen(theme.colour(name), width=2 if name == "A" else 1)
            line.setHoverPen(theme.colour(name), width=3)
            line.flag.setColor(theme.paper)
            line.flag.setFont(theme.font(12, bold=True))
            line.flag.fill = pg.mkBrush(theme.colour(name))
        self._plotted.clear()
        self.redraw()

    def time_at(self, x: float) -> Time:
        return (self.lanes.start or 0) + round(x * SECOND)

    def x_at(self, time: Time) -> float:
        return (time - (self.lanes.start or 0)) / SECOND

    @property
    def length(self) -> float:
        return max(0.0, self.x_at(self.lanes.end))

    @property
    def drawn_length(self) -> float:
        """A little more than the length, or the values at the very end would have no width to show in."""
        return self.length + max(self.length, 0.1) * 0.04

    def show_lanes(self, lanes: Lanes) -> None:
        self.lanes = lanes
        self._plotted.clear()

    def place_cursor(self, name: str, time: Time | None) -> None:
        line = self.cursors[name]
        line.setVisible(time is not None)
        if time is not None and not line.moving:
            line.setValue(self.x_at(time))

    def fit(self) -> None:
        span = self.drawn_length
        self.box.setXRange(-span * _PADDING / 2, span, padding=0)

    def zoom(self, factor: float, about: Time | None) -> None:
        left, right = self.box.viewRange()[0]
        x = self.x_at(about) if about is not None and left <= self.x_at(about) <= right else (left + right) / 2
        self.box.setXRange(x + (left - x) * factor, x + (right - x) * factor, padding=0)

    def reveal(self, time: Time) -> None:
        (left, right), x = self.box.viewRange()[0], self.x_at(time)
        if not left <= x <= right:
            self.box.setXRange(x - (right - left) / 2, x + (right - left) / 2, padding=0)

    def redraw(self) -> None:
        lanes = self.lanes
        self.rows = arrange([*([lanes.steps] if lanes.steps.times else []), *lanes.lanes], self.height())
        span = self.drawn_length
        self.box.setLimits(xMin=-span * _PADDING / 2, xMax=span, minXRange=_SHORTEST)
        curves = {row.lane.key: row for row in self.rows if row.lane.quantity.shape == "curve"}
        for key in self._curves.keys() - curves.keys():
            self.box.removeItem(self._curves.pop(key))
            self.scales.pop(key, None)
        for key, row in curves.items():
            wanted = (row.lane.revision, row.top, row.height, span)
            if self._plotted.get(key) != wanted:
                self._plotted[key] = wanted
                self._plot(row.lane, row)
        self._repaint()
        self.rearranged.emit()

    def _plot(self, lane: Lane, row: Row) -> None:
        """Each sample holds until the next, as in the legend: the plot invents no value in between."""
        if lane.key not in self._curves:
            self._curves[lane.key] = pg.PlotCurveItem(connect="finite")
            self.box.addItem(self._curves[lane.key], ignoreBounds=True)
        values = np.array(lane.values, dtype=float)
        low = -_round_up(-float(np.nanmin(values, initial=0))) or 0.0
        high = max(_round_up(float(np.nanmax(values, initial=0))), low + 10)
        self.scales[lane.key] = (low, high)
        y = row.top + row.height - 2 - (values - low) / (high - low) * (row.height - 5)
        x = np.append((np.array(lane.times) - self.lanes.start) / SECOND, self.drawn_length)
        pen = pg.mkPen(self.theme.colour(lane.key), width=2 if len(values) <= _DENSE else 1)
        self._curves[lane.key].setData(np.repeat(x, 2)[1:-1], np.repeat(y, 2), pen=pen, connect="finite")

    def _repaint(self) -> None:
        self._backdrop.update()

    def _by_hand(self) -> None:
        self.moved_by_hand.emit()

    def _snapped(self, x: float, free: bool = False) -> Time:
        left, right = self.box.viewRange()[0]
        reach = 0 if free else round((right - left) * SECOND * SNAP_PIXELS / max(1, self.box.width()))
        return self.lanes.snap(self.time_at(min(max(x, 0), self.length)), reach)

    def _dragged(self, line: Any) -> None:
        time = self._snapped(line.value())
        line.setValue(self.x_at(time))
        self.picked.emit(line.name(), time)

    def _clicked(self, event: Any) -> None:
        if self.lanes.start is None or event.button() not in (Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton):
            return
        modifiers = event.modifiers()
        second = event.button() == Qt.MouseButton.RightButton or modifiers & Qt.KeyboardModifier.ShiftModifier
        x = self.box.mapSceneToView(event.scenePos()).x()
        self.picked.emit(
            "B" if second else "A", self._snapped(x, bool(modifiers & Qt.KeyboardModifier.ControlModifier))
        )

    def keyPressEvent(self, event: Any) -> None:
        event.ignore()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if not self._ready:
            return
        height = max(1, self.height() - AXIS_HEIGHT)
        self._backdrop.prepareGeometryChange()
        self.box.setGeometry(QRectF(0, 0, self.width(), height))
        self.axis.setGeometry(QRectF(0, height, self.width(), AXIS_HEIGHT))
        self.box.setYRange(0, height, padding=0)
        self.redraw()

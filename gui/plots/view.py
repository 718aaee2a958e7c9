"""The plots as a widget. It folds the trace a little at a time, and imports pyqtgraph when it is first shown."""

from time import perf_counter
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QStackedLayout,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from core.clock import Time, format_time
from core.trace.trace import Trace
from core.views.lanes import Lanes, start_lanes
from gui.plots.legend import Legend
from gui.plots.rows import Theme, least_height
from testdb.recording import Recording
from testdb.recording.block import BLOCK
from testdb.recording.sketch import LONG, sketch

if TYPE_CHECKING:
    from gui.plots.chart import Chart

BUDGET = 0.004
"""Seconds that one refresh may spend on new events."""
EMPTY = "Run a case, or select one that has run, to see its speed, brakes, mode, level and STM states over time."
_BATCH = 128
_DRAW_EVERY = 0.25
_ZOOM = 0.5
_HELP = (
    "Click sets cursor A, and a right click or Shift+click sets B. Both snap to changes, unless Ctrl is held.\n"
    "Left and Right move A to the next change; with Shift they move B. Delete takes B away.\n"
    "Drag to pan. The wheel, + and - zoom; F fits the whole execution."
)


def _button(text: str, tip: str) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setToolTip(tip)
    button.setAccessibleName(tip)
    return button


class PlotsView(QWidget):
    """Cursor A is the instant that all views share. Cursor B is only for measuring."""

    time_picked = Signal(object)
    """A time on the trace's clock."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.chart: Chart | None = None
        self.lanes = Lanes()
        self.following = True
        self._trace: Trace | None = None
        self._start = self._next = 0
        self._stop: int | None = None
        self._drawn = -_DRAW_EVERY
        self._stale = False
        self._cursors: dict[str, Time | None] = {"A": None, "B": None}

        self.empty = QLabel(EMPTY, alignment=Qt.AlignmentFlag.AlignCenter, wordWrap=True)
        self.legend = Legend()
        self._plot = QWidget()
        self._plot_row = QHBoxLayout(self._plot)
        self._plot_row.setContentsMargins(0, 0, 0, 0)
        self._plot_row.setSpacing(0)
        self._plot_row.addWidget(self.legend)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(self._plot)
        page = QWidget()
        row = QHBoxLayout(page)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(scroll, 1)
        row.addWidget(self._side())
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.empty)
        self._pages.addWidget(page)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Plots")

    def _side(self) -> QWidget:
        """The controls stand beside the chart, because a dock has width to spare but no height."""
        self.fit_button = _button("Fit", "Show the whole execution, and follow it as it grows (F)")
        self.zoom_in_button = _button("+", "Zoom in (+)")
        self.zoom_out_button = _button("−", "Zoom out (-)")
        self.fit_button.setCheckable(True)
        self.fit_button.setChecked(True)
        self.fit_button.clicked.connect(self.fit)
        self.zoom_in_button.clicked.connect(lambda: self._zoom(_ZOOM))
        self.zoom_out_button.clicked.connect(lambda: self._zoom(1 / _ZOOM))
        buttons = QHBoxLayout()
        buttons.setSpacing(3)
        for button in (self.fit_button, self.zoom_in_button, self.zoom_out_button):
            buttons.addWidget(button)
        buttons.addStretch()

        self.readings = {name: QLabel(alignment=Qt.AlignmentFlag.AlignRight) for name in ("A", "B", "B − A")}
        bold = self.font()
        bold.setBold(True)
        self.readings["B − A"].setFont(bold)
        grid = QGridLayout()
        grid.setVerticalSpacing(1)
        for line, (name, reading) in enumerate(self.readings.items()):
            grid.addWidget(QLabel(name), line, 0)
            grid.addWidget(reading, line, 1)
        self.note = QLabel(wordWrap=True)
        self.note.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)

        side = QWidget(toolTip=_HELP)
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("B − A   -0000.000 s") + 20)
        column = QVBoxLayout(side)
        column.setContentsMargins(8, 4, 8, 2)
        column.addLayout(buttons)
        column.addLayout(grid)
        column.addWidget(self.note, 1)
        return side

    def show_range(self, trace: Trace, start: int, stop: int | None, draw: bool = True) -> None:
        """Plot the events with start <= seq < stop. A new `stop` for the same start keeps the zoom and the cursors."""
        if trace is not self._trace or start != self._start or (stop is not None and stop < self._next):
            self.clear()
            self._trace, self._start, self._next = trace, start, start
        self._stop = stop
        self.refresh(draw)

    def clear(self) -> None:
        self._trace, self.lanes, self._cursors = None, Lanes(), {"A": None, "B": None}
        self._drawn, self._stale = -_DRAW_EVERY, False
        self._follow(True)
        self._draw()

    @property
    def behind(self) -> int:
        """How many events of the range are still to be taken up."""
        if self._trace is None:
            return 0
        return max(0, min(len(self._trace), len(self._trace) if self._stop is None else self._stop) - self._next)

    def refresh(self, draw: bool = True) -> None:
        """Take up new events for at most BUDGET. A view that is hidden does nothing, and catches up later."""
        if self._trace is None or not self.isVisible() or not (self.behind or self._stale):
            return
        deadline = perf_counter() + BUDGET
        if self._next == self._start:
            self.lanes = start_lanes(self._trace, self._start)
        trace = self._trace
        trace_is_live = isinstance(trace, Recording) and trace.live
        while self.behind:
            long = isinstance(trace, Recording) and self._next + self.behind - self._start >= LONG
            count = min(self.behind, BLOCK - self._next % BLOCK if long and not trace_is_live else _BATCH)
            if isinstance(trace, Recording):
                events = sketch(trace, self._next, self._next + count, long=long)
            else:
                events = trace.events(self._next, self._next + count)
            for event in events:
                self.lanes.add(event)
            self._next += count
            if perf_counter() > deadline:
                break
        self._stale = True
        if draw:
            self.draw_news()

    def draw_news(self) -> None:
        """While it catches up, the time is better spent on reading than on pictures that last a moment."""
        if self._stale and (not self.behind or perf_counter() - self._drawn > _DRAW_EVERY):
            self._drawn, self._stale = perf_counter(), False
            self._draw()

    def set_cursor(self, time: Time | None) -> None:
        """Put cursor A at a time of the trace. None takes it away, and the legend then gives the latest values."""
        if time != self._cursors["A"]:
            self._cursors["A"] = time
            if self.chart and not self.following and (shown := self._shown("A")) is not None:
                self.chart.reveal(shown)
            self._show_cursors()

    def fit(self) -> None:
        self._follow(True)
        if self.chart:
            self.chart.fit()

    def _follow(self, following: bool) -> None:
        self.following = following
        self.fit_button.setChecked(following)

    def _zoom(self, factor: float) -> None:
        if self.chart:
            self._follow(False)
            self.chart.zoom(factor, self._shown("A"))

    def _shown(self, name: str) -> Time | None:
        time, lanes = self._cursors[name], self.lanes
        return time if time is not None and lanes.start is not None and lanes.start <= time <= lanes.end else None

    def _pick(self, name: str, time: Time | None) -> None:
        self._cursors[name] = time
        self._show_cursors()
        self.setFocus()
        if name == "A":
            self.time_picked.emit(time)

    def _draw(self) -> None:
        self._pages.setCurrentIndex(0 if self.lanes.start is None else 1)
        if self.chart is None:
            return
        if self.chart.lanes is not self.lanes:
            self.chart.show_lanes(self.lanes)
        self.chart.redraw()
        if self.following:
            self.chart.fit()

    def _rearranged(self) -> None:
        if self.chart:
            self._show_cursors()
            self.legend.fit_width()
            self._plot.setMinimumHeight(least_height([row.lane for row in self.chart.rows]))

    def _show_cursors(self) -> None:
        if self.chart is None:
            return
        a, b, start = self._shown("A"), self._shown("B"), self.lanes.start or 0
        for name, time in (("A", a), ("B", b)):
            self.chart.place_cursor(name, time)
            self.readings[name].setText("–" if time is None else format_time(time - start))
        self.readings["B − A"].setText("–" if a is None or b is None else format_time(b - a))
        if self.behind > 8 * _BATCH:
            self.note.setText(f"Reading: {self.behind:,} events to go")
        else:
            self.note.setText("Click to set A" if a is None else "Right-click to set B" if b is None else "")
        caption = "latest values" if a is None else "values at A"
        self.legend.show_values(self.chart.rows, self.lanes.end if a is None else a, caption)

    def showEvent(self, event: QShowEvent) -> None:
        if self.chart is None:
            from gui.plots.chart import Chart  # pyqtgraph takes longer to import than the window takes to open.

            self.chart = Chart(Theme(self.palette(), self.font()))
            self.legend.scales = self.chart.scales
            self.chart.picked.connect(self._pick)
            self.chart.moved_by_hand.connect(lambda: self._follow(False))
            self.chart.rearranged.connect(self._rearranged)
            self._plot_row.addWidget(self.chart, 1)
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange) and self.chart:
            self.chart.set_theme(Theme(self.palette(), self.font()))
        super().changeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._step("B" if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else "A", key == Qt.Key.Key_Right)
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self._zoom(1 / _ZOOM if key == Qt.Key.Key_Minus else _ZOOM)
        elif key == Qt.Key.Key_F:
            self.fit()
        elif key == Qt.Key.Key_Delete:
            self._pick("B", None)
        else:
            super().keyPressEvent(event)

    def _step(self, name: str, forward: bool) -> None:
        if self.chart is None or self.lanes.start is None:
            return
        edge = self.lanes.start - 1 if forward else self.lanes.end + 1
        origin = next(time for time in (self._shown(name), self._shown("A"), edge) if time is not None)
        if (time := self.lanes.changes_near(origin)[forward]) is not None:
            self.chart.reveal(time)
            self._pick(name, time)

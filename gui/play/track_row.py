"""The desk's controls for the train's way: acceleration, brakes, and the track with what can be laid on it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QMenu, QWidget

from core.play import moves
from core.play.panel import TrainPanel
from core.trace.frames import Frame, Kind
from gui.parts.widgets import column, entry, named, row
from gui.play.track_view import TrackView


class TrackRow(QWidget):
    moved = Signal(object)

    def __init__(self, level: Callable[[], str], selected: Callable[[], Frame | None]) -> None:
        """`level` gives the one that a border leads to, and `selected` the frame that is selected in the trace."""
        super().__init__()
        self._level, self._selected = level, selected
        self.rate = named(QDoubleSpinBox(suffix=" m/s²", decimals=1, maximum=10, singleStep=0.1), "Acceleration")
        self.rate.setToolTip("How quickly the driver gains and loses speed. 0 is at once")
        self.rate.setKeyboardTracking(False)
        self.rate.setValue(1)
        self.obeys = named(QCheckBox("Obeys brakes"), "", "The train heeds the brakes and the traction cut-off")
        self.obeys.clicked.connect(lambda on: self.moved.emit(moves.ObeyBrakes(on)))
        self.view = TrackView()
        self.view.picked.connect(self.offer)
        self.menu = QMenu(self)
        self.setLayout(row(column(self.rate, self.obeys, spacing=0), (self.view, 1)))

    def show_train(self, train: TrainPanel) -> None:
        self.obeys.setChecked(train.obeys_brakes)
        self.view.show_train(train)

    def offer(self, ahead: int, where: QPoint) -> None:
        """Show a menu of what can be laid that many metres ahead."""
        self.menu.clear()
        level, frame, there = self._level(), self._selected(), f"{ahead:,} m ahead"
        self._add(
            f"Announced border to {level}, {there}",
            "A group that announces the level chosen under Balises, and one at the border",
            moves.lay_border(level, ahead, announced=True),
        )
        border = moves.lay_border(level, ahead, announced=False)
        self._add(f"Border to {level}, {there}", "A group that orders that level, with no announcement", border)
        self._add(f"Signal at danger, {there}", "A group that trips a train in level 1", moves.lay_danger(ahead))
        telegram = moves.lay_telegram(frame, ahead) if frame and frame.kind == Kind.BALISE else None
        self._add(f"Selected telegram, {there}", "The balise that is selected in the trace", telegram)
        self.menu.addSeparator()
        self._add("Clear the track", "Take up every balise group", moves.ClearTrack())
        self.menu.popup(where)

    def _add(self, text: str, tooltip: str, move: moves.Move | None) -> None:
        entry(self.menu, text, tooltip, partial(self.moved.emit, move)).setEnabled(move is not None)

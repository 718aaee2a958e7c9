"""The desk of free play. Each control gives a move, and shows what the last panel says."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, get_args

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QMenu, QSpinBox, QToolButton, QWidget

from core.language import visible
from core.language.names import State
from core.play import moves
from core.play.moves import Move
from core.play.panel import Panel, StmPanel
from core.signals.catalogue import StmAction
from core.trace.frames import Frame, Sap, sap_name
from gui.parts.widgets import Part, entry, label, named, row
from gui.play.track_row import TrackRow

_MODES = ("SB", "FS", "SN", "SR", "OS", "LS", "UN", "SH", "NL", "SL", "TR", "PT")
_CONNECTIONS = {"Control": Sap.CONTROL, "DMI": Sap.DMI1, "TIU": Sap.TIU, "BIU": Sap.BIU, "Juridical": Sap.JURIDICAL}
_BRAKES = {"emergency": "Emergency brake", "service": "Service brake", "release": "Release"}
_ONCE = ("test", "record", "fail")
"""National events that have no end."""
_AUTOMATIC = {
    "onboard": ("Acts by itself", "It follows orders, answers requests and reopens its connections"),
    "stm": ("Bench gives orders", "The bench orders states as SUBSET-035 10.3.2 says. An order of yours ends that"),
}
_GAP = 10
_FILLS = 1000
"""A stretch that leaves nothing to the blank at the end of a row."""


def _choice(name: str, tooltip: str, items: Iterable[str] = ()) -> QComboBox:
    box = named(QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents), name, tooltip)
    box.addItems(list(items))
    return box


def _tool(text: str) -> QToolButton:
    made = QToolButton()
    made.setText(text)
    return made


def _group(*parts: Part, spacing: int = 2) -> QWidget:
    holder = QWidget()
    holder.setLayout(row(*parts, spacing=spacing))
    return holder


class Desk(QWidget):
    moved = Signal(object)

    def __init__(self, selected: Callable[[], Frame | None]) -> None:
        """`selected` gives the frame that is selected in the trace."""
        super().__init__()
        self.panel: Panel | None = None
        self.buttons: dict[str, QToolButton] = {}
        """By what they do, such as "report FA", "brake emergency" and "connection BIU"."""
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(8, 3, 6, 3)
        self._grid.setVerticalSpacing(3)
        self._train_rows()
        self._track_row(selected)
        self._stm_rows()
        self._grid.setRowStretch(self._grid.rowCount(), 1)
        self.setAccessibleName("Desk")
        self.setEnabled(False)

    def _add_row(self, title: str, *parts: Part) -> QWidget:
        """Returns its heading."""
        at, heading = self._grid.rowCount(), label(title)
        heading.setForegroundRole(self.palette().ColorRole.PlaceholderText)
        self._grid.addWidget(heading, at, 0)
        self._grid.addLayout(row(*parts, None, spacing=_GAP), at, 1)
        return heading

    def _button(self, name: str, text: str, tooltip: str, move: Callable[[], Move]) -> QToolButton:
        self.buttons[name] = made = named(_tool(text), name, tooltip)
        made.setMinimumWidth(self.fontMetrics().horizontalAdvance("0000") + 4)
        made.clicked.connect(lambda: self.moved.emit(move()))
        return made

    def _set(self, name: str, value: Any) -> None:
        self.moved.emit(moves.Set(name, value))

    def _train_rows(self) -> None:
        self.power = named(QCheckBox("Power"), "Power", "Switch the device under test on or off")
        self.cab = _choice("Cab", "The active cab", ("A", "B", "none"))
        self.direction = _choice("Direction", "The direction controller", ("forward", "neutral", "backward"))
        self.speed = named(QSpinBox(suffix=" km/h", maximum=600, singleStep=10), "Speed")
        self.speed.setKeyboardTracking(False)
        self.speed.setToolTip("The speed that the driver goes to")
        self.power.clicked.connect(lambda on: self._set("power", on))
        self.cab.textActivated.connect(partial(self._set, "cab"))
        self.direction.textActivated.connect(partial(self._set, "direction"))
        self.speed.valueChanged.connect(self._drive)
        self.mode = _choice("Mode to preset", "The mode for Preset", _MODES)
        self.preset_level = _choice("Level to preset", "The level for Preset")
        preset = self._button(
            "preset", "Preset to", "Put the on-board into this mode and level, with valid train data",
            lambda: moves.Set("preset", {"mode": self.mode.currentText(), "level": self.preset_level.currentText()}),
        )  # fmt: skip
        self._preset = _group(preset, self.mode, self.preset_level)
        cab = _group(label("Cab"), self.cab, self.direction, spacing=4)
        self._add_row("Train", self.power, cab, self.speed, self._preset)

        self.level = _choice("Level ahead", "The level of the line ahead")
        self.distance = named(QSpinBox(prefix="in ", suffix=" m", minimum=1, maximum=30_000), "Distance to the border")
        self.distance.setSingleStep(100)
        self.distance.setValue(500)
        announce = self._button(
            "announce", "Announce", "Pass a balise group that announces this level at that distance",
            lambda: moves.announce(self.level.currentText(), self.distance.value()),
        )  # fmt: skip
        border = self._button(
            "border", "Pass border", "Pass a balise group that orders this level now",
            lambda: moves.border(self.level.currentText()),
        )  # fmt: skip
        trip = self._button("trip", "Trip", "Pass a level 1 signal at danger", moves.trip)
        self.telegram = named(_tool("Compose…"), "Compose a telegram", "Write a telegram of your own")
        self.lay = named(_tool("Lay…"), "Lay", "Lay a border or another balise group at that distance ahead")
        ahead = _group(announce, self.lay, self.distance)
        self._add_row("Balises", self.level, ahead, _group(border, trip, self.telegram))

    def _track_row(self, selected: Callable[[], Frame | None]) -> None:
        self.track = TrackRow(self.level.currentText, selected)
        self.track.moved.connect(self.moved)
        self.track.rate.valueChanged.connect(self._drive)
        self.lay.clicked.connect(
            lambda: self.track.offer(self.distance.value(), self.lay.mapToGlobal(self.lay.rect().bottomLeft()))
        )
        self._add_row("Track", (self.track, _FILLS))

    def _drive(self) -> None:
        rate = self.track.rate.value()
        self._set("motion", {"speed": self.speed.value()} | ({"acceleration": rate} if rate else {}))

    def _stm_rows(self) -> None:
        self.stm = _choice("STM", "The STM that the rows below are for")
        self.stm.setPlaceholderText("none has connected")
        self.stm_power = named(QCheckBox("Power"), "STM power", "Switch this STM on or off")
        self.isolated = named(QCheckBox("Isolated"), "Isolated", "The isolation switch of this STM")
        self.automatic = QCheckBox()
        self.national = named(_tool("National event"), "", "Something that its own trackside would cause")
        self.national.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.national.setStyleSheet("QToolButton { padding: 0 10px 0 2px; }")
        self.national.setMenu(self._national_menu())
        self.stm.activated.connect(lambda: self.show_panel(self.panel))
        self.stm_power.clicked.connect(lambda on: self._for_stm(moves.SwitchStm, on))
        self.automatic.clicked.connect(lambda on: self._for_stm(moves.SetAutomatic, on))
        self.isolated.clicked.connect(self._isolate)
        self._add_row("STM", self.stm, self.stm_power, self.isolated, self.automatic, self.national)

        self._reports = self._states("Report", moves.STATES, moves.report, "The STM reports that it is in")
        self._requests = self._states("Request", moves.REQUESTS, moves.request, "The STM asks for")
        self._orders = self._states("Order", moves.ORDERS, moves.order, "Order the STM to")
        self._add_row("State", self._reports, self._requests, self._orders)

        brakes = [
            self._button(f"brake {kind}", text, "Send STM-128, in any state", partial(self._move, moves.brake, kind))
            for kind, text in _BRAKES.items()
        ]
        self._brakes = _group(*brakes)
        self._brake_heading = self._add_row("Command", self._brakes)

        self.finally_ = named(QCheckBox("Drop finally"), "Drop finally", "The STM may not connect again")
        toggles = [self._button(f"connection {name}", name, "", partial(self._toggle, name)) for name in _CONNECTIONS]
        for toggle in toggles:
            toggle.setCheckable(True)
        self._connections = _group(*toggles)
        self._add_row("Connections", self._connections, self.finally_)

    def _states(self, verb: str, states: Sequence[str], move: Callable[[int, str], Move], tooltip: str) -> QWidget:
        buttons = [
            self._button(f"{verb.lower()} {state}", state, f"{tooltip} {state}", partial(self._move, move, state))
            for state in states
        ]
        return _group(label(f"{verb} "), *buttons)

    def _national_menu(self) -> QMenu:
        menu = QMenu(self)
        actions = get_args(StmAction.model_fields["action"].annotation)

        def add(to: QMenu, action: str, on: bool) -> None:
            text = action.replace("_", " ").capitalize()
            tooltip = f"The STM {'acts as if its own system had caused' if on else 'ends'}: {text.lower()}"
            entry(to, text, tooltip, lambda: self._for_stm(moves.National, action, on))

        for action in actions:
            add(menu, action, True)
        menu.addSeparator()
        ends = menu.addMenu("End of")
        ends.menuAction().setToolTip("End an event that lasts")
        for action in actions:
            if action not in _ONCE:
                add(ends, action, False)
        return menu

    @property
    def chosen(self) -> StmPanel | None:
        stms = self.panel.stms if self.panel else ()
        return next((stm for stm in stms if stm.nid_stm == self.stm.currentData()), None)

    def _move(self, move: Callable[[int, str], Move], word: str) -> Move:
        return move(self.stm.currentData(), word)

    def _for_stm(self, move: Callable[..., Move], *details: object) -> None:
        self.moved.emit(move(self.stm.currentData(), *details))

    def _isolate(self, on: bool) -> None:
        isolated = set(self.panel.inputs.get("isolation", ())) if self.panel else set()
        self._set(
            "isolation", sorted((isolated - {self.stm.currentData()}) | ({self.stm.currentData()} if on else set()))
        )

    def _sap(self, name: str) -> int:
        return self.panel.dmi_sap if self.panel and name == "DMI" else _CONNECTIONS[name]

    def _toggle(self, name: str) -> Move:
        nid_stm, sap, final = self.stm.currentData(), self._sap(name), self.finally_.isChecked()
        if self.chosen and sap in self.chosen.connections:
            return moves.Drop(nid_stm, sap, final)
        return moves.Open(nid_stm, sap)

    def show_panel(self, panel: Panel | None) -> None:
        """With None, the desk keeps its last look and takes no input."""
        self.panel = panel
        self.setEnabled(panel is not None)
        if panel is None:
            return
        inputs, offered = panel.inputs, panel.offered
        self.power.setChecked(bool(inputs.get("power")))
        for name, box in (("cab", self.cab), ("direction", self.direction)):
            if not box.view().isVisible():
                box.setCurrentText(inputs.get(name, ""))
        if not self.speed.hasFocus():
            with QSignalBlocker(self.speed):
                self.speed.setValue(round(inputs.get("motion", {}).get("speed", 0)))
        controls = {"power": self.power, "cab": self.cab, "direction": self.direction, "motion": self.speed}
        for name, control in (controls | {"preset": self._preset}).items():
            control.setEnabled(name in offered)
        for part in (self.lay, self.track):
            part.setEnabled("motion" in offered)
        self.track.show_train(panel.train)
        self._list_stms(panel)
        self._show_stm(panel, self.chosen)

    def _list_stms(self, panel: Panel) -> None:
        nids = [stm.nid_stm for stm in panel.stms]
        if nids != [self.stm.itemData(index) for index in range(self.stm.count())] or not self.level.count():
            chosen = self.stm.currentData()
            self.stm.clear()
            for nid_stm in nids:
                self.stm.addItem("", nid_stm)
            self.stm.setCurrentIndex(max(0, self.stm.findData(chosen)))
            for box in (self.level, self.preset_level):
                box.clear()
                box.addItems([*(f"NTC {nid_stm}" for nid_stm in nids), "L1", "L0", "L2", "L3"])
            self.preset_level.setCurrentText("L1")
        for index, stm in enumerate(panel.stms):
            if (text := visible(f"{stm.nid_stm} {stm.name[:20]} · {stm.state}")) != self.stm.itemText(index):
                self.stm.setItemText(index, text)

    def _show_stm(self, panel: Panel, stm: StmPanel | None) -> None:
        played, connections = panel.side == "onboard", stm.connections if stm else frozenset()
        for widget in (self.stm_power, self._reports, self._requests, self._brakes, self._brake_heading):
            widget.setVisible(played)
        self._orders.setVisible(not played)
        for group in (self._reports, self._requests, self._orders):
            group.setEnabled(Sap.CONTROL in connections)
        self._brakes.setEnabled(Sap.BIU in connections)
        self.stm_power.setChecked(bool(stm and stm.switched_on))
        self.isolated.setEnabled(bool(stm) and "isolation" in panel.offered)
        self.isolated.setChecked(bool(stm and stm.nid_stm in panel.inputs.get("isolation", ())))
        text, tooltip = _AUTOMATIC[panel.side]
        self.automatic.setText(text)
        self.automatic.setToolTip(tooltip)
        self.automatic.setEnabled(stm is not None)
        self.automatic.setChecked(not stm or stm.automatic)
        powered = bool(stm and stm.state != State.NP)
        self.national.setEnabled(powered and (played or "national" in panel.offered))
        for name in _CONNECTIONS:
            toggle, is_open = self.buttons[f"connection {name}"], self._sap(name) in connections
            if not toggle.isDown():
                toggle.setChecked(is_open)
            toggle.setText(f"{'●' if is_open else '○'} {name}")
            toggle.setToolTip(f"{'Drop' if is_open else 'Open'} the {sap_name(self._sap(name))} connection")
            toggle.setEnabled(is_open or (played and powered))

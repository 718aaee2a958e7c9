"""The fields of a device profile (docs/profile.md), on tabs."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QLineEdit, QTabWidget, QWidget

from core.clock import format_duration
from core.profile import Options, Profile, standard_delays
from drivers.wiring_plan import WIRE_SIGNALS
from gui.device.grid import Column, Grid
from gui.device.profile_text import Items, Pairs, Value, Word, given, kept
from gui.parts.forms import button, form, heading, hint, page
from gui.parts.theme import icon
from gui.parts.widgets import Part, column, named, row, tip

_YES_NO = {"Not declared": "", "Yes": "true", "No": "false"}
_ANTENNA = {
    "Not declared": "",
    "Alternative 1 of interface K is not used": "none",
    "The on-board vouches for the antenna (8a.1)": "guaranteed",
    "The STM must check the antenna (8a.2)": "needed",
}
_OPTIONS = {
    "antenna_check": "On-board: antenna check",
    "closes_connections": "STM: closes its other connections in CS",
    "reports_failure": "STM: can report FA",
    "national_trip": "STM: has a National Trip Procedure",
    "sends_speeds": "STM: sends a max speed and a system speed",
    "hides_failed_levels": "On-board: hides the levels of failed STMs",
    "closes_failed_stm": "On-board: disconnects a failed STM",
    "service_brake": "On-board: has a service brake command",
    "dual_bus": "Has two buses",
    "long_error_period": "Two bad telegrams within 5 s end a connection finally",
    "second_dmi_channel": "On-board: has DMI channel 2",
    "flexible_train_data": "On-board: the driver types in the train data",
    "needs_data": "STM: asks for Specific NTC Data",
    "data_view": "STM: has values for the data view",
    "train_commands": "Train interface commands",
    "juridical_data": "Juridical data",
    "test_procedure": "Test procedure",
    "test_in_po": "STM: can ask for its test in PO",
    "test_in_co": "STM: can ask for its test in CO",
    "test_in_de": "STM: can ask for its test in DE",
    "test_in_cs": "STM: can ask for its test in CS",
    "test_in_hs": "STM: can ask for its test in HS",
    "test_in_da": "STM: can ask for its test in DA",
}
_DELAYS = [
    Column("Identity", "The functional identity of SUBSET-074-2", 7, fixed=True),
    Column("Delay", "Ts1 of one identity is not Ts1 of another", 6, fixed=True),
    Column("Declared", "The supplier's value, such as 1.5 s or 200 ms", 11),
    Column("Default", "The bench's own value, which counts while none is declared", 7, fixed=True),
    Column("What is measured", "The delay runs from the first event to the second", fixed=True),
]
_STMS = [
    Column("NID_STM", "0 to 254", 10),
    Column("Name", "As the DMI spells it in “… failed”"),
    Column("KER", "KVB, Ebicab or RSDD. Identity 008 needs one", 6, tick=True),
]
_DATA = [Column("NID_DATA", "0 to 255", 10), Column("Value to enter", "In place of the default that the STM offers")]
_WIRES = {
    "": Column("Signal", "What the wire carries", 19, WIRE_SIGNALS),
    "line": Column(
        "Line", "The bench drives rts and dtr, and reads the rest", 6, ("", "rts", "dtr", "cts", "dsr", "cd", "ri")
    ),
    "port": Column("Port", "Of the modem line. Empty: the serial link's own"),
    "dbc": Column("DBC file", "A relative path counts from the profile's folder"),
    "can_signal": Column("CAN signal", "MESSAGE.SIGNAL in the DBC file"),
    "bus": Column("Bus", "can:INTERFACE/CHANNEL?bitrate=500000. Empty: the CAN link's own"),
    "invert": Column("Invert", "The wire is active when it is low", 5, tick=True),
    "debounce": Column("Debounce", "How long a level must last to count, such as 20 ms", 9),
    "active": Column("Active", "The signal's value on an active wire, unless true: A for cab, [20] for isolation", 6),
}
_DESK = {
    "link": ("Link", "None", "tcp://HOST:PORT, serial:PORT or can:INTERFACE/CHANNEL"),
    "bus": ("STM bus", "None", "tcp://HOST:PORT or serial:PORT of a gateway to the PROFIBUS"),
    "adaptor": ("Test adaptor", "None", "tcp://HOST:PORT or serial:PORT of the adaptor of SUBSET-094"),
}
_SIDES = {"What it says on the link": "", "On-board": "onboard", "STM": "stm"}
_BUS = {
    "safety_level": ("Safety level", "As an STM, the highest at which the bench connects: 0, 2 or 4"),
    "idle_timeout": ("Idle time-out", "The one that the bench announces"),
    "static_time": ("Static transfer time", "The one that the bench announces"),
    "dynamic_time": ("Dynamic transfer time", "The one that the bench announces"),
}
_SUBJECTS = ("packet", "signal", "rule")
_DEVIATIONS = [
    Column("By", "Whether a packet, an output signal or a rule of the monitor deviates", 8, _SUBJECTS),
    Column("Name", "Such as STM-176, dmi_sounds or the id of a rule", 20),
    Column("Defect", "Its number in the supplier's list of defects", 10),
    Column("Reason", "Why the device deviates. Every result quotes it"),
]


def _text(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _list(word: Word) -> Items:
    return Items([Word(each.strip(), word.mark) for each in word.text.strip("[]").split(",") if each.strip()])


class ProfileForm(QTabWidget):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Parts of the profile")
        self._marks: list[tuple[QLineEdit, QAction]] = []
        self.lines = {
            key: named(QLineEdit(placeholderText=empty), "", tooltip)
            for key, empty, tooltip in (
                ("name", "Default", "Names the profile in recordings and reports"),
                ("power_off", "1 s", "How long the power stays off before each execution"),
                ("start_up", "60 s", "The longest time from power-on until the device is ready"),
                ("latency", "0 s", "The longest that gateways and adapters hold a frame back, in either direction"),
                ("dmi_configurations", "All", "Those that the on-board can take, with commas between: 7a.1, 7a.2"),
                ("nid_stm", "What the STM announces", "0 to 254"),
            )
        }
        self.options = {key: QComboBox() for key in dict.fromkeys([*_OPTIONS, *Options.model_fields])}
        for key, box in self.options.items():
            for text, value in (_ANTENNA if key == "antenna_check" else _YES_NO).items():
                box.addItem(text, value)
            box.activated.connect(self.edited)
        self.delays = Grid("Supplier delays", _DELAYS)
        self.delays.setWordWrap(True)
        self.delays.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().lineSpacing() + 6)
        self.stms = Grid("Installed STMs", _STMS, "Add at least one STM for the bench to play.")
        self.data = Grid("Data values", _DATA, "The bench enters the defaults that the STM offers.")
        none = "No wires. Add one for a signal that is on a modem line or in a CAN message, such as the brake."
        self.wires = Grid("Wires", list(_WIRES.values()), none)
        self.deviations = Grid("Known deviations", _DEVIATIONS, "No known deviations: every check is judged.")
        usual = Profile().bus.model_dump(mode="json")
        self.desk = {key: named(QLineEdit(placeholderText=empty), "", text) for key, (_, empty, text) in _DESK.items()}
        self.bus = {key: named(QLineEdit(placeholderText=str(usual[key])), "", text) for key, (_, text) in _BUS.items()}
        self.side = QComboBox()
        for text, value in _SIDES.items():
            self.side.addItem(text, value)
        self.side.activated.connect(self.edited)
        for edit in (*self.desk.values(), *self.bus.values()):
            edit.textEdited.connect(self.edited)
        self._bus_text_only: dict[str, object] = {}
        self._text_only: dict[str, object] = {}
        """What has no field of its own is kept as the text gave it."""
        self._stm_settings: dict[str, dict[str, object]] = {}
        self._grids = self.delays, self.stms, self.data, self.wires, self.deviations
        for signal in (*(each.textEdited for each in self.lines.values()), *(each.edited for each in self._grids)):
            signal.connect(self.edited)
        self._build()

    def _build(self) -> None:
        lines, options = self.lines, self.options
        general = form(
            ("&Name", lines["name"]),
            ("Power off for", lines["power_off"]),
            ("Ready within", lines["start_up"]),
            ("Latency of gateways", lines["latency"]),
        )
        advice = hint("SUBSET-074-2 leaves the delays Ts to the supplier. Declare them before you judge a device.")
        self._tab("Name and delays", general, heading("Supplier delays"), advice, (self.delays, 1))
        declared = form(*((_OPTIONS.get(key, key), box) for key, box in options.items()))
        advice = hint("What the device is like. A case that needs the opposite of what is declared is NOT_APPLICABLE.")
        self._tab("Options", advice, declared, None)
        onboard = form(("DMI configurations", lines["dmi_configurations"]))
        self.add_stm = self._table_tab(
            "On-board", self.stms, self._new_stm, onboard, heading("Its installed STMs, which the bench plays")
        )
        stm = form(("NID_STM", lines["nid_stm"]))
        self.add_data = self._table_tab(
            "STM", self.data, lambda: (_free(self.data, 1), ""), stm, heading("Values for its data entry")
        )
        channels = form(*((_DESK[key][0], edit) for key, edit in self.desk.items()), ("The device is", self.side))
        advice = hint("With these, a run needs nothing but this profile. A bus is for the laboratory only.")
        layers = form(*((_BUS[key][0], edit) for key, edit in self.bus.items()))
        more = hint("Addresses and the other times of the bus are in the profile's text, and are kept.")
        self._tab("Desk", advice, channels, heading("The bench's safety layers"), layers, more, None)
        advice = hint(
            "A wire is either a modem line (Line, Port) or a signal of a DBC file (DBC file, CAN signal, Bus)."
        )
        self.add_wire = self._table_tab("Wires", self.wires, self._new_wire, advice)
        advice = hint("A check that a known deviation breaks is set aside, and the steps go on. That is never a PASS.")
        self.add_deviation = self._table_tab("Deviations", self.deviations, lambda: ("packet", "", "", ""), advice)

    def _tab(self, title: str, *parts: Part) -> None:
        self.addTab(page(column(*parts, margin=10, spacing=8)), title)

    def _table_tab(self, title: str, grid: Grid, new: Callable[[], Sequence[object]], *above: Part) -> QWidget:
        add = button("Add", "Add a row to the table", lambda: grid.add_row(new()))
        remove = button("Remove", "Remove the row that the cursor is in", grid.remove_row)
        self._tab(title, *above, (grid, 1), row(add, remove, None))
        return add

    def _new_stm(self) -> Sequence[object]:
        number = _free(self.stms, 20)
        return number, f"NTC-{number}", False

    def _new_wire(self) -> Sequence[object]:
        taken = {words[0].text for words in self.wires.words()}
        name = next((each for each in ("emergency_brake", "service_brake", *WIRE_SIGNALS) if each not in taken), "")
        return [name, *[None] * (len(_WIRES) - 1)]

    def fill(self, profile: Profile) -> None:
        content = profile.model_dump(mode="json", exclude_defaults=True)
        for key, edit in self.lines.items():
            value = content.get(key)
            edit.setText(", ".join(value) or "[]" if isinstance(value, list) else _text(value))
        for key, box in self.options.items():
            with QSignalBlocker(box):
                box.setCurrentIndex(box.findData(_text(getattr(profile.options, key))))
        declared = content.get("delays", {})
        self.delays.fill(
            (identity, name, declared.get(identity, {}).get(name), format_duration(delay.declared), delay.meaning)
            for identity, delays in standard_delays().items()
            for name, delay in delays.items()
        )
        self._text_only = {key: content[key] for key in ("driver", "power_cycle") if key in content}
        for edits, section in ((self.desk, content.get("desk", {})), (self.bus, content.get("bus", {}))):
            for key, edit in edits.items():
                edit.setText(_text(section.get(key)))
        self.side.setCurrentIndex(self.side.findData(profile.desk.side or ""))
        self._bus_text_only = {key: value for key, value in content.get("bus", {}).items() if key not in _BUS}
        self._stm_settings = {
            str(stm.nid_stm): stm.model_dump(mode="json", exclude_defaults=True, exclude={"nid_stm", "name", "ker"})
            for stm in profile.stms
        }
        self.stms.fill((stm.nid_stm, stm.name, stm.ker) for stm in profile.stms)
        self.data.fill(profile.data_values.items())
        self.deviations.fill(
            (next(key for key in _SUBJECTS if getattr(each, key)), each.subject, each.defect, each.reason)
            for each in profile.deviations
        )
        self.wires.fill(
            [_text(wire.get(key)) if key else name for key in _WIRES] for name, wire in content.get("wires", {}).items()
        )

    def pairs(self) -> Pairs:
        """All that the fields hold, right or wrong."""
        lines, desk, bus = (self._words(edits) for edits in (self.lines, self.desk, self.bus))
        delays: dict[str, Pairs] = {}
        for identity, name, declared, *_ in self.delays.words():
            delays.setdefault(identity.text, []).append((name.text, declared))
        stms: list[Value] = [
            [
                ("nid_stm", number),
                ("name", name),
                *given([("ker", ker)]),
                *kept(self._stm_settings.get(number.text, {})),
            ]
            for number, name, ker in self.stms.words()
        ]
        wires: Pairs = []
        for name, *words in self.wires.words():
            keys = zip(list(_WIRES)[1:], words, strict=True)
            wires.append(
                (name, given([(key, _list(w) if key == "active" and w.text[:1] == "[" else w) for key, w in keys]))
            )
        values = [self.data.cell(row, 1).text() for row in range(self.data.rowCount())]  # With any spaces.
        deviations: list[Value] = [
            [(by.text, name), ("reason", reason), ("defect", defect)]
            for by, name, defect, reason in self.deviations.words()
        ]
        configurations = lines["dmi_configurations"]
        return given(
            [
                ("format", Word("1")),
                ("name", lines["name"]),
                ("options", given([(key, Word(box.currentData())) for key, box in self.options.items()])),
                ("delays", given([(identity, given(named)) for identity, named in delays.items()])),
                ("stms", Items(stms)),
                ("dmi_configurations", _list(configurations) if configurations.text else configurations),
                ("nid_stm", lines["nid_stm"]),
                (
                    "data_values",
                    [(number, Word(value)) for (number, _), value in zip(self.data.words(), values, strict=True)],
                ),
                ("power_off", lines["power_off"]),
                ("start_up", lines["start_up"]),
                ("latency", lines["latency"]),
                *kept(self._text_only),
                ("desk", given([*desk.items(), ("side", Word(self.side.currentData()))])),
                ("bus", [*given([*bus.items()]), *kept(self._bus_text_only)]),
                ("wires", wires),
                ("deviations", Items(deviations) if deviations else []),
            ]
        )

    def _words(self, edits: dict[str, QLineEdit]) -> dict[str, Word]:
        return {key: Word(edit.text().strip(), partial(self._mark, edit)) for key, edit in edits.items()}

    def clear_marks(self) -> None:
        for edit, action in self._marks:
            edit.removeAction(action)
            action.deleteLater()
        self._marks = []
        for grid in self._grids:
            grid.clear_marks()

    def marked_tabs(self) -> set[int]:
        marked = [*(edit for edit, _ in self._marks), *(grid for grid in self._grids if grid.marked)]
        return {self.indexOf(parent) for each in marked if (parent := each.parentWidget())}

    def _mark(self, edit: QLineEdit, problem: str) -> None:
        action = edit.addAction(icon("fail"), QLineEdit.ActionPosition.LeadingPosition)
        action.setToolTip(tip(problem))
        self._marks.append((edit, action))


def _free(grid: Grid, start: int) -> int:
    taken = {words[0].text for words in grid.words()}
    return next(number for number in count(start) if str(number) not in taken)

"""The composer's window: what to send, where and how often, and the favourites."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QDialog, QInputDialog, QPlainTextEdit, QSpinBox, QWidget

from core.clock import MS
from core.language import (
    MESSAGE_PACKETS,
    SUPPLIER_PACKETS,
    TELEGRAM_PACKETS,
    packet_def,
    parse_hex,
    parse_telegram,
    read_telegram,
    visible,
)
from core.language.names import Nid, State
from core.layers.spoils import Spoil
from core.play import moves
from core.play.draft import MOST_PACKETS, Draft, warnings
from core.play.panel import Panel, StmPanel
from core.play.play import SHORTEST_PERIOD
from core.trace.frames import ALL_STMS, Frame, Kind, Sap, sap_name
from gui.composer.form import Form
from gui.parts.theme import colours, fixed_font, styled
from gui.parts.widgets import ElidedLabel, ask, button, column, label, named, row
from gui.workbench import Workbench
from testdb.favourites import Favourite, change_favourite, read_favourites

_SAPS = (Sap.CONTROL, Sap.DMI1, Sap.DMI2, Sap.DMI3, Sap.DMI4, Sap.TIU, Sap.BIU, Sap.JURIDICAL, Sap.ODOMETER)
_LONGEST_HEX = 20_000
_MOST_WARNINGS = 3
_SPOILS: dict[Spoil, str] = {
    "crc": "Wrong CRC",
    "lose": "Lost",
    "repeat": "Sent twice",
    "reorder": "Overtaken",
    "lower_level": "Lower safety level",
    "too_old": "Stamp too old",
    "too_young": "Stamp too young",
}


class Composer(QDialog):
    moved = Signal(object)
    """A move for the free play under way."""

    def __init__(self, workbench: Workbench, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._workbench = workbench
        self._panel: Panel | None = None
        self._drafts = {False: Draft(), True: Draft(True)}
        self._favourites: list[Favourite] = []
        self._mistake = ""
        """In the hex that is being typed."""
        self._own_report = True
        """Whether STM-15 is still the composer's own, which follows the STM's state."""
        self.frame: Frame | None = None
        self.objections: list[str] = []
        self._build()
        self._connect()
        self._choose_kind()
        workbench.background(read_favourites, self._list_favourites)

    def _build(self) -> None:
        self.setWindowTitle("Composer")
        self.kind = named(QComboBox(), "Kind")
        self.kind.addItems(["Message", "Balise telegram"])
        self.stm = named(QSpinBox(maximum=ALL_STMS - 1, value=20), "NID_STM", "The STM whose connection it goes on")
        self.sap = named(QComboBox(), "Connection", "It follows the packets, until you choose another")
        for sap in _SAPS:
            self.sap.addItem(sap_name(sap), int(sap))
        self._route = label("STM"), self.stm, label("on"), self.sap
        self.packets = named(QComboBox(maxVisibleItems=24), "Add a packet")
        self.favourites = named(QComboBox(placeholderText="Favourites"), "Favourites")
        for box, letters in ((self.packets, 14), (self.favourites, 16)):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(letters)
        self.packets.view().setMinimumWidth(52 * self.fontMetrics().horizontalAdvance("0"))
        self.keep = button("Keep…", "Keep this as a favourite")
        self.forget = button("Forget", "Remove the chosen favourite")
        self.form = Form()
        self.hex = named(QPlainTextEdit(tabChangesFocus=True), "Bytes", "Type or paste hex here, and the form follows")
        self.hex.setFont(fixed_font())
        self.hex.setFixedHeight(3 * self.hex.fontMetrics().lineSpacing() + 12)
        self.summary, self.warning, self.hint = ElidedLabel(), label(wrap=True), ElidedLabel()
        self.summary.setFont(styled(self.font(), bold=True))
        self.warning.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.warning.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.period = named(QSpinBox(suffix=" ms", minimum=SHORTEST_PERIOD // MS, maximum=3_600_000), "Period")
        self.period.setValue(1000)
        self.repeat = button("Send every", "Send it now, and again after each period")
        self.halt = button("Stop repeating", "Stop all periodic messages")
        self.spoil = named(QComboBox(), "Telegram", "Break the safety layers on purpose when you press Send")
        self.spoil.addItem("Sound telegram", None)
        for how, words in _SPOILS.items():
            self.spoil.addItem(words, how)
        self.send = button("&Send", "Send it once")
        for each in (self.keep, self.forget, self.repeat, self.halt, self.send):
            each.setAutoDefault(False)  # Enter in a field must not put a message on the bus.
        top = row(self.kind, *self._route, self.packets, None, self.favourites, self.keep, self.forget)
        bottom = row((self.hint, 1), self.halt, self.repeat, self.period, self.spoil, self.send)
        self.setLayout(column(top, (self.form, 1), self.summary, self.hex, self.warning, bottom, margin=8, spacing=6))
        self.resize(116 * self.fontMetrics().horizontalAdvance("0"), 42 * self.fontMetrics().height())

    def _connect(self) -> None:
        self.kind.activated.connect(self._choose_kind)
        self.packets.activated.connect(self._add_packet)
        self.stm.valueChanged.connect(self._rerouted)
        self.sap.activated.connect(self._rerouted)
        self.form.edited.connect(self._form_edited)
        self.hex.textChanged.connect(self._hex_edited)
        self.favourites.activated.connect(lambda index: self.load(self._favourites[index].frame))
        self.favourites.currentIndexChanged.connect(lambda index: self.forget.setEnabled(index >= 0))
        self.keep.clicked.connect(self._ask_name)
        self.forget.clicked.connect(lambda: self._change_favourite(self._favourites[self._favourite].name, None))
        self.send.clicked.connect(lambda: self._go(0))
        self.repeat.clicked.connect(lambda: self._go(self.period.value() * MS))
        self.halt.clicked.connect(self._stop_repeating)
        self.forget.setEnabled(False)

    @property
    def draft(self) -> Draft:
        return self._drafts[bool(self.kind.currentIndex())]

    @property
    def _favourite(self) -> int:
        return self.favourites.currentIndex()

    @property
    def _played(self) -> StmPanel | None:
        stms = self._panel.stms if self._panel else ()
        return next((stm for stm in stms if stm.nid_stm == self.stm.value()), None)

    @property
    def _can_spoil(self) -> bool:
        on_connection = not self.draft.telegram and self.sap.currentData() != Sap.ODOMETER
        return bool(self._panel and self._panel.on_bus and on_connection)

    def show_panel(self, panel: Panel | None) -> None:
        """The free play under way, if there is one."""
        before, self._panel = self._panel, panel
        if panel and panel.stms and (before is None or not before.stms) and not self._played:
            self.stm.setValue(panel.stms[0].nid_stm)
        if panel and (before is None or before.side != panel.side):
            self._list_packets()
        message, stm = self._drafts[False], self._played
        if self._own_report and panel and stm:
            before_report = [(each.nid, dict(values)) for each, values in message.packets]
            if panel.side == "onboard" and not message.packets:
                message.add(15)
            elif panel.side == "stm":
                message.packets = [each for each in message.packets if each[0].nid != Nid.STATE_REPORT]
            message.set_state(stm.state if stm.state != State.NP else State.PO)
            if before_report != [(each.nid, values) for each, values in message.packets]:
                self._show_draft()
        self._judge()

    def load(self, frame: Frame) -> None:
        """A message or a telegram from the trace or the favourites."""
        telegram = frame.kind == Kind.BALISE
        self._drafts[telegram] = Draft.of(frame.payload, telegram, frame.nid_stm)
        self._own_report &= telegram
        self.kind.setCurrentIndex(telegram)
        if not telegram:
            if self.sap.findData(int(frame.sap)) < 0:
                self.sap.addItem(sap_name(frame.sap), int(frame.sap))
            self.sap.setCurrentIndex(self.sap.findData(int(frame.sap)))
            if frame.nid_stm != ALL_STMS:
                self.stm.setValue(frame.nid_stm)
        self._choose_kind()

    def show_telegram(self) -> None:
        self.kind.setCurrentIndex(1)
        self._choose_kind()

    def _choose_kind(self) -> None:
        for widget in self._route:
            widget.setVisible(not self.draft.telegram)
        self._list_packets()
        self._show_draft()

    def _list_packets(self) -> None:
        """Those that the bench's side sends come first."""
        device = self._panel.side if self._panel else ""
        table = TELEGRAM_PACKETS if self.draft.telegram else MESSAGE_PACKETS
        known = [each for each in table.values() if not (each.telegram and each.nid == 255)]
        known += [] if self.draft.telegram else [packet_def(SUPPLIER_PACKETS[0])]
        self.packets.clear()
        self.packets.setPlaceholderText("Add a packet…")
        for wrong_way in (False, True):
            group = [each for each in known if (bool(device) and each.sender == device) == wrong_way]
            if wrong_way and group:
                self.packets.insertSeparator(self.packets.count())
            for each in group:
                self.packets.addItem(f"{each.name}  {each.title}", each.nid)
        self.packets.setCurrentIndex(-1)

    def _add_packet(self, index: int) -> None:
        draft = self.draft
        if len(draft.packets) < MOST_PACKETS:
            draft.add(self.packets.itemData(index))
            draft.raw = None
            self._own_report &= draft.telegram or draft.packets[-1][0].nid != Nid.STATE_REPORT
        self.packets.setCurrentIndex(-1)
        if (
            not draft.telegram
            and (sap := draft.usual_sap(self._panel.dmi_sap if self._panel else Sap.DMI1)) is not None
        ):
            self.sap.setCurrentIndex(self.sap.findData(int(sap)))
        self._show_draft()
        self.form.scrollToBottom()

    def _rerouted(self) -> None:
        self.show_panel(self._panel)
        self._show_draft()

    def _nid_stm(self) -> int:
        return ALL_STMS if self.sap.currentData() == Sap.ODOMETER else self.stm.value()

    def _show_draft(self) -> None:
        self.form.nid_stm = self._nid_stm()
        self.form.show_draft(self.draft)
        self._show_hex()

    def _form_edited(self) -> None:
        stm = self._played
        reports = [
            values["NID_STMSTATE"] for each, values in self._drafts[False].packets if each.nid == Nid.STATE_REPORT
        ]
        self._own_report &= bool(stm and reports == [stm.state if stm.state != State.NP else State.PO])
        self._show_hex()

    def _show_hex(self) -> None:
        self._mistake = ""
        self._judge()
        self.hex.blockSignals(True)
        self.hex.setPlainText(self.frame.payload.hex(" ") if self.frame else "")
        self.hex.blockSignals(False)

    def _hex_edited(self) -> None:
        text, telegram = self.hex.toPlainText(), self.draft.telegram
        try:
            if len(text) > _LONGEST_HEX:
                raise ValueError(f"the hex has more than {_LONGEST_HEX:,} characters")
            data = read_telegram(parse_telegram(text)).data if telegram else parse_hex(text)
        except ValueError as error:
            self._mistake = str(error)
        else:
            self._mistake, self._own_report = "", self._own_report and telegram
            self._drafts[telegram] = draft = Draft.of(data, telegram, self._nid_stm())
            if not telegram and (sap := draft.usual_sap(self._panel.dmi_sap if self._panel else Sap.DMI1)) is not None:
                self.sap.setCurrentIndex(self.sap.findData(int(sap)))
            self.form.show_draft(draft)
        self._judge()

    def _judge(self) -> None:
        panel, draft, mistake = self._panel, self.draft, self._mistake
        self.frame, self.objections = None, []
        if not mistake and (draft.packets or draft.telegram or draft.raw is not None):
            try:
                frame = draft.frame(self.stm.value(), self.sap.currentData())
                frame.to_bytes()
            except ValueError as error:
                mistake = str(error)
            else:
                saps = None if panel is None else self._played.connections if self._played else frozenset()
                self.frame, self.objections = frame, warnings(frame, panel.side if panel else None, saps)
        if self.frame:
            as_typed = ", sent exactly as they stand here" if draft.raw is not None else ""
            self.summary.setText(visible(f"{self.frame.decoded.summary} · {len(self.frame.payload)} bytes{as_typed}"))
        else:
            self.summary.setText("It cannot be sent" if mistake else "Add a packet, or paste hex below")
        lines = [mistake[:1].upper() + mistake[1:]] if mistake else self.objections[:_MOST_WARNINGS]
        self.warning.setText("\n".join(f"⚠ {visible(line)}" for line in lines))
        self.warning.setStyleSheet(f"color: {(colours().bad if mistake else colours().warning).name()}")
        for each in (self.send, self.repeat):
            each.setEnabled(bool(self.frame and panel))
        self.spoil.setVisible(self._can_spoil)
        self.keep.setEnabled(self.frame is not None)
        repeats = [text for _, text in panel.repeats] if panel else []
        self.halt.setVisible(bool(repeats))
        self.hint.setText(visible("; ".join(repeats)) if panel else "Start free play to send it.")

    def _go(self, period: int) -> None:
        if (frame := self.frame) is None:
            return

        spoil = self.spoil.currentData() if self._can_spoil else None

        def go(agreed: bool) -> None:
            if agreed:
                self.moved.emit(moves.Repeat(frame, period) if period else moves.Send((frame,), spoil=spoil))

        self._after_warning(go)

    def _after_warning(self, go: Callable[[bool], None]) -> None:
        if self.objections:
            listed = "\n".join(f"• {visible(each)}" for each in self.objections[:10])
            ask(self, f"A proper partner would not send this:\n\n{listed}", "Send anyway", go)
        else:
            go(True)

    def _stop_repeating(self) -> None:
        for key, _ in self._panel.repeats if self._panel else ():
            self.moved.emit(moves.StopRepeating(key))

    def _ask_name(self) -> None:
        if (frame := self.frame) is None:
            return

        def named_so(name: str) -> None:
            name = name.strip()[:80]
            if any(each.name == name for each in self._favourites):
                question = f"There is a favourite called {name!r} already."
                ask(
                    self, question, "Replace it", lambda agreed: self._change_favourite(name, frame) if agreed else None
                )
            elif name:
                self._change_favourite(name, frame)

        dialog = QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Keep as a favourite")
        dialog.setLabelText("Name")
        dialog.setTextValue(frame.decoded.summary)
        dialog.textValueSelected.connect(named_so)
        dialog.open()

    def _change_favourite(self, name: str, frame: Frame | None) -> None:
        self._workbench.background(
            lambda: change_favourite(name, frame), lambda kept: self._list_favourites(kept, name)
        )

    def _list_favourites(self, favourites: list[Favourite], chosen: str = "") -> None:
        self._favourites, names = favourites, [each.name for each in favourites]
        self.favourites.clear()
        self.favourites.addItems([visible(name) for name in names])
        self.favourites.setCurrentIndex(names.index(chosen) if chosen in names else -1)
        self.favourites.setEnabled(bool(names))

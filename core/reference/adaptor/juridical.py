"""The records of SUBSET-027 4.3 in their bits, from what goes into and comes out of the reference on-board."""

from collections import defaultdict, deque
from collections.abc import Iterable
from typing import Any

from core.adaptor import symbols
from core.adaptor.codec import Bits, bits_of, encode, encode_record, label
from core.adaptor.tables import Jru, Message, adaptor_variable
from core.clock import MS, SECOND, Time
from core.language import Decoded, Packet, default_values, encode_message, packet_def
from core.language.names import Nid, Order, State, ordered_state
from core.reference.device import Device
from core.signals.catalogue import read_signal
from core.trace.frames import ALL_STMS, Frame, Kind, Piece

_GENERAL_CYCLE = 5 * SECOND
_KEPT = 32
"""Packets of one number that may wait for their records."""
_HEADER = {
    "YEAR": 20, "MONTH": 1, "DAY": 1, "Q_SCALE": "1m", "NID_LRBG": "unknown", "D_LRBG": "unknown",
    "Q_DIRLRBG": "unknown", "Q_DLRBG": "unknown", "L_DOUBTOVER": "unknown", "L_DOUBTUNDER": "unknown",
    "DRIVER_ID": int.from_bytes(b"?" * 16, "big"), "NID_ENGINE": 1, "M_VERSION": 33,
}  # fmt: skip
_COMMANDS = {
    "emergency_brake": (Jru.EMERGENCY_BRAKE, "M_BRAKE_COMMAND_STATE"),
    "service_brake": (Jru.SERVICE_BRAKE, "M_BRAKE_COMMAND_STATE"),
    "traction_cut_off": (Jru.CUT_OFF, "M_TCO_COMMAND_STATE"),
}
_BUTTONS = {
    "start": "start",
    "shunting": "shunting",
    "non_leading": "non-leading",
    "eoa": "override",
    "train_data": "train-data-entry",
}


def _flags(name: str, raised: Iterable[str | None]) -> int:
    flags = adaptor_variable(name).flags
    return sum(1 << flags.index(flag) for flag in set(raised) if flag)


def _kind(level: str | None) -> str:
    return (level or "").partition(" ")[0]


class Juridical:
    """A `Device`: the on-board with JRI-1 among its outputs. It must see the messages, so it lies within the bus."""

    def __init__(self, device: Device) -> None:
        self._device = device
        self._mode, self._level = "SB", "L0"
        self._due: Time | None = 0
        """When the next general message is due. None without power."""
        self._speed = 0
        self._status: dict[str, Any] = {}
        self._last: dict[int, int] = {}
        """The value in the last record of each number that is sent on a change."""
        self._packets: defaultdict[tuple[int, int], deque[tuple[Packet, Decoded]]] = defaultdict(
            lambda: deque(maxlen=_KEPT)
        )
        self._waiting: list[tuple[int, dict[str, Any], Bits]] = []

    @property
    def deadline(self) -> Time | None:
        return min((time for time in (self._device.deadline, self._due) if time is not None), default=None)

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        if frame is not None:
            self._note_input(now, frame)
        outputs = self._device.step(now, frame)
        for output in outputs:
            self._note_output(output)
        records = [encode(Message.JURIDICAL, {}, record) for record in self._records(now)]
        return [*outputs, *(Frame(Piece.ADAPTOR, payload=message) for message in records)]

    def _records(self, now: Time) -> list[bytes]:
        """Those that have arisen by now. All have the same header (4.1.1.5)."""
        if self._due is not None and self._due <= now:
            self._due = now + _GENERAL_CYCLE
            self._add(Jru.GENERAL)
        waiting, self._waiting = self._waiting, []
        if not waiting or self._due is None:
            return []
        minutes, rest = divmod(now, 60 * SECOND)
        header = _HEADER | {
            "HOUR": minutes // 60 % 24, "MINUTES": minutes % 60, "SECONDS": rest // SECOND,
            "TTS": rest % SECOND // (50 * MS), "V_TRAIN": self._speed or "standstill",
            "M_LEVEL": _kind(self._level), "M_MODE": self._mode,
        }  # fmt: skip
        return [encode_record(number, header | values, packet) for number, values, packet in waiting]

    def _note_input(self, now: Time, frame: Frame) -> None:
        if frame.kind == Kind.DATA:
            self._keep_packets(frame)
        elif frame.kind == Kind.SIGNAL and not (reading := read_signal(frame)).problem:
            if reading.name == "power" and reading.value != (self._due is not None):
                self._due = now + _GENERAL_CYCLE if reading.value else None
                self._last.clear()
                self._packets.clear()
            elif reading.name == "driver":
                self._touched(reading.value["press"] or "")

    def _note_output(self, frame: Frame) -> None:
        if frame.kind == Kind.DATA and frame.nid_stm != ALL_STMS:
            self._keep_packets(frame)
        if frame.kind != Kind.SIGNAL or (reading := read_signal(frame)).problem:
            return
        name, value = reading.name, reading.value
        if name in _COMMANDS:
            self._on_change(*_COMMANDS[name], 1 if value else 0)
        elif name == "dmi_speed":
            self._speed = min(round(value), 600)
        elif name == "dmi_status":
            self._status = value
            self._on_change(Jru.SYMBOLS, "DMI_SYMB_STATUS", _flags("DMI_SYMB_STATUS", _symbols(value)))
        elif name == "dmi_texts":
            texts = {each["text"] for each in value if each["source"] == "system"}
            shown = (flag for flag, text in symbols.SYSTEM_TEXTS.items() if text in texts)
            self._on_change(Jru.SYSTEM_STATUS, "SYSTEM_STATUS_MESSAGE", _flags("SYSTEM_STATUS_MESSAGE", shown))
        elif name == "jru":
            self._recorded(value)

    def _add(self, number: int, packet: Bits | None = None, **values: Any) -> None:
        self._waiting.append((number, values, packet or Bits()))

    def _on_change(self, number: int, name: str, raw: int) -> None:
        if self._last.get(number, 0) != raw:
            self._last[number] = raw
            self._waiting.append((number, {name: raw}, Bits()))

    def _keep_packets(self, frame: Frame) -> None:
        message = frame.decoded
        for packet in message.packets:
            if packet.complete and packet.nid != Nid.STATE_REPORT:
                self._packets[frame.nid_stm, packet.nid].append((packet, message))

    def _touched(self, button: str) -> None:
        status, action = self._status, _BUTTONS.get(button)
        if button.startswith("level:"):
            action = f"level-{_kind(button.removeprefix('level:'))}"
        elif button == "ack":
            answered = {"level": _kind(status.get("announcement")), "mode": status.get("proposed_mode")}
            action = f"ack-{(answered | {'trip': 'TR', 'brake': 'brake'}).get(status.get('acknowledge') or '')}"
        if action in adaptor_variable("M_DRIVERACTIONS").labels.values():
            self._add(Jru.DRIVER, M_DRIVERACTIONS=action)

    def _recorded(self, record: dict[str, Any]) -> None:
        event, nid_stm = record["event"], record["nid_stm"]
        if record.get("mode") and record.get("level"):
            self._mode, self._level = record["mode"], record["level"]
            self._add(Jru.GENERAL)
            if _kind(self._level) == "NTC":
                self._add(Jru.NTC_SELECTED, NID_NTC=int(self._level.removeprefix("NTC ")))
        elif event == "disconnection":
            kind = "final" if record["final"] else "non-final"
            details = {"M_DISCSENDER": record["sender"], "M_DISCTYPE": kind, "M_DISCREASON": 0}
            self._add(Jru.STM, None, NID_STMX=nid_stm, NID_STMEVENT=event, **details)
        elif event == "status":
            shown = _flags("STM_SYSTEM_STATUS_MESSAGE", record["shown"])
            self._add(Jru.STM, NID_STMX=nid_stm, NID_STMEVENT=event, STM_SYSTEM_STATUS_MESSAGE=shown)
        elif event == "packet":
            self._add(Jru.STM, self._packet(record), NID_STMX=nid_stm, NID_STMEVENT=event)

    def _packet(self, record: dict[str, Any]) -> Bits:
        """The packet as it crossed the bus. What the record itself names goes before that, so that its faults show."""
        nid, state = record["packet"], record["state"]
        waiting = self._packets[record["nid_stm"], nid]
        if nid == Nid.SUPERVISION and waiting:
            waiting = deque([waiting[-1]])  # Of these, only a change is recorded.
        packet, message = waiting.popleft() if waiting else (None, None)
        values = packet.values if packet else default_values(packet_def(nid))
        if nid == Nid.STATE_REPORT:
            values = {"NID_STMSTATE": state or 0}
        elif nid == Nid.JURIDICAL_DATA:
            values = values | {"M_DATA": record["data"]}
        elif nid == Nid.STATE_ORDER and not (packet and ordered_state(label(packet, "NID_STMSTATEORDER")) == state):
            values = {"NID_STMSTATEORDER": Order.U_CS if state == State.CS else state}
        elif packet and message:
            return bits_of(packet, message)
        message = Frame.data(0, 0, encode_message(0, [(nid, values)], strict=False)).decoded
        return bits_of(message.packets[0], message)


def _symbols(status: dict[str, Any]) -> list[str | None]:
    def symbol(meanings: dict[str, str], meaning: str | None) -> str | None:
        return next((name for name, own in meanings.items() if own == _kind(meaning)), None)

    request = status["acknowledge"]
    return [
        symbol(symbols.MODES, status["mode"]),
        symbol(symbols.LEVELS, status["level"]),
        symbol(symbols.TO_ACKNOWLEDGE if request == "level" else symbols.ANNOUNCED, status["announcement"]),
        symbol(symbols.PROPOSED, status["proposed_mode"]) if request == "mode" else None,
        symbols.TRIP if request == "trip" else None,
        symbols.BRAKE if status["brake"] else None,
        symbols.OVERRIDE if status["override"] else None,
    ]

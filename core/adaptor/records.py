"""Juridical records (SUBSET-027 4.2) as values of the `jru` signal, and what they tell of the DMI."""

from collections.abc import Iterator, Mapping
from typing import Any, Final

from core.adaptor import symbols
from core.adaptor.codec import label
from core.adaptor.tables import Jru
from core.clock import MS, SECOND, Time
from core.language import Decoded, Packet, visible
from core.language.names import Nid, ordered_state

SYMBOLS: Final = "jru_symbols"
"""The signal with what the records show of `dmi_status`. "NTC" stands for a national system that they do not name."""
TEXTS: Final = "jru_texts"
"""The signal with the system status messages among `dmi_texts`."""

_TEXT_RECORDS = (Jru.FIXED_TEXT_SHOWN, Jru.FIXED_TEXT_REMOVED, Jru.PLAIN_TEXT_SHOWN, Jru.PLAIN_TEXT_REMOVED)
_TIME_UNITS = {"HOUR": 3600 * SECOND, "MINUTES": 60 * SECOND, "SECONDS": SECOND, "TTS": 50 * MS}


def time_of_day(record: Packet) -> Time | None:
    """When the event occurred by the on-board's own clock, if that is known."""
    if any(record.values[name] > record.definition.variable(name).maximum for name in _TIME_UNITS):
        return None
    return sum(int(record.values[name]) * unit for name, unit in _TIME_UNITS.items())


def _raised(record: Packet, name: str) -> list[str]:
    return record.definition.variable(name).raised(record.values[name])


class RecordReader:
    def __init__(self, names: Mapping[int, str]) -> None:
        self._names = names
        self._whole = False
        """Whether it has seen all records since the power came, so that what none has shown is not on show."""
        self._forget()

    def _forget(self) -> None:
        self._heard = False
        self._nid_ntc: int | None = None
        self._status: dict[str, str | None] = {}
        self._symbols: list[str] | None = None
        self._system: list[str] = []
        self._by_stm: dict[int, list[str]] = {}

    def restart(self) -> None:
        self._forget()
        self._whole = True

    def read(self, message: Decoded) -> Iterator[dict[str, Any]]:
        """The values of `jru` that one JRI-1 gives. A change of mode or level has one of its own."""
        record = message.packets[1]
        self._heard = True
        if record.nid == Jru.NTC_SELECTED:
            self._nid_ntc = record.values["NID_NTC"]
        elif label(record, "M_LEVEL") != "NTC":
            self._nid_ntc = None
        mode, level = label(record, "M_MODE"), self._level(label(record, "M_LEVEL"))
        # The number of a national system follows in a record of its own.
        status = {"mode": mode or None, "level": level if level not in ("", "NTC") else None}
        if status != self._status:
            self._status = status
            yield {"event": "other", "text": f"Mode {mode or '?'} in level {level.removeprefix('L') or '?'}", **status}
        if record.nid == Jru.STM:
            yield self._stm_event(record, message.packets[2:])
        elif record.nid == Jru.SYMBOLS:
            self._symbols = _raised(record, "DMI_SYMB_STATUS")
        elif record.nid == Jru.SYSTEM_STATUS:
            self._system = _raised(record, "SYSTEM_STATUS_MESSAGE")
        elif text := _wording(record):
            yield {"event": "other", "text": text}

    @property
    def display(self) -> dict[str, Any]:
        """None where the records do not tell."""
        known = self._whole and self._heard
        shown = [] if known and self._symbols is None else self._symbols
        return {SYMBOLS: None if shown is None else self._status_of(shown), TEXTS: self._texts() if known else None}

    def _level(self, level: str) -> str:
        return f"NTC {self._nid_ntc}" if level == "NTC" and self._nid_ntc is not None else level

    def _stm_event(self, record: Packet, recorded: tuple[Packet, ...]) -> dict[str, Any]:
        event, nid_stm = label(record, "NID_STMEVENT"), record.values["NID_STMX"]
        found: dict[str, Any] = {"event": event or "other", "nid_stm": nid_stm}
        if event == "disconnection":
            return found | {"sender": label(record, "M_DISCSENDER"), "final": label(record, "M_DISCTYPE") == "final"}
        if event == "status":
            self._by_stm[nid_stm] = _raised(record, "STM_SYSTEM_STATUS_MESSAGE")
            return found | {"shown": self._by_stm[nid_stm]}
        return found | _packet_keys(recorded[0]) if recorded else found

    def _status_of(self, shown: list[str]) -> dict[str, Any]:
        def first(meanings: dict[str, str]) -> str | None:
            return next((meanings[symbol] for symbol in shown if symbol in meanings), None)

        waiting, proposed = first(symbols.TO_ACKNOWLEDGE), first(symbols.PROPOSED)
        requests = {"level": waiting, "mode": proposed, "trip": symbols.TRIP in shown}
        return {
            "mode": first(symbols.MODES),
            "level": first(symbols.LEVELS),
            "announcement": waiting or first(symbols.ANNOUNCED),
            "acknowledge": next((kind for kind, asked in requests.items() if asked), None),
            "proposed_mode": proposed,
            "brake": symbols.BRAKE in shown,
            "override": symbols.OVERRIDE in shown,
        }

    def _texts(self) -> list[dict[str, str]]:
        texts = [symbols.SYSTEM_TEXTS[flag] for flag in self._system]
        for nid_stm, flags in self._by_stm.items():
            texts += [symbols.STM_TEXTS[flag].format(self._names.get(nid_stm, f"STM {nid_stm}")) for flag in flags]
        return [{"text": text} for text in texts]


def _packet_keys(packet: Packet) -> dict[str, Any]:
    keys: dict[str, Any] = {"packet": packet.nid}
    if packet.complete and packet.nid == Nid.STATE_REPORT:
        keys["state"] = label(packet, "NID_STMSTATE") or None
    elif packet.complete and packet.nid == Nid.STATE_ORDER:
        keys["state"] = ordered_state(label(packet, "NID_STMSTATEORDER")) or None
    elif packet.complete and packet.nid == Nid.JURIDICAL_DATA:
        keys["data"] = packet.values["M_DATA"]
    return keys


def _wording(record: Packet) -> str:
    """Empty for a record that says nothing beyond its header, or is passed over."""
    if record.nid in (Jru.EMERGENCY_BRAKE, Jru.SERVICE_BRAKE, Jru.CUT_OFF):
        return f"{record.title} {label(record, list(record.values)[-1])}"
    if record.nid == Jru.DRIVER:
        return f"{record.title}: {label(record, 'M_DRIVERACTIONS') or record.values['M_DRIVERACTIONS']}"
    if record.nid in _TEXT_RECORDS:
        text = record.values["X_TEXT"] if "X_TEXT" in record.values else label(record, "Q_TEXT")
        return f"{record.title}: {visible(text)}"
    return ""

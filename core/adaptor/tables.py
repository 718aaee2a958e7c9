"""The tables of the test messages (SUBSET-094 8.3.2) and of the juridical records (SUBSET-027 4.2)."""

import tomllib
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Final

from core.language import Node, PacketDef, Variable, variable
from core.language.layout import parse_layout
from core.language.tables import make_variable
from resources import read_text

INTERFACES = ("SIM", "TIU-1", "TIU-2", "TIU-3", "TIU-4", "TIU-5", "ODO", "CMD", "TDA", "JRI")
"""In the order of the standard's table 14."""
_STANDARDS = {"adaptor": "SUBSET-094", "recorder": "SUBSET-027"}


class Message:
    """NID_TEST_MESSAGE of those that bench and reference adaptor act on."""

    START: Final = 1
    POWER: Final = 2
    SYSTEM_FAILURE: Final = 3
    ACKNOWLEDGEMENT: Final = 4
    ISOLATE: Final = 5
    TRAIN_STATUS: Final = 10
    ISOLATED: Final = 11
    BRAKES: Final = 22
    INHIBITION: Final = 23
    TRAIN_DATA: Final = 31
    TRAIN_COMMANDS: Final = 40
    ODOMETRY: Final = 60
    COLD_MOVEMENT: Final = 70
    ACQUIRED_TRAIN_DATA: Final = 81
    JURIDICAL: Final = 90


class Jru:
    """NID_MESSAGE of the records that are read to their end."""

    GENERAL: Final = 1
    EMERGENCY_BRAKE: Final = 3
    SERVICE_BRAKE: Final = 4
    DRIVER: Final = 11
    STM: Final = 14
    FIXED_TEXT_SHOWN: Final = 16
    FIXED_TEXT_REMOVED: Final = 17
    PLAIN_TEXT_SHOWN: Final = 18
    PLAIN_TEXT_REMOVED: Final = 19
    SYMBOLS: Final = 21
    SYSTEM_STATUS: Final = 23
    NTC_SELECTED: Final = 26
    CUT_OFF: Final = 43


@cache
def _table(family: str, kind: str) -> dict[str, Any]:
    return tomllib.loads(read_text(f"packets/{family}-{kind}.toml"))


def variable_names() -> list[str]:
    """Those that the two tables define themselves."""
    return [name for family in _STANDARDS for name in _table(family, "variables")]


@cache
def adaptor_variable(name: str) -> Variable:
    """A variable of a test message or a record. What their tables lack is that of SUBSET-026."""
    for family, standard in _STANDARDS.items():
        if entry := _table(family, "variables").get(name):
            return make_variable(name, standard, entry)
    return variable(name, telegram=True)


@dataclass(frozen=True, eq=False)
class Definition(PacketDef):
    """A test message or a record. `source` is its whole layout, with number and length."""

    label: str = ""
    interface: str = ""
    """Of a test message. Empty for a record, and for a number that the standard lacks."""
    whole: bool = True
    """False where only the beginning is laid out."""

    @property
    def name(self) -> str:
        return self.label

    @cached_property
    def layout(self) -> tuple[Node, ...]:
        return parse_layout(self.source, adaptor_variable)


@cache
def message_def(nid: int) -> Definition:
    head, table = "NID_TEST_MESSAGE L_TEST_MESSAGE", _table("adaptor", "packets")
    if str(nid) not in table:
        label = f"Test message {nid}"
        return Definition(nid, "Undefined", "SUBSET-094 8.3.2.1", False, head, reserved=True, label=label, whole=False)
    entry = table[str(nid)]
    entry = table[str(entry.get("like", nid))] | entry
    return Definition(
        nid,
        entry["title"],
        f"SUBSET-094 {entry['clause']}",
        telegram=False,
        source=f"{head}\n{entry['layout']}",
        summary=tuple(entry.get("summary", ())),
        sender=entry["sender"],
        label=entry["name"],
        interface=entry["interface"],
    )


@cache
def message_defs() -> tuple[Definition, ...]:
    return tuple(message_def(int(nid)) for nid in _table("adaptor", "packets"))


@cache
def record_def(nid: int) -> Definition:
    table = _table("recorder", "packets")
    entry = table.get(str(nid), {})
    title = entry.get("title") or table["skipped"].get(str(nid))
    return Definition(
        nid,
        title or "Undefined record",
        f"SUBSET-027 4.2.4.{nid}" if title else "SUBSET-027 4.2.1.1",
        telegram=False,
        source=f"NID_MESSAGE L_MESSAGE\n{table['header']}\n{entry.get('layout', '')}",
        summary=tuple(entry.get("summary", ())),
        reserved=not title,
        sender="onboard",
        label=f"JRU-{nid}",
        whole=bool(entry),
    )

"""The packet and variable tables of resources/packets. Layouts and variables are prepared on first use."""

import tomllib
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

from core.language.layout import Bytes, Node, Rest, Text, Var, parse_layout, walk
from core.language.text import quoted, suggestion
from core.language.variables import Part, Variable
from resources import read_text

SUPPLIER_PACKETS = range(200, 256)  # SUBSET-058 8.1.71
END_OF_TELEGRAM = 255
MESSAGE_HEADER = ("NID_STM", "L_MESSAGE")  # SUBSET-058 6.1.4.6
TELEGRAM_HEADER = (  # SUBSET-026 8.4.2.1
    *("Q_UPDOWN", "M_VERSION", "Q_MEDIA", "N_PIG", "N_TOTAL"),
    *("M_DUP", "M_MCOUNT", "NID_C", "NID_BG", "Q_LINK"),
)
_STANDARD = {False: "SUBSET-058", True: "SUBSET-026"}


class UnknownVariableError(KeyError):
    """A name that the tables lack; the text suggests the nearest one."""

    def __str__(self) -> str:
        return str(self.args[0])


@cache
def _table(telegram: bool, kind: str) -> dict[str, Any]:
    return tomllib.loads(read_text(f"packets/{'telegram' if telegram else 'message'}-{kind}.toml"))


def variable_names() -> list[str]:
    """The names of all variables of both standards."""
    return sorted({*_table(False, "variables"), *_table(True, "variables")})


def _entry(name: str, telegram: bool) -> tuple[bool, dict[str, Any]]:
    for source in (telegram, not telegram):
        if name in _table(source, "variables"):
            return source, _table(source, "variables")[name]
    raise UnknownVariableError(f"{quoted(name)} is not a variable{suggestion(name, variable_names())}")


@cache
def variable(name: str, telegram: bool = False) -> Variable:
    """A variable by name. Where both standards have the name, that of SUBSET-058 unless `telegram` is set."""
    source, entry = _entry(name, telegram)
    if "like" in entry:
        entry = _entry(entry["like"], source)[1] | entry
    return make_variable(name, _STANDARD[source], entry)


def make_variable(name: str, standard: str, entry: dict[str, Any]) -> Variable:
    """From its entry in a table of that standard."""
    named = {int(raw, 0): text.partition(": ") for raw, text in entry.get("values", entry.get("special", {})).items()}
    bits, signed, enumerated = entry["bits"], entry.get("signed", False), "values" in entry
    low = -(1 << bits - 1) if signed else 0
    minimum = min(named) if enumerated else entry.get("min", low)
    first_spare, last_spare = entry.get("spare", (0, -1))
    return Variable(
        name=name,
        bits=bits,
        description=entry["about"],
        clause=f"{entry.get('standard', standard)} {entry['clause']}",
        minimum=minimum,
        maximum=max(named) if enumerated else entry.get("max", low + (1 << bits) - 1),
        signed=signed,
        unit=entry.get("unit", ""),
        step=entry.get("step", 1),
        form=entry.get("form", ""),
        enumerated=enumerated,
        labels={raw: label for raw, (label, _, _) in named.items()},
        explanations={raw: explanation for raw, (_, _, explanation) in named.items() if explanation},
        parts=tuple(Part(part["name"], part["bits"], tuple(part["values"])) for part in entry.get("parts", ())),
        spare=range(first_spare, last_spare + 1),
        default=entry.get("default", max(minimum, 0)),
        flags=tuple(entry.get("flags", "").split()),
        counts_from=entry.get("counts_from", 0),
    )


@dataclass(frozen=True, eq=False)
class PacketDef:
    """A packet as its standard defines it. `sender` is "stm", "onboard" or "both", and empty for a telegram's."""

    nid: int
    title: str
    clause: str
    telegram: bool
    source: str = field(default="rest", repr=False)
    summary: tuple[str, ...] = field(default=(), repr=False)
    bare: bool = False  # It has no L_PACKET (SUBSET-026 7.3.3.5).
    reserved: bool = False  # The standard does not define this number.
    sender: str = ""
    connections: frozenset[str] = frozenset()
    states: frozenset[str] = frozenset()
    repeatable: bool = False
    own_variables: dict[str, Variable] = field(default_factory=dict, repr=False)  # They go before the tables'.

    @property
    def name(self) -> str:
        return f"Packet {self.nid}" if self.telegram else f"STM-{self.nid}"

    @cached_property
    def layout(self) -> tuple[Node, ...]:
        """The whole packet, from NID_PACKET on."""
        head = "NID_PACKET" if self.bare else "NID_PACKET Q_DIR L_PACKET" if self.telegram else "NID_PACKET L_PACKET"
        try:
            return parse_layout(f"{head}\n{self.source}", self._look_up)
        except (ValueError, KeyError) as error:
            raise ValueError(f"the layout of {self.name} is wrong: {error}") from error

    def _look_up(self, name: str) -> Variable:
        return self.own_variables.get(name) or variable(name, self.telegram)

    @cached_property
    def variables(self) -> dict[str, Variable]:
        """Every variable of the packet, at any depth, by its key."""
        return {node.key: node.variable for node in walk(self.layout) if isinstance(node, Var | Text | Bytes | Rest)}

    def variable(self, name: str) -> Variable:
        """One variable of this packet; KeyError if the packet has none of that name."""
        if name not in self.variables:
            raise UnknownVariableError(f"{self.name} has no variable {quoted(name)}{suggestion(name, self.variables)}")
        return self.variables[name]


def _packets(table: dict[str, Any], telegram: bool) -> dict[int, PacketDef]:
    own = {name: make_variable(name, _STANDARD[telegram], entry) for name, entry in table.get("variables", {}).items()}
    return {
        int(nid): PacketDef(
            nid=int(nid),
            title=entry["title"],
            clause=f"{_STANDARD[telegram]} {entry['clause']}",
            telegram=telegram,
            source=entry["layout"],
            summary=tuple(entry.get("summary", ())),
            bare=entry.get("bare", False),
            sender=entry.get("sender", ""),
            connections=frozenset(entry.get("connections", "").split()),
            states=frozenset(entry.get("states", "").split()),
            repeatable=entry.get("repeatable", False),
            own_variables=own,
        )
        for nid, entry in table.items()
        if nid.isdigit()
    }


MESSAGE_PACKETS = _packets(_table(False, "packets"), telegram=False)
TELEGRAM_PACKETS = _packets(_table(True, "packets"), telegram=True)


@cache
def _version_1() -> dict[int, PacketDef]:
    """The track packets that are otherwise in system version 1."""
    table = _table(True, "packets-v1")
    undefined = {nid: _undefined_in_telegram(nid) for nid in table["undefined"]}
    skipped = {
        int(nid): PacketDef(int(nid), title, "SUBSET-026 6.5.1.5", True) for nid, title in table["skipped"].items()
    }
    return undefined | skipped | _packets(table, telegram=True)


def _undefined_in_telegram(nid: int) -> PacketDef:
    return PacketDef(nid, "Undefined packet", "SUBSET-026 7.3.3.4", True, reserved=True)


def is_version_1(m_version: int) -> bool:
    return m_version >> 4 == 1


@cache
def packet_def(nid: int, telegram: bool = False, version_1: bool = False) -> PacketDef:
    """The definition of any packet number. One that the tables lack has its header, then opaque bits."""
    if version_1 and nid in _version_1():
        return _version_1()[nid]
    if known := (TELEGRAM_PACKETS if telegram else MESSAGE_PACKETS).get(nid):
        return known
    if telegram:
        title = _table(True, "packets")["skipped"].get(str(nid))
        if title:
            return PacketDef(nid, title, "SUBSET-026 7.4.2", True)
        return _undefined_in_telegram(nid)
    if nid in SUPPLIER_PACKETS:
        return PacketDef(nid, "Supplier packet", "SUBSET-058 6.1.4.16", False, sender="both")
    return PacketDef(nid, "Undefined packet", "SUBSET-058 6.1.3.5", False, reserved=True)

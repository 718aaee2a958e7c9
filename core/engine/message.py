"""Messages and balise groups as case files give them. One definition serves both to send and to expect."""

import json
import re
from functools import cached_property, lru_cache
from typing import Any, Literal, TypeAlias

from pydantic import BaseModel, ConfigDict

from core.engine.pattern import Pattern, PlacedError, compile_pattern
from core.engine.shape import packet_shape
from core.errors import nearest
from core.language import (
    MESSAGE_PACKETS,
    SUPPLIER_PACKETS,
    TELEGRAM_PACKETS,
    Conditional,
    Iteration,
    Node,
    PacketDef,
    default_values,
    encode_message,
    encode_telegram,
    packet_def,
    parse_data,
)
from core.language.names import Nid

Connection: TypeAlias = Literal["control", "dmi", "dmi1", "dmi2", "dmi3", "dmi4", "juridical", "tiu", "biu", "odometer"]
"""`dmi` is the active DMI channel."""


# What the bench sends where a table has FINITE VALUE: a 200 m passenger train for 160 km/h.
_TRAIN: dict[int, dict[str, Any]] = {
    Nid.TRAIN_DATA: {
        "NC_CDTRAIN": 2,
        "NC_TRAIN": 4,
        "L_TRAIN": 200,
        "V_MAXTRAIN": 32,
        "M_LOADINGGAUGE": 1,
        "M_AXLELOADCAT": 2,
    },
    Nid.TRACTION_AND_BRAKES: {
        "T_BRAKE_SERVICE": 80,
        "T_BRAKE_EMERGENCY": 60,
        "T_TRACTION_CUT_OFF": 20,
        "M_BRAKE_PERCENTAGE_STM": 135,
    },
}


class Model(BaseModel):
    """Base of everything read from case files and profiles: a key that it does not know is a mistake."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


def filled(definition: PacketDef, values: dict[str, Any]) -> dict[str, Any]:
    """The values with a legal one for each variable left out."""
    usual = {} if definition.telegram else _TRAIN.get(definition.nid, {})
    return _fill_entries(definition.layout, default_values(definition, usual | values)) | {
        key: value for key, value in values.items() if not isinstance(value, list)
    }


def _fill_entries(nodes: tuple[Node, ...], values: dict[str, Any]) -> dict[str, Any]:
    for node in nodes:
        if isinstance(node, Conditional):
            _fill_entries(node.body, values)
        elif isinstance(node, Iteration) and node.key in values:
            values[node.key] = [
                _fill_entries(node.body, entry | default_values(node, entry)) for entry in values[node.key]
            ]
    return values


def _compile(packets: list[dict[str, Any]], telegram: bool) -> tuple[tuple[PacketDef, Pattern], ...]:
    compiled = []
    for index, entry in enumerate(packets):
        if len(entry) != 1:
            raise PlacedError(("packets", index), "each entry names one packet, as in '- STM-15: {NID_STMSTATE: CS}'")
        ((name, values),) = entry.items()
        place = ("packets", index, name)
        table = TELEGRAM_PACKETS if telegram else MESSAGE_PACKETS
        number = re.fullmatch(r"(?:packet ?)?([0-9]{1,3})" if telegram else r"stm[-_ ]?([0-9]{1,3})", name.lower())
        if not number or not (int(number[1]) in table or (not telegram and int(number[1]) in SUPPLIER_PACKETS)):
            raise PlacedError(place, f"unknown packet {name!r}{nearest(name, [each.name for each in table.values()])}")
        definition = packet_def(int(number[1]), telegram)
        compiled.append((definition, compile_pattern(values, packet_shape(definition), place)))
    return tuple(compiled)


def _to_send(compiled: tuple[tuple[PacketDef, Pattern], ...]) -> list[tuple[int, dict[str, Any]]]:
    for index, (definition, pattern) in enumerate(compiled):
        if not pattern.exact:
            raise PlacedError(("packets", index), f"{definition.name} is sent, so it needs values and no conditions")
    return [(definition.nid, filled(definition, pattern.example())) for definition, pattern in compiled]


# Many executions have the same messages, and each is looked at when it is bound and again when it is sent.
@lru_cache(maxsize=4096)
def _compiled_message(packets: str) -> tuple[tuple[PacketDef, Pattern], ...]:
    return _compile(json.loads(packets), telegram=False)


@lru_cache(maxsize=4096)
def _encoded_message(packets: str, nid_stm: int) -> bytes:
    return encode_message(nid_stm, _to_send(_compiled_message(packets)))


class Message(Model):
    """A SUBSET-058 message. Lengths and counts are computed; a variable left out is any legal value."""

    packets: list[dict[str, Any]] = []
    """In the order of the table, each as `- STM-15: {NID_STMSTATE: CS}`."""
    first: str | None = None
    """A packet that must come before the others, such as STM-184."""
    via: Connection | None = None
    """Needed only where the packets do not tell."""
    hex: str | None = None
    """Bytes to send as they are, in place of packets: for a message that is wrong on purpose."""

    @cached_property
    def compiled(self) -> tuple[tuple[PacketDef, Pattern], ...]:
        return _compiled_message(json.dumps(self.packets))

    @property
    def connection(self) -> str:
        named = [next(iter(each.connections)) for each, _ in self.compiled if len(each.connections) == 1]
        return self.via or (named[0] if named else "control")

    @property
    def summary(self) -> str:
        """Its packets with their key values: "STM-14 FA"."""
        shown = [each for each in self.compiled if each[0].nid != Nid.STATE_REPORT] or self.compiled
        return ", ".join(_brief(definition, pattern) for definition, pattern in shown) or "raw bytes"

    def encode(self, nid_stm: int) -> bytes:
        """Raises ValueError."""
        return parse_data(self.hex) if self.hex is not None else _encoded_message(json.dumps(self.packets), nid_stm)


def _brief(definition: PacketDef, pattern: Pattern) -> str:
    words = [definition.name]
    for key, inner in pattern.fields.items():
        if any(f"{{{key}}}" == template for template in definition.summary) and isinstance(inner.equals, int):
            words.append(definition.variable(key).brief(inner.equals))
    return " ".join(words)


class Telegram(Model):
    """One balise. The bench numbers the balises of a group and ends each with packet 255."""

    header: dict[str, Any] = {}
    packets: list[dict[str, Any]] = []
    """Each as `- Packet 41: {Q_DIR: 1, ...}`."""

    def encode(self, position: int, total: int, nid_bg: int) -> bytes:
        """Raises ValueError."""
        header = {"N_PIG": position, "N_TOTAL": total - 1, "NID_BG": nid_bg} | self.header
        return encode_telegram(header, _to_send(_compile(self.packets, telegram=True)))

"""Frames and values in the words of a case file (docs/case-format.md)."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from core.engine.message import Message, Telegram
from core.errors import InputError
from core.language import PacketDef, variable
from core.profile import PlayedStm
from core.trace.frames import DMI_CHANNELS, FUNCTIONS, Frame, Sap

VOLATILE = frozenset(
    {"T_JD", "T_BUTTONEVENT", "T_ODO", "D_ESTODO_BG", "YEAR", "MONTH", "DAY", "HOUR", "MINUTES", "SECONDS", "TTS"}
)
"""Variables that differ from one run to the next, and so are never expected."""
_CHANNELS: dict[int, str] = {sap: f"dmi{number}" for number, sap in DMI_CHANNELS.items()}
_USUAL_HEADER = ("N_PIG", "N_TOTAL", "NID_BG")


def is_plain(text: str) -> bool:
    """Whether a case file gives this text back as it is."""
    return text.isprintable() and "${" not in text


class Speller:
    """Writes the bench's STMs by their names in the case, so that it runs with another profile too."""

    def __init__(self, cast: Mapping[str, PlayedStm]) -> None:
        self._roles = {stm.nid_stm: role for role, stm in cast.items()}
        self._names = {stm.name: role for role, stm in cast.items()}

    def stm(self, nid_stm: int) -> int | str:
        return f"${{{self._roles[nid_stm]}}}" if nid_stm in self._roles else nid_stm

    def whose(self, nid_stm: int) -> dict[str, str]:
        """The `stm` key, which the first STM does without."""
        role = self._roles.get(nid_stm)
        return {"stm": role} if role and role != next(iter(self._roles.values())) else {}

    def text(self, text: str) -> str:
        """A level, a button or a text of the DMI."""
        if found := re.fullmatch(r"((?:level:)?NTC |ntc:)([0-9]{1,3})", text):
            return f"{found[1]}{self.stm(int(found[2]))}"
        name, space, rest = text.partition(" ")
        return f"${{{self._names[name]}.name}}{space}{rest}" if name in self._names else text

    def packet(self, definition: PacketDef, values: Mapping[str, Any], *, expected: bool) -> dict[str, Any]:
        return {definition.name: self._values(definition, values, expected)}

    def _values(self, definition: PacketDef, values: Mapping[str, Any], expected: bool) -> dict[str, Any]:
        spelt: dict[str, Any] = {}
        for key, value in values.items():
            if expected and (key in VOLATILE or key == "Q_FOLLOWING"):
                continue
            if isinstance(value, list):
                if value or expected:
                    spelt[key] = [self._values(definition, entry, expected) for entry in value]
            elif isinstance(value, str):
                if is_plain(value):
                    spelt[key] = value
            elif key == "NID_NTC":
                spelt[key] = self.stm(value)
            else:
                each = definition.variable(key)
                word = each.labels.get(value, each.brief(value) if each.form == "letters" else "")
                spelt[key] = word if word and each.is_legal(value) and each.parse(word) == value else value
        return spelt

    def message(self, frame: Frame, dmi_sap: int) -> dict[str, Any]:
        """One to send. Where packets would not give the same bytes again, it is hex."""
        via, packets = connection(frame.sap, dmi_sap), frame.decoded.packets
        literal = [_LITERAL.packet(each.definition, each.values, expected=False) for each in packets]
        try:
            message = Message(packets=literal)
            same = message.encode(frame.nid_stm) == frame.payload
        except ValueError:
            same = False
        if not same:
            return {"via": via, "hex": frame.payload.hex(" ")}
        spelt = [self.packet(each.definition, each.values, expected=False) for each in packets]
        return ({} if message.connection == via else {"via": via}) | {"packets": spelt}

    def balises(self, frames: Sequence[Frame]) -> list[dict[str, Any]]:
        """Raises InputError for a telegram that is wrong on purpose: a case file has no words for one."""
        group = []
        for position, frame in enumerate(frames):
            decoded = frame.decoded
            usual = dict(zip(_USUAL_HEADER, (position, len(frames) - 1, decoded.header.get("NID_BG")), strict=True))
            header = {
                name: value
                for name, value in decoded.header.items()
                if value != usual.get(name, variable(name, True).default)
            }
            packets = [each for each in decoded.packets if each.nid != 255]
            literal = [_LITERAL.packet(each.definition, each.values, expected=False) for each in packets]
            try:
                again = Telegram(header=header, packets=literal).encode(position, len(frames), usual["NID_BG"] or 0)
            except ValueError:
                again = b""
            if not again or not frame.payload.startswith(again[:-1]):
                raise InputError(f"a case cannot hold the malformed balise {decoded.summary}: choose another stretch")
            spelt = [self.packet(each.definition, each.values, expected=False) for each in packets]
            group.append({"header": header} | ({"packets": spelt} if spelt else {}))
        return group


_LITERAL = Speller({})


def connection(sap: int, dmi_sap: int = Sap.DMI1) -> str:
    """Raises InputError."""
    if sap not in FUNCTIONS:
        raise InputError(f"a case cannot send on SAP {sap}: choose another stretch")
    return "dmi" if sap == dmi_sap else _CHANNELS.get(sap, FUNCTIONS[sap])

"""A message or a telegram while it is being composed. Its form is worked out from the packet tables."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Self

from core.engine.message import filled
from core.language import (
    TELEGRAM_HEADER,
    Bytes,
    Conditional,
    Decoded,
    Iteration,
    Node,
    PacketDef,
    Rest,
    Text,
    Var,
    Variable,
    decode_message,
    decode_telegram,
    encode_message,
    encode_telegram,
    packet_def,
    parse_data,
    variable,
)
from core.language.names import Nid
from core.language.tables import END_OF_TELEGRAM
from core.trace.frames import ALL_STMS, FUNCTIONS, Frame, Kind, Sap, Side, sap_name

Values = dict[str, Any]
MOST_PACKETS = 40
_SAPS = {name: sap for sap, name in FUNCTIONS.items()}


@dataclass(slots=True)
class Line:
    """One line of the form. It edits `values[key]`."""

    values: Values
    key: str
    variable: Variable | None = None
    """None for the head of an iteration or of one of its entries."""
    computed: int | None = None
    """Of a length or a count: what is sent unless the engineer gives another."""
    is_text: bool = False
    entry: int | None = None
    """Which entry of the iteration `key` this line heads."""
    children: list["Line"] = field(default_factory=list)
    q_scale: int | None = None

    @property
    def given(self) -> str:
        """As the editor shows it. Empty for a length that is left to be computed."""
        value = self.values.get(self.key, "")
        if self.variable and isinstance(value, int) and self.computed is None:
            letters = self.variable.form == "letters" and self.variable.is_legal(value)
            return self.variable.brief(value) if letters else self.variable.labels.get(value, str(value))
        return str(value)

    @property
    def meaning(self) -> tuple[str, bool]:
        """What the value means, or else why it is wrong; and whether it is legal."""
        each, given = self.variable, self.values.get(self.key, "")
        if each is None or self.is_text:
            return "", True
        if self.computed is not None and given == "":
            return "computed", True
        try:
            value = each.parse(given)
        except ValueError as error:
            return str(error), False
        if self.computed is not None:
            return f"works out at {self.computed}", value == self.computed
        meaning = each.meaning(value, self.q_scale)
        return "" if meaning == self.given else meaning, each.is_legal(value)


@dataclass(slots=True)
class Draft:
    telegram: bool = False
    header: Values = field(default_factory=dict)
    packets: list[tuple[PacketDef, Values]] = field(default_factory=list)
    """Values are as typed. Those behind a condition that does not hold are kept, and not sent."""
    raw: bytes | None = None
    """Bytes that the form cannot give again. They go as they are until the form is edited."""

    @classmethod
    def of(cls, data: bytes, telegram: bool, nid_stm: int) -> Self:
        decoded = _decode(data, telegram)
        draft = cls(telegram, dict(decoded.header) if telegram else {})
        if not telegram and decoded.header.get("NID_STM", nid_stm) != nid_stm:
            draft.header["NID_STM"] = decoded.header["NID_STM"]
        kept = [each for each in decoded.packets if not (telegram and each.nid == END_OF_TELEGRAM)]
        draft.packets = [(each.definition, _copy(each.values)) for each in kept[:MOST_PACKETS]]
        try:
            same = draft.encode(nid_stm) == data
        except ValueError:
            same = False
        draft.raw = None if same else data
        return draft

    def add(self, nid: int) -> None:
        definition = packet_def(nid, self.telegram)
        self.packets.append((definition, filled(definition, {"Q_DIR": 1, "Q_SCALE": 1} if self.telegram else {})))
        known = definition.variables
        for key in [key for key in self.packets[-1][1] if key not in known and key in ("Q_DIR", "Q_SCALE")]:
            del self.packets[-1][1][key]

    def encode(self, nid_stm: int) -> bytes:
        """Legal or not. Raises ValueError where a value does not fit its bits."""
        if self.raw is not None:
            return self.raw
        packets = [(definition.nid, _sent(definition.layout, values, {})) for definition, values in self.packets]
        header = {key: value for key, value in self.header.items() if value != ""}
        if self.telegram:
            return encode_telegram(header, packets, strict=False)
        return encode_message(header.get("NID_STM", nid_stm), packets, strict=False, length=header.get("L_MESSAGE"))

    def frame(self, nid_stm: int, sap: int) -> Frame:
        """Raises ValueError."""
        nid_stm = ALL_STMS if sap == Sap.ODOMETER else nid_stm
        return Frame.balise(self.encode(0)) if self.telegram else Frame.data(nid_stm, sap, self.encode(nid_stm))

    def usual_sap(self, dmi_sap: int) -> int | None:
        """The connection that its packets belong on, if they tell."""
        named = [next(iter(each.connections)) for each, _ in self.packets if len(each.connections) == 1]
        return None if not named else dmi_sap if named[0] == "dmi" else _SAPS[named[0]]

    def set_state(self, state: str) -> None:
        for definition, values in self.packets:
            if definition.nid == Nid.STATE_REPORT and not self.telegram:
                values["NID_STMSTATE"] = state

    def header_lines(self, nid_stm: int) -> list[Line]:
        if self.telegram:
            for name in TELEGRAM_HEADER:
                self.header.setdefault(name, variable(name, True).default)
            return [Line(self.header, name, variable(name, True)) for name in TELEGRAM_HEADER]
        size = 2 + (sum(_bits(_lines(each.layout, values, {}, None)) for each, values in self.packets) + 7) // 8
        computed = {"NID_STM": nid_stm, "L_MESSAGE": size}
        return [Line(self.header, name, variable(name), value) for name, value in computed.items()]

    def packet_lines(self, index: int) -> list[Line]:
        definition, values = self.packets[index]
        lines = list(_lines(definition.layout, values, {}, None))
        for line in lines:
            if line.key == "L_PACKET":
                line.computed = _bits(iter(lines))
        return [line for line in lines if line.key != "NID_PACKET"]


def warnings(frame: Frame, device: Side | None, open_saps: frozenset[int] | None = None) -> list[str]:
    """Why a proper partner would not send this to the device."""
    decoded = frame.decoded
    found = [f"{each.text} ({each.clause})" for each in decoded.findings if each.severity != "note"]
    if frame.kind == Kind.BALISE:
        return found
    if decoded.header.get("NID_STM", frame.nid_stm) != frame.nid_stm:
        found.append(f"The header has NID_STM {decoded.header['NID_STM']}, and the connection {frame.nid_stm}")
    for packet in decoded.packets:
        definition = packet.definition
        if definition.sender == device:
            found.append(f"{packet.name} is sent only by {'an STM' if device == 'stm' else 'the on-board'}")
        elif definition.connections and FUNCTIONS.get(frame.sap) not in definition.connections:
            found.append(f"{packet.name} does not belong on the {sap_name(frame.sap)} connection")
    if device == "onboard" and decoded.ok and all(each.nid != Nid.STATE_REPORT for each in decoded.packets):
        found.append("Each message of an STM needs STM-15 (SUBSET-035 9.3.1.4)")
    if open_saps is not None and frame.sap not in open_saps | {Sap.ODOMETER}:
        found.append(f"The {sap_name(frame.sap)} connection of STM {frame.nid_stm} is not open")
    return found


def _decode(data: bytes, telegram: bool) -> Decoded:
    return decode_telegram(data) if telegram else decode_message(data)


def _copy(values: Values) -> Values:
    return {key: list(map(_copy, each)) if isinstance(each, list) else each for key, each in values.items()}


def _present(nodes: tuple[Node, ...], values: Values, seen: dict[str, int]) -> Iterator[Node]:
    """The nodes that are sent with these values. Each gets its default if it has no value yet."""
    for node in nodes:
        if isinstance(node, Conditional):
            if seen.get(node.key) in node.values:
                yield from _present(node.body, values, seen)
            continue
        if not isinstance(node, Var):
            values.setdefault(node.key, [] if isinstance(node, Iteration) else "")
        elif not node.computed:
            try:
                seen[node.key] = node.variable.parse(values.setdefault(node.key, node.variable.default))
            except ValueError:
                seen.pop(node.key, None)
        yield node


def _sent(nodes: tuple[Node, ...], values: Values, outer: dict[str, int]) -> Values:
    seen, sent = dict(outer), {}
    for node in _present(nodes, values, seen):
        counted = isinstance(node, Iteration | Text | Bytes) and node.count.key
        if counted and values.get(counted, "") != "":
            sent[counted] = values[counted]
        if isinstance(node, Iteration):
            sent[node.key] = [_sent(node.body, entry, seen) for entry in values[node.key]]
        elif not (isinstance(node, Var) and node.computed and values.get(node.key, "") == ""):
            sent[node.key] = values[node.key]
    return sent


def _lines(nodes: tuple[Node, ...], values: Values, outer: dict[str, int], q_scale: int | None) -> Iterator[Line]:
    seen = dict(outer)
    for node in _present(nodes, values, seen):
        q_scale = seen.get("Q_SCALE", q_scale)
        if isinstance(node, Var):
            yield Line(values, node.key, node.variable, 0 if node.computed else None, q_scale=q_scale)
        elif isinstance(node, Rest):
            yield Line(values, node.key, node.variable, is_text=True)
        elif isinstance(node, Iteration):
            entries = [
                Line(values, node.key, entry=index, children=list(_lines(node.body, entry, seen, q_scale)))
                for index, entry in enumerate(values[node.key])
            ]
            yield Line(values, node.count.key, node.count.variable, len(entries))
            yield Line(values, node.key, children=entries)
        elif isinstance(node, Text | Bytes):
            line = Line(values, node.key, node.variable, is_text=True)
            yield Line(values, node.count.key, node.count.variable, _bits(iter([line])) // 8)
            yield line


def _bits(lines: Iterator[Line]) -> int:
    total = 0
    for line in lines:
        if line.variable is None:
            total += _bits(iter(line.children))
        elif not line.is_text:
            total += line.variable.bits
        elif line.key == "DATA":
            digits = line.given.lower()
            total += 4 * (len(digits) - 2) if digits.startswith("0x") else len(digits.removeprefix("0b"))
        elif line.variable.form == "hex":
            try:
                total += 8 * len(parse_data(line.given)) if line.given else 0
            except ValueError:
                continue  # Encoding names the mistake.
        else:
            total += 8 * len(line.given.encode("utf-8", "replace"))
    return total

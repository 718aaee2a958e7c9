"""Values to bytes. Strict encoding refuses what the decoder would call an error; a tester can ask for it anyway."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import bitstring

from core.language.decoder import MAX_MESSAGE_BYTES
from core.language.hexinput import parse_data
from core.language.layout import Bytes, Conditional, Iteration, Node, Rest, Text, Var
from core.language.tables import END_OF_TELEGRAM, TELEGRAM_HEADER, PacketDef, is_version_1, packet_def, variable
from core.language.text import quoted, suggestion, text_fault
from core.language.variables import Variable

Packets = Iterable[tuple[int, Mapping[str, Any]]]


class EncodeError(ValueError):
    """Values that cannot be sent; the text names the packet and the variable."""


def encode_message(
    nid_stm: int, packets: Packets, *, strict: bool = True, length: int | None = None, padding: int = 0
) -> bytes:
    """Build a SUBSET-058 message. `length` stands in for L_MESSAGE; `padding` is the fill bit (6.1.4.15)."""
    if padding not in (0, 1):
        raise EncodeError(f"the padding bit is 0 or 1, not {quoted(padding)}")
    writer = _Writer(strict)
    for nid, values in packets:
        writer.packet(nid, values, telegram=False)
    body = writer.to_bytes(padding)
    size = 2 + len(body)
    if strict and not body:
        raise EncodeError("a message needs at least one packet (SUBSET-058 6.1.4.10)")
    if strict and size > MAX_MESSAGE_BYTES:
        raise EncodeError(f"the message takes {size} bytes, and {MAX_MESSAGE_BYTES} is the most (SUBSET-058 8.1.9)")
    # Beyond 255 bytes no L_MESSAGE can be right, so an over-long message gets the nearest.
    l_message = writer.computed(variable("L_MESSAGE"), min(size, 255), length, "header")
    return bytes((writer.number(variable("NID_STM"), nid_stm, "header"), l_message)) + body


def encode_telegram(header: Mapping[str, Any], packets: Packets, *, strict: bool = True) -> bytes:
    """Build a balise telegram, closed by packet 255 and zero-filled. The header defaults to a lone balise of 2.1."""
    given = list(packets)
    try:
        return _telegram(header, given, strict, by_version=True)
    except EncodeError as error:
        # A tester may put the packets of version 2 behind a header of version 1, as release 0.1.0 did.
        try:
            return _telegram(header, given, strict, by_version=False)
        except EncodeError:
            raise error from None


def _telegram(header: Mapping[str, Any], packets: Packets, strict: bool, by_version: bool) -> bytes:
    writer = _Writer(strict)
    nodes = tuple(Var(variable(name, True), name) for name in TELEGRAM_HEADER)
    writer.scope(nodes, {**{node.key: node.variable.default for node in nodes}, **header}, "header", {})
    writer.version_1 = by_version and is_version_1(writer.raws[TELEGRAM_HEADER.index("M_VERSION")])
    ended = False
    for nid, values in packets:
        if ended and strict:
            raise EncodeError("nothing may follow packet 255 (SUBSET-026 7.4.2.39)")
        ended |= writer.packet(nid, values, telegram=True).nid == END_OF_TELEGRAM
    if not ended:
        writer.packet(END_OF_TELEGRAM, {}, telegram=True)
    return writer.to_bytes(0)


def encode_layout(nodes: tuple[Node, ...], values: Mapping[str, Any], where: str) -> tuple[int, int]:
    """The width of these variables in bits, and their bits as one number. `where` names them in errors."""
    writer = _Writer(strict=True)
    writer.scope(nodes, values, where, {})
    number = 0
    for width, raw in zip(writer.widths, writer.raws, strict=True):
        number = number << width | raw
    return sum(writer.widths), number


def default_values(definition: PacketDef | Iteration, given: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """A legal set of values for a packet, or for one entry of an iteration.

    Values in `given` are kept, and decide which conditional variables are there. Its other keys are left out.
    """
    values: dict[str, Any] = {}
    known = given or {}

    def fill(nodes: tuple[Node, ...]) -> None:
        for node in nodes:
            if isinstance(node, Conditional):
                if values.get(node.key, known.get(node.key)) in node.values:
                    fill(node.body)
            elif isinstance(node, Var):
                if not node.computed:
                    values[node.key] = node.variable.parse(known.get(node.key, node.variable.default))
            elif node.key in known:
                values[node.key] = known[node.key]
            elif not isinstance(node, Rest):
                values[node.key] = [] if isinstance(node, Iteration) else ""

    fill(definition.layout if isinstance(definition, PacketDef) else definition.body)
    return values


def _keys(nodes: tuple[Node, ...], condition: Conditional | None = None) -> dict[str, Conditional | None]:
    """The keys of one set of values, each with the innermost condition that it depends on."""
    keys: dict[str, Conditional | None] = {}
    for node in nodes:
        if isinstance(node, Conditional):
            keys |= _keys(node.body, node)
        else:
            keys[node.key] = condition
            if isinstance(node, Iteration | Text | Bytes):
                keys[node.count.key] = condition
    return keys


class _Writer:
    """Collects fields, and packs them all in one call."""

    def __init__(self, strict: bool) -> None:
        self.strict = strict
        self.version_1 = False
        self.widths: list[int] = []
        self.raws: list[int] = []

    def put(self, bits: int, value: int) -> None:
        if bits:
            self.widths.append(bits)
            self.raws.append(value % (1 << bits))

    def to_bytes(self, padding: int) -> bytes:
        self.put(-sum(self.widths) % 8, -padding)
        if not self.widths:
            return b""
        return bitstring.pack(",".join([f"u{bits}" for bits in self.widths]), *self.raws).to_bytes()

    def number(self, each: Variable, given: Any, where: str) -> int:
        try:
            value = each.parse(given)
        except ValueError as error:
            raise EncodeError(f"{where}: {error}") from None
        if self.strict and not each.is_legal(value):
            raise EncodeError(f"{where}: {each.name} = {value} is a spare or reserved value ({each.clause})")
        return value

    def computed(self, each: Variable, actual: int, given: Any, where: str) -> int:
        value = self.number(each, actual if given is None else given, where)
        if self.strict and value != actual:
            raise EncodeError(f"{where}: {each.name} is given as {value}, but works out at {actual}")
        return value

    def packet(self, nid: int, values: Mapping[str, Any], telegram: bool) -> PacketDef:
        definition = packet_def(self.number(variable("NID_PACKET"), nid, "packet"), telegram, self.version_1)
        name = definition.name
        if self.strict and definition.reserved:
            raise EncodeError(f"{name} is not defined ({definition.clause})")
        first = len(self.widths)
        self.scope(definition.layout, values, name, {})
        self.raws[first] = self.computed(variable("NID_PACKET"), definition.nid, values.get("NID_PACKET"), name)
        if not definition.bare:
            l_packet, bits = definition.variable("L_PACKET"), sum(self.widths[first:])
            if self.strict and bits > l_packet.maximum:
                raise EncodeError(f"{name} takes {bits} bits, and {l_packet.maximum} is the most ({l_packet.clause})")
            self.raws[first + (2 if telegram else 1)] = self.computed(l_packet, bits, values.get("L_PACKET"), name)
        return definition

    def scope(self, nodes: tuple[Node, ...], values: Any, where: str, outer: dict[str, int]) -> None:
        """Write one set of values. None of them may be left over, since it would silently go unsent."""
        if not isinstance(values, Mapping):
            raise EncodeError(f"{where}: expected variables by name, not {quoted(values)}")
        used: set[str] = set()
        try:
            self._nodes(nodes, values, where, dict(outer), used)
        except EncodeError:
            self._refuse_unknown(nodes, values, where)  # A misspelt name explains a missing one.
            raise
        if unused := [key for key in values if key not in used]:
            self._refuse_unknown(nodes, values, where)
            condition = _keys(nodes)[unused[0]]
            assert condition is not None
            raise EncodeError(f"{where}: {unused[0]} is sent only if {condition.condition}")

    @staticmethod
    def _refuse_unknown(nodes: tuple[Node, ...], values: Mapping[str, Any], where: str) -> None:
        keys = _keys(nodes)
        for key in values:
            if key not in keys:
                raise EncodeError(f"{where} has no variable {quoted(key)}{suggestion(str(key), keys)}") from None

    def _nodes(
        self, nodes: tuple[Node, ...], values: Mapping[str, Any], where: str, seen: dict[str, int], used: set[str]
    ) -> None:
        for node in nodes:
            if isinstance(node, Conditional):
                if seen[node.key] in node.values:
                    self._nodes(node.body, values, where, seen, used)
                continue
            used.add(node.key)
            if isinstance(node, Var):
                if not node.computed and node.key not in values:
                    raise EncodeError(f"{where}: {node.key} is missing")
                seen[node.key] = 0 if node.computed else self.number(node.variable, values[node.key], where)
                self.put(node.variable.bits, seen[node.key])
            elif isinstance(node, Rest):
                self.put(*_opaque_bits(values.get(node.key, ""), f"{where}: {node.key}"))
            elif isinstance(node, Iteration):
                entries = values.get(node.key, ())
                if isinstance(entries, str | bytes) or not isinstance(entries, Sequence):
                    raise EncodeError(f"{where}: {node.key} is a list of entries, not {quoted(entries)}")
                self._count(node, len(entries) - node.count.variable.counts_from, values, where, used)
                for index, entry in enumerate(entries):
                    self.scope(node.body, entry, f"{where} {node.key}[{index}]", seen)
            else:
                given, place = values.get(node.key, ""), f"{where}: {node.key}"
                data = self._text(node, given, place) if isinstance(node, Text) else _opaque_bytes(given, place)
                self._count(node, len(data), values, where, used)
                self.put(8 * len(data), int.from_bytes(data, "big"))

    def _count(
        self, node: Iteration | Text | Bytes, actual: int, values: Mapping[str, Any], where: str, used: set[str]
    ) -> None:
        counter, given = node.count.variable, values.get(node.count.key)
        most = node.maximum if self.strict else counter.span[-1]
        if actual > most and (self.strict or given is None):
            things = "entries" if isinstance(node, Iteration) else "bytes"
            raise EncodeError(f"{where}: {node.key} has {actual} {things}, and {counter.name} allows {most}")
        used.add(node.count.key)
        self.put(counter.bits, self.computed(counter, actual, given, where))

    def _text(self, node: Text, given: Any, place: str) -> bytes:
        if not isinstance(given, str | bytes):
            raise EncodeError(f"{place} is a text, not the {type(given).__name__} {quoted(given)}")
        try:
            data = given if isinstance(given, bytes) else given.encode("utf-8", "surrogateescape")
        except UnicodeEncodeError:
            raise EncodeError(f"{place}: {quoted(given)} cannot be written in UTF-8") from None
        if self.strict and (fault := text_fault(data.decode("utf-8", "surrogateescape"), node.variable.form != "text")):
            raise EncodeError(f"{place}: {fault[1]} ({node.variable.clause})")
        return data


def _opaque_bytes(given: Any, place: str) -> bytes:
    if not isinstance(given, str | bytes | bytearray | list | tuple):
        raise EncodeError(f"{place} takes hex digits as a text, not the {type(given).__name__} {quoted(given)}")
    try:
        return parse_data(given) if given and isinstance(given, str) else bytes(given or b"")
    except (ValueError, TypeError) as error:
        raise EncodeError(f"{place}: {error}") from None


def _opaque_bits(given: Any, place: str) -> tuple[int, int]:
    """The width and value of DATA: a text of 0 and 1, hex digits after 0x, or bytes."""
    if isinstance(given, bytes | bytearray):
        return 8 * len(given), int.from_bytes(given, "big")
    if isinstance(given, str):
        if found := re.fullmatch(r"(?:0b)?([01]*)", given):
            return len(found[1]), int(found[1] or "0", 2)
        if found := re.fullmatch(r"0[xX]([0-9a-fA-F]+)", given):
            return 4 * len(found[1]), int(found[1], 16)
    raise EncodeError(f"{place} takes a text of 0 and 1, or hex digits after 0x, not {quoted(given)}")

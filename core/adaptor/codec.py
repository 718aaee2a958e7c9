"""Test messages from bytes to values and back. Bad data gives findings only.

What is decoded has no header. Its packets are the test message, then for JRI-1 the record, then the STM packet in that.
"""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from core.adaptor.tables import Definition, Jru, Message, adaptor_variable, message_def, record_def
from core.language import Decoded, Finding, Packet
from core.language.decoder import read_stm_packet
from core.language.encoder import encode_layout
from core.language.reading import Cursor, Program, prepare

HEAD_BYTES = 3
"""They hold the number and the length, so no test message is shorter."""
MAX_BYTES = 4095
_HEAD_BITS = 20
_PACKET_EVENT = adaptor_variable("NID_STMEVENT").parse("packet")


class Bits(NamedTuple):
    width: int = 0
    number: int = 0

    def then(self, more: "Bits") -> "Bits":
        return Bits(self.width + more.width, self.number << more.width | more.number)

    def filled(self) -> bytes:
        """With ones up to a whole byte (SUBSET-094 8.3.1.3)."""
        fill = -self.width % 8
        return (self.number << fill | (1 << fill) - 1).to_bytes((self.width + fill) // 8, "big")


_NOTHING = Bits()


def bits_of(packet: Packet, message: Decoded) -> Bits:
    after = 8 * len(message.data) - packet.start - packet.bits
    return Bits(packet.bits, int.from_bytes(message.data, "big") >> after & (1 << packet.bits) - 1)


def length_of(head: bytes) -> int:
    """L_TEST_MESSAGE, from the first HEAD_BYTES."""
    return head[1] << 4 | head[2] >> 4


def label(packet: Packet, name: str) -> str:
    return packet.definition.variable(name).labels.get(packet.values[name], "")


def encode(nid: int, values: Mapping[str, Any], record: bytes = b"") -> bytes:
    """A test message. `record` is the content of JRI-1. Raises EncodeError."""
    content = Bits(8 * len(record), int.from_bytes(record, "big"))
    return _with_length(message_def(nid), values, content)


def encode_record(nid: int, values: Mapping[str, Any], rest: Bits = _NOTHING) -> bytes:
    """A record with its header among `values`. `rest` follows its variables, as the packet of an STM does."""
    return _with_length(record_def(nid), values, rest)


def _with_length(definition: Definition, values: Mapping[str, Any], rest: Bits) -> bytes:
    length = definition.variables[list(definition.variables)[1]]
    body = Bits(*encode_layout(definition.layout[2:], values, definition.name)).then(rest)
    size = length.parse(-(-(8 + length.bits + body.width) // 8))
    return Bits(8, definition.nid).then(Bits(length.bits, size)).then(body).filled()


@lru_cache(maxsize=256)
def decode(data: bytes) -> Decoded:
    """Read a test message as far as it goes. The result is shared between readers: do not change it."""
    cursor = Cursor(data[:MAX_BYTES], 0)
    packets: list[Packet] = []
    if len(data) < HEAD_BYTES:
        cursor.error("truncated", 8 * len(data), "The test message ends within its length", "SUBSET-094 8.3.3.5")
        return Decoded(data, {}, (), tuple(cursor.findings), False)
    if length_of(data) != len(data):
        text = f"L_TEST_MESSAGE is {length_of(data)}, but the message has {len(data)} bytes"
        cursor.error("length", 8, text, "SUBSET-094 8.3.3.5")
    definition = message_def(data[0])
    going = _read(cursor, definition, packets)
    if definition.nid == Message.JURIDICAL:
        _read_record(cursor, packets)
    elif going:
        _read_end(cursor, definition)
    return Decoded(data, {}, tuple(packets), tuple(cursor.findings), False)


@cache
def _program(definition: Definition) -> Program:
    return prepare(definition.layout)


def _read(cursor: Cursor, definition: Definition, packets: list[Packet]) -> bool:
    start = cursor.start = cursor.position
    cursor.owner, cursor.clause, cursor.spans = definition.name, definition.clause, []
    values: dict[str, Any] = {}
    complete = cursor.read(_program(definition), values, (), ())
    packets.append(Packet(definition, start, cursor.position - start, complete, values, cursor.spans))
    return complete


def _read_record(cursor: Cursor, packets: list[Packet]) -> None:
    size = (cursor.end - _HEAD_BITS) // 8
    cursor.end = _HEAD_BITS + 8 * size
    if not size:
        cursor.error("truncated", _HEAD_BITS, "JRI-1 holds no record", "SUBSET-094 8.3.2.28")
        return
    definition = record_def(cursor.bits.to_u(_HEAD_BITS, _HEAD_BITS + 8))
    if not _read(cursor, definition, packets):
        return
    values = packets[-1].values
    if values["L_MESSAGE"] != size:
        text = f"L_MESSAGE is {values['L_MESSAGE']}, but the record has {size} bytes"
        cursor.error("length", _HEAD_BITS + 8, text, "SUBSET-027 4.2.3.2")
    if definition.nid == Jru.STM and values["NID_STMEVENT"] == _PACKET_EVENT:
        if cursor.end - cursor.position < 8:
            cursor.error("truncated", cursor.position, "The record ends before its packet", definition.clause)
            return
        read_stm_packet(cursor, packets)
        if not packets[-1].complete:
            return
    _read_end(cursor, definition)


def _read_end(cursor: Cursor, definition: Definition) -> None:
    left = cursor.end - cursor.position
    if not definition.whole:
        text = f"{definition.name} ({definition.title}) is passed over by its length (bit {cursor.position})"
        cursor.findings.append(Finding("note", text, cursor.position, definition.clause, "skipped-packet"))
    elif left >= 8:
        text = f"{left} bits follow the variables of {definition.name}: too many for padding"
        cursor.error("trailing-data", cursor.position, text, definition.clause)

"""Bytes to messages (SUBSET-058 6.1.4) and balise telegrams (SUBSET-026 8.4.2). Bad data gives findings only."""

from functools import cache
from typing import Any

from core.language.decoded import Decoded, Finding, Packet
from core.language.layout import Var
from core.language.reading import Cursor, Program, prepare
from core.language.tables import END_OF_TELEGRAM, TELEGRAM_HEADER, PacketDef, is_version_1, packet_def, variable

MIN_MESSAGE_BYTES, MAX_MESSAGE_BYTES = 5, 238  # SUBSET-058 8.1.9
MAX_READ_BYTES = 4096  # More than a frame of the bench link holds. What lies beyond is not looked at.
_PACKET_HEAD = {False: 21, True: 23}
_LENGTH_CLAUSE = {False: "SUBSET-058 6.1.3.4", True: "SUBSET-026 7.5.1.49"}


def decode_message(data: bytes) -> Decoded:
    """Read a SUBSET-058 message as far as it goes."""
    data = bytes(data)
    size = len(data)
    cursor = Cursor(data[:MAX_READ_BYTES], 16)
    if size < 2:
        cursor.error("truncated", 8 * size, "The message ends within its header", "SUBSET-058 6.1.4.6")
        return Decoded(data, {"NID_STM": data[0]} if data else {}, (), tuple(cursor.findings), False)
    length = data[1]
    if length != size:
        cursor.error("length", 8, f"L_MESSAGE is {length}, but the message has {size} bytes", "SUBSET-058 8.1.9")
    elif not MIN_MESSAGE_BYTES <= length <= MAX_MESSAGE_BYTES:
        text = f"L_MESSAGE is {length}, outside {MIN_MESSAGE_BYTES} to {MAX_MESSAGE_BYTES} bytes"
        cursor.error("length", 8, text, "SUBSET-058 8.1.9")
    packets: list[Packet] = []
    # Up to 7 bits of padding may hold anything (6.1.4.15).
    while (left := cursor.end - cursor.position) >= 8:
        if packets and 0 <= 8 * length - cursor.position < 8:
            text = f"{size - length} byte(s) follow the end that L_MESSAGE gives"
            cursor.error("trailing-data", 8 * length, text, "SUBSET-058 8.1.9")
            break
        if packets and left < _PACKET_HEAD[False]:
            text = f"{left} bits follow the last packet: too many for padding and too few for a packet"
            cursor.error("trailing-data", cursor.position, text, "SUBSET-058 6.1.4.15")
            break
        if not _read_packet(cursor, False, packets):
            break
    if not packets:
        cursor.error("truncated", 16, "The message has no packet", "SUBSET-058 6.1.4.10")
    return Decoded(data, {"NID_STM": data[0], "L_MESSAGE": length}, tuple(packets), tuple(cursor.findings), False)


def decode_telegram(data: bytes) -> Decoded:
    """Read the user bits of a balise telegram, up to packet 255. What follows that is fill (SUBSET-026 7.4.2.39)."""
    data = bytes(data)
    cursor = Cursor(data[:MAX_READ_BYTES], 0)
    cursor.clause = "SUBSET-026 8.4.2.1"
    header: dict[str, int] = {}
    packets: list[Packet] = []
    going = cursor.read(_telegram_header(), header, (), ())
    if header.get("Q_MEDIA") == 1:
        text = "Q_MEDIA says loop, whose header differs; it is read as a balise telegram (bit 8)"
        cursor.findings.append(Finding("warning", text, 8, "SUBSET-026 8.4.3.1", "medium"))
    version = header.get("M_VERSION", 32)
    if version >> 4 not in (1, 2):
        text = f"M_VERSION is {version >> 4}.{version & 15}; the packets are read as in version 2 (bit 1)"
        cursor.findings.append(Finding("warning", text, 1, "SUBSET-026 7.5.1.79", "version"))
    while going and not (packets and packets[-1].nid == END_OF_TELEGRAM):
        if cursor.end - cursor.position < 8:
            cursor.error("truncated", cursor.position, "The telegram ends without packet 255", "SUBSET-026 8.4.2.1")
            break
        going = _read_packet(cursor, True, packets, is_version_1(version))
    return Decoded(data, header, tuple(packets), tuple(cursor.findings), True)


def read_stm_packet(cursor: Cursor, packets: list[Packet]) -> None:
    """Add the one packet of SUBSET-058 at the cursor, where something other than a message holds it."""
    _read_packet(cursor, False, packets)


@cache
def _telegram_header() -> Program:
    return prepare(tuple(Var(variable(name, True), name) for name in TELEGRAM_HEADER))


@cache
def _prepared(nid: int, telegram: bool, version_1: bool) -> tuple[PacketDef, str, Program, bool]:
    definition = packet_def(nid, telegram, version_1)
    opaque = definition.source == "rest" if telegram else not definition.connections
    return definition, definition.name, prepare(definition.layout), opaque


def _read_packet(cursor: Cursor, telegram: bool, packets: list[Packet], version_1: bool = False) -> bool:
    """Add the packet at the cursor. False if there is no telling where the next one starts."""
    start = cursor.start = cursor.position
    nid = cursor.bits.to_u(start, start + 8)
    definition, cursor.owner, program, opaque = _prepared(nid, telegram, version_1)
    cursor.clause = definition.clause
    spans = cursor.spans = []
    if opaque:
        _note_opaque(cursor, definition)
    values: dict[str, Any] = {}
    going = complete = cursor.read(program, values, (), ())
    bits = cursor.position - start
    length = values.pop("L_PACKET", bits)
    if not complete:
        bits = cursor.end - start
    elif length != bits:
        complete = False
        text = f"{definition.name}: L_PACKET is {length}, but its variables take {bits} bits"
        cursor.error("length", start + _PACKET_HEAD[telegram] - 13, text, _LENGTH_CLAUSE[telegram])
        # Either the length or the content is wrong. Go on only from a place where a packet seems to start.
        if length >= _PACKET_HEAD[telegram] and _is_boundary(cursor, start + length, telegram, version_1):
            bits = max(bits, length)
            going = bits == length or cursor.end - start - bits >= 8
            cursor.position = start + length
        else:
            going = _is_boundary(cursor, cursor.position, telegram, version_1)
    packets.append(Packet(definition, start, bits, complete, values, spans))
    return going


def _note_opaque(cursor: Cursor, definition: PacketDef) -> None:
    if definition.reserved:
        text = f"{definition.name} is not defined; it is passed over by its length"
        cursor.error("unknown-packet", cursor.start, text, definition.clause)
    else:
        text = f"{definition.name} ({definition.title}) is passed over by its length (bit {cursor.start})"
        code = "skipped-packet" if definition.telegram else "supplier-packet"
        cursor.findings.append(Finding("note", text, cursor.start, definition.clause, code))


def _is_boundary(cursor: Cursor, position: int, telegram: bool, version_1: bool) -> bool:
    left, head = cursor.end - position, _PACKET_HEAD[telegram]
    if left < 8:
        return left >= 0 and not telegram
    definition = packet_def(cursor.bits.to_u(position, position + 8), telegram, version_1)
    if definition.bare:
        return definition.nid == END_OF_TELEGRAM
    if definition.reserved or left < head:
        return False
    return head <= cursor.bits.to_u(position + head - 13, position + head) <= left

"""Rows of an offset, bytes and their text: xxd, hexdump -C, od, tcpdump -X, Wireshark, Format-Hex and hex editors."""

import re
from typing import NamedTuple

from core.language.pasted.error import HexError, blanked

MAX_DUMP_BYTES = 50_000

_OFFSET = re.compile(r"\s*(?:0x)?([0-9a-f]{4,16}|[0-9a-f]{1,3}(?=:\s+[0-9a-f]+\s))(?:h?(:)\s+|\s+|$)", re.IGNORECASE)
_GROUP = re.compile(r"[ \t-]*((?:[0-9a-fA-F]{2})+)(?![^\s-])")
_SWAPPED_WORDS = re.compile(r"0{6,7} +[0-9a-f]{4,}\b")
_LONG_WORDS = re.compile(r"\s*0+: [0-9a-fA-F]{8} [0-9a-fA-F ]{8} ")
_RULER = " +".join(f"{column:02X}" for column in range(16))
_HEADING = re.compile(
    rf"|(?:Label|Path):.*|Offset +Bytes +Ascii|-+ +-+ +-+|(?:Offset(?: ?\(h\))? +)?{_RULER}(?: +Decoded text)?"
)
_OD_OFFSET_DIGITS = 7
_FULL_ROW = 16


class _Row(NamedTuple):
    data: bytes
    marked: bool  # A colon or a text column shows that this is a dump, and not just hex that starts with zeros.


def is_heading(line: str) -> bool:
    """Whether it is blank, or one of the lines that Format-Hex and hex editors put above a dump."""
    return _HEADING.fullmatch(line.strip()) is not None


def starts_dump(line: str, following: str) -> bool:
    """A dump starts at offset 0. One that is not marked as such needs a long offset, or a second row that fits."""
    offset = _OFFSET.match(line)
    first = _row(line) if offset and not int(offset[1], 16) else None
    if offset is None or first is None or not first.data:
        return False
    second = _OFFSET.match(following)
    if first.marked or (second is not None and int(second[1], 16) == len(first.data)):
        return True
    group = _GROUP.match(line, offset.end())
    return group is not None and len(group[1]) < len(offset[1])


def continues_dump(line: str, first_line: str) -> bool:
    offset, first = _OFFSET.match(line), _OFFSET.match(first_line)
    if offset is None or first is None:
        return line.strip() == "*"
    return len(offset[1]) == len(first[1]) and int(offset[1], 16) > 0


def read_dump(text: str) -> bytes | None:
    """None if the text is no dump."""
    lines = text.split("\n")
    top = next((index for index, line in enumerate(lines) if not is_heading(line)), 0)
    first, start = lines[top], sum(len(line) + 1 for line in lines[:top])
    if not starts_dump(first, "".join(lines[top + 1 : top + 2])):
        if _looks_like_a_later_row(first):
            cause = "what seems to be the offset of a dump does not start at 0, or its text does not fit its bytes"
            raise HexError(cause, text, start + len(first) - len(first.lstrip()))
        return None
    if _SWAPPED_WORDS.match(first.lstrip()):
        raise HexError("the words of hexdump and od may be swapped; use hexdump -C or od -tx1", text, start)
    text = blanked(text[:start]) + text[start:]
    # od counts in octal unless it is told otherwise. Only what adds up is taken.
    by_od = len(first.split()[0]) == _OD_OFFSET_DIGITS
    readings, errors = set(), []
    for base in (8, 10, 16) if by_od else (16,):
        try:
            readings.add(_rows(text, base))
        except HexError as error:
            errors.append(error)
    if not readings:
        raise max(errors, key=lambda error: error.position)
    if len(readings) > 1:
        raise HexError("the offsets do not tell how many rows '*' stands for; use od -v", text, text.index("*"))
    (data,) = readings
    if _LONG_WORDS.match(first) and not _letters(data):
        raise HexError("groups of four bytes may be swapped, as by xxd -e; use plain xxd", text, start)
    return data


def _rows(text: str, base: int) -> bytes:
    data, last, star = b"", b"", None
    for line in re.finditer(r"[^\r\n]+", text):
        if line[0].isspace():
            continue
        if line[0].strip() == "*":  # The row before comes again, up to the next offset.
            star = line.start()
            continue
        offset, row = _OFFSET.match(line[0]), _row(line[0])
        if offset is None or row is None or any(int(digit, 16) >= base for digit in offset[1]):
            raise HexError("a row of the dump is not an offset, bytes and their text", text, line.start())
        at = int(offset[1], base)
        if star is not None and last and at <= MAX_DUMP_BYTES:
            data += last * ((at - len(data)) // len(last))
        if at != len(data):
            raise HexError(f"the dump gives offset {at:#x} after {len(data):#x} bytes", text, line.start())
        data, last, star = data + row.data, row.data, None
    if star is not None:
        raise HexError("no offset follows '*', so the length is not known", text, star)
    return data


def _looks_like_a_later_row(line: str) -> bool:
    """In "0010  14 06 0e" the first group may be an offset or two bytes."""
    offset, row = _OFFSET.match(line), _row(line)
    if offset is None or row is None:
        return False
    group = _GROUP.match(line, offset.end())
    as_offsets_are = offset[1].startswith("0") and (len(offset[1]) <= 8 or len(offset[1]) == 16)
    return row.marked or (group is not None and as_offsets_are and len(group[1]) < len(offset[1]))


def _row(line: str) -> _Row | None:
    """Read one row of a dump. The text column is known by its agreeing with the bytes, as it may look like hex."""
    offset = _OFFSET.match(line)
    if offset is None:
        return None
    data, position = b"", offset.end()
    while rest := line[position:].strip():
        apart = line[position : position + 2].isspace() or rest[0] in "|>" or len(data) == _FULL_ROW
        if data and apart and _is_text_of(rest, data):
            return _Row(data, True)
        group = _GROUP.match(line, position)
        if group is None or len(data) > 256:
            return None
        data += bytes.fromhex(group[1])
        position = group.end()
    return _Row(data, bool(offset[2]))


def _letters(data: bytes) -> bytes:
    """The bytes that every tool shows as they are. For the others there are dots, spaces and signs of all kinds."""
    return bytes(byte for byte in data if 0x20 < byte < 0x7F and byte != ord("."))


def _is_text_of(column: str, data: bytes) -> bool:
    unspaced = column.replace(" ", "")
    texts = [unspaced, unspaced[1:-1]] if unspaced[0] + unspaced[-1] in ("||", "><") else [unspaced]
    return any(len(text) <= len(data) and _letters(text.encode("ascii", "ignore")) == _letters(data) for text in texts)

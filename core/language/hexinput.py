"""Hex as people paste it: from logs, source code, protocol analysers and dump tools."""

import re
from typing import NamedTuple

from core.language.text import quoted

MAX_HEX_CHARACTERS = 100_000

_BLANKED = str.maketrans(dict.fromkeys("\ufeff\u200b\u00a0\u2007\u202f", " "))
_TOKEN = re.compile(r"\\?[^\s,;:\-\\\[\]{}()\"']+|\\")
_PREFIX = re.compile(r"0[xX]|\\[xX]|\$")
_NOT_HEX = re.compile(r"[^0-9a-fA-F]")
_BYTES_LITERAL = re.compile(r"^(\s*)b(?=['\"])")
_OFFSET = re.compile(r"\s*(?:0x)?([0-9a-f]{4,16}|[0-9a-f]{1,3}(?=:\s+[0-9a-f]+\s))(?:h?(:)\s+|\s+|$)", re.IGNORECASE)
_SWAPPED_WORDS = re.compile(r"0{7} [0-9a-f]{4}\b")
_GROUP = re.compile(r"[ \t-]*((?:[0-9a-fA-F]{2})+)(?![^\s-])")


class HexError(ValueError):
    """Text that is not plainly hex. `position` indexes the character at fault; `line` and `column` start at 1."""

    def __init__(self, cause: str, text: str, position: int) -> None:
        self.cause = cause
        self.position = position
        self.line = text.count("\n", 0, position) + 1
        self.column = position - text.rfind("\n", 0, position)
        place = f"line {self.line}, column {self.column}" if "\n" in text.rstrip() else f"position {self.column}"
        super().__init__(f"{cause} at {place}")


class _Row(NamedTuple):
    offset: int
    data: bytes
    marked: bool  # A colon or a text column shows that this is a dump, and not just hex that starts with zeros.


def parse_hex(text: str) -> bytes:
    """The bytes of one message. Separators delimit bytes, so "1 2 3" is three; what is ambiguous is refused."""
    clean = _clean(text)
    if _is_dump(clean):
        return _dump(clean)
    if _looks_like_a_later_row(clean):
        raise HexError(
            "what seems to be the offset of a dump does not start at 0", text, len(clean) - len(clean.lstrip())
        )
    clean = _BYTES_LITERAL.sub(r"\1 ", clean)
    tokens = list(_TOKEN.finditer(clean))
    if not tokens:
        raise HexError("no hex digits", text, 0)
    # A lone digit is a byte in "1 2 3", but in "1406 0" it may as well be half of one.
    bytewise = len(tokens) > 1 and all(len(_PREFIX.sub("", token[0], count=1)) <= 2 for token in tokens)
    data = bytearray()
    for token in tokens:
        prefix = _PREFIX.match(token[0])
        skipped = prefix.end() if prefix else 0
        digits = token[0][skipped:]
        if wrong := _NOT_HEX.search(digits):
            raise HexError(f"{quoted(wrong[0])} is not a hex digit", text, token.start() + skipped + wrong.start())
        if not digits:
            raise HexError(f"no digits after {quoted(token[0])}", text, token.start())
        if token[0].startswith("\\") and len(digits) > 2:
            # In a bytes literal, what follows the two digits is a character and not more hex.
            raise HexError("more than two digits after \\x", text, token.start())
        if len(digits) == 1 and (prefix or bytewise):
            digits = "0" + digits
        if len(digits) % 2:
            raise HexError(f"an odd number of hex digits ({len(digits)}) in {quoted(digits, 16)}", text, token.start())
        data += bytes.fromhex(digits)
    return bytes(data)


def split_messages(text: str) -> list[tuple[int, str]]:
    """Cut a file into messages, each with the number of its first line: a line each, or all the rows of a dump.

    Blank lines and those that start with # are passed over.
    """
    lines = re.split(r"\r\n|\r|\n", text.translate(_BLANKED))
    messages = []
    index = 0
    while index < len(lines):
        first = index
        index += 1
        if not lines[first].strip() or lines[first].lstrip().startswith("#"):
            continue
        if _is_dump("\n".join(lines[first : first + 2])):
            while index < len(lines) and (found := _OFFSET.match(lines[index])) and _continues(found, lines[first]):
                index += 1
        messages.append((first + 1, "\n".join(lines[first:index])))
    return messages


def _continues(offset: re.Match[str], first_line: str) -> bool:
    first = _OFFSET.match(first_line)
    return first is not None and len(offset[1]) == len(first[1]) and int(offset[1], 16) > 0


def _clean(text: str) -> str:
    if len(text) > MAX_HEX_CHARACTERS:
        raise HexError(f"more than {MAX_HEX_CHARACTERS} characters", text, MAX_HEX_CHARACTERS)
    return text.translate(_BLANKED)


def _is_dump(text: str) -> bool:
    """A dump starts at offset 0. One that is not marked as such needs a long offset, or a second row that fits."""
    lines = text.strip().split("\n", 2)
    offset = _OFFSET.match(lines[0])
    first = _row(lines[0]) if offset and not int(offset[1], 16) else None
    if offset is None or first is None or not first.data:
        return False
    second = _OFFSET.match(lines[1]) if len(lines) > 1 else None
    if first.marked or (second is not None and int(second[1], 16) == len(first.data)):
        return True
    group = _GROUP.match(lines[0], offset.end())
    return group is not None and len(group[1]) < len(offset[1])


def _looks_like_a_later_row(text: str) -> bool:
    """In "0010  14 06 0e" the first group may be an offset or two bytes."""
    line = text.strip().partition("\n")[0]
    offset, row = _OFFSET.match(line), _row(line)
    if offset is None or row is None:
        return False
    group = _GROUP.match(line, offset.end())
    return row.marked or (group is not None and offset[1].startswith("0") and len(group[1]) < len(offset[1]) <= 8)


def _row(line: str) -> _Row | None:
    """Read one row of a dump. The text column is known by its agreeing with the bytes, as it may look like hex."""
    offset = _OFFSET.match(line)
    if offset is None:
        return None
    data, position = b"", offset.end()
    while rest := line[position:].strip():
        if data and (line[position : position + 2].isspace() or rest[0] in "|>") and _is_text_of(rest, data):
            return _Row(int(offset[1], 16), data, True)
        group = _GROUP.match(line, position)
        if group is None or len(data) > 256:
            return None
        data += bytes.fromhex(group[1])
        position = group.end()
    return _Row(int(offset[1], 16), data, bool(offset[2]))


def _is_text_of(column: str, data: bytes) -> bool:
    shown = bytes(byte for byte in data if byte != 0x20)
    unspaced = column.replace(" ", "")
    for text in (unspaced, unspaced[1:-1] if unspaced[0] + unspaced[-1] in ("||", "><") else ""):
        if len(text) == len(shown) and all(
            character == chr(byte) if 0x20 < byte < 0x7F else character == "." or not character.isascii()
            for character, byte in zip(text, shown, strict=True)
        ):
            return True
    return False


def _dump(text: str) -> bytes:
    data = b""
    for line in re.finditer(r"[^\r\n]+", text):
        if line[0].isspace():
            continue
        if _SWAPPED_WORDS.match(line[0]):
            raise HexError("the 16-bit words of hexdump and od may be swapped; use hexdump -C", text, line.start())
        row = _row(line[0])
        if row is None:
            raise HexError("a row of the dump is not an offset, bytes and their text", text, line.start())
        if row.offset != len(data):
            raise HexError(f"the dump gives offset {row.offset:#x} after {len(data):#x} bytes", text, line.start())
        data += row.data
    return data

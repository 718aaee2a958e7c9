"""Hex as people paste it: from logs, source code, protocol analysers and dump tools."""

import re
from contextlib import suppress
from itertools import pairwise

from core.language.pasted.dumps import continues_dump, is_heading, read_dump, starts_dump
from core.language.pasted.error import HexError as HexError
from core.language.pasted.error import blanked
from core.language.pasted.literals import COMMENT, LENGTH_LINE, STRING, read_array, read_string
from core.language.text import quoted

MAX_HEX_CHARACTERS = 100_000

_BLANKED = str.maketrans(dict.fromkeys("\ufeff\u200b\u00a0\u2007\u202f", " "))
_TOKEN = re.compile(r"\\?[^\s,;:\-\\\"']+|\\")
_PREFIX = re.compile(r"0[xX]|\\[xX]|\$|&[hH]")
_NOT_HEX = re.compile(r"[^0-9a-fA-F]")
_JUST_BYTES = re.compile(r"(?:[0-9a-fA-F]{2})+|[0-9a-fA-F]{2}(?: [0-9a-fA-F]{2})+")
_DATE, _TIME = r"\d{4}-\d\d-\d\d[ T]", r"\d\d?:[0-5]\d:[0-5]\d"
_WAY = r"(?:[TR][Xx]:?|<-|->|<<?|>>?)\s"
_STAMP = re.compile(
    rf"\s*(?:(?:\[(?:{_DATE})?{_TIME}(?:[.,]\d+)?\]|{_DATE}{_TIME}(?:[.,]\d+)?|{_TIME}\.\d+|{_TIME}(?=\s+{_WAY}))\s+)?"
    rf"(?:{_WAY})?"
)
"""The start of a line of a log, where it cannot be bytes."""
_FEWEST_BITS = 40
_WRAPPED_AT = (12, 16, 30)
"""Bytes in a line of xxd -i, od -An and xxd -p."""
_LONG_TELEGRAMS = (104, 128)
_MOST_LINES = 300


def parse_hex(text: str) -> bytes:
    """The bytes of one message. Separators delimit bytes, so "1 2 3" is three; what is ambiguous is refused."""
    bits = bits_in(text)
    if bits is None:
        return parse_data(text)
    if len(bits) % 8 == 0 and _has_own_length(data := from_bits(bits)):
        return data
    with suppress(HexError):
        if _has_own_length(data := parse_data(text)):
            return data
    cause = "these 0s and 1s may be bits or hex, and L_MESSAGE fits neither; for hex, start with 0x"
    raise HexError(cause, text, text.index(bits[0]))


def bits_in(text: str) -> str | None:
    """The digits of a text that is a long row of 0s and 1s."""
    if len(text) > MAX_HEX_CHARACTERS or not (found := re.fullmatch(r"[01b\s,;_\"'\ufeff]+", text)):
        return None
    bits = re.sub(r"\b0b(?=[01]{8})|[^01b]", "", found[0])
    return bits if len(bits) >= _FEWEST_BITS and set(bits) == {"0", "1"} else None


def from_bits(bits: str) -> bytes:
    """The last byte is filled up with zeros."""
    size = -(-len(bits) // 8)
    return int(bits.ljust(8 * size, "0"), 2).to_bytes(size)


def _has_own_length(message: bytes) -> bool:
    return len(message) > 1 and message[1] == len(message)


def parse_data(text: str) -> bytes:
    """Any bytes, such as those of M_DATA, where 0s and 1s are hex like all other digits."""
    if len(text) > MAX_HEX_CHARACTERS:
        raise HexError(f"more than {MAX_HEX_CHARACTERS} characters", text, MAX_HEX_CHARACTERS)
    text = text.translate(_BLANKED)
    if _JUST_BYTES.fullmatch(text.strip()):
        return bytes.fromhex(text.strip())
    if (data := read_dump(text)) is not None:
        return data
    if stamp := _STAMP.match(text):
        text = blanked(stamp[0]) + text[stamp.end() :]
    for read in (read_string, read_array):
        if isinstance(found := read(text), bytes):
            return found
        text = found
    return _plain(text)


def _plain(text: str) -> bytes:
    tokens = list(_TOKEN.finditer(text))
    if not tokens:
        raise HexError("no hex digits", text, 0)
    # A lone digit is a byte in "1 2 3", but in "1406 0" it may as well be half of one.
    bytewise = len(tokens) > 1 and all(len(_PREFIX.sub("", token[0], count=1)) <= 2 for token in tokens)
    data = b"".join(_token_bytes(text, token, bytewise) for token in tokens)
    _check_separators(text, tokens)
    return data


def _token_bytes(text: str, token: re.Match[str], bytewise: bool) -> bytes:
    prefix = _PREFIX.match(token[0])
    skipped = prefix.end() if prefix else 0
    digits = token[0][skipped:]
    if re.fullmatch(r"[0-9a-fA-F]{2}[hH]", token[0]):
        digits = digits[:2]
    if wrong := _NOT_HEX.search(digits):
        raise HexError(f"{quoted(wrong[0])} is not a hex digit", text, token.start() + skipped + wrong.start())
    if not digits:
        raise HexError(f"no digits after {quoted(token[0])}", text, token.start())
    if token[0].startswith("\\") and len(digits) > 2:
        raise HexError("more than two digits after \\x", text, token.start())
    if len(digits) == 1 and (prefix or bytewise):
        digits = "0" + digits
    if len(digits) % 2:
        raise HexError(f"an odd number of hex digits ({len(digits)}) in {quoted(digits, 16)}", text, token.start())
    return bytes.fromhex(digits)


def _check_separators(text: str, tokens: list[re.Match[str]]) -> None:
    """A change of separator shows a time, an address or a sign, or characters of a string without its quotes."""
    gaps = [(before.end(), text[before.end() : after.start()]) for before, after in pairwise(tokens)]
    if any(token[0].startswith("\\") for token in tokens):
        for token in tokens:
            if not token[0].startswith("\\"):
                raise HexError("among escapes, this may be characters or hex; write b'...'", text, token.start())
        marks = [(at, gap) for at, gap in gaps if "\n" not in gap]
        cause = "among escapes, this may be a byte or a separator; write b'...'"
    else:
        signs = [(at, "".join(each for each in gap if each in ":-"), "\n" in gap) for at, gap in gaps]
        marks = [(at, sign) for at, sign, wraps in signs if sign or not wraps]
        cause = "the separator changes, so a part may be a time, an address or a sign and not bytes"
    for at, mark in marks:
        if mark != marks[0][1]:
            raise HexError(cause, text, at)


def split_messages(text: str) -> list[tuple[int, str]]:
    """Cut a file into messages, each with the number of its first line: a line each, or all of a dump or an array.

    Blank lines and comments are passed over.
    """
    lines = re.split(r"\r\n|\r|\n", text.translate(_BLANKED))
    messages = []
    index = 0
    while index < len(lines):
        line = lines[index].strip()
        if not line or COMMENT.fullmatch(line) or LENGTH_LINE.fullmatch(line):
            index += 1
            continue
        end = _end_of_dump(lines, index) or _end_of_source(lines, index) or _end_of_wrapped(lines, index) or index + 1
        messages.append((index + 1, "\n".join(lines[index:end])))
        index = end
    return messages


def _end_of_dump(lines: list[str], first: int) -> int | None:
    top = next((at for at in range(first, min(first + 8, len(lines))) if not is_heading(lines[at])), first)
    if not starts_dump(lines[top], "".join(lines[top + 1 : top + 2])):
        return None
    return next((at for at in range(top + 1, len(lines)) if not continues_dump(lines[at], lines[top])), len(lines))


def _end_of_source(lines: list[str], first: int) -> int | None:
    """A statement goes on while a bracket is open, and after a backslash."""
    depth = 0
    for at in range(first, min(first + _MOST_LINES, len(lines))):
        if len(lines[at]) > 2000:
            break
        code = COMMENT.sub("", STRING.sub("", lines[at])).rstrip()
        depth += sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))
        if depth <= 0 and not code.endswith(("\\", "=")):
            return at + 1 if at > first else None
    return at + 1 if at > first else None


def _end_of_wrapped(lines: list[str], first: int) -> int | None:
    """Full lines and a last one are one message where its L_MESSAGE says so, or where they make a long telegram."""
    data, width = b"", 0
    for at in range(first, min(first + 25, len(lines))):
        try:
            row = bytes.fromhex(lines[at].replace("0x", "").replace(",", ""))
        except ValueError:
            return None
        width = width or len(row)
        if width not in _WRAPPED_AT or not 0 < len(row) <= width or (at > first and _has_own_length(row)):
            return None
        data += row
        if _has_own_length(data) or (len(row) < width and len(data) in _LONG_TELEGRAMS):
            return at + 1
        if len(row) < width:
            return None
    return None

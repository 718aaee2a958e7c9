"""Texts in packets, and how to show them and other words safely."""

import re
from collections.abc import Iterable

from core.errors import closest

_UNDECODABLE = re.compile(r"[\ud800-\udfff]")
_BEYOND_TWO_BYTES = re.compile(r"[^\x00-\u07ff]")
_NAMED = {"\n": "\\n", "\r": "\\r", "\t": "\\t"}


def visible(text: str) -> str:
    """Escape control characters and undecodable bytes, so that no label or report hides or chokes on them."""
    return text if text.isprintable() else "".join(c if c.isprintable() else _escape(c) for c in text)


def _escape(character: str) -> str:
    code = ord(character)
    if 0xDC80 <= code <= 0xDCFF:  # A byte that is not UTF-8, kept by surrogateescape.
        return f"\\x{code - 0xDC00:02x}"
    if code < 0x80:
        return _NAMED.get(character, f"\\x{code:02x}")
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"


def text_fault(text: str, narrow: bool) -> tuple[int, str] | None:
    """The byte offset and cause of the first breach of SUBSET-058 8.1.119-121; `narrow` allows 2 bytes a character."""
    found = (_BEYOND_TWO_BYTES if narrow else _UNDECODABLE).search(text)
    if found is None:
        return None
    offset, character = len(text[: found.start()].encode("utf-8")), found[0]
    if _UNDECODABLE.match(character):
        return offset, f"the byte {_escape(character)} is not UTF-8"
    return offset, f"the character U+{ord(character):04X} takes {len(character.encode('utf-8'))} bytes; 2 is the most"


def quoted(value: object, limit: int = 40) -> str:
    """A user's word, cut short and made safe for a one-line message."""
    text = str(value)
    return "'" + visible(text if len(text) <= limit else text[:limit] + "...") + "'"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def suggestion(word: str, valid: Iterable[str]) -> str:
    """The end of an error message: the nearest valid word, or else the first few."""
    words = list(dict.fromkeys(valid))
    if nearest := closest(word, words):
        return f"; did you mean {nearest}?"
    return f"; use one of {', '.join(words[:10])}{', ...' if len(words) > 10 else ''}" if words else ""

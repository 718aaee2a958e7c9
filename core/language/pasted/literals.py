"""Bytes as programming languages write and print them: strings with escapes, and arrays."""

import re

from core.language.pasted.error import HexError, blanked
from core.language.text import quoted

STRING = re.compile(r"""(b?)(?:'((?:\\.|[^'\\\n])*)'|"((?:\\.|[^"\\\n])*)")""")
COMMENT = re.compile(r"/\*(?:[^*/]|\*(?!/)|/(?!\*))*\*/|(?<![^\s,;{])//(?!\S)[^\n]*|(?<!\S)#[^\n]*")
LENGTH_LINE = re.compile(r"unsigned int \w+_len = \d+;")
"""What xxd -i puts after its array."""

_NAME = r"(?:[\w$][\w \t\[\]*&:;<>.$]{0,200}=)?\s*+"
_BEFORE_STRING = re.compile(r"\s*+" + _NAME + r"(?:bytes\.fromhex|bytearray\.fromhex|bytearray|bytes)?\(?\s*+")
_BETWEEN_STRINGS = re.compile(r"[\s\\+]*")
_AFTER = re.compile(r"[\s);,]*")
_PIECE = re.compile(r"\\x([0-9a-fA-F]{2})|\\([0-3][0-7]{2}|[0-7]{1,2})|\\([abtnvfr\\'\"?])|([ -\[\]-~])")
_ESCAPES = dict(zip("abtnvfr", "\a\b\t\n\v\f\r", strict=True))
_TYPE = (
    r"new \w+ ?\[\d*\]|\[\d*\]\w+|\[[bB]yte\[\]\] ?@?|bytes\(|bytearray\(|(?:new )?Uint8Array\((?:\d+\))?"
    r"|byteArrayOf|vec!|&|@"
)
_ARRAY = re.compile(rf"\s*+({_NAME})({_TYPE})?\s*+([\[{{(])([^\[\]{{}}()]*)[\]}})][\s);,]*")
_CAST = re.compile(r"\((?:byte|char|uint8_t|unsigned char)\)")
_NODE_BUFFER = re.compile(r"(\s*+<Buffer)([^>]*)>\s*+")


def read_string(text: str) -> bytes | str:
    """The bytes of a string with escapes. Else the text, without what stands around a string of hex digits."""
    quote = re.search("b?['\"]", text)
    first = STRING.match(text, quote.start()) if quote else None
    if first is None or not _BEFORE_STRING.fullmatch(text[: first.start()]):
        return text
    strings, end = [first], first.end()
    while (gap := _BETWEEN_STRINGS.match(text, end)) and (string := STRING.match(text, gap.end())):
        strings.append(string)
        end = string.end()
    bodies = [string.span(string.lastindex or 0) for string in strings]
    content = "".join(text[start:stop] for start, stop in bodies)
    rest = COMMENT.sub("", text[end:])
    if "\\" not in content and (not first[1] or re.fullmatch(r"[0-9a-fA-F :\-]+", content)):  # As hexlify gives.
        return _only(text, bodies) if _AFTER.fullmatch(rest) else text
    if not _AFTER.fullmatch(rest):
        raise HexError("more follows the string", text, end)
    data = b"".join(_unescaped(text, *body, python=bool(first[1])) for body in bodies)
    if not data:
        raise HexError("the string is empty", text, first.start())
    return data


def _only(text: str, spans: list[tuple[int, int]]) -> str:
    kept = ""
    for start, stop in spans:
        kept += blanked(text[len(kept) : start]) + text[start:stop]
    return kept


def _unescaped(text: str, position: int, stop: int, python: bool) -> bytes:
    if not python and re.fullmatch(r"\\x\w\w([ ,]+\\x\w\w)+", text[position:stop]):
        raise HexError("what stands between the escapes may be bytes or separators", text, position + 4)
    data = bytearray()
    while position < stop:
        piece = _PIECE.match(text, position, stop)
        if piece is None:
            raise HexError(f"{quoted(text[position : position + 2])} stands for no byte", text, position)
        digits, octal, escape, plain = piece.groups()
        if digits and not python and text[piece.end()] in "0123456789abcdefABCDEF":
            raise HexError("more than two digits after \\x", text, position)  # C takes them all, Python only two.
        data.append(
            int(digits, 16) if digits else int(octal, 8) if octal else ord(plain or _ESCAPES.get(escape, escape))
        )
        position = piece.end()
    return bytes(data)


def read_array(text: str) -> bytes | str:
    """The bytes of an array in which bare numbers are decimal. Else the text, without comments and outer brackets."""
    for noise in (COMMENT, _CAST, LENGTH_LINE):
        text = noise.sub(lambda found: blanked(found[0]), text)
    if buffer := _NODE_BUFFER.fullmatch(text):
        return _only(text, [buffer.span(2)])
    array = _ARRAY.fullmatch(text.strip()) if re.search(r"[\]})]", text) else None
    if array is None:
        return text
    indent = len(text) - len(text.lstrip())
    inner = _only(text, [(indent + array.start(4), indent + array.end(4))])
    items = list(re.finditer(r"[^\s,]+", inner))
    bare = [item for item in items if not re.fullmatch(r"0[xX][0-9a-fA-F]{1,2}", item[0])]
    if not bare or not all(re.fullmatch(r"-?(0|[1-9][0-9]{0,2})", item[0]) for item in bare):
        if array[2] and bare:
            raise HexError("an element of the array is no byte in hex with 0x, or in decimal", text, bare[0].start())
        return inner
    in_source = array[2] or (array[1] and array[3] == "{") or len(bare) < len(items)
    doubtful = next((item for item in bare if len(item[0]) > 1), None)
    if doubtful and not in_source and all(0 <= int(item[0]) < 100 for item in bare):
        cause = "these numbers may be decimal or hex; write bytes([...]) for decimal, or drop the brackets for hex"
        raise HexError(cause, text, doubtful.start())
    for item in bare:
        if not -128 <= int(item[0]) <= 255:
            raise HexError(f"{item[0]} is no byte", text, item.start())
    return bytes(int(item[0], 0) % 256 for item in items)  # Java's bytes are signed.

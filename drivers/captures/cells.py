"""Cut a line of a log into cells, at a separator or by the looks of its parts, and read the cells."""

import csv
import re
import unicodedata
from functools import lru_cache

from core.language import HexError, parse_hex
from core.trace.frames import Side
from drivers.captures.layout import SEPARATORS
from drivers.captures.times import STAMP

FREE_COLUMNS = ("time", "source", "target", "sap", "bus", "length", "hex")
"""The cells of a free line."""
OPPOSITES = (
    *(("tx", "rx"), ("out", "in"), ("send", "recv"), ("send", "receive"), ("sent", "received"), ("snd", "rcv")),
    *(("->", "<-"), ("-->", "<--"), (">", "<"), (">>", "<<"), (">>>", "<<<"), ("=>", "<="), ("→", "←")),
)
"""Words for a direction as one device sees it. They do not tell which device that is."""
DIRECTIONS = frozenset(word for pair in OPPOSITES for word in pair)

_ONBOARD = r"on[-_ ]?board|evc|obu|etcs"
_STM = r"stm(?:[-_]?\d{1,3})?"
_NUMBER = r"0x[0-9a-f]{1,2}|\d{1,3}"
_END = rf"({_NUMBER}|{_ONBOARD}|{_STM})(?:[/:.]({_NUMBER}))?"
_ROUTE = re.compile(rf"(?<![\w.:/]){_END} *(--?>|<--?|=>|<=|→|←|(?<! )[<>](?! )) *{_END}(?![\w.:/])", re.IGNORECASE)
_SIDE = re.compile(rf"({_ONBOARD})|stm(?:[-_ ]?\d{{1,3}})?", re.IGNORECASE)
_KEYS = {
    **dict.fromkeys(("src", "source", "from", "sa", "dir", "direction"), "source"),
    **dict.fromkeys(("dst", "dest", "target", "to", "da"), "target"),
    **dict.fromkeys(("sap", "dsap"), "sap"),
    **dict.fromkeys(("len", "length", "size"), "length"),
    "bus": "bus",
}
_KEYED = re.compile(
    r"\b(?!(?:data|hex|bytes|payload|msg|message|frame|telegram|raw|tx|rx) *=)([a-z_]{1,20}) *= *([^\s,;()\[\]]+)"
    r"|\b(src|dst|d?sap|len|length|bus)(?:: *| +)(\w+)"
    r"|\b(\d{1,3}) bytes\b",
    re.IGNORECASE,
)
_LEADING_NUMBER = re.compile(r"[\s\[(<]{0,20}(?:t(?:ime)?[=:] *)?(\+?\d+(?:[.,]\d+)?(?: ?[mnuμ]?s\b)?)(?!\w)", re.I)
_H = "[0-9a-fA-F]"
_BYTE = rf"(?:0[xX]|\\x)?{_H}{{2}}"
_HEX_RUNS = (
    re.compile(rf"(?<![\w.]){_BYTE}(?:(?:, *|[:;-]|\s+|(?=\\)){_BYTE}(?!\w))+"),
    re.compile(rf"(?<![\w.])(?:0[xX])?(?:{_H}{{2}}){{2,}}(?!\w)"),
    re.compile(rf"(?<![\w.])(?:{_H}{{4}} )+(?:{_H}{{2}}){{1,2}}(?!\w)"),
)
_WHOLE_NUMBER = re.compile(rf"\+?(\d{{1,5}}(?:[.,]\d{{0,15}})?(?:[eE]\+?\d\d?)?)|0[xX]({_H}{{1,4}})")
_LAST_BYTES = re.compile(rf"(?:{_H}{{2}} ){{6,}}")
"""For a line that is read backwards."""
_ANY_BYTES = "11 11 11 11 11 11"
_LONE_ACK = re.compile(r"(?<!\w)[eE]5\s*$")
_TORN_AFTER = re.compile(rf"[\s,:;-]*(?:[^\s\0]{{1,5}}[\s,:;-]+{_H}{{2}}\b|(?:{_H}|\d\w|\w\d|\.\.\.|…|\?\?)\s*$)")
_TORN_BEFORE = re.compile(rf"(?:\b{_H}{{2}}[\s,:;-]+[^\s\0]{{1,5}}|\b\d[g-zG-Z]|\?\?)[\s,:;-]+$")
_SERVICE = re.compile(r"\bS[DR][AND]\b")
_WORD = re.compile(r"[^\W\d][\w-]*|[-=]*[<>→←]+[-=]*")
_BLANK = "\0"
"""Stands where a part has been taken out of a line, so that its neighbours do not join."""
_INVISIBLE = str.maketrans(dict.fromkeys("\ufeff\u200b\x1a\0"))
_COLOURS = re.compile(r"\x1b\[[\d;]*m")


def cleaned(line: str) -> str:
    if not line.isascii() or not line.rstrip("\n").isprintable():
        line = unicodedata.normalize("NFKC", _COLOURS.sub("", line).translate(_INVISIBLE))
    return line.rstrip("\r\n")


def split(line: str, separator: str) -> list[str]:
    if separator == "free":
        return _free_cells(line)
    if separator == "space":
        return [cell.strip("[]()") for cell in line.split()]
    mark = SEPARATORS[separator]
    if '"' not in line:
        return [cell.strip() for cell in line.split(mark)]
    try:
        cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True))
    except csv.Error:
        return [line]
    if len(cells) == 1 and mark in cells[0] and line.startswith('"'):  # A spreadsheet took the row for one cell.
        return split(cells[0], separator)
    return [cell.strip() for cell in cells]


def _free_cells(line: str) -> list[str]:
    time, rest = _take_time(line)
    # Most lines differ only in their time and their last bytes, so the words between are worked out once.
    rest, _, before = rest.rstrip().partition(_BLANK)
    if run := _LAST_BYTES.match(rest.rstrip()[::-1]):
        words = rest.rstrip()[: -run.end()]
        *said, found = _parts(f"{words} {_ANY_BYTES}{_BLANK}{before}")
        if found == _ANY_BYTES:
            return [time, *said, rest[len(words) :].strip()]
    return [time, *_parts(f"{rest}{_BLANK}{before}")]


def _take_time(line: str) -> tuple[str, str]:
    """And the rest of the line, with what stood before the time at its end."""
    number = _LEADING_NUMBER.match(line)
    stamp = STAMP.search(line) if ":" in line else None
    # Bytes with colons between them can look like a time of day.
    if stamp and not (number and number.end() < stamp.start() and line[stamp.end() :][:1].isalnum()):
        return stamp[0], line[stamp.end() :] + _BLANK + line[: stamp.start()].replace(" ", _BLANK)
    if number and not (len(number[1]) == 2 and _HEX_RUNS[0].match(line)):
        return number[1], line[number.end() :]
    return "", line


@lru_cache(maxsize=4096)
def _parts(line: str) -> tuple[str, ...]:
    """The cells after the time."""
    cells = dict.fromkeys(FREE_COLUMNS[1:], "")
    if route := _ROUTE.search(line):
        left, right = route.group(1, 2), route.group(4, 5)
        source, target = (right, left) if route[3][0] in "<←" else (left, right)
        cells["source"], cells["target"], cells["sap"] = source[0], target[0], target[1] or source[1] or ""
        line = line[: route.start()] + _BLANK + line[route.end() :]
    for found in _KEYED.finditer(line):
        role = "length" if found[5] else _KEYS.get((found[1] or found[3]).lower())
        if role and not cells[role]:
            cells[role] = found[2] or found[4] or found[5]
    cells["hex"], rest = _take_hex(_SERVICE.sub(_BLANK, _KEYED.sub(_BLANK, line)))
    if not cells["source"]:
        words = _WORD.findall(rest)
        known = (word for word in words if word.lower() in DIRECTIONS or side_named(word))
        cells["source"] = next(known, words[0] if words else "")
    return tuple(cells.values())


def _take_hex(line: str) -> tuple[str, str]:
    """The longest run of hex, and the words before it. A run that is torn keeps its torn end, and so is no hex."""
    runs = [found for pattern in _HEX_RUNS for found in pattern.finditer(line)]
    run = max(runs, key=lambda found: len(re.sub(r"\W|0[xX]", "", found[0])), default=_LONE_ACK.search(line))
    if run is None:
        return "", line
    before = _WORD.sub(lambda word: _BLANK if word[0].lower() in DIRECTIONS else word[0], line[: run.start()])
    after = line[run.end() :].partition(_BLANK)[0]
    if _TORN_BEFORE.search(before[-40:]) or _TORN_AFTER.match(after):
        return f"{run[0]} ?", line[: run.start()]
    return run[0], line[: run.start()] + _BLANK + line[run.end() :].partition(_BLANK)[2]


def hex_in(cell: str) -> bytes | None:
    try:
        return bytes.fromhex(cell) or None
    except ValueError:
        pass
    try:
        return parse_hex(cell.removeprefix("="))  # ="0010" keeps a spreadsheet from making a number of it.
    except HexError:
        return None


@lru_cache(maxsize=1024)
def number_in(cell: str, limit: int) -> int | None:
    """A whole number up to `limit`: decimal, also as a spreadsheet writes it, or hexadecimal after 0x."""
    found = _WHOLE_NUMBER.fullmatch(cell)
    if found is None:
        return None
    number = float(found[1].replace(",", ".")) if found[1] else int(found[2], 16)
    return int(number) if number <= limit and number == int(number) else None


@lru_cache(maxsize=1024)
def side_named(word: str) -> Side | None:
    found = _SIDE.fullmatch(word)
    if found is None:
        return None
    return "onboard" if found[1] else "stm"

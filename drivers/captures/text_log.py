"""Read a CSV file or a text log by a complete layout."""

import io
import re
from collections.abc import Iterator
from typing import IO, cast

from core.clock import Time
from core.encoding import evident_encoding
from core.errors import InputError
from core.language.text import quoted
from core.layers import fdl
from core.layers.routes import Clues, looks_multicast, solve_route
from core.layers.splitter import Splitter
from core.trace.frames import FUNCTIONS, Sap, Side, sap_name
from drivers.captures import cells
from drivers.captures.evidence import layer_of, sender_of, side_at
from drivers.captures.items import Captured, Item, LogLayer, Skip
from drivers.captures.layout import IGNORED, Layout
from drivers.captures.times import DAY, is_time, read_time, unit_named

LONGEST_LINE = 8192
UNTIMED_STEP: Time = 1000

HEADINGS = {
    "time": ("time", "timestamp", "time stamp", "date", "datetime", "date time", "time of day", "t", "ts", "zeit"),
    "source": ("source", "src", "sender", "from", "sa", "direction", "dir"),
    "target": ("target", "destination", "dst", "dest", "receiver", "to", "da"),
    "sap": ("sap", "dsap", "connection"),
    "bus": ("bus",),
    "length": ("length", "len", "size"),
    "hex": ("hex", "data", "bytes", "payload", "raw", "telegram", "frame", "message"),
}
"""The headings that name each role, the best first."""
_BUSES = {"": 1, "1": 1, "a": 1, "2": 2, "b": 2}
_SAP_NAMES = {sap_name(sap).lower().replace(" ", ""): sap for sap in FUNCTIONS} | {
    "control": Sap.CONTROL,
    "dmi": Sap.DMI1,
}
_SOME_HEX = re.compile(r"(?:[0-9a-f]{2}[ ,:]?){4}", re.IGNORECASE)
_HALF_A_BYTE = re.compile(r"[ ,:x-][0-9a-f]$", re.IGNORECASE)
_LEADING_ZERO = re.compile(r"(?:\b|x)0[0-9a-f]\b", re.IGNORECASE)
"""A logger that leaves these out does write bytes of one digit."""


class Unreadable(Exception):
    """Why a line gives no frame."""


def text_of(file: IO[bytes]) -> io.TextIOWrapper:
    """Only the words around the hex can depend on a code page, so what is not UTF-8 does no harm."""
    encoding = evident_encoding(file.read(4)) or "utf-8"
    file.seek(0)
    return io.TextIOWrapper(file, encoding, errors="replace")


def lines_of(file: IO[bytes]) -> Iterator[tuple[int, str, bool]]:
    """The number and text of each line that is not blank, and whether it has its end."""
    text, number = text_of(file), 0
    while line := text.readline(LONGEST_LINE + 1):
        number, rest = number + 1, line
        while len(rest) > LONGEST_LINE and not rest.endswith("\n"):
            rest = text.readline(LONGEST_LINE + 1)
        clean = cells.cleaned(line)
        if clean.strip(' \t,;|"'):
            yield number, clean, line.endswith("\n")


def heading(cell: str) -> tuple[str, str]:
    """A column's name and the unit in it: "Time (ms)" gives "time" and "ms"."""
    words = re.findall(r"[^\W_]+", cell.casefold())
    unit = unit_named(words[-1]) if len(words) > 1 else ""
    return " ".join(words[:-1] if unit else words), unit


def is_heading(row: list[str]) -> bool:
    names = {heading(cell)[0] for cell in row}
    return sum(not names.isdisjoint(known) for known in HEADINGS.values()) >= 2


def by_role(row: list[str], columns: tuple[str, ...]) -> dict[str, str]:
    """A last column of hex takes the rest of the row, since some logs have a cell for each byte."""
    found: dict[str, str] = {}
    for role, cell in zip(columns, row, strict=False):
        found[role] = f"{found[role]} {cell}" if role == "time" and role in found else cell
    if columns[-1] == "hex" and len(row) > len(columns):
        found["hex"] = " ".join(row[len(columns) - 1 :]).strip()
    found.pop(IGNORED, None)
    return found


class LineReader:
    """Takes the lines of one file in their order."""

    def __init__(self, name: str, layout: Layout) -> None:
        self._name = name
        self._layout = layout
        self._layer = cast(LogLayer, layout.layer)
        self._last: Time = 0
        self._days: Time = 0

    def read(self, number: int, line: str, ended: bool = True) -> Captured | Skip | None:
        """None for a heading. Raises InputError for what only the user can settle."""
        if len(line) > LONGEST_LINE:
            return Skip(None, number, f"it is longer than {LONGEST_LINE} characters", line, lost=True)
        row = cells.split(line, self._layout.separator)
        found = by_role(row, self._layout.columns)
        try:
            if line.lstrip().startswith(("#", "//")):
                raise Unreadable("it is a comment")
            data = self._data(found, ended)
            return self._captured(self._time(found.get("time", "")), number, data, found)
        except Unreadable as error:
            if is_heading(row if self._layout.separator != "free" else line.split()) or line.startswith("sep="):
                return None
            return Skip(None, number, str(error), line, self._was_a_frame(found))

    def _was_a_frame(self, found: dict[str, str]) -> bool:
        """Free text also has lines that only tell something, and those have a time too."""
        if _SOME_HEX.search(found.get("hex", "")):
            return True
        in_columns = self._layout.separator != "free"
        return is_time(found.get("time", "")) and bool(found.get("hex") or (in_columns and found.get("source")))

    def _data(self, found: dict[str, str], ended: bool) -> bytes:
        if not found.get("hex"):
            raise Unreadable("it has no hex")
        whole = cells.hex_in(found["hex"])
        if whole is None:
            raise Unreadable("its hex cannot be read")
        if _HALF_A_BYTE.search(found["hex"]) and _LEADING_ZERO.search(found["hex"]):
            raise Unreadable("its last byte has only one digit")
        data = whole[self._layout.skip_bytes or 0 :]
        if not data:
            raise Unreadable("it has only the logger's own bytes")
        stated = cells.number_in(found.get("length", ""), 2**16)
        if stated is not None and stated > len(whole) and layer_of(data) != self._layer:
            raise Unreadable(f"it has {len(whole)} of its {stated} bytes")
        if not ended and self._is_short(data):
            raise Unreadable("the file ends within it")
        return data

    def _is_short(self, data: bytes) -> bool:
        """A frame of the FDL that is cut is laid to the line in any case."""
        if self._layer == "message":
            return len(data) < max(data[1:2], default=2)
        if self._layer == "sll" and looks_multicast(data):
            return solve_route(data, Clues(target=fdl.MULTICAST)) is None
        return self._layer == "sll" and layer_of(data) != "sll"

    def _time(self, text: str) -> Time:
        form = self._layout.time_format
        if form == "none":
            self._last += UNTIMED_STEP
            return self._last
        try:
            time = read_time(text.strip("[]()'= "), form)
        except ValueError:
            raise Unreadable("its time cannot be read" if text else "it has no time") from None
        if form == "clock":
            if time + self._days < self._last - DAY // 2:  # Midnight has passed.
                self._days += DAY
            self._last = time = time + self._days
        return time

    def _captured(self, time: Time, number: int, data: bytes, found: dict[str, str]) -> Captured:
        bus = _BUSES.get(found.get("bus", "").lower())
        if bus is None:
            raise Unreadable("its bus is none of 1, 2, A and B")
        if self._layer == "fdl":
            return Captured(time, number, "fdl", data, bus=bus)
        source, target = (cells.number_in(found.get(role, ""), fdl.MULTICAST) for role in ("source", "target"))
        sender = self._sender(number, data, found.get("source", ""), source)
        return Captured(time, number, self._layer, data, sender, source, target, _sap(found.get("sap", "")), bus)

    def _sender(self, number: int, data: bytes, word: str, address: int | None) -> Side | None:
        if given := self._layout.senders.get(word.casefold()):
            return cast(Side, given)
        if address is not None:
            return side_at(address)
        if not word:
            return sender_of(data, self._layer)
        if named := cells.side_named(word):
            return named
        raise InputError(
            f"{self._name}, line {number}: it is not clear who {quoted(word)} is; "
            f"give --sender {quoted(word + '=stm')} or {quoted(word + '=onboard')}"
        )


def _sap(cell: str) -> int | None:
    if not cell:
        return None
    sap = cells.number_in(cell, 63)
    if sap is None and (sap := _SAP_NAMES.get(re.sub(r"[\W_]", "", cell.lower()))) is None:
        raise Unreadable("its SAP is neither a number up to 63 nor a function")
    return sap


def read_text_log(file: IO[bytes], name: str, layout: Layout) -> Iterator[Item]:
    reader = LineReader(name, layout)
    for number, line, ended in lines_of(file):
        item = reader.read(number, line, ended)
        if isinstance(item, Captured) and item.layer == "fdl" and fdl.decode(item.data).fault == "surplus":
            splitter = Splitter()  # A logger that writes a line for each burst puts a request and its answer together.
            yield from (item._replace(data=piece) for piece in splitter.feed(item.data) + splitter.flush())
        elif item:
            yield item

"""How to read a capture, where the file itself does not say. A layout can be saved under a name."""

import re
from dataclasses import dataclass, field, fields, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from core.clock import Time
from core.errors import InputError, nearest
from core.language.text import quoted, suggestion
from core.layers.stations import parse_sap
from testdb.disk import cause, data_folder
from testdb.recording.documents import read_document, write_document

KIND, FORMAT, SUFFIX = "layout", 1, ".json"

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "free": ""}
"""In a "free" line, the parts are found by their looks."""
IGNORED = "skip"
ROLES = ("time", "source", "target", "sap", "bus", "length", "hex", IGNORED)
LAYERS = {"fdl": "FDL frames", "sll": "telegrams of the Safe Link Layer", "message": "messages"}
TIME_FORMATS = {
    "s": "seconds",
    "ms": "milliseconds",
    "us": "microseconds",
    "ns": "nanoseconds",
    "clock": "time of day",
    "ymd": "year, month, day and time",
    "dmy": "day, month, year and time",
    "mdy": "month, day, year and time",
    "none": "no times",
}
ORDERS = ("file", "time")
SIDES = ("onboard", "stm")
MOST_COLUMNS = 300

_NAME = re.compile(r"\w[\w .+-]{0,79}")
_OFFSET = re.compile(r"([+-])([01]?\d|2[0-3])(?::?([0-5]\d))?")


@dataclass(frozen=True, slots=True)
class Layout:
    """What is left empty is guessed. The fields are the options of `stmbench import`."""

    separator: str = ""
    columns: tuple[str, ...] = ()
    """A role for each column. Several of "time" are joined, as a date and a time of day."""
    layer: str = ""
    time_format: str = ""
    senders: dict[str, str] = field(default_factory=dict)
    """The side that each word of the source column stands for, such as "tx". The words are in lower case."""
    skip_bytes: int | None = None
    """So many bytes at the start of the hex are the logger's own."""
    order: str = ""
    saps: dict[int, str] = field(default_factory=dict)
    """The function that each of the implementer's SAPs carries."""
    utc_offset: str = ""
    start: str = ""
    """The date, or the date and time, that the file's times count from. It is not saved."""
    port: int | None = None
    can_ids: tuple[int, ...] = ()
    """Those that the bench and the device send with."""
    baud: int | None = None

    def corrected(self, given: "Layout") -> "Layout":
        """This layout with all that `given` settles."""
        changes: dict[str, Any] = {}
        for each in fields(self):
            value = getattr(given, each.name)
            if isinstance(value, dict):
                changes[each.name] = getattr(self, each.name) | value
            elif value not in (None, "", ()):
                changes[each.name] = value
        return replace(self, **changes)

    def check(self) -> None:
        """Raises InputError."""
        for what, words, valid in (
            ("separator", [self.separator], SEPARATORS),
            ("role of a column", self.columns, ROLES),
            ("layer", [self.layer], LAYERS),
            ("time format", [self.time_format], TIME_FORMATS),
            ("side", self.senders.values(), SIDES),
            ("order", [self.order], ORDERS),
        ):
            for word in words:
                if word and word not in valid:
                    raise InputError(f"{quoted(word)} is no {what}{suggestion(word, valid)}")
        self._check_columns()
        self._check_numbers()
        self.offset()
        self.origin()
        self.carried()

    def _check_columns(self) -> None:
        if self.columns and "hex" not in self.columns:
            raise InputError("one of the columns must be hex")
        for role in ROLES:
            if role not in ("time", IGNORED) and self.columns.count(role) > 1:
                raise InputError(f"only one column can be {role}")
        if "" in (*self.columns, *self.senders.values()):
            raise InputError("a column's role and a sender's side cannot be empty")

    def _check_numbers(self) -> None:
        for what, numbers, valid in (
            ("the number of columns", [len(self.columns)], range(MOST_COLUMNS + 1)),
            ("the number of bytes to skip", [self.skip_bytes], range(256)),
            ("a port", [self.port], range(1, 2**16)),
            ("a CAN identifier", self.can_ids, range(2**29)),
            ("a baud rate", [self.baud], range(50, 100_000_001)),
        ):
            for number in numbers:
                if number is not None and number not in valid:
                    raise InputError(f"{what} is from {valid[0]} to {valid[-1]}, not {number}")
        if self.can_ids and (len(self.can_ids) != 2 or self.can_ids[0] == self.can_ids[1]):
            raise InputError("give two different CAN identifiers: the bench's, then the device's")

    def offset(self) -> Time | None:
        """By how much the file's clock is ahead of UTC."""
        if not self.utc_offset:
            return None
        text = self.utc_offset.strip()
        found = _OFFSET.fullmatch(text if text[:1] in "+-" else f"+{text}")
        if found is None:
            raise InputError(f"an offset from UTC is written as +01:00, not {quoted(self.utc_offset)}")
        size = timedelta(hours=int(found[2]), minutes=int(found[3] or 0)) // timedelta(microseconds=1)
        return size if found[1] == "+" else -size

    def origin(self) -> datetime | None:
        try:
            origin = datetime.fromisoformat(self.start) if self.start else None
            if origin and not 1971 <= origin.year <= 2100:
                raise ValueError
        except ValueError:
            raise InputError(
                f"a start is written as 2026-03-14 or 2026-03-14T09:41:07, not {quoted(self.start)}"
            ) from None
        return origin

    def carried(self) -> dict[int, int]:
        """For each of the implementer's SAPs, the standard SAP of its function."""
        return dict(parse_sap(f"{sap}={function}") for sap, function in self.saps.items())


def layouts_folder() -> Path:
    return data_folder() / "layouts"


def saved_layouts() -> list[str]:
    return sorted((path.stem for path in layouts_folder().glob(f"*{SUFFIX}")), key=str.casefold)


def _path_of(name: str) -> Path:
    """A name that ends in .json is a file of the user's choice, which a lab can share."""
    if name.lower().endswith(SUFFIX):
        return Path(name)
    if not _NAME.fullmatch(name):
        raise InputError(
            f"{quoted(name)} is no name for a layout: use letters, digits and '-', or a file ending {SUFFIX}"
        )
    spelt = next((each for each in saved_layouts() if each.casefold() == name.casefold()), name)
    return layouts_folder() / f"{spelt}{SUFFIX}"


def load_layout(name: str) -> Layout:
    """Raises InputError."""
    path = _path_of(name)
    if path.parent == layouts_folder() and not path.exists():
        raise InputError(f"there is no saved layout {quoted(name)}{nearest(name, saved_layouts())}")
    layout = read_document(path, KIND, FORMAT, Layout)
    try:
        layout.check()
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return replace(layout, senders={word.casefold(): side for word, side in layout.senders.items()})


def save_layout(name: str, layout: Layout) -> Path:
    """It replaces a layout of the same name, and nothing else. Raises InputError."""
    layout.check()
    path = _path_of(name)
    if path.exists():
        read_document(path, KIND, FORMAT, Layout)
    elif path.parent == layouts_folder():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make {path.parent}: {cause(error)}") from None
    write_document(path, KIND, FORMAT, replace(layout, start=""))
    return path

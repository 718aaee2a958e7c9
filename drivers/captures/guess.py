"""Work out the layout of a text log from its first lines. What they leave open is asked, never assumed."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import IO

from core.clock import Time
from core.errors import InputError
from core.language.text import quoted
from core.layers import fdl
from core.trace.frames import SIDE_NAMES, partner_of
from drivers.captures import cells, times
from drivers.captures.evidence import layer_of, sender_of
from drivers.captures.items import Captured, Clock, Skip
from drivers.captures.layout import IGNORED, MOST_COLUMNS, TIME_FORMATS, Layout
from drivers.captures.text_log import HEADINGS, LineReader, by_role, heading, is_heading, lines_of

SAMPLE_LINES = 1000
_HEADING_WITHIN = 100
_DELIMITERS = ("semicolon", "tab", "comma", "bar")
_MOST_OWN_BYTES = 4


@dataclass(frozen=True, slots=True)
class Row:
    """A line of the preview."""

    number: int
    text: str
    cells: tuple[str, ...]
    item: Captured | Skip | None = None
    """What it gives. None for a heading, and while a question is open."""


@dataclass(slots=True)
class Preview:
    """The first lines of a log as a layout reads them."""

    layout: Layout
    """As far as it could be settled. Correct it, and ask for the preview again."""
    rows: list[Row] = field(default_factory=list)
    question: str = ""
    """What must be settled before an import, with its line and the option that does it."""
    remarks: list[str] = field(default_factory=list)
    clock: Clock = "none"
    resolution: Time = 0


def preview(file: IO[bytes], name: str, given: Layout) -> Preview:
    lines = [(number, line) for number, line, _ in islice(lines_of(file), SAMPLE_LINES)]
    guess = _Guess(name, lines, given)
    shown = guess.shown
    items: dict[int, Captured | Skip | None] = {}
    try:
        guess.settle()
        reader = LineReader(name, shown.layout)
        for number, line in lines:
            items[number] = reader.read(number, line)
        guess.finish(items)
    except InputError as error:
        shown.question = str(error)
    separator = shown.layout.separator or "free"
    shown.rows = [Row(n, line, tuple(cells.split(line, separator)), items.get(n)) for n, line in lines]
    return shown


class _Guess:
    def __init__(self, name: str, lines: list[tuple[int, str]], given: Layout) -> None:
        self.shown = Preview(given)
        self._name = name
        self._lines = lines
        self._unit = ""
        """As the heading of the times gives it."""
        self._frames: list[tuple[int, dict[str, str], bytes]] = []
        """Number, cells and bytes of the lines that have hex."""

    def _doubt(self, number: int, text: str) -> InputError:
        return InputError(f"{self._name}, line {number}: {text}")

    def settle(self) -> None:
        shown = self.shown
        if not self._lines:
            raise InputError(f"{self._name} is empty")
        shown.layout = replace(shown.layout, separator=shown.layout.separator or self._separator())
        rows = [(number, cells.split(line, shown.layout.separator)) for number, line in self._lines]
        shown.layout = replace(shown.layout, columns=self._columns(rows))
        for number, row in rows:
            found = by_role(row, shown.layout.columns)
            if data := cells.hex_in(found.get("hex", "")):
                self._frames.append((number, found, data))
        if not self._frames:
            raise InputError(
                f"{self._name}: no hex was found up to line {rows[-1][0]}; "
                "if it is a log of the bus, give --separator and --columns"
            )
        if not shown.layout.time_format:
            shown.layout = replace(shown.layout, time_format=self._time_format())
        self._settle_layer()
        if shown.layout.layer != "fdl":
            self._settle_senders()

    def _separator(self) -> str:
        for _, line in self._lines[:_HEADING_WITHIN]:
            for separator in (*_DELIMITERS, "space"):
                row = cells.split(line, separator)
                # Hex has spaces of its own, so between spaces it can only be the last column.
                named = [heading(cell)[0] for cell in (row[-1:] if separator == "space" else row)]
                if is_heading(row) and any(name in HEADINGS["hex"] for name in named):
                    return separator
        for separator in _DELIMITERS:
            rows = [cells.split(line, separator) for _, line in self._lines]
            if _column_of(rows, _is_frame) is not None and _column_of(rows, times.is_time) is not None:
                return separator
        return "free"

    def _columns(self, rows: list[tuple[int, list[str]]]) -> tuple[str, ...]:
        layout = self.shown.layout
        if layout.separator == "free":
            return layout.columns or cells.FREE_COLUMNS
        number, head = next(((n, row) for n, row in rows[:_HEADING_WITHIN] if is_heading(row)), (0, []))
        names = [heading(cell) for cell in head[:MOST_COLUMNS]]
        self._unit = next((unit for name, unit in names if unit and name in HEADINGS["time"]), "")
        if layout.columns:
            return layout.columns
        body = [row for n, row in rows if n > number]
        roles = self._named_roles(number, [name for name, _ in names], body)
        for role, fits in (("hex", _is_frame), ("time", times.is_time), ("source", _is_party)):
            if role not in roles.values() and (index := _column_of(body, fits, set(roles))) is not None:
                roles[index] = role
                if role == "time" and _column_of([row[index - 1 : index] for row in body], times.is_date) == 0:
                    roles[index - 1] = role
        if "hex" not in roles.values():
            raise self._doubt(number or rows[0][0], "no column holds hex; give --separator and --columns")
        width = max(len(names), max(roles) + 1, 0 if names else min(MOST_COLUMNS, _usual_width(body)))
        columns = tuple(roles.get(index, IGNORED) for index in range(width))
        if not names:
            self.shown.remarks.append(f"columns taken as {','.join(columns)}")
        return columns

    def _named_roles(self, number: int, names: list[str], body: list[list[str]]) -> dict[int, str]:
        roles: dict[int, str] = {}
        for role, known in HEADINGS.items():
            present = [name for name in known if name in names]
            if role == "hex":  # A "message" may be words, and a "frame" a number.
                present = [name for name in present if name == role or _holds(body, names.index(name), cells.hex_in)]
                present.sort(key=lambda name: name != role and not _holds(body, names.index(name), _is_frame))
            if role == "time" and len(present) > 1:
                present = [name for name in present if name != "date"]
                if "date" in names and names.index("date") < names.index(present[0]):
                    roles[names.index("date")] = role
            if present and names.count(present[0]) > 1:
                raise self._doubt(number, f"two columns are named {quoted(present[0])}; give --columns")
            if present:
                roles[names.index(present[0])] = role
        return roles

    def _time_format(self) -> str:
        texts = [(number, found.get("time", "").strip("[]()'= ")) for number, found, _ in self._frames]
        timed = [(number, text) for number, text in texts if times.is_time(text)]
        if not any(text for _, text in texts):
            return "none"
        if not timed:
            number, text = next(each for each in texts if each[1])
            raise self._doubt(number, f"{quoted(text)} is no time with seconds; give --columns, or --time-format none")
        try:
            form = times.guess_time_format([text for _, text in timed], self._unit)
        except times.Ambiguous as doubt:
            raise self._doubt(timed[doubt.index][0], str(doubt)) from None
        if form in times.UNITS and not self._unit:
            self.shown.remarks.append(f"times taken as {TIME_FORMATS[form]}")
        return form

    def _settle_layer(self) -> None:
        layout = self.shown.layout
        for own in range(_MOST_OWN_BYTES + 1) if layout.skip_bytes is None else [layout.skip_bytes]:
            votes = Counter(layer_of(data[own:]) for _, _, data in self._frames if len(data) > own)
            unknown = votes.pop(None, 0)
            layer, count = votes.most_common(1)[0] if votes else ("", 0)
            # Leaving bytes out must explain nearly every line, or it might only hide what is wrong with them.
            clear = (
                count >= max(3, 0.9 * len(self._frames)) if own != (layout.skip_bytes or 0) else 2 * count >= unknown
            )
            if layer and clear and count >= 0.75 * votes.total() and layout.layer in ("", layer):
                if own and layout.skip_bytes is None:
                    self.shown.remarks.append(f"the first {own} of each line's bytes are taken as the logger's own")
                self.shown.layout = replace(layout, layer=layer, skip_bytes=own)
                return
        if not layout.layer:
            text = "it is not clear what the bytes are; give --layer fdl, sll or message"
            raise self._doubt(self._frames[0][0], text)
        self.shown.layout = replace(layout, skip_bytes=layout.skip_bytes or 0)

    def _settle_senders(self) -> None:
        """A word such as TX stands for the side whose packets it is seen with."""
        layout = self.shown.layout
        votes: defaultdict[str, Counter[str | None]] = defaultdict(Counter)
        for _, found, data in self._frames:
            word = found.get("source", "").casefold()
            if word and not cells.side_named(word) and cells.number_in(word, fdl.MULTICAST) is None:
                votes[word][sender_of(data[layout.skip_bytes :], layout.layer)] += 1
        senders = dict(layout.senders)
        _add_opposites(senders)
        if layout.separator == "free" and not senders and votes and cells.DIRECTIONS.isdisjoint(votes):
            # The word may be a log level as well as a name, so the packets of each line decide.
            columns = tuple(IGNORED if role == "source" else role for role in layout.columns)
            if not any(found.get("source", "").casefold() not in votes for _, found, _ in self._frames):
                self.shown.layout = replace(layout, columns=columns)
                return
        for word, sides in votes.items():
            del sides[None]
            for side, count in sides.items():
                if side and word not in senders and count >= 0.75 * sides.total():
                    senders[word] = side
                    self.shown.remarks.append(f"by its packets, {quoted(word)} is sent by the {SIDE_NAMES[side]}")
        _add_opposites(senders)
        self.shown.layout = replace(layout, senders=senders)

    def finish(self, items: dict[int, Captured | Skip | None]) -> None:
        shown = self.shown
        read = {number: item.time for number, item in items.items() if isinstance(item, Captured)}
        if not read:
            skip = items[self._frames[0][0]]
            reason = skip.reason if isinstance(skip, Skip) else "it is a heading"
            raise self._doubt(self._frames[0][0], f"{reason}, and no other line can be read; see --columns")
        if shown.layout.time_format != "none":
            text = next(found["time"] for number, found, _ in self._frames if number in read)
            shown.clock = times.clock_of(text.strip("[]()'= "), shown.layout.time_format)
            shown.resolution = times.resolution_of(list(read.values()))


def _add_opposites(senders: dict[str, str]) -> None:
    for pair in cells.OPPOSITES:
        for word, other in (pair, pair[::-1]):
            if word in senders:
                senders.setdefault(other, partner_of("stm" if senders[word] == "stm" else "onboard"))


def _is_frame(cell: str) -> bool:
    data = None if times.STAMP.match(cell) or times.is_date(cell) else cells.hex_in(cell)
    return data is not None and (layer_of(data) is not None or (len(data) > 4 and not times.is_time(cell)))


def _is_party(cell: str) -> bool:
    return cell.casefold() in cells.DIRECTIONS or cells.side_named(cell) is not None


def _holds(rows: list[list[str]], index: int, fits: Callable[[str], object]) -> bool:
    some = rows[:: max(1, len(rows) // 50)]
    return 2 * sum(1 for row in some if index < len(row) and fits(row[index])) >= max(1, len(some))


def _usual_width(rows: list[list[str]]) -> int:
    return Counter(map(len, rows)).most_common(1)[0][0] if rows else 0


def _column_of(rows: list[list[str]], fits: Callable[[str], object], taken: set[int] | None = None) -> int | None:
    """The first column that fits in most rows. Whole numbers come last, since they may only count the lines."""
    free = [index for index in range(min(MOST_COLUMNS, _usual_width(rows))) if index not in (taken or ())]
    fitting = [index for index in free if _holds(rows, index, fits)]
    return min(fitting, key=lambda index: _holds(rows, index, str.isdigit), default=None)

"""Lays the parts of a report out as slices of a page, in points. A page break falls only between slices."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate, zip_longest

from testdb.reports import drawing
from testdb.reports.document import Cell, Fold, Heading, Paragraph, Part, Row, Screen, Screens, Table, Text, bold
from testdb.reports.drawing import FAINT, INK, RULE, TONES, Box, Figure, Label, Line, Strip
from testdb.reports.lettering import printable, shortened, width_of, wrap

WIDTH = 511.0
TALLEST = 640.0
"""A row that is taller than this could not share a page with the head of its table, and has to go on overleaf."""
_SIZES = {"plain": 8.0, "bold": 8.0, "small": 7.0, "code": 6.8}
_HEADINGS = {1: (14.0, 16.0), 2: (12.0, 8.0), 3: (9.5, 9.0)}
_LEADING = 1.28
_PAD = 3.0
_SCREEN = 246.0
_CAPTION_LINES = 44


@dataclass(slots=True)
class Slice:
    strip: Strip
    scale: float = 1.0
    head: "Slice | None" = None
    """Repeated above it at the top of a page."""
    keep: bool = False
    """It stays on the page of the next."""
    heading: Heading | None = None
    links: list[tuple[Box, str]] = field(default_factory=list)
    pictures: list[tuple[Box, bytes]] = field(default_factory=list)
    page_of: str = ""
    """The anchor whose page number stands at its right end."""

    @property
    def height(self) -> float:
        return self.strip.height * self.scale


def typeset(part: Part, after_heading: bool = False) -> Iterator[Slice]:
    match part:
        case Heading():
            yield _heading(part)
        case Paragraph():
            yield from _paragraph(part, after_heading)
        case Table():
            yield from _table(part)
        case Figure():
            head = Slice(part.head, WIDTH / drawing.WIDTH, keep=True)
            yield head
            # Nothing leaves a plot or a short diagram on two pages.
            strips = list(part.strips)
            whole = sum(strip.height for strip in strips) * head.scale < TALLEST / 3
            yield from (Slice(strip, head.scale, head, keep=whole and strip is not strips[-1]) for strip in strips)
        case Screens():
            for index in range(0, len(part.screens), 2):
                yield _screens(list(part.screens[index : index + 2]))
        case Fold():
            yield _heading(Heading(3, part.title))
            for inner in part.parts:
                yield from typeset(inner)


def contents(headings: list[Heading]) -> Iterator[Slice]:
    yield _heading(Heading(1, "Contents"))
    for each in headings:
        top, indent = each.level == 1, 0 if each.level == 1 else 12
        text = shortened(printable(each.text), WIDTH - 150, 8, top)
        strip = Strip(13, [Label(indent, 9, text, INK, 8, top), Line(((indent, 12.5), (WIDTH, 12.5)), RULE, 0.3)])
        if each.badge:
            strip.shapes.append(Label(WIDTH - 125, 9, each.badge.text, TONES[each.badge.tone][0], 8, True))
        yield Slice(strip, links=[(Box(0, 0, WIDTH, 13, ""), each.anchor)], page_of=each.anchor)


def _heading(heading: Heading) -> Slice:
    size, above = _HEADINGS[heading.level]
    reserved = width_of(heading.badge.text, 10, True) + 14 if heading.badge else 0
    lines = wrap(printable(heading.text[:500]), WIDTH - reserved - 8, size, True)
    height = above + len(lines) * size * _LEADING + 5
    strip = Strip(height)
    for index, line in enumerate(lines):
        strip.shapes.append(Label(0, above + size + index * size * _LEADING, line, INK, size, True))
    if heading.level == 1:
        strip.shapes.append(Line(((0, height - 4), (WIDTH, height - 4)), INK, 0.8))
    if heading.badge:
        ink, ground = TONES[heading.badge.tone]
        strip.shapes.append(Box(WIDTH - reserved, above, reserved, 16, ground))
        strip.shapes.append(Label(WIDTH - reserved / 2, above + 11.5, heading.badge.text, ink, 10, True, "middle"))
    return Slice(strip, keep=True, heading=heading)


def _lines(cell: Cell, room: float, larger: float = 0) -> list[tuple[Text, float]]:
    """Each line as it will be printed, with its size."""
    lines = []
    for text in cell:
        size = _SIZES[text.style] + (larger if text.style == "bold" else 0)
        wrapped = wrap(printable(text.text), room, size, text.style == "bold")
        lines += [(text if line == text.text else replace(text, text=line), size) for line in wrapped]
    return lines


def _put(target: Slice, lines: list[tuple[Text, float]], x: float, y: float) -> float:
    """Return where they end."""
    for text, size in lines:
        heavy = text.style == "bold"
        colour = TONES[text.tone][0] if text.tone else drawing.ACCENT if text.link else INK
        target.strip.shapes.append(Label(x, y + size * 0.95, text.text, colour, size, heavy))
        if text.link:
            target.links.append((Box(x, y, width_of(text.text, size, heavy), size * _LEADING, ""), text.link))
        y += size * _LEADING
    return y


def _paragraph(paragraph: Paragraph, introduces: bool) -> Iterator[Slice]:
    inset = 10 if paragraph.tone else 0
    lines = _lines(paragraph.lines, WIDTH - 2 * inset, 3 if paragraph.tone else 0.5)
    for index, line in enumerate(lines):
        margin = 6 if paragraph.tone else 2
        made = Slice(Strip(0), keep=introduces or index < min(len(lines) - 1, 8))
        made.strip.height = _put(made, [line], inset, margin * (index == 0)) + margin * (index == len(lines) - 1)
        if paragraph.tone:
            ink, ground = TONES[paragraph.tone]
            tall = made.strip.height + 0.3
            made.strip.shapes[:0] = [Box(0, 0, WIDTH, tall, ground), Box(0, 0, 3.5, tall, ink)]
        yield made
    yield Slice(Strip(3), keep=introduces)


def _table(table: Table) -> Iterator[Slice]:
    total = sum(table.columns.values())
    edges = [WIDTH * share / total for share in accumulate(table.columns.values(), initial=0)]
    head = None
    if table.titled:
        head = next(_row(Row(tuple((bold(title),) for title in table.columns)), edges, FAINT))
        head.keep = True
        yield head
    for row, below in zip_longest(table.rows, table.rows[1:]):
        band = len(row.cells) == 1
        for made in _row(row, [0, WIDTH] if band else edges, RULE):
            made.head, made.keep = head, band and bool(row.tone) and below is not None and len(below.cells) > 1
            yield made
    yield Slice(Strip(4))


def _row(row: Row, edges: list[float], rule: str) -> Iterator[Slice]:
    cells = [_lines(cell, edges[index + 1] - edges[index] - 2 * _PAD) for index, cell in enumerate(row.cells)]
    most = int(TALLEST / (max(_SIZES.values()) * _LEADING))
    for start in range(0, max(1, *map(len, cells)), most):
        made = Slice(Strip(0))
        ends = [_put(made, lines[start : start + most], edges[index] + _PAD, _PAD) for index, lines in enumerate(cells)]
        height = made.strip.height = max(ends) + _PAD - 0.5
        if row.tone:
            made.strip.shapes.insert(0, Box(0, 0, WIDTH, height, TONES[row.tone][1]))
        made.strip.shapes.append(Line(((0, height - 0.25), (WIDTH, height - 0.25)), rule, 0.5))
        yield made


def _screens(pair: list[Screen]) -> Slice:
    made, tall = Slice(Strip(0)), _SCREEN * 3 / 4
    for screen, x in zip(pair, (0, WIDTH - _SCREEN), strict=False):
        made.pictures.append((Box(x, 2, _SCREEN, tall, ""), screen.png))
        end = _put(made, _lines(screen.caption, _SCREEN)[:_CAPTION_LINES], x, tall + 5)
        made.strip.height = max(made.strip.height, end + 7)
    return made

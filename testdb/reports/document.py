"""The parts of a report. HTML and PDF lay out the same parts, so they cannot tell different stories.

Every text here is plain and raw. The format escapes it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from core.trace.verdict import Verdict
from testdb.reports.drawing import Figure


@dataclass(frozen=True, slots=True)
class Text:
    """A line of its own within a cell or a notice."""

    text: str
    style: Literal["plain", "bold", "small", "code"] = "plain"
    tone: str = ""
    """A key of drawing.TONES."""
    link: str = ""
    """The anchor of a heading."""


Cell: TypeAlias = tuple[Text, ...]
Given: TypeAlias = str | Text | Sequence[str | Text]


@dataclass(frozen=True, slots=True)
class Row:
    cells: tuple[Cell, ...]
    """A single cell is a band across all columns."""
    tone: str = ""


@dataclass(frozen=True, slots=True)
class Table:
    columns: dict[str, int]
    """The title of each, and its share of the width."""
    rows: Sequence[Row]
    titled: bool = True


@dataclass(frozen=True, slots=True)
class Heading:
    level: Literal[1, 2, 3]
    """The first two levels are listed in the contents."""
    text: str
    anchor: str = ""
    badge: Text | None = None
    new_page: bool = False


@dataclass(frozen=True, slots=True)
class Paragraph:
    lines: Cell
    tone: str = ""
    """With one, it is a notice in a box."""


@dataclass(frozen=True, slots=True)
class Screen:
    png: bytes
    caption: Cell


@dataclass(frozen=True, slots=True)
class Screens:
    screens: Sequence[Screen]


@dataclass(frozen=True, slots=True)
class Fold:
    """Detail that a browser shows on a click. On paper it is all there."""

    title: str
    parts: Sequence["Part"]
    open: bool = False


@dataclass(frozen=True, slots=True)
class Contents:
    """Where a paged format puts its table of contents."""


Part: TypeAlias = Heading | Paragraph | Table | Figure | Screens | Fold | Contents

DISCLAIMER = "STM Bench is not a certified test facility."


@dataclass(frozen=True, slots=True)
class Document:
    title: str
    subtitle: str
    parts: Iterable[Part]
    """They may be made as they are asked for, so they are read once."""
    simulated: str = ""
    """A warning that heads every page."""
    author: str = ""


def cell(given: Given) -> Cell:
    """Empty lines are left out."""
    lines = [given] if isinstance(given, str | Text) else given
    return tuple(text for line in lines if (text := Text(line) if isinstance(line, str) else line).text)


def row(*cells: Given, tone: str = "") -> Row:
    return Row(tuple(map(cell, cells)), tone)


def paragraph(*lines: str | Text, tone: str = "") -> Paragraph:
    return Paragraph(cell(lines), tone)


def facts(pairs: Sequence[tuple[str, Given]]) -> Table:
    """Names and values. A name without a value is left out."""
    rows = [row(Text(name, tone="quiet"), value) for name, value in pairs if cell(value)]
    return Table({"Name": 22, "Value": 78}, rows, titled=False)


def small(text: str, tone: str = "quiet") -> Text:
    return Text(text, "small", tone)


def bold(text: str, tone: str = "", link: str = "") -> Text:
    return Text(text, "bold", tone, link)


def badge(verdict: Verdict, findings: int = 0) -> Text:
    """A PASS with findings is not a clean one, and neither reads nor looks like one."""
    if verdict == Verdict.PASS and findings:
        return bold("PASS with findings", "warning")
    return bold(verdict.replace("_", " "), verdict.value)

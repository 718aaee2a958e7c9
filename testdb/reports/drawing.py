"""Drawings as plain shapes, so that SVG, PNG and PDF show the same. y grows downwards."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html import escape
from typing import Literal, NamedTuple, TypeAlias

from core.language import visible
from testdb.reports.lettering import FAMILIES

WIDTH = 860
SIZE = 12

INK, FAINT, RULE, ACCENT, PAPER = "#1b2430", "#5b6675", "#c9d0d9", "#174ea6", "#ffffff"
TONES: dict[str, tuple[str, str]] = {
    "PASS": ("#17692f", "#e3f4e7"),
    "FAIL": ("#b3161b", "#fde7e7"),
    "ERROR": ("#7a1fa2", "#f4e7fa"),
    "INCONCLUSIVE": ("#875200", "#fff2d6"),
    "warning": ("#875200", "#fff2d6"),
    "NOT_APPLICABLE": (FAINT, "#eef0f3"),
    "quiet": (FAINT, "#eef0f3"),
    "accent": (ACCENT, "#e8effb"),
}
"""An ink and a ground. A tone never stands alone: the words always say the same."""


class Line(NamedTuple):
    points: tuple[tuple[float, float], ...]
    colour: str
    weight: float = 1
    dashed: bool = False


class Patch(NamedTuple):
    """A filled polygon."""

    points: tuple[tuple[float, float], ...]
    colour: str


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    colour: str


class Label(NamedTuple):
    x: float
    y: float
    """Of the baseline."""
    text: str
    colour: str = INK
    size: float = SIZE
    bold: bool = False
    anchor: Literal["start", "middle", "end"] = "start"


Shape: TypeAlias = Line | Patch | Box | Label


@dataclass(slots=True)
class Strip:
    """A slice across a drawing, which no page break cuts."""

    height: float
    shapes: list[Shape] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Figure:
    """WIDTH wide. The head is repeated on each page."""

    title: str
    head: Strip
    strips: Iterable[Strip]


def svg_start(height: str, title: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" '
        f'font-family="{FAMILIES}" font-size="{SIZE}" role="img"><title>{escape(visible(title))}</title>'
        f'<rect width="{WIDTH}" height="{height}" fill="{PAPER}"/>\n'
    )


def svg_strip(strip: Strip, top: float) -> str:
    return "".join(_elements(strip.shapes, top)) + "\n"


def svg_of(strips: Iterable[Strip], title: str) -> str:
    parts, top = [], 0.0
    for strip in strips:
        parts.append(svg_strip(strip, top))
        top += strip.height
    return "".join([svg_start(_number(top), title), *parts, "</svg>"])


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _path(points: tuple[tuple[float, float], ...], top: float) -> str:
    return "M" + "L".join(f"{_number(x)} {_number(y + top)}" for x, y in points)


def _elements(shapes: list[Shape], top: float) -> Iterator[str]:
    paths: list[str] = []  # Neighbouring lines of one look share an element, which halves the size of a diagram.
    for index, shape in enumerate(shapes):
        match shape:
            case Line(points, colour, weight, dashed):
                paths.append(_path(points, top))
                after = shapes[index + 1] if index + 1 < len(shapes) else None
                if not isinstance(after, Line) or after[1:] != shape[1:]:
                    look = f' stroke-width="{weight:g}"' * (weight != 1) + ' stroke-dasharray="5 3"' * dashed
                    yield f'<path d="{"".join(paths)}" fill="none" stroke="{colour}"{look}/>'
                    paths.clear()
            case Patch(points, colour):
                yield f'<path d="{_path(points, top)}Z" fill="{colour}"/>'
            case Box(x, y, width, height, colour):
                place = f'x="{_number(x)}" y="{_number(y + top)}"'
                yield f'<rect {place} width="{_number(width)}" height="{_number(height)}" fill="{colour}"/>'
            case Label(x, y, text, colour, size, bold, anchor):
                look = f' font-size="{size:g}"' * (size != SIZE) + ' font-weight="bold"' * bold
                look += f' text-anchor="{anchor}"' * (anchor != "start")
                words = escape(visible(text), quote=False)
                yield f'<text x="{_number(x)}" y="{_number(y + top)}" fill="{colour}"{look}>{words}</text>'

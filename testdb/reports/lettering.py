"""The shipped font: how wide a text is in it, and where its lines break."""

import re
from collections.abc import Iterator
from functools import cache
from io import BytesIO

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

from core.language import visible
from resources import read_bytes

FONT_FILES = {False: "templates/fonts/DejaVuSansCondensed.ttf", True: "templates/fonts/DejaVuSansCondensed-Bold.ttf"}
FAMILIES = "'DejaVu Sans Condensed', Arial, 'Liberation Sans', sans-serif"
"""For a reader that lacks the shipped font: the others are no wider."""
_UNKNOWN_WIDTH = 1000
_BREAK = re.compile(r"(?<!\d) | (?!(?:s|ms|m|km/h)\b)")
"""Any space but that between a number and its unit."""


@cache
def font(bold: bool) -> TTFont:
    loaded = TTFont("Bench-Bold" if bold else "Bench", BytesIO(read_bytes(FONT_FILES[bold])))
    registerFont(loaded)
    return loaded


class _Widths(dict[str, float]):
    def __missing__(self, character: str) -> float:
        return _UNKNOWN_WIDTH


@cache
def _widths(bold: bool) -> _Widths:
    return _Widths({chr(code): width for code, width in font(bold).face.charWidths.items()})


def printable(text: str) -> str:
    """`visible`, with an escape too for each character that the font lacks: it would come out as an empty box."""
    text = visible(text)
    if text.isascii():
        return text
    plain, bold = _widths(False), _widths(True)
    return "".join(each if each in plain and each in bold else ascii(each)[1:-1] for each in text)


def width_of(text: str, size: float, bold: bool = False) -> float:
    return sum(map(_widths(bold).__getitem__, text)) * size / 1000


def wrap(text: str, room: float, size: float, bold: bool = False) -> list[str]:
    """Lines that fit. Nothing is dropped: a word that is too long is broken."""
    if width_of(text, size, bold) <= room:
        return [text]
    lines: list[list[str]] = []
    used, space = room, width_of(" ", size, bold)
    for word in _BREAK.split(text):
        for piece, width in _pieces(word, room, size, bold):
            if used + space + width > room:
                lines.append([])
                used = -space
            lines[-1].append(piece)
            used += space + width
    return [" ".join(line) for line in lines]


def shortened(text: str, room: float, size: float, bold: bool = False) -> str:
    if width_of(text, size, bold) <= room:
        return text
    return next(_pieces(text, room - size, size, bold))[0] + "…"


def _pieces(word: str, room: float, size: float, bold: bool) -> Iterator[tuple[str, float]]:
    if (whole := width_of(word, size, bold)) <= room:
        yield word, whole
        return
    start, used = 0, 0.0
    for index, character in enumerate(word):
        width = width_of(character, size, bold)
        if used + width > room and index > start:
            yield word[start:index], room
            start, used = index, 0.0
        used += width
    yield word[start:], used

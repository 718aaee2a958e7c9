"""The list of text messages in E5 to E9 (ERA_ERTMS_015560 8.2.3.4)."""

from functools import lru_cache
from typing import NamedTuple

from core.signals import dmi
from gui.dmi.canvas import Canvas, lit, plain, text_width
from gui.dmi.layout import AREAS, Box
from gui.dmi.screen import Screen

ROWS = 5
_ROW_HEIGHT = 20
_INDENT = 3
_TIME_WIDTH = 46


class Row(NamedTuple):
    message: dmi.Text
    words: str
    first: bool


def _indent(message: dmi.Text) -> int:
    return _INDENT + (_TIME_WIDTH if message.time else 0)


@lru_cache(maxsize=512)
def _wrap(text: str, width: float, bold: bool) -> tuple[str, ...]:
    """Break at a space where there is one, else inside the word."""
    lines, rest = [], plain(text)
    while text_width(rest, 12, bold) > width:
        fits = next(n for n in range(1, len(rest) + 1) if text_width(rest[:n], 12, bold) > width) - 1
        space = rest.rfind(" ", 0, fits + 1)
        cut = space if space > 0 else max(fits, 1)
        lines.append(rest[:cut])
        rest = rest[cut:].lstrip(" ")
    return (*lines, rest) if rest or not lines else tuple(lines)


def rows(screen: Screen) -> list[Row]:
    """A text to acknowledge stands alone."""
    messages = [text for text in screen.texts if text.acknowledge][:1] or screen.texts
    return [
        Row(message, words, number == 0)
        for message in messages
        for number, words in enumerate(
            _wrap(message.text, AREAS["E5-9"].w - _indent(message) - _INDENT, message.group == 1)
        )
    ]


def last_scroll(screen: Screen) -> int:
    """How many rows the list can move up."""
    return 0 if any(text.acknowledge for text in screen.texts) else max(0, len(rows(screen)) - ROWS)


def paint_texts(canvas: Canvas, screen: Screen, scroll: int) -> None:
    area, rates = AREAS["E5-9"], screen.arrangement
    top = min(scroll, last_scroll(screen))
    with canvas.within(area.inset(1, 1)):
        for number, (message, words, first) in enumerate(rows(screen)[top : top + ROWS]):
            box = Box(area.x, area.y + number * _ROW_HEIGHT, area.w, _ROW_HEIGHT)
            ink, paper = message.colour, message.background
            hz = rates.slow_hz if message.flash == "slow" else rates.fast_hz
            if message.flash != "none" and not lit(canvas.time, hz, message.counterphase):
                ink, paper = paper, ink  # Swapped, not hidden: a still picture must show the words in either phase.
            canvas.fill(box, paper)
            if first and message.time:
                canvas.text(Box(box.x + _INDENT + 1, box.y + 1, _TIME_WIDTH - 8, box.h), message.time, ink, 10)
            indent = _indent(message)
            canvas.text(Box(box.x + indent, box.y, box.w - indent, box.h), words, ink, bold=message.group == 1)
    if screen.request == "text":
        canvas.request_frame(area)

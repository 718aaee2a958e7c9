"""The symbols. They are the bench's own drawings, with the places and colours of ERA_ERTMS_015560 chapter 13."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainterPath

from gui.dmi.canvas import Canvas
from gui.dmi.layout import Box

# Outlines about (0, 0), 20 cells across.
_ICONS: dict[str, tuple[tuple[float, float], ...]] = {
    "triangle": ((0, -9), (10, 9), (-10, 9)),
    "square": ((-9, -9), (9, -9), (9, 9), (-9, 9)),
    "diamond": ((0, -10), (10, 0), (0, 10), (-10, 0)),
    "arrow_up": ((0, -10), (9, 0), (3.5, 0), (3.5, 10), (-3.5, 10), (-3.5, 0), (-9, 0)),
    "arrow_down": ((0, 10), (9, 0), (3.5, 0), (3.5, -10), (-3.5, -10), (-3.5, 0), (-9, 0)),
    "cross": (
        (-7, -10), (0, -3), (7, -10), (10, -7), (3, 0), (10, 7), (7, 10), (0, 3), (-7, 10), (-10, 7), (-3, 0), (-10, -7)
    ),
}  # fmt: skip
ICONS = ("circle", *_ICONS, "bell")
_ARROWS = {"scroll_up": 0, "next": 90, "scroll_down": 180, "previous": 270}


def icon(canvas: Canvas, box: Box, name: str, colour: str) -> None:
    """An STM's icon. A name that the bench cannot draw gets a framed question mark."""
    with canvas.at(*box.centre, scale=min(box.w, box.h) * 0.66 / 20):
        if name in _ICONS:
            canvas.polygon(_ICONS[name], colour)
        elif name == "circle":
            canvas.circle(0, 0, 10, colour)
        elif name == "bell":
            bell = QPainterPath()
            bell.moveTo(-10, 6)
            bell.cubicTo(-4, 2, -9, -8.5, 0, -8.5)
            bell.cubicTo(9, -8.5, 4, 2, 10, 6)
            canvas.shape(bell, colour)
            canvas.circle(0, -9, 1.5, colour)
            canvas.circle(0, 7.5, 2.6, colour)
        else:
            canvas.stroke(_rounded(Box(-9, -9, 18, 18), 2), colour, 1)
            canvas.text(Box(-9, -9, 18, 18), "?", colour, 10, "cc")


def _rounded(box: Box, radius: float) -> QPainterPath:
    path = QPainterPath()
    path.addRoundedRect(QRectF(*box), radius, radius)
    return path


def mode(canvas: Canvas, box: Box, name: str, colour: str = "grey") -> None:
    """The mode's two letters, which a test engineer can compare with a case without a key to the pictures."""
    alarm = name in ("TR", "SF") and colour == "grey"
    with canvas.at(*box.centre):
        outline = _rounded(Box(-15, -15, 30, 30), 5)
        if alarm:
            canvas.shape(outline, "red")
        canvas.stroke(outline, colour, 1.6)
        canvas.text(Box(-12.5, -15, 25, 30), name, "white" if alarm else colour, 11.5, "cc", bold=True)


def level(canvas: Canvas, box: Box, name: str, abbreviation: str, colour: str = "grey") -> None:
    """An ETCS level is its number over a track; a national one is its abbreviation."""
    with canvas.at(*box.centre):
        if name.startswith("NTC"):
            canvas.text(Box(-24, -10, 48, 19), abbreviation, colour, 10, "cc", bold=True)
            return
        canvas.text(Box(-24, -9, 48, 11), f"Level {name[1:]}", colour, 9.5, "cc", bold=True)
        canvas.line(((-23, 6), (23, 6)), colour, 1.2)
        for x in range(-20, 21, 8):
            canvas.line(((x, 6), (x, 9)), colour, 2.4)


def announcement(canvas: Canvas, box: Box, name: str, abbreviation: str, colour: str) -> None:
    with canvas.at(*box.centre):
        canvas.polygon(((-12, -14), (3, -14), (3, -18), (12, -12), (3, -6), (3, -10), (-12, -10)), colour)
    level(canvas, Box(box.x, box.y + 9, box.w, box.h), name, abbreviation, colour)


def brake(canvas: Canvas, box: Box) -> None:
    """A wheel between two brake blocks."""
    with canvas.at(*box.centre):
        canvas.shape(_rounded(Box(-25, -10.5, 50, 21), 2), "red")
        canvas.circle(0, 0, 6.8, "grey", 2)
        canvas.circle(0, 0, 2, "grey")
        for start in (-42, 138):
            block = QPainterPath()
            block.arcMoveTo(QRectF(-12, -12, 24, 24), start)
            block.arcTo(QRectF(-12, -12, 24, 24), start, 84)
            canvas.stroke(block, "grey", 3)


def override(canvas: Canvas, box: Box) -> None:
    """An arrow that passes a stop line."""
    with canvas.at(*box.centre):
        canvas.polygon([(x, y * 1.4) for x, y in _ICONS["arrow_up"]], "grey")
        for side in (-1, 1):
            canvas.line(((6 * side, 7), (15 * side, 7)), "grey", 3)


def hourglass(canvas: Canvas, x: float, y: float) -> None:
    with canvas.at(x, y):
        glass = ((-5, -8), (-5, -5), (-1, 0), (-5, 5), (-5, 8), (5, 8), (5, 5), (1, 0), (5, -5), (5, -8), (-5, -8))
        canvas.line(glass, "grey", 1.2)
        canvas.polygon(((-4, -4), (4, -4), (0, 0)), "grey")
        canvas.polygon(((-5, 8), (0, 3.5), (5, 8)), "grey")
        for end in (-8.5, 8.5):
            canvas.line(((-7, end), (7, end)), "grey", 2)


def speaker(canvas: Canvas, x: float, y: float, colour: str) -> None:
    with canvas.at(x, y):
        canvas.polygon(((-6, -2), (-3, -2), (1, -5.5), (1, 5.5), (-3, 2), (-6, 2)), colour)
        canvas.line(((3, -3), (4.2, 0), (3, 3)), colour, 1.1)
        canvas.line(((5.2, -5), (7, 0), (5.2, 5)), colour, 1.1)


def button(canvas: Canvas, box: Box, name: str, colour: str) -> None:
    """The symbol of a button that has no label: navigation, Delete, More and settings."""
    with canvas.at(*box.centre, angle=_ARROWS.get(name, 0)):
        if name in _ARROWS:
            canvas.polygon(((0, -8), (11, 7), (-11, 7)), colour)
        elif name == "close":
            canvas.line(((-9, -9), (9, 9)), colour, 3)
            canvas.line(((9, -9), (-9, 9)), colour, 3)
        elif name == "delete":
            canvas.line(((0, -9), (15, -9), (15, 9), (-7, 9), (-16, 0), (-7, -9), (0, -9)), colour, 1.8)
            canvas.line(((-1, -4), (7, 4)), colour, 1.8)
            canvas.line(((7, -4), (-1, 4)), colour, 1.8)
        elif name == "more":
            for x in (-11, 0, 11):
                canvas.circle(x, 0, 2.8, colour)
        else:
            canvas.circle(0, 0, 7, colour, 5)
            for tooth in range(8):
                with canvas.at(0, 0, angle=45 * tooth):
                    canvas.polygon(((-2.8, -8), (-1.9, -13), (1.9, -13), (2.8, -8)), colour)

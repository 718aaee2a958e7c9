"""The speed dial, the STM's supervision information and the target distance (ERA_ERTMS_015560 8.2.1, 8.2.2, 9.3.7)."""

import math

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainterPath

from core.signals import dmi
from gui.dmi.canvas import Canvas, text_width
from gui.dmi.layout import AREAS, Box

CENTRE = (194, 165)
_RIM, _RING, _OUTER, _HOOK = 125, 128, 137, 117
_ZERO, _STUB = -144, -149
_NUMBERS_400 = (0, 50, 100, 150, 200, 300, 400)
_NEEDLE = ((-4.5, -20), (-4.5, -82), (-1.5, -90), (-1.5, -105), (1.5, -105), (1.5, -90), (4.5, -82), (4.5, -20))
_DISTANCE_TICKS = (284, 251, 204, 178, 158, 144, 131, 121, 112, 105, 98)  # Table 12
_DARK_POINTERS = ("red", "black", "dark_grey", "dark_blue", "blue")


def angle(speed: float, dial: int) -> float:
    """Degrees clockwise from the top. The upper half of the 400 km/h dial is twice as dense."""
    speed = min(speed, dial)
    if dial != 400:
        return _ZERO + 288 * speed / dial
    return _ZERO + 0.96 * speed if speed <= 200 else 48 + 0.48 * (speed - 200)


def polar(degrees: float, radius: float) -> tuple[float, float]:
    return CENTRE[0] + radius * math.sin(math.radians(degrees)), CENTRE[1] - radius * math.cos(math.radians(degrees))


def distance_height(metres: float) -> float:
    return 0.33 * metres if metres <= 100 else 33 + 153 * math.log10(min(metres, 1000) / 100)


def paint_dial(canvas: Canvas, dial: int, speed: float | None, supervision: dmi.Supervision | None) -> None:
    _scale(canvas, dial)
    if supervision:
        _gauges(canvas, dial, supervision)
        _distance(canvas, supervision)
    if speed is not None:
        _pointer(canvas, dial, speed, supervision.pointer if supervision else "grey")


def _scale(canvas: Canvas, dial: int) -> None:
    for speed in range(0, dial + 1, 10):
        degrees = angle(speed, dial)
        long = speed % (50 if dial == 400 else 20) == 0
        canvas.line((polar(degrees, _RIM), polar(degrees, _RIM - (25 if long else 15))), "white", 1)
        if speed in _NUMBERS_400 if dial == 400 else long:
            # Thirteen numbers of the standard's height would touch on the 250 km/h dial.
            size = 13 if dial == 250 else 16 if dial == 400 else 15
            width = text_width(str(speed), size) * 0.9
            sine, cosine = abs(math.sin(math.radians(degrees))), abs(math.cos(math.radians(degrees)))
            x, y = polar(degrees, _RIM - 28 - sine * width / 2 - cosine * size / 2)
            canvas.text(Box(x - width / 2, y - 10, width, 20), str(speed), "white", size, "cc")


def _pointer(canvas: Canvas, dial: int, speed: float, colour: str) -> None:
    with canvas.at(*CENTRE, angle=angle(speed, dial)):
        canvas.polygon(_NEEDLE, colour)
    canvas.circle(*CENTRE, 25, colour)
    box, digits = AREAS["B1"].inset(3, 0), str(int(speed + 0.5)).rjust(3)
    column = box.w / len(digits)
    ink = "white" if colour in _DARK_POINTERS else "black"
    for place, digit in enumerate(digits):
        canvas.text(Box(box.x + place * column, box.y, column, box.h), digit, ink, 18, "rc")


def _arc(canvas: Canvas, start: float, end: float, inner: float, outer: float, colour: str) -> None:
    if end <= start:
        return
    outside, inside = (QRectF(CENTRE[0] - r, CENTRE[1] - r, 2 * r, 2 * r) for r in (outer, inner))
    path = QPainterPath()
    path.arcMoveTo(outside, 90 - start)
    path.arcTo(outside, 90 - start, start - end)
    path.arcTo(inside, 90 - end, end - start)
    canvas.shape(path, colour)


def _gauges(canvas: Canvas, dial: int, supervision: dmi.Supervision) -> None:
    permitted, target = supervision.permitted, supervision.target
    release, intervention = supervision.release, supervision.intervention
    if any(gauge.bar for gauge in (permitted, target, release, intervention)) or intervention.wide:
        _arc(canvas, _STUB, _ZERO, _RING, _OUTER, "dark_grey")
    if intervention.bar or intervention.wide:
        inner = _HOOK if intervention.wide else _RING
        _arc(canvas, angle(permitted.speed, dial), angle(intervention.speed, dial), inner, _OUTER, intervention.colour)
    shared = angle(release.speed, dial) if release.bar else _ZERO
    for gauge, other in ((target, permitted), (permitted, target)):
        end = angle(gauge.speed, dial)
        if gauge.bar:
            start = angle(other.speed, dial) if (other.bar or other.hook) and other.speed < gauge.speed else _ZERO
            # 8.2.1.6.4: beside the release speed only the innermost three cells are left.
            _arc(canvas, start, min(end, shared), _RING, _RING + 3, gauge.colour)
            _arc(canvas, max(start, shared), end, _RING, _OUTER, gauge.colour)
        if gauge.hook:
            width = 6 if gauge.bar else 10
            _arc(canvas, end - math.degrees(width / _RING), end, _HOOK, _OUTER, gauge.colour)
    _arc(canvas, _ZERO, shared, _RING + 4, _OUTER, release.colour)
    if release.digital:
        canvas.text(AREAS["B6"].inset(2, 0), str(int(release.speed + 0.5)), release.colour, 17, "cc")


def _distance(canvas: Canvas, supervision: dmi.Supervision) -> None:
    if supervision.distance_bar:
        for step, y in enumerate(_DISTANCE_TICKS):
            canvas.fill(Box(12, y, 13, 2) if step % 5 == 0 else Box(16, y, 9, 1), "grey")
        if height := distance_height(supervision.distance):
            canvas.fill(Box(29, 285 - height, 10, height), "grey")
    if supervision.distance_digital:
        metres = min(int(supervision.distance / 10 + 0.5) * 10, 99990)
        box = AREAS["A2"]
        canvas.text(Box(box.x + 2, box.y, box.w - 12, box.h), str(metres), "grey", 10, "rc")

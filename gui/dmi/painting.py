"""The whole screen on any QPainter: a widget, an image or a PDF page. Needs a QGuiApplication, but no QtWidgets."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QImage, QPainter

from core.clock import Time
from gui.dmi import symbols
from gui.dmi.canvas import Canvas, text_width
from gui.dmi.controls import default_controls, window_controls
from gui.dmi.default_window import paint_clock, paint_default
from gui.dmi.layout import AREAS, HALF_WINDOW, HEIGHT, SCREEN, WIDTH, Box
from gui.dmi.screen import Screen, read_screen
from gui.dmi.sound import describe, summarise
from gui.dmi.subwindows import paint_control, paint_subwindow

NO_DATA = "No DMI data from this device"


def paint_dmi(painter: QPainter, signals: Mapping[str, Any], time: Time = 0) -> None:
    """Paint 640 by 480 units from the painter's origin. `time` gives the phase of all that flashes or moves."""
    paint_screen(painter, read_screen(signals), time)


def render_dmi(signals: Mapping[str, Any], time: Time = 0, scale: float = 1.0) -> QImage:
    if not isinstance(QGuiApplication.instance(), QGuiApplication):
        raise RuntimeError("drawing the DMI needs a QGuiApplication, for its fonts")  # Qt would abort instead.
    image = QImage(max(1, round(WIDTH * scale)), max(1, round(HEIGHT * scale)), QImage.Format.Format_RGB32)
    painter = QPainter(image)
    try:
        painter.scale(image.width() / WIDTH, image.height() / HEIGHT)
        paint_dmi(painter, signals, time)
    finally:
        painter.end()
    return image


def paint_screen(
    painter: QPainter, screen: Screen, time: Time, *, scroll: int = 0, pressed: str = "", clock: Time | None = None
) -> None:
    """`scroll` is the first row of the texts, `pressed` the id of a button that is held down, and `clock` for G13."""
    canvas = Canvas(painter, time)
    with canvas.within(SCREEN):
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        painter.setRenderHint(QPainter.RenderHint.TextAntialiasing)
        canvas.fill(SCREEN, "black" if screen.top == "none" else "dark_blue")
        if screen.empty:
            canvas.text(SCREEN, NO_DATA, "medium_grey", align="cc")
        elif screen.top == "none":
            canvas.text(SCREEN, "The display is off: no power, or no active cab", "dark_grey", 10, "cc")
        else:
            _windows(canvas, screen, scroll, pressed, clock)
        _margins(canvas, screen)


def _windows(canvas: Canvas, screen: Screen, scroll: int, pressed: str, clock: Time | None) -> None:
    covered = screen.top != "default"
    if not screen.full:
        with canvas.within(SCREEN._replace(w=HALF_WINDOW.x) if covered else SCREEN):
            if clock is not None:
                paint_clock(canvas, screen, clock)
            paint_default(canvas, screen, scroll, pressed)
            for control in default_controls(screen, scroll):
                paint_control(canvas, control, control.id == pressed)
    if screen.window and covered:
        paint_subwindow(canvas, screen, screen.window)
        for control in window_controls(screen.window):
            paint_control(canvas, control, control.id == pressed)


def _margins(canvas: Canvas, screen: Screen) -> None:
    """The bench's own notes, in the two strips that the standard leaves blank."""
    if screen.unreadable:
        note = "Not shown, because it cannot be read: part of " + ", ".join(screen.unreadable)
        canvas.text(AREAS["Z"].inset(4, 0), note, "bench", 8)
    if screen.sounds:
        strip = AREAS["Y"]
        symbols.speaker(canvas, 11, strip.centre[1], "bench")
        box = Box(24, strip.y, strip.w - 28, strip.h - 1)
        room = box.w / len(screen.sounds) - 20
        notes = [words if text_width(words := describe(each), 8) <= room else summarise(each) for each in screen.sounds]
        canvas.text(box, "   |   ".join(notes), "bench", 8)

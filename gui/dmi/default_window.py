"""The default window: ETCS symbols, dial, texts and the active STM's objects (ERA_ERTMS_015560 chapters 8 and 9)."""

from core.clock import SECOND, Time
from core.signals import dmi
from gui.dmi import symbols
from gui.dmi.canvas import Canvas, lit
from gui.dmi.controls import indicator_box
from gui.dmi.dial import paint_dial
from gui.dmi.layout import BORDERED, Box
from gui.dmi.screen import Screen
from gui.dmi.texts import paint_texts

_CAPTION_LINE = 6


def paint_default(canvas: Canvas, screen: Screen, scroll: int, pressed: str) -> None:
    for name in BORDERED:
        canvas.border(screen.area(name))
    known = screen.layout or screen.supervision or screen.speed is not None
    if known and screen.arrangement.dial:
        paint_dial(canvas, screen.arrangement.dial, screen.speed, screen.supervision)
    for indicator in screen.indicators:
        if box := indicator_box(indicator, button=False):
            _national(canvas, screen.arrangement, indicator, box, raised=False)
    for button in screen.buttons:
        if box := indicator_box(button, button=True):
            _national(canvas, screen.arrangement, button, box, raised=pressed != f"stm:{button.id}")
    paint_texts(canvas, screen, scroll)
    if screen.status:
        _status(canvas, screen, screen.status)


def paint_clock(canvas: Canvas, screen: Screen, time: Time) -> None:
    """The link carries no local time, so the clock shows the trace's."""
    minutes, second = divmod(max(0, time) // SECOND, 60)
    canvas.text(
        screen.area("G13").inset(3, 0), f"{minutes // 60:02}:{minutes % 60:02}:{second:02}", size=10, align="cc"
    )


def _status(canvas: Canvas, screen: Screen, status: dmi.Status) -> None:
    if status.mode:
        symbols.mode(canvas, screen.area("B7"), status.mode)
    if status.level:
        symbols.level(canvas, screen.area("C8"), status.level, screen.level_name(status.level))
    if status.override:
        symbols.override(canvas, screen.area("C7"))
    if status.brake or status.acknowledge == "brake":
        symbols.brake(canvas, screen.area("C9"))
    box = screen.area("C1")
    if status.acknowledge == "trip":
        symbols.mode(canvas, box, "TR", "yellow")
    elif status.acknowledge == "mode":
        symbols.mode(canvas, box, status.proposed_mode or status.mode or "?", "yellow")
    elif status.announcement:
        colour = "yellow" if status.acknowledge == "level" else "grey"
        symbols.announcement(canvas, box, status.announcement, screen.level_name(status.announcement), colour)
    if status.acknowledge in ("trip", "mode", "level"):
        canvas.request_frame(box)
    elif status.acknowledge == "brake":
        canvas.request_frame(screen.area("C9"))


def _national(canvas: Canvas, arrangement: dmi.Layout, item: dmi.Indicator, box: Box, *, raised: bool) -> None:
    """An STM's indicator or button (9.3.4, 9.3.5): background, icon, caption, frame."""
    hz = arrangement.slow_hz if item.flash == "slow" else arrangement.fast_hz
    flashing, on = item.flash != "none", lit(canvas.time, hz, item.counterphase)
    with canvas.within(box):
        if flashing and not on and arrangement.flash_style == "area":
            canvas.fill(box, "dark_blue")
        else:
            canvas.fill(box, item.background)
            _content(canvas, item, box)
        if raised:
            canvas.button_border(box)
        else:
            canvas.border(box)
        if flashing and on and arrangement.flash_style == "frame":
            canvas.frame(box, "yellow", 2)


def _content(canvas: Canvas, item: dmi.Indicator, box: Box) -> None:
    if item.icon:
        # The bench's icons have no colours of their own, so one under a caption is faint.
        canvas.painter.setOpacity(0.3 if item.caption else 1)
        symbols.icon(canvas, box, item.icon, item.colour)
        canvas.painter.setOpacity(1)
    lines = [part for part in (item.caption[:_CAPTION_LINE], item.caption[_CAPTION_LINE:]) if part]
    canvas.lines(box.inset(3, 4), [line.strip() for line in lines], item.colour, item.font, item.align)

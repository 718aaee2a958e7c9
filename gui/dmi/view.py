"""The DMI as a widget: the scaled screen under the bench's strip, worked by mouse or keyboard."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QElapsedTimer, QEvent, QPointF, QRect, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QShowEvent,
    QTransform,
)
from PySide6.QtWidgets import QWidget

from core.clock import MS, SECOND, Time, format_time
from core.trace.state import BenchState
from gui.dmi.canvas import ACKNOWLEDGE_HZ, colour, lit, rect
from gui.dmi.controls import SCROLL, Control, controls
from gui.dmi.layout import HEIGHT, SCREEN, WIDTH
from gui.dmi.painting import paint_screen
from gui.dmi.screen import DMI_SIGNALS, VALIDATION_WINDOWS, Screen, read_screen
from gui.dmi.strip import PAST, SURROUND, Strip
from gui.dmi.texts import last_scroll
from gui.dmi.touching import DELAY_MS, Finger, Typist, describe_touch

TOUCH_SHOWN = 2 * SECOND
_TICK_MS = 30
_MARGIN = 4
_KEYS: dict[int, str] = {Qt.Key.Key_Escape: "close", Qt.Key.Key_PageUp: "previous", Qt.Key.Key_PageDown: "next"}
_SCROLL_KEYS: dict[int, str] = {Qt.Key.Key_PageUp: "scroll_up", Qt.Key.Key_PageDown: "scroll_down"}
_ANSWERS = {"n": "key:7", "y": "key:8"}
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class DmiView(QWidget):
    """Shows a BenchState. It takes input only while it is live and interactive."""

    touched = Signal(dict)
    """A value of the `driver` signal."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.shown = Screen()
        self.strip = Strip(self)
        self._values: dict[str, Any] = {}
        self._controls: list[Control] = []
        self._time: Time = 0
        self._origin: Time = 0
        self._live, self._interactive = True, False
        self._hint = self._notice = self._asked = ""
        self._wanted: Mapping[str, Any] = {}
        self._last_touch: Mapping[str, Any] = {}
        self._last_words = ""
        self._touched_at: Time | None = None
        self._scroll = 0
        self._focus = ""
        self._drawn: object = None
        self._typist = Typist()
        self._finger = Finger(self)
        self._finger.touched.connect(self._send)
        self._finger.too_short.connect(self._explain_delay)
        # Flashing follows the wall clock: the bench's own stands still between steps and in the past.
        self._wall = QElapsedTimer()
        self._wall.start()
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._repaint_if_changed)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setAccessibleName("Driver display")
        self.setMinimumSize(WIDTH // 2, HEIGHT // 2 + self.strip.wanted_height())
        self._refresh()

    def show_state(self, state: BenchState, time: Time, live: bool, origin: Time = 0, asked: str = "") -> None:
        """The times that it shows count from `origin`. `asked` says why the picture is not a DMI's own."""
        self._asked = asked
        touch = state.signals.get("driver")
        touch = touch if isinstance(touch, Mapping) and state.touched is not None else {}
        # The answer to a touch often takes its button away, so a live touch is named from the screen before it.
        before = self._controls if live and self._live else []
        values = {name: state.signals[name] for name in DMI_SIGNALS if name in state.signals}
        if values != self._values:
            self._values = values
            self._take(read_screen(values))
        if (touch, state.touched) != (self._last_touch, self._touched_at):
            self._last_touch, self._touched_at = touch, state.touched
            self._last_words = describe_touch(touch, before + self._controls)
        self._time, self._live, self._origin = time, live, origin
        self._refresh()

    def set_interactive(self, interactive: bool) -> None:
        self._interactive = interactive
        self._refresh()

    def set_hint(self, text: str, touch: Mapping[str, Any] | None = None) -> None:
        """Say what the step asks of the driver, and outline the button of `touch`. An empty text ends the hint."""
        self._hint, self._wanted = text, touch or {}
        self._refresh()

    def button_rect(self, button: str) -> QRect:
        """In this widget's pixels. Empty if the screen has no such button now."""
        control = self._control(button)
        return self._transform().mapRect(rect(control.box)).toRect() if control else QRect()

    def screen_rect(self) -> QRect:
        return self._transform().mapRect(rect(SCREEN)).toRect()

    @property
    def takes_input(self) -> bool:
        return self._live and self._interactive

    def _take(self, screen: Screen) -> None:
        before, self.shown = self.shown, screen
        if _identity(before) != _identity(screen):
            self._typist.reset()
            self._finger.cancel()
            self._focus = ""
        if before.request != screen.request and self._finger.held and self._finger.held.id == "ack":
            self._finger.cancel()  # The press was meant for another request.
        self._scroll_to(self._scroll if before.texts == screen.texts else 0)

    def _scroll_to(self, row: int) -> None:
        self._scroll = max(0, min(row, last_scroll(self.shown)))
        self._controls = controls(self.shown, self._scroll)
        held = self._finger.held
        if held and not self._usable(held.id):
            self._finger.cancel()
        if not self._usable(self._focus):
            self._focus = ""
        self.update()

    def _control(self, button: object) -> Control | None:
        return next((control for control in self._controls if control.id == button), None)

    def _usable(self, button: str) -> Control | None:
        control = self._control(button)
        return control if control and self._accepts(control) else None

    def _accepts(self, control: Control) -> bool:
        """Whoever watches may scroll the texts, since that sends nothing."""
        return control.enabled and self._live and (self._interactive or control.id in SCROLL)

    def _refresh(self) -> None:
        if not self.takes_input:
            self._typist.reset()
            self._focus = self._notice = ""
            if self._finger.held and not self._usable(self._finger.held.id):
                self._finger.cancel()
        last = f"The driver last {self._last_words}." if self._last_words else ""
        when = format_time(self._time - self._origin)
        if self._asked:
            self.strip.say("hint" if self._live else "past", "REQUESTED", f"At {when}: {self._asked}")
        elif not self._live:
            self.strip.say("past", "PAST", f"The display as it was at {when}. {last}".strip())
        elif self._notice:
            self.strip.say("hint", "HOLD", self._notice)
        elif self._hint:
            how = "\nUse the keys on the screen, or your keyboard." if "type" in self._wanted else ""
            self.strip.say("hint", "YOUR TURN", self._hint + how)
        elif self._interactive:
            self.strip.say("quiet", "LIVE", "Click the buttons, or use Tab, the arrow keys and Space.")
        else:
            self.strip.say("quiet", "LIVE", last or "The driver has touched nothing yet.")
        self._repaint_if_changed()

    def _explain_delay(self) -> None:
        self._notice = f"This is a delay-type button. Hold it down for {DELAY_MS / 1000:g} s, then let go."
        self._refresh()

    def _send(self, touch: dict[str, str]) -> None:
        button = touch.get("press", "")
        if button in SCROLL:
            self._scroll_to(self._scroll + SCROLL[button])
            return
        if "type" not in touch:
            self._typist.reset(begun=button.startswith("key:"))
        self.touched.emit(touch)

    # Painting

    def _transform(self) -> QTransform:
        room = QRectF(self.rect().adjusted(_MARGIN, self.strip.wanted_height() + _MARGIN, -_MARGIN, -_MARGIN))
        scale = max(0.01, min(room.width() / WIDTH, room.height() / HEIGHT))
        x, y = room.center().x() - scale * WIDTH / 2, room.center().y() - scale * HEIGHT / 2
        return QTransform(scale, 0, 0, scale, round(x), round(y))

    def _target(self, touch: Mapping[str, Any]) -> str:
        return "enter" if touch.get("type") is not None else str(touch.get("press") or touch.get("release") or "")

    def _marks(self) -> tuple[str, str, str]:
        """The buttons to mark as last touched, as next to touch, and as having the keyboard's focus."""
        recent = self._touched_at is not None and 0 <= self._time - self._touched_at <= TOUCH_SHOWN
        return (
            self._target(self._last_touch) if recent and not self.takes_input else "",
            self._target(self._wanted) if self._live and self._hint else "",
            self._focus,
        )

    def _repaint_if_changed(self) -> None:
        screen, now = self.shown, self._wall.elapsed() * MS
        rates = {item.flash for item in (*screen.buttons, *screen.indicators)} | {text.flash for text in screen.texts}
        picture = (
            "slow" in rates and lit(now, screen.arrangement.slow_hz),
            "fast" in rates and lit(now, screen.arrangement.fast_hz),
            bool(screen.request or screen.selected) and lit(now, ACKNOWLEDGE_HZ),
            screen.window and screen.window.hourglass and now // SECOND,
            (self._time - self._origin) // SECOND,
            (self._live, self._finger.pressed, self._marks()),
        )
        if picture != self._drawn:
            self._drawn = picture
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), SURROUND)
            if not self._live:
                painter.fillRect(self.screen_rect().adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN), PAST)
            painter.setTransform(self._transform())
            now, pressed = self._wall.elapsed() * MS, self._finger.pressed
            paint_screen(
                painter, self.shown, now, scroll=self._scroll, pressed=pressed, clock=self._time - self._origin
            )
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            touched, wanted, focus = (self._control(button) for button in self._marks())
            if touched:
                wash = colour("touch")
                wash.setAlpha(60)
                painter.setPen(QPen(colour("touch"), 2))
                painter.setBrush(wash)
                painter.drawRoundedRect(rect(touched.box.inset(3, 3)), 5, 5)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            if wanted:
                painter.setPen(QPen(colour("bench"), 3))
                painter.drawRoundedRect(rect(wanted.box.inset(3.5, 3.5)), 5, 5)
            if focus:
                painter.setPen(QPen(colour("white"), 1.5, Qt.PenStyle.DotLine))
                painter.drawRect(rect(focus.box.inset(6, 6)))

    def sizeHint(self) -> QSize:
        return QSize(WIDTH + 2 * _MARGIN, HEIGHT + 2 * _MARGIN + self.strip.wanted_height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.strip.setGeometry(0, 0, self.width(), self.strip.wanted_height())

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()
        self._finger.cancel()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._finger.cancel()
        self._focus = ""
        super().focusOutEvent(event)

    # Mouse

    def _under(self, position: QPointF) -> Control | None:
        cell = self._transform().inverted()[0].map(position)
        if not SCREEN.contains(cell.x(), cell.y()):
            return None
        control = next((control for control in reversed(self._controls) if control.contains(cell.x(), cell.y())), None)
        return control if control and self._accepts(control) else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (control := self._under(event.position())):
            self._focus = self._notice = ""
            self._finger.press(control)
            self._refresh()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        control, held = self._under(event.position()), self._finger.held
        self.setCursor(Qt.CursorShape.PointingHandCursor if control else Qt.CursorShape.ArrowCursor)
        if held and event.buttons() & Qt.MouseButton.LeftButton:
            self._finger.slide(control is not None and control.id == held.id)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (held := self._finger.held):
            control = self._under(event.position())
            self._finger.slide(control is not None and control.id == held.id)
            self._finger.release()
            self._refresh()

    # Keyboard

    def event(self, event: QEvent) -> bool:
        """Escape closes the on-board's window rather than firing a shortcut of the application."""
        asked = event.type() == QEvent.Type.ShortcutOverride
        if asked and isinstance(event, QKeyEvent) and self._usable(_KEYS.get(event.key(), "")):
            event.accept()
            return True
        return super().event(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab goes through the buttons, and after the last one leaves the display."""
        order = [control.id for control in self._controls if self._accepts(control)][:: 1 if forward else -1]
        rest = order[order.index(self._focus) + 1 :] if self._focus in order else order
        self._focus = rest[0] if rest else ""
        self._repaint_if_changed()
        return bool(rest) or super().focusNextPrevChild(forward)

    def _move_focus(self, dx: int, dy: int) -> None:
        usable, start = [control for control in self._controls if self._accepts(control)], self._control(self._focus)
        if start is None:
            self._focus = usable[0].id if usable else ""
            return
        ahead = []
        for control in usable:
            x, y = (there - here for there, here in zip(control.box.centre, start.box.centre, strict=True))
            if x * dx + y * dy > 0:
                ahead.append((x * dx + y * dy + 3 * abs(x * dy + y * dx), control.id))
        self._focus = min(ahead)[1] if ahead else self._focus

    def keyPressEvent(self, event: QKeyEvent) -> None:
        modifiers = event.modifiers()
        # Windows reports AltGr as Ctrl and Alt together.
        shortcut = bool(modifiers & Qt.KeyboardModifier.ControlModifier) != bool(
            modifiers & Qt.KeyboardModifier.AltModifier
        )
        self._notice = ""
        if shortcut or not self._live or not self._key(event):
            super().keyPressEvent(event)
        self._refresh()

    def _key(self, event: QKeyEvent) -> bool:
        key, text = event.key(), event.text()
        if key in _ARROWS:
            self._move_focus(*_ARROWS[key])
        elif key == Qt.Key.Key_Space and (focus := self._usable(self._focus)):
            if not event.isAutoRepeat():
                self._finger.press(focus)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            # A key that is held down must not run on through the fields and the validation.
            return event.isAutoRepeat() or self._tap(self._focus, "enter", "ack")
        elif key in _KEYS:
            return event.isAutoRepeat() or self._tap(_KEYS[key], _SCROLL_KEYS.get(key, ""))
        elif self.shown.top in VALIDATION_WINDOWS:
            return self._tap(_ANSWERS.get(text.lower(), ""))
        elif self.takes_input and (key == Qt.Key.Key_Backspace or (text and text.isprintable())):
            typed = self._typist.key(self.shown, "" if key == Qt.Key.Key_Backspace else text)
            if typed is None:
                return False
            self._focus = ""
            self._send({"type": typed})
        else:
            return False
        return True

    def _tap(self, *buttons: str) -> bool:
        """Press and let go the first of these that can be used."""
        control = next(filter(None, map(self._usable, buttons)), None)
        if control:
            self._finger.press(control)
            self._finger.release()
        return control is not None

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._finger.release()
            self._refresh()
        else:
            super().keyReleaseEvent(event)


def _identity(screen: Screen) -> tuple[str, int | None]:
    return screen.top, screen.window.nid_stm if screen.window else None

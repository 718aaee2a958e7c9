"""From presses and keys to `driver` values: the button types of ERA_ERTMS_015560 5.3.2.6, and typing."""

from collections.abc import Mapping
from string import ascii_letters, digits
from typing import Any

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from core.signals import dmi
from gui.dmi.canvas import plain
from gui.dmi.controls import Control
from gui.dmi.screen import Screen

REPEAT_AFTER_MS = 1500
REPEAT_EVERY_MS = 300
DELAY_MS = 2000
BLINK_MS = 250
MAX_VALUE = 10  # SUBSET-035 15.2.1.4 b
_LONGEST = {"driver_id": 16, "running_number": 8}  # SUBSET-026 A.3.11

_CHARACTERS = {"numeric": digits, "enhanced_numeric": digits + ".", "alphanumeric": digits + ascii_letters}
_NAMES = {"ack": "Acknowledge", "end": "End of data entry"}
_PREFIXES = {"stm": "STM button ", "ntc": "NTC ", "level": ""}


def describe_touch(touch: Mapping[str, Any], controls: list[Control]) -> str:
    """A `driver` value in words, with the button's label where one of `controls` has it: "pressed “Level”"."""
    if touch.get("type") is not None:
        return f"typed “{plain(str(touch['type']))}”"
    button = str(touch.get("press") or touch.get("release") or "")
    if not button:
        return ""
    kind, colon, number = button.partition(":")
    fallback = _PREFIXES.get(kind, f"{kind} ") + number if colon else button.replace("_", " ").capitalize()
    label = next((control.label for control in controls if control.id == button), "") or _NAMES.get(button, fallback)
    verb = "pressed" if touch.get("press") else "released"
    words = plain(label.replace("-\n", ""))
    return f"{verb} “{words}”"


class Finger(QObject):
    """Holds one button at a time, for the mouse and the space bar alike."""

    touched = Signal(dict)
    too_short = Signal()
    """A delay-type button was let go early."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.held: Control | None = None
        self._inside = False
        self._since = QElapsedTimer()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._repeat)

    @property
    def pressed(self) -> str:
        """The id of the button to draw pressed. A delay-type one blinks until it has been held for long enough."""
        if self.held is None or not self._inside:
            return ""
        elapsed = self._since.elapsed()
        return "" if self.held.action == "delay" and elapsed < DELAY_MS and elapsed // BLINK_MS % 2 else self.held.id

    def press(self, control: Control) -> None:
        self.cancel()
        self.held, self._inside = control, True
        self._since.start()
        if control.action == "repeat":
            self._timer.start(REPEAT_AFTER_MS)
        if control.action in ("down", "repeat", "stm"):
            self.touched.emit({"press": control.id})

    def slide(self, inside: bool) -> None:
        if inside and not self._inside:
            self._since.start()
        self._inside = inside

    def release(self) -> None:
        control, inside = self.held, self._inside
        self.cancel()
        if control is None or not inside:
            return
        if control.action == "delay" and self._since.elapsed() < DELAY_MS:
            self.too_short.emit()
        elif control.action in ("up", "delay"):
            self.touched.emit({"press": control.id})

    def cancel(self) -> None:
        """Let go without effect, except that an STM must never be left with a button down."""
        control, self.held = self.held, None
        self._timer.stop()
        if control and control.action == "stm":
            self.touched.emit({"release": control.id})

    def _repeat(self) -> None:
        self._timer.start(REPEAT_EVERY_MS)
        if self.held and self._inside:
            self.touched.emit({"press": self.held.id})


class Typist:
    """Keeps the text typed into the selected field, because the on-board's echo of one key may come after the next."""

    def __init__(self) -> None:
        self._text: str | None = None
        self._begun = False

    def reset(self, *, begun: bool = False) -> None:
        """`begun` says that the field's value comes from the keys on the screen, so that typing adds to it."""
        self._text, self._begun = None, begun

    def key(self, screen: Screen, characters: str) -> str | None:
        """The field's new text after these characters, or after Backspace if there are none. None if it is refused."""
        field, keyboard = screen.selected, screen.window.keyboard if screen.window else None
        if field is None:
            return None
        text = self._text
        if text is None:
            text = field.value if self._begun or not characters else ""
        if keyboard == "enhanced_numeric":
            characters = characters.replace(",", ".")  # The decimal key of many European keyboards.
        if any(character not in _CHARACTERS.get(keyboard or "", character) for character in characters):
            return None
        if characters and len(text + characters) > _LONGEST.get(screen.top, MAX_VALUE):
            return None
        self._text = text + characters if characters else text[:-1]
        return _choice(screen.window, self._text) if screen.window and keyboard == "dedicated" else self._text


def _choice(window: dmi.Window, typed: str) -> str:
    """The start of a choice stands for it, unless there are more choices than the keyboard shows."""
    choices = [button.label for button in window.buttons if button.id.startswith("key:")]
    if not typed or typed in choices or any(button.id == "more" for button in window.buttons):
        return typed
    return min((choice for choice in choices if choice.lower().startswith(typed.lower())), key=len, default=typed)

"""Where the screen takes a touch. The on-board says which buttons there are; this gives each its place and type."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from core.signals import dmi
from gui.dmi import layout
from gui.dmi.layout import AREAS, Box
from gui.dmi.screen import ENTRY_WINDOWS, SINGLE_FIELD_WINDOWS, VALIDATION_WINDOWS, Screen
from gui.dmi.texts import last_scroll

Action: TypeAlias = Literal["up", "down", "repeat", "delay", "stm"]
"""The button types of ERA_ERTMS_015560 5.3.2.6. An STM's button reports both its press and its release."""

SCROLL = {"scroll_up": -1, "scroll_down": 1}
"""The two buttons that never reach the on-board."""

_DELAYED = frozenset(("shunting", "exit_shunting", "non_leading", "maintain_shunting"))  # 11.2.1
_MAX_SLOT = 40
_DELETE = 10
_DIGIT_KEYS = ("1", "2", "3", "4", "5", "6", "7", "8", "9", "Del", "0", ".")
_LETTERS = ("", " abc", " def", " ghi", " jkl", " mno", " pqrs", " tuv", " wxyz", "", "", "")


@dataclass(frozen=True, slots=True)
class Control:
    id: str
    box: Box
    label: str = ""
    enabled: bool = True
    action: Action = "up"
    look: Literal["button", "key", "delete", "symbol", "yes", "none"] = "button"
    """"none" where the thing under the touch area is drawn by its own painter."""
    also: tuple[Box, ...] = ()
    """Further areas that take the same touch."""

    def contains(self, x: float, y: float) -> bool:
        return any(box.contains(x, y) for box in (self.box, *self.also))


def indicator_box(indicator: dmi.Indicator, *, button: bool) -> Box | None:
    """None for a position that the unified service does not have on a touch screen."""
    if indicator.rect:
        return Box(*indicator.rect)
    area = (layout.BUTTON_POSITIONS if button else layout.INDICATOR_POSITIONS).get(indicator.position)
    return AREAS[area] if area else None


def page_fields(window: dmi.Window) -> list[dmi.InputField]:
    return [field for field in window.fields if field.page == window.page][: layout.FIELDS_PER_PAGE]


def controls(screen: Screen, scroll: int = 0) -> list[Control]:
    """All that can be touched now, in the order of the Tab key. Of two that overlap, the later is on top."""
    if screen.empty or screen.top == "none":
        return []
    found = [] if screen.full else [*_acknowledgement(screen)]
    if screen.window and screen.top != "default":
        return found + window_controls(screen.window)
    return found + default_controls(screen, scroll)


def _acknowledgement(screen: Screen) -> Iterator[Control]:
    if screen.request == "text":
        yield Control("ack", AREAS["E5-9"], "Acknowledge", look="none")
    elif screen.request == "brake":
        yield Control("ack", screen.area("C9"), "Acknowledge", look="none", also=(screen.area("C8"), screen.area("E1")))
    elif screen.request:
        yield Control("ack", screen.area("C1"), "Acknowledge", look="none")


def default_controls(screen: Screen, scroll: int) -> list[Control]:
    found = []
    if screen.window:
        disabled = {button.id for button in screen.window.buttons if not button.enabled}
        for name, area, label in layout.DEFAULT_BUTTONS:
            look: Literal["symbol", "button"] = "symbol" if name == "settings" else "button"
            found.append(Control(name, screen.area(area), label, name not in disabled, look=look))
    for button in screen.buttons:
        if box := indicator_box(button, button=True):
            found.append(Control(f"stm:{button.id}", box, button.caption, action="stm", look="none"))
    found.append(Control("scroll_up", AREAS["E10"], "Scroll up", scroll > 0, "repeat", "symbol"))
    found.append(Control("scroll_down", AREAS["E11"], "Scroll down", scroll < last_scroll(screen), "repeat", "symbol"))
    return found


def window_controls(window: dmi.Window) -> list[Control]:
    given = {button.id: button for button in window.buttons}

    def enabled(name: str, otherwise: bool = True) -> bool:
        return given[name].enabled if name in given else otherwise

    found = []
    if window.name in ENTRY_WINDOWS:
        for row, field in enumerate(page_fields(window)):
            name, label, value = f"field:{field.id}", layout.label_box(row), layout.value_box(row)
            if field.id == window.selected:
                found.append(Control(name, label, field.label, enabled(name), look="none"))
                found.append(Control("enter", value, "Enter", enabled("enter"), look="none"))
            else:
                found.append(Control(name, value, field.label, enabled(name), look="none", also=(label,)))
        found += _keys(window)
        complete = enabled("yes", all(field.value for field in window.fields))
        found.append(Control("yes", layout.FIXED_BUTTONS["yes"], "Yes", complete, look="yes", also=(layout.QUESTION,)))
    elif window.name in SINGLE_FIELD_WINDOWS:
        found += [Control("enter", layout.SINGLE_FIELD, "Enter", enabled("enter"), look="none"), *_keys(window)]
    elif window.name in VALIDATION_WINDOWS:
        found.append(Control("enter", layout.ANSWER, "Enter", enabled("enter"), look="none"))
        for slot, answer in ((7, "No"), (8, "Yes")):
            found.append(Control(f"key:{slot}", layout.key_box(slot), answer, enabled(f"key:{slot}"), "down"))
    else:
        found += _menu(window)
    navigation = {"close": True}
    if window.pages > 1 or enabled("next", False) or enabled("previous", False):
        navigation |= {"previous": window.page > 1, "next": window.page < window.pages}
    for name, usual in navigation.items():
        found.append(Control(name, layout.FIXED_BUTTONS[name], name.capitalize(), enabled(name, usual), look="symbol"))
    return found


def _menu(window: dmi.Window) -> Iterator[Control]:
    """A button without a usable slot of its own takes the first free one."""
    buttons = [button for button in window.buttons if button.id not in layout.FIXED_BUTTONS and button.id != "ack"]
    placed = {button.slot: button for button in reversed(buttons) if 1 <= button.slot <= _MAX_SLOT}
    free = [slot for slot in range(1, _MAX_SLOT + 1) if slot not in placed]
    placed |= dict(zip(free, [button for button in buttons if placed.get(button.slot) is not button], strict=False))
    rows = (max(placed, default=0) + 1) // 2
    for slot, button in sorted(placed.items()):
        action: Action = "delay" if button.id in _DELAYED else "up"
        yield Control(button.id, layout.menu_box(slot, rows), button.label or button.id, button.enabled, action)


def _keys(window: dmi.Window) -> Iterator[Control]:
    """10.3.5. Where the device names the keyboard but not its keys, they are the standard's."""
    slots = {f"key:{slot}": slot for slot in range(1, layout.KEYS + 1)} | {"more": layout.KEYS}
    keys = {slots[button.id]: button for button in window.buttons if button.id in slots}
    digits = window.keyboard not in (None, "dedicated")
    if digits and not keys:
        for slot, (digit, letters) in enumerate(zip(_DIGIT_KEYS, _LETTERS, strict=True), 1):
            label = digit + letters if window.keyboard == "alphanumeric" else digit
            usable = digit != "." or window.keyboard == "enhanced_numeric"
            keys[slot] = dmi.Button(id=f"key:{slot}", label=label, enabled=usable)
    for slot, key in sorted(keys.items()):
        box = layout.key_box(slot)
        if digits and slot == _DELETE:
            yield Control(key.id, box, "Delete", key.enabled, "repeat", "delete")
        elif key.id == "more":
            yield Control(key.id, box, "More", key.enabled, "down", "symbol")
        else:
            yield Control(key.id, box, key.label, key.enabled, "down", "key" if digits else "button")

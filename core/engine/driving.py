"""What the driver has to touch next, worked out from what the DMI shows. The same plan guides a script or a person."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from core.engine import wording
from core.engine.log import UNKNOWN, Log

_OPENED_BY = {name: name for name in ("main", "level", "override", "special", "adhesion")}
_LISTS = {"level": "level", "adhesion": "adhesion", "stm": "default"}
"""The window of each button whose id has a colon, by what stands before that."""
_HOMES = {
    **dict.fromkeys(("main", "override", "data_view", "special", "settings"), "default"),
    **dict.fromkeys(("start", "train_data", "level", "shunting", "non_leading"), "main"),
    **dict.fromkeys(("driver_id", "running_number"), "main"),
    "adhesion": "special",
    "eoa": "override",
}
_DARK: dict[str, Any] = {"name": "none", "buttons": [], "fields": [], "page": 1, "selected": None, "keyboard": None}


@dataclass(frozen=True, slots=True)
class Screen:
    window: dict[str, Any]
    acknowledge: str | None
    stm_buttons: tuple[int, ...]

    @classmethod
    def of(cls, log: Log) -> "Screen":
        window, status, buttons = (log.value(name) for name in ("dmi_window", "dmi_status", "dmi_buttons"))
        return cls(
            _DARK if window is UNKNOWN else window,
            None if status is UNKNOWN else status["acknowledge"],
            () if buttons is UNKNOWN else tuple(button["id"] for button in buttons),
        )

    @property
    def name(self) -> str:
        return str(self.window["name"])

    def button(self, name: str) -> dict[str, Any] | None:
        return next((button for button in self.window["buttons"] if button["id"] == name), None)

    def offers(self, name: str) -> bool:
        if name == "ack":
            return self.acknowledge is not None
        if name.startswith("stm:"):
            return self.name == "default" and name in {f"stm:{number}" for number in self.stm_buttons}
        button = self.button(name)
        return bool(button and button["enabled"])


@dataclass(frozen=True, slots=True)
class Move:
    touch: dict[str, str]
    text: str
    answered: Callable[[Screen], bool] | None = None
    """How to tell that the DMI has reacted. None marks the touch that completes the action."""


def press(name: str, screen: Screen, answered: Callable[[Screen], bool] | None, text: str = "") -> Move | None:
    if not screen.offers(name):
        return None
    label = (screen.button(name) or {}).get("label")
    return Move({"press": name}, text or f"Press {label or wording.button(name)}", answered)


def leave(name: str, screen: Screen) -> Move | None:
    """Press a button that leads to another window."""
    return press(name, screen, lambda after: after.name != screen.name)


def reach(name: str, screen: Screen, last: bool) -> Move | None:
    """The next move on the way to pressing a button. None where the driver can only wait."""
    if screen.offers(name):
        return press(name, screen, None) if last else leave(name, screen)
    kind, colon, _ = name.partition(":")
    home = _LISTS.get(kind) if colon else _HOMES.get(name)
    if home is None or screen.name in ("driver_id", "running_number"):
        return None
    if screen.acknowledge == "text":
        # Menus are locked while a text waits.
        return press("ack", screen, lambda after: after.acknowledge != "text", "Acknowledge the text")
    if screen.name == home:
        return None
    if home in _OPENED_BY and screen.name in ("default", _HOMES[home]):
        return reach(_OPENED_BY[home], screen, last=False)
    return leave("end" if screen.offers("end") else "close", screen)


def confirm(screen: Screen) -> Move | None:
    """Answer a validation window with Yes."""
    if screen.window["answer"] != "Yes":
        return press("key:8", screen, lambda after: after.window.get("answer") == "Yes")
    return Move({"press": "enter"}, "Touch the field that says Yes, to validate")


class Action(ABC):
    """One thing that a step asks of the driver."""

    @abstractmethod
    def plan(self, screen: Screen) -> Move | None:
        """None where the driver can only wait."""

    def over(self, screen: Screen) -> bool:
        """Whether it is complete without a last touch."""
        return False

    def tolerates(self, touch: dict[str, str], screen: Screen) -> bool:
        """Whether a person's touch that the plan lacks leaves the case intact."""
        return False


class Press(Action):
    def __init__(self, name: str) -> None:
        self._name = name

    def plan(self, screen: Screen) -> Move | None:
        return reach(self._name, screen, last=True)


class ValidateTrainData(Action):
    def plan(self, screen: Screen) -> Move | None:
        if screen.name == "train_data_validation":
            return confirm(screen)
        return leave("yes", screen) if screen.name == "train_data" else reach("train_data", screen, last=False)

    def tolerates(self, touch: dict[str, str], screen: Screen) -> bool:
        return screen.name in ("train_data", "train_data_validation")


class BrowseDataView(Action):
    def plan(self, screen: Screen) -> Move | None:
        return press("next", screen, lambda after: after.window != screen.window)

    def over(self, screen: Screen) -> bool:
        return screen.name == "data_view" and not screen.offers("next")

    def tolerates(self, touch: dict[str, str], screen: Screen) -> bool:
        return touch.get("press") == "previous"

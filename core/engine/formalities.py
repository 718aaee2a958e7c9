"""What an on-board asks of every driver: driver ID, level, train data and running number, from the profile."""

from collections.abc import Callable
from typing import Any

from core.engine.data_entry import select_field
from core.engine.driving import Action, Move, Screen, ValidateTrainData, leave
from core.profile import DriverData
from core.signals.train_data import item_of


def _shown(screen: Screen, field: dict[str, Any]) -> dict[str, Any]:
    return next((each for each in screen.window["fields"] if each["id"] == field["id"]), {})


def fill_in(field: dict[str, Any], value: str, screen: Screen) -> Move | None:
    """The next touch that gets this value into the field, and accepted."""
    if screen.window["selected"] != field["id"]:
        return select_field(field, screen)
    if field["value"] != value:
        text = f"Type {value} for {field['label']}"
        return Move({"type": value}, text, lambda after: _shown(after, field).get("value") == value)
    text = f"Touch the value of {field['label']} to enter it"
    return Move({"press": "enter"}, text, lambda after: after.name != screen.name or _shown(after, field)["accepted"])


def _declared(field: dict[str, Any], data: DriverData) -> str:
    by_name = {name.lower(): value for name, value in data.train_values.items()}
    return by_name.get(field["label"].strip().lower()) or by_name.get(item_of(field), "")


def undeclared(screen: Screen, data: DriverData) -> list[str]:
    """The labels of the empty train data fields for which the profile has no value."""
    fields = screen.window["fields"] if screen.name == "train_data" else []
    return [field["label"] for field in fields if not field["value"] and not _declared(field, data)]


def formality(screen: Screen, data: DriverData, level: str) -> Move | None:
    """The way on from a window that holds the driver up until it has its data."""
    fields, close = screen.window["fields"], screen.button("close")
    if screen.name in ("driver_id", "running_number") and fields:
        return fill_in(fields[0], data.id if screen.name == "driver_id" else data.running_number, screen)
    if screen.name == "level" and close and not close["enabled"]:
        return leave(f"level:{level}", screen)
    if screen.name == "train_data" and not screen.offers("yes"):
        for field in fields:
            if not field["accepted"] and (value := field["value"] or _declared(field, data)):
                return fill_in(field, value, screen)
    return None


class EnterDeclaredTrainData(ValidateTrainData):
    """A field of which the profile says nothing keeps what the on-board proposes."""

    def __init__(self, data: DriverData) -> None:
        self._data = data

    def plan(self, screen: Screen) -> Move | None:
        for field in screen.window["fields"] if screen.name == "train_data" else ():
            value = _declared(field, self._data)
            if value and (field["value"] != value or not field["accepted"]):
                return fill_in(field, value, screen)
        return super().plan(screen)


class Until(Action):
    """Acknowledge what is asked and leave each window, until the screen is as wanted."""

    def __init__(self, over: Callable[[Screen], bool], acknowledges: tuple[str, ...] = ("text", "brake")) -> None:
        self._over = over
        self._acknowledges = acknowledges

    def over(self, screen: Screen) -> bool:
        return self._over(screen)

    def plan(self, screen: Screen) -> Move | None:
        if screen.acknowledge in self._acknowledges:
            return Move({"press": "ack"}, "Acknowledge", lambda after: after != screen)
        if screen.name in ("default", "driver_id", "running_number"):
            return None
        return leave("end" if screen.offers("end") else "close", screen)

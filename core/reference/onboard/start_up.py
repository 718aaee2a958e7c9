"""The data that a start of mission asks of the driver before the train data (SUBSET-026 5.4.3.2, 4.10)."""

from core.reference.onboard.form import Item
from core.reference.onboard.part import Part

DRIVER_ID, LEVEL, RUNNING_NUMBER = "driver_id", "level", "running_number"
TITLES = {DRIVER_ID: "Driver ID", RUNNING_NUMBER: "Train running number"}
"""Of the windows with a single input field."""
_FIELDS = {DRIVER_ID: ("alphanumeric", 16), RUNNING_NUMBER: ("numeric", 8)}  # SUBSET-026 A.3.11
_OF_A_PRESET = "1234"


class StartUp(Part):
    def reset(self) -> None:
        self.values = dict.fromkeys(TITLES, "")
        self.valid: set[str] = set()

    def preset(self) -> None:
        self.values = {name: value or _OF_A_PRESET for name, value in self.values.items()}
        self.valid = {DRIVER_ID, LEVEL, RUNNING_NUMBER}

    @property
    def awaited(self) -> str | None:
        """The window of step S1 or S2, which the driver cannot close."""
        if self.unit.modes.mode != "SB" or not self.unit.cab_active:
            return None
        return next((name for name in (DRIVER_ID, LEVEL) if name not in self.valid), None)

    def item(self, name: str) -> Item:
        keyboard, longest = _FIELDS[name]
        return Item(1, TITLES[name], self.values[name], keyboard, longest=longest)

    def enter(self, name: str, value: str) -> None:
        changed, self.values[name] = value != self.values[name], value
        self.valid.add(name)
        if changed and name == RUNNING_NUMBER:
            self.unit.control.additional_data_changed()

    def require_revalidation(self) -> None:
        self.valid -= {DRIVER_ID, RUNNING_NUMBER}

    def delete(self) -> None:
        """On entering SL."""
        self.require_revalidation()
        self.values = dict.fromkeys(TITLES, "")

"""The base of the on-board's functions."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from core.reference.onboard.unit import Unit


class Part:
    """One function of a powered on-board. It reaches the others, the time and the inputs through `unit`."""

    def __init__(self, unit: "Unit") -> None:
        self.unit = unit
        self.reset()

    def reset(self) -> None:
        """Take the state of power-on."""

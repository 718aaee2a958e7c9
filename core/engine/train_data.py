"""The ETCS train data: the driver's part in entering them, and the check that an STM is sent just those."""

from dataclasses import replace
from typing import Any

from core.engine.bus_checks import MessageCheck
from core.engine.driving import Move, Screen, ValidateTrainData
from core.engine.formalities import fill_in
from core.engine.log import UNKNOWN
from core.engine.pattern import Pattern
from core.engine.procedure import TypedTrainData
from core.engine.shape import Fields
from core.language import PacketDef
from core.signals.train_data import item_of, shown_train_data


class EnterTrainData(ValidateTrainData):
    def __init__(self, typed: TypedTrainData) -> None:
        self._typed = {item: str(value) for item, value in typed.model_dump(exclude_none=True).items()}

    def plan(self, screen: Screen) -> Move | None:
        if screen.name != "train_data":
            return super().plan(screen)
        for item, value in self._typed.items():
            field = _field(screen, item)
            if not field:
                return None
            if field["value"] != value or not field["accepted"]:
                return fill_in(field, value, screen)
        return super().plan(screen)

    def tolerates(self, touch: dict[str, str], screen: Screen) -> bool:
        """The plan mends a slip of the finger, unless the window is left with it."""
        return screen.name == "train_data" and touch.get("press") not in ("yes", "close")


def _field(screen: Screen, item: str) -> dict[str, Any]:
    return next((field for field in screen.window["fields"] if item_of(field) == item), {})


class TrainDataCheck(MessageCheck):
    """What the case leaves open in STM-175 and STM-176 must be as the last validation window showed it."""

    steps_began = 0
    """A window from before this seq tells nothing, since a preset may have set other data."""
    _compared = -1
    _as_written: list[tuple[PacketDef, Pattern]] | None = None

    def claim(self) -> None:
        # Looked up each time, because an operator may still be on the way to that window.
        for sample in reversed(self.bench.log.samples["dmi_window"]):
            if sample.seq < self.steps_began or sample.seq <= self._compared or self.found:
                break
            if sample.value is not UNKNOWN and sample.value["name"] == "train_data_validation":
                self._compared = sample.seq
                self._expect(shown_train_data(sample.value))
                break
        super().claim()

    def _expect(self, shown: dict[str, int]) -> None:
        self._as_written = self._as_written or self.packets
        self.packets = [(definition, _with(pattern, shown)) for definition, pattern in self._as_written]


def _with(pattern: Pattern, shown: dict[str, int]) -> Pattern:
    assert isinstance(pattern.shape, Fields)
    known = pattern.shape.known
    fields = {name: Pattern(known[name], equals=raw) for name, raw in shown.items() if name in known}
    return replace(pattern, fields=fields | pattern.fields)

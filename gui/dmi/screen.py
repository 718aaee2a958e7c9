"""The `dmi_*` signal values, read into the one picture that the painters and the touch areas share."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import ValidationError

from core.signals import dmi
from gui.dmi.layout import AREAS, MOVABLE, Box

MAX_ENTRIES = 255
DMI_SIGNALS = (
    "dmi_status", "dmi_speed", "dmi_layout", "dmi_window", "dmi_texts", "dmi_buttons", "dmi_indicators",
    "dmi_supervision", "dmi_sounds",
)  # fmt: skip
ENTRY_WINDOWS = ("train_data", "ntc_entry")
SINGLE_FIELD_WINDOWS = ("driver_id", "running_number")
VALIDATION_WINDOWS = ("train_data_validation", "ntc_validation")

V = TypeVar("V", bound=dmi.Value)


@dataclass(frozen=True, slots=True)
class Screen:
    """None is unknown, and is left out of the picture."""

    empty: bool = True
    status: dmi.Status | None = None
    speed: float | None = None
    layout: dmi.Layout | None = None
    window: dmi.Window | None = None
    supervision: dmi.Supervision | None = None
    texts: tuple[dmi.Text, ...] = ()
    buttons: tuple[dmi.Indicator, ...] = ()
    indicators: tuple[dmi.Indicator, ...] = ()
    sounds: tuple[dmi.Sound, ...] = ()
    unreadable: tuple[str, ...] = ()
    """The signals of which some part had to be left out."""

    @property
    def top(self) -> str:
        return self.window.name if self.window else "default"

    @property
    def full(self) -> bool:
        """Whether the top window hides the whole default window."""
        return self.top in ENTRY_WINDOWS or self.top in VALIDATION_WINDOWS

    @property
    def arrangement(self) -> dmi.Layout:
        return self.layout or dmi.Layout()

    @property
    def request(self) -> str | None:
        """What waits for an acknowledgement. Without the symbols, the texts tell."""
        if self.status:
            return self.status.acknowledge
        return "text" if any(text.acknowledge for text in self.texts) else None

    @property
    def selected(self) -> dmi.InputField | None:
        window = self.window
        if window is None or window.name not in (*ENTRY_WINDOWS, *SINGLE_FIELD_WINDOWS):
            return None
        return next((field for field in window.fields if field.id == window.selected), None)

    def area(self, name: str) -> Box:
        box = AREAS[name]
        if self.layout and name in MOVABLE and name in self.layout.moved:
            return Box(*self.layout.moved[name], box.w, box.h)
        return box

    def level_name(self, level: str) -> str:
        return self.status.names.get(level, level) if self.status else level


def read_screen(signals: Mapping[str, Any]) -> Screen:
    """Never raises: a value, or a part of one, that does not fit its type is left out and named."""
    unreadable: dict[str, None] = {}

    def convert(name: str, model: type[V], value: Any) -> V | None:
        try:
            return model.model_validate(value)
        except ValidationError as error:
            unreadable[name] = None
            faulty = {problem["loc"][0] for problem in error.errors() if problem["loc"]}
        if not isinstance(value, Mapping) or (model is dmi.Window and "name" in faulty):
            return None
        try:
            return model.model_validate({key: part for key, part in value.items() if key not in faulty})
        except ValidationError:
            return None

    def one(name: str, model: type[V]) -> V | None:
        return None if signals.get(name) is None else convert(name, model, signals[name])

    def many(name: str, model: type[V]) -> tuple[V, ...]:
        entries = signals.get(name) or ()
        if not isinstance(entries, list | tuple):
            unreadable[name] = None
            return ()
        if len(entries) > MAX_ENTRIES:
            unreadable[name] = None
        return tuple(value for entry in entries[:MAX_ENTRIES] if (value := convert(name, model, entry)))

    speed = signals.get("dmi_speed")
    if speed is not None and not (isinstance(speed, int | float) and 0 <= speed <= 1100):
        speed, unreadable["dmi_speed"] = None, None
    return Screen(
        empty=not any(name in signals for name in DMI_SIGNALS),
        status=one("dmi_status", dmi.Status),
        speed=speed,
        layout=one("dmi_layout", dmi.Layout),
        window=one("dmi_window", dmi.Window),
        supervision=one("dmi_supervision", dmi.Supervision),
        texts=many("dmi_texts", dmi.Text),
        buttons=many("dmi_buttons", dmi.Indicator),
        indicators=many("dmi_indicators", dmi.Indicator),
        sounds=many("dmi_sounds", dmi.Sound),
        unreadable=tuple(unreadable),
    )

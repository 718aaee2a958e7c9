"""What an on-board's DMI shows and what the driver touches, as values of the `dmi_*` and `driver` signals.

The screen is split over several signals because a frame holds 4095 bytes. Senders may leave out any default.
"""

from typing import Annotated, Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

Mode: TypeAlias = Literal[
    "FS", "OS", "SR", "SH", "UN", "SL", "SB", "TR", "PT", "SF", "IS", "NL", "LS", "SN", "RV", "PS", "NP"
]
Level: TypeAlias = Annotated[str, Field(pattern=r"^(L[0-3]|NTC \d{1,3})$")]
"""L0 to L3, or NTC with its NID_NTC: "NTC 20"."""
Flash: TypeAlias = Literal["none", "slow", "fast"]
Keyboard: TypeAlias = Literal["numeric", "enhanced_numeric", "alphanumeric", "dedicated"]
Colour: TypeAlias = Literal[
    "white", "black", "grey", "medium_grey", "dark_grey", "dark_blue", "yellow", "orange", "red",
    "blue", "green", "light_red", "light_green",
]  # fmt: skip
Cell: TypeAlias = Annotated[int, Field(ge=0, le=640)]
Speed: TypeAlias = Annotated[float, Field(ge=0, le=1100)]


class Value(BaseModel):
    """Base of structured signal values. Keys that this release does not know are passed over."""

    model_config = ConfigDict(frozen=True, defer_build=True, allow_inf_nan=False)


class Status(Value):
    """`dmi_status`: the ETCS symbols of the default window."""

    mode: Mode | None = None
    level: Level | None = None
    announcement: Level | None = None
    """The level in area C1, announced or waiting for its acknowledgement."""
    acknowledge: Literal["level", "mode", "trip", "brake", "text"] | None = None
    """The request that the touch `ack` would answer now."""
    proposed_mode: Mode | None = None
    brake: bool = False
    override: bool = False
    names: dict[str, str] = {}
    """The abbreviation of each national system, by its level: {"NTC 20": "NTC-A"}."""


class Limits(Value):
    """`dmi_limits`: the speeds of ETCS itself, in km/h. It is null while the DMI shows none, as in SN."""

    permitted: Speed
    target: Speed | None = None
    """The next lower limit ahead, on the dial or in the planning area."""


class Layout(Value):
    """`dmi_layout`: the arrangement of the default window (SUBSET-035 13.5)."""

    dial: Literal[0, 140, 180, 250, 400] = 400
    """Range of the speed dial in km/h; 0 while the dial is hidden."""
    moved: dict[str, tuple[Cell, Cell]] = {}
    """New upper left corners of moved ETCS areas: {"B7": [10, 20]}."""
    flash_style: Literal["frame", "area"] = "frame"
    slow_hz: Annotated[float, Field(ge=0.5, le=8)] = 1
    fast_hz: Annotated[float, Field(ge=0.5, le=8)] = 2


class Indicator(Value):
    """An entry of `dmi_indicators` or `dmi_buttons`: an object of the active STM that is on show."""

    id: int
    position: int
    rect: tuple[Cell, Cell, Cell, Cell] | None = None
    """x, y, width, height. Left out, it is the place that the unified service gives to `position`."""
    caption: str = ""
    colour: Colour = "white"
    background: Colour = "dark_blue"
    flash: Flash = "none"
    counterphase: bool = False
    icon: str = ""
    """A symbol that the bench can draw (docs/dmi.md). Other names are drawn as a placeholder."""
    font: Annotated[int, Field(ge=8, le=60)] = 10
    align: Annotated[str, Field(pattern="^[lcr][tcb]$")] = "cc"


class Text(Value):
    """An entry of `dmi_texts`, in the order of the list on the screen."""

    text: str
    source: Literal["system", "stm"] = "system"
    id: int | None = None
    group: Literal[1, 2] = 1
    acknowledge: bool = False
    """True until the driver has acknowledged it."""
    colour: Colour = "white"
    background: Colour = "dark_blue"
    flash: Flash = "none"
    counterphase: bool = False
    time: str = ""


class Gauge(Value):
    """One speed of the supervision information, in km/h, and how it is drawn (SUBSET-035 13.4.6.3)."""

    speed: Speed = 0
    colour: Colour = "grey"
    bar: bool = False
    hook: bool = False
    digital: bool = False
    wide: bool = False


class Supervision(Value):
    """`dmi_supervision`, which is null while no STM's information is on show."""

    pointer: Colour = "grey"
    permitted: Gauge = Gauge.model_construct()
    target: Gauge = Gauge.model_construct()
    release: Gauge = Gauge.model_construct()
    intervention: Gauge = Gauge.model_construct()
    distance: Annotated[float, Field(ge=0, le=1e6)] = 0
    """Target distance in metres."""
    distance_bar: bool = False
    distance_digital: bool = False


class Sound(Value):
    """An entry of `dmi_sounds`: a sound of an STM that is being played."""

    id: int
    continuous: bool = False
    segments: list[tuple[int, int]] = []
    """Frequency in Hz (0 is silence) and duration in ms. May be empty for a configured sound."""


class Button(Value):
    """A button of the top window. Its `id` is what a touch names."""

    id: str
    label: str = ""
    enabled: bool = True
    slot: int = 0
    """Place in a menu or on a keyboard, from 1. Buttons with a fixed place (close, next, yes, main ...) have 0."""


class InputField(Value):
    """A data item in an entry or validation window."""

    id: int
    label: str
    value: str = ""
    """As typed, without the spaces that the display adds."""
    echo: str = ""
    """The echo text: the value, or "++++" after a failed range check."""
    accepted: bool = False
    page: int = 1


class Line(Value):
    label: str
    value: str = ""


class Window(Value):
    """`dmi_window`: the top window."""

    name: Literal[
        "none", "default", "main", "level", "override", "special", "adhesion", "settings", "train_data",
        "train_data_validation", "ntc_selection", "ntc_entry", "ntc_validation", "data_view",
        "driver_id", "running_number",
    ] = "default"  # fmt: skip
    """"none" is a dark screen: no power, or no active cab."""
    title: str = ""
    """Without the page count."""
    nid_stm: int | None = None
    """Whose data an NTC entry, validation or data view page shows."""
    page: int = 1
    pages: int = 1
    hourglass: bool = False
    buttons: list[Button] = []
    fields: list[InputField] = []
    """The items of all pages."""
    selected: int | None = None
    """The id of the selected field."""
    keyboard: Keyboard | None = None
    answer: str = ""
    """The content of the single field of a validation window: Yes or No."""
    lines: list[Line] = []
    """The current page of a data view."""


class Touch(Value):
    """`driver`: exactly one of the three.

    Button ids: `ack`; in the default window `main`, `override`, `data_view`, `special`, `settings` and
    `stm:<NID_BUTTON>`; in Main `start`, `driver_id`, `train_data`, `level`, `running_number`, `shunting`,
    `non_leading`; `eoa` in Override;
    `level:<level>`, which selects that level and closes the list; `ntc:<NID_STM>` and `end` in the selection window;
    `field:<id>`, `key:1` to `key:12`, `more` (key 12 of a long dedicated keyboard), `enter` and `yes` in entry
    windows; `key:7` (No), `key:8` (Yes) and `enter` in validation windows; `close`, `next` and `previous`.
    """

    press: str | None = None
    release: str | None = None
    """Only the buttons of an STM report their release."""
    type: str | None = None
    """Replace the selected field's content as if keyed in; characters that its keyboard lacks are dropped."""

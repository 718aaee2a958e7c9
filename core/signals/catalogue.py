"""Every signal of the bench link: its name, who drives it and the type of its value (docs/link.md)."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import Field, TypeAdapter, ValidationError

from core.signals import dmi
from core.signals.dmi import Level, Mode, Value
from core.trace.frames import Frame, FrameError

Cab: TypeAlias = Literal["A", "B", "none"]
TrainData: TypeAlias = Literal["valid", "invalid", "revalidate"]
NidStm: TypeAlias = Annotated[int, Field(ge=0, le=254)]
AntennaCheck: TypeAlias = Literal["none", "guaranteed", "needed"]
"""Interface K: alternative 1 not used; the on-board vouches for the antenna; the STM must check (SUBSET-035 10.15)."""


class FieldConfiguration(Value):
    """How one Specific NTC Data item is entered (SUBSET-035 10.7.3.8)."""

    id: int
    keyboard: Literal["numeric", "enhanced_numeric", "alphanumeric"] = "alphanumeric"
    keep_zeros: bool = True
    minimum: float | None = None
    maximum: float | None = None


class InstalledStm(Value):
    nid_stm: NidStm
    name: str
    ker: bool = False
    dmi: str | None = None
    """The name of a DMI configuration. Null is the unified service."""
    entry_title: str | None = None
    validation_title: str | None = None
    view_title: str | None = None
    fields: list[FieldConfiguration] = []


class LookUp(Value):
    """One entry of the look-up table (SUBSET-035 10.2.1.1)."""

    nid_ntc: Annotated[int, Field(ge=0, le=255)]
    stms: Annotated[list[NidStm], Field(min_length=1)]
    """The highest priority first."""


class Configuration(Value):
    """`configure`: what a supplier would set up in the workshop. It replaces the last one and outlasts `power`."""

    stms: list[InstalledStm] = []
    look_up: list[LookUp] = []
    antenna_check: AntennaCheck | None = None
    nid_stm: NidStm | None = None
    """This key and those below are for an STM. Null leaves the choice to the device."""
    needs_data: bool | None = None
    data_view: bool | None = None
    rejects: int | None = None
    """How many times the STM turns down the values entered before it takes them."""


class Preset(Value):
    """`preset`: put a powered on-board into this situation, with all that the mode needs (authority, driver ID).

    STMs keep their connections and see the change as any other. The driver has nothing to acknowledge.
    """

    mode: Mode
    level: Level
    train_data: Literal["valid", "invalid"] = "valid"
    max_speed: Annotated[int, Field(ge=5, le=600, multiple_of=5)] | None = None
    """Of the train data, in km/h. Null leaves it to the device."""


class Motion(Value):
    """`motion`: the train goes to `speed` (km/h) at `acceleration` (m/s², unsigned; 0 is at once).

    It is an input like a wheel sensor: brakes do not change it.
    """

    speed: Annotated[float, Field(ge=0, le=600)]
    acceleration: Annotated[float, Field(ge=0, le=10)] = 0


class TrainParameters(Value):
    """`train_parameters`: train data from a source other than the driver (SUBSET-034 2.6)."""

    length: Annotated[int, Field(ge=0, le=4095)]
    max_speed: Annotated[int, Field(ge=0, le=600, multiple_of=5)]
    brake_percentage: Annotated[int, Field(ge=0, le=250)] = 135


class RbcData(Value):
    """`rbc_data`: an RBC sends packet 44 for an NTC and both directions. Its LRBG is the last linked group passed."""

    nid_ntc: Annotated[int, Field(ge=0, le=255)]
    data: Annotated[str, Field(pattern="^([0-9a-fA-F]{2}){0,217}$")] = ""
    """The bytes after NID_NTC, in hex."""


class TrainCommands(Value):
    """`train_commands`: the train interface commands of SUBSET-035 5.2.4.3, other than traction cut-off."""

    regenerative_brake_inhibited: bool = False
    magnetic_shoe_brake_inhibited: bool = False
    eddy_current_service_inhibited: bool = False
    eddy_current_emergency_inhibited: bool = False
    pantograph_lowered: bool = False
    air_flaps_closed: bool = False
    main_switch_open: bool = False


class Record(Value):
    """`jru`: one juridical record, after message 14 of SUBSET-027."""

    event: Literal["packet", "status", "disconnection", "other"]
    nid_stm: int | None = None
    packet: int | None = None
    state: str | None = None
    """The state that a recorded STM-15 reports or STM-14 orders, such as "FA"."""
    data: str = ""
    """For STM-161, its national data in hex."""
    shown: list[Literal["brake_demand", "needs_data", "failed", "not_available"]] = []
    sender: Literal["stm", "onboard"] | None = None
    final: bool | None = None
    text: str = ""
    mode: Mode | None = None
    """This and `level` are from the record's header."""
    level: Level | None = None


class StmAction(Value):
    """`national`: make the national side of an STM do something that its trackside or its own logic would cause."""

    action: Literal[
        "emergency_brake", "service_brake", "traction_cut_off", "pantograph", "trip", "override", "test",
        "data_need", "max_speed", "system_speed", "text", "record", "fail",
    ]  # fmt: skip
    on: bool = True
    speed: Annotated[int, Field(ge=0, le=600, multiple_of=5)] | None = None
    """km/h, for max_speed and system_speed. None leaves it to the STM."""
    distance: Annotated[int, Field(ge=0, le=327_660, multiple_of=10)] | None = None
    """Metres before the border, for system_speed."""


@dataclass(frozen=True, slots=True)
class Signal:
    name: str
    output: bool
    """True where the device gives it, false where the device takes it."""
    interface: str
    type: Any
    meaning: str
    momentary: bool = False
    """An occurrence, not a level: it has no value between two frames."""


SIGNALS: dict[str, Signal] = {
    signal.name: signal
    for signal in (
        Signal("power", False, "TIU", bool, "power supply"),
        Signal("configure", False, "bench", Configuration, "configuration"),
        Signal("preset", False, "bench", Preset, "preset", momentary=True),
        Signal("cab", False, "TIU", Cab, "active cab"),
        Signal("direction", False, "TIU", Literal["forward", "neutral", "backward"], "direction controller"),
        Signal("traction", False, "TIU", bool, "traction power"),
        Signal("sleeping", False, "TIU", bool, "sleeping input"),
        Signal("non_leading", False, "TIU", bool, "non-leading input"),
        Signal("isolation", False, "TIU", list[NidStm], "isolated STMs"),
        Signal("onboard_isolation", False, "TIU", bool, "isolation of the on-board"),
        Signal("train_parameters", False, "TIU", TrainParameters, "train data from the train"),
        Signal("service_brake_failed", False, "BIU", bool, "service brake failure"),
        Signal("motion", False, "ODO", Motion, "train movement"),
        Signal("rbc_data", False, "bench", RbcData, "national data from an RBC", momentary=True),
        Signal("antenna", False, "BTM", Annotated[int, Field(ge=0, le=3)] | None, "active antenna"),
        Signal("btm_alarm", False, "BTM", bool, "BTM alarm"),
        Signal("big_metal_mass", False, "BTM", bool, "announced big metal mass"),
        Signal("language", False, "DMI", Annotated[str, Field(pattern="^[a-z]{2}$")], "driver's language"),
        Signal("dmi_channel", False, "DMI", Annotated[int, Field(ge=1, le=4)], "active DMI channel"),
        Signal("driver", False, "DMI", dmi.Touch, "driver's touch", momentary=True),
        Signal("national", False, "bench", StmAction, "national event", momentary=True),
        Signal("emergency_brake", True, "BIU", bool, "emergency brake"),
        Signal("service_brake", True, "BIU", bool, "service brake"),
        Signal("traction_cut_off", True, "TIU", bool, "traction cut-off"),
        Signal("train_commands", True, "TIU", TrainCommands, "train interface commands"),
        Signal("onboard_isolated", True, "TIU", bool, "isolation output"),
        Signal("train_data", True, "DMI", TrainData, "ETCS train data"),
        Signal("jru", True, "JRU", Record, "juridical record", momentary=True),
        Signal("dmi_status", True, "DMI", dmi.Status, "DMI symbols"),
        Signal("dmi_speed", True, "DMI", dmi.Speed, "speed on the DMI"),
        Signal("dmi_limits", True, "DMI", dmi.Limits | None, "ETCS speed limits on the DMI"),
        Signal("dmi_layout", True, "DMI", dmi.Layout, "DMI layout"),
        Signal("dmi_window", True, "DMI", dmi.Window, "DMI window"),
        Signal("dmi_texts", True, "DMI", list[dmi.Text], "DMI texts"),
        Signal("dmi_buttons", True, "DMI", list[dmi.Indicator], "STM buttons"),
        Signal("dmi_indicators", True, "DMI", list[dmi.Indicator], "STM indicators"),
        Signal("dmi_supervision", True, "DMI", dmi.Supervision | None, "STM supervision information"),
        Signal("dmi_sounds", True, "DMI", list[dmi.Sound], "STM sounds"),
    )
}
STM_SIGNALS = frozenset({"power", "configure", "national"})
"""Those that an STM takes. All others are an on-board's."""


@dataclass(frozen=True, slots=True)
class Reading:
    """The content of a SIGNAL frame. The value is shared between readers: do not change it."""

    name: str
    value: Any = None
    """Plain JSON data with every default filled in."""
    problem: str = ""
    """Why the value cannot be used. The signal is then unknown, not false."""


@cache
def _adapter(name: str) -> TypeAdapter[Any]:
    return TypeAdapter(SIGNALS[name].type)


def complete(name: str, value: Any) -> Any:
    """Check a value against its signal's type and fill in the defaults. Raises ValueError."""
    adapter = _adapter(name)
    try:
        return adapter.dump_python(adapter.validate_python(value), mode="json")
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(str(part) for part in (name, *first["loc"]))
        raise ValueError(f"{place}: {first['msg']}") from None


@lru_cache(maxsize=1024)
def read_signal(frame: Frame) -> Reading:
    """Read a SIGNAL frame. Never raises."""
    try:
        content = frame.json()
    except FrameError as error:
        return Reading("", problem=str(error))
    name = content.get("name")
    if not isinstance(name, str) or "value" not in content:
        return Reading(name if isinstance(name, str) else "", problem='a signal needs a "name" and a "value"')
    if name not in SIGNALS:
        return Reading(name, content["value"])
    try:
        return Reading(name, complete(name, content["value"]))
    except ValueError as error:
        return Reading(name, problem=str(error))

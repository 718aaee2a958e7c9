"""A device profile: what the supplier declares, and how the device is wired to the desk (docs/profile.md)."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    field_validator,
    model_validator,
)

import resources
from core.clock import MS, SECOND, Time, format_duration
from core.engine.expression import parse_duration
from core.engine.message import Model
from core.layers.parameters import Parameters
from core.layers.sll import Level
from core.layers.stl import MAX_SYNC_INTERVAL
from core.signals.catalogue import AntennaCheck, FieldConfiguration, NidStm
from core.trace.frames import Side
from core.trace.plan import Delay

_UNIFIED_SERVICE = "7a.1"


def _length(given: Any) -> Time:
    if not isinstance(given, str):
        raise ValueError("expected a length of time such as 1.5 s or 200 ms")
    return parse_duration(given)


Length: TypeAlias = Annotated[
    Time, PlainValidator(_length), PlainSerializer(format_duration), WithJsonSchema({"type": "string"})
]


class Options(Model):
    """What a device is like. In a profile, a key left out is not declared; in a case, it does not matter."""

    needs_data: bool | None = None
    """The STM asks for Specific NTC Data."""
    data_view: bool | None = None
    """The STM has values for the data view."""
    antenna_check: AntennaCheck | None = None
    hides_failed_levels: bool | None = None
    """The on-board leaves a failed STM out of the driver's list of levels, as Baseline 2 required."""
    service_brake: bool | None = None
    """The on-board has a service brake command (M_BISB_STATUS)."""
    train_commands: bool | None = None
    """The on-board has every train interface command (STM-141), or the STM cuts off traction through the on-board."""
    second_dmi_channel: bool | None = None
    """The on-board has DMI channel 2 (SUBSET-035 10.1.1.4.1)."""
    flexible_train_data: bool | None = None
    """The driver of the on-board can type in the length, brake percentage and maximum speed of the train."""
    juridical_data: bool | None = None
    """The on-board has the Juridical Data Function (10.1.1.4.1), or the STM uses it."""
    test_procedure: bool | None = None
    """The on-board permits test 1 in SB at standstill (10.9.1.2.1), or the STM has a test."""
    test_in_po: bool | None = None
    """The STM can ask for its test in PO, and likewise for the states below."""
    test_in_co: bool | None = None
    test_in_de: bool | None = None
    test_in_cs: bool | None = None
    test_in_hs: bool | None = None
    test_in_da: bool | None = None
    sends_speeds: bool | None = None
    """In HS, the STM can send an STM max speed and an STM system speed (8.6.1.2, 8.6.1.3)."""
    closes_connections: bool | None = None
    """Ordered from DA to CS, the STM closes all its connections but STM Control (8.7.1.2)."""
    closes_failed_stm: bool | None = None
    """The on-board closes the STM Control connection of an STM that it has ordered to FA."""
    reports_failure: bool | None = None
    """The STM can report FA (9.3.1.4.1)."""
    national_trip: bool | None = None
    """The national system of the STM has a trip procedure (9.2.1.3)."""

    dual_bus: bool | None = None
    """The device has two buses, and so drops a telegram that comes twice (SUBSET-057 9.3.1.1)."""
    long_error_period: bool | None = None
    """Two bad telegrams within 5 s make it disconnect finally (SUBSET-057 5.2.5.8.4)."""


class Fitting(Model):
    """What an on-board is configured to know about an STM, apart from its number and name."""

    ker: bool = False
    dmi: str | None = None
    """The name of a DMI configuration."""
    entry_title: str | None = None
    validation_title: str | None = None
    view_title: str | None = None
    fields: list[FieldConfiguration] = []

    @property
    def settings(self) -> tuple[object, ...]:
        """Equal where the on-board's DMI treats two STMs alike."""
        dmi = None if self.dmi == _UNIFIED_SERVICE else self.dmi
        fields = sorted(self.fields, key=lambda field: field.id)
        return dmi, self.entry_title, self.validation_title, self.view_title, *fields


class DriverData(Model):
    """What the driver types where the on-board asks for it."""

    id: str = Field("1234", pattern="^[0-9A-Za-z]{1,16}$")
    running_number: str = Field("1234", pattern="^[0-9]{1,8}$")
    train_data: dict[str, Annotated[str, Field(min_length=1, max_length=40)]] = {}
    """By the name of the item, or the label of its field."""

    @property
    def train_values(self) -> dict[str, str]:
        return {"length": "400", "brake_percentage": "135", "max_speed": "160"} | self.train_data


class PlayedStm(Fitting):
    """An STM that the on-board has as installed, and that the bench plays."""

    nid_stm: NidStm
    name: str = Field(min_length=1, max_length=20)
    """As the DMI spells it in "... failed"."""


class Wire(Model):
    """A signal on a discrete I/O channel: a modem line of a serial port, or a signal of a DBC file."""

    port: str | None = None
    """As pyserial names it. Left out: the port of a serial link."""
    line: Literal["rts", "dtr", "cts", "dsr", "cd", "ri"] | None = None
    bus: str | None = None
    """can:INTERFACE/CHANNEL?bitrate=500000. Left out: the bus of a CAN link."""
    dbc: str | None = None
    can_signal: str | None = None
    """MESSAGE.SIGNAL"""
    invert: bool = False
    debounce: Length = 0
    active: Any = None
    """The signal's value while the wire is active, where that is not just true: A for `cab`, [20] for `isolation`."""


class Deviation(Model):
    """A known fault of the device. What it touches is set aside, and the rest is judged (docs/verdicts.md)."""

    packet: str | None = None
    """A packet that the device does not send, or sends wrongly: STM-176."""
    signal: str | None = None
    """An output signal."""
    rule: str | None = None
    """A rule of the monitor."""
    reason: str = Field(max_length=300)
    defect: str = Field(max_length=60)
    """Its number in the supplier's list of defects."""

    @model_validator(mode="after")
    def _has_one_subject(self) -> Self:
        if sum(map(bool, (self.packet, self.signal, self.rule))) != 1:
            raise ValueError("give exactly one of packet, signal and rule")
        if not (self.reason.strip() and self.defect.strip()):
            raise ValueError("a deviation needs a reason and a defect number")
        return self

    @property
    def subject(self) -> str:
        if number := re.fullmatch(r"(?:STM[- ]?)?([0-9]{1,3})", self.packet or "", re.IGNORECASE):
            return f"STM-{int(number[1])}"
        return self.packet or self.signal or self.rule or ""


SafetyLevel: TypeAlias = Annotated[
    Level,
    BeforeValidator(lambda given: int(given) if given in ("0", "2", "4") else given),
    WithJsonSchema({"enum": [0, 2, 4, "0", "2", "4"]}),
]
OnboardAddress: TypeAlias = Annotated[int, Field(ge=0, le=19)]
StmAddress: TypeAlias = Annotated[int, Field(ge=50, le=126)]
FunctionName: TypeAlias = Literal["dmi1", "dmi2", "juridical", "tiu", "biu", "odometer"]


class FunctionPlace(Model):
    """Where an on-board function is on the bus, as STM-2 tells it."""

    address: OnboardAddress = 2
    safety_level: SafetyLevel = 4


def _odometer_is_safe(functions: dict[FunctionName, FunctionPlace]) -> dict[FunctionName, FunctionPlace]:
    if "odometer" in functions and functions["odometer"].safety_level != 4:
        raise ValueError("the odometer is a multicast, which always has safety level 4")
    return functions


Functions: TypeAlias = Annotated[dict[FunctionName, FunctionPlace], AfterValidator(_odometer_is_safe)]
_USUAL = Parameters()


class BusSettings(Model):
    """The bench's own safety layers (docs/safety-layers.md)."""

    functions: Functions = {}
    """As the on-board: what STM-2 tells."""
    addresses: dict[NidStm, StmAddress] = {}
    """The address of each STM that is not at 70 + NID_STM."""
    safety_level: SafetyLevel = 4
    """As an STM: the highest at which it connects."""
    idle_timeout: Length = _USUAL.idle_timeout
    dynamic_time: Length = _USUAL.dynamic_time
    static_time: Length = _USUAL.static_time
    inaccuracy: Length = _USUAL.inaccuracy
    error_period: Length = _USUAL.error_period
    sync_interval: Length = _USUAL.sync_interval
    first_sync_interval: Length = _USUAL.first_sync_interval

    @field_validator("idle_timeout")
    @classmethod
    def _fits_its_field(cls, length: Time) -> Time:
        if length % (100 * MS) or not 100 * MS <= length <= 65_500 * MS:
            raise ValueError("an idle time-out is 100 ms to 65.5 s, in steps of 100 ms")
        return length

    @field_validator("dynamic_time", "static_time", "inaccuracy")
    @classmethod
    def _is_a_transfer_time(cls, length: Time) -> Time:
        if not 0 <= length <= 10 * SECOND:
            raise ValueError("expected 0 to 10 s")
        return length

    @field_validator("sync_interval", "first_sync_interval")
    @classmethod
    def _is_a_sync_interval(cls, length: Time) -> Time:
        if not 20 * MS <= length < MAX_SYNC_INTERVAL:
            raise ValueError("Syncs are at least 20 ms and less than 1.5 s apart")
        return length

    def parameters(self, slack: Time) -> Parameters:
        own = {name: getattr(self, name) for name in type(self).model_fields if name != "functions"}
        return Parameters(**own, slack=slack)


class DeskUrls(Model):
    """The channels to the device. An option of the command line takes the place of its key."""

    link: str | None = None
    bus: str | None = None
    adaptor: str | None = None
    side: Side | None = None
    """What the device is, for a desk without a link on which it could say so."""


_STMS = [
    PlayedStm.model_construct(nid_stm=20, name="NTC-A"),
    PlayedStm.model_construct(nid_stm=21, name="NTC-B"),
    PlayedStm.model_construct(nid_stm=8, name="NTC-K", ker=True),
    PlayedStm.model_construct(nid_stm=22, name="NTC-C"),
]


class Profile(Model):
    format: Literal["1"] = "1"
    name: str = "Default"
    options: Options = Options.model_construct()
    delays: dict[str, dict[str, Length]] = {}
    """By functional identity, then by name. Those left out have the bench's defaults."""
    stms: list[PlayedStm] = Field(default=_STMS, min_length=1)
    dmi_configurations: list[str] | None = None
    """The DMI configurations that the on-board can take. Left out: all."""
    nid_stm: NidStm | None = None
    """Of an STM under test. Left out: what it announces."""
    data_values: dict[int, str] = {}
    """What to enter for an STM under test, by NID_DATA, in place of its defaults."""
    driver: DriverData = DriverData.model_construct()
    power_cycle: Literal["when_needed", "always"] = "when_needed"
    """Between the executions on an on-board that takes no preset."""
    power_off: Length = SECOND
    start_up: Length = 60 * SECOND
    """The longest time from power-on until the device is ready."""
    latency: Length = 0
    """The longest that gateways and adapters hold a frame back, in either direction."""
    wires: dict[str, Wire] = {}
    bus: BusSettings = BusSettings.model_construct()
    desk: DeskUrls = DeskUrls.model_construct()
    deviations: list[Deviation] = Field(default=[], max_length=200)

    def deviation(self, subject: str) -> Deviation | None:
        """That of a packet, a signal or a rule, by its name."""
        return next((each for each in self.deviations if each.subject == subject), None)

    def delays_of(self, identity: str) -> dict[str, Delay]:
        known = standard_delays().get(identity)
        if known is None:
            known = {"Tsidle": Delay("Tsidle", "The idle time-out that the bench announces", self.bus.idle_timeout)}
        return known | {
            name: Delay(name, known[name].meaning if name in known else "", declared)
            for name, declared in self.delays.get(identity, {}).items()
        }

    def cast(self, roles: Mapping[str, Fitting]) -> dict[str, PlayedStm]:
        """Give each STM of a case one of the profile's: those configured as it needs, if all can have one.

        Roles for which none is left are missing from the result.
        """
        fitting = self._cast(roles, exact=True)
        return fitting if len(fitting) == len(roles) else self._cast(roles, exact=False)

    def _cast(self, roles: Mapping[str, Fitting], *, exact: bool) -> dict[str, PlayedStm]:
        free, cast = list(self.stms), {}
        for role, wanted in sorted(roles.items(), key=lambda pair: not pair[1].ker):
            usable = (stm for stm in free if stm.ker or not wanted.ker)
            if chosen := next((stm for stm in usable if not exact or stm.settings == wanted.settings), None):
                cast[role] = chosen
                free.remove(chosen)
        return {role: cast[role] for role in roles if role in cast}


@cache
def standard_delays() -> dict[str, dict[str, Delay]]:
    """The supplier delays of each functional identity, with their meanings and the bench's defaults."""
    table = tomllib.loads(resources.read_text("profiles/delays.toml"))
    return {
        identity: {name: Delay(name, meaning, parse_duration(default)) for name, (default, meaning) in delays.items()}
        for identity, delays in table.items()
    }

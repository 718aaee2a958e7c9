"""The on-board from power-on to power-off: its functions, and the order in which they react to a cause."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from core.clock import Time
from core.railway.movement import KMH
from core.reference.onboard.acknowledgements import Acknowledgements
from core.reference.onboard.areas import Areas
from core.reference.onboard.association import Association
from core.reference.onboard.balises import Balises
from core.reference.onboard.brakes import Brakes
from core.reference.onboard.bus import Bus
from core.reference.onboard.control import Control
from core.reference.onboard.data_entry import DataEntry
from core.reference.onboard.data_view import DataView
from core.reference.onboard.dialogue import Dialogue
from core.reference.onboard.display import Display
from core.reference.onboard.levels import Levels
from core.reference.onboard.manager import Manager
from core.reference.onboard.modes import Modes
from core.reference.onboard.odometer import Odometer
from core.reference.onboard.outbox import Outbox, Values, given
from core.reference.onboard.part import Part
from core.reference.onboard.recorder import Recorder
from core.reference.onboard.speeds import Speeds
from core.reference.onboard.start_up import LEVEL, StartUp
from core.reference.onboard.stm import Stm, ntc_of
from core.reference.onboard.supervision import Supervision
from core.reference.onboard.texts import Texts
from core.reference.onboard.train_interface import TrainInterface
from core.reference.onboard.vehicle import Vehicle
from core.trace.frames import Frame, Kind

P = TypeVar("P", bound=Part)

DARK: Values = {
    "dmi_status": {},
    "dmi_speed": 0,
    "dmi_limits": None,
    "dmi_layout": {},
    "dmi_window": {"name": "none"},
    "dmi_texts": [],
    "dmi_buttons": [],
    "dmi_indicators": [],
    "dmi_supervision": None,
    "dmi_sounds": [],
}
UNPOWERED: Values = {
    "emergency_brake": False,
    "service_brake": False,
    "traction_cut_off": False,
    "train_commands": {},
    "train_data": "invalid",
    **DARK,
}
_MOST_NAMES = 24


class Build(Protocol):
    def __call__(self, part: type[P], /) -> type[P]:
        """The class to use for a function: itself, or a subclass of it."""


class Unit:
    def __init__(self, vehicle: Vehicle, outbox: Outbox, now: Time, build: Build) -> None:
        self.vehicle, self.inputs, self.train, self.outbox = vehicle, vehicle.inputs, vehicle.train, outbox
        self.now = now
        self.wake: Time | None = None
        """The first instant at which a time or a place that some function waits for is reached."""
        self.stms: dict[int, Stm] = {}
        self.bus: Bus = build(Bus)(self)
        self.manager: Manager = build(Manager)(self)
        self.control: Control = build(Control)(self)
        self.entry: DataEntry = build(DataEntry)(self)
        self.view: DataView = build(DataView)(self)
        self.modes: Modes = build(Modes)(self)
        self.start_up: StartUp = build(StartUp)(self)
        self.areas: Areas = build(Areas)(self)
        self.levels: Levels = build(Levels)(self)
        self.association: Association = build(Association)(self)
        self.balises: Balises = build(Balises)(self)
        self.speeds: Speeds = build(Speeds)(self)
        self.supervision: Supervision = build(Supervision)(self)
        self.brakes: Brakes = build(Brakes)(self)
        self.tiu: TrainInterface = build(TrainInterface)(self)
        self.odometer: Odometer = build(Odometer)(self)
        self.display: Display = build(Display)(self)
        self.texts: Texts = build(Texts)(self)
        self.acknowledgements: Acknowledgements = build(Acknowledgements)(self)
        self.dialogue: Dialogue = build(Dialogue)(self)
        self.recorder: Recorder = build(Recorder)(self)
        self._rules: tuple[Callable[[], None], ...] = (
            self.levels.settle,
            self.modes.settle,
            self.levels.settle,  # An order that was stored in SH takes effect in the next mode.
            self.areas.settle,
            self.control.settle,  # An STM learns of a new mode or level before the order that follows from it.
            self.entry.settle,
            self.view.settle,
            self.manager.settle,
            self.association.settle,
            self.display.settle,
            self.tiu.settle,
            self.speeds.settle,
            self.supervision.settle,
            self.brakes.settle,
            self.texts.settle,
            self.acknowledgements.settle,
            self.dialogue.settle,
            self.recorder.settle,
        )

    @property
    def standstill(self) -> bool:
        return self.train.stands(self.now)

    @property
    def run(self) -> float:
        return self.train.run(self.now)

    @property
    def cab_active(self) -> bool:
        return bool(self.inputs["cab"] != "none")

    @property
    def systems(self) -> list[int]:
        """NID_STM of every national system that is configured or has connected."""
        return list(dict.fromkeys((*self.vehicle.fittings, *self.stms)))

    @property
    def national_levels(self) -> list[int]:
        """NID_NTC of those, and of the levels in the look-up table."""
        return list(dict.fromkeys((*self.systems, *self.vehicle.look_up)))

    def name(self, nid_stm: int) -> str:
        return self.vehicle.fitting(nid_stm).name

    def isolated(self, nid_stm: int) -> bool:
        return nid_stm in self.inputs["isolation"]

    def reached(self, time: Time | None) -> bool:
        """Whether `time` has come. If not, the rules will be applied again when it does."""
        if time is None:
            return False
        if time > self.now and (self.wake is None or time < self.wake):
            self.wake = time
        return time <= self.now

    def passed(self, run: float | None) -> bool:
        """The same for a place, given as the distance run."""
        return run is not None and self.reached(self.train.time_at(run))

    def time_out(self, limit: Time) -> Time:
        """When an answer to what is being sent becomes late. One that comes on the limit itself is in time."""
        return self.outbox.leaves + limit + 1

    def take_frame(self, frame: Frame) -> None:
        if frame.kind == Kind.BALISE:
            self.balises.read(frame.decoded)
        else:
            self.bus.take(frame)

    def take_signal(self, name: str, value: Any) -> None:
        if name == "driver":
            self.dialogue.touch(value)
        elif name == "rbc_data":
            self.balises.take_rbc_data(value["nid_ntc"], bytes.fromhex(value["data"]))
        elif name == "train_parameters":
            self.control.take_train_parameters()
        elif name == "preset":
            self.preset(value["mode"], value["level"], value["train_data"], value["max_speed"])

    def preset(self, mode: str, level: str, train_data: str, max_speed: int | None = None) -> None:
        nid_ntc = ntc_of(level)
        if mode == "NP" or (nid_ntc or 0) > 255:
            return
        self.dialogue.close_all()
        self.levels.preset(level if nid_ntc is None else f"NTC {nid_ntc}")
        self.modes.preset(mode)
        self.start_up.preset()
        self.control.preset(train_data, max_speed)
        self.brakes.preset()
        self.texts.preset()
        self.acknowledgements.reset()

    def settle(self) -> None:
        """Apply every rule to the present situation, then queue the signals behind the messages."""
        self.wake = None
        self.reached(self.train.steady_from)
        for rule in self._rules:
            rule()
        self.outbox.publish(self.outputs())
        self.recorder.flush()

    def outputs(self) -> Values:
        outputs = {
            "emergency_brake": self.brakes.emergency,
            "service_brake": self.brakes.service,
            **self.tiu.outputs(),
            "train_data": self.control.train_data,
        }
        if not self.cab_active:
            return outputs | DARK
        return outputs | {
            "dmi_status": self._status(),
            "dmi_speed": round(self.train.speed(self.now) / KMH),
            "dmi_limits": self.supervision.limits,
            "dmi_window": self.dialogue.window(),
            "dmi_texts": self.texts.listed(),
            **self.display.outputs(),
        }

    def _status(self) -> Values:
        level, announced, request = self.levels.level, self.levels.announced, self.acknowledgements.shown
        named = (ntc_of(level), ntc_of(announced), *self.national_levels[:_MOST_NAMES])
        return given(
            mode=self.modes.mode,
            level=level if LEVEL in self.start_up.valid else None,
            announcement=announced,
            acknowledge=request and request.kind,
            proposed_mode=self.modes.proposed,
            brake=self.brakes.emergency or self.brakes.service,
            override=self.modes.override_shown,
            names={f"NTC {nid}": self.name(nid) for nid in named if nid is not None},
        )

"""Faults that leave every message in its place and on time, and make what it says wrong or short-lived."""

from collections.abc import Callable

from core.clock import MS, SECOND, Time
from core.language.names import Nid
from core.reference.onboard.brakes import Brakes
from core.reference.onboard.bus import Bus
from core.reference.onboard.control import Control
from core.reference.onboard.data_entry import DataEntry, Session
from core.reference.onboard.display import Display
from core.reference.onboard.faults.catalogue import fault
from core.reference.onboard.faults.reach import only_when
from core.reference.onboard.odometer import Odometer
from core.reference.onboard.outbox import Outgoing, Values
from core.reference.onboard.stm import Stm
from core.reference.onboard.texts import Entry, Texts
from core.reference.onboard.train_interface import TrainInterface
from core.trace.frames import Frame, Kind, Sap

_A_MINUTE_IN_MS = 60_000


def _altering(altered: int, change: Callable[[Values], Values]) -> type[Bus]:
    def changes(bus: Bus, stm: Stm, sap: int, *packets: Outgoing) -> bool:
        return any(nid == altered and values | change(values) != values for nid, values in packets)

    class Altering(Bus):
        @only_when(changes)
        def send(self, stm: Stm, sap: int, *packets: Outgoing) -> bool:
            sent = [(nid, values | change(values) if nid == altered else values) for nid, values in packets]
            return super().send(stm, sap, *sent)

    return Altering


fault("airgap-data-zeroed", "10.11.1.1", "The national part of airgap data reaches the STM as zeros.")(
    _altering(Nid.AIRGAP, lambda values: {"M_DATA": values["M_DATA"][:10].ljust(len(values["M_DATA"]), "0")})
)
fault("airgap-place-wrong", "10.11.1.3", "The odometer reading with airgap data is 200 m too high.")(
    _altering(Nid.AIRGAP, lambda values: {"D_ESTODO_BG": values["D_ESTODO_BG"] + 20_000})
)
fault("train-length-altered", "10.4.1.1", "An STM is sent half the train length that the driver validated.")(
    _altering(Nid.TRAIN_DATA, lambda values: {"L_TRAIN": values["L_TRAIN"] // 2})
)
fault("brake-percentage-altered", "10.4.1.4", "An STM is always sent a brake percentage of 250.")(
    _altering(Nid.TRACTION_AND_BRAKES, lambda values: {"M_BRAKE_PERCENTAGE_STM": 250})
)


@fault("no-stm-176", "10.7.4.2", "The train data go without their traction and brake parameters, STM-176.")
class _HalfTheTrainData(Control):
    def train_packets(self) -> tuple[Outgoing, ...]:
        return tuple(each for each in super().train_packets() if each[0] != Nid.TRACTION_AND_BRAKES)


fault("national-values-crossed", "10.4.1.6", "The speeds for Shunting and On Sight have changed places in STM-178.")(
    _altering(Nid.NATIONAL_VALUES, lambda told: {"V_NVSHUNT": told["V_NVONSIGHT"], "V_NVONSIGHT": told["V_NVSHUNT"]})
)
fault("direction-always-forward", "11.1.1.1", "The direction controller is always reported as forward.")(
    _altering(Nid.TRAIN_STATUS, lambda values: {"M_TIDIR_STATUS": 1})
)
fault("train-commands-not-offered", "11.1.1.1.1", "The commands of the train interface work, but STM-141 denies them.")(
    _altering(Nid.TRAIN_CONFIGURATION, lambda values: dict.fromkeys(values, 0))
)
fault("button-time-on-own-clock", "13.4.4.4", "Button events are stamped a minute ahead of the Reference Time.")(
    _altering(
        Nid.BUTTON_EVENTS,
        lambda values: {
            "events": [each | {"T_BUTTONEVENT": each["T_BUTTONEVENT"] + _A_MINUTE_IN_MS} for each in values["events"]]
        },
    )
)


@fault("train-data-stale", "10.4.1.7", "What the driver changes in the train data does not reach an STM.")
class StaleTrainData(Control):
    def validate(self, train: dict[int, int]) -> None:
        super().validate(self.train)


@fault("national-values-not-updated", "10.4.1.9 b", "National Values from a balise group do not reach an STM.")
class StaleNationalValues(Control):
    def take_national_values(self, values: Values) -> None:
        pass


@fault("disconnects-after-stop", "10.7.4.3", "A sound STM is disconnected for good after the STOP flag.")
class DisconnectsAfterStop(DataEntry):
    def stop(self, session: Session) -> None:
        super().stop(session)
        self.unit.outbox.put(Frame.disconnect(session.stm.nid, Sap.CONTROL, final=True))


def _fleeting(short_lived: str) -> type[Texts]:
    class Fleeting(Texts):
        gone_at: Time | None = None

        def show(self, kind: str, nid_stm: int) -> None:
            super().show(kind, nid_stm)
            if kind == short_lived:
                self.gone_at = self.unit.now + 50 * MS

        def settle(self) -> None:
            if self.unit.reached(self.gone_at):
                self.delete(short_lived)
            super().settle()

    return Fleeting


fault("failure-text-vanishes", "10.14.1.1", "The message that an STM has failed goes after 50 ms, unacknowledged.")(
    _fleeting("failed")
)
fault("data-need-vanishes", "10.7.3.5", "The message that an STM needs data goes after 50 ms.")(_fleeting("needs_data"))


@fault("national-texts-never-shown", "13.4.2.1", "The DMI shows no text of an STM at all.")
class NoStmTexts(Display):
    def texts(self) -> list[Entry]:
        return []


@fault("air-flaps-stay-closed", "5.2.4.3", "The command to open the air flaps has no effect.")
class FlapsStayClosed(TrainInterface):
    def command(self, stm: Stm, values: Values) -> None:
        super().command(stm, {name: raw for name, raw in values.items() if (name, raw) != ("M_TIFLAP_CMD", 1)})


@fault("train-commands-crossed", "5.2.4.3", "The outputs for the pantograph and the main switch have changed places.")
class CrossedOutputs(TrainInterface):
    def command(self, stm: Stm, values: Values) -> None:
        crossed = {"M_TIPANTO_CMD": "M_TIMS_CMD", "M_TIMS_CMD": "M_TIPANTO_CMD"}
        super().command(stm, {crossed.get(name, name): raw for name, raw in values.items()})


@fault("brake-later-than-declared", "11.1.1.2", "A brake command takes 3 s, though STM-143 declares 1 s at most.")
class SlowBrakes(Brakes):
    waiting: tuple[tuple[Time, Stm, Values], ...] = ()

    def command(self, stm: Stm, values: Values) -> None:
        self.waiting = (*self.waiting, (self.unit.now + 3 * SECOND, stm, values))

    def settle(self) -> None:
        while self.waiting and self.unit.reached(self.waiting[0][0]):
            _, stm, values = self.waiting[0]
            self.waiting = self.waiting[1:]
            super().command(stm, values)
        super().settle()


@fault("odometer-stops-on-failure", "12.1.1.2", "The odometer multicast stops when an STM fails.")
class OdometerStops(Odometer):
    def cycle(self) -> list[Frame]:
        stopped = any(stm.failed for stm in self.unit.stms.values())
        return [frame for frame in super().cycle() if not (stopped and frame.kind == Kind.DATA)]


def _scaling(prefix: str) -> type[Odometer]:
    class Scaled(Odometer):
        def measure(self) -> Values:
            values = super().measure()
            return values | {prefix + bound: round(1.08 * values[prefix + bound]) for bound in ("MIN", "EST", "MAX")}

    return Scaled


fault("odometer-speed-too-high", "12.2.1.1", "The odometer's speeds are 8 % too high.")(_scaling("V_"))
fault("odometer-distance-too-long", "12.3.1.1", "The odometer's distances are 8 % too long.")(_scaling("D_"))


@fault("odometer-on-own-clock", "12.1.1.3", "The odometer is stamped a minute ahead of the Reference Time.")
class OdometerClock(Odometer):
    def measure(self) -> Values:
        values = super().measure()
        return values | {"T_ODO": values["T_ODO"] + _A_MINUTE_IN_MS}


@fault("adhesion-change-not-reported", "10.4.1.8 b", "The driver's change of the adhesion factor reaches no STM.")
class StaleAdhesion(Control):
    @only_when(lambda control, slippery: slippery != control.slippery)
    def set_adhesion(self, *, slippery: bool) -> None:
        self.slippery = slippery

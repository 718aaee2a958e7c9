"""Faults in status data, the brake and train interfaces, odometry and the other services for an STM."""

from core.language.names import Nid, State
from core.reference.onboard.balises import Balises
from core.reference.onboard.brakes import Brakes
from core.reference.onboard.bus import Bus
from core.reference.onboard.control import Control
from core.reference.onboard.faults.catalogue import fault
from core.reference.onboard.faults.reach import only_when
from core.reference.onboard.modes import Modes
from core.reference.onboard.odometer import Odometer
from core.reference.onboard.outbox import Outgoing, Values
from core.reference.onboard.recorder import Recorder
from core.reference.onboard.speeds import Speeds
from core.reference.onboard.stm import Stm
from core.reference.onboard.supervision import Restriction
from core.reference.onboard.train_interface import TrainInterface
from core.trace.frames import Sap


def _never_sending(lost: int) -> type[Bus]:
    class PacketLost(Bus):
        @only_when(lambda bus, stm, sap, *packets: any(nid == lost for nid, _ in packets))
        def send(self, stm: Stm, sap: int, *packets: Outgoing) -> bool:
            rest = [packet for packet in packets if packet[0] != lost]
            return super().send(stm, sap, *rest) if rest else True

    return PacketLost


def _never_updating(stale: int) -> type[Bus]:
    def has_changed(bus: Bus, stm: Stm, sap: int, status: dict[int, Values]) -> bool:
        return stale in status and stm.connections[sap].get(stale) not in (None, status[stale])

    class SentOnce(Bus):
        @only_when(has_changed)
        def keep_informed(self, stm: Stm, sap: int, status: dict[int, Values]) -> None:
            super().keep_informed(stm, sap, status | {stale: stm.connections[sap][stale]})

    return SentOnce


for _name, _clause, _packet, _description in (
    ("no-antenna-packet", "10.15.1.1", Nid.ANTENNA, "A KER STM is never sent STM-20."),
    ("no-btm-status", "10.16.1.1", Nid.BTM_STATUS, "The BTM alarm status STM-47 is never sent."),
    ("no-function-addresses", "10.1.1.4", Nid.ADDRESSES, "An STM that connects is never sent the addresses in STM-2."),
    ("no-national-values", "10.4.1.9", Nid.NATIONAL_VALUES, "An STM that enters CO gets no national values."),
    (
        "no-brake-parameters",
        "11.1.1.2",
        Nid.BRAKE_PARAMETERS,
        "An STM that connects to the BIU Function gets no brake parameters.",
    ),
    ("airgap-data-lost", "10.11.1.1", Nid.AIRGAP, "National data from a balise group do not reach the STM."),
    ("test-never-permitted", "10.9.1.2", Nid.TEST_PERMISSION, "A request for a test procedure is never granted."),
):
    fault(_name, _clause, _description)(_never_sending(_packet))

for _name, _clause, _packet, _what in (
    ("antenna-change-not-reported", "10.15.1.2", Nid.ANTENNA, "The active antenna"),
    ("btm-change-not-reported", "10.16.1.1", Nid.BTM_STATUS, "The BTM alarm status"),
    ("mode-change-not-reported", "10.5.1.1", 5, "The packet with mode and level"),
    ("language-change-not-reported", "10.6.1.1", Nid.LANGUAGE, "The driver's language"),
    ("channel-change-not-reported", "10.1.1.5", Nid.DMI_CHANNEL, "The active DMI channel"),
    ("override-not-reported", "10.10.2.3", Nid.OVERRIDE_STATUS, "The override status"),
    ("tiu-change-not-reported", "11.1.1.1", Nid.TRAIN_STATUS, "The status of the train interface"),
    ("brake-failure-not-reported", "11.1.1.3", Nid.BRAKE_STATUS, "The brake status"),
):
    fault(_name, _clause, f"{_what} is sent on connection, but not when it changes.")(_never_updating(_packet))


@fault("wrong-antenna-id", "10.15.1.2", "The active antenna is counted from 1 in place of 0.")
class WrongAntenna(Control):
    def antenna(self) -> Values:
        return {name: (raw + 1) % 4 if name == "NID_ANTENNA_BTM" else raw for name, raw in super().antenna().items()}


@fault("antenna-check-inverted", "10.15.1.1", "Q_CHECKNEEDED says the opposite of what the on-board can guarantee.")
class CheckInverted(Control):
    def antenna(self) -> Values:
        if super().antenna()["Q_CHECKNEEDED"]:
            return {"Q_CHECKNEEDED": 0}
        return {"Q_CHECKNEEDED": 1, "Q_ANTN_BTM_ACTIVE": 0}


@fault("big-metal-mass-not-reported", "10.16.1.1", "A BTM alarm is always said to be outside a big metal mass area.")
class NoMetalMass(Control):
    def btm_alarm(self) -> Values:
        return {name: 0 if name == "Q_BMM_ANNOUNCED" else raw for name, raw in super().btm_alarm().items()}


@fault("brake-command-ignored", "5.2.5.1", "The brake commands of the active STM have no effect.")
class CommandIgnored(Brakes):
    def command(self, stm: Stm, values: Values) -> None:
        pass


@fault("brake-command-from-any-stm", "5.3.1.1", "Brake commands are taken from an STM that is not active.")
class CommandFromAny(Brakes):
    def may_command(self, stm: Stm) -> bool:
        return stm.active or stm.state != State.FA


@fault("brake-command-never-released", "5.2.5.1", "An STM's command to release a brake has no effect.")
class NeverReleased(Brakes):
    def command(self, stm: Stm, values: Values) -> None:
        super().command(stm, {name: 3 if raw == 2 else raw for name, raw in values.items()})


@fault("brake-command-outlasts-stm", "5.3.1.1", "An STM's brake command stays when it is no longer active.")
class CommandOutlasts(Brakes):
    def withdraw_commands(self) -> None:
        pass


@fault("service-brake-not-backed-up", "11.1.1.4", "A failed service brake is not backed up, although the STM asks.")
class NoBackUp(Brakes):
    def backs_up(self, command: int) -> bool:
        return False


@fault("train-command-ignored", "5.2.4.3", "The active STM's commands to the train interface have no effect.")
class TrainCommandIgnored(TrainInterface):
    def command(self, stm: Stm, values: Values) -> None:
        pass


@fault("train-command-from-any-stm", "5.3.1.1", "Train interface commands are taken from an STM that is not active.")
class TrainCommandFromAny(TrainInterface):
    def may_command(self, stm: Stm) -> bool:
        return not stm.failed


@fault("national-override-ignored", "10.10.2.1", "The active STM's override does not activate the ETCS override.")
class OverrideIgnored(Modes):
    def national_override(self, stm: Stm) -> None:
        pass


@fault("override-not-restarted", "10.10.2.2", "A further override of the STM does not restart time and distance.")
class OverrideNotRestarted(Modes):
    @only_when(lambda modes, _: modes.override)
    def national_override(self, stm: Stm) -> None:
        pass


@fault("override-not-told-on-connection", "10.10.2.3 b", "An STM that connects is told that no override is active.")
class OverrideUntold(Bus):
    @only_when(lambda bus, stm, sap, _: sap == Sap.CONTROL and not stm.connections[sap] and bus.unit.modes.override)
    def keep_informed(self, stm: Stm, sap: int, status: dict[int, Values]) -> None:
        super().keep_informed(stm, sap, status | {Nid.OVERRIDE_STATUS: {"Q_OVR_STATUS": 0}})
        stm.connections[sap].update(status)


@fault("rbc-data-lost", "10.11.1.1", "National data from an RBC do not reach the STM.")
class RbcDataLost(Balises):
    def take_rbc_data(self, nid_ntc: int, data: bytes) -> None:
        pass


@fault("airgap-odometer-missing", "10.11.1.2", "Airgap data carry an odometer reading of 0.")
class AirgapWithoutPlace(Bus):
    @only_when(lambda bus, stm, sap, *packets: any(nid == Nid.AIRGAP for nid, _ in packets))
    def send(self, stm: Stm, sap: int, *packets: Outgoing) -> bool:
        return super().send(stm, sap, *((n, v | {"D_ESTODO_BG": 0} if n == Nid.AIRGAP else v) for n, v in packets))


@fault("stm-speeds-not-supervised", "10.12.2.1", "STM max speed and STM system speed are not supervised.")
class SpeedsIgnored(Speeds):
    def restrictions(self) -> list[Restriction]:
        return []


@fault("odometer-speed-unsigned", "12.1.1.5", "The odometer gives a positive speed for a movement backwards.")
class UnsignedSpeed(Odometer):
    def measure(self) -> Values:
        values = super().measure()
        low, estimate, high = sorted(abs(values[name]) for name in ("V_MIN", "V_EST", "V_MAX"))
        return values | {"V_MIN": low, "V_EST": estimate, "V_MAX": high}


@fault("no-odometer-parameters", "12.4.1.1", "The odometer's parameters STM-9 are never sent.")
class NoOdometerParameters(Odometer):
    def repeated(self) -> tuple[Outgoing, ...]:
        return tuple(packet for packet in super().repeated() if packet[0] != Nid.ODOMETER_PARAMETERS)


@fault("juridical-data-lost", "14.1.1.1", "An STM's juridical data do not reach the recorder.")
class JuridicalDataLost(Recorder):
    def national_data(self, stm: Stm, data: str) -> None:
        pass

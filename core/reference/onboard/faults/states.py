"""Faults in connections, state orders, level transitions and the handling of a failed STM."""

from collections.abc import Callable

from core.clock import SECOND, Time
from core.language.names import Order, State
from core.reference.onboard.brakes import Brakes
from core.reference.onboard.bus import Bus
from core.reference.onboard.control import Control
from core.reference.onboard.faults.catalogue import fault
from core.reference.onboard.faults.reach import only_when
from core.reference.onboard.levels import Levels
from core.reference.onboard.manager import Manager
from core.reference.onboard.modes import Modes
from core.reference.onboard.outbox import Values
from core.reference.onboard.recorder import Recorder
from core.reference.onboard.stm import Stm, ntc_of
from core.reference.onboard.texts import Texts


@fault("any-version-accepted", "7.1.2.2", "A connection is established whatever version the STM has.")
class AnyVersion(Bus):
    def compatible(self, version: Values) -> bool:
        return True


@fault("failed-stm-readmitted", "10.3.3.7", "A failed STM is available again as soon as it reconnects in CS.")
class FailedReadmitted(Bus):
    def welcome(self, stm: Stm, state: str | None) -> bool:
        if stm.failed and state == State.CS:
            stm.state = state
        return True


@fault("da-time-out-10s", "10.3.2.4 D16", "An STM gets 10 s to follow the DA order, as for other orders.")
class SlowDaTimeOut(Manager):
    def limit(self, order: str) -> Time:
        return 10 * SECOND


@fault("order-time-out-5s", "10.3.2.4 C16", "An STM gets only 5 s to follow any order, as for the DA order.")
class ShortTimeOut(Manager):
    def limit(self, order: str) -> Time:
        return 5 * SECOND


@fault("cs-order-always-unconditional", "10.3.2.7", "Between two NTC levels, the CS order is unconditional.")
class Unconditional(Manager):
    def give(self, stm: Stm, order: str) -> None:
        super().give(stm, Order.U_CS if order == Order.C_CS else order)


@fault("cs-order-always-conditional", "10.3.2.7", "The active STM always gets the conditional CS order.")
class Conditional(Manager):
    def send_order(self, stm: Stm, order: str) -> None:
        super().send_order(stm, Order.C_CS if order == Order.U_CS and stm.state == State.DA else order)


@fault("fa-report-answered", "10.3.2.6.2", "An STM that reports FA is sent an FA order.")
class FaAnswered(Manager):
    def reported_failure(self, stm: Stm, *, connecting: bool) -> None:
        super().reported_failure(stm, connecting=connecting)
        self.send_order(stm, Order.FA)


@fault("fa-report-ignored", "10.3.2.4 A17", "An FA report changes nothing: the STM keeps its last state.")
class FaIgnored(Manager):
    def reported_failure(self, stm: Stm, *, connecting: bool) -> None:
        pass


@fault("no-brake-on-active-failure", "10.3.3.4", "The emergency brake is not applied when the active STM is lost.")
class NoBrakeOnFailure(Brakes):
    def for_lost_stm(self) -> bool:
        return False


@fault("service-brake-on-active-failure", "10.3.3.4", "The loss of the active STM brings only the service brake.")
class WeakBrakeOnFailure(Brakes):
    def settle(self) -> None:
        super().settle()
        if self.lost is not None:
            self.emergency, self.service = False, True


@fault("brake-on-passive-failure", "4.1.1.4", "The emergency brake is applied when any STM fails, active or not.")
class BrakeOnAnyFailure(Brakes):
    def for_lost_stm(self) -> bool:
        return super().for_lost_stm() or any(stm.failed for stm in self.unit.stms.values())


@fault("failure-brake-released-by-ack", "10.3.3.6", "Acknowledging the failure message releases the brake.")
class ReleasedByAcknowledgement(Brakes):
    def for_lost_stm(self) -> bool:
        applied, stm = super().for_lost_stm(), self.unit.stms.get(-1 if self.lost is None else self.lost)
        return applied and not (stm and stm.failed and ("failed", stm.nid) not in self.unit.texts.system)


@fault("failure-brake-kept-on-isolation", "10.3.3.6", "Isolating the lost STM does not release the emergency brake.")
class KeptOnIsolation(Brakes):
    def lost_stm_is_settled(self, nid: int) -> bool:
        return not self.unit.isolated(nid) and super().lost_stm_is_settled(nid)


@fault("no-failure-text", "10.14.1.1", "The driver is not told that an STM has failed.")
class NoFailureText(Texts):
    def show(self, kind: str, nid_stm: int) -> None:
        if kind != "failed":
            super().show(kind, nid_stm)


@fault(
    "failure-text-only-in-its-level", "10.14.1.1", "The driver is told only of a failure of the present level's STM."
)
class FailureTextOnlyInLevel(Texts):
    def show(self, kind: str, nid_stm: int) -> None:
        if kind != "failed" or self.unit.association.nid_stm(self.unit.levels.level) == nid_stm:
            super().show(kind, nid_stm)


@fault("missing-stm-not-reported", "10.14.1.2", "An installed STM that is absent at start of mission goes unreported.")
class MissingNotReported(Control):
    def missing_at_start(self, nid_stm: int) -> None:
        pass


@fault("no-unavailable-text", "10.3.3.8", "The driver is not told that the STM of the present level is not available.")
class NoUnavailableText(Texts):
    def unavailable(self) -> int | None:
        return None


@fault("no-failure-record", "SUBSET-027 4.2.4.14", "The failure of an STM leaves no juridical record.")
class NoFailureRecord(Recorder):
    def record(self, event: str, **content: object) -> None:
        stm = next((stm for nid, stm in self.unit.stms.items() if nid == content.get("nid_stm")), None)
        if content.get("state") != State.FA and not (stm and stm.failed):
            super().record(event, **content)


@fault("failed-level-listed", "10.1.1.3", "The level of a failed STM stays in the list that is declared to hide it.")
class FailedLevelListed(Levels):
    def is_hidden(self, level: str) -> bool:
        return False


@fault("no-level-acknowledgement", "SUBSET-026 5.10.4.1", "The driver is never asked to acknowledge a new level.")
class NoAcknowledgement(Levels):
    def needs_acknowledgement(self, level: str) -> bool:
        return False


@fault("level-acknowledgement-in-nl", "SUBSET-026 5.10.4.1.1", "A new level has to be acknowledged in NL too.")
class AcknowledgementInNl(Levels):
    def driver_is_exempt(self) -> bool:
        return self.unit.modes.mode == "SL"


@fault("no-brake-on-late-acknowledgement", "SUBSET-026 5.10.4.2", "An unacknowledged new level brings no brake.")
class NoLateBrake(Levels):
    def acknowledgement_is_late(self) -> bool:
        return False


@fault("no-brake-on-trip", "SUBSET-026 4.4.13.1.2", "The emergency brake is not commanded in TR.")
class NoTripBrake(Brakes):
    def for_trip(self) -> bool:
        return False


@fault("national-trip-not-taken-over", "SUBSET-026 4.6.3 [38]", "A National Trip Procedure ends at the ETCS border.")
class TripNotTakenOver(Modes):
    def take_over_trip(self, stm: Stm, level: str) -> None:
        self.enter_etcs_level(level)


@fault("no-brake-on-national-trip", "10.3.3.3", "No brake while a tripped STM delays the change to another NTC.")
class NoNationalTripBrake(Brakes):
    def for_national_trip(self) -> bool:
        return False


@fault("brake-for-isolated-stm", "10.3.3.5", "The emergency brake is applied for a missing STM that is isolated.")
class BrakeThoughIsolated(Brakes):
    @only_when(lambda brakes, nid: brakes.unit.isolated(nid))
    def excused(self, nid: int) -> bool:
        return False


def _brake_kept(although: Callable[[Brakes], bool]) -> type[Brakes]:
    class BrakeKept(Brakes):
        def lost_stm_is_settled(self, nid: int) -> bool:
            return not although(self) and super().lost_stm_is_settled(nid)

    return BrakeKept


fault("failure-brake-kept-on-reconnection", "10.3.3.6 a", "The brake for a lost STM stays when it is back in DA.")(
    _brake_kept(lambda brakes: any(stm.nid == brakes.lost and stm.available for stm in brakes.unit.stms.values()))
)
fault("failure-brake-kept-in-etcs-level", "10.3.3.6 b", "The brake for a lost STM stays in level 0, 1, 2 or 3.")(
    _brake_kept(lambda brakes: ntc_of(brakes.unit.levels.level) is None)
)
fault("failure-brake-kept-in-other-ntc", "10.3.3.6 c", "The brake for a lost STM stays in the level of another.")(
    _brake_kept(lambda brakes: brakes.unit.association.nid_stm(brakes.unit.levels.level) not in (None, brakes.lost))
)
fault("failure-brake-kept-outside-sn", "10.3.3.6 d", "The brake for a lost STM stays when the mode SN is left.")(
    _brake_kept(lambda brakes: brakes.unit.modes.mode != "SN" and ntc_of(brakes.unit.levels.level) is not None)
)


@fault("no-brake-on-restart", "10.3.3.4", "No brake is applied when the active STM starts again and reports PO.")
class NoBrakeOnRestart(Brakes):
    @only_when(lambda brakes: any(stm.state == State.PO for stm in brakes.unit.stms.values()))
    def missing(self) -> int | None:
        stm = self.unit.association.stm(self.unit.levels.level)
        return None if stm and stm.state == State.PO else super().missing()

    @only_when(lambda brakes, nid: nid in brakes.unit.stms and brakes.unit.stms[nid].state == State.PO)
    def lost_stm_is_settled(self, nid: int) -> bool:
        return True

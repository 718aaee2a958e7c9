"""Faults in the state order table (SUBSET-035 10.3.2): each condition left out, and terms of a condition forgotten."""

from collections.abc import Callable
from weakref import WeakKeyDictionary

from core.clock import SECOND, Time
from core.language.names import Order, State
from core.reference.onboard.faults.catalogue import fault
from core.reference.onboard.faults.reach import only_when
from core.reference.onboard.manager import Manager
from core.reference.onboard.order_table import Row, Situation
from core.reference.onboard.stm import Stm
from core.reference.onboard.vehicle import Vehicle


def _without(*conditions: str) -> type[Manager]:
    class MissingCondition(Manager):
        @only_when(lambda _, row: row.id in conditions)
        def acts_on(self, row: Row) -> bool:
            return False

    return MissingCondition


for _name, _conditions, _description in (
    ("illegal-request-tolerated", "A16", "A state request that the table forbids does not lead to an FA order."),
    ("illegal-report-tolerated", "B16", "A report of a state that was never ordered does not lead to an FA order."),
    ("no-order-time-out", "C16 D16 E16 F16", "An STM that ignores a state order is never ordered to FA."),
    ("final-disconnection-tolerated", "H16", "An STM is not taken as failed after a final disconnection."),
    ("unready-stm-kept-at-border", "I16", "An STM that is not available at the border to its level is not failed."),
    ("undeclared-need-tolerated", "L16", "CO is granted to an STM that has not sent its data need."),
    ("no-fa-on-view-time-out", "N16", "The data view time-out does not lead to an FA order."),
    ("no-fa-on-entry-time-out", "O16", "The data entry time-out ends the entry, but no FA order follows."),
    ("no-cs-order-at-border", "B4a A4b", "The active STM is not ordered to CS when the train leaves its level."),
    ("no-cs-order-in-stand-by", "E4a H4a", "An STM in HS or DA is not ordered to CS when the cab is closed."),
    ("hs-outlasts-announcement", "C4a J4a G4a", "An STM stays in HS when another level replaces its announcement."),
    ("no-cs-order-on-trip", "L4a", "The active STM is not ordered to CS when the mode changes to TR."),
    ("no-hs-order-at-start", "B6", "The STM of the level selected at start of mission is not ordered to HS."),
):
    fault(_name, f"10.3.2.4 {_conditions.split()[0]}", _description)(_without(*_conditions.split()))

for _condition, _description in (
    ("A2", "A request for CO is not granted."),
    ("A3", "A request for DE is not granted."),
    ("A4a", "A request for CS is not granted."),
    ("B4a", "The active STM stays in DA when the trackside orders level 0, 1, 2 or 3."),
    ("C4a", "An STM stays in HS during override, although another NTC has replaced its announcement."),
    ("E4a", "The active STM stays in DA when the mode changes to SB."),
    ("G4a", "An STM stays in HS although its announcement has been deleted."),
    ("H4a", "An STM stays in HS when the cab is closed in SB."),
    ("I4a", "An STM in HS or DA is not ordered to CS when the mode changes to SH."),
    ("J4a", "An STM stays in HS during override, although an ETCS level has replaced its announcement."),
    ("K4a", "The active STM stays in DA when the driver selects level 0, 1, 2 or 3."),
    ("A4b", "The active STM stays in DA when the trackside orders another NTC."),
    ("B4b", "The active STM stays in DA when the driver selects another NTC."),
    ("A6", "The STM of an announced level is not ordered to HS."),
    ("A9", "The STM of the present level is not ordered to DA."),
    ("C16", "An STM that ignores an order to CO, DE, HS or CS is never ordered to FA."),
    ("D16", "An STM that ignores the order to DA is never ordered to FA."),
    ("E16", "An STM that ignores the conditional order to CS is never ordered to FA."),
    ("F16", "An STM that falls silent after its National Trip Procedure is never ordered to FA."),
    ("P16", "An STM that has missed safety-related information is not taken as failed."),
    ("Q16", "An STM whose National Trip Procedure goes on in PT or UN is not ordered to FA."),
):
    fault(f"condition-{_condition.lower()}-ignored", f"10.3.2.4 {_condition}", _description)(_without(_condition))


@fault("condition-a1-ignored", "10.3.2.4 A1", "An STM that has started again is held to its former state.")
class RestartIgnored(Manager):
    @only_when(lambda _, stm: stm.state != State.NP)
    def restart(self, stm: Stm) -> None:
        if not stm.failed:
            self.raise_event(stm, "B16")


@fault("condition-a15-ignored", "10.3.2.4 A15", "The states of the STMs outlast the on-board's loss of power.")
class StatesOutlastPower(Manager):
    _last: WeakKeyDictionary[Vehicle, dict[int, Stm]] = WeakKeyDictionary()

    def reset(self) -> None:
        super().reset()
        for nid, stm in self._last.get(self.unit.vehicle, {}).items():
            self.unit.stms[nid] = Stm(nid, stm.state, stm.reported)
        self._last[self.unit.vehicle] = self.unit.stms


def _also_holding(condition: str, weaker: Callable[[Situation], bool]) -> type[Manager]:
    class Weakened(Manager):
        @only_when(lambda _, row, situation: row.id == condition and weaker(situation) and not row.holds(situation))
        def holds(self, row: Row, situation: Situation) -> bool:
            return True

    return Weakened


fault("de-without-train-data", "10.3.2.4 A3", "DE is granted before the train data are validated.")(
    _also_holding("A3", lambda x: x.stm.request == State.DE)
)
fault("two-stms-in-hs", "10.3.2.4 A6", "An STM is ordered to HS while another is still there.")(
    _also_holding("A6", lambda x: x.its_level_is_ahead)
)
fault("two-stms-in-da", "10.3.2.4 A9", "An STM is ordered to DA while another is still there.")(
    _also_holding("A9", lambda x: x.in_its_level and x.mode in ("SN", "SL", "NL"))
)
fault("hs-ends-during-override", "10.3.2.4 G4a", "An STM is ordered from HS to CS although the override is active.")(
    _also_holding("G4a", lambda x: not (x.its_level_is_ahead or x.in_its_level))
)


@fault("order-before-last-report", "10.3.3.1", "A further order is given before the last one has been followed.")
class Impatient(Manager):
    def waits_for(self, stm: Stm, row: Row) -> bool:
        return row.order == stm.order


@fault("national-trip-never-lapses", "10.13.1.1", "A National Trip Procedure counts as active for good.")
class EndlessTrip(Manager):
    def trip_validity(self) -> Time:
        return 3600 * SECOND


@fault("trip-report-gives-no-time", "10.3.2.4 F16", "STM-18 does not restart the 10 s for the conditional order.")
class TripGivesNoTime(Manager):
    @only_when(lambda _, stm: stm.order == Order.C_CS)
    def national_trip(self, stm: Stm) -> None:
        deadline = stm.order_deadline
        super().national_trip(stm)
        stm.order_deadline = deadline

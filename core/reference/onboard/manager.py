"""The STM manager system (SUBSET-035 10.3): state reports and requests in, state orders out."""

from core.clock import SECOND, Time
from core.language.names import Nid, Order, State, ordered_state
from core.reference.onboard.order_table import ALLOWED_REQUESTS, BY_STATE, Row, Situation
from core.reference.onboard.part import Part
from core.reference.onboard.stm import ORDERS, Stm
from core.trace.frames import Sap


def _state_for(order: str | None) -> str | None:
    return order and ordered_state(order)


class Manager(Part):
    def report(self, stm: Stm, state: str, *, connecting: bool) -> None:
        previous, stm.reported = stm.reported, state
        if connecting or state != previous:
            self.unit.recorder.reported(stm, state)
        if state == State.PO and (connecting or previous in (State.NP, State.FA)):
            self.restart(stm)
        elif stm.failed or state == stm.state:
            return
        elif state == State.FA:
            self.reported_failure(stm, connecting=connecting)
        elif state == _state_for(stm.order):
            self._followed(stm, state)
        else:
            self.raise_event(stm, "B16")

    def reported_failure(self, stm: Stm, *, connecting: bool) -> None:
        """A17. What was about to be sent would reach an STM that may no longer take it."""
        if not connecting:
            self.unit.outbox.discard(stm.nid, Sap.CONTROL)
        self.fail(stm)

    def request(self, stm: Stm, state: str) -> None:
        if state not in ALLOWED_REQUESTS.get(stm.state, ()):
            self.raise_event(stm, "A16")
        elif state != _state_for(stm.order):
            stm.request = state

    def disconnected(self, stm: Stm, *, final: bool) -> None:
        if final:
            stm.closed_finally = True
            self.raise_event(stm, "H16")

    def national_trip(self, stm: Stm) -> None:
        if stm.state != State.DA:
            return
        if self.in_national_trip(stm) and self.unit.modes.mode in ("PT", "UN"):
            self.raise_event(stm, "Q16")
        stm.trip_until = self.unit.now + self.trip_validity()
        if stm.order == Order.C_CS:
            stm.order_deadline = self.unit.time_out(self.limit(Order.C_CS))

    def in_national_trip(self, stm: Stm) -> bool:
        return stm.trip_until is not None and self.unit.now <= stm.trip_until

    def tripping(self) -> Stm | None:
        """The STM whose National Trip Procedure is active."""
        return next((stm for stm in self.unit.stms.values() if self.in_national_trip(stm)), None)

    def raise_event(self, stm: Stm | None, condition: str) -> None:
        if stm is not None:
            stm.events.add(condition)

    def limit(self, order: str) -> Time:
        """How long an STM has to follow an order (C16 to F16)."""
        return (5 if order == Order.DA else 10) * SECOND

    def trip_validity(self) -> Time:
        """SUBSET-035 10.13.1.1."""
        return 10 * SECOND

    def waits_for(self, stm: Stm, row: Row) -> bool:
        """Whether the STM's outstanding order holds this condition back (10.3.3.1)."""
        return row.order != Order.FA

    def acts_on(self, row: Row) -> bool:
        """Every condition that holds brings its order (10.3.2.6)."""
        return True

    def holds(self, row: Row, situation: Situation) -> bool:
        return row.holds(situation) if row.holds else row.id in situation.stm.events

    def settle(self) -> None:
        stms = self.unit.stms.values()
        # A failure can free the way for another STM, and so can an order that turns out to be undeliverable.
        while sum(self._evaluate(stm) for stm in stms):
            pass

    def _evaluate(self, stm: Stm) -> bool:
        if self.unit.reached(stm.order_deadline):
            stm.order_deadline = None
            late = {Order.DA: "D16", Order.C_CS: "F16" if stm.trip_until else "E16"}
            self.raise_event(stm, late.get(stm.order or "", "C16"))
        situation = Situation(self.unit, stm)
        for row in BY_STATE[stm.state]:
            if stm.order and self.waits_for(stm, row):
                return False
            if self.holds(row, situation) and self.acts_on(row):
                stm.events.clear()
                self.give(stm, row.order)
                return True
        stm.events.clear()
        return False

    def give(self, stm: Stm, order: str) -> None:
        self.send_order(stm, order)
        if order == Order.FA:
            self.fail(stm)
            return
        stm.order, stm.request = order, None
        stm.order_deadline = self.unit.time_out(self.limit(order))
        if order == Order.DA:
            stm.active = True
        elif order != Order.C_CS:
            self._deactivate(stm)

    def send_order(self, stm: Stm, order: str) -> None:
        self.unit.bus.send_safely(stm, (Nid.STATE_ORDER, {"NID_STMSTATEORDER": ORDERS[order]}))

    def fail(self, stm: Stm) -> None:
        self._enter(stm, State.FA)
        self._drop_procedures(stm)
        self.unit.texts.failed(stm.nid)

    def restart(self, stm: Stm) -> None:
        """A1."""
        self._enter(stm, State.PO)
        self._drop_procedures(stm)
        stm.needs_data = None
        stm.closed_finally = False

    def _drop_procedures(self, stm: Stm) -> None:
        stm.request = stm.trip_until = None
        stm.events.clear()
        self.unit.entry.forget(stm)
        self.unit.view.forget(stm)

    def _followed(self, stm: Stm, state: str) -> None:
        self._enter(stm, state)
        if state == State.CO:
            self.unit.control.send_configuration(stm)

    def _enter(self, stm: Stm, state: str) -> None:
        stm.state, stm.order, stm.order_deadline = state, None, None
        self.unit.display.entered(stm, state)
        if state != State.DA:
            self._deactivate(stm)

    def _deactivate(self, stm: Stm) -> None:
        if stm.active:
            stm.active = False
            self.unit.display.deactivated(stm)

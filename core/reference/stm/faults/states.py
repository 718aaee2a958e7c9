"""Faults in following state orders (SUBSET-035 9)."""

from core.clock import SECOND
from core.language.names import Nid, Order, State, ordered_state
from core.reference.stm.design import Outgoing
from core.reference.stm.faults.catalogue import fault
from core.reference.stm.machine import TRANSITIONS, Stm
from core.trace.frames import Sap


def _ignoring(ignored: str, only_in: str = "") -> type[Stm]:
    class Ignoring(Stm):
        def obey(self, order: str) -> None:
            if order != ignored or only_in not in ("", self.state):
                super().obey(order)

    return Ignoring


def _obeying_late(slow: str, seconds: int) -> type[Stm]:
    class Late(Stm):
        def obey(self, order: str) -> None:
            obey = super().obey
            if order == slow:
                self.after(seconds * SECOND, lambda: obey(order))
            else:
                obey(order)

    return Late


fault("ignores-fa-order", "9.2.1.2", "Ignores the order to FA")(_ignoring(State.FA))
for _state in (State.PO, State.CO, State.DE, State.CS, State.HS, State.DA):
    fault(f"ignores-fa-order-in-{_state.lower()}", "9.2.1.2", f"Ignores the order to FA while in {_state}")(
        _ignoring(State.FA, _state)
    )
fault("ignores-conditional-cs", "9.2.1.2", "Stays in DA on a conditional order to CS")(_ignoring(Order.C_CS))
fault("late-fa-report", "9.3.1.4", "Reports FA 12 s after the order")(_obeying_late(State.FA, 12))
fault("late-da-report", "10.3.2.4", "Reports DA 7 s after the order, where 5 s are allowed")(_obeying_late(State.DA, 7))


@fault("cs-without-order", "9.2.1.1", "Goes from DE to CS as soon as it has requested that, and confirms the order")
class _CsWithoutOrder(Stm):
    def send(self, sap: int, *packets: Outgoing) -> None:
        super().send(sap, *packets)
        if self.state == State.DE and (Nid.STATE_REQUEST, {"NID_STMSTATEREQUEST": State.CS}) in packets:
            self.enter(State.CS)

    def obey(self, order: str) -> None:
        if (self.state, order) == (State.CS, Order.U_CS):
            self.send(Sap.CONTROL)
        else:
            super().obey(order)


@fault("accepts-illegal-order", "9.3.1.2", "Follows an order that the transition table does not allow")
class _AcceptsIllegalOrder(Stm):
    def obey(self, order: str) -> None:
        if (self.state, order) in TRANSITIONS or order == "spare":
            super().obey(order)
        else:
            self.enter(ordered_state(order))


@fault("leaves-trip-early", "9.2.1.2", "Follows a conditional order to CS during its National Trip Procedure")
class _LeavesTripEarly(Stm):
    def obey(self, order: str) -> None:
        super().obey(Order.U_CS if (self.state, order) == (State.DA, Order.C_CS) else order)


@fault("restarts-after-fa", "9.2.1.1", "Goes from FA back to CS after 1 s")
class _RestartsAfterFailure(Stm):
    def enter(self, state: str) -> None:
        super().enter(state)
        if state == State.FA:
            self.after(SECOND, self._recover)

    def _recover(self) -> None:
        self.state = State.CS
        self.enter(State.CS)


for _state, _order, _condition in (
    (State.PO, Order.CO, "2"),
    (State.CO, Order.DE, "3"),
    (State.CO, Order.U_CS, "4a"),
    (State.DE, Order.U_CS, "4a"),
    (State.HS, Order.U_CS, "4a"),
    (State.DA, Order.U_CS, "4a"),
    (State.CS, Order.HS, "6"),
    (State.CS, Order.DA, "9"),
    (State.HS, Order.DA, "9"),
):
    _target = ordered_state(_order)
    fault(
        f"ignores-{_target.lower()}-order-in-{_state.lower()}",
        f"9.2.1.2 {_condition}",
        f"Ignores the order to {_target} while in {_state}",
    )(_ignoring(_order, _state))


@fault("starts-in-co", "9.2.1.2 1", "Is in CO as soon as it is powered on")
class _StartsInConfiguration(Stm):
    def start(self, state: str = State.PO) -> None:
        super().start(State.CO)


@fault("state-outlasts-power", "9.2.1.2 15", "Comes back from a loss of power in the state that it had")
class _StateOutlastsPower(Stm):
    _before = State.NP

    def power(self, on: bool) -> None:
        if not on:
            self._before = self.state
        super().power(on)

    def start(self, state: str = State.PO) -> None:
        super().start(state if self._before == State.NP else self._before)


@fault("ignores-own-failure", "9.2.1.2 17", "Stays in its state when it finds that it cannot work")
class _IgnoresOwnFailure(Stm):
    def fail(self) -> None:
        pass


@fault("ignores-illegal-order", "9.3.1.2", "Stays in its state on an order that the transition table does not allow")
class _IgnoresIllegalOrder(Stm):
    def obey(self, order: str) -> None:
        if (self.state, order) in TRANSITIONS or order == Order.FA:
            super().obey(order)


@fault("waits-for-trip-on-any-order", "9.2.1.2 4a", "Treats an unconditional order to CS as a conditional one")
class _AlwaysConditional(Stm):
    def obey(self, order: str) -> None:
        super().obey(Order.C_CS if (self.state, order) == (State.DA, Order.U_CS) else order)

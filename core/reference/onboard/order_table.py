"""The STM state order table, SUBSET-035 10.3.2.2, with the conditions of 10.3.2.4.

A1 and A17 give no order (10.3.2.6) and are handled where the report arrives. A15 is the loss of power.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from core.language.names import Order, State
from core.reference.onboard.stm import Stm

if TYPE_CHECKING:
    from core.reference.onboard.unit import Unit


class Situation:
    """The terms of the conditions, for STM X."""

    __slots__ = ("stm", "unit")

    def __init__(self, unit: "Unit", stm: Stm) -> None:
        self.unit, self.stm = unit, stm

    @property
    def mode(self) -> str:
        return self.unit.modes.mode

    @property
    def in_its_level(self) -> bool:
        return self.unit.association.stm(self.unit.levels.level) is self.stm

    @property
    def its_level_is_ahead(self) -> bool:
        return self.unit.association.stm(self.unit.levels.ahead) is self.stm

    def no_other_in(self, state: str) -> bool:
        """An STM on its way to the state counts too, or two could be ordered there at once."""
        return not any(state in (each.state, each.order) for each in self.unit.stms.values() if each is not self.stm)


class Row(NamedTuple):
    id: str
    states: str
    order: str
    holds: Callable[[Situation], bool] | None = None
    """Left out where the condition is an event: the function that sees it adds the id to `Stm.events`."""


# Where several hold at once, the first one counts.
TABLE = (
    Row("A16", "PO CO DE CS HS DA", Order.FA),  # A request that the state table does not allow
    Row("B16", "NP PO CO DE CS HS DA", Order.FA),  # A report of a state that it must not be in
    Row("C16", "PO CO DE CS HS DA", Order.FA),  # An order not followed within 10 s
    Row("D16", "CS HS", Order.FA),  # The DA order not followed within 5 s
    Row("E16", "DA", Order.FA),  # Neither CS nor a National Trip Procedure within 10 s of the conditional order
    Row("F16", "DA", Order.FA),  # The same, within 10 s of the last National Trip Procedure information
    Row("H16", "PO CO DE CS HS DA", Order.FA),  # A final disconnection
    Row("I16", "PO CO DE", Order.FA),  # The trackside has ordered its level, and it is not available
    Row("L16", "PO", Order.FA, lambda x: x.stm.request == State.CO and x.stm.needs_data is None),
    Row("N16", "CS HS DA", Order.FA),  # The data view time-out
    Row("O16", "CO DE CS HS DA", Order.FA),  # The data entry time-out
    Row("P16", "PO CO DE CS HS DA", Order.FA),  # Safety-related information lost through a disconnection
    Row("Q16", "DA", Order.FA),  # A National Trip Procedure that goes on in PT or UN
    Row("A2", "PO", Order.CO, lambda x: x.stm.request == State.CO),
    Row("A3", "CO", Order.DE, lambda x: x.stm.request == State.DE and x.unit.control.train_data == "valid"),
    Row("A4a", "CO DE", Order.U_CS, lambda x: x.stm.request == State.CS),
    Row("B4a", "DA", Order.U_CS),  # The trackside has ordered level 0, 1, 2 or 3 in place of its level
    Row("C4a", "HS", Order.U_CS),  # The announcement of its level gives way to an order for another NTC
    Row("E4a", "HS DA", Order.U_CS),  # The mode changes to SB
    Row("G4a", "HS", Order.U_CS, lambda x: not (x.its_level_is_ahead or x.unit.modes.override or x.in_its_level)),
    Row("H4a", "HS", Order.U_CS, lambda x: x.mode == "SB" and not x.unit.cab_active),
    Row("I4a", "HS DA", Order.U_CS),  # The mode changes to SH
    Row("J4a", "HS", Order.U_CS),  # The announcement of its level gives way to an order for level 0, 1, 2 or 3
    Row("K4a", "DA", Order.U_CS),  # The driver changes from its level to level 0, 1, 2 or 3
    Row("L4a", "DA", Order.U_CS),  # The mode changes to TR
    Row("A4b", "DA", Order.C_CS),  # The trackside has ordered another NTC in place of its level
    Row("B4b", "DA", Order.C_CS),  # The driver changes from its level to another NTC
    Row("A9", "CS HS", Order.DA, lambda x: x.in_its_level and x.mode in ("SN", "SL", "NL") and x.no_other_in(State.DA)),
    Row("A6", "CS", Order.HS, lambda x: x.its_level_is_ahead and x.no_other_in(State.HS)),
    Row(
        "B6",
        "CS",
        Order.HS,
        lambda x: x.mode == "SB" and x.unit.cab_active and x.in_its_level and x.no_other_in(State.HS),
    ),
)

BY_STATE = {
    state: tuple(row for row in TABLE if state in row.states.split())
    for state in (State.NP, State.PO, State.CO, State.DE, State.CS, State.HS, State.DA, State.FA)
}

ALLOWED_REQUESTS = {State.PO: (State.CO,), State.CO: (State.DE, State.CS), State.DE: (State.CS,)}
"""What an STM may ask for in each state (9.2.1.1, 8.2 to 8.4)."""

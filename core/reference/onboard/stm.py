"""What the STM Control Function knows about one STM."""

from dataclasses import dataclass, field

from core.clock import Time
from core.language.names import Order, State
from core.reference.onboard.outbox import Values
from core.trace.frames import Sap

STATES = {1: State.PO, 2: State.CO, 3: State.DE, 4: State.CS, 6: State.HS, 7: State.DA, 8: State.FA}
ORDERS = {Order.CO: 2, Order.DE: 3, Order.U_CS: 4, Order.C_CS: 5, Order.HS: 6, Order.DA: 7, Order.FA: 8}


def ntc_of(level: str | None) -> int | None:
    """NID_NTC, if the level is a national one."""
    return int(level[4:]) if level and level.startswith("NTC") else None


@dataclass(slots=True, eq=False)
class Stm:
    nid: int
    state: str = State.NP
    """The last state reported, or FA once that was ordered (10.3.2.3)."""
    reported: str = State.NP
    order: str | None = None
    """The state order that has not been followed yet."""
    order_deadline: Time | None = None
    request: str | None = None
    events: set[str] = field(default_factory=set)
    """Conditions of 10.3.2.4 that have come about. They wait here while 10.3.3.1 holds their evaluation back."""
    active: bool = False
    """As defined in 10.3.3.2."""
    needs_data: bool | None = None
    """None until the STM has sent its Specific NTC Data Need."""
    trip_until: Time | None = None
    """The end of the validity of its National Trip Procedure information (10.13)."""
    closed_finally: bool = False
    opening: set[int] = field(default_factory=set)
    """SAPs whose version check is still to come."""
    connections: dict[int, dict[int, Values]] = field(default_factory=dict)
    """By SAP, each established connection with the status packets last sent on it."""

    @property
    def connected(self) -> bool:
        return Sap.CONTROL in self.connections

    @property
    def available(self) -> bool:
        """SUBSET-035 10.1.1.2."""
        return self.connected and self.state in (State.CS, State.HS, State.DA)

    @property
    def failed(self) -> bool:
        return self.state == State.FA

"""What SUBSET-035 leaves to the supplier of an STM."""

from dataclasses import dataclass
from typing import Any, TypeAlias

from core.clock import SECOND, Time
from core.language.names import Nid
from core.trace.frames import Sap

Outgoing: TypeAlias = tuple[int, dict[str, Any]]
"""NID_PACKET and the values of a packet to send."""


@dataclass(frozen=True, slots=True)
class Item:
    """One item of Specific NTC Data."""

    nid_data: int
    label: str
    default: str = ""
    choices: tuple[str, ...] = ()
    """The keys of a dedicated keyboard."""
    limits: tuple[int, int] | None = None
    """The lowest and highest value of a whole number."""

    def accepts(self, value: str) -> bool:
        if self.choices:
            return value in self.choices
        if self.limits:
            return value.isascii() and value.isdigit() and self.limits[0] <= int(value) <= self.limits[1]
        return 0 < len(value) <= 10 and value.isprintable()


ITEMS = (
    Item(1, "Brake percentage", "135", limits=(30, 250)),
    Item(2, "Train class", "Passenger", choices=("Passenger", "Freight", "Light")),
    Item(3, "Top speed", "160", limits=(10, 200)),
    Item(4, "Crew number", "A4711"),
    Item(5, "Banking engine", "No", choices=("No", "Yes")),
)


@dataclass(frozen=True, slots=True)
class Design:
    """Any choice within the limits of SUBSET-035 15.2 gives a legal STM."""

    nid_stm: int = 20
    version_minor: int = 0
    needs_data: bool = True
    data_view: bool = True
    rejects: int = 1
    """How many times in each data entry it asks again, though the values are valid."""
    items: tuple[Item, ...] = ITEMS
    items_per_packet: int = 3
    """Fewer go into a packet where these would not fit a message."""
    functions: tuple[Sap, ...] = (Sap.TIU, Sap.BIU, Sap.JURIDICAL)
    """The connections that it opens after STM Control and the DMI."""
    configuration: frozenset[int] = frozenset(
        {
            Nid.ODOMETER_PARAMETERS,
            Nid.BRAKE_STATUS,
            Nid.TRAIN_STATUS,
            Nid.BRAKE_PARAMETERS,
            Nid.ADDITIONAL_DATA,
            Nid.NATIONAL_VALUES,
        }
    )
    """The packets of configuration data (8.3.1.2) that it waits for in CO, besides the Train Data."""
    report_first: bool = True
    """Whether the state report comes before or after the other packets of a message."""
    padding: int = 0
    extra_packets: tuple[Outgoing, ...] = ()
    """Supplier packets, added to each message that has room for them."""
    trip_cycle: Time = 2 * SECOND
    version_timeout: Time = 5 * SECOND
    """After this time without the on-board's version, an attempt to connect has failed."""
    retry_pause: Time = 10 * SECOND
    """After two such attempts (7.1.1.3)."""

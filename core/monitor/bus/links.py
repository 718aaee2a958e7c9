"""What the rules of the layers know of each connection and each multicast."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from core.clock import MS, Time
from core.layers import stations
from core.monitor.rules import Rule
from core.monitor.watch import Watch
from core.trace.events import CULPRIT_NAMES, Severity
from core.trace.frames import Side

if TYPE_CHECKING:
    from core.monitor.bus.custody import Held

JITTER: Time = 50 * MS
"""Allowed on every time of these layers, beside the trace's uncertainty: a token rotation, and a log's own delay."""


@dataclass(slots=True, eq=False)
class Direction:
    """What one side sends on a connection, or a multicast."""

    sender: Side
    who: str
    """The sender, for the start of a sentence."""
    where: str
    at: Time | None = None
    """Of its last telegram that was taken."""
    whole_since: Time = 0
    """Nothing of it was lost since then."""
    number: int | None = None
    random: int | None = None
    idle_timeout: Time = 0
    """As the sender announced it. 0 if there is none, or if it was not heard."""
    transfer_times: tuple[int, int] | None = None
    """The sender's static and dynamic one, in ms."""
    silent: bool = False
    """It is known to have stopped sending."""
    spoiled: bool = False
    """Its last telegram was rejected, which explains a gap."""
    load: int = 0
    """Bytes in the present window of the load rule."""
    noted: set[str] = field(default_factory=set)
    """The rules that were reported once, and that every telegram would break again."""
    held: list["Held"] = field(default_factory=list)

    def report(self, watch: Watch, rule: Rule, deed: str, clause: str = "", severity: Severity | None = None) -> None:
        """A fault of the sender that its own telegrams prove."""
        watch.report(rule, self.sender, f"{self.who} {deed} {self.where}", clause, certain=True, severity=severity)

    def report_once(self, watch: Watch, rule: Rule, deed: str, clause: str = "") -> None:
        if rule.id not in self.noted:
            self.noted.add(rule.id)
            self.report(watch, rule, deed, clause)


@dataclass(slots=True, eq=False)
class Link:
    """A connection. The STM is its master (SUBSET-035 7.1.1.2)."""

    station: int | None
    """The STM's address."""
    function: int
    directions: dict[Side, Direction]
    step: int | None = None
    """How far the set-up has come. None if that was not heard."""
    step_at: Time = 0
    level: int | None = None
    closed_by: Side | None = None

    @classmethod
    def between(cls, station: int | None, function: int) -> "Link":
        stm = station_name(station)
        where = f"on {stations.function_name(function)}"
        directions: dict[Side, Direction] = {
            "stm": Direction("stm", stm[0].upper() + stm[1:], where),
            "onboard": Direction("onboard", "The on-board", f"{where} with {stm}"),
        }
        return cls(station, function, directions)

    def opposite(self, direction: Direction) -> Direction:
        return self.directions["onboard" if direction.sender == "stm" else "stm"]


def station_name(address: int | None) -> str:
    nid = stations.default_nid(address)
    if address is None or nid is not None:
        return f"the {CULPRIT_NAMES['stm']}" if nid is None else f"STM {nid}"
    return f"the STM at address {address}"


def allowance(watch: Watch) -> Time:
    return JITTER + watch.uncertainty

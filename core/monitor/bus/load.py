"""The size of the bus and its mean load (SUBSET-059 chapter 4)."""

from collections import Counter
from collections.abc import Callable, Collection

from core.clock import SECOND, Time, format_duration
from core.language.names import State
from core.monitor.bus.links import Link, station_name
from core.monitor.rules import rule
from core.monitor.watch import Peer, Watch
from core.trace.events import Culprit, Party

LOAD = rule(
    "bus-load",
    "SUBSET-059 4.2.2.9",
    "Over 30 s, multicasts take at most 10 kbit/s, and an STM's connections 20 kbit/s in HS and DA, else 10. "
    "Traffic outside the interface keeps its limits too.",
    "warning",
)
SIZE = rule("bus-size", "SUBSET-059 4.1.1.3", "A bus has at most 24 nodes and 8 connected STMs.", "warning")

WINDOW: Time = 30 * SECOND
"""The standard says "long term average"."""
SHORTEST_WINDOW: Time = 10 * SECOND
MOST_NODES, MOST_STMS = 24, 8
_ACTIVE = (State.HS, State.DA)


class Load:
    """Counts the bytes of data units, each telegram once. No reading of the standard counts fewer."""

    def __init__(self, watch: Watch, links: Collection[Link], stms_at: Callable[[int | None], list[Peer]]) -> None:
        self._watch, self._links, self._stms_at = watch, links, stms_at
        self._since: Time | None = None
        self.until: Time = 0
        self.multicast = 0
        self.outside: Counter[tuple[Party, Party, int | None, int | None]] = Counter()
        """By sender, receiver and their addresses."""
        self.nodes: set[int | None] = set()

    def turn(self) -> None:
        """The window is over."""
        if self._since is not None and self._watch.now - self._since > 10 * self._watch.uncertainty:
            self._judge(self._since)
        self._since, self.until, self.multicast = self._watch.now, self._watch.now + WINDOW, 0
        self.outside.clear()
        self.nodes.clear()
        for link in self._links:
            for direction in link.directions.values():
                direction.load = 0

    def end(self) -> None:
        """The trace ends within a window."""
        if self._since is not None and self._watch.now - self._since >= SHORTEST_WINDOW:
            self.turn()

    def _judge(self, since: Time) -> None:
        watch = self._watch
        self._check(since, self.multicast, 10, "onboard", "The multicasts")
        stations: dict[int | None, Counter[Culprit]] = {}
        for link in self._links:
            for direction in link.directions.values():
                stations.setdefault(link.station, Counter())[direction.sender] += direction.load
        for address, sizes in stations.items():
            limit = sum(20 if _may_be_active(peer, since) else 10 for peer in self._stms_at(address)) or 20
            what = f"The connections of {station_name(address)}"
            self._check(since, sizes.total(), limit, sizes.most_common(1)[0][0], what)
        self._judge_outside(since)
        nodes, stms = len(self.nodes - {None}), sum(peer.working for peer in watch.peers.values())
        for count, most, what in (
            (nodes, MOST_NODES, "nodes send on the bus"),
            (stms, MOST_STMS, "STMs are connected"),
        ):
            if count > most:
                watch.report(SIZE, "line", f"{count} {what}, and {most} is the most", certain=True)

    def _judge_outside(self, since: Time) -> None:
        sizes: Counter[tuple[int, Culprit, str]] = Counter()
        for (sender, receiver, source, target), size in self.outside.items():
            if {sender, receiver} == {"onboard", "stm"}:
                stm = station_name(source if sender == "stm" else target)
                sizes[10, "line", f"Frames outside the interface between the on-board and {stm}"] += size
            elif sender == receiver == "onboard":
                sizes[200, "onboard", "Frames within the on-board"] += size
            elif sender == receiver == "stm":
                sizes[50, "stm", f"Frames from {station_name(source)} to STM addresses"] += size
            elif sender == "other":
                sizes[50, "line", "Frames of other stations"] += size
        for (limit, culprit, what), size in sizes.items():
            self._check(since, size, limit, culprit, what)

    def _check(self, since: Time, size: int, limit: int, culprit: Culprit, what: str) -> None:
        span = self._watch.now - since
        if (rate := 8 * size * SECOND / span / 1000) > limit:
            text = f"{what} took {rate:.1f} kbit/s over {format_duration(round(span, -6))}; the limit is {limit}"
            self._watch.report(LOAD, culprit, text, certain=True)


def _may_be_active(peer: Peer, since: Time) -> bool:
    return peer.state in ("", *_ACTIVE) or any(peer.left.get(state, since) > since for state in (*_ACTIVE, ""))

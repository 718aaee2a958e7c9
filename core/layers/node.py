"""A station that takes part in both safety layers: frames of the application above, FDL frames below."""

import random
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Final, NamedTuple

from core.clock import MS, Time
from core.language.names import Nid
from core.layers import fdl, sll, stl
from core.layers.clocks import LocalClock, ReferenceClock
from core.layers.connection import Connection
from core.layers.parameters import Complaint, Function, Parameters, functions_in
from core.layers.safe_link import NEVER, SafeLink
from core.layers.sll import Level, Reason, Route
from core.trace.frames import Frame, Sap

_CARRIERS: Final = fdl.SDA | fdl.SDN
_SHORTEST_STM_2: Final = 13


@dataclass(frozen=True, slots=True)
class Parts:
    """The classes that a node is made of. Faults and the bench's wrong telegrams put their own here."""

    link: type[SafeLink] = SafeLink
    connection: type[Connection] = Connection
    reference_clock: type[ReferenceClock] = ReferenceClock
    local_clock: type[LocalClock] = LocalClock


class Grievance(NamedTuple):
    """A complaint, and where it arose."""

    complaint: Complaint
    sap: int
    stms: tuple[int, ...] = ()
    final: bool = False


class Node(ABC):
    """Each call leaves its results in the four lists, which the caller empties."""

    clock: ReferenceClock | LocalClock

    def __init__(self, parameters: Parameters, parts: Parts, seed: int) -> None:
        self.parameters, self.parts = parameters, parts
        self.line: list[bytes] = []
        """FDL frames to send."""
        self.up: list[Frame] = []
        """For the application."""
        self.grievances: list[Grievance] = []
        self.unsent: list[tuple[Frame, str]] = []
        """Messages of the application that cannot leave, and why."""
        self.now: Time = 0
        self.connections: dict[Route, Connection] = {}
        """By the route of what they receive."""
        self.functions: dict[int, Function] = {}
        """As the last STM-2 has told."""
        self._came: tuple[Time, Time] = 0, 0
        self._random = random.Random(seed)
        self._counts: dict[tuple[int, int], int] = {}
        self._last_frames: dict[tuple[int, int], bytes] = {}
        self._last_telegrams: dict[Route, bytes] = {}
        self._deadline: Time | None = None

    @property
    def deadline(self) -> Time:
        if self._deadline is None:
            self._deadline = min([self._own_deadline(), *(each.deadline for each in self.connections.values())])
        return self._deadline

    def begin(self, now: Time) -> None:
        """Before anything is done to it or to one of its parts."""
        self.now, self._deadline = now, None

    def tick(self, now: Time) -> None:
        if self.deadline > now:
            return
        self.begin(now)
        self._tick()
        for connection in self.connections.values():
            if connection.deadline <= now:
                connection.tick()

    def hear(self, now: Time, data: bytes, came: tuple[Time, Time] | None = None) -> None:
        """An FDL frame, or noise. It came between the two instants of `came`, or else just now."""
        _, target, source, _, sap, source_sap, unit, _, fault = frame = fdl.decode(data)
        if fault or target is None or source is None or sap is None or frame.service not in _CARRIERS:
            return
        route = Route(source, target, sap)
        if source_sap != sap or self._is_copy(route, data, unit):
            return
        self.begin(now)
        self._came = came or (now, now)
        if target == fdl.MULTICAST:
            self._multicast(route, unit)
        elif connection := self.connections.get(route) or self._called(route):
            connection.link.receive(now, unit)

    def _is_copy(self, route: Route, data: bytes, unit: bytes) -> bool:
        """A retry has the same frame count bit, and so the same bytes.

        A partner with two buses sends on both (SUBSET-057 9.3.1.1).
        """
        pair = route.source, route.target
        retry = self._last_frames.get(pair) == data
        self._last_frames[pair] = data
        connection = self.connections.get(route)
        if connection is None or not connection.link.partner.dual_bus:
            return retry
        before, self._last_telegrams[route] = self._last_telegrams.get(route), unit
        return before == unit

    # For its connections

    def random(self) -> int:
        return self._random.getrandbits(32)

    def transmit(self, route: Route, telegram: bytes) -> None:
        pair = route.source, route.target
        count = self._counts[pair] = self._counts.get(pair, -1) + 1
        self.line.append(sll.frame(route, telegram, count))

    def wrong_age(self, stamp: int, static: int, dynamic: int) -> tuple[int, Complaint] | None:
        """The reason to refuse the telegram that has just come (SUBSET-056 7.8). The times are its sender's, in ms."""
        own = self.parameters
        least, most = (stl.difference(self.clock.read(time), stamp) for time in self._came)
        static += own.static_time // MS
        doubt = (own.inaccuracy + own.slack) // MS
        if most <= static - doubt:
            text = f"sent a time stamp that is too young: its age is {most} ms"
            return Reason.STAMP_TOO_YOUNG, Complaint(text, "SUBSET-056 7.8.1.14.1", "time")
        if least >= static + dynamic + own.dynamic_time // MS + doubt:
            text = f"sent a time stamp that is too old: its age is {least} ms"
            return Reason.STAMP_TOO_OLD, Complaint(text, "SUBSET-056 7.8.1.14.2", "time")
        return None

    def closed(self, connection: Connection, final: bool, complaint: Complaint | None) -> None:
        """By the partner or by a layer, not by the application."""
        sap = connection.route.sap
        self.up += [Frame.disconnect(nid_stm, sap, final=final) for nid_stm in connection.stms]
        if complaint:
            self.grievances.append(Grievance(complaint, sap, tuple(connection.stms), final))

    def renewed(self, connection: Connection) -> SafeLink:
        """The link for an application that connects after a final disconnection. Only a restart ends Defect."""
        return connection.link

    def admits(self, route: Route, level: Level) -> bool:
        return False

    def opened(self, connection: Connection) -> None:  # noqa: B027
        """It has begun to run."""

    def _read_functions(self, frame: Frame) -> None:
        if frame.sap == Sap.CONTROL and len(frame.payload) >= _SHORTEST_STM_2:
            for packet in frame.decoded.packets:
                if packet.nid == Nid.ADDRESSES and packet.complete:
                    self.functions = functions_in(packet.values)

    def _own_deadline(self) -> Time:
        return NEVER

    def _called(self, route: Route) -> Connection | None:
        """A connection for a telegram that belongs to none."""
        return None

    def _multicast(self, route: Route, unit: bytes) -> None:  # noqa: B027
        """One of another station."""

    @property
    @abstractmethod
    def synchronised(self) -> bool: ...

    @abstractmethod
    def take(self, now: Time, frame: Frame) -> None:
        """A frame of the application."""

    @abstractmethod
    def connection_of(self, nid_stm: int, sap: int) -> Connection | None: ...

    @abstractmethod
    def message(self, connection: Connection, message: bytes) -> None:
        """One that has come, and has passed both layers."""

    @abstractmethod
    def _tick(self) -> None: ...

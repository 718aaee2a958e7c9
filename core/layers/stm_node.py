"""One or several STMs on the bus: a local clock, the receiver of the multicasts, and the master of each connection."""

from typing import Final

from core.clock import MS, Time
from core.layers import sll, stations, stl
from core.layers.clocks import LocalClock
from core.layers.connection import NOT_OPEN, Connection
from core.layers.listener import message_in
from core.layers.node import Grievance, Node, Parts
from core.layers.parameters import Complaint, Function, Parameters
from core.layers.sll import Command, Reason, Route
from core.trace.frames import ALL_STMS, Frame, Kind, Sap

_CONFIGURABLE: Final = range(stations.STM_ADDRESSES.start, stations.FIRST_FIXED_ADDRESS)
_EXACT: Final[Time] = 20 * MS
"""A Sync whose arrival is known less well, and less well than the slack, makes no pair."""


class StmNode(Node):
    clock: LocalClock

    def __init__(self, parameters: Parameters, parts: Parts, seed: int) -> None:
        super().__init__(parameters, parts, seed)
        self.clock = parts.local_clock(parameters)
        self.addresses = dict(parameters.addresses)
        """Of each STM that has one yet."""
        self._by_stm: dict[tuple[int, int], Connection] = {}
        self._sequences: dict[Route, int] = {}
        self._startups: dict[Route, stl.Startup] = {}

    @property
    def synchronised(self) -> bool:
        return self.clock.state == "synchronised"

    def take(self, now: Time, frame: Frame, place: Function | None = None) -> None:
        """`place` is where a CONNECT goes, if not where STM-2 has told."""
        self.begin(now)
        if frame.kind == Kind.CONNECT:
            self._choose(frame.nid_stm, frame.sap, place or self.place_of(frame.sap))
        if frame.kind != Kind.TIME and (connection := self.connection_of(frame.nid_stm, frame.sap)):
            connection.take(frame)
        elif frame.kind == Kind.DATA:
            self.unsent.append((frame, NOT_OPEN))

    def connection_of(self, nid_stm: int, sap: int) -> Connection | None:
        return self._by_stm.get((nid_stm, sap))

    def place_of(self, sap: int) -> Function:
        address, level = self.functions.get(sap, Function())
        return Function(address, min(level, self.parameters.safety_level))

    def address_of(self, nid_stm: int) -> int:
        """SUBSET-035 6.4.1.2 and 6.4.1.3."""
        if nid_stm not in self.addresses:
            usual = stations.FIRST_FIXED_ADDRESS + nid_stm
            choices = ([usual] if usual in stations.STM_ADDRESSES else []) + list(_CONFIGURABLE)
            taken = self.addresses.values()
            self.addresses[nid_stm] = next((each for each in choices if each not in taken), choices[0])
        return self.addresses[nid_stm]

    def _choose(self, nid_stm: int, sap: int, place: Function) -> None:
        route = Route(self.address_of(nid_stm), place.address, int(sap))
        if (before := self._by_stm.get((nid_stm, sap))) and before.route != route:
            before.take(Frame.disconnect(nid_stm, sap, final=False))
        if route.back not in self.connections:
            self.connections[route.back] = self.parts.connection(self, route, master=True)
        connection = self._by_stm[nid_stm, sap] = self.connections[route.back]
        connection.level = place.level

    def message(self, connection: Connection, message: bytes) -> None:
        frame = Frame.data(connection.stms[0], connection.route.sap, message)
        self._read_functions(frame)
        self.up.append(frame)

    def _own_deadline(self) -> Time:
        return self.clock.deadline

    def _tick(self) -> None:
        self._isolate(self.clock.tick(self.now))

    def _isolate(self, complaint: Complaint | None) -> None:
        """SUBSET-056 7.4.1.7.4.4."""
        if complaint:
            self.grievances.append(Grievance(complaint, stl.REFERENCE_TIME_SAP))
            for connection in self.connections.values():
                connection.close(Reason.SYNCHRONISATION_LOST, final=True, complaint=complaint)

    def _multicast(self, route: Route, unit: bytes) -> None:
        if route.sap not in stations.MULTICAST_SAPS or self.clock.state == "isolated":
            return
        telegram = sll.decode(unit, multicast=True)
        if telegram is None or not sll.crc_holds(route, unit):
            complaint = Complaint("sent a multicast with a wrong CRC", "SUBSET-057 6.2.1")
            self.grievances.append(Grievance(complaint, route.sap))
            return
        # Until the clock is synchronised nothing depends on the sender, so it may start anew.
        last = self._sequences.get(route, -1)
        if telegram.sequence == last or (telegram.sequence < last and self.synchronised):
            return
        self._sequences[route] = telegram.sequence
        if telegram.kind == Command.SYNC and route.sap == stl.REFERENCE_TIME_SAP:
            if sync := stl.Sync.unpack(telegram.net):
                self._sync(sync)
        elif telegram.kind == Command.STARTUP:
            if startup := stl.Startup.unpack(telegram.net):
                self._startups[route] = startup
        elif telegram.kind == Command.MULTICAST_DATA and route.sap == Sap.ODOMETER:
            self._odometer(self._startups.get(route), telegram.net)

    def _sync(self, sync: stl.Sync) -> None:
        before, (earliest, came) = (self.synchronised, self.clock.adjustment), self._came
        exact = came - earliest <= max(_EXACT, self.parameters.slack // 2)
        self._isolate(self.clock.sync(sync, came, exact=exact))
        if self.synchronised and before != (True, self.clock.adjustment):
            self.up.append(Frame.reference_time(self.clock.read(self.now)))
            for connection in self.connections.values():
                connection.go_on()

    def _odometer(self, startup: stl.Startup | None, net: bytes) -> None:
        parts = stl.unstamped(net)
        if startup is None or parts is None or not self.synchronised:
            return
        if wrong := self.wrong_age(parts[1], startup.static_time, startup.dynamic_time):
            self.grievances.append(Grievance(wrong[1], Sap.ODOMETER))
        else:
            self.up.append(Frame.data(ALL_STMS, Sap.ODOMETER, message_in(net) or b""))

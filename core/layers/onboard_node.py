"""The on-board on the bus: the reference clock, the odometer's multicast, and the slave of each connection."""

from typing import Final

from core.clock import MS, Time
from core.language.names import Nid
from core.layers import fdl, sll, stations, stl
from core.layers.clocks import ReferenceClock
from core.layers.connection import NOT_OPEN, Connection
from core.layers.node import Node, Parts
from core.layers.parameters import Function, Parameters
from core.layers.sll import Command, Level, Route
from core.trace.frames import ALL_STMS, Frame, Kind, Sap

_MOST_CONNECTIONS: Final = 1024
_EARLY_STARTUPS: Final[Time] = stl.EARLY_STARTUP_INTERVAL * 9 // 10
_LATE_STARTUPS: Final[Time] = stl.LATE_STARTUP_INTERVAL * 8 // 10


class OnboardNode(Node):
    clock: ReferenceClock

    def __init__(self, parameters: Parameters, parts: Parts, seed: int, now: Time, epoch: Time) -> None:
        """The reference time is 0 at `epoch`."""
        super().__init__(parameters, parts, seed)
        self.clock = parts.reference_clock(parameters, now, epoch)
        self._started = self._startup_due = now
        self._sequences: dict[Route, int] = {}

    @property
    def synchronised(self) -> bool:
        return True  # SUBSET-056 7.4.1.4

    def take(self, now: Time, frame: Frame) -> None:
        self.begin(now)
        if frame.kind == Kind.DATA and frame.sap == Sap.ODOMETER:
            self._send_odometer(frame)
        elif frame.kind in (Kind.DATA, Kind.DISCONNECT) and (
            connection := self.connection_of(frame.nid_stm, frame.sap)
        ):
            connection.take(frame)
            if frame.kind == Kind.DATA:
                self._read_functions(frame)
        elif frame.kind == Kind.DATA:
            self.unsent.append((frame, NOT_OPEN))

    def connection_of(self, nid_stm: int, sap: int) -> Connection | None:
        return next(
            (each for each in self.connections.values() if each.route.sap == sap and nid_stm in each.stms), None
        )

    def admits(self, route: Route, level: Level) -> bool:
        """Each function answers at its own address, and at every level up to its own (SUBSET-035 6.2.1.3)."""
        function = self.functions.get(route.sap, Function())
        return route.source == function.address and level <= function.level

    def opened(self, connection: Connection) -> None:
        if (nid_stm := stations.default_nid(connection.route.target)) is not None:
            self._introduce(connection, nid_stm)

    def message(self, connection: Connection, message: bytes) -> None:
        """Another STM at this address starts with its version. Any other message has a wrong NID_STM."""
        stms, nid_stm = connection.stms, message[0] if message else ALL_STMS
        if nid_stm not in stms:
            packets = Frame.data(nid_stm, 0, message).decoded.packets
            if not stms or (nid_stm != ALL_STMS and any(packet.nid == Nid.VERSION for packet in packets)):
                self._introduce(connection, nid_stm)
        self.up.append(Frame.data(nid_stm if nid_stm in stms else stms[0], connection.route.sap, message))

    def _introduce(self, connection: Connection, nid_stm: int) -> None:
        connection.stms.append(nid_stm)
        self.up.append(Frame.connect(nid_stm, connection.route.sap))

    def _called(self, route: Route) -> Connection | None:
        addresses = {*stations.ONBOARD_ADDRESSES, *(function.address for function in self.functions.values())}
        if route.target not in addresses or route.source in addresses or len(self.connections) >= _MOST_CONNECTIONS:
            return None
        connection = self.connections[route] = self.parts.connection(self, route.back, master=False)
        return connection

    def _own_deadline(self) -> Time:
        return min(self.clock.deadline, self._startup_due)

    def _tick(self) -> None:
        if self.clock.deadline <= self.now and (sync := self.clock.sync(self.now)):
            route = Route(stations.CONTROL_ADDRESS, fdl.MULTICAST, stl.REFERENCE_TIME_SAP)
            self._send_multicast(route, Command.SYNC, sync.pack())
        if self._startup_due <= self.now:
            self._send_startup()

    @property
    def _odometer(self) -> Route:
        return Route(self.functions.get(Sap.ODOMETER, Function()).address, fdl.MULTICAST, Sap.ODOMETER.value)

    def _send_startup(self) -> None:
        """SUBSET-056 6.6.1."""
        early = self.now - self._started < stl.STARTUP_PHASE
        self._startup_due = self.now + (_EARLY_STARTUPS if early else _LATE_STARTUPS)
        startup = stl.Startup(self.parameters.dynamic_time // MS, self.parameters.static_time // MS)
        self._send_multicast(self._odometer, Command.STARTUP, startup.pack())

    def _send_odometer(self, frame: Frame) -> None:
        if len(frame.payload) > stl.LONGEST_MULTICAST:
            self.unsent.append((frame, f"a multicast has room for {stl.LONGEST_MULTICAST} bytes"))
            return
        route = self._odometer
        if route not in self._sequences:
            self._send_startup()
        self._send_multicast(route, Command.MULTICAST_DATA, stl.stamped(frame.payload, self.clock.read(self.now)))

    def _send_multicast(self, route: Route, kind: int, net: bytes) -> None:
        """Twice (SUBSET-057 6.2.1.1)."""
        sequence = self._sequences[route] = self._sequences.get(route, -1) + 1
        frame = sll.frame(route, sll.encode(route, 4, kind, sequence, net))
        self.line += (frame, frame)

"""Turns what is heard on a bus into the events of a trace. It sends nothing and judges nothing (docs/bus.md)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Final, TypeAlias

from core.clock import Time
from core.language.names import Nid
from core.layers import fdl, sll, stations, stl
from core.layers.lane import Lane
from core.layers.routes import Clues, looks_multicast, solve_route
from core.layers.sll import Command, Route
from core.trace.events import TAKEN, Body, Layer, Party, Status, Telegram, Traffic
from core.trace.frames import ALL_STMS, Frame, Kind, Sap, Side, partner_of

MAX_LANES: Final = 2048
"""A bus of 24 nodes has a few hundred. Beyond this, the lane that was found first is forgotten."""

_HEADER: Final = 9
"""Of an SD2 frame with both SAPs."""
_DATA: Final = Kind.DATA
_CARRIERS: Final = fdl.SDA | fdl.SDN
_AFTER_REQUEST: Final = frozenset(
    {Command.CONNECT_CONFIRM, Command.AUTHENTICATION, Command.AUTHENTICATION_ACK, Command.READY_TO_RUN, Command.RUN}
)

_Key: TypeAlias = tuple[int | None, int | None, int | None, int | None, Party | None]
"""Source, target, their SAPs, and the sender where the log names it instead of its address."""


@dataclass(slots=True)
class _Connection:
    """Both directions. Several STMs may share it (SUBSET-035 6.3.1.4)."""

    stms: list[int] = field(default_factory=list)
    lanes: list[Lane] = field(default_factory=list)
    open: bool = False
    whole: bool = False
    """Everything since its Connect Request was heard."""


@dataclass(slots=True)
class _Way:
    """One direction, with what all its events have in common."""

    lane: Lane
    source: int | None
    target: int | None
    sap: int | None
    sender: Party
    receiver: Party
    function: int | None
    connection: _Connection

    @property
    def between_sides(self) -> bool:
        return {self.sender, self.receiver} == {"onboard", "stm"}


class Listener:
    """Give it everything in the order in which it was heard. Its memory does not grow with the traffic.

    `saps` maps an implementer's SAP to the standard SAP whose function it carries. `roles` tells the side of an
    address that is not as in SUBSET-035 6.4. `bench` is the side that the bench itself plays on this bus, if any.
    """

    def __init__(
        self, saps: Mapping[int, int] | None = None, roles: Mapping[int, Side] | None = None, bench: Side | None = None
    ) -> None:
        self._saps = dict(saps or {})
        self._roles: dict[int | None, Party] = dict((roles or {}).items())
        self._bench = bench
        self._ways: dict[_Key, _Way] = {}
        self._headers: dict[bytes, _Way] = {}
        self._stms: dict[int | None, int] = {}
        """The first NID_STM heard from an address that does not tell it."""
        self._plain: dict[tuple[bytes, int], Telegram] = {}
        """Tokens, acknowledgements and polls are most of a bus, and always the same few."""

    def place(self, nid_stm: int, address: int) -> None:
        """Tell which STM has an address, before its first message does."""
        self._stms[address] = nid_stm

    def frame(self, time: Time, data: bytes, seq: int, bus: int = 1) -> list[Body]:
        """An FDL frame, or noise. Gives its Telegram, which must get this `seq`, and then the Traffic in it."""
        if len(data) <= fdl.FIXED_SIZES[fdl.SD1] and (known := self._plain.get((data, bus))):
            return [known]
        # A header that has been decoded once need not be again.
        if (way := self._headers.get(data[:_HEADER])) and fdl.is_whole(data):
            return self._heard(time, data, "fdl", data[_HEADER:-2], way, seq, bus)
        frame = fdl.decode(data)
        _, target, source, _, sap, source_sap, unit, _, fault = frame
        if not fault and sap is not None and source_sap is not None and frame.service in _CARRIERS:
            key = source, target, sap, source_sap, None
            if way := self._ways.get(key) or self._new_way(key, unit):
                if frame.start == fdl.SD2 and frame.offset == _HEADER:
                    if len(self._headers) >= MAX_LANES:
                        self._headers.clear()
                    self._headers[data[:_HEADER]] = way
                return self._heard(time, data, "fdl", unit, way, seq, bus)
        if fault:
            return [Telegram(data, "fdl", "other", "other", bus=bus, status="damaged")]
        sender, receiver = self._party(source), self._party(target)
        plain = Telegram(data, "fdl", sender, receiver, sender == self._bench, source, target, sap, bus=bus)
        if len(data) <= fdl.FIXED_SIZES[fdl.SD1] and len(self._plain) < MAX_LANES:
            self._plain[data, bus] = plain
        return [plain]

    def telegram(
        self,
        time: Time,
        data: bytes,
        seq: int,
        source: int | None = None,
        target: int | None = None,
        sap: int | None = None,
        sender: Side | None = None,
        bus: int = 1,
    ) -> list[Body]:
        """A telegram of the Safe Link Layer, with whatever the log says beside it. The result is as for `frame`."""
        if target is None and looks_multicast(data):
            target = fdl.MULTICAST
        key: _Key = source, target, sap, sap, sender if source is None else None
        if (source is None or target is None or sap is None) and len(data) >= sll.HEADER:
            key = self._complete(data, Clues(source, target, sap)) or key
        if way := self._ways.get(key) or self._new_way(key, data):
            return self._heard(time, data, "sll", data, way, seq, bus)
        sides = sender or self._party(source), self._party(target)
        return [Telegram(data, "sll", *sides, False, source, target, sap, bus=bus)]

    def _complete(self, data: bytes, clues: Clues) -> _Key | None:
        """The route of a telegram whose log gives only part of it."""
        multicast = clues.target == fdl.MULTICAST
        telegram = sll.decode(data, multicast)
        if telegram is None or telegram.level != 4:
            return None
        in_turn = None
        for key, way in self._ways.items():
            route, last = way.lane.route, way.lane.last
            if route is None or last is None or way.lane.multicast != multicast:
                continue
            if sll.crc_holds(route, data, last + 1) and clues.allow(route):
                return key
            if (last + 1 - telegram.sequence) % 256 == 0 and clues.allow(route):
                in_turn = key
        route = solve_route(data, clues)
        # Among all SAPs, some route fits a damaged telegram now and then.
        if route and (in_turn is None or multicast or route.sap in stations.CONNECTION_SAPS):
            return route.source, route.target, route.sap, route.sap, None
        return in_turn  # Its CRC is wrong, and that lane will say so.

    def _party(self, address: int | None) -> Party:
        return self._roles.get(address) or stations.party_of(address)

    def _sides(self, key: _Key) -> tuple[Party, Party]:
        source, target, sap, _, named = key
        sender, receiver = named or self._party(source), self._party(target)
        if target == fdl.MULTICAST:
            sender = "onboard" if source is None and named is None else sender
            return sender, "stm" if sender == "onboard" else "other"
        # Whoever talks with STM Control is an STM, even at a wrong address.
        to_control = sap == Sap.CONTROL and stations.CONTROL_ADDRESS in (source, target)
        if receiver == "other" and sender in ("onboard", "stm") and (target is None or to_control):
            return sender, partner_of("stm" if sender == "stm" else "onboard")
        if sender == "other" and receiver in ("onboard", "stm") and (source is None or to_control):
            return partner_of("stm" if receiver == "stm" else "onboard"), receiver
        return sender, receiver

    def _new_way(self, key: _Key, data: bytes) -> _Way | None:
        """None for traffic that is outside the interface and does not prove to be of the Safe Link Layer."""
        source, target, sap, source_sap, _ = key
        multicast = target == fdl.MULTICAST
        route = None
        if source is not None and target is not None and sap is not None:
            route = Route(source, target, sap, None if source_sap == sap else source_sap)
        way = _Way(Lane(route, multicast), source, target, sap, *self._sides(key), None, _Connection())
        function = self._saps.get(sap, sap) if sap is not None else None
        if way.between_sides and function in (stations.MULTICAST_SAPS if multicast else stations.CONNECTION_SAPS):
            way.function = function
        elif route is not None and not _is_safe_link(route, data):
            return None
        if way.sender in ("onboard", "stm") and way.sender != way.receiver and not multicast:
            named = partner_of("stm" if way.sender == "stm" else "onboard") if target is None else None
            if back := self._ways.get((target, source, source_sap, sap, named)):
                way.connection = back.connection
        way.connection.lanes = [*way.connection.lanes[-1:], way.lane]
        if len(self._ways) >= MAX_LANES:
            del self._ways[next(iter(self._ways))]
            self._headers.clear()
        self._ways[key] = way
        return way

    def _heard(self, time: Time, data: bytes, layer: Layer, unit: bytes, way: _Way, seq: int, bus: int) -> list[Body]:
        lane = way.lane
        telegram = sll.decode(unit, lane.multicast)
        status: Status
        if telegram is None or telegram.level is None:
            status, command, number = "malformed", None, None
        elif lane.route is None and telegram.level == 4:  # No route makes its CRC hold.
            status, command, number = "crc", telegram.command, telegram.sequence
        elif way.sap is None:  # Several connections may be mixed here, so their numbers say nothing.
            command, number = telegram.command, telegram.sequence
            status = "copy" if lane.has_just_had(time, unit, bus) else "unchecked"
        else:
            command = telegram.command
            status, number = lane.follow(time, unit, telegram, bus)
        sender, receiver = way.sender, way.receiver
        by_bench = sender == self._bench
        source, target, sap, serves = way.source, way.target, way.sap, way.function
        found: list[Body] = [
            Telegram(data, layer, sender, receiver, by_bench, source, target, sap, command, number, bus, status, serves)
        ]
        if telegram is None or status not in TAKEN:
            return found
        if status == "gap":
            way.connection.whole = False
        if telegram.kind != Command.IDLE and (way.function is not None or way.between_sides):
            for frame in self._carried(way, telegram):
                found.append(Traffic(frame, sender, receiver, by_bench, "bus", seq))
        return found

    def _carried(self, way: _Way, telegram: sll.Telegram) -> list[Frame]:
        kind = telegram.kind
        sap = way.sap if way.function is None else way.function
        if kind in (Command.DATA, Command.MULTICAST_DATA):
            message = message_in(telegram.net)
            return [] if message is None else self._message(way, sap, message)
        if kind == Command.SYNC:
            sync = stl.Sync.unpack(telegram.net)
            return [Frame.reference_time(sync.previous_time)] if sync and sync.number else []  # SUBSET-056 6.3.1.8
        if sap is None:
            return []
        connection = way.connection
        if kind == Command.CONNECT_REQUEST or (kind in _AFTER_REQUEST and not connection.open):
            connection.open, connection.whole = True, kind == Command.CONNECT_REQUEST
            connection.stms = self._usual_stm(way)
            return [Frame.connect(nid, sap) for nid in connection.stms]
        if kind == Command.DISCONNECT and (disconnect := sll.Disconnect.unpack(telegram.net)):
            connection.open = False
            for lane in connection.lanes:
                lane.closed = True
            stms = connection.stms or self._usual_stm(way)
            return [Frame.disconnect(nid, sap, final=disconnect.final) for nid in stms]
        return []

    def _usual_stm(self, way: _Way) -> list[int]:
        address = way.source if way.sender == "stm" else way.target
        nid = self._stms.get(address, stations.default_nid(address))
        return [] if nid is None else [nid]

    def _message(self, way: _Way, sap: int | None, message: bytes) -> list[Frame]:
        connection = way.connection
        nid = ALL_STMS if way.lane.multicast or not message else message[0]
        if sap is None:
            return [Frame.data(nid, stations.sap_of(Frame.data(0, 0, message).decoded), message)]
        frame = Frame(_DATA, nid, sap, message)
        if way.lane.multicast or nid in connection.stms:
            return [frame]
        # Another STM at this address starts with its version. Any other message has a wrong NID_STM.
        starts = way.sender == "stm" and any(packet.nid == Nid.VERSION for packet in frame.decoded.packets)
        usual = connection.stms or self._usual_stm(way)
        if usual and (nid == ALL_STMS or (connection.whole and not starts)):
            return [Frame.data(usual[0], sap, message)]
        connection.stms.append(nid)
        if not usual and nid != ALL_STMS:
            self._stms[way.source if way.sender == "stm" else way.target] = nid
        return [Frame.connect(nid, sap), frame] if connection.open and starts else [frame]


def message_in(net: bytes) -> bytes | None:
    """The application message in net data. Real devices put bytes between its L_MESSAGE and the time stamp."""
    if len(net) < stl.STAMP:
        return None
    message = net[: -stl.STAMP]
    if len(message) > 2 and message[1] < len(message):
        shorter = message[: message[1]]
        # A wrong L_MESSAGE is left for the decoder to find.
        if Frame.data(0, 0, shorter).decoded.ok:
            return shorter
    return message


def _is_safe_link(route: Route, data: bytes) -> bool:
    """Whether bytes that could be any protocol prove to be a telegram."""
    multicast = route.target == fdl.MULTICAST
    telegram = sll.decode(data, multicast)
    if telegram is None or telegram.kind is None:
        return False
    if multicast:
        return sll.crc_holds(route, data)
    if telegram.level == 4:
        return sll.solve_sequence(route, data) is not None
    if telegram.kind in (Command.CONNECT_REQUEST, Command.CONNECT_CONFIRM):
        setup = sll.Setup.unpack(telegram.net)
        return setup is not None and setup.prefix == sll.PREFIX and setup.random & 0xFF == telegram.sequence
    message = message_in(telegram.net) if telegram.kind == Command.DATA else None
    return message is not None and Frame.data(0, 0, message).decoded.ok

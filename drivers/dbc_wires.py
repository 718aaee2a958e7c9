"""Wires that are signals of a DBC file, on cantools."""

import threading
import time
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import can
import cantools.database
from cantools.database.can import Database, Message

from core.encoding import evident_encoding
from core.errors import InputError, nearest
from drivers.can_isotp import IsoTpTransport
from drivers.can_port import MAX_STANDARD_ID, CanPort, Settings, parse
from drivers.link import LinkError
from drivers.transport import POLL_S, Damage, Transport, cause_of
from drivers.wires import Channel, Sense, Wiring

MAX_DBC_BYTES = 8 * 2**20
MISSED_CYCLES = 3
MIN_STALE_S = 0.5


@dataclass(frozen=True, slots=True)
class Place:
    channel: Channel
    message: Message
    signal: str


def look_up(channels: list[Channel]) -> list[Place]:
    """Find each wire's signal, or raise InputError."""
    databases: dict[str, Database] = {}
    places = []
    for channel in channels:
        path = str(channel.wire.dbc)
        try:
            _bus_of(channel)
            if path not in databases:
                databases[path] = _load(Path(path))
            places.append(_place(channel, databases[path]))
        except InputError as error:
            raise InputError(f"wires.{channel.name}: {error}") from None
    return places


def _bus_of(channel: Channel) -> Settings | None:
    return parse("can:" + channel.wire.bus.removeprefix("can:")) if channel.wire.bus else None


def _load(path: Path) -> Database:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_DBC_BYTES + 1)
        if len(data) > MAX_DBC_BYTES:
            raise ValueError(f"it is larger than {MAX_DBC_BYTES // 2**20} MB")
        # Names are ASCII, so the file's 8-bit encoding matters only to comments and units, which are not used.
        encoding = evident_encoding(data) or "utf-8-sig"
        text = data.decode(encoding, "replace" if encoding == "utf-8-sig" else "strict")
        if not text.strip():
            raise ValueError("it is empty")
        database = Database(strict=True)
        database.add_dbc_string(text)
    except Exception as error:  # The parser raises KeyError and the like for a file that is only half right.
        raise InputError(f"cannot read the DBC file {path}: {cause_of(error)[:200]}") from None
    return database


def _place(channel: Channel, database: Database) -> Place:
    wanted = str(channel.wire.can_signal)
    known = {f"{message.name}.{signal.name}": message for message in database.messages for signal in message.signals}
    if wanted not in known:
        raise InputError(f"{channel.wire.dbc} has no signal {wanted}{nearest(wanted, known)}")
    message = known[wanted]
    if not channel.read and (message.is_multiplexed() or message.length > 8):
        raise InputError(f"the bench sends only plain messages of classic CAN, and {message.name} is not one")
    return Place(channel, message, wanted.partition(".")[2])


def connect(wiring: Wiring, channels: list[Channel], transport: Transport) -> None:
    own = transport.port if isinstance(transport, IsoTpTransport) else None
    buses = {own.name: _Bus(wiring, own)} if own else {}
    for place in look_up(channels):
        name, settings = place.channel.name, _bus_of(place.channel) or (own.settings if own else None)
        if settings is None:
            raise InputError(f"wires.{name}: 'bus' is needed, because the link is not a CAN one")
        if own and settings.name == own.name:
            taken = [(identifier, identifier > MAX_STANDARD_ID) for identifier in (own.settings.tx, own.settings.rx)]
            if _identity(place.message) in taken:
                raise InputError(f"wires.{name}: {place.message.name} has an identifier that the link itself uses")
        if settings.name not in buses:
            port = CanPort(settings)
            wiring.opened.callback(port.close)
            wiring.counts.append(port.counts)
            buses[settings.name] = _Bus(wiring, port)
            wiring.jobs.append(buses[settings.name].read)
        buses[settings.name].add(place)
    for bus in buses.values():
        bus.start()


def _identity(message: Message) -> tuple[int, bool]:
    return message.frame_id, message.is_extended_frame


class _Incoming:
    """A signal that the bench reads. It is unknown until its message first comes."""

    def __init__(self, place: Place, sense: Sense) -> None:
        self._place, self.sense = place, sense
        cycle = (place.message.cycle_time or 0) / 1000
        # A multiplexed message gives each of its pages in turn.
        pages = len({page for signal in place.message.signals for page in signal.multiplexer_ids or ()}) or 1
        self._stale_s = max(MISSED_CYCLES * cycle * pages, MIN_STALE_S) if cycle else None
        self._seen: float | None = None

    def take(self, data: bytes) -> None:
        message, signal = self._place.message, self._place.signal
        try:
            raw = message.decode_simple(data, decode_choices=False, scaling=False).get(signal)
        except cantools.database.DecodeError as error:
            self.sense.fail(f"{message.name} does not fit the DBC file: {cause_of(error)}")
            return
        if raw in (0, 1):
            self._seen = time.perf_counter()
            self.sense.sample(raw == 1)
        elif raw is not None:
            # Wider signals use the other values for "error" and "not available".
            self.sense.fail(f"{message.name}.{signal} is {raw}, neither 0 nor 1")

    def tick(self) -> None:
        if self._stale_s and self._seen is not None and time.perf_counter() - self._seen > self._stale_s:
            self._seen = None
            self.sense.fail(f"the cyclic message {self._place.message.name} has not come for {self._stale_s:g} s")
        self.sense.settle()


class _Outgoing:
    """A message that the bench sends: at the start, at each change, and each cycle if it has one."""

    def __init__(self, message: Message, port: CanPort) -> None:
        self._message, self._port = message, port
        self.values = {signal.name: signal.raw_initial or 0 for signal in message.signals}
        self.names: list[str] = []
        self._lock = threading.Lock()
        self._due: float | None = 0

    def set(self, signal: str, level: bool) -> None:
        with self._lock:
            changed = self.values | {signal: int(level)}
            self._send(changed)
            self.values = changed

    def tick(self) -> None:
        with self._lock:
            if self._due is not None and time.perf_counter() >= self._due:
                self._send(self.values)

    def _send(self, values: dict[str, int | float]) -> None:
        message = self._message
        data = message.encode(values, scaling=False, strict=False)
        self._port.write(message.frame_id, data, extended=message.is_extended_frame)
        self._due = time.perf_counter() + message.cycle_time / 1000 if message.cycle_time else None


class _Bus:
    def __init__(self, wiring: Wiring, port: CanPort) -> None:
        self._wiring, self._port = wiring, port
        self._incoming: dict[tuple[int, bool], list[_Incoming]] = {}
        self._outgoing: dict[tuple[int, bool], _Outgoing] = {}

    def add(self, place: Place) -> None:
        channel, identity = place.channel, _identity(place.message)
        if identity in (self._outgoing if channel.read else self._incoming):
            raise InputError(f"wires.{channel.name}: the bench cannot both send and read {place.message.name}")
        if channel.read:
            self._incoming.setdefault(identity, []).append(_Incoming(place, self._wiring.sense(channel)))
        else:
            outgoing = self._outgoing.setdefault(identity, _Outgoing(place.message, self._port))
            outgoing.values[place.signal] = int(channel.first_level)
            outgoing.names.append(channel.name)
            self._wiring.drive(channel, partial(outgoing.set, place.signal))

    def start(self) -> None:
        # Two jobs, because a full transmit buffer must not hold up the debouncing.
        if self._incoming:
            self._port.taps.append(self._take)
            self._wiring.poll(self._tick_incoming)
        if self._outgoing:
            self._wiring.poll(self._tick_outgoing)

    def read(self) -> None:
        """For a bus that carries only wires. On the link's own bus, the link's reader does this."""
        found = self._port.read(POLL_S)
        if isinstance(found, Damage):
            self._wiring.inbox.damage(found.cause)

    def _take(self, message: can.Message) -> None:
        for incoming in self._incoming.get((message.arbitration_id, message.is_extended_id), ()):
            incoming.take(bytes(message.data))

    def _tick_incoming(self) -> None:
        for signals in self._incoming.values():
            for incoming in signals:
                incoming.tick()

    def _tick_outgoing(self) -> None:
        for outgoing in self._outgoing.values():
            if any(self._wiring.in_use(name) for name in outgoing.names):
                try:
                    outgoing.tick()
                except LinkError:
                    if self._wiring.answered:  # Until then, the node that must acknowledge may still be starting.
                        raise

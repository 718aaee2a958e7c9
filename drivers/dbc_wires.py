"""Wires that are signals of a DBC file, on cantools."""

import threading
import time
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import can
import cantools.database
from can.util import CAN_FD_DLC
from cantools.database.can import Message

from core.errors import InputError
from drivers.can_isotp import IsoTpTransport
from drivers.can_port import MAX_STANDARD_ID, CanPort, Settings, parse
from drivers.dbc_file import Bits, DbcFile, selectors, switches_bit_rate
from drivers.link import LinkError
from drivers.transport import POLL_S, Damage, Transport, cause_of
from drivers.wires import Channel, Sense, Wiring

MISSED_CYCLES = 3
MIN_STALE_S = 0.5
MOST_PAGES = 256


@dataclass(frozen=True, slots=True)
class Place:
    channel: Channel
    message: Message
    signal: str
    bits: Bits
    selectors: list[tuple[Bits, list[int]]]


def look_up(channels: list[Channel]) -> list[Place]:
    """Find each wire's signal, or raise InputError."""
    files: dict[str, DbcFile] = {}
    places = []
    for channel in channels:
        path = str(channel.wire.dbc)
        try:
            _bus_of(channel)
            if path not in files:
                files[path] = DbcFile(Path(path))
            places.append(_place(channel, files[path]))
        except InputError as error:
            raise InputError(f"wires.{channel.name}: {error}") from None
    return places


def _bus_of(channel: Channel) -> Settings | None:
    return parse("can:" + channel.wire.bus.removeprefix("can:")) if channel.wire.bus else None


def _place(channel: Channel, file: DbcFile) -> Place:
    message, signal = file.find(str(channel.wire.can_signal))
    place = Place(channel, message, signal.name, Bits(message, signal), selectors(message, signal))
    if not channel.read:
        if message.is_multiplexed():
            raise InputError(f"the bench sends no multiplexed message, and {message.name} is one")
        if message.length > 8 and not (message.is_fd and message.length in CAN_FD_DLC):
            kind = "CAN FD" if message.is_fd else "classic CAN"
            raise InputError(f"{message.name} has {message.length} bytes, which no frame of {kind} has")
        _start_data(message)
    return place


def _start_data(message: Message) -> int:
    """The start values of all its signals, as one big-endian number."""
    data = 0
    for signal in message.signals:
        if signal.raw_initial:
            data = Bits(message, signal).put(data, signal.raw_initial)
    return data


def connect(wiring: Wiring, channels: list[Channel], transport: Transport | None) -> None:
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
        self._pages: set[float] = {page for signal in place.message.signals for page in signal.multiplexer_ids or ()}
        """A multiplexed message gives each of its pages in turn, and may have some that the file does not list."""
        self._seen: float | None = None

    @property
    def _stale_s(self) -> float | None:
        cycle = (self._place.message.cycle_time or 0) / 1000
        return max(MISSED_CYCLES * cycle * (len(self._pages) or 1), MIN_STALE_S) if cycle else None

    def _holds_signal(self, data: bytes) -> bool:
        for selector, pages in self._place.selectors:
            if (page := selector.read(data)) not in pages:
                if len(self._pages) < MOST_PAGES:
                    self._pages.add(page)
                return False
        return True

    def take(self, data: bytes) -> None:
        message, signal = self._place.message, self._place.signal
        try:
            raw = self._place.bits.read(data) if self._holds_signal(data) else None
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
        self._data = _start_data(message)
        self._switch = message.is_fd and switches_bit_rate(message)
        self.wires: dict[str, Bits] = {}
        self._lock = threading.Lock()
        self._due: float | None = 0

    def add(self, place: Place) -> None:
        name, message = place.channel.name, self._message
        if message.is_fd and not self._port.carries_fd:
            raise InputError(
                f"wires.{name}: {message.name} is a CAN FD message, and {self._port.name} is open for classic CAN;"
                " give its URL the interface's options for CAN FD, such as fd=true"
            )
        if other := next((other for other, bits in self.wires.items() if bits.mask & place.bits.mask), None):
            raise InputError(f"wires.{name}: {message.name}.{place.signal} overlaps the signal of {other}")
        self.wires[name] = place.bits
        self._data = place.bits.put(self._data, int(place.channel.first_level))

    def set(self, bits: Bits, level: bool) -> None:
        with self._lock:
            changed = bits.put(self._data, int(level))
            self._send(changed)
            self._data = changed

    def tick(self) -> None:
        with self._lock:
            if self._due is not None and time.perf_counter() >= self._due:
                self._send(self._data)

    def _send(self, data: int) -> None:
        message = self._message
        identifier, extended = _identity(message)
        self._port.write(
            identifier, data.to_bytes(message.length), extended=extended, fd=message.is_fd, switch=self._switch
        )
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
            outgoing.add(place)
            self._wiring.drive(channel, partial(outgoing.set, place.bits))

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
            if any(self._wiring.in_use(name) for name in outgoing.wires):
                try:
                    outgoing.tick()
                except LinkError:
                    if self._wiring.answered:  # Until then, the node that must acknowledge may still be starting.
                        raise

"""Telegrams of the Safe Link Layer (SUBSET-057), point-to-point and multicast."""

import struct
from typing import Final, Literal, NamedTuple, Self, TypeAlias

from core.layers import crc, fdl

Level: TypeAlias = Literal[0, 2, 4]

MAX_TELEGRAM: Final = 244
MAX_DISCONNECT_TEXT: Final = 40
PREFIX: Final = bytes((3, 0, 0))
"""The configuration data prefix, which both safety layers use."""
WRAP: Final = 2**32
"""Sequence numbers and time stamps count modulo this."""
HEADER: Final = 2
MULTICAST_HEADER: Final = 8


class Command:
    """The low six bits of the command byte (5.1.1.5, and SUBSET-056 6.1.1.3 from 0x20 on)."""

    CONNECT_REQUEST: Final = 0x00
    CONNECT_CONFIRM: Final = 0x02
    AUTHENTICATION: Final = 0x03
    AUTHENTICATION_ACK: Final = 0x04
    DISCONNECT: Final = 0x05
    IDLE: Final = 0x06
    DATA: Final = 0x09
    MULTICAST_DATA: Final = 0x0D
    SYNC: Final = 0x21
    READY_TO_RUN: Final = 0x22
    RUN: Final = 0x23
    STARTUP: Final = 0x24


KIND_BITS: Final = 0x3F
COMMAND_NAMES: Final[dict[int, str]] = {
    Command.CONNECT_REQUEST: "Connect Request",
    Command.CONNECT_CONFIRM: "Connect Confirm",
    Command.AUTHENTICATION: "Authentication",
    Command.AUTHENTICATION_ACK: "Authentication Acknowledgement",
    Command.DISCONNECT: "Disconnect",
    Command.IDLE: "Idle",
    Command.DATA: "Data",
    Command.MULTICAST_DATA: "Multicast Data",
    Command.SYNC: "Sync",
    Command.READY_TO_RUN: "Ready to Run",
    Command.RUN: "Run",
    Command.STARTUP: "STL Startup",
}
MULTICAST_KINDS: Final = frozenset({Command.MULTICAST_DATA, Command.SYNC, Command.STARTUP})


class Reason:
    """For a disconnection (5.2.5.9, and SUBSET-056 5.3.1.3 from 0x20 on)."""

    APPLICATION: Final = 0x00
    SETUP_ERROR: Final = 0x02
    AUTHENTICATION_ERROR: Final = 0x03
    ALREADY_CONNECTED: Final = 0x04
    IDLE_TIMEOUT: Final = 0x05
    FIRST_BAD_TELEGRAM: Final = 0x06
    SECOND_BAD_TELEGRAM: Final = 0x07
    OTHER: Final = 0x1F
    NOT_SYNCHRONISED: Final = 0x21
    SYNCHRONISATION_LOST: Final = 0x22
    MASTER_TIMEOUT: Final = 0x23
    SLAVE_TIMEOUT: Final = 0x24
    STAMP_TOO_YOUNG: Final = 0x25
    STAMP_TOO_OLD: Final = 0x26
    OTHER_STL: Final = 0x3F
    APPLICATION_STL: Final = 0x40


REASONS: Final[dict[int, str]] = {
    Reason.APPLICATION: "asked by the application",
    Reason.SETUP_ERROR: "error in the set-up",
    Reason.AUTHENTICATION_ERROR: "authentication error",
    Reason.ALREADY_CONNECTED: "set-up on an existing connection",
    Reason.IDLE_TIMEOUT: "idle time-out",
    Reason.FIRST_BAD_TELEGRAM: "first bad telegram",
    Reason.SECOND_BAD_TELEGRAM: "second bad telegram",
    Reason.OTHER: "another reason of the Safe Link Layer",
    Reason.NOT_SYNCHRONISED: "local clock not yet synchronised",
    Reason.SYNCHRONISATION_LOST: "local clock lost synchronisation",
    Reason.MASTER_TIMEOUT: "start-up timed out at the master",
    Reason.SLAVE_TIMEOUT: "start-up timed out at the slave",
    Reason.STAMP_TOO_YOUNG: "time stamp too young",
    Reason.STAMP_TOO_OLD: "time stamp too old",
    Reason.OTHER_STL: "another reason of the Safe Time Layer",
    Reason.APPLICATION_STL: "asked by the application, through the Safe Time Layer",
}

_LEVELS: Final[tuple[Level | None, ...]] = (2, None, 4, 0)
_LEVEL_BITS: Final[dict[Level, int]] = {4: 0x80, 2: 0x00, 0: 0xC0}
CRCS: Final[dict[Level | None, crc.Crc]] = {4: crc.SL4, 2: crc.SL2}
CRC_SIZES: Final[dict[Level | None, int]] = {4: crc.SL4.size, 2: crc.SL2.size, 0: 0, None: 0}


def level_of(command: int) -> Level | None:
    """The safety level that a command byte belongs to. 40 to 7F belong to none."""
    return _LEVELS[command >> 6]


def command_byte(level: Level, kind: int) -> int:
    return _LEVEL_BITS[level] | kind


def kind_of(command: int, multicast: bool) -> int | None:
    """The Command in a command byte, or None if the byte is reserved on such a connection."""
    level, kind = level_of(command), command & KIND_BITS
    if level is None or kind not in COMMAND_NAMES or (kind in MULTICAST_KINDS) != multicast:
        return None
    return None if multicast and level != 4 else kind


class Route(NamedTuple):
    """What FDL knows of a telegram, and the CRC covers."""

    source: int
    target: int
    sap: int
    source_sap: int | None = None
    """Only where it differs from the target's SAP, which SUBSET-035 does not allow."""

    @property
    def back(self) -> "Route":
        return Route(self.target, self.source, self.sap)


class Telegram(NamedTuple):
    command: int
    level: Level | None
    kind: int | None
    """A Command, or None for a reserved one."""
    sequence: int
    """As sent: the low byte, or the whole number of a multicast."""
    net: bytes


def decode(data: bytes, multicast: bool = False) -> Telegram | None:
    """None if the bytes are too few for a header and a CRC. The CRC is not checked: see `crc_holds`."""
    if multicast:
        if len(data) < MULTICAST_HEADER + crc.SL4.size:
            return None
        sequence = int.from_bytes(data[4:MULTICAST_HEADER], "little")
        net = data[MULTICAST_HEADER : -crc.SL4.size]
        return _new(Telegram, (data[3], 4, _MULTICAST_KINDS[data[3]], sequence, net))
    if len(data) < HEADER:
        return None
    level = _LEVELS[data[1] >> 6]
    end = len(data) - CRC_SIZES[level]
    return _new(Telegram, (data[1], level, _KINDS[data[1]], data[0], data[HEADER:end])) if end >= HEADER else None


_new = tuple.__new__  # Twice as fast as calling the class, and every telegram of a bus is decoded.
_KINDS: Final = tuple(kind_of(command, False) for command in range(256))
_MULTICAST_KINDS: Final = tuple(kind_of(command, True) for command in range(256))


def encode(route: Route, level: Level, kind: int, sequence: int, net: bytes = b"", *, crc_error: int = 0) -> bytes:
    """A telegram; a multicast if the route's target is 127. `crc_error` flips those bits of the CRC."""
    command, sequence = command_byte(level, kind), sequence % WRAP
    if route.target == fdl.MULTICAST:
        level, head = 4, PREFIX + bytes((command,)) + sequence.to_bytes(4, "little")
    else:
        head = bytes((sequence & 0xFF, command))
    size = len(head) + len(net) + CRC_SIZES[level]
    if size > MAX_TELEGRAM:
        raise ValueError(f"a telegram has at most {MAX_TELEGRAM} bytes, this one {size}")
    if level == 0:
        return head + net
    value = CRCS[level].of(_implicit(route, size, sequence) + head + net) ^ crc_error
    return head + net + value.to_bytes(CRC_SIZES[level], "big")


def frame(route: Route, telegram: bytes, count: int = 0) -> bytes:
    """The FDL frame for a telegram (4.1.1). `count` is as in `fdl.send_control`."""
    control = fdl.MULTICAST_CONTROL if route.target == fdl.MULTICAST else fdl.send_control(count)
    source_sap = route.sap if route.source_sap is None else route.source_sap
    return fdl.encode(route.target, route.source, control, telegram, route.sap, source_sap)


_IMPLICIT: Final = struct.Struct("<5BI").pack


def _implicit(route: Route, size: int, sequence: int) -> bytes:
    """The bytes that the CRC covers and the layer does not send (5.1.3.4, 6.2.1.5)."""
    source, target, sap, source_sap = route
    implicit = _IMPLICIT(size & 0xFF, target, source, sap, sap if source_sap is None else source_sap, sequence >> 8)
    return implicit[:5] if target == fdl.MULTICAST else implicit[:8]


def _crc_for(route: Route, data: bytes) -> crc.Crc | None:
    """The level comes from the command, never from which CRC fits (10.1.1.11)."""
    return crc.SL4 if route.target == fdl.MULTICAST else CRCS.get(_LEVELS[data[1] >> 6])


def crc_holds(route: Route, data: bytes, sequence: int = 0) -> bool:
    """Check a telegram that `decode` has taken. `sequence` gives the three hidden bytes. At SL 0 it always holds."""
    code = _crc_for(route, data)
    return code is None or code.of(_implicit(route, len(data), sequence) + data) == 0


def solve_sequence(route: Route, data: bytes) -> int | None:
    """The whole sequence number with which the CRC of a point-to-point telegram holds, if there is one.

    A damaged telegram still gives one, by chance, once in 2**24 at SL 4 and once in 256 at SL 2.
    """
    code = _crc_for(route, data)
    if code is None:
        return None
    hidden = code.missing(code.of(_implicit(route, len(data), 0) + data), len(data))
    if hidden >> 24:
        return None
    return int.from_bytes(data[:1] + hidden.to_bytes(3, "big"), "little")


def authentication(level: Level, partners_random: int) -> bytes:
    """The net data of an Authentication or its acknowledgement (5.1.4)."""
    return ((partners_random + (1 if level == 4 else 2)) % WRAP).to_bytes(4, "little")


_SETUP: Final = struct.Struct("<IH3sB3sii")


class Setup(NamedTuple):
    """The net data of Connect Request and Connect Confirm (5.2.1.3, SUBSET-056 5.2.1.3). Times are in ms."""

    random: int
    """Also the telegram's whole sequence number."""
    idle_timeout: int
    """What the receiver is to apply to the sender. 0 is none."""
    dynamic_time: int = 0
    static_time: int = 0
    dual_bus: int = 0
    prefix: bytes = PREFIX
    stl_prefix: bytes = PREFIX

    def pack(self) -> bytes:
        link = self.random, self.idle_timeout, self.prefix, self.dual_bus
        return _SETUP.pack(*link, self.stl_prefix, self.dynamic_time, self.static_time)

    @classmethod
    def unpack(cls, net: bytes) -> Self | None:
        """None if it is too short. Surplus bytes are passed over, as a later version may add some."""
        if len(net) < _SETUP.size:
            return None
        random, idle_timeout, prefix, dual_bus, stl_prefix, dynamic_time, static_time = _SETUP.unpack_from(net)
        return cls(random, idle_timeout, dynamic_time, static_time, dual_bus, prefix, stl_prefix)


class Disconnect(NamedTuple):
    """The net data of a Disconnect (5.2.5.9)."""

    final: bool
    reason: int
    text: bytes = b""

    def pack(self) -> bytes:
        return bytes((0 if self.final else 1, self.reason)) + self.text

    @classmethod
    def unpack(cls, net: bytes) -> Self | None:
        return cls(net[0] == 0, net[1], net[2:]) if len(net) >= 2 else None

    @property
    def cause(self) -> str:
        return REASONS.get(self.reason, f"reserved reason {self.reason:02X}")

    @property
    def words(self) -> str:
        """The supplier's text without its padding. It may hold any character."""
        return self.text.decode("utf-8", "surrogateescape").strip(" \0")


def disconnect_in(data: bytes) -> Disconnect | None:
    """The content of the Disconnect that an FDL frame holds, if it holds one."""
    telegram = decode(fdl.decode(data).data)
    return Disconnect.unpack(telegram.net) if telegram and telegram.kind == Command.DISCONNECT else None

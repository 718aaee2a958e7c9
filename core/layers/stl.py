"""What the Safe Time Layer (SUBSET-056) puts in the net data of a telegram, and its constants. Stamps are in ms."""

import struct
from typing import Final, NamedTuple, Self

from core.clock import MS, SECOND, Time
from core.layers.sll import CRC_SIZES, MAX_TELEGRAM, MULTICAST_HEADER, PREFIX, WRAP

STAMP: Final = 4
"""The size of a time stamp."""
LONGEST_MULTICAST: Final = MAX_TELEGRAM - MULTICAST_HEADER - STAMP - CRC_SIZES[4]
"""Of a message. Every connection has room for one of this length too."""
REFERENCE_TIME_SAP: Final = 32
"""SUBSET-035 6.5.1.5."""

# SUBSET-059 4.3.1.2.
MAX_RESYNC_INTERVAL: Final[Time] = 3 * SECOND
MAX_SYNC_INTERVAL: Final[Time] = 1500 * MS
EARLY_STARTUP_INTERVAL: Final[Time] = 1 * SECOND
LATE_STARTUP_INTERVAL: Final[Time] = 5 * SECOND
STARTUP_PHASE: Final[Time] = 120 * SECOND
MAX_CLOCK_STRAY: Final[Time] = 100 * MS
DRIFT_PERIOD: Final[Time] = 30 * SECOND
MIN_SYNCS_IN_DRIFT_PERIOD: Final = 18
SETUP_LIMIT: Final[Time] = 10 * SECOND

PAIRS_TO_SYNCHRONISE: Final = 16
"""7.4.4.2.2."""


def stamped(message: bytes, stamp: int) -> bytes:
    """The net data of application data, and with an empty message that of Ready to Run and Run (5.4.1.1)."""
    return message + (stamp % WRAP).to_bytes(STAMP, "little")


def unstamped(net: bytes) -> tuple[bytes, int] | None:
    """The bytes before the time stamp, and the stamp. None if there is no room for one."""
    return (net[:-STAMP], int.from_bytes(net[-STAMP:], "little")) if len(net) >= STAMP else None


def difference(later: int, earlier: int) -> int:
    """Of two stamps or sequence numbers, which may have wrapped (7.1.1.3)."""
    return (later - earlier + WRAP // 2) % WRAP - WRAP // 2


_SYNC: Final = struct.Struct("<3sII")
_STARTUP: Final = struct.Struct("<3sii")


class Sync(NamedTuple):
    """Sync and Reference Time (6.3.1.9)."""

    number: int
    previous_time: int
    """The reference time at which the Sync before this one was on the bus. Not to be used in number 0."""
    prefix: bytes = PREFIX

    def pack(self) -> bytes:
        return _SYNC.pack(self.prefix, self.number % WRAP, self.previous_time % WRAP)

    @classmethod
    def unpack(cls, net: bytes) -> Self | None:
        if len(net) < _SYNC.size:
            return None
        prefix, number, previous_time = _SYNC.unpack_from(net)
        return cls(number, previous_time, prefix)


class Startup(NamedTuple):
    """STL Startup, by which a multicast sender gives its transfer times (6.6.1.5)."""

    dynamic_time: int
    static_time: int
    prefix: bytes = PREFIX

    def pack(self) -> bytes:
        return _STARTUP.pack(self.prefix, self.dynamic_time, self.static_time)

    @classmethod
    def unpack(cls, net: bytes) -> Self | None:
        if len(net) < _STARTUP.size:
            return None
        prefix, dynamic_time, static_time = _STARTUP.unpack_from(net)
        return cls(dynamic_time, static_time, prefix)

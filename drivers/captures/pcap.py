"""The packets of a pcap or pcapng file.

Read here, because dpkt knows only the first interface of a pcapng file, and neither its comments nor its flags.
"""

import struct
from collections.abc import Iterator
from typing import IO, NamedTuple

from core.clock import SECOND, Time
from core.errors import InputError
from drivers.captures.items import LATEST_TIME, Skip

LARGEST_BLOCK = 16 * 2**20
MOST_INTERFACES = 4096

_PCAP = {
    b"\xd4\xc3\xb2\xa1": ("<", 1),
    b"\xa1\xb2\xc3\xd4": (">", 1),
    b"\x4d\x3c\xb2\xa1": ("<", 1000),
    b"\xa1\xb2\x3c\x4d": (">", 1000),
}
"""The byte order, and the ticks in a microsecond."""
_PCAPNG = b"\x0a\x0d\x0d\x0a"
_BYTE_ORDERS = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_INTERFACE, _OLD_PACKET, _SIMPLE_PACKET, _PACKET = 1, 2, 3, 6
_COMMENT, _FLAGS, _RESOLUTION, _OFFSET = 1, 2, 9, 14
_DIRECTIONS = {1: True, 2: False}


class Interface(NamedTuple):
    link_type: int
    number: int = 0
    """Among those of its link type, from 0."""
    ticks: int = SECOND
    """In a second."""
    offset: Time = 0
    comments: tuple[str, ...] = ()
    """Those of its section."""


class Packet(NamedTuple):
    time: Time
    number: int
    interface: Interface
    data: bytes
    whole: bool = True
    inbound: bool | None = None


def pcap_kind(head: bytes) -> str:
    if head[:4] == _PCAPNG and head[8:12] in _BYTE_ORDERS:
        return "pcapng"
    return "pcap" if head[:4] in _PCAP else ""


def packets(file: IO[bytes], name: str) -> Iterator[Packet | Skip]:
    head = file.read(24)
    if len(head) < 24:
        raise InputError(f"{name} is cut short within its header")
    if head[:4] in _PCAP:
        return _pcap(file, head)
    file.seek(0)
    return _Pcapng(file).packets()


def _cut(number: int) -> Skip:
    return Skip(None, number, "the file ends within it", lost=True)


def _damaged(number: int) -> Skip:
    return Skip(None, number, "its length is damaged, so the rest of the file cannot be read", lost=True)


def _pcap(file: IO[bytes], head: bytes) -> Iterator[Packet | Skip]:
    order, ticks = _PCAP[head[:4]]
    interface = Interface(struct.unpack(order + "I", head[20:])[0] & 0xFFFF)
    record, number = struct.Struct(order + "4I"), 0
    while head := file.read(record.size):
        number += 1
        if len(head) < record.size:
            yield _cut(number)
            return
        seconds, fraction, kept, size = record.unpack(head)
        if kept > LARGEST_BLOCK:
            yield _damaged(number)
            return
        data = file.read(kept)
        if len(data) < kept:
            yield _cut(number)
            return
        yield Packet(seconds * SECOND + fraction // ticks, number, interface, data, kept >= size)


class _Pcapng:
    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._order = "<"
        self._interfaces: list[Interface] = []
        self._comments: tuple[str, ...] = ()
        self._number = 0

    def packets(self) -> Iterator[Packet | Skip]:
        while head := self._file.read(12):
            if len(head) < 12:
                yield _cut(self._number + 1)
                return
            if head[:4] == _PCAPNG:
                self._order = _BYTE_ORDERS.get(head[8:], self._order)
            kind, size = struct.unpack_from(self._order + "II", head)
            if size % 4 or not 12 <= size <= LARGEST_BLOCK:
                yield _damaged(self._number + 1)
                return
            rest = head[8:] + self._file.read(size - 12)
            if len(rest) < size - 8 or rest[-4:] != head[4:8]:
                yield (_cut if len(rest) < size - 8 else _damaged)(self._number + 1)
                return
            if kind in (_PACKET, _OLD_PACKET, _SIMPLE_PACKET):
                self._number += 1
                yield self._packet(kind, rest[:-4])
            elif kind == _INTERFACE and len(self._interfaces) < MOST_INTERFACES:
                self._interfaces.append(self._interface(rest[:-4].ljust(8, b"\0")))
            elif head[:4] == _PCAPNG:
                comments = (value for code, value in self._options(rest[16:-4]) if code == _COMMENT)
                self._interfaces, self._comments = [], tuple(each.decode(errors="replace") for each in comments)

    def _options(self, data: bytes) -> Iterator[tuple[int, bytes]]:
        at = 0
        while at + 4 <= len(data):
            code, size = struct.unpack_from(self._order + "HH", data, at)
            yield code, data[at + 4 : at + 4 + size]
            at += 4 + size + -size % 4

    def _interface(self, body: bytes) -> Interface:
        (link_type,), options = struct.unpack_from(self._order + "H", body), dict(self._options(body[8:]))
        power = (options.get(_RESOLUTION) or b"\x06")[0]
        ticks = 2 ** (power & 0x7F) if power & 0x80 else 10**power
        (offset,) = struct.unpack(self._order + "q", options.get(_OFFSET, b"")[:8].ljust(8, b"\0"))
        number = sum(each.link_type == link_type for each in self._interfaces)
        return Interface(link_type, number, ticks, offset * SECOND, self._comments)

    def _packet(self, kind: int, body: bytes) -> Packet | Skip:
        if kind == _SIMPLE_PACKET:
            return Skip(None, self._number, "it has no time", lost=True)
        if len(body) >= 20:
            index, high, low, kept, size = struct.unpack_from(
                self._order + ("5I" if kind == _PACKET else "Hxx4I"), body
            )
            if index < len(self._interfaces) and 20 + kept <= len(body):
                interface = self._interfaces[index]
                time = (high << 32 | low) * SECOND // interface.ticks + interface.offset
                if 0 <= time < LATEST_TIME:
                    inbound = self._inbound(body[20 + kept + -kept % 4 :])
                    return Packet(time, self._number, interface, body[20 : 20 + kept], kept >= size, inbound)
        return Skip(None, self._number, "its header is damaged", lost=True)

    def _inbound(self, options: bytes) -> bool | None:
        for code, value in self._options(options):
            if code == _FLAGS and len(value) == 4:
                return _DIRECTIONS.get(struct.unpack(self._order + "I", value)[0] & 3)
        return None

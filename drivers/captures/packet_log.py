"""The frames in a pcap or pcapng file: PROFIBUS, the bench's own export, and streams within TCP."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO

from core.errors import InputError
from core.layers import exported, fdl
from core.trace.frames import Side
from drivers.captures.items import Captured, Gap, LogLayer, Skip, sample_of
from drivers.captures.link_frames import Found, LinkFrame
from drivers.captures.pcap import Interface, Packet, packets
from drivers.captures.segments import NETWORK_TYPES, End, segment_in
from drivers.captures.streams import FdlStream, LinkStream, framing_of
from drivers.captures.tcp_streams import MOST_FLOWS, Bytes, Flow, Reassembly

PROFIBUS = 257
BENCH_LINK = 147
"""The first of the link types for private use, which the bench's export has taken."""
_PRIVATE = range(147, 163)
"""Wireshark refuses a pcap file of link type 257, so labs put PROFIBUS into these."""
_PROBE_BYTES = 8192
"""A TCP stream that shows no frame in so many bytes is other traffic."""
_PROBE_SEGMENTS = 300
_PARTIAL = ("Filter: ",)
"""How the comment of an export begins that has only some frames of a run."""
_LAYERS: dict[str, LogLayer] = {"fdl": "fdl", "sll": "sll", "message": "message"}
_SIDES: dict[str, Side] = {"onboard": "onboard", "stm": "stm"}


def reading_of(file: IO[bytes], name: str) -> exported.Reading:
    """How the frames of the bench's own export were judged. Other files tell nothing."""
    first = next(packets(file, name), None)
    return exported.Reading.of(first.interface.comments if isinstance(first, Packet) else ())


def _is_possible(packet: exported.BusPacket) -> bool:
    addresses = (packet.source or 0, packet.target or 0)
    return bool(packet.data) and max(addresses) <= fdl.MULTICAST and packet.bus in (1, 2)


def _is_partial(interface: Interface) -> bool:
    return any(comment.startswith(_PARTIAL) for comment in interface.comments)


@dataclass(slots=True)
class _Stream:
    probed: list[Bytes] = field(default_factory=list)
    frames: FdlStream | LinkStream | None = None
    foreign: bool = False


class PacketLog:
    def __init__(self, name: str, port: int | None) -> None:
        self._name, self._port = name, port
        self._tcp = Reassembly()
        self._streams: dict[Flow, _Stream] = {}
        self._private_buses: set[Interface] = set()
        self._exported_buses: set[Interface] = set()
        self._others: dict[str, Skip] = {}
        self._connections: list[frozenset[End]] = []
        """The latest that have carried frames, in their order."""

    def read(self, file: IO[bytes]) -> Iterator[Found]:
        for packet in packets(file, self._name):
            if isinstance(packet, Skip):
                yield packet
            elif packet.interface.link_type in NETWORK_TYPES:
                yield from self._network(packet)
            elif packet.interface.link_type == exported.LINK_TYPE and packet.data.startswith(exported.MAGIC):
                yield from self._exported(packet)
            elif found := self._frame(packet):
                yield found
        for data in self._tcp.finish():
            yield from self._bytes(data)
        for flow, stream in self._streams.items():
            self._pass_over(stream)
            if stream.frames:
                yield from stream.frames.flush(flow.time, 0)
        yield from self._others.values()

    def _exported(self, packet: Packet) -> Iterator[Found]:
        time, number, interface = packet[:3]
        found = exported.BusPacket.unpack(packet.data)
        if found and found.content in ("gap", "incomplete"):
            # Before the first frame there is no time yet for it to have.
            cause = found.data[:200].decode(errors="replace")
            yield Gap(time if self._exported_buses else None, number, cause, lasting=found.content == "incomplete")
        elif found and found.content not in _LAYERS:
            self._other(number, "it is a message of the test adaptor")
        elif found is None or not packet.whole or not _is_possible(found):
            yield Skip(time, number, "it is cut short or damaged", sample_of(packet.data), lost=True)
        else:
            if interface not in self._exported_buses:
                if self._exported_buses:
                    yield Gap(time, number, "another recording begins")
                if _is_partial(interface):
                    yield Gap(time, number, "the file has only some of the frames", lasting=True)
                self._exported_buses.add(interface)
            said = _SIDES.get(found.sender), found.source, found.target, found.sap, found.bus
            yield Captured(time, number, _LAYERS[found.content], found.data, *said)

    def _frame(self, packet: Packet) -> Found | None:
        time, number, interface, data, whole, inbound = packet
        if interface.link_type in _PRIVATE and data and not fdl.decode(data).fault:
            self._private_buses.add(interface)
        # No kind of link frame is a start delimiter, so an export can have both.
        private = interface in self._private_buses
        if private and interface.link_type == BENCH_LINK:
            private = data[:1] >= bytes((fdl.SD1,))
        if not private and interface.link_type not in (PROFIBUS, BENCH_LINK):
            self._other(number, f"link type {interface.link_type} is not PROFIBUS")
            return None
        if not whole or not data:
            return Skip(time, number, "only a part of it was captured", sample_of(data), lost=True)
        if private or interface.link_type == PROFIBUS:
            return Captured(time, number, "fdl", data, None, None, None, None, 1 + interface.number % 2)
        by_bench = None if inbound is None else not inbound
        return LinkFrame(time, number, data, interface.number, by_bench, by_bench, _is_partial(interface))

    def _other(self, number: int, reason: str) -> None:
        before = self._others.get(reason, Skip(None, number, reason, amount=0))
        self._others[reason] = before._replace(amount=before.amount + 1)

    def _network(self, packet: Packet) -> Iterator[Found]:
        segment = segment_in(packet.interface.link_type, packet.data)
        if segment is None:
            self._other(packet.number, "it is not TCP")
        elif self._port not in (None, segment.source[1], segment.target[1]):
            self._other(packet.number, f"it is not of port {self._port}")
        else:
            for data in self._tcp.add(packet.time, packet.number, segment):
                yield from self._bytes(data)

    def _bytes(self, data: Bytes) -> Iterator[Found]:
        flow = data.flow
        stream = self._streams.setdefault(flow, _Stream())
        if len(self._streams) > MOST_FLOWS:
            oldest = next((key for key, each in self._streams.items() if not each.frames), flow)
            self._pass_over(self._streams.pop(oldest))
        stream.probed.append(data)
        if not stream.frames and not stream.foreign:
            self._probe(flow, stream)
        if stream.foreign:
            self._pass_over(stream)
        elif stream.frames:
            if self._is_another(data) and isinstance(stream.frames, FdlStream):
                yield Gap(data.time, data.number, "another TCP connection begins")
            for each in stream.probed:
                if each.missing:
                    stream.frames.flush(each.time, each.number)
                    yield Skip(each.time, each.number, f"{each.missing} bytes of TCP before it are missing", lost=True)
                # Other frames may have come out while this stream was still being probed.
                yield from stream.frames.feed(data.time, each.number, each.data)
            stream.probed.clear()

    def _probe(self, flow: Flow, stream: _Stream) -> None:
        head = b"".join(each.data for each in stream.probed)
        framing = framing_of(head[:_PROBE_BYTES])
        if framing == "link":
            stream.frames = LinkStream(frozenset((flow.source, flow.target)), flow.source < flow.target)
        elif framing == "fdl":
            stream.frames = FdlStream()
        else:
            stream.foreign = len(head) >= _PROBE_BYTES or len(stream.probed) >= _PROBE_SEGMENTS

    def _pass_over(self, stream: _Stream) -> None:
        for each in stream.probed:
            self._other(each.number, "its TCP stream has neither the bench link nor PROFIBUS")
        stream.probed.clear()

    def _is_another(self, data: Bytes) -> bool:
        """One connection may follow another, but two at once would mix two conversations."""
        connection = frozenset((data.flow.source, data.flow.target))
        if connection in self._connections[-1:]:
            return False
        if connection in self._connections:
            ports = [" and ".join(str(port) for _, port in sorted(c)) for c in (connection, self._connections[-1])]
            raise InputError(
                f"{self._name}, packet {data.number}: two TCP connections carry frames at once, between the ports "
                f"{ports[0]}, and between {ports[1]}; choose one with --port"
            )
        self._connections = [*self._connections[-8:], connection]
        return len(self._connections) > 1

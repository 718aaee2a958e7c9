"""Writes captures as other tools do."""

import struct
from functools import cache

from core.clock import SECOND
from core.language import encode_message
from core.language.names import Nid
from core.layers.sll import Route
from core.trace.events import Traffic
from core.trace.frames import Sap
from core.trace.trace import MemoryTrace
from drivers.framing import encode
from drivers.handshake import bench_hello
from stmbench.session.session import Session, Settings
from testdb.library import load_library
from tests.core.layers.wire import Wire

BEGAN = 1_773_481_267 * SECOND
"""2026-03-14 09:41:07 UTC."""
ETHERNET, PROFIBUS = 1, 257

_VERSION = (Nid.VERSION, {"N_VERMAJOR": 4, "N_VERMINOR": 0})
_PO, _CO, _FA = ((Nid.STATE_REPORT, {"NID_STMSTATE": state}) for state in (1, 2, 8))
MESSAGES = [
    (sender, encode_message(20, packets))
    for sender, *packets in [
        ("stm", _VERSION, _PO),
        ("onboard", _VERSION),
        ("stm", _PO, (Nid.DATA_NEED, {"Q_DATAENTRY": 1})),
        ("stm", _PO, (Nid.STATE_REQUEST, {"NID_STMSTATEREQUEST": 2})),
        ("onboard", (Nid.STATE_ORDER, {"NID_STMSTATEORDER": 2})),
        ("stm", _CO),
        ("stm", _FA),
    ]
]


def pcap_records(packets, order="<", ticks=1, began=BEGAN):
    for time, data in packets:
        seconds, fraction = divmod(began + time, SECOND)
        yield struct.pack(order + "4I", seconds, fraction * ticks, len(data), len(data)) + data


def pcap(packets, link_type=PROFIBUS, order="<", ticks=1, began=BEGAN):
    """`packets` are (time, bytes). With 1000 `ticks`, the file has nanoseconds."""
    head = struct.pack(order + "IHHiIII", 0xA1B2C3D4 if ticks == 1 else 0xA1B23C4D, 2, 4, 0, 0, 65535, link_type)
    return head + b"".join(pcap_records(packets, order, ticks, began))


def pcapng(packets, link_types=(PROFIBUS,), order="<", digits=6):
    """`packets` are (time, bytes), or (time, bytes, interface)."""

    def block(kind, body):
        body += bytes(-len(body) % 4)
        return struct.pack(order + "II", kind, len(body) + 12) + body + struct.pack(order + "I", len(body) + 12)

    blocks = [block(0x0A0D0D0A, struct.pack(order + "IHHq", 0x1A2B3C4D, 1, 0, -1))]
    blocks += [block(1, struct.pack(order + "HHIHHB", each, 0, 0, 9, 1, digits)) for each in link_types]
    for time, data, *interface in packets:
        high, low = divmod((BEGAN + time) * 10**digits // SECOND, 2**32)
        blocks.append(block(6, struct.pack(order + "5I", *(interface or [0]), high, low, len(data), len(data)) + data))
    return b"".join(blocks)


def ip_packet(source_port, target_port, sequence, data=b"", flags=0x18, version=4):
    tcp = struct.pack(">HHIIBBHHH", source_port, target_port, sequence % 2**32, 0, 0x50, flags, 8192, 0, 0) + data
    if version == 6:
        return struct.pack(">IHBB", 6 << 28, len(tcp), 6, 64) + 2 * (bytes(15) + b"\x01") + tcp
    return struct.pack(">BBHHHBBH", 0x45, 0, 20 + len(tcp), 0, 0x4000, 64, 6, 0) + 2 * bytes((127, 0, 0, 1)) + tcp


def ethernet(ip):
    return (bytes(12) + (b"\x08\x00" if ip[0] >> 4 == 4 else b"\x86\xdd") + ip).ljust(60, b"\0")


def tcp_packets(pieces, ports=(40000, 5000), size=1400, opening=True, version=4):
    """`pieces` are (time, whether the client sends it, bytes). The sequence numbers soon wrap."""
    due = {True: 2**32 - 300, False: 77}
    way = {True: ports, False: ports[::-1]}
    packets = []
    if opening:
        packets += [
            (0, ip_packet(*way[client], due[client] - 1, b"", flags, version))
            for client, flags in ((True, 0x02), (False, 0x12))
        ]
    for time, client, data in pieces:
        for start in range(0, len(data), size):
            part = data[start : start + size]
            packets.append((time, ip_packet(*way[client], due[client], part, version=version)))
            due[client] += len(part)
    return packets


def iso_tp(data):
    """The CAN payloads of one transfer."""
    if len(data) < 8:
        return [bytes((len(data),)) + data]
    parts = [(0x1000 | len(data)).to_bytes(2, "big") + data[:6]]
    return parts + [bytes((0x20 | n % 16,)) + data[at : at + 7] for n, at in enumerate(range(6, len(data), 7), 1)]


def start_up(level=4):
    """The frames of a short start-up of STM 20, with their times."""
    wire, control = Wire(), Route(90, 2, Sap.CONTROL)
    wire.wait(0.02).connect(control, level)
    for sender, message in MESSAGES:
        wire.wait(0.125).data(control if sender == "stm" else control.back, message)
    return wire.wait(0.1).disconnect(control.back, final=True).frames


@cache
def link_run():
    """The time and traffic of each frame of a short run against the reference on-board."""
    trace = MemoryTrace()
    Session(Settings(), trace).run(load_library().select(["9f"], "onboard")[:1])
    return [(event.time, event.body) for event in trace.events() if isinstance(event.body, Traffic)]


def link_pieces():
    """That run for `tcp_packets`, after the bench's HELLO."""
    frames = [(0, True, bench_hello(1)), *((time, each.by_bench, each.frame) for time, each in link_run())]
    return [(time, by_bench, encode(frame.to_bytes())) for time, by_bench, frame in frames]

"""Writes captures as other tools do."""

import struct

from core.clock import SECOND

BEGAN = 1_773_481_267 * SECOND
"""2026-03-14 09:41:07 UTC."""
ETHERNET, PROFIBUS = 1, 257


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

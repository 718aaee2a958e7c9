"""Find the TCP segment in a captured network packet."""

import struct
from typing import NamedTuple, TypeAlias

End: TypeAlias = tuple[bytes, int]
"""An address and a port."""

_ETHERNET, _COOKED, _COOKED_2 = 1, 113, 276
_HEADERS = {0: 4, 108: 4, 12: 0, 14: 0, 101: 0, 228: 0, 229: 0}
"""The bytes before the IP header, for the link types of loopback and raw IP."""
NETWORK_TYPES = frozenset({_ETHERNET, _COOKED, _COOKED_2, *_HEADERS})
_IP_TYPES = (b"\x08\x00", b"\x86\xdd")
_VLAN_TYPES = (b"\x81\x00", b"\x88\xa8")
_IPV6_EXTENSIONS = (0, 43, 60)
_TCP = 6
_SYN, _RESET, _ACK = 0x02, 0x04, 0x10


class Segment(NamedTuple):
    source: End
    target: End
    sequence: int
    opens: bool
    """It has SYN set."""
    acknowledges: bool
    data: bytes


def segment_in(link_type: int, packet: bytes) -> Segment | None:
    """None for any other packet. Checksums are not looked at, since a sender's network card often fills them in."""
    try:
        found = _ip_payload(_ip_packet(link_type, packet))
        if found is None:
            return None
        source, target, tcp = found
        source_port, target_port, sequence, _, size, flags = struct.unpack_from(">HHIIBB", tcp)
    except (IndexError, struct.error):
        return None
    data = b"" if flags & _RESET else tcp[max(20, size >> 4 << 2) :]
    return Segment((source, source_port), (target, target_port), sequence, bool(flags & _SYN), bool(flags & _ACK), data)


def _ip_packet(link_type: int, packet: bytes) -> bytes:
    if link_type in _HEADERS:
        return packet[_HEADERS[link_type] :]
    if link_type == _COOKED_2:
        return packet[20:] if packet[:2] in _IP_TYPES else b""
    at = 12 if link_type == _ETHERNET else 14
    while packet[at : at + 2] in _VLAN_TYPES:
        at += 4
    return packet[at + 2 :] if packet[at : at + 2] in _IP_TYPES else b""


def _ip_payload(ip: bytes) -> tuple[bytes, bytes, bytes] | None:
    if ip[0] >> 4 == 4:
        size, fragment = struct.unpack_from(">H2xH", ip, 2)
        if ip[9] != _TCP or fragment & 0x1FFF:
            return None
        # The size is 0 where the network card cuts the segments up. Beyond it lies Ethernet's padding.
        return ip[12:16], ip[16:20], ip[(ip[0] & 15) * 4 : size or None]
    if ip[0] >> 4 != 6:
        return None
    size, following, at = int.from_bytes(ip[4:6], "big"), ip[6], 40
    while following in _IPV6_EXTENSIONS:
        following, at = ip[at], at + 8 * (ip[at + 1] + 1)
    return (ip[8:24], ip[24:40], ip[at : 40 + size if size else None]) if following == _TCP else None

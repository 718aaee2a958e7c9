"""Recovers the addresses and the SAP that a log leaves out, from the CRC that covers them."""

from collections.abc import Iterator
from typing import NamedTuple

from core.layers import crc, fdl, sll, stations
from core.layers.sll import Route

_SAPS = range(63)


class Clues(NamedTuple):
    """What a log says beside a telegram."""

    source: int | None = None
    target: int | None = None
    sap: int | None = None

    def allow(self, route: Route) -> bool:
        return all(clue in (None, value) for clue, value in zip(self, route[:3], strict=True))


def looks_multicast(data: bytes) -> bool:
    """No point-to-point telegram starts so: a Connect Request would repeat its first byte as the third."""
    return data.startswith(sll.PREFIX) and len(data) >= sll.MULTICAST_HEADER + crc.SL4.size


def solve_route(data: bytes, clues: Clues) -> Route | None:
    """The one route with which the CRC of an SL 4 telegram holds. Lower levels have too few bits to tell."""
    if clues.target == fdl.MULTICAST:
        return _multicast(data, clues)
    if sll.level_of(data[1]) != 4:
        return None
    found = list(_point_to_point(data, clues))
    found = [route for route in found if route.sap in stations.CONNECTION_SAPS] or found
    return found[0] if len(found) == 1 else None


def _multicast(data: bytes, clues: Clues) -> Route | None:
    known = bytes((len(data) & 0xFF, fdl.MULTICAST, 0, 0, 0))
    hidden = crc.SL4.missing(crc.SL4.of(known + data), len(data))
    route = Route(hidden >> 16, fdl.MULTICAST, hidden & 0xFF)
    sound = route.source < fdl.MULTICAST and route.sap == hidden >> 8 & 0xFF and route.sap in _SAPS
    return route if sound and clues.allow(route) else None


def _point_to_point(data: bytes, clues: Clues) -> Iterator[Route]:
    """With the target given, the six other implicit bytes follow. Equal SAPs and opposite sides are the check."""
    for target in range(fdl.MULTICAST) if clues.target is None else (clues.target,):
        known = bytes((len(data) & 0xFF, target, 0, 0, 0, 0, 0, 0))
        source, sap, source_sap = crc.SL4.missing(crc.SL4.of(known + data), len(data)).to_bytes(6, "big")[:3]
        route = Route(source, target, sap)
        if sap != source_sap or sap not in _SAPS or source >= fdl.MULTICAST or not clues.allow(route):
            continue
        addressed = clues.source is not None or clues.target is not None
        if addressed or {stations.party_of(source), stations.party_of(target)} == {"onboard", "stm"}:
            yield route

"""Airgap data: what the balises had for an NTC, and what its STM is sent (SUBSET-035 10.11)."""

from collections import deque
from dataclasses import dataclass, field
from typing import Any

from core.clock import SECOND
from core.language import Decoded, Packet
from core.language.names import Nid
from core.monitor.clock import OLDEST_READING, wrapped
from core.monitor.odometer import Odometry
from core.monitor.rules import rule
from core.monitor.watch import AVAILABLE, Peer, Watch, on_frame, on_packet, on_signal
from core.trace.frames import Frame, Kind

MISSING = rule(
    "airgap-missing",
    "10.11.1.1",
    "Airgap data for an NTC reach its STM. Judged for a lone, unlinked balise and a packet for both directions.",
    "warning",
    device_only=True,
)
ALTERED = rule(
    "airgap-altered",
    "10.11.1.1",
    "Outside levels 2 and 3, the data of STM-45 are those of a packet 44 that the bench has sent.",
    device_only=True,
)
PLACE = rule(
    "airgap-place",
    "10.11.1.3",
    "D_ESTODO_BG is where the odometer stood at balise 1 of the group.",
    device_only=True,
)

_NATIONAL_DATA, _INFILL = 44, 136
_FOR_NTC = 102  # NID_XUSER, SUBSET-026 7.4.2.11
_BOTH_DIRECTIONS = 2
_ANTENNA = 2000
"""In cm: how far the antenna may be from the point whose place the odometer gives."""
_MOST_KEPT = 256


@dataclass(slots=True)
class _Group:
    identity: tuple[int, int]
    linked: bool
    balises: set[int] = field(default_factory=set)
    packets: list[tuple[int, int]] = field(default_factory=list)
    """The length and the bits of each packet 44."""
    place: int | None = None
    slack: int = 0

    def holds(self, data: bytes) -> bool:
        """The padding may have any value (SUBSET-058 6.1.3.18)."""
        number = int.from_bytes(data, "big")
        return any((size + 7) // 8 == len(data) and number >> -size % 8 == bits for size, bits in self.packets)


@dataclass(slots=True)
class _Track:
    groups: deque[_Group] = field(default_factory=lambda: deque(maxlen=_MOST_KEPT))
    unread: bool = False
    """A telegram could not be read, or is of a version whose packet 44 the on-board must translate."""


@on_frame(Kind.BALISE)
def _balise(watch: Watch, frame: Frame, from_stm: bool) -> None:
    for each in watch.peers.values():
        each.suspect |= each.state not in AVAILABLE  # It may order the level of this STM (10.3.2.4, I16).
    telegram = frame.decoded
    if not telegram.ok or telegram.header["M_VERSION"] >> 4 != 2:
        watch.notes(_Track).unread = True
        return
    _remember(watch, telegram)
    _owe_data(watch, telegram)


def _remember(watch: Watch, telegram: Decoded) -> None:
    groups, header = watch.notes(_Track).groups, telegram.header
    identity = header["NID_C"], header["NID_BG"]
    if not groups or groups[-1].identity != identity or header["N_PIG"] in groups[-1].balises:
        groups.append(_Group(identity, bool(header["Q_LINK"])))
    group, odometry = groups[-1], watch.notes(Odometry)
    group.balises.add(header["N_PIG"])
    if header["N_PIG"] == 0 and (reading := odometry.last):
        speed = max(abs(reading["V_EST"]), odometry.fastest / 0.036)
        unknown = watch.now - watch.odometer_at + OLDEST_READING + watch.margin
        group.place, group.slack = reading["D_EST"], _ANTENNA + round(speed * unknown / SECOND)
    whole = int.from_bytes(telegram.data, "big")
    for packet in telegram.packets:
        if packet.nid == _NATIONAL_DATA:
            behind = 8 * len(telegram.data) - packet.start - packet.bits
            group.packets.append((packet.bits, (whole >> behind) % (1 << packet.bits)))


@on_signal("rbc_data")
def _from_rbc(watch: Watch, name: str, value: Any) -> None:
    """They are reckoned to the message's LRBG (10.11.1.2)."""
    if lrbg := next((group for group in reversed(watch.notes(_Track).groups) if group.linked), None):
        data = bytes.fromhex(value["data"])
        size = 40 + 8 * len(data)
        head = f"{_NATIONAL_DATA:08b}{_BOTH_DIRECTIONS:02b}{size:013b}{_FOR_NTC:09b}{value['nid_ntc']:08b}"
        lrbg.packets.append((size, int(head, 2) << 8 * len(data) | int.from_bytes(data, "big")))


def _owe_data(watch: Watch, telegram: Decoded) -> None:
    header = telegram.header
    if header["N_TOTAL"] or header["Q_LINK"] or not header["Q_UPDOWN"] or header["M_MCOUNT"] == 254:
        return
    if watch.mode not in ("FS", "OS", "SR", "UN", "SN"):
        return
    for packet in telegram.packets:
        if packet.nid == _INFILL:  # All that follows is infill (10.11.1.1.1).
            return
        if packet.nid == _NATIONAL_DATA and _for_any_train(packet.values):
            peer = watch.peers.get(packet.values["NID_NTC"])
            if peer and peer.working:
                text = f"STM {peer.nid} did not get the balise's packet 44"
                watch.owe((peer.nid, Nid.AIRGAP), MISSING, "onboard", text)


def _for_any_train(values: dict[str, Any]) -> bool:
    return bool(values["NID_XUSER"] == _FOR_NTC and values["Q_DIR"] == _BOTH_DIRECTIONS)


@on_packet(Nid.AIRGAP)
def _forwarded(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    for nid in watch.peers:  # A look-up table may send it to another STM (10.2.1.2).
        watch.settle((nid, Nid.AIRGAP))
    track = watch.notes(_Track)
    # Data may come from an RBC too, or from balises that the trace lacks.
    if not track.groups or track.unread or not watch.inputs_known or watch.level in ("L2", "L3"):
        return
    data, told = bytes.fromhex(packet.values["M_DATA"]), packet.values["D_ESTODO_BG"]
    sources = [group for group in track.groups if group.holds(data)]
    if not sources:
        watch.report(ALTERED, "onboard", f"STM {peer.nid} got the airgap data {data.hex()}, which no balise had")
    elif all(group.place is not None and abs(wrapped(told - group.place)) > group.slack for group in sources):
        text = f"STM {peer.nid} got D_ESTODO_BG {told} cm for a group that was passed at about {sources[-1].place} cm"
        watch.report(PLACE, "onboard", text)

"""The same packets in other messages, as far as SUBSET-058 6.1.4 and SUBSET-035 7.1.2 and 9.3.1.4 allow."""

from itertools import groupby
from typing import Any, TypeAlias

from core.language import SUPPLIER_PACKETS, Packet, encode_message
from core.language.names import Nid
from core.reference.odd.habits import Habits
from core.trace.frames import Frame

Outgoing: TypeAlias = tuple[int, dict[str, Any]]

_HEADER_BITS, _PACKET_HEAD_BITS, _REPORT_BITS = 16, 21, 25

# Neighbours of one kind say independent things, so their order means nothing (SUBSET-058 6.1.4.13).
_KINDS = {
    "status": (
        Nid.ADDRESSES,
        Nid.ETCS_STATUS,
        Nid.OVERRIDE_STATUS,
        Nid.ANTENNA,
        Nid.LANGUAGE,
        Nid.DMI_CHANNEL,
        Nid.BTM_STATUS,
        Nid.BRAKE_STATUS,
        Nid.TRAIN_STATUS,
        Nid.TRAIN_CONFIGURATION,
        Nid.BRAKE_PARAMETERS,
        Nid.ADDITIONAL_DATA,
        Nid.NATIONAL_VALUES,
    ),
    "train data": (Nid.TRAIN_DATA, Nid.TRACTION_AND_BRAKES),
    "odometer": (Nid.ODOMETRY, Nid.ODOMETER_PARAMETERS),
    "speeds": (Nid.MAX_SPEED, Nid.SYSTEM_SPEED),
    "commands": (Nid.SPECIFIC_BRAKE_COMMAND, Nid.TRAIN_COMMAND),
    "objects": (Nid.BUTTON_REQUEST, Nid.INDICATOR_REQUEST, Nid.SUPERVISION, Nid.SOUND),
}
_KIND_OF = {nid: kind for kind, nids in _KINDS.items() for nid in nids}


def repack(frames: list[Frame], habits: Habits) -> list[Frame]:
    """`frames` are well-formed messages that leave on one connection at one instant."""
    repacked = []
    for report, group in groupby(frames, _report):
        packets = [each for frame in group for each in frame.decoded.packets if each.nid != Nid.STATE_REPORT]
        for bundle in _bundles(_reordered(packets, habits), habits):
            message = _message(frames[0].nid_stm, bundle, report, habits)
            repacked.append(Frame.data(frames[0].nid_stm, frames[0].sap, message))
    return repacked


def _room(habits: Habits) -> int:
    return 8 * habits.longest - _HEADER_BITS - _REPORT_BITS


def _report(frame: Frame) -> dict[str, Any] | None:
    return next((each.values for each in frame.decoded.packets if each.nid == Nid.STATE_REPORT), None)


def _reordered(packets: list[Packet], habits: Habits) -> list[Packet]:
    ordered = []
    for kind, group in groupby(packets, lambda each: _KIND_OF.get(each.nid)):
        run = list(group)
        if kind and len({each.nid for each in run}) == len(run) and habits.now_and_then("reorder"):
            habits.random.shuffle(run)
        ordered += run
    return ordered


def _bundles(packets: list[Packet], habits: Habits) -> list[list[Packet]]:
    bundles: list[list[Packet]] = [[]]
    for packet in packets:
        last = bundles[-1]
        twice = not packet.definition.repeatable and any(each.nid == packet.nid for each in last)  # 6.1.4.11
        full = sum(each.bits for each in last) + packet.bits > _room(habits)
        if last and (twice or full or packet.nid == Nid.VERSION or not habits.now_and_then("bundle")):
            bundles.append([])
        bundles[-1].append(packet)
    return bundles


def _message(nid_stm: int, bundle: list[Packet], report: dict[str, Any] | None, habits: Habits) -> bytes:
    random = habits.random
    packets = [(each.nid, _values(each, habits)) for each in bundle]
    # The version leads, and an STM's state follows it (SUBSET-035 7.1.2.1).
    fixed = int(bool(bundle) and bundle[0].nid == Nid.VERSION)
    if report is not None:
        anywhere = not fixed and habits.now_and_then("report anywhere")
        packets.insert(random.randint(0, len(packets)) if anywhere else fixed, (Nid.STATE_REPORT, report))
        fixed *= 2
    room = _room(habits) - sum(each.bits for each in bundle) - _PACKET_HEAD_BITS
    failed = report is not None and report["NID_STMSTATE"] == 8  # In FA only the report leaves (8.8.1.2).
    if room > 0 and not failed and habits.now_and_then("supplier packets"):
        bits = room if random.random() < 0.1 else random.randint(1, min(room, 40))
        supplier = random.choice(SUPPLIER_PACKETS), {"DATA": f"{random.getrandbits(bits):0{bits}b}"}
        packets.insert(random.randint(fixed, len(packets)), supplier)
    return encode_message(nid_stm, packets, strict=False, padding=int(habits.now_and_then("padding of ones")))


def _values(packet: Packet, habits: Habits) -> dict[str, Any]:
    if packet.nid != Nid.ENTRY_VALUES or not habits.now_and_then("reorder"):
        return packet.values
    items = packet.values["items"]
    return packet.values | {"items": habits.random.sample(items, len(items))}

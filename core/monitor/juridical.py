"""Juridical data on their way to the recorder (SUBSET-035 14)."""

from dataclasses import dataclass, field
from typing import Any

from core.language import Packet, visible
from core.language.names import Nid
from core.monitor.rules import rule
from core.monitor.watch import Peer, Watch, on_packet, on_signal
from core.trace.frames import Sap

MISSING = rule(
    "juridical-record-missing",
    "14.1.1.1",
    "The data of STM-161 reach the recorder. Judged once the recorder has been heard from.",
    device_only=True,
)
ALTERED = rule(
    "juridical-record-altered", "14.1.1.1", "The recorder has only data that the STM has sent.", device_only=True
)

_MOST_KEPT = 4096
"""Different contents. Beyond that, records are not compared."""


@dataclass(slots=True)
class _Sent:
    contents: set[tuple[int, str]] = field(default_factory=set)
    """NID_STM and M_DATA."""


@on_packet(Nid.JURIDICAL_DATA)
def _juridical_data(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if len(contents := watch.notes(_Sent).contents) < _MOST_KEPT:
        contents.add((peer.nid, packet.values["M_DATA"]))
    if "jru" in watch.signals and not peer.failed:
        watch.owe((peer.nid, sap, packet.nid), MISSING, "onboard", f"STM-161 of STM {peer.nid} was not recorded")


@on_signal("jru")
def _recorded(watch: Watch, name: str, record: dict[str, Any]) -> None:
    if record["packet"] != Nid.JURIDICAL_DATA:
        return
    senders = list(watch.peers) if record["nid_stm"] is None else [record["nid_stm"]]
    for nid in senders:
        watch.settle((nid, Sap.JURIDICAL, Nid.JURIDICAL_DATA))
    contents, data = watch.notes(_Sent).contents, "".join(record["data"].split()).lower()
    all_known = watch.from_power_on and 0 < len(contents) < _MOST_KEPT
    if data and all_known and not any((nid, data) in contents for nid in senders):
        watch.report(ALTERED, "onboard", f"The recorder has the data {visible(data[:64])}, which its STM did not send")

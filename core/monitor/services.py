"""Test procedure, override, airgap data, DMI and juridical data (SUBSET-035 10.9 to 10.11, 13 and 14)."""

from typing import Any

from core.language import Packet
from core.monitor.rules import rule
from core.monitor.watch import AVAILABLE, LONG_AGO, Peer, Watch, on_frame, on_packet, on_signal
from core.trace.frames import DMI_CHANNELS, Frame, Kind, Sap, sap_name

TEST_ORDER = rule("test-order", "10.9.1.3", "A test goes in order: request, permission, end.")
OVERRIDE = rule("override-missing", "10.10.2.1", "STM-6 of the active STM activates the override.", device_only=True)
AIRGAP = rule(
    "airgap-missing",
    "10.11.1.1",
    "Airgap data for an NTC reach its STM. Judged for a lone, unlinked balise and a packet for both directions.",
    "warning",
    device_only=True,
)
CHANNEL = rule("dmi-channel", "13.3.1.2", "DMI objects and their events use the active DMI channel only.")
REPLY = rule("dmi-reply", "13.4.2.2", "Button events and acknowledgements are for objects that the STM has asked for.")
RECORD = rule(
    "juridical-record-missing",
    "14.1.1.1",
    "The data of STM-161 reach the recorder. Judged once the recorder has been heard from.",
    device_only=True,
)

_FOR_NTC = 102  # NID_XUSER, SUBSET-026 7.4.2.11
_BOTH_DIRECTIONS = 2


@on_packet(21, 22, 23)
def _test(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if packet.nid == 21:
        peer.test_requested = True
    elif packet.nid == 22:
        if not peer.test_requested:
            watch.report(TEST_ORDER, "onboard", f"STM {peer.nid} is permitted a test that it did not request")
        peer.test_permitted = True
    elif not peer.test_permitted:
        watch.report(TEST_ORDER, "stm", f"STM {peer.nid} ends a test that was not permitted")


@on_packet(6)
def _override(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    active = peer.state == "DA" and not peer.orders and watch.mode == "SN"
    if active and not peer.connections[sap].sent.get(7, {}).get("Q_OVR_STATUS"):
        watch.owe((peer.nid, sap, 6), OVERRIDE, "onboard", f"STM {peer.nid} got no active override status after STM-6")


@on_packet(7, 14)
def _override_answered(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if packet.nid == 14 or packet.values["Q_OVR_STATUS"]:  # An order may have crossed the activation.
        watch.settle((peer.nid, sap, 6))


@on_frame(Kind.BALISE)
def _balise(watch: Watch, frame: Frame, from_stm: bool) -> None:
    telegram = frame.decoded
    for each in watch.peers.values():
        each.suspect |= each.state not in AVAILABLE  # It may order the level of this STM (10.3.2.4, I16).
    header = telegram.header
    if not telegram.ok or header["N_TOTAL"] or header["Q_LINK"] or header["M_VERSION"] >> 4 != 2:
        return
    if not header["Q_UPDOWN"] or header["M_MCOUNT"] == 254 or watch.mode not in ("FS", "OS", "SR", "UN", "SN"):
        return
    for packet in telegram.packets:
        if packet.nid == 136:  # All that follows is infill (10.11.1.1.1).
            return
        if packet.nid == 44 and packet.values["NID_XUSER"] == _FOR_NTC and packet.values["Q_DIR"] == _BOTH_DIRECTIONS:
            peer = watch.peers.get(packet.values["NID_NTC"])
            if peer and peer.working:
                watch.owe((peer.nid, 45), AIRGAP, "onboard", f"STM {peer.nid} did not get the balise's packet 44")


@on_packet(45)
def _airgap(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    for nid in watch.peers:  # A look-up table may send it to another STM (10.2.1.2).
        watch.settle((nid, 45))


@on_packet(31)
def _active_channel(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if peer.dmi_sap is not None:
        peer.dmi_left[peer.dmi_sap] = watch.now
    peer.dmi_sap = DMI_CHANNELS.get(packet.values["NID_DMICHANNEL"])


@on_packet(32, 34, 35, 38, 39, 40, 43, 46)
def _dmi(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    values = packet.values
    told = peer.dmi_sap is not None or peer.dmi_left
    if sap != peer.dmi_sap and told and not watch.recent(peer.dmi_left.get(sap, LONG_AGO)):
        text = f"{packet.name} of STM {peer.nid} went over {sap_name(sap)}, which is not the active channel"
        watch.report(CHANNEL, "stm" if packet.definition.sender == "stm" else "onboard", text)
    if packet.nid == 32:
        peer.buttons.update(button["NID_BUTTON"] for button in values["buttons"])
    elif packet.nid == 38 and values["Q_ACK"]:
        peer.texts.add(values["NID_XMESSAGE"])
    elif packet.nid == 40 and values["NID_XMESSAGE"] not in peer.texts:
        text = f"STM {peer.nid} got an acknowledgement of text {values['NID_XMESSAGE']}, and asked for none"
        watch.report(REPLY, "onboard", text)
    elif packet.nid == 34 and (unknown := {event["NID_BUTTON"] for event in values["events"]} - peer.buttons):
        text = f"STM {peer.nid} got an event of button {min(unknown)}, which it never requested"
        watch.report(REPLY, "onboard", text, "SUBSET-035 13.4.4.3")


@on_packet(161)
def _juridical_data(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if "jru" in watch.signals and not peer.failed:
        watch.owe((peer.nid, sap, 161), RECORD, "onboard", f"STM-161 of STM {peer.nid} was not recorded")


@on_signal("jru")
def _recorded(watch: Watch, name: str, record: dict[str, Any]) -> None:
    if record["packet"] == 161:
        for nid in watch.peers if record["nid_stm"] is None else (record["nid_stm"],):
            watch.settle((nid, Sap.JURIDICAL, 161))

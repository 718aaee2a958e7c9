"""Test procedure, override and DMI (SUBSET-035 10.9, 10.10 and 13)."""

from core.language import Packet
from core.language.names import Nid, State
from core.monitor.rules import rule
from core.monitor.watch import LONG_AGO, Peer, Watch, on_packet
from core.trace.frames import DMI_CHANNELS, sap_name

TEST_ORDER = rule("test-order", "10.9.1.3", "A test goes in order: request, permission, end.")
OVERRIDE = rule("override-missing", "10.10.2.1", "STM-6 of the active STM activates the override.", device_only=True)
CHANNEL = rule("dmi-channel", "13.3.1.2", "DMI objects and their events use the active DMI channel only.")
REPLY = rule("dmi-reply", "13.4.2.2", "Button events and acknowledgements are for objects that the STM has asked for.")


@on_packet(Nid.TEST_REQUEST, Nid.TEST_PERMISSION, Nid.TEST_END)
def _test(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if packet.nid == Nid.TEST_REQUEST:
        peer.test_requested = True
    elif packet.nid == Nid.TEST_PERMISSION:
        if not peer.test_requested:
            watch.report(TEST_ORDER, "onboard", f"STM {peer.nid} is permitted a test that it did not request")
        peer.test_permitted = True
    elif not peer.test_permitted:
        watch.report(TEST_ORDER, "stm", f"STM {peer.nid} ends a test that was not permitted")


@on_packet(Nid.OVERRIDE_ACTIVATION)
def _override(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    active = peer.state == State.DA and not peer.orders and watch.mode == "SN"
    if (
        active
        and not peer.connections[sap].sent.get(Nid.OVERRIDE_STATUS, {"Q_OVR_STATUS": peer.partial})["Q_OVR_STATUS"]
    ):
        watch.owe(
            (peer.nid, sap, Nid.OVERRIDE_ACTIVATION),
            OVERRIDE,
            "onboard",
            f"STM {peer.nid} got no active override status after STM-6",
        )


@on_packet(Nid.OVERRIDE_STATUS, Nid.STATE_ORDER)
def _override_answered(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if packet.nid == Nid.STATE_ORDER or packet.values["Q_OVR_STATUS"]:  # An order may have crossed the activation.
        watch.settle((peer.nid, sap, Nid.OVERRIDE_ACTIVATION))


@on_packet(Nid.DMI_CHANNEL)
def _active_channel(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if peer.dmi_sap is not None:
        peer.dmi_left[peer.dmi_sap] = watch.now
    elif peer.partial:
        peer.dmi_left = dict.fromkeys(DMI_CHANNELS.values(), watch.now)
    peer.dmi_sap = DMI_CHANNELS.get(packet.values["NID_DMICHANNEL"])


@on_packet(
    Nid.BUTTON_REQUEST,
    Nid.BUTTON_EVENTS,
    Nid.INDICATOR_REQUEST,
    Nid.TEXT,
    Nid.DELETE_TEXT,
    Nid.ACKNOWLEDGEMENT,
    Nid.SUPERVISION,
    Nid.SOUND,
)
def _dmi(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    values = packet.values
    told = peer.dmi_sap is not None or peer.dmi_left
    if sap != peer.dmi_sap and told and not watch.recent(peer.dmi_left.get(sap, LONG_AGO)):
        text = f"{packet.name} of STM {peer.nid} went over {sap_name(sap)}, which is not the active channel"
        watch.report(CHANNEL, "stm" if packet.definition.sender == "stm" else "onboard", text)
    if packet.nid == Nid.BUTTON_REQUEST:
        peer.buttons.update(button["NID_BUTTON"] for button in values["buttons"])
    elif packet.nid == Nid.TEXT and values["Q_ACK"]:
        peer.texts.add(values["NID_XMESSAGE"])
    elif peer.partial:
        return
    elif packet.nid == Nid.ACKNOWLEDGEMENT and values["NID_XMESSAGE"] not in peer.texts:
        text = f"STM {peer.nid} got an acknowledgement of text {values['NID_XMESSAGE']}, and asked for none"
        watch.report(REPLY, "onboard", text)
    elif packet.nid == Nid.BUTTON_EVENTS and (
        unknown := {event["NID_BUTTON"] for event in values["events"]} - peer.buttons
    ):
        text = f"STM {peer.nid} got an event of button {min(unknown)}, which it never requested"
        watch.report(REPLY, "onboard", text, "SUBSET-035 13.4.4.3")

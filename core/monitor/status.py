"""What the on-board must tell an STM: on connection, on entering CO, and whenever it changes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from core.language import Packet, variable
from core.language.names import Nid, State
from core.monitor.rules import rule
from core.monitor.watch import Debt, Peer, Watch, on_packet
from core.trace.frames import Sap, sap_name
from core.trace.state import label, level_of

ON_CONNECTION = rule(
    "connection-data-missing",
    "10.1.1.4",
    "A new connection gets STM-2, 5, 7, 30, 31 and 47 (STM Control; STM-20 too for a KER STM), "
    "STM-139 and 141 (TIU), or STM-136 and 143 (BIU).",
)
IN_CO = rule("configuration-data-missing", "10.4.1.8", "An STM that enters CO gets STM-177 and 178.")
CHANGE = rule(
    "status-change-missing",
    "10.5.1.1",
    "Each STM is told of a new mode, level, language, DMI channel, override status, antenna, BTM alarm, big metal "
    "mass, cab, direction, traction status or service brake failure.",
    device_only=True,
)
WRONG = rule(
    "status-wrong",
    "10.5.1.1",
    "A status packet that differs from the bench's inputs or from the DMI is put right.",
    device_only=True,
)
NO_ODOMETER = rule("odometer-missing", "12.1.1.2", "The odometer is multicast again and again.", device_only=True)

_OWED: dict[int, dict[int, str]] = {
    Sap.CONTROL: {
        Nid.ADDRESSES: "10.1.1.4",
        Nid.ETCS_STATUS: "10.5.1.1",
        Nid.OVERRIDE_STATUS: "10.10.2.3",
        Nid.LANGUAGE: "10.6.1.1",
        Nid.DMI_CHANNEL: "10.1.1.5",
        Nid.BTM_STATUS: "10.16.1.1",
    },
    Sap.TIU: {Nid.TRAIN_STATUS: "11.1.1.1", Nid.TRAIN_CONFIGURATION: "11.1.1.1.1"},
    Sap.BIU: {Nid.BRAKE_STATUS: "11.1.1.3", Nid.BRAKE_PARAMETERS: "11.1.1.2"},
}
OUT_OF_SERVICE = (State.NP, "SF", "IS")
"""Modes in which the on-board offers nothing to an STM (5.3.1.1)."""


@dataclass(frozen=True, slots=True)
class _Mirror:
    """A signal whose value a packet must carry."""

    signal: str
    sap: int
    nid: int
    clause: str
    agrees: Callable[[Any, dict[str, Any]], bool]


def _labelled(name: str) -> Callable[[Any, dict[str, Any]], bool]:
    return lambda value, sent: variable(name).labels.get(sent[name]) == value


def _same_mode_and_level(shown: dict[str, Any], sent: dict[str, Any]) -> bool:
    level = f"NTC {sent['NID_NTC']}" if "NID_NTC" in sent else variable("M_LEVEL").labels.get(sent["M_LEVEL"])
    mode = variable("M_MODESTM").labels[sent["M_MODESTM"]]
    return shown["mode"] in (None, mode) and shown["level"] in (None, level)


def _same_antenna(active: int | None, sent: dict[str, Any]) -> bool:
    return not sent["Q_CHECKNEEDED"] or sent.get("NID_ANTENNA_BTM") == active


_MIRRORS = (
    _Mirror("antenna", Sap.CONTROL, Nid.ANTENNA, "10.15.1.2", _same_antenna),
    _Mirror(
        "big_metal_mass", Sap.CONTROL, Nid.BTM_STATUS, "10.16.1.1", lambda v, sent: sent.get("Q_BMM_ANNOUNCED", v) == v
    ),
    _Mirror("dmi_status", Sap.CONTROL, 5, "10.5.1.1", _same_mode_and_level),
    _Mirror(
        "dmi_status",
        Sap.CONTROL,
        Nid.OVERRIDE_STATUS,
        "10.10.2.3",
        lambda v, sent: sent["Q_OVR_STATUS"] or not v["override"],
    ),
    _Mirror(
        "language",
        Sap.CONTROL,
        Nid.LANGUAGE,
        "10.6.1.1",
        lambda v, sent: sent["NID_DRV_LANG"].to_bytes(2) == v.encode(),
    ),
    _Mirror("dmi_channel", Sap.CONTROL, Nid.DMI_CHANNEL, "10.1.1.5", lambda v, sent: sent["NID_DMICHANNEL"] in (v, 0)),
    _Mirror("btm_alarm", Sap.CONTROL, Nid.BTM_STATUS, "10.16.1.1", lambda v, sent: sent["Q_BTM_ALARM"] == v),
    _Mirror("cab", Sap.TIU, Nid.TRAIN_STATUS, "11.1.1.1", _labelled("M_TICAB_STATUS")),
    _Mirror(
        "direction",
        Sap.TIU,
        Nid.TRAIN_STATUS,
        "11.1.1.1",
        lambda v, sent: variable("M_TIDIR_STATUS").labels.get(sent["M_TIDIR_STATUS"]) in (v, "unavailable"),
    ),
    _Mirror(
        "traction", Sap.TIU, Nid.TRAIN_STATUS, "11.1.1.1", lambda v, sent: sent["M_TITR_STATUS"] == (2 if v else 1)
    ),
    _Mirror(
        "service_brake_failed",
        Sap.BIU,
        Nid.BRAKE_STATUS,
        "11.1.1.3",
        lambda v, sent: sent["M_BISB_STATUS"] != (2 if v else 0),
    ),
)
_BY_SIGNAL = {name: [each for each in _MIRRORS if each.signal == name] for name in {each.signal for each in _MIRRORS}}
_BY_PACKET = {nid: [each for each in _MIRRORS if each.nid == nid] for nid in {each.nid for each in _MIRRORS}}


def _owe_packet(watch: Watch, peer: Peer, sap: int, nid: int, clause: str, occasion: str) -> None:
    broken = IN_CO if nid in (Nid.ADDITIONAL_DATA, Nid.NATIONAL_VALUES) else ON_CONNECTION
    text = f"STM {peer.nid} got no STM-{nid} {occasion}"
    watch.owe((peer.nid, sap, nid), broken, "onboard", text, instead=_with_clause(watch, clause))


def _with_clause(watch: Watch, clause: str) -> Callable[[Debt], None]:
    return lambda debt: watch.report(debt.rule, debt.culprit, debt.text, f"SUBSET-035 {clause}", debt.event)


def established(watch: Watch, peer: Peer, sap: int) -> None:
    if peer.failed:
        return
    owed = dict(_OWED.get(sap, {}))
    if sap == Sap.CONTROL:
        if peer.state != State.PO:
            del owed[2]  # SUBSET-058 7.2.1 allows it in PO only.
        configured = watch.signals.get("configure", {})
        interface_k = configured and configured["antenna_check"] in ("guaranteed", "needed")
        if interface_k and any(stm["ker"] and stm["nid_stm"] == peer.nid for stm in configured["stms"]):
            owed[Nid.ANTENNA] = "10.15.1.1"
        owe_odometer(watch)
    for nid, clause in owed.items():
        _owe_packet(watch, peer, sap, nid, clause, f"when {sap_name(sap)} was established")


def entered_configuration(watch: Watch, peer: Peer) -> None:
    for nid, clause in ((Nid.ADDITIONAL_DATA, "10.4.1.8"), (Nid.NATIONAL_VALUES, "10.4.1.9")):
        if nid not in peer.connections[Sap.CONTROL].sent and not peer.failed:  # 8.3.1.2.1: PO will do.
            _owe_packet(watch, peer, Sap.CONTROL, nid, clause, "on entering CO")


@on_packet(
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
)
def _told(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    watch.settle((peer.nid, sap, packet.nid))
    for mirror in _BY_PACKET.get(packet.nid, ()):
        if mirror.signal not in watch.signals:
            continue
        key = peer.nid, sap, packet.nid, mirror.signal
        if mirror.agrees(watch.signals[mirror.signal], packet.values):
            watch.settle(key)
        elif peer.working and watch.inputs_known and watch.mode not in OUT_OF_SERVICE:
            # It may have crossed a change, so the next packet or signal can still put it right.
            text = f"STM {peer.nid} got {packet.summary}, which does not fit the value of {mirror.signal}"
            watch.owe(key, WRONG, "onboard", text, instead=_with_clause(watch, mirror.clause))
    if packet.nid == Nid.ETCS_STATUS:
        situation(watch, label(packet, "M_MODESTM"), level_of(packet))


def situation(watch: Watch, mode: str, level: str) -> None:
    watch.mode, watch.level = mode, level
    if mode in OUT_OF_SERVICE:
        watch.forgive_all()
    else:
        watch.review()


def signal_changed(watch: Watch, name: str, value: Any) -> None:
    if watch.mode in OUT_OF_SERVICE:
        return
    for mirror in _BY_SIGNAL.get(name, ()):
        for peer in watch.peers.values():
            connection, key = peer.established(mirror.sap), (peer.nid, mirror.sap, mirror.nid, name)
            sent = connection.sent.get(mirror.nid) if connection and peer.working else None
            if sent is None or mirror.agrees(value, sent):
                watch.settle(key)
            else:
                text = f"STM {peer.nid} got no STM-{mirror.nid} with the new value of {name}"
                watch.owe(key, CHANGE, "onboard", text, instead=_with_clause(watch, mirror.clause))


def _in_service(watch: Watch) -> bool:
    """A trace without the power supply shows that the on-board runs only by an STM that works with it."""
    return watch.from_power_on or any(peer.working for peer in watch.peers.values())


def owe_odometer(watch: Watch) -> None:
    """One debt that renews itself, so that the many odometer messages need not touch the agenda."""
    opened = watch.now

    def look(debt: Debt) -> None:
        if not _in_service(watch):
            return
        if watch.odometer_at >= opened:
            owe_odometer(watch)
        elif watch.hears_odometer or watch.signals or not watch.listening:
            watch.collect(debt)

    def met() -> bool:
        return watch.odometer_at >= opened or not _in_service(watch)

    watch.owe(
        (None, Nid.ODOMETRY), NO_ODOMETER, "onboard", "The odometer multicast STM-8 did not come", instead=look, met=met
    )

"""The on-board's time limits of SUBSET-059, measured wherever cause and effect are beyond doubt.

Only an output that comes is timed. That one is missing is for the rules of its topic to say.
"""

from dataclasses import dataclass, field
from typing import Any

from core.clock import SECOND, Time, format_duration, format_time
from core.language import Packet
from core.language.names import Nid, Order, State
from core.monitor import airgap, brakes, services, states, status
from core.monitor.rules import rule
from core.monitor.watch import Debt, Key, Peer, Watch, on_frame, on_multicast, on_packet, on_settled, on_signal
from core.trace.frames import Frame, Kind, Sap
from core.trace.limits import LIMITS
from core.trace.state import label

TOO_SLOW = rule(
    "time-limit",
    "SUBSET-059 5.2",
    "The on-board keeps its time limits for brakes, train interface, DMI, orders and odometer.",
    "warning",
    device_only=True,
)

_LONGEST: Time = 10 * SECOND
"""An output that comes later than this is taken to have another cause."""
_LEVEL_ORDER, _NOW = 41, (0, 32767)
_BY_RULE = {
    brakes.COMMAND.id: "command",
    brakes.LOST_STM.id: "safe action",
    services.OVERRIDE.id: "override",
    airgap.MISSING.id: "airgap",
}
_BY_INPUT = {"cab": "train status", "direction": "train status", "traction": "train status", "language": "language"}
_OBJECTS = {
    Nid.BUTTON_REQUEST: ("buttons", "NID_BUTTON", "M_BUT_ATTRIB"),
    Nid.INDICATOR_REQUEST: ("indicators", "NID_INDICATOR", "M_IND_ATTRIB"),
}


@dataclass(slots=True)
class _Timing:
    started: dict[tuple[str, Any], tuple[Time, Peer | None]] = field(default_factory=dict)
    """By limit and by what is awaited."""
    renewed: dict[str, Time] = field(default_factory=dict)
    """By limit, the last cause. A debt stays open over a second cause, which has its own time."""
    too_slow: set[str] = field(default_factory=set)


def _measured(watch: Watch, name: str, taken: Time) -> None:
    if "onboard" not in watch.judged:
        return
    limit, timing = LIMITS[name], watch.notes(_Timing)
    watch.longest[name] = max(taken, watch.longest.get(name, 0))
    if taken > limit.time + watch.uncertainty and name not in timing.too_slow:
        timing.too_slow.add(name)
        text = f"{limit.what}: {format_time(taken)}, and the limit is {format_duration(limit.time)}"
        watch.report(TOO_SLOW, "onboard", text, f"SUBSET-059 {limit.clause}")


def _start(watch: Watch, name: str, awaited: Any = None, peer: Peer | None = None) -> None:
    watch.notes(_Timing).started[name, awaited] = watch.now, peer


def _stop(watch: Watch, name: str, awaited: Any = None) -> None:
    if started := watch.notes(_Timing).started.pop((name, awaited), None):
        since, peer = started
        other_cause = watch.now - since > _LONGEST or watch.prompted_at >= since
        if not other_cause and (peer is None or _is_shown(watch, peer)):
            _measured(watch, name, watch.now - since)


def _drop(watch: Watch, *names: str) -> None:
    timing = watch.notes(_Timing)
    timing.started = {key: started for key, started in timing.started.items() if key[0] not in names}


@on_settled
def _debt_paid(watch: Watch, key: Key, debt: Debt) -> None:
    name = _BY_RULE.get(debt.rule.id)
    if debt.rule is status.CHANGE:
        name = _BY_INPUT.get(key[-1])
    elif debt.rule is states.ORDER_MISSING and f"order to {Order.DE}" in debt.text:
        name = "data entry"
    if name:
        _measured(watch, name, watch.now - max(debt.since, watch.notes(_Timing).renewed.get(name, 0)))


@on_packet(Nid.BRAKE_COMMAND, Nid.SPECIFIC_BRAKE_COMMAND, Nid.TRAIN_COMMAND)
def _commanded(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    watch.notes(_Timing).renewed["command"] = watch.now


@on_signal("cab", "direction", "traction", "language", "isolation", "preset", "sleeping", "non_leading")
def _input(watch: Watch, name: str, value: Any) -> None:
    if name in _BY_INPUT:
        watch.notes(_Timing).renewed[_BY_INPUT[name]] = watch.now
    _drop(watch, "transition")


@on_multicast
def _odometer(watch: Watch, packet: Packet) -> None:
    if packet.nid in (Nid.ODOMETRY, Nid.ODOMETER_PARAMETERS):
        name = "odometer" if packet.nid == Nid.ODOMETRY else "odometer parameters"
        # A listener cannot tell a lost multicast, which the safety layer tolerates, from one that was never sent.
        if not watch.listening:
            _stop(watch, name)
            _start(watch, name)


# State orders


@on_frame(Kind.BALISE)
def _balise(watch: Watch, frame: Frame, from_stm: bool) -> None:
    timing = watch.notes(_Timing)
    for key, (since, _) in list(timing.started.items()):
        if key[0] == "transition" and watch.now - since < 2 * SECOND:  # The time runs from the group's last balise.
            _start(watch, *key)
    for packet in frame.decoded.packets:
        if packet.nid == _LEVEL_ORDER and packet.complete:
            _drop(watch, "transition")
            at_once = packet.values["D_LEVELTR"] in _NOW
            for peer in watch.peers.values():
                if at_once or peer.state in (State.CS, State.HS):
                    for order in (Order.DA, Order.U_CS, Order.C_CS) if at_once else (Order.HS,):
                        _start(watch, "transition", (peer.nid, order))


@on_packet(Nid.STATE_REPORT)
def _reported(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    """An order that had to wait for this report counts from it (5.2.10.9, 5.2.10.14, 5.2.10.20.1)."""
    if sap == Sap.CONTROL and peer.since == watch.now:
        for key in [key for key in watch.notes(_Timing).started if key[0] == "transition"]:
            _start(watch, *key)


@on_packet(Nid.STATE_ORDER)
def _ordered(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    _stop(watch, "transition", (peer.nid, label(packet, "NID_STMSTATEORDER")))


# The DMI


def _is_shown(watch: Watch, peer: Peer) -> bool:
    return peer.working and peer.state == State.DA and not peer.orders and watch.mode == "SN"


def _ids(watch: Watch, name: str) -> set[Any]:
    return {each.get("id") for each in watch.signals.get(name) or ()}


@on_packet(Nid.BUTTON_REQUEST, Nid.INDICATOR_REQUEST, Nid.TEXT, Nid.DELETE_TEXT, Nid.SUPERVISION, Nid.SOUND)
def _requested(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    """A request that is made again is timed anew: the first may have been one that the on-board had to refuse."""
    if not _is_shown(watch, peer):
        return
    values = packet.values
    if packet.nid in _OBJECTS:
        name, identifier, attribute = _OBJECTS[packet.nid]
        for each in values[name]:
            if each[attribute] >> 9 and each[identifier] not in _ids(watch, f"dmi_{name}"):  # 0: it is not displayed.
                _start(watch, name, each[identifier], peer)
    elif packet.nid == Nid.SOUND:
        for each in values["sounds"]:
            if each["NID_SOUND"] not in _ids(watch, "dmi_sounds"):
                _start(watch, "sound", each["NID_SOUND"], peer)
    elif packet.nid == Nid.SUPERVISION:
        if not watch.signals.get("dmi_supervision"):
            _start(watch, "supervision", None, peer)
    elif packet.nid == Nid.DELETE_TEXT:
        if values["NID_XMESSAGE"] in _ids(watch, "dmi_texts"):
            _start(watch, "deletion", values["NID_XMESSAGE"], peer)
    elif values["NID_XMESSAGE"] not in _ids(watch, "dmi_texts") and not values["Q_ACK"] and not _asks(watch):
        # A text that is to be acknowledged waits for its turn, and hides the others meanwhile.
        _start(watch, "text", values["NID_XMESSAGE"], peer)


def _asks(watch: Watch) -> bool:
    return any(text["acknowledge"] for text in watch.signals.get("dmi_texts") or ())


@on_signal("dmi_buttons", "dmi_indicators", "dmi_sounds", "dmi_supervision", "dmi_texts")
def _displayed(watch: Watch, signal: str, value: Any) -> None:
    if signal == "dmi_supervision":
        if value:
            _stop(watch, "supervision")
        return
    shown = _ids(watch, signal)
    if signal == "dmi_texts" and _asks(watch):
        _drop(watch, "text")
    name = {"dmi_sounds": "sound", "dmi_texts": "text"}.get(signal, signal.removeprefix("dmi_"))
    for limit, awaited in list(watch.notes(_Timing).started):
        deleted = limit == "deletion" and signal == "dmi_texts" and awaited not in shown
        if deleted or (limit == name and awaited in shown):
            _stop(watch, limit, awaited)


@on_signal("driver")
def _touched(watch: Watch, name: str, touch: dict[str, Any]) -> None:
    _drop(watch, "transition")
    pressed = touch["press"] or ""
    if pressed.startswith("stm:"):
        _start(watch, "button")
    elif pressed == "ack":
        _start(watch, "acknowledgement")


@on_packet(Nid.BUTTON_EVENTS, Nid.ACKNOWLEDGEMENT)
def _replied(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    _stop(watch, "button" if packet.nid == Nid.BUTTON_EVENTS else "acknowledgement")

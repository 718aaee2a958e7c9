"""The brakes and train interface commands that an on-board owes. An output that is unknown is never judged."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from core.clock import MS, Time, format_duration, format_time
from core.language import Packet
from core.language.names import Nid, State
from core.monitor.rules import Rule, rule
from core.monitor.watch import AVAILABLE, Key, Peer, Watch, on_packet, on_review, on_signal
from core.trace.frames import Sap

LOST_STM = rule(
    "brake-on-lost-stm",
    "10.3.3.4",
    "In SN, the emergency brake is applied while the STM of the level is not available and not isolated.",
    device_only=True,
)
TRIP = rule(
    "brake-on-national-trip",
    "10.3.3.3",
    "The emergency brake is applied while a National Trip Procedure holds up a conditional order to CS.",
    device_only=True,
)
COMMAND = rule(
    "command-not-passed-on",
    "5.3.1.1",
    "The active STM's commands for the brakes (in SN) and the train interface (in SN, SL and NL) reach the train.",
    device_only=True,
)
DELAY = rule(
    "brake-delay",
    "11.1.1.2",
    "A brake follows the active STM's command within the T_EB_MAXDELAY or T_SB_MAXDELAY of STM-143, plus 0.5 s.",
    device_only=True,
)

SIGNALS = frozenset(
    {"emergency_brake", "service_brake", "service_brake_failed", "traction_cut_off", "train_commands", "isolation"}
)
"""Those that these rules read."""

_KEEP = 3
# The key of the `train_commands` signal that is true while a variable has the value 2.
_TRAIN_COMMANDS = {
    "M_TIRB_CMD": "regenerative_brake_inhibited",
    "M_TIMSH_CMD": "magnetic_shoe_brake_inhibited",
    "M_TIEDCBEB_CMD": "eddy_current_emergency_inhibited",
    "M_TIEDCBSB_CMD": "eddy_current_service_inhibited",
    "M_TIPANTO_CMD": "pantograph_lowered",
    "M_TIFLAP_CMD": "air_flaps_closed",
    "M_TIMS_CMD": "main_switch_open",
}
# For each brake: its command, the values that apply it, and its declared delay.
_BRAKES = {
    "emergency_brake": ("M_BIEB_CMD", (1,), "T_EB_MAXDELAY"),
    "service_brake": ("M_BISB_CMD", (0, 1), "T_SB_MAXDELAY"),
}
_WAY_TO_THE_BENCH: Time = 500 * MS
"""For the bus before the BIU Function, and whatever senses the brake behind it."""


@dataclass(slots=True)
class _Commanded:
    since: dict[str, tuple[Time, Peer]] = field(default_factory=dict)
    """By signal, each brake that is commanded and not yet applied."""


@dataclass(slots=True)
class _Hold:
    """A cause for the emergency brake that still stands."""

    since: Time
    applied: bool = False
    released: bool = False


@dataclass(slots=True)
class _Holds:
    by_cause: dict[Key, _Hold] = field(default_factory=dict)


@on_packet(Nid.BRAKE_COMMAND)
def _start_timing(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if peer.state != State.DA or peer.orders or watch.mode != "SN":
        return
    since = watch.notes(_Commanded).since
    for signal, (command, applying, _) in _BRAKES.items():
        fresh = peer.commands.get(command) not in applying
        if packet.values[command] in applying and fresh and watch.signals.get(signal) is False:
            since[signal] = watch.now, peer


@on_signal(*_BRAKES)
def _stop_timing(watch: Watch, name: str, applied: bool) -> None:
    since = watch.notes(_Commanded).since
    if not applied or name not in since:
        return
    (commanded, peer), (command, applying, delay) = since.pop(name), _BRAKES[name]
    connection = peer.established(Sap.BIU)
    declared = connection.sent.get(Nid.BRAKE_PARAMETERS, {}).get(delay, 0) * 10 * MS if connection else 0
    stands = peer.commands.get(command) in applying and not peer.orders
    taken = watch.now - commanded
    if declared and stands and taken > declared + _WAY_TO_THE_BENCH + watch.uncertainty:
        text = f"The {name.replace('_', ' ')} came {format_time(taken)} after the command of STM {peer.nid}"
        watch.report(DELAY, "onboard", f"{text}, and {delay} is {format_duration(declared)}")


@on_signal("service_brake_failed")
def _failure_changed(watch: Watch, name: str, failed: bool) -> None:
    watch.notes(_Commanded).since.pop("service_brake", None)


@on_packet(Nid.BRAKE_COMMAND, Nid.SPECIFIC_BRAKE_COMMAND, Nid.TRAIN_COMMAND)
def _command(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    commands = peer.commands | {name: value for name, value in packet.values.items() if value != _KEEP}
    if peer.state == State.DA and not peer.orders and commands != peer.commands:
        peer.commands = commands
        watch.review()


@on_review
def _brakes_due(watch: Watch) -> None:
    if "onboard" not in watch.judged:
        return
    emergency = watch.signals.get("emergency_brake")
    lost = _lost_stm(watch)
    # With its STM gone, only the DMI tells of a new mode or level that releases the brake (10.3.3.6).
    watch.lost_stm_braked = lost is not None and (watch.lost_stm_braked or emergency is True)
    # A closed desk ends SN (SUBSET-026 4.6.3 [28]), and leaves the DMI dark.
    unseen = watch.lost_stm_braked and ("dmi_status" not in watch.signals or watch.signals.get("cab") == "none")
    text = f"The emergency brake is not applied, though STM {lost} is not available in mode SN"
    watch.owe_while(lost is not None and emergency is False and not unseen, (None, "lost"), LOST_STM, text)
    _keep(watch, lost is not None and not unseen, (None, "lost"), LOST_STM, f"STM {lost} is not available in mode SN")
    for peer in watch.peers.values():
        text = f"The emergency brake is not applied, though STM {peer.nid} stays in DA for its National Trip Procedure"
        watch.owe_while(peer.trip_brake and peer.working and emergency is False, (peer.nid, "trip"), TRIP, text)
        ignored = _ignored_command(watch, peer) if peer.commands and peer.working and not peer.orders else ""
        watch.owe_while(ignored, (peer.nid, "command"), COMMAND, f"{ignored} of STM {peer.nid} did not reach the train")
        cause = f"STM {peer.nid} stays in DA for its National Trip Procedure"
        _keep(watch, peer.trip_brake and peer.working, (peer.nid, "trip"), TRIP, cause)
        commanded = peer.commands.get("M_BIEB_CMD") == 1 and peer.working and not peer.orders and watch.mode == "SN"
        _keep(watch, commanded, (peer.nid, "command"), COMMAND, f"STM {peer.nid} commands it")


def _keep(watch: Watch, stands: bool, key: Key, broken: Rule, cause: str) -> None:
    """A brake that lets go and comes back has broken the rule too, unless news follows that its cause had ended."""
    holds, emergency = watch.notes(_Holds).by_cause, watch.signals.get("emergency_brake")
    hold = holds.pop(key, None) or _Hold(watch.now)
    if stands:
        holds[key] = hold
        # An earlier release may still be the answer to the end of the cause before.
        hold.released |= hold.applied and emergency is False and watch.now - hold.since > watch.margin
        hold.applied = emergency is True
    text = f"The emergency brake was released for a time, though {cause}"
    # While it stays released, the rule's other debt is open.
    watch.owe_while(stands and hold.released and hold.applied, (*key, "kept"), broken, text)


def _lost_stm(watch: Watch) -> int | None:
    if watch.mode != "SN" or not watch.level.startswith("NTC "):
        return None
    nid = int(watch.level.removeprefix("NTC "))
    peer = watch.peers.get(nid)
    configured = any(stm["nid_stm"] == nid for stm in watch.signals.get("configure", {"stms": ()})["stms"])
    if not (peer and peer.was_active) and not (configured and watch.from_power_on):
        return None
    if nid in watch.signals.get("isolation", (nid,) if watch.by_hand else ()):
        return None
    for each in watch.peers.values():
        # Another STM may stand for this level (10.2).
        if each.working and (each.state in AVAILABLE if each is peer else State.DA in (each.state, *each.orders)):
            return None
    return nid


def _ignored_command(watch: Watch, peer: Peer) -> str:
    def told(sap: Sap, nid: int) -> Callable[[str], Any]:
        connection = peer.established(sap)
        return (connection.sent.get(nid, {}) if connection else {}).get

    commands, signals, brakes, offered = (
        peer.commands,
        watch.signals,
        told(Sap.BIU, Nid.BRAKE_STATUS),
        told(Sap.TIU, Nid.TRAIN_CONFIGURATION),
    )
    service_released = signals.get("service_brake") is False
    if watch.mode == "SN" and signals.get("emergency_brake") is not True:
        if commands.get("M_BIEB_CMD") == 1 and brakes("M_BIEB_STATUS") == 2 and "emergency_brake" in signals:
            return "The emergency brake command"
        if signals.get("service_brake_failed"):
            if commands.get("M_BISB_CMD") == 0 and "emergency_brake" in signals:  # 11.1.1.4
                return "The emergency brake, as the back-up of the service brake command"
        elif commands.get("M_BISB_CMD") in (0, 1) and brakes("M_BISB_STATUS") == 2 and service_released:
            return "The service brake command"
    if watch.mode not in ("SN", "SL", "NL"):
        return ""
    if commands.get("M_TITR_C_CMD") == 1 and offered("M_TITR_C_CMD_AVAIL") and signals.get("traction_cut_off") is False:
        return "The traction cut-off command"
    shown = signals.get("train_commands", {})
    for name, key in _TRAIN_COMMANDS.items():
        if commands.get(name) == 2 and offered(f"{name}_AVAIL") and shown.get(key) is False:
            return f"The command {name}"
    return ""

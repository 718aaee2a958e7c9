"""The bench's state at the beginning of a stretch, as the starting conditions of a case."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.errors import InputError
from core.language.names import Nid, State
from core.play.spelling import Speller, connection
from core.profile import Fitting, PlayedStm, Profile
from core.trace.events import Traffic
from core.trace.frames import ALL_STMS, FUNCTIONS, Kind, Sap, Side
from core.trace.state import BenchState

_ROLES = ("X", "Y", "Z", "U", "V", "W", "R", "S")
_BUS = (Kind.CONNECT, Kind.DISCONNECT, Kind.DATA)
_AT_REST = {
    "direction": "forward", "traction": True, "isolation": [], "service_brake_failed": False, "antenna": 0,
    "btm_alarm": False, "big_metal_mass": False, "language": "en", "dmi_channel": 1,
}  # fmt: skip
_CONFIGURED = ("dmi", "entry_title", "validation_title", "view_title", "fields")


def cast_of(state: BenchState, traffic: Sequence[Traffic], profile: Profile) -> dict[str, PlayedStm]:
    """Names for the STMs that take part, such that the profile gives each its NID_STM again."""
    used = {nid_stm for nid_stm, _ in state.connections} | set(state.states)
    used |= {each.frame.nid_stm for each in traffic if not each.from_device and each.frame.kind in _BUS}
    used -= {ALL_STMS}
    if strangers := used - {stm.nid_stm for stm in profile.stms}:
        raise InputError(f"the profile has no STM {min(strangers)}, so a case cannot play it")
    taking_part = [stm for stm in profile.stms if stm.nid_stm in used] or profile.stms[:1]
    for stms in (taking_part, profile.stms[: profile.stms.index(taking_part[-1]) + 1]):
        cast = dict(zip(_ROLES, stms, strict=False))
        if len(cast) == len(stms) and profile.cast({role: Fitting(ker=stm.ker) for role, stm in cast.items()}) == cast:
            return cast
    raise InputError(f"a case has at most {len(_ROLES)} STMs: put those that you play first in the profile")


def start_of(
    side: Side, state: BenchState, traffic: Sequence[Traffic], cast: Mapping[str, PlayedStm], speller: Speller
) -> dict[str, Any]:
    """Raises InputError where no set-up leads there."""
    signals = state.signals
    start: dict[str, Any] = {"stms": {role: _played(state, traffic, stm) for role, stm in cast.items()}}
    if side == "stm":
        nid_stm = next(iter(state.states), ALL_STMS)
        # Only those that matter: the set-up waits for each, and an STM need not open them all.
        used = {each.frame.sap for each in traffic if each.frame.kind in _BUS}
        start["stms"] = {"X": _stm(state, nid_stm, used)}
    status = signals.get("dmi_status") or {}
    start["mode"] = state.mode or status.get("mode") or "SB"
    start["level"] = speller.text(state.level or status.get("level") or "L1")
    if side == "onboard" and signals.get("train_data", "valid") != "valid":
        start["train_data"] = "invalid"
    if signals.get("cab", "A") != "A":
        start["cab"] = signals["cab"]
    if speed := signals.get("motion", {}).get("speed"):
        start["speed"] = int(speed) if speed == int(speed) else speed
    inputs = {name: signals[name] for name, usual in _AT_REST.items() if signals.get(name, usual) != usual}
    if "isolation" in inputs:
        inputs["isolation"] = [speller.stm(nid_stm) for nid_stm in inputs["isolation"]]
    return start | ({"inputs": inputs} if inputs and side == "onboard" else {})


def _stm(state: BenchState, nid_stm: int, wanted: set[int]) -> dict[str, Any]:
    reported = state.states.get(nid_stm, State.NP)
    if reported == State.FA:
        raise InputError(f"STM {nid_stm} has failed by then, and no case starts so: begin at an earlier input")
    if (nid_stm, Sap.CONTROL) not in state.connections:
        return {"state": State.NP}
    saps = sorted(sap for nid, sap in state.connections if nid == nid_stm and sap in wanted - {Sap.CONTROL})
    return {"state": reported} | ({"connections": [connection(sap, state.dmi_sap) for sap in saps]} if saps else {})


def _played(state: BenchState, traffic: Sequence[Traffic], stm: PlayedStm) -> dict[str, Any]:
    start = _stm(state, stm.nid_stm, set(FUNCTIONS))
    sent = [each.frame for each in traffic if not each.from_device and each.frame.kind == Kind.DATA]
    packets = [packet for frame in sent if frame.nid_stm == stm.nid_stm for packet in frame.decoded.packets]
    if any(packet.nid == Nid.ENTRY_REQUEST and packet.values.get("items") for packet in packets):
        start["needs_data"] = True
    if stm.ker:
        start["ker"] = True
    installed = state.signals.get("configure", {}).get("stms", ())
    configured: dict[str, Any] = next((each for each in installed if each["nid_stm"] == stm.nid_stm), {})
    return start | {key: configured[key] for key in _CONFIGURED if configured.get(key)}

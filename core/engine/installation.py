"""How an on-board must be configured for a case, and what to do where `configure` cannot say so."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from core.engine.procedure import Procedure
from core.profile import Fitting, Profile
from core.trace.frames import Side

_T = TypeVar("_T")


def _look_up(procedure: Procedure, profile: Profile) -> list[dict[str, Any]]:
    cast = profile.cast(procedure.start.stms)
    return [
        {"nid_ntc": nid_ntc, "stms": [cast[role].nid_stm for role in roles if role in cast]}
        for nid_ntc, roles in procedure.start.look_up.items()
    ]


def configuration(procedure: Procedure, profile: Profile) -> dict[str, Any]:
    """The value of `configure` for this case."""
    starts = procedure.start.stms
    keys = set(Fitting.model_fields) - {"ker"}
    stms = [
        stm.model_dump(exclude=keys) | starts[role].model_dump(include=keys, exclude_defaults=True)
        for role, stm in profile.cast(starts).items()
    ]
    antenna_check = procedure.applies.antenna_check or profile.options.antenna_check
    optional = {"look_up": _look_up(procedure, profile), "antenna_check": antenna_check}
    return {"stms": stms} | {key: value for key, value in optional.items() if value}


def installed(profile: Profile, side: Side) -> dict[str, Any]:
    """The value of `configure` that makes a device as the profile says."""
    if side == "stm":
        return profile.options.model_dump(include={"needs_data", "data_view"}) | {"nid_stm": profile.nid_stm}
    return {"stms": [stm.model_dump() for stm in profile.stms], "antenna_check": profile.options.antenna_check}


def needs(procedure: Procedure, profile: Profile) -> dict[object, object]:
    """What the case depends on: the settings for each NID_STM, the look-up table and the kind of antenna check."""
    starts = procedure.start.stms
    needed: dict[object, object] = {stm.nid_stm: starts[role].settings for role, stm in profile.cast(starts).items()}
    needed["look_up"] = _look_up(procedure, profile)
    return needed | ({"antenna_check": kind} if (kind := procedure.applies.antenna_check) else {})


def declared(profile: Profile) -> dict[object, object]:
    """The same for what the profile says is installed."""
    known: dict[object, object] = {stm.nid_stm: stm.settings for stm in profile.stms}
    return known | {"look_up": [], "antenna_check": profile.options.antenna_check}


def changes(procedure: Procedure, profile: Profile) -> dict[object, object]:
    """What a person must configure otherwise than the profile says."""
    present = declared(profile)
    return {key: value for key, value in needs(procedure, profile).items() if present[key] != value}


def bystanders(procedure: Procedure, profile: Profile) -> list[int]:
    """The installed STMs that have no part in the case."""
    playing = profile.cast(procedure.start.stms).values()
    return [stm.nid_stm for stm in profile.stms if stm not in playing]


def grouped(items: Sequence[_T], procedure_of: Callable[[_T], Procedure], profile: Profile) -> list[_T]:
    """First those that need no change of the configuration, then each change's together. Otherwise in their order."""
    groups: dict[str, dict[str, list[_T]]] = {repr({}): {}}
    for item in items:
        procedure = procedure_of(item)
        onboard = procedure.side == "onboard"
        group = groups.setdefault(repr(changes(procedure, profile) if onboard else {}), {})
        # Those with the same STMs follow each other, since the others are isolated meanwhile.
        group.setdefault(repr(bystanders(procedure, profile) if onboard else []), []).append(item)
    return [item for group in groups.values() for same in group.values() for item in same]

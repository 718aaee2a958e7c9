"""What follows from a probe: which executions can run, what the monitor saw, and a first profile."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

import yaml

from core.engine.planning import forecast
from core.engine.prospect import prospect
from core.errors import InputError
from core.profile import DeskUrls, Profile
from core.trace.events import Event, Finding
from core.trace.frames import Hello
from stmbench.session.probe.report import KIND_WORDS
from stmbench.session.settings import Settings
from testdb.library import Execution
from testdb.profiles import dump_profile

_LONGEST_NAME = 80
_HEAD = "# Written by stmbench probe. Check it against what the supplier declares (docs/profile.md).\n"
_STMS = "# The bench's usual STMs. Put in those that the on-board has installed, with the names that its DMI shows.\n"


def outlook(
    executions: Sequence[Execution], profile: Profile, signals: Collection[str], *, bus: bool
) -> tuple[dict[str, tuple[str, ...]], dict[str, int]]:
    """The names by kind of forecast, and how many executions each missing signal leaves to an operator."""
    names: dict[str, list[str]] = {kind: [] for kind in KIND_WORDS}
    by_hand = []
    for each in executions:
        try:
            procedure = each.bind(profile)
            kind = forecast(procedure, profile, signals, bus=bus).kind
        except InputError:
            kind = "impossible"
        names[kind].append(f"{each.case} {each.variant}".strip())
        if kind == "operator":
            by_hand.append(procedure)
    return {kind: tuple(found) for kind, found in names.items()}, prospect(by_hand, profile, signals).lacking


def device_errors(events: Iterable[Event]) -> tuple[str, ...]:
    first: dict[str, str] = {}
    for event in events:
        if isinstance(finding := event.body, Finding) and finding.device_error:
            first.setdefault(finding.rule, f"{finding.text} ({finding.clause})")
    return tuple(first.values())


def first_profile(settings: Settings, hello: Hello, learnt: Mapping[str, Any]) -> Profile:
    """The profile in use, with the desk and what the device has told. A failure is never declared away."""
    profile, changes = settings.profile, dict(learnt)
    if profile.name == Profile().name:
        changes["name"] = "".join(filter(str.isprintable, hello.name))[:_LONGEST_NAME].strip() or "Device"
    if not settings.simulated:
        side = {} if settings.link else {"side": hello.role}
        changes["desk"] = DeskUrls.model_validate({str(name): url for name, url in settings.urls.items()} | side)
    return profile.model_copy(update=changes)


def profile_text(profile: Profile, hello: Hello) -> str:
    text = _HEAD + dump_profile(profile)
    if hello.role == "onboard" and profile.stms == Profile().stms:
        stms = [stm.model_dump(exclude_defaults=True) for stm in profile.stms]
        text += _STMS + yaml.safe_dump({"stms": stms}, sort_keys=False, default_flow_style=None)
    return text

"""What can be said of an execution before it runs: its plan, whether it applies, and whether it needs a person."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from core.clock import Time, format_duration
from core.engine import wording
from core.engine.end import conditions
from core.engine.expression import is_delay
from core.engine.installation import changes
from core.engine.procedure import Expectation, Procedure, Step
from core.engine.readings import sources
from core.engine.route import signals_of_the_way
from core.engine.setup import misfit
from core.engine.start_wording import starting_conditions
from core.profile import Options, Profile
from core.trace.plan import Erratum, Plan, PlannedCheck, PlannedStep


def delay_values(procedure: Procedure, profile: Profile) -> dict[str, Time]:
    return {name: delay.declared for name, delay in profile.delays_of(procedure.identity).items()}


def make_plan(procedure: Procedure, profile: Profile) -> Plan:
    used = {name for expression in procedure.expressions for name in expression.names if is_delay(name)}
    cast = profile.cast(procedure.start.stms)
    cast = cast if procedure.side == "onboard" else {}
    return Plan(
        case=procedure.case,
        side=procedure.side,
        variant=procedure.variant,
        title=procedure.title,
        purpose=procedure.purpose,
        origin=procedure.origin,
        identity=procedure.identity,
        source=procedure.source,
        requirements=tuple(procedure.requirements),
        errata=tuple(Erratum(note.where, note.printed, note.reading, note.open) for note in procedure.notes),
        start=tuple(starting_conditions(procedure, cast)),
        steps=tuple(_step(index, step, procedure) for index, step in enumerate(procedure.steps)),
        end=tuple(condition.planned for condition in conditions(procedure)),
        delays=tuple(delay for name, delay in profile.delays_of(procedure.identity).items() if name in used),
        stms=tuple((stm.nid_stm, stm.name) for stm in cast.values()),
        provokes=tuple(procedure.provokes),
    )


def _step(index: int, step: Step, procedure: Procedure) -> PlannedStep:
    checks = []
    for number, each in enumerate(step.expect):
        text = wording.expectation_text(each, procedure)
        limit = wording.limit_text(each) + (f"; time {each.time}" if each.time else "")
        checks.append(PlannedCheck(f"{index}/{number}", wording.expectation_interface(each), text, limit, each.clause))
    at = " = ".join(dict.fromkeys(filter(None, (step.name, step.at.text if step.at else None))))
    interfaces = "/".join(dict.fromkeys(map(wording.action_interface, step.do)))
    inputs = tuple(wording.action_text(action, procedure) for action in step.do)
    return PlannedStep(step.step, step.text, at, interfaces, inputs, tuple(checks))


@dataclass(frozen=True, slots=True)
class Forecast:
    kind: Literal["automatic", "operator", "not_applicable", "impossible"]
    reason: str = ""
    lacking: tuple[str, ...] = ()
    """The signals for which an operator has to stand in."""


def forecast(
    procedure: Procedure, profile: Profile, signals: Collection[str] | None = None, *, bus: bool = True
) -> Forecast:
    """`signals` are those that the device and its wires offer. None stands for all."""
    if procedure.needs_bus and not bus:
        return Forecast("not_applicable", "the case is about the safety layers, so it needs --bus")
    if reason := _ruled_out(procedure, profile):
        return Forecast("not_applicable", reason)
    if reason := _impossible(procedure, profile):
        return Forecast("impossible", f"the profile makes the schedule impossible: {reason}")
    if signals is not None and (lacking := sorted(_signals(procedure, profile, signals) - set(signals))):
        return Forecast("operator", f"the device does not offer {', '.join(lacking)}", tuple(lacking))
    return Forecast("automatic")


def not_recorded(expectation: Expectation, profile: Profile) -> bool:
    """Whether it looks at the recorder of a device that is declared to have no juridical data."""
    return expectation.signal == "jru" and profile.options.juridical_data is False


def _uses_juridical(procedure: Procedure) -> bool:
    opened = [name for stm in procedure.start.stms.values() for name in stm.connections]
    return "juridical" in (*opened, *(action.connect for step in procedure.steps for action in step.do))


def _ruled_out(procedure: Procedure, profile: Profile) -> str:
    for option in Options.model_fields:
        if reason := misfit(procedure, option, getattr(profile.options, option), "the profile declares"):
            return reason
    if profile.options.juridical_data is False and _uses_juridical(procedure):
        return "the case needs the juridical connection, and the profile declares juridical_data false"
    for stm in procedure.start.stms.values():
        if stm.dmi and profile.dmi_configurations is not None and stm.dmi not in profile.dmi_configurations:
            return f"the profile does not list DMI configuration {stm.dmi}"
    roles = {role: stm.ker for role, stm in procedure.start.stms.items()}
    if procedure.side == "onboard" and len(profile.cast(procedure.start.stms)) < len(roles):
        return f"the case needs {len(roles)} STM(s){', one for KER' * any(roles.values())}, and the profile has too few"
    return ""


def _impossible(procedure: Procedure, profile: Profile) -> str:
    """Play the table with every output at its limit. Each window must still have a length."""
    known = delay_values(procedure, profile)
    for margin in procedure.margins:
        if (margin.length.value(known) or 0) < 0:
            return f"{margin.length.text} is negative: {margin.why}"
    now = known["T0"] = 0
    for step in procedure.steps:
        due = step.at.value(known) if step.at else None
        opened = now if due is None else due
        now = opened if step.do else now
        if step.name:
            known[step.name] = opened
        for each in step.expect:
            length = each.within if each.awaits else each.during
            value = length.value(known) if length else None
            if length and value is not None and (value < 0 or (value == 0 and each.awaits and length.names)):
                return f"in step {step.step}, {length.text} comes to {format_duration(value)}"
            if each.time:
                known[each.time] = opened + (value or 0)
    return ""


def _signals(procedure: Procedure, profile: Profile, offered: Collection[str]) -> set[str]:
    """To run it with no operator. What an on-board needs depends on whether it takes a preset."""
    start = procedure.start
    needed = {"power", *start.inputs, *start.signals, *procedure.end.signals}
    if procedure.side == "onboard":
        needed |= {"cab", "motion", "isolation", *(["configure"] if changes(procedure, profile) else [])}
        needed |= set() if "preset" in offered else signals_of_the_way(start)
    for step in procedure.steps:
        needed |= {each.signal for each in step.do if each.signal}
        needed |= {each.signal for each in step.expect if each.signal and not not_recorded(each, profile)}
        if any(action.by_driver for action in step.do):
            needed |= {"driver", "dmi_window", "dmi_status"}
    return {source for name in needed for source in sources(name)} - {"train_data"}  # That one is inferred.

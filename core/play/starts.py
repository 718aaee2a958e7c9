"""How free play gets to its beginning: power-off, or starting conditions that the engine's set-up reaches."""

from collections.abc import Mapping
from typing import TypeAlias

from core.engine.bench import Bench, Script
from core.engine.executor import Executor
from core.engine.played_onboard import OnboardPartner
from core.engine.played_stm import StmPartner
from core.engine.procedure import Procedure, Start, StmStart
from core.engine.setup import arrange
from core.engine.setup_onboard import OnboardSetup
from core.engine.setup_ordinary import onboard_setup
from core.engine.setup_stm import StmSetup
from core.language.names import State
from core.play.onboard import Situation
from core.play.play import AT_REST, Play
from core.play.to_onboard import PlayToOnboard
from core.play.to_stm import PlayToStm, situation_of
from core.profile import Fitting, Profile
from core.trace.frames import Side

Partners: TypeAlias = Mapping[str, StmPartner | OnboardPartner]


def active_stm(side: Side, profile: Profile, *, all_stms: bool = False) -> Procedure:
    """Starting conditions alone: an STM in DA with all its connections, in its own level and mode SN.

    With `all_stms`, an on-board has the profile's other STMs too, in CS.
    """
    stm = StmStart(state=State.DA, connections=["dmi", "tiu", "biu", "juridical"] if side == "onboard" else [])
    stms = {"X": stm}
    if all_stms and side == "onboard":
        stms = {}
        for each in profile.stms:
            fitting = {key: getattr(each, key) for key in Fitting.model_fields}
            stms[f"STM {each.nid_stm}"] = stm.model_copy(update=fitting | {"state": State.CS if stms else State.DA})
    # A case has eight STMs at most, and a profile may have more.
    start = Start.model_construct(stms=stms, mode="SN", level=f"NTC {profile.stms[0].nid_stm}")
    return Procedure.model_construct(case="", side=side, title="an active STM", start=start, steps=[])


def power_off(bench: Bench, *, all_stms: bool = False) -> Script[Play]:
    yield from arrange(bench, "power", False, always=True)
    if bench.hello.role == "stm":
        if bench.offers("configure"):
            options = bench.profile.options.model_dump(include={"needs_data", "data_view"})
            bench.set("configure", options | {"nid_stm": bench.profile.nid_stm})
        return PlayToStm(bench, Situation())
    installed = {"stms": [stm.model_dump() for stm in bench.profile.stms[: None if all_stms else 1]]}
    for name, value in {"configure": installed, **AT_REST}.items():
        if bench.offers(name):
            bench.set(name, value)
    return PlayToOnboard(bench, {}, all_stms=all_stms)


def set_up(bench: Bench, procedure: Procedure) -> Script[Play]:
    """Raises Halt."""
    setup = onboard_setup(bench, procedure) if procedure.side == "onboard" else StmSetup(bench, procedure)
    script = setup.run()
    while True:
        if isinstance(setup, OnboardSetup):
            partners: Partners = setup.partners
        else:
            partners = {"": setup.partner} if setup.partner else {}
        for partner in partners.values():
            partner.serve()
        try:
            wake = next(script)
        except StopIteration:
            if isinstance(setup, StmSetup) and setup.partner:
                partners = {"": setup.partner}
            return take_over(bench, procedure, partners)
        cyclic = [partner.deadline for partner in partners.values() if isinstance(partner, OnboardPartner)]
        yield min((time for time in (wake, *cyclic) if time is not None and time > bench.now), default=None)


def after(bench: Bench, executor: Executor) -> Script[Play]:
    """From where an execution has ended. It takes no time."""
    yield from ()
    return take_over(bench, executor.procedure, executor.partners)


def take_over(bench: Bench, procedure: Procedure, partners: Partners) -> Play:
    """Go on from where the engine's partners are."""
    for partner in partners.values():
        partner.automatic = False
        partner.serve()
    if procedure.side == "onboard":
        return PlayToOnboard(bench, {role: each for role, each in partners.items() if isinstance(each, StmPartner)})
    onboard = next((each for each in partners.values() if isinstance(each, OnboardPartner)), None)
    return PlayToStm(bench, situation_of(bench, onboard, procedure.start) if onboard else Situation())

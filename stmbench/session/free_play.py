"""The ways into free play. Each blocks until free play is stopped, and raises InputError if it cannot go on."""

from collections.abc import Callable
from functools import partial

from core.engine.bench import Bench, Halt, Script
from core.errors import InputError
from core.play import starts
from core.play.play import Play
from core.trace.events import Note
from core.trace.frames import SIDE_NAMES, Side
from stmbench.session.session import Session
from testdb import library


def from_power_off(session: Session, side: Side, *, all_stms: bool) -> None:
    _start(session, side, "power-off", partial(starts.power_off, all_stms=all_stms))


def from_active_stm(session: Session, side: Side, *, all_stms: bool) -> None:
    def begin(bench: Bench) -> Script[Play]:
        return starts.set_up(bench, starts.active_stm(_side(bench), bench.profile, all_stms=all_stms))

    _start(session, side, "an active STM", begin)


def from_start(session: Session, execution: library.Execution) -> None:
    procedure = execution.bind(session.settings.profile)

    def begin(bench: Bench) -> Script[Play]:
        if _side(bench) != procedure.side:
            raise Halt(f"the device is an {SIDE_NAMES[_side(bench)]}, and the procedure tests the other side")
        roles = procedure.start.stms
        if procedure.side == "onboard" and len(bench.profile.cast(roles)) < len(roles):
            raise Halt("the profile has too few STMs")
        return (yield from starts.set_up(bench, procedure))

    _start(session, procedure.side, f"the starting conditions of {procedure.case}", begin)


def _start(session: Session, side: Side, where: str, begin: Callable[[Bench], Script[Play]]) -> None:
    session.begin()
    try:
        if bench := session.connect(side):
            session.play(bench, where, begin(bench))
        elif not session.controls.stopped:
            raise InputError(f"free play cannot start: {session.unreachable}")
    except Halt as halt:
        session.station.record(Note(f"Free play did not reach {where}: {halt}"))
        raise InputError(f"free play did not reach {where}: {halt}") from None
    finally:
        session.end()


def _side(bench: Bench) -> Side:
    return "stm" if bench.hello.role == "stm" else "onboard"

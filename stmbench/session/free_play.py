"""Free play on a link. The methods that take a session block, so the window calls them on the session's thread."""

from collections import deque
from collections.abc import Callable
from operator import methodcaller

from core.clock import SECOND, Time
from core.engine.bench import Bench, Halt, Script
from core.engine.execution import Execution
from core.errors import InputError
from core.play import starts
from core.play.moves import Move
from core.play.play import Panel, Play
from core.trace.events import Answer, LinkChanged, Note
from core.trace.frames import SIDE_NAMES, Side
from drivers.link import LinkError
from stmbench.session.controls import Controls, State, Status
from stmbench.session.pacing import Pacer
from stmbench.session.session import Session
from testdb import library

FASTEST = 50
"""Free play has no end to hurry to, so simulated time never goes faster than this."""
_TICK_S = 0.02
_GATHER_S = 0.005
_FLOOD = 5
"""So many events in each of so many turns, and the next turn gathers for `_GATHER_S`. Their stamps stay exact."""


class FreePlay:
    """One stretch of free play, until `controls.stop()`. Any thread may call `do` and read the attributes."""

    def __init__(self) -> None:
        self.panel: Panel | None = None
        """None until the beginning is reached, and after the end."""
        self.first: int | None = None
        """The seq of the note with which it began."""
        self.refusals: deque[str] = deque(maxlen=20)
        """Why a move was not made."""
        self._moves: deque[Move] = deque()
        self._wake: Callable[[], None] = lambda: None
        self._pacer = Pacer()

    def do(self, move: Move) -> None:
        self._moves.append(move)
        self._wake()

    def from_power_off(self, session: Session, side: Side) -> None:
        """`side` chooses the simulated device. A real one says itself what it is. Raises InputError."""
        self._run(session, side, "power-off", starts.power_off)

    def from_active_stm(self, session: Session, side: Side) -> None:
        def begin(bench: Bench) -> Script[Play]:
            return starts.set_up(bench, starts.active_stm(_side(bench), bench.profile))

        self._run(session, side, "an active STM", begin)

    def from_start(self, session: Session, execution: library.Execution) -> None:
        """From a case's starting conditions. The case itself is not run, and gets no verdict."""
        procedure = execution.bind(session.settings.profile)

        def begin(bench: Bench) -> Script[Play]:
            if _side(bench) != procedure.side:
                raise Halt(f"the device is an {SIDE_NAMES[_side(bench)]}, and the procedure tests the other side")
            roles = {role: stm.ker for role, stm in procedure.start.stms.items()}
            if procedure.side == "onboard" and len(bench.profile.cast(roles)) < len(roles):
                raise Halt("the profile has too few STMs")
            return starts.set_up(bench, procedure)

        self._run(session, procedure.side, f"the starting conditions of {procedure.case}", begin)

    def after(self, session: Session, execution: library.Execution) -> None:
        """Run an execution to its verdict as fast as the link allows, and go on from there."""
        controls = session.controls
        pace, controls.pace, controls.breakpoints = controls.pace, None, frozenset()

        def go_on(session: Session, bench: Bench, execution: Execution) -> None:
            controls.pace = pace
            self._go_on(session, bench, execution)

        controls.sequel = go_on
        controls.run()
        session.run([execution])

    def take_over(self, controls: Controls) -> None:
        """End the execution that is under way as INCONCLUSIVE, and go on from where it is."""
        controls.sequel, controls.cut_short = self._go_on, True
        controls.wake()

    def _go_on(self, session: Session, bench: Bench, execution: Execution) -> None:
        where = f"{'the middle' if session.controls.cut_short else 'the end'} of {execution.plan.name}"
        # Where time stood, it stays so: the engineer's first move comes before anything that the partner would do.
        hold = session.controls.cut_short and bench.time_stands and session.controls.status.state == "paused"

        def begin(bench: Bench) -> Script[Play]:
            yield from ()
            return starts.take_over(bench, execution.procedure, execution.partners)

        try:
            self._attend(session, bench, where, begin, hold)
        except InputError as error:
            # The session has yet to give its other executions their verdicts.
            self.refusals.append(str(error))

    def _run(self, session: Session, side: Side, where: str, begin: Callable[[Bench], Script[Play]]) -> None:
        session.begin()
        try:
            if bench := session.connect(side):
                self._attend(session, bench, where, begin, False)
            elif not session.controls.stopped:
                raise InputError(f"free play cannot start: {session.unreachable}")
        finally:
            session.end()

    def _attend(
        self, session: Session, bench: Bench, where: str, begin: Callable[[Bench], Script[Play]], hold: bool
    ) -> None:
        station, controls = session.station, session.controls
        self._wake = controls.wake
        self._moves.clear()
        self._pacer.reset()
        try:
            if play := self._reach(session, bench, begin(bench)):
                self.first = station.record(Note(f"Free play from {where}. Nothing here is judged.", "begin")).seq
                station.reader = play.feed
                station.log.forget()
                (controls.pause if hold else controls.run)()
                self._play(session, bench, play, hold)
        except Halt as halt:
            station.record(Note(f"Free play did not reach {where}: {halt}"))
            raise InputError(f"free play did not reach {where}: {halt}") from None
        except LinkError as error:
            station.record(LinkChanged("lost", str(error)))
            session.disconnect()
            raise InputError(f"free play has ended, because the link was lost: {error}") from None
        finally:
            self.panel = None

    def _reach(self, session: Session, bench: Bench, script: Script[Play]) -> Play | None:
        """Run the set-up, as fast as the link allows. None if the engineer stops it."""
        station, controls = session.station, session.controls
        while not controls.stopped:
            while controls.inbox:
                if isinstance(given := controls.inbox.popleft(), Answer) and given.prompt in bench.prompts:
                    station.record(given)
            try:
                wake = next(script)
            except StopIteration as done:
                play: Play = done.value
                return play
            _publish(session, bench, "prompting" if bench.prompts else "running")
            if bench.time_stands and bench.prompts:
                controls.idle(_TICK_S)
            else:
                station.wait(min(wake or bench.now + SECOND, bench.now + _slice(session, bench)))
        return None

    def _play(self, session: Session, bench: Bench, play: Play, hold: bool) -> None:
        station, controls = session.station, session.controls
        crowded = 0
        while not controls.stopped:
            play.advance()
            while controls.inbox:
                if isinstance(touch := controls.inbox.popleft(), dict):
                    self._make(play, methodcaller("set", "driver", touch))
            while self._moves:
                self._make(play, self._moves.popleft())
                if hold:
                    controls.run()
            hold = hold and controls.frozen
            self.panel = play.panel()
            paused = bench.time_stands and controls.frozen
            _publish(session, bench, "paused" if paused else "running")
            until, before = self._horizon(session, bench, play, paused), station.next_seq
            if crowded >= _FLOOD and not bench.time_stands:
                # A turn for each burst of a full bus would leave the window too little of the interpreter.
                controls.idle(min(_GATHER_S, (until - bench.now) / SECOND / session.settings.speed))
            station.wait(until)
            crowded = crowded + 1 if station.next_seq - before >= _FLOOD else 0

    def _make(self, play: Play, move: Move) -> None:
        try:
            move(play)
        except InputError as error:
            self.refusals.append(str(error))

    def _horizon(self, session: Session, bench: Bench, play: Play, paused: bool) -> Time:
        controls, now = session.controls, bench.now
        deadline = play.deadline
        until = max(now, min(now + _slice(session, bench), now + SECOND if deadline is None else deadline))
        if not bench.time_stands:
            return until
        if paused:
            self._pacer.reset()
            controls.idle(_TICK_S)
            return now
        pace = min(controls.pace or FASTEST, FASTEST)
        if self._pacer.allowed(now, pace) < until:
            controls.idle(_TICK_S)
        return max(now, min(until, self._pacer.allowed(now, pace)))


def _side(bench: Bench) -> Side:
    return "stm" if bench.hello.role == "stm" else "onboard"


def _slice(session: Session, bench: Bench) -> Time:
    """The longest wait, so that the window's clock moves and a stop is noticed."""
    return SECOND if bench.time_stands else round(5 * _TICK_S * SECOND * session.settings.speed)


def _publish(session: Session, bench: Bench, state: State) -> None:
    link = session.station.link
    session.controls.status = Status(state, bench.now, hello=bench.hello, counts=link.counts if link else {})

"""The activities that the loop drives: an execution of a case, a set-up, and free play."""

from collections.abc import Collection

from core.clock import SECOND, Time
from core.engine.bench import Bench, Script
from core.engine.executor import Executor
from core.engine.schedule import Upcoming
from core.errors import InputError
from core.play import moves
from core.play.panel import Panel
from core.play.play import Play
from core.trace.events import Answer
from core.trace.verdict import Verdict
from stmbench.session.commands import Input, Touch
from stmbench.session.controls import Controls
from stmbench.session.loop import Activity
from stmbench.session.status import STOPPED

FASTEST_PLAY = 50
"""Free play has no end to hurry to, so simulated time never goes faster than this."""
LARGEST_LOG = 200_000
"""Of one execution, about 150 MB. Nothing may be dropped from it, so beyond this the execution ends."""
_WEIGH_EVERY = 1000
_LONGEST_IDLE: Time = 24 * 3600 * SECOND
"""Of simulated time in one execution. Beyond it the case waits for something that cannot come."""


class OnTheBench(Activity):
    def __init__(self, bench: Bench, controls: Controls) -> None:
        self._bench = bench
        self._controls = controls

    @property
    def prompts(self) -> Collection[int]:
        return self._bench.prompts

    def take(self, given: Input) -> None:
        bench = self._bench
        if isinstance(given, Answer) and given.prompt in bench.prompts and given.prompt not in bench.log.answers:
            bench.port.record(given)

    @property
    def _frozen(self) -> bool:
        return self._bench.time_stands and self._controls.frozen


class Executing(OnTheBench):
    def __init__(self, bench: Bench, controls: Controls, executor: Executor, *, hurried: bool) -> None:
        """A hurried execution heeds neither the pace nor the breakpoints."""
        super().__init__(bench, controls)
        self._executor = executor
        self._hurried = hurried
        self._weighed = bench.port.next_seq
        self._give_up = bench.now + _LONGEST_IDLE
        controls.begin(None if hurried else executor.plan.key)

    def take(self, given: Input) -> None:
        if isinstance(given, Touch):
            self._executor.driver.touch(given.value)
        else:
            super().take(given)

    def advance(self) -> bool:
        executor = self._executor
        executor.advance()
        if executor.ending:
            return False
        if self._controls.stopped:
            executor.abort(Verdict.INCONCLUSIVE, STOPPED)
        elif self._controls.taking_over:
            executor.abort(Verdict.INCONCLUSIVE, "the engineer went on in free play")
        elif self._bench.time_stands and self._bench.now > self._give_up:
            executor.abort(Verdict.ERROR, "the steps wait for an instant that never comes")
        elif self._overloaded():
            reason = f"the device has sent more than {LARGEST_LOG:,} outputs that the checks would have to remember"
            executor.abort(Verdict.INCONCLUSIVE, reason)
        return executor.ending is None

    def _overloaded(self) -> bool:
        if self._bench.port.next_seq < self._weighed + _WEIGH_EVERY:
            return False
        self._weighed = self._bench.port.next_seq
        return self._bench.log.size > LARGEST_LOG

    def link_lost(self) -> None:
        self._executor.judge_what_came()

    @property
    def deadline(self) -> Time | None:
        return self._executor.deadline

    @property
    def pace(self) -> float | None:
        return self._controls.pace if self._executor.in_steps and not self._hurried else None

    @property
    def paused(self) -> bool:
        return self._executor.resting is not None or self._frozen

    @property
    def still_from(self) -> Time:
        return self._executor.driver.still_from

    @property
    def upcoming(self) -> Upcoming | None:
        return self._executor.upcoming


class SettingUp(OnTheBench):
    """The way to the beginning of free play, as fast as the link allows. Advancing raises Halt where there is none."""

    def __init__(self, bench: Bench, controls: Controls, script: Script[Play]) -> None:
        super().__init__(bench, controls)
        self.play: Play | None = None
        """None until it is reached, and so after a stop."""
        self._script = script
        self._wake: Time | None = None

    def advance(self) -> bool:
        if self._controls.stopped:
            return False
        try:
            self._wake = next(self._script)
        except StopIteration as done:
            self.play = done.value
        return self.play is None

    @property
    def deadline(self) -> Time | None:
        return self._wake


class Playing(OnTheBench):
    gathers = True

    def __init__(self, bench: Bench, controls: Controls, play: Play, *, held: bool) -> None:
        """Where it is `held`, time stands until the engineer's first move."""
        super().__init__(bench, controls)
        self.play = play
        self._held = held
        self._moves: list[moves.Move] = []
        controls.inbox.clear()
        if held:
            controls.pause()
        else:
            controls.run()

    def take(self, given: Input) -> None:
        if isinstance(given, Touch):
            self._moves.append(moves.Set("driver", given.value))
        elif not isinstance(given, Answer):
            self._moves.append(given)

    def advance(self) -> bool:
        controls = self._controls
        if controls.stopped:
            return False
        self.play.advance()
        waiting, self._moves = self._moves, []
        for move in waiting:
            try:
                self.play.make(move)
            except InputError as error:
                controls.remarks.append(str(error))
        if self._held and waiting:
            controls.run()
        self._held = self._held and controls.frozen
        return True

    @property
    def deadline(self) -> Time | None:
        return self.play.deadline

    @property
    def pace(self) -> float:
        return min(self._controls.pace or FASTEST_PLAY, FASTEST_PLAY)

    @property
    def paused(self) -> bool:
        return self._frozen

    @property
    def panel(self) -> Panel:
        return self.play.panel()

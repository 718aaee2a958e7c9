"""The driver's hands on a DMI that the link reaches: a script's, or those of the engineer at the bench's own DMI."""

from collections import deque

from core.clock import MS, SECOND, Time
from core.engine.bench import Bench, Halt, Script
from core.engine.data_entry import EnterData
from core.engine.driving import Action, Move, Screen
from core.engine.formalities import formality, undeclared
from core.engine.log import UNKNOWN
from core.trace.events import Prompt

EXCHANGE_LIMIT: Time = 5 * SECOND
"""For each exchange on the DMI (SUBSET-074-2-10, general test requirements)."""
_PATIENCE: Time = 6 * SECOND
"""Longer than an expectation's default limit, so that a missing button fails the step that expects it."""
_THINKING: Time = 200 * MS
_MULTI_TAP: Time = 2500 * MS
"""Simulated time runs on this long after a key, because two presses of one key differ by whether 2 s lie between."""
_MOST_TOUCHES = 2000
_MOST_REPEATS = 20
"""Of one touch in a data entry. More has shown every key long before, and Next every page."""


class Driver:
    def __init__(self, bench: Bench, *, scripted: bool = False) -> None:
        """A `scripted` one never hands over to the engineer."""
        self._bench = bench
        self._scripted = scripted
        self._touches: deque[dict[str, str]] = deque()
        self._watched = 0
        self.busy = False
        self.by_hand = False
        """Whether a person is doing the present action."""
        self.still_from: Time = 0
        self.strayed = ""
        """A touch of the engineer's that the case did not ask for."""

    @property
    def possible(self) -> bool:
        return self._bench.offers("driver", "dmi_window", "dmi_status")

    def touch(self, touch: dict[str, str]) -> None:
        """From the engineer. It is dropped unless a step is waiting for the driver."""
        if self.by_hand and "release" not in touch:
            self._touches.append(touch)

    def perform(self, action: Action, text: str) -> Script[dict[str, str] | None]:
        """Everything up to the last touch, which is returned for the step to send at its own instant."""
        self.busy = True
        self._watched = max(0, len(self._bench.log.samples["dmi_window"]) - 1)
        if isinstance(action, EnterData):
            action.first_seq = self._bench.port.next_seq
        recent: deque[dict[str, str]] = deque(maxlen=_MOST_REPEATS)
        try:
            for _ in range(_MOST_TOUCHES):
                self.by_hand = self._bench.desk.manual_driver and not self._scripted
                move = yield from self._next_move(action, text)
                if move is None:
                    return None
                touch = (yield from self._by_hand(action, move)) if self.by_hand else move.touch
                if touch is None:
                    continue
                if self._completes(action, touch):
                    return touch
                recent.append(touch)
                if isinstance(action, EnterData) and not self.by_hand and recent.count(touch) == _MOST_REPEATS:
                    break
                self._bench.set("driver", touch)
                if not (yield from self._reaction(action, move, text)):
                    return None
            if isinstance(action, EnterData) and not self.by_hand:
                action.stuck(Screen.of(self._bench.log))
                return None
            raise Halt(f"the DMI leads the driver in circles: {text}")
        finally:
            self.busy = self.by_hand = False
            self._touches.clear()

    def let_screen_follow(self) -> Script[None]:
        """Between two actions of one step: the second is planned from what the first has brought."""
        log = self._bench.log
        before = Screen.of(log)
        yield from self._bench.wait(lambda: Screen.of(log) != before, EXCHANGE_LIMIT)
        yield from self._bench.sleep(_THINKING + self._bench.latency)

    def _look(self, action: Action) -> Screen:
        """The present screen. A data entry is shown each one since the last look."""
        screen, samples = Screen.of(self._bench.log), self._bench.log.samples["dmi_window"]
        if isinstance(action, EnterData):
            for sample in samples[self._watched :]:
                if sample.value is not UNKNOWN and not action.fault:
                    action.watch(Screen(sample.value, None, ()))
                    action.fault_seq = sample.seq
            self._watched = len(samples)
        return screen

    def _finished(self, action: Action) -> bool:
        return action.over(self._look(action)) or bool(isinstance(action, EnterData) and action.fault)

    def _plan(self, action: Action) -> Move | None:
        screen = self._look(action)
        move = action.plan(screen)
        if move is None and self.by_hand and isinstance(action, EnterData) and screen.name == "ntc_validation":
            if screen.window["answer"] == "No":
                return Move({"press": "enter"}, "Touch the field that says No, to go back", bool)
            return Move({"press": "key:7"}, "These are not the values that the step asks for. Choose No", bool)
        return move or formality(screen, self._bench.profile.driver, self._bench.log.state.level or "L1")

    def _next_move(self, action: Action, text: str) -> Script[Move | None]:
        if not (yield from self._bench.wait(lambda: self._finished(action) or self._plan(action), _PATIENCE)):
            self._give_up(action, text)
        return None if self._finished(action) else self._plan(action)

    def _give_up(self, action: Action, text: str) -> None:
        screen = self._look(action)
        unknown = self._bench.log.value("dmi_window") is UNKNOWN
        if not isinstance(action, EnterData) or not action.begun or self.by_hand or unknown:
            if labels := undeclared(screen, self._bench.profile.driver):
                raise Halt(f"the profile's driver.train_data has no value for {', '.join(labels)}")
            raise Halt(f"the DMI does not let the driver do this (window: {screen.name}): {text}")
        action.stuck(screen)

    def _reaction(self, action: Action, move: Move, text: str) -> Script[bool]:
        bench, answered = self._bench, move.answered
        limit, touched, shown = EXCHANGE_LIMIT + bench.uncertainty, bench.now, len(bench.log.samples["dmi_window"])
        if self.by_hand:
            typing = self._look(action).window["keyboard"] == "alphanumeric"
            self.still_from = self._bench.now + (_MULTI_TAP if typing else 0)
        elif answered and not (
            yield from bench.wait(lambda: answered(self._look(action)) or self._finished(action), limit)
        ):
            self._give_up(action, text)
            return False
        elif answered and isinstance(action, EnterData):
            # On a quiet link, a late reaction can be the very frame that tells that the time is up.
            since = [each for each in bench.log.samples["dmi_window"][shown:] if each.value is not UNKNOWN]
            reaction = next((each for each in since if answered(Screen(each.value, None, ()))), None)
            if reaction and reaction.time - touched > limit:
                if reaction.time - touched <= limit + bench.port.stall_since(touched):
                    raise Halt(f"a stall of the bench hides whether the DMI reacted in time: {text}")
                action.too_slow(reaction.time - touched, EXCHANGE_LIMIT)
        yield from self._bench.sleep(_THINKING + bench.latency)
        return True

    def _by_hand(self, action: Action, move: Move) -> Script[dict[str, str] | None]:
        """The engineer's next touch, or None once the hint no longer fits."""
        bench = self._bench
        if not self._touches:
            prompt = bench.prompt(Prompt("drive", move.text, touch=move.touch))
            try:
                while not self._touches:
                    fresh = self._plan(action)
                    if not bench.desk.manual_driver or self._finished(action) or not fresh or fresh.text != move.text:
                        return None
                    yield None
            finally:
                bench.withdraw(prompt)
        touch = self._touches.popleft()
        if touch != move.touch and not action.tolerates(touch, self._look(action)):
            self.strayed = f"the engineer touched {' '.join(touch.values())}, which the step did not ask for"
        return touch

    def _completes(self, action: Action, touch: dict[str, str]) -> bool:
        screen = self._look(action)
        move = action.plan(screen)
        if move and move.answered is None and move.touch == touch:
            return True
        validates = screen.name == "ntc_validation" and screen.window["answer"] == "Yes" and touch == {"press": "enter"}
        if validates and isinstance(action, EnterData) and (trial := action.open_trial(screen)):
            raise Halt(f"the engineer validated the data without the entry {trial.value} for data {trial.id}")
        return False

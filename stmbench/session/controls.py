"""Where commands meet a session. Any thread may give them; the session's thread obeys, and leaves its status here."""

import threading
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from core.trace.events import Answer, Reply
from core.trace.plan import Key
from stmbench.session import commands
from stmbench.session.commands import Breakpoint, Command, Input
from stmbench.session.status import Status


class Abandoned(BaseException):
    """Whoever gave the commands is gone. It passes all handlers of errors: nothing gets a verdict for this."""


class Controls:
    def __init__(self, *, attended: bool = False, stepping: bool = False, pace: float | None = None) -> None:
        """`pace` is simulated seconds in a real one. None is as fast as possible, which a set-up always is."""
        self.attended = attended
        self.manual_driver = False
        self.holding = False
        self.pace = pace
        self.breakpoints: frozenset[Breakpoint] = frozenset()
        self.stopped = False
        self.frozen = False
        """Pause was pressed."""
        self.taking_over = False
        self.inbox: deque[Input] = deque()
        self.status = Status()
        self.remarks: deque[str] = deque(maxlen=20)
        """For the engineer, such as why a move was not made."""
        self.wake_link: Callable[[], None] = lambda: None
        self._lock = threading.Lock()
        self._changed = threading.Event()
        self._stepping = stepping
        self._credit = 1 if stepping else 0
        """How many more steps may start, while stepping."""
        self._abandoned = False
        self._begun = False
        self._execution: Key | None = None
        self._refused: int | None = None
        """The step that waits for the engineer."""

    @property
    def stepping(self) -> bool:
        return self._stepping

    def obey(self, command: Command) -> None:
        with self._lock:
            match command:
                case commands.Go():
                    self._stepping, self._credit, self.frozen, self.holding = False, 0, False, False
                case commands.Step():
                    in_mid_row = self.frozen and self._refused is None
                    if not in_mid_row:
                        self._credit += 1
                    self._stepping, self.frozen = True, False
                case commands.Pause():
                    self._stepping, self._credit, self.frozen = True, 0, True
                case commands.Stop():
                    self.stopped = True
                case commands.Hold(on):
                    self.holding = on
                case commands.Configure(pace, breakpoints, manual_driver):
                    self.pace, self.breakpoints, self.manual_driver = pace, breakpoints, manual_driver
                case commands.TakeOver():
                    self.taking_over = True
                case _:
                    self.inbox.append(command)
        self._changed.set()
        self.wake_link()

    def run(self) -> None:
        self.obey(commands.Go())

    def step(self) -> None:
        self.obey(commands.Step())

    def pause(self) -> None:
        self.obey(commands.Pause())

    def stop(self) -> None:
        self.obey(commands.Stop())

    def answer(self, prompt: int, reply: Reply, comment: str = "") -> None:
        self.obey(Answer(prompt, reply, comment))

    def abandon(self) -> None:
        self._abandoned = True
        self.stop()

    # The session's side

    def check_abandoned(self) -> None:
        if self._abandoned:
            raise Abandoned

    def publish(self, **changes: Any) -> None:
        self.status = replace(self.status, **changes)

    def idle(self, seconds: float) -> None:
        """Wait that long, or until a command comes."""
        self._changed.wait(seconds)
        self._changed.clear()

    def begin(self, execution: Key | None) -> None:
        """An execution begins. With None, no breakpoint applies to it."""
        with self._lock:
            if self._begun:
                self._credit = 0
            self._begun, self._execution, self._refused = True, execution, None

    def admit(self, step: int) -> bool:
        with self._lock:
            if not self._stepping and self._refused != step and (self._execution, step) in self.breakpoints:
                self._stepping, self._credit = True, 0
            if self._stepping and self._credit == 0:
                self._refused = step
                return False
            if self._stepping:
                self._credit -= 1
            self._refused = None
            return True

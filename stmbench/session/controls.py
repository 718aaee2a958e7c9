"""The engineer's controls of a session. Any thread may use them; the session's thread obeys."""

import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

from core.clock import Time
from core.engine.schedule import Upcoming
from core.trace.events import Answer, Reply
from core.trace.frames import Hello, Side

if TYPE_CHECKING:
    from core.engine.bench import Bench
    from core.engine.execution import Execution
    from stmbench.session.session import Session

State: TypeAlias = Literal["connecting", "running", "paused", "prompting", "finished"]
Breakpoint: TypeAlias = tuple[tuple[str, Side, str], int]
"""The key of an execution and the index of one of its steps."""


@dataclass(frozen=True, slots=True)
class Status:
    """What the session is doing. It is replaced as a whole, so a reader never sees half of a change."""

    state: State = "connecting"
    now: Time = 0
    done: int = 0
    total: int = 0
    upcoming: Upcoming | None = None
    """While paused, the step that Step would start. On a real link a critical one goes at its time regardless."""
    hello: Hello | None = None
    counts: dict[str, int] = field(default_factory=dict)


class Controls:
    def __init__(self, *, attended: bool = False, stepping: bool = False, pace: float | None = None) -> None:
        """`pace` is simulated seconds in a real one. None is as fast as possible, which a set-up always is."""
        self.attended = attended
        self.manual_driver = False
        self.holding = False
        self.pace = pace
        self.breakpoints: frozenset[Breakpoint] = frozenset()
        self.status = Status()
        self.stopped = False
        self.frozen = False
        """Pause was pressed. Simulated time stands at once; a real link runs on to the next harmless step."""
        self.inbox: deque[Answer | dict[str, str]] = deque()
        """Answers to prompts, and touches on the bench's DMI."""
        self.sequel: Callable[[Session, Bench, Execution], None] | None = None
        """Gets the session when the present execution has ended, with the device as it is. Nothing runs after it."""
        self.cut_short = False
        """End the execution now, for the sequel."""
        self.wake_link: Callable[[], None] = lambda: None
        self._lock = threading.Lock()
        self._changed = threading.Event()
        self._stepping = stepping
        self._credit = int(stepping)
        self._refused = False
        self._execution: tuple[str, Side, str] | None = None
        self._stopped_at: int | None = None

    @property
    def stepping(self) -> bool:
        return self._stepping

    def run(self) -> None:
        with self._lock:
            self._stepping, self._credit, self.frozen, self.holding = False, 0, False, False
        self.wake()

    def step(self) -> None:
        """Start one more row of the table. After a pause in the middle of a row, finish that one."""
        with self._lock:
            self._credit += self._refused or not self.frozen
            self._stepping, self.frozen = True, False
        self.wake()

    def pause(self) -> None:
        with self._lock:
            self._stepping, self._credit, self.frozen = True, 0, True
        self.wake()

    def stop(self) -> None:
        self.stopped = True
        self.wake()

    def answer(self, prompt: int, reply: Reply, comment: str = "") -> None:
        self.inbox.append(Answer(prompt, reply, comment))
        self.wake()

    def touch(self, touch: dict[str, str]) -> None:
        self.inbox.append(touch)
        self.wake()

    def wake(self) -> None:
        """Call this after changing an attribute."""
        self._changed.set()
        self.wake_link()

    # The session's side

    def idle(self, seconds: float) -> None:
        self._changed.wait(seconds)
        self._changed.clear()

    def begin(self, execution: tuple[str, Side, str]) -> None:
        with self._lock:
            if self._execution is not None:
                self._credit = 0
            self._execution, self._stopped_at = execution, None

    def admit(self, step: int) -> bool:
        with self._lock:
            if not self._stepping and self._stopped_at != step and (self._execution, step) in self.breakpoints:
                self._stepping, self._credit = True, 0
            self._refused = self._stepping and not self._credit
            self._stopped_at = step if self._refused else None
            self._credit -= self._stepping and not self._refused
            return not self._refused

"""The trace: the events of one run, in order, on one clock."""

from collections.abc import Iterator
from typing import Protocol

from core.trace.capture import Capture
from core.trace.events import Event, Finding
from core.trace.results import Result, fold
from core.trace.state import BenchState

CHECKPOINT = 512
"""A trace keeps the bench's state every so many events, which bounds the work of a rewind."""


class Trace(Protocol):
    """What views and reports read. One thread may append while others read: events never change once they are in."""

    def __len__(self) -> int: ...

    def __getitem__(self, seq: int, /) -> Event: ...

    def events(self, start: int = 0, stop: int | None = None) -> Iterator[Event]:
        """The events with start <= seq < stop."""

    def state_at(self, seq: int) -> BenchState:
        """The bench just after that event."""

    @property
    def results(self) -> list[Result]: ...

    @property
    def findings(self) -> list[int]:
        """The seq of each Finding."""

    @property
    def capture(self) -> Capture: ...

    def append(self, event: Event) -> None: ...


class MemoryTrace:
    """A trace that is not saved."""

    def __init__(self) -> None:
        self.results: list[Result] = []
        self.findings: list[int] = []
        self.capture = Capture()
        self._events: list[Event] = []
        self._checkpoints = [BenchState()]

    def __len__(self) -> int:
        return len(self._events)

    def __getitem__(self, seq: int, /) -> Event:
        return self._events[seq]

    def events(self, start: int = 0, stop: int | None = None) -> Iterator[Event]:
        return iter(self._events[start:stop])

    def state_at(self, seq: int) -> BenchState:
        index = min((seq + 1) // CHECKPOINT, len(self._checkpoints) - 1)
        state = self._checkpoints[index].copy()
        for event in self.events(index * CHECKPOINT, seq + 1):
            if event.seq == len(self._checkpoints) * CHECKPOINT:
                self._checkpoints.append(state.copy())
            state.apply(event)
        return state

    def append(self, event: Event) -> None:
        self._events.append(event)
        fold(self.results, event)
        self.capture.add(event)
        if isinstance(event.body, Finding):
            self.findings.append(event.seq)

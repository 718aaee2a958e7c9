"""Events as a recording stores them, so that most can be counted without being built."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple, Protocol

from core.clock import Time
from core.trace.events import Event, Telegram, Traffic
from core.trace.shape import Shape, shape_of


class Place(NamedTuple):
    """Of an event in its trace."""

    seq: int
    time: Time


class Columns(Protocol):
    """Consecutive events. That at index i has the shape shapes[which[i]], and bounds[i + 1] - bounds[i] bytes."""

    @property
    def first(self) -> int: ...

    @property
    def shapes(self) -> Sequence[Shape]: ...

    @property
    def which(self) -> Sequence[int]: ...

    @property
    def times(self) -> Sequence[Time]: ...

    @property
    def bounds(self) -> Sequence[int]: ...

    def event(self, index: int) -> Event: ...


class EventColumns:
    """For events that are at hand. There must be at least one."""

    def __init__(self, events: Sequence[Event]) -> None:
        numbers: dict[Shape, int] = {}
        self.first = events[0].seq
        self.which = [numbers.setdefault(shape_of(event.body), len(numbers)) for event in events]
        self.shapes = list(numbers)
        self.times = [event.time for event in events]
        self.bounds = list(accumulate(map(_size, events), initial=0))
        self._events = events

    def event(self, index: int) -> Event:
        return self._events[index]


def _size(event: Event) -> int:
    if isinstance(event.body, Traffic):
        return len(event.body.frame.payload)
    return len(event.body.data) if isinstance(event.body, Telegram) else 0

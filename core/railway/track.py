"""What lies along the line, and the order in which a train comes to it."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.clock import Time
from core.railway.train import Ramp, Train

_TOUCHING = 1e-6


@dataclass(frozen=True, slots=True, eq=False)
class Mark:
    """A place on the track. It may hold a balise group, a border, a change of speed, or just a name."""

    position: float
    name: str = ""
    telegrams: tuple[bytes, ...] = ()
    """By N_PIG. The first balise is at `position`, and the others follow towards higher positions."""
    spacing: float = 3
    border: str = ""
    """The level beyond it. A border is only drawn: the on-board learns of it from balises."""
    ramp: Ramp | None = None
    """What the driver wishes from here on. Such marks make a speed profile."""


@dataclass(frozen=True, slots=True)
class Passage:
    """The train is at a mark, or at one balise of its group."""

    time: Time
    mark: Mark
    telegram: bytes | None
    completes: bool
    """It is the mark's last point in the direction of travel."""


@dataclass(slots=True, eq=False)
class _Point:
    position: float
    mark: Mark
    index: int
    above: bool
    """Whether it is on the train's side of higher positions."""


class Track:
    """Call `passages` at `deadline`, and before any change to the train's movement."""

    def __init__(self, train: Train, now: Time, marks: Iterable[Mark] = ()) -> None:
        self.train = train
        self.marks: list[Mark] = []
        self._points: list[_Point] = []
        self._since = now
        for mark in marks:
            self.lay(mark)

    def lay(self, mark: Mark) -> None:
        """A mark right under the train counts as ahead of it."""
        here = self.train.position(self._since)
        self.marks.append(mark)
        for index in range(len(mark.telegrams) or 1):
            position = mark.position + index * mark.spacing
            above = position > here or (position == here and self.train.sign > 0)
            self._points.append(_Point(position, mark, index, above))
        self._points.sort(key=lambda point: point.position)

    def remove(self, mark: Mark) -> None:
        self.marks.remove(mark)
        self._points = [point for point in self._points if point.mark is not mark]

    def _next(self) -> tuple[Time, _Point] | None:
        train, upwards = self.train, self.train.sign > 0
        in_order = self._points if upwards else reversed(self._points)
        point = next((each for each in in_order if each.above == upwards), None)
        if point is None or (train.stands_from is not None and train.stands_from <= self._since):
            return None
        distance = train.sign * (point.position - train.position(self._since))
        time = train.time_at(train.run(self._since) + distance - _TOUCHING)
        return None if time is None else (max(time, self._since), point)

    @property
    def deadline(self) -> Time | None:
        coming = self._next()
        return coming[0] if coming else None

    def passages(self, now: Time) -> list[Passage]:
        """All that the train has come to since the last call, in order. It takes up each change of speed at `now`."""
        passages = []
        while (coming := self._next()) and coming[0] <= now:
            time, point = coming
            mark, point.above = point.mark, not point.above
            last = 0 if point.above else max(0, len(mark.telegrams) - 1)
            telegram = mark.telegrams[point.index] if mark.telegrams else None
            passages.append(Passage(time, mark, telegram, point.index == last))
        self._since = now
        for passage in passages:
            if passage.mark.ramp and passage.completes:
                self.train.drive(now, passage.mark.ramp)
        return passages

"""Bring the times of several files onto one clock, and their items into one order."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone
from itertools import islice
from operator import itemgetter
from typing import TypeAlias

from core.clock import MS, Time, format_time
from core.errors import InputError
from drivers.captures.files import CaptureFile
from drivers.captures.items import Clock, Item
from drivers.captures.times import DAY

LARGEST_STEP_BACK: Time = 500 * MS
"""Two threads of a logger can be so far out of step. Their lines keep the order of the file."""
MOST_SORTED = 1_000_000
_MICROSECOND = timedelta(microseconds=1)
_EPOCH = datetime(1970, 1, 1)
_CLOCK_WORDS: dict[Clock, str] = {
    "utc": "times in UTC",
    "local": "local times",
    "day": "times of day",
    "elapsed": "times from an unknown start",
    "none": "no times",
}


@dataclass(frozen=True, slots=True)
class ClockSet:
    """The file's clock was set back, and shows `shown` from here on."""

    shown: Time


Timed: TypeAlias = tuple[Time, CaptureFile, Item | ClockSet]


class Timeline:
    """Raises InputError for files whose clocks cannot be related."""

    def __init__(self, captures: Sequence[CaptureFile]) -> None:
        self._captures = captures
        placed = [_placed(capture) for capture in captures]
        self._offset = next((offset for each in captures if (offset := each.layout.offset()) is not None), None)
        self.clock: Clock = next(kind for kind in _CLOCK_WORDS if any(clock == kind for clock, _ in placed))
        leader = next(index for index, (clock, _) in enumerate(placed) if clock == self.clock)
        near = captures[leader].first + placed[leader][1]
        self._shifts = [
            shift if index == leader else self._aligned(captures[index], clock, shift, captures[leader], near)
            for index, (clock, shift) in enumerate(placed)
        ]
        self.zero: Time = min(each.first + shift for each, shift in zip(captures, self._shifts, strict=True))
        """The common clock at the first frame."""

    def _aligned(self, capture: CaptureFile, clock: Clock, shift: Time, leader: CaptureFile, near: Time) -> Time:
        name = capture.path.name
        if clock == "none":
            raise InputError(f"{name} has no times, so it cannot be merged with another file; import it by itself")
        both = f"{name} has {_CLOCK_WORDS[clock]} and {leader.path.name} {_CLOCK_WORDS[self.clock]}"
        if clock == "elapsed" and self.clock != clock:
            raise InputError(f"{both}; give that start with --start 2026-03-14T09:41:07")
        if self.clock == "utc" and clock != "utc":
            offset = capture.layout.offset()
            if offset is None:
                raise InputError(f"{both}; say how far the first is ahead of UTC, as with --utc-offset +01:00")
            shift -= offset
        if clock == "day":  # It belongs to the day that brings it nearest to the other file.
            shift += round((near - capture.first - shift) / DAY) * DAY
        return shift

    def shown(self, time: Time) -> str:
        """A time of the common clock in ISO 8601. Empty where that clock is no wall clock."""
        if self.clock not in ("utc", "local", "day"):
            return ""
        then = _EPOCH + time * _MICROSECOND
        if self.clock == "utc":
            zone = timezone(self._offset * _MICROSECOND) if self._offset else UTC
            then = then.replace(tzinfo=UTC).astimezone(zone)
        return (then.time() if self.clock == "day" else then).isoformat(timespec="microseconds")

    def merged(self, items: Sequence[Iterable[Item]]) -> Iterator[Timed]:
        """The items of each file, with their times from `zero`."""
        streams = [_timed(*each) for each in zip(self._captures, items, self._shifts, strict=True)]
        if any(capture.layout.order == "time" for capture in self._captures):
            held = list(islice((each for stream in streams for each in stream), MOST_SORTED + 1))
            if len(held) > MOST_SORTED:
                raise InputError(f"--order time sorts {MOST_SORTED:,} lines at most; sort the file first")
            held.sort(key=itemgetter(0))
            self.zero = held[0][0] if held else self.zero
            return iter(held)
        return heapq.merge(*streams, key=itemgetter(0)) if len(streams) > 1 else streams[0]


def _placed(capture: CaptureFile) -> tuple[Clock, Time]:
    """The best clock that the layout gives a file by itself, and what to add to its times for that."""
    clock, shift, origin = capture.clock, 0, capture.layout.origin()
    if origin and clock in ("elapsed", "day"):
        if clock == "day":
            origin = origin.replace(hour=0, minute=0, second=0, microsecond=0)
        clock, shift = "local", (origin.replace(tzinfo=None) - _EPOCH) // _MICROSECOND
        if (ahead := origin.utcoffset()) is not None:
            return "utc", shift - ahead // _MICROSECOND
    if clock == "local" and (offset := capture.layout.offset()) is not None:
        return "utc", shift - offset
    return clock, shift


def _timed(capture: CaptureFile, items: Iterable[Item], shift: Time) -> Iterator[Timed]:
    order = capture.layout.order or ("" if capture.kind == "text" else "file")
    last, set_back = capture.first, 0
    for item in items:
        time = last if item.time is None else item.time
        if time < last and order != "time":
            if last - time <= LARGEST_STEP_BACK:
                time = last
            elif order == "file":
                set_back += last - time
                yield time + set_back + shift, capture, ClockSet(time + shift)
            else:
                raise InputError(
                    f"{capture.path.name}, {capture.place(item.number)}: the time goes back by "
                    f"{format_time(last - time)}; give --order time to sort the lines, "
                    "or --order file if the clock was set back"
                )
        last = time
        yield time + set_back + shift, capture, item

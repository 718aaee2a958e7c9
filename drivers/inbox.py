"""The clock of a real link, and the bounded queue through which its threads hand arrivals to the session."""

import math
import sys
import threading
import time
from bisect import bisect_left, insort
from operator import attrgetter

from core.clock import SECOND, Time
from drivers.link import Arrival, Damaged, Lost, Received, Stalled

MAX_ARRIVALS = 100_000
MAX_BYTES = 32 * 2**20
READER_PATIENCE_S = 0.25

# Windows ends a timed wait on a lock only at its next timer tick, while sleep() is exact.
_TICK_S = 0.016 if sys.platform == "win32" else 0.0
_time_of = attrgetter("time")


class Inbox:
    """A thread holds `lock` from taking a stamp to putting its arrival, so no arrival can overtake an earlier one."""

    def __init__(self, speed: float, start: Time, tolerance: Time | None = None) -> None:
        """A stamp that may be late by more than `tolerance` is reported as a stall. With None, none ever is."""
        self.lock = threading.Condition(threading.RLock())
        self.counts = {"damaged frames": 0, "dropped frames": 0}
        self.lost: str | None = None
        self.second = SECOND * speed
        """One real second on this clock."""
        self.tolerance = math.inf if tolerance is None else tolerance + 2 * _TICK_S * self.second
        self._looked = start
        self._readers: dict[object, Time] = {}
        self._stall: Stalled | None = None
        # perf_counter is monotonic too. On Windows, monotonic() moves in steps of 16 ms.
        self._origin, self._start, self._scale = time.perf_counter_ns(), start, speed / 1000
        self._arrivals: list[Arrival] = []
        self._bytes = 0
        self._last_dropped: Time | None = None
        self._holds: dict[str, Time] = {}
        self._woken = self._awaits_reader = False

    def now(self) -> Time:
        return self._start + int((time.perf_counter_ns() - self._origin) * self._scale)

    def put(self, arrival: Arrival) -> None:
        with self.lock:
            if self.lost is not None:
                return
            if isinstance(arrival, Lost):
                self.lost = arrival.cause
                self._holds.clear()
            elif len(self._arrivals) >= MAX_ARRIVALS or self._bytes >= MAX_BYTES:
                self.counts["dropped frames"] += 1
                first, self._last_dropped = self._last_dropped is None, arrival.time
                if not first:
                    return
                arrival = Damaged(arrival.time, "the receive queue overflowed: frames are being dropped")
            elif isinstance(arrival, Received):
                self._bytes += len(arrival.frame.payload)
                if arrival.wire:
                    self._share_stall(arrival.time)
            elif isinstance(arrival, Stalled) and not arrival.transfer:
                self._stall = arrival
            elif isinstance(arrival, Damaged):
                self.counts["damaged frames"] += 1
            insort(self._arrivals, arrival, key=_time_of)
            self.lock.notify_all()

    def _share_stall(self, stamp: Time) -> None:
        """The thread of a wire wakes from a stall a little before or after the reader, which alone can tell of it."""
        if stamp - self._looked > self.tolerance:
            insort(self._arrivals, Stalled(stamp, self._looked), key=_time_of)
        elif self._stall and self._stall.since < stamp <= self._stall.time + self.tolerance:
            insort(self._arrivals, Stalled(stamp, self._stall.since), key=_time_of)

    def looked(self, moment: Time, reader: object = None) -> None:
        """Say that all that came over this reader's line before this instant has been put."""
        with self.lock:
            self._readers[reader] = moment
            self._looked = min(self._readers.values())
            if self._awaits_reader:
                self.lock.notify_all()

    def damage(self, cause: str) -> None:
        with self.lock:
            self.put(Damaged(self.now(), cause))

    def lose(self, cause: str) -> None:
        """Report the end of the link. Nothing arrives after it."""
        with self.lock:
            self.put(Lost(self.now(), cause))

    def hold(self, name: str, since: Time) -> None:
        """Say that an arrival stamped `since` may yet be put: an edge on a wire is being debounced."""
        with self.lock:
            if self.lost is None:
                self._holds[name] = since

    def release(self, name: str) -> None:
        with self.lock:
            if self._holds.pop(name, None) is not None:
                self.lock.notify_all()

    def wake(self) -> None:
        with self.lock:
            self._woken = True
            self.lock.notify_all()

    def wait(self, until: Time) -> list[Arrival]:
        while True:
            with self.lock:
                left = (until - self.now()) / self.second
                if self._arrivals or self._woken or left <= 0:
                    return self._take()
                if left > _TICK_S:
                    self.lock.wait(min(left - _TICK_S, 60))
                    continue
            time.sleep(min(left, 0.001))

    def _take(self) -> list[Arrival]:
        moment = self.now()
        # After a stall the reader goes first, or an input would be recorded before outputs that came long ago.
        self._awaits_reader = True
        self.lock.wait_for(lambda: moment - self._looked <= self.tolerance or self.lost, READER_PATIENCE_S)
        self._awaits_reader = False
        # A brake that came in time must not be missed because its edge was still being debounced at the limit.
        self.lock.wait_for(lambda: all(since > moment for since in self._holds.values()))
        self._woken = False
        if self._last_dropped is not None:
            insort(self._arrivals, Damaged(self._last_dropped, "frames were dropped until now"), key=_time_of)
            self._last_dropped = None
        cut = bisect_left(self._arrivals, min(self._holds.values()), key=_time_of) if self._holds else None
        taken = self._arrivals[:cut]
        del self._arrivals[:cut]
        self._bytes = sum(len(kept.frame.payload) for kept in self._arrivals if isinstance(kept, Received))
        return taken

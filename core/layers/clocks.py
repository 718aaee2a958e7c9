"""The reference clock and a local clock of the Safe Time Layer (SUBSET-056 7.3 and 7.4). Stamps are in ms."""

from collections import deque
from typing import Final, Literal

from core.clock import MS, Time, format_duration
from core.layers import sll, stl
from core.layers.parameters import Complaint, Parameters
from core.layers.safe_link import NEVER

_MOST_DRIFT: Final = 0.001


class ReferenceClock:
    def __init__(self, parameters: Parameters, now: Time, epoch: Time) -> None:
        """It shows 0 at `epoch`."""
        self._parameters, self.epoch = parameters, epoch
        self.deadline = now
        self.quick_until = now
        """Until then, Syncs come at the short interval."""
        self._number = self._sent_at = 0

    def read(self, now: Time) -> int:
        return (now - self.epoch) // MS % sll.WRAP

    def sync(self, now: Time) -> stl.Sync | None:
        """The one that is due. It holds the time at which the one before it really left, however late that was."""
        own = self._parameters
        self.deadline = now + (own.first_sync_interval if now < self.quick_until else own.sync_interval)
        sync = stl.Sync(self._number, self._sent_at)
        self._number, self._sent_at = self._number + 1, self.told(now)
        return sync

    def told(self, now: Time) -> int:
        """The time that a Sync gives for this instant."""
        return self.read(now)


class LocalClock:
    """Figure 9. `sync` and `tick` give the reason when they isolate it."""

    def __init__(self, parameters: Parameters) -> None:
        self._slack = parameters.slack
        self.state: Literal["unsynchronised", "synchronised", "isolated"] = "unsynchronised"
        self.adjustment = 0
        self.heard: Time = 0
        self._last: stl.Sync | None = None
        self._last_came: Time | None = None
        """None where that is not known well enough to make a pair."""
        self._pair: tuple[int, Time] | None = None
        self._base = 0
        self._differences: deque[int] = deque(maxlen=stl.PAIRS_TO_SYNCHRONISE)
        """Beside `_base`, so that they do not wrap."""
        self._resync_due = self._period_end = NEVER
        self._period_adjustment = self._period_count = 0

    @property
    def deadline(self) -> Time:
        return min(self._resync_due, self._period_end)

    def read(self, now: Time) -> int:
        """7.4.5.1."""
        return (now // MS + self.adjustment) % sll.WRAP

    def sync(self, sync: stl.Sync, came: Time, *, exact: bool) -> Complaint | None:
        last, local = self._last, self._last_came
        self._last, self._last_came, self.heard = sync, came if exact else None, came
        self._period_count += 1
        if self.state == "isolated" or last is None or sync.number != (last.number + 1) % sll.WRAP:
            return None  # 7.4.4.2.1
        complaint = None if local is None else self._take_pair(sync.previous_time, local)
        if self.state == "synchronised":
            self._resync_due = came + stl.MAX_RESYNC_INTERVAL + self._slack
            return self._isolate(complaint)
        if complaint:
            self._differences.clear()
        elif len(self._differences) == stl.PAIRS_TO_SYNCHRONISE:
            self.state = "synchronised"
            self._resync_due = came + stl.MAX_RESYNC_INTERVAL + self._slack
            self._begin_period(came)
        return None

    def tick(self, now: Time) -> Complaint | None:
        complaint = None
        if self._resync_due <= now:
            self._resync_due, complaint = NEVER, self.no_resynchronisation()
        if self._period_end <= now:
            complaint = complaint or self.wrong_period()
            self._begin_period(now)
        return self._isolate(complaint)

    def _take_pair(self, reference: int, local: Time) -> Complaint | None:
        before, self._pair = self._pair, (reference, local)
        if before and (complaint := self.wrong_step(stl.difference(reference, before[0]))):
            return complaint
        if not self._differences:
            self._base = reference - local // MS
        difference = stl.difference(reference - local // MS, self._base)
        stray = self._base + difference - self.adjustment
        if self._differences and (complaint := self.wrong_pair(stray)):
            return complaint
        self._differences.append(difference)
        self.adjustment = self._base + round(sum(self._differences) / len(self._differences))
        return None

    def wrong_step(self, step: int) -> Complaint | None:
        """The local clock is the session's, which cannot go back, so 7.4.3.4 needs no check."""
        return None if step > 0 else Complaint("let the reference time stand or go back", "SUBSET-056 7.4.3.3")

    def wrong_pair(self, stray: int) -> Complaint | None:
        if abs(stray) * MS < stl.MAX_CLOCK_STRAY + self._slack:
            return None
        return Complaint(f"let the reference time jump by {stray} ms", "SUBSET-056 7.4.3.5", "time")

    def no_resynchronisation(self) -> Complaint | None:
        text = f"sent no Sync for {format_duration(stl.MAX_RESYNC_INTERVAL)}"
        return Complaint(text, "SUBSET-056 7.4.1.6", "silence")

    def wrong_period(self) -> Complaint | None:
        period, drift = format_duration(stl.DRIFT_PERIOD), self.adjustment - self._period_adjustment
        if self._period_count < stl.MIN_SYNCS_IN_DRIFT_PERIOD:
            return Complaint(f"sent only {self._period_count} Syncs in {period}", "SUBSET-056 7.4.3.6", "gap")
        if abs(drift) * MS > _MOST_DRIFT * stl.DRIFT_PERIOD + self._slack:
            return Complaint(f"let the reference time drift by {drift} ms in {period}", "SUBSET-056 7.4.3.7", "time")
        return None

    def _begin_period(self, now: Time) -> None:
        self._period_end, self._period_adjustment, self._period_count = now + stl.DRIFT_PERIOD, self.adjustment, 0

    def _isolate(self, complaint: Complaint | None) -> Complaint | None:
        if complaint:
            self.state, self._resync_due, self._period_end = "isolated", NEVER, NEVER
        return complaint

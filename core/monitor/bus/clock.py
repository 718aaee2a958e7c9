"""The reference clock, STL Startup, and the age of time stamps as far as a third party can know it."""

from collections import deque

from core.clock import MS, SECOND, Time, format_time
from core.layers import sll, stl
from core.layers.listener import message_in
from core.monitor.bus.links import Direction, allowance
from core.monitor.bus.setup import FORMAT, VALUE
from core.monitor.rules import rule
from core.monitor.watch import Watch

INTERVAL = rule("stl-sync-interval", "SUBSET-059 4.3.1.2", "Sync comes more often than every 1.5 s.")
SYNC = rule("stl-sync", "SUBSET-056 6.3.1", "Sync numbers count up by one, and the reference time goes forward.")
JUMP = rule("stl-clock-jump", "SUBSET-056 7.4.3.5", "The reference time does not jump by 100 ms or more.", "warning")
STARTUP = rule(
    "stl-startup",
    "SUBSET-056 6.6.1",
    "The odometer sends STL Startup before its data, and again within 5 s; in its first minute, within 1 s.",
    "warning",
)
AGE = rule(
    "stl-stamp-age",
    "SUBSET-056 7.8.1.14",
    "On the bus, the age of a time stamp fits the transfer times that its sender announced.",
    "warning",
)
SURPLUS = rule("stl-surplus", "SUBSET-056 6.2.1.2", "The time stamp follows right after the message.", "note")

_STRAY = stl.MAX_CLOCK_STRAY // MS
_UNKNOWN_TRANSFER = -5000, 10_000
"""A static and a dynamic time that cover any sender's, for a connection whose set-up was not heard."""
_EARLY = stl.STARTUP_PHASE // 2
"""Surely within a sender's first 120 s, which may begin well before its first telegram."""
_STEADY = 3
"""So many Syncs in a row tell a jump from a log's jitter."""


class Clock:
    """The reference time, as an offset in ms from the trace's time."""

    def __init__(self) -> None:
        self._last: stl.Sync | None = None
        self._at: Time = 0
        self._overdue: Time | None = None
        self._source: Direction | None = None
        self._base = 0
        self._offsets: deque[int] = deque(maxlen=2 * _STEADY)
        """Beside `_base`, so that they do not wrap."""
        self._least = self._most = 0

    def interrupt(self) -> None:
        """Syncs were lost."""
        self._last = None

    def sync(self, watch: Watch, direction: Direction, net: bytes) -> None:
        sync, last, then = stl.Sync.unpack(net), self._last, self._at
        self._last, self._at, self._overdue, self._source = sync, watch.now, None, direction
        if sync is None:
            direction.report(watch, FORMAT, f"sent a Sync with only {len(net)} bytes", "SUBSET-056 6.3.1.9")
            return
        if sync.prefix != sll.PREFIX:
            direction.report_once(watch, VALUE, "sent a Sync with a prefix other than 3.0.0", "SUBSET-056 6.3.1.9")
        if last is None:
            return
        if watch.now - then >= stl.MAX_SYNC_INTERVAL + allowance(watch):
            direction.report(watch, INTERVAL, f"left {format_time(watch.now - then)} between two Syncs")
        if sync.number != last.number + 1:
            direction.report(watch, SYNC, f"sent Sync {sync.number} after Sync {last.number}")
        elif last.number and stl.difference(sync.previous_time, last.previous_time) <= 0:
            deed = f"let the reference time go from {last.previous_time} to {sync.previous_time} ms"
            direction.report(watch, SYNC, deed, "SUBSET-056 7.4.3.3")
            self._offsets.clear()
        else:
            self._pair(watch, sync.previous_time - then // MS)

    def _pair(self, watch: Watch, offset: int) -> None:
        offsets = self._offsets
        if not offsets:
            self._base = offset
        offsets.append(stl.difference(offset, self._base))
        if len(offsets) == offsets.maxlen:
            before, after = list(offsets)[:_STEADY], list(offsets)[_STEADY:]
            jump = max(min(after) - max(before), min(before) - max(after))
            if jump * MS >= stl.MAX_CLOCK_STRAY + watch.uncertainty:
                # The clock of a log may have been set instead.
                text = f"The reference time jumped by {jump} ms against the clock of the trace"
                watch.report(JUMP, "line" if watch.listening else "onboard", text, certain=True)
        self._least, self._most = min(offsets), max(offsets)

    def stamp(self, watch: Watch, direction: Direction, net: bytes) -> None:
        """Of Ready to Run, Run or application data."""
        if len(net) < stl.STAMP:
            direction.report(watch, FORMAT, "sent a telegram without its time stamp", "SUBSET-056 5.4.1.1")
            return
        if len(net) > 2 + stl.STAMP and net[1] + stl.STAMP < len(net):
            surplus = len(net) - stl.STAMP - len(message_in(net) or b"")
            if surplus:
                direction.report_once(watch, SURPLUS, f"put {surplus} byte(s) between the message and its stamp")
        if not self._offsets or watch.now - self._at > stl.MAX_RESYNC_INTERVAL:
            return
        age = stl.difference(watch.now // MS + self._base, int.from_bytes(net[-stl.STAMP :], "little"))
        static, dynamic = direction.transfer_times or _UNKNOWN_TRANSFER
        if static <= age + self._most and age + self._least <= static + dynamic:
            return
        slack = _STRAY + allowance(watch) // MS
        if age + self._most < static - slack or age + self._least > static + dynamic + slack:
            age += self._offsets[-1]
            how = f"{age} ms old" if age >= 0 else f"{-age} ms ahead of the reference time"
            given = f", with transfer times of {static} + {dynamic} ms," if direction.transfer_times else ""
            direction.report(watch, AGE, f"sent a time stamp {how}{given}")

    def check_running(self, watch: Watch) -> None:
        """Called while the on-board is heard without loss. One silence might be a pause of the log; two are not."""
        if self._source is None or watch.now - self._at <= stl.MAX_RESYNC_INTERVAL + allowance(watch):
            return
        if self._overdue is None:
            self._overdue = watch.now
        elif watch.now - self._overdue > stl.MAX_RESYNC_INTERVAL:
            self._source.report(watch, INTERVAL, f"has sent no Sync for {format_time(watch.now - self._at)}")
            self._source = self._last = None


class Startups:
    """Of one multicast sender."""

    def __init__(self, now: Time, from_start: bool) -> None:
        self._started = now if from_start else None
        self._due_first = from_start
        self._at: Time | None = now

    def startup(self, watch: Watch, direction: Direction, net: bytes) -> None:
        self._check_interval(watch, direction)
        self._due_first, self._at = False, watch.now
        if startup := stl.Startup.unpack(net):
            direction.transfer_times = startup.static_time, startup.dynamic_time
        else:
            direction.report(watch, FORMAT, f"sent an STL Startup with only {len(net)} bytes", "SUBSET-056 6.6.1.5")

    def data(self, watch: Watch, direction: Direction) -> None:
        if self._due_first:
            self._due_first, self._at = False, None
            direction.report(watch, STARTUP, "sent data before STL Startup")
        elif self._at is not None and watch.now - self._at >= SECOND:
            self._check_interval(watch, direction)

    def _check_interval(self, watch: Watch, direction: Direction) -> None:
        early = self._started is not None and watch.now - self._started < _EARLY
        limit = stl.EARLY_STARTUP_INTERVAL if early else stl.LATE_STARTUP_INTERVAL
        if self._at is not None and watch.now - self._at >= limit + allowance(watch):
            direction.report(watch, STARTUP, f"sent no STL Startup for {format_time(watch.now - self._at)}")
            self._at = None

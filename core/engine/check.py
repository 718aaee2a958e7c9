"""An expectation at work: its window, and the rules of time and of doubt that all kinds share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from core.clock import SECOND, Time, format_duration, format_time
from core.engine.bench import Bench
from core.engine.procedure import Expectation
from core.engine.stalls import Stalls
from core.trace.events import CheckJudged
from core.trace.verdict import Verdict

DEFAULT_LIMIT: Time = 5 * SECOND
DAMAGED = "but the link damaged a frame that may have changed this"


def in_doubt(judged: CheckJudged, doubt: str) -> CheckJudged:
    """A FAIL that a person may have caused is no FAIL of the device."""
    if judged.verdict != Verdict.FAIL or not doubt:
        return judged
    return replace(judged, verdict=Verdict.INCONCLUSIVE, observed=f"{judged.observed}, but {doubt}")


@dataclass(slots=True)
class Instants:
    """Named instants and supplier delays.

    An instant can be a span: a message may come in parts, and a person acts at some time between prompt and answer.
    Lower bounds count from its start and limits from its end, so the span is never held against the device.
    """

    earliest: dict[str, Time]
    latest: dict[str, Time]
    seq: dict[str, int] = field(default_factory=dict)

    def bind(self, name: str, earliest: Time, latest: Time | None, seq: int) -> None:
        self.earliest[name], self.seq[name] = earliest, seq
        if latest is not None:
            self.latest[name] = latest

    def unbind(self, name: str) -> None:
        for table in (self.earliest, self.latest, self.seq):
            table.pop(name, None)

    def blur(self, names: Iterable[str], stalls: Stalls) -> tuple[Time, Time]:
        """How much sooner, and how much later, these instants may really have been than their stamps."""
        sooner = later = 0
        for name in names:
            if name in self.seq and name in self.latest:
                for time in (self.earliest[name], self.latest[name]):
                    if self.seq[name] in stalls.blurred:
                        sooner = max(sooner, time - stalls.came_from(time))
                    else:
                        later = max(later, stalls.left_by(time) - time)
        return sooner, later


@dataclass(slots=True)
class Window:
    """Where a step's expectations start to look."""

    seq: int
    opened: Time
    earliest: Time
    """Lower bounds and quiet times count from here. It is before `opened` if the bench was a little late."""
    latest: Time | None
    """Limits count from here. None until an operator has confirmed the input."""
    timed: bool = True
    """False where an operator made the input, at an instant that nobody knows."""
    anchors: frozenset[str] | None = None
    """The names that its start was worked out from. None where an input opened it."""

    def holds(self, seq: int, time: Time) -> bool:
        return seq >= self.seq and time >= self.opened


class Check(ABC):
    """It reads the log from its window's start on each call, so it can be opened after the fact."""

    def __init__(self, key: str, expectation: Expectation, window: Window, bench: Bench, instants: Instants) -> None:
        self.key = key
        self.expectation = expectation
        self.window = window
        self.bench = bench
        self.instants = instants
        self.seen: tuple[Time, Time, int] | None = None
        """Start, end and seq of the awaited output, once it has come."""
        self.doubt = ""
        """Why the result, whatever it is, depends on an instant that the bench does not know."""

    @property
    def nid_stm(self) -> int | None:
        """Whose output it judges, if that is on the bus."""
        return None

    def claim(self) -> None:  # noqa: B027
        """Take the packets that answer this check, before any check calls a packet wrong."""

    @abstractmethod
    def judge(self) -> CheckJudged | None:
        """None while it is too early to tell."""

    def close(self) -> None:  # noqa: B027
        """It will not be asked again."""

    @property
    def limit(self) -> Time | None:
        within = self.expectation.within.value(self.instants.latest)
        return None if within is None or self.window.latest is None else self.window.latest + within

    @property
    def end(self) -> Time | None:
        """The end of a quiet time, which is not part of it. None while that instant has not been named."""
        expectation, window = self.expectation, self.window
        if expectation.until:
            return expectation.until.value(self.instants.earliest)
        length = expectation.during.value(self.instants.latest) if expectation.during else DEFAULT_LIMIT
        start = window.earliest if window.timed else window.latest
        return None if length is None or start is None else start + length

    @property
    def deadline(self) -> Time | None:
        """When silence alone may decide it."""
        if not self.expectation.awaits or self.seen:
            return None if (end := self.end) is None else end + self._overhang
        return None if (limit := self.limit) is None else limit + self.bench.uncertainty + self._stall + 1

    @property
    def _stall(self) -> Time:
        return self.bench.port.stall_since(self.window.earliest)

    @property
    def _near(self) -> Time:
        """A correct time-out sits right on its lower bound, so a slow moment of this length must not fail it."""
        uncertainty = self.bench.uncertainty
        return max(uncertainty, min(10 * uncertainty, SECOND))

    @property
    def _start_blur(self) -> tuple[Time, Time]:
        """How much sooner, and how much later, the window may really have opened."""
        window, stalls = self.window, self.bench.log.stalls
        if window.anchors is None:
            return 0, stalls.left_by(window.opened) - window.opened
        return self.instants.blur(window.anchors, stalls)

    @property
    def _end_blur(self) -> tuple[Time, Time]:
        """The same for the end of a quiet time. An input that is only a little late does not draw that out."""
        if not self.bench.uncertainty:
            return 0, 0
        until = self.expectation.until
        sooner, later = self.instants.blur(until.names, self.bench.log.stalls) if until else self._start_blur
        later += 0 if until else self._lateness
        return sooner, later if later > self._near else 0

    @property
    def _lateness(self) -> Time:
        """How long after the table's time the input left. Lower bounds and quiet times count from the table's."""
        window = self.window
        return window.opened - window.earliest if self.bench.uncertainty and window.anchors is None else 0

    @property
    def _overhang(self) -> Time:
        """How long after the end of a quiet time an output may be stamped that the device gave within it."""
        return self._end_blur[1] + 2 * self.bench.latency

    def stalled(self, length: Time) -> str:
        return f"a stall of {format_time(length)} hides when"

    def may_precede(self, time: Time) -> bool:
        """Whether an output stamped within the window may have come before it. That casts doubt on the result."""
        window, stalls = self.window, self.bench.log.stalls
        if not window.timed or not self.bench.uncertainty or window.seq in stalls.blurred:
            return False  # In the last case an output opened the window, and the order of outputs is known.
        earliest, later = stalls.came_from(time), self._start_blur[1]
        later = later if later > self._near else 0
        if earliest >= window.opened + later - self.bench.uncertainty:
            return False
        self.doubt = f"{self.stalled(max(later, time - earliest))} an output came: perhaps before the step"
        return True

    def confirmed(self, judged: CheckJudged) -> bool:
        """Whether no frame that the counts may yet show to be lost could have brought this result about."""
        return self.bench.port.vouches(max(judged.events, default=-1), self.window.opened)

    @property
    def expired(self) -> bool:
        deadline = self.deadline
        return deadline is not None and self.bench.port.heard >= deadline

    def result(self, verdict: Verdict, observed: str, since: int | None = None, **details: Any) -> CheckJudged:
        """`since` marks a result that a frame lost after that seq would falsify."""
        if since is not None and self.bench.log.damage >= since:
            verdict, observed = Verdict.INCONCLUSIVE, f"{observed}, {DAMAGED}"
        elif self.doubt and verdict in (Verdict.PASS, Verdict.FAIL):
            verdict, observed = Verdict.INCONCLUSIVE, f"{observed}, but {self.doubt}"
        details.setdefault("evidence", self.bench.evidence if self.window.timed else "operator")
        deadline = self.limit if self.expectation.awaits else self.end
        return CheckJudged(
            self.key, verdict, observed, opened=self.window.opened, deadline=deadline, nid_stm=self.nid_stm, **details
        )

    def after(self, time: Time) -> str:
        return f" after {format_time(time - self.window.opened)}" if self.window.timed else ""

    @property
    def in_time(self) -> str:
        return f"within {format_duration(self.expectation.within.value(self.instants.latest) or 0)}"

    def arrived(self, what: str, first: Time, last: Time, since: int | None = None, **details: Any) -> CheckJudged:
        """Judge the time of an output that is right in every other way."""
        if not self.window.timed:
            late = self.limit is not None and last > self.limit + self.bench.uncertainty
            text = f"{what}, {'too late' if late else 'time not measured'}"
            return self.result(Verdict.FAIL if late else Verdict.PASS, text, since, **details)
        self.may_precede(first)
        if since is None and self.expectation.not_before:
            since = self.window.seq  # A damaged frame may have been the same output, given too early.
        verdict, remark, close = self._timing(first, last)
        measured, limit, delay = last - self.window.opened, self.limit, self.expectation.within.delay
        if delay and limit is not None:
            details |= {"delay": delay, "delay_measured": max(0, self.instants.latest[delay] - (limit - last))}
        text = f"{what}{self.after(last)}{remark}"
        return self.result(verdict, text, since, measured=measured, close_call=close, **details)

    def _timing(self, first: Time, last: Time) -> tuple[Verdict, str, bool]:
        uncertainty, limit, lower = self.bench.uncertainty, self.limit, self.expectation.not_before
        (sooner, later), stalls = self._start_blur, self.bench.log.stalls
        bound = lower.value(self.instants.latest) if lower else None
        early = self.window.earliest + bound - first if bound is not None else None
        late = last - limit if limit is not None else None
        # A stall also holds back what the bench answers by itself, so the longest one excuses as much.
        excused = uncertainty + max(self._stall, sooner, later)
        if early is not None and early > max(self._near, excused):
            return Verdict.FAIL, f", earlier than {format_duration(bound or 0)}", False
        if late is not None and late > max(excused, uncertainty + later + last - stalls.came_from(last)):
            return Verdict.FAIL, f", not {self.in_time}", False
        # Latency makes an output seem early only where it has held back the output that the bound counts from.
        allowed = uncertainty - self.bench.latency * (2 if self.window.anchors is None else 1)
        if early is not None and early > allowed:
            return Verdict.INCONCLUSIVE, ", too near the lower bound to tell", True
        if late is not None and late > 0:
            return Verdict.INCONCLUSIVE, ", too near the limit to tell", True
        blur = self._lateness + later + first - stalls.came_from(first)
        if early is not None and early + blur > allowed:
            return Verdict.INCONCLUSIVE, f", but {self.stalled(blur)}: perhaps before the lower bound", True
        if late is not None and late + sooner > 0:
            return Verdict.INCONCLUSIVE, f", but {self.stalled(sooner)} its time began: perhaps it is late", True
        return Verdict.PASS, "", any(gap is not None and abs(gap) < uncertainty for gap in (early, late))

    def within_quiet(self, seq: int, time: Time) -> bool:
        """Whether the stamp of this event lies in the time in which nothing may happen."""
        end = self.end
        return self.window.holds(seq, time) and (end is None or time < end)

    def breaks_quiet(self, seq: int, time: Time) -> bool:
        """Whether a forbidden output surely came in the quiet time. One that may have casts doubt on the result."""
        if not self.window.holds(seq, time) or self._follows_end(seq):
            return False
        end, sooner = self.end, self._end_blur[0]
        if end is None or time < end - sooner or self._precedes_end(seq):
            if self.may_precede(time):
                return False
            self.doubt = ""
            return True
        earliest, uncertainty = self.bench.log.stalls.came_from(time), self.bench.uncertainty
        later, latency = self._end_blur[1], self.bench.latency
        if time < end or (earliest < time and earliest < end - uncertainty + 2 * latency) or time < end + later:
            length = max(sooner, later, time - earliest)
            self.doubt = f"{self.stalled(length)} a forbidden output came: perhaps within that time"
        elif time < end + self._overhang and not any(end <= each <= time for each in self.bench.log.steps):
            # Once a further step has begun, it is taken for the answer to that.
            self.doubt = "a forbidden output followed within the latency of the link"
        return False

    def _ending_output(self) -> int | None:
        """The seq of the output that ends the quiet time, where a stall hides its time but not its order."""
        until, instants = self.expectation.until, self.instants
        for name in until.names if until else ():
            if instants.seq.get(name) in self.bench.log.stalls.blurred and instants.earliest[name] == self.end:
                return instants.seq[name]
        return None

    def _follows_end(self, seq: int) -> bool:
        ending = self._ending_output()
        return ending is not None and seq >= ending

    def _precedes_end(self, seq: int) -> bool:
        ending = self._ending_output()
        return ending is not None and seq < ending and seq not in self.bench.log.stalls.blurred

    def quiet_over(self) -> bool:
        """Whether the quiet time has been heard out. What a stall may have hidden of it casts doubt on the result."""
        if not self.expired:
            return False
        sooner = self._start_blur[0]
        if sooner > self._near and self.window.seq not in self.bench.log.stalls.blurred:
            self.doubt = f"{self.stalled(sooner)} that time began"
        return True

    def stayed_quiet(self, observed: str, since: int) -> CheckJudged | None:
        if not self.quiet_over():
            return None
        length = format_time(max(0, (self.end or 0) - self.window.opened))
        return self.result(Verdict.PASS, f"{observed} for {length}", since)

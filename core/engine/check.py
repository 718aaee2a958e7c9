"""An expectation at work: its window, and the rules of time and of doubt that all kinds share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from typing import Any

from core.clock import SECOND, Time, format_duration, format_time
from core.engine.bench import Bench
from core.engine.procedure import Expectation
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
            return self.end
        return None if (limit := self.limit) is None else limit + self.bench.uncertainty + self._stall + 1

    @property
    def _stall(self) -> Time:
        return self.bench.port.stall_since(self.window.earliest)

    @property
    def expired(self) -> bool:
        deadline = self.deadline
        return deadline is not None and self.bench.port.heard >= deadline

    def result(self, verdict: Verdict, observed: str, since: int | None = None, **details: Any) -> CheckJudged:
        """`since` marks a result that a frame lost after that seq would falsify."""
        if since is not None and self.bench.log.damage >= since:
            verdict, observed = Verdict.INCONCLUSIVE, f"{observed}, {DAMAGED}"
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
        verdict, remark, close = self._timing(first, last)
        measured, limit, delay = last - self.window.opened, self.limit, self.expectation.within.delay
        if delay and limit is not None:
            details |= {"delay": delay, "delay_measured": max(0, self.instants.latest[delay] - (limit - last))}
        text = f"{what}{self.after(last)}{remark}"
        return self.result(verdict, text, since, measured=measured, close_call=close, **details)

    def _timing(self, first: Time, last: Time) -> tuple[Verdict, str, bool]:
        uncertainty, limit, lower = self.bench.uncertainty, self.limit, self.expectation.not_before
        bound = lower.value(self.instants.latest) if lower else None
        early = self.window.earliest + bound - first if bound is not None else None
        if early is not None and early > uncertainty:
            # A correct time-out sits right on its lower bound, so a slow moment of this computer must not fail it.
            if early <= max(min(10 * uncertainty, SECOND), uncertainty + self._stall):
                return Verdict.INCONCLUSIVE, ", too near the lower bound to tell", True
            return Verdict.FAIL, f", earlier than {format_duration(bound or 0)}", False
        late = last - limit if limit is not None else None
        if late is not None and late > 0:
            if late <= uncertainty + self._stall:
                return Verdict.INCONCLUSIVE, ", too near the limit to tell", True
            return Verdict.FAIL, f", not {self.in_time}", False
        return Verdict.PASS, "", any(gap is not None and abs(gap) < uncertainty for gap in (early, late))

    def quiet_holds(self, seq: int, time: Time) -> bool:
        """Whether this event lies in the time in which nothing may happen."""
        end = self.end
        return self.window.holds(seq, time) and (end is None or time < end)

    def stayed_quiet(self, observed: str, since: int) -> CheckJudged | None:
        end = self.end
        if end is None or self.bench.port.heard < end:
            return None
        length = format_time(max(0, end - self.window.opened))
        return self.result(Verdict.PASS, f"{observed} for {length}", since)

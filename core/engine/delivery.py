"""A bus has no receipts. That the bench's messages have arrived shows only when the device outlasts its time-outs."""

from core.clock import SECOND, Time
from core.engine.bench import Bench, Script
from core.engine.check import in_doubt
from core.trace.events import CheckJudged, Refusal
from core.trace.verdict import Verdict

_LONGEST_WAIT: Time = 140 * SECOND
"""Beyond the longest idle time-outs of both ends together, by when a connection has shown either."""


class Delivery:
    """Keeps each FAIL open to doubt until the device is known to have had the messages before it."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._unproven: list[tuple[Time, CheckJudged]] = []

    def note(self, judged: CheckJudged) -> None:
        if (bus := self._bench.bus) and judged.verdict == Verdict.FAIL:
            self._unproven.append((bus.last_sent, judged))

    def look(self) -> None:
        """Comes after the refusals have been dealt with, since a connection that is gone has nothing outstanding."""
        if bus := self._bench.bus:
            self._unproven = [(sent, judged) for sent, judged in self._unproven if not bus.delivered(sent)]

    def wind_up(self) -> Script[None]:
        if bus := self._bench.bus:
            sent = bus.last_sent
            yield from self._bench.wait(lambda: bus.delivered(sent), _LONGEST_WAIT)

    def doubted(self, refusal: Refusal) -> list[CheckJudged]:
        """The results to take the place of those FAILs that this may explain."""
        if refusal.blame not in ("line", "lost"):
            return []
        return [in_doubt(judged, f"its input may have been lost: {refusal.text}") for _, judged in self._unproven]

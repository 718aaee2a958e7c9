"""Holds a finding back until the sequence numbers prove that the listener missed nothing that would explain it.

A lost telegram shows only when the next one in its direction comes, and that may be seconds after the answer to it.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, replace

from core.clock import SECOND, Time
from core.monitor.bus.links import Direction
from core.monitor.watch import Watch
from core.trace.events import CULPRIT_NAMES, Finding

LONGEST_HOLD: Time = 70 * SECOND
"""More than the longest idle time-out (SUBSET-057 5.2.1.3)."""
MOST_HELD = 1000


@dataclass(slots=True, eq=False)
class Held:
    finding: Finding
    time: Time
    waiting: list[Direction]
    """Empty once it is decided."""


class Custody:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self.held: deque[Held] = deque()

    def hold(self, finding: Finding, unproven: Iterable[Direction]) -> None:
        held = Held(finding, self._watch.now, list(unproven))
        if not held.waiting:
            self._watch.admit(finding)
            return
        for direction in held.waiting:
            direction.held.append(held)
        self.held.append(held)
        if len(self.held) > MOST_HELD:
            self._dismiss(self.held.popleft())

    def prove(self, direction: Direction) -> None:
        """Nothing is missing in this direction so far."""
        for held in direction.held:
            held.waiting.remove(direction)
            if not held.waiting:
                self._watch.admit(held.finding)
        direction.held.clear()

    def doubt(self, direction: Direction) -> None:
        """Something is missing in this direction, or no telegram will come to tell."""
        for held in list(direction.held):
            self._dismiss(held)

    def expire(self) -> None:
        while self.held and (not self.held[0].waiting or self._watch.now - self.held[0].time > LONGEST_HOLD):
            self._dismiss(self.held.popleft())

    def end(self) -> None:
        while self.held:
            self._dismiss(self.held.popleft())

    def _dismiss(self, held: Held) -> None:
        if not held.waiting:
            return
        for direction in held.waiting:
            direction.held.remove(held)
        held.waiting.clear()
        finding = held.finding
        text = f"{finding.text}; not held against the {CULPRIT_NAMES[finding.culprit]}, as a telegram may be missing"
        self._watch.admit(replace(finding, severity="note", culprit="line", text=text))

"""Holds simulated time back, so that a person can watch it."""

import time

from core.clock import SECOND, Time


class Pacer:
    def __init__(self) -> None:
        self._anchor: tuple[float, float, Time] | None = None

    def reset(self) -> None:
        """The time spent resting is not made up for."""
        self._anchor = None

    def allowed(self, now: Time, pace: float) -> Time:
        """How far simulated time may have come by this real instant."""
        if self._anchor is None or self._anchor[0] != pace:
            self._anchor = pace, time.monotonic(), now
        _, real, simulated = self._anchor
        return simulated + round((time.monotonic() - real) * pace * SECOND)

"""The movement of the train. It is worked out for any instant, so nothing has to be polled."""

import math

from core.clock import SECOND, Time

KMH = 1 / 3.6
"""One km/h in m/s."""
_GENTLEST = 1e-6


class Movement:
    """A ramp from one speed to another, then a steady run. Speeds are in m/s and distances in metres."""

    def __init__(self) -> None:
        self.sign = 1
        """1 while the train moves forward as seen from cab A (SUBSET-035 12.1.1.4), else -1."""
        self.steady_from: Time = 0
        self._since: Time = 0
        self._speed = self._target = self._rate = self._acceleration = self._run = self._position = 0.0

    def drive(self, now: Time, target: float, acceleration: float) -> None:
        speed = self.speed(now) if acceleration else target
        self._position, self._run = self.position(now), self.run(now)
        self._since, self._speed, self._target, self._rate = now, speed, target, acceleration
        self._acceleration = math.copysign(max(acceleration, _GENTLEST), target - speed)
        self.steady_from = now + round((target - speed) / self._acceleration * SECOND)

    def turn(self, now: Time, sign: int) -> None:
        if sign != self.sign:
            self.drive(now, self._target, self._rate)
            self.sign = sign

    def stands(self, now: Time) -> bool:
        return self._target == 0 and now >= self.steady_from

    def speed(self, now: Time) -> float:
        if now >= self.steady_from:
            return self._target
        return max(0.0, self._speed + self._acceleration * (now - self._since) / SECOND)

    def acceleration(self, now: Time) -> float:
        return self._acceleration if now < self.steady_from else 0.0

    def run(self, now: Time) -> float:
        """The distance covered, whatever the direction."""
        ramp_end = min(now, self.steady_from)
        ramp = (self._speed + self.speed(ramp_end)) / 2 * (ramp_end - self._since)
        return self._run + (ramp + self._target * (now - ramp_end)) / SECOND

    def position(self, now: Time) -> float:
        return self._position + self.sign * (self.run(now) - self._run)

    def time_at(self, run: float) -> Time | None:
        """When the train will have covered `run`. None if it stops short of that."""
        if run <= self._run:
            return self._since
        beyond = run - self.run(self.steady_from)
        if beyond > 0:
            return self.steady_from + math.ceil(beyond / self._target * SECOND) if self._target > _GENTLEST else None
        speed = math.sqrt(max(0.0, self._speed**2 + 2 * self._acceleration * (run - self._run)))
        return self._since + math.ceil((speed - self._speed) / self._acceleration * SECOND)

    def time_at_speed(self, speed: float) -> Time | None:
        """When the ramp goes through `speed`, if it does."""
        if not min(self._speed, self._target) <= speed <= max(self._speed, self._target):
            return None
        return self._since + math.ceil((speed - self._speed) / self._acceleration * SECOND)

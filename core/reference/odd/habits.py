"""The dice of one odd device."""

from random import Random

from core.clock import MS, Time
from core.language import MAX_MESSAGE_BYTES

MOST_LAG: Time = 500 * MS


class Habits:
    """A device keeps some habits always, some never and some now and then, so that seeds reach the extremes too."""

    def __init__(self, random: Random, longest: int = MAX_MESSAGE_BYTES) -> None:
        self.random = random
        self.longest = longest
        """The bytes up to which it fills a message."""
        self.lag: Time = random.choice((0, 0, 20 * MS, MOST_LAG))
        """How long a frame may be under way on its connection or wire. Reactions leave room for it."""
        self._pace = random.choice(("prompt", "slowest", "extremes", "any", "any"))
        self._odds: dict[str, float] = {}

    def now_and_then(self, habit: str) -> bool:
        if habit not in self._odds:
            self._odds[habit] = self.random.choice((0, 0.3, 0.7, 1))
        return self.random.random() < self._odds[habit]

    def delay(self, limit: Time) -> Time:
        """From zero to the limit, both included."""
        limit = max(0, limit)
        if self._pace == "any":
            return self.random.randint(0, limit)
        return self.random.choice({"prompt": (0,), "slowest": (limit,), "extremes": (0, limit)}[self._pace])

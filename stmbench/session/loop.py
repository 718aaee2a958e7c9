"""The one loop of a session: hand over the engineer's inputs, let the activity act, and wait for the link."""

from abc import ABC, abstractmethod
from collections.abc import Collection

from core.clock import SECOND, Time
from core.engine.schedule import Upcoming
from core.play.panel import Panel
from drivers.link import LinkError
from stmbench.session.commands import Input
from stmbench.session.controls import Controls
from stmbench.session.pacing import Pacer
from stmbench.session.station import Station
from stmbench.session.status import State, Status

TICK_S = 0.02
"""The longest real wait, so that the window's clock moves and a stop is noticed."""
_LONGEST_WAIT: Time = 60 * SECOND
_GATHER_S = 0.005
_FLOOD = 5
"""So many events in each of so many turns, and the next turn gathers for `_GATHER_S`. Their stamps stay exact."""


class Activity(ABC):
    """What the loop drives: an execution, a set-up, free play. It never waits, and knows no clock but the station's."""

    gathers = False
    """Whether it may hear of arrivals a few milliseconds late, which saves most of the turns on a full bus."""

    @abstractmethod
    def advance(self) -> bool:
        """Act on what has arrived and on what is due. False once it is over, as it must be after a stop."""

    def take(self, given: Input) -> None:  # noqa: B027
        """An input of the engineer's. One that means nothing here is dropped."""

    def link_lost(self) -> None:  # noqa: B027
        """A last look at what came before the loss."""

    @property
    def deadline(self) -> Time | None:
        """When to advance at the latest."""
        return None

    @property
    def pace(self) -> float | None:
        """Simulated seconds in a real one. None is as fast as possible."""
        return None

    @property
    def paused(self) -> bool:
        return False

    @property
    def prompts(self) -> Collection[int]:
        """The open ones. Simulated time waits for their answers."""
        return ()

    @property
    def still_from(self) -> Time:
        """While a prompt is open, simulated time goes on until then, so that the display can follow a touch."""
        return 0

    @property
    def upcoming(self) -> Upcoming | None:
        return None

    @property
    def panel(self) -> Panel | None:
        return None


class Loop:
    def __init__(self, station: Station, controls: Controls, speed: float) -> None:
        self.station = station
        self.controls = controls
        self._tick = round(TICK_S * SECOND * speed)
        self._speed = speed
        self._pacer = Pacer()

    def drive(self, activity: Activity) -> None:
        """Until the activity is over. Raises LinkError, Abandoned and whatever the activity raises."""
        station, controls = self.station, self.controls
        self._pacer.reset()
        crowded = 0
        while True:
            controls.check_abandoned()
            while controls.inbox:
                activity.take(controls.inbox.popleft())
            if not activity.advance():
                return
            self._publish(activity)
            until, before = self.horizon(activity), station.next_seq
            if crowded >= _FLOOD and activity.gathers and not self._simulated:
                controls.idle(min(_GATHER_S, (until - station.now) / SECOND / self._speed))
            try:
                station.wait(until)
            except LinkError:
                activity.link_lost()
                raise
            crowded = crowded + 1 if station.next_seq - before >= _FLOOD else 0

    def horizon(self, activity: Activity) -> Time:
        """Until when to wait for the link. Where simulated time has to stand or crawl, this takes the real time."""
        now, deadline = self.station.now, activity.deadline
        until = now + _LONGEST_WAIT if deadline is None else max(now, deadline)
        if not self._simulated:
            return min(until, now + self._tick)
        if activity.paused or (activity.prompts and activity.still_from <= now):
            self._pacer.reset()
            self.controls.idle(TICK_S)
            return now
        pace = activity.pace
        if activity.prompts:
            until, pace = min(until, activity.still_from), 1
        if pace is None:
            self._pacer.reset()
            return until
        if self._pacer.allowed(now, pace) < until:
            self.controls.idle(TICK_S)
        return max(now, min(until, self._pacer.allowed(now, pace)))

    @property
    def _simulated(self) -> bool:
        link = self.station.link
        return link is not None and link.simulated

    def _publish(self, activity: Activity) -> None:
        before, desk = self.controls.status, self.station.desk
        state: State = "prompting" if activity.prompts else "paused" if activity.paused else "running"
        counts = desk.counts if desk else {}
        self.controls.status = Status(
            state, self.station.now, before.done, before.total, activity.upcoming, before.hello, counts,
            activity.panel, before.play_began, before.prospect, before.probe,
        )  # fmt: skip

"""A train that goes as its driver wishes and, where wanted, as the on-board's brakes and traction cut-off let it."""

from bisect import bisect_right
from copy import copy
from dataclasses import dataclass

from core.clock import Time
from core.railway.movement import KMH, Movement


@dataclass(frozen=True, slots=True)
class Ramp:
    """The value of the `motion` signal."""

    speed: float = 0
    """km/h."""
    acceleration: float = 0
    """m/s², unsigned. 0 is at once."""


@dataclass(frozen=True, slots=True)
class Decelerations:
    """What each brake gives, in m/s²."""

    emergency: float = 1.0
    service: float = 0.7


@dataclass(frozen=True, slots=True)
class Commands:
    """What the on-board tells the train."""

    emergency_brake: bool = False
    service_brake: bool = False
    traction_cut_off: bool = False


class Train:
    """It starts at position 0 and remembers its whole way. Without `brakes`, it takes no notice of commands."""

    def __init__(self, now: Time, speed_kmh: float = 0, brakes: Decelerations | None = None) -> None:
        self.brakes = brakes
        self.wish = Ramp(speed_kmh)
        self.ramp = self.wish
        """What the wheels do, and so what the device must be told whenever it changes."""
        self._commands = Commands()
        self._times = [now]
        self._legs = [Movement()]
        self._legs[0].drive(now, speed_kmh * KMH, 0)

    def drive(self, now: Time, wish: Ramp) -> None:
        self.wish = wish
        self._follow(now)

    def command(self, now: Time, commands: Commands) -> None:
        """Once the commands end, the train goes back to the driver's wish."""
        if commands != self._commands:
            self._commands = commands
            self._follow(now)

    def turn(self, now: Time, sign: int) -> None:
        """With -1 the train runs towards lower positions."""
        if sign != self.sign:
            self._new_leg(now).turn(now, sign)

    def _follow(self, now: Time) -> None:
        ramp = self._allowed(now)
        if ramp != self.ramp:
            self.ramp = ramp
            self._new_leg(now).drive(now, ramp.speed * KMH, ramp.acceleration)

    def _allowed(self, now: Time) -> Ramp:
        commands, wish, speed_kmh = self._commands, self.wish, self.speed(now) / KMH
        if self.brakes is None:
            return wish
        if commands.emergency_brake or commands.service_brake:
            deceleration = self.brakes.emergency if commands.emergency_brake else self.brakes.service
            return Ramp(0, max(deceleration, wish.acceleration if wish.speed < speed_kmh else 0))
        # The line is level and nothing resists, so a train without traction keeps its speed.
        return Ramp(round(speed_kmh, 6)) if commands.traction_cut_off and wish.speed > speed_kmh else wish

    def _new_leg(self, now: Time) -> Movement:
        self._times.append(now)
        self._legs.append(copy(self._legs[-1]))
        return self._legs[-1]

    def _leg(self, time: Time) -> Movement:
        return self._legs[max(0, bisect_right(self._times, time) - 1)]

    @property
    def sign(self) -> int:
        return self._legs[-1].sign

    @property
    def stands_from(self) -> Time | None:
        """When it has stopped or will stop. None if it goes on."""
        return None if self.ramp.speed else self._legs[-1].steady_from

    def speed(self, time: Time) -> float:
        return self._leg(time).speed(time)

    def acceleration(self, time: Time) -> float:
        """Negative while it slows down."""
        return self._leg(time).acceleration(time)

    def position(self, time: Time) -> float:
        return self._leg(time).position(time)

    def run(self, time: Time) -> float:
        """The distance covered, whatever the direction."""
        return self._leg(time).run(time)

    def time_at(self, run: float) -> Time | None:
        """When it covered that distance, or will if nothing changes. None if it stops short."""
        for leg, until in zip(self._legs, self._times[1:], strict=False):
            if leg.run(until) >= run:
                time = leg.time_at(run)
                return until if time is None else min(time, until)
        return self._legs[-1].time_at(run)

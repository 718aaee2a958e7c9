"""Speed and distance monitoring (SUBSET-026 3.13), with one deceleration for every speed and gradient."""

import math
from collections.abc import Callable
from typing import NamedTuple

from core.clock import MS
from core.railway.movement import KMH
from core.reference.onboard.areas import NATIONAL_SPEEDS
from core.reference.onboard.control import MAX_SPEED
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part

_WITH_TRACK_DATA = ("FS", "LS", "OS")
_WITH_TRAIN_SPEED = (*_WITH_TRACK_DATA, "SR", "UN")  # 4.5.2
_SHOWING = ("FS", "OS", "SR", "SH")  # 4.7.2
_T_DRIVER = 4  # Seconds.
_REFRESH = 500 * MS


class Restriction(NamedTuple):
    """A speed in m/s, between two places that are given as the distance run."""

    speed: float
    start: float
    end: float | None = None


class Braking(NamedTuple):
    deceleration: float = 0.8
    """In m/s²."""
    build_up: float = 6
    """In seconds, as STM-176 tells it."""

    def distance(self, speed: float, target: Restriction) -> float:
        return (speed**2 - target.speed**2) / (2 * self.deceleration)

    def lead(self, speed: float) -> float:
        """By how many metres the permitted speed is ahead of the braking curve."""
        return speed * (self.build_up + _T_DRIVER)

    def permitted(self, run: float, speed: float, target: Restriction) -> float:
        """3.13.9.3.5.7."""
        room = target.start - run - self.lead(speed)
        return math.sqrt(target.speed**2 + 2 * self.deceleration * max(0, room))


def _service_limit(limit: float) -> float:
    """dV_sbi grows from 5.5 to 10 km/h between 110 and 210 km/h (3.13.9.2, A.3.1)."""
    return limit + (5.5 + 4.5 * min(1, max(0, (limit / KMH - 110) / 100))) * KMH


def _emergency_limit(limit: float) -> float:
    """dV_ebi grows from 7.5 to 15 km/h in the same way."""
    return limit + (7.5 + 7.5 * min(1, max(0, (limit / KMH - 110) / 100))) * KMH


class Supervision(Part):
    braking = Braking()

    def reset(self) -> None:
        self.track: dict[int, list[Restriction]] = {}
        """By the packet that gave them."""
        self.service = self.emergency = False
        self.limits: Values | None = None
        """For the DMI."""

    def _restrictions(self) -> list[Restriction]:
        unit, mode = self.unit, self.unit.modes.mode
        if mode == "SN":
            return unit.speeds.restrictions()
        if mode not in (*_WITH_TRAIN_SPEED, "SH"):
            return []
        national = unit.control.national_speed
        area_speeds = [area.speed_kmh for area in unit.areas.profile[:1] if area.mode == mode]
        everywhere = area_speeds or ([national(NATIONAL_SPEEDS[mode])] if mode in NATIONAL_SPEEDS else [])
        if unit.modes.override:
            everywhere.append(national("V_NVSUPOVTRP"))
        if mode in _WITH_TRAIN_SPEED and unit.control.train:
            everywhere.append(unit.control.train[MAX_SPEED])
        restrictions = [Restriction(speed * KMH, -math.inf) for speed in everywhere]
        if mode in _WITH_TRACK_DATA:
            restrictions += [each for given in self.track.values() for each in given]
        return restrictions if mode == "SH" else restrictions + unit.speeds.restrictions()

    def settle(self) -> None:
        unit = self.unit
        restrictions = [each for each in self._restrictions() if not unit.passed(each.end)]
        if not restrictions:
            self.service, self.emergency, self.limits = False, False, None
            return
        speed, run = unit.train.speed(unit.now), unit.run
        ceiling = min((each.speed for each in restrictions if unit.passed(each.start)), default=math.inf)
        targets = [each for each in restrictions if each.speed < ceiling and not unit.passed(each.start)]
        permitted = min([ceiling, *(self.braking.permitted(run, speed, each) for each in targets)])
        self._command_brakes(speed, permitted, ceiling, targets)
        self.limits = None
        if unit.modes.mode in _SHOWING and permitted < math.inf:
            nearest = min(targets, key=lambda each: (each.start, each.speed), default=None)
            self.limits = {"permitted": round(permitted / KMH), "target": nearest and round(nearest.speed / KMH)}
            self._follow_curves(speed, ceiling, targets)

    def _command_brakes(self, speed: float, permitted: float, ceiling: float, targets: list[Restriction]) -> None:
        """3.13.10.3.3, 3.13.10.4.10."""
        unit = self.unit

        def beyond(limit: Callable[[float], float], seconds_ahead: float) -> bool:
            self._wake_at_speed(limit(ceiling))
            return speed > limit(ceiling) or any(
                speed > limit(each.speed)
                and unit.passed(each.start - self.braking.distance(speed, each) - speed * seconds_ahead)
                for each in targets
            )

        released = unit.standstill or (speed <= permitted and unit.control.national("Q_NVEMRRLS") == 1)
        self.emergency = beyond(_emergency_limit, 0) or (self.emergency and not released)
        self.service = beyond(_service_limit, self.braking.build_up) or (self.service and speed > permitted)
        if self.service:
            self._wake_at_speed(permitted)

    def _wake_at_speed(self, speed: float) -> None:
        if (crossing := self.unit.train.time_at_speed(speed)) is not None:
            self.unit.reached(crossing + 1)

    def _follow_curves(self, speed: float, ceiling: float, targets: list[Restriction]) -> None:
        """The permitted speed falls as the train goes, so the display is worked out again while it is on a curve."""
        unit = self.unit
        for each in targets:
            foot = each.start - self.braking.lead(speed)
            on_curve = unit.passed(foot - self.braking.distance(ceiling, each)) and not unit.passed(foot)
            if on_curve and not unit.standstill:
                unit.reached(unit.now + _REFRESH)

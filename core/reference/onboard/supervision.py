"""Speed and distance monitoring (SUBSET-026 3.13), with one deceleration and the service brake as its only command."""

import math
from typing import NamedTuple

from core.clock import MS
from core.railway.movement import KMH
from core.reference.onboard.areas import NATIONAL_SPEEDS
from core.reference.onboard.control import MAX_SPEED
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part

_MODE_SPEEDS = {**NATIONAL_SPEEDS, "SR": 40, "UN": 100}
"""In km/h (A.3.2)."""
_OVERRIDE_SPEED = 30
_WITH_TRACK_DATA = ("FS", "LS", "OS")
_WITH_TRAIN_SPEED = (*_WITH_TRACK_DATA, "SR", "UN")  # 4.5.2
_SHOWING = ("FS", "OS", "SR", "SH")  # 4.7.2
_DECELERATION = 0.8  # m/s²
_T_BUILD_UP, _T_DRIVER = 6, 4  # Seconds. The first is what STM-176 tells.
_REFRESH = 500 * MS


class Restriction(NamedTuple):
    """A speed in m/s, between two places that are given as the distance run."""

    speed: float
    start: float
    end: float | None = None

    def curve_start(self, speed: float, seconds_ahead: float) -> float:
        """Where a train at `speed` has so many seconds left before it must slow down for this restriction."""
        return self.start - (speed**2 - self.speed**2) / (2 * _DECELERATION) - speed * seconds_ahead

    def permitted(self, run: float, speed: float) -> float:
        """3.13.9.3.5.7."""
        room = self.start - run - speed * (_T_BUILD_UP + _T_DRIVER)
        return math.sqrt(self.speed**2 + 2 * _DECELERATION * max(0, room))


def _intervention(limit: float) -> float:
    """dV_sbi grows from 5.5 to 10 km/h between 110 and 210 km/h (3.13.9.2.5, A.3.1)."""
    return limit + (5.5 + 4.5 * min(1, max(0, (limit / KMH - 110) / 100))) * KMH


class Supervision(Part):
    def reset(self) -> None:
        self.track: dict[int, list[Restriction]] = {}
        """By the packet that gave them."""
        self.exceeded = False
        self.limits: Values | None = None
        """For the DMI."""

    def _restrictions(self) -> list[Restriction]:
        unit, mode = self.unit, self.unit.modes.mode
        if mode == "SN":
            return unit.speeds.restrictions()
        if mode not in (*_WITH_TRAIN_SPEED, "SH"):
            return []
        area_speeds = [area.speed_kmh for area in unit.areas.profile[:1] if area.mode == mode]
        everywhere = area_speeds or ([_MODE_SPEEDS[mode]] if mode in _MODE_SPEEDS else [])
        if unit.modes.override:
            everywhere.append(_OVERRIDE_SPEED)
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
            self.exceeded, self.limits = False, None
            return
        speed, run = unit.train.speed(unit.now), unit.run
        ceiling = min((each.speed for each in restrictions if unit.passed(each.start)), default=math.inf)
        targets = [each for each in restrictions if each.speed < ceiling and not unit.passed(each.start)]
        permitted = min([ceiling, *(each.permitted(run, speed) for each in targets)])
        self.exceeded = self._too_fast(speed, ceiling, targets) or (self.exceeded and speed > permitted)
        if self.exceeded:
            self._wake_at_speed(permitted)
        self.limits = None
        if unit.modes.mode in _SHOWING and permitted < math.inf:
            nearest = min(targets, key=lambda each: (each.start, each.speed), default=None)
            self.limits = {"permitted": round(permitted / KMH), "target": nearest and round(nearest.speed / KMH)}
            self._follow_curves(speed, ceiling, targets)

    def _too_fast(self, speed: float, ceiling: float, targets: list[Restriction]) -> bool:
        """3.13.10.3.3, 3.13.10.4.10."""
        self._wake_at_speed(_intervention(ceiling))
        return speed > _intervention(ceiling) or any(
            speed > _intervention(each.speed) and self.unit.passed(each.curve_start(speed, _T_BUILD_UP))
            for each in targets
        )

    def _wake_at_speed(self, speed: float) -> None:
        if (crossing := self.unit.train.time_at_speed(speed)) is not None:
            self.unit.reached(crossing + 1)

    def _follow_curves(self, speed: float, ceiling: float, targets: list[Restriction]) -> None:
        """The permitted speed falls as the train goes, so the display is worked out again while it is on a curve."""
        unit, reaction = self.unit, speed * (_T_BUILD_UP + _T_DRIVER)
        for each in targets:
            on_curve = unit.passed(each.curve_start(ceiling, 0) - reaction) and not unit.passed(each.start - reaction)
            if on_curve and not unit.standstill:
                unit.reached(unit.now + _REFRESH)

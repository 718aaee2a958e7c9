"""STM max speed and STM system speed (SUBSET-035 10.12), each supervised as a ceiling on its own stretch of track."""

from core.language.names import State
from core.railway.movement import KMH
from core.reference.onboard.modes import MISSION
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part
from core.reference.onboard.stm import Stm, stm_of

_NO_SPEED = 127
_MARGIN = 5.5 * KMH  # dV_sbi_min, SUBSET-026 A.3.1


def _speed(raw: int) -> float | None:
    return None if raw == _NO_SPEED else 5 * raw * KMH


class Speeds(Part):
    def reset(self) -> None:
        self.max_speeds: dict[Stm, float | None] = {}
        self.system_speeds: dict[Stm, tuple[float | None, float]] = {}
        """With the distance in rear of the border from which each holds."""
        self.exceeded = False

    def take(self, stm: Stm, values: Values) -> None:
        if stm.state != State.HS:
            return
        if "V_STMMAX" in values:
            self.max_speeds[stm] = _speed(values["V_STMMAX"])
        else:
            self.system_speeds[stm] = (_speed(values["V_STMSYS"]), 10 * values["D_STMSYS"])

    def ceiling(self) -> float | None:
        unit, order = self.unit, self.unit.levels.order
        limits = [speed for stm, speed in self.max_speeds.items() if stm.nid == stm_of(unit.levels.level)]
        if order and unit.modes.mode != "SN":
            limits += [speed for speed, length in self.system_speeds.values() if unit.passed(order.border - length)]
        return min((each for each in limits if each is not None), default=None)

    def settle(self) -> None:
        if not (self.max_speeds or self.system_speeds or self.exceeded):
            return
        unit = self.unit
        current, ahead = stm_of(unit.levels.level), stm_of(unit.levels.ahead)
        # 10.12.1.6 and 10.12.2: they end with the announcement, the DA report, a failure or another level.
        self.max_speeds = {
            s: v for s, v in self.max_speeds.items() if s.state == State.HS and s.nid in (current, ahead)
        }
        self.system_speeds = {s: v for s, v in self.system_speeds.items() if s.nid == ahead}
        ceiling = self.ceiling() if unit.modes.mode in MISSION else None
        if ceiling is None:
            self.exceeded = False
            return
        self.exceeded = unit.train.speed(unit.now) > ceiling + (0 if self.exceeded else _MARGIN)
        crossing = unit.train.time_at_speed(ceiling + (0 if self.exceeded else _MARGIN))
        if crossing is not None:
            unit.reached(crossing + 1)

"""STM max speed and STM system speed (SUBSET-035 10.12): which are accepted, and where each holds."""

import math

from core.language.names import State
from core.railway.movement import KMH
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part
from core.reference.onboard.stm import Stm, ntc_of
from core.reference.onboard.supervision import Restriction

_NO_SPEED = 127
_ACCEPTING_MODES = ("SB", "FS", "LS", "SR", "OS", "UN", "TR", "SN")  # SUBSET-026 4.8.4


def _speed(raw: int) -> float | None:
    return None if raw == _NO_SPEED else 5 * raw * KMH


class Speeds(Part):
    def reset(self) -> None:
        self.level: str | None = None
        """The level that the speeds were sent for."""
        self.max_speed: float | None = None
        self.system_speed: float | None = None
        self.system_distance = 0

    def accepts(self, stm: Stm) -> bool:
        """SUBSET-026 4.8.3.2."""
        unit, ahead = self.unit, self.unit.levels.ahead
        announced = unit.association.stm(ahead) is stm and ahead != unit.levels.level
        return announced and stm.state == State.HS and unit.modes.mode in _ACCEPTING_MODES

    def take_max_speed(self, stm: Stm, values: Values) -> None:
        """10.12.1.1, 10.12.1.2."""
        if self.accepts(stm):
            self.level, self.max_speed = self.unit.levels.ahead, _speed(values["V_STMMAX"])

    def take_system_speed(self, stm: Stm, values: Values) -> None:
        """10.12.1.4, 10.12.1.5."""
        if self.accepts(stm) and ntc_of(self.unit.levels.level) is None:
            self.level, self.system_speed = self.unit.levels.ahead, _speed(values["V_STMSYS"])
            self.system_distance = 10 * values["D_STMSYS"]

    def speed_at_border(self, level: str) -> float | None:
        """10.12.1.3."""
        unit = self.unit
        nid, stm = unit.association.nid_stm(level), unit.association.stm(level)
        on_board = nid is not None and (unit.vehicle.fitting(nid).installed or (stm is not None and stm.connected))
        return 0 if on_board and not (stm and stm.available) else self.max_speed

    def before_border(self, level: str, border: float) -> list[Restriction]:
        restrictions = []
        if (speed := self.speed_at_border(level)) is not None:
            restrictions.append(Restriction(speed, border))
        if self.system_speed is not None:
            restrictions.append(Restriction(self.system_speed, border - self.system_distance, border))
        return restrictions

    def beyond_border(self) -> list[Restriction]:
        """10.12.2.1."""
        return [] if self.max_speed is None else [Restriction(self.max_speed, -math.inf)]

    def restrictions(self) -> list[Restriction]:
        """In another national level, a max speed is only stored until the border (SUBSET-026 4.8.3.2)."""
        levels = self.unit.levels
        if ntc_of(levels.level) is not None:
            return self.beyond_border() if self.level == levels.level else []
        return self.before_border(levels.order.level, levels.order.border) if levels.order else []

    def level_is_gone(self) -> bool:
        """10.12.1.6, 10.12.2.3."""
        return self.level not in (self.unit.levels.ahead, self.unit.levels.level)

    def stm_has_left(self, state: str) -> bool:
        """10.12.2.1, 10.12.2.2."""
        return state != State.HS

    def settle(self) -> None:
        if self.level is None:
            return
        stm = self.unit.association.stm(self.level)
        if self.level_is_gone() or (stm and self.stm_has_left(stm.state)):
            self.reset()

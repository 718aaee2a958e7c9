"""The mode profile of an authority: its areas of OS, LS and SH (SUBSET-026 5.7, 5.9, 5.19)."""

from typing import NamedTuple

from core.clock import SECOND
from core.railway.movement import KMH
from core.reference.onboard.part import Part

NATIONAL_SPEEDS = {"OS": "V_NVONSIGHT", "SH": "V_NVSHUNT", "LS": "V_NVLIMSUPERV", "SR": "V_NVSTFF", "UN": "V_NVUNFIT"}
"""The national value that limits the speed in each mode."""
_T_ACK = 5 * SECOND


class Area(NamedTuple):
    """Places are given as the distance run."""

    mode: str
    acknowledge_from: float
    start: float
    end: float | None
    speed_kmh: float


class Areas(Part):
    def reset(self) -> None:
        self.profile: list[Area] = []

    def mode_here(self) -> str:
        """The mode that an authority gives at the train's position."""
        unit = self.unit
        inside = (area for area in self.profile if unit.passed(area.start) and not unit.passed(area.end))
        return next((area.mode for area in inside), "FS")

    def follow(self) -> None:
        """[32], [34], [40], [51], [72]. A mode that the driver has not acknowledged ahead is acknowledged after."""
        modes, mode = self.unit.modes, self.mode_here()
        if mode != modes.mode:
            modes.enter(mode)
            modes.proposed = None if mode == "FS" else mode

    def acknowledgement_is_late(self) -> bool:
        """5.7.2.4, 5.9.2.4, 5.19.2.4."""
        modes = self.unit.modes
        return modes.proposed == modes.mode and self.unit.reached(modes.since + _T_ACK)

    def settle(self) -> None:
        unit, modes = self.unit, self.unit.modes
        if not self.profile or modes.mode not in ("FS", "LS", "OS"):
            return
        area = self.profile[0]
        if unit.passed(area.start):
            self.follow()
            if unit.passed(area.end):
                del self.profile[:1]
                self.settle()
        elif area.mode != modes.mode and unit.passed(area.acknowledge_from) and self._slow_enough(area):
            modes.proposed = modes.proposed or area.mode

    def _slow_enough(self, area: Area) -> bool:
        """5.7.3.2 b, 5.9.3.2 b, 5.19.3.2 b."""
        train, limit = self.unit.train, area.speed_kmh * KMH
        self.unit.reached(train.time_at_speed(limit))
        return train.speed(self.unit.now) <= limit

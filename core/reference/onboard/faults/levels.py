"""Faults in the association of STMs to levels (SUBSET-035 10.2) and in the STM speeds (10.12)."""

from core.reference.onboard.association import Association
from core.reference.onboard.faults.catalogue import fault
from core.reference.onboard.faults.reach import only_when
from core.reference.onboard.levels import Levels
from core.reference.onboard.outbox import Values
from core.reference.onboard.speeds import Speeds
from core.reference.onboard.stm import Stm, ntc_of
from core.reference.onboard.supervision import Restriction


def _in_table(association: Association, nid_ntc: int, **_: bool) -> bool:
    return nid_ntc in association.unit.vehicle.look_up


def _has_table(association: Association, *_: str) -> bool:
    return bool(association.unit.vehicle.look_up)


@fault("unavailable-level-chosen", "10.1.1.3", "The level of an STM that is not available is taken from a table.")
class AnyLevelUsable(Levels):
    @only_when(lambda _, level, **__: ntc_of(level) is not None)
    def usable(self, level: str, *, version_1: bool) -> bool:
        return True


@fault("max-speed-before-border", "10.12.1.1", "The STM max speed holds at once, not from the border.")
class MaxSpeedAtOnce(Speeds):
    @only_when(lambda speeds, *_: speeds.max_speed is not None)
    def before_border(self, level: str, border: float) -> list[Restriction]:
        return [*super().before_border(level, border), *self.beyond_border()]


@fault("no-stop-for-unavailable-stm", "10.12.1.3", "The train may run up to the border of an unavailable STM.")
class NoZeroSpeed(Speeds):
    def speed_at_border(self, level: str) -> float | None:
        return self.max_speed


@fault("system-speed-ignored", "10.12.1.4", "The STM system speed has no effect.")
class SystemSpeedIgnored(Speeds):
    def take_system_speed(self, stm: Stm, values: Values) -> None:
        pass


@fault("system-speed-not-replaced", "10.12.1.5", "The first STM system speed stays, whatever follows.")
class FirstSystemSpeedStays(Speeds):
    @only_when(lambda speeds, *_: speeds.system_speed is not None)
    def take_system_speed(self, stm: Stm, values: Values) -> None:
        pass


@fault("max-speed-ends-at-border", "10.12.2.1", "The STM max speed is not supervised beyond the border.")
class EndsAtBorder(Speeds):
    def beyond_border(self) -> list[Restriction]:
        return []

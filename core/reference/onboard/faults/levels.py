"""Faults in the association of STMs to levels (SUBSET-035 10.2) and in the STM speeds (10.12)."""

from core.language.names import State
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


@fault("look-up-table-ignored", "10.2.1.1", "Each level goes to the STM of its own number, whatever the table says.")
class TableIgnored(Association):
    @only_when(_in_table)
    def linked(self, nid_ntc: int) -> list[int]:
        return [nid_ntc]


@fault("look-up-priorities-reversed", "10.2.1.2", "The STM with the lowest priority is preferred.")
class PrioritiesReversed(Association):
    @only_when(_in_table)
    def linked(self, nid_ntc: int) -> list[int]:
        return super().linked(nid_ntc)[::-1]


@fault("order-takes-unavailable-stm", "10.2.1.2 a", "A level from the trackside goes to its first STM, even if failed.")
class FirstForTrackside(Association):
    @only_when(_in_table)
    def trackside_choice(self, nid_ntc: int, *, version_1: bool) -> int:
        return nid_ntc if version_1 else self.linked(nid_ntc)[0]


@fault("look-up-for-version-1", "10.2.1.2 a", "The look-up table is applied to a trackside of system version 1 too.")
class TableForVersion1(Association):
    @only_when(_in_table)
    def trackside_choice(self, nid_ntc: int, *, version_1: bool) -> int:
        return super().trackside_choice(nid_ntc, version_1=False)


@fault("driver-takes-unavailable-stm", "10.2.1.2 c", "The driver's level goes to its first STM, even if failed.")
class FirstForDriver(Association):
    @only_when(_in_table)
    def driver_choice(self, nid_ntc: int) -> int:
        return self.linked(nid_ntc)[0]


@fault("association-follows-availability", "10.2.1.3", "A level changes its STM when a better one is available.")
class NotKept(Association):
    @only_when(_has_table)
    def settle(self) -> None:
        self.kept.clear()


@fault("association-outlasts-level", "10.2.1.3", "A level keeps its STM after it has been left.")
class KeptAfterLevel(Association):
    @only_when(_has_table)
    def level_left(self, level: str) -> None:
        pass


@fault("association-outlasts-stand-by", "10.2.1.3", "A level keeps its STM when SB is entered.")
class KeptInStandBy(Association):
    @only_when(_has_table)
    def stand_by_entered(self) -> None:
        pass


@fault("cs-order-between-own-levels", "10.3.2.4 A4b", "An STM is ordered to CS between two levels that it serves.")
class OwnLevelsApart(Levels):
    @only_when(lambda levels, *_: bool(levels.unit.vehicle.look_up))
    def shares_stm(self, level: str, other: str) -> bool:
        return False


@fault("unavailable-level-chosen", "10.1.1.3", "The level of an STM that is not available is taken from a table.")
class AnyLevelUsable(Levels):
    @only_when(lambda _, level, **__: ntc_of(level) is not None)
    def usable(self, level: str, *, version_1: bool) -> bool:
        return True


@fault("max-speed-no-target", "10.12.1.1", "The STM max speed has no effect until the border is passed.")
class NoTarget(Speeds):
    @only_when(lambda speeds, _: speeds.max_speed is not None)
    def speed_at_border(self, level: str) -> float | None:
        return 0 if super().speed_at_border(level) == 0 else None


@fault("max-speed-before-border", "10.12.1.1", "The STM max speed holds at once, not from the border.")
class MaxSpeedAtOnce(Speeds):
    @only_when(lambda speeds: speeds.max_speed is not None)
    def restrictions(self) -> list[Restriction]:
        return [*super().restrictions(), *self.beyond_border()]


@fault("max-speed-not-replaced", "10.12.1.2", "The first STM max speed stays, whatever follows.")
class FirstMaxSpeedStays(Speeds):
    @only_when(lambda speeds, *_: speeds.max_speed is not None)
    def take_max_speed(self, stm: Stm, values: Values) -> None:
        pass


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


@fault("speeds-outlast-announcement", "10.12.1.6", "The STM speeds hold for the level that replaces theirs.")
class SpeedsOutlast(Speeds):
    @only_when(lambda speeds: speeds.level is not None)
    def settle(self) -> None:
        if self.level != self.unit.levels.level:
            self.level = self.unit.levels.ahead or self.level
        else:
            super().settle()


@fault("max-speed-ends-at-border", "10.12.2.1", "The STM max speed is not supervised beyond the border.")
class EndsAtBorder(Speeds):
    def beyond_border(self) -> list[Restriction]:
        return []


@fault("max-speed-outlasts-hs", "10.12.2.1", "The STM max speed stays when the STM reports DA or fails.")
class OutlastsHotStandby(Speeds):
    def stm_has_left(self, state: str) -> bool:
        return state not in (State.HS, State.DA, State.FA)

"""Which STM serves a national level (SUBSET-035 10.2)."""

from core.language.names import State
from core.reference.onboard.part import Part
from core.reference.onboard.stm import Stm, ntc_of


class Association(Part):
    def reset(self) -> None:
        self.kept: dict[int, int] = {}
        """NID_STM by NID_NTC."""

    def linked(self, nid_ntc: int) -> list[int]:
        """The STMs that the look-up table gives, the highest priority first."""
        return self.unit.vehicle.look_up.get(nid_ntc) or [nid_ntc]

    def _known(self, nid_ntc: int) -> list[Stm]:
        return [self.unit.stms[nid] for nid in self.linked(nid_ntc) if nid in self.unit.stms]

    def trackside_choice(self, nid_ntc: int, *, version_1: bool) -> int:
        """10.2.1.2 a, b."""
        if version_1:
            return nid_ntc
        return next((stm.nid for stm in self._known(nid_ntc) if stm.available), self.linked(nid_ntc)[0])

    def driver_choice(self, nid_ntc: int) -> int:
        """10.2.1.2 c."""
        known = self._known(nid_ntc)
        available = [stm.nid for stm in known if stm.available]
        starting = [stm.nid for stm in known if stm.connected and not (stm.failed or self.unit.isolated(stm.nid))]
        return (available or starting or self.linked(nid_ntc))[0]

    def for_trackside(self, nid_ntc: int, *, version_1: bool) -> int:
        """The STM that the level has, or that it would get from this order."""
        return self.kept.get(nid_ntc, self.trackside_choice(nid_ntc, version_1=version_1))

    def make_for_trackside(self, nid_ntc: int, *, version_1: bool) -> int:
        return self.kept.setdefault(nid_ntc, self.for_trackside(nid_ntc, version_1=version_1))

    def make_for_driver(self, level: str) -> None:
        if (nid_ntc := ntc_of(level)) is not None:
            self.kept.setdefault(nid_ntc, self.driver_choice(nid_ntc))

    def nid_stm(self, level: str | None) -> int | None:
        """STM X of level NTC X. A level that has none, as after SB, goes by what the driver's choice would give."""
        nid_ntc = ntc_of(level)
        if nid_ntc is None:
            return None
        return self.kept[nid_ntc] if nid_ntc in self.kept else self.driver_choice(nid_ntc)

    def stm(self, level: str | None) -> Stm | None:
        """The same, if it has ever connected."""
        nid_stm = self.nid_stm(level)
        return None if nid_stm is None else self.unit.stms.get(nid_stm)

    def level_left(self, level: str) -> None:
        """10.2.1.3."""
        if (nid_ntc := ntc_of(level)) is not None:
            self.kept.pop(nid_ntc, None)

    def stand_by_entered(self) -> None:
        """10.2.1.3."""
        self.kept.clear()

    def settle(self) -> None:
        """A stored level that the driver did not validate keeps the STM with which it comes into use."""
        level = self.unit.levels.level
        stm = self.stm(level)
        if self.unit.modes.mode == "SN" or (stm and stm.order == State.DA):
            self.make_for_driver(level)

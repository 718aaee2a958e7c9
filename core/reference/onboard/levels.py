"""The level and its transitions (SUBSET-026 5.10), with the events that they raise in SUBSET-035 10.3.2.4."""

from dataclasses import dataclass

from core.clock import SECOND, Time
from core.reference.onboard.part import Part
from core.reference.onboard.stm import ntc_of

SHUNTING = ("SH", "PS")
"""In these modes an immediate order is stored for later, and an announcement is rejected (4.4.8.1.5)."""
_T_ACK = 5 * SECOND  # SUBSET-026 A.3.1


@dataclass(slots=True)
class Order:
    """A level transition order. Places are given as the distance run."""

    level: str
    border: float
    acknowledge_from: float
    acknowledged: bool = False


class Levels(Part):
    def reset(self) -> None:
        self.level = "L1"
        self.order: Order | None = None
        self.to_acknowledge: str | None = None
        self._acknowledge_by: Time | None = None
        """Set from the transition until its acknowledgement."""

    @property
    def ahead(self) -> str | None:
        """The level of the transition stored for a further location."""
        return self.order.level if self.order else None

    @property
    def announced(self) -> str | None:
        shown = self.ahead != self.level and self.unit.modes.mode not in ("SB", "SL", *SHUNTING)  # SUBSET-026 4.7.2
        return self.to_acknowledge or (self.ahead if shown else None)

    def acknowledgement_is_late(self) -> bool:
        """SUBSET-026 5.10.4.2."""
        return self.unit.reached(self._acknowledge_by)

    def usable(self, level: str, *, version_1: bool) -> bool:
        """SUBSET-026 5.10.2.4.1, SUBSET-035 10.1.1.3."""
        if (nid_ntc := ntc_of(level)) is None:
            return True
        stm = self.unit.stms.get(self.unit.association.for_trackside(nid_ntc, version_1=version_1))
        return stm is not None and stm.available

    def is_hidden(self, level: str) -> bool:
        """The driver is not offered the level of a failed STM until that reports PO again."""
        stm = self.unit.association.stm(level)
        return stm is not None and stm.failed

    def selectable(self) -> list[str]:
        national = [f"NTC {nid_ntc}" for nid_ntc in self.unit.national_levels]
        return ["L1", "L2", "L3", "L0", *(level for level in national if not self.is_hidden(level))]

    def take_order(self, border: float, priorities: list[tuple[str, float]], *, version_1: bool = False) -> None:
        """Store an order. Each level comes with the length of its acknowledgement area (5.10.1.6, 5.10.2)."""
        usable = (each for each in priorities if self.usable(each[0], version_1=version_1))
        level, length = next(usable, priorities[-1])
        if (nid_ntc := ntc_of(level)) is not None:
            self.unit.association.make_for_trackside(nid_ntc, version_1=version_1)
        acknowledged = self.order is not None and self.order.level == level and self.order.acknowledged
        if self.order and self.order.level != level:
            self._give_way(self.order.level, level, "J4a", "C4a")
            self.delete_order()
        self.order = Order(level, border, border - length, acknowledged)

    def delete_order(self) -> None:
        if self.order and (self.level == "L0" or ntc_of(self.level) is not None):
            self.unit.modes.delete_authority()  # It was kept only for the level announced.
        self.order = None
        if self._acknowledge_by is None:
            self.to_acknowledge = None

    def driver_is_exempt(self) -> bool:
        """SUBSET-026 5.10.4.1.1, 4.7.2."""
        return self.unit.modes.mode in ("NL", "SL")

    def needs_acknowledgement(self, level: str) -> bool:
        """SUBSET-026 5.10.4.4."""
        national = ntc_of(level) is not None or ntc_of(self.level) is not None
        return level != self.level and (national or level == "L0") and not self.driver_is_exempt()

    def settle(self) -> None:
        unit, order = self.unit, self.order
        if self.driver_is_exempt():
            self._acknowledge_by = self.to_acknowledge = None
        if order is None or unit.modes.mode in SHUNTING:
            return
        asks = not order.acknowledged and self.needs_acknowledgement(order.level)
        if unit.passed(order.border):
            self.order = None
            if asks:
                self.to_acknowledge = order.level
                self._acknowledge_by = self._acknowledge_by or unit.time_out(_T_ACK)
            if order.level != self.level:
                unit.manager.raise_event(unit.association.stm(order.level), "I16")
                self._switch(order.level, "B4a", "A4b")
        elif asks and unit.modes.mode != "SB" and unit.passed(order.acknowledge_from):
            self.to_acknowledge = self.to_acknowledge or order.level

    def acknowledge(self) -> None:
        if self.order and self.order.level == self.to_acknowledge:
            self.order.acknowledged = True
        self._acknowledge_by = self.to_acknowledge = None

    def select(self, level: str) -> None:
        """The driver's choice (5.10.3.15)."""
        self.unit.association.make_for_driver(level)
        if level != self.level:
            self.delete_order()
            self._switch(level, "K4a", "B4b")

    def preset(self, level: str) -> None:
        if level != self.level:
            self._give_way(self.level, level, "K4a", "K4a")
            self.unit.association.level_left(self.level)
        self.reset()
        self.level = level

    def _switch(self, level: str, to_etcs: str, to_ntc: str) -> None:
        self._give_way(self.level, level, to_etcs, to_ntc)
        self.unit.association.level_left(self.level)
        self.level = level
        self.unit.modes.level_switched(level)

    def shares_stm(self, level: str, other: str) -> bool:
        return self.unit.association.nid_stm(level) == self.unit.association.nid_stm(other)

    def _give_way(self, old: str, new: str, to_etcs: str, to_ntc: str) -> None:
        """Raise one of two conditions for the STM of the old level, unless it serves the new one too."""
        if not self.shares_stm(old, new):
            self.unit.manager.raise_event(self.unit.association.stm(old), to_etcs if ntc_of(new) is None else to_ntc)

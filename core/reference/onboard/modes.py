"""ETCS modes and their transitions (SUBSET-026 4.6), trip (5.11) and override (5.8). [n] is a condition of 4.6.3."""

from core.clock import SECOND, Time
from core.reference.onboard.levels import SHUNTING
from core.reference.onboard.part import Part
from core.reference.onboard.stm import Stm, ntc_of

MISSION = ("FS", "LS", "SR", "OS", "UN", "SN")
AUTHORITY = frozenset((12, 21, 27))
"""The packets that make an authority usable: the authority itself, gradient and static speed profile."""

_WITH_AUTHORITY = ("FS", "LS", "OS")
_KEEP_AUTHORITY = (*_WITH_AUTHORITY, "PT")  # 4.10
_KEEP_LEVEL_ORDER = (*_WITH_AUTHORITY, "TR", "PT", "PS")  # 4.10
_ORDER_CONDITIONS = {"SB": "E4a", "SH": "I4a", "TR": "L4a"}  # SUBSET-035 10.3.2.4
_HOLDING_INPUTS = {"SL": "sleeping", "NL": "non_leading"}


class Modes(Part):
    def reset(self) -> None:
        self.mode = "SB"
        self.since = self.unit.now
        self.proposed: str | None = None
        self.stored: set[int] = set()
        """Which packets of `AUTHORITY` are on board."""
        self.end_of_authority: float | None = None
        self.trip_order = False
        self._override_ends: tuple[Time, float] | None = None
        self._selected_in: str | None = None
        """The level in which the driver selected the override. None if an STM activated it."""
        self._cab = self.unit.inputs["cab"]
        self._held = False
        """The input that holds this mode, sleeping or non-leading, has been seen in it."""

    @property
    def override(self) -> bool:
        return self._override_ends is not None

    @property
    def override_shown(self) -> bool:
        """Not an STM's override, nor one carried from an ETCS level into level NTC (SUBSET-026 5.8.3.7)."""
        if not self.override or self._selected_in is None:
            return False
        return ntc_of(self._selected_in) is not None or ntc_of(self.unit.levels.level) is None

    def enter(self, mode: str) -> None:
        self.proposed = None
        if mode == self.mode:
            return
        unit = self.unit
        after_shunting = self.mode in SHUNTING and mode in ("SB", "NL", "SH")
        self.mode, self.since, self._held = mode, unit.now, False
        if mode not in _KEEP_AUTHORITY:
            self.delete_authority()
        if mode not in _KEEP_LEVEL_ORDER and not after_shunting:
            unit.levels.delete_order()
        if mode in ("SB", "SH"):
            unit.control.require_revalidation()
        if mode == "SB":
            unit.start_up.require_revalidation()
            unit.association.stand_by_entered()
        elif mode == "SL":
            unit.start_up.delete()
        if mode in ("SB", "PS", "SH", "SL", "NL"):
            unit.control.set_adhesion(slippery=False)  # 4.10
        if mode not in ("SR", "UN", "SN"):
            self._override_ends = None  # 5.8.4.1 e, i
        if mode in _ORDER_CONDITIONS:
            for stm in unit.stms.values():
                unit.manager.raise_event(stm, _ORDER_CONDITIONS[mode])

    def delete_authority(self) -> None:
        self.stored, self.end_of_authority, self.trip_order = set(), None, False
        self.unit.areas.reset()
        self.unit.supervision.track.clear()

    def preset(self, mode: str) -> None:
        self.enter(mode)
        self.delete_authority()
        self._override_ends = None
        if mode in _WITH_AUTHORITY:
            self.stored = set(AUTHORITY)

    def settle(self) -> None:
        unit = self.unit
        if unit.inputs["cab"] != self._cab:
            self._cab_changed()
        self._follow_inputs()
        if self._override_ends and (unit.reached(self._override_ends[0]) or unit.passed(self._override_ends[1])):
            self._override_ends = None
        if self.mode in _WITH_AUTHORITY and unit.passed(self.end_of_authority):
            self.enter("TR")  # [12]

    def _follow_inputs(self) -> None:
        unit = self.unit
        if unit.inputs["onboard_isolation"]:
            self.enter("IS")  # [1]
        if self.mode in ("SB", "PS") and unit.inputs["sleeping"] and unit.standstill and not unit.cab_active:
            self.enter("SL")  # [14]
        if holding := _HOLDING_INPUTS.get(self.mode):
            self._held |= unit.inputs[holding]
            if self._held and not unit.inputs[holding] and unit.standstill:
                self.enter("SB")  # [3], [47]

    def _cab_changed(self) -> None:
        closed, self._cab = self._cab != "none", self.unit.inputs["cab"]
        if closed:
            self.unit.dialogue.cab_closed()
            if self.mode in (*MISSION, "SB", "SH", "NL", "PT", "RV"):
                self.enter("SB")  # [27], [28]
                self.unit.control.require_revalidation()
                self.unit.start_up.require_revalidation()
        elif self.mode == "SL":
            self.enter("SB")  # [2]
        elif self.mode == "PS":
            self.enter("SH")  # [23]

    def level_switched(self, level: str) -> None:
        self.proposed = None
        if self.mode not in MISSION:
            return
        if ntc_of(level) is not None:
            self.enter("SN")  # [56]
        elif self.mode == "SN" and (tripping := self.unit.manager.tripping()):
            self.take_over_trip(tripping, level)
        else:
            self.enter_etcs_level(level)

    def take_over_trip(self, stm: Stm, level: str) -> None:
        self.enter("TR")  # [38]
        self.unit.texts.brake_demand(stm.nid)

    def enter_etcs_level(self, level: str) -> None:
        if level == "L0":
            self.enter("UN")  # [21]
        elif self.mode in ("SN", "UN"):
            if self.override:
                self.enter("SR")  # [44], [45]
            elif self.stored == AUTHORITY and not self.trip_order:
                self.unit.areas.follow()  # [25], [34], [61], [71]
            else:
                self.enter("TR")  # [39], [67]

    def authority_received(self) -> None:
        if self.unit.levels.level != "L1" or self.mode not in (*_WITH_AUTHORITY, "SR", "SB"):
            return
        if self.trip_order:
            self.delete_authority()
            if not self.override and self.mode != "SB":
                self.enter("TR")  # [18]
            self._override_ends = None
        elif self.stored == AUTHORITY:
            self.unit.areas.follow()  # [10], [32], [40], [51], [72]

    def _mission_mode(self) -> str:
        level = self.unit.levels.level
        return "UN" if level == "L0" else "SR" if ntc_of(level) is None else "SN"

    def start(self) -> None:
        """The driver has selected Start (5.4.3.2, 5.11.2.2)."""
        self.proposed = self._mission_mode()

    def acknowledge_mode(self) -> None:
        self.enter(self.proposed or self.mode)  # [8], [15], [50], [58], [60], [70]

    def acknowledge_trip(self) -> None:
        mode = self._mission_mode()
        if mode == "SR":
            self.enter("PT")  # [7]
        else:
            self.enter(mode if self.unit.control.train_data == "valid" else "SH")  # [62], [63], [68]

    def select_shunting(self) -> None:
        if self.mode == "SH":
            self.enter("SB")  # [19]
        elif self.mode == "SN" and self.unit.manager.tripping():
            self.enter("TR")  # [35]
            self.unit.texts.shunting_refused()
        else:
            self.enter("SH")  # [5], [6]

    def select_override(self) -> None:
        if self.mode in (*_WITH_AUTHORITY, "PT", "SB"):
            self.enter("SR")  # [37]
        self._activate_override(self.unit.levels.level)

    def national_override(self, stm: Stm) -> None:
        """SUBSET-035 10.10.2.1, 10.10.2.2."""
        if stm.active and ntc_of(self.unit.levels.level) is not None:
            self._activate_override(None)

    def _activate_override(self, selected_in: str | None) -> None:
        self._selected_in = selected_in
        unit = self.unit
        time, distance = unit.control.national("T_NVOVTRP") * SECOND, unit.control.national_distance("D_NVOVTRP")
        self._override_ends = (unit.now + time, unit.run + distance)

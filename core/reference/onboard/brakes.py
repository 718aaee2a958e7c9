"""Every reason to command a brake, and the BIU Function (SUBSET-035 5.2.5, 11)."""

from core.language.names import Nid, Order, State
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part
from core.reference.onboard.stm import Stm
from core.trace.frames import Sap

_APPLY_OR_EMERGENCY, _APPLY, _RELEASE, _KEEP = range(4)
_FAIL, _AVAILABLE = 0, 2
_PARAMETERS = {"T_EB_MAXDELAY": 100, "T_SB_MAXDELAY": 100}  # The 1 s of SUBSET-059 5.2.5.
_ROLL_AWAY = 2  # D_NVROLL, in metres.


class Brakes(Part):
    def reset(self) -> None:
        self.emergency = self.service = False
        self.commander: Stm | None = None
        self.commands = {"M_BIEB_CMD": _RELEASE, "M_BISB_CMD": _RELEASE}
        self.preset()

    def preset(self) -> None:
        self.runaway = False
        self.lost: int | None = None
        """The STM for whose absence the emergency brake is applied."""
        self._lost_finally = False
        self._tripping: Stm | None = None
        self._stood_at: float | None = None

    def may_command(self, stm: Stm) -> bool:
        """SUBSET-035 5.3.1.1."""
        return stm.active and self.unit.modes.mode == "SN"

    def command(self, stm: Stm, values: Values) -> None:
        if self.may_command(stm):
            self.commander = stm
            self.commands |= {name: values[name] for name in self.commands if values[name] != _KEEP}

    def excused(self, nid: int) -> bool:
        """SUBSET-035 10.3.3.5, 10.3.3.6 e."""
        return self.unit.isolated(nid)

    def missing(self) -> int | None:
        """The STM of the present level, if it is on board but neither available nor isolated (10.3.3.4, 10.3.3.5).

        One that has connected is on board, whether or not it is configured (4.1.1.4).
        """
        unit = self.unit
        nid = unit.association.nid_stm(unit.levels.level)
        if nid is None or self.excused(nid):
            return None
        stm = unit.stms.get(nid)
        on_board = unit.vehicle.fitting(nid).installed or (stm is not None and stm.state != State.NP)
        return nid if on_board and not (stm and stm.available) else None

    def lost_stm_is_settled(self, nid: int) -> bool:
        """SUBSET-035 10.3.3.6."""
        unit, stm = self.unit, self.unit.stms.get(nid)
        back = stm is not None and stm.available and stm.state == State.DA and not self._lost_finally
        return (
            back or unit.association.nid_stm(unit.levels.level) != nid or unit.modes.mode != "SN" or self.excused(nid)
        )

    def for_lost_stm(self) -> bool:
        if self.lost is not None and self.lost_stm_is_settled(self.lost):
            self.lost, self._lost_finally = None, False
        if self.lost is None and self.unit.modes.mode == "SN":
            self.lost = self.missing()
        if self.lost in self.unit.stms:
            self._lost_finally |= self.unit.stms[self.lost].closed_finally
        return self.lost is not None

    def for_national_trip(self) -> bool:
        """SUBSET-035 10.3.3.3."""
        unit = self.unit
        for stm in unit.stms.values():
            if stm.order == Order.C_CS and unit.manager.in_national_trip(stm):
                self._tripping = stm
        if self._tripping and (
            self._tripping.state == State.CS or (self._tripping.state != State.DA and unit.standstill)
        ):
            self._tripping = None
        return self._tripping is not None

    def for_trip(self) -> bool:
        return self.unit.modes.mode == "TR"

    def moved_during_entry(self) -> bool:
        """SUBSET-035 10.7.3.9, SUBSET-026 3.18.3.3.1."""
        return self.unit.dialogue.entering_data and not self.unit.standstill

    def moved_in_stand_by(self) -> bool:
        """Standstill supervision, SUBSET-026 3.14.4."""
        unit = self.unit
        if unit.modes.mode != "SB" or self.runaway:
            self._stood_at = None
            return False
        if self._stood_at is None:
            self._stood_at = unit.run
        return unit.passed(self._stood_at + _ROLL_AWAY)

    def release_is_offered(self) -> bool:
        """SUBSET-026 3.14.1.7.3."""
        return self.runaway and self.unit.standstill

    def acknowledge(self) -> None:
        self.runaway = False

    def status(self) -> dict[int, Values]:
        """SUBSET-035 11.1.1.2, 11.1.1.3."""
        service = _FAIL if self.unit.inputs["service_brake_failed"] else _AVAILABLE
        return {
            Nid.BRAKE_PARAMETERS: _PARAMETERS,
            Nid.BRAKE_STATUS: {"M_BIEB_STATUS": _AVAILABLE, "M_BISB_STATUS": service},
        }

    def backs_up(self, command: int) -> bool:
        """SUBSET-035 11.1.1.4."""
        return command == _APPLY_OR_EMERGENCY

    def settle(self) -> None:
        unit = self.unit
        for stm in unit.stms.values():
            if Sap.BIU in stm.connections:
                unit.bus.keep_informed(stm, Sap.BIU, self.status())
        if self.commander and not self.may_command(self.commander):
            self.withdraw_commands()
        self.runaway |= self.moved_during_entry() | self.moved_in_stand_by()
        emergency = self.for_lost_stm() | self.for_national_trip() | self.for_trip() | unit.supervision.emergency
        service = self.runaway | unit.levels.acknowledgement_is_late() | unit.supervision.service
        service |= unit.areas.acknowledgement_is_late()
        demand = self.commands["M_BISB_CMD"]
        backed_up = unit.inputs["service_brake_failed"] and (service or self.backs_up(demand))
        self.emergency = emergency or backed_up or self.commands["M_BIEB_CMD"] == _APPLY
        self.service = service or demand != _RELEASE

    def withdraw_commands(self) -> None:
        self.commander = None
        self.commands = dict.fromkeys(self.commands, _RELEASE)

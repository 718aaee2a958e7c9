"""The TIU Function (SUBSET-035 5.2.4, 11)."""

from core.language.names import Nid
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part
from core.reference.onboard.stm import Stm
from core.trace.frames import Sap

# Each command with the output that it drives and the value that sets that output. The other of 1 and 2 clears it.
_COMMANDS = {
    "M_TIRB_CMD": ("regenerative_brake_inhibited", 2),
    "M_TIMSH_CMD": ("magnetic_shoe_brake_inhibited", 2),
    "M_TIEDCBEB_CMD": ("eddy_current_emergency_inhibited", 2),
    "M_TIEDCBSB_CMD": ("eddy_current_service_inhibited", 2),
    "M_TIPANTO_CMD": ("pantograph_lowered", 2),
    "M_TIFLAP_CMD": ("air_flaps_closed", 2),
    "M_TIMS_CMD": ("main_switch_open", 2),
    "M_TITR_C_CMD": ("traction_cut_off", 1),
}
_ALL_AVAILABLE = {f"{name}_AVAIL": 1 for name in _COMMANDS}
_DIRECTIONS = {"forward": 1, "neutral": 2, "backward": 4}
_CABS = {"A": 1, "B": 2, "none": 3}


class TrainInterface(Part):
    def reset(self) -> None:
        self.commander: Stm | None = None
        self.commanded: set[str] = set()

    def may_command(self, stm: Stm) -> bool:
        """SUBSET-035 5.3.1.1."""
        return stm.active and self.unit.modes.mode in ("SN", "NL", "SL")

    def command(self, stm: Stm, values: Values) -> None:
        if not self.may_command(stm):
            return
        self.commander = stm
        for name, (output, setting) in _COMMANDS.items():
            if values.get(name) == setting:
                self.commanded.add(output)
            elif values.get(name) == 3 - setting:
                self.commanded.discard(output)

    def status(self) -> dict[int, Values]:
        """SUBSET-035 11.1.1.1."""
        inputs = self.unit.inputs
        status = {
            "M_TITR_STATUS": 2 if inputs["traction"] else 1,
            "M_TIDIR_STATUS": _DIRECTIONS[inputs["direction"]],
            "M_TICAB_STATUS": _CABS[inputs["cab"]],
        }
        return {Nid.TRAIN_CONFIGURATION: _ALL_AVAILABLE, Nid.TRAIN_STATUS: status}

    def settle(self) -> None:
        for stm in self.unit.stms.values():
            if Sap.TIU in stm.connections:
                self.unit.bus.keep_informed(stm, Sap.TIU, self.status())
        if self.commander and not self.may_command(self.commander):
            self.reset()

    def outputs(self) -> Values:
        others = dict.fromkeys(sorted(self.commanded), True)
        return {"traction_cut_off": others.pop("traction_cut_off", False), "train_commands": others}

"""What the STM Control Function tells an STM: status, ETCS data, airgap data and test permissions (SUBSET-035 10)."""

from core.clock import MS, SECOND
from core.language import default_values, packet_def, variable
from core.language.names import Nid, State
from core.reference.onboard.outbox import Outgoing, Values
from core.reference.onboard.part import Part
from core.reference.onboard.stm import Stm, ntc_of
from core.trace.frames import Sap

_FUNCTIONS = ("JD", "DMI_CHANNEL1", "DMI_CHANNEL2", "DMI_CHANNEL3", "DMI_CHANNEL4", "ODO", "TI", "BI")
_ADDRESSES = {f"{prefix}_ADDR_{function}": 2 for function in _FUNCTIONS for prefix in "NQ"}  # Address 2, SL4.
_MODES = {label: raw for raw, label in variable("M_MODESTM").labels.items()}
_LEVELS = {label: raw for raw, label in variable("M_LEVEL").labels.items()}

# The default values of SUBSET-026 A.3.2. Speeds are in steps of 5 km/h.
_NATIONAL_VALUES = default_values(
    packet_def(Nid.NATIONAL_VALUES, False),
    {
        "Q_SCALE": 1, "V_NVSHUNT": 6, "V_NVSTFF": 8, "V_NVONSIGHT": 6, "V_NVLIMSUPERV": 20, "V_NVUNFIT": 20,
        "V_NVREL": 8, "D_NVROLL": 2, "Q_NVSBTSMPERM": 1, "V_NVALLOWOVTRP": 0, "V_NVSUPOVTRP": 6, "D_NVOVTRP": 200,
        "T_NVOVTRP": 60, "D_NVPOTRP": 200, "M_NVCONTACT": 2, "T_NVCONTACT": 255, "M_NVDERUN": 1, "D_NVSTFF": 32767,
        "A_NVMAXREDADH1": 20, "A_NVMAXREDADH2": 14, "A_NVMAXREDADH3": 14, "Q_NVLOCACC": 12, "M_NVEBCL": 9,
    },
)  # fmt: skip

METRES = {0: 0.1, 1: 1.0, 2: 10.0}
"""By Q_SCALE."""
LENGTH, BRAKE_PERCENTAGE, MAX_SPEED = 1, 2, 3
_PRESET_TRAIN = {LENGTH: 400, BRAKE_PERCENTAGE: 135, MAX_SPEED: 160}
_START_OF_DAY = 8 * 3600


class Control(Part):
    def reset(self) -> None:
        self.train_data: str = "invalid"
        self.train: dict[int, int] = {}
        """Empty until the driver or a preset gives them."""
        self.national_values = _NATIONAL_VALUES
        self.slippery = False
        self.take_train_parameters()

    def take_train_parameters(self) -> None:
        """They fill the driver's fields. Valid train data change without the driver (SUBSET-026 5.17.2.2, D0)."""
        if given := self.unit.inputs["train_parameters"]:
            items = {LENGTH: "length", BRAKE_PERCENTAGE: "brake_percentage", MAX_SPEED: "max_speed"}
            before, self.train = self.train, {item: given[key] for item, key in items.items()}
            if self.train_data == "valid" and self.train != before:
                self._distribute(by_driver=False)

    def settle(self) -> None:
        for stm in self.unit.stms.values():
            if stm.connected:
                self.unit.bus.keep_informed(stm, Sap.CONTROL, self.status(stm))

    def status(self, stm: Stm) -> dict[int, Values]:
        """All that is owed on connection and on every change, by packet."""
        inputs = self.unit.inputs
        status = {
            Nid.ADDRESSES: _ADDRESSES,  # 10.1.1.4
            Nid.ETCS_STATUS: self.mode_and_level(),  # 10.5
            Nid.LANGUAGE: {"NID_DRV_LANG": int.from_bytes(inputs["language"].encode("ascii"), "big")},  # 10.6
            Nid.DMI_CHANNEL: {"NID_DMICHANNEL": inputs["dmi_channel"]},  # 10.1.1.5
            Nid.OVERRIDE_STATUS: {"Q_OVR_STATUS": int(self.unit.modes.override)},  # 10.10.2.3
            Nid.BTM_STATUS: self.btm_alarm(),
        }
        if stm.state != State.PO:
            del status[2]  # SUBSET-058 7.2.1 allows it in no other state, and the addresses never change.
        if self.uses_interface_k(stm):
            status[Nid.ANTENNA] = self.antenna()
        return status

    def mode_and_level(self) -> Values:
        level, mode = self.unit.levels.level, _MODES[self.unit.modes.mode]
        if (nid_ntc := ntc_of(level)) is None:
            return {"M_LEVEL": _LEVELS[level], "M_MODESTM": mode}
        return {"M_LEVEL": _LEVELS["NTC"], "NID_NTC": nid_ntc, "M_MODESTM": mode}

    def uses_interface_k(self, stm: Stm) -> bool:
        vehicle = self.unit.vehicle
        return vehicle.antenna_check != "none" and vehicle.fitting(stm.nid).ker

    def antenna(self) -> Values:
        """SUBSET-035 10.15."""
        if self.unit.vehicle.antenna_check == "guaranteed":
            return {"Q_CHECKNEEDED": 0}
        if (antenna := self.unit.inputs["antenna"]) is None:
            return {"Q_CHECKNEEDED": 1, "Q_ANTN_BTM_ACTIVE": 0}
        return {"Q_CHECKNEEDED": 1, "Q_ANTN_BTM_ACTIVE": 1, "NID_ANTENNA_BTM": antenna}

    def btm_alarm(self) -> Values:
        """SUBSET-035 10.16."""
        if not self.unit.inputs["btm_alarm"]:
            return {"Q_BTM_ALARM": 0}
        return {"Q_BTM_ALARM": 1, "Q_BMM_ANNOUNCED": int(self.unit.inputs["big_metal_mass"])}

    def clock(self) -> tuple[int, int, int]:
        """Hour, minute and second. The day is a made-up one, so that a run gives the same trace every time."""
        seconds = _START_OF_DAY + self.unit.now // SECOND
        return seconds // 3600 % 24, seconds // 60 % 60, seconds % 60

    def send_configuration(self, stm: Stm) -> None:
        """Additional data and national values, on entering CO (10.4.1.8, 10.4.1.9)."""
        self.unit.bus.send(stm, Sap.CONTROL, (Nid.ADDITIONAL_DATA, self._additional_data()))
        self.unit.bus.send(stm, Sap.CONTROL, (Nid.NATIONAL_VALUES, self.national_values))

    def additional_data_changed(self) -> None:
        """SUBSET-035 10.4.1.8 b."""
        for stm in self.unit.stms.values():
            if stm.state not in (State.NP, State.FA):
                self.unit.bus.send_safely(stm, (Nid.ADDITIONAL_DATA, self._additional_data()))

    def set_adhesion(self, *, slippery: bool) -> None:
        if slippery != self.slippery:
            self.slippery = slippery
            self.additional_data_changed()

    def _additional_data(self) -> Values:
        return {
            "NID_ENGINE": 1, "M_ADHESION": int(not self.slippery), "YEAR": 25, "MONTH": 1, "DAY": 1,
            **dict(zip(("HOUR", "MINUTES", "SECONDS"), self.clock(), strict=True)),
            "TTS": self.unit.now % SECOND // (50 * MS),
            "NID_OPERATIONAL_STM": int(self.unit.start_up.values["running_number"].ljust(8, "F"), 16),
        }  # fmt: skip

    def national(self, name: str) -> int:
        """The raw value in force. A trackside of version 1 leaves some at their defaults."""
        return int(self.national_values.get(name, _NATIONAL_VALUES[name]))

    def national_speed(self, name: str) -> int:
        """In km/h."""
        return 5 * self.national(name)

    def national_distance(self, name: str) -> float:
        return self.national(name) * METRES[self.national("Q_SCALE")]

    def take_national_values(self, values: Values) -> None:
        """SUBSET-035 10.4.1.9 b."""
        own = packet_def(Nid.NATIONAL_VALUES, False).variables
        used = {name: value for name, value in values.items() if name in own or name.startswith(("kv_", "kr_"))}
        if used != self.national_values:
            self.national_values = used
            for stm in self.unit.stms.values():
                if stm.state not in (State.NP, State.FA):
                    self.unit.bus.send_safely(stm, (Nid.NATIONAL_VALUES, used))

    def train_packets(self) -> tuple[Outgoing, ...]:
        """SUBSET-035 10.4.1.1 to 10.4.1.4."""
        train = {
            "NC_CDTRAIN": 2, "NC_TRAIN": 4, "L_TRAIN": self.train[LENGTH], "V_MAXTRAIN": self.train[MAX_SPEED] // 5,
            "M_LOADINGGAUGE": 1, "M_AXLELOADCAT": 0, "M_AIRTIGHT": 0, "M_TRAINTYPE": 255,
        }  # fmt: skip
        brakes = {
            "T_BRAKE_SERVICE": 60, "T_BRAKE_EMERGENCY": 50, "T_TRACTION_CUT_OFF": 10, "M_BRAKE_POSITION": 0,
            "M_BRAKE_PERCENTAGE_STM": self.train[BRAKE_PERCENTAGE],
        }  # fmt: skip
        return (Nid.TRAIN_DATA, train), (Nid.TRACTION_AND_BRAKES, brakes)

    def validate(self, train: dict[int, int]) -> None:
        """The driver has validated the train data."""
        unit = self.unit
        self.train = train
        self._distribute(by_driver=True)
        if unit.modes.mode == "SB":  # 10.14.1.2
            for nid, fitting in unit.vehicle.fittings.items():
                ready = nid in unit.stms and unit.stms[nid].state in (State.CO, State.CS, State.HS, State.DA)
                if fitting.installed and not ready and not unit.isolated(nid):
                    self.missing_at_start(nid)

    def missing_at_start(self, nid_stm: int) -> None:
        self.unit.texts.failed(nid_stm)

    def preset(self, train_data: str, max_speed: int | None = None) -> None:
        before, self.train = self.train, self.train or _PRESET_TRAIN
        if max_speed is not None:
            self.train = self.train | {MAX_SPEED: max_speed}
        if train_data == "valid" and (self.train_data != "valid" or self.train != before):
            self._distribute(by_driver=False)
        self.train_data = train_data

    def _distribute(self, *, by_driver: bool) -> None:
        self.train_data = "valid"
        for stm in self.unit.stms.values():
            if by_driver and stm.connected and stm.state in (State.CO, State.DE, State.CS, State.HS, State.DA):
                self.unit.entry.start(stm)
            elif stm.state not in (State.NP, State.FA):
                self.unit.bus.send_safely(stm, *self.train_packets())  # 10.4.1.7

    def require_revalidation(self) -> None:
        if self.train_data == "valid":
            self.train_data = "revalidate"

    def forward_airgap(self, nid_stm: int, packet: bytes, position: float) -> None:
        """SUBSET-035 10.11."""
        stm = self.unit.stms.get(nid_stm)
        if stm is not None and stm.state not in (State.NP, State.FA):
            values = {"D_ESTODO_BG": self.unit.odometer.reading(position), "M_DATA": packet.hex()}
            self.unit.bus.send_safely(stm, (Nid.AIRGAP, values))

    def test_requested(self, stm: Stm) -> None:
        """No test of an STM can disturb this on-board, so the moment is always suitable (10.9.1.2)."""
        self.unit.bus.send(stm, Sap.CONTROL, (Nid.TEST_PERMISSION, {}))

    def test_ended(self, stm: Stm, values: Values) -> None:
        result = f"{self.unit.name(stm.nid)} test {'passed' if values['M_TESTOK'] else 'not passed'}"
        self.unit.texts.test_result(stm.nid, f"{result}: {values['X_TEXT']}" if values["X_TEXT"] else result)

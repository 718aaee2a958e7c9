"""Balise groups: their telegrams are gathered into one message, and its packets are put to use."""

from itertools import accumulate
from typing import NamedTuple

from core.language import Decoded, Packet
from core.language.tables import is_version_1
from core.railway.movement import KMH
from core.reference.onboard.areas import NATIONAL_SPEEDS, Area
from core.reference.onboard.control import METRES, Control
from core.reference.onboard.levels import SHUNTING
from core.reference.onboard.modes import AUTHORITY
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part
from core.reference.onboard.supervision import Restriction

_LEVELS = {0: "L0", 2: "L1", 3: "L2", 4: "L3"}
_NOW = 32767
_NATIONAL_VALUES, _STATIC_SPEEDS, _MODE_PROFILE = 3, 27, 80
_END_OF_PROFILE = 127
_AREA_MODES = ("OS", "SH", "LS")  # M_MAMODE
_ENDLESS, _NATIONAL_SPEED = 32767, 127
_BOTH_DIRECTIONS = 2
_FOR_NTC = 102  # NID_XUSER
_LONGEST_AIRGAP = 222  # SUBSET-058 7.2.22


class _Balise(NamedTuple):
    telegram: Decoded
    run: float
    position: float


class Balises(Part):
    def reset(self) -> None:
        self._group: tuple[int, ...] = ()
        self._passed: dict[int, _Balise] = {}
        self._lrbg: float | None = None
        """The position of the last linked group."""

    def take_rbc_data(self, nid_ntc: int, data: bytes) -> None:
        """SUBSET-035 10.11.1.2. Without an LRBG, no RBC could have sent them."""
        if self._lrbg is not None:
            head = (((44 << 2 | _BOTH_DIRECTIONS) << 13 | 40 + 8 * len(data)) << 9 | _FOR_NTC) << 8 | nid_ntc
            nid_stm = self.unit.association.make_for_trackside(nid_ntc, version_1=False)
            self.unit.control.forward_airgap(nid_stm, head.to_bytes(5, "big") + data, self._lrbg)

    def read(self, telegram: Decoded) -> None:
        header, unit = telegram.header, self.unit
        if not telegram.ok or header["N_PIG"] > header["N_TOTAL"]:
            return
        group = (header["NID_C"], header["NID_BG"], header["N_TOTAL"])
        if group != self._group or header["N_PIG"] in self._passed:
            self._group, self._passed = group, {}
        self._passed[header["N_PIG"]] = _Balise(telegram, unit.run, unit.train.position(unit.now))
        if len(self._passed) > header["N_TOTAL"]:
            balises, self._passed = self._passed, {}
            self._use(balises)

    def _use(self, balises: dict[int, _Balise]) -> None:
        # Without linking, a lone balise is taken as passed in its nominal direction.
        direction = int(next(iter(balises)) == 0)
        reference = balises[0]
        version_1 = is_version_1(reference.telegram.header["M_VERSION"])
        if reference.telegram.header["Q_LINK"]:
            self._lrbg = reference.position
        # A duplicated balise repeats its packets, which count once.
        packets = {
            _bits(balise.telegram, packet): packet
            for balise in balises.values()
            for packet in balise.telegram.packets
            if packet.values.get("Q_DIR") in (direction, _BOTH_DIRECTIONS)
            or (len(balises) == 1 and _is_for_ntc(packet))  # SUBSET-026 3.6.3.1.4.1
        }
        # The level order goes first, for the rest is judged in its light (SUBSET-026 4.8.1.3).
        for packet in packets.values():
            if packet.nid == 41 and self._takes_level_order(packet.values):
                self._level_order(packet.values, reference.run, version_1)
        if self._takes_authority():
            self._authority(list(packets.values()), reference.run)
        for data, packet in packets.items():
            if packet.nid == _NATIONAL_VALUES and packet.values.get("D_VALIDNV") in (_NOW, 0):
                self.unit.control.take_national_values(packet.values)
            if _is_for_ntc(packet) and len(data) <= _LONGEST_AIRGAP:
                nid_stm = self.unit.association.make_for_trackside(packet.values["NID_NTC"], version_1=version_1)
                self.unit.control.forward_airgap(nid_stm, data, reference.position)

    def _takes_level_order(self, values: Values) -> bool:
        """SUBSET-026 4.8.4."""
        mode = self.unit.modes.mode
        if mode in SHUNTING:
            return values["D_LEVELTR"] in (_NOW, 0)
        return self.unit.cab_active if mode == "SB" else mode not in ("PT", "RV", "SF", "IS")

    def _takes_authority(self) -> bool:
        """SUBSET-026 4.8.3, 4.8.4."""
        unit = self.unit
        starting = unit.modes.mode == "SB" and unit.cab_active and unit.control.train_data == "valid"
        in_mode = starting or unit.modes.mode in ("FS", "LS", "SR", "OS", "UN", "SN")
        return in_mode and "L1" in (unit.levels.level, unit.levels.ahead)

    def _level_order(self, values: Values, run: float, version_1: bool) -> None:
        scale = METRES[values["Q_SCALE"]]
        priorities = [
            (_LEVELS.get(each["M_LEVELTR"]) or f"NTC {each['NID_NTC']}", each["L_ACKLEVELTR"] * scale)
            for each in (values, *values["levels"])
        ]
        distance = values["D_LEVELTR"]
        border = -1 if distance in (_NOW, 0) else run + distance * scale
        self.unit.levels.take_order(border, priorities, version_1=version_1)

    def _authority(self, packets: list[Packet], run: float) -> None:
        modes = self.unit.modes
        for packet in packets:
            modes.stored |= AUTHORITY & {packet.nid}
            if packet.nid == 12:
                values = packet.values
                length = sum(each["L_SECTION"] for each in values["sections"]) + values["L_ENDSECTION"]
                modes.end_of_authority = run + length * METRES[values["Q_SCALE"]]
                modes.trip_order = values["V_MAIN"] == 0
                self.unit.supervision.track[packet.nid] = [Restriction(5 * values["V_MAIN"] * KMH, run)]
            elif packet.nid == _STATIC_SPEEDS:
                self.unit.supervision.track[packet.nid] = _static_speeds(packet.values, run)
        if any(packet.nid == 12 for packet in packets):
            # A mode profile belongs to its authority, and goes with it (SUBSET-026 3.12.4.3).
            profiles = [
                _areas(packet.values, run, self.unit.control) for packet in packets if packet.nid == _MODE_PROFILE
            ]
            self.unit.areas.profile = profiles[0] if profiles else []
            modes.authority_received()


def _is_for_ntc(packet: Packet) -> bool:
    return packet.nid == 44 and packet.values["NID_XUSER"] == _FOR_NTC


def _static_speeds(values: Values, run: float) -> list[Restriction]:
    """The basic profile, whatever the train's category and length."""
    sections = (values, *values["sections"])
    starts = [run + each * METRES[values["Q_SCALE"]] for each in accumulate(each["D_STATIC"] for each in sections)]
    return [
        Restriction(5 * each["V_STATIC"] * KMH, start, end)
        for each, start, end in zip(sections, starts, (*starts[1:], None), strict=True)
        if each["V_STATIC"] != _END_OF_PROFILE
    ]


def _areas(values: Values, run: float, control: Control) -> list[Area]:
    scale, areas = METRES[values["Q_SCALE"]], []
    for each in (values, *values["areas"]):
        run += each["D_MAMODE"] * scale
        mode = _AREA_MODES[each["M_MAMODE"]]
        end = None if mode == "SH" or each["L_MAMODE"] == _ENDLESS else run + each["L_MAMODE"] * scale
        national = control.national_speed(NATIONAL_SPEEDS[mode])
        speed = national if each["V_MAMODE"] == _NATIONAL_SPEED else 5 * each["V_MAMODE"]
        areas.append(Area(mode, run - each["L_ACKMAMODE"] * scale, run, end, speed))
    return areas


def _bits(telegram: Decoded, packet: Packet) -> bytes:
    """A packet as it was in the telegram, filled to whole bytes (SUBSET-058 6.1.3.18)."""
    behind = 8 * len(telegram.data) - packet.start - packet.bits
    bits = (int.from_bytes(telegram.data, "big") >> behind) % (1 << packet.bits)
    return (bits << -packet.bits % 8).to_bytes((packet.bits + 7) // 8, "big")

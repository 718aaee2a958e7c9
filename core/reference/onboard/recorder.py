"""Juridical records: national data (SUBSET-035 14) and the STM events of SUBSET-027, message 14."""

from core.language import Packet
from core.language.names import Nid, ordered_state
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part
from core.reference.onboard.stm import ORDERS, STATES, Stm
from core.trace.frames import Frame

_SENT = frozenset(
    {
        *(Nid.STATE_ORDER, Nid.ANTENNA, Nid.TEST_PERMISSION, Nid.DMI_CHANNEL),
        *(Nid.BUTTON_EVENTS, Nid.ACKNOWLEDGEMENT, Nid.BTM_STATUS),
    }
)
_RECEIVED = frozenset(
    {
        *(Nid.OVERRIDE_ACTIVATION, Nid.MAX_SPEED, Nid.SYSTEM_SPEED, Nid.NATIONAL_TRIP),
        *(Nid.TEST_REQUEST, Nid.TEST_END, Nid.BUTTON_REQUEST, Nid.INDICATOR_REQUEST),
        *(Nid.TEXT, Nid.DELETE_TEXT, Nid.SOUND, Nid.BRAKE_COMMAND),
        *(Nid.SPECIFIC_BRAKE_COMMAND, Nid.TRAIN_COMMAND, Nid.JURIDICAL_DATA),
    }
)
_ORDERED_STATE = {raw: ordered_state(order) for order, raw in ORDERS.items()}


class Recorder(Part):
    def reset(self) -> None:
        self._records: list[Values] = []
        self._supervision: dict[int, Values] = {}
        self._shown: dict[int, list[str]] = {}
        self._brakes = {"Emergency": False, "Service": False}
        self._status: tuple[str, str] | None = None

    def record(self, event: str, **content: object) -> None:
        self._records.append({"event": event, **content})

    def sent(self, stm: Stm, nid: int, values: Values) -> None:
        if nid in _SENT:
            state = {"state": _ORDERED_STATE[values["NID_STMSTATEORDER"]]} if nid == Nid.STATE_ORDER else {}
            self.record("packet", nid_stm=stm.nid, packet=nid, **state)

    def reported(self, stm: Stm, state: str) -> None:
        self.record(
            "packet", nid_stm=stm.nid, packet=Nid.STATE_REPORT, state=state if state in STATES.values() else None
        )

    def received(self, stm: Stm, packet: Packet) -> None:
        if packet.nid == Nid.SUPERVISION:
            apart_from_distance = packet.values | {"D_TARGET": 0}
            if self._supervision.get(stm.nid) != apart_from_distance:
                self._supervision[stm.nid] = apart_from_distance
                self.record("packet", nid_stm=stm.nid, packet=Nid.SUPERVISION)
        elif packet.nid == Nid.JURIDICAL_DATA:
            self.national_data(stm, packet.values["M_DATA"])
        elif packet.nid in _RECEIVED:
            self.record("packet", nid_stm=stm.nid, packet=packet.nid)

    def national_data(self, stm: Stm, data: str) -> None:
        self.record("packet", nid_stm=stm.nid, packet=Nid.JURIDICAL_DATA, data=data)

    def disconnected(self, stm: Stm, sender: str, final: bool) -> None:
        self.record("disconnection", nid_stm=stm.nid, sender=sender, final=final)

    def settle(self) -> None:
        mode, level = status = self.unit.modes.mode, self.unit.levels.level
        if status != self._status:
            self._status = status  # SUBSET-027, message 1.
            self.record("other", text=f"Mode {mode} in level {level.removeprefix('L')}", mode=mode, level=level)
        shown = self.unit.texts.status_by_stm()
        if shown != self._shown:
            for nid in shown | self._shown:
                if shown.get(nid) != self._shown.get(nid):
                    self.record("status", nid_stm=nid, shown=shown.get(nid, []))
            self._shown = shown
        for brake, on in (("Emergency", self.unit.brakes.emergency), ("Service", self.unit.brakes.service)):
            if self._brakes[brake] != on:
                self._brakes[brake] = on
                self.record("other", text=f"{brake} brake {'commanded' if on else 'released'}")

    def flush(self) -> None:
        for record in self._records:
            self.unit.outbox.put(Frame.signal("jru", record))
        self._records.clear()

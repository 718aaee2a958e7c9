"""Juridical records: national data (SUBSET-035 14) and the STM events of SUBSET-027, message 14."""

from core.language import Packet
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part
from core.reference.onboard.stm import ORDERS, STATES, Stm
from core.trace.frames import Frame

_SENT = frozenset((14, 20, 22, 31, 34, 40, 47))
_RECEIVED = frozenset((6, 16, 17, 18, 21, 23, 32, 35, 38, 39, 46, 128, 129, 130, 161))
_ORDERED_STATE = {raw: order[-2:] for order, raw in ORDERS.items()}


class Recorder(Part):
    def reset(self) -> None:
        self._records: list[Values] = []
        self._supervision: dict[int, Values] = {}
        self._shown: dict[int, list[str]] = {}
        self._brakes = {"Emergency": False, "Service": False}

    def record(self, event: str, **content: object) -> None:
        self._records.append({"event": event, **content})

    def sent(self, stm: Stm, nid: int, values: Values) -> None:
        if nid in _SENT:
            state = {"state": _ORDERED_STATE[values["NID_STMSTATEORDER"]]} if nid == 14 else {}
            self.record("packet", nid_stm=stm.nid, packet=nid, **state)

    def reported(self, stm: Stm, state: str) -> None:
        self.record("packet", nid_stm=stm.nid, packet=15, state=state if state in STATES.values() else None)

    def received(self, stm: Stm, packet: Packet) -> None:
        if packet.nid == 43:
            apart_from_distance = packet.values | {"D_TARGET": 0}
            if self._supervision.get(stm.nid) != apart_from_distance:
                self._supervision[stm.nid] = apart_from_distance
                self.record("packet", nid_stm=stm.nid, packet=43)
        elif packet.nid == 161:
            self.national_data(stm, packet.values["M_DATA"])
        elif packet.nid in _RECEIVED:
            self.record("packet", nid_stm=stm.nid, packet=packet.nid)

    def national_data(self, stm: Stm, data: str) -> None:
        self.record("packet", nid_stm=stm.nid, packet=161, data=data)

    def disconnected(self, stm: Stm, sender: str, final: bool) -> None:
        self.record("disconnection", nid_stm=stm.nid, sender=sender, final=final)

    def settle(self) -> None:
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

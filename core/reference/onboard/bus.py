"""Connections, the version check (SUBSET-035 7) and the delivery of packets to the function that they are for."""

from core.language import Packet
from core.language.names import Nid, State
from core.reference.onboard.outbox import Outgoing, Values, message
from core.reference.onboard.part import Part
from core.reference.onboard.stm import STATES, Stm
from core.trace.frames import ALL_STMS, DMI_CHANNELS, FUNCTIONS, Frame, Kind, Sap

VERSION = {"N_VERMAJOR": 4, "N_VERMINOR": 0}
_DMI_SAPS = frozenset(DMI_CHANNELS.values())
_BROKEN = frozenset(("length", "truncated", "trailing-data"))


class Bus(Part):
    def take(self, frame: Frame) -> None:
        if frame.kind == Kind.CONNECT:
            self._connect(frame.nid_stm, frame.sap)
            return
        stm = self.unit.stms.get(frame.nid_stm)
        if stm is None or not (frame.sap in stm.opening or frame.sap in stm.connections):
            return
        if frame.kind == Kind.DISCONNECT:
            self._closed(stm, frame.sap, "stm", final=frame.final)
            return
        decoded = frame.decoded
        if decoded.header.get("NID_STM") == stm.nid and not any(each.code in _BROKEN for each in decoded.findings):
            function = FUNCTIONS[frame.sap]
            self._message(stm, frame.sap, [p for p in decoded.packets if function in p.definition.connections])

    def send(self, stm: Stm, sap: int, *packets: Outgoing) -> bool:
        """Send one message. False if the connection is not there."""
        if sap not in stm.connections:
            return False
        self.unit.outbox.put(Frame.data(stm.nid, sap, message(stm.nid, packets)))
        for nid, values in packets:
            self.unit.recorder.sent(stm, nid, values)
        return True

    def send_safely(self, stm: Stm, *packets: Outgoing) -> None:
        """Send safety-related information, which an STM may not miss (10.3.2.4 P16)."""
        if not self.send(stm, Sap.CONTROL, *packets):
            stm.events.add("P16")

    def keep_informed(self, stm: Stm, sap: int, status: dict[int, Values]) -> None:
        """Send the status packets that are new to an established connection or have changed."""
        told = stm.connections[sap]
        if not stm.failed and (news := [(nid, values) for nid, values in status.items() if told.get(nid) != values]):
            told.update(news)
            self.send(stm, sap, *news)

    def compatible(self, version: Values) -> bool:
        """SUBSET-035 7.1.2.2."""
        return bool(version["N_VERMAJOR"] == VERSION["N_VERMAJOR"])

    def is_opening(self, state: str | None) -> bool:
        """A version with a spare state is not the message of SUBSET-035 7.1.2.1 (SUBSET-058 6.1.2.13)."""
        return state != "spare"

    def welcome(self, stm: Stm, state: str | None) -> bool:
        """A failed STM comes back only by starting again (10.3.3.7)."""
        return not stm.failed or state == State.PO

    def _connect(self, nid_stm: int, sap: int) -> None:
        if nid_stm == ALL_STMS or sap not in FUNCTIONS or sap == Sap.ODOMETER:
            self.unit.outbox.put(Frame.disconnect(nid_stm, sap, final=True))
            return
        stm = self.unit.stms.setdefault(nid_stm, Stm(nid_stm))
        if sap in stm.connections:
            self._closed(stm, sap, "stm", final=False)
        stm.opening.add(sap)

    def _closed(self, stm: Stm, sap: int, sender: str, *, final: bool) -> None:
        unit = self.unit
        stm.opening.discard(sap)
        established = stm.connections.pop(sap, None) is not None
        unit.outbox.discard(stm.nid, sap)
        if sap == Sap.CONTROL:
            unit.recorder.disconnected(stm, sender, final)
            unit.manager.disconnected(stm, final=final)
        elif sap == unit.display.sap and established:
            unit.display.disconnected(stm)

    def _establish(self, stm: Stm, sap: int, packets: list[Packet], state: str | None) -> bool:
        version = next((packet.values for packet in packets if packet.nid == Nid.VERSION), None)
        if version is None or not self.compatible(version) or not self.welcome(stm, state):
            self._closed(stm, sap, "onboard", final=True)
            self.unit.outbox.put(Frame.disconnect(stm.nid, sap, final=True))
            return False
        stm.opening.discard(sap)
        stm.connections[sap] = {}
        self.send(stm, sap, (Nid.VERSION, VERSION))
        if sap == self.unit.display.sap:
            self.unit.display.connected(stm)
        return True

    def _message(self, stm: Stm, sap: int, packets: list[Packet]) -> None:
        unit = self.unit
        # The report holds for the whole message, wherever it stands. A spare value is a state that no STM may be in.
        state = next(
            (STATES.get(p.values["NID_STMSTATE"], "spare") for p in packets if p.nid == Nid.STATE_REPORT), None
        )
        fresh = sap in stm.opening
        if fresh and not self.is_opening(state):
            return
        if fresh and not self._establish(stm, sap, packets, state):
            return
        if state and (sap == Sap.CONTROL or state == State.FA):
            unit.manager.report(stm, state, connecting=fresh)
        if state and sap in _DMI_SAPS:
            unit.display.report(stm, state)
        for packet in packets:
            unit.recorder.received(stm, packet)
            if not stm.failed:
                self._deliver(stm, sap, packet.nid, packet.values, state)

    def _deliver(self, stm: Stm, sap: int, nid: int, values: Values, state: str | None) -> None:
        unit = self.unit
        match nid:
            case Nid.OVERRIDE_ACTIVATION:
                unit.modes.national_override(stm)
            case Nid.STATE_REQUEST:
                unit.manager.request(stm, STATES.get(values["NID_STMSTATEREQUEST"], "spare"))
            case Nid.MAX_SPEED:
                unit.speeds.take_max_speed(stm, values)
            case Nid.SYSTEM_SPEED:
                unit.speeds.take_system_speed(stm, values)
            case Nid.NATIONAL_TRIP:
                unit.manager.national_trip(stm)
            case Nid.TEST_REQUEST:
                unit.control.test_requested(stm)
            case Nid.TEST_END:
                unit.control.test_ended(stm, values)
            case (
                Nid.BUTTON_REQUEST | Nid.INDICATOR_REQUEST | Nid.TEXT | Nid.DELETE_TEXT | Nid.SUPERVISION | Nid.SOUND
            ) if sap == unit.display.sap:
                unit.display.take(stm, nid, values, state)
            case Nid.BRAKE_COMMAND:
                unit.brakes.command(stm, values)
            case Nid.SPECIFIC_BRAKE_COMMAND | Nid.TRAIN_COMMAND:
                unit.tiu.command(stm, values)
            case Nid.ENTRY_REQUEST:
                unit.entry.take_request(stm, values)
            case Nid.DATA_NEED:
                unit.entry.take_need(stm, bool(values["Q_DATAENTRY"]))
            case Nid.VIEW_VALUES:
                unit.view.take_values(stm, values)

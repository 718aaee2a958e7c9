"""Faults in what the STM sends, and on which connection."""

from collections.abc import Callable
from dataclasses import replace

from core.language import Packet
from core.language.names import Nid, State
from core.reference.stm.data import Entry
from core.reference.stm.design import Outgoing
from core.reference.stm.faults.catalogue import fault
from core.reference.stm.machine import Stm
from core.trace.frames import Frame, Kind, Sap


def _withholding(withheld: Callable[[Stm, int, Entry], bool]) -> type[Stm]:
    class Withholding(Stm):
        def send(self, sap: int, *packets: Outgoing) -> None:
            if not any(withheld(self, nid, values) for nid, values in packets):
                super().send(sap, *packets)

    return Withholding


fault("no-data-need", "8.2.1.4", "Requests CO without having said whether it needs data")(
    _withholding(lambda stm, nid, _: nid == Nid.DATA_NEED and stm.state == State.PO)
)
fault("no-de-request", "8.3.1.5", "Never requests DE, though it needs data")(
    _withholding(lambda _, nid, values: nid == Nid.STATE_REQUEST and values["NID_STMSTATEREQUEST"] == State.DE)
)
fault("no-cs-request", "8.4.1.3", "Does not request CS after the STOP flag")(
    _withholding(lambda stm, nid, _: nid == Nid.STATE_REQUEST and stm.data.phase == "stopped")
)
fault("no-cs-request-without-data", "8.4.1.4", "Does not request CS after a data entry that gave it no values")(
    _withholding(lambda stm, nid, _: nid == Nid.STATE_REQUEST and stm.state == State.DE and not stm.data.values)
)
fault("no-data-request", "10.7.4.5", "Never sends its data entry request")(
    _withholding(lambda _, nid, values: nid == Nid.ENTRY_REQUEST and bool(values["items"]))
)
fault("no-data-request-in-mission", "10.7.4.5", "Does not answer the Train Data of an entry in CS, HS or DA")(
    _withholding(lambda stm, nid, _: nid == Nid.ENTRY_REQUEST and stm.state in (State.CS, State.HS, State.DA))
)
fault("no-end-of-entry", "10.7.4.8", "Never sends the End of Specific NTC Data Entry")(
    _withholding(lambda _, nid, values: nid == Nid.ENTRY_REQUEST and not values["items"])
)
fault("no-data-view", "10.8.1.3", "Does not answer the request for data view values")(
    _withholding(lambda _, nid, __: nid == Nid.VIEW_VALUES)
)
fault("no-trip-report", "9.2.1.3", "Does not report its National Trip Procedure")(
    _withholding(lambda _, nid, __: nid == Nid.NATIONAL_TRIP)
)
fault("no-end-of-test", "10.9.1.3", "Does not report the end of a test")(
    _withholding(lambda _, nid, __: nid == Nid.TEST_END)
)
fault("no-brake-command", "5.2.5.1", "Does not pass a national brake demand on to the BIU Function")(
    _withholding(lambda _, nid, __: nid == Nid.BRAKE_COMMAND)
)
fault("no-brake-release", "5.2.5.1", "Never releases a brake that it has commanded")(
    _withholding(lambda _, nid, values: nid == Nid.BRAKE_COMMAND and set(values.values()) == {"release"})
)
fault("no-train-command", "5.2.4.3", "Does not pass its train commands on to the TIU Function")(
    _withholding(lambda _, nid, __: nid == Nid.TRAIN_COMMAND)
)
fault("no-override-report", "10.10.1.2", "Does not report its override")(
    _withholding(lambda _, nid, __: nid == Nid.OVERRIDE_ACTIVATION)
)
fault("no-max-speed", "8.6.1.2", "Does not send the speed that it needs at the border")(
    _withholding(lambda _, nid, __: nid == Nid.MAX_SPEED)
)
fault("no-juridical-data", "5.2.6.1", "Does not send its juridical data")(
    _withholding(lambda _, nid, __: nid == Nid.JURIDICAL_DATA)
)


# State reports and connections


def _reporting(nid: int, state: str | None) -> type[Stm]:
    class Reporting(Stm):
        def transmit(self, sap: int, packets: list[Outgoing]) -> None:
            if any(each == nid for each, _ in packets):
                report: list[Outgoing] = [(Nid.STATE_REPORT, {"NID_STMSTATE": state})] if state else []
                packets = report + [packet for packet in packets if packet[0] != Nid.STATE_REPORT]
            super().transmit(sap, packets)

    return Reporting


fault("entry-without-report", "9.3.1.4", "Sends STM-179 with no state report")(_reporting(Nid.ENTRY_REQUEST, None))
fault("view-without-report", "9.3.1.4", "Sends STM-183 with no state report")(_reporting(Nid.VIEW_VALUES, None))
fault("entry-with-stale-report", "9.3.1.4", "Reports DE with STM-179, whatever its state")(
    _reporting(Nid.ENTRY_REQUEST, State.DE)
)
fault("view-with-stale-report", "9.3.1.4", "Reports CS with STM-183, whatever its state")(
    _reporting(Nid.VIEW_VALUES, State.CS)
)


@fault("reports-on-control-only", "9.3.1.4", "Reports a change of state on the STM Control connection only")
class _ReportsOnControlOnly(Stm):
    def send(self, sap: int, *packets: Outgoing) -> None:
        if packets or sap == Sap.CONTROL:
            super().send(sap, *packets)


@fault("version-without-report", "7.1.2.1", "Opens connections other than STM Control with no state report")
class _VersionWithoutReport(Stm):
    def transmit(self, sap: int, packets: list[Outgoing]) -> None:
        super().transmit(sap, packets[:1] if packets[0][0] == 1 and sap != Sap.CONTROL else packets)


@fault("wrong-nid-stm", "9.3.1.3", "Puts another NID_STM into the header of its data view messages")
class _WrongIdentity(Stm):
    def emit(self, frame: Frame) -> None:
        if frame.kind == Kind.DATA and any(packet.nid == Nid.VIEW_VALUES for packet in frame.decoded.packets):
            frame = replace(frame, payload=bytes([frame.nid_stm ^ 1]) + frame.payload[1:])
        super().emit(frame)


@fault("talks-in-fa", "8.8.1.2", "Releases its brakes with a command after it has reported FA")
class _TalksInFailure(Stm):
    def enter(self, state: str) -> None:
        super().enter(state)
        if state == State.FA and Sap.BIU in self.connections.established:
            self.transmit(
                Sap.BIU, [self.report(Sap.BIU), (Nid.BRAKE_COMMAND, {"M_BIEB_CMD": "release", "M_BISB_CMD": "release"})]
            )


@fault("brakes-outside-da", "5.3.1.1", "Sends a brake command on entering HS")
class _BrakesOutsideDataAvailable(Stm):
    def enter(self, state: str) -> None:
        super().enter(state)
        if state == State.HS:
            self.send(Sap.BIU, (Nid.BRAKE_COMMAND, {"M_BIEB_CMD": "apply", "M_BISB_CMD": "keep"}))


@fault("keeps-dmi-channel", "13.3.1.2", "Stays on its first DMI channel when another becomes active")
class _KeepsDmiChannel(Stm):
    def take(self, packet: Packet) -> None:
        if packet.nid != Nid.DMI_CHANNEL or self.dmi_sap is None:
            super().take(packet)


@fault("juridical-time-stands", "14.1.1.3", "Stamps all its juridical data with the time 0")
class _JuridicalTimeStands(Stm):
    def send(self, sap: int, *packets: Outgoing) -> None:
        super().send(sap, *((nid, each | {"T_JD": 0} if "T_JD" in each else each) for nid, each in packets))


fault("no-system-speed", "8.6.1.3", "Does not send the speed that it needs before the border")(
    _withholding(lambda _, nid, __: nid == Nid.SYSTEM_SPEED)
)


@fault("speeds-stale", "8.6.1.2", "Repeats its first max speed and system speed in place of later ones")
class _SpeedsStale(Stm):
    _first: dict[int, Entry]

    def power(self, on: bool) -> None:
        self._first = {}
        super().power(on)

    def send(self, sap: int, *packets: Outgoing) -> None:
        speeds = (Nid.MAX_SPEED, Nid.SYSTEM_SPEED)
        super().send(sap, *((n, self._first.setdefault(n, each) if n in speeds else each) for n, each in packets))

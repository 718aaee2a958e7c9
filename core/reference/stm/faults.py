"""Mistakes that a supplier of STMs might make. Each is a subclass, so the plain STM knows of none."""

from collections.abc import Callable
from dataclasses import replace

from core.clock import SECOND
from core.language import Packet
from core.language.names import Nid, Order, State, ordered_state
from core.reference.fault import Fault
from core.reference.stm.data import Entry
from core.reference.stm.design import Outgoing
from core.reference.stm.machine import TRANSITIONS, Stm
from core.trace.frames import Frame, Kind, Sap

FAULTY: dict[str, type[Stm]] = {}
_faults: list[Fault] = []
_LATE = 12 * SECOND


def _fault(name: str, clause: str, description: str) -> Callable[[type[Stm]], type[Stm]]:
    def register(kind: type[Stm]) -> type[Stm]:
        _faults.append(Fault(f"stm-{name}", "stm", clause if " " in clause else f"SUBSET-035 {clause}", description))
        FAULTY[f"stm-{name}"] = kind
        return kind

    return register


def _is_stop(packet: Packet) -> bool:
    return packet.nid == Nid.ENTRY_FLAG and not packet.values["M_DATAENTRYFLAG"]


# State orders


def _ignoring(ignored: str, only_in: str = "") -> type[Stm]:
    class Ignoring(Stm):
        def obey(self, order: str) -> None:
            if order != ignored or only_in not in ("", self.state):
                super().obey(order)

    return Ignoring


def _obeying_late(slow: str, seconds: int) -> type[Stm]:
    class Late(Stm):
        def obey(self, order: str) -> None:
            obey = super().obey
            if order == slow:
                self.after(seconds * SECOND, lambda: obey(order))
            else:
                obey(order)

    return Late


_fault("ignores-fa-order", "9.2.1.2", "Ignores the order to FA")(_ignoring(State.FA))
for _state in (State.PO, State.CO, State.DE, State.CS, State.HS, State.DA):
    _fault(f"ignores-fa-order-in-{_state.lower()}", "9.2.1.2", f"Ignores the order to FA while in {_state}")(
        _ignoring(State.FA, _state)
    )
_fault("ignores-conditional-cs", "9.2.1.2", "Stays in DA on a conditional order to CS")(_ignoring(Order.C_CS))
_fault("late-fa-report", "9.3.1.4", "Reports FA 12 s after the order")(_obeying_late(State.FA, 12))
_fault("late-da-report", "10.3.2.4", "Reports DA 7 s after the order, where 5 s are allowed")(
    _obeying_late(State.DA, 7)
)


@_fault("cs-without-order", "9.2.1.1", "Goes from DE to CS as soon as it has requested that, and confirms the order")
class _CsWithoutOrder(Stm):
    def send(self, sap: int, *packets: Outgoing) -> None:
        super().send(sap, *packets)
        if self.state == State.DE and (Nid.STATE_REQUEST, {"NID_STMSTATEREQUEST": State.CS}) in packets:
            self.enter(State.CS)

    def obey(self, order: str) -> None:
        if (self.state, order) == (State.CS, Order.U_CS):
            self.send(Sap.CONTROL)
        else:
            super().obey(order)


@_fault("accepts-illegal-order", "9.3.1.2", "Follows an order that the transition table does not allow")
class _AcceptsIllegalOrder(Stm):
    def obey(self, order: str) -> None:
        if (self.state, order) in TRANSITIONS or order == "spare":
            super().obey(order)
        else:
            self.enter(ordered_state(order))


@_fault("leaves-trip-early", "9.2.1.2", "Follows a conditional order to CS during its National Trip Procedure")
class _LeavesTripEarly(Stm):
    def obey(self, order: str) -> None:
        super().obey(Order.U_CS if (self.state, order) == (State.DA, Order.C_CS) else order)


@_fault("restarts-after-fa", "9.2.1.1", "Goes from FA back to CS after 1 s")
class _RestartsAfterFailure(Stm):
    def enter(self, state: str) -> None:
        super().enter(state)
        if state == State.FA:
            self.after(SECOND, self._recover)

    def _recover(self) -> None:
        self.state = State.CS
        self.enter(State.CS)


# Packets that are never sent


def _withholding(withheld: Callable[[Stm, int, Entry], bool]) -> type[Stm]:
    class Withholding(Stm):
        def send(self, sap: int, *packets: Outgoing) -> None:
            if not any(withheld(self, nid, values) for nid, values in packets):
                super().send(sap, *packets)

    return Withholding


_fault("no-data-need", "8.2.1.4", "Requests CO without having said whether it needs data")(
    _withholding(lambda stm, nid, _: nid == Nid.DATA_NEED and stm.state == State.PO)
)
_fault("no-de-request", "8.3.1.5", "Never requests DE, though it needs data")(
    _withholding(lambda _, nid, values: nid == Nid.STATE_REQUEST and values["NID_STMSTATEREQUEST"] == State.DE)
)
_fault("no-cs-request", "8.4.1.3", "Does not request CS after the STOP flag")(
    _withholding(lambda stm, nid, _: nid == Nid.STATE_REQUEST and stm.data.phase == "stopped")
)
_fault("no-cs-request-without-data", "8.4.1.4", "Does not request CS after a data entry that gave it no values")(
    _withholding(lambda stm, nid, _: nid == Nid.STATE_REQUEST and stm.state == State.DE and not stm.data.values)
)
_fault("no-data-request", "10.7.4.5", "Never sends its data entry request")(
    _withholding(lambda _, nid, values: nid == Nid.ENTRY_REQUEST and bool(values["items"]))
)
_fault("no-data-request-in-mission", "10.7.4.5", "Does not answer the Train Data of an entry in CS, HS or DA")(
    _withholding(lambda stm, nid, _: nid == Nid.ENTRY_REQUEST and stm.state in (State.CS, State.HS, State.DA))
)
_fault("no-end-of-entry", "10.7.4.8", "Never sends the End of Specific NTC Data Entry")(
    _withholding(lambda _, nid, values: nid == Nid.ENTRY_REQUEST and not values["items"])
)
_fault("no-data-view", "10.8.1.3", "Does not answer the request for data view values")(
    _withholding(lambda _, nid, __: nid == Nid.VIEW_VALUES)
)
_fault("no-trip-report", "9.2.1.3", "Does not report its National Trip Procedure")(
    _withholding(lambda _, nid, __: nid == Nid.NATIONAL_TRIP)
)
_fault("no-end-of-test", "10.9.1.3", "Does not report the end of a test")(
    _withholding(lambda _, nid, __: nid == Nid.TEST_END)
)
_fault("no-brake-command", "5.2.5.1", "Does not pass a national brake demand on to the BIU Function")(
    _withholding(lambda _, nid, __: nid == Nid.BRAKE_COMMAND)
)
_fault("no-brake-release", "5.2.5.1", "Never releases a brake that it has commanded")(
    _withholding(lambda _, nid, values: nid == Nid.BRAKE_COMMAND and set(values.values()) == {"release"})
)
_fault("no-train-command", "5.2.4.3", "Does not pass its train commands on to the TIU Function")(
    _withholding(lambda _, nid, __: nid == Nid.TRAIN_COMMAND)
)
_fault("no-override-report", "10.10.1.2", "Does not report its override")(
    _withholding(lambda _, nid, __: nid == Nid.OVERRIDE_ACTIVATION)
)
_fault("no-max-speed", "8.6.1.2", "Does not send the speed that it needs at the border")(
    _withholding(lambda _, nid, __: nid == Nid.MAX_SPEED)
)
_fault("no-juridical-data", "5.2.6.1", "Does not send its juridical data")(
    _withholding(lambda _, nid, __: nid == Nid.JURIDICAL_DATA)
)


# The STOP flag


@_fault("fails-on-stop", "8.4.1.4", "Goes to FA when a data entry is stopped before its end")
class _FailsOnStop(Stm):
    def take(self, packet: Packet) -> None:
        if _is_stop(packet) and self.data.phase != "ended":
            self.enter(State.FA)
        else:
            super().take(packet)


@_fault("disconnects-on-stop", "8.3.1.6", "Closes STM Control when a data entry is stopped before its end")
class _DisconnectsOnStop(Stm):
    def take(self, packet: Packet) -> None:
        if _is_stop(packet) and self.data.phase != "ended":
            self.connections.close(Sap.CONTROL, final=True)
        else:
            super().take(packet)


# State reports and connections


def _reporting(nid: int, state: str | None) -> type[Stm]:
    class Reporting(Stm):
        def transmit(self, sap: int, packets: list[Outgoing]) -> None:
            if any(each == nid for each, _ in packets):
                report: list[Outgoing] = [(Nid.STATE_REPORT, {"NID_STMSTATE": state})] if state else []
                packets = report + [packet for packet in packets if packet[0] != Nid.STATE_REPORT]
            super().transmit(sap, packets)

    return Reporting


_fault("entry-without-report", "9.3.1.4", "Sends STM-179 with no state report")(_reporting(Nid.ENTRY_REQUEST, None))
_fault("view-without-report", "9.3.1.4", "Sends STM-183 with no state report")(_reporting(Nid.VIEW_VALUES, None))
_fault("entry-with-stale-report", "9.3.1.4", "Reports DE with STM-179, whatever its state")(
    _reporting(Nid.ENTRY_REQUEST, State.DE)
)
_fault("view-with-stale-report", "9.3.1.4", "Reports CS with STM-183, whatever its state")(
    _reporting(Nid.VIEW_VALUES, State.CS)
)


@_fault("reports-on-control-only", "9.3.1.4", "Reports a change of state on the STM Control connection only")
class _ReportsOnControlOnly(Stm):
    def send(self, sap: int, *packets: Outgoing) -> None:
        if packets or sap == Sap.CONTROL:
            super().send(sap, *packets)


@_fault("version-without-report", "7.1.2.1", "Opens connections other than STM Control with no state report")
class _VersionWithoutReport(Stm):
    def transmit(self, sap: int, packets: list[Outgoing]) -> None:
        super().transmit(sap, packets[:1] if packets[0][0] == 1 and sap != Sap.CONTROL else packets)


@_fault("wrong-nid-stm", "9.3.1.3", "Puts another NID_STM into the header of its data view messages")
class _WrongIdentity(Stm):
    def emit(self, frame: Frame) -> None:
        if frame.kind == Kind.DATA and any(packet.nid == Nid.VIEW_VALUES for packet in frame.decoded.packets):
            frame = replace(frame, payload=bytes([frame.nid_stm ^ 1]) + frame.payload[1:])
        super().emit(frame)


@_fault("talks-in-fa", "8.8.1.2", "Releases its brakes with a command after it has reported FA")
class _TalksInFailure(Stm):
    def enter(self, state: str) -> None:
        super().enter(state)
        if state == State.FA and Sap.BIU in self.connections.established:
            self.transmit(
                Sap.BIU, [self.report(Sap.BIU), (Nid.BRAKE_COMMAND, {"M_BIEB_CMD": "release", "M_BISB_CMD": "release"})]
            )


@_fault("brakes-outside-da", "5.3.1.1", "Sends a brake command on entering HS")
class _BrakesOutsideDataAvailable(Stm):
    def enter(self, state: str) -> None:
        super().enter(state)
        if state == State.HS:
            self.send(Sap.BIU, (Nid.BRAKE_COMMAND, {"M_BIEB_CMD": "apply", "M_BISB_CMD": "keep"}))


@_fault("keeps-dmi-channel", "13.3.1.2", "Stays on its first DMI channel when another becomes active")
class _KeepsDmiChannel(Stm):
    def take(self, packet: Packet) -> None:
        if packet.nid != Nid.DMI_CHANNEL or self.dmi_sap is None:
            super().take(packet)


# The content of data entry requests and data views


def _altering(altered: int, alter: Callable[[list[Entry]], list[Entry]]) -> type[Stm]:
    class Altering(Stm):
        def send_set(self, nid: int, entries: list[Entry]) -> None:
            super().send_set(nid, alter(entries) if nid == altered and entries else entries)

    return Altering


def _sixteen_items(entries: list[Entry]) -> list[Entry]:
    more = [{"NID_DATA": 200 + n, "X_CAPTION": f"Spare {n + 1}", "X_VALUE": "0"} for n in range(len(entries), 16)]
    return entries + more


def _long_label(entries: list[Entry]) -> list[Entry]:
    return [entries[0] | {"X_CAPTION": "Brake weight in tonne"}, *entries[1:]]


def _long_value(entries: list[Entry]) -> list[Entry]:
    # In an item of its own where there is room, so that entering the defaults still ends the dialogue.
    return [*entries[:14], {"NID_DATA": 199, "X_CAPTION": "Vehicle number", "X_VALUE": "91806185001"}]


def _never_last(endless: int) -> type[Stm]:
    class NeverLast(Stm):
        def send(self, sap: int, *packets: Outgoing) -> None:
            if packets and packets[0][0] == endless and packets[0][1]["items"]:
                packets = ((endless, packets[0][1] | {"Q_FOLLOWING": 1}),)
            super().send(sap, *packets)

    return NeverLast


def _answering_late(slow: int) -> type[Stm]:
    class Late(Stm):
        def send_set(self, nid: int, entries: list[Entry]) -> None:
            send_set = super().send_set
            if nid == slow:
                self.after(_LATE, lambda: send_set(nid, entries))
            else:
                send_set(nid, entries)

    return Late


for _nid, _word, _what, _count, _timeout in (
    (Nid.ENTRY_REQUEST, "entry", "data entry request", "15.2.1.1", "10.7.4.9"),
    (Nid.VIEW_VALUES, "view", "data view", "15.2.1.3", "10.8.1.5"),
):
    _fault(f"{_word}-16-items", _count, f"Its {_what} has 16 items")(_altering(_nid, _sixteen_items))
    _fault(f"{_word}-long-label", "15.2.1.4", f"Its {_what} has a label of 21 characters")(_altering(_nid, _long_label))
    _fault(f"{_word}-long-value", "15.2.1.4", f"Its {_what} has a value of 11 characters")(_altering(_nid, _long_value))
    _fault(f"{_word}-never-last", "SUBSET-058 8.1.99", f"Never clears Q_FOLLOWING in its {_what}")(_never_last(_nid))
    _fault(f"{_word}-late", _timeout, f"Sends its {_what} after 12 s")(_answering_late(_nid))


@_fault("view-though-none", "10.8.1.3", "Sends data view values though it is declared to have none")
class _ViewThoughNone(Stm):
    def send_set(self, nid: int, entries: list[Entry]) -> None:
        super().send_set(
            nid, [self.data.shown(item) for item in self.design.items] if nid == Nid.VIEW_VALUES else entries
        )


@_fault("view-always-empty", "10.8.1.3", "Answers that it has no data view values though it has some")
class _ViewAlwaysEmpty(Stm):
    def send_set(self, nid: int, entries: list[Entry]) -> None:
        super().send_set(nid, [] if nid == Nid.VIEW_VALUES else entries)


@_fault("entry-though-no-need", "10.7.4.5", "Asks for data though it has announced that it needs none")
class _EntryThoughNoNeed(Stm):
    def send_set(self, nid: int, entries: list[Entry]) -> None:
        asks = nid == Nid.ENTRY_REQUEST and not self.data.needed
        super().send_set(nid, [self.data.shown(item) for item in self.design.items] if asks else entries)


@_fault("juridical-time-stands", "14.1.1.3", "Stamps all its juridical data with the time 0")
class _JuridicalTimeStands(Stm):
    def send(self, sap: int, *packets: Outgoing) -> None:
        super().send(sap, *((nid, each | {"T_JD": 0} if "T_JD" in each else each) for nid, each in packets))


FAULTS: tuple[Fault, ...] = tuple(_faults)

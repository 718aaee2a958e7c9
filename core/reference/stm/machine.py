"""The STM's states and its side of the STM Control connection (SUBSET-035 chapters 8 and 9)."""

import heapq
import itertools
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from core.clock import MS, Time
from core.language import Packet, encode_message, variable
from core.language.names import Nid, Order, State
from core.reference.stm.connections import VERSION, Connections
from core.reference.stm.data import LONGEST_AT_SL_4, Entry, NationalData, split
from core.reference.stm.design import Design, Outgoing
from core.reference.stm.national import National
from core.signals.catalogue import read_signal
from core.trace.frames import ALL_STMS, DMI_CHANNELS, FUNCTIONS, Frame, Hello, Kind, Sap

REACTION = 50 * MS
HELLO = Hello("stm", "Reference STM", ("power", "configure", "national"), simulated=True)

# 9.2.1.1: the state that an order leads to. Any order that is not here leads to FA (condition 16, and 9.3.1.2).
TRANSITIONS: dict[tuple[str, str], str] = {
    (State.PO, Order.CO): State.CO,  # 2
    (State.CO, Order.DE): State.DE,  # 3
    (State.CO, Order.U_CS): State.CS,  # 4a
    (State.DE, Order.U_CS): State.CS,  # 4a
    (State.HS, Order.U_CS): State.CS,  # 4a
    (State.DA, Order.U_CS): State.CS,  # 4a
    (State.DA, Order.C_CS): State.CS,  # 4b, once there is no National Trip Procedure
    (State.CS, Order.HS): State.HS,  # 6
    (State.CS, Order.DA): State.DA,  # 9
    (State.HS, Order.DA): State.DA,  # 9
}

_BROKEN = frozenset({"length", "truncated", "trailing-data"})
_CONFIGURABLE = ("nid_stm", "needs_data", "data_view", "rejects")


class Stm:
    """Inputs wait in one queue for the reaction time, so outputs keep their order and carry the state of the moment.

    The faults override the public methods.
    """

    def __init__(self, design: Design, reaction: Callable[[], Time] | None = None) -> None:
        self.design = self._delivered = design
        self.now: Time = 0
        self._reaction = reaction or (lambda: REACTION)
        self._order = itertools.count()
        self._outputs: list[Frame] = []
        self._time_offset: Time = 0
        self._powered = False
        self._reset()

    def _reset(self) -> None:
        self.state = State.NP
        self.nid_stm = self.design.nid_stm
        self.mode = ""
        self.dmi_sap: int | None = None
        self.connections = Connections(self)
        self.data = NationalData(self)
        self.national = National(self)
        self._agenda: list[tuple[Time, int, Callable[[], None]]] = []
        self._busy_until: Time = 0
        self._received: set[int] = set()
        self._unavailable: set[int] = set()
        self._requested = ""
        self._leaving = False
        self._odometer_usable = True

    @property
    def deadline(self) -> Time | None:
        return self._agenda[0][0] if self._agenda else None

    @property
    def reference_time(self) -> int:
        return (self.now + self._time_offset) // MS % 2**32

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        self._run_until(now)
        if frame is not None:
            self._arrive(frame)
            self._run_until(now)
        outputs, self._outputs = self._outputs, []
        return outputs

    def after(self, delay: Time, action: Callable[[], None]) -> None:
        heapq.heappush(self._agenda, (self.now + delay, next(self._order), action))

    def react(self, action: Callable[[], None]) -> None:
        """Act after the reaction time, but never ahead of an earlier input."""
        self._busy_until = max(self._busy_until, self.now + max(0, self._reaction()))
        self.after(self._busy_until - self.now, action)

    def resume(self, now: Time, state: str, established: Iterable[int]) -> None:
        """Be powered and in this state, as if it had come here by itself. It has heard the addresses and the mode."""
        self.now, self.state, self._powered = now, state, True
        self._received |= {Nid.ADDRESSES, Nid.ETCS_STATUS}
        for sap in established:
            self.connections[sap].phase, self.connections[sap].reported = "established", state

    def assume(self, state: str) -> None:
        """Take a state without telling anybody. What it had asked for in the last one is forgotten."""
        self.state, self._requested, self._leaving = state, "", False

    def _run_until(self, now: Time) -> None:
        while self._agenda and self._agenda[0][0] <= now:
            self.now, _, action = heapq.heappop(self._agenda)
            action()
            self.advance()
        self.now = now

    def _arrive(self, frame: Frame) -> None:
        if frame.kind == Kind.HELLO:
            self.emit(HELLO.frame())
        elif frame.kind == Kind.SIGNAL:
            reading = read_signal(frame)
            if not reading.problem:
                self._signal(reading.name, reading.value)
        elif frame.kind == Kind.TIME and len(frame.payload) == 4:
            self._time_offset = int.from_bytes(frame.payload, "big") * MS - self.now
        elif self.state in (State.NP, State.FA):
            return
        elif frame.kind == Kind.DATA and (frame.nid_stm, frame.sap) == (ALL_STMS, Sap.ODOMETER):
            self._odometer(frame)
        elif frame.nid_stm == self.nid_stm and frame.kind == Kind.DATA:
            self.react(lambda: self._message(frame))
        elif frame.nid_stm == self.nid_stm and frame.kind == Kind.DISCONNECT:
            self.react(lambda: self.connections.closed(frame.sap, final=frame.final))

    def _signal(self, name: str, value: Any) -> None:
        if name == "configure":
            self.design = replace(self._delivered, **{k: value[k] for k in _CONFIGURABLE if value[k] is not None})
        elif name == "power" and value != self._powered:
            self.power(value)
        elif name == "national" and self._powered:
            self.react(lambda: self.national.act(value["action"], value["on"], value["speed"], value["distance"]))

    def power(self, on: bool) -> None:
        self._powered = on
        self._reset()  # Condition 15
        if on:
            self.react(self.start)

    def fail(self) -> None:
        self.enter(State.FA)  # Condition 17

    def start(self, state: str = State.PO) -> None:
        self.state, self.nid_stm = state, self.design.nid_stm  # Condition 1
        self.connect()

    def _odometer(self, frame: Frame) -> None:
        for packet in frame.decoded.packets:
            if packet.nid == Nid.VERSION and packet.complete:
                self._odometer_usable = packet.values["N_VERMAJOR"] == VERSION  # 7.2.1.5
            elif (
                packet.nid == Nid.ODOMETER_PARAMETERS
                and packet.complete
                and self._odometer_usable
                and Nid.ODOMETER_PARAMETERS not in self._received
            ):
                self.react(lambda: self._received.add(Nid.ODOMETER_PARAMETERS))

    def _message(self, frame: Frame) -> None:
        decoded, sap = frame.decoded, frame.sap
        if decoded.header.get("NID_STM") != self.nid_stm or any(each.code in _BROKEN for each in decoded.findings):
            return
        for packet in decoded.packets:  # SUBSET-058 6.1.4.13
            if self.state == State.FA:
                return
            if packet.definition.sender == "stm" or FUNCTIONS.get(sap) not in packet.definition.connections:
                continue
            if packet.nid == Nid.VERSION:
                if self.connections.check_version(sap, packet.values["N_VERMAJOR"]):
                    self.established(sap)
            elif self.connections[sap].phase == "established":
                self.take(packet)
                self.advance()

    def take(self, packet: Packet) -> None:
        nid, values = packet.nid, packet.values
        self._received.add(nid)
        if nid == Nid.STATE_ORDER:
            self.obey(variable("NID_STMSTATEORDER").labels.get(values["NID_STMSTATEORDER"], "spare"))
        elif nid == Nid.ETCS_STATUS:
            self.mode = variable("M_MODESTM").labels[values["M_MODESTM"]]
        elif nid == Nid.ADDRESSES:
            levels = {sap: values[f"Q_ADDR_DMI_CHANNEL{channel}"] for channel, sap in DMI_CHANNELS.items()}
            levels[Sap.JURIDICAL] = values["Q_ADDR_JD"]
            self._unavailable = {sap for sap, level in levels.items() if level == 3}
            self.connect()
        elif nid == Nid.DMI_CHANNEL:
            before, self.dmi_sap = self.dmi_sap, DMI_CHANNELS.get(values["NID_DMICHANNEL"])
            self.connect()
            if self.dmi_sap != before:
                self.national.draw()  # 13.3.1.4
        elif nid == Nid.ENTRY_FLAG:
            self.data.flag(start=bool(values["M_DATAENTRYFLAG"]))
        elif nid == Nid.TRAIN_DATA:
            self.data.train_data()
        elif nid == Nid.ENTRY_VALUES:
            self.data.check(values["items"])
        elif nid == Nid.VIEW_REQUEST:
            if self.state in (State.CS, State.HS, State.DA):
                self.data.view()
        else:
            self.national.take(nid, values)

    def connect(self) -> None:
        """Open what is wanted and closed: STM Control (8.2.1.3), the rest once the addresses are known (8.2.1.5)."""
        self.connections.open(Sap.CONTROL)
        if Nid.ADDRESSES in self._received:
            for sap in (self.dmi_sap, *self.design.functions):
                if sap is not None and sap not in self._unavailable:
                    self.connections.open(sap)

    def established(self, sap: int) -> None:
        if self.connections[sap].reported != self.state:
            self.send(sap)
        if sap != Sap.CONTROL:
            self.national.restore(sap)
            return
        self._requested = ""  # A request may have gone down with the last connection.
        if self.state == State.PO:
            self.send(sap, (Nid.DATA_NEED, {"Q_DATAENTRY": self.data.needed}))  # 8.2.1.4

    def barred(self, sap: int) -> None:
        """A connection has ended for good. With no STM Control, the STM cannot go on."""
        if sap == Sap.CONTROL:
            self.fail()

    def obey(self, order: str) -> None:
        state = TRANSITIONS.get((self.state, order), State.FA)
        if order == Order.C_CS and state == State.CS:
            self._leaving = True
        else:
            self.enter(state)

    def enter(self, state: str) -> None:
        if self.state == State.FA:
            return
        self.assume(state)
        for sap in self.connections.established:  # 9.3.1.4 c
            self.send(sap)
        self.national.entered()

    def advance(self) -> None:
        """Do what the situation calls for, in whichever order its parts came about."""
        if self._leaving and (not self.national.tripped or self.mode == "TR"):  # Condition 4b, 9.2.1.3
            self.enter(State.CS)
        if self.connections[Sap.CONTROL].phase != "established" or self.state == State.FA:
            return
        if self.state == State.PO:
            if Nid.ETCS_STATUS in self._received:  # 8.2.1.6
                self._request(State.CO)
        elif self.state == State.CO:
            self._configure()
        elif self.data.phase == "answer_due":
            self.data.answer()
        elif self.state == State.DE and self.data.phase == "stopped":  # 8.4.1.3
            self._request(State.CS)

    def _configure(self) -> None:
        missing = self.design.configuration - self._received
        if self.mode in ("NL", "SL") and missing <= {Nid.ADDITIONAL_DATA, Nid.NATIONAL_VALUES}:  # 8.3.1.4
            self._request(State.CS)
        elif missing:
            return
        elif self.data.phase == "stopped":  # 8.3.1.3, Annex B
            self._request(State.CS)
        elif self.data.phase == "answer_due" and self.data.needed:  # 8.3.1.5
            self._request(State.DE)
        elif self.data.phase == "answer_due":
            self.data.answer()

    def _request(self, state: str) -> None:
        if self._requested != state:
            self._requested = state
            self.send(Sap.CONTROL, (Nid.STATE_REQUEST, {"NID_STMSTATEREQUEST": state}))

    def send_set(self, nid: int, entries: list[Entry]) -> None:
        """A data entry request or the values of a data view, in packets joined by Q_FOLLOWING."""
        parts = split(entries, self.design.items_per_packet)
        for number, part in enumerate(parts, 1):
            self.send(Sap.CONTROL, (nid, {"Q_FOLLOWING": number < len(parts), "items": part}))

    def send(self, sap: int, *packets: Outgoing) -> None:
        """One message with its state report (9.3.1.4 b). In FA, only the report may leave (8.8.1.2)."""
        if self.connections[sap].phase == "established" and not (packets and self.state == State.FA):
            report = self.report(sap)
            self.transmit(sap, [report, *packets] if self.design.report_first else [*packets, report])

    def report(self, sap: int) -> Outgoing:
        self.connections[sap].reported = self.state
        return Nid.STATE_REPORT, {"NID_STMSTATE": self.state}

    def transmit(self, sap: int, packets: list[Outgoing]) -> None:
        extra = self.design.extra_packets if self.state != State.FA else ()
        message = encode_message(self.nid_stm, [*packets, *extra], strict=False, padding=self.design.padding)
        if len(message) > LONGEST_AT_SL_4:
            message = encode_message(self.nid_stm, packets, strict=False, padding=self.design.padding)
        self.emit(Frame.data(self.nid_stm, sap, message))

    def emit(self, frame: Frame) -> None:
        self._outputs.append(frame)

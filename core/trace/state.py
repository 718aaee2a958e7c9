"""The whole bench at one instant, folded from the events before it."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

from core.clock import Time
from core.language import Packet, variable
from core.language.names import Nid, Order, State, ordered_state
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.asked import REQUESTS, Asked
from core.trace.events import Event, ExecutionStarted, LinkChanged, Traffic
from core.trace.frames import ALL_STMS, DMI_CHANNELS, Kind, Sap

_KMH_PER_CM_S = 0.036
_DMI_SAPS = frozenset(DMI_CHANNELS.values())


def label(packet: Packet, name: str) -> str:
    """The short label of one of a packet's variables: "FA", "SN"."""
    raw = packet.values[name]
    return variable(name).labels.get(raw, str(raw))


def level_of(packet: Packet) -> str:
    """The level in an STM-5, spelt as in the signals: "L1", "NTC 20"."""
    level = label(packet, "M_LEVEL")
    return f"NTC {packet.values['NID_NTC']}" if level == "NTC" else level


@dataclass(slots=True)
class BenchState:
    """Plain data. What is absent or None is unknown, never "released"."""

    signals: dict[str, Any] = field(default_factory=dict)
    """The last value of each known signal, both ways, with its defaults filled in."""
    states: dict[int, str] = field(default_factory=dict)
    """By NID_STM: the last state reported, or FA once that was ordered (SUBSET-035 10.3.2.3)."""
    orders: dict[int, str] = field(default_factory=dict)
    """By NID_STM: a state order that has not been followed yet."""
    connections: set[tuple[int, int]] = field(default_factory=set)
    """NID_STM and SAP of each open connection."""
    dmi_sap: int = Sap.DMI1
    mode: str | None = None
    level: str | None = None
    speed: float | None = None
    """km/h, from the odometer messages."""
    distance: float | None = None
    """Metres."""
    stm_emergency_brake: bool | None = None
    """What an STM commands with STM-128."""
    stm_service_brake: bool | None = None
    stm_traction_cut_off: bool | None = None
    """What an STM on a bus commands with STM-130."""
    asked: dict[int, Asked] = field(default_factory=dict)
    """By NID_STM, with the last to ask at the end. Only where no signal tells what the DMI shows."""
    touched: int | None = None
    """The time of the last `driver` signal."""

    def copy(self) -> Self:
        return replace(
            self,
            signals=dict(self.signals),
            states=dict(self.states),
            orders=dict(self.orders),
            asked=dict(self.asked),
            connections=set(self.connections),
        )

    def apply(self, event: Event) -> None:
        body = event.body
        if isinstance(body, Traffic):
            self._traffic(body, event)
        elif isinstance(body, ExecutionStarted):
            self._forget_protocol()
        elif isinstance(body, LinkChanged) and body.state in ("up", "lost"):
            self.signals.clear()

    def _forget_protocol(self) -> None:
        self.states.clear()
        self.orders.clear()
        self.asked.clear()
        self.connections.clear()
        self.dmi_sap = Sap.DMI1
        self.mode = self.level = self.speed = self.distance = self.touched = None
        self.stm_emergency_brake = self.stm_service_brake = self.stm_traction_cut_off = None

    def _traffic(self, traffic: Traffic, event: Event) -> None:
        frame = traffic.frame
        if frame.kind == Kind.DATA:
            for packet in frame.decoded.packets:
                if packet.complete:
                    self._packet(traffic, packet)
                    if frame.sap in _DMI_SAPS and "dmi_status" not in self.signals:
                        self._request(traffic, packet, event.time)
        elif frame.kind == Kind.SIGNAL:
            self._signal(traffic, event)
        elif frame.kind == Kind.CONNECT:
            self.connections.add((frame.nid_stm, frame.sap))
        elif frame.kind == Kind.DISCONNECT:
            self.connections.discard((frame.nid_stm, frame.sap))
            if frame.sap in (self.dmi_sap, Sap.CONTROL):
                self.asked.pop(frame.nid_stm, None)

    def _request(self, traffic: Traffic, packet: Packet, time: Time) -> None:
        nid_stm = traffic.frame.nid_stm
        if packet.nid in REQUESTS if traffic.from_stm else packet.nid == Nid.ACKNOWLEDGEMENT:
            self.asked[nid_stm] = self.asked.pop(nid_stm, Asked()).after(packet, time)

    def _signal(self, traffic: Traffic, event: Event) -> None:
        reading = read_signal(traffic.frame)
        signal = SIGNALS.get(reading.name)
        if signal is None or (signal.output != traffic.from_device and not traffic.played):
            return
        if reading.problem:
            self.signals.pop(reading.name, None)
            return
        was_off = self.signals.get("power") is False
        self.signals[reading.name] = reading.value
        if reading.name == "power" and not reading.value:
            self._forget_protocol()
        elif reading.name == "power" and was_off:
            # A report that was under way when the power went says nothing of the device that now starts.
            self.mode = self.level = None
        elif reading.name == "driver":
            self.touched = event.time
        elif reading.name in ("dmi_status", "jru"):
            self.mode = reading.value["mode"] or self.mode
            self.level = reading.value["level"] or self.level

    def _packet(self, traffic: Traffic, packet: Packet) -> None:
        nid_stm, values = traffic.frame.nid_stm, packet.values
        if traffic.from_stm:
            if packet.nid == Nid.STATE_REPORT and traffic.frame.sap == Sap.CONTROL:
                self._report(nid_stm, label(packet, "NID_STMSTATE"))
            elif packet.nid == Nid.BRAKE_COMMAND and not self._stands_by(traffic):
                self.stm_emergency_brake = _commanded(values["M_BIEB_CMD"], self.stm_emergency_brake)
                self.stm_service_brake = _commanded(values["M_BISB_CMD"], self.stm_service_brake)
            elif packet.nid == Nid.TRAIN_COMMAND and traffic.channel == "bus" and not self._stands_by(traffic):
                self.stm_traction_cut_off = _commanded(values["M_TITR_C_CMD"], self.stm_traction_cut_off)
        elif packet.nid == Nid.STATE_ORDER and nid_stm != ALL_STMS:
            order = label(packet, "NID_STMSTATEORDER")
            self.orders[nid_stm] = order
            if order == Order.FA:
                self.states[nid_stm] = order
                self.asked.pop(nid_stm, None)
        elif packet.nid == Nid.ETCS_STATUS:
            self.mode, self.level = label(packet, "M_MODESTM"), level_of(packet)
        elif packet.nid == Nid.DMI_CHANNEL:
            self.dmi_sap = DMI_CHANNELS.get(values["NID_DMICHANNEL"], self.dmi_sap)
        elif packet.nid == Nid.ODOMETRY:
            self.speed, self.distance = values["V_EST"] * _KMH_PER_CM_S, values["D_EST"] / 100

    def _stands_by(self, traffic: Traffic) -> bool:
        """Whether another STM on the bus is in DA, whose commands this one must not seem to take back."""
        active = [nid_stm for nid_stm, state in self.states.items() if state == State.DA]
        return traffic.channel == "bus" and bool(active) and traffic.frame.nid_stm not in active

    def _report(self, nid_stm: int, state: str) -> None:
        if state in (State.PO, State.CS, State.FA):  # SUBSET-035 13.2.1.6
            self.asked.pop(nid_stm, None)
        self.states[nid_stm] = state
        if state in (State.FA, State.PO) or ordered_state(self.orders.get(nid_stm, "")) == state:
            self.orders.pop(nid_stm, None)


def _commanded(command: int, before: bool | None) -> bool | None:
    """SUBSET-058 8.1.13 and 8.1.15: 2 releases and 3 keeps the output as it is."""
    return before if command == 3 else command != 2

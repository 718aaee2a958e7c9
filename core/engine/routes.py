"""Where the device's connections run on the bus: their addresses and safety levels, as its telegrams show them."""

from typing import NamedTuple

from core.clock import Time
from core.language.names import Nid
from core.layers import sll
from core.layers.parameters import Function, functions_in
from core.trace.events import BusRestarted, Event, Refusal, Telegram, Traffic
from core.trace.frames import Kind, Sap


class Route(NamedTuple):
    """As the device's first message on the connection has it."""

    seq: int
    time: Time
    onboard: int | None
    stm: int | None
    level: int | None


class Routes:
    def __init__(self) -> None:
        self.open: dict[tuple[int, int], Route] = {}
        """By NID_STM and SAP."""
        self.told: dict[int, dict[int, Function]] = {}
        """The last STM-2 to each STM."""
        self.reasons: dict[int, int] = {}
        """That of each disconnection by the device, by its seq."""
        self.refusals: list[tuple[Event, Refusal]] = []
        self.timed_out: set[tuple[int, int]] = set()
        """The connections that the bench has closed for their silence."""
        self._telegram: Telegram | None = None

    def forget(self) -> None:
        self.reasons.clear()
        self.refusals.clear()
        self.timed_out.clear()

    def feed(self, event: Event) -> None:
        body = event.body
        if isinstance(body, Telegram):
            self._telegram = body
        elif isinstance(body, Traffic) and body.channel == "bus" and self._telegram:
            self._traffic(event, body, self._telegram)
        elif isinstance(body, Refusal):
            self.refusals.append((event, body))
            self.timed_out |= {(nid_stm, body.sap) for nid_stm in body.stms if body.silence}
        elif isinstance(body, BusRestarted):
            self.open.clear()
            self.told.clear()

    def _traffic(self, event: Event, traffic: Traffic, telegram: Telegram) -> None:
        frame = traffic.frame
        key = frame.nid_stm, frame.sap
        if frame.kind in (Kind.CONNECT, Kind.DISCONNECT):
            self.open.pop(key, None)
        if frame.kind == Kind.CONNECT:
            self.timed_out.discard(key)
        if frame.kind == Kind.DISCONNECT and (content := sll.disconnect_in(telegram.data)):
            self.reasons[event.seq] = content.reason
        if frame.kind != Kind.DATA:
            return
        if traffic.from_device and (key not in self.open or frame.sap == Sap.ODOMETER):
            ends = (telegram.target, telegram.source) if traffic.from_stm else (telegram.source, telegram.target)
            self.open[key] = Route(event.seq, event.time, *ends, sll.level_of(telegram.command or 0))
        if frame.sap == Sap.CONTROL and not traffic.from_stm:
            for packet in frame.decoded.packets:
                if packet.nid == Nid.ADDRESSES and packet.complete:
                    self.told[frame.nid_stm] = functions_in(packet.values)

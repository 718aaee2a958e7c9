"""Takes the events of a trace in order, and hands each to the rules that it concerns."""

from collections.abc import Iterable, Iterator, Sequence

from core.clock import Time
from core.language import Decoded, Packet
from core.language.names import Nid, State
from core.monitor import brakes, connections, states, status, takeup
from core.monitor.bus.bus import Bus
from core.monitor.message import CONNECTION, CONNECTIONS, DIRECTION, content_findings, reported_state
from core.monitor.rules import RULES, rule
from core.monitor.watch import FRAME_CHECKS, MULTICAST_CHECKS, PACKET_CHECKS, SIGNAL_CHECKS, Charge, Debt, Watch
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.events import (
    Body,
    BusRestarted,
    Event,
    ExecutionEnded,
    ExecutionStarted,
    Finding,
    FramesLost,
    Imported,
    Incomplete,
    LinkChanged,
    Parties,
    Prompt,
    RunStarted,
    Stall,
    StepStarted,
    Telegram,
    Traffic,
)
from core.trace.frames import ALL_STMS, BUS_KINDS, FUNCTIONS, Frame, Kind, Sap, Side, sap_name

IDENTITY = rule(
    "nid-stm", "SUBSET-058 6.1.4.7", "The header has the NID_STM of its connection, and 255 in a multicast only."
)

_INTERRUPTIONS = (ExecutionStarted, LinkChanged, FramesLost, Stall)
"""The time before such an event does not count against a debt."""


class Monitor:
    """Checks one trace. It keeps no events, so its cost for each does not grow with the trace."""

    def __init__(self) -> None:
        self._watch = Watch()
        self._bus = Bus(self._watch)
        self._unpowered = False
        self._incomplete = False
        self._steps = 0

    @property
    def charges(self) -> Sequence[Charge]:
        """The errors of the device in the execution under way."""
        return self._watch.charges

    @property
    def longest(self) -> dict[str, Time]:
        """In the execution under way, by the keys of `core.trace.limits.LIMITS`."""
        return dict(self._watch.longest)

    def owed(self) -> list[Debt]:
        """What the device has still to send or do, and still has time for."""
        return self._watch.owed()

    def feed(self, event: Event) -> list[Finding]:
        """The findings that this event brings to light. That of a time-out names the event that started it."""
        watch, body = self._watch, event.body
        watch.now, watch.seq = event.time, event.seq
        if watch.agenda and watch.agenda[0][0] < event.time and not isinstance(body, _INTERRUPTIONS):
            self._bus.time_passes()
            watch.expire()
        if isinstance(body, Traffic):
            self._traffic(body)
            if self._incomplete:
                self._link_changed(LinkChanged("damaged"))
        elif not isinstance(body, Telegram):
            self._other(body)
        elif body.layer != "adaptor":
            self._bus.feed(body)
        found, watch.found = watch.found, []
        return found

    def finish(self) -> list[Finding]:
        """The findings that were held back, where a trace ends without its link being closed."""
        self._bus.end()
        found, self._watch.found = self._watch.found, []
        return found

    def _other(self, body: Body) -> None:
        watch = self._watch
        if isinstance(body, ExecutionStarted):
            watch.begin(body.plan)
            self._unpowered, self._steps = False, len(body.plan.steps)
        elif isinstance(body, LinkChanged):
            self._link_changed(body)
        elif isinstance(body, BusRestarted):
            self._bus = Bus(watch)
        elif isinstance(body, FramesLost):
            self._link_changed(LinkChanged("damaged"))
        elif isinstance(body, Stall):
            watch.stalled(body.length)
        elif isinstance(body, Parties):
            watch.judged = body.judged
        elif isinstance(body, Imported):
            watch.lost = True  # What came before the capture.
        elif isinstance(body, Incomplete):
            self._incomplete = True
        elif isinstance(body, RunStarted):
            watch.uncertainty = watch.least_uncertainty = body.uncertainty
        elif isinstance(body, StepStarted) and body.index == self._steps:
            watch.end_steps()
        elif isinstance(body, ExecutionEnded):
            watch.steps_over = False  # Free play may go on from here.
            watch.forgive_all()  # The bench may stop listening.
        elif isinstance(body, Prompt) and body.kind == "action":
            watch.prompted_at = watch.now
            watch.forgive_all()  # The operator may be cutting the power.

    def _link_changed(self, change: LinkChanged) -> None:
        watch = self._watch
        self._bus.end()
        if change.state == "up":  # It may be another device.
            self._bus = Bus(watch)
            self._incomplete = False
            watch.signals = {}
            watch.forget_notes()
            return
        # A lost frame may have been a change of an output. The bench's own inputs stay known.
        watch.signals = {name: value for name, value in watch.signals.items() if not SIGNALS[name].output}
        takeup.lose_all(watch)

    def _traffic(self, traffic: Traffic) -> None:
        watch, frame = self._watch, traffic.frame
        watch.nid_stm = frame.nid_stm if frame.kind in BUS_KINDS and frame.nid_stm != ALL_STMS else None
        watch.sap = frame.sap
        if traffic.carrier is not None and watch.nid_stm is not None:
            self._bus.carried(watch.nid_stm)
        if frame.kind == Kind.DATA:
            self._message(frame, traffic.from_stm)
        elif frame.kind == Kind.SIGNAL:
            self._signal(traffic)
        elif not self._unpowered:
            for check in FRAME_CHECKS.get(frame.kind, ()):
                check(watch, frame, traffic.from_stm)

    def _signal(self, traffic: Traffic) -> None:
        watch, reading = self._watch, read_signal(traffic.frame)
        name, value = reading.name, reading.value
        if name not in SIGNALS or SIGNALS[name].output != traffic.from_device:
            return
        if reading.problem:
            watch.signals.pop(name, None)
            watch.review()
            return
        watch.signals[name] = value
        if name == "power":
            if not value or self._unpowered:
                watch.reset()
                watch.from_power_on, self._unpowered = value, not value
        elif self._unpowered:
            return
        else:
            for check in SIGNAL_CHECKS.get(name, ()):
                check(watch, name, value)
            if name == "dmi_status" and value["mode"]:
                status.situation(watch, value["mode"], value["level"] or watch.level)
            status.signal_changed(watch, name, value)
            if name in brakes.SIGNALS:
                watch.review()

    def _message(self, frame: Frame, from_stm: bool) -> None:
        function = FUNCTIONS.get(frame.sap)
        if function is None:  # SUBSET-035 6.5.1.5 leaves other SAPs to the implementers.
            return
        watch, decoded = self._watch, frame.decoded
        sender: Side = "stm" if from_stm else "onboard"
        before = len(watch.found)
        for finding in (*decoded.findings, *content_findings(decoded, from_stm)):
            if finding.code in RULES:
                watch.report(RULES[finding.code], sender, finding.text, finding.clause, certain=True)
        multicast = frame.sap == Sap.ODOMETER
        nid_stm = decoded.header.get("NID_STM", frame.nid_stm)
        if nid_stm != (ALL_STMS if multicast else frame.nid_stm) or (nid_stm == ALL_STMS and not multicast):
            where = "the multicast" if multicast else f"the {sap_name(frame.sap)} connection of STM {frame.nid_stm}"
            watch.report(IDENTITY, sender, f"A message on {where} has NID_STM {nid_stm}", certain=multicast)
        packets = [packet for packet in decoded.packets if self._belongs(packet, sender, frame.sap, function)]
        if self._unpowered:
            return
        if multicast:
            watch.hears_odometer = True
            for packet in packets:
                for check in MULTICAST_CHECKS:
                    check(watch, packet)
        else:
            flawed = len(watch.found) > before and any(finding.severity == "error" for finding in watch.found[before:])
            self._on_connection(frame, decoded, packets, from_stm, flawed)

    def _belongs(self, packet: Packet, sender: Side, sap: int, function: str) -> bool:
        definition = packet.definition
        if packet.nid not in CONNECTIONS:
            return False
        if definition.sender not in (sender, "both"):
            who = "An STM" if sender == "stm" else "The on-board"
            self._watch.report(DIRECTION, sender, f"{who} does not send {packet.name}", definition.clause, certain=True)
        elif function not in CONNECTIONS[packet.nid]:
            text = f"{packet.name} does not belong on the {sap_name(sap)} connection"
            self._watch.report(CONNECTION, sender, text, definition.clause, certain=True)
        else:
            return packet.complete
        return False

    def _on_connection(
        self, frame: Frame, decoded: Decoded, packets: list[Packet], from_stm: bool, flawed: bool
    ) -> None:
        watch, sap = self._watch, frame.sap
        if not (found := connections.find(watch, frame, from_stm)):
            return
        peer, connection = found
        if from_stm:
            state = reported_state(decoded)
            if state == State.PO and sap == Sap.CONTROL and connections.starts_anew(watch, peer, connection):
                peer = states.restarted(watch, peer)
            peer.suspect |= flawed
            if not connection.established:
                connections.introduce(watch, peer, sap, decoded)
            # The report and the data need hold for the whole message, wherever they stand in it.
            if state:
                states.reported(watch, peer, sap, state)
            if not peer.told_need:
                peer.told_need = any(packet.nid == Nid.DATA_NEED for packet in packets)
        elif not connection.established:
            connections.answer(watch, peer, sap, decoded)
        if not connection.established:
            return
        for packet in packets:
            if not from_stm and peer.state not in packet.definition.states:
                states.check_state(watch, peer, packet)
            connection.sent[packet.nid] = packet.values
            if packet.nid == Nid.ADDRESSES:
                self._bus.addresses_told(packet)
            for check in PACKET_CHECKS.get(packet.nid, ()):
                check(watch, peer, sap, packet)


def check_trace(events: Iterable[Event]) -> Iterator[Finding]:
    """The findings of a whole trace. Those that it already holds are passed over."""
    monitor = Monitor()
    for event in events:
        yield from monitor.feed(event)
    yield from monitor.finish()

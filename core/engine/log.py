"""What the device has done in this execution, indexed for the checks. Only what crossed the link gets in here."""

from collections import defaultdict
from collections.abc import Sized
from dataclasses import dataclass, field
from typing import Any, Final

from core.clock import Time
from core.engine.inference import TrainDataInference
from core.engine.interest import Interest
from core.engine.readings import DataViewReader
from core.engine.recorder_log import RecorderLog
from core.engine.routes import Routes
from core.engine.stalls import Stalls
from core.language import Packet
from core.language.joining import joined, more_follows
from core.language.names import Nid
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.events import (
    Answer,
    Event,
    ExecutionStarted,
    FramesLost,
    LinkChanged,
    SetAside,
    Stall,
    StepStarted,
    Traffic,
)
from core.trace.frames import Frame, Kind, Sap
from core.trace.state import BenchState

UNKNOWN: Final[Any] = object()


@dataclass(frozen=True, slots=True)
class Sample:
    """An output's value from this event on."""

    seq: int
    time: Time
    value: Any


@dataclass(slots=True)
class Seen:
    """A packet of the device. Packets joined by Q_FOLLOWING are one, seen when the last has come."""

    seq: int
    time: Time
    sap: int
    bit: int
    values: dict[str, Any]
    carriers: dict[int, Frame]
    """The messages that it came in, by seq."""
    problem: str
    """What is malformed about it or about its message as a whole."""
    repeat: bool = False
    """It says the same as the one before it."""
    claimed: bool = False


@dataclass(slots=True)
class Log:
    """It lasts as long as the link, because a device gives an output only when that changes."""

    state: BenchState = field(default_factory=BenchState)
    frames: list[tuple[Event, Frame]] = field(default_factory=list)
    """The device's CONNECT, DISCONNECT and DATA frames, without the odometer's and those of no `interest`."""
    disconnections: list[tuple[Event, Frame]] = field(default_factory=list)
    packets: defaultdict[tuple[int, int], list[Seen]] = field(default_factory=lambda: defaultdict(list))
    """By NID_STM and NID_PACKET."""
    samples: defaultdict[str, list[Sample]] = field(default_factory=lambda: defaultdict(list))
    answers: dict[int, tuple[Answer, Event]] = field(default_factory=dict)
    last_on: dict[tuple[int, int], int] = field(default_factory=dict)
    """The seq of the device's last frame on each connection."""
    damage: int = -1
    """The seq at which the link last damaged a frame."""
    lost: str = ""
    """How the counts have shown that frames are missing in this execution."""
    routes: Routes = field(default_factory=Routes)
    stalls: Stalls = field(default_factory=Stalls)
    recorder: RecorderLog = field(default_factory=RecorderLog)
    steps: list[Time] = field(default_factory=list)
    """When each step began."""
    set_aside: list[SetAside] = field(default_factory=list)
    odometry: bool = False
    """Whether STM-8 packets are kept, as for a case that names one."""
    interest: Interest | None = None
    """That of the procedure under way. With none, all is kept."""
    inference: TrainDataInference | None = None
    """Stands in for the signal `train_data` of an on-board that does not give it."""
    _last: Event | None = None
    _parts: dict[tuple[int, int], Seen] = field(default_factory=dict)
    _data_view: DataViewReader = field(default_factory=DataViewReader)

    @property
    def size(self) -> int:
        """How many frames, packets and values it holds."""
        histories: list[Sized] = [self.frames, *self.packets.values(), *self.samples.values()]
        return sum(map(len, histories)) + sum(len(part.carriers) for part in self._parts.values())

    @property
    def inferred(self) -> tuple[str, ...]:
        return ("train_data",) if self.inference else ()

    def infer_from_now(self, wanted: bool) -> None:
        self.inference = TrainDataInference() if wanted else None

    def infer_train_data(self, status: str, grounds: str) -> None:
        """By what the bench knows and no frame tells, such as an operator's doing."""
        if self.inference:
            self.inference.conclude(status, grounds)
            self._store_inferred(self.inference)

    def _store_inferred(self, inference: TrainDataInference) -> None:
        if inference.status and inference.status != self.value("train_data") and self._last:
            self._store(self._last, {"train_data": inference.status})

    def value(self, name: str) -> Any:
        samples = self.samples[name]
        return samples[-1].value if samples else UNKNOWN

    def feed(self, event: Event) -> None:
        self.routes.feed(event)
        self.state.apply(event)
        self.recorder.feed(event)
        body, self._last = event.body, event
        if self.inference and isinstance(body, Traffic):
            self.inference.read(body.frame, body.from_device)
            self._store_inferred(self.inference)
        if isinstance(body, Traffic) and body.from_device:
            self.stalls.note_frame(event.seq, event.time)
            self._frame(event, body.frame)
        elif isinstance(body, Answer):
            self.answers[body.prompt] = body, event
        elif isinstance(body, ExecutionStarted):
            self.forget()
        elif isinstance(body, StepStarted):
            self.steps.append(event.time)
        elif isinstance(body, SetAside):
            self.set_aside.append(body)
        elif isinstance(body, Stall):
            self.stalls.add(body)
        elif isinstance(body, FramesLost):
            self.damage, self.lost = event.seq, self.lost or body.text
        elif isinstance(body, LinkChanged) and body.state == "damaged":
            self.damage = event.seq
        elif isinstance(body, LinkChanged):
            self.samples.clear()

    def forget(self) -> None:
        """Drop all but the present value of each output."""
        traffic = self.frames, self.disconnections, self.packets, self._parts
        self.routes.forget()
        self.lost, self.stalls = "", Stalls()
        for history in (*traffic, self.answers, self.last_on, self.steps, self.set_aside):
            history.clear()
        for name, samples in self.samples.items():
            del samples[: None if name in SIGNALS and SIGNALS[name].momentary else -1]

    def _frame(self, event: Event, frame: Frame) -> None:
        if frame.kind == Kind.SIGNAL:
            self._signal(event, frame)
        elif frame.kind in (Kind.CONNECT, Kind.DISCONNECT, Kind.DATA):
            interest, connection = self.interest, (frame.nid_stm, frame.sap)
            if frame.sap != Sap.ODOMETER:
                if not interest or connection not in self.state.connections or interest.in_frame(frame):
                    self.frames.append((event, frame))
                if frame.kind == Kind.DISCONNECT:
                    self.disconnections.append((event, frame))
                self.last_on[connection] = event.seq
            if frame.kind == Kind.DATA:
                for packet in frame.decoded.packets:
                    if packet.nid != Nid.ODOMETRY or self.odometry:
                        self._packet(event, frame, packet)

    def _packet(self, event: Event, frame: Frame, packet: Packet) -> None:
        key = frame.nid_stm, packet.nid
        problem = _problem(frame, packet)
        seen = Seen(event.seq, event.time, frame.sap, packet.start, packet.values, {event.seq: frame}, problem)
        if earlier := self._parts.pop(key, None):
            seen.values = joined(earlier.values, seen.values)
            seen.carriers = earlier.carriers | seen.carriers
            wrong_way = "its parts came on different connections" if earlier.sap != seen.sap else ""
            seen.problem = earlier.problem or seen.problem or wrong_way
        if more_follows(packet.values):
            self._parts[key] = seen
            return
        history = self.packets[key]
        before = len(history) - 1
        while before >= 0 and history[before].sap != seen.sap:
            before -= 1
        if before >= 0:
            seen.repeat = history[before].values == seen.values
            if self.interest and not self.interest.in_history(seen.sap, packet, seen.repeat):
                del history[before]
        history.append(seen)

    def unfinished(self, nid_stm: int, nid_packet: int) -> Seen | None:
        """Packets with Q_FOLLOWING set that still wait for the last one."""
        return self._parts.get((nid_stm, nid_packet))

    def _signal(self, event: Event, frame: Frame) -> None:
        reading = read_signal(frame)
        if not reading.name:
            # It may have been the change of any output.
            self.damage = event.seq
        if reading.name not in SIGNALS or not SIGNALS[reading.name].output:
            return
        value = UNKNOWN if reading.problem else reading.value
        values = {reading.name: value}
        if reading.name == "dmi_window":
            values["data_view"] = value if value is UNKNOWN else self._data_view.read(value)
        self._store(event, values)
        if reading.name in ("emergency_brake", "service_brake"):
            brakes = [self.value("emergency_brake"), self.value("service_brake")]
            self._store(event, {"brake": True if True in brakes else UNKNOWN if UNKNOWN in brakes else False})

    def _store(self, event: Event, values: dict[str, Any]) -> None:
        for name, value in values.items():
            self.samples[name].append(Sample(event.seq, event.time, value))


def _problem(frame: Frame, packet: Packet) -> str:
    decoded = frame.decoded
    if decoded.header.get("NID_STM") != frame.nid_stm:
        return f"its message has NID_STM {decoded.header.get('NID_STM')} on the connection of STM {frame.nid_stm}"
    for finding in decoded.findings:
        others = [each for each in decoded.packets if each is not packet and each.complete]
        if finding.severity == "error" and not any(0 <= finding.bit - each.start < each.bits for each in others):
            return finding.text
    return "" if packet.complete else "it is cut short"

"""Folds a trace into what its overview tells. Its memory does not grow with the traffic."""

import re
from collections import deque
from dataclasses import dataclass, field
from typing import Final, Literal, TypeAlias

from core.clock import SECOND, Time
from core.language.names import Nid
from core.layers import fdl, sll
from core.trace.capture import NO_TIMES
from core.trace.events import TAKEN, Event, Finding, Incomplete, LinkChanged, Party, RunStarted, Telegram, Traffic
from core.trace.frames import ALL_STMS, BUS_KINDS, Kind, Sap
from core.trace.shape import TELEGRAM, TRAFFIC, Shape
from core.trace.trace import CHECKPOINT, Trace
from core.views.overview import answers
from core.views.overview.columns import Columns, EventColumns, Place
from core.views.overview.connections import Connections
from core.views.telegrams import safe_link_of

KEPT_STATES: Final = 12
_NAMED_STM = re.compile(r"\bSTM (\d+)\b")
_BY_ADDRESS: Final = "STM at address"
_TOLD: Final = frozenset(kind.__name__ for kind in (Incomplete, LinkChanged, RunStarted))

Share: TypeAlias = Literal["connections", "multicasts", "other", "upkeep", "damaged"]
"""A part of the load. The "upkeep" of the bus is its tokens, acknowledgements and polls."""


@dataclass(frozen=True, slots=True)
class Who:
    """A station by its address, or in a log without addresses an STM by its NID_STM."""

    party: Party
    address: int | None = None
    nid_stm: int | None = None


@dataclass(slots=True)
class Station:
    first: Place
    last: Time = 0
    frames: int = 0


@dataclass(slots=True)
class Stm:
    address: int | None
    states: deque[str] = field(default_factory=lambda: deque(maxlen=KEPT_STATES))
    """The latest that it has reported to STM Control."""
    changes: int = 0


@dataclass(slots=True)
class Load:
    frames: int = 0
    size: int = 0
    peak: int = 0
    """The bytes of its busiest second, which begins for it at `peak_at`."""
    peak_at: Place = field(default=Place(0, 0))
    _until: Time = -1
    _since: Place = field(default=Place(0, 0))
    _bytes: int = 0

    def add(self, seq: int, time: Time, size: int) -> None:
        if time >= self._until:
            self._until, self._since, self._bytes = (time // SECOND + 1) * SECOND, Place(seq, time), 0
        self.frames += 1
        self.size += size
        self._bytes += size
        if self._bytes > self.peak:
            self.peak, self.peak_at = self._bytes, self._since


@dataclass(slots=True)
class Cause:
    """The findings of one rule against one culprit."""

    finding: Finding
    """The first."""
    nid_stm: int | None
    """The STM that is to blame, where one is and the finding shows which."""
    first: Place
    """Of the first one's evidence."""
    last: Time
    count: int = 0


class Overview:
    """Give it the events of its trace in order by `take`, and the findings by `take_finding`. Read it at any time."""

    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        self.count = 0
        """How many events it has taken."""
        self.now: Time = 0
        self.timed = True
        self.whole = True
        """False where the capture lacks frames throughout."""
        self.gaps = 0
        self.stations: dict[Who, Station] = {}
        self.stms: dict[int, Stm] = {}
        self.loads: dict[tuple[Share, Who | None], Load] = {}
        self.connections = Connections()
        self.answers = answers.Answers()
        self.causes: dict[tuple[str, str, str, bool, int | None], Cause] = {}
        self._findings = 0
        self._carrier = Shape(TELEGRAM)
        """Of the latest telegram. What a telegram carries comes right after it."""
        self._reason: tuple[int, sll.Disconnect | None] = -1, None

    def take(self, columns: Columns, part: range) -> None:
        first, shapes, which, times, bounds = (
            columns.first,
            columns.shapes,
            columns.which,
            columns.times,
            columns.bounds,
        )
        tallies: dict[int, tuple[Station | None, Load | None, bool]] = {}
        for index in part:
            number, time = which[index], times[index]
            shape = shapes[number]
            if number not in tallies:
                tallies[number] = *self._tallies(shape, columns, index), _is_read(shape)
            station, load, read = tallies[number]
            if station:
                station.frames += 1
                station.last = time
            if load:
                load.add(first + index, time, bounds[index + 1] - bounds[index])
            if shape.type == TELEGRAM:
                self._carrier = shape
            elif shape.kind == Kind.DATA and shape.sap != Sap.ODOMETER:
                self._count_message(shape, first + index, time)
            if read:
                self._read(columns.event(index))
        if part:
            self.count, self.now = first + part.stop, times[part[-1]]

    def _tallies(self, shape: Shape, columns: Columns, index: int) -> tuple[Station | None, Load | None]:
        """Where events of this shape are counted. A message counts only if no telegram has been counted for it."""
        if shape.type == TELEGRAM and shape.layer != "adaptor":
            sender, share = Who(shape.sender, shape.source), _share_of(shape)
            stm = sender if shape.sender == "stm" else Who("stm", shape.target)
        elif shape.type == TRAFFIC and shape.kind in BUS_KINDS and not _is_carried(columns.event(index)):
            stm = Who("stm", nid_stm=shape.nid_stm)
            sender = stm if shape.sender == "stm" else Who(shape.sender)
            share = "multicasts" if shape.kind == Kind.TIME or shape.nid_stm == ALL_STMS else "connections"
        else:
            return None, None
        load = self.loads.setdefault((share, stm if share == "connections" else None), Load())
        place = Place(columns.first + index, columns.times[index])
        return (None if sender == Who("other") else self.stations.setdefault(sender, Station(place))), load

    def _count_message(self, shape: Shape, seq: int, time: Time) -> None:
        key = shape.nid_stm, shape.sap or 0
        life = self.connections.open.get(key) or self.connections.begin(key, Place(seq, time), opening_heard=False)
        life.messages += 1
        if shape.nid_stm not in self.stms:
            carrier = self._carrier
            address = carrier.source if carrier.sender == "stm" else carrier.target
            self.stms[shape.nid_stm] = Stm(address if _is_carried(self._trace[seq]) else None)

    def _read(self, event: Event) -> None:
        match event.body:
            case Traffic() as traffic:
                self._traffic(Place(event.seq, event.time), traffic)
            case Telegram() as telegram:
                if telegram.status == "gap":
                    self._gap()
                inner = safe_link_of(telegram)
                if inner and inner.kind == sll.Command.DISCONNECT:
                    self._reason = event.seq, sll.Disconnect.unpack(inner.net)
            case LinkChanged("damaged"):
                self._gap()
            case Incomplete():
                self.whole = False
            case RunStarted(uncertainty=uncertainty):
                self.timed = uncertainty < NO_TIMES

    def _gap(self) -> None:
        self.gaps += 1
        self.answers.forget()

    def _traffic(self, place: Place, traffic: Traffic) -> None:
        frame = traffic.frame
        key = frame.nid_stm, frame.sap
        if frame.kind != Kind.DATA:
            self.answers.connection_ended(*key, place.time)
            if frame.kind == Kind.CONNECT:
                self.connections.connect(key, place)
            else:
                reason = self._reason[1] if self._reason[0] == traffic.carrier else None
                self.connections.disconnect(key, place, traffic.sender, frame.final, reason)
            return
        stm = self.stms[frame.nid_stm]
        if traffic.from_stm and frame.sap == Sap.CONTROL:
            for packet in frame.decoded.packets:
                state = answers.state_in(packet) if packet.nid == Nid.STATE_REPORT else ""
                if state and not (stm.states and stm.states[-1] == state):
                    stm.states.append(state)
                    stm.changes += 1
        self.answers.message(place, traffic.sender, frame, stm.states[-1] if stm.states else "")

    def take_finding(self, stop: int) -> bool:
        """Take the next finding before that seq, if there is one. The trace lists them, so they need not wait."""
        seqs = self._trace.findings
        if self._findings == len(seqs) or seqs[self._findings] >= stop:
            return False
        event = self._trace[seqs[self._findings]]
        self._findings += 1
        if isinstance(event.body, Finding):
            self._finding(event, event.body)
        return True

    def _finding(self, event: Event, finding: Finding) -> None:
        evidence = self._trace[finding.event] if 0 <= finding.event <= event.seq else event
        nid_stm = _stm_blamed(finding, evidence)
        key = finding.rule, finding.severity, finding.culprit, finding.by_bench, nid_stm
        cause = self.causes.setdefault(key, Cause(finding, nid_stm, Place(evidence.seq, evidence.time), 0))
        cause.count += 1
        cause.last = max(cause.last, evidence.time)


def _is_carried(event: Event) -> bool:
    return isinstance(event.body, Traffic) and event.body.carrier is not None


def _share_of(telegram: Shape) -> Share:
    if telegram.status == "damaged":
        return "damaged"
    if telegram.command is None and telegram.sap is None and telegram.layer == "fdl":
        return "upkeep"
    if telegram.function is None and telegram.sap is not None:
        return "other"
    if telegram.target == fdl.MULTICAST:
        return "multicasts"
    return "connections" if "stm" in (telegram.sender, telegram.receiver) else "other"


def _is_read(shape: Shape) -> bool:
    """Whether the content of such an event matters."""
    if shape.type == TELEGRAM:
        closes = shape.command is not None and shape.command & sll.KIND_BITS == sll.Command.DISCONNECT
        return (shape.status == "gap" and shape.function is not None) or (closes and shape.status in TAKEN)
    if shape.type != TRAFFIC:
        return shape.type in _TOLD
    if shape.kind != Kind.DATA:
        return shape.kind in (Kind.CONNECT, Kind.DISCONNECT)
    reports = shape.sap == Sap.CONTROL and Nid.STATE_REPORT in shape.packets
    return shape.sap != Sap.ODOMETER and (reports or not answers.PACKETS.isdisjoint(shape.packets))


def _stm_blamed(finding: Finding, evidence: Event) -> int | None:
    """A finding about a silence names its STM, and may point at another's frame. Any other points at its STM's."""
    if finding.culprit != "stm":
        return None
    if named := _NAMED_STM.search(finding.text):
        return int(named[1])
    body = evidence.body
    if isinstance(body, Traffic) and body.from_stm and _BY_ADDRESS not in finding.text:
        return body.frame.nid_stm
    return None


def overview_of(trace: Trace) -> Overview:
    """Of any trace. For a recording, `testdb.recording.survey` is quicker."""
    overview = Overview(trace)
    while overview.take_finding(len(trace)):
        pass
    for start in range(0, len(trace), CHECKPOINT):
        events = list(trace.events(start, start + CHECKPOINT))
        overview.take(EventColumns(events), range(len(events)))
    return overview

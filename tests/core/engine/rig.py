"""A desk for engine tests: a reference device behind a link that can misbehave, and a scripted operator."""

from dataclasses import replace

from core.clock import SECOND
from core.reference import make_device
from core.trace.events import CheckJudged, Prompt, StepStarted, Traffic
from core.trace.frames import Frame, Hello, Kind
from core.trace.trace import MemoryTrace
from drivers.desk import Desk
from drivers.link import Lost, Received, Stalled
from drivers.simulated import SimulatedLink
from stmbench.session.controls import Controls
from stmbench.session.session import Session, Settings
from testdb.library import load_library
from tests.running import shipped


class Wire:
    """A link that counts as real, though its clock jumps. `meddle(wire, arrival)` gives what arrives in its place."""

    simulated = False
    wires = frozenset()
    counts = {}

    def __init__(self, device, meddle=None, unlisted=()):
        self.inner = SimulatedLink(device)
        self.meddle = meddle or (lambda wire, arrival: [arrival])
        self.unlisted = unlisted
        self.began = None
        """When the first step started."""
        self.pending = []
        self.stall = 0
        """The next wait overruns by this much, as on a computer that hangs: what comes gets the time of waking."""
        self.dead_since = None
        self._alive = SECOND

    def now(self):
        return self.inner.now()

    def send(self, frame):
        return self.inner.send(frame)

    def wait(self, until):
        if self.stall:
            since, end, self.stall = self.now(), self.now() + self.stall, 0
            arrivals = []
            while self.now() < end:
                arrivals += self.wait(end)
            return [Stalled(end, since), *(replace(each, time=end) for each in arrivals)]
        arrivals = self.inner.wait(min([until, self._alive, *(each.time for each in self.pending)]))
        if self.now() >= self._alive:
            self._alive = self.now() + SECOND
            arrivals.append(Received(self.now(), Frame(Kind.ALIVE)))
        if self.dead_since is not None:
            return [Lost(self.now(), "3 s of silence")] if self.now() > self.dead_since + 3 * SECOND else []
        for arrival in arrivals:
            self.pending += self._pass(arrival)
        due = sorted((each for each in self.pending if each.time <= self.now()), key=lambda each: each.time)
        self.pending = [each for each in self.pending if each.time > self.now()]
        return due

    def _pass(self, arrival):
        frame = arrival.frame
        if frame.kind == Kind.HELLO:
            hello = Hello.parse(frame)
            listed = tuple(name for name in hello.signals if not name.startswith(self.unlisted))
            return [replace(arrival, frame=replace(hello, signals=listed, simulated=False).frame())]
        if frame.kind == Kind.SIGNAL and frame.json()["name"].startswith(self.unlisted):
            return []
        return self.meddle(self, arrival) if self.began is not None else [arrival]

    def wake(self):
        pass

    def close(self):
        pass


class Rig(Session):
    def __init__(self, side, *, faults=(), meddle=None, unlisted=(), on_event=None, controls=None, **settings):
        self.wire = Wire(make_device(side, faults), meddle, tuple(unlisted))
        self.trace = MemoryTrace()
        self._on_event = on_event or (lambda rig, event: None)
        super().__init__(Settings(link="tcp://127.0.0.1:1", **settings), self.trace, controls or Controls(), self._see)

    def _open(self, side):
        return Desk(self.wire)

    def _see(self, event):
        if isinstance(event.body, StepStarted) and self.wire.began is None:
            self.wire.began = event.time
        self._on_event(self, event)


def on_wire(case, side, **options):
    """The result of one execution, given by its id or as it is."""
    rig = Rig(side, **options)
    rig.run(shipped().select([case], side)[:1] if isinstance(case, str) else [case])
    return rig.trace.results[0], rig.trace


def own_case(folder, text):
    (folder / "case.yaml").write_text(f"format: 1\nid: lab.1\ntitle: Trial\n{text}", encoding="utf-8")
    library = load_library([folder], shipped=False)
    assert not library.problems
    return library.executions[0]


def bodies(trace, kind):
    return [event.body for event in trace.events() if isinstance(event.body, kind)]


def judged(trace):
    return bodies(trace, CheckJudged)


def prompts(trace):
    return bodies(trace, Prompt)


def sent_at(trace, summary):
    """When the bench sent each message with this summary."""
    return [
        event.time
        for event in trace.events()
        if isinstance(event.body, Traffic)
        and not event.body.from_device
        and event.body.frame.kind == Kind.DATA
        and event.body.frame.decoded.summary == summary
    ]


def carries(arrival, nid_packet):
    frame = arrival.frame
    return frame.kind == Kind.DATA and any(packet.nid == nid_packet for packet in frame.decoded.packets)


def is_signal(arrival, name):
    return arrival.frame.kind == Kind.SIGNAL and arrival.frame.json()["name"] == name

"""What is known of a run without its traffic: the device, the case files, the results and the findings."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field

from core.trace import events
from core.trace.capture import Capture
from core.trace.events import Body, Event, Finding, LinkChanged, Parties, Planned, RunStarted, Source, Traffic
from core.trace.frames import FrameError, Hello, Kind, Side
from core.trace.plan import Key
from core.trace.results import Result, fold, not_begun
from core.trace.shape import Shape

_TYPES = (
    *(RunStarted, Planned, Source, LinkChanged, Parties, Finding),
    *(events.Channels, events.Stall, events.LossUnseen, events.KeepGoing, events.SetAside, events.Consequence),
    *(events.Imported, events.WallClock, events.Skipped, events.CaptureEnded, events.LimitsMeasured),
    *(events.ExecutionStarted, events.StepStarted, events.CheckAdded, events.CheckJudged, events.ExecutionEnded),
)
_TYPE_NAMES = {kind.__name__ for kind in _TYPES}


def in_outline(body: Body) -> bool:
    if isinstance(body, Traffic):
        return body.frame.kind == Kind.HELLO and body.from_device
    return type(body).__name__ in _TYPE_NAMES


def shape_in_outline(shape: Shape) -> bool:
    return shape.type in _TYPE_NAMES or (shape.kind == Kind.HELLO and shape.from_device)


@dataclass(frozen=True, slots=True)
class Summary:
    """A run in one line of the history."""

    wall_time: str = ""
    link: str = ""
    device: str = ""
    simulated: bool = False
    verdicts: dict[str, int] = field(default_factory=dict)
    """How many executions have each verdict."""
    interrupted: bool = True
    """The bench was killed or is still at work, the last execution has no end, or planned ones never began."""
    not_run: int = 0
    """How many planned executions never began. Format 1 does not tell what was planned."""


@dataclass(slots=True)
class Outline:
    run: RunStarted | None = None
    hello: Hello | None = None
    channels: events.Channels | None = None
    devices: dict[str, None] = field(default_factory=dict)
    """The names of the devices in order. A simulated run of both sides has two."""
    simulated: bool = False
    judged: frozenset[Side] = frozenset()
    """The sides that were judged at any time of the run."""
    planned: tuple[Key, ...] = ()
    sources: list[Source] = field(default_factory=list)
    results: list[Result] = field(default_factory=list)
    findings: list[int] = field(default_factory=list)
    capture: Capture = field(default_factory=Capture)
    broke_off: bool = False
    """The bench failed while it told a verdict, and ended the execution twice. In format 1, nothing else shows that."""

    def add(self, event: Event) -> None:
        """Take the next event that is `in_outline`."""
        if isinstance(event.body, events.ExecutionEnded) and self.results and self.results[-1].ending:
            self.broke_off = True
        fold(self.results, event)
        self.capture.add(event)
        match event.body:
            case Traffic(frame):
                with suppress(FrameError):
                    self.hello = Hello.parse(frame)
                    self._device(self.hello.name, self.hello.simulated)
            case LinkChanged("up", name, simulated):
                self._device(name, simulated)
            case events.Channels() as channels:
                self.channels = channels
            case RunStarted() as run:
                self.run = self.run or run
                self.simulated |= run.link.startswith("sim:")
            case Planned(executions):
                self.planned += executions
            case Parties(judged):
                self.judged = self.judged.union(judged)
            case events.ExecutionStarted(plan):  # Format 1 has no Parties.
                self.judged |= {plan.side}
            case Source() as source:
                self.sources.append(source)
            case Finding():
                self.findings.append(event.seq)

    def _device(self, name: str, simulated: bool) -> None:
        self.simulated |= simulated
        if name:
            self.devices = self.devices | {name: None}  # A new dict, because another thread may be reading the old.

    def summary(self, finished: bool) -> Summary:
        results = self.results[:]
        missing = len(not_begun(self.planned, results))
        return Summary(
            self.run.wall_time if self.run else "",
            self.run.link if self.run else "",
            ", ".join(self.devices),
            self.simulated,
            dict(Counter(result.verdict.value for result in results)),
            not finished or self.broke_off or missing > 0 or any(result.ending is None for result in results),
            missing,
        )

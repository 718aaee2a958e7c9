"""A sound run to learn from, and a device whose outputs are tampered with on the link."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from core.clock import SECOND, Time
from core.engine.log import Log
from core.engine.planning import delay_values
from core.engine.procedure import END
from core.profile import Profile
from core.reference import make_device
from core.trace.events import CheckJudged, Traffic
from core.trace.frames import DMI_CHANNELS, FUNCTIONS, Frame, Kind
from core.trace.trace import MemoryTrace
from stmbench.session.controls import Controls
from stmbench.session.session import Session, Settings

TICK: Time = 1
_SAPS = {name: sap for sap, name in FUNCTIONS.items()} | {f"dmi{number}": sap for number, sap in DMI_CHANNELS.items()}


@dataclass(frozen=True)
class Addition:
    time: Time
    frames: list[Frame]
    after: int = 0
    """How many frames the bench must have sent. It puts the addition behind the inputs of its instant."""


@dataclass(frozen=True)
class Mutation:
    way: str
    detail: str = ""
    additions: tuple[Addition, ...] = ()
    rewrite: Callable[[Time, Frame], list[Frame]] = lambda now, frame: [frame]

    def __str__(self):
        return f"{self.way}: {self.detail}" if self.detail else self.way


class Tampered:
    def __init__(self, side, mutation):
        self._device = make_device(side)
        self._inputs = 0
        self._now = -1
        self.take(mutation)

    def take(self, mutation):
        self._rewrite = mutation.rewrite
        self._additions = sorted(mutation.additions, key=lambda each: each.time)

    @property
    def deadline(self):
        times = [self._device.deadline, *(each.time for each in self._additions if each.time > self._now)]
        return min((time for time in times if time is not None), default=None)

    def step(self, now, frame=None):
        self._now = now
        self._inputs += frame is not None and frame.kind != Kind.HELLO
        frames = [each for output in self._device.step(now, frame) for each in self._rewrite(now, output)]
        while self._additions and self._additions[0].time <= now and self._additions[0].after <= self._inputs:
            frames += self._additions.pop(0).frames
        return frames


def run_with(procedure, device, give_up=None):
    """The trace of one execution. Every run starts at 0, so times can be compared."""
    trace, controls = MemoryTrace(), Controls()

    def watch(event):
        controls.stopped = event.time > give_up

    Session(Settings(device=lambda side: device), trace, controls, give_up and watch).execute(procedure)
    return trace


class Sound:
    """What the reference device did in one execution, untouched."""

    def __init__(self, procedure):
        self.procedure = procedure
        self.trace = run_with(procedure, make_device(procedure.side))
        self.result = self.trace.results[0]
        self.give_up = (
            max(self.result.ended, *(each.deadline or 0 for each in self.result.checks.values())) + 60 * SECOND
        )
        self.log = Log(odometry=True)
        self.judged = {}
        """By key, the event of each check's first result."""
        self._inputs = []
        for event in self.trace.events():
            self.log.feed(event)
            if isinstance(event.body, CheckJudged):
                self.judged.setdefault(event.body.key, event)
            elif isinstance(event.body, Traffic) and not event.body.from_device:
                self._inputs.append(event.time)

    def has_input_at(self, time):
        return time in self._inputs

    def behind_inputs(self, time, frames):
        return Addition(time, frames, sum(each <= time for each in self._inputs))

    def started(self, index):
        return next(event.time for event in self.result.steps if event.body.index == index)

    def state(self, time):
        return self.trace.state_at(max(event.seq for event in self.trace.events() if event.time <= time))

    def value(self, name, time):
        return next(each.value for each in reversed(self.log.samples[name]) if each.time <= time)

    def sap(self, connection, time):
        return self.state(time).dmi_sap if connection == "dmi" else _SAPS[connection]

    @cached_property
    def instants(self):
        known = delay_values(self.procedure, Profile()) | {END: self.result.steps[-1].time}
        for index, step in enumerate(self.procedure.steps):
            results = [self.judged[f"{index}/{number}"].body for number in range(len(step.expect))]
            for name in (step.name, None if index else "T0"):
                known[name] = results[0].opened if results else self._made(index)
            for expectation, judged in zip(step.expect, results, strict=True):
                known[expectation.time] = judged.opened + (judged.measured or 0)
        return known

    def _made(self, index):
        """When the input of a step without expectations was made. The driver may have had to wait."""
        started = self.started(index)
        if not any(action.by_driver for action in self.procedure.steps[index].do):
            return started
        return min(time for time in self._inputs if time >= started)


@dataclass(frozen=True)
class Target:
    """An expectation, and how it was met in the sound run."""

    sound: Sound
    key: str

    @property
    def index(self):
        return int(self.key.partition("/")[0])

    @property
    def step(self):
        return self.sound.procedure.steps[self.index]

    @property
    def expectation(self):
        return self.step.expect[int(self.key.partition("/")[2])]

    @property
    def judged(self):
        return self.sound.judged[self.key].body

    @property
    def first_instant(self):
        """Nothing on the link marks the opening of a window whose step ends without a touch, or the end of set-up."""
        opened = self.judged.opened
        unmarked = (self.step.do or self.opens_with_the_case) and not self.sound.has_input_at(opened)
        return opened + TICK if unmarked else opened

    @property
    def just_before(self):
        """For an addition that precedes the window. In the window's own instant it still precedes the input."""
        return self.judged.opened - (0 if self.step.do else TICK)

    @property
    def opens_with_the_case(self):
        """What is wrong before such a window is a starting condition that was not reached, and no FAIL."""
        return self.judged.opened <= self.sound.instants["T0"]

    @property
    def too_early(self):
        """The last instant below the lower bound, if there is one."""
        bound = self.expectation.not_before and self.expectation.not_before.value(self.sound.instants)
        return self.judged.opened + bound - TICK if bound else None

    @property
    def hold_ends(self):
        expectation, instants = self.expectation, self.sound.instants
        if expectation.during:
            return self.judged.opened + expectation.during.value(instants)
        return expectation.until and expectation.until.value(instants)


def three_instants(start, end):
    """Of a window that does not include its end. An empty one has none."""
    instants = {"first instant": start, "middle": (start + end) // 2, "last instant": end - TICK}
    return instants if start < end else {}

"""Runs executions over a link, one after another. `run` blocks, so the window calls it on a thread of its own."""

import logging
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from datetime import datetime

from core.clock import MS, SECOND, Time
from core.engine.bench import Bench
from core.engine.execution import Execution
from core.engine.planning import make_plan
from core.engine.procedure import Procedure
from core.errors import InputError
from core.profile import Profile
from core.reference import check_faults, make_device
from core.reference.device import Device
from core.trace.events import Answer, Event, ExecutionEnded, ExecutionStarted, LinkChanged, Planned, RunStarted, Source
from core.trace.frames import SIDE_NAMES, Side
from core.trace.trace import Trace
from core.trace.verdict import Verdict
from core.version import VERSION
from drivers.handshake import Cancelled
from drivers.link import Link, LinkError
from drivers.links import SIMULATED as SIMULATED
from drivers.links import check_speed, check_url, line_time, open_link
from drivers.pauses import no_full_collections
from drivers.simulated import SimulatedLink
from drivers.wiring_plan import carried
from stmbench.session.controls import Controls, State, Status
from stmbench.session.pacing import Pacer
from stmbench.session.station import Station
from testdb import library

UNCERTAINTY: Time = 10 * MS
"""Of a time measured on a real link at speed 1, without the time on the line (docs/benchmarks.md)."""
STOPPED = "stopped by the engineer"

_TICK_S = 0.02
_LONGEST_WAIT: Time = 60 * SECOND
_LONGEST_IDLE: Time = 24 * 3600 * SECOND
"""Of simulated time in one execution. Beyond it the case waits for something that cannot come."""
_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Settings:
    link: str = SIMULATED
    profile: Profile = field(default_factory=Profile)
    profile_text: str = ""
    faults: tuple[str, ...] = ()
    speed: float = 1
    """Scales a real link's clock. The pace of a simulated one is in the controls."""
    device: Callable[[Side], Device] | None = None
    """Makes the device behind `sim:`, in place of the reference device with `faults`."""
    odd: int | None = None
    """The seed that makes the reference device legal but odd (docs/proofs.md)."""

    @property
    def simulated(self) -> bool:
        return self.link.strip().lower() in (SIMULATED, "sim")

    @property
    def uncertainty(self) -> Time:
        """A measured delay includes the time on the line of the input and of the answer."""
        return 0 if self.simulated else round((UNCERTAINTY + 2 * line_time(self.link)) * self.speed)

    def check(self) -> None:
        """Raises InputError."""
        check_faults(self.faults)
        check_speed(self.speed)
        if self.odd is not None and not 0 <= self.odd < 2**32:
            raise InputError(f"a seed is a number from 0 to {2**32 - 1}")
        if not self.simulated:
            check_url(self.link)
            if self.odd is not None:
                raise InputError("only a simulated device can be made odd: use it with sim:, or with stmbench serve")
            if self.faults:
                raise InputError("a fault is given to a simulated device: use it with sim:, or with stmbench serve")


class Session:
    def __init__(
        self,
        settings: Settings,
        trace: Trace,
        controls: Controls | None = None,
        listener: Callable[[Event], None] | None = None,
    ) -> None:
        """`listener` is called on the session's thread for each event, and must be quick."""
        settings.check()
        self.settings = settings
        self.controls = controls or Controls()
        self.station = Station(trace, listener)
        self.station.tolerance = settings.uncertainty
        self._bench: Bench | None = None
        self._greeted_at = -1
        self.unreachable = ""
        """Why the real device could not be greeted."""
        self._sources: set[Source] = set()
        self._pacer = Pacer()

    def run(self, executions: Sequence[library.Execution]) -> None:
        """On a real link, only those for the device's side run. Raises InputError before any does."""
        settings, controls = self.settings, self.controls
        queue = [(each, each.bind(settings.profile)) for each in executions]
        self.begin()
        try:
            if not settings.simulated and (bench := self.connect("onboard")):
                queue = [(each, procedure) for each, procedure in queue if each.side == bench.hello.role]
                if not queue:
                    raise InputError(
                        f"the device is an {SIDE_NAMES[bench.hello.role]}, and no chosen procedure tests one"
                    )
            self.station.record(Planned(tuple((each.case, each.side, each.variant) for each, _ in queue)))
            for done, (execution, procedure) in enumerate(queue):
                controls.status = replace(controls.status, done=done, total=len(queue))
                for source in (Source(*item) for item in execution.sources.items()):
                    if source not in self._sources:
                        self._sources.add(source)
                        self.station.record(source)
                with nullcontext() if settings.simulated else no_full_collections():
                    self.execute(procedure)
                controls.status = replace(controls.status, done=done + 1)
        finally:
            self.end()

    def begin(self) -> None:
        settings = self.settings
        wall_time = datetime.now().astimezone().isoformat(timespec="seconds")
        link, speed = (SIMULATED, 1) if settings.simulated else (settings.link, settings.speed)
        profile = settings.profile.name, settings.profile_text
        self.station.record(
            RunStarted(VERSION, wall_time, link, speed, settings.faults, *profile, settings.uncertainty, settings.odd)
        )

    def end(self) -> None:
        if self._bench and not self.settings.simulated:
            self.station.record(LinkChanged("closed"))
        self.disconnect()
        self.controls.status = replace(self.controls.status, state="finished", upcoming=None)

    def execute(self, procedure: Procedure) -> None:
        """Whatever happens, the trace gets a start and a verdict for it: a run that lacked one would look complete."""
        bench = None if self.controls.stopped else self.connect(procedure.side)
        if bench is None or bench.hello.role != procedure.side:
            cause = self.unreachable or "another kind of device has taken the link"
            ending = (Verdict.INCONCLUSIVE, f"not run: {STOPPED}") if self.controls.stopped else (Verdict.ERROR, cause)
            self.station.record(ExecutionStarted(make_plan(procedure, self.settings.profile)))
            self.station.record(ExecutionEnded(*ending, attempted=False))
            return
        execution = Execution(bench, procedure)
        self.controls.begin(execution.plan.key)
        try:
            self._drive(bench, execution)
        except LinkError as error:
            self.station.record(LinkChanged("lost", str(error)))
            self.disconnect()
            execution.abort(Verdict.ERROR, f"the link was lost: {error}")
        except Exception as error:
            _log.exception("%s could not be run", execution.plan.name)
            execution.abort(Verdict.ERROR, f"the bench is at fault: {type(error).__name__}: {error}")
        else:
            if (sequel := self.controls.sequel) and not self.controls.stopped:
                sequel(self, bench, execution)
                self.controls.stop()

    def disconnect(self) -> None:
        self._bench = None
        self.station.close()

    def connect(self, side: Side) -> Bench | None:
        """A fresh simulated device, or the real one, greeted again if its outputs may be out of date."""
        settings, station, controls = self.settings, self.station, self.controls
        if settings.simulated:
            self.disconnect()
        elif self.unreachable or (self._bench and station.log.damage < self._greeted_at):
            return self._bench
        controls.status = replace(controls.status, state="connecting")
        try:
            link = station.link or self._open(side)
            controls.wake_link = link.wake
            self._greeted_at = station.next_seq
            hello = station.greet(link, settings.speed, lambda: controls.stopped)
        except LinkError as error:
            self.unreachable = str(error)
            station.record(LinkChanged("closed" if isinstance(error, Cancelled) else "lost", str(error)))
            self.disconnect()
            return None
        signals = frozenset(hello.signals) | link.wires
        arranged = self._bench.arranged if self._bench else {}
        self._bench = Bench(
            station, controls, station.log, settings.profile, hello, signals, link.simulated, settings.uncertainty
        )
        self._bench.arranged = arranged
        on_wires = link.wires.difference(hello.signals)
        self._bench.two_state = carried({name: settings.profile.wires[name] for name in on_wires})
        return self._bench

    def _open(self, side: Side) -> Link:
        settings, now = self.settings, self.station.now
        if not settings.simulated:
            wires, controls = settings.profile.wires, self.controls
            return open_link(
                settings.link, speed=settings.speed, wires=wires, start=now, cancelled=lambda: controls.stopped
            )
        device = settings.device(side) if settings.device else make_device(side, settings.faults, settings.odd)
        return SimulatedLink(device, now)

    def _drive(self, bench: Bench, execution: Execution) -> None:
        controls, station = self.controls, self.station
        give_up = station.now + _LONGEST_IDLE
        self._pacer.reset()
        while True:
            while controls.inbox:
                given = controls.inbox.popleft()
                if not isinstance(given, Answer):
                    execution.driver.touch(given)
                elif given.prompt in bench.prompts and given.prompt not in station.log.answers:
                    station.record(given)
            execution.advance()
            if not execution.ending and controls.stopped:
                execution.abort(Verdict.INCONCLUSIVE, STOPPED)
            elif not execution.ending and controls.cut_short:
                execution.abort(Verdict.INCONCLUSIVE, "the engineer went on in free play")
            elif not execution.ending and bench.time_stands and station.now > give_up:
                execution.abort(Verdict.ERROR, "the steps wait for an instant that never comes")
            if execution.ending:
                return
            self._publish(bench, execution)
            try:
                station.wait(self._horizon(bench, execution))
            except LinkError:
                # What came before the loss may prove something.
                execution.judge_what_came()
                raise

    def _paused(self, bench: Bench, execution: Execution) -> bool:
        return execution.resting is not None or (bench.time_stands and self.controls.frozen)

    def _publish(self, bench: Bench, execution: Execution) -> None:
        before, link = self.controls.status, self.station.link
        state: State = "prompting" if bench.prompts else "paused" if self._paused(bench, execution) else "running"
        counts = link.counts if link else {}
        self.controls.status = Status(
            state, bench.now, before.done, before.total, execution.upcoming, bench.hello, counts
        )

    def _horizon(self, bench: Bench, execution: Execution) -> Time:
        """Until when to wait for the link. Where simulated time has to stand or crawl, this takes the real time."""
        controls, now = self.controls, bench.now
        if not bench.time_stands:
            return min(execution.deadline or now + _LONGEST_WAIT, now + round(_TICK_S * SECOND * self.settings.speed))
        until = execution.deadline or now + _LONGEST_WAIT
        pace = controls.pace if execution.in_steps else None
        if self._paused(bench, execution):
            until = now
        elif bench.prompts:
            until, pace = min(until, max(now, execution.driver.still_from)), 1
        if until == now or pace is None:
            self._pacer.reset()
            if until == now:
                controls.idle(_TICK_S)
            return until
        if self._pacer.allowed(now, pace) < until:
            controls.idle(_TICK_S)
        return max(now, min(until, self._pacer.allowed(now, pace)))

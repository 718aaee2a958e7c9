"""A session: one desk, one clock and one trace, over which it runs executions or free play. Its methods block."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import cast

from core.engine.bench import Bench, BusPort, Script
from core.engine.executor import Executor
from core.engine.installation import grouped, installed
from core.engine.planning import make_plan
from core.engine.procedure import Procedure
from core.engine.prospect import prospect
from core.errors import InputError
from core.play import starts
from core.play.play import Play
from core.reference import make_device
from core.reference.lacking import Lacking
from core.signals.catalogue import SIGNALS
from core.trace.events import (
    Channels,
    Event,
    ExecutionEnded,
    ExecutionStarted,
    KeepGoing,
    LinkChanged,
    Note,
    Planned,
    RunStarted,
    Source,
)
from core.trace.frames import SIDE_NAMES, Frame, Side
from core.trace.trace import Trace
from core.trace.verdict import Verdict
from core.version import VERSION
from drivers.channel import Terms
from drivers.desk import Desk, equipped, open_desk, simulated_desk
from drivers.handshake import Cancelled
from drivers.link import LinkError
from drivers.links import SIMULATED as SIMULATED
from drivers.pauses import no_full_collections, rare_collections
from drivers.wiring_plan import carried
from stmbench.session.activities import Executing, Playing, SettingUp
from stmbench.session.controls import Controls
from stmbench.session.loop import Loop
from stmbench.session.settings import Settings as Settings
from stmbench.session.station import Station
from stmbench.session.status import STOPPED
from testdb import library

_log = logging.getLogger(__name__)
_MOST_DEAD_STARTS = 3
"""Set-ups in a row in which a real device says nothing on the bus. The rest of the run is then left out."""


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
        self.trace = trace
        self.controls = controls or Controls()
        self.station = Station(trace, listener)
        self.station.tolerance = settings.tolerance
        self.loop = Loop(self.station, self.controls, settings.speed)
        self._bench: Bench | None = None
        self._greeted_at = -1
        self._dead_starts = 0
        self.unreachable = ""
        """Why the real device could not be greeted."""
        self._sources: set[Source] = set()

    def run(self, executions: Sequence[library.Execution], *, then_play: bool = False) -> None:
        """On a real link, only those for the device's side run. Raises InputError before any does.

        With `then_play`, the first one runs as fast as the link allows, and free play follows it.
        """
        settings, controls = self.settings, self.controls
        queue = [(each, each.bind(settings.profile)) for each in executions]
        self.begin()
        try:
            sides = {each.side for each in executions}
            if not settings.simulated and (bench := self.connect(sides.pop() if len(sides) == 1 else None)):
                queue = [(each, procedure) for each, procedure in queue if each.side == bench.hello.role]
                if not queue:
                    raise InputError(
                        f"the device is an {SIDE_NAMES[bench.hello.role]}, and no chosen procedure tests one"
                    )
                outlook = prospect(
                    (each for _, each in queue), settings.profile, bench.signals, settings.speed, bus=bool(settings.bus)
                )
                controls.publish(prospect=outlook)
            offered = self._bench.signals if self._bench else set(SIGNALS) - set(settings.without)
            if "configure" not in offered:
                queue = grouped(queue, lambda pair: pair[1], settings.profile)
            self.station.record(Planned(tuple((each.case, each.side, each.variant) for each, _ in queue)))
            for done, (execution, procedure) in enumerate(queue):
                controls.publish(done=done, total=len(queue))
                for source in (Source(*item) for item in execution.sources.items()):
                    if source not in self._sources:
                        self._sources.add(source)
                        self.station.record(source)
                with rare_collections() if settings.simulated else no_full_collections():
                    self.execute(procedure, then_play=then_play)
                controls.publish(done=done + 1)
        finally:
            self.end()

    def begin(self) -> None:
        settings = self.settings
        wall_time = datetime.now().astimezone().isoformat(timespec="milliseconds")
        link, speed = (SIMULATED, 1) if settings.simulated else (settings.address, settings.speed)
        profile = settings.profile.name, settings.profile_text
        self.station.record(
            RunStarted(VERSION, wall_time, link, speed, settings.faults, *profile, settings.uncertainty, settings.odd)
        )
        if settings.keep_going:
            self.station.record(KeepGoing())

    def end(self) -> None:
        if self._bench and not self.settings.simulated:
            if self.station.desk:
                self.station.desk.finish()
            self.station.record(LinkChanged("closed"))
        self.disconnect()
        self.controls.publish(state="finished", upcoming=None, panel=None)

    def execute(self, procedure: Procedure, *, then_play: bool = False) -> None:
        """Whatever happens, the trace gets a start and a verdict for it: a run that lacked one would look complete."""
        given_up = self._dead_starts >= _MOST_DEAD_STARTS
        bench = None if self.controls.stopped or given_up else self.connect(procedure.side)
        self.controls.check_abandoned()
        if bench is None or bench.hello.role != procedure.side:
            cause = self.unreachable or "another kind of device has taken the link"
            ending = (Verdict.INCONCLUSIVE, f"not run: {STOPPED}") if self.controls.stopped else (Verdict.ERROR, cause)
            if given_up:
                ending = Verdict.INCONCLUSIVE, f"not run: the device did not come up {_MOST_DEAD_STARTS} times in a row"
            self.station.record(ExecutionStarted(make_plan(procedure, self.settings.profile)))
            self.station.record(ExecutionEnded(*ending, attempted=False))
            return
        executor = Executor(bench, procedure, keep_going=self.settings.keep_going)
        try:
            self.loop.drive(Executing(bench, self.controls, executor, hurried=then_play))
        except LinkError as error:
            self._lose(error)
            executor.abort(Verdict.ERROR, f"the link was lost: {error}")
        except Exception as error:
            _log.exception("%s could not be run", executor.plan.name)
            executor.abort(Verdict.ERROR, f"the bench is at fault: {type(error).__name__}: {error}")
        else:
            if not self.settings.simulated and (came_up := executor.came_up) is not None:
                self._dead_starts = 0 if came_up else self._dead_starts + 1
            if (then_play or self.controls.taking_over) and not self.controls.stopped:
                self._play_on(bench, executor)

    def play(self, bench: Bench, where: str, set_up: Script[Play], *, held: bool = False) -> None:
        """Free play, from where `set_up` leads until a stop. Raises Halt, and InputError if the link is lost."""
        station, controls = self.station, self.controls
        try:
            self.loop.drive(setting_up := SettingUp(bench, controls, set_up))
            if play := setting_up.play:
                playing = Playing(bench, controls, play, held=held)
                note = station.record(Note(f"Free play from {where}. Nothing here is judged.", "begin"))
                controls.publish(play_began=note.seq)
                with self.read_by(play.feed):
                    self.loop.drive(playing)
        except LinkError as error:
            self._lose(error)
            raise InputError(f"free play has ended, because the link was lost: {error}") from None

    def _play_on(self, bench: Bench, executor: Executor) -> None:
        """With the device as the execution has left it. Nothing runs after that."""
        controls = self.controls
        where = f"{'the middle' if controls.taking_over else 'the end'} of {executor.plan.name}"
        # Where time stood, it stays so: the engineer's first move comes before anything that the partner would do.
        held = controls.taking_over and bench.time_stands and controls.status.state == "paused"
        try:
            self.play(bench, where, starts.after(bench, executor), held=held)
        except InputError as error:
            controls.remarks.append(str(error))  # The other executions have yet to get their verdicts.
        controls.stop()

    @contextmanager
    def read_by(self, reader: Callable[[Event], None]) -> Iterator[None]:
        """In place of the engine's log, which keeps all that it is fed. What has no end must not go there."""
        station = self.station
        usual, station.reader = station.reader, reader
        station.log.forget()
        try:
            yield
        finally:
            station.reader = usual

    def _lose(self, error: LinkError) -> None:
        self.station.record(LinkChanged("lost", str(error)))
        self.disconnect()

    def disconnect(self) -> None:
        self._bench = None
        self.station.close()

    def connect(self, side: Side | None) -> Bench | None:
        """A fresh simulated device, or the real one, greeted again if its outputs may be out of date.

        `side` is the device that is wanted. A real one is what it says, or what the profile says of it.
        """
        settings, station, controls = self.settings, self.station, self.controls
        if settings.simulated:
            self.disconnect()
        elif self.unreachable or (self._bench and station.log.damage < self._greeted_at):
            return self._bench
        controls.publish(state="connecting")
        try:
            desk = station.desk or self._open(side or "onboard")
            link = desk.link
            controls.wake_link = link.wake
            self._greeted_at = station.next_seq
            hello = station.greet(desk, settings.speed, lambda: controls.stopped, settings.profile.desk.side or side)
        except LinkError as error:
            self.unreachable = str(error)
            station.record(LinkChanged("closed" if isinstance(error, Cancelled) else "lost", str(error)))
            self.disconnect()
            return None
        controls.publish(hello=hello)
        if desk.ends:
            station.record(Channels({str(name): url for name, url in settings.urls.items()}, dict(desk.carriers)))
        signals = frozenset(desk.carriers)
        arranged, changed = (self._bench.arranged, self._bench.installed) if self._bench else ({}, {})
        self._bench = Bench(
            station, controls, station.log, settings.profile, hello, signals, link.simulated, settings.uncertainty
        )
        self._bench.arranged, self._bench.installed = arranged, changed
        self._bench.bus = cast(BusPort | None, desk.ends.get("bus"))
        self._bench.two_state = carried({name: settings.profile.wires[name] for name in desk.carried_by("wire")})
        return self._bench

    def _open(self, side: Side) -> Desk:
        settings, station = self.settings, self.station
        if not settings.simulated:
            terms = Terms(settings.profile, False, settings.speed, settings.uncertainty)
            return open_desk(settings.urls, station, terms, settings.tolerance, lambda: self.controls.stopped)
        terms, channels = Terms(settings.profile, True, start=station.now), list(settings.channels)
        if settings.device:
            device = settings.device(side)
        else:
            device = make_device(side, settings.faults, settings.odd, on_bus=bool(settings.bus))
        device = equipped(device, side, channels, settings.faults, terms)
        if settings.without:
            device = Lacking(device, settings.without, [Frame.signal("configure", installed(settings.profile, side))])
        return simulated_desk(device, channels, station, terms)

"""The train and the track of one execution: what the device is told of them, and the instants that places define."""

from dataclasses import asdict, fields
from typing import Any

from core.clock import SECOND, Time
from core.engine.bench import Bench, Halt
from core.engine.check import Instants
from core.engine.expression import distance_of
from core.engine.procedure import Procedure, TrackMark, input_value
from core.railway.track import Mark, Track
from core.railway.train import Commands, Decelerations, Ramp, Train
from core.trace.frames import Frame

_LONGEST_STAND: Time = 60 * SECOND
"""With nothing else to wait for. The on-board may still release a brake meanwhile."""


def _sign(inputs: dict[str, Any]) -> int:
    return -1 if (inputs["cab"] == "B") != (inputs["direction"] == "backward") else 1


class Journey:
    """Position 0 is where the train is when the first step begins."""

    def __init__(self, bench: Bench, procedure: Procedure) -> None:
        self._bench = bench
        self._procedure = procedure
        start = procedure.start
        names = {name for expression in procedure.expressions for name in expression.names}
        self._distances = {name: distance for name in sorted(names) if (distance := distance_of(name))}
        self._awaited = set(self._distances) | ({mark.name for mark in procedure.track if mark.name} & names)
        self._inputs = {"cab": start.cab, "direction": "forward"}
        self._inputs |= {name: input_value(name, raw) for name, raw in start.inputs.items()}
        self._facing = -1 if start.cab == "B" else 1
        self._track: Track | None = None
        self._told = Ramp(start.speed)
        self._coming: list[Time] = []

    def begin(self) -> None:
        start, now = self._procedure.start, self._bench.now
        if self._procedure.needs_train:
            brakes = Decelerations(**start.obeys_brakes.model_dump()) if start.obeys_brakes else None
            train = Train(now, start.speed, brakes)
            train.turn(now, self._facing * _sign(self._inputs))
            self._track = Track(train, now, map(self._mark, self._procedure.track))

    def _mark(self, mark: TrackMark) -> Mark:
        telegrams = self._procedure.telegrams(mark.balises) if mark.balises else ()
        ramp = None if mark.speed is None else Ramp(mark.speed, mark.acceleration)
        return Mark(mark.at, mark.name or "", telegrams, mark.spacing, mark.border or "", ramp)

    def set(self, name: str, value: Any) -> None:
        """A step's input. `motion` is the driver's wish, which the brakes may overrule."""
        if self._track and name == "motion":
            self._track.train.drive(self._bench.now, Ramp(**value))
            self._tell(self._track.train)
            return
        self._bench.set(name, value)
        self.note(name, value)

    def note(self, name: str, value: Any) -> None:
        """An input has been set, by the bench or by a person."""
        self._inputs[name] = value
        if self._track:
            self._track.train.turn(self._bench.now, self._facing * _sign(self._inputs))

    def _tell(self, train: Train) -> None:
        if train.ramp != self._told:
            self._told = train.ramp
            self._bench.set("motion", asdict(train.ramp))

    def advance(self, instants: Instants) -> None:
        if not self._track:
            return
        bench, train = self._bench, self._track.train
        for passage in self._track.passages(bench.now):
            if passage.completes and passage.mark.name and passage.mark.name not in instants.latest:
                time = bench.now if passage.telegram else passage.time
                instants.bind(passage.mark.name, time, time, bench.port.next_seq if passage.telegram else 0)
            if passage.telegram:
                bench.port.send(Frame.balise(passage.telegram))
        train.command(bench.now, Commands(*(bench.log.value(each.name) is True for each in fields(Commands))))
        self._tell(train)
        self._coming = []
        for name, (since, metres) in self._distances.items():
            # An instant that lies ahead is a forecast, and moves with the train until it has come.
            instants.unbind(name)
            if since in instants.latest:
                first, last = (
                    train.time_at(train.run(table[since]) + metres) for table in (instants.earliest, instants.latest)
                )
                if first is not None and last is not None:
                    instants.bind(name, first, last, instants.seq[since])
                    self._coming.append(last)

    @property
    def deadline(self) -> Time | None:
        times = [*self._coming, self._track.deadline if self._track else None]
        return min((time for time in times if time is not None and time > self._bench.now), default=None)

    def give_up_at(self, instants: Instants) -> Time | None:
        """For a schedule that has nothing else to wait for. Raises Halt once a place is out of reach for good."""
        missing = sorted(self._awaited - instants.latest.keys())
        if not self._track or not missing or self.deadline is not None:
            return None
        train, now = self._track.train, self._bench.now
        limit = (train.stands_from or self._bench.log.steps[-1]) + _LONGEST_STAND
        if now >= limit:
            doing = "stands" if train.stands_from is not None else "is"
            raise Halt(f"the train {doing} at {train.position(now):.0f} m, and does not come to {missing[0]}")
        return limit

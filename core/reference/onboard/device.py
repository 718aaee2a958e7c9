"""The reference on-board as the bench link sees it: greeting, power and the passing of time."""

from collections.abc import Callable, Mapping
from typing import Any

from core.clock import Time
from core.reference.onboard.outbox import Outbox
from core.reference.onboard.unit import UNPOWERED, Build, Unit
from core.reference.onboard.vehicle import Vehicle
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.frames import Frame, Hello, Kind

_SIGNALS = tuple(name for name in SIGNALS if name not in ("national", "onboard_isolated"))
"""The isolation output is the test adaptor's."""
_INPUTS = frozenset(name for name in _SIGNALS if not SIGNALS[name].output)
_HELLO = Hello("onboard", "Reference on-board", _SIGNALS, simulated=True, options=("hides_failed_levels",)).frame()


class Onboard:
    def __init__(self, build: Build, reaction: Callable[[], Time]) -> None:
        self._build = build
        self._vehicle = Vehicle()
        self._outbox = Outbox(reaction, UNPOWERED)
        self._unit: Unit | None = None
        self._started = False

    @property
    def deadline(self) -> Time | None:
        unit = self._unit
        if unit is None:
            return None
        return min(time for time in (unit.odometer.due, unit.wake, self._outbox.deadline) if time is not None)

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        if not self._started:
            # It has been powered for a while, so a driver is known and its outputs are there from the first instant.
            self._started = True
            unit = self._power_on(now)
            unit.start_up.preset()
            unit.control.preset("invalid")
            self._outbox.cut(unit.outputs())
        frames = self._catch_up(now)
        if frame is None:
            return frames
        if frame.kind == Kind.HELLO:
            frames += [_HELLO, *self._outbox.shown.values()]
        elif frame.kind == Kind.SIGNAL:
            reading = read_signal(frame)
            if reading.name in _INPUTS and not reading.problem:
                frames += self._signal(now, reading.name, reading.value)
        elif self._unit and frame.kind in (Kind.CONNECT, Kind.DISCONNECT, Kind.DATA, Kind.BALISE):
            self._begin(self._unit, now, now)
            self._unit.take_frame(frame)
            self._unit.settle()
        return frames + self._outbox.release(now)

    # For a bench that plays the on-board, and lets a person act in its name

    def start_with(self, now: Time, inputs: Mapping[str, Any]) -> Unit:
        """In place of the first `step`: power it on in a vehicle with these inputs."""
        for name, value in inputs.items():
            self._vehicle.take(now, name, value)
        self._started = True
        self._power_on(now)
        return self.intervene(now)

    def intervene(self, now: Time) -> Unit:
        """The powered unit, to be acted on at this instant. `settle` gives what comes of it."""
        assert self._unit, "it has no power"
        self._begin(self._unit, now, now)
        return self._unit

    def settle(self, now: Time) -> list[Frame]:
        self.intervene(now).settle()
        return self._outbox.release(now)

    @property
    def shown(self) -> list[Frame]:
        """The present value of each output."""
        return list(self._outbox.shown.values())

    def _begin(self, unit: Unit, cause: Time, now: Time) -> None:
        unit.now = cause
        self._outbox.begin(cause, now)

    def _catch_up(self, now: Time) -> list[Frame]:
        unit = self._unit
        if unit is None:
            return []
        while unit.wake is not None and unit.wake <= now:
            self._begin(unit, unit.wake, now)
            unit.settle()
        if now < unit.odometer.due:
            return self._outbox.release(now)
        self._begin(unit, now, now)
        if now < unit.train.steady_from:
            unit.settle()  # The pointer follows a changing speed once a cycle.
        return unit.odometer.cycle() + self._outbox.release(now)

    def _power_on(self, now: Time) -> Unit:
        self._unit = Unit(self._vehicle, self._outbox, now, self._build)
        return self._unit

    def _signal(self, now: Time, name: str, value: Any) -> list[Frame]:
        if name == "power" and not value:
            self._unit = None
            return self._outbox.cut(UNPOWERED)
        self._vehicle.take(now, name, value)
        unit = self._unit or (self._power_on(now) if name == "power" else None)
        if unit:
            self._begin(unit, now, now)
            unit.take_signal(name, value)
            unit.settle()
        return []

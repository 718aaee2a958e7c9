"""What the plots show, folded from the events of one execution: a lane for each quantity, and the step markers.

A lane keeps only changes, and thins them out beyond a fixed number, so that a run of any length fits in memory.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, Literal, TypeAlias

from core.clock import Time
from core.language.names import Nid
from core.trace.events import Event, ExecutionStarted, Imported, LinkChanged, StepStarted, Traffic, WallClock
from core.trace.frames import Kind, Sap
from core.trace.plan import Plan
from core.trace.shape import TELEGRAM, TRAFFIC
from core.trace.shape import Shape as EventShape
from core.trace.state import BenchState, label
from core.trace.trace import Trace

MAX_CHANGES = 4096
BUSY = "changing"
"""Stands for several changes that were too close together to keep. It is never a claim that nothing happened."""

Value: TypeAlias = float | bool | str | None
"""None is unknown."""
Shape: TypeAlias = Literal["curve", "switch", "state"]


@dataclass(frozen=True, slots=True)
class Quantity:
    title: str
    shape: Shape
    unit: str = ""
    words: tuple[str, str] = ("off", "on")
    """For a switch: what false and true are called."""
    shown: Literal["always", "known", "raised"] = "known"
    """When it gets a lane: from the start, once it has a value, or once that value has been true."""


_BRAKE = ("released", "applied")
_INHIBITED = ("allowed", "inhibited")
_TRAIN_COMMANDS = {
    "regenerative_brake_inhibited": ("Regenerative brake", _INHIBITED),
    "magnetic_shoe_brake_inhibited": ("Magnetic shoe brake", _INHIBITED),
    "eddy_current_service_inhibited": ("Eddy current, service", _INHIBITED),
    "eddy_current_emergency_inhibited": ("Eddy current, emergency", _INHIBITED),
    "pantograph_lowered": ("Pantograph", ("raised", "lowered")),
    "air_flaps_closed": ("Air flaps", ("open", "closed")),
    "main_switch_open": ("Main switch", ("closed", "open")),
}
# The variables of STM-129 and STM-130.
_STM_COMMANDS = {
    "M_TITR_C_CMD": "Traction",
    "M_TIRB_CMD": "Regenerative brake",
    "M_TIMSH_CMD": "Magnetic shoe brake",
    "M_TIEDCBSB_CMD": "Eddy current, service",
    "M_TIEDCBEB_CMD": "Eddy current, emergency",
    "M_TIPANTO_CMD": "Pantograph",
    "M_TIFLAP_CMD": "Air flaps",
    "M_TIMS_CMD": "Main switch",
}
_NO_COMMAND = 3
_PLOTTED = frozenset(
    {Nid.ETCS_STATUS, Nid.ODOMETRY, Nid.STATE_ORDER, Nid.BRAKE_COMMAND, Nid.SPECIFIC_BRAKE_COMMAND, Nid.TRAIN_COMMAND}
)

QUANTITIES: dict[str, Quantity] = {
    "speed": Quantity("Speed", "curve", "km/h"),
    "distance": Quantity("Distance", "curve", "m"),
    "emergency_brake": Quantity("Emergency brake", "switch", words=_BRAKE, shown="always"),
    "stm_emergency_brake": Quantity("Emergency brake (STM)", "switch", words=("release", "apply")),
    "service_brake": Quantity("Service brake", "switch", words=_BRAKE, shown="always"),
    "stm_service_brake": Quantity("Service brake (STM)", "switch", words=("release", "apply")),
    "traction_cut_off": Quantity("Traction cut-off", "switch", words=("no", "cut off"), shown="raised"),
    **{key: Quantity(title, "switch", words=words, shown="raised") for key, (title, words) in _TRAIN_COMMANDS.items()},
    **{key: Quantity(f"{title} (STM)", "state") for key, title in _STM_COMMANDS.items()},
    "mode": Quantity("Mode", "state", shown="always"),
    "level": Quantity("Level", "state", shown="always"),
}
"""In the order of the plot. Each STM's state follows, with the key "stm:<NID_STM>"."""
_STEPS = Quantity("Step", "state")


@dataclass(slots=True)
class Lane:
    """Each value holds from its time until the next. Before the first, the value is unknown."""

    key: str
    quantity: Quantity
    times: list[Time] = field(default_factory=list)
    values: list[Value] = field(default_factory=list)
    raised: bool = False
    """Whether it has ever been true."""
    revision: int = 0
    """Goes up with every change to the lists."""

    def at(self, time: Time) -> Value:
        index = bisect_right(self.times, time)
        return self.values[index - 1] if index else None

    def word(self, value: Value) -> str:
        """A value as people read it: "applied", "80 km/h", "unknown"."""
        if value is None:
            return "unknown"
        if isinstance(value, bool):
            return self.quantity.words[value]
        return value if isinstance(value, str) else f"{value:.1f}".removesuffix(".0") + f" {self.quantity.unit}"

    def spans(self, start: Time, stop: Time, finest: Time = 0) -> Iterator[tuple[Time, Time, Value]]:
        """The stretches from `start` to `stop`. Three or more changes, each within `finest` of the last, are BUSY."""
        index = bisect_right(self.times, start - 1)
        time, value = start, self.values[index - 1] if index else None
        while index < len(self.times) and self.times[index] <= stop:
            if self.times[index] > time:
                yield time, self.times[index], value
            time = self.times[index]
            after = index + 1
            while (further := bisect_right(self.times, min(self.times[after - 1] + finest, stop), after)) > after:
                after = further
            if after - index > 1:
                yield time, self.times[after - 1], self.values[index] if after - index == 2 else BUSY
            time, value, index = self.times[after - 1], self.values[after - 1], after
        yield time, stop, value

    def add(self, time: Time, value: Value) -> None:
        self.times.append(time)
        self.values.append(value)
        self.raised = self.raised or value is True
        self.revision += 1
        if len(self.times) > MAX_CHANGES:
            self._thin()

    def _thin(self) -> None:
        """Cut the time into slots, and keep at most five points of each."""
        first = self.times[0]
        slot = (self.times[-1] - first) // (MAX_CHANGES // 8) + 1
        kept: list[tuple[Time, Value]] = []
        for _, group in groupby(zip(self.times, self.values, strict=True), lambda point: (point[0] - first) // slot):
            points = list(group)
            if len(points) <= 4:
                kept += points
            elif self.quantity.shape == "curve":
                known = [(value, n) for n, (_, value) in enumerate(points) if isinstance(value, float)]
                gap = [n for n, (_, value) in enumerate(points) if value is None][:1]
                extremes = [min(known)[1], max(known)[1]] if known else []
                kept += [points[n] for n in sorted({0, *extremes, *gap, len(points) - 1})]
            else:
                kept += [(points[0][0], BUSY), points[-1]]
        self.times, self.values = [time for time, _ in kept], [value for _, value in kept]


class Lanes:
    """The fold. Give it the events of a range in order, with the state of the bench before the first."""

    def __init__(self, before: BenchState | None = None) -> None:
        self.start: Time | None = None
        """The time of the first event."""
        self.end: Time = 0
        self.steps = Lane("steps", _STEPS)
        """The label of the current step, with "set-up" before the first and "end" for the end conditions."""
        self._state = before.copy() if before else BenchState()
        self._lanes = {key: Lane(key, quantity) for key, quantity in QUANTITIES.items()}
        self._stms: dict[int, Lane] = {}
        self._commands: dict[str, Value] = {}
        self._last: dict[str, Value] = {}
        self._last_states: dict[int, str] = {}
        self._plan: Plan | None = None
        self._overheard = False

    @property
    def lanes(self) -> list[Lane]:
        """Those worth showing, from top to bottom. A capture has no signals, so their lanes would stay empty."""
        return [
            lane
            for lane in (*self._lanes.values(), *(self._stms[nid] for nid in sorted(self._stms)))
            if {"always": True, "known": bool(lane.times), "raised": lane.raised}[lane.quantity.shown]
            and not (self._overheard and lane.quantity.shape == "switch" and not lane.times)
        ]

    def __getitem__(self, key: str) -> Lane:
        return self._lanes[key] if key in self._lanes else {lane.key: lane for lane in self._stms.values()}[key]

    def add(self, event: Event) -> None:
        body, first = event.body, self.start is None
        if first:
            self.start = event.time
        self.end = event.time
        if isinstance(body, ExecutionStarted):
            self._plan = body.plan
            self._commands.clear()
            self.steps.add(event.time, "set-up")
        elif isinstance(body, StepStarted):
            self.steps.add(event.time, self._step_label(body.index))
        elif isinstance(body, Imported | WallClock):
            self._overheard = True
        if first or isinstance(body, Traffic | ExecutionStarted | LinkChanged):
            self._state.apply(event)
            if isinstance(body, Traffic) and body.frame.sap == Sap.TIU:
                self._stm_commands(body)
            self._sample(event.time)

    def changes_near(self, time: Time) -> tuple[Time | None, Time | None]:
        """The last change before `time` and the first after it, in any lane but the curves."""
        before, after = [], []
        for lane in (self.steps, *self.lanes):
            if lane.quantity.shape != "curve":
                before += lane.times[max(0, (index := bisect_left(lane.times, time)) - 1) : index]
                after += lane.times[(index := bisect_right(lane.times, time)) : index + 1]
        return max(before, default=None), min(after, default=None)

    def snap(self, time: Time, reach: Time) -> Time:
        """The nearest change within `reach`, or else the time itself."""
        near = [change for change in (self.changes_near(time + 1)[0], self.changes_near(time)[1]) if change is not None]
        nearest = min(near, key=lambda change: abs(change - time), default=time)
        return nearest if abs(nearest - time) <= reach else time

    def _step_label(self, index: int) -> str:
        if self._plan is None:
            return str(index + 1)
        return self._plan.steps[index].label if 0 <= index < len(self._plan.steps) else "end"

    def _stm_commands(self, traffic: Traffic) -> None:
        if traffic.frame.kind != Kind.DATA or not traffic.from_stm:
            return
        for packet in traffic.frame.decoded.packets:
            if packet.nid in (Nid.SPECIFIC_BRAKE_COMMAND, Nid.TRAIN_COMMAND) and packet.complete:
                for name in _STM_COMMANDS:
                    if packet.values.get(name, _NO_COMMAND) != _NO_COMMAND:
                        self._commands[name] = label(packet, name)

    def _sample(self, time: Time) -> None:
        state, signals = self._state, self._state.signals
        speed = signals.get("dmi_speed") if state.speed is None else state.speed
        now: dict[str, Any] = {
            "speed": None if speed is None else float(speed),
            "distance": state.distance,
            "emergency_brake": signals.get("emergency_brake"),
            "stm_emergency_brake": state.stm_emergency_brake,
            "service_brake": signals.get("service_brake"),
            "stm_service_brake": state.stm_service_brake,
            "traction_cut_off": signals.get("traction_cut_off"),
            "mode": state.mode,
            "level": state.level,
            **signals.get("train_commands", {}),
            **self._commands,
        }
        last, self._last = self._last, now
        if now != last:
            for key, value in (now if now.keys() >= last.keys() else dict.fromkeys(last) | now).items():
                if value != last.get(key) and key in self._lanes:
                    self._lanes[key].add(time, value)
        if state.states == self._last_states:
            return
        self._last_states = dict(state.states)
        for nid_stm in state.states.keys() - self._stms.keys():
            self._stms[nid_stm] = Lane(f"stm:{nid_stm}", Quantity(self._stm_title(nid_stm), "state"))
        for nid_stm, lane in self._stms.items():
            if not lane.values or lane.values[-1] != state.states.get(nid_stm):
                lane.add(time, state.states.get(nid_stm))

    def _stm_title(self, nid_stm: int) -> str:
        name = dict(self._plan.stms).get(nid_stm) if self._plan else None
        return f"STM {nid_stm} ({name})" if name else f"STM {nid_stm}"


def is_plotted(shape: EventShape) -> bool:
    """Whether an event of this shape can move a lane. A malformed message may have any packet."""
    if shape.type != TRAFFIC:
        return shape.type != TELEGRAM
    if shape.kind != Kind.DATA or not shape.packets:
        return True
    return not _PLOTTED.isdisjoint(shape.packets) or (shape.sap == Sap.CONTROL and Nid.STATE_REPORT in shape.packets)


def start_lanes(trace: Trace, start: int) -> Lanes:
    """An empty fold for the events from `start` on. Signals keep their values from before."""
    return Lanes(trace.state_at(start - 1) if start > 0 else None)


def fold_lanes(trace: Trace, start: int = 0, stop: int | None = None) -> Lanes:
    """The lanes of the events with start <= seq < stop."""
    lanes = start_lanes(trace, start)
    for event in trace.events(start, stop):
        lanes.add(event)
    return lanes

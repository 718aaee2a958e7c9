"""A stretch of free play, read from the trace as the makings of a case: starting conditions, steps and outputs."""

from dataclasses import dataclass, field
from typing import Any

from core.clock import MS, SECOND, Time
from core.errors import InputError
from core.language.names import Nid
from core.layers.spoils import SPOILS
from core.play.opening import cast_of, start_of
from core.play.outputs import BRAKES, Output, OutputReader, steady
from core.play.ride import Ride, wish_of
from core.play.spelling import Speller, connection
from core.profile import Profile
from core.signals.catalogue import SIGNALS, STM_SIGNALS, read_signal
from core.trace.events import Event, Finding, Note, Traffic, TrainAt
from core.trace.frames import Frame, Kind, Sap, Side, sap_name
from core.trace.state import BenchState, label
from core.trace.trace import Trace

MOST_EVENTS = 100_000
MOST_STEPS = 500
AFTERMATH: Time = 60 * SECOND
"""How long after the last input the stretch goes on at most. Every time-out of SUBSET-035 is shorter."""
_BURST: Time = 10 * MS
"""What comes this soon after a frame, on a real link at speed 1, belongs with it."""
_LONGEST_QUIET: Time = 5 * SECOND
_SHORTEST_QUIET: Time = 500 * MS
_ON_CONNECTION = frozenset(
    {
        Nid.VERSION,
        Nid.ADDRESSES,
        Nid.ETCS_STATUS,
        Nid.OVERRIDE_STATUS,
        Nid.ANTENNA,
        Nid.LANGUAGE,
        Nid.DMI_CHANNEL,
        Nid.BTM_STATUS,
        Nid.BRAKE_STATUS,
        Nid.TRAIN_STATUS,
        Nid.TRAIN_CONFIGURATION,
        Nid.BRAKE_PARAMETERS,
    }
)
_ON_CO = frozenset({Nid.ADDITIONAL_DATA, Nid.NATIONAL_VALUES})
"""With `_ON_CONNECTION`: what the on-board of a case sends by itself."""


@dataclass(slots=True, eq=False)
class Step:
    text: str
    time: Time
    by_engineer: bool
    signals: dict[str, Any]
    """The device's outputs as they were at its input."""
    inputs: list[dict[str, Any]] = field(default_factory=list)
    """As in a case file, but under `send` and `balises` stands the thing itself."""
    outputs: list[Output] = field(default_factory=list)
    place: str = ""
    """The name of the track's group whose passing this step is."""


@dataclass(slots=True)
class Stretch:
    side: Side
    start: dict[str, Any]
    steps: list[Step]
    provokes: list[str]
    """The monitor rules that the bench broke."""
    track: list[dict[str, Any]] = field(default_factory=list)
    """As in a case file, but under `balises` stands the group itself."""


def read_stretch(trace: Trace, first: int, last: int, stop: int, profile: Profile, speed: float = 1) -> Stretch:
    """From the engineer's input at seq `first`, through the one at `last`, to before `stop`. Raises InputError."""
    end, events = trace[last].time + AFTERMATH, []
    for event in trace.events(first, stop):
        if event.time > end:
            break
        events.append(event)
        if len(events) > MOST_EVENTS:
            raise InputError(f"the stretch has more than {MOST_EVENTS:,} events: choose a shorter one")
    traffic = [event.body for event in events if isinstance(event.body, Traffic)]
    if not traffic:
        raise InputError("nothing was sent in this stretch")
    state, side = trace.state_at(first), traffic[0].device
    cast = cast_of(state, traffic, profile) if side == "onboard" else {}
    speller = Speller(cast)
    start = start_of(side, state, traffic, cast, speller)
    ride = Ride(speller, start.get("cab", "A"))
    reader = _Reader(side, state, speller, round(_BURST * speed), ride)
    for event in events:
        reader.take(event)
    steps = reader.finish(min(end, trace[min(stop, len(trace) - 1)].time))
    if not steps:
        raise InputError("nothing that a case can do reached the device in this stretch")
    broken = [event.body for event in events if isinstance(event.body, Finding)]
    provokes = sorted({each.rule for each in broken if each.by_bench})
    # With an STM under test the train is the played on-board's, and a case's odometer keeps the speed of its start.
    return Stretch(side, ride.start(start, speed_only=side == "stm"), steps, provokes, ride.track)


class _Reader:
    def __init__(self, side: Side, state: BenchState, speller: Speller, burst: Time, ride: Ride) -> None:
        self._ride = ride
        self._passing: tuple[dict[str, Any], bool] | None = None
        """The track's group whose balises come next, and whether they come in reverse."""
        self._side, self._state, self._speller, self._burst = side, state, speller, burst
        self._outputs = OutputReader(speller, state.states)
        self._steps: list[Step] = []
        self._note: Event | None = None
        """The engineer's input that the bench's next frames belong to."""
        self._noted_at: Time | None = None
        """When the first of those went. A bench that is behind with a busy bus sends it well after the note."""
        self._open = False
        """Whether the device has been silent on the bus since the last step began."""
        self._heard_at: Time | None = None
        self._causes: dict[int, Output] = {}
        """By SAP, what the partner may be answering: the most telling output of the device's last burst."""
        self._greeted: dict[int, Time] = {}
        self._balises: list[Frame] = []
        self._changes: list[tuple[Time, str]] = []
        if side == "onboard" and state.signals.get("power") is False:
            # A case always begins with the on-board switched on.
            self._steps.append(Step("Switch the device off", -1, False, {}, [{"signal": "power", "value": False}]))

    def take(self, event: Event) -> None:
        body = event.body
        if isinstance(body, Note) and body.play == "input":
            if body.text.startswith(tuple(SPOILS.values())):
                raise InputError("a spoilt telegram cannot be saved: leave it out, and add spoil to the case by hand")
            self._note, self._noted_at, self._open, self._heard_at = event, None, False, None
            self._passing = None
        elif isinstance(body, TrainAt):
            self._train(event, body)
        elif isinstance(body, Traffic) and body.from_device:
            self._note = None
            self._output(event, body.frame)
        elif isinstance(body, Traffic):
            self._input(event, body.frame)
        self._state.apply(event)

    def finish(self, end: Time) -> list[Step]:
        steps = self._steps
        if len(steps) > 1 and steps[0].time < 0:
            steps[0].time = steps[1].time - SECOND
        inputs = [step for step in steps if step.by_engineer]
        for step, until in zip(inputs, [*(each.time for each in inputs[1:]), end], strict=False):
            for name in BRAKES:
                changed = any(step.time <= time <= until and what == name for time, what in self._changes)
                if name in step.signals and not changed and until - step.time >= _SHORTEST_QUIET:
                    step.outputs.append(steady(name, step.signals[name], min(until - step.time, _LONGEST_QUIET)))
        return steps

    def _train(self, event: Event, train: TrainAt) -> None:
        wish, note = self._ride.take(train), self._note
        if self._side != "onboard" or not (wish or train.at_group):
            return
        if not self._steps:
            wish = wish_of(train)  # A case begins with an input, even where the stretch begins at a group.
        self._begin(event, note.body.text if note and isinstance(note.body, Note) else "The train runs", True)
        step, self._noted_at = self._steps[-1], event.time
        step.inputs += [{"signal": "motion", "value": wish}] if wish else []
        if train.at_group:
            mark, self._balises = self._ride.mark(train), []
            step.place, self._passing = mark["name"], (mark, self._ride.runs_backwards(train))

    def _input(self, event: Event, frame: Frame) -> None:
        if self._passing and frame.kind == Kind.BALISE:
            mark, backwards = self._passing
            self._balises.append(frame)
            mark["balises"] = self._speller.balises(self._balises[::-1] if backwards else self._balises)
            return
        self._noted_at = event.time if self._noted_at is None else self._noted_at
        note = self._note if event.time - self._noted_at <= 5 * self._burst else None
        words = self._words(event, frame, by_engineer=note is not None)
        if words is None:
            return
        # After a place of the track, whatever is sent needs a step of its own to have a time.
        if note or not self._open or self._steps[-1].place or event.time - self._steps[-1].time > 5 * self._burst:
            self._begin(event, self._text(event, frame, note), note is not None)
        inputs, index = self._steps[-1].inputs, len(self._steps) - 1
        if self._answers(event) and self._causes:
            # With nothing on its own connection to answer, the first frame follows from the last output.
            cause = self._causes.get(frame.sap, None if inputs else list(self._causes.values())[-1])
            if cause and index not in cause.awaited_by:
                cause.expected = True
                cause.awaited_by.append(index)
        if frame.kind == Kind.BALISE:
            if inputs and "balises" in inputs[-1]:
                inputs.pop()
            else:
                self._balises = []
            self._balises.append(frame)
            words = {"balises": self._speller.balises(self._balises)}
        inputs.append(words)

    def _answers(self, event: Event) -> bool:
        return self._heard_at is not None and event.time - self._heard_at <= self._burst

    def _text(self, event: Event, frame: Frame, note: Event | None) -> str:
        partner = f"STM {frame.nid_stm}" if self._side == "onboard" else "The on-board"
        text = f"{partner} {'answers with' if self._answers(event) else 'sends'} {frame.decoded.summary}"
        if frame.kind != Kind.DATA:
            text = (
                f"{partner} {'opens' if frame.kind == Kind.CONNECT else 'closes'} the {sap_name(frame.sap)} connection"
            )
        if note and isinstance(note.body, Note):
            text = note.body.text
        return text

    def _begin(self, event: Event, text: str, by_engineer: bool) -> None:
        if len(self._steps) >= MOST_STEPS:
            raise InputError(f"the stretch has more than {MOST_STEPS} steps: choose a shorter one")
        outputs = {name: value for name, value in self._state.signals.items() if SIGNALS[name].output}
        self._steps.append(Step(text, event.time, by_engineer, outputs if self._side == "onboard" else {}))
        self._note, self._open = None, True

    def _words(self, event: Event, frame: Frame, by_engineer: bool) -> dict[str, Any] | None:
        """None for what a case does not have to say, or cannot."""
        if frame.kind == Kind.SIGNAL:
            return self._signal(frame)
        if frame.kind == Kind.BALISE:
            return {} if self._side == "onboard" else None
        if frame.kind not in (Kind.CONNECT, Kind.DISCONNECT, Kind.DATA):
            return None
        if frame.kind == Kind.DATA and not by_engineer and self._goes_without_saying(event, frame):
            return None
        whose, via = self._speller.whose(frame.nid_stm), connection(frame.sap, self._state.dmi_sap)
        if frame.kind == Kind.DATA:
            return {"send": self._speller.message(frame, self._state.dmi_sap)} | whose
        if frame.kind == Kind.CONNECT:
            return {"connect": via} | whose
        return {"disconnect": via} | ({"final": True} if frame.final else {}) | whose

    def _goes_without_saying(self, event: Event, frame: Frame) -> bool:
        """Whether the partner that the engine plays in a case sends this by itself."""
        packets = frame.decoded.packets
        nids = {packet.nid for packet in packets}
        if self._side == "onboard":
            alone = nids == {Nid.STATE_REPORT} and frame.sap != Sap.CONTROL and frame.decoded.ok
            told = self._state.states.get(frame.nid_stm)
            return alone and self._open and label(packets[0], "NID_STMSTATE") == told
        if 1 in nids:
            self._greeted[frame.sap] = event.time
        greeting = event.time - self._greeted.get(frame.sap, -SECOND * 3600) <= 5 * self._burst
        return frame.sap == Sap.ODOMETER or nids <= _ON_CO or (greeting and nids <= _ON_CONNECTION)

    def _signal(self, frame: Frame) -> dict[str, Any] | None:
        name, value = frame.json()["name"], frame.json()["value"]
        if SIGNALS[name].output or (self._side == "stm" and name not in STM_SIGNALS):
            return None
        if name == "motion" and self._ride.begun:
            return None
        if name == "driver" and "type" not in value:
            return {"press": self._speller.text(value["press"])} if value.get("press") else None
        if name == "isolation":
            value = [self._speller.stm(nid_stm) for nid_stm in value]
        elif name == "preset":
            value = value | {"level": self._speller.text(value["level"])}
        return {"signal": name, "value": value}

    def _output(self, event: Event, frame: Frame) -> None:
        if not self._steps:
            return
        # On a real link, the rest of a burst can come after the partner has answered its first message.
        step = next(
            each
            for each in reversed(self._steps)
            if each.by_engineer or each is self._steps[0] or event.time - each.time > self._burst
        )
        delay = event.time - step.time
        if frame.kind == Kind.SIGNAL:
            reading = read_signal(frame)
            if reading.problem or reading.name not in SIGNALS or not SIGNALS[reading.name].output:
                return
            name, before = reading.name, self._state.signals.get(reading.name)
            if name in BRAKES and reading.value != before:
                self._changes.append((event.time, name))
            output = self._outputs.signal(event, name, reading.value, delay, before, step.signals.get(name))
        elif frame.kind == Kind.TIME or frame.sap == Sap.ODOMETER:
            return
        else:
            output = self._outputs.on_the_bus(frame, delay, self._state)
            if self._heard_at is None or event.time - self._heard_at > self._burst:
                self._causes = {}
            self._open, self._heard_at = False, event.time
        if output is None or any(output.words == each.words for each in step.outputs):
            return
        step.outputs.append(output)
        if frame.kind != Kind.SIGNAL and (output.expected or not self._causes.get(frame.sap, output).expected):
            self._causes[frame.sap] = output

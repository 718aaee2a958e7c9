"""One execution of a case: the content of its file with variant and profile filled in (docs/case-format.md).

The models take every scalar as text and decide its type. `core.engine.consistency` checks what spans several keys.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from core.engine.comparison import Comparison, parse_comparison
from core.engine.expression import Expression, distance_of, parse
from core.engine.message import Connection, Message, Model, Telegram
from core.engine.pattern import Pattern, PlacedError, compile_pattern
from core.engine.readings import observable_shape
from core.engine.shape import type_shape
from core.errors import nearest
from core.layers.spoils import Spoil
from core.profile import Fitting, Functions, OnboardAddress, Options, SafetyLevel, StmAddress
from core.signals.catalogue import SIGNALS, Cab, complete
from core.signals.dmi import Keyboard, Level, Mode
from core.trace.frames import Side
from core.trace.plan import Origin

State: TypeAlias = Literal["NP", "PO", "CO", "DE", "CS", "HS", "DA", "FA"]
Unchanged: TypeAlias = Literal["unchanged"]

SETUP_GROUP = 1
"""NID_BG of the set-up's first balise group. Those of the case follow it."""
END = "END"
"""The instant at which all other expectations of the steps are settled."""


def _expression(text: Any, instant: bool) -> Expression:
    if not isinstance(text, str):
        raise ValueError("expected a time, such as 5s or T1 + 8s")
    expression = parse(text)
    if expression.is_instant != instant:
        wanted = "an instant, such as T1 + 8s" if instant else "a length of time, such as 10s + Ts16"
        raise ValueError(f"{text!r} is not {wanted}")
    return expression


def _instant_name(name: str) -> str:
    if not name.isidentifier() or not name.isascii() or name.startswith(("Ts", "_")) or name in (END, "max", "min"):
        raise ValueError(f"{name!r} cannot name an instant: use a name such as T1")
    return name


_AS_TEXT = WithJsonSchema({"type": "string"}), PlainSerializer(lambda expression: expression.text)
Instant: TypeAlias = Annotated[Expression, PlainValidator(lambda text: _expression(text, True)), *_AS_TEXT]
Duration: TypeAlias = Annotated[Expression, PlainValidator(lambda text: _expression(text, False)), *_AS_TEXT]
Compared: TypeAlias = Annotated[Comparison, PlainValidator(parse_comparison), *_AS_TEXT]
InstantName: TypeAlias = Annotated[str, AfterValidator(_instant_name)]


def _one_of(model: Model, keys: tuple[str, ...]) -> str:
    given = [key for key in keys if key in model.model_fields_set]
    if len(given) != 1:
        raise ValueError(f"give exactly one of {', '.join(keys)}" + (f", not {' and '.join(given)}" if given else ""))
    return given[0]


def input_value(name: str, raw: Any) -> Any:
    """The typed value that the words of a case file give to an input signal. Raises PlacedError."""
    inputs = [signal.name for signal in SIGNALS.values() if not signal.output]
    if name not in inputs:
        raise PlacedError((), f"{name!r} is not an input signal{nearest(name, inputs)}")
    nothing = raw is None or (raw in ("none", "null") and name != "cab")
    value = None if nothing else compile_pattern(raw, type_shape(SIGNALS[name].type)).example()
    try:
        complete(name, value)
    except ValueError as error:
        raise PlacedError((), str(error)) from None
    return value


class Entry(Model):
    """What the driver does with one data item, and what the DMI must make of it."""

    id: int
    value: str
    """Entered last, and validated."""
    keyboard: Keyboard | None = None
    """The keyboard that the DMI must offer."""
    refuse: list[str] = []
    """Values tried first. Each must be echoed as ++++ and not be accepted."""
    choices: list[str] = []
    """The whole dedicated keyboard. Each key is pressed and must be echoed; no other may be offered."""


class TypedTrainData(Model):
    """What the driver types into the train data window. The other fields stay as they are."""

    length: Annotated[int, Field(ge=1, le=4095)] | None = None
    """m."""
    brake_percentage: Annotated[int, Field(ge=10, le=250)] | None = None
    max_speed: Annotated[int, Field(ge=5, le=600, multiple_of=5)] | None = None
    """km/h."""


_INPUTS = ("send", "connect", "disconnect", "answer", "balises", "signal", "press", "driver", "enter", "spoil")


class Input(Model):
    """One thing that the bench does."""

    send: str | None = None
    """The name of a message."""
    connect: Connection | None = None
    disconnect: Connection | None = None
    answer: Literal["data_request"] | None = None
    """Send STM-180 for the STM's last request: the profile's values, else its own defaults."""
    balises: str | None = None
    """The name of a balise group."""
    signal: str | None = None
    press: str | None = None
    """A DMI button. The driver first opens the window that has it."""
    driver: Literal["validate_train_data", "browse_data_view"] | None = None
    enter: list[Entry] | None = None
    """Enter and validate Specific NTC Data in the open entry window."""
    spoil: Spoil | None = None
    """Break the safety layers on purpose, on the connection `via` or else on STM Control."""
    address: OnboardAddress | None = None
    """With connect on a bus, in place of what STM-2 has told. So is `safety_level`."""
    safety_level: SafetyLevel | None = None
    train_data: TypedTrainData | None = None
    """With validate_train_data."""
    stm: str | None = None
    """Which STM of the starting conditions. The first one if left out."""
    via: Connection | None = None
    final: bool = False
    alone: bool = False
    """With send: a new state is reported on this connection only."""
    value: Any = None
    text: str = ""

    @cached_property
    def kind(self) -> str:
        return _one_of(self, _INPUTS)

    @property
    def by_driver(self) -> bool:
        return self.kind in ("press", "driver", "enter")

    @model_validator(mode="after")
    def _has_one_kind(self) -> Self:
        if not getattr(self, self.kind):
            raise ValueError(f"{self.kind} needs a value")
        if not self.connect and (self.address, self.safety_level) != (None, None):
            raise ValueError("address and safety_level go with connect")
        if self.train_data and self.driver != "validate_train_data":
            raise ValueError("train_data goes with driver: validate_train_data")
        if self.alone and not self.send:
            raise ValueError("alone goes with send")
        return self


_EXPECTATIONS = (
    "message",
    "no_message",
    "disconnects",
    "no_disconnect",
    "signal",
    "dialogue",
    "state_reports",
    "route",
)
_RELATIONS = ("becomes", "shows", "stays", "never", "unchanged", "restores")


class Expectation(Model):
    """One thing that the device must do, or must not do."""

    message: str | None = None
    no_message: str | None = None
    disconnects: Connection | None = None
    no_disconnect: Connection | None = None
    signal: str | None = None
    dialogue: Literal["as_entered"] | None = None
    """The DMI treats each value of this step's `enter` as that entry says."""
    state_reports: Literal["every_message"] | None = None
    """Each message of the STM carries STM-15 (SUBSET-035 9.3.1.4 b)."""
    route: Connection | None = None
    """It is open, at the addresses and the safety level of the next three keys. Judged only on a bus."""
    address: OnboardAddress | None = None
    """Left out: as the last STM-2 has told."""
    safety_level: SafetyLevel | None = None
    """Left out: any up to what the last STM-2 has told."""
    stm_address: StmAddress | None = None
    reason: list[Annotated[int, Field(ge=0, le=255)]] = []
    """With disconnects: the codes that it may give (SUBSET-057 5.2.5.9). Judged only on a bus."""
    becomes: Any = None
    """The signal changes to this. Being so when the window opens is too early."""
    shows: Any = None
    """The signal is so within the limit, and may be so already."""
    stays: Any = None
    never: Any = None
    unchanged: list[str] | None = None
    """Keys of the signal that keep their values. An empty list is the whole value."""
    restores: list[str] | None = Field(None, min_length=1)
    """Keys of the signal that are, within the limit, as they were when the first step began."""
    stm: str | None = None
    via: Connection | None = None
    final: bool | None = None
    within: Duration = parse("5s")
    not_before: Duration | None = None
    during: Duration | None = Field(None, alias="for")
    """How long nothing may happen, or how long after the input a signal must keep what it became."""
    until: Instant | None = None
    """The same as an instant. It may name the input of a later step, or END."""
    time: InstantName | None = None
    """Names the instant at which the output was seen."""
    tolerates: str | None = None
    """A message that may come before the awaited one, though it is another order, request or answer."""
    compare: list[Compared] = Field([], max_length=20)
    """Relations that the values of the message must meet, among themselves or to those of an earlier one."""
    optional: bool = False
    """Not judged if the device does not give it. If it names a `time`, the whole case then does not apply."""
    if_open: bool = False
    """Not judged if the connection is not open at the step's input, or is closed in place of the message."""
    option: (
        Literal["hides_failed_levels", "closes_connections", "closes_failed_stm", "long_error_period", "service_brake"]
        | None
    ) = None
    """Judged only where the supplier declares this option. Otherwise the output is recorded."""
    text: str = ""
    clause: str = ""

    @cached_property
    def kind(self) -> str:
        kind = _one_of(self, _EXPECTATIONS)
        if kind != "signal" and self.model_fields_set & set(_RELATIONS):
            raise ValueError(f"{', '.join(_RELATIONS)} go with signal")
        return _one_of(self, _RELATIONS) if kind == "signal" else kind

    @property
    def awaits(self) -> bool:
        """Whether it waits for an output, as opposed to watching that nothing happens."""
        return self.kind in ("message", "disconnects", "becomes", "shows", "restores", "dialogue", "route")

    @cached_property
    def pattern(self) -> Pattern:
        """Of a signal, unless it is `unchanged` or `restores`. Raises PlacedError."""
        return compile_pattern(getattr(self, self.kind), observable_shape(self.signal or ""), (self.kind,))

    @model_validator(mode="after")
    def _times_fit_the_kind(self) -> Self:
        wrong = set() if self.awaits else {"within", "not_before", "time"}
        if self.kind in ("message", "disconnects", "dialogue", "route"):
            wrong = {"during", "until"}
        if self.kind != "message":
            wrong |= {"tolerates", "compare"}
        if self.kind not in ("message", "route"):
            wrong.add("optional")
        if self.kind not in ("message", "disconnects"):
            wrong.add("if_open")
        if self.kind != "route":
            wrong |= {"address", "safety_level", "stm_address"}
        if self.kind != "disconnects":
            wrong.add("reason")
        if misplaced := sorted(wrong & self.model_fields_set):
            raise ValueError(f"{misplaced[0].replace('during', 'for')} does not go with {self.kind}")
        if self.during and self.until:
            raise ValueError("give for or until, not both")
        return self


class Step(Model):
    """One row of the table."""

    step: str
    """Its number in the table."""
    text: str
    at: Instant | None = None
    """When the inputs are due. Left out: once all earlier expectations are settled; with no inputs, the last input."""
    name: InstantName | None = None
    """Names the instant of the inputs."""
    do: list[Input] = []
    expect: list[Expectation] = []
    repeat_until: str | None = None
    """This row and those up to the named one repeat, or are skipped, until that one's message comes instead."""


class StmStart(Fitting):
    """An STM at the start. All but `state` and `connections` describe one that the bench plays."""

    state: Literal["NP", "PO", "CO", "DE", "CS", "HS", "DA"]
    connections: list[Connection] = []
    """Established besides `control`."""
    needs_data: bool = False
    automatic: bool = False
    """During the steps too, it follows state orders and answers that it has no data."""
    address: StmAddress | None = None
    """On a bus, in place of the profile's. Only for an STM in NP, as is `safety_level`."""
    safety_level: SafetyLevel | None = None
    """The highest at which it connects."""

    @model_validator(mode="after")
    def _is_placed_before_it_connects(self) -> Self:
        if (self.address, self.safety_level) != (None, None) and self.state != "NP":
            raise ValueError("address and safety_level go with state NP")
        return self


class Brakes(Model):
    """The deceleration that each brake gives, in m/s²."""

    emergency: Annotated[float, Field(gt=0, le=10)] = 1.0
    service: Annotated[float, Field(gt=0, le=10)] = 0.7


Metres: TypeAlias = Annotated[
    float,
    Field(ge=-1e6, le=1e6),
    BeforeValidator(lambda text: text.removesuffix("m").strip() if isinstance(text, str) else text),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"type": "string"}]}),
]


class TrackMark(Model):
    """A place on the track."""

    at: Metres
    """Metres ahead of where the train is at T0."""
    name: InstantName | None = None
    """Names the instant at which the train first passes it; for a group, its last balise."""
    balises: str | None = None
    spacing: Annotated[Metres, Field(ge=0, le=12)] = 3
    """Between the balises of the group."""
    border: Level | None = None
    speed: Annotated[float, Field(ge=0, le=600)] | None = None
    """From here on, the driver goes to this speed in km/h."""
    acceleration: Annotated[float, Field(ge=0, le=10)] = 0


class Start(Model):
    stms: dict[str, StmStart] = Field(min_length=1, max_length=8)
    """By the name that the steps use, such as X."""
    mode: Mode = "SB"
    level: Level = "L1"
    train_data: Literal["valid", "invalid"] = "valid"
    max_speed: Annotated[int, Field(ge=5, le=600, multiple_of=5)] | None = None
    """Of the train data, in km/h, where it matters."""
    look_up: dict[Annotated[int, Field(ge=0, le=255)], Annotated[list[str], Field(min_length=1)]] = {}
    """The on-board's look-up table: for each NID_NTC its STMs, the highest priority first (SUBSET-035 10.2.1.1)."""
    cab: Cab = "A"
    speed: Annotated[float, Field(ge=0, le=600)] = 0
    """km/h."""
    obeys_brakes: Brakes | None = None
    """The train obeys the on-board's brakes and traction cut-off."""
    functions: Functions = {}
    """What the played on-board tells in STM-2, in place of the profile's."""
    unanswered: list[Connection] = []
    """On these the played on-board sends nothing by itself, not even its version. The steps do."""
    inputs: dict[str, Any] = {}
    """Other input signals."""
    signals: dict[str, Any] = {}
    """Patterns that outputs must match before the first step."""


class End(Model):
    stms: dict[str, State | Unchanged] = {}
    """For an on-board, the state in which it has last ordered or found each STM."""
    connections: dict[str, dict[Connection, Literal["open", "closed", "unchanged"]]] = {}
    mode: Mode | Unchanged | None = None
    level: Level | Unchanged | None = None
    signals: dict[str, Any] = {}
    """A pattern for each output, or the word unchanged."""
    packets: dict[Literal["STM-1", "STM-177", "STM-178"], Unchanged] = {}
    """The last one on the STM Control connection of the first STM. Date and time may move on."""
    odometer: Literal["transmitted"] | None = None
    """The on-board still multicasts fresh readings."""
    bench: dict[str, str] = {}
    """Rows of the table that describe the bench's own side. They are shown and never judged."""
    clause: str = ""


class Note(Model):
    """A departure from the published table."""

    where: str
    printed: str
    reading: str
    open: bool = False
    """The text at hand can be read in another way too, and nothing in the standards settles which is meant."""


class Margin(Model):
    """A condition on the supplier's delays, without which the schedule cannot be kept."""

    length: Duration
    """Must not be negative."""
    why: str


class Applies(Options):
    bus: bool | None = None
    """The case is about the safety layers. One that spoils a telegram need not say so."""


class Procedure(Model):
    case: str
    side: Side
    variant: str = ""
    title: str
    purpose: str = ""
    origin: Origin = "user"
    identity: str = ""
    source: str = ""
    notes: list[Note] = []
    messages: dict[str, Message] = {}
    balises: dict[str, list[Telegram]] = {}
    requirements: list[str] = []
    applies: Applies = Applies.model_construct()
    margins: list[Margin] = []
    provokes: list[str] = []
    """Monitor rules that the bench breaks on purpose."""
    start: Start
    track: list[TrackMark] = Field([], max_length=200)
    steps: list[Step] = Field(min_length=1, max_length=500)
    end: End = End.model_construct()

    def role(self, given: str | None) -> str:
        return given or next(iter(self.start.stms))

    @property
    def expressions(self) -> Iterator[Expression]:
        for step in self.steps:
            limits = [(each.within, each.not_before, each.during, each.until) for each in step.expect]
            yield from filter(None, [step.at, *(limit for four in limits for limit in four)])

    @cached_property
    def needs_train(self) -> bool:
        """Whether the bench has to know where the train is."""
        by_distance = any(distance_of(name) for expression in self.expressions for name in expression.names)
        return by_distance or bool(self.track or self.start.obeys_brakes)

    @cached_property
    def needs_bus(self) -> bool:
        return bool(self.applies.bus) or any(action.spoil for step in self.steps for action in step.do)

    @cached_property
    def uses_bus(self) -> bool:
        """Whether a bus lets it judge more."""
        return self.needs_bus or any(each.route or each.reason for step in self.steps for each in step.expect)

    def telegrams(self, name: str) -> tuple[bytes, ...]:
        group, nid_bg = self.balises[name], SETUP_GROUP + 1 + list(self.balises).index(name)
        return tuple(telegram.encode(position, len(group), nid_bg) for position, telegram in enumerate(group))

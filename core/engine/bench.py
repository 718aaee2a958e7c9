"""All that an execution has to work with: the link, the log, the profile and the people at the desk."""

from collections.abc import Callable, Generator, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar

from core.clock import Time, format_duration
from core.engine.log import UNKNOWN, Log
from core.engine.readings import sources
from core.language import encode_message
from core.layers.sll import Level
from core.layers.spoils import Spoil
from core.profile import Profile
from core.trace.events import Answer, Body, Event, Evidence, Prompt, PromptClosed, SetAside
from core.trace.frames import DMI_CHANNELS, FUNCTIONS, Frame, Hello
from core.trace.verdict import Verdict

if TYPE_CHECKING:  # The window plans executions, and has no need of the monitor for that.
    from core.engine.setup_ordinary import Left
    from core.monitor import Monitor

_T = TypeVar("_T")
Script: TypeAlias = Generator[Time | None, None, _T]
"""Work that takes time. It is resumed after every arrival, and yields when to resume it at the latest."""

_SAPS = {name: sap for sap, name in FUNCTIONS.items()} | {f"dmi{number}": sap for number, sap in DMI_CHANNELS.items()}


class Halt(Exception):
    """The execution cannot go on, for a reason that is no proven fault of the device."""

    def __init__(self, reason: str, verdict: Verdict = Verdict.INCONCLUSIVE) -> None:
        super().__init__(reason)
        self.verdict = verdict


class Port(Protocol):
    """The session's side. Whatever is sent or recorded is in the log when the call returns."""

    @property
    def now(self) -> Time: ...

    @property
    def heard(self) -> Time:
        """The link was alive until then, and all that the device sent before is in the log.

        Silence proves something only up to this instant.
        """

    @property
    def next_seq(self) -> int: ...

    @property
    def monitor(self) -> "Monitor":
        """It has been fed every event so far."""

    def stall_since(self, time: Time) -> Time:
        """The longest that this computer has kept the bench from running since then. Stamps may be off by as much."""

    def vouches(self, seq: int, time: Time) -> bool:
        """Whether the counts of both ends agree up to this event and this instant. True where none are kept."""

    def send(self, frame: Frame) -> None: ...

    def record(self, body: Body) -> Event: ...


class Desk(Protocol):
    """The engineer's wishes."""

    @property
    def attended(self) -> bool:
        """Whether anybody answers prompts."""

    @property
    def manual_driver(self) -> bool: ...

    @property
    def holding(self) -> bool:
        """The engineer insists on resting even where the device will not wait."""

    def admit(self, step: int) -> bool:
        """Whether this step may start now. Asked again until it may."""


class BusPort(Protocol):
    """The bench's own safety layers, where the desk has a bus."""

    @property
    def epoch(self) -> Time:
        """When the bench's reference clock showed 0."""

    @property
    def ready(self) -> bool:
        """False while the played STMs wait for their clock, and so may not connect."""

    @property
    def last_sent(self) -> Time:
        """When the bench last sent a message on a connection."""

    def delivered(self, time: Time) -> bool:
        """Whether the device would have disconnected by now, had it missed a telegram that was sent until then."""

    def switched(self, on: bool) -> None:
        """A person switches the device. The bus sees by itself what a signal does."""

    def seat(self, nid_stm: int, address: int | None, highest: Level | None) -> None:
        """Give a played STM this address, and this highest level, until the device is next switched."""

    def place(self, nid_stm: int, sap: int, address: int | None, level: Level | None) -> None:
        """Open this connection next at this address or level, whatever STM-2 has told."""

    def spoil(self, nid_stm: int, sap: int, how: Spoil) -> str:
        """Break the layers on purpose. Returns why that cannot be done, or nothing."""


@dataclass(slots=True)
class Bench:
    port: Port
    desk: Desk
    log: Log
    profile: Profile
    hello: Hello
    signals: frozenset[str]
    """Those that the device or a wire takes or gives."""
    time_stands: bool
    """On a simulated link the clock waits for people."""
    uncertainty: Time = 0
    prompts: set[int] = field(default_factory=set)
    """The open ones."""
    arranged: dict[str, Any] = field(default_factory=dict)
    """Inputs as an operator has last set them, so that nobody is asked twice."""
    two_state: Mapping[str, tuple[Any, Any]] = field(default_factory=dict)
    """The active and the inactive value of each signal that goes by wire."""
    bus: BusPort | None = None
    switching_off: bool = False
    """An operator has been asked to, so the device may fall silent at any moment."""

    installed: dict[object, object] = field(default_factory=dict)
    """What an operator has configured otherwise than the profile says (core.engine.installation)."""
    bystanders: list[int] = field(default_factory=list)
    """The installed STMs that are isolated, because the case has no part for them."""
    left: "Left | None" = None

    def __post_init__(self) -> None:
        self.log.infer_from_now(self.hello.role == "onboard" and "train_data" not in self.signals)

    @property
    def now(self) -> Time:
        return self.port.now

    @property
    def latency(self) -> Time:
        """The longest that gateways hold a frame back, one way. `uncertainty` holds it twice."""
        return 0 if self.time_stands else round(self.profile.latency * self.hello.speed)

    @property
    def evidence(self) -> Evidence:
        return "simulated" if self.time_stands or self.hello.simulated else "measured"

    def offers(self, *names: str) -> bool:
        return all(source in self.signals or source in self.log.inferred for name in names for source in sources(name))

    def takes(self, name: str, value: Any) -> bool:
        """Whether an input needs no person. A wire cannot give a third value, nor undo one that a person has set."""
        if name in self.two_state:
            return value in self.two_state[name] and name not in self.arranged
        return self.offers(name)

    def declares(self, option: str) -> bool:
        declared: bool | None = getattr(self.profile.options, option)
        return option in self.hello.options if declared is None else declared

    def does_without(self, subject: str) -> bool:
        """For a set-up that lacks a packet or a signal: whether it is a known deviation, which is then recorded."""
        if known := self.profile.deviation(subject):
            self.port.record(SetAside("", subject, known.defect, known.reason))
        return known is not None

    def sap(self, connection: str) -> int:
        return self.log.state.dmi_sap if connection == "dmi" else _SAPS[connection]

    def say(self, nid_stm: int, sap: int, packets: Iterable[tuple[int, Mapping[str, Any]]]) -> None:
        self.port.send(Frame.data(nid_stm, sap, encode_message(nid_stm, packets)))

    def set(self, name: str, value: Any) -> None:
        self.port.send(Frame.signal(name, value))

    def sleep(self, length: Time) -> Script[None]:
        end = self.now + length
        while self.now < end:
            yield end

    def wait(self, condition: Callable[[], object], limit: Time) -> Script[bool]:
        """Whether the condition came true in time."""
        start = self.now
        while not condition():
            # What the device is to answer may have left late.
            end = start + limit + 2 * self.latency + self.port.stall_since(start)
            if self.port.heard > end:
                return False
            yield end + 1
        return True

    def need(self, condition: Callable[[], object], limit: Time, what: str, subject: str = "") -> Script[None]:
        """`subject` is the packet or signal that is awaited, if the set-up can go on without it."""
        if not (yield from self.wait(condition, limit)) and not self.does_without(subject):
            raise Halt(f"{what} within {format_duration(limit)}")

    def bus_ready(self) -> Script[None]:
        if bus := self.bus:
            what = "the on-board did not send the 17 Syncs that an STM needs before it connects"
            yield from self.need(lambda: bus.ready, self.profile.start_up, what)

    def prompt(self, prompt: Prompt) -> int:
        seq = self.port.record(prompt).seq
        self.prompts.add(seq)
        return seq

    def withdraw(self, prompt: int) -> None:
        if prompt in self.prompts:
            self.prompts.remove(prompt)
            self.port.record(PromptClosed(prompt))

    def answer_to(self, prompt: int) -> tuple[Answer, Event] | None:
        if answered := self.log.answers.get(prompt):
            self.prompts.discard(prompt)
        return answered

    def request(self, text: str, *signals: str) -> int:
        """Ask the operator to do something, for lack of these signals. `confirmation` waits until it is done."""
        if not self.desk.attended:
            what = ", ".join(signals) or "this"
            raise Halt(f"the device does not take {what} over the link, and no operator is there: {text}")
        return self.prompt(Prompt("action", text))

    def request_input(self, name: str, value: Any, text: str) -> int:
        """Ask the operator to set an input. Its wire, if it has one, must not say otherwise."""
        prompt = self.request(text, name)
        self.arranged.pop(name, None)
        if self.bus and name == "power":
            self.switching_off = not value
            if value:
                self.bus.switched(True)
        if carried := self.two_state.get(name):
            self.arranged[name] = UNKNOWN
            self.set(name, value if value in carried else carried[1])
        return prompt

    def input_confirmed(self, name: str, value: Any) -> None:
        self.arranged[name] = value
        if self.bus and name == "power" and not value:
            self.bus.switched(False)
            self.log.routes.refusals.clear()
            self.switching_off = False
        if value in self.two_state.get(name, ()):
            del self.arranged[name]

    def confirmation(self, prompt: int, text: str) -> Script[None]:
        while not (answered := self.answer_to(prompt)):
            yield None
        if answered[0].reply != "yes":
            comment = f" ({answered[0].comment})" if answered[0].comment else ""
            raise Halt(f"the operator did not confirm: {text}{comment}")

    def have_done(self, text: str, *signals: str) -> Script[None]:
        yield from self.confirmation(self.request(text, *signals), text)

"""The events of a run. Everything that a view or a report shows is a function of these.

Recordings store them field by field, and exports print every field. So a released event keeps exactly its fields,
and a new fact gets an event of its own.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, Self, TypeAlias

from core.clock import MS, Time
from core.trace.frames import BUS_KINDS, SIDE_NAMES, Frame, Side, partner_of
from core.trace.plan import Key, Plan, PlannedCheck
from core.trace.quick import quick_frozen
from core.trace.verdict import Verdict

Reply: TypeAlias = Literal["yes", "no", "cannot_tell"]
Evidence: TypeAlias = Literal["measured", "simulated", "operator", "indirect"]
"""Indirect evidence is the on-board's own record of what its DMI showed."""
Severity: TypeAlias = Literal["error", "warning", "note"]
Party: TypeAlias = Literal["onboard", "stm", "bench", "other"]
"""The bench as itself stands for train, track and driver. "other" is a station on the bus that is neither side."""
Channel: TypeAlias = Literal["link", "wire", "bus", "adaptor"]
Layer: TypeAlias = Literal["fdl", "sll", "adaptor"]
Status: TypeAlias = Literal[
    "sound", "gap", "unchecked", "copy", "late", "repeated", "crc", "level", "malformed", "damaged"
]
"""What a listener makes of a telegram. docs/bus.md explains each."""
TAKEN: frozenset[Status] = frozenset({"sound", "gap", "unchecked"})
"""What such a telegram carries is passed up."""
Culprit: TypeAlias = Literal["onboard", "stm", "line"]
"""The line stands for the bus and for whatever recorded it."""
Blame: TypeAlias = Literal["device", "line", "bench", "lost"]
"""Who may have caused a refusal. It is "lost" where the whole bus has fallen silent."""
CULPRIT_NAMES: dict[str, str] = SIDE_NAMES | {"line": "line"}


@quick_frozen
class Traffic:
    """A message, a change of a connection, a balise telegram or a signal, as a frame. ALIVE frames are not kept."""

    frame: Frame
    sender: Party
    receiver: Party
    by_bench: bool = False
    """The bench sent it, as itself or as the side that it plays."""
    channel: Channel = "link"
    carrier: int | None = None
    """The seq of the earlier Telegram that carried it."""

    @classmethod
    def with_device(cls, frame: Frame, from_device: bool, device: Side, channel: Channel = "link") -> Self:
        """A frame between the bench and one device, whose partner on the STM bus the bench plays."""
        bench = partner_of(device) if frame.kind in BUS_KINDS else "bench"
        if from_device:
            return cls(frame, device, bench, False, channel)
        return cls(frame, bench, device, True, channel)

    @property
    def from_device(self) -> bool:
        return not self.by_bench

    @property
    def from_stm(self) -> bool:
        return self.sender == "stm"

    @property
    def device(self) -> Side:
        """The side of the device that sent it, or to which the bench sent it."""
        party = self.receiver if self.by_bench else self.sender
        return "stm" if party == "stm" else "onboard"

    @property
    def wire(self) -> bool:
        return self.channel == "wire"

    @property
    def played(self) -> bool:
        """Whether it is the bench's as an on-board. Brakes and DMI of that kind are shown, and are never evidence."""
        return self.by_bench and self.receiver == "stm"


@quick_frozen
class Telegram:
    """Bytes of a layer beneath the messages and signals, as they crossed. It is the evidence for what it carried."""

    data: bytes
    layer: Layer
    """The lowest layer that `data` holds."""
    sender: Party
    receiver: Party
    by_bench: bool = False
    source: int | None = None
    """A bus address, as is `target`. With `sap`, it comes from the frame or from what a log says beside the bytes."""
    target: int | None = None
    sap: int | None = None
    command: int | None = None
    """The command byte of the Safe Link Layer, or the number of a test message."""
    sequence: int | None = None
    """The whole sequence number where it is known, or else the low byte, which is all that is sent."""
    bus: int = 1
    """Which of two redundant buses."""
    status: Status = "sound"
    function: int | None = None
    """The standard SAP of the function that it serves. None for what is outside the interface, and not judged."""

    @property
    def channel(self) -> Channel:
        return "adaptor" if self.layer == "adaptor" else "bus"


@dataclass(frozen=True, slots=True)
class Parties:
    """Who is judged from here on: the device under test, or both sides where the bench only listens."""

    judged: tuple[Side, ...]


@dataclass(frozen=True, slots=True)
class Channels:
    """The desk, where it is more than a link. It holds until the link next changes."""

    urls: dict[str, str]
    """By channel: the link, the bus and the adaptor, as far as the desk has them."""
    carriers: dict[str, str]
    """The channel of each signal. The others go to the operator."""


@dataclass(frozen=True, slots=True)
class RunStarted:
    version: str
    wall_time: str
    """ISO 8601 with its offset. Recorded, never judged."""
    link: str
    speed: float = 1
    faults: tuple[str, ...] = ()
    profile_name: str = ""
    profile_text: str = ""
    uncertainty: Time = 0
    """How exact a measured time is."""
    odd: int | None = None
    """The seed of a legal but odd simulated device."""


@dataclass(frozen=True, slots=True)
class Planned:
    """What the run is to execute, told before the first execution. A run that lacks any of them did not finish."""

    executions: tuple[Key, ...]


@dataclass(frozen=True, slots=True)
class KeepGoing:
    """In this run the steps go on after a FAIL."""


@dataclass(frozen=True, slots=True)
class Source:
    """A case file as it was when it ran."""

    name: str
    text: str


@dataclass(frozen=True, slots=True)
class Imported:
    """A file that the trace was read from."""

    name: str
    sha256: str
    size: int
    form: str
    """In words: "pcap", "text log of messages"."""
    remarks: tuple[str, ...] = ()
    """How it was read, where the file itself leaves that open."""


@dataclass(frozen=True, slots=True)
class WallClock:
    """What the clock of a log showed at this event's time. It holds for what follows, until the next such event."""

    text: str
    """ISO 8601: a date and a time, with an offset where that is known, or a time of day alone."""


@dataclass(frozen=True, slots=True)
class Skipped:
    """A line, a packet or a stretch of bytes of an imported file that gave no frame."""

    file: str
    place: str
    """As "line 12" or "packet 7"."""
    reason: str
    text: str = ""


@dataclass(frozen=True, slots=True)
class Incomplete:
    """Until a link next comes up, the capture lacks frames throughout, so that each message stands by itself."""

    text: str


@dataclass(frozen=True, slots=True)
class CaptureEnded:
    """The end of an import, or of listening."""

    frames: int
    messages: int
    skipped: int
    """All of them, also where there were too many to keep each as an event."""
    cut_short: str = ""
    """Why it ended before its time."""


@dataclass(frozen=True, slots=True)
class LinkChanged:
    state: Literal["up", "damaged", "lost", "closed"]
    text: str = ""
    """For "up", the name of the device; otherwise the cause."""
    simulated: bool = False


@dataclass(frozen=True, slots=True)
class Stall:
    """The bench could not keep time: its computer held it up, or a frame was long on the line."""

    since: Time
    until: Time
    of: Literal["outputs", "transfer", "inputs"]
    """An output stamped `until` came at any time from `since` on: the bench did not look, or the "transfer" took
    that long. An input stamped within the span may have left as late as `until`."""

    @property
    def length(self) -> Time:
        return self.until - self.since

    @property
    def notable(self) -> bool:
        """Whether a result tells of it even where no verdict depends on it."""
        return self.of != "transfer" and self.length >= 250 * MS


@dataclass(frozen=True, slots=True)
class FramesLost:
    """The counts of the two ends of the link disagree. It stands before the first frame that followed the loss."""

    text: str


@dataclass(frozen=True, slots=True)
class LimitsMeasured:
    """The longest that the on-board took in this execution, by the keys of `core.trace.limits.LIMITS`."""

    longest: dict[str, Time]


@dataclass(frozen=True, slots=True)
class LossUnseen:
    """In this execution the line could lose a whole frame unnoticed, since the device does not count frames."""


@dataclass(frozen=True, slots=True)
class BusRestarted:
    """The device has been switched off or on, so the bench has ended its connections on the bus without a word."""


@dataclass(frozen=True, slots=True)
class Refusal:
    """A safety layer of the bench has refused what the device did, or the device what the line or the bench did."""

    text: str
    clause: str
    blame: Blame
    silence: bool
    """It is about something that did not come."""
    sap: int
    stms: tuple[int, ...] = ()
    """The NID_STM of those whose connection the bench has closed for it."""
    final: bool = False


@dataclass(frozen=True, slots=True)
class ExecutionStarted:
    """The set-up begins. It lasts until the first StepStarted."""

    plan: Plan


@dataclass(frozen=True, slots=True)
class StepStarted:
    index: int
    """Into the plan's steps. One past the last is the end conditions. A repeated row starts more than once."""


@dataclass(frozen=True, slots=True)
class CheckAdded:
    """A rule of the monitor joins the execution's checks, as the device broke it on a requirement of the case."""

    check: PlannedCheck


@dataclass(frozen=True, slots=True)
class SetAside:
    """A known deviation of the profile has shown. The check's result follows, and is INCONCLUSIVE."""

    key: str
    """That of the check. Empty where the set-up went on without the output."""
    subject: str
    """A packet, a signal or a rule: "STM-176"."""
    defect: str
    reason: str

    @property
    def text(self) -> str:
        return f"known deviation {self.defect} ({self.subject}: {self.reason})"


@dataclass(frozen=True, slots=True)
class Consequence:
    """A check has lost its meaning through a step that was not met. Its result follows, and is INCONCLUSIVE."""

    key: str
    step: str
    """The label of that step."""


@dataclass(frozen=True, slots=True)
class Difference:
    """One line of expected beside observed."""

    name: str
    expected: str
    observed: str
    equal: bool


@dataclass(frozen=True, slots=True)
class CheckJudged:
    key: str
    verdict: Verdict
    """NOT_APPLICABLE where the output is recorded only."""
    observed: str
    evidence: Evidence
    opened: Time
    """When the window opened."""
    deadline: Time | None = None
    measured: Time | None = None
    """From `opened` to the output. None where no output came or a person was in the loop."""
    events: tuple[int, ...] = ()
    """The seq of each event that decided it."""
    fields: tuple[Difference, ...] = ()
    close_call: bool = False
    """The result is nearer to a limit than the uncertainty of the measurement."""
    delay: str = ""
    """The supplier delay in the limit, with `delay_measured` as its share of the measured time."""
    delay_measured: Time | None = None
    missing: str = ""
    """The name of an output that never came, for the diagram to draw at the deadline."""
    nid_stm: int | None = None


@dataclass(frozen=True, slots=True)
class ExecutionEnded:
    verdict: Verdict
    reason: str = ""
    step: str = ""
    """The label of the step that decided a verdict other than PASS, "end" for an end condition, else empty."""
    attempted: bool = True
    """False where the run was stopped, or the device out of reach, before this execution's turn."""


@dataclass(frozen=True, slots=True)
class Prompt:
    """Something for a person to do or to look at. It is open until an Answer or a PromptClosed names its seq."""

    kind: Literal["action", "question", "drive"]
    """"drive" asks for touches on the bench's own DMI, and closes by itself."""
    text: str
    picture: dict[str, Any] = field(default_factory=dict)
    """`dmi_*` signal values that show what is expected."""
    touch: dict[str, str] = field(default_factory=dict)
    """For "drive", the touch that the scripted driver would make next."""


@dataclass(frozen=True, slots=True)
class Answer:
    prompt: int
    reply: Reply
    comment: str = ""


@dataclass(frozen=True, slots=True)
class PromptClosed:
    prompt: int


@dataclass(frozen=True, slots=True)
class Finding:
    """A rule of the protocol monitor that an event breaks."""

    rule: str
    severity: Severity
    clause: str
    culprit: Culprit
    text: str
    event: int
    by_bench: bool = False
    intended: bool = False

    @property
    def device_error(self) -> bool:
        """An error that is laid to a device, and neither to the bench nor to the line."""
        return self.severity == "error" and not self.by_bench and self.culprit != "line"


@dataclass(frozen=True, slots=True)
class Note:
    text: str
    play: Literal["", "begin", "input"] = ""
    """In free play: its beginning, or something that the engineer does. The frames that it takes come next."""


@dataclass(frozen=True, slots=True)
class TrainAt:
    """The train of free play, once it has moved: after the note of each input, and where it passes a balise group."""

    position: float
    """In metres from the beginning of free play."""
    speed: float
    """In km/h, as is `wished_speed`."""
    sign: int
    """-1 while it runs towards lower positions."""
    wished_speed: float
    """What the driver wants from now on, whatever the brakes allow."""
    wished_acceleration: float
    obeys_brakes: bool
    at_group: bool = False
    """The balises of the group come next."""
    border: str = ""
    """The level beyond that group."""


Body: TypeAlias = (
    Traffic
    | Telegram
    | Parties
    | Channels
    | RunStarted
    | Planned
    | KeepGoing
    | Source
    | Imported
    | WallClock
    | Skipped
    | Incomplete
    | CaptureEnded
    | LinkChanged
    | Stall
    | FramesLost
    | LossUnseen
    | LimitsMeasured
    | BusRestarted
    | Refusal
    | ExecutionStarted
    | StepStarted
    | CheckAdded
    | SetAside
    | Consequence
    | CheckJudged
    | ExecutionEnded
    | Prompt
    | Answer
    | PromptClosed
    | Finding
    | Note
    | TrainAt
)


@quick_frozen
class Event:
    seq: int
    """The position in the trace, from 0."""
    time: Time
    """Never less than that of the event before."""
    body: Body

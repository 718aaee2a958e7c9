"""The events of a run. Everything that a view or a report shows is a function of these.

Recordings store them field by field, so a field is never renamed or removed, and a new one has a default.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from core.clock import Time
from core.trace.frames import Frame, Side
from core.trace.plan import Plan
from core.trace.verdict import Verdict

Reply: TypeAlias = Literal["yes", "no", "cannot_tell"]
Evidence: TypeAlias = Literal["measured", "simulated", "operator"]
Severity: TypeAlias = Literal["error", "warning", "note"]


@dataclass(frozen=True, slots=True)
class Traffic:
    """A frame that crossed the link. ALIVE frames are not kept."""

    frame: Frame
    from_device: bool
    device: Side
    """The role of the device under test. The bench plays the other one."""
    wire: bool = False
    """A signal that went over a discrete I/O channel instead."""

    @property
    def from_stm(self) -> bool:
        return self.from_device == (self.device == "stm")

    @property
    def played(self) -> bool:
        """Whether it is the bench's as an on-board. Brakes and DMI of that kind are shown, and are never evidence."""
        return self.device == "stm" and not self.from_device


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
class Source:
    """A case file as it was when it ran."""

    name: str
    text: str


@dataclass(frozen=True, slots=True)
class LinkChanged:
    state: Literal["up", "damaged", "lost", "closed"]
    text: str = ""
    """For "up", the name of the device; otherwise the cause."""
    simulated: bool = False


@dataclass(frozen=True, slots=True)
class ExecutionStarted:
    """The set-up begins. It lasts until the first StepStarted."""

    plan: Plan


@dataclass(frozen=True, slots=True)
class StepStarted:
    index: int
    """Into the plan's steps. One past the last is the end conditions. A repeated row starts more than once."""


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
    culprit: Side
    text: str
    event: int
    by_bench: bool = False
    intended: bool = False


@dataclass(frozen=True, slots=True)
class Note:
    text: str
    play: Literal["", "begin", "input"] = ""
    """In free play: its beginning, or something that the engineer does. The frames that it takes come next."""


Body: TypeAlias = (
    Traffic
    | RunStarted
    | Source
    | LinkChanged
    | ExecutionStarted
    | StepStarted
    | CheckJudged
    | ExecutionEnded
    | Prompt
    | Answer
    | PromptClosed
    | Finding
    | Note
)


@dataclass(frozen=True, slots=True)
class Event:
    seq: int
    """The position in the trace, from 0."""
    time: Time
    """Never less than that of the event before."""
    body: Body

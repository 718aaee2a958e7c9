"""What a session is doing, as plain data."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

from core.clock import Time
from core.play.panel import Panel
from core.trace.frames import Hello
from stmbench.session.probe.report import ProbeReport

if TYPE_CHECKING:
    from core.engine.prospect import Prospect
    from core.engine.schedule import Upcoming

State: TypeAlias = Literal["connecting", "running", "paused", "prompting", "finished"]
STOPPED = "stopped by the engineer"


@dataclass(frozen=True, slots=True)
class Status:
    """It is replaced as a whole, so a reader never sees half of a change."""

    state: State = "connecting"
    now: Time = 0
    done: int = 0
    total: int = 0
    """The job's progress. A run counts executions."""
    upcoming: "Upcoming | None" = None
    """While paused, the step that Step would start. On a real link a critical one goes at its time regardless."""
    hello: Hello | None = None
    counts: dict[str, int] = field(default_factory=dict)
    panel: Panel | None = None
    """What the desk of free play shows. None until its beginning is reached, and after its end."""
    play_began: int | None = None
    """The seq of the note with which free play began."""
    prospect: "Prospect | None" = None
    """Of a run on a real link, once the device has been greeted."""
    probe: ProbeReport | None = None
    """What a probe has found so far."""

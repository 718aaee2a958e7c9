"""Where an imported or overheard trace came from, folded from its events."""

from bisect import bisect_right
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from core.clock import SECOND, Time
from core.trace.events import CaptureEnded, Event, Imported, Skipped, WallClock

IMPORT_LINK, LISTEN_LINK = OVERHEARD = "import:", "listen:"
"""What the link of such a trace begins with."""
NO_TIMES: Time = 86_400 * SECOND
"""The uncertainty of a file that has no times. It keeps every rule from judging one."""


@dataclass(slots=True)
class Capture:
    files: list[Imported] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)
    """The seq of each Skipped."""
    clocks: list[tuple[Time, str]] = field(default_factory=list)
    ending: CaptureEnded | None = None

    @property
    def overheard(self) -> bool:
        """Whether the trace was imported or made by listening. Such a one has findings, but no verdict."""
        return bool(self.files or self.clocks or self.ending)

    def add(self, event: Event) -> None:
        match event.body:
            case Imported() as file:
                self.files.append(file)
            case WallClock(text):
                self.clocks.append((event.time, text))
            case Skipped():
                self.skipped.append(event.seq)
            case CaptureEnded() as ending:
                self.ending = ending

    def wall_time(self, time: Time) -> str:
        """What the log's own clock showed at a time of the trace, in ISO 8601. Empty where the log has none."""
        if not self.clocks:
            return ""
        since, text = self.clocks[max(0, bisect_right(self.clocks, time, key=lambda clock: clock[0]) - 1)]
        dated = "T" in text
        try:
            then = datetime.fromisoformat(text if dated else f"2000-01-01T{text}") + timedelta(
                microseconds=time - since
            )
        except (ValueError, OverflowError):
            return ""
        return (then if dated else then.time()).isoformat(timespec="microseconds")

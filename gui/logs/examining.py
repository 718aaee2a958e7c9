"""Looks at the files of an import, on a task's thread."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from core.errors import InputError
from drivers.captures.files import CaptureFile, examine
from drivers.captures.items import Skip
from drivers.captures.layout import Layout
from gui.parts.tasks import Task
from testdb.recording import SUFFIX


@dataclass(frozen=True, slots=True)
class Examined:
    given: Mapping[Path, Layout]
    """What the engineer has settled for each file. The rest is guessed."""
    captures: tuple[CaptureFile, ...]
    question: str
    """Why they cannot be imported yet."""

    @property
    def clean(self) -> bool:
        """Whether nothing had to be guessed, and every line that was looked at can be read."""
        rows = [row for capture in self.captures if capture.preview for row in capture.preview.rows]
        guessed = any(capture.remarks for capture in self.captures)
        return not (self.question or guessed or any(isinstance(row.item, Skip) for row in rows))


def examine_all(layouts: Mapping[Path, Layout | None], task: Task) -> Examined:
    """Raises InputError for a file that no layout can make readable."""
    from stmbench.logs.importing import MOST_FILES, Import

    def check_wanted(_: int) -> None:
        if task.cancelled():
            raise InputError("cancelled")

    if len(layouts) > MOST_FILES:
        raise InputError(f"an import takes up to {MOST_FILES} files, not {len(layouts)}")
    if recording := next((path for path in layouts if path.suffix.lower() == SUFFIX), None):
        raise InputError(
            f"{recording.name} is a recording, and only logs can be imported or merged. Open it by itself."
        )
    given = {path: layout or Layout() for path, layout in layouts.items()}
    captures = tuple(examine(path, layout, check_wanted) for path, layout in given.items())
    try:
        Import(captures)
    except InputError as error:
        return Examined(given, captures, str(error))
    return Examined(given, captures, "")

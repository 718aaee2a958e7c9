"""What people add to a run: comments, bookmarks and the details of the device.

They live in a file beside the recording, so that a remark never changes the SHA-256 that a report has printed.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from core.errors import InputError
from testdb.disk import changing
from testdb.recording.documents import read_document, write_document

FORMAT = 1
SUFFIX = ".notes"
_KIND = "notes"


@dataclass(frozen=True, slots=True)
class Details:
    """What the engineer types about a run or a campaign."""

    device: str = ""
    serial_number: str = ""
    software_version: str = ""
    engineer: str = ""


@dataclass(frozen=True, slots=True)
class Annotation:
    """On one event. That of a step is on its StepStarted."""

    comment: str = ""
    bookmark: bool = False


@dataclass(frozen=True, slots=True)
class _Content:
    recording: str
    details: Details = Details()
    events: dict[int, Annotation] = field(default_factory=dict)


def notes_path(recording: Path) -> Path:
    return recording.with_name(recording.name + SUFFIX)


class Annotations:
    """Each change is saved at once. If that fails it raises InputError, and the change is kept for `save_as`."""

    def __init__(self, recording: Path, identity: str) -> None:
        self.path = notes_path(recording)
        self.problem = ""
        """Why the file beside the recording cannot be used. It is then left alone."""
        self._content = _Content(identity)
        self._unsaved = False
        self._load()

    def __getitem__(self, seq: int) -> Annotation:
        return self._content.events.get(seq, Annotation())

    @property
    def details(self) -> Details:
        return self._content.details

    @property
    def comments(self) -> dict[int, str]:
        """By seq, in order."""
        return {seq: each.comment for seq, each in sorted(self._content.events.items()) if each.comment}

    @property
    def bookmarks(self) -> list[int]:
        return sorted(seq for seq, each in self._content.events.items() if each.bookmark)

    def set_details(self, details: Details) -> None:
        self._change(lambda: replace(self._content, details=details))

    def set_comment(self, seq: int, comment: str) -> None:
        """An empty comment removes the one that was there."""
        self._change(lambda: self._with(seq, replace(self[seq], comment=comment)))

    def set_bookmark(self, seq: int, on: bool = True) -> None:
        self._change(lambda: self._with(seq, replace(self[seq], bookmark=on)))

    def move(self, recording: Path) -> None:
        """Go on beside another copy of the recording."""
        if not self._unsaved:
            self._load()
        self.path, self.problem = notes_path(recording), ""
        self._unsaved = self._content != _Content(self._content.recording)
        if self._unsaved:
            self._change(lambda: self._content)

    def _with(self, seq: int, annotation: Annotation) -> _Content:
        events = sorted((self._content.events | {seq: annotation}).items())
        return replace(self._content, events={at: each for at, each in events if each != Annotation()})

    def _change(self, changed: Callable[[], _Content]) -> None:
        with changing(self.path):
            self._load()  # Another window may have the same recording open.
            self._content, self._unsaved = changed(), True
            if self.problem:
                raise InputError(f"{self.problem}; move that file away, or save the run under another name")
            write_document(self.path, _KIND, FORMAT, self._content)
        self._unsaved = False

    def _load(self) -> None:
        self.problem = ""
        try:
            if not self.path.exists():
                return
            found = read_document(self.path, _KIND, FORMAT, _Content)
        except (InputError, OSError) as error:
            self.problem = str(error)
            return
        if found.recording != self._content.recording:
            self.problem = f"{self.path} belongs to another recording"
        elif not self._unsaved:
            self._content = found

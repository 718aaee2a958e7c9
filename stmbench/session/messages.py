"""All that crosses between the window and the session's process, besides the commands. It is plain data."""

from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from stmbench.session.commands import Command, Configure
from stmbench.session.jobs import Job
from stmbench.session.settings import Settings
from stmbench.session.status import Status
from testdb.recording.writer import Batch

# To the session


@dataclass(frozen=True, slots=True)
class Start:
    job: Job
    settings: Settings
    configuration: Configure
    stepping: bool
    folder: Path
    """For the recording."""


@dataclass(frozen=True, slots=True)
class Confirm:
    """Start in spite of the objections."""


@dataclass(frozen=True, slots=True)
class Save:
    """Bring the file up to date, or with a path go on recording there. It is answered by Saved."""

    path: Path | None = None


Request: TypeAlias = Start | Confirm | Save | Command

# From the session


@dataclass(frozen=True, slots=True)
class Objected:
    """Nothing runs until Confirm or Stop."""

    objections: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Began:
    path: Path
    identity: str
    misplaced: str
    """Why the recording had to go to a temporary folder."""


@dataclass(frozen=True, slots=True)
class Progress:
    batch: Batch
    """It has every event that the status speaks of."""
    status: Status
    stepping: bool
    obeyed: int
    """How many commands of this job the session had taken by then."""
    remarks: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Saved:
    taken: bool
    """False if the job was over by then."""
    problem: str = ""


@dataclass(frozen=True, slots=True)
class Logged:
    text: str


@dataclass(frozen=True, slots=True)
class Ended:
    """The last news of a job. Its link and its file are closed."""

    mistake: str = ""
    """The text of an InputError."""
    fault: str = ""
    """The traceback of any other."""


@dataclass(frozen=True, slots=True)
class Died:
    """The process has ended. This one is made on the window's side."""

    cause: str


News: TypeAlias = Objected | Began | Batch | Progress | Logged | Ended | Died

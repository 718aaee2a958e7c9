"""Past runs: where they are kept, and a quick list of them."""

import secrets
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from core.errors import InputError
from testdb.disk import cause, data_folder
from testdb.recording import SUFFIX, Details, Summary, read_summary


@dataclass(frozen=True, slots=True)
class PastRun:
    path: Path
    date: datetime
    """When the run started, in local time. The file's date where the recording does not tell."""
    summary: Summary
    details: Details
    problem: str = ""
    """Why the file cannot be opened."""

    @property
    def device(self) -> str:
        """What the engineer calls the device, or else what it calls itself."""
        return self.details.device or self.summary.device


def recordings_folder() -> Path:
    return data_folder() / "recordings"


def new_recording_path(folder: Path | None = None) -> Path:
    """A free name in the history's folder. Its random end keeps apart benches that start in the same second."""
    folder = folder or recordings_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make {folder}: {cause(error)}; set STMBENCH_HOME to a writable folder") from None
    return folder / f"{datetime.now():%Y-%m-%d_%H-%M-%S}_{secrets.token_hex(4)}{SUFFIX}"


def past_run(path: Path) -> PastRun:
    try:
        summary, annotations = read_summary(path)
    except InputError as error:
        return PastRun(path, _file_date(path), Summary(), Details(), str(error))
    try:
        date = datetime.fromisoformat(summary.wall_time).astimezone()
    except (ValueError, OverflowError, OSError):
        date = _file_date(path)
    return PastRun(path, date, summary, annotations.details)


def _file_date(path: Path) -> datetime:
    try:
        return datetime.fromtimestamp(path.stat().st_mtime).astimezone()
    except (ValueError, OverflowError, OSError):
        return datetime.fromtimestamp(0, UTC)

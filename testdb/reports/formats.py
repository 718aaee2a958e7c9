"""The table of formats, and the one way in which any of them reaches the disk."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name

from core.errors import InputError, nearest
from testdb.campaign import Campaign
from testdb.disk import cause, draft_beside, whole_file
from testdb.recording import Recording
from testdb.reports.job import Job
from testdb.reports.options import Options
from testdb.reports.subject import gather


@dataclass(frozen=True, slots=True)
class Format:
    title: str
    writer: str
    """A function of this package that takes the Job and a binary file. It is imported on use."""
    takes: tuple[str, ...] = ()
    """Which of the options "length", "filter", "results" and "pictures" make a difference."""
    needs_pictures: bool = False


FORMATS: dict[str, Format] = {
    ".html": Format("Report for a browser", "html:write", ("length", "filter", "pictures")),
    ".pdf": Format("Report for print", "pdf:write", ("length", "filter", "pictures")),
    ".xml": Format("JUnit results", "junit:write"),
    ".csv": Format("Trace or results as CSV", "sheets:write_csv", ("filter", "results")),
    ".xlsx": Format("Trace or results for Excel", "sheets:write_xlsx", ("filter", "results")),
    ".jsonl": Format("Trace as JSON Lines", "jsonl:write", ("filter",)),
    ".svg": Format("Sequence diagram as a drawing", "images:write_svg", ("filter",)),
    ".png": Format("Sequence diagram as a picture", "images:write_png", ("filter", "pictures"), needs_pictures=True),
    ".pcapng": Format("Frames for Wireshark", "pcapng:write", ("filter",)),
    ".lua": Format("Wireshark dissector", "dissector:write"),
}


def check_target(path: Path | str, overwrite: bool = False) -> Format:
    """The format that the file's ending names. InputError if the file could not be written."""
    path = Path(path)
    ending = path.suffix.lower()
    if ending not in FORMATS:
        hint = (ending[1:] and nearest(ending, FORMATS)) or f"; use one of {', '.join(FORMATS)}"
        raise InputError(f"the ending of {path} names no format{hint}")
    try:
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}")
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if not overwrite and (path.is_symlink() or path.exists()):
            raise InputError(f"{path} exists already; choose another name, or use --overwrite")
        # Only a trial tells whether a folder takes files: os.access knows nothing of Windows' access lists.
        trial = draft_beside(path)
        trial.touch(exist_ok=False)
        trial.unlink()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write {path}: {cause(error)}") from None
    return FORMATS[ending]


def export(
    subject: Recording | Campaign,
    path: Path | str,
    options: Options | None = None,
    progress: Callable[[float], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> list[str]:
    """Write the file whole or not at all, and return what the user should hear about it.

    Any thread may call this. `progress` gets the share that is done, from 0 to 1. Raises InputError, or Cancelled
    once `cancelled` says so.
    """
    path, options = Path(path), options or Options()
    format = check_target(path, options.overwrite)
    if format.needs_pictures and options.pictures is None:
        raise InputError(f"cannot write {path}: it is drawn by Qt, which is not available; ask for an .svg instead")
    with whole_file(path, overwrite=options.overwrite) as file, ExitStack() as opened:
        job = Job(gather(subject, options, opened), options, progress, cancelled)
        if path.exists() and any(path.resolve() == run.recording.path.resolve() for run in job.subject.runs):
            raise InputError(f"{path} is the recording itself; choose another name")
        job.advance()
        resolve_name(f"{__package__}.{format.writer}")(job, file)
        job.advance()
    if progress:
        progress(1.0)
    return job.notes

"""Where the bench keeps its files. Write one whole or not at all, and say plainly why one failed."""

import os
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from platformdirs import user_data_path

from core.errors import InputError

LOCK_NAME = ".stmbench.lock"
LOCK_WAIT_S = 10.0
_READER_WAIT_S = 0.5


def data_folder() -> Path:
    home = os.environ.get("STMBENCH_HOME")
    return Path(home).expanduser() if home else user_data_path("stmbench", appauthor=False)


def cause(error: Exception) -> str:
    """Why a file failed, without the number and the path that OSError adds."""
    if getattr(error, "sqlite_errorname", "") == "SQLITE_READONLY_DBMOVED":
        return "the file has been moved or deleted"
    return error.strerror if isinstance(error, OSError) and error.strerror else str(error)


def claim(path: Path) -> None:
    """Make an empty file where there was none."""
    try:
        path.open("xb").close()
    except FileExistsError:
        raise InputError(f"{path} exists already and is never overwritten; choose another name") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write {path}: {cause(error)}") from None


@contextmanager
def changing(path: Path) -> Iterator[None]:
    """Keep other threads and processes from changing a file between our reading and our writing it.

    The lock is the system's, on an empty file that serves the whole folder, so a killed process leaves none behind.
    """
    from filelock import FileLock, Timeout  # It is slow to import, and most commands change no such file.

    with ExitStack() as held:
        try:
            if path.parent.is_dir():
                held.enter_context(FileLock(path.with_name(LOCK_NAME), LOCK_WAIT_S, mode=0o666))
        except Timeout:
            raise InputError(f"cannot change {path}: another program has held it for {LOCK_WAIT_S:g} s") from None
        except OSError:
            pass  # Where not even the lock can be made, writing fails too, and says why.
        yield


def draft_beside(path: Path) -> Path:
    """A free name in the same folder, since only there is renaming a single step."""
    return path.with_name(f".{uuid.uuid4().hex}.tmp")


@contextmanager
def whole_file(path: Path, *, overwrite: bool = True) -> Iterator[IO[bytes]]:
    """A file that takes its name when the block ends well. After a failure or a crash, `path` is as it was.

    Raises InputError in place of an OSError.
    """
    draft = draft_beside(path)
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        _publish(draft, path, overwrite)
    except OSError as error:
        raise InputError(f"cannot write {path}: {cause(error)}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _publish(draft: Path, path: Path, overwrite: bool) -> None:
    if not overwrite:
        claim(path)  # Somebody may have taken the name while the draft was written.
    try:
        _rename(draft, path)
    except OSError:
        if not overwrite:
            path.unlink()
        raise


def _rename(draft: Path, path: Path) -> None:
    """Windows does not replace a file while somebody reads it."""
    end = time.monotonic() + _READER_WAIT_S
    while True:
        try:
            draft.replace(path)
            return
        except PermissionError:
            if time.monotonic() > end:
                raise
            time.sleep(0.01)

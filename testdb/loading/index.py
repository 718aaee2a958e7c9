"""What the files of a library were found to hold, so that listing it again parses none (docs/case-format.md).

An entry is found by the hash of a file's bytes, and names the hash of each file that this one includes. So it cannot go
stale, whatever a file's name or date. It only lists: a case that is shown or run is always read from its files.
"""

import hashlib
import json
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from core.errors import InputError
from core.version import VERSION
from testdb.disk import data_folder, whole_file
from testdb.loading.execution import CaseFile, Execution, Heading
from testdb.loading.files import Files
from testdb.loading.problem import FileError

MAX_ENTRIES = 5000
"""Beyond this, those that the present library does not use are dropped, the oldest first."""
MAX_BYTES = 64 * 2**20


class _Entry(NamedTuple):
    headings: list[Heading]
    """Empty for a file that is no case."""
    included: list[tuple[str, str]]
    """The name of each file from the case's folder, and its hash."""


class Index:
    """A saved index that is missing, damaged or another release's counts as empty."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._saved = _load()
        self._used: dict[str, Any] = {}
        self._changed = False
        self._included: dict[tuple[Path, str], tuple[Path, str]] = {}

    def executions(self, path: Path, shipped: bool) -> list[Execution] | None:
        """None if the file has to be parsed. Raises FileError."""
        key = self._key(path, shipped)
        if key not in self._saved:
            return None
        entry, folder = _Entry(*self._saved[key]), path.parent
        found = [self._beside(folder, name) for name, _ in entry.included]
        if [digest for _, digest in found] != [digest for _, digest in entry.included]:
            return None
        self._used[key] = entry
        file = CaseFile(self._files, path, [included for included, _ in found])
        return [Execution(*Heading(*heading), path, file) for heading in entry.headings]

    def add(self, path: Path, shipped: bool, executions: list[Execution]) -> None:
        included = []
        for each in executions[0].file.included if executions else ():
            if not each.is_relative_to(path.parent):
                return
            name = each.relative_to(path.parent).as_posix()
            _, digest = self._beside(path.parent, name)
            if not digest:
                return
            included.append((name, digest))
        self._used[self._key(path, shipped)] = _Entry([each.heading for each in executions], included)
        self._changed = True

    def save(self) -> None:
        """A failure costs only the time of parsing again, so nobody is told."""
        if not self._changed:
            return
        others = [item for item in self._saved.items() if item[0] not in self._used]
        dropped = max(0, len(others) + len(self._used) - MAX_ENTRIES)
        content = json.dumps(dict(others[dropped:]) | self._used).encode()
        with suppress(OSError, InputError):
            path = index_path()
            path.parent.mkdir(parents=True, exist_ok=True)
            with whole_file(path) as file:
                file.write(_seal(content) + b"\n" + content)

    def _key(self, path: Path, shipped: bool) -> str:
        # Only a shipped case may claim to be the standard's.
        return f"{'shipped' if shipped else 'user'} {_digest(self._files.content(path))}"

    def _beside(self, folder: Path, name: str) -> tuple[Path, str]:
        """An included file and its hash. That is empty behind a symbolic link, which the loader has to judge."""
        if (folder, name) not in self._included:
            path, digest = folder / name, ""
            if self._files.real(path) == self._files.real(folder) / name:
                with suppress(FileError):
                    digest = _digest(self._files.content(path))
            self._included[folder, name] = path, digest
        return self._included[folder, name]


def index_path() -> Path:
    return data_folder() / "cases.index"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@cache
def _loader() -> bytes:
    """The code that made the entries. A checkout changes it without changing the version."""
    return VERSION.encode() + b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))


def _seal(content: bytes) -> bytes:
    return _digest(_loader() + content).encode()


def _load() -> dict[str, Any]:
    with suppress(OSError, ValueError):
        if index_path().is_file():
            with index_path().open("rb") as file:
                seal, _, content = file.read(MAX_BYTES).partition(b"\n")
            if seal == _seal(content):
                entries: dict[str, Any] = json.loads(content)
                return entries
    return {}

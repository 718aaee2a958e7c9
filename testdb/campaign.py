"""A campaign: the runs of several days against one device, and what is still to do (docs/recordings.md)."""

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self, TypeAlias, get_args

from core.errors import InputError
from core.trace.frames import Side
from core.trace.results import Result
from core.trace.verdict import Verdict, worst
from testdb.disk import claim
from testdb.recording import Details, Recording
from testdb.recording.documents import read_document, write_document

FORMAT = 1
SUFFIX = ".stmcampaign"
_KIND = "campaign"

Key: TypeAlias = tuple[str, Side, str]
"""Case, side and variant, as in `Plan.key`."""


@dataclass(frozen=True, slots=True)
class _Run:
    path: str
    """From the campaign's folder, with forward slashes. Absolute only on another drive."""
    id: str


@dataclass(frozen=True, slots=True)
class _Content:
    details: Details
    scope: tuple[Key, ...]
    recordings: tuple[_Run, ...] = ()

    def __post_init__(self) -> None:
        for case, side, _ in self.scope:
            if side not in get_args(Side):
                raise ValueError(f"scope: the side of {case!r} is onboard or stm, not {side!r}")


@dataclass(frozen=True, slots=True)
class Attempt:
    result: Result
    path: Path
    wall_time: str
    """When its run started."""
    simulated: bool


@dataclass(frozen=True, slots=True)
class Standing:
    """Where one execution stands."""

    key: Key
    attempts: tuple[Attempt, ...]
    """Oldest first."""
    doubtful: bool = False
    """A recording after its last attempt cannot be read, and may hold a later one."""

    @property
    def verdict(self) -> Verdict | None:
        """That of the last attempt, but at best INCONCLUSIVE while it is doubtful. None if it has not been run."""
        if not self.attempts:
            return None
        latest = self.attempts[-1].result.verdict
        return worst([latest, Verdict.INCONCLUSIVE]) if self.doubtful else latest


@dataclass(frozen=True, slots=True)
class Progress:
    standings: tuple[Standing, ...]
    """One for each execution in scope."""
    problems: tuple[str, ...]
    """One line for each recording that cannot be read."""

    @property
    def to_do(self) -> list[Key]:
        """What resuming runs: the executions that have never been run, or whose last attempt was cut off."""
        return [each.key for each in self.standings if not each.attempts or not each.attempts[-1].result.ending]

    @property
    def not_passed(self) -> list[Key]:
        """What a rerun runs: those that have been tried, and neither passed nor were ruled out."""
        return [each.key for each in self.standings if each.verdict not in (None, Verdict.PASS, Verdict.NOT_APPLICABLE)]

    @property
    def counts(self) -> Counter[Verdict | None]:
        return Counter(each.verdict for each in self.standings)

    @property
    def simulated(self) -> bool:
        """Whether any verdict rests on a simulated device."""
        return any(each.attempts[-1].simulated for each in self.standings if each.attempts)


class Campaign:
    """Each change is saved at once, or raises InputError. Verdicts are never stored: they come from the recordings."""

    def __init__(self, path: Path, content: _Content) -> None:
        self.path = path
        self._content = content
        self._read: dict[_Run, tuple[tuple[int, int], list[Attempt]]] = {}

    @classmethod
    def create(cls, path: Path | str, details: Details, scope: Iterable[Key]) -> Self:
        """Never overwrites."""
        campaign = cls(Path(path).resolve(), _Content(details, tuple(dict.fromkeys(scope))))
        claim(campaign.path)
        try:
            campaign._save(campaign._content)
        except InputError:
            campaign.path.unlink(missing_ok=True)
            raise
        return campaign

    @classmethod
    def open(cls, path: Path | str) -> Self:
        path = Path(path).resolve()
        return cls(path, read_document(path, _KIND, FORMAT, _Content))

    @property
    def details(self) -> Details:
        return self._content.details

    @property
    def scope(self) -> tuple[Key, ...]:
        return self._content.scope

    @property
    def recordings(self) -> list[Path]:
        """In the order in which they joined, which is the order of the attempts."""
        return [self._locate(run) for run in self._content.recordings]

    def set_details(self, details: Details) -> None:
        self._save(replace(self._reload(), details=details))

    def set_scope(self, scope: Iterable[Key]) -> None:
        self._save(replace(self._reload(), scope=tuple(dict.fromkeys(scope))))

    def add(self, recording: Recording) -> None:
        """Add a run, best as it starts. One that is there already keeps its turn and is looked for at its new path."""
        content, target = self._reload(), recording.path.resolve()
        try:
            path = Path(os.path.relpath(target, self.path.parent))
        except ValueError:
            path = target
        runs = {run.id: run for run in (*content.recordings, _Run(path.as_posix(), recording.identity))}
        self._save(replace(content, recordings=tuple(runs.values())))

    def remove(self, path: Path) -> None:
        """Take one of `recordings` out of the campaign. Its file stays."""
        content = self._reload()
        self._save(replace(content, recordings=tuple(run for run in content.recordings if self._locate(run) != path)))

    def progress(self) -> Progress:
        """Reads the recordings that have changed since the last call."""
        attempts: dict[Key, list[Attempt]] = {key: [] for key in self.scope}
        doubtful: set[Key] = set()
        problems = []
        for run in self._content.recordings:
            try:
                found = self._attempts(run)
            except InputError as error:
                problems.append(str(error))
                doubtful = {key for key in attempts if attempts[key]}
                continue
            for attempt in found:
                if (key := attempt.result.plan.key) in attempts:
                    attempts[key].append(attempt)
                    doubtful.discard(key)
        standings = tuple(Standing(key, tuple(each), key in doubtful) for key, each in attempts.items())
        return Progress(standings, tuple(problems))

    def _attempts(self, run: _Run) -> list[Attempt]:
        path = self._locate(run)
        try:
            status = path.stat()
        except (OSError, ValueError):
            raise InputError(f"{path} is missing; put it back, add it from its new place, or remove it") from None
        stamp = (status.st_size, status.st_mtime_ns)
        if run not in self._read or self._read[run][0] != stamp:
            with Recording.open(path) as recording:
                if recording.identity != run.id:
                    raise InputError(f"{path} is not the recording that was added to the campaign")
                started, simulated = recording.summary.wall_time, recording.simulated
                tried = [result for result in recording.results if not result.ending or result.ending.attempted]
                self._read[run] = stamp, [Attempt(result, path, started, simulated) for result in tried]
        return self._read[run][1]

    def _locate(self, run: _Run) -> Path:
        return Path(os.path.normpath(self.path.parent / run.path))

    def _reload(self) -> _Content:
        """Another window or a script may have added a run meanwhile."""
        return read_document(self.path, _KIND, FORMAT, _Content)

    def _save(self, content: _Content) -> None:
        write_document(self.path, _KIND, FORMAT, content)
        self._content = content

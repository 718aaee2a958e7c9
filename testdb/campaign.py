"""A campaign: the runs of several days against one device, and what is still to do (docs/recordings.md)."""

import os
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass, field, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Self, get_args

from core.clock import seconds
from core.errors import InputError
from core.trace.frames import Side
from core.trace.plan import Key as Key
from core.trace.results import Result
from core.trace.verdict import Verdict, worst
from testdb.disk import changing, claim
from testdb.recording import Annotations, Details, Recording
from testdb.recording.documents import read_document, write_document

FORMAT = 1
SUFFIX = ".stmcampaign"
_KIND = "campaign"
_BINDING = {"serial_number": "serial number", "software_version": "software version"}
"""The details that tell one item under test from another. The device's name is only a label."""
LONG_AGO = datetime.min.replace(tzinfo=UTC)


@dataclass(frozen=True, slots=True)
class _Run:
    path: str
    """From the campaign's folder, with forward slashes. Absolute only on another drive."""
    id: str
    started: str = ""
    """Gives the run its turn even while its recording cannot be read."""
    details: Details = field(default_factory=Details)
    """Those of the campaign when the run joined. They count where the run's own notes say nothing."""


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
    stale: str = ""
    """What it ran on, where that is not the item under test: "software version 4.2.0, not 4.2.1"."""


@dataclass(frozen=True, slots=True)
class Standing:
    """Where one execution stands."""

    key: Key
    attempts: tuple[Attempt, ...]
    """Oldest first, but stale ones before all others."""
    doubtful: bool = False
    """A recording after its last attempt cannot be read, and may hold a later one."""

    @property
    def verdict(self) -> Verdict | None:
        """That of the last attempt, unless that is stale or doubtful. None if it has not been run."""
        if not self.attempts:
            return None
        last = self.attempts[-1]
        if last.stale:
            return Verdict.INCONCLUSIVE
        return worst([last.result.verdict, Verdict.INCONCLUSIVE]) if self.doubtful else last.result.verdict

    @property
    def doubt(self) -> str:
        """Why the verdict of the last attempt does not simply count."""
        if not self.attempts:
            return ""
        last = self.attempts[-1]
        if last.stale:
            return f"the last attempt gave {last.result.verdict} on {last.stale}"
        if self.doubtful:
            return f"a later recording cannot be read; the last attempt that can gave {last.result.verdict}"
        return ""

    @property
    def to_do(self) -> bool:
        return not self.attempts or not self.attempts[-1].result.ending or bool(self.attempts[-1].stale)


@dataclass(frozen=True, slots=True)
class Progress:
    standings: tuple[Standing, ...]
    """One for each execution in scope."""
    problems: tuple[str, ...]
    """One line for each recording that cannot be read."""

    @property
    def to_do(self) -> list[Key]:
        """What resuming runs: the executions that have not been run on this item, or were cut off."""
        return [each.key for each in self.standings if each.to_do]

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
        self._read: dict[_Run, tuple[tuple[int, int], list[tuple[timedelta, Attempt]]]] = {}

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
        """In the order in which they joined."""
        return [self._locate(run) for run in self._content.recordings]

    def set_details(self, details: Details) -> None:
        """The runs so far stay bound to the serial number and software version that they had."""

        def change(content: _Content) -> _Content:
            runs = tuple(replace(run, details=_completed(run.details, content.details)) for run in content.recordings)
            return replace(content, details=details, recordings=runs)

        self._change(change)

    def set_scope(self, scope: Iterable[Key]) -> None:
        self._change(lambda content: replace(content, scope=tuple(dict.fromkeys(scope))))

    def add(self, recording: Recording) -> None:
        """Add a run, best as it starts. One that is there already is looked for at its new path."""
        target = recording.path.resolve()
        try:
            path = Path(os.path.relpath(target, self.path.parent))
        except ValueError:
            path = target

        def change(content: _Content) -> _Content:
            runs = {run.id: run for run in content.recordings}
            details = runs[recording.identity].details if recording.identity in runs else content.details
            runs[recording.identity] = _Run(path.as_posix(), recording.identity, recording.summary.wall_time, details)
            return replace(content, recordings=tuple(runs.values()))

        self._change(change)

    def remove(self, path: Path) -> None:
        """Take one of `recordings` out of the campaign. Its file stays."""

        def change(content: _Content) -> _Content:
            return replace(content, recordings=tuple(run for run in content.recordings if self._locate(run) != path))

        self._change(change)

    def progress(self, item: Details | None = None) -> Progress:
        """For the campaign's own item, or for another. Reads the recordings that have changed since the last call."""
        timeline: list[tuple[datetime, Attempt | None]] = []  # None stands for a recording that cannot be read.
        problems = []
        latest = LONG_AGO
        for run in self._content.recordings:
            try:
                found = self._attempts(run)
            except InputError as error:
                problems.append(str(error))
                timeline.append((instant(run.started) or latest, None))
                continue
            notes = Annotations(self._locate(run), run.id)
            stale = _difference(_completed(notes.details, run.details, self.details), item or self.details)
            for after, attempt in found:
                # A run that does not tell its time follows all that joined before it.
                started = instant(attempt.wall_time, after) or latest
                latest = max(latest, started)
                timeline.append((started, replace(attempt, stale=stale)))
        timeline.sort(key=lambda each: each[0])
        return Progress(_standings(self.scope, [attempt for _, attempt in timeline]), tuple(problems))

    def _attempts(self, run: _Run) -> list[tuple[timedelta, Attempt]]:
        """Each with the real time from the start of the run to its own, as far as the recording tells it."""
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
                found = [(_after(recording, result), Attempt(result, path, started, simulated)) for result in tried]
                self._read[run] = stamp, found
        return self._read[run][1]

    def _locate(self, run: _Run) -> Path:
        return Path(os.path.normpath(self.path.parent / run.path))

    def _change(self, change: Callable[[_Content], _Content]) -> None:
        """On the file as it is now: another window or a script may have added a run meanwhile."""
        with changing(self.path):
            self._save(change(read_document(self.path, _KIND, FORMAT, _Content)))

    def _save(self, content: _Content) -> None:
        write_document(self.path, _KIND, FORMAT, content)
        self._content = content


def _standings(scope: Iterable[Key], timeline: Iterable[Attempt | None]) -> tuple[Standing, ...]:
    attempts: dict[Key, list[Attempt]] = {key: [] for key in scope}
    doubtful: set[Key] = set()
    for attempt in timeline:
        if attempt is None:
            doubtful = {key for key in attempts if attempts[key]}
        elif (key := attempt.result.plan.key) in attempts:
            attempts[key].append(attempt)
            if not attempt.stale:
                doubtful.discard(key)
    return tuple(
        Standing(key, tuple(sorted(found, key=lambda each: not each.stale)), key in doubtful)
        for key, found in attempts.items()
    )


def _after(recording: Recording, result: Result) -> timedelta:
    """Runs on two desks may overlap. Simulated time says nothing about that, nor do parts of a second."""
    run = recording.run
    if run is None or run.link.startswith("sim") or not run.speed > 0:
        return timedelta()
    return timedelta(seconds=int(min(seconds(result.started) / run.speed, 2**32)))


def instant(wall_time: str, after: timedelta = timedelta()) -> datetime | None:
    """None where the text is no time."""
    try:
        return datetime.fromisoformat(wall_time).astimezone(UTC) + after
    except (ValueError, OverflowError, OSError):
        return None


def _completed(*sources: Details) -> Details:
    """Each detail from the first source that gives it."""
    return Details(*(next(filter(str.strip, values), "") for values in zip(*map(astuple, sources), strict=True)))


def _difference(ran_on: Details, item: Details) -> str:
    pairs = ((words, getattr(ran_on, name).strip(), getattr(item, name).strip()) for name, words in _BINDING.items())
    return " and ".join(
        f"{words} {then}, not {now}" for words, then, now in pairs if then and now and then.casefold() != now.casefold()
    )

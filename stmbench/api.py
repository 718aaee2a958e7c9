"""Run cases and read recordings, with plain values that hide the bench's inner types."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from core.clock import seconds
from core.errors import InputError
from core.filter import FilterError, parse_filter
from core.profile import Profile
from core.trace.events import Traffic
from core.trace.frames import Kind, Side
from core.trace.results import Result
from core.trace.verdict import Verdict
from core.views.causes import by_cause
from stmbench.session.session import SIMULATED, Session, Settings
from testdb.history import new_recording_path
from testdb.library import Execution, load_library
from testdb.profiles import load_profile
from testdb.recording import Recording, select

File: TypeAlias = str | PathLike[str]


@dataclass(frozen=True)
class Check:
    """One judged expectation or end condition."""

    step: str
    expected: str
    observed: str
    verdict: Verdict
    measured: float | None
    """Seconds from the input to the output, where that was measured."""
    excuse: str = ""
    """For an INCONCLUSIVE one: "set aside" by a known deviation, or "not judged" after an earlier step."""


@dataclass(frozen=True)
class Outcome:
    """One execution."""

    case: str
    side: str
    variant: str
    verdict: Verdict
    reason: str
    findings: int
    checks: tuple[Check, ...]
    remarks: tuple[str, ...] = ()
    """What the bench could not see: a stall, or a loss of frames."""
    deviations: tuple[str, ...] = ()
    """The defect number of each known deviation that has shown. With any, the verdict is not PASS."""


@dataclass(frozen=True)
class Message:
    """One SUBSET-058 message of the trace."""

    time: float
    from_stm: bool
    nid_stm: int
    sap: int
    data: bytes
    packets: tuple[tuple[int, dict[str, Any]], ...]
    """NID_PACKET and values of each packet."""


@dataclass(frozen=True)
class Run:
    path: Path
    """Of the recording."""
    simulated: bool
    outcomes: tuple[Outcome, ...]
    finished: bool = True
    """False if the run was cut off or is still going, so that outcomes may be missing."""

    @property
    def passed(self) -> bool:
        """Finished, with at least one PASS and nothing else but NOT_APPLICABLE."""
        verdicts = {outcome.verdict for outcome in self.outcomes} - {Verdict.NOT_APPLICABLE}
        return self.finished and verdicts == {Verdict.PASS}

    def causes(self) -> list[str]:
        """The summary by cause, the largest first."""
        recording = Recording.open(self.path)
        try:
            return [each.line for each in by_cause(recording.results)]
        finally:
            recording.close()

    def messages(self, where: str = "") -> Iterator[Message]:
        """The messages in order, or those that fit a filter expression."""
        try:
            wanted = parse_filter(where)
        except FilterError as error:
            raise InputError(f"filter {where!r}: {error}") from None
        recording = Recording.open(self.path)
        try:
            for event in map(recording.__getitem__, select(recording, wanted)):
                if isinstance(event.body, Traffic) and (frame := event.body.frame).kind == Kind.DATA:
                    # The decoded values are shared with other readers, so the caller gets a copy.
                    packets = tuple((each.nid, deepcopy(each.values)) for each in frame.decoded.packets)
                    yield Message(
                        seconds(event.time), event.body.from_stm, frame.nid_stm, frame.sap, frame.payload, packets
                    )
        finally:
            recording.close()


def cases(*words: str, side: Side | None = None, folders: Iterable[File] = (), edition: str | None = None) -> list[str]:
    """The ids that the same words select on the command line."""
    return list(dict.fromkeys(each.case for each in _select(words, side, folders, edition)))


def run(
    *words: str,
    side: Side | None = None,
    link: str | None = None,
    profile: File | None = None,
    faults: Iterable[str] = (),
    speed: float = 1,
    folders: Iterable[File] = (),
    record: File | None = None,
    edition: str | None = None,
    keep_going: bool = False,
    bus: str | None = None,
    adaptor: str | None = None,
) -> Run:
    """As `stmbench run` with nobody at the desk. Raises InputError for a mistake in the arguments or files."""
    executions = _select(words, side, folders, edition)
    device, text = load_profile(Path(profile)) if profile else (Profile(), "")
    settings = Settings(SIMULATED, device, text, (faults,) if isinstance(faults, str) else tuple(faults), speed)
    settings = settings.with_channels({"link": link, "bus": bus, "adaptor": adaptor})
    settings = replace(settings, keep_going=keep_going)
    settings.check()
    recording = Recording.create(Path(record) if record else new_recording_path())
    try:
        Session(settings, recording).run(executions)
    finally:
        recording.close()
    if recording.problem:
        raise OSError(recording.problem)
    return _run_of(recording)


def open_recording(path: File) -> Run:
    """Raises InputError for a file that is no whole recording."""
    recording = Recording.open(Path(path))
    try:
        return _run_of(recording)
    finally:
        recording.close()


def _select(words: Iterable[str], side: Side | None, folders: Iterable[File], edition: str | None) -> list[Execution]:
    library = load_library([Path(folder) for folder in ([folders] if isinstance(folders, str) else folders)])
    if library.problems:
        raise InputError(str(library.problems[0]))
    return library.select(list(words), side, edition)


def _run_of(recording: Recording) -> Run:
    outcomes = tuple(map(_outcome, recording.results))
    return Run(recording.path, recording.simulated, outcomes, not recording.summary.interrupted)


def _outcome(result: Result) -> Outcome:
    plan = result.plan
    rows = [(step.label, check) for step in plan.steps for check in step.checks] + [("end", each) for each in plan.end]
    checks = []
    for step, planned in rows:
        if judged := result.checks.get(planned.key):
            measured = None if judged.measured is None else seconds(judged.measured)
            checks.append(
                Check(step, planned.text, judged.observed, judged.verdict, measured, result.excuse(planned.key))
            )
    return Outcome(
        plan.case,
        plan.side,
        plan.variant,
        result.verdict,
        result.reason,
        result.findings,
        tuple(checks),
        tuple(result.remarks),
        tuple(each.defect for each in result.deviations),
    )

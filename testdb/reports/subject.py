"""What an export is about: a run or a campaign, in the one shape that all formats read."""

import re
from collections import Counter
from contextlib import ExitStack
from dataclasses import asdict, dataclass, replace
from functools import cached_property

from core.errors import InputError, nearest
from core.language.text import counted
from core.trace.events import Finding, RunStarted
from core.trace.plan import Origin, Plan
from core.trace.results import Result, not_begun
from core.trace.verdict import Verdict, worst
from testdb.campaign import LONG_AGO, Attempt, Campaign, Key, instant
from testdb.recording import Details, Recording
from testdb.reports.options import Options

NOT_RUN = "NOT RUN"
ORIGINS: dict[Origin, str] = {
    "unisig": "",
    "project": "The project's own case, not UNISIG's",
    "user": "A user's case, not UNISIG's",
}


class Run:
    """A recording as far as it had come when the export began. The bench may still be adding to it."""

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.name = recording.path.name
        self.live = recording.live
        self.summary = recording.summary
        self.results = [replace(each) for each in recording.results[:]]
        for each in self.results:
            each.steps = each.steps[:]
        self.count = len(recording)
        self.started = recording.run or RunStarted("", "", "")
        self.simulated = recording.simulated
        self.comments = recording.annotations.comments
        self.bookmarks = frozenset(recording.annotations.bookmarks)

    @cached_property
    def sha256(self) -> str:
        """Or why there is none that could be checked."""
        if self.live:
            return "none yet: the run was still being recorded"
        return f"none: {self.recording.problem}" if self.recording.problem else self.recording.sha256()

    def span(self, result: Result) -> range:
        if result.last is not None:
            return range(result.first, result.last + 1)
        return range(result.first, min((r.first for r in self.results if r.first > result.first), default=self.count))


@dataclass(frozen=True)
class Entry:
    """One execution, with the attempt that counts."""

    number: int
    run: Run
    result: Result
    verdict: Verdict
    reason: str
    earlier: tuple[Attempt, ...] = ()

    @property
    def plan(self) -> Plan:
        return self.result.plan

    @property
    def anchor(self) -> str:
        return f"execution-{self.number}"

    @cached_property
    def span(self) -> range:
        return self.run.span(self.result)

    @cached_property
    def findings(self) -> list[tuple[int, Finding]]:
        """Each with its own seq. Notes and those that the case provokes are among them."""
        events = (self.run.recording[seq] for seq in self.run.recording.findings[:] if seq in self.span)
        return [(event.seq, event.body) for event in events if isinstance(event.body, Finding)]

    @property
    def close_calls(self) -> int:
        return sum(check.close_call for check in self.result.checks.values())

    @property
    def evidence(self) -> Counter[str]:
        return Counter(check.evidence for check in self.result.checks.values())

    @property
    def remarks(self) -> list[str]:
        """What a reader must know beside the verdict."""
        failed_before = sum(each.result.verdict == Verdict.FAIL for each in self.earlier)
        counts = {
            "monitor finding": self.result.findings,
            "close call": self.close_calls,
            "earlier FAIL": failed_before,
        }
        said = [counted(count, what) for what, count in counts.items() if count]
        if by_operator := self.evidence["operator"]:
            said.append(f"{counted(by_operator, 'check')} left to an operator")
        return said + self.result.remarks

    @property
    def clean(self) -> bool:
        passed = self.verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE)
        return passed and not self.result.findings and not self.close_calls


@dataclass(frozen=True)
class Subject:
    name: str
    campaign: bool
    details: Details
    runs: list[Run]
    entries: list[Entry]
    to_do: list[Key]
    """The executions of a campaign's scope, or of a run's plan, that have not been run."""
    gaps: list[str]
    """Why executions may be missing."""
    left_out: Counter[str]
    """The verdicts of the executions that the user did not pick."""

    @property
    def simulated(self) -> bool:
        return any(each.run.simulated for each in self.entries) if self.entries else any(r.simulated for r in self.runs)

    @property
    def overheard(self) -> bool:
        return not self.campaign and self.runs[0].recording.capture.overheard

    @property
    def counts(self) -> dict[str, int]:
        counts = Counter(entry.verdict for entry in self.entries)
        listed = {verdict.value: counts[verdict] for verdict in Verdict} | {NOT_RUN: len(self.to_do)}
        return {name: count for name, count in listed.items() if count}

    @property
    def verdict(self) -> Verdict:
        """Never PASS while anything is missing."""
        missing = [Verdict.INCONCLUSIVE] if self.to_do or self.gaps else []
        return worst([*missing, *(entry.verdict for entry in self.entries)])

    @property
    def selection(self) -> str:
        if not self.left_out:
            return ""
        return f"This covers chosen executions only. Left out: {tally(self.left_out)}."


def tally(counts: dict[str, int]) -> str:
    return ", ".join(f"{count:,} {name}" for name, count in counts.items())


def name_of(key: Key) -> str:
    return Plan(*key, title="").name


def gather(source: Recording | Campaign, options: Options, opened: ExitStack) -> Subject:
    """The recordings of a campaign stay open until `opened` ends. Raises InputError."""
    given = {name: value for name, value in asdict(options.details).items() if value}
    if isinstance(source, Campaign):
        return _picked(_of_campaign(source, replace(source.details, **given), opened), options)
    subject = _of_run(Run(source))
    return _picked(replace(subject, details=replace(subject.details, **given)), options)


def _of_run(run: Run) -> Subject:
    entries = [Entry(number, run, each, each.verdict, each.reason) for number, each in enumerate(run.results, 1)]
    gaps = []
    if run.summary.interrupted:
        gaps.append(f"The run {'had not ended' if run.live else 'was interrupted'}, so executions may be missing.")
    elif run.recording.problem:
        gaps.append(f"The recording is incomplete, so it does not bear these verdicts out: {run.recording.problem}.")
    to_do = not_begun(run.recording.planned, run.results)
    return Subject(run.name, False, run.recording.annotations.details, [run], entries, to_do, gaps, Counter())


def _of_campaign(campaign: Campaign, details: Details, opened: ExitStack) -> Subject:
    progress = campaign.progress(details)
    used = {attempt.path for standing in progress.standings for attempt in standing.attempts}
    runs = {path: Run(opened.enter_context(Recording.open(path))) for path in campaign.recordings if path in used}
    entries: list[Entry] = []
    for standing in progress.standings:
        if standing.verdict is not None:
            *earlier, last = standing.attempts
            reason = "; ".join(filter(None, (standing.doubt, last.result.reason)))
            entries.append(
                Entry(len(entries) + 1, runs[last.path], last.result, standing.verdict, reason, tuple(earlier))
            )
    to_do = [standing.key for standing in progress.standings if not standing.attempts]
    gaps = [f"A recording cannot be read: {problem}." for problem in progress.problems]
    by_date = sorted(runs.values(), key=lambda run: instant(run.started.wall_time) or LONG_AGO)
    return Subject(campaign.path.name, True, details, by_date, entries, to_do, gaps, Counter())


def _picked(subject: Subject, options: Options) -> Subject:
    if not options.cases and not options.executions:
        return subject
    keys = {*(entry.plan.key for entry in subject.entries), *subject.to_do}
    wanted = keys.intersection(options.executions)
    for word in options.cases:
        # A leading part ends at a dot, or after the number of the identity.
        start = re.compile(re.escape(word.strip()) + (r"(?!\d)" if word.strip().isdigit() else r"(\.|$)"), re.I)
        if not (found := {key for key in keys if start.match(key[0])}):
            raise InputError(f"{subject.name} has no case {word!r}{nearest(word, {key[0] for key in keys})}")
        wanted |= found
    if not wanted:
        raise InputError(f"{subject.name} has none of the chosen executions")
    left_out = Counter(entry.verdict.value for entry in subject.entries if entry.plan.key not in wanted)
    left_out.update(NOT_RUN for key in subject.to_do if key not in wanted)
    entries = [entry for entry in subject.entries if entry.plan.key in wanted]
    return replace(subject, entries=entries, to_do=[key for key in subject.to_do if key in wanted], left_out=left_out)

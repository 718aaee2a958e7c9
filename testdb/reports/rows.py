"""The trace and the results as rows of plain values, for CSV, XLSX and JSON Lines."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from core.clock import Time, seconds
from core.trace.events import Event, StepStarted, Traffic
from core.trace.frames import Kind
from core.trace.plan import Plan
from core.trace.results import Result
from core.views.describe import describe
from testdb.reports.checks import checks_of
from testdb.reports.job import Job
from testdb.reports.subject import NOT_RUN, Run, Subject

Value: TypeAlias = str | int | float | bool | None
_JSON = (Kind.HELLO, Kind.SIGNAL)


class TraceRow(NamedTuple):
    """The names are those of the columns and of the JSON keys, and stay."""

    recording: str
    seq: int
    time_s: float
    execution: str
    step: str
    kind: str
    source: str
    target: str
    channel: str
    nid_stm: int | None
    text: str
    hex: str
    comment: str
    bookmark: bool
    simulated: bool


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str
    columns: tuple[str, ...]
    rows: Iterator[tuple[Value, ...]]


def _places(run: Run) -> Iterator[tuple[int, Plan | None, str]]:
    """From which seq on the trace is in which execution and step. A filter may hide the events that tell."""
    for result in run.results:
        yield result.first, result.plan, "set-up"
        for event in result.steps:
            if isinstance(event.body, StepStarted):
                steps, index = result.plan.steps, event.body.index
                yield event.seq, result.plan, f"step {steps[index].label}" if index < len(steps) else "end"
        if result.last is not None:
            yield result.last + 1, None, ""
    yield run.count, None, ""


def trace_rows(job: Job, until: float = 1.0) -> Iterator[tuple[Event, TraceRow]]:
    spans = job.spans()
    job.stage(sum(len(span) for _, span in spans), until)
    for run, span in spans:
        places, plan, name, step = _places(run), None, "", ""
        upcoming = next(places)
        for event in job.events(run, span):
            while event.seq >= upcoming[0]:
                (_, plan, step), upcoming = upcoming, next(places)
                name = plan.name if plan else ""
            said, body = describe(event, plan=plan), event.body
            data = body.frame.payload.hex() if isinstance(body, Traffic) and body.frame.kind not in _JSON else ""
            what = said.kind, said.source, said.target, said.channel, said.nid_stm, said.text
            notes = run.comments.get(event.seq, ""), event.seq in run.bookmarks, run.simulated
            yield event, TraceRow(run.name, event.seq, seconds(event.time), name, step, *what, data, *notes)


def trace_sheet(job: Job, until: float = 1.0) -> Sheet:
    # With 0x in front, no spreadsheet takes 0010 or 1E10 for a number.
    rows = (row._replace(hex=f"0x{row.hex}") if row.hex else row for _, row in trace_rows(job, until))
    return Sheet("Trace", TraceRow._fields, rows)


def results_sheet(subject: Subject) -> Sheet:
    def rows() -> Iterator[tuple[Value, ...]]:
        for entry in subject.entries:
            plan, result, run = entry.plan, entry.result, entry.run
            yield (
                *(*plan.key, plan.title, plan.origin, entry.verdict.value, entry.reason),
                *(result.findings, entry.close_calls, entry.evidence["operator"], run.simulated),
                *(", ".join(each.result.verdict for each in entry.earlier), _since(result, result.ended)),
                *(run.name, run.started.wall_time, run.sha256),
            )
        blank = (None,) * (len(columns) - 7)
        yield from ((*key, "", "", NOT_RUN, "still to do", *blank) for key in subject.to_do)
        yield from (("", "", "", "", "", NOT_RUN, gap, *blank) for gap in subject.gaps)

    columns = (
        *("case", "side", "variant", "title", "origin", "verdict", "reason"),
        *("findings", "close_calls", "operator_checks", "simulated", "earlier_attempts", "duration_s"),
        *("recording", "started", "sha256"),
    )
    return Sheet("Results", columns, rows())


def checks_sheet(subject: Subject) -> Sheet:
    def rows() -> Iterator[tuple[Value, ...]]:
        for entry in subject.entries:
            for check in checks_of(entry.result):
                planned, judged = check.planned, check.judged
                head = (*entry.plan.key, check.step, planned.interface, planned.text, planned.limit, planned.clause)
                if judged is None:
                    yield (*head, check.outcome)
                    continue
                yield (
                    *(*head, check.outcome, judged.observed, judged.evidence, judged.close_call),
                    *(_since(entry.result, judged.opened), _seconds(judged.measured)),
                    *(judged.delay, _seconds(judged.delay_measured)),
                )

    columns = (
        *("case", "side", "variant", "step", "interface", "expected", "limit", "clause"),
        *("verdict", "observed", "evidence", "close_call", "opened_s", "measured_s", "delay", "delay_measured_s"),
    )
    return Sheet("Checks", columns, rows())


def _seconds(time: Time | None) -> float | None:
    return None if time is None else seconds(time)


def _since(result: Result, time: Time | None) -> float | None:
    return None if time is None else seconds(time - result.started)

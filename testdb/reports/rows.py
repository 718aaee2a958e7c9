"""The trace and the results as rows of plain values, for CSV, XLSX and JSON Lines."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from core.clock import Time, seconds
from core.layers import sll
from core.trace.events import Event, StepStarted, Telegram, Traffic
from core.trace.frames import Kind
from core.trace.plan import Plan
from core.trace.results import Result
from core.trace.shape import TELEGRAM
from core.views.describe import describe
from testdb.reports.checks import checks_of
from testdb.reports.job import Job
from testdb.reports.subject import NOT_RUN, Run, Subject

Value: TypeAlias = str | int | float | bool | None
_JSON = (Kind.HELLO, Kind.SIGNAL)
_WALL_TIME = "wall_time"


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


class BusRow(NamedTuple):
    """Further columns, where a recording has telegrams. A message has those of the telegram that carried it."""

    source_address: int | None = None
    target_address: int | None = None
    sap: int | None = None
    safety_level: int | None = None
    sequence: int | None = None
    bus: int | None = None
    status: str = ""
    carrier: int | None = None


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


def trace_columns(job: Job) -> tuple[str, ...]:
    runs, columns = job.subject.runs, list[str](TraceRow._fields)
    if any(shape.type == TELEGRAM for run in runs for shape in job.shapes(run)):
        columns += BusRow._fields
    if any(run.recording.capture.clocks for run in runs):
        columns.append(_WALL_TIME)
    return tuple(columns)


def _bus_row(run: Run, event: Event) -> BusRow:
    carrier = event.body.carrier if isinstance(event.body, Traffic) else None
    telegram = event.body if carrier is None else run.recording[carrier].body
    if not isinstance(telegram, Telegram) or telegram.layer == "adaptor":
        return BusRow(carrier=carrier)
    level = None if telegram.command is None else sll.level_of(telegram.command)
    route = telegram.source, telegram.target, telegram.sap
    return BusRow(*route, level, telegram.sequence, telegram.bus, telegram.status, carrier)


def _hex(event: Event) -> str:
    body = event.body
    if isinstance(body, Telegram):
        return body.data.hex()
    return body.frame.payload.hex() if isinstance(body, Traffic) and body.frame.kind not in _JSON else ""


def trace_rows(
    job: Job, columns: tuple[str, ...], until: float = 1.0, prefix: str = ""
) -> Iterator[tuple[Event, tuple[Value, ...]]]:
    """`columns` are those of `trace_columns`. `prefix` goes before the hex."""
    on_bus, clocked = BusRow._fields[0] in columns, _WALL_TIME in columns
    spans = job.spans()
    job.stage(sum(len(span) for _, span in spans), until)
    for run, span in spans:
        places, plan, name, step = _places(run), None, "", ""
        upcoming = next(places)
        for event in job.events(run, span):
            while event.seq >= upcoming[0]:
                (_, plan, step), upcoming = upcoming, next(places)
                name = plan.name if plan else ""
            said, data = describe(event, plan=plan), _hex(event)
            what = said.kind, said.source, said.target, said.channel, said.nid_stm, said.text
            notes = run.comments.get(event.seq, ""), event.seq in run.bookmarks, run.simulated
            row = TraceRow(run.name, event.seq, seconds(event.time), name, step, *what, data and prefix + data, *notes)
            bus = _bus_row(run, event) if on_bus else ()
            clock = (run.recording.capture.wall_time(event.time),) if clocked else ()
            yield event, (*row, *bus, *clock)


def trace_sheet(job: Job, until: float = 1.0) -> Sheet:
    # With 0x in front, no spreadsheet takes 0010 or 1E10 for a number.
    columns = trace_columns(job)
    return Sheet("Trace", columns, (row for _, row in trace_rows(job, columns, until, "0x")))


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

"""The report of an imported or overheard trace. It has findings, and never a verdict."""

from collections.abc import Iterator

from core.clock import MS, format_time
from core.language.text import counted
from core.trace.capture import NO_TIMES
from core.trace.events import Finding, Skipped
from core.version import VERSION
from core.views.overview import words
from core.views.overview.overview import Overview
from core.views.overview.sources import clock_text, content_text, ending_text
from testdb.recording.survey import survey_in_parts
from testdb.reports.document import (
    DISCLAIMER,
    Given,
    Heading,
    Part,
    Row,
    Table,
    Text,
    bold,
    facts,
    paragraph,
    row,
    small,
)
from testdb.reports.execution import MAX_ROWS, annotations_table, findings_table
from testdb.reports.job import Job
from testdb.reports.sequence import diagram_for, sequence_figure
from testdb.reports.subject import Run

MOST_SKIPPED = 200
_AROUND = 10
"""Rows of a long diagram that are drawn on each side of an error."""
_TONES: dict[str | None, str] = {"error": "FAIL", "warning": "warning"}
_METHOD = (
    f"{DISCLAIMER} It took no part in this traffic and ran no case. It applied each rule of its protocol monitor whose "
    "evidence is in the capture. So a capture without findings does not show that the devices conform.",
    "A finding is laid to the line where frames may have been damaged or lost on their way into the capture. Times "
    "count from the first frame, and #12 is event 12 of the recording.",
)


def findings_of(run: Run) -> list[Finding]:
    bodies = (run.recording[seq].body for seq in run.recording.findings[:] if seq < run.count)
    return [body for body in bodies if isinstance(body, Finding)]


def capture_report(job: Job, until: float = 1.0) -> Iterator[Part]:
    run = job.subject.runs[0]
    findings, capture = findings_of(run), run.recording.capture
    overview = Overview(run.recording)
    job.stage(2 * run.count, until)
    for count in survey_in_parts(run.recording, overview, run.count):
        job.advance(count)
    yield Heading(1, "Summary", "summary")
    yield _notice(run, overview)
    yield facts(_facts(job, run))
    for section in words.sections(overview):
        yield from _section(section)
    if len(findings) > len(overview.causes):
        yield Heading(1, "Each finding", "findings")
        yield findings_table(run, findings, None)
    yield from _diagram(job, run, findings)
    if seqs := sorted({*run.comments, *run.bookmarks}):
        yield Heading(1, "Comments and bookmarks", "comments")
        yield annotations_table(run, seqs, None)
    if capture.files:
        yield Heading(1, "Files", "files")
        rows = [
            row(
                [each.name, small(counted(each.size, "byte"))],
                [each.form, *map(small, each.remarks), _sha256(each.sha256)],
            )
            for each in capture.files
        ]
        yield Table({"File": 25, "Read as": 75}, rows)
    if capture.skipped:
        yield Heading(1, "Skipped", "skipped")
        bodies = (run.recording[seq].body for seq in capture.skipped[:MOST_SKIPPED])
        rows = [
            row([each.place, small(each.file)], each.reason, Text(each.text, "code"))
            for each in bodies
            if isinstance(each, Skipped)
        ]
        if len(capture.skipped) > MOST_SKIPPED:
            rows.append(row(small("More are left out; an export of the trace has them.")))
        yield Table({"Where": 22, "Why": 28, "Content": 50}, rows)
    yield Heading(1, "How to read this report", "method")
    yield from map(paragraph, _METHOD)


def _diagram(job: Job, run: Run, findings: list[Finding]) -> Iterator[Part]:
    """Of a long one: its start, its end, and what surrounds the first errors."""
    diagram = diagram_for(job, run, None)
    rows, part = range(len(diagram)), MAX_ROWS // 4
    shown = set(rows) if len(rows) <= MAX_ROWS else {*rows[:part], *rows[-part:]}
    for finding in findings:
        if finding.device_error and len(shown) + 2 * _AROUND < MAX_ROWS:
            at = diagram.index_at(finding.event)
            shown.update(rows[max(0, at - _AROUND) : at + _AROUND + 1])
    yield Heading(1, "Sequence diagram", "diagram")
    yield sequence_figure(diagram, "Sequence diagram of the capture", 0, sorted(shown))
    if not job.filter:
        yield paragraph(small("Not drawn: tokens, acknowledgements, Idle, multicasts and other routine traffic."))


def _sha256(digest: str) -> Text:
    return Text(f"SHA-256 {digest}" if digest else "", "code")


def _notice(run: Run, overview: Overview) -> Part:
    tone = "FAIL" if words.worst(overview) == "error" else "INCONCLUSIVE"
    head = words.headline(overview)
    return paragraph(
        bold(head, tone),
        "" if words.NO_VERDICT in head else words.NO_VERDICT,
        ending_text(run.recording.capture, live=False),
        tone=tone,
    )


def _section(section: words.Section) -> Iterator[Part]:
    yield Heading(1, section.title, section.title.lower().replace(" ", "-"))
    yield Table(section.columns, [*map(_line, section.lines)])
    if section.note:
        yield paragraph(small(section.note))


def _line(line: words.Line) -> Row:
    tone = _TONES.get(line.severity, "")
    cells = []
    for index, cell in enumerate(line.cells[:-1]):
        text, _, detail = cell.partition("\n")
        cells.append([bold(text, tone) if tone and index < 2 else Text(text), small(detail)])
    return row(*cells, [line.cells[-1], small(f"#{line.seq}")])


def _facts(job: Job, run: Run) -> list[tuple[str, Given]]:
    details, capture = job.subject.details, run.recording.capture
    end, uncertainty = run.recording[run.count - 1].time, run.started.uncertainty
    clock = " to ".join(filter(None, (clock_text(capture, time) for time in (0, end))))
    times = (
        "none: they only keep the order"
        if uncertainty >= NO_TIMES
        else f"{format_time(end)}, ± {uncertainty / MS:g} ms"
    )
    return [
        ("Device", details.device),
        ("Serial number", details.serial_number),
        ("Software version", details.software_version),
        ("Engineer", details.engineer),
        ("Source", ", ".join(each.name for each in capture.files) or run.started.link),
        ("Content", content_text(capture)),
        ("Times", [times, small(clock)]),
        ("Recording", [run.name, _sha256(run.sha256)]),
        ("Written by", f"STM Bench {VERSION}"),
    ]

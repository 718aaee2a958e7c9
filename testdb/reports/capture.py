"""The report of an imported or overheard trace. It has findings, and never a verdict."""

from collections import Counter
from collections.abc import Iterator

from core.clock import MS, format_time
from core.language.text import counted
from core.trace.capture import NO_TIMES
from core.trace.events import CULPRIT_NAMES, Finding, Skipped
from core.version import VERSION
from testdb.reports.document import (
    DISCLAIMER,
    Given,
    Heading,
    Part,
    Table,
    Text,
    bold,
    facts,
    paragraph,
    row,
    small,
)
from testdb.reports.execution import annotations_table, findings_table
from testdb.reports.job import Job
from testdb.reports.subject import Run

MOST_SKIPPED = 200
_METHOD = (
    f"{DISCLAIMER} It took no part in this traffic and ran no case. It applied each rule of its protocol monitor whose "
    "evidence is in the capture. So a capture without findings does not show that the devices conform.",
    "A finding is laid to the line where frames may have been damaged or lost on their way into the capture. Times "
    "count from the first frame, and #12 is event 12 of the recording.",
)


def findings_of(run: Run) -> list[Finding]:
    bodies = (run.recording[seq].body for seq in run.recording.findings[:] if seq < run.count)
    return [body for body in bodies if isinstance(body, Finding)]


def capture_report(job: Job) -> Iterator[Part]:
    run = job.subject.runs[0]
    findings, capture = findings_of(run), run.recording.capture
    yield Heading(1, "Summary", "summary")
    yield _notice(job, findings)
    yield facts(_facts(job, run))
    if findings:
        yield Heading(1, "Findings", "findings")
        yield findings_table(run, findings, None)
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


def _sha256(digest: str) -> Text:
    return Text(f"SHA-256 {digest}" if digest else "", "code")


def _notice(job: Job, findings: list[Finding]) -> Part:
    ending = job.subject.runs[0].recording.capture.ending
    counts = Counter((each.severity, each.culprit) for each in findings)
    lines = [
        f"{counted(count, severity)} of the {CULPRIT_NAMES.get(culprit, culprit)}."
        for wanted in ("error", "warning", "note")
        for (severity, culprit), count in counts.items()
        if severity == wanted
    ]
    if ending is None:
        lines.append("The capture did not reach its end.")
    elif ending.cut_short:
        lines.append(f"The capture was cut short: {ending.cut_short}.")
    tone = "FAIL" if any(each.severity == "error" for each in findings) else "INCONCLUSIVE"
    head = (
        f"{counted(len(findings), 'finding') if findings else 'No findings'}. No case was run, so there is no verdict."
    )
    return paragraph(bold(head, tone), *lines, tone=tone)


def _facts(job: Job, run: Run) -> list[tuple[str, Given]]:
    details, capture = job.subject.details, run.recording.capture
    end, uncertainty = run.recording[run.count - 1].time, run.started.uncertainty
    clock = " to ".join(filter(None, (capture.wall_time(time).replace("T", " ") for time in (0, end))))
    times = (
        "none: they only keep the order"
        if uncertainty >= NO_TIMES
        else f"{format_time(end)}, ± {uncertainty / MS:g} ms"
    )
    ending, counts = capture.ending, ""
    if ending:
        counts = f"{counted(ending.frames, 'frame')}, {counted(ending.messages, 'message')}, {ending.skipped:,} skipped"
    return [
        ("Device", details.device),
        ("Serial number", details.serial_number),
        ("Software version", details.software_version),
        ("Engineer", details.engineer),
        ("Source", ", ".join(each.name for each in capture.files) or run.started.link),
        ("Content", counts),
        ("Times", [times, small(clock)]),
        ("Recording", [run.name, _sha256(run.sha256)]),
        ("Written by", f"STM Bench {VERSION}"),
    ]

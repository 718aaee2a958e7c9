"""What a report says, from its first page to its appendix."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from core.clock import MS, format_duration, format_time
from core.language.text import counted
from core.trace.events import Finding
from core.trace.verdict import Verdict
from core.version import VERSION
from testdb.campaign import Attempt
from testdb.reports.capture import capture_report
from testdb.reports.causes import causes_section
from testdb.reports.checks import EVIDENCE, DelayUse, causes, delays_of
from testdb.reports.clauses import clause_matrix
from testdb.reports.document import (
    DISCLAIMER,
    Contents,
    Document,
    Fold,
    Given,
    Heading,
    Part,
    Row,
    Table,
    Text,
    badge,
    bold,
    facts,
    paragraph,
    row,
    small,
)
from testdb.reports.execution import Chapter, annotations_table, findings_table
from testdb.reports.job import Job
from testdb.reports.limits import limits_section
from testdb.reports.subject import NOT_RUN, ORIGINS, Entry, Run, Subject, name_of, tally

SIMULATED = "Simulated device: these results are no evidence about real equipment."
_METHOD = (
    f"{DISCLAIMER} It judges the application layer of the FFFIS STM (SUBSET-035 and SUBSET-058). The PROFIBUS and the "
    "safety layers (SUBSET-056 and SUBSET-057) are not tested.",
    "PASS: every check was met. FAIL: an output was missing, late, early, wrong or forbidden. INCONCLUSIVE: nothing "
    "was shown either way. ERROR: the link or the bench failed. NOT APPLICABLE: the profile rules the case out.",
    "A check is set aside where a known deviation of the profile has shown, and not judged where it has lost its "
    "meaning through an earlier step that was not met. An execution with either is never a PASS.",
    "Evidence is measured where it came from a device over the link or a wire, and simulated where that device was a "
    "simulation. A check that is left to an operator rests on a person's act or word, and has no measured time. A "
    "close call lies nearer to its limit than the uncertainty of the measurement.",
    "Indirect evidence is the on-board's own juridical record of what its DMI showed. Nobody has seen the screen.",
    "A monitor finding is a breach of the protocol. An error of the device on one of the case's requirements fails "
    "the execution. Any other finding leaves the verdict as it is, but a PASS with findings is not a clean one. Times "
    "within an execution count from the start of its set-up, and #12 is event 12 of the recording.",
)
_LENGTHS = {
    "summary": "Summary, without the steps of each execution",
    "failures": "Summary, and in full each execution that is not a clean PASS",
    "everything": "Summary, and each execution in full",
}


def title_of(subject: Subject) -> str:
    if subject.overheard:
        return "Capture report"
    return "Campaign report" if subject.campaign else "Test report"


def device_of(subject: Subject) -> str:
    named = dict.fromkeys(run.summary.device for run in subject.runs if run.summary.device)
    return subject.details.device or ", ".join(named) or "unnamed device"


def simulation_notice(subject: Subject) -> str:
    if not subject.simulated:
        return ""
    if all(entry.run.simulated for entry in subject.entries):
        return SIMULATED
    return "Simulated device in some runs: their results are no evidence about real equipment."


def document_of(job: Job, until: float = 1.0) -> Document:
    subject = job.subject
    parts = report(job, until)
    return Document(title_of(subject), device_of(subject), parts, simulation_notice(subject), subject.details.engineer)


def report(job: Job, until: float = 1.0) -> Iterator[Part]:
    """The parts in order. Those of an execution are made when they are asked for."""
    subject, length = job.subject, job.options.length
    if subject.overheard:
        yield from capture_report(job, until)
        return
    in_full = [each for each in subject.entries if length == "everything" or (length == "failures" and not each.clean)]
    job.stage(2 * sum(len(entry.span) for entry in in_full), until)
    yield from _front(job)
    yield Contents()
    yield from causes_section(subject.entries, {entry.number for entry in in_full})
    yield Heading(1, "Results", "results")
    yield from _results(subject, {entry.number for entry in in_full})
    if subject.to_do:
        yield Heading(1, "Still to do", "to-do")
        rows = [row(name_of(key), bold(NOT_RUN, "warning")) for key in subject.to_do]
        yield Table({"Execution": 80, "Verdict": 20}, rows)
    if uses := delays_of(subject.entries):
        yield Heading(1, "Supplier delays", "delays")
        if any(run.started.profile_text for run in subject.runs):
            yield paragraph(small("Where the profile declares no value, the bench's default is given as declared."))
        else:
            yield paragraph(small("There was no profile: the declared values are the bench's defaults.", "warning"))
        columns = {"Delay": 11, "Meaning": 43, "Declared": 11, "Longest measured": 13, "Where": 22}
        yield Table(columns, [_delay(use) for use in uses])
    yield from limits_section(subject.entries)
    yield Heading(1, "Clauses of SUBSET-035", "clauses")
    yield from clause_matrix(subject.entries)
    if in_full:
        yield Heading(1, "Executions", "executions", new_page=True)
    screens: dict[str, bytes] = {}
    for entry in in_full:
        yield from Chapter(job, entry, screens).parts(new_page=entry is not in_full[0])
    yield Heading(1, "Recordings", "recordings", new_page=bool(in_full))
    for run in subject.runs:
        yield from _recording(run, [entry for entry in in_full if entry.run is run], subject)
    yield Heading(1, "How to read this report", "method")
    yield from map(paragraph, _METHOD)


def _front(job: Job) -> Iterator[Part]:
    subject, details = job.subject, job.subject.details
    entries, runs = subject.entries, subject.runs
    unclean = sum(entry.verdict == Verdict.PASS and entry.result.findings > 0 for entry in entries)
    overall = badge(subject.verdict, unclean)
    close_calls = sum(entry.close_calls for entry in entries)
    stalled = sum(entry.result.longest_stall > 0 for entry in entries)
    unseen = sum(entry.result.loss_unseen for entry in entries)
    known = sum(bool(entry.result.set_aside) for entry in entries)
    own = sum(entry.plan.origin != "unisig" for entry in entries)
    faults = ", ".join(dict.fromkeys(fault for run in runs for fault in run.started.faults))
    yield Heading(1, "Summary", "summary")
    yield paragraph(
        bold(f"Overall: {overall.text}", overall.tone),
        f"{counted(len(entries) + len(subject.to_do), 'execution')}: {tally(subject.counts) or 'nothing was judged'}.",
        f"{unclean:,} PASS with findings of the protocol monitor: not clean." if unclean else "",
        f"{counted(close_calls, 'close call')}: nearer to a limit than can be measured." if close_calls else "",
        f"The computer stalled the bench in {counted(stalled, 'execution')}." if stalled else "",
        f"In {counted(unseen, 'execution')} loss could not be seen: frames were not counted." if unseen else "",
        f"{counted(own, 'execution')} of cases that are not UNISIG's." if own else "",
        f"The simulated device was given a fault on purpose: {faults}." if faults else "",
        f"Known deviations showed in {counted(known, 'execution')}: no PASS." if known else "",
        *subject.gaps,
        subject.selection,
        tone=overall.tone,
    )
    evidence = sum((entry.evidence for entry in entries), Counter[str]())
    starts = [_when(run.started.wall_time) for run in runs]
    pairs: list[tuple[str, Given]] = [
        ("Device", device_of(subject)),
        ("Serial number", details.serial_number or "not given"),
        ("Software version", details.software_version or "not given"),
        ("Engineer", details.engineer or "not given"),
        ("Profile", ", ".join(dict.fromkeys(_profile(run) for run in runs))),
        ("Link", ", ".join(dict.fromkeys(_link(run) for run in runs))),
        ("Tested", " to ".join(dict.fromkeys(starts[:1] + starts[-1:]))),
        ("Checks", ", ".join(f"{count:,} {EVIDENCE.get(kind, kind)}" for kind, count in evidence.items())),
        ("Uncertainty of times", _uncertainty(max(runs, key=lambda run: run.started.uncertainty)) if runs else ""),
        ("Campaign", [subject.name, small(counted(len(runs), "recording"))] if subject.campaign else ""),
        ("Recording", "" if subject.campaign else [subject.name, Text(f"SHA-256 {runs[0].sha256}", "code")]),
        ("Extent", _LENGTHS[job.options.length]),
        ("Filter", [job.filter.text, small("Diagrams and messages show only what passes it.")] if job.filter else ""),
        ("Written", f"{_when(datetime.now().astimezone().isoformat())} by STM Bench {VERSION}"),
    ]
    yield facts(pairs)


def _when(wall_time: str) -> str:
    try:
        return datetime.fromisoformat(wall_time).isoformat(" ", "seconds")
    except ValueError:
        return wall_time


def _profile(run: Run) -> str:
    return run.started.profile_name if run.started.profile_text else "none: the bench's defaults"


def _link(run: Run) -> str:
    speed = run.started.speed
    desk = run.recording.channels
    place = ", ".join(f"{name} {url}" for name, url in desk.urls.items()) if desk else run.started.link
    return place + (f" with its clock at {speed:g} times real time" if speed != 1 else "")


def _uncertainty(run: Run) -> str:
    if uncertainty := run.started.uncertainty:
        return f"± {uncertainty / MS:g} ms for the bench, the line and any latency that the profile declares."
    return "none: time was simulated" if run.started.link.startswith("sim") else "not recorded"


def _results(subject: Subject, in_full: set[int]) -> Iterator[Part]:
    def line(entry: Entry) -> Row:
        plan, link = entry.plan, entry.anchor if entry.number in in_full else ""
        mixed = entry.run.simulated and simulation_notice(subject) != SIMULATED
        attempts = [small(_attempt(each)) for each in entry.earlier]
        return row(
            [bold(plan.name, link=link), small(ORIGINS.get(plan.origin, plan.origin), "warning")],
            [plan.title, *(small(cause, entry.verdict.value) for cause in causes(entry, 3)), *attempts],
            [
                badge(entry.verdict, entry.result.findings),
                *(small(remark, "warning") for remark in [*entry.remarks, "simulated" if mixed else ""]),
            ],
        )

    columns = {"Execution": 25, "Case and reason": 57, "Verdict": 18}
    attention = [entry for entry in subject.entries if not entry.clean]
    if attention and len(subject.entries) > max(len(attention), 12):
        yield Heading(3, "Not a clean PASS")
        yield Table(columns, [line(entry) for entry in attention])
        yield Heading(3, "All executions")
    yield Table(columns, [*map(line, subject.entries)]) if subject.entries else paragraph("Nothing was run.")


def _attempt(attempt: Attempt) -> str:
    when = f"{attempt.result.verdict} on {_when(attempt.wall_time)}{', simulated' * attempt.simulated}"
    return f"Does not count: {when}, with {attempt.stale}" if attempt.stale else f"Earlier: {when}"


def _delay(use: DelayUse) -> Row:
    longest, where = max(use.measured, key=lambda each: each[0], default=(0, None))
    over = longest > use.delay.declared
    measured = [
        Text(format_time(longest), "bold" if over else "plain", "FAIL" if over else ""),
        small("over the declared" if over else counted(len(use.measured), "value"), "FAIL" if over else "quiet"),
    ]
    unmet = ", ".join(entry.plan.name for entry in use.unmet[:3]) + (" and more" if len(use.unmet) > 3 else "")
    return row(
        [bold(use.delay.name), small(f"identity {use.identity}" if use.identity else "")],
        use.delay.meaning,
        format_duration(use.delay.declared),
        measured if where else Text("not measured", tone="quiet"),
        [small(where.plan.name if where else ""), small(unmet and f"A check with it did not pass: {unmet}", "warning")],
    )


def _recording(run: Run, in_full: list[Entry], subject: Subject) -> Iterator[Part]:
    started, hello = run.started, run.recording.hello
    details = run.recording.annotations.details
    noted = [details.device, details.serial_number, details.software_version, details.engineer]
    yield Heading(3, run.name)
    yield facts(
        [
            ("SHA-256", Text(run.sha256, "code")),
            ("Started", _when(started.wall_time)),
            ("Events", f"{run.count:,}" + ("; the run did not reach its end" if run.summary.interrupted else "")),
            ("Recorded by", started.version and f"STM Bench {started.version}"),
            ("Device's own name", run.summary.device + (" (simulated)" if run.simulated else "")),
            ("Noted with the run", ", ".join(filter(None, noted)) if details != subject.details else ""),
            ("Signals it offers", small(", ".join(hello.signals) if hello and not run.simulated else "")),
            ("Faults given", ", ".join(started.faults)),
            ("Link", _link(run)),
            ("Uncertainty of times", _uncertainty(run)),
            ("Profile", _profile(run)),
            ("Comments", Text(run.recording.annotations.problem, tone="warning")),
        ]
    )
    if started.profile_text:
        lines = [Text(line.expandtabs(), "code") for line in started.profile_text.lstrip("\ufeff").splitlines()]
        yield Fold("The profile as it was", [paragraph(*lines)])

    def elsewhere(seq: int) -> bool:
        return not any(seq in entry.span for entry in in_full)

    if seqs := sorted(filter(elsewhere, {*run.comments, *run.bookmarks})):
        yield Heading(3, "Comments and bookmarks that are not shown above")
        yield annotations_table(run, seqs, None)
    events = (run.recording[seq] for seq in run.recording.findings[:] if seq < run.count and elsewhere(seq))
    found = [event.body for event in events if isinstance(event.body, Finding)]
    if found := [each for each in found if each.severity != "note" and not each.intended]:
        yield Heading(3, "Monitor findings that are not shown above")
        yield findings_table(run, found, None)

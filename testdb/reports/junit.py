"""JUnit XML. Only PASS passes and only NOT_APPLICABLE is skipped: what was not shown is an error."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import groupby
from typing import IO
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from core.clock import seconds
from core.language import visible
from core.trace.events import Finding
from core.trace.verdict import Verdict
from testdb.reports.capture import findings_of
from testdb.reports.checks import EVIDENCE, checks_of
from testdb.reports.job import Job
from testdb.reports.subject import NOT_RUN, ORIGINS, Entry, Run, Subject, name_of

_OUTCOMES = {Verdict.FAIL: "failure", Verdict.NOT_APPLICABLE: "skipped", Verdict.PASS: ""}
_COUNTS = {"failures": "failure", "errors": "error", "skipped": "skipped"}


def write(job: Job, file: IO[bytes]) -> None:
    subject = job.subject
    job.stage(len(subject.entries))
    root = Element("testsuites", name="STM Bench")
    for run, entries in groupby(sorted(subject.entries, key=lambda e: subject.runs.index(e.run)), lambda e: e.run):
        suite = _element(root, "testsuite", name=run.name + (" (simulated)" if run.simulated else ""))
        if run.started.wall_time:
            suite.set("timestamp", visible(run.started.wall_time[:19]))
        about = asdict(subject.details) | {
            "simulated": str(run.simulated).lower(),
            "link": run.started.link,
            "profile": run.started.profile_name,
            "faults": ", ".join(run.started.faults),
            "uncertainty_s": f"{seconds(run.started.uncertainty):g}",
            "recording_sha256": run.sha256,
            "selection": subject.selection,
        }
        properties = SubElement(suite, "properties")
        for name, value in about.items():
            if value:
                _element(properties, "property", name=name, value=value)
        for entry in entries:
            _testcase(suite, entry, job.options.strict)
            job.advance(1)
    if subject.overheard:
        _findings(root, subject.runs[0])
    if missing := list(_missing(subject)):
        suite = _element(root, "testsuite", name="missing")
        for name, reason in missing:
            case = _element(suite, "testcase", classname="stmbench.missing", name=name, time="0")
            _element(case, "error", type=NOT_RUN, message=reason)
    for each in (root, *root):
        cases = list(each.iter("testcase"))
        each.set("tests", str(len(cases)))
        each.set("time", f"{sum(float(case.get('time', 0)) for case in cases):.3f}")
        each.attrib |= {name: str(len(list(each.iter(tag)))) for name, tag in _COUNTS.items()}
    del root.attrib["skipped"]  # Jenkins' schema allows it on a suite only.
    indent(root)
    ElementTree(root).write(file, "utf-8", xml_declaration=True)


def _element(parent: Element, tag: str, **attributes: str) -> Element:
    """XML has no way to hold most control characters, not even as references."""
    return SubElement(parent, tag, {name: visible(value) for name, value in attributes.items()})


def _findings(root: Element, run: Run) -> None:
    """A failure for each rule that a capture breaks. The rules that hold are no tests that passed."""
    errors: dict[str, list[Finding]] = {}
    for each in findings_of(run):
        if each.severity == "error":
            errors.setdefault(f"{each.rule} ({each.culprit})", []).append(each)
    if errors:
        suite = _element(root, "testsuite", name=run.name)
        for name, found in errors.items():
            case = _element(suite, "testcase", classname="stmbench.findings", name=name, time="0")
            failure = _element(case, "failure", type="FINDING", message=f"{found[0].text} ({found[0].clause})")
            failure.text = "\n".join(visible(each.text) for each in found[:100])


def _missing(subject: Subject) -> Iterator[tuple[str, str]]:
    yield from ((name_of(key), "still to do") for key in subject.to_do)
    yield from ((f"the record is complete ({number})", gap) for number, gap in enumerate(subject.gaps, 1))
    if not (subject.entries or subject.to_do or subject.gaps):
        yield "something was run", "there is no execution"


def _testcase(suite: Element, entry: Entry, strict: bool) -> None:
    plan, result = entry.plan, entry.result
    lasted = seconds((result.ended or result.started) - result.started)
    group = ".".join(filter(None, (plan.origin, plan.identity, plan.side)))
    case = _element(suite, "testcase", classname=group, name=plan.name, time=f"{lasted:.3f}")
    errors = [each for _, each in entry.findings if each.device_error]
    if strict and errors and entry.verdict != Verdict.FAIL:
        lines = list(dict.fromkeys(f"{each.text} ({each.clause}, rule {each.rule})" for each in errors))
        message = f"{entry.verdict}, but the monitor found an error: {lines[0]}"
        _element(case, "failure", type="FINDING", message=message).text = "\n".join(map(visible, lines[:100]))
    elif tag := _OUTCOMES.get(entry.verdict, "error"):
        outcome = _element(case, tag, message=f"{entry.verdict}: {entry.reason}")
        if tag != "skipped":
            known = entry.verdict == Verdict.INCONCLUSIVE and entry.result.set_aside
            outcome.set("type", "KNOWN_DEVIATION" if known else entry.verdict.value)
            outcome.text = "\n".join(map(visible, _mismatches(entry)))
    SubElement(case, "system-out").text = "\n".join(map(visible, filter(None, _account(entry))))


def _mismatches(entry: Entry) -> Iterator[str]:
    for check in checks_of(entry.result):
        if check.troubled and check.judged:
            yield f"{check.step}: {check.outcome} {check.planned.clause}".rstrip()
            yield f"  expected: {check.planned.text}" + (f" [{check.planned.limit}]" if check.planned.limit else "")
            yield f"  observed: {check.judged.observed}"
            for each in check.judged.fields:
                if not each.equal:
                    yield f"  {each.name}: expected {each.expected}, observed {each.observed}"


def _account(entry: Entry) -> Iterator[str]:
    yield entry.plan.title
    yield ORIGINS.get(entry.plan.origin, "")
    yield f"{entry.verdict}, with {', '.join(entry.remarks)}" if entry.remarks else ""
    for check in checks_of(entry.result):
        if check.planned.judged:
            judged = check.judged
            seen = f" -> {judged.observed} ({EVIDENCE.get(judged.evidence, judged.evidence)})" if judged else ""
            close = ", close call" if judged and judged.close_call else ""
            yield f"{check.step}: {check.outcome}{close}: {check.planned.text}{seen}"
    weighty = [each for _, each in entry.findings if each.severity != "note" and not each.intended]
    yield from (f"monitor {each.severity}: {each.text} ({each.clause})" for each in weighty[:100])

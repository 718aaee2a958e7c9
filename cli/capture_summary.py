"""What `import` and `listen` print at their end, and their exit status."""

import json
from collections import Counter
from collections.abc import Callable

from core.clock import Time, format_time, seconds
from core.language import visible
from core.language.text import counted
from core.trace.events import CULPRIT_NAMES, CaptureEnded, Finding, Skipped
from core.views.overview import words
from testdb.recording import Recording
from testdb.recording.survey import survey

_LISTED = 5
"""So many skipped lines, and findings of one rule and culprit, are printed. The recording has all."""


def add_sap_option(add: Callable[..., object]) -> None:
    about = "the function that an implementer's SAP carries, as 44=dmi1; repeatable"
    add("--sap", action="append", default=[], metavar="SAP=FUNCTION", help=about)


def finding_line(time: Time, finding: Finding) -> str:
    culprit = "bench" if finding.by_bench else CULPRIT_NAMES.get(finding.culprit, finding.culprit)
    head = f"{format_time(time)}  {finding.severity}, {culprit}"
    return visible(f"{head}: {finding.text} [{finding.rule}, {finding.clause}]")


def print_summary(recording: Recording, as_json: bool) -> int:
    """Returns the exit status."""
    bodies = (recording[seq].body for seq in recording.findings)
    findings = [(recording[each.event].time, each) for each in bodies if isinstance(each, Finding)]
    findings.sort(key=lambda found: found[0])
    ending = recording.capture.ending or CaptureEnded(0, 0, 0)
    if as_json:
        print(json.dumps(_plain(recording, ending, findings)))
    else:
        _print_files(recording, ending)
        overview = survey(recording)
        for line in words.in_short(overview):
            print(line)
        _print_findings(findings)
        if words.worst(overview) in ("error", "warning"):
            print(words.headline(overview))
        print(f"Recording: {recording.path}")
    return 1 if any(finding.severity == "error" for _, finding in findings) else 0


def _plain(recording: Recording, ending: CaptureEnded, findings: list[tuple[Time, Finding]]) -> dict[str, object]:
    return {
        "frames": ending.frames,
        "messages": ending.messages,
        "skipped": ending.skipped,
        "findings": [
            {
                "rule": each.rule,
                "severity": each.severity,
                "culprit": each.culprit,
                "text": each.text,
                "clause": each.clause,
                "by_bench": each.by_bench,
                "time": seconds(time),
            }
            for time, each in findings
        ],
        "cut_short": ending.cut_short,
        "files": [
            {"name": each.name, "sha256": each.sha256, "form": each.form, "remarks": each.remarks}
            for each in recording.capture.files
        ],
    }


def _print_files(recording: Recording, ending: CaptureEnded) -> None:
    capture = recording.capture
    for file in capture.files:
        print(visible("; ".join([f"{file.name}: {file.form}", *file.remarks])))
    print(f"{counted(ending.frames, 'frame')}, {counted(ending.messages, 'message')}, {ending.skipped:,} skipped")
    for seq in capture.skipped[:_LISTED]:
        if isinstance(skipped := recording[seq].body, Skipped):
            name = f"{skipped.file}, " if len(capture.files) > 1 else ""
            text = f": {skipped.text[:60]}" if skipped.text else ""
            print(visible(f"  {name}{skipped.place}, since {skipped.reason}{text}"))
    if len(capture.skipped) > _LISTED:
        print("  and more: the filter kind == skipped shows them")
    if ending.cut_short:
        print(visible(f"Cut short: {ending.cut_short}"))


def _print_findings(findings: list[tuple[Time, Finding]]) -> None:
    counts: Counter[tuple[str, str]] = Counter()
    for time, finding in findings:
        counts[finding.rule, finding.culprit] += 1
        if counts[finding.rule, finding.culprit] <= _LISTED:
            print(finding_line(time, finding))
    for (rule, culprit), count in counts.items():
        if count > _LISTED:
            print(f"and {count - _LISTED:,} more of {rule} ({CULPRIT_NAMES.get(culprit, culprit)})")
    severities = Counter(finding.severity for _, finding in findings)
    tally = ", ".join(counted(severities[each], each) for each in ("error", "warning", "note") if severities[each])
    print(f"Findings: {tally or 'none'}. No case was run, so this is no verdict.")

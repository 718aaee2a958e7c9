"""The DMI as it was at each check of it."""

import json
from collections.abc import Iterator
from typing import Any

from core.clock import MS, format_time
from core.signals.catalogue import read_signal
from core.trace.events import CheckJudged, Event, Traffic
from core.trace.frames import Frame, Kind
from core.trace.verdict import Verdict
from core.views.describe import describe
from testdb.reports.checks import checks_of
from testdb.reports.document import Heading, Part, Screen, Screens, Table, Text, bold, cell, paragraph, row, small
from testdb.reports.job import Job
from testdb.reports.subject import Entry

NO_PICTURES = "Qt is not available, so the DMI is given in words."
_UPDATE_TIME, _UPDATE_EVENTS = 20 * MS, 64
"""One change of the screen comes as several signals, this close together."""


def dmi_parts(job: Job, entry: Entry, drawn: dict[str, bytes]) -> Iterator[Part]:
    """`drawn` keeps the pictures for the other executions of the report."""
    if not (seen := _seen(entry)):
        return
    yield Heading(3, "The DMI at its checks")
    if job.options.pictures is None:
        job.note(NO_PICTURES)
        yield paragraph(small(NO_PICTURES))
        yield Table({"Check": 45, "The DMI": 55}, [row(said, _in_words(signals)) for signals, said in seen])
        return
    screens = []
    for signals, said in seen:
        if (key := json.dumps(signals, sort_keys=True)) not in drawn:
            job.advance()
            drawn[key] = job.options.pictures.dmi(signals)
        screens.append(Screen(drawn[key], cell(said)))
    yield paragraph(small("Drawn by the bench from what the device reported of its display."))
    yield Screens(screens)


def _seen(entry: Entry) -> list[tuple[dict[str, Any], list[Text]]]:
    """The `dmi_*` values and a caption. Checks in a row that saw the same share them."""
    trace, result = entry.run.recording, entry.result
    moments = [
        (_moment(entry, check.judged), check)
        for check in checks_of(result)
        if check.judged and check.planned.interface == "DMI" and (check.troubled or check.row < len(entry.plan.steps))
        if check.judged.evidence != "indirect"
    ]
    seen: list[tuple[dict[str, Any], list[Text]]] = []
    last_head = ""
    for seq, check in sorted(moments, key=lambda each: each[0]):
        if signals := {name: value for name, value in trace.state_at(seq).signals.items() if name.startswith("dmi_")}:
            if not seen or seen[-1][0] != signals:
                seen.append((signals, []))
            head = f"{check.place} at {format_time(trace[seq].time - result.started)}: {check.outcome}"
            if head != last_head or not seen[-1][1]:
                seen[-1][1].append(bold(head, check.outcome if check.troubled else ""))
            seen[-1][1].append(small(check.planned.text))
            last_head = head
    return seen


def _moment(entry: Entry, judged: CheckJudged) -> int:
    """The event after which the screen was as the check saw it."""
    trace, judged_at = entry.run.recording, entry.result.judged_at[judged.key]
    # What never came is shown by the screen at the deadline, not by the last one that was wrong.
    cited = [trace[seq] for seq in judged.events if seq in entry.span and not judged.missing]
    if decided := [event for event in cited if event.time >= judged.opened]:
        return _end_of_update(entry, max(decided, key=lambda event: event.seq))
    if judged.verdict != Verdict.PASS or judged.deadline is None:
        return judged_at
    # By the time that the bench judges a quiet time, the screen may rightly have changed.
    instant = judged.deadline - 1 if judged.measured is None else judged.opened + judged.measured
    return max(entry.span.start, min(trace.seq_at(instant), judged_at))


def _end_of_update(entry: Entry, first: Event) -> int:
    """Half of an update would be a screen that nobody saw. A signal that comes again belongs to the next one."""
    last, names = first.seq, {_dmi_signal(first)}
    for event in entry.run.recording.events(first.seq + 1, min(first.seq + _UPDATE_EVENTS, entry.span.stop)):
        name = _dmi_signal(event)
        if event.time > first.time + _UPDATE_TIME or (name and name in names):
            break
        if name:
            last = event.seq
            names.add(name)
    return last


def _dmi_signal(event: Event) -> str:
    body = event.body
    name = read_signal(body.frame).name if isinstance(body, Traffic) and body.frame.kind == Kind.SIGNAL else ""
    return name if name.startswith("dmi_") else ""


def _in_words(signals: dict[str, Any]) -> list[str]:
    frames = [Frame.signal(name, value) for name, value in signals.items() if value]
    return [describe(Event(0, 0, Traffic.with_device(frame, True, "onboard"))).text for frame in frames]

"""What a report says about one execution."""

from collections.abc import Iterable, Iterator

from core.clock import Time, format_duration, format_time
from core.language.text import counted
from core.trace.events import CULPRIT_NAMES, Answer, Event, Finding, Prompt, StepStarted, Traffic
from core.trace.frames import Kind
from core.trace.verdict import Verdict
from core.views.describe import describe, is_periodic
from core.views.diagram import step_title
from core.views.lanes import start_lanes
from testdb.reports.checks import EVIDENCE, NOT_REACHED, Check, causes, checks_of
from testdb.reports.document import (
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
from testdb.reports.job import Job
from testdb.reports.messages import message_row
from testdb.reports.plot import plot_figure
from testdb.reports.screens import dmi_parts
from testdb.reports.sequence import diagram_for, sequence_figure
from testdb.reports.subject import ORIGINS, Entry, Run

MAX_ROWS = 600
MAX_MESSAGES = 150
MAX_FINDINGS = 100


class Chapter:
    def __init__(self, job: Job, entry: Entry, screens: dict[str, bytes]) -> None:
        """`screens` keeps the DMI pictures that have been drawn, for all chapters."""
        self._job = job
        self._entry = entry
        self._result = entry.result
        self._trace = entry.run.recording
        self._screens = screens
        self._checks = list(checks_of(entry.result))

    def parts(self, new_page: bool) -> Iterator[Part]:
        entry, plan, result = self._entry, self._entry.plan, self._result
        verdict = badge(entry.verdict, result.findings)
        yield Heading(2, plan.name, entry.anchor, verdict, new_page)
        yield paragraph(bold(plan.title), plan.purpose, bold(ORIGINS.get(plan.origin, plan.origin), "warning"))
        if entry.reason or entry.remarks:
            remarks = f"With {', '.join(entry.remarks)}." if entry.remarks else ""
            yield paragraph(bold(verdict.text, verdict.tone), *causes(entry, 8), remarks, tone=verdict.tone)
        yield facts(
            [
                ("Source", plan.source),
                ("Requirements", _grouped(plan.requirements)),
                ("Starting conditions", "; ".join(f"{name}: {value}" for name, value in plan.start)),
                ("Declared delays", ", ".join(f"{d.name} = {format_duration(d.declared)}" for d in plan.delays)),
                ("Recording", f"{entry.run.name}, events #{entry.span.start} to #{entry.span.stop - 1}"),
                ("Earlier attempts", [_attempt(a.result.verdict, a.path.name, a.result.reason) for a in entry.earlier]),
            ]
        )
        if entry.verdict != Verdict.NOT_APPLICABLE:
            yield from self._evidence()
        if seqs := sorted(seq for seq in {*entry.run.comments, *entry.run.bookmarks} if seq in entry.span):
            yield Heading(3, "Comments and bookmarks")
            yield annotations_table(entry.run, seqs, result.started)
        for title, is_open in (("Readings that the text leaves open", True), ("Errata applied", False)):
            if rows := [row(each.where, each.printed, each.reading) for each in plan.errata if each.open == is_open]:
                table = Table({"Where": 16, "As printed": 36, "As the bench reads it": 48}, rows)
                yield Fold(f"{title} ({len(rows)})", [table], open=is_open)

    def _evidence(self) -> Iterator[Part]:
        entry, result = self._entry, self._result
        yield Heading(3, "Steps")
        yield Table({"Expected": 32, "Limit": 14, "Observed": 30, "Measured": 11, "Verdict": 13}, [*self._steps()])
        if differences := self._fields(check for check in self._checks if check.troubled):
            yield Heading(3, "Expected beside observed, where a check did not pass")
            yield differences
        if entry.findings:
            yield Heading(3, "Findings of the protocol monitor")
            yield findings_table(entry.run, [finding for _, finding in entry.findings], result.started)
        lanes, answers = start_lanes(self._trace, result.first), []
        for event in self._job.all_events(entry.run, entry.span):
            lanes.add(event)
            if isinstance(event.body, Answer):
                answers.append(self._answer(event, event.body))
        if answers:
            yield Heading(3, "The operator's word")
            yield Table({"Time": 12, "Asked": 53, "Answer": 35}, answers)
        diagram = diagram_for(self._job, entry.run, result)
        count, half = len(diagram), MAX_ROWS // 2
        shown = range(count) if count <= MAX_ROWS else [*range(half), *range(count - half, count)]
        yield Heading(3, "Sequence diagram")
        yield sequence_figure(diagram, f"Sequence diagram of {entry.plan.name}", result.findings, shown)
        if diagram.folded:
            yield paragraph(small(f"Not drawn: {counted(diagram.folded, 'periodic or minor event')}."))
        if lanes.end > result.started:
            yield Heading(3, "Brakes and states")
            yield plot_figure(lanes, result)
        yield from dmi_parts(self._job, entry, self._screens)
        if matches := self._fields(check for check in self._checks if not check.troubled):
            yield Fold("Expected beside observed, where a check passed", [matches])
        yield from self._messages([diagram.seqs[index] for index in shown])

    def _at(self, time: Time) -> str:
        return format_time(time - self._result.started)

    def _steps(self) -> Iterator[Row]:
        plan = self._entry.plan
        starts: dict[int, list[Time]] = {}
        for event in self._result.steps:
            if isinstance(event.body, StepStarted):
                starts.setdefault(event.body.index, []).append(event.time)
        for index in range(len(plan.steps) + bool(plan.end)):
            step, times = plan.steps[index] if index < len(plan.steps) else None, starts.get(index, [])
            said = [
                f"Input on {step.interface or 'the link'}: {'; '.join(step.inputs)}" if step and step.inputs else "",
                f"Due at {step.at}" if step and step.at else "",
                f"Began at {self._at(times[0])}" if times else "",
                f"Ran {len(times)} times; the last round is shown" if len(times) > 1 else "",
            ]
            title = step_title(plan, index)
            checks = [check for check in self._checks if check.row == index]
            if not times and not any(check.judged for check in checks):
                unchecked = "; ".join(check.planned.text for check in checks if check.planned.judged)
                yield row(
                    [bold(title, "quiet"), small("Not reached." + (f" Unchecked: {unchecked}." if unchecked else ""))]
                )
                continue
            yield row([bold(title), small(". ".join(filter(None, said)))], tone="accent")
            yield from (self._check(check, bool(times)) for check in checks if check.planned.judged)
            if own := [check.planned.text for check in checks if not check.planned.judged]:
                yield row(small(f"Not judged, as these describe the bench's own side: {'; '.join(own)}."))

    def _check(self, check: Check, begun: bool) -> Row:
        planned, judged = check.planned, check.judged
        expected: Given = [planned.text, small(", ".join(filter(None, (planned.interface, planned.clause))))]
        if judged is None:
            return row(expected, planned.limit, "", "", Text("left open" if begun else NOT_REACHED, tone="quiet"))
        due = "" if judged.deadline is None else f"limit at {self._at(judged.deadline)}"
        events = ", ".join(f"#{seq}" for seq in judged.events[:4]) + (" …" if len(judged.events) > 4 else "")
        untimed = "not measured" if judged.evidence in ("operator", "indirect") and planned.limit else ""
        share = "" if judged.delay_measured is None else f"{judged.delay}: {format_time(judged.delay_measured)}"
        verdict = bold(check.excuse, judged.verdict.value) if check.excuse else badge(judged.verdict)
        recorded = judged.verdict == Verdict.NOT_APPLICABLE
        return row(
            expected,
            [planned.limit, small(due)],
            [judged.observed, small(events)],
            [small(untimed, "warning")] if judged.measured is None else [format_time(judged.measured), small(share)],
            [
                Text(check.outcome, tone="quiet") if recorded else verdict,
                small("close call" if judged.close_call else "", "warning"),
                small(
                    EVIDENCE.get(judged.evidence, judged.evidence),
                    "warning" if judged.evidence in ("operator", "indirect") else "quiet",
                ),
            ],
            tone=judged.verdict.value if check.troubled else "",
        )

    def _fields(self, checks: Iterable[Check]) -> Table | None:
        rows = []
        for check in checks:
            for index, each in enumerate(check.judged.fields if check.judged else ()):
                same = Text("same", tone="quiet") if each.equal else bold("differs", "FAIL")
                tone = "" if each.equal else "FAIL"
                rows.append(row("" if index else check.step, each.name, each.expected, each.observed, same, tone=tone))
        columns = {"Step": 8, "Field": 22, "Expected": 30, "Observed": 32, "": 8}
        return Table(columns, rows) if rows else None

    def _answer(self, event: Event, answer: Answer) -> Row:
        asked = self._trace[answer.prompt].body if 0 <= answer.prompt < event.seq else None
        return row(
            [self._at(event.time), small(f"#{event.seq}")],
            asked.text if isinstance(asked, Prompt) else "",
            [bold(answer.reply.replace("_", " ")), *answer.comment.splitlines()],
        )

    def _messages(self, drawn: list[int]) -> Iterator[Part]:
        """Those of the diagram, each content once. Those that decided a failure or drew a finding are left out last."""
        cited = {seq for check in self._checks if check.troubled and check.judged for seq in check.judged.events}
        cited |= {finding.event for _, finding in self._entry.findings[:MAX_FINDINGS] if finding.severity != "note"}
        cited = {seq for seq in cited if seq in self._entry.span}
        same: dict[Traffic, list[Event]] = {}
        chosen = self._job.filter
        for event in map(self._trace.__getitem__, sorted({*drawn, *cited})):
            body = event.body
            if isinstance(body, Traffic) and body.frame.kind in (Kind.DATA, Kind.BALISE):
                usual = not is_periodic(body.frame.kind, body.frame.sap, "") or event.seq in cited
                if chosen.matches(event) if chosen else usual:
                    same.setdefault(body, []).append(event)
        groups = sorted(same.values(), key=lambda events: cited.isdisjoint(event.seq for event in events))
        rows = [message_row(each, self._result.started) for each in sorted(groups[:MAX_MESSAGES], key=_first_seq)]
        if len(groups) > MAX_MESSAGES:
            rows.append(row(small(f"{len(groups) - MAX_MESSAGES:,} more are left out; a JSON Lines export has all.")))
        if rows:
            table = Table({"Time": 11, "From, to": 17, "Variables, with their meanings": 72}, rows)
            yield Fold(f"Decoded messages ({len(groups)})", [table], open=not self._entry.clean)


def _first_seq(events: list[Event]) -> int:
    return events[0].seq


def _attempt(verdict: Verdict, recording: str, reason: str) -> str:
    return f"{verdict} in {recording}" + (f": {reason}" if reason else "")


def _grouped(requirements: tuple[str, ...]) -> list[str]:
    """A line for each document, which is named once."""
    documents: dict[str, list[str]] = {}
    for each in requirements:
        words = each.split(" ")
        cut = next((index for index, word in enumerate(words) if word[:1].isdigit() and "." in word), 0)
        documents.setdefault(" ".join(words[:cut]), []).append(" ".join(words[cut:]))
    return [f"{document} {'; '.join(clauses)}".strip() for document, clauses in documents.items()]


def _place(run: Run, event: Event, origin: Time | None) -> list[Text]:
    """Outside a chapter, times count from the start of the run and the execution is named."""
    within = "" if origin is not None else next((r.plan.name for r in run.results if event.seq in run.span(r)), "")
    return [Text(format_time(event.time - (origin or 0))), small(f"#{event.seq}"), small(within)]


def annotations_table(run: Run, seqs: list[int], origin: Time | None) -> Table:
    rows = []
    for event in (run.recording[seq] for seq in seqs if 0 <= seq < run.count):
        plan = next((each.plan for each in run.results if event.seq in run.span(each)), None)
        said: Given = [
            bold("Bookmark" if event.seq in run.bookmarks else ""),
            *run.comments.get(event.seq, "").splitlines(),
        ]
        rows.append(row(_place(run, event, origin), describe(event, plan=plan).text, said))
    return Table({"Time": 16, "Event": 38, "Comment": 46}, rows)


def findings_table(run: Run, findings: list[Finding], origin: Time | None) -> Table:
    def weighs(finding: Finding) -> bool:
        return finding.severity != "note" and not finding.intended

    rows = []
    for each in sorted(sorted(findings, key=weighs, reverse=True)[:MAX_FINDINGS], key=lambda each: each.event):
        side = CULPRIT_NAMES[each.culprit]
        rows.append(
            row(
                _place(run, run.recording[each.event], origin) if 0 <= each.event < run.count else "",
                [
                    bold(each.severity, "warning" if weighs(each) else "quiet"),
                    small("intended" if each.intended else ""),
                ],
                [side, small("played by the bench" if each.by_bench else "under test")],
                [each.text, small(f"{each.clause}, rule {each.rule}")],
            )
        )
    if len(findings) > MAX_FINDINGS:
        rows.append(row(small(f"{len(findings) - MAX_FINDINGS:,} more are left out; an export of the trace has all.")))
    return Table({"Time": 16, "Severity": 11, "Culprit": 16, "Finding": 57}, rows)

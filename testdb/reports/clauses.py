"""The matrix of SUBSET-035 clauses against verdicts."""

import re
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from core.language.text import counted
from core.trace.events import Culprit
from core.trace.frames import Side
from core.trace.verdict import Verdict, worst
from resources import read_text
from testdb.reports.checks import checks_of, natural
from testdb.reports.document import Heading, Part, Row, Table, Text, badge, bold, paragraph, row, small
from testdb.reports.subject import Entry

STANDARD = "SUBSET-035"
_CITATION = re.compile(r"(SUBSET-[\d-]+(?: \(Baseline \d\))?)|\([^)]*\)|(?<![\w.])(\d+(?:\.\d+)+)\b")
_RULE = (
    "A clause has the worst result of the executions that cite it. It fails where a check that cites it failed; a "
    "failure that cites none counts against every clause of its case. The other clauses of a case that did "
    "not pass are INCONCLUSIVE. A PASS holds for the situations that those cases set up, not for the whole clause."
)


@dataclass(slots=True)
class Coverage:
    verdicts: dict[Side, list[Verdict]] = field(default_factory=lambda: defaultdict(list))
    findings: Counter[Culprit] = field(default_factory=Counter)
    cases: dict[str, list[Verdict]] = field(default_factory=lambda: defaultdict(list))
    """Those that are not UNISIG's have a star."""


def citations(text: str) -> Iterator[tuple[str, str]]:
    """Document and number of each clause in "SUBSET-035 10.3.2.4 (A3), 10.3.2.7 b"."""
    document = ""
    for named, number in _CITATION.findall(text):
        document = named or document
        if document and number:
            yield document, number


def coverage(entries: list[Entry]) -> dict[tuple[str, str], Coverage]:
    found: dict[tuple[str, str], Coverage] = defaultdict(Coverage)
    for entry in entries:
        plan = entry.plan
        for clause, verdict in _verdicts(entry).items():
            found[clause].verdicts[plan.side].append(verdict)
            found[clause].cases[plan.case + ("*" if plan.origin != "unisig" else "")].append(verdict)
        for _, finding in entry.findings:
            if finding.severity != "note" and not finding.intended and not finding.by_bench:
                for clause in set(citations(finding.clause)):
                    found[clause].findings[finding.culprit] += 1
    return dict(found)


def _verdicts(entry: Entry) -> dict[tuple[str, str], Verdict]:
    if entry.verdict == Verdict.NOT_APPLICABLE:
        return {}
    checks = [check for check in checks_of(entry.result) if check.planned.judged]
    texts = [*entry.plan.requirements, *(check.planned.clause for check in checks)]
    cited = {clause for text in texts for clause in citations(text)}
    if entry.verdict != Verdict.FAIL:
        return dict.fromkeys(cited, entry.verdict)
    blamed = [set(citations(check.planned.clause)) for check in checks if check.outcome == Verdict.FAIL]
    failed = set().union(*blamed) if any(blamed) else cited
    return {clause: Verdict.FAIL if clause in failed else Verdict.INCONCLUSIVE for clause in cited}


def clause_matrix(entries: list[Entry]) -> Iterator[Part]:
    sections: dict[str, list[str]] = tomllib.loads(read_text("templates/clauses.toml"))
    found = coverage(entries)
    starred = any(entry.plan.origin != "unisig" for entry in entries)
    yield paragraph(small(_RULE))
    rows: list[Row] = []
    untested: list[Row] = []
    untouched: dict[str, list[str]] = defaultdict(list)
    for section, (subject, numbers) in sections.items():
        within = [clause for clause in found if clause[0] == STANDARD and f"{clause[1]}.".startswith(f"{section}.")]
        tested = {clause[1] for clause in within if found[clause].verdicts}
        others = [number for each in numbers.split() if (number := f"{section}.{each}") not in tested]
        if not tested:
            untouched[section.partition(".")[0]].append(f"{section} {subject}")
        elif others:
            rest = [f"the rest of {n}" if any(each.startswith(f"{n}.") for each in tested) else n for n in others]
            untested.append(row(f"{section} {subject}", ", ".join(rest)))
        if within:
            rows.append(row(bold(f"{section}  {subject}"), tone="quiet"))
            rows += [_row(each[1], found.pop(each)) for each in sorted(within, key=lambda each: natural(each[1]))]
    for document in sorted({document for document, _ in found}):
        rows.append(row(bold(f"Also cited: {document}"), tone="quiet"))
        numbers_cited = sorted((number for each, number in found if each == document), key=natural)
        rows += [_row(number, found[document, number]) for number in numbers_cited]
    if rows:
        yield Table({"Clause": 13, "On-board": 17, "STM": 17, "Cases": 53}, rows)
    if starred:
        yield paragraph(small("* Not a UNISIG case."))
    yield Heading(3, f"Not tested: no execution here cites these parts of {STANDARD} 3.2.0")
    if untested:
        yield Table({"Section": 40, "Paragraphs not tested": 60}, untested)
    if untouched:
        whole = [row(chapter, "; ".join(names)) for chapter, names in untouched.items()]
        yield Table({"Chapter": 10, "Whole sections not tested": 90}, whole)


def _row(number: str, covered: Coverage) -> Row:
    def result(side: Side) -> list[Text]:
        verdicts, findings = covered.verdicts.get(side), covered.findings[side]
        broken = small(counted(findings, "monitor finding") if findings else "", "warning")
        return [badge(worst(verdicts), findings) if verdicts else Text("not tested", tone="quiet"), broken]

    by_verdict = defaultdict(list)
    for case in sorted(covered.cases, key=natural):
        by_verdict[worst(covered.cases[case])].append(case)
    mixed = len(by_verdict) > 1
    cases = [
        (f"{each}: " if mixed else "") + ", ".join(by_verdict[each]) for each in reversed(Verdict) if each in by_verdict
    ]
    return row(number, result("onboard"), result("stm"), cases)

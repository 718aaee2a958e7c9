"""Why executions did not pass, gathered by cause. It needs nothing but their results."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from core.language.text import counted
from core.trace.events import CheckJudged
from core.trace.plan import PlannedCheck
from core.trace.results import Result
from core.trace.verdict import Verdict, worst

_SET_UP = "starting conditions not reached: "
_FOUND = "; the monitor found: "
_TIME = re.compile(r",? (?:(?:within|after|for|by) [0-9.]+ ?(?:ms|s|min)\b|from the start)")
_FIGURE = re.compile(r"(?<![\w-])[0-9][0-9.]*")
_LACKS = (
    (re.compile(r"did not order STM \d+ to (\w+)"), r"STM-14 \1"),
    (re.compile(r"did not report (\w\w)\b"), r"STM-15 \1"),
    (re.compile(r"did not request (\w\w)\b"), r"STM-13 \1"),
    (re.compile(r"(?:no |\()(STM-\d+)"), r"\1"),
)
"""How a set-up says that a packet did not come, and what a step calls that packet."""
_MOST_CLAUSES = 2


@dataclass(frozen=True, slots=True)
class Instance:
    """One execution that shows a cause."""

    result: Result
    key: str = ""
    """Of the check that shows it. Empty for the set-up, or the execution as a whole."""
    place: str = ""
    """ "step 3", "end" or "set-up"."""
    observed: str = ""
    clause: str = ""

    @property
    def seq(self) -> int:
        """Where the evidence is in the trace."""
        result = self.result
        return result.judged_at.get(self.key, result.first if result.last is None else result.last)


@dataclass(slots=True)
class Cause:
    instances: list[Instance] = field(default_factory=list)
    """One for each execution."""
    wordings: Counter[str] = field(default_factory=Counter)
    known: bool = False
    """It is a known deviation of the profile."""

    @property
    def verdict(self) -> Verdict:
        return Verdict.INCONCLUSIVE if self.known else worst(each.result.verdict for each in self.instances)

    @property
    def text(self) -> str:
        """With the clauses that all its checks cite, or else those that most do."""
        cited = [_clauses(each.clause) for each in self.instances if each.clause]
        counts = Counter(clause for clauses in cited for clause in clauses)
        common = [clause for clause, count in counts.items() if count == len(cited)]
        shown = common or [clause for clause, _ in counts.most_common(_MOST_CLAUSES)]
        more = " and others" if not common and len(counts) > len(shown) else ""
        words = self.wordings.most_common(1)[0][0]
        return f"{words} ({_cite(shown)}{more})" if shown else words

    @property
    def line(self) -> str:
        return f"{self.text}: {counted(len(self.instances), 'execution')}"


@dataclass(frozen=True, slots=True)
class _Sign:
    gist: str
    """Equal for all that have one cause."""
    words: str
    instance: Instance
    known: bool = False


def by_cause(results: Iterable[Result]) -> list[Cause]:
    """The largest first. An execution with several faults of its own is under each."""
    causes: dict[str, Cause] = {}
    for result in results:
        for sign in _signs(result):
            cause = causes.setdefault(sign.gist, Cause(known=sign.known))
            if not cause.instances or cause.instances[-1].result is not result:
                cause.instances.append(sign.instance)
                # A step's words say more than those of a set-up, however many of those there are.
                cause.wordings[sign.words] += 1000 if sign.instance.key else 1
    return sorted(causes.values(), key=lambda each: (-len(each.instances), each.verdict != Verdict.FAIL))


def _signs(result: Result) -> Iterator[_Sign]:
    if result.verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE):
        return
    plan = result.plan
    rows = [*((f"step {step.label}", step.checks) for step in plan.steps), ("end", plan.end)]
    places = {check.key: (place, check) for place, checks in rows for check in checks}
    for each in result.set_aside:
        judged = result.checks.get(each.key)
        place = places[each.key][0] if each.key in places else "set-up"
        yield _Sign(each.text, each.text, Instance(result, each.key, place, judged.observed if judged else ""), True)
    own = [each for each in result.checks.values() if each.verdict == result.verdict and not result.excuse(each.key)]
    # What else fails in one step is mostly the same fault seen again, such as the text after a missing order.
    first: dict[str, tuple[PlannedCheck, CheckJudged]] = {}
    for key, (place, planned) in places.items():
        if judged := next((each for each in own if each.key == key), None):
            first.setdefault(place, (planned, judged))
    halted = result.ending is None or not result.ending.step
    if result.verdict == Verdict.FAIL:
        yield from (_of_check(result, place, *pair) for place, pair in first.items())
    elif first and not halted:
        place, (planned, judged) = next(iter(first.items()))
        yield _of_doubt(result, judged.observed, Instance(result, judged.key, place, judged.observed))
    elif not result.steps and result.reason.startswith(_SET_UP):
        yield _of_set_up(result)
    elif not (result.set_aside and result.reason.startswith(result.set_aside[0].text)):
        yield _of_doubt(result, result.reason, Instance(result, observed=result.reason))


def _of_check(result: Result, place: str, planned: PlannedCheck, judged: CheckJudged) -> _Sign:
    clause, observed = planned.clause, _TIME.sub("", judged.observed)
    wrong = [re.sub(r"\[.*?\]", "", line.name) for line in judged.fields if not line.equal]
    if planned.added:
        words = observed.removeprefix("in the set-up, ")
        gist = _gist(words)
    elif judged.evidence == "operator" and not judged.fields and not judged.missing:
        gist = words = f"the operator does not confirm: {planned.text.rstrip('.')}"
    elif place == "end":
        gist = words = f"at the end, {wrong[0] if wrong else planned.text}: {observed}"
    elif judged.missing.startswith("STM-") and not judged.events:
        gist = words = f"no {judged.missing}"
        if leader := _leader(planned, judged.missing):
            # Such a check cites the clause of the leading packet first, and that packet came.
            words, clause = f"{words} after {leader}", _cite(_clauses(clause)[-1:])
    elif wrong and planned.interface == "PROF" and "forbidden" not in observed:
        gist = words = f"wrong {wrong[0]}" if wrong[0].startswith("STM-") else observed
    elif (wrong and "." in wrong[0]) or (wrong and wrong[0].startswith(("dmi_", "jru", "data_view"))):
        words = f"not so: {planned.text.rstrip('.')}"
        gist = f"{wrong[0]} {clause}"
    else:
        gist = words = observed
    return _Sign(gist, words, Instance(result, judged.key, place, judged.observed, clause))


def _leader(planned: PlannedCheck, missing: str) -> str:
    """The packet that came first in a message of which others are missing, by its value if it has one."""
    summary = re.search(r": (STM-\d+)( [^,;)]+)?, [^;)]*", planned.text)
    return (summary[2] or summary[1]).strip() if summary and not missing.startswith(summary[1]) else ""


def _of_set_up(result: Result) -> _Sign:
    reason = result.reason.removeprefix(_SET_UP)
    stopped, _, found = reason.partition(_FOUND)
    instance = Instance(result, "", "set-up", reason)
    for pattern, packet in _LACKS:
        if lack := pattern.search(stopped):
            words = f"no {lack.expand(packet)}"
            return _Sign(words.replace("STM-14 CS", "STM-14 U-CS"), words, instance)
    if found:
        words, _, clause = found.removesuffix(")").rpartition(" (")
        words = _TIME.sub("", words)
        return _Sign(_gist(words), words, Instance(result, "", "set-up", reason, clause))
    return _of_doubt(result, stopped, instance)


def _of_doubt(result: Result, text: str, instance: Instance) -> _Sign:
    """What a person would have been asked, or what was seen before the doubt, differs from case to case."""
    words = _TIME.sub("", re.sub(r"(no operator is there): .*", r"\1", text).rpartition(", but ")[2])
    return _Sign(_gist(words), words, instance)


def _gist(words: str) -> str:
    return _FIGURE.sub("", words)


def _clauses(cited: str) -> list[tuple[str, str]]:
    """Document and clause of each. "SUBSET-035 10.7.4.3 a, b, 10.8" has two."""
    found, document = [], ""
    for part in re.split(r"[,;] (?=SUBSET|[0-9]+\.)", cited) if cited else ():
        named = re.match(r"(SUBSET-\S+(?: \(Baseline \d\))?) (.*)", part)
        document, clause = (named[1], named[2]) if named else (document, part)
        found.append((document, clause))
    return list(dict.fromkeys(found))


def _cite(clauses: list[tuple[str, str]]) -> str:
    documents: dict[str, list[str]] = {}
    for document, clause in clauses:
        documents.setdefault(document, []).append(clause)
    return "; ".join(f"{document} {', '.join(each)}".strip() for document, each in documents.items())

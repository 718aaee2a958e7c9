"""Why executions did not pass, gathered by cause. It needs nothing but their results."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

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
    (re.compile(r"did not report ([A-Z]{2})\b(?! on)"), r"STM-15 \1"),
    (re.compile(r"did not send its ([A-Z]{2}) report"), r"STM-15 \1"),
    (re.compile(r"did not request (\w\w)\b"), r"STM-13 \1"),
    (re.compile(r"(?:\bno |no usable value of |needs data \()(STM-\d+)"), r"\1"),
)
"""How a set-up or the monitor says that a packet did not come, and what a step calls that packet."""
_TOLD_APART = re.compile(r"STM-(?:13|14|15|184) [A-Z][A-Z-]+\b")
_START = "STM-184 START"
_MOST_CLAUSES = 2
_NEARLY_ALL = 0.75


@dataclass(frozen=True, slots=True)
class Instance:
    """One execution that shows a cause."""

    result: Result
    key: str = ""
    """Of the check that shows it. Empty for the set-up, or the execution as a whole."""
    place: str = ""
    """As "step 3", "end" or "set-up"."""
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
    wordings: Counter[tuple[str, bool]] = field(default_factory=Counter)
    """Each with whether a check that failed has it. Such words say more than those of a set-up."""
    known: bool = False
    """It is a known deviation of the profile."""

    @property
    def verdict(self) -> Verdict:
        return Verdict.INCONCLUSIVE if self.known else worst(each.result.verdict for each in self.instances)

    @property
    def text(self) -> str:
        """With the clauses that nearly all its checks cite, or else those that most do."""
        cited = [_clauses(each.clause) for each in self.instances if each.clause]
        counts = Counter(clause for clauses in cited for clause in clauses)
        common = [clause for clause, count in counts.items() if count >= _NEARLY_ALL * len(cited)]
        shown = common or [clause for clause, _ in counts.most_common(_MOST_CLAUSES)]
        more = " and others" if not common and len(counts) > len(shown) else ""
        words, _ = max(self.wordings, key=lambda each: (each[1], self.wordings[each]))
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
                cause.wordings[sign.words, bool(sign.instance.key) and result.verdict == Verdict.FAIL] += 1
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
        yield from (_of_check(result, place, *first[place]) for place in _faults(first))
    elif first and not halted:
        place, (planned, judged) = next(iter(first.items()))
        yield _of_doubt(judged.observed, Instance(result, judged.key, place, judged.observed))
    elif not result.steps and result.reason.startswith(_SET_UP):
        yield _of_set_up(result)
    elif not (result.set_aside and result.reason.startswith(result.set_aside[0].text)):
        yield _of_doubt(result.reason, Instance(result, observed=result.reason))


def _faults(failed: dict[str, tuple[PlannedCheck, CheckJudged]]) -> list[str]:
    """The places with a fault of their own. The next FAIL after an error of the monitor is mostly that error again."""
    places = list(failed)
    return places[:1] + [place for before, place in pairwise(places) if not failed[before][0].added]


def _of_check(result: Result, place: str, planned: PlannedCheck, judged: CheckJudged) -> _Sign:
    instance = Instance(result, judged.key, place, judged.observed, planned.clause)
    observed, expected = _TIME.sub("", judged.observed), planned.text.rstrip(".")
    wrong = next((re.sub(r"\[.*?\]", "", line.name) for line in judged.fields if not line.equal), "")
    signal = wrong.partition(".")[0]
    if planned.added:
        return _of_finding(observed.removeprefix("in the set-up, "), instance)
    if judged.missing.startswith("STM-") and not judged.events:
        return _of_missing(planned, judged.missing, instance)
    if judged.evidence == "operator" and not wrong and not judged.missing:
        words = f"the operator does not confirm: {expected}"
    elif place == "end":
        words = f"at the end, {wrong or expected}: {observed}"
    elif wrong.startswith("STM-") and "forbidden" not in observed:
        words = f"wrong {wrong}"
    elif signal.startswith(("dmi_", "jru", "data_view", "train_commands")):
        # Only the case's own words say what such a value should have been.
        return _Sign(f"{signal} {planned.clause or expected}", f"not met: {expected}", instance)
    else:
        words = observed
    return _Sign(words, words, instance)


def _of_missing(planned: PlannedCheck, missing: str, instance: Instance) -> _Sign:
    """A status that never comes is one cause whatever it should have said. Orders and flags are told apart."""
    named = {each.partition(" ")[0]: each for each in _TOLD_APART.findall(f"{planned.text}, {missing}")}
    names = [each.partition(" ")[0] for each in missing.split(", ")]
    gist = f"no {', '.join(named.get(name, name) for name in names)}"
    if _START in named.values() and _START not in gist:
        # Such a check cites the clause of the flag first, and the flag came.
        return _Sign(gist, f"{gist} after START", replace(instance, clause=_cite(_clauses(planned.clause)[-1:])))
    return _Sign(gist, gist, instance)


def _lacking(text: str) -> str:
    """What a step would say of the packet that this text misses, or nothing."""
    for pattern, packet in _LACKS:
        if lack := pattern.search(text):
            return f"no {lack.expand(packet)}".replace("STM-14 CS", "STM-14 U-CS")
    return ""


def _of_finding(text: str, instance: Instance) -> _Sign:
    return _Sign(_lacking(text) or _gist(text), text, instance)


def _of_set_up(result: Result) -> _Sign:
    reason = result.reason.removeprefix(_SET_UP)
    stopped, _, found = reason.partition(_FOUND)
    instance = Instance(result, "", "set-up", reason)
    finding, _, clause = found.removesuffix(")").rpartition(" (SUBSET")
    cited = replace(instance, clause=f"SUBSET{clause}" if finding else "")
    if words := _lacking(stopped):
        return _Sign(words, words, cited)
    if finding:
        return _of_finding(_TIME.sub("", finding), cited)
    return _of_doubt(stopped, instance)


def _of_doubt(text: str, instance: Instance) -> _Sign:
    """What a person would have been asked, or what was seen before the doubt, differs from case to case."""
    general = re.sub(r"(?<=no operator is there): .*| \(window: \w+\)", "", text)
    words = _TIME.sub("", general.rpartition(", but ")[2])
    return _Sign((_lacking(words) if "no usable value" in words else "") or _gist(words), words, instance)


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

"""Rows about the DMI, judged by the on-board's own records in place of its screen (docs/test-adaptor.md)."""

from collections.abc import Iterator
from typing import Any

from core.adaptor import symbols
from core.adaptor.records import SYMBOLS, TEXTS
from core.clock import MS, SECOND, Time
from core.engine.bench import Bench
from core.engine.check import Check
from core.engine.log import UNKNOWN
from core.engine.pattern import Pattern
from core.engine.procedure import Expectation
from core.engine.readings import OBSERVABLE
from core.engine.recorder_log import LONGEST_DELAY, Shown
from core.engine.wording import outcome
from core.trace.events import CheckJudged
from core.trace.verdict import Verdict

_SOURCES = {"dmi_status": SYMBOLS, "dmi_texts": TEXTS}
_RESOLUTION: Time = 500 * MS
"""The records do not tell two instants apart that are nearer than this."""
_PATIENCE: Time = 5 * SECOND + LONGEST_DELAY
"""A recorder writes every 5 s at least (SUBSET-027 4.3)."""
_LEVELS = {"L0", "L1", "L2", "L3"}
_STATUS: dict[str, set[Any]] = {
    "mode": set(symbols.MODES.values()) | {None},
    "proposed_mode": set(symbols.PROPOSED.values()) | {None},
    "level": _LEVELS | {None},
    "announcement": _LEVELS | {None},
    "acknowledge": {"level", "mode", "trip"},
    "brake": {True, False},
    "override": {True, False},
}
"""The values that the symbols tell from all others. None is "absent". No symbol names a national system."""


def recorded_value(bench: Bench, name: str) -> Any:
    """What the records have last told of this signal of the DMI, or UNKNOWN. Ask `shows` before you match it."""
    history = bench.log.recorder.shown.get(_SOURCES.get(name, ""))
    return history[-1].value if history and history[-1].value is not None else UNKNOWN


def shows(bench: Bench, name: str, pattern: Pattern) -> bool:
    """Whether the records are coming, and hold all that this pattern asks about."""
    if recorded_value(bench, name) is UNKNOWN:
        return False
    if name == "dmi_status":
        return all(_fields_among(each, _STATUS) for each in _alternatives(pattern))
    texts: set[Any] = {text.format(stm.name) for text in symbols.STM_TEXTS.values() for stm in bench.profile.stms}
    known = {"text": texts | set(symbols.SYSTEM_TEXTS.values())}
    for each in _alternatives(pattern):
        if each.elements is not None or not each.operators.keys() <= {"not", "one_of", "contains", "without"}:
            return False
        entries = [*each.operators.get("contains", ()), *filter(None, [each.operators.get("without")])]
        if not all(_names_a_text(entry, known) for entry in entries):
            return False
    return True


def judges(bench: Bench, expectation: Expectation) -> bool:
    """A record may come late, so it proves no lower bound. Nor does it hold all that a comparison would need."""
    if expectation.kind not in ("becomes", "shows", "stays", "never") or expectation.not_before:
        return False
    if expectation.kind == "becomes" and not bench.log.recorder.tied:
        return False  # Its record could not be told from a late one of something before the input.
    return shows(bench, expectation.signal or "", expectation.pattern)


def _alternatives(pattern: Pattern) -> Iterator[Pattern]:
    """The pattern, and all that `not` and `one_of` hold against the same value."""
    yield pattern
    for inner in (*pattern.operators.get("one_of", ()), *filter(None, [pattern.operators.get("not")])):
        yield from _alternatives(inner)


def _fields_among(pattern: Pattern, known: dict[str, set[Any]]) -> bool:
    if not pattern.operators.keys() <= {"not", "one_of"} or not pattern.fields.keys() <= known.keys():
        return False
    for key, field in pattern.fields.items():
        for each in _alternatives(field):
            named = {each.equals} - {None} | ({None} if "absent" in each.operators else set())
            if not named <= known[key] or not each.operators.keys() <= {"not", "one_of", "absent"}:
                return False
    return True


def _names_a_text(entry: Pattern, known: dict[str, set[Any]]) -> bool:
    """Whether only a recorded text can match it. The screen has others too, of which the records say nothing."""
    if entry.operators:
        choices = entry.operators.get("one_of", ())
        alone = not entry.fields and len(entry.operators) == 1
        return alone and bool(choices) and all(_names_a_text(each, known) for each in choices)
    if "text" not in entry.fields or not _fields_among(entry, known):
        return False
    return all("not" not in each.operators for each in _alternatives(entry.fields["text"]))


class RecordedCheck(Check):
    """`becomes`, `shows`, `stays` and `never`. Nothing is concluded before the records have got past its time."""

    @property
    def _name(self) -> str:
        return self.expectation.signal or ""

    @property
    def _margin(self) -> Time:
        return _RESOLUTION + self.bench.uncertainty

    @property
    def deadline(self) -> Time | None:
        deadline = super().deadline
        return None if deadline is None else deadline + _PATIENCE

    def judge(self) -> CheckJudged | None:
        history = self.bench.log.recorder.shown[_SOURCES[self._name]]
        later = [each for each in history if self.window.holds(each.seq, each.time)]
        before = history[: len(history) - len(later)]
        doubtful = [each for each in later if each.earliest < self.window.opened - self._margin]
        # Any of `at_start` may have been on show when the window opened.
        at_start, since = [*before[-1:], *doubtful], later[len(doubtful) :]
        if not before or any(each.value is None for each in at_start):
            return self._concluded(Verdict.INCONCLUSIVE, "the records do not tell what was on show at the start")
        if self.expectation.awaits:
            return self._awaited(at_start, since)
        if wrong := [each for each in at_start if not self._fits(each)]:
            if not self._told_until(self.window.opened):
                return self._silent()
            verdict = Verdict.FAIL if len(wrong) == len(at_start) else Verdict.INCONCLUSIVE
            return self._concluded(verdict, f"unexpected {OBSERVABLE[self._name].meaning} at the start", wrong[0])
        return self._kept(f"{OBSERVABLE[self._name].meaning} as expected", at_start[-1], since)

    def _fits(self, shown: Shown) -> bool:
        return self.expectation.pattern.matches(shown.value) != (self.expectation.kind == "never")

    def _awaited(self, at_start: list[Shown], since: list[Shown]) -> CheckJudged | None:
        opened, limit, meaning = self.window.opened, self.limit, OBSERVABLE[self._name].meaning
        if self.expectation.kind == "becomes" and (early := [each for each in at_start if self._fits(each)]):
            return self._concluded(Verdict.INCONCLUSIVE, f"matching {meaning}, perhaps before the input", early[0])
        candidates = [at_start[-1], *since]
        met = next((each for each in candidates if each.value is not None and self._fits(each)), None)
        if met is None:
            if limit is None or not self._told_until(limit + 2 * self._margin):
                return self._silent()
            if any(each.value is None for each in since):
                return self._concluded(Verdict.INCONCLUSIVE, "the records broke off")
            return self._concluded(Verdict.FAIL, f"no matching {meaning} {self.in_time}", candidates[-1], meaning)
        self.seen = max(opened, met.earliest), max(opened, met.time), met.seq
        what = outcome(self._name, met.value)
        if limit is not None and met.time > limit:
            if met.earliest > limit + self._margin:
                return self._concluded(Verdict.FAIL, f"{what}, not {self.in_time}", met)
            return self._concluded(Verdict.INCONCLUSIVE, f"{what}, but its record came too late to tell when", met)
        if self.expectation.during or self.expectation.until:
            return self._kept(what, met, candidates[candidates.index(met) + 1 :])
        return self._concluded(Verdict.PASS, what, met) if self._told_until(opened) else self._silent()

    def _kept(self, what: str, first: Shown, later: list[Shown]) -> CheckJudged | None:
        end = self.end
        for each in later:
            if end is not None and each.time >= end and each.earliest >= end - self._margin:
                break
            if each.value is None:
                return self._concluded(Verdict.INCONCLUSIVE, f"{what}, until the records broke off")
            if self._fits(each):
                continue
            if end is None and self.bench.now < each.time + self._margin:
                return None  # What ends the time may be on its way, on another channel.
            if end is None or each.time < end - self.bench.uncertainty:
                return self._concluded(Verdict.FAIL, f"{what}, but no longer{self.after(each.time)}", each)
            return self._concluded(Verdict.INCONCLUSIVE, f"{what}, but perhaps not to the end of that time", each)
        if end is None or self.bench.now < end or not self._told_until(end):
            return self._silent()
        return self._concluded(Verdict.PASS, what, first)

    def _told_until(self, time: Time) -> bool:
        reached = self.bench.log.recorder.reached
        return reached is not None and reached >= time - self._margin

    def _silent(self) -> CheckJudged | None:
        return self._concluded(Verdict.INCONCLUSIVE, "nothing is known: it fell silent") if self.expired else None

    def _concluded(self, verdict: Verdict, text: str, shown: Shown | None = None, missing: str = "") -> CheckJudged:
        details: dict[str, Any] = {"evidence": "indirect", "missing": missing}
        if shown and self.expectation.kind != "never":
            details["fields"] = tuple(self.expectation.pattern.compare(shown.value, self._name))
        # The texts on show are the sum of all records since the power came, so none of them may be lost.
        history = self.bench.log.recorder.shown[_SOURCES[self._name]]
        since = max((each.seq for each in history if each.value is None), default=0)
        events = (shown.seq,) if shown else ()
        return self.result(verdict, f"by the recorder, {text}", since, events=events, **details)

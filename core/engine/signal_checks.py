"""Checks on the device's outputs off the bus: brakes, DMI and recorder. An unknown value proves nothing."""

from dataclasses import replace
from typing import Any

from core.clock import MS, Time, format_time
from core.engine.check import Check
from core.engine.log import UNKNOWN, Sample
from core.engine.pattern import Pattern
from core.engine.readings import OBSERVABLE, observable_shape, sources
from core.engine.shape import Shape, show_plain
from core.engine.wording import outcome
from core.trace.events import CheckJudged, Difference
from core.trace.verdict import Verdict

_SHORTEST_PULSE: Time = 100 * MS
"""On a sampled wire, a pulse this long is never missed without a word."""


class SignalCheck(Check):
    @property
    def name(self) -> str:
        return self.expectation.signal or ""

    @property
    def meaning(self) -> str:
        return OBSERVABLE[self.name].meaning

    def history(self) -> tuple[Sample | None, list[Sample]]:
        """The value when the window opened (None for a momentary signal), and all since."""
        samples = self.bench.log.samples[self.name]
        start = len(samples)
        while start and self.window.holds(samples[start - 1].seq, samples[start - 1].time):
            start -= 1
        if OBSERVABLE[self.name].momentary:
            return None, samples[start:]
        return samples[start - 1] if start else Sample(0, 0, UNKNOWN), samples[start:]

    def quiet_over(self) -> bool:
        """A modem line is sampled and keeps no pulse for later, so a long stall may have hidden one."""
        if not super().quiet_over():
            return False
        wires = self.bench.profile.wires
        if any(name in self.bench.two_state and wires[name].line for name in sources(self.name)):
            blind = self.bench.log.stalls.blind_for(self.window.opened, self.end or 0)
            if blind > max(_SHORTEST_PULSE, self.bench.uncertainty):
                self.doubt = f"its wire was not looked at during a stall of {format_time(blind)}"
        return True

    def unknown(self) -> CheckJudged:
        return self.result(Verdict.INCONCLUSIVE, f"the device gave no usable value of {self.name}")

    def about(self, sample: Sample, pattern: Pattern) -> dict[str, Any]:
        return {"events": (sample.seq,), "fields": tuple(pattern.compare(sample.value, self.name))}

    def told(self, sample: Sample) -> str:
        return outcome(self.name, sample.value)


class ChangeCheck(SignalCheck):
    """`becomes`, `shows` and `restores`."""

    def _wanted(self) -> Pattern | None:
        """None if the value to be restored is not known."""
        if not (keys := self.expectation.restores):
            return self.expectation.pattern
        before = [each for each in self.bench.log.samples[self.name] if each.seq < self.instants.seq["T0"]]
        if not before or before[-1].value is UNKNOWN:
            return None
        shape, start = observable_shape(self.name), before[-1].value or {}
        return Pattern(shape, fields={key: _just(shape, start.get(key)) for key in keys})

    def judge(self) -> CheckJudged | None:
        expectation, pattern = self.expectation, self._wanted()
        if pattern is None:
            return self.unknown()
        initial, samples = self.history()
        since = initial.seq if initial else self.window.seq
        if initial and samples and initial.value is not UNKNOWN and pattern.matches(initial.value):
            self.may_precede(samples[0].time)  # Then the value at the start was another.
        if initial and initial.value is UNKNOWN:
            if expectation.kind == "becomes":
                return self.unknown()
        elif initial and pattern.matches(initial.value):
            if expectation.kind == "becomes":
                text = f"{self.told(initial)} even before the input"
                return self.result(Verdict.FAIL, text, since, events=(initial.seq,))
            return self._met(pattern, Sample(initial.seq, self.window.opened, initial.value), samples, since)
        for index, sample in enumerate(samples):
            if sample.value is not UNKNOWN and pattern.matches(sample.value):
                return self._met(pattern, sample, samples[index + 1 :], None)
        if not self.expired:
            return None
        known = [initial, *samples] if initial else samples
        if any(sample.value is UNKNOWN for sample in samples or known):
            return self.unknown()
        # A later value may show the next step's input, such as what the driver has typed since.
        limit = self.limit
        known = [sample for sample in known if limit is None or sample.time <= limit]
        details = self.about(known[-1], pattern) if known else {}
        text = self._unmet(known[-1].value if known else None)
        return self.result(Verdict.FAIL, text, since, missing=self.meaning, **details)

    def _unmet(self, last: Any) -> str:
        if last is True:
            return f"{self.meaning} still commanded after {self.in_time.removeprefix('within ')}"
        if last is False:
            return f"{self.meaning} not commanded {self.in_time}"
        return f"no matching {self.meaning} {self.in_time}"

    def _met(self, pattern: Pattern, met: Sample, later: list[Sample], since: int | None) -> CheckJudged | None:
        expectation = self.expectation
        self.seen = met.time, met.time, met.seq
        keeps = expectation.during or expectation.until
        since = met.seq if keeps and since is None else since
        judged = self.arrived(self.told(met), met.time, met.time, since)
        # A value that has to be kept is looked at on every tick, so it is put into words only at the end.
        if not keeps or judged.verdict != Verdict.PASS:
            return replace(judged, **self.about(met, pattern))
        for sample in later:
            if sample.value is UNKNOWN:
                if self.within_quiet(sample.seq, sample.time):
                    return self.unknown()
            elif not pattern.matches(sample.value) and self.breaks_quiet(sample.seq, sample.time):
                text = f"{self.told(met)}{self.after(met.time)}, but no longer{self.after(sample.time)}"
                return self.result(Verdict.FAIL, text, **self.about(sample, pattern))
        if not self.quiet_over():
            return None
        return replace(self.arrived(self.told(met), met.time, met.time, since), **self.about(met, pattern))


class SteadyCheck(SignalCheck):
    """`stays`, `never` and `unchanged`."""

    def judge(self) -> CheckJudged | None:
        initial, samples = self.history()
        since = initial.seq if initial else self.window.seq
        inside = [sample for sample in samples if self.within_quiet(sample.seq, sample.time)]
        watched = [initial, *inside] if initial else inside
        if self.expectation.kind == "unchanged" and watched[0].value is UNKNOWN:
            return self.unknown()
        for sample in [initial, *samples] if initial else samples:
            lines = () if sample.value is UNKNOWN else self._breach(sample, initial or samples[0])
            if lines and (sample is initial or self.breaks_quiet(sample.seq, sample.time)):
                if sample is initial and samples:
                    self.may_precede(samples[0].time)  # Then the value at the start was another.
                when = " from the start" if sample is initial else self.after(sample.time)
                stale = since if sample is initial or self.expectation.kind == "unchanged" else None
                what = self.told(sample) if isinstance(sample.value, bool) else f"unexpected {self.meaning}"
                return self.result(Verdict.FAIL, what + when, stale, events=(sample.seq,), fields=lines)
        steady = self.told(watched[0]) if initial and isinstance(initial.value, bool) else f"{self.meaning} as expected"
        judged = self.stayed_quiet(steady, since)
        return self.unknown() if judged and any(sample.value is UNKNOWN for sample in watched) else judged

    def _breach(self, sample: Sample, first: Sample) -> tuple[Difference, ...]:
        expectation, value = self.expectation, sample.value
        if expectation.kind == "unchanged":
            return differences(self.name, first.value, value, expectation.unchanged or [])
        pattern = expectation.pattern
        if pattern.matches(value) == (expectation.kind == "stays"):
            return ()
        if expectation.kind == "stays":
            return tuple(pattern.compare(value, self.name))
        return (Difference(self.name, f"never {pattern.describe()}", pattern.show(value), False),)


def _just(shape: Shape, value: Any) -> Pattern:
    return Pattern(shape, operators={"absent": True}) if value is None else Pattern(shape, equals=value)


def differences(name: str, before: Any, now: Any, keys: list[str]) -> tuple[Difference, ...]:
    """What has changed in those keys of a value, or in any if none are named."""
    if isinstance(before, dict) and isinstance(now, dict):
        pairs = [(f"{name}.{key}", before.get(key), now.get(key)) for key in keys or before | now]
    else:
        pairs = [(name, before, now)]
    return tuple(Difference(key, show_plain(old), show_plain(new), False) for key, old, new in pairs if old != new)

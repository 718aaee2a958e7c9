"""Try executions against the reference devices, sound or with one fault. This is the fault matrix's unit of work."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import TypeAlias

from core.clock import Time
from core.profile import Profile
from core.reference import FAULTS, Device, make_device
from core.reference.onboard import make_watched_onboard
from core.trace.events import Finding
from core.trace.frames import Frame, Side
from core.trace.trace import MemoryTrace
from core.trace.verdict import Verdict
from core.views.matrix import Outcome
from stmbench.session.session import SIMULATED, Session, Settings
from testdb.library import Execution

_Step: TypeAlias = tuple[Time, Frame | None, list[Frame], Time | None]
"""An instant, the device's input, its outputs and its next deadline."""


class _Taped:
    """A device that keeps all that crossed its link."""

    def __init__(self, device: Device) -> None:
        self._device = device
        self.tape: list[_Step] = []

    @property
    def deadline(self) -> Time | None:
        return self._device.deadline

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        outputs = self._device.step(now, frame)
        self.tape.append((now, frame, list(outputs), self._device.deadline))
        return outputs


def _follows(device: Device, tape: list[_Step]) -> bool:
    """Whether the device answers the same inputs with the same frames at the same instants."""
    return all(device.step(now, frame) == outputs and device.deadline == due for now, frame, outputs, due in tape)


@dataclass(frozen=True, slots=True)
class _Sound:
    outcome: Outcome
    tape: list[_Step]
    reached: set[str]
    """The faults whose code may have run. No other can change this run."""


@cache
def _clause_parts(clause: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\s.(),]+", clause))


def _shared_depth(one: str, other: str) -> int:
    """2 for "SUBSET-035 10.7.4" and "SUBSET-035 10.8"."""
    pairs = list(zip(_clause_parts(one), _clause_parts(other), strict=False))
    return next((depth for depth, (left, right) in enumerate(pairs) if left != right), len(pairs))


class Trials:
    """Executions are named by their index in `executions`, which is the same in every process."""

    def __init__(self, executions: Sequence[Execution], cancelled: Callable[[], bool] = lambda: False) -> None:
        self._executions = executions
        self._cancelled = cancelled
        self._profile = Profile()
        self._sounds: dict[int, _Sound] = {}
        self._clauses: dict[int, set[str]] = {}

    def sound(self, index: int) -> Outcome:
        return self._sound(index).outcome

    def faulty(self, fault: str, index: int) -> Outcome:
        """The bench sees nothing but the link, so while the fault does not show there, the run is the sound one.

        Playing the sound run's inputs to the device alone tells that in a fifth of the time.
        """
        sound, side = self._sound(index), self._executions[index].side
        if FAULTS[fault].channel:
            # It lies outside the device that is taped, and shows only in the cases that run on a bus.
            return self.run(fault, index) if self._on_bus(index) else replace(sound.outcome, rules=())
        if fault not in sound.reached or _follows(make_device(side, [fault]), sound.tape):
            return replace(sound.outcome, rules=())
        return self.run(fault, index)

    def run(self, fault: str, index: int) -> Outcome:
        """The same with no short cut."""
        outcome, findings = self._execute(index, make_device(self._executions[index].side, [fault]), fault)
        rules = {each.rule for each in findings if not each.by_bench} - set(self.sound(index).rules)
        return replace(outcome, rules=tuple(sorted(rules)))

    def whole_row(self, fault: str, indexes: Sequence[int]) -> dict[int, Outcome]:
        return {index: self.faulty(fault, index) for index in indexes if not self._cancelled()}

    def find_case(self, fault: str, indexes: Sequence[int]) -> dict[int, Outcome]:
        """Stops at the first FAIL. The standard's cases all come first, so that a gap in them is a proven one."""

        def rank(index: int) -> tuple[bool, int, int]:
            others = self._executions[index].origin != "unisig"
            return others, -self._nearness(fault, index), len(self._sound(index).tape)

        return {
            index: outcome for (_, index), outcome in self._until_fail((fault, i) for i in sorted(indexes, key=rank))
        }

    def find_fault(self, faults: Sequence[str], indexes: Sequence[int]) -> list[tuple[tuple[str, int], Outcome]]:
        """Stops at the first FAIL of any of these variants of one procedure."""
        ranked = sorted(faults, key=lambda fault: -self._nearness(fault, indexes[0]))
        return self._until_fail((fault, index) for index in indexes for fault in ranked)

    def _until_fail(self, pairs: Iterable[tuple[str, int]]) -> list[tuple[tuple[str, int], Outcome]]:
        tried = []
        for pair in pairs:
            tried.append((pair, outcome := self.faulty(*pair)))
            if outcome.verdict == Verdict.FAIL or self._cancelled():
                break
        return tried

    def _nearness(self, fault: str, index: int) -> int:
        """How near the clauses of a case come to the fault's. It decides the order of a search, never its result."""
        if index not in self._clauses:
            procedure = self._executions[index].bind(self._profile)
            judged = {each.clause for step in procedure.steps for each in step.expect}
            self._clauses[index] = {*procedure.requirements, *judged, procedure.end.clause}
        return max(_shared_depth(FAULTS[fault].clause, clause) for clause in self._clauses[index])

    def _sound(self, index: int) -> _Sound:
        if index not in self._sounds:
            onboard = self._executions[index].side == "onboard"
            reached = set() if onboard else set(FAULTS)
            device = _Taped(make_watched_onboard(reached) if onboard else make_device("stm"))
            outcome, findings = self._execute(index, device)
            rules = tuple(sorted({each.rule for each in findings}))
            self._sounds[index] = _Sound(replace(outcome, rules=rules), device.tape, reached)
        return self._sounds[index]

    def _on_bus(self, index: int) -> bool:
        return self._executions[index].bind(self._profile).uses_bus

    def _execute(self, index: int, device: Device, *faults: str) -> tuple[Outcome, list[Finding]]:
        def made(_: Side) -> Device:
            return device

        each, trace = self._executions[index], MemoryTrace()
        settings = Settings(profile=self._profile, device=made)
        if self._on_bus(index):
            settings = replace(settings, bus=SIMULATED, faults=faults)
        Session(settings, trace).run([each])
        (result,) = trace.results
        bodies = [trace[seq].body for seq in trace.findings]
        findings = [b for b in bodies if isinstance(b, Finding) and b.severity != "note" and not b.intended]
        return Outcome(
            each.case, each.side, each.variant, each.origin, each.title, result.verdict, result.reason
        ), findings

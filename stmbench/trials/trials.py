"""Try executions against the reference devices, sound or with one fault. This is the fault matrix's unit of work."""

import pickle
import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TypeAlias

from core.clock import Time
from core.profile import Profile
from core.reference import FAULTS, Device, make_device
from core.reference.onboard import make_watched_onboard
from core.trace.events import Finding
from core.trace.frames import Frame, Side
from core.trace.results import Result
from core.trace.trace import MemoryTrace
from core.trace.verdict import Verdict
from core.views.matrix import Outcome
from stmbench.session.session import SIMULATED, Session, Settings
from testdb.library import Execution

_Step: TypeAlias = tuple[Time, Frame | None, list[Frame], Time | None]
"""An instant, the device's input, its outputs and its next deadline."""
_MOST_WAITING = 8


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


def _departure(device: Device, tape: list[_Step]) -> Time | None:
    """When the device first answers the same inputs with other frames, or at other instants. None if it never does."""
    for now, frame, outputs, due in tape:
        if device.step(now, frame) != outputs or device.deadline != due:
            return now
    return None


@dataclass(frozen=True, slots=True)
class _Sound:
    outcome: Outcome
    tape: list[_Step]
    reached: set[str]
    """The faults whose code may have run. No other can change this run."""
    first_step: Time
    """The end of the set-up."""
    clauses: set[str]
    on_bus: bool


@cache
def _clause_parts(clause: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\s.(),]+", clause))


@cache
def _shared_depth(one: str, other: str) -> int:
    """2 for "SUBSET-035 10.7.4" and "SUBSET-035 10.8"."""
    pairs = list(zip(_clause_parts(one), _clause_parts(other), strict=False))
    return next((depth for depth, (left, right) in enumerate(pairs) if left != right), len(pairs))


class Trials:
    """Executions are named by their index in `executions`, which is the same in every process."""

    def __init__(
        self, executions: Sequence[Execution], cancelled: Callable[[], bool] = lambda: False, shelf: Path | None = None
    ) -> None:
        """`shelf` is a private folder through which processes share their sound runs."""
        self._executions = executions
        self._cancelled = cancelled
        self._shelf = shelf
        self._profile = Profile()
        self._sounds: dict[int, _Sound] = {}

    def sound(self, index: int) -> Outcome:
        return self._sound(index).outcome

    def faulty(self, fault: str, index: int) -> Outcome:
        return self._unchanged(index) if self._shows_from(fault, index) is None else self.run(fault, index)

    def _unchanged(self, index: int) -> Outcome:
        return replace(self.sound(index), rules=())

    def _shows_from(self, fault: str, index: int) -> Time | None:
        """The bench sees nothing but the link, so while the fault does not show there, the run is the sound one.

        Playing the sound run's inputs to the device alone tells that in a fifth of the time.
        """
        sound = self._sound(index)
        if FAULTS[fault].channel:
            # It lies outside the device that is taped, and shows only in the cases that run on a bus.
            return sound.first_step if sound.on_bus else None
        if fault not in sound.reached:
            return None
        return _departure(make_device(self._executions[index].side, [fault]), sound.tape)

    def run(self, fault: str, index: int) -> Outcome:
        """The same with no short cut."""
        result, findings = self._execute(index, make_device(self._executions[index].side, [fault]), fault)
        rules = {each.rule for each in findings if not each.by_bench} - set(self.sound(index).rules)
        return self._outcome(index, result, rules)

    def whole_row(self, fault: str, indexes: Sequence[int]) -> dict[int, Outcome]:
        return {index: self.faulty(fault, index) for index in indexes if not self._cancelled()}

    def find_case(self, fault: str, indexes: Sequence[int]) -> dict[int, Outcome]:
        """Stops at the first FAIL. The standard's cases all come first, so that a gap in them is a proven one."""
        standard = [index for index in indexes if self._executions[index].origin == "unisig"]
        tried = self.find_any_case(fault, standard)
        if all(each.verdict != Verdict.FAIL for each in tried.values()):
            tried |= self.find_any_case(fault, [index for index in indexes if index not in tried])
        return tried

    def find_any_case(self, fault: str, indexes: Sequence[int]) -> dict[int, Outcome]:
        """Stops at the first FAIL, whoever wrote the case. One variant of each case goes before the second of any."""
        seen: Counter[str] = Counter()
        ranks = {}
        for index in indexes:
            case = self._executions[index].case
            ranks[index] = (-self._nearness(fault, index), seen[case], len(self._sound(index).tape))
            seen[case] += 1
        ranked = sorted(indexes, key=ranks.__getitem__)
        return {index: outcome for (_, index), outcome in self._until_fail((fault, index) for index in ranked)}

    def find_fault(self, faults: Sequence[str], indexes: Sequence[int]) -> list[tuple[tuple[str, int], Outcome]]:
        """Stops at the first FAIL of any of these variants of one procedure."""
        ranked = sorted(faults, key=lambda fault: -self._nearness(fault, indexes[0]))
        return self._until_fail((fault, index) for index in indexes for fault in ranked)

    def _until_fail(self, pairs: Iterable[tuple[str, int]]) -> list[tuple[tuple[str, int], Outcome]]:
        tried = []
        for pair, outcome in self._outcomes(pairs):
            tried.append((pair, outcome))
            if outcome.verdict == Verdict.FAIL or self._cancelled():
                break
        return tried

    def _outcomes(self, pairs: Iterable[tuple[str, int]]) -> Iterator[tuple[tuple[str, int], Outcome]]:
        """A fault that shows in the set-up mostly ends in INCONCLUSIVE, so such a run waits for the next few."""
        waiting: deque[tuple[str, int]] = deque()
        for fault, index in pairs:
            shows_from = self._shows_from(fault, index)
            if shows_from is None:
                yield (fault, index), self._unchanged(index)
            elif shows_from >= self._sound(index).first_step:
                yield (fault, index), self.run(fault, index)
            else:
                waiting.append((fault, index))
                if len(waiting) > _MOST_WAITING:
                    yield waiting[0], self.run(*waiting.popleft())
        for pair in waiting:
            yield pair, self.run(*pair)

    def _nearness(self, fault: str, index: int) -> int:
        """How near the clauses of a case come to the fault's. It decides the order of a search, never its result."""
        return max(_shared_depth(FAULTS[fault].clause, clause) for clause in self._sound(index).clauses)

    def _sound(self, index: int) -> _Sound:
        if index not in self._sounds:
            shelved = self._shelf and self._shelf / f"{index}.pickle"
            if shelved and shelved.exists():
                self._sounds[index] = pickle.loads(shelved.read_bytes())
            else:
                self._sounds[index] = self._run_sound(index)
                if shelved:
                    shelved.write_bytes(pickle.dumps(self._sounds[index]))
        return self._sounds[index]

    def _run_sound(self, index: int) -> _Sound:
        onboard = self._executions[index].side == "onboard"
        reached = set() if onboard else set(FAULTS)
        device = _Taped(make_watched_onboard(reached) if onboard else make_device("stm"))
        result, findings = self._execute(index, device)
        outcome = self._outcome(index, result, {each.rule for each in findings})
        first_step = min((each.opened for each in result.checks.values()), default=0)
        procedure = self._executions[index].bind(self._profile)
        judged = {each.clause for step in procedure.steps for each in step.expect}
        clauses = {*procedure.requirements, *judged, procedure.end.clause}
        return _Sound(outcome, device.tape, reached, first_step, clauses, procedure.uses_bus)

    def _outcome(self, index: int, result: Result, rules: set[str]) -> Outcome:
        each = self._executions[index]
        names = each.case, each.side, each.variant, each.origin, each.title
        return Outcome(*names, result.verdict, result.reason, tuple(sorted(rules)))

    def _execute(self, index: int, device: Device, *faults: str) -> tuple[Result, list[Finding]]:
        def made(_: Side) -> Device:
            return device

        each, trace = self._executions[index], MemoryTrace()
        settings = Settings(profile=self._profile, device=made)
        if each.bind(self._profile).uses_bus:
            settings = replace(settings, bus=SIMULATED, faults=faults)
        Session(settings, trace).run([each])
        (result,) = trace.results
        bodies = [trace[seq].body for seq in trace.findings]
        findings = [b for b in bodies if isinstance(b, Finding) and b.severity != "note" and not b.intended]
        return result, findings

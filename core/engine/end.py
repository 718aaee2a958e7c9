"""The end conditions: what the device's outputs are once the steps are over."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

from core.clock import Time, format_time
from core.engine import wording
from core.engine.bench import Bench, Script
from core.engine.check import DAMAGED, DEFAULT_LIMIT
from core.engine.excursions import excursion
from core.engine.log import UNKNOWN, Sample
from core.engine.operator_check import VERDICTS, nobody, testimony
from core.engine.pattern import compile_pattern
from core.engine.procedure import Procedure
from core.engine.readings import OBSERVABLE, observable_shape, sources
from core.engine.setup import SETTLING
from core.engine.shape import show_plain
from core.engine.sighting import recorded
from core.engine.signal_checks import differences
from core.language import MESSAGE_PACKETS, variable
from core.language.names import Nid, State, ordered_state
from core.trace.events import CheckJudged, Difference, Prompt, Stall
from core.trace.frames import ALL_STMS, Sap
from core.trace.plan import PlannedCheck
from core.trace.verdict import Verdict

UNCHANGED = "unchanged"
_DATE_AND_TIME = frozenset({"YEAR", "MONTH", "DAY", "HOUR", "MINUTES", "SECONDS", "TTS"})


@dataclass(frozen=True, slots=True)
class Condition:
    planned: PlannedCheck
    kind: str
    """stm, connection, mode, level, signal, packet, odometer or bench."""
    subject: tuple[str, ...] = ()
    wanted: Any = None

    @property
    def signal(self) -> str | None:
        return self.subject[0] if self.kind == "signal" else None

    def outputs(self, judged: CheckJudged) -> set[str]:
        """The packets or signals that have made it fail. A connection is neither."""
        if self.kind == "stm":
            return {f"STM-{Nid.STATE_ORDER}", f"STM-{Nid.STATE_REPORT}"}
        if self.kind in ("mode", "level"):
            return {"STM-5" if "STM-5" in line.name else "dmi_status" for line in judged.fields if not line.equal}
        if self.kind in ("packet", "odometer"):
            return {f"STM-{self.subject[1] if self.subject else Nid.ODOMETRY}"}
        return set(sources(self.signal)) if self.signal else set()


def conditions(procedure: Procedure) -> list[Condition]:
    end, onboard = procedure.end, procedure.side == "onboard"
    rows: list[tuple[str, tuple[str, ...], Any, str, str]] = []
    for role, state in end.stms.items():
        who = f"The on-board takes STM {role} to be" if onboard else "The STM's state is"
        rows.append(("stm", (role,), state, "PROF", f"{who} {'in ' if onboard and state != UNCHANGED else ''}{state}"))
    for role, connections in end.connections.items():
        for link, wanted in connections.items():
            text = f"T{wording.connection(link)[1:]} of STM {role} is {wanted}"
            rows.append(("connection", (role, link), wanted, "PROF", text))
    for name, value in (("mode", end.mode), ("level", end.level)):
        if value:
            rows.append((name if onboard else "bench", (), value, "PROF", f"The ETCS {name} is {value}"))
    for name, raw in end.signals.items():
        signal = OBSERVABLE[name]
        rows.append(("signal", (name,), raw, signal.interface, _signal_text(name, raw)))
    for name in end.packets:
        nid = name.removeprefix("STM-")
        text = f"{name} ({MESSAGE_PACKETS[int(nid)].title}) is {UNCHANGED}"
        rows.append(("packet", (procedure.role(None), nid), UNCHANGED, "PROF", text))
    if end.odometer:
        rows.append(("odometer", (), end.odometer, "PROF", "The odometer is still transmitted"))
    rows += [("bench", (), None, "", f"{name}: {value}") for name, value in end.bench.items()]
    return [
        Condition(PlannedCheck(f"end/{index}", interface, text, "", end.clause, kind != "bench"), kind, subject, wanted)
        for index, (kind, subject, wanted, interface, text) in enumerate(rows)
    ]


def _signal_text(name: str, raw: Any) -> str:
    text = f"{OBSERVABLE[name].meaning} {UNCHANGED}"
    if raw != UNCHANGED:
        pattern = compile_pattern(raw, observable_shape(name))
        plain = isinstance(pattern.equals, bool | str)
        text = wording.outcome(name, pattern.equals) if plain else f"{OBSERVABLE[name].meaning}: {pattern.describe()}"
    return text[0].upper() + text[1:]


@dataclass(frozen=True, slots=True)
class _Fact:
    source: str
    value: Any
    seq: int
    """The event that last vouched for it, or -1."""


class Ending:
    """Made when the first step begins, because "unchanged" compares with that instant."""

    def __init__(self, bench: Bench, procedure: Procedure, nids: Callable[[], Mapping[str, int]]) -> None:
        self._bench = bench
        self._procedure = procedure
        self._onboard = procedure.side == "onboard"
        self._nids = nids
        self._first_seq = bench.port.next_seq
        self._began = self._quiet_since = bench.now
        self._conditions = [each for each in conditions(procedure) if each.planned.judged]
        self._before = {each.planned.key: self._facts(each) for each in self._conditions}

    def run(self, report: Callable[[CheckJudged], None]) -> Script[None]:
        bench, opened = self._bench, self._bench.now
        if not self._conditions:
            return
        self._quiet_since = opened - SETTLING
        # A value that the steps have caused may still be on its way.
        awaited = [each for each in self._conditions if each.wanted != UNCHANGED and self._facts(each)]

        def settled() -> bool:
            return all(self._judge(each, opened).verdict != Verdict.FAIL for each in awaited)

        yield from bench.wait(settled, DEFAULT_LIMIT - SETTLING)
        questions: list[tuple[Condition, int]] = []
        for condition in self._conditions:
            if self._facts(condition):
                report(self._judge(condition, opened))
            elif bench.desk.attended:
                questions.append((condition, bench.prompt(Prompt("question", f"Is this so? {condition.planned.text}"))))
            else:
                text = nobody(sources(condition.subject[0]) if condition.kind == "signal" else ["dmi_status"])
                report(CheckJudged(condition.planned.key, Verdict.INCONCLUSIVE, text, "operator", opened))
        for condition, prompt in questions:
            yield from _answered(partial(bench.answer_to, prompt))
            answer, event = bench.log.answers[prompt]
            key, verdict = condition.planned.key, VERDICTS[answer.reply]
            report(CheckJudged(key, verdict, testimony(answer), "operator", opened, events=(event.seq,)))

    def _judge(self, condition: Condition, opened: Time) -> CheckJudged:
        facts, before = self._facts(condition), self._before[condition.planned.key]
        events = tuple(sorted({fact.seq for fact in facts if fact.seq >= 0}))
        judged = partial(
            CheckJudged, condition.planned.key, evidence=self._bench.evidence, opened=opened, events=events
        )
        unchanged = condition.wanted == UNCHANGED
        if any(fact.value is UNKNOWN for fact in facts + before * unchanged) or (unchanged and not before):
            return judged(
                verdict=Verdict.INCONCLUSIVE, observed=f"the device gave no usable value of {facts[0].source}"
            )
        lines = tuple(line for fact in facts for line in self._compare(condition, fact, before))
        verdict = Verdict.PASS if all(line.equal for line in lines) else Verdict.FAIL
        observed = next((line for line in lines if not line.equal), lines[0]).observed
        if condition.kind == "signal" and isinstance(facts[0].value, bool | str):
            observed = wording.outcome(condition.subject[0], facts[0].value)
        if condition.subject == ("train_data",) and (inference := self._bench.log.inference):
            observed += f" (inferred from {inference.grounds})"
        # On the bus, damage before the steps cannot matter: the set-up has checked these facts since.
        floor = -1 if condition.kind == "signal" else self._first_seq
        if any(self._bench.log.damage > max(fact.seq, floor) for fact in facts):
            verdict, observed = Verdict.INCONCLUSIVE, f"{observed}, {DAMAGED}"
        elif stall := self._hiding(facts, opened, verdict):
            hidden = f"a stall of {format_time(stall.length)} hides whether that was so at the end"
            verdict, observed = Verdict.INCONCLUSIVE, f"{observed}, but {hidden}"
        elif verdict == Verdict.FAIL and self._timed_out(condition):
            why = "by the bench for its silence: an STM in FA may stop, or the line is dead"
            verdict, observed = Verdict.INCONCLUSIVE, f"{observed} {why}"
        elif unchanged and verdict == Verdict.PASS and (other := self._excursion(condition)):
            # The table judges the end alone, so this is no FAIL. But nor has the output stayed as it was.
            text = f"{observed} at the end, but {self._told(condition, other)}, which no step accounts for"
            return judged(verdict=Verdict.INCONCLUSIVE, observed=text, events=(other.seq,))
        return judged(verdict=verdict, observed=observed, fields=lines)

    def _timed_out(self, condition: Condition) -> bool:
        """Only for an STM in FA does an execution go on after that."""
        if condition.kind != "connection" or self._onboard:
            return False
        role, link = condition.subject
        return (self._nids()[role], self._bench.sap(link)) in self._bench.log.routes.timed_out

    def _excursion(self, condition: Condition) -> Sample | None:
        return excursion(self._bench.log, self._procedure, condition.signal or condition.kind, self._first_seq)

    def _told(self, condition: Condition, other: Sample) -> str:
        is_command = condition.signal and isinstance(other.value, bool)
        what = wording.outcome(condition.subject[0], other.value) if is_command else show_plain(other.value)
        return f"{what} after {format_time(other.time - self._began)}"

    def _hiding(self, facts: list[_Fact], opened: Time, verdict: Verdict) -> Stall | None:
        """A stall puts the end off. A wrong value read in it may have come after the end, and a right one too late."""
        for fact in facts:
            stall = self._bench.log.stalls.blurred.get(fact.seq)
            if stall and stall.notable and stall.until + self._bench.uncertainty >= opened:
                waited = stall.until - min(opened, stall.since)
                if verdict == Verdict.FAIL or waited > DEFAULT_LIMIT - SETTLING:
                    return stall
        return None

    @staticmethod
    def _compare(condition: Condition, fact: _Fact, before: list[_Fact]) -> tuple[Difference, ...]:
        if condition.kind == "packet":
            same = Difference(fact.source, UNCHANGED, UNCHANGED, True)
            return differences(fact.source, before[0].value, fact.value, []) or (same,)
        if condition.kind != "signal":
            wanted = before[0].value if condition.wanted == UNCHANGED else condition.wanted
            return (Difference(fact.source, wanted, fact.value, wanted == fact.value),)
        if condition.wanted != UNCHANGED:
            return tuple(
                compile_pattern(condition.wanted, observable_shape(fact.source)).compare(fact.value, fact.source)
            )
        same = Difference(fact.source, show_plain(fact.value), UNCHANGED, True)
        return differences(fact.source, before[0].value, fact.value, []) or (same,)

    def _facts(self, condition: Condition) -> list[_Fact]:
        """What each source says now. With no source, a person is asked."""
        bench, log = self._bench, self._bench.log
        if condition.kind == "signal":
            name = condition.subject[0]
            seq = log.samples[name][-1].seq if log.samples[name] else -1
            return [_Fact(name, log.value(name), seq)] if bench.offers(name) else []
        if condition.kind in ("mode", "level"):
            return list(self._status(condition.kind)) or self._recorded(condition.kind)
        if condition.kind == "odometer":
            return [self._odometer()]
        nid_stm = self._nids()[condition.subject[0]]
        if condition.kind == "packet":
            return [self._last_packet(nid_stm, int(condition.subject[1]))]
        if condition.kind == "stm":
            state = self._state(nid_stm)
            if state != State.FA and self._closed_finally(nid_stm):
                state = f"FA by a final disconnection in {state}"
            return [_Fact("STM state", state, log.last_on.get((nid_stm, Sap.CONTROL), -1))]
        connection = nid_stm, bench.sap(condition.subject[1])
        is_open = connection in log.state.connections
        return [_Fact("connection", "open" if is_open else "closed", log.last_on.get(connection, -1))]

    def _odometer(self) -> _Fact:
        """A reading must have come since the last expectation was settled, with no long pause before it."""
        bench = self._bench
        readings = bench.log.packets[ALL_STMS, Nid.ODOMETRY]
        if not readings or readings[-1].time < self._quiet_since:
            return _Fact("odometer", "not transmitted", readings[-1].seq if readings else -1)
        longest = DEFAULT_LIMIT + bench.uncertainty + bench.port.stall_since(self._began)
        moved = readings[0]
        for reading in readings:
            if (pause := reading.time - max(moved.time, self._began)) > longest:
                return _Fact("odometer", f"not transmitted with a fresh T_ODO for {format_time(pause)}", moved.seq)
            if reading.values.get("T_ODO") != moved.values.get("T_ODO"):
                moved = reading
        return _Fact("odometer", "transmitted", readings[-1].seq)

    def _last_packet(self, nid_stm: int, nid: int) -> _Fact:
        sent = [each for each in self._bench.log.packets[nid_stm, nid] if each.sap == Sap.CONTROL]
        if not sent:
            return _Fact(f"STM-{nid}", UNKNOWN, -1)
        values = {name: raw for name, raw in sent[-1].values.items() if name not in _DATE_AND_TIME}
        return _Fact(f"STM-{nid}", values, self._bench.log.last_on.get((nid_stm, Sap.CONTROL), -1))

    def _closed_finally(self, nid_stm: int) -> bool:
        """Whether the device has ended STM Control for good, which leaves the STM failed (SUBSET-035 10.3.2.4, H16)."""
        log, connection = self._bench.log, (nid_stm, Sap.CONTROL)
        closings = [frame for _, frame in log.disconnections if (frame.nid_stm, frame.sap) == connection]
        return bool(closings) and closings[-1].final and connection not in log.state.connections

    def _state(self, nid_stm: int) -> str:
        state = self._bench.log.state
        reported = state.states.get(nid_stm, State.NP)
        if self._onboard:
            taken = ordered_state(state.orders.get(nid_stm, reported))
            return f"{taken} after an order to FA" if taken != State.FA and self._carried_on(nid_stm) else taken
        # The bench's own FA order must not count as the STM's word.
        reports = [
            each
            for each in self._bench.log.packets[nid_stm, Nid.STATE_REPORT]
            if each.sap == Sap.CONTROL and each.values
        ]
        return variable("NID_STMSTATE").brief(reports[-1].values["NID_STMSTATE"]) if reports else State.NP

    def _carried_on(self, nid_stm: int) -> bool:
        """Whether orders went on after the one to FA. An STM leaves FA only through PO, from where the order is CO."""
        sent = [each.values for each in self._bench.log.packets[nid_stm, Nid.STATE_ORDER] if not each.problem]
        orders = [variable("NID_STMSTATEORDER").brief(values["NID_STMSTATEORDER"]) for values in sent]
        return any(before == State.FA and after not in (State.FA, State.CO) for before, after in pairwise(orders))

    def _status(self, kind: str) -> Iterator[_Fact]:
        """The DMI, and the last STM-5 to each STM that is still owed one (SUBSET-035 10.5.1.1)."""
        log = self._bench.log
        status = log.value("dmi_status")
        if status is not UNKNOWN and status[kind]:
            yield _Fact(f"{kind} on the DMI", status[kind], log.samples["dmi_status"][-1].seq)
        for nid_stm in self._nids().values():
            sent = [each for each in log.packets[nid_stm, Nid.ETCS_STATUS] if not each.problem]
            if sent and (nid_stm, Sap.CONTROL) in log.state.connections and self._state(nid_stm) != State.FA:
                values = sent[-1].values
                level = variable("M_LEVEL").brief(values["M_LEVEL"])
                level += f" {values['NID_NTC']}" if "NID_NTC" in values else ""
                value = level if kind == "level" else variable("M_MODESTM").labels.get(values["M_MODESTM"], "?")
                yield _Fact(f"{kind} in STM-5 to STM {nid_stm}", value, sent[-1].seq)

    def _recorded(self, kind: str) -> list[_Fact]:
        seen = recorded(self._bench.log)
        value = getattr(seen, kind, None)
        return [_Fact(f"{kind} in the recorder", value, seen.seq)] if seen and value else []


def _answered(answer: Callable[[], object]) -> Script[None]:
    while not answer():
        yield None

"""One execution from start to verdict: applicability, set-up, steps, end conditions."""

import re
from collections.abc import Mapping
from contextlib import suppress

from core.clock import Time, format_duration
from core.engine import refusals, wording
from core.engine.aftermath import Aftermath
from core.engine.bench import Bench, Halt, Script
from core.engine.check import in_doubt
from core.engine.delivery import Delivery
from core.engine.driver import Driver
from core.engine.end import Ending
from core.engine.findings import Findings
from core.engine.interest import Interest
from core.engine.planning import delay_values, forecast, make_plan
from core.engine.played_onboard import OnboardPartner
from core.engine.played_stm import StmPartner
from core.engine.procedure import Procedure
from core.engine.schedule import Schedule, Upcoming
from core.engine.setup_onboard import OnboardSetup
from core.engine.setup_ordinary import onboard_setup
from core.engine.setup_stm import StmSetup
from core.engine.stimulus import Stimulator
from core.language.names import Nid
from core.trace.events import CheckAdded, CheckJudged, ExecutionEnded, ExecutionStarted, LimitsMeasured, StepStarted
from core.trace.plan import PlannedCheck
from core.trace.verdict import Verdict, worst


class Executor:
    """Carries out one execution. Call `advance` after every arrival and at `deadline`, until there is an `ending`."""

    def __init__(self, bench: Bench, procedure: Procedure, *, keep_going: bool = False) -> None:
        self._bench = bench
        self._procedure = procedure
        self._setup = onboard_setup(bench, procedure) if procedure.side == "onboard" else StmSetup(bench, procedure)
        self._schedule: Schedule | None = None
        self._conditions: Ending | None = None
        self._judged: list[CheckJudged] = []
        self._script = self._run()
        self._wake: Time | None = None
        self._started = bench.now
        self.plan = make_plan(procedure, bench.profile)
        self.driver = Driver(bench)
        self._findings = Findings(bench, self.plan, lambda: [each.nid_stm for each in self.partners.values()])
        self._aftermath = Aftermath(bench, procedure, keep_going)
        self._delivery = Delivery(bench)
        self._steps_over = False
        bench.log.interest = Interest.of(procedure)
        bench.log.odometry = Nid.ODOMETRY in bench.log.interest.packets
        self.ending: ExecutionEnded | None = None
        bench.port.record(ExecutionStarted(self.plan))

    @property
    def procedure(self) -> Procedure:
        return self._procedure

    @property
    def partners(self) -> Mapping[str, StmPartner | OnboardPartner]:
        """What the bench plays, by the name of the STM in the case."""
        if isinstance(self._setup, OnboardSetup):
            return self._setup.partners
        return {self._procedure.role(None): self._setup.partner} if self._setup.partner else {}

    @property
    def deadline(self) -> Time | None:
        cyclic = [partner.deadline for partner in self.partners.values() if isinstance(partner, OnboardPartner)]
        return min(
            (time for time in (self._wake, *cyclic) if time is not None and time > self._bench.now), default=None
        )

    @property
    def resting(self) -> int | None:
        """The step that is due and waits for the engineer."""
        return self._schedule.resting if self._schedule else None

    @property
    def upcoming(self) -> Upcoming | None:
        return self._schedule.upcoming if self._schedule else None

    @property
    def in_steps(self) -> bool:
        """False during the set-up."""
        return self._conditions is not None

    @property
    def came_up(self) -> bool | None:
        """Whether the device spoke on the bus after power-on. None if the set-up did not wait for that in vain."""
        bench, since = self._bench, self._setup.powered_at
        if since is None:
            return None
        if any(seen[-1].seq >= since for seen in bench.log.packets.values() if seen):
            return True
        waited = bench.now - self._started >= bench.profile.power_off + bench.profile.start_up
        declined = any(answer.reply != "yes" for answer, _ in bench.log.answers.values())
        return False if waited and not declined and not self.in_steps else None

    def judge_what_came(self) -> None:
        """Before an `abort` for a lost link: a last look at the log, with no further input."""
        with suppress(Halt):
            if self._schedule:
                self._schedule.judge()

    def advance(self) -> None:
        if lost := self._bench.log.lost:
            # What was in those frames is not known, nor what the device has made of their absence.
            self.abort(Verdict.INCONCLUSIVE, lost)
            return
        if self._bench.log.routes.refusals and self._end_on_refusal():
            return
        self._delivery.look()
        try:
            for partner in self.partners.values():
                partner.serve()
            self._look_at_findings()
            self._wake = next(self._script)
        except StopIteration:
            self._tell_untried("")
            self._finish(Verdict.PASS, "")
        except Halt as halt:
            self._tell_untried(str(halt))
            self._finish(halt.verdict, str(halt))

    def abort(self, verdict: Verdict, reason: str) -> None:
        """End it from outside. What was still open gets this verdict; what was proven stands."""
        for check in self._schedule.open_checks if self._schedule else ():
            self._report(check.result(verdict, reason))
        self._finish(verdict, reason)

    def _end_on_refusal(self) -> bool:
        bench = self._bench
        tested = [each.nid_stm for each in self.partners.values()]
        found = refusals.next_refusal(bench, self._setup.powered_at, tested)
        if found is None:
            return False
        verdict, reason = refusals.verdict_of(found[1])
        if not self.in_steps:
            self.abort(verdict, f"starting conditions not reached: {reason}")
        elif found[1].blame != "device":
            for judged in self._delivery.doubted(found[1]):
                self._judged = [each for each in self._judged if each.key != judged.key]
                self._report(judged)
            self.abort(verdict, reason)
        else:
            row = "end" if self._steps_over or self._schedule is None else str(self._schedule.current)
            planned, judged = refusals.failed_check(bench, row, *found)
            self.plan = self.plan.with_check(planned)
            bench.port.record(CheckAdded(planned))
            self._report(judged)
            self._finish(Verdict.FAIL, reason)
        return True

    def _run(self) -> Script[None]:
        bench, procedure = self._bench, self._procedure
        outlook = forecast(procedure, bench.profile, bus=bench.bus is not None)
        if outlook.kind != "automatic":
            raise Halt(outlook.reason, Verdict.INCONCLUSIVE if outlook.kind == "impossible" else Verdict.NOT_APPLICABLE)
        try:
            yield from self._setup.run()
        except Halt as halt:
            if halt.verdict == Verdict.NOT_APPLICABLE:
                raise
            raise Halt(f"starting conditions not reached: {halt}{self._findings.in_set_up()}") from None
        stimulator = Stimulator(bench, procedure, self.partners, self.driver)
        delays = delay_values(procedure, bench.profile)
        aftermath = self._aftermath
        aftermath.begin()
        self._schedule = Schedule(
            bench, procedure, stimulator, self.driver, delays, self._begin, self._report, aftermath
        )
        yield from self._schedule.run()
        if self._conditions and not self._schedule.cut_short:
            self._steps_over = True
            bench.port.record(StepStarted(len(procedure.steps)))
            yield from self._conditions.run(self._report_end)
        if self._failed_row() is None:
            yield from self._findings.wind_up()
        yield from self._delivery.wind_up()

    def _report_end(self, judged: CheckJudged) -> None:
        self._report(self._aftermath.weigh_end(in_doubt(judged, self.driver.strayed)))

    def _tell_untried(self, why: str) -> None:
        """Where the steps were to go on past a miss and could not, each check that is left says so."""
        aftermath = self._aftermath
        if aftermath.misses and (aftermath.keep_going or self._failed_row() is None):
            done = {judged.key for judged in self._judged}
            for key in [key for key in self._planned() if key not in done]:
                self._report(aftermath.untried(key, why))

    def _planned(self) -> dict[str, tuple[str, PlannedCheck]]:
        """Each check that gets a result, with the label of its step."""
        planned = {check.key: (step.label, check) for step in self.plan.steps for check in step.checks}
        return planned | {check.key: ("end", check) for check in self.plan.end if check.judged}

    def _row_of(self, judged: CheckJudged) -> int:
        row = judged.key.partition("/")[0]
        return len(self.plan.steps) if row == "end" else int(row)

    def _failed_row(self) -> int | None:
        return min((self._row_of(judged) for judged in self._judged if judged.verdict == Verdict.FAIL), default=None)

    def _look_at_findings(self) -> None:
        row = self._schedule.current if self._schedule else None
        self._findings.look(
            len(self.plan.steps) if self._steps_over else row, self._setup.powered_at, self.driver.strayed
        )

    def _judge_findings(self) -> None:
        """A case whose steps never began has tested none of its requirements."""
        self._look_at_findings()
        for planned, judged in self._findings.results(self._failed_row(), self._aftermath) if self.in_steps else ():
            self.plan = self.plan.with_check(planned)
            self._bench.port.record(CheckAdded(planned))
            self._report(judged)
        self._findings.show_debts()

    def _begin(self) -> None:
        def nids() -> dict[str, int]:
            return {role: partner.nid_stm or 0 for role, partner in self.partners.items()}

        self._look_at_findings()
        self._conditions = Ending(self._bench, self._procedure, nids)

    def _report(self, judged: CheckJudged) -> None:
        self._judged.append(judged)
        self._delivery.note(judged)
        self._bench.port.record(judged)

    def _finish(self, verdict: Verdict, reason: str) -> None:
        self._script.close()
        if self._schedule:
            self._schedule.abandon()
        for prompt in sorted(self._bench.prompts):
            self._bench.withdraw(prompt)
        self._judge_findings()
        if self.in_steps and (longest := self._bench.port.monitor.longest):
            self._bench.port.record(LimitsMeasured(longest))
        self.ending = self._verdict(verdict, reason)
        if isinstance(self._setup, OnboardSetup):
            self._setup.ended(self.ending.verdict)
        self._bench.port.record(self.ending)

    def _verdict(self, own: Verdict, reason: str) -> ExecutionEnded:
        planned, aside = self._planned(), self._bench.log.set_aside
        verdict = worst([own, *(judged.verdict for judged in self._judged)])
        if aside and verdict == Verdict.PASS:
            verdict = Verdict.INCONCLUSIVE
        if verdict == Verdict.PASS and own == Verdict.NOT_APPLICABLE:
            return ExecutionEnded(own, reason)
        if verdict == Verdict.PASS and (unjudged := planned.keys() - {judged.key for judged in self._judged}):
            return ExecutionEnded(Verdict.ERROR, f"the bench left {len(unjudged)} expectation(s) unjudged")
        if verdict == Verdict.PASS and all(judged.verdict != Verdict.PASS for judged in self._judged):
            return ExecutionEnded(Verdict.NOT_APPLICABLE, "none of its expectations applies to this device")
        causes = [each for each in self._judged if each.verdict == verdict and each.key not in self._aftermath.excused]
        deciding = min(causes, key=self._row_of, default=None)
        if aside and verdict == Verdict.INCONCLUSIVE and deciding is None and self.in_steps:
            step = next((planned[each.key][0] for each in aside if each.key), "")
            return ExecutionEnded(
                verdict, "; ".join(filter(None, (wording.set_aside(aside, self._judged), reason))), step
            )
        if verdict == Verdict.PASS or deciding is None:
            return ExecutionEnded(verdict, reason)
        step, check = planned[deciding.key]
        others = [each for each in self._judged if each.verdict == verdict == Verdict.FAIL and each is not deciding]
        also = "".join(f"; also not met: {planned[each.key][1].text.rstrip('.')}" for each in others)
        reason = wording.reason(step, check, deciding) + self._defaults(check, deciding) + also
        return ExecutionEnded(verdict, reason, step)

    def _defaults(self, check: PlannedCheck, judged: CheckJudged) -> str:
        """A supplier must learn that the limit which the device missed is one that a profile can move."""
        missed = judged.missing or (judged.measured is not None and all(line.equal for line in judged.fields))
        if judged.verdict != Verdict.FAIL or judged.evidence != "measured" or not missed:
            return ""
        guessed = set(re.findall(r"\w+", check.limit)) - set(self._bench.profile.delays.get(self.plan.identity, ()))
        return "".join(
            f"; {delay.name} is the bench's default of {format_duration(delay.declared)}: a profile can declare another"
            for delay in self.plan.delays
            if delay.name in guessed
        )

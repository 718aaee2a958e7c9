"""What it means for an execution that the bench's own safety layers have refused something of the device's."""

from collections.abc import Collection

from core.engine.bench import Bench
from core.language.names import State
from core.trace.events import CheckJudged, Event, Refusal
from core.trace.plan import PlannedCheck
from core.trace.verdict import Verdict

_TEXT = "The device's telegrams pass the checks of both safety layers"


def next_refusal(bench: Bench, powered_at: int | None, tested: Collection[int | None]) -> tuple[Event, Refusal] | None:
    """The first that ends the execution: after it, the connection is gone, and no step can be trusted."""
    refusals = bench.log.routes.refusals
    while refusals:
        event, refusal = refusals.pop(0)
        if powered_at is None or event.seq < powered_at or bench.switching_off:
            continue
        stms = [nid_stm for nid_stm in refusal.stms if nid_stm in tested]
        # An STM in FA may stop altogether (SUBSET-035 8.8.1.2).
        failed = stms and all(bench.log.state.states.get(nid_stm) == State.FA for nid_stm in stms)
        if refusal.silence and failed:
            unconfirmed = any(nid_stm in bench.log.state.orders for nid_stm in stms)
            if unconfirmed and refusal.blame in ("lost", "line") and bench.profile.options.reports_failure is not False:
                # The order to FA may never have come, so what is missing after it proves nothing.
                bench.log.damage = event.seq
        elif stms or not refusal.stms:
            return event, refusal
    return None


def verdict_of(refusal: Refusal) -> tuple[Verdict, str]:
    """Where it fails no check."""
    if refusal.blame == "lost":
        return Verdict.ERROR, f"the bus was lost: {refusal.text}"
    return Verdict.INCONCLUSIVE, f"{refusal.text} ({refusal.clause})"


def failed_check(bench: Bench, row: str, event: Event, refusal: Refusal) -> tuple[PlannedCheck, CheckJudged]:
    key = f"{row}/layers"
    judged = CheckJudged(key, Verdict.FAIL, refusal.text, bench.evidence, event.time, events=(event.seq,))
    return PlannedCheck(key, "PROF", _TEXT, clause=refusal.clause), judged

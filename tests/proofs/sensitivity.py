"""Every expectation can fail: break each one on the link. `python -m tests.proofs.sensitivity --help`"""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from zlib import crc32

from core.profile import Profile
from core.trace.verdict import Verdict
from tests.proofs import branching, bus_mutations, signal_mutations
from tests.proofs.dialogue_mutations import dialogue
from tests.proofs.end_mutations import end_condition
from tests.proofs.tampering import Sound, Tampered, Target, run_with
from tests.running import shipped, without_bus

ALONE, UNMASKED = "failed their check", "failed it behind another check"
ALTERNATIVE, EARLIER = "failed its alternative", "failed the check that it counts from"
_BY_KIND = {
    "message": bus_mutations.message,
    "no_message": bus_mutations.no_message,
    "disconnects": bus_mutations.disconnects,
    "no_disconnect": bus_mutations.no_disconnect,
    "state_reports": bus_mutations.state_reports,
    "dialogue": dialogue,
}


@dataclass(frozen=True)
class Outcome:
    key: str
    way: str
    caught: str
    """How, or nothing."""
    complaint: str = ""


def mutations(target):
    if target.judged.verdict != Verdict.PASS:
        return []
    if target.key.startswith("end/"):
        return list(end_condition(target))
    expectation = target.expectation
    for_signals = signal_mutations.awaited if expectation.awaits else signal_mutations.steady
    return list(_BY_KIND.get(expectation.kind, for_signals)(target))


def _recorded_only(procedure, key):
    """The same procedure, with one expectation under an option that no on-board or STM declares in its HELLO."""
    index, number = map(int, key.split("/"))
    steps, expect = list(procedure.steps), list(procedure.steps[index].expect)
    expect[number] = expect[number].model_copy(update={"option": "data_view"})
    steps[index] = steps[index].model_copy(update={"expect": expect})
    return procedure.model_copy(update={"steps": steps})


def attempt(target, mutation, result=None):
    """The verdict must be FAIL, and that very check must fail.

    The first FAIL ends an execution. Where another check comes first, that one is set to record only, and the same
    mutation must then fail the check under test.
    """
    sound, key, caught = target.sound, target.key, ALONE
    procedure, is_end = sound.procedure, key.startswith("end/")
    while True:
        result = result or run_with(procedure, Tampered(procedure.side, mutation), sound.give_up).results[0]
        # The monitor may see the mutation too, and sooner. That must not stand in for the check.
        failed = [
            each.key for each in result.checks.values() if each.verdict == Verdict.FAIL and each.key in sound.judged
        ]
        blamed = result.ending.step == _label(sound, key) or result.deciding not in sound.judged
        if key in failed and result.verdict == Verdict.FAIL and blamed:
            return Outcome(key, mutation.way, caught)
        if not is_end and bus_mutations.alternative_of(target) in failed and result.verdict == Verdict.FAIL:
            return Outcome(key, mutation.way, ALTERNATIVE)
        masks = [each for each in failed if each != key and not each.startswith("end/")]
        if not masks:
            own = result.checks.get(key)
            said = f"{own.verdict}, {own.observed}" if own else "not judged"
            return Outcome(key, mutation.way, "", f"[{mutation}] the check: {said}; {result.verdict} {result.reason}")
        if not is_end and any(_opens(Target(sound, each), target) for each in masks):
            return Outcome(key, mutation.way, EARLIER)
        for each in masks:
            procedure, caught, result = _recorded_only(procedure, each), UNMASKED, None


def _opens(other, target):
    """Whether the target's window opens with that output, so that without it there is nothing to judge."""
    return bool(target.step.at) and other.expectation.time in target.step.at.names


def _label(sound, key):
    return "end" if key.startswith("end/") else sound.procedure.steps[int(key.split("/")[0])].step


def _targets(sound):
    plan = sound.result.plan
    checks = [*(check for step in plan.steps for check in step.checks), *(each for each in plan.end if each.judged)]
    return [target for check in checks if not _undeclared(target := Target(sound, check.key))]


def _undeclared(target):
    """A check under an option that the sound device lacks is only recorded. Its identity's tests show it failing.

    Nor is a route judged without a bus, where the fault matrix breaks it, or an optional output that is not given.
    """
    if target.judged.verdict != Verdict.NOT_APPLICABLE or target.key.startswith("end/"):
        return False
    return bool(target.expectation.option or target.expectation.route or target.expectation.optional)


def _attempts(sound, pairs, fork):
    if not fork:
        return [attempt(*pair) for pair in pairs]
    tried = [mutation for _, mutation in pairs]
    return branching.in_branches(sound, tried, lambda index, result: attempt(*pairs[index], result))


def _one_each(sound, targets, fork):
    waiting = {each.key: _shuffled(mutations(each), f"{sound.procedure.case} {each.key}") for each in targets}
    while pairs := [(each, waiting[each.key].pop(0)) for each in targets if waiting.get(each.key)]:
        for outcome in _attempts(sound, pairs, fork):
            yield outcome
            if outcome.caught not in (ALTERNATIVE, EARLIER):
                del waiting[outcome.key]


def prove(procedure, every=True, fork=False):
    """The outcomes for the checks of one execution. Without `every`, one mutation that fails a check is enough."""
    sound = Sound(procedure)
    if sound.result.verdict != Verdict.PASS:
        return [Outcome("", "", "", f"the sound run is no PASS: {sound.result.reason}")]
    targets = _targets(sound)
    if every:
        outcomes = _attempts(sound, [(target, each) for target in targets for each in mutations(target)], fork)
    else:
        outcomes = list(_one_each(sound, targets, fork))
    failed = {each.key for each in outcomes if each.caught in (ALONE, UNMASKED)}
    return outcomes + [Outcome(each.key, "", "", "no mutation fails it") for each in targets if each.key not in failed]


def _shuffled(found, salt):
    """In a fixed order that differs from check to check, and gives each way the same chance to come first."""
    return sorted(
        found,
        key=lambda each: (crc32(f"{each.way} {salt}".encode()) * 2654435761 % 2**32, crc32(f"{salt} {each}".encode())),
    )


def first_variants(executions):
    return list({(each.case, each.side): each for each in reversed(executions)}.values())[::-1]


def _selected(args):
    executions = without_bus(shipped().select(args.cases))
    return first_variants(executions) if args.first_variants else executions


def _one_execution(args, index):
    return prove(_selected(args)[index].bind(Profile()), fork=branching.AVAILABLE)


def main():
    parser = argparse.ArgumentParser(description="Break every expectation and end condition in every way.")
    parser.add_argument("cases", nargs="*", default=["all"], metavar="CASE")
    parser.add_argument("--first-variants", action="store_true", help="only the first variant of each procedure")
    parser.add_argument("--jobs", type=int, help="processes (default: one for each core)")
    args = parser.parse_args()
    executions, ways, results, checks = _selected(args), Counter(), Counter(), 0
    with ProcessPoolExecutor(args.jobs) as pool:
        proofs = pool.map(partial(_one_execution, args), range(len(executions)))
        for each, outcomes in zip(executions, proofs, strict=True):
            name, keys = f"{each.case} {each.side} {each.variant}".strip(), {outcome.key for outcome in outcomes}
            checks += len(keys)
            ways.update(outcome.way.partition(",")[0] for outcome in outcomes if outcome.way)
            results.update(outcome.caught or "complaints" for outcome in outcomes)
            complaints = [
                f"{name}, check {outcome.key}: {outcome.complaint}" for outcome in outcomes if outcome.complaint
            ]
            print(*complaints, f"{name}: {len(keys)} checks, {len(outcomes)} mutations", sep="\n", flush=True)
    print(f"{len(executions)} executions, {checks} checks, {ways.total()} mutations")
    for counts in (ways, results):
        print(", ".join(f"{count} {name}" for name, count in counts.most_common()))
    return int("complaints" in results)


if __name__ == "__main__":
    sys.exit(main())

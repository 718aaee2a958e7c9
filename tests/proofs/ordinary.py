"""The same verdicts with and without an on-board's hooks. `python -m tests.proofs.ordinary --help`"""

import argparse
import sys
from collections import Counter
from functools import cache

import resources
from core.engine.installation import installed
from core.engine.route import obstacle
from core.reference import FAULTS, make_device
from core.reference.lacking import Lacking, signals_named
from core.trace.events import Finding
from core.trace.frames import Frame
from core.trace.verdict import Verdict
from stmbench.session.controls import Controls
from testdb.profiles import parse_profile
from tests.core.engine.rig import Rig, Wire, bodies
from tests.operating import Operator
from tests.running import run_executions, shipped
from tests.standard_desk import on_standard_interfaces

HOOKS = signals_named("hooks")
PROFILE = "profiles/no-test-build.yaml"


@cache
def profile(antenna_check="needed"):
    text = resources.read_text(PROFILE).replace("antenna_check: needed", f"antenna_check: {antenna_check}")
    return parse_profile(text, PROFILE)


def on_sim(executions, profile, faults=()):
    """A fresh on-board for each execution."""
    return run_executions(executions, profile=profile, without=HOOKS, faults=tuple(faults))


def at_a_desk(executions, profile, faults=(), *, operator=False, without=()):
    """One on-board for all, on a link that counts as real. With an operator, that link has no DMI."""
    controls, device = Controls(attended=operator), make_device("onboard", faults)
    person = Operator(device, controls, profile, [each.bind(profile) for each in executions]) if operator else None
    rig = Rig("onboard", controls=controls, profile=profile, on_event=lambda _, event: person and person.notice(event))
    lacking = (*HOOKS, *without, *(signals_named("dmi") if operator else ()))
    rig.wire = Wire(Lacking(person or device, lacking, [Frame.signal("configure", installed(profile, "onboard"))]))
    rig.run(executions)
    rig.trace.operator = person
    return rig.trace


WAYS = {
    "sim": on_sim,
    "desk": at_a_desk,
    "operator": lambda executions, profile, faults=(): at_a_desk(executions, profile, faults, operator=True),
    "standard": on_standard_interfaces,
}


def outcomes(trace):
    return {result.plan.name: result for result in trace.results}


def needs_a_hook(procedure):
    """Its steps send a preset, no driver and track lead to its start, or it has a look-up table of its own."""
    sends_one = any(each.signal in HOOKS for step in procedure.steps for each in step.do)
    return obstacle(procedure.start) or sends_one or procedure.start.look_up


def differences(executions, way, faults=()):
    """Each execution whose verdict is another without the hooks, and each error or warning that it has only then."""
    kinds = {}
    for each in executions:
        kinds.setdefault(each.bind(profile()).applies.antenna_check or "needed", []).append(each)
    for kind, some in kinds.items():
        traces = (
            run_executions(some, profile=profile(kind), faults=tuple(faults)),
            WAYS[way](some, profile(kind), faults),
        )
        hooked, ordinary = map(outcomes, traces)
        for name, result in hooked.items():
            if ordinary[name].verdict != result.verdict:
                other = ordinary[name]
                yield f"{name}: {result.verdict} with the hooks, {other.verdict} without: {other.reason}"
        usual, found = ({each.rule for each in bodies(trace, Finding) if each.severity != "note"} for trace in traces)
        if found - usual and not faults:
            yield f"findings only without the hooks: {', '.join(sorted(found - usual))}"


def catches(fault, executions, way):
    """The first execution that fails this fault with the hooks, and its verdict without them."""
    for each in executions:
        kind = profile(each.bind(profile()).applies.antenna_check or "needed")
        if run_executions([each], profile=kind, faults=(fault,)).results[0].verdict == Verdict.FAIL:
            return WAYS[way]([each], kind, [fault]).results[0]
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=["all"])
    parser.add_argument("--way", choices=WAYS, action="append", help="default: all")
    parser.add_argument("--faults", type=int, metavar="N", help="instead, see that every Nth fault is still caught")
    args = parser.parse_args()
    chosen = shipped().select(args.cases, "onboard")
    executions = [each for each in chosen if not needs_a_hook(each.bind(profile()))]
    print(f"{len(chosen) - len(executions)} executions need a hook whatever the way")
    complaints = Counter()
    for way in args.way or (["sim"] if args.faults else WAYS):
        if args.faults:
            for fault in [name for name, each in FAULTS.items() if each.role == "onboard"][:: args.faults]:
                result = catches(fault, executions, way)
                complaints[way] += result is not None and result.verdict != Verdict.FAIL
                print(f"{way}: {fault}: " + (f"{result.verdict} in {result.plan.name}" if result else "no case"))
            continue
        for line in differences(executions, way):
            complaints[way] += 1
            print(f"{way}: {line}")
        print(f"{way}: {len(executions)} executions, {complaints[way]} differences")
    return 1 if complaints.total() else 0


if __name__ == "__main__":
    sys.exit(main())

"""No false FAIL: run the library against legal but odd devices. `python -m tests.proofs.tolerance --help`"""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from core.reference.odd import odd_profile
from core.trace.events import Finding
from core.trace.verdict import Verdict
from testdb.profiles import parse_profile
from tests.running import needs_bus, run_executions, shipped


def run_odd(executions, seed):
    text = odd_profile(seed)
    bus = "sim:" if any(map(needs_bus, executions)) else ""
    return run_executions(executions, bus=bus, odd=seed, profile=parse_profile(text, "odd"), profile_text=text)


def complaints(trace):
    """Each verdict but PASS, and each error or warning of the monitor that no case provokes.

    A case about an output that the standard leaves optional does not apply to a device that omits it.
    """
    for result in trace.results:
        omitted = result.verdict == Verdict.NOT_APPLICABLE and result.reason.endswith("which is up to the device")
        if result.verdict != Verdict.PASS and not omitted:
            yield f"{result.plan.name}: {result.verdict}: {result.reason}"
        for seq in trace.findings:
            finding: Finding = trace[seq].body
            if result.first <= seq <= result.last and finding.severity != "note" and not finding.intended:
                yield f"{result.plan.name}: {finding.rule}: {finding.text}"


def _one_seed(words, seed):
    counts, found = Counter(), []
    # Each runs alone, so that `stmbench run CASE --odd SEED` shows the same.
    for execution in shipped().select(words):
        counts[execution.origin] += 1
        found += complaints(run_odd([execution], seed))
    return counts, found


def main():
    parser = argparse.ArgumentParser(description="Run cases against legal but odd devices.")
    parser.add_argument("cases", nargs="*", default=["all"], metavar="CASE")
    parser.add_argument("--seeds", type=int, default=100, help="how many (default 100)")
    parser.add_argument("--first", type=int, default=0, help="the first seed (default 0)")
    parser.add_argument("--jobs", type=int, help="processes (default: one for each core)")
    args = parser.parse_args()
    seeds, total, bad = range(args.first, args.first + args.seeds), Counter(), 0
    with ProcessPoolExecutor(args.jobs) as pool:
        for seed, (counts, found) in zip(seeds, pool.map(partial(_one_seed, args.cases), seeds), strict=True):
            total, bad = total + counts, bad + len(found)
            print(*(f"seed {seed}: {line}" for line in found or ["clean"]), sep="\n", flush=True)
    print(f"{args.seeds} seeds, {total['unisig']} standard and {total['project']} project executions: {bad} complaints")
    return int(bool(bad))


if __name__ == "__main__":
    sys.exit(main())

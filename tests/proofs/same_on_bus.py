"""Every execution gives the same verdict with `--bus sim:` as without. `python -m tests.proofs.same_on_bus --help`"""

import argparse
import sys
import time

from core.reference.odd import odd_profile
from drivers.pauses import rare_collections
from testdb.profiles import parse_profile
from tests.running import run_executions, shipped, without_bus


def differences(executions, cpu=None, **settings):
    """Verdicts and counts of findings that differ. `cpu` gets the seconds that each way has taken."""
    found = []
    for execution in executions:
        results = []
        for bus in ("", "sim:"):
            began = time.process_time()
            results += run_executions([execution], bus=bus, **settings).results
            if cpu is not None:
                cpu[bus] = cpu.get(bus, 0) + time.process_time() - began
        plain, on_bus = results
        if (plain.verdict, plain.findings) != (on_bus.verdict, on_bus.findings):
            found.append(
                f"{plain.plan.name}: {plain.verdict} with {plain.findings} finding(s), "
                f"but on the bus {on_bus.verdict} with {on_bus.findings}. {on_bus.reason}"
            )
    return found


def main():
    parser = argparse.ArgumentParser(description="Run cases with and without the simulated bus, and compare.")
    parser.add_argument("cases", nargs="*", default=["all"], metavar="CASE")
    parser.add_argument("--odd", type=int, metavar="SEED", help="against a legal but odd device")
    args = parser.parse_args()
    odd = {} if args.odd is None else {"odd": args.odd, "profile": parse_profile(odd_profile(args.odd), "odd")}
    executions, cpu = without_bus(shipped().select(args.cases)), {}
    with rare_collections():
        found = differences(executions, cpu, **odd)
    print(*found, f"{len(executions)} executions, {len(found)} differ", sep="\n")
    print(f"CPU: {cpu['']:.1f} s without the bus and {cpu['sim:']:.1f} s with it, {cpu['sim:'] / cpu['']:.1f} times")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())

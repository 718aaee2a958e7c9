"""The whole library on sim:, beside its own simulated time. Start it from the checkout.

python -m tests.benchmarks.simulation [--matrix]

The commands run as a user starts them, so their start, the monitor and the recording are in the time. Each
figure is the best of three, with byte code in place as in an installed program.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from core.clock import SECOND
from core.trace.verdict import Verdict
from stmbench.session.parallel import cores
from testdb.recording import Recording

FACTOR, LONGEST_S, MATRIX_S = 1500, 20, 45
ROUNDS = 3


def wall_time(*words):
    began = time.perf_counter()
    subprocess.run([sys.executable, "main.py", *words], check=True, stdout=subprocess.DEVNULL, stdin=subprocess.DEVNULL)
    return time.perf_counter() - began


def timed_run(home, *words):
    """The best wall time, and the recording's events without the first, which has the time of day."""
    path, times = Path(home, "run.stmrec"), []
    for _ in range(ROUNDS):
        path.unlink(missing_ok=True)
        times.append(wall_time("run", *words, "--record", str(path)))
    with Recording.open(path) as recording:
        passed = sum(result.verdict == Verdict.PASS for result in recording.results)
        events, count = list(recording.events(1)), len(recording.results)
    taken, simulated = min(times), events[-1].time / SECOND
    print(f"{' '.join(['run', *words]):14}{passed} of {count} PASS, {simulated:,.0f} s simulated", end=" ")
    print(f"in {taken:.1f} s: {simulated / taken:,.0f}x")
    return taken, events


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--matrix", action="store_true", help="also time stmbench faults --matrix")
    matrix = parser.parse_args().matrix
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ |= {"STMBENCH_HOME": home, "PYTHONPYCACHEPREFIX": str(Path(home, "code"))}
        alone, expected = timed_run(home, "--jobs", "1")
        shared, events = timed_run(home)
        assert events == expected, "the events depend on the number of processes"
        print(f"{cores()} cores are {alone / shared:.1f}x as fast as one, with the same {len(events):,} events")
        print(f"target: {FACTOR:,}x, and under {LONGEST_S} s")
        missed = events[-1].time / SECOND / shared < FACTOR or shared > LONGEST_S
        taken, _ = timed_run(home, "all")
        if matrix:
            whole = wall_time("faults", "--matrix")
            print(f"fault matrix: {whole:.1f} s, {whole / taken:.1f}x one run of all (target: under {MATRIX_S} s)")
            missed |= whole > MATRIX_S
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

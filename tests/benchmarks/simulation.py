"""The whole library on sim:, beside its own simulated time. Start it from the checkout.

python -m tests.benchmarks.simulation [--matrix]

The commands run as a user starts them, so their start, the monitor and the recording are in the time.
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
from testdb.recording import Recording

FACTOR, LONGEST_S, MATRIX_S = 500, 20, 45


def wall_time(*words):
    began = time.perf_counter()
    subprocess.run([sys.executable, "main.py", *words], check=True, stdout=subprocess.DEVNULL, stdin=subprocess.DEVNULL)
    return time.perf_counter() - began


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--matrix", action="store_true", help="also time stmbench faults --matrix")
    matrix, missed = parser.parse_args().matrix, False
    with tempfile.TemporaryDirectory() as home:
        os.environ["STMBENCH_HOME"] = home
        for name, words in (("UNISIG's cases", []), ("with the project's", ["all"])):
            path = Path(home, f"{len(words)}.stmrec")
            taken = wall_time("run", *words, "--record", str(path))
            with Recording.open(path) as recording:
                simulated, results = recording[-1].time / SECOND, recording.results
            passed = sum(result.verdict == Verdict.PASS for result in results)
            print(f"{name}: {passed} of {len(results)} PASS, {simulated:,.0f} s simulated", end=" ")
            print(f"in {taken:.1f} s: {simulated / taken:.0f}x (target: {FACTOR}x, and under {LONGEST_S} s)")
            missed |= simulated / taken < FACTOR or taken > LONGEST_S
        if matrix:
            whole = wall_time("faults", "--matrix")
            print(f"fault matrix: {whole:.1f} s, {whole / taken:.1f}x one run of all (target: under {MATRIX_S} s)")
            missed |= whole > MATRIX_S
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

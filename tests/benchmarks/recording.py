"""A long recording beside a short one. Start it from the checkout: python -m tests.benchmarks.recording [MESSAGES]

Each file is measured in a process of its own, so that nothing is cached and its peak memory stands alone.
"""

import argparse
import multiprocessing
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

from core.filter import parse_filter
from core.trace import frames
from core.views.describe import describe
from testdb.recording import Recording, select
from tests.benchmarks import traffic

SHORT = 1000
ROWS = 40
FILTERS = ("stm == 20 and NID_STMSTATE == FA", "V_EST > 4000", 'X_TEXT contains "ab"', "not periodic")


def cpu_time(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def peak_megabytes():
    """None where the system does not tell."""
    status = Path("/proc/self/status")
    lines = status.read_text("utf-8").splitlines() if status.exists() else []
    return next((int(line.split()[1]) / 1024 for line in lines if line.startswith("VmHWM")), None)


def measure(path):
    """The median time of each action, as the first thing that is done with a freshly opened file."""
    rng = random.Random(1)

    def cold(action):
        times = []
        for _ in range(101):
            with Recording.open(path) as recording:
                frames._decode_message.cache_clear()  # It would hold all of the short file.
                times.append(cpu_time(action, recording, rng.randrange(len(recording) - ROWS)))
        return statistics.median(times)

    times = {
        "open": cold(lambda *_: Recording.open(path).close()),
        f"scroll ({ROWS} rows)": cold(lambda trace, seq: [describe(trace[at]) for at in range(seq, seq + ROWS)]),
        "select and rewind": cold(lambda trace, seq: (trace[seq], trace.state_at(seq))),
        "go to a time": cold(lambda trace, seq: trace.seq_at(seq * 1_000_000 // traffic.RATE)),
    }
    with Recording.open(path) as recording:
        filters = {text: cpu_time(select, recording, parse_filter(text)) for text in FILTERS}
        filters["read every event"] = cpu_time(lambda: sum(1 for _ in recording.events()))
    return times, filters, peak_megabytes()


def write(path, count):
    return cpu_time(traffic.record, path, count), peak_megabytes()


def alone(work, *arguments):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(work, arguments)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("messages", nargs="?", type=int, default=1_000_000)
    count = parser.parse_args().messages
    with tempfile.TemporaryDirectory() as folder:
        short, tenth, full = (Path(folder, f"{name}.stmrec") for name in ("short", "tenth", "full"))
        traffic.record(short, SHORT)
        (few, few_peak), (many, many_peak) = alone(write, tenth, count // 10), alone(write, full, count)
        (before, _, _), (after, filters, peak) = alone(measure, short), alone(measure, full)
        print(f"{count:,} messages take {full.stat().st_size / 2**20:.1f} MB on disk. Times are processor time.")
    print(f"making and recording them: {many:.1f} s, {many / few:.1f}x a tenth as many (target: at most 12x)")
    for name, seconds in after.items():
        ratio = seconds / before[name]
        print(f"{name}: {1000 * seconds:.2f} ms, {ratio:.1f}x the {1000 * before[name]:.2f} ms for {SHORT:,} messages")
    for name, seconds in filters.items():
        print(f"{name}: {seconds:.2f} s")
    if peak:
        print(f"peak memory: reading {peak:.0f} MB; recording {many_peak:.0f} MB, and {few_peak:.0f} MB for a tenth")
    return 0


if __name__ == "__main__":
    sys.exit(main())

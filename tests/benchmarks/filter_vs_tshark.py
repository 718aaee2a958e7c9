"""A field filter beside tshark with our dissector, on the same messages.

Start it from the checkout: python -m tests.benchmarks.filter_vs_tshark [MESSAGES]
Both sides open their file and list the matches, which must be the same. The start-up of tshark is not counted.
"""

import argparse
import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

from core.filter import parse_filter
from testdb.recording import Recording, select
from testdb.reports import export
from tests.benchmarks import traffic
from tests.benchmarks.recording import alone
from tests.testdb.reports.readers import tshark

FILTERS = {
    "stm == 20 and NID_STMSTATE == FA": 'stmbench.stm == 20 && stmbench.NID_STMSTATE == "FA"',
    "V_EST > 4000": "stmbench.V_EST > 4000",
}
FIRST_MESSAGE = 4, 2
"""Its seq in the recording, and its number in the capture."""


def ours(path, text):
    start = time.process_time()
    with Recording.open(path) as recording:
        seqs = select(recording, parse_filter(text))
    return time.process_time() - start, [seq - FIRST_MESSAGE[0] for seq in seqs]


def theirs(path, text, *more):
    def clock():
        # Windows does not tell the processor time of children.
        return time.perf_counter() if sys.platform == "win32" else sum(os.times()[2:4])

    start = clock()
    numbers = tshark(path, "-Y", text, "-T", "fields", "-e", "frame.number", *more, lua=True).split()
    return clock() - start, [int(number) - FIRST_MESSAGE[1] for number in numbers]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("messages", nargs="?", type=int, default=1_000_000)
    count = parser.parse_args().messages
    if not shutil.which("tshark"):
        parser.error("this needs tshark: on Debian or Ubuntu, sudo apt-get install tshark")
    print(f"{count:,} messages, in processor time. Target: 10x.")
    with tempfile.TemporaryDirectory() as name:
        path, capture = traffic.record(Path(name, "run.stmrec"), count), Path(name, "run.pcapng")
        with Recording.open(path) as recording:
            export(recording, capture)
        start_up, _ = theirs(capture, "frame", "-c", "1")
        for text, wireshark in FILTERS.items():
            (quick, found), (slow, expected) = alone(ours, path, text), theirs(capture, wireshark)
            if found != expected:
                print(f"{text}: we find {len(found):,} and tshark {len(expected):,}")
                return 1
            slow -= start_up
            print(
                f"{text}: {len(found):,} found in {quick:.2f} s, tshark {slow:.1f} s: {slow / quick:.0f}x", flush=True
            )
    return 0


if __name__ == "__main__":
    sys.exit(main())

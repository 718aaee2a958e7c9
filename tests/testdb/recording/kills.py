"""Kill real runs at random moments and reopen them: python -m tests.testdb.recording.kills [ROUNDS]

The run is the real command. All that is added is a witness file, which gets the time of each event as it is appended.
"""

import argparse
import json
import random
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from cli.main import main as stmbench
from core.trace.verdict import Verdict
from testdb.recording import Recording

CHECKOUT = Path(__file__).parents[3]
STAMP = struct.Struct("d")
LIMIT = 1.0


def witnessed_run(witness, *arguments):
    append, close = Recording.append, Recording.close
    with open(witness, "wb", buffering=0) as file:

        def stamped(recording, event):
            file.write(STAMP.pack(time.time()))
            append(recording, event)

        def marked(recording):
            Path(witness).with_suffix(".ended").touch()
            close(recording)

        Recording.append, Recording.close = stamped, marked
        return stmbench(["run", *arguments])


def kill_once(folder, delay, pace=None):
    """Kill a run `delay` s after its first event. Gives the seconds that were lost, or None if it had ended."""
    path, witness, printed = folder / "run.stmrec", folder / "witness", folder / "printed"
    program = "import sys; from tests.testdb.recording.kills import witnessed_run; witnessed_run(*sys.argv[1:])"
    options = ["--record", path, "--json", *(["--pace", str(pace)] if pace else [])]
    with printed.open("wb") as output:
        command = [sys.executable, "-c", program, witness, *options]
        process = subprocess.Popen(command, cwd=CHECKOUT, stdin=subprocess.DEVNULL, stdout=output)
    try:
        deadline = time.monotonic() + 120
        while not (witness.exists() and witness.stat().st_size):
            assert process.poll() is None and time.monotonic() < deadline, "the run did not start"
            time.sleep(0.01)
        time.sleep(delay)
    finally:
        process.kill()
        killed = time.time()
        process.wait()
    if witness.with_suffix(".ended").exists():
        return None
    stamps = [stamp for (stamp,) in STAMP.iter_unpack(witness.read_bytes())]
    verdicts = [json.loads(line)["verdict"] for line in printed.read_text("utf-8").split("\n")[:-1]]
    with Recording.open(path) as recording:
        assert [event.seq for event in recording.events()] == list(range(len(recording)))
        assert recording.summary.interrupted
        for index, result in enumerate(recording.results):
            assert result.ending or result.verdict in (Verdict.INCONCLUSIVE, Verdict.ERROR, Verdict.FAIL)
            assert not result.ending or verdicts[index : index + 1] in ([], [result.verdict])
        lost = killed - stamps[len(recording)] if len(recording) < len(stamps) else 0.0
    assert lost < LIMIT, f"{lost:.2f} s were lost"
    return lost


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rounds", nargs="?", type=int, default=100)
    rounds, rng, losses = parser.parse_args().rounds, random.Random(1), []
    while len(losses) < rounds:
        with tempfile.TemporaryDirectory() as folder:
            lost = kill_once(Path(folder), rng.uniform(0, 2), rng.choice([None, 20, 200]))
        if lost is not None:
            losses.append(lost)
    print(f"{len(losses)} killed runs reopened as interrupted; the most that one lost is {max(losses):.2f} s")


if __name__ == "__main__":
    main()

"""A live capture of a full bus with all views open. Start it from the checkout: python -m tests.benchmarks.capture

Another process serves a reference device over loopback TCP, which sends 4,500 messages a second besides its own. The
bench plays the partner, monitors and records, in a run and in free play. The baseline is the same window at rest.
"""

import argparse
import subprocess
import sys
import time
from functools import partial

from core.trace.events import Traffic
from stmbench.session.free_play import FreePlay
from testdb.library import load_library
from testdb.recording import Recording
from tests.benchmarks import busy, traffic

SIDES, MODES = ("onboard", "stm"), ("run", "free-play")
LATEST_MS = 50
CASE = """
format: 1
id: capture
title: Nothing goes wrong on a full bus
messages:
  order: {{packets: [{{STM-14: {{NID_STMSTATEORDER: FA}}}}]}}
  failure: {{packets: [{{STM-15: {{NID_STMSTATE: FA}}}}]}}
onboard:
  start: &start
    stms: {{X: {{state: DA, connections: [juridical]}}}}
    mode: SN
    level: NTC ${{X}}
  steps:
    - step: 1
      text: The bus is full
      expect:
        - {{no_message: order, for: {seconds}s}}
        - {{no_disconnect: control, for: {seconds}s}}
        - {{signal: emergency_brake, stays: false, for: {seconds}s}}
stm:
  start: *start
  steps:
    - step: 1
      text: The bus is full
      expect:
        - {{no_message: failure, for: {seconds}s}}
        - {{no_disconnect: control, for: {seconds}s}}
"""


def start(window, home, side, mode, seconds):
    """Gives a test of whether the set-up is over."""
    runner = window.runner
    if mode == "run":
        (home / "capture.yaml").write_text(CASE.format(seconds=seconds + 2), encoding="utf-8")
        runner.start(load_library([home / "capture.yaml"], shipped=False).select([], side))
        return lambda: window.bench.result is not None and bool(window.bench.result.steps)
    free = FreePlay()
    runner.start([], work=partial(free.from_active_stm, side=side), free_play=free)
    return lambda: free.first is not None


def kept(recording, side, count):
    """How many of the device's messages are in the file, in their order and byte for byte."""
    sent, found = busy.flood(side, count), 0
    due = next(sent)
    for event in recording.events():
        if isinstance(event.body, Traffic) and event.body.frame == due:
            due, found = next(sent, None), found + 1
    return found


def measure(side, mode, seconds):
    from tests.benchmarks import desk  # The device's process imports this module too, and has no use for Qt.

    count, go = seconds * traffic.RATE, busy.flag()
    with busy.served(busy.Busy, side, count, go) as url, desk.open_window(url) as (window, home):
        runner, at_rest = window.runner, desk.idle(5)
        ready = start(window, home, side, mode, seconds)
        desk.watch(lambda: ready() or not runner.active)
        go.set()
        cpu, late, memory = time.process_time(), [], []
        for _ in range(6):
            late += desk.idle(seconds / 6)
            memory.append(desk.megabytes())
        cpu = time.process_time() - cpu
        if mode != "run":
            desk.idle(1)
            runner.stop()
        desk.watch(lambda: not runner.active)
        with Recording.open(runner.run.recording.path) as recording:
            lost = count - kept(recording, side, count)
            verdicts = "".join(f", {result.verdict} {result.reason}".rstrip() for result in recording.results)
            print(f"{side}, {mode}: {lost:,} of {count:,} lost{verdicts}, {len(recording.findings):,} findings")
    print(f"  event loop late by: {desk.spread(late)}; {sum(each >= LATEST_MS for each in late)} times {LATEST_MS} ms")
    print(f"  at rest:            {desk.spread(at_rest)}")
    print(f"  {cpu / seconds:.0%} of one core; MB after each sixth: {', '.join(f'{each:.0f}' for each in memory)}")
    return int(lost > 0 or max(late) >= LATEST_MS)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=120)
    parser.add_argument("--side", choices=SIDES, help="the device under test; default: each in turn")
    parser.add_argument("--mode", choices=MODES, help="default: each in turn")
    args = parser.parse_args()
    if args.side and args.mode:
        return measure(args.side, args.mode, args.seconds)
    again = [sys.executable, "-m", __spec__.name, f"--seconds={args.seconds}"]
    return max(
        subprocess.call([*again, f"--side={side}", f"--mode={mode}"])  # A process each, so that memory stands alone.
        for side in ([args.side] if args.side else SIDES)
        for mode in ([args.mode] if args.mode else MODES)
    )


if __name__ == "__main__":
    sys.exit(main())

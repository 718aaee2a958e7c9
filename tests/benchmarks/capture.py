"""A live capture of a full bus with all views open. Start it from the checkout: python -m tests.benchmarks.capture

Another process serves a reference device over loopback TCP, which sends 4,500 messages a second besides its own. The
bench plays the partner, monitors and records, in a run and in free play. The baseline is the same window at rest.

    --load 3                    three times the messages; only a loss or a backlog counts
    --faulty --seconds 600      messages that all differ and each break a rule, for the memory
"""

import argparse
import subprocess
import sys
from array import array

from core.clock import SECOND
from core.trace.events import Traffic
from stmbench.session.jobs import PlayFromActiveStm
from testdb.library import load_library
from testdb.recording import Recording
from tests.benchmarks import busy, traffic

SIDES, MODES = ("onboard", "stm"), ("run", "free-play")
USUAL_MS, LATEST_MS = 16, 50
PARTS = 10
LEVEL_MB = 5
"""Memory counts as level if it grows by no more in the second half. It is judged from 5 minutes on."""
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
        (home / "capture.yaml").write_text(CASE.format(seconds=seconds + 5), encoding="utf-8")
        runner.start(load_library([home / "capture.yaml"], shipped=False).select([], side))
        return lambda: window.workbench.result is not None and bool(window.workbench.result.steps)
    runner.perform(PlayFromActiveStm(side))
    return lambda: runner.run.status.play_began is not None


def kept(recording, sent):
    """How many of the device's messages are in the file, in their order and byte for byte."""
    due, found = next(sent), 0
    for event in recording.events():
        if isinstance(event.body, Traffic) and event.body.frame == due:
            due, found = next(sent, None), found + 1
    return found


def measure(side, mode, seconds, load, faulty):
    from tests.benchmarks import desk  # The other processes import this module too, and have no use for Qt.

    count, go = seconds * traffic.RATE * load, busy.flag()
    with busy.served(busy.Busy, side, count, go, None, load, faulty) as url, desk.open_window(url) as (window, home):
        runner, at_rest = window.runner, desk.idle(5)
        ready = start(window, home, side, mode, seconds)
        desk.watch(lambda: ready() or not runner.active)
        processes = {"window": "self", "session": runner.run.process.pid}
        before = {name: desk.processor_time(pid) for name, pid in processes.items()}
        late, work, memory = array("f"), array("f"), {name: [] for name in processes}
        began = runner.run.status.now
        go.set()
        for _ in range(PARTS):
            turns = []
            late.extend(desk.idle(seconds / PARTS, turns))
            work.extend(turns)
            for name, pid in processes.items():
                memory[name].append(desk.megabytes(pid))
        used = {name: (desk.processor_time(pid) - before[name]) / seconds for name, pid in processes.items()}
        behind = max(0, seconds - (runner.run.status.now - began) / SECOND)
        if mode != "run":
            # A device that is behind sends the rest later.
            desk.watch(lambda: runner.run.status.now > began + (seconds + 3 + 2 * behind) * SECOND or not runner.active)
            runner.stop()
        desk.watch(lambda: not runner.active)
        with Recording.open(runner.run.recording.path) as recording:
            lost = count - kept(recording, busy.flood(side, count, faulty))
            verdicts = "".join(f", {result.verdict} {result.reason}".rstrip() for result in recording.results)
            print(f"{side}, {mode}: {lost:,} of {count:,} lost{verdicts}, {len(recording.findings):,} findings")
    print(f"  at the end, the window was {behind:.1f} s behind the bus")
    print(f"  event loop late by: {desk.spread(late)}; {sum(each >= LATEST_MS for each in late)} times {LATEST_MS} ms")
    print(f"  at rest:            {desk.spread(at_rest)}")
    print(f"  its work in a turn: {desk.spread(work)}")
    for name, sizes in memory.items():
        print(f"  {name + ':':20}{used[name]:.0%} of one core; MB: {', '.join(f'{each:.0f}' for each in sizes)}")
    slow = load == 1 and (max(late) >= LATEST_MS or sum(each > USUAL_MS for each in late) > len(late) / 100)
    growing = seconds >= 300 and any(sizes[-1] - sizes[PARTS // 2 - 1] > LEVEL_MB for sizes in memory.values())
    return 1 if lost or behind > 1 or slow or growing else 0


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seconds", type=int, default=120)
    parser.add_argument("--side", choices=SIDES, help="the device under test; default: each in turn")
    parser.add_argument("--mode", choices=MODES, help="default: each in turn")
    parser.add_argument("--load", type=int, default=1, help="so many times a full bus")
    parser.add_argument("--faulty", action="store_true", help="each message breaks a rule")
    args = parser.parse_args()
    if args.side and args.mode:
        return measure(args.side, args.mode, args.seconds, args.load, args.faulty)
    again = [sys.executable, "-m", __spec__.name, *sys.argv[1:]]
    return max(
        subprocess.call([*again, f"--side={side}", f"--mode={mode}"])  # A process each, so that memory stands alone.
        for side in ([args.side] if args.side else SIDES)
        for mode in ([args.mode] if args.mode else MODES)
    )


if __name__ == "__main__":
    sys.exit(main())

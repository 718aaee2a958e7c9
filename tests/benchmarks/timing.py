"""How late inputs leave and how exact measured delays are, over loopback TCP with all views open.

Start it from the checkout: python -m tests.benchmarks.timing [EXECUTIONS]

A case commands and releases the service brake on a schedule. The served on-board answers after a random delay, and
notes on the system's clock when each command came and each answer went. So its stamps owe nothing to the bench's, and
the figures include the way over the link. The baseline is a bare sleep on a thread of the same window.
"""

import argparse
import random
import sys
import threading
import time
from contextlib import contextmanager

from core.clock import MS, SECOND
from core.reference import make_device
from core.signals.catalogue import read_signal
from core.trace.frames import Kind, Sap
from core.trace.verdict import Verdict
from stmbench.session.settings import UNCERTAINTY
from testdb.library import load_library
from tests.benchmarks import busy

STEPS, PERIOD = 50, 170 * MS
CASE = """
format: 1
id: timing
title: The service brake follows its command
messages:
  brake0: {packets: [{STM-15: {NID_STMSTATE: DA}}, {STM-128: {M_BIEB_CMD: 3, M_BISB_CMD: 1}}]}
  brake1: {packets: [{STM-15: {NID_STMSTATE: DA}}, {STM-128: {M_BIEB_CMD: 3, M_BISB_CMD: 2}}]}
onboard:
  start: {stms: {X: {state: DA, connections: [biu]}}, mode: SN, level: "NTC ${X}", signals: {service_brake: false}}
  steps:
"""


def case():
    steps = (
        f"    - {{step: {n + 1}, text: Command, {f'at: T0 + {n * PERIOD // MS}ms, ' * bool(n)}"
        f"do: [send: brake{n % 2}], "
        f"expect: [{{signal: service_brake, becomes: {str(not n % 2).lower()}, within: 1s}}]}}\n"
        for n in range(STEPS)
    )
    return CASE + "".join(steps)


def is_command(frame):
    return frame.kind == Kind.DATA and frame.sap == Sap.BIU and any(each.nid == 128 for each in frame.decoded.packets)


class Slow:
    """The reference on-board, whose service brake takes 5 to 60 ms."""

    def __init__(self, stamps):
        self.device, self.stamps, self.rng = make_device("onboard"), stamps, random.Random(1)
        self.came, self.held, self.due = None, None, None

    @property
    def deadline(self):
        return min((each for each in (self.device.deadline, self.due) if each is not None), default=None)

    def step(self, now, frame=None):
        came, frames = time.perf_counter(), []
        if frame and is_command(frame):
            self.came = came
        for each in self.device.step(now, frame):
            if self.came and each.kind == Kind.SIGNAL and read_signal(each).name == "service_brake":
                self.held, self.due = each, now + self.rng.randrange(5 * MS, 60 * MS)
            else:
                frames.append(each)
        if self.held and self.due <= now:
            frames.insert(0, self.held)
            self.stamps.put((self.came, time.perf_counter()))
            self.came = self.held = self.due = None
        return frames


def device(stamps, go):
    return busy.Busy("onboard", 10**9, go, Slow(stamps))


@contextmanager
def sleeping():
    """Gives how late each sleep of a thread was, in ms."""
    late, over = [], threading.Event()

    def sleep():
        while not over.is_set():
            due = time.perf_counter() + PERIOD / SECOND
            time.sleep(PERIOD / SECOND)
            late.append(1000 * (time.perf_counter() - due))

    threading.Thread(target=sleep, daemon=True).start()
    yield late
    over.set()


def measure(window, executions, stamps):
    """The lateness of each input but the first, which sets T0, and the error of each measured delay, in ms."""
    from tests.benchmarks import desk

    origin = []

    def work(session):
        if session.connect("onboard"):
            link = session.station.link
            # What the system's clock read when that of the link read 0. A pause between the two readings lowers it.
            origin.append(max(time.perf_counter() - link.now() / SECOND for _ in range(100)))
        session.run(executions)

    window.runner.start([], work=work)
    desk.watch(lambda: not window.runner.active)
    recording, late, errors = window.runner.run.recording, [], []
    for result in recording.results:
        if result.verdict != Verdict.PASS:
            sys.exit(f"{result.verdict}: {result.reason}")
        checks = [result.checks[f"{number}/0"] for number in range(STEPS)]
        for number, check in enumerate(checks):
            came, went = stamps.get(timeout=5)
            late += [1000 * (came - origin[0]) - (checks[0].opened + number * PERIOD) / MS] * bool(number)
            errors.append(abs(check.measured / MS - 1000 * (went - came)))
    return late, errors


def main():
    from tests.benchmarks import desk  # The device's process imports this module too, and has no use for Qt.

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("executions", nargs="?", type=int, default=8, help=f"of {STEPS} inputs each")
    count, stamps, go, missed = parser.parse_args().executions, busy.mailbox(), busy.flag(), False
    with busy.served(device, stamps, go) as url, desk.open_window(url) as (window, home):
        (home / "timing.yaml").write_text(case(), encoding="utf-8")
        executions = load_library([home / "timing.yaml"], shipped=False).executions * count
        for bus in ("quiet", "full"):
            with sleeping() as slept:
                late, errors = measure(window, executions, stamps)
            print(f"a {bus} bus, {len(errors)} inputs")
            for name, times in (("bare sleep late by", slept), ("input late by", late), ("delay wrong by", errors)):
                share = sum(each <= UNCERTAINTY / MS for each in times) / len(times)
                print(f"  {name:20}{desk.spread(times)}; {share:.1%} within {UNCERTAINTY // MS} ms", flush=True)
                missed |= times is not slept and share < 0.99
            go.set()
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

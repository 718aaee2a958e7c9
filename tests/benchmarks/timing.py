"""How late inputs leave and how exact measured delays are, over loopback TCP with all views open.

Start it from the checkout: python -m tests.benchmarks.timing [EXECUTIONS]

A case commands and releases the service brake on a schedule. The served on-board answers after a random delay, and
notes on the system's clock when each command came and each answer went. So its stamps owe nothing to the bench's, and
the figures include the way over the link. The baseline is a bare sleep in a process of its own.
"""

import argparse
import multiprocessing
import random
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from core.clock import MS, SECOND
from core.reference import make_device
from core.signals.catalogue import read_signal
from core.trace.frames import Kind, Sap
from core.trace.verdict import Verdict
from stmbench.session.jobs import RunCases
from stmbench.session.settings import UNCERTAINTY
from testdb.library import load_library
from tests.benchmarks import busy

STEPS, PERIOD = 50, 170 * MS
EXACT_MS = 3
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
        f"    - {{step: {n + 1}, text: Command, {f'at: T0 + {n * PERIOD // MS}ms, ' if n else ''}"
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


def sleep(naps, over):
    """In a process of its own: how late each sleep is, in ms."""
    late = []
    while not over.is_set():
        due = time.perf_counter() + PERIOD / SECOND
        time.sleep(PERIOD / SECOND)
        late.append(1000 * (time.perf_counter() - due))
    naps.put(late)


@contextmanager
def sleeping():
    late, naps, over = [], busy.mailbox(), busy.flag()
    sleeper = multiprocessing.get_context("spawn").Process(target=sleep, args=(naps, over), daemon=True)
    sleeper.start()
    yield late
    over.set()
    late += naps.get(timeout=60)
    sleeper.join()


@dataclass(frozen=True)
class Timed(RunCases):
    """It notes in a file what the system's clock read when that of the link read 0."""

    origin: Path

    def perform(self, session):
        if session.connect("onboard"):
            link = session.station.link
            # A pause between the two readings lowers it.
            origin = max(time.perf_counter() - link.now() / SECOND for _ in range(100))
            self.origin.write_text(repr(origin), encoding="ascii")
        super().perform(session)


def hog():
    """Keeps the window's thread and its interpreter for half a second, as a large collection or repaint would."""
    end = time.perf_counter() + 0.5
    while time.perf_counter() < end:
        sorted(range(200_000), key=float)


def measure(window, job, stamps, meanwhile):
    """The lateness of each input but the first, which sets T0, and the error of each measured delay, in ms."""
    from tests.benchmarks import desk

    window.runner.perform(job)
    while window.runner.active:
        desk.idle(0.5)
        meanwhile()
    recording, late, errors = window.runner.run.recording, [], []
    origin = float(job.origin.read_text(encoding="ascii"))
    for result in recording.results:
        if result.verdict != Verdict.PASS:
            sys.exit(f"{result.verdict}: {result.reason}")
        checks = [result.checks[f"{number}/0"] for number in range(STEPS)]
        for number, check in enumerate(checks):
            came, went = stamps.get(timeout=5)
            if number:
                late.append(1000 * (came - origin) - (checks[0].opened + number * PERIOD) / MS)
            errors.append(abs(check.measured / MS - 1000 * (went - came)))
    return late, errors


def main():
    from tests.benchmarks import desk  # The other processes import this module too, and have no use for Qt.

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("executions", nargs="?", type=int, default=8, help=f"of {STEPS} inputs each")
    count, stamps, go, missed = parser.parse_args().executions, busy.mailbox(), busy.flag(), False
    with busy.served(device, stamps, go) as url, desk.open_window(url) as (window, home):
        (home / "timing.yaml").write_text(case(), encoding="utf-8")
        executions = load_library([home / "timing.yaml"], shipped=False).executions * count
        job = Timed(tuple(executions), home / "origin")
        rounds = {"a quiet bus": lambda: None, "a full bus": lambda: None, "a full bus and a busy window": hog}
        for title, meanwhile in rounds.items():
            with sleeping() as slept:
                late, errors = measure(window, job, stamps, meanwhile)
            print(f"{title}, {len(errors)} inputs")
            for name, times, limit in (
                ("bare sleep late by", slept, EXACT_MS),
                ("input late by", late, UNCERTAINTY // MS),
                ("delay wrong by", errors, EXACT_MS),
            ):
                share = sum(each <= limit for each in times) / len(times)
                print(f"  {name:20}{desk.spread(times)}; {share:.1%} within {limit} ms", flush=True)
                missed |= times is not slept and share < 0.99
            go.set()
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

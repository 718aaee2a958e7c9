"""Devices and jobs that make trouble within the session's process, where a test cannot patch anything."""

import logging
import random
import threading
from dataclasses import dataclass, replace
from functools import partial
from unittest.mock import patch

from core.reference import make_device
from core.trace.events import Note
from core.trace.frames import Hello, Kind
from drivers import tcp
from stmbench.session.jobs import Job, RunCases


class Lacking:
    def __init__(self, signals, side):
        self.signals, self.device = signals, make_device(side)

    @property
    def deadline(self):
        return self.device.deadline

    def step(self, now, frame=None):
        frames = self.device.step(now, frame)
        kept = [each for each in frames if each.kind != Kind.SIGNAL or each.json()["name"] not in self.signals]
        return [self.hello(each) if each.kind == Kind.HELLO else each for each in kept]

    def hello(self, frame):
        hello = Hello.parse(frame)
        return replace(hello, signals=tuple(name for name in hello.signals if name not in self.signals)).frame()


def without(*signals):
    """Makes a reference device that does not offer these signals, which leaves them to the operator."""
    return partial(Lacking, signals)


class OnAFullDisk(RunCases):
    def perform(self, session):
        store = session.trace._store
        with store._lock:
            store._db.execute("PRAGMA max_page_count = 1")
        session.station.record(Note(random.Random(1).randbytes(9000).hex()))  # More than its pages have room for.
        super().perform(session)


class NeverConnecting(RunCases):
    def perform(self, session):
        released = threading.Event()
        with patch.object(tcp, "connect", lambda *_, **__: released.wait()):
            super().perform(session)
        released.set()


class Stuck(Job):
    """As in an adapter's driver: it hears no Stop."""

    def perform(self, session):
        session.begin()
        threading.Event().wait()


class Faulty(Job):
    def perform(self, session):
        logging.getLogger(__name__).warning("about to divide")
        return 1 / 0


@dataclass(frozen=True)
class Noting(Job):
    """A job with no link and no loop, as an import is."""

    count: int

    def perform(self, session):
        session.begin()
        for number in range(self.count):
            session.station.record(Note(f"note {number}"))
        session.controls.publish(state="running", done=self.count, total=self.count)

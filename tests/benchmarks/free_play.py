"""Free play on a full bus. Start it from the checkout: python -m tests.benchmarks.free_play [SECONDS]

A reference device is served over loopback TCP by another process, and sends 4,500 messages a second besides its own.
The bench plays the partner, monitors and records. It reports its CPU time as a share of the bus's time, and its memory.
"""

import argparse
import multiprocessing
import sys
import tempfile
import threading
import time
from contextlib import closing
from pathlib import Path

from core.clock import MS, SECOND
from core.events import Traffic
from core.frames import Frame, Kind, Sap
from core.language import encode_message
from core.reference import make_device
from drivers.controls import Controls
from drivers.free_play import FreePlay
from drivers.server import Server, listen
from drivers.session import Session, Settings
from testdb.recording import Recording
from tests.benchmarks import traffic
from tests.benchmarks.recording import peak_megabytes

BURST = 10 * MS
QUIET = 15 * SECOND
"""The set-up is over by then."""


class Busy:
    """An on-board with a very quick odometer, or an STM that records all the time."""

    def __init__(self, side):
        self.device, self.side, self.due, self.count = make_device(side), side, None, 0
        self.odometer = traffic.odometer()
        report = (15, {"NID_STMSTATE": "DA"})
        records = (encode_message(20, [report, (161, {"T_JD": n, "M_DATA": f"{n:08x}"})]) for n in range(6000))
        self.records = [Frame.data(20, Sap.JURIDICAL, each) for each in records] if side == "stm" else []

    @property
    def deadline(self):
        return min((each for each in (self.device.deadline, self.due) if each is not None), default=None)

    def step(self, now, frame=None):
        frames = [each for each in self.device.step(now, frame) if not self.count or each.sap != Sap.ODOMETER]
        self.due = now + QUIET if self.due is None else self.due
        while self.due <= now:
            self.due += BURST
            for _ in range(traffic.RATE * BURST // SECOND):
                self.count += 1
                frames.append(self.records[self.count % 6000] if self.records else self.odometer(self.count).frame)
        return frames


def serve(side, urls):
    device = Busy(side)
    with closing(listen("tcp://127.0.0.1:0")) as listener:
        urls.put(listener.url)
        Server(lambda: device).run(listener)


def measure(side, seconds):
    urls, counted = multiprocessing.Queue(), [0]
    server = multiprocessing.Process(target=serve, args=(side, urls), daemon=True)
    server.start()

    def count(event):
        counted[0] += isinstance(event.body, Traffic) and event.body.from_device and event.body.frame.kind == Kind.DATA

    with tempfile.TemporaryDirectory() as folder, Recording.create(Path(folder) / "bus.stmrec") as recording:
        session = Session(Settings(urls.get(timeout=60)), recording, Controls(), count)
        sys.setswitchinterval(0.001)  # As in the window.
        thread = threading.Thread(target=FreePlay().from_active_stm, args=(session, side))
        thread.start()
        time.sleep(QUIET / SECOND + 2)
        marks = []
        for _ in range(4):
            marks.append((time.monotonic(), time.process_time(), counted[0], peak_megabytes()))
            time.sleep(seconds / 3 * (len(marks) < 4))
        session.controls.stop()
        thread.join()
    server.terminate()
    real, cpu, messages = (marks[-1][at] - marks[0][at] for at in range(3))
    share = cpu / (messages / traffic.RATE)
    peaks = ", ".join(f"{mark[3]:.0f}" for mark in marks if mark[3])
    print(f"{side} under test: {messages / real:,.0f} messages/s, CPU {share:.2f} of the bus's time, peak MB {peaks}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", nargs="?", type=float, default=60)
    length = parser.parse_args().seconds
    for role in ("onboard", "stm"):
        process = multiprocessing.Process(target=measure, args=(role, length))  # For a peak of its own.
        process.start()
        process.join()

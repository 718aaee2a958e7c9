"""The window: its start beside a bare one, a live capture of a full bus, and a long recording beside a short one.

python -m tests.benchmarks.window [--seconds 120] [--messages 1000000]
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from drivers.session import Settings
from gui.app import keep_responsive
from gui.docks import BOTTOM, DOCKS
from gui.window import MainWindow
from gui.workbench import Workbench
from tests.benchmarks import traffic

PROBE_MS = 10
BARE = """
import os, time
from PySide6.QtWidgets import QApplication, QMainWindow
app = QApplication([]); window = QMainWindow(); window.show(); app.processEvents()
print(time.process_time(), flush=True); os._exit(0)
"""
OURS = """
import os, time
from PySide6.QtWidgets import QApplication
QApplication.exec = lambda app: (app.processEvents(), print(time.process_time(), flush=True), os._exit(0))
from cli.main import main
main([])
"""


def start_time(script):
    """In CPU time, which other work on the machine disturbs least."""
    return float(subprocess.run([sys.executable, "-c", script], check=True, capture_output=True).stdout)


def megabytes():
    statm = Path("/proc/self/statm")
    return int(statm.read_text("ascii").split()[1]) * 4096 / 2**20 if statm.exists() else float("nan")


def clocks():
    return time.perf_counter(), time.process_time()


def watch(done):
    """Run the event loop until `done`. Gives how late each probe came, and the most CPU time between two, in ms."""
    loop, stamps = QEventLoop(), [clocks()]
    timer = QTimer(interval=PROBE_MS, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: (stamps.append(clocks()), done() and loop.quit()))
    timer.start()
    loop.exec()
    timer.stop()
    late = sorted(max(0, 1000 * (after[0] - before[0]) - PROBE_MS) for before, after in pairwise(stamps))
    return late, max(1000 * (after[1] - before[1]) for before, after in pairwise(stamps))


def lateness(watched):
    """On a busy machine, only the CPU time says what the window itself has cost."""
    late, busy = watched
    usual, worst = late[len(late) * 99 // 100], late[-1]
    return f"late by {usual:.0f} ms (99 %), {worst:.0f} ms (worst); longest turn {busy:.0f} ms CPU"


def open_window():
    window = MainWindow(Workbench(Settings()))
    window.show()
    for dock in DOCKS:
        if dock.area == BOTTOM and dock.shown:
            window.reveal(dock.name)
            window.addDockWidget(BOTTOM, window.docks[dock.name], Qt.Orientation.Horizontal)
    window.display.show()
    ready = time.perf_counter() + 1
    watch(lambda: time.perf_counter() > ready)
    keep_responsive(window)
    return window


def capture(window, seconds):
    count, memory, behind = seconds * traffic.RATE, [], []

    def feed(session):
        events, began = traffic.events(count), None
        for event in events:
            if event.time and began is None:
                began = time.perf_counter()
            if began and event.seq % 45 == 0:
                time.sleep(max(0, began + event.time / 1e6 - time.perf_counter()))
            if event.seq % (count // 4) == 100:
                memory.append(megabytes())
            session.station.now = event.time
            session.station.record(event.body)
        behind.append(time.perf_counter() - began - seconds)

    cpu = time.process_time()
    window.runner.start([], work=feed)
    late = watch(lambda: not window.runner.active)
    trace = window.bench.trace
    kept = len(trace) - len(trace.findings) - 5
    print(f"capture of {count:,} messages in {seconds} s: {kept:,} kept, {behind[0]:.2f} s behind at the end")
    print(f"  {(time.process_time() - cpu) / seconds:.0%} of one core")
    print(f"  {lateness(late)}; memory by quarters {', '.join(f'{each:.0f}' for each in (*memory, megabytes()))} MB")


def browse(window, path):
    bench, rng, began = window.bench, random.Random(1), time.perf_counter()
    window.files.open(path)
    watch(lambda: bench.opened is not None and bench.opened.path == path)
    opened = time.perf_counter() - began
    late = watch(lambda: window.trace.table.rows.searched == bench.count and window.diagram.taken == bench.count)
    read = time.perf_counter() - began
    times = []
    for _ in range(31):
        began = time.perf_counter()
        bench.select(rng.randrange(bench.count))
        window.repaint()
        times.append(time.perf_counter() - began)
    print(
        f"{bench.count:>9,} events: shown in {1000 * opened:.0f} ms, all rows there in {read:.1f} s, {lateness(late)}"
    )
    print(f"  select and rewind {1000 * statistics.median(times):.0f} ms, {megabytes():.0f} MB")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=120)
    parser.add_argument("--messages", type=int, default=1_000_000)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["STMBENCH_HOME"] = home
        # An installed program has its byte code.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(home, "code"))
        bare, ours = map(min, zip(*[(start_time(BARE), start_time(OURS)) for _ in range(6)], strict=True))
        print(f"start: {ours:.2f} s, a bare window {bare:.2f} s: {ours / bare:.1f}x")
        app = QApplication([])
        window = open_window()
        capture(window, args.seconds)
        for count in (1000, args.messages):
            browse(window, traffic.record(Path(home, f"{count}.stmrec"), count))
        window.close()
        app.quit()


if __name__ == "__main__":
    main()

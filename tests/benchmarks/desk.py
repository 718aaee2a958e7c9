"""What the benchmarks of the window share: a window with all views open, and a probe of its event loop."""

import os
import tempfile
import time
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from gui.app import keep_responsive
from gui.shell.docks import BOTTOM, DOCKS
from gui.window import MainWindow
from gui.workbench import Workbench
from stmbench.session.settings import Settings
from tests.benchmarks import need_display

PROBE_MS = 5


@contextmanager
def open_window(link="sim:"):
    """The main window with trace, plots and findings side by side, and the DMI. Also gives its empty home folder."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["STMBENCH_HOME"] = home
        need_display()
        app = QApplication.instance() or QApplication([])
        window = MainWindow(Workbench(Settings(link)))
        window.resize(1600, 960)
        window.show()
        keep_responsive(window)
        for dock in DOCKS:
            if dock.area == BOTTOM and dock.shown:
                window.reveal(dock.name)
                window.addDockWidget(BOTTOM, window.docks[dock.name], Qt.Orientation.Horizontal)
        window.display.show()
        idle(1)
        try:
            yield window, Path(home)
        finally:
            window.close()
            app.processEvents()


def watch(done, work=None):
    """Run the event loop until `done`. Gives how late each probe came, in ms.

    `work` gets the processor time that the window's thread took between the probes, which no other program can move.
    """
    loop, stamps = QEventLoop(), []

    def probe():
        stamps.append((time.perf_counter(), time.thread_time()))
        if len(stamps) > 1 and done():
            loop.quit()

    probe()
    timer = QTimer(interval=PROBE_MS, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(probe)
    timer.start()
    loop.exec()
    timer.stop()
    if work is not None:
        work += [1000 * (after[1] - before[1]) for before, after in pairwise(stamps)]
    return [max(0, 1000 * (after[0] - before[0]) - PROBE_MS) for before, after in pairwise(stamps)]


def idle(seconds, work=None):
    end = time.perf_counter() + seconds
    return watch(lambda: time.perf_counter() > end, work)


def spread(milliseconds):
    ordered = sorted(milliseconds)
    middle, most = ordered[len(ordered) // 2], ordered[len(ordered) * 99 // 100]
    return f"median {middle:.1f} ms, 99 % {most:.1f} ms, worst {ordered[-1]:.1f} ms"


def megabytes(pid="self"):
    """Of memory. It is read from /proc, and so unknown on other systems, as is `processor_time`."""
    statm = Path(f"/proc/{pid}/statm")
    return int(statm.read_text("ascii").split()[1]) * 4096 / 2**20 if statm.exists() else float("nan")


def processor_time(pid="self"):
    stat = Path(f"/proc/{pid}/stat")
    if not stat.exists():
        return float("nan")
    user, system = stat.read_text("ascii").rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

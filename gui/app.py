"""Start Qt and show the window."""

import gc
import logging
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from gui.parts.tasks import leave_behind
from gui.shell.crash import CrashHandler, LogHandler
from gui.window import TITLE, MainWindow
from gui.workbench import Workbench
from stmbench.session.settings import Settings

SWITCH_INTERVAL = 0.001
"""Python's default lets a busy task keep the window waiting 5 ms at each of its many calls from Qt."""
_NEVER = 2**30


def show_window(app: QApplication, settings: Settings, folders: Sequence[Path], files: Sequence[Path]) -> int:
    app.setApplicationName(TITLE)
    window = MainWindow(Workbench(settings, folders))
    sys.excepthook = CrashHandler(window)
    logging.getLogger().addHandler(LogHandler(logging.WARNING))
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, window.close))
    window.show()
    if files:
        window.files.open_all(files)
    keep_responsive(window)
    status = app.exec()
    leave_behind(status)
    return status


def keep_responsive(window: MainWindow) -> None:
    sys.setswitchinterval(SWITCH_INTERVAL)
    # What is loaded by now stays, and a collection that walked it all would make the window stutter.
    gc.freeze()
    gc.enable()
    # A full collection takes up to 0.1 s, which would show as a stutter. It waits for the run's end.
    usual = gc.get_threshold()
    window.runner.started.connect(lambda: gc.set_threshold(*usual[:2], _NEVER))
    window.runner.finished.connect(lambda: gc.set_threshold(*usual))
    # On a full bus as much is freed as is made, so young objects would pile up, and then take 20 ms to collect.
    window.workbench.polled.connect(lambda: window.runner.active and gc.collect(1))

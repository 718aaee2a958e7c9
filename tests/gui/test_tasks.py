"""Slow work of a dialog."""

import subprocess
import sys
import threading
from pathlib import Path

from core.errors import InputError
from gui.parts.tasks import Worker

STUCK = """
import sys, time
from concurrent.futures import ThreadPoolExecutor
from PySide6.QtCore import QTimer
from cli.main import main
from gui.parts.tasks import Task
from gui.window import MainWindow

def show(window, event):
    Task(lambda _: ThreadPoolExecutor().submit(time.sleep, 600).result())
    QTimer.singleShot(100, window.close)

MainWindow.showEvent = show
sys.exit(main([]))
"""


def test_a_later_task_cancels_the_earlier_and_drops_its_result(qtbot, qapp):
    worker, results, ended = Worker(qapp), [], threading.Event()

    def slow(task):
        while not task.cancelled():
            ended.wait(0.005)
        ended.set()
        return "stale"

    worker.start(slow, results.append)
    worker.start(lambda _: ended.wait(5) and "fresh", results.append)
    qtbot.waitUntil(lambda: not worker.busy)
    assert results == ["fresh"]


def test_a_users_mistake_is_handed_to_the_dialog(qtbot, qapp):
    def refuse(_):
        raise InputError("no such port")

    worker = Worker(qapp)
    with qtbot.waitSignal(worker.failed) as told:
        worker.start(refuse, print)
    assert told.args == ["no such port"]


def test_a_stuck_driver_does_not_keep_the_program_alive():
    done = subprocess.run([sys.executable, "-c", STUCK], cwd=Path(__file__).parents[2], timeout=60)
    assert done.returncode == 0

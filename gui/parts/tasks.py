"""The window's one way to do slow work: on a thread, from which its result comes back to the window's.

Work whose recording the window follows is no task, but a job of the session's process.
"""

import os
import threading
from collections.abc import Callable
from time import monotonic
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from core.errors import InputError
from drivers.link import LinkError
from stmbench.session import process

T = TypeVar("T")

_POLL_MS = 15
_under_way: set["Task"] = set()


class Task:
    """What the work sees. It holds nothing of Qt, so it may outlive its dialog."""

    def __init__(self, work: Callable[["Task"], object]) -> None:
        self.stage = ("", 0, 0)
        self.result: Any = None
        self.error: Exception | None = None
        self._cancel = threading.Event()
        self.thread = threading.Thread(target=self._run, args=(work,), name="task", daemon=True)
        _under_way.add(self)
        self.thread.start()

    def cancel(self) -> None:
        self._cancel.set()

    def cancelled(self) -> bool:
        return self._cancel.is_set()

    def progress(self, stage: str, done: int, total: int) -> None:
        self.stage = stage, done, total

    def _run(self, work: Callable[["Task"], object]) -> None:
        try:
            self.result = work(self)
        except Exception as error:  # The window's thread tells the user.
            self.error = error
        finally:
            _under_way.discard(self)


class Worker(QObject):
    """One task at a time. Starting another cancels the one before and drops its result."""

    failed = Signal(str)
    progressed = Signal(str, int, int)
    changed = Signal()
    """It has become busy, or idle."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._task: Task | None = None
        self._done: Callable[[Any], object] = lambda _: None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._task is not None

    def start(self, work: Callable[[Task], T], done: Callable[[T], object]) -> None:
        if self._task:
            self._task.cancel()
        self._task, self._done = Task(work), done
        self._timer.start()
        self.changed.emit()

    def cancel(self) -> None:
        """Ask the work to end. What it returns is still delivered: it may have finished just in time."""
        if self._task:
            self._task.cancel()

    def drop(self) -> None:
        """Ask the work to end, and hear no more of it."""
        self.cancel()
        self._task = None
        self._timer.stop()
        self.changed.emit()

    def _poll(self) -> None:
        if (task := self._task) is None:
            return
        if task.thread.is_alive():
            self.progressed.emit(*task.stage)
            return
        self.drop()
        if isinstance(task.error, InputError | LinkError):
            self.failed.emit(str(task.error))
        elif task.error:
            raise task.error
        else:
            self._done(task.result)


def end_all(seconds: float) -> None:
    """For closing the window: cancel all work, and give it this long to clear away its half-written files."""
    import multiprocessing

    tasks, end = list(_under_way), monotonic() + seconds
    for task in tasks:
        task.cancel()
    for task in tasks:
        while task.thread.is_alive() and monotonic() < end:
            # The workers of the fault matrix hold nothing of value, and take seconds to notice a cancel.
            for child in multiprocessing.active_children():
                if child.name != process.NAME:
                    child.terminate()
            task.thread.join(0.02)


def leave_behind(status: int) -> None:
    """End the process here if work is still stuck, say in an adapter's driver. Python would wait for its threads."""
    if _under_way:
        os._exit(status)

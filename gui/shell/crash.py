"""An unexpected exception is written to a log file and shown in a dialog. The window and its run go on."""

import logging
import sys
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.version import VERSION
from gui.parts.widgets import tell
from testdb.disk import data_folder

_LARGEST_LOG = 2**20


def log_path() -> Path:
    return data_folder() / "stmbench.log"


def _log(text: str) -> bool:
    path = log_path()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{datetime.now().astimezone():%Y-%m-%d %H:%M:%S %z} STM Bench {VERSION}\n{text}\n")
        return True
    return False


class LogHandler(logging.Handler):
    """For what the session logs when it gives ERROR for a fault of the bench."""

    def emit(self, record: logging.LogRecord) -> None:
        _log(self.format(record))


class CrashHandler:
    """For `sys.excepthook`."""

    def __init__(self, window: QWidget) -> None:
        self._window = window
        self._told: set[object] = set()

    def __call__(self, kind: type[BaseException], error: BaseException, stack: TracebackType | None) -> None:
        # What fails in a tick or a repaint fails again at the next, and one dialog is enough.
        place = (kind, *((each.filename, each.lineno) for each in traceback.extract_tb(stack)[-1:]))
        mark = str(error) if isinstance(error, InputError) else place
        if mark in self._told:
            return
        self._told.add(mark)
        text, details = str(error), ""
        if not isinstance(error, InputError):
            details = "".join(traceback.format_exception(kind, error, stack))
            logged = _log(details)
            if not logged and sys.stderr:
                sys.stderr.write(details)
            text = (
                f"STM Bench met an error of its own: {kind.__name__}: {text[:300]}\n\n"
                "The recording is kept, and a run goes on. If a view looks wrong, start the program again."
            ) + (f"\n\nWhen you report this, send {log_path()}." if logged else "")
        QTimer.singleShot(0, self._window, lambda: self._tell(text, details, mark))

    def _tell(self, text: str, details: str, mark: object) -> None:
        box = tell(self._window, text, details)
        if not details:
            box.finished.connect(lambda _: QTimer.singleShot(5000, lambda: self._told.discard(mark)))

"""What the commands share at a terminal: notes, a line of progress, and an orderly end on Ctrl-C."""

import io
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Self


def note(text: str) -> None:
    """A note that cannot be written is dropped: it must not end the work that it tells of."""
    with suppress(OSError):
        print(f"stmbench: {text}", file=sys.stderr, flush=True)


def output_lost(error: OSError) -> str:
    """Give up standard output, which Python would else try to flush again at exit, and say why."""
    sys.stdout = io.StringIO()
    return f"cannot write to standard output: {error.strerror or error}"


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in text)


class ProgressLine:
    """One line of a terminal that is written over, and wiped at the end. It waits `quiet` seconds to appear."""

    def __init__(self, quiet: float = 0) -> None:
        self._due = time.monotonic() + quiet
        self._line = ""

    def __enter__(self) -> Self:
        return self

    def show(self, line: str) -> None:
        line = line.ljust(len(self._line))
        if line != self._line and time.monotonic() >= self._due and sys.stderr.isatty():
            self._line = line
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def __exit__(self, *_: object) -> None:
        if self._line:
            print(f"\r{' ' * len(self._line)}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def on_interrupt(stop: Callable[[], None]) -> Iterator[None]:
    """Ctrl-C and SIGTERM call `stop`, which may interrupt any code and so must take no lock."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = {number: signal.signal(number, lambda *_: stop()) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)

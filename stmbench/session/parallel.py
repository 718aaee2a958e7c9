"""A run on `sim:` that several processes share, with the very events that one process would record.

An execution on `sim:` gets a fresh device whose clock starts at 0, so it can run anywhere and at any time. The session
goes through the executions in their order as ever, and takes the events of those that have run ahead. Whatever a worker
does not deliver, the session runs itself. So a lost worker costs time, and never a verdict.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import IO, Self

from core.engine.procedure import Procedure
from core.trace.events import Event
from core.trace.trace import Trace
from stmbench.session import worker
from stmbench.session.controls import Controls
from stmbench.session.moving import Stretch
from stmbench.session.session import Session
from stmbench.session.settings import Settings
from stmbench.session.worker import Work

MAX_JOBS = 32
WORTH_A_PROCESS = 12
"""Executions. Fewer are over before another process has started."""
_IN_HAND = 2
"""A worker knows its next execution beforehand, so that it never waits for its busy parent."""
_AHEAD = 128
"""How far the workers may get ahead, which bounds the memory while an operator thinks."""
_PATIENCE_S = 2.0
"""For a worker's result, when there is nothing else to do."""


def cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def processes_for(work: Work, jobs: int | None) -> int:
    """How many share the work, this one included. None for `jobs` takes all the cores that it is worth."""
    settings = work.settings
    # Only these settings are known to leave an execution independent of when it starts.
    plain = Settings(settings.link, settings.profile, settings.profile_text, settings.faults, settings.speed)
    if not settings.simulated or settings != replace(
        plain, odd=settings.odd, bus=settings.bus, adaptor=settings.adaptor, keep_going=settings.keep_going
    ):
        return 1
    wanted = jobs or min(cores(), len(work.executions) // WORTH_A_PROCESS)
    return max(1, min(wanted, len(work.executions), MAX_JOBS))


class Workers:
    """The other processes, which start at once. Each has a thread here that hands out executions and takes results."""

    def __init__(self, work: Work, count: int) -> None:
        self._work = work
        self._changed = threading.Condition()
        self._turn = 0
        self._handed_out = 0
        """All executions before this one are somebody's."""
        self._results: dict[int, Stretch | None] = {}
        self._closed = False
        self.processes: list[subprocess.Popen[bytes]] = []
        self._threads: list[threading.Thread] = []
        self.delivered = 0
        self.lost = 0
        """Workers that ended before their time."""
        with suppress(OSError):  # With fewer processes the run is slower, and the same.
            job = pickle.dumps(work) if count else b""
            for _ in range(count):
                self.processes.append(process := _start_process())
                self._threads.append(threading.Thread(target=self._attend, args=(process, job), daemon=True))
                self._threads[-1].start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        for process in self.processes:
            process.kill()
        for thread in self._threads:
            thread.join()

    def next_stretch(self, stopped: Callable[[], bool]) -> Stretch | None:
        """That of the execution whose turn it is. None if the caller has to run it."""
        while not stopped():
            with self._changed:
                if self._turn == self._handed_out or self._turn in self._results:
                    break
                if (spare := self._hand_out()) is None:
                    self._changed.wait_for(lambda: self._turn in self._results, _PATIENCE_S)
                    break
            self._keep(spare, self._work.run_alone(spare, stopped))
        with self._changed:
            stretch = self._results.pop(self._turn, None)
            self._turn += 1
            self._handed_out = max(self._handed_out, self._turn)
            self._changed.notify_all()
        return None if stopped() else stretch

    def _hand_out(self) -> int | None:
        """Needs the lock."""
        if self._handed_out >= min(len(self._work.executions), self._turn + _AHEAD):
            return None
        self._handed_out += 1
        return self._handed_out - 1

    def _keep(self, number: int, stretch: Stretch | None) -> None:
        with self._changed:
            if number >= self._turn:
                self._results[number] = stretch
            self._changed.notify_all()

    def _attend(self, process: subprocess.Popen[bytes], job: bytes) -> None:
        in_hand: deque[int] = deque()
        # Closing the pipe to a dead process may fail too.
        with suppress(OSError), process:
            assert process.stdin and process.stdout
            try:
                _send(process.stdin, job)
                pickle.load(process.stdout)
                while self._refill(in_hand, process.stdin):
                    stretch = pickle.load(process.stdout)
                    self.delivered += 1 if stretch else 0
                    self._keep(in_hand.popleft(), stretch)
            except Exception:  # Half a pickle can raise anything.
                self.lost += 0 if self._closed else 1
            finally:
                process.kill()
                for number in in_hand:
                    self._keep(number, None)

    def _refill(self, in_hand: deque[int], pipe: IO[bytes]) -> bool:
        """False once the run is over."""
        with self._changed:
            while not self._closed:
                while len(in_hand) < _IN_HAND and (number := self._hand_out()) is not None:
                    in_hand.append(number)
                    _send(pipe, pickle.dumps(number))
                if in_hand:
                    return True
                self._changed.wait()
        return False


def _send(pipe: IO[bytes], data: bytes) -> None:
    pipe.write(data)
    pipe.flush()


def _start_process() -> subprocess.Popen[bytes]:
    """Not through multiprocessing, whose workers import the main script, and get Ctrl-C while they start."""
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {worker.__name__} import main; main()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


class SharedSession(Session):
    """It must be given just the executions that the workers have."""

    def __init__(
        self,
        workers: Workers,
        settings: Settings,
        trace: Trace,
        controls: Controls | None = None,
        listener: Callable[[Event], None] | None = None,
    ) -> None:
        super().__init__(settings, trace, controls, listener)
        self._workers = workers

    def execute(self, procedure: Procedure, *, then_play: bool = False) -> None:
        stretch, station = self._workers.next_stretch(lambda: self.controls.stopped), self.station
        if stretch is None:
            super().execute(procedure, then_play=then_play)
            return
        for time, body in stretch.moved(station.next_seq, station.now):
            station.copy_in(time, body)

    def end(self) -> None:
        self._workers.close()
        super().end()

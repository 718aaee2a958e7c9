"""Work out the fault matrix: the shipped cases against each fault of the reference devices (docs/faults.md).

Nothing is stored between runs. The work is shared among processes that are spawned, as Windows has no other way.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from multiprocessing.synchronize import Event
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

from core.errors import InputError
from core.reference import FAULTS, check_faults
from core.trace.frames import Side
from core.trace.verdict import Verdict
from core.version import VERSION
from core.views.matrix import Matrix, Outcome, Row
from stmbench.session.parallel import cores
from stmbench.trials.trials import Trials
from testdb.library import Execution, load_library

Progress: TypeAlias = Callable[[str, int, int], None]
"""Told the name of the stage, and how many of its tasks are done, of how many."""

_Task: TypeAlias = tuple[Callable[..., Any], *tuple[Any, ...]]
"""A method of Trials, and its arguments."""

_MOST_JOBS = 8
"""Each process holds all the sound runs in its memory."""
_FEW_FAULTS = 3
"""For so few, starting processes takes longer than the work."""
_POLL_S = 0.1


class _Cancelled(Exception):
    pass


def run_matrix(
    faults: Sequence[str] = (),
    *,
    full: bool = False,
    quick: bool = False,
    cases: Sequence[str] = ("all",),
    jobs: int | None = None,
    progress: Progress = lambda stage, done, total: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Matrix | None:
    """Blocks, and calls `progress` and `cancelled` on the caller's thread. None if cancelled. Raises InputError.

    No `faults` means all. `cases` are CASE words. `jobs` is the number of processes; 1 works in this one.
    `quick` takes the nearest case first, whoever wrote it, and so does not find the gaps in the standard's.
    """
    check_faults(faults)
    names = list(dict.fromkeys(faults or FAULTS))
    executions = _executions(cases)
    if jobs is None:
        jobs = 1 if len(names) <= _FEW_FAULTS else min(cores(), _MOST_JOBS)
    started = datetime.now().astimezone().isoformat(timespec="seconds")
    try:
        with _workers(jobs, cases) as pool:
            search = _Search(executions, names, pool, progress, cancelled)
            search.run_sound()
            search.try_faults(Trials.whole_row if full else Trials.find_any_case if quick else Trials.find_case)
            if not full and not faults:
                search.try_idle_cases()
    except _Cancelled:
        return None
    except BrokenProcessPool:
        raise InputError(
            "a worker process of the fault matrix ended unexpectedly; try one process (--jobs 1)"
        ) from None
    return Matrix(VERSION, started, full, bool(faults), tuple(search.sound.values()), search.rows(), quick and not full)


def _executions(cases: Sequence[str]) -> list[Execution]:
    library = load_library()
    if library.problems:
        raise InputError(str(library.problems[0]))
    return library.select(cases)


class _Search:
    def __init__(
        self,
        executions: list[Execution],
        faults: list[str],
        pool: ProcessPoolExecutor | None,
        progress: Progress,
        cancelled: Callable[[], bool],
    ) -> None:
        self._executions = executions
        self._pool = pool
        self._progress = progress
        self._cancelled = cancelled
        self._trials = Trials(executions, cancelled)
        self._tried: dict[str, dict[int, Outcome]] = {fault: {} for fault in faults}
        self.sound: dict[int, Outcome] = {}

    def run_sound(self) -> None:
        sides = {FAULTS[fault].role for fault in self._tried}
        indexes = [index for index, each in enumerate(self._executions) if each.side in sides]
        outcomes = self._do("Sound devices", [(Trials.sound, index) for index in indexes])
        self.sound = dict(zip(indexes, outcomes, strict=True))

    def try_faults(self, method: Callable[..., dict[int, Outcome]]) -> None:
        tasks: list[_Task] = [(method, fault, self._usable(FAULTS[fault].role)) for fault in self._tried]
        self._tried = dict(zip(self._tried, self._do("Faults", tasks), strict=True))

    def try_idle_cases(self) -> None:
        """A procedure that was never the first to catch a fault must still show that it can fail."""
        proven = {(each.case, each.side) for row in self.rows() for each in row.failures}
        idle: dict[tuple[str, Side], list[int]] = {}
        for index in (*self._usable("onboard"), *self._usable("stm")):
            procedure = self._executions[index].case, self._executions[index].side
            if procedure not in proven:
                idle.setdefault(procedure, []).append(index)
        tasks: list[_Task] = [
            (Trials.find_fault, [fault for fault in self._tried if FAULTS[fault].role == side], indexes)
            for (_, side), indexes in idle.items()
        ]
        for found in self._do("Cases", tasks):
            for (fault, index), outcome in found:
                self._tried[fault][index] = outcome

    def rows(self) -> tuple[Row, ...]:
        return tuple(
            Row(FAULTS[fault], tuple(tried[index] for index in sorted(tried))) for fault, tried in self._tried.items()
        )

    def _usable(self, side: Side) -> list[int]:
        """A FAIL proves nothing of a fault unless the sound device passes."""
        return [index for index, each in self.sound.items() if each.side == side and each.verdict == Verdict.PASS]

    def _do(self, stage: str, tasks: Sequence[_Task]) -> list[Any]:
        """The result of each task, in their order."""

        def report(done: int) -> None:
            if self._cancelled():
                raise _Cancelled
            self._progress(stage, done, len(tasks))

        report(0)
        if self._pool is None:
            results = []
            for method, *arguments in tasks:
                results.append(method(self._trials, *arguments))
                report(len(results))
            return results
        futures = [self._pool.submit(_work, *task) for task in tasks]
        waiting = set(futures)
        while waiting:
            waiting = wait(waiting, _POLL_S, FIRST_COMPLETED).not_done
            report(len(tasks) - len(waiting))
        return [future.result() for future in futures]


@contextmanager
def _workers(jobs: int, cases: Sequence[str]) -> Iterator[ProcessPoolExecutor | None]:
    """None where the work is to be done in this process."""
    pool = None
    with ExitStack() as stack:
        if jobs > 1:
            context = multiprocessing.get_context("spawn")
            # Some sandboxes have no semaphores. One process is slower, and gives the same matrix.
            with suppress(OSError, NotImplementedError):
                shelf = Path(stack.enter_context(TemporaryDirectory(prefix="stmbench-")))
                stop = context.Event()
                pool = ProcessPoolExecutor(jobs, context, _start_worker, (tuple(cases), stop, shelf))
                stack.callback(pool.shutdown, cancel_futures=True)
                stack.callback(stop.set)
        yield pool


_worker_trials: Trials


def _start_worker(cases: Sequence[str], stop: Event, shelf: Path) -> None:
    global _worker_trials
    # Ctrl-C reaches every process of the terminal. The parent ends the workers in good order.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _worker_trials = Trials(_executions(cases), stop.is_set, shelf)


def _end_with_parent() -> None:
    """A worker whose parent was killed would otherwise wait for its next task for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(method: Callable[..., Any], *arguments: Any) -> Any:
    return method(_worker_trials, *arguments)

"""The near end of a session's process: it starts one, sends it requests and collects its news.

One process serves job after job, so that a job starts at once. `stmbench.session.host` is the far end.
"""

import signal
import threading
import traceback
from collections import deque
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import TYPE_CHECKING

from core.errors import InputError
from stmbench.session.messages import Died, Ended, News, Request, Save, Saved

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

NAME = "stmbench-session"
_processes: list["SessionProcess"] = []


class SessionProcess:
    def __init__(self) -> None:
        self.news: deque[News] = deque()
        """In order. After Died there is no more."""
        self.alive = True
        self.busy = False
        self._process: BaseProcess | None = None
        self._launched = threading.Event()
        self._requests: SimpleQueue[Request | None] = SimpleQueue()
        self._answers: SimpleQueue[Saved] = SimpleQueue()
        self._asking = threading.Lock()
        threading.Thread(target=self._receive, name="session news", daemon=True).start()

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def send(self, request: Request) -> None:
        self._requests.put(request)

    def save(self, path: Path | None) -> bool:
        """The one call that waits for an answer. False if the job was over. Raises InputError."""
        with self._asking:
            if not self.alive:
                return False
            self.send(Save(path))
            answer = self._answers.get()
        if answer.problem:
            raise InputError(answer.problem)
        return answer.taken

    def kill(self) -> None:
        self._launched.wait()
        if self._process:
            self._process.kill()

    def _receive(self) -> None:
        try:
            process, news = self._launch()
        except OSError as error:
            self._bury(f"it could not be started: {error}")
            return
        finally:
            self._launched.set()
        with news, suppress(EOFError, OSError):
            while True:
                message = news.recv()
                if isinstance(message, Saved):
                    self._answers.put(message)
                else:
                    self.news.append(message)
        process.join(1)
        process.kill()
        self._bury(_cause(process.exitcode))

    def _launch(self) -> tuple["BaseProcess", "Connection"]:
        import multiprocessing

        context = multiprocessing.get_context("spawn")
        (their_requests, requests), (news, their_news) = context.Pipe(False), context.Pipe(False)
        process = context.Process(target=_serve, args=(their_requests, their_news), name=NAME, daemon=True)
        # Once only the other process holds its ends, the death of either shows as the end of a pipe.
        with their_requests, their_news:
            process.start()
        self._process = process
        threading.Thread(target=self._send, args=(requests,), name="session requests", daemon=True).start()
        return process, news

    def _send(self, requests: "Connection") -> None:
        with requests:
            while request := self._requests.get():
                try:
                    requests.send(request)
                except OSError:
                    return
                except Exception:  # It is not plain data.
                    self.news.append(Ended(fault=traceback.format_exc()))
                    self.kill()

    def _bury(self, cause: str) -> None:
        self.alive = False
        self._requests.put(None)
        self._answers.put(Saved(taken=False))
        self.news.append(Died(cause))


def warm_up() -> None:
    """Have a process ready for the next job. It takes about a second to load the engine."""
    _processes[:] = [each for each in _processes if each.alive] or [SessionProcess()]


def take() -> SessionProcess:
    """A process for one job. It is `busy` until whoever took it has heard of the job's end."""
    warm_up()
    if all(each.busy for each in _processes):
        _processes.append(SessionProcess())
    process = next(each for each in _processes if not each.busy)
    process.busy = True
    return process


def _serve(requests: "Connection", news: "Connection") -> None:
    # Ctrl-C reaches every process of the terminal. The window then stops the job in good order.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    from stmbench.session.host import Host

    Host(requests, news).serve()


def _cause(status: int | None) -> str:
    if status is None:
        return "it stopped answering"
    return f"it was killed by signal {-status}" if status < 0 else f"it ended with status {status}"

"""The far end of a session's process: it performs the window's jobs, one at a time, and tells it what happens."""

import gc
import logging
import os
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from queue import SimpleQueue
from tempfile import mkdtemp
from typing import get_args

from core.errors import InputError
from core.reference import make_device
from core.trace.events import Event, Note
from core.trace.frames import Side
from drivers.pauses import no_full_collections
from stmbench.session import messages
from stmbench.session.controls import Abandoned, Controls
from stmbench.session.messages import Confirm, News, Request, Save, Saved, Start
from stmbench.session.session import Session
from testdb.history import new_recording_path
from testdb.recording import Recording

ORPHANED = "The window ended without warning, so the run was cut off here."
SWITCH_INTERVAL = 0.0002
"""A link's reader waits so long for the interpreter, several times over, before it can stamp a frame."""
_FEED_S = 0.015
_LAST_WORDS_S = 3.0
"""For a job to close its link and save its events, once the window is gone."""


class Assignment:
    """One job, and what its threads share."""

    def __init__(self, start: Start) -> None:
        self.start = start
        self.controls = Controls(attended=True, stepping=start.stepping)
        self.controls.obey(start.configuration)
        self.obeyed = 0
        self.confirmed = False
        self.recording: Recording | None = None
        """While it is open."""
        self.saving = threading.Lock()
        self.over = threading.Event()


class Host:
    def __init__(self, requests: Connection, news: Connection) -> None:
        self._requests, self._news = requests, news
        self._telling = threading.Lock()
        self._assignments: SimpleQueue[Assignment] = SimpleQueue()
        self._current: Assignment | None = None
        self._orphaned = False

    def serve(self) -> None:
        """Never returns: the process ends when the window has."""
        sys.setswitchinterval(SWITCH_INTERVAL)
        logging.getLogger().addHandler(_Forwarder(self))
        threading.Thread(target=self._listen, name="commands", daemon=True).start()
        _load_ahead()
        gc.freeze()
        while True:
            assignment = self._assignments.get()
            self.tell(self._attempt(assignment))
            assignment.over.set()
            gc.collect()

    def tell(self, news: News | Saved) -> None:
        with self._telling, suppress(OSError):  # The thread of the commands notices that the window is gone.
            self._news.send(news)

    # The thread of the commands

    def _listen(self) -> None:
        try:
            while True:
                self._take(self._requests.recv())
        except (EOFError, OSError):
            pass
        except Exception:  # Nothing that follows could be trusted.
            logging.getLogger(__name__).exception("a request could not be taken")
        self._orphaned = True
        if assignment := self._current:
            threading.Thread(target=assignment.controls.abandon, daemon=True).start()
            assignment.over.wait(_LAST_WORDS_S)
        os._exit(0)  # The job may be stuck in an adapter's driver.

    def _take(self, request: Request) -> None:
        if isinstance(request, Start):
            self._current = Assignment(request)
            self._assignments.put(self._current)
            return
        assert self._current
        if isinstance(request, Confirm):
            self._current.confirmed = True
        elif isinstance(request, Save):
            # A slow disk must not hold up a Stop.
            threading.Thread(target=self._save, args=(self._current, request.path), name="save", daemon=True).start()
        else:
            self._current.controls.obey(request)
            self._current.obeyed += 1

    def _save(self, assignment: Assignment, path: Path | None) -> None:
        with assignment.saving:
            recording, problem = assignment.recording, ""
            try:
                if recording is not None and path:
                    recording.save_as(path, with_notes=False)
                elif recording is not None:
                    recording.flush()
            except Exception as error:  # The window waits for an answer, whatever happens.
                problem = str(error) or repr(error)
            self.tell(Saved(recording is not None, problem))

    # The session's thread

    def _attempt(self, assignment: Assignment) -> messages.Ended:
        try:
            self._perform(assignment)
        except InputError as error:
            return messages.Ended(mistake=str(error))
        except Exception:
            return messages.Ended(fault=traceback.format_exc())
        return messages.Ended()

    def _perform(self, assignment: Assignment) -> None:
        settings = assignment.start.settings
        settings.check()
        if not self._cleared(assignment):
            return
        collections = nullcontext() if settings.simulated else no_full_collections()
        with self._recording(assignment) as recording, collections, suppress(Abandoned):
            assignment.start.job.perform(Session(settings, recording, assignment.controls))

    def _cleared(self, assignment: Assignment) -> bool:
        """False if the job is called off before there is anything to record."""
        controls, found = assignment.controls, []
        for objection in assignment.start.job.objections(assignment.start.settings.profile):
            if controls.stopped:
                return False
            if objection and objection not in found:
                found.append(objection)
        if not found:
            return True
        self.tell(messages.Objected(tuple(found)))
        while not assignment.confirmed and not controls.stopped:
            controls.idle(_FEED_S)
        return not controls.stopped

    @contextmanager
    def _recording(self, assignment: Assignment) -> Iterator[Recording]:
        recording, misplaced = _create(assignment.start.folder)
        assignment.recording, closed = recording, threading.Event()
        self.tell(messages.Began(recording.path, recording.identity, misplaced))
        feeder = threading.Thread(target=self._feed, args=(assignment, recording, closed), name="feed", daemon=True)
        feeder.start()
        try:
            yield recording
        finally:
            if self._orphaned:
                # It is not closed, and so opens as interrupted.
                recording.append(Event(len(recording), recording[-1].time if len(recording) else 0, Note(ORPHANED)))
                recording.flush()
            else:
                with assignment.saving:
                    assignment.recording = None
                    recording.close()
                closed.set()
                feeder.join()

    # The thread that feeds the window

    def _feed(self, assignment: Assignment, recording: Recording, closed: threading.Event) -> None:
        """It takes what the recording has, so a window that does not read holds up nothing but this thread."""
        controls, sent, told = assignment.controls, 0, None
        while True:
            last = closed.wait(_FEED_S)
            obeyed, stepping, status = assignment.obeyed, controls.stepping, controls.status
            remarks = tuple(controls.remarks.popleft() for _ in range(len(controls.remarks)))
            count = len(recording)
            batch = recording.batch(sent)
            while batch.rows and batch.count < count:
                self.tell(batch)
                batch = recording.batch(batch.count)
            sent, facts = batch.count, (status, stepping, obeyed, batch.saved, batch.problem)
            if batch.rows or remarks or facts != told:
                self.tell(messages.Progress(batch, status, stepping, obeyed, remarks))
                told = facts
            if last:
                return
            if not assignment.start.settings.simulated:
                # On a full bus as much is freed as is made, so young objects would pile up, and take 20 ms to collect.
                gc.collect(1)


class _Forwarder(logging.Handler):
    """The window keeps the log file."""

    def __init__(self, host: Host) -> None:
        super().__init__(logging.WARNING)
        self._host = host

    def emit(self, record: logging.LogRecord) -> None:
        self._host.tell(messages.Logged(self.format(record)))


def _load_ahead() -> None:
    """What the first job would otherwise keep the engineer waiting for."""
    from stmbench.session import free_play  # noqa: F401
    from testdb.loading import binding  # noqa: F401

    for side in get_args(Side):
        make_device(side)


def _create(folder: Path) -> tuple[Recording, str]:
    """With the reason, if it had to go to a temporary folder."""
    try:
        return Recording.create(new_recording_path(folder)), ""
    except InputError as error:
        try:
            return Recording.create(Path(mkdtemp(prefix="stmbench-")) / "run.stmrec"), str(error)
        except OSError:
            raise error from None

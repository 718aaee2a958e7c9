"""The one bridge between a session's process and the window: commands go over it, and news come back."""

import logging
from collections import deque
from pathlib import Path
from time import monotonic, sleep

from core.errors import InputError
from core.trace.events import Answer, LinkChanged, Prompt, PromptClosed
from gui.workbench import Workbench
from stmbench.session import commands, messages, process
from stmbench.session.jobs import Job, RunCases
from stmbench.session.settings import Settings
from stmbench.session.status import Status
from testdb.history import recordings_folder
from testdb.library import Execution
from testdb.recording.followed import Followed
from testdb.recording.writer import Batch

PATIENCE = 15.0
"""Seconds that a session may stay silent after Stop. Then it is stuck, say in an adapter's driver, and is ended."""
_FOLDED = {kind.__name__ for kind in (LinkChanged, Prompt, Answer, PromptClosed)}
_log = logging.getLogger(__name__)


class SessionError(Exception):
    """An error of the bench's own in the other process. Its note is the traceback from there."""


class Run:
    """One job of the session, as far as the window has heard of it. All of it belongs to the window's thread."""

    def __init__(self, workbench: Workbench, job: Job, stepping: bool, settings: Settings | None = None) -> None:
        self.settings = settings or workbench.settings
        self.job = job
        self.executions = job.executions if isinstance(job, RunCases) else ()
        self.playing = job.plays
        self.stepping = stepping
        self.holding = self.stopped = self.over = False
        self.status = Status()
        self.recording: Followed | None = None
        self.warnings: tuple[str, ...] = ()
        """While there are any, nothing runs until `confirm` or a Stop."""
        self.misplaced = ""
        """Why the recording had to go to a temporary folder."""
        self.error: Exception | None = None
        self.death = ""
        """How the session's process has ended, if it did so within this job."""
        self.link: LinkChanged | None = None
        self.prompts: dict[int, Prompt] = {}
        """Those that are open, by seq."""
        self.remarks: deque[str] = deque()
        self.process = process.take()
        self._workbench = workbench
        self._told = 0
        self._heard_at = monotonic()
        self._listening = True

    @property
    def unfinished(self) -> list[Execution]:
        """Those of its executions that are due and have no verdict. A real device takes those of its side alone."""
        if (recording := self.recording) is None:
            return list(self.executions)
        due = set(recording.planned or (each.key for each in self.executions))
        due -= {result.plan.key for result in recording.results if result.ending}
        return [each for each in self.executions if each.key in due]

    def start(self, configuration: commands.Configure) -> None:
        self.process.send(messages.Start(self.job, self.settings, configuration, self.stepping, recordings_folder()))

    def confirm(self) -> None:
        self.warnings = ()
        if self._listening:
            self.process.send(messages.Confirm())

    def tell(self, command: commands.Command) -> None:
        match command:
            case commands.Go():
                self.stepping = self.holding = False
            case commands.Step() | commands.Pause():
                self.stepping = True
            case commands.Hold(on):
                self.holding = on
            case commands.TakeOver():
                self.playing = True
            case commands.Stop() if not self.stopped:
                self.stopped, self.warnings, self._heard_at = True, (), monotonic()
        if self._listening:
            self._told += 1
            self.process.send(command)

    def close(self, seconds: float) -> None:
        """For a window that closes: wait so long for the job to end, and then end its process."""
        end = monotonic() + seconds
        while self._listening and monotonic() < end:
            sleep(0.005)
            self.take()
        if self._listening:
            self.process.kill()

    # What the recording asks of its recorder, on another thread

    def flush(self) -> bool:
        return self._listening and self.process.save(None)

    def save_as(self, path: Path) -> bool:
        return self._listening and self.process.save(path)

    # News

    def take(self) -> None:
        """Bring everything up to date."""
        batches: list[Batch] = []
        last: messages.Ended | messages.Died | None = None
        while self._listening and self.process.news:
            self._heard_at = monotonic()
            match news := self.process.news.popleft():
                case Batch():
                    batches.append(news)
                case messages.Progress():
                    batches.append(news.batch)
                    self._take_progress(news)
                case messages.Objected(objections):
                    self.warnings = () if self.stopped else objections
                case messages.Began(path, identity, misplaced):
                    self.recording, self.misplaced = Followed(path, identity, self), misplaced
                case messages.Logged(text):
                    _log.warning("%s", text)
                case _:
                    last, self._listening = news, False
        self._take_events(batches)
        if isinstance(last, messages.Ended):
            self._end(last)
        elif last:
            self._survive(last.cause)
        elif self._listening and self.stopped and monotonic() - self._heard_at > PATIENCE:
            self.process.kill()

    def _take_progress(self, progress: messages.Progress) -> None:
        self.status = progress.status
        self.remarks += progress.remarks
        if progress.obeyed == self._told:
            self.stepping = progress.stepping  # A breakpoint sets it too.

    def _take_events(self, batches: list[Batch]) -> None:
        for event in () if self.recording is None else self.recording.take(batches, _FOLDED):
            if isinstance(event.body, LinkChanged):
                self.link = event.body
            elif isinstance(event.body, Prompt):
                self.prompts[event.seq] = event.body
            elif isinstance(event.body, Answer | PromptClosed):
                self.prompts.pop(event.body.prompt, None)

    def _end(self, ended: messages.Ended) -> None:
        if ended.mistake:
            self.error = InputError(ended.mistake)
        elif ended.fault:
            self.error = SessionError(ended.fault.strip().splitlines()[-1])
            self.error.add_note(ended.fault)
        if self.recording is not None:
            self.recording.end(finished=True)
        self.over = True
        self.process.busy = False

    def _survive(self, cause: str) -> None:
        """The file and the window each may have heard a little more than the other. Both end up with all of it."""
        self.death = cause
        _log.warning("the session's process has ended in a run: %s", cause)
        if (recording := self.recording) is None:
            self.over = True
            return

        def salvaged(batch: Batch) -> None:
            self._take_events([batch])
            recording.end(finished=False)
            self.over = True

        self._workbench.background(recording.salvage, salvaged)

"""The one bridge between the session's thread and the window.

The thread appends to the recording and sets plain attributes here. The window reads them on its timer.
"""

import threading
from collections import deque
from pathlib import Path
from tempfile import mkdtemp

from core.errors import InputError
from core.trace.events import Answer, Event, LinkChanged, Prompt, PromptClosed
from stmbench.session import commands
from stmbench.session.controls import Controls
from stmbench.session.jobs import Job, RunCases
from stmbench.session.session import Session, Settings
from stmbench.session.status import Status
from testdb.history import new_recording_path
from testdb.recording import Recording


class Run:
    """One session on a thread of its own, from making its file to closing it."""

    def __init__(self, settings: Settings, job: Job, stepping: bool) -> None:
        self.settings = settings
        self.job = job
        self.executions = job.executions if isinstance(job, RunCases) else ()
        self.playing = job.plays
        self.controls = Controls(attended=True, stepping=stepping)
        self.remarks = self.controls.remarks
        self.recording: Recording | None = None
        self.warnings: list[str] = []
        """While there are any, nothing runs until `confirm` or `stop`."""
        self.misplaced = ""
        """Why the recording had to go to a temporary folder."""
        self.error: Exception | None = None
        self.link: LinkChanged | None = None
        self.prompts: dict[int, Prompt] = {}
        """Those that are open, by seq, as of the last `take`."""
        self._news: deque[Event] = deque()
        self._confirmed = threading.Event()
        self._thread = threading.Thread(target=self._work, name="session", daemon=True)

    def start(self, configuration: commands.Configure) -> None:
        self.tell(configuration)
        self._thread.start()

    def tell(self, command: commands.Command) -> None:
        self.playing |= isinstance(command, commands.TakeOver)
        self.controls.obey(command)
        if self.stopped:
            self.confirm()

    @property
    def status(self) -> Status:
        return self.controls.status

    @property
    def stepping(self) -> bool:
        return self.controls.stepping

    @property
    def holding(self) -> bool:
        return self.controls.holding

    @property
    def stopped(self) -> bool:
        return self.controls.stopped

    @property
    def alive(self) -> bool:
        return self._thread.is_alive()

    def confirm(self) -> None:
        self.warnings = []
        self._confirmed.set()

    def stop(self) -> None:
        self.controls.stop()
        self.confirm()

    def join(self, seconds: float) -> None:
        self._thread.join(seconds)

    def take(self) -> None:
        """Bring `link` and `prompts` up to date. For the window's thread."""
        for _ in range(len(self._news)):
            event = self._news.popleft()
            if isinstance(event.body, LinkChanged):
                self.link = event.body
            elif isinstance(event.body, Prompt):
                self.prompts[event.seq] = event.body
            elif isinstance(event.body, Answer | PromptClosed):
                self.prompts.pop(event.body.prompt, None)

    def _notice(self, event: Event) -> None:
        if isinstance(event.body, _NEWS):
            self._news.append(event)

    def _work(self) -> None:
        try:
            self.settings.check()
            warnings = list(dict.fromkeys(filter(None, self.job.objections(self.settings.profile))))
            if warnings:
                self.warnings = warnings
                self._confirmed.wait()
            if warnings and self.controls.stopped:
                return
            with self._create() as self.recording:
                session = Session(self.settings, self.recording, self.controls, self._notice)
                self.job.perform(session)
        except Exception as error:  # The window's thread tells the user.
            self.error = error

    def _create(self) -> Recording:
        try:
            return Recording.create(new_recording_path())
        except InputError as error:
            try:
                recording = Recording.create(Path(mkdtemp(prefix="stmbench-")) / "run.stmrec")
            except OSError:
                raise error from None
            self.misplaced = str(error)
            return recording


_NEWS = (LinkChanged, Prompt, Answer, PromptClosed)

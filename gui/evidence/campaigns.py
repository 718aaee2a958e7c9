"""The open campaign. New runs join it, and its file is read and written off the window's thread."""

from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from core.errors import InputError
from core.language.text import counted
from gui.parts.tasks import Task, Worker
from gui.running.bridge import Run
from gui.running.runner import Runner
from gui.workbench import Key, Workbench
from stmbench.session.status import STOPPED
from testdb.campaign import Campaign, Progress
from testdb.recording import Details, Recording

_Change = Callable[[Campaign], object]


class Campaigns(QObject):
    changed = Signal()

    def __init__(self, workbench: Workbench, runner: Runner) -> None:
        super().__init__(workbench)
        self._workbench, self._runner = workbench, runner
        self.current: Campaign | None = None
        self.progress: Progress | None = None
        self.passed_over = ""
        """Why the last run did not join."""
        self._seen: Run | None = None
        self._joined: Recording | None = None
        self._joined_at: Path | None = None
        self._queue: deque[Callable[[], None]] = deque()
        self._worker = Worker(self)
        self._worker.failed.connect(self._failed)
        workbench.polled.connect(self._watch)
        runner.finished.connect(self.refresh)

    @property
    def busy(self) -> bool:
        return self._worker.busy or bool(self._queue)

    @property
    def last(self) -> Path | None:
        """It is offered, and not opened unasked: a trial run must not slip into yesterday's evidence."""
        return Path(name) if (name := self._workbench.preferences.get("campaign", "")) else None

    @property
    def to_do(self) -> list[Key]:
        """With those that the engineer stopped, and those only simulated so far in a campaign of a real device."""
        if self.progress is None:
            return []
        open_ended, real = set(self.progress.to_do), self._has_real_runs
        return [
            each.key
            for each in self.progress.standings
            if each.key in open_ended
            or each.attempts[-1].result.reason.endswith(STOPPED)
            or (real and each.attempts[-1].simulated)
        ]

    @property
    def not_passed(self) -> list[Key]:
        return self.progress.not_passed if self.progress else []

    def open(self, path: Path) -> None:
        def work(_: Task) -> tuple[Campaign, Progress]:
            campaign = Campaign.open(path)
            return campaign, campaign.progress()

        self._enqueue(lambda: self._worker.start(work, self._take))

    def close(self) -> None:
        self._enqueue(lambda: self._take((None, None)))

    def edit(self, details: Details, scope: Sequence[Key]) -> None:
        def change(campaign: Campaign) -> None:
            campaign.set_details(details)
            campaign.set_scope(scope)

        self._change(change)

    def add(self, paths: Sequence[Path]) -> None:
        real = self._has_real_runs

        def change(campaign: Campaign) -> None:
            for path in paths:
                with Recording.open(path) as recording:
                    if real and recording.simulated:
                        raise InputError(f"{path.name} was simulated, and this campaign is of a real device.")
                    if not {each.plan.key for each in recording.results} & set(campaign.scope):
                        raise InputError(f"{path.name} has no case of the scope. See Campaign > Details and scope.")
                    campaign.add(recording)

        self._change(change)

    def remove(self, path: Path) -> None:
        self._change(lambda campaign: campaign.remove(path))

    def refresh(self) -> None:
        self._watch()
        self._change(lambda _: None)

    def run(self, keys: Sequence[Key]) -> None:
        """Raises InputError."""
        executions = [found for key in keys if (found := self._workbench.execution(key))]
        if self._workbench.settings.simulated and self._has_real_runs:
            raise InputError("This campaign has runs of a real device. Choose its link with Device > Connection first.")
        if not executions:
            raise InputError("The library no longer has these cases. Add their folder, or take them out of the scope.")
        self._runner.start(executions)
        if missing := len(keys) - len(executions):
            self._workbench.said.emit(f"Left out: {counted(missing, 'execution')} that the library no longer has.")

    @property
    def _has_real_runs(self) -> bool:
        standings = self.progress.standings if self.progress else ()
        return any(not attempt.simulated for each in standings for attempt in each.attempts)

    def _watch(self) -> None:
        """A run joins with its first execution, so that a crash cannot keep a FAIL out of the campaign."""
        run = self._runner.run
        if run and run is not self._seen and run.recording is not None and run.recording.results:
            self._seen = run
            if self.current:
                self._join(run, run.recording, self.current)
        if (joined := self._joined) is not None and joined.path != self._joined_at:
            self._joined_at = joined.path  # Also after Save as, which may have rescued it from a full disk.
            self._change(lambda campaign: _join(campaign, joined))

    def _join(self, run: Run, recording: Recording, campaign: Campaign) -> None:
        self.passed_over = ""
        if not {each.key for each in run.executions} & set(campaign.scope):
            self.passed_over = "The last run did not join: it has no case of the scope."
        elif recording.simulated and self._has_real_runs:
            self.passed_over = "The last run did not join: it was simulated, and this campaign is of a real device."
        else:
            self._joined, self._joined_at = recording, None
        self.changed.emit()

    def _change(self, change: _Change) -> None:
        if (campaign := self.current) is None:
            return
        refused: list[str] = []

        def work(_: Task) -> tuple[Campaign, Progress]:
            try:
                change(campaign)
            except InputError as error:  # A part of the change may have been made, so the progress is still read.
                refused.append(str(error))
            return campaign, campaign.progress()

        def done(found: tuple[Campaign, Progress]) -> None:
            self._take(found if campaign is self.current else (self.current, self.progress))
            for cause in refused:
                self._workbench.failed.emit(cause)

        self._enqueue(lambda: self._worker.start(work, done))

    def _enqueue(self, start: Callable[[], None]) -> None:
        """One at a time and in order, because each reads the file and writes it again."""
        self._queue.append(start)
        self._next()

    def _next(self) -> None:
        if self._queue and not self._worker.busy:
            self._queue.popleft()()

    def _take(self, found: tuple[Campaign | None, Progress | None]) -> None:
        if found[0] is not self.current:
            self._joined, self.passed_over = None, ""
        self.current, self.progress = found
        if self.current:
            self._workbench.preferences.set("campaign", str(self.current.path))
        self.changed.emit()
        self._next()

    def _failed(self, cause: str) -> None:
        self._workbench.failed.emit(cause)
        self._next()


def _join(campaign: Campaign, recording: Recording) -> None:
    try:
        campaign.add(recording)
    except InputError as error:
        raise InputError(
            f"{error}\n\nThe run is recorded, but has not joined the campaign. Add it from the History."
        ) from None
    if recording.annotations.details == Details():
        recording.annotations.set_details(campaign.details)

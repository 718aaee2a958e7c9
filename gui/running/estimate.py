"""How long the chosen executions would take on a real link."""

from contextlib import suppress

from core.errors import InputError
from gui.parts.tasks import Task, Worker
from gui.workbench import Workbench
from stmbench.session.settings import Settings
from testdb.library import Execution


class Estimate:
    """It is worked out in the background, because that reads every chosen case."""

    def __init__(self, workbench: Workbench) -> None:
        self._workbench = workbench
        self._worker = Worker(workbench)
        self._asked: tuple[list[Execution], Settings] | None = None
        self._words = ""

    def words(self) -> str:
        """A sentence to follow another. Empty on a simulated link, and until it is known."""
        chosen, settings = self._workbench.chosen, self._workbench.settings
        if settings.simulated or not chosen:
            return ""
        if self._asked is None or self._asked[0] is not chosen or self._asked[1] is not settings:
            self._asked, self._words = (chosen, settings), ""
            self._worker.start(lambda task: _work_out(task, chosen, settings), self._keep)
        return self._words

    def _keep(self, words: str) -> None:
        self._words = words


def _work_out(task: Task, chosen: list[Execution], settings: Settings) -> str:
    """A real device is one side, and which is known only once it has been greeted."""
    from core.engine.prospect import prospect

    times = []
    with suppress(InputError):  # The run itself tells of it.
        for side, name in (("onboard", "an on-board"), ("stm", "an STM")):
            bound = (each.bind(settings.profile) for each in chosen if each.side == side and not task.cancelled())
            if (outlook := prospect(bound, settings.profile, None, settings.speed, bus=bool(settings.bus))).lengths:
                times.append(f"{outlook.left()} for {name}")
    return f" A run takes {' or '.join(times)}." if times else ""

"""What the window knows of devices besides its settings: their last HELLO, and the links that were used."""

from core.trace.frames import Hello
from gui.running.runner import Runner
from gui.workbench import Workbench

MOST_RECENT = 8


class KnownDevices:
    def __init__(self, workbench: Workbench, runner: Runner) -> None:
        self._workbench, self._runner = workbench, runner
        self.hellos: dict[str, Hello] = {}
        """By link. Never stored: tomorrow another device may be behind the same port."""
        runner.finished.connect(self._take_run)

    @property
    def hello(self) -> Hello | None:
        """That of the real device in use."""
        return self.hellos.get(self._workbench.settings.link)

    @property
    def recent(self) -> dict[str, float]:
        """The speed of each link, latest first."""
        stored = self._workbench.preferences.get("links", dict[str, object]())
        return {url: speed for url, speed in stored.items() if isinstance(speed, int | float)}

    def remember(self, url: str, speed: float) -> None:
        others = [each for each in self.recent.items() if each[0] != url]
        self._workbench.preferences.set("links", dict([(url, speed), *others][:MOST_RECENT]))

    def _take_run(self) -> None:
        run = self._runner.run
        if run and not run.settings.simulated and run.recording is not None and run.recording.hello:
            self.hellos[run.settings.link] = run.recording.hello

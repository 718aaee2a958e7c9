"""What the window knows of devices besides its settings: their last HELLO, and the links that were used."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from core.trace.frames import Hello
from gui.running.runner import Runner
from gui.workbench import Workbench
from stmbench.session.settings import Settings

MOST_RECENT = 8


class Greeted(NamedTuple):
    hello: Hello
    carriers: Mapping[str, str]
    """The channel of each signal that needs no operator."""


def _key(settings: Settings) -> tuple[str, ...]:
    return settings.link, settings.bus, settings.adaptor


class KnownDevices:
    def __init__(self, workbench: Workbench, runner: Runner) -> None:
        self._workbench, self._runner = workbench, runner
        self._greeted: dict[tuple[str, ...], Greeted] = {}
        """By desk. Never stored: tomorrow another device may be behind the same port."""
        runner.finished.connect(self._take_run)

    @property
    def greeting(self) -> Greeted | None:
        """That of the real device in use."""
        return self.greeting_of(self._workbench.settings)

    @property
    def hello(self) -> Hello | None:
        """The same, listing the signals of the adaptor as if they were the link's."""
        greeting = self.greeting
        offered = [name for name, channel in greeting.carriers.items() if channel != "wire"] if greeting else []
        return replace(greeting.hello, signals=tuple(offered)) if greeting else None

    def greeting_of(self, settings: Settings) -> Greeted | None:
        if (found := self._greeted.get(_key(settings))) is None:
            return None
        unwired = {name: channel for name, channel in found.carriers.items() if channel != "wire"}
        return Greeted(found.hello, dict.fromkeys(settings.profile.wires, "wire") | unwired)

    def note(self, settings: Settings, greeting: Greeted | None) -> None:
        if greeting:
            self._greeted[_key(settings)] = greeting
        else:
            self._greeted.pop(_key(settings), None)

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
        if run and not run.settings.simulated and run.recording is not None and (hello := run.status.hello):
            channels = run.recording.channels
            self.note(
                run.settings, Greeted(hello, channels.carriers if channels else dict.fromkeys(hello.signals, "link"))
            )

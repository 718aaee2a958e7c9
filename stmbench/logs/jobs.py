"""Importing and listening as jobs of a session, which the window can follow and stop."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from core.errors import InputError
from drivers.bus import open_bus
from drivers.captures.files import CaptureFile
from drivers.link import LinkError
from stmbench.session.jobs import Job

if TYPE_CHECKING:
    from stmbench.session.session import Session


@dataclass(frozen=True)
class ImportFiles(Job):
    """Its progress counts kilobytes."""

    captures: tuple[CaptureFile, ...]
    overhears = "import"

    def perform(self, session: "Session") -> None:
        from stmbench.logs.importing import Import

        controls, station = session.controls, session.station

        def progress(done: int, total: int) -> None:
            controls.publish(state="running", now=station.now, done=done >> 10, total=total >> 10)

        try:
            Import(self.captures).run(station, lambda: controls.stopped, progress)
        finally:
            controls.publish(state="finished", now=station.now)


@dataclass(frozen=True)
class Listen(Job):
    url: str
    saps: dict[int, int] = field(default_factory=dict)
    overhears = "listen"

    def perform(self, session: "Session") -> None:
        from stmbench.logs.listening import Listening

        controls = session.controls
        try:
            line = open_bus(self.url, silent=True, cancelled=lambda: controls.stopped)
            listening = Listening(self.url, line, session.station, self.saps)
            ending = listening.run(lambda: controls.stopped, lambda now: controls.publish(state="running", now=now))
            if ending.cut_short:
                controls.remarks.append(f"Listening has ended, because {ending.cut_short}.")
        except LinkError as error:
            if not controls.stopped:
                raise InputError(str(error)) from None
        finally:
            controls.publish(state="finished")

"""Open a real desk, learn what is on it, and close it again."""

from collections.abc import Callable
from dataclasses import dataclass

from core.clock import SECOND
from core.trace.events import Channel
from core.trace.frames import Hello
from core.trace.trace import MemoryTrace
from drivers.channel import Terms
from drivers.desk import open_desk
from drivers.handshake import Cancelled
from stmbench.session.settings import Settings
from stmbench.session.station import Station


@dataclass(frozen=True, slots=True)
class Greeting:
    hello: Hello
    carriers: dict[str, Channel]
    """The channel of each signal that needs no operator."""


def greet_desk(settings: Settings, cancelled: Callable[[], bool]) -> Greeting:
    """It returns once the adaptor, if there is one, has answered too. Raises InputError or LinkError."""
    settings.check()
    station = Station(MemoryTrace())
    station.tolerance = settings.tolerance
    terms = Terms(settings.profile, False, settings.speed, settings.uncertainty)
    try:
        desk = station.desk = open_desk(settings.urls, station, terms, settings.tolerance, cancelled)
        hello = station.greet(desk, settings.speed, cancelled, settings.profile.desk.side)
        greeted, adaptor = station.now, desk.ends.get("adaptor")
        while adaptor and adaptor.heard is not None and adaptor.heard <= greeted:
            if cancelled():
                raise Cancelled("stopped before the adaptor answered")
            station.wait(station.now + SECOND // 10)
        desk.finish()
        return Greeting(hello, dict(desk.carriers))
    finally:
        station.close()

"""Record and judge a live bus. Nothing here can send: the line is handed to a `Tap`, which only reads."""

from collections.abc import Callable
from contextlib import closing
from datetime import datetime

from core.clock import MS, SECOND, Time
from core.layers import fdl
from core.layers.splitter import Splitter
from core.trace.capture import LISTEN_LINK
from core.trace.events import CaptureEnded, RunStarted, WallClock
from core.version import VERSION
from drivers.bus import BusLine
from drivers.bus.tap import Chunk, Heard, Tap
from drivers.captures.items import Captured, sample_of
from drivers.link import Damaged, Lost
from drivers.pauses import no_full_collections
from drivers.transport import POLL_S
from stmbench.logs.intake import Intake
from stmbench.session.station import Station

UNCERTAINTY: Time = 50 * MS
"""A USB adapter holds bytes back for up to 16 ms, and a computer that is busy reads them late."""
QUIET: Time = SECOND
"""After so long without a byte, a frame that has begun will not be finished."""
CLOCK_INTERVAL: Time = 60 * SECOND
"""The wall clock is recorded this often, since it may be set while the monotonic one runs on."""


class Listening:
    """It closes the line at its end."""

    def __init__(self, url: str, line: BusLine, station: Station, saps: dict[int, int]) -> None:
        self._url, self._line, self._station = url, line, station
        self.intake = Intake(station, saps)
        self._splitter = Splitter()
        self._heard_at: Time = 0
        self._lost = ""

    def run(self, stopped: Callable[[], bool], tick: Callable[[Time], None] = lambda now: None) -> CaptureEnded:
        """Until `stopped`, or until the line is lost. `tick` is called often, with the time so far."""
        station, intake = self._station, self.intake
        with no_full_collections(), closing(Tap(self._line)) as tap:
            station.record(RunStarted(VERSION, _wall_time(), LISTEN_LINK + self._url, uncertainty=UNCERTAINTY))
            station.record(WallClock(_wall_time()))
            intake.begin(self._url)
            clock_due = CLOCK_INTERVAL
            while not self._lost and not stopped():
                now = tap.now()
                if heard := tap.take(POLL_S):
                    self._take(heard)
                elif self._splitter.pending and now - self._heard_at > QUIET:
                    self._frames(self._splitter.flush())
                # While bytes wait their turn, the present is later than the trace may go.
                if now >= clock_due and (heard is None or heard.time >= now):
                    clock_due = now + CLOCK_INTERVAL
                    intake.at(now)
                    station.record(WallClock(_wall_time()))
                tick(now)
        while heard := tap.take(0):
            self._take(heard)
        self._last_bytes()
        intake.at(tap.now())
        return intake.end(self._lost and f"the line was lost: {self._lost}")

    def _take(self, heard: Heard) -> None:
        match heard:
            case Chunk():
                self._heard_at = heard.time
                self.intake.at(heard.time)
                self._frames(self._splitter.feed(heard.data))
            case Damaged():
                self._last_bytes()
                self.intake.gap(heard.cause)
            case Lost():
                self._lost = heard.cause

    def _frames(self, pieces: list[bytes]) -> None:
        for piece in pieces:
            self.intake.captured(Captured(self._heard_at, 0, "fdl", piece))

    def _last_bytes(self) -> None:
        """A frame that the bench itself has cut off is no fault of the line."""
        for piece in self._splitter.flush():
            if fdl.decode(piece).fault in ("", "checksum"):
                self._frames([piece])
            else:
                self.intake.skip(self._url, "the last bytes", "listening broke off within them", sample_of(piece))


def _wall_time() -> str:
    return datetime.now().astimezone().isoformat(timespec="microseconds")

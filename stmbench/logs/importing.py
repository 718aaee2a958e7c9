"""Read captures into a trace, with both sides judged."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path

from core.clock import MS, Time
from core.errors import InputError
from core.trace.capture import IMPORT_LINK, NO_TIMES
from core.trace.events import CaptureEnded, Imported, Incomplete, RunStarted, WallClock
from core.version import VERSION
from drivers.captures.files import CaptureFile
from drivers.captures.items import Captured, Gap, LinkTraffic, Skip, sample_of
from drivers.pauses import rare_collections
from stmbench.logs.intake import Intake
from stmbench.logs.timeline import ClockSet, Timed, Timeline
from stmbench.session.station import Station
from stmbench.session.status import STOPPED
from testdb.recording import Recording

MOST_FILES = 100
LOGGER_UNCERTAINTY: Time = 10 * MS
"""Allowed for the logger's own delay, beside the resolution of its times."""
_UNTIMED = "it has no times, so none are judged"


class _Stopped(Exception):
    pass


class Import:
    """Raises InputError for files that cannot be imported as they were examined, before anything is recorded."""

    def __init__(self, captures: Sequence[CaptureFile]) -> None:
        if not 0 < len(captures) <= MOST_FILES:
            raise InputError(f"an import takes 1 to {MOST_FILES} files, not {len(captures)}")
        for capture in captures:
            if capture.question:
                raise InputError(capture.question)
        self._captures = captures
        self._timeline = Timeline(captures)
        self._read = [0] * len(captures)
        senders = {capture.only_sender for capture in captures}
        self._only_sender = senders.pop() if len(senders) == 1 else ""

    @rare_collections()
    def run(
        self,
        station: Station,
        stopped: Callable[[], bool] = lambda: False,
        progress: Callable[[int, int], None] = lambda done, total: None,
    ) -> CaptureEnded:
        """`progress` is told the bytes read and their total. A stop keeps what has been read.

        Raises InputError for what turns out to be ambiguous or unreadable. The trace then ends as cut short.
        """
        captures, timeline = self._captures, self._timeline
        total = sum(capture.size for capture in captures)

        def advance(index: int, done: int) -> None:
            self._read[index] = done
            progress(sum(self._read), total)
            if stopped():
                raise _Stopped

        files = self._files(stopped)
        intake = Intake(station, {sap: used for each in captures for sap, used in each.layout.carried().items()})
        try:
            merged = timeline.merged([each.items(partial(advance, index)) for index, each in enumerate(captures)])
            self._begin(station, intake, files)
            zero = timeline.zero
            for count, timed in enumerate(merged):
                intake.at(timed[0] - zero)
                if type(timed[2]) is not Captured or not intake.captured(timed[2]):
                    self._take(station, intake, timed)
                if count % 256 == 0 and stopped():
                    raise _Stopped
        except _Stopped:
            return intake.end(STOPPED)
        except InputError as error:
            intake.end(str(error))
            raise
        return intake.end()

    def _files(self, stopped: Callable[[], bool]) -> list[Imported]:
        files: dict[str, Imported] = {}
        for capture in self._captures:
            name, sha256 = capture.path.name, capture.sha256(stopped)
            if sha256 and sha256 in files:
                raise InputError(f"{name} has the same bytes as {files[sha256].name}; give it once")
            remarks = [*capture.remarks, *([_UNTIMED] if capture.clock == "none" else [])]
            if self._only_sender:
                remarks.append(f"it shows only the {self._only_sender}, so each message is judged by itself")
            files[sha256] = Imported(name, sha256, capture.size, capture.form, tuple(remarks))
        return list(files.values())

    def _begin(self, station: Station, intake: Intake, files: list[Imported]) -> None:
        timeline = self._timeline
        shown, names = timeline.shown(timeline.zero), ", ".join(file.name for file in files)
        began = shown if "T" in shown else datetime.now().astimezone().isoformat(timespec="seconds")
        uncertainty = max(each.uncertainty or LOGGER_UNCERTAINTY + each.resolution for each in self._captures)
        if timeline.clock == "none":
            uncertainty = NO_TIMES
        station.record(RunStarted(VERSION, began, IMPORT_LINK + names, uncertainty=uncertainty))
        for file in files:
            station.record(file)
        if shown:
            station.record(WallClock(shown))
        intake.begin(names)
        if self._only_sender:
            station.record(Incomplete(f"the log shows only the {self._only_sender}"))

    def _take(self, station: Station, intake: Intake, timed: Timed) -> None:
        _, capture, item = timed
        name = capture.path.name
        match item:
            case LinkTraffic():
                intake.link_traffic(item.traffic)
            case Captured():
                self._take(station, intake, (timed[0], capture, _unattributed(item)))
            case Skip():
                intake.skip(name, capture.place(item.number), item.reason, item.text, item.amount)
                if item.lost:
                    intake.gap(f"a frame may be missing at {capture.place(item.number)} of {name}")
            case Gap(lasting=True):
                station.record(Incomplete(item.cause))
            case Gap():
                intake.gap(item.cause)
            case ClockSet():
                intake.gap(f"the clock of {name} was set back")
                if shown := self._timeline.shown(item.shown):
                    station.record(WallClock(shown))


def _unattributed(item: Captured) -> Skip:
    return Skip(item.time, item.number, "nothing shows who sent it", sample_of(item.data), lost=True)


def import_files(
    captures: Sequence[CaptureFile],
    record: Path,
    stopped: Callable[[], bool] = lambda: False,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Recording:
    """Make a recording, which is closed and can be read. After an InputError there is none."""
    planned = Import(captures)
    recording = Recording.create(record)
    try:
        with recording:
            planned.run(Station(recording), lambda: stopped() or bool(recording.problem), progress)
        if recording.problem:
            raise InputError(recording.problem)
    except InputError:
        with suppress(OSError):
            record.unlink()
        raise
    return recording

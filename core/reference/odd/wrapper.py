"""A device whose frames leave in an odd way. Each connection and each group of wires keeps its own order."""

from collections import deque
from collections.abc import Iterator
from itertools import groupby

from core.clock import MS, SECOND, Time
from core.language.names import Nid
from core.reference.device import Device
from core.reference.odd.chatter import Chatter
from core.reference.odd.habits import Habits
from core.reference.odd.messages import repack
from core.reference.odd.spelling import respell
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.frames import ALL_STMS, Frame, Kind, Sap, Side

_BUS = (Kind.CONNECT, Kind.DISCONNECT, Kind.DATA)
_ODOMETER_LAG: Time = 40 * MS
"""More would stretch its cycle beyond the 500 ms of SUBSET-059 5.2.11."""


def _lane(frame: Frame) -> object:
    if frame.kind == Kind.SIGNAL:
        return SIGNALS[read_signal(frame).name].interface
    return (frame.nid_stm, frame.sap) if frame.kind in _BUS else frame.kind


class OddDevice:
    def __init__(self, role: Side, device: Device, habits: Habits) -> None:
        self._device = device
        self._habits = habits
        self._chatter = Chatter(role, habits)
        self._lanes: dict[object, deque[tuple[Time, Frame]]] = {}
        self._pause: Time = habits.random.choice((0, 700 * MS, 3 * SECOND, 8 * SECOND))
        self._next_word: Time | None = None
        self._keeps_time = habits.random.random() < 0.7

    @property
    def deadline(self) -> Time | None:
        times = (self._device.deadline, self._next_word, *(lane[0][0] for lane in self._lanes.values()))
        return min((time for time in times if time is not None), default=None)

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        self._queue(now, self._device.step(now))
        frames = self._release(now)
        if frame is not None:
            frames += self._take(now, frame)
        if self._pause and (self._next_word is None or self._next_word <= now):
            if self._next_word is not None:
                frames += self._dressed([self._chatter.something(set(self._lanes))])
            self._next_word = now + self._habits.random.randint(1, 2 * self._pause)
        return frames

    def _take(self, now: Time, frame: Frame) -> list[Frame]:
        self._chatter.note(frame, own=False)
        reading = read_signal(frame) if frame.kind == Kind.SIGNAL else None
        off = reading is not None and reading.name == "power" and reading.value is False
        if off:
            self._chatter.power_off()
            self._lanes = {key: lane for key, lane in self._lanes.items() if not isinstance(key, tuple)}
        elif frame.kind in (Kind.CONNECT, Kind.DISCONNECT) or _reports_failure(frame):
            self._lanes.pop(_lane(frame), None)  # Those messages have lost their receiver.
        outputs = self._device.step(now, frame)
        if off or frame.kind == Kind.HELLO:
            waiting = self._release(now + self._habits.lag)
            return waiting + self._left(list(self._dressed(outputs)))
        self._queue(now, outputs)
        return self._release(now)

    def _queue(self, now: Time, frames: list[Frame]) -> None:
        by_lane: dict[object, list[Frame]] = {}
        for frame in frames:
            if frame.kind != Kind.TIME or self._keeps_time:
                by_lane.setdefault(_lane(frame), []).append(frame)
        for key, own in by_lane.items():
            lane = self._lanes.setdefault(key, deque())
            for frame in self._dressed(own):
                lag = min(self._habits.lag, _ODOMETER_LAG) if key == (ALL_STMS, Sap.ODOMETER) else self._habits.lag
                lane.append((max(now + self._habits.delay(lag), lane[-1][0] if lane else now), frame))

    def _dressed(self, frames: list[Frame]) -> Iterator[Frame]:
        for sound, group in groupby(frames, _is_sound_message):
            if sound:
                for _, messages in groupby(group, _lane):
                    yield from repack(list(messages), self._habits)
            else:
                for frame in group:
                    yield respell(frame, self._habits) if frame.kind in (Kind.HELLO, Kind.SIGNAL) else frame

    def _release(self, now: Time) -> list[Frame]:
        frames = []
        while due := [key for key, lane in self._lanes.items() if lane[0][0] <= now]:
            key = self._habits.random.choice(due)
            frames.append(self._lanes[key].popleft()[1])
            if not self._lanes[key]:
                del self._lanes[key]
        return self._left(frames)

    def _left(self, frames: list[Frame]) -> list[Frame]:
        for frame in frames:
            self._chatter.note(frame, own=True)
        return frames


def _is_sound_message(frame: Frame) -> bool:
    """A message that a fault has spoilt stays as it is. So do the odometer's readings, which are most of all frames."""
    if frame.kind != Kind.DATA or not frame.decoded.ok or frame.decoded.header["NID_STM"] != frame.nid_stm:
        return False
    return frame.sap != Sap.ODOMETER or len(frame.decoded.packets) > 1


def _reports_failure(frame: Frame) -> bool:
    packets = frame.decoded.packets if frame.kind == Kind.DATA else ()
    return any(each.nid == Nid.STATE_REPORT and each.values.get("NID_STMSTATE") == 8 for each in packets)

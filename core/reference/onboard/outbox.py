"""What waits to leave the on-board. Outputs follow their cause by the reaction time and never overtake each other."""

import json
from collections import deque
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, TypeAlias

from core.clock import Time
from core.language import encode_message
from core.trace.frames import MAX_FRAME, Frame, Kind

Values: TypeAlias = dict[str, Any]
Outgoing: TypeAlias = tuple[int, Values]
"""A packet to send: NID_PACKET and its variables."""

_WORDING = frozenset(("label", "text", "caption", "title", "value", "echo"))


class Outbox:
    def __init__(self, reaction: Callable[[], Time], outputs: Mapping[str, Any]) -> None:
        self._reaction = reaction
        self._queue: deque[tuple[Time, Frame, str]] = deque()
        self._cause = self._earliest = 0
        self._leaves: Time | None = None
        self._published = dict(outputs)
        self.shown = {name: signal_frame(name, value) for name, value in outputs.items()}
        """The last frame of each output signal that has really left."""

    @property
    def deadline(self) -> Time | None:
        return self._queue[0][0] if self._queue else None

    def begin(self, cause: Time, now: Time) -> None:
        """Start on the outputs of something that happened at `cause`. None can leave before `now`."""
        self._cause, self._earliest, self._leaves = cause, now, None

    @property
    def leaves(self) -> Time:
        """When the outputs of the present cause go out. Time-outs count from here."""
        if self._leaves is None:
            last = self._queue[-1][0] if self._queue else self._earliest
            self._leaves = max(self._cause + self._reaction(), self._earliest, last)
        return self._leaves

    def put(self, frame: Frame) -> None:
        self.enqueue(frame, "")

    def enqueue(self, frame: Frame, name: str) -> None:
        """`name` is that of the output signal which the frame sets, if any."""
        self._queue.append((self.leaves, frame, name))

    def publish(self, outputs: Mapping[str, Any]) -> None:
        """Queue each output signal that has changed."""
        for name, value in outputs.items():
            if self._published[name] != value:
                self._published[name] = value
                self.enqueue(signal_frame(name, value), name)

    def discard(self, nid_stm: int, sap: int) -> None:
        """Drop the messages that still wait for a connection."""
        doomed = (Kind.DATA, nid_stm, sap)
        self._queue = deque(each for each in self._queue if (each[1].kind, each[1].nid_stm, each[1].sap) != doomed)

    def cut(self, outputs: Mapping[str, Any]) -> list[Frame]:
        """Lose all that waits. Returns the frames that take the signals to `outputs` at once."""
        self._queue.clear()
        before, self._published = self.shown, dict(outputs)
        self.shown = {name: signal_frame(name, value) for name, value in outputs.items()}
        return [frame for name, frame in self.shown.items() if frame != before[name]]

    def release(self, now: Time) -> list[Frame]:
        frames = []
        while self._queue and self._queue[0][0] <= now:
            _, frame, name = self._queue.popleft()
            frames.append(frame)
            if name:
                self.shown[name] = frame
        return frames


def message(nid_stm: int, packets: tuple[Outgoing, ...]) -> bytes:
    return _encode(nid_stm, json.dumps(packets))


@lru_cache(maxsize=1024)
def _encode(nid_stm: int, packets: str) -> bytes:
    # Not strict, because an STM's own malformed default value goes back to it as it came.
    return encode_message(nid_stm, json.loads(packets), strict=False)


def signal_frame(name: str, value: Any) -> Frame:
    """A SIGNAL frame. Wording and lists are cut short in the rare case that it would not fit otherwise."""
    frame, limit = Frame.signal(name, value), 40
    while len(frame.payload) + 3 > MAX_FRAME:
        frame = Frame.signal(name, _shortened(value, limit))
        limit = limit * 3 // 4
    return frame


def _shortened(value: Any, limit: int) -> Any:
    if isinstance(value, list):
        return [_shortened(each, limit) for each in value[: 2 * limit]]
    if isinstance(value, dict):
        return {key: each[:limit] if key in _WORDING else _shortened(each, limit) for key, each in value.items()}
    return value


def given(**values: Any) -> Values:
    """Only the values that are set, for keys whose default is empty or false."""
    return {key: value for key, value in values.items() if value}

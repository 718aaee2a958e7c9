"""Put the bytes of TCP connections back in order, in spite of reordering, retransmission and loss."""

import heapq
import itertools
from collections.abc import Iterator
from typing import NamedTuple

from core.clock import SECOND, Time
from drivers.captures.segments import End, Segment

PATIENCE: Time = 10 * SECOND
"""So long a missing segment is waited for. Then the capture has lost it."""
MOST_HELD = 20_000
MOST_FLOWS = 10_000
_WRAP = 2**32


class Flow:
    """One direction of one connection."""

    def __init__(self, source: End, target: End) -> None:
        self.source, self.target = source, target
        self.connects: bool | None = None
        """Whether its sender opened the connection, if that was seen."""
        self.first: int | None = None
        """The sequence number of its SYN."""
        self.due: int | None = None
        """The next sequence number, not wrapped. None until the start is known."""
        self.latest: int | None = None
        self.time: Time = 0
        self.number = 0
        """The latest time and packet among those that have come out."""
        self.early: list[tuple[int, Time, int, bytes]] = []
        """A heap of what came ahead of its turn."""


class Bytes(NamedTuple):
    time: Time
    """When the receiver had them, and all before them."""
    number: int
    flow: Flow
    data: bytes
    missing: int = 0
    """So many bytes before them are not in the capture."""


class Reassembly:
    """While one flow waits for a segment, the others are held back too, so that all come out in the order of time."""

    def __init__(self) -> None:
        self._flows: dict[tuple[End, End], Flow] = {}
        self._waiting: dict[Flow, Time] = {}
        """Since when each has waited, the earliest first."""
        self._ready: list[tuple[Time, int, int, Bytes]] = []
        self._order = itertools.count()
        self._held = 0

    def add(self, time: Time, number: int, segment: Segment) -> Iterator[Bytes]:
        flow = self._flow(segment)
        if segment.data:
            start = segment.sequence + (1 if segment.opens else 0)
            if flow.latest is not None:
                start = flow.latest + (start - flow.latest + _WRAP // 2) % _WRAP - _WRAP // 2
            flow.latest = start
            heapq.heappush(flow.early, (start, time, number, segment.data))
            self._held += 1
            self._deliver(flow)
        for flow, since in list(itertools.islice(self._waiting.items(), 1)):
            if time - since > PATIENCE or self._held > MOST_HELD:
                self._give_up(flow)
        return self._release()

    def finish(self) -> Iterator[Bytes]:
        while self._waiting:
            self._give_up(next(iter(self._waiting)))
        return self._release()

    def _flow(self, segment: Segment) -> Flow:
        key = segment.source, segment.target
        flow = self._flows.get(key)
        if flow is None or (segment.opens and flow.first != segment.sequence and flow.due is not None):
            flow = self._flows[key] = Flow(*key)
            if len(self._flows) > MOST_FLOWS:
                del self._flows[next(iter(self._flows))]
        if segment.opens and flow.due is None:
            flow.connects, flow.first = not segment.acknowledges, segment.sequence
            flow.due = flow.latest = segment.sequence + 1
        return flow

    def _deliver(self, flow: Flow, missing: int = 0) -> None:
        while flow.early and flow.due is not None and flow.early[0][0] <= flow.due:
            start, time, number, data = heapq.heappop(flow.early)
            if fresh := data[flow.due - start :]:
                flow.due, flow.time, flow.number = start + len(data), max(flow.time, time), max(flow.number, number)
                found = Bytes(flow.time, number, flow, fresh, missing)
                heapq.heappush(self._ready, (flow.time, flow.number, next(self._order), found))
                missing = 0
            else:
                self._held -= 1
        if flow.early:
            self._waiting.setdefault(flow, flow.early[0][1])
        else:
            self._waiting.pop(flow, None)

    def _give_up(self, flow: Flow) -> None:
        start = flow.early[0][0]
        missing, flow.due = 0 if flow.due is None else start - flow.due, start
        del self._waiting[flow]
        self._deliver(flow, missing)

    def _release(self) -> Iterator[Bytes]:
        until = min(self._waiting.values(), default=None)
        while self._ready and (until is None or self._ready[0][0] < until or self._held > 2 * MOST_HELD):
            self._held -= 1
            yield heapq.heappop(self._ready)[-1]

"""What the stalls of one execution say about its time stamps. Without any, each stamp is a single instant."""

from bisect import bisect_left, bisect_right
from collections import deque

from core.clock import Time
from core.trace.events import Stall


def _until(stall: Stall) -> Time:
    return stall.until


class Blurred:
    """By seq, the stall in which a frame of the device was read. Frames in a row take one entry: a bus has millions."""

    def __init__(self) -> None:
        self._runs: list[tuple[range, Stall]] = []

    def add(self, seq: int, stall: Stall) -> None:
        if self._runs and self._runs[-1][0].stop == seq and self._runs[-1][1] is stall:
            self._runs[-1] = range(self._runs[-1][0].start, seq + 1), stall
        else:
            self._runs.append((range(seq, seq + 1), stall))

    def get(self, seq: int) -> Stall | None:
        after = bisect_right(self._runs, seq, key=lambda run: run[0].start)
        return self._runs[after - 1][1] if after and seq in self._runs[after - 1][0] else None

    def __contains__(self, seq: int | None) -> bool:
        return seq is not None and self.get(seq) is not None


class Stalls:
    def __init__(self) -> None:
        self._outputs: list[Stall] = []
        self._inputs: list[Stall] = []
        self._longest: deque[Stall] = deque()
        """Each stall that no later one has outdone, so the first after any instant is the longest."""
        self.blurred = Blurred()

    def add(self, stall: Stall) -> None:
        (self._inputs if stall.of == "inputs" else self._outputs).append(stall)
        while self._longest and self._longest[-1].length <= stall.length:
            self._longest.pop()
        self._longest.append(stall)

    def note_frame(self, seq: int, time: Time) -> None:
        if self._outputs and time <= self._outputs[-1].until:
            self.blurred.add(seq, self._outputs[-1])

    def came_from(self, time: Time) -> Time:
        """The earliest that an output with this stamp may have come."""
        earliest = time
        for stall in self._outputs[bisect_left(self._outputs, time, key=_until) :]:
            if stall.until > time:
                break
            earliest = min(earliest, stall.since)
        return earliest

    def left_by(self, time: Time) -> Time:
        """The latest that an input with this stamp may have left."""
        for stall in self._inputs[bisect_right(self._inputs, time, key=_until) :]:
            if stall.since > time:
                break
            return stall.until
        return time

    def longest_since(self, time: Time) -> Time:
        return next((stall.length for stall in self._longest if stall.until >= time), 0)

    def blind_for(self, start: Time, end: Time) -> Time:
        """The longest that the bench has not looked at its channels between two instants."""
        spans = (min(end, each.until) - max(start, each.since) for each in self._outputs if each.of == "outputs")
        return max([0, *spans])

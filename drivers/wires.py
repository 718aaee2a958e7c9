"""Discrete I/O, whatever carries it: polarity, debounce, and which signals go by wire (docs/link.md)."""

import time
from collections.abc import Callable, Collection, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from core.clock import SECOND, Time
from core.profile import Wire
from core.signals.catalogue import read_signal
from core.trace.frames import Frame, Kind
from drivers.inbox import Inbox
from drivers.link import LinkError, Received

SAMPLE_S = 0.001
CHATTER = 20
"""A wire that has not kept a level within this many debounce times has no value that can be trusted."""


@dataclass(frozen=True, slots=True)
class Channel:
    """A wire of the profile, checked, with the two values that it can carry."""

    name: str
    wire: Wire
    read: bool
    """True for an output of the device, which the bench reads."""
    active: Any
    inactive: Any

    @property
    def first_level(self) -> bool:
        """Power starts on, or nothing could answer HELLO. All else starts inactive."""
        return (self.name == "power") != self.wire.invert

    def value(self, level: bool) -> Any:
        return self.active if level != self.wire.invert else self.inactive


class Sense:
    """A wire that the bench reads. Any thread may call."""

    def __init__(self, channel: Channel, inbox: Inbox) -> None:
        self._channel, self._inbox = channel, inbox
        self._debounce = channel.wire.debounce * inbox.second / SECOND  # Contacts bounce in real time.
        self._in_use = False
        self._fault: str | None = None
        self._stable: bool | None = None
        self._edge: tuple[Time, bool] | None = None
        """When the wire took a level that it has not yet kept for long enough."""
        self._restless: tuple[Time, Time] | None = None
        """The first and the last edge since the wire was last at rest."""
        self._owed: Time | None = None
        """The time of a HELLO that still lacks this wire's value."""

    def sample(self, level: bool) -> None:
        with self._inbox.lock:
            now = self._inbox.now()
            self._fault = None
            if level != (self._edge[1] if self._edge else self._stable):
                self._note_edge(now)
                self._end_edge()
                if level != self._stable:
                    self._edge = (now, level)
                    if self._in_use:
                        self._inbox.hold(self._channel.name, now)
            self.settle()

    def settle(self) -> None:
        """Take a level that has lasted, as of its first edge."""
        with self._inbox.lock:
            if self._edge and self._inbox.now() - self._edge[0] >= self._debounce:
                since, self._stable = self._edge
                if since != self._owed:
                    self._report(since)
                self._restless = None
                self._end_edge()

    def fail(self, cause: str) -> None:
        with self._inbox.lock:
            self._fault = f"the wire for {self._channel.name} cannot be read: {cause}"
            self._stable = None
            self._end_edge()
            if self._in_use:
                self._inbox.lose(self._fault)

    def greeted(self, in_use: bool, stamp: Time) -> None:
        with self._inbox.lock:
            if self._edge and in_use and not self._in_use:
                # The session knows nothing before the first HELLO, and this edge is the first that it hears of.
                self._edge = (stamp, self._edge[1])
                self._inbox.hold(self._channel.name, stamp)
            self._in_use = in_use
            if in_use and self._fault:
                self._inbox.lose(self._fault)
            elif self._edge:
                self._owed = stamp
            else:
                self._report(stamp)

    def _note_edge(self, now: Time) -> None:
        first = self._restless[0] if self._restless and now - self._restless[1] < self._debounce else now
        if now - first > CHATTER * self._debounce:
            first = now
            if self._in_use:
                self._inbox.damage(f"the wire for {self._channel.name} chatters and keeps no level")
        self._restless = (first, now)

    def _end_edge(self) -> None:
        if self._owed is not None:
            self._report(self._owed)
        self._edge = self._owed = None
        self._inbox.release(self._channel.name)

    def _report(self, stamp: Time) -> None:
        if self._in_use and self._stable is not None:
            frame = Frame.signal(self._channel.name, self._channel.value(self._stable))
            self._inbox.put(Received(stamp, frame, wire=True))


class Wiring:
    """All the wires of one link. Those who open ports fill it in, and the link runs its jobs."""

    def __init__(self, inbox: Inbox) -> None:
        self.inbox = inbox
        self.jobs: list[Callable[[], None]] = []
        """Each is called over and over by a thread of its own."""
        self.counts: list[Mapping[str, int]] = []
        self.opened = ExitStack()
        self.answered = False
        """Whether the device has sent its HELLO."""
        self._senses: dict[str, Sense] = {}
        self._drives: dict[str, tuple[Channel, Callable[[bool], None]]] = {}
        self._listed: Collection[str] = ()
        self._polled: list[float] = []

    @property
    def names(self) -> frozenset[str]:
        return frozenset((*self._senses, *self._drives))

    def sense(self, channel: Channel) -> Sense:
        self._senses[channel.name] = Sense(channel, self.inbox)
        return self._senses[channel.name]

    def drive(self, channel: Channel, set_level: Callable[[bool], None]) -> None:
        self._drives[channel.name] = (channel, set_level)

    def poll(self, job: Callable[[], None]) -> None:
        index = len(self._polled)
        self._polled.append(time.perf_counter())

        def paced() -> None:
            job()
            self._polled[index] = time.perf_counter()
            time.sleep(SAMPLE_S)

        self.jobs.append(paced)

    def watch(self, limit: float) -> None:
        """A driver that hangs raises nothing, and its wires would keep their last values for ever."""
        if self._polled and time.perf_counter() - min(self._polled) > limit:
            raise LinkError(f"a port with wires has not answered for {limit:g} s")

    def in_use(self, name: str) -> bool:
        return name not in self._listed

    def greeted(self, listed: Collection[str], stamp: Time) -> None:
        self._listed, self.answered = listed, True
        for name, sense in self._senses.items():
            sense.greeted(self.in_use(name), stamp)

    def send(self, frame: Frame) -> bool:
        """Put a SIGNAL frame on its wire. Returns False where it has none."""
        if frame.kind != Kind.SIGNAL or not self._drives:
            return False
        reading = read_signal(frame)
        if reading.name not in self._drives or not self.in_use(reading.name):
            return False
        channel, set_level = self._drives[reading.name]
        if reading.problem or reading.value not in (channel.active, channel.inactive):
            raise LinkError(
                f"the wire for {channel.name} carries only {channel.active!r} and {channel.inactive!r},"
                f" not {reading.problem or repr(reading.value)}"
            )
        set_level(reading.value == channel.value(True))
        return True

    def close(self) -> None:
        self.opened.close()

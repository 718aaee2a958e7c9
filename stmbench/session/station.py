"""The bench's end of a link. It puts everything on one clock and into the trace, the log and the monitor."""

from collections import deque
from collections.abc import Callable, Iterable

from core.clock import Time
from core.engine.log import Log
from core.monitor import Monitor
from core.trace.events import Body, Event, LinkChanged, Parties, Traffic
from core.trace.frames import Frame, Hello, Kind, Side
from core.trace.trace import Trace
from drivers.handshake import greet
from drivers.link import Arrival, Damaged, Link, LinkError, Lost


class Station:
    """The engine's `Port`. It outlasts any one link."""

    def __init__(self, trace: Trace, listener: Callable[[Event], None] | None = None) -> None:
        self._trace = trace
        self._listener = listener
        self.monitor = Monitor()
        self._side: Side = "onboard"
        self.log = Log()
        self.reader: Callable[[Event], None] = self.log.feed
        """Free play puts its own here: it may last for hours, and the log keeps all that it is fed."""
        self.link: Link | None = None
        self.now: Time = 0
        self.heard: Time = 0
        self.next_seq = len(trace)
        self.tolerance: Time = 0
        """A wait that ends later than this after its time is a stall."""
        self._resumed: Time = 0
        self._stalls: deque[tuple[Time, Time]] = deque()
        """End and length of each stall that no later one has outdone, so the first after any instant is the longest."""

    def stall_since(self, time: Time) -> Time:
        return next((length for end, length in self._stalls if end >= time), 0)

    def record(self, body: Body) -> Event:
        event = self._append(body)
        self.reader(event)
        for finding in self.monitor.feed(event):
            self._append(finding)
        return event

    def copy_in(self, time: Time, body: Body) -> None:
        """An event that another station's engine and monitor have dealt with."""
        self.now = time
        self._append(body)

    def _append(self, body: Body) -> Event:
        event = Event(self.next_seq, self.now, body)
        self.next_seq += 1
        self._trace.append(event)
        if self._listener:
            self._listener(event)
        return event

    def send(self, frame: Frame) -> Event:
        """Raises LinkError, and then records nothing: an unsent frame must not look sent."""
        if self.link is None:
            raise LinkError("the link is closed")
        self.now = max(self.now, self.link.now())
        wire = self.link.send(frame)
        return self.record(Traffic.with_device(frame, False, self._side, "wire" if wire else "link"))

    def greet(self, link: Link, speed: float, cancelled: Callable[[], bool]) -> Hello:
        """Take over the link. Raises LinkError."""
        self.link = link
        hello, arrivals = greet(link, speed, cancelled)
        self._side = "stm" if hello.role == "stm" else "onboard"
        self.now = max(self.now, arrivals[0].time)
        self.record(LinkChanged("up", hello.name, link.simulated or hello.simulated))
        self.record(Parties((self._side,)))
        self._take(arrivals)
        self._resumed = link.now()
        return hello

    def wait(self, until: Time) -> None:
        """Record what arrives first, or by `until`. Raises LinkError once all that came before a loss is recorded."""
        assert self.link
        self._take(self.link.wait(until))
        now = self.link.now()
        if self.link.simulated:
            self.heard = now
        else:
            # What came while those were recorded must not count as later than an input sent now.
            self._take(self.link.wait(now))
            self._note_stall(until, self.link.now())
        self.now = max(self.now, now)

    def _note_stall(self, until: Time, now: Time) -> None:
        # When it began is not known, so all the time since the last wait counts.
        length, self._resumed = now - self._resumed, now
        if now - max(until, now - length) > self.tolerance:
            while self._stalls and self._stalls[-1][1] <= length:
                self._stalls.pop()
            self._stalls.append((now, length))

    def _take(self, arrivals: Iterable[Arrival]) -> None:
        for arrival in arrivals:
            self.now = max(self.now, arrival.time)
            if isinstance(arrival, Lost):
                raise LinkError(arrival.cause)
            if isinstance(arrival, Damaged):
                self.record(LinkChanged("damaged", arrival.cause))
                continue
            if not arrival.wire:
                self.heard = max(self.heard, arrival.time)
            if arrival.frame.kind != Kind.ALIVE:
                self.record(Traffic.with_device(arrival.frame, True, self._side, "wire" if arrival.wire else "link"))

    def close(self) -> None:
        link, self.link = self.link, None
        if link:
            link.close()

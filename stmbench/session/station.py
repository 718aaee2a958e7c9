"""The bench's end of a link. It puts everything on one clock and into the trace, the log and the monitor."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace

from core.clock import Time
from core.engine.log import Log
from core.monitor import Monitor
from core.trace.events import (
    Body,
    Event,
    ExecutionStarted,
    FramesLost,
    LinkChanged,
    LossUnseen,
    Parties,
    Stall,
    Traffic,
)
from core.trace.frames import Frame, FrameError, Hello, Kind, Side
from core.trace.trace import Trace
from drivers.handshake import greet
from drivers.link import Arrival, Damaged, Link, LinkError, Lost, Missed, Received, Stalled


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
        """A stamp that may be off by more than this is a stall."""
        self._resumed: Time = 0
        """When the bench was last known to be at work."""
        self._blur: Stall | None = None
        """The last stall of outputs."""
        self._hello: Hello | None = None
        self._unvouched: deque[Event] = deque()
        """The device's frames that the counts do not yet speak for."""

    def stall_since(self, time: Time) -> Time:
        return self.log.stalls.longest_since(time)

    def vouches(self, seq: int, time: Time) -> bool:
        if not (self._hello and self._hello.counts):
            return True
        return self.heard >= time and not (self._unvouched and self._unvouched[0].seq <= seq)

    def record(self, body: Body) -> Event:
        event = self._append(body)
        self.reader(event)
        for finding in self.monitor.feed(event):
            self._append(finding)
        if isinstance(body, ExecutionStarted) and getattr(self.link, "loss_unseen", False):
            self.record(LossUnseen())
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
        # The engine takes the time of an input from `now`, before it is sent.
        planned, self.now = self.now, max(self.now, self.link.now())
        wire = self.link.send(frame)
        self._resumed = gone = self.link.now()
        event = self.record(Traffic.with_device(frame, False, self._side, "wire" if wire else "link"))
        if gone - planned > self.tolerance and not self.link.simulated:
            self.record(Stall(planned, gone, "inputs"))
        return event

    def greet(self, link: Link, speed: float, cancelled: Callable[[], bool]) -> Hello:
        """Take over the link. Raises LinkError."""
        self.link = link
        hello, arrivals = greet(link, speed, cancelled)
        self._side = "stm" if hello.role == "stm" else "onboard"
        self._hello = hello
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
        """A wait has ended late, and so has whatever the bench had to send meanwhile."""
        due, self._resumed = max(until, self._resumed), now
        if now - due > self.tolerance:
            self.record(Stall(due, now, "inputs"))

    def _take(self, arrivals: Iterable[Arrival]) -> None:
        for arrival in arrivals:
            self.now = max(self.now, arrival.time)
            match arrival:
                case Received():
                    self._receive(arrival)
                case Stalled():
                    self._blur = Stall(arrival.since, self.now, "transfer" if arrival.transfer else "outputs")
                    self.record(self._blur)
                case Missed():
                    self.record(FramesLost(arrival.cause))
                case Damaged():
                    self.record(LinkChanged("damaged", arrival.cause))
                case Lost():
                    raise LinkError(arrival.cause)

    def _receive(self, arrival: Received) -> None:
        frame = arrival.frame
        if not arrival.wire:
            self.heard = max(self.heard, arrival.time if arrival.heard is None else arrival.heard)
        while self._unvouched and self._unvouched[0].time <= self.heard:
            self._unvouched.popleft()
        if frame.kind == Kind.ALIVE:
            return
        covered = self._blur and self._blur.until == self.now and self._blur.since <= arrival.time
        if self.now - arrival.time > self.tolerance and not covered:
            # It came while an input was being made, and the trace cannot go back in time.
            self._blur = Stall(arrival.time, self.now, "outputs")
            self.record(self._blur)
        event = self.record(Traffic.with_device(frame, True, self._side, "wire" if arrival.wire else "link"))
        if self._hello and self._hello.counts and self.heard < arrival.time:
            self._unvouched.append(event)
        if frame.kind == Kind.HELLO:
            self._recognise(frame)

    def _recognise(self, frame: Frame) -> None:
        """A verdict is about one device, so a HELLO may only repeat what the first one said."""
        assert self._hello
        try:
            hello = Hello.parse(frame)
        except FrameError as error:
            raise LinkError(f"a further HELLO cannot be read, so it may be another device's: {error}") from None
        if replace(hello, signals=(), options=()) != replace(self._hello, signals=(), options=()):
            raise LinkError(
                f"another device has taken the link: {self._hello.name[:80]!r} was greeted, and a HELLO of"
                f" {hello.name[:80]!r}, role {hello.role[:40]!r}, does not say the same"
            )

    def close(self) -> None:
        link, self.link = self.link, None
        if link:
            link.close()

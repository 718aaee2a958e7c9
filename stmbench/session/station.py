"""The bench's end of a desk. It puts everything on one clock and into the trace, the log and the monitor."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace

from core.clock import SECOND, Time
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
    Telegram,
    Traffic,
)
from core.trace.frames import PIECES, Frame, FrameError, Hello, Kind, Side
from core.trace.trace import Trace
from drivers.desk import Desk
from drivers.handshake import Cancelled, bench_hello, greet
from drivers.link import Arrival, Damaged, Link, LinkError, Lost, Missed, Received, Stalled

_LISTENING: Time = 2 * SECOND
"""Without a link, an on-board shows itself within this time. An STM waits to be spoken to."""


def _is_routine(body: Body) -> bool:
    return isinstance(body, Telegram) or (isinstance(body, Traffic) and body.frame.kind == Kind.TIME)


class Station:
    """The engine's `Port`, and the `Outlet` of each channel. It outlasts any one desk."""

    def __init__(self, trace: Trace, listener: Callable[[Event], None] | None = None) -> None:
        self._trace = trace
        self._listener = listener
        self.monitor = Monitor()
        self._side: Side = "onboard"
        self.log = Log()
        self.reader: Callable[[Event], None] = self.log.feed
        """Free play puts its own here: it may last for hours, and the log keeps all that it is fed."""
        self.desk: Desk | None = None
        self.now: Time = 0
        self._heard: Time = 0
        """On the link alone."""
        self.next_seq = len(trace)
        self.tolerance: Time = 0
        """A stamp that may be off by more than this is a stall."""
        self._resumed: Time = 0
        """When the bench was last known to be at work."""
        self._blur: Stall | None = None
        """The last stall of outputs."""
        self._news = False
        """Whether this wait has recorded more than the routine of a channel."""
        self._hello: Hello | None = None
        self._unvouched: deque[Event] = deque()
        """The device's frames that the counts do not yet speak for."""

    @property
    def link(self) -> Link | None:
        return self.desk.link if self.desk else None

    @property
    def heard(self) -> Time:
        return self.desk.heard(self._heard) if self.desk and self.desk.ends else self._heard

    def clock(self) -> Time:
        return max(self.now, self.desk.link.now()) if self.desk else self.now

    def earliest(self) -> Time:
        return self._blur.since if self._blur and self._blur.until == self.now else self.now

    def stall_since(self, time: Time) -> Time:
        return self.log.stalls.longest_since(time)

    def vouches(self, seq: int, time: Time) -> bool:
        if not (self._hello and self._hello.counts):
            return self.desk is None or self.desk.heard(time) >= time
        return self.heard >= time and not (self._unvouched and self._unvouched[0].seq <= seq)

    def record(self, body: Body) -> Event:
        event = self._append(body)
        self.reader(event)
        for finding in self.monitor.feed(event):
            self._append(finding)
        if isinstance(body, ExecutionStarted) and self.desk and self.desk.loss_unseen:
            self.record(LossUnseen())
        return event

    def copy_in(self, time: Time, body: Body) -> None:
        """An event that another station's engine and monitor have dealt with."""
        self.now = time
        self._append(body)

    def _append(self, body: Body) -> Event:
        event = Event(self.next_seq, self.now, body)
        self._news = self._news or not _is_routine(body)
        self.next_seq += 1
        self._trace.append(event)
        if self._listener:
            self._listener(event)
        return event

    def send(self, frame: Frame) -> None:
        """Raises LinkError, and then records nothing: an unsent frame must not look sent."""
        if self.desk is None:
            raise LinkError("the link is closed")
        link = self.desk.link
        # The engine takes the time of an input from `now`, before it is sent.
        planned, self.now = self.now, self.clock()
        if end := self.desk.end_for(frame):
            end.send(frame)
            gone = link.now()
        else:
            wire = link.send(frame)
            gone = link.now()
            self.record(Traffic.with_device(frame, False, self._side, "wire" if wire else "link"))
        self._resumed = gone
        if frame.kind == Kind.SIGNAL:
            self.desk.overhear(frame)
        if gone - planned > self.tolerance and not link.simulated:
            self.record(Stall(planned, gone, "inputs"))

    def write(self, piece: Frame) -> None:
        if self.desk is None:
            raise LinkError("the link is closed")
        self.now = self.clock()
        self.desk.write(piece)

    def greet(self, desk: Desk, speed: float, cancelled: Callable[[], bool], side: Side | None = None) -> Hello:
        """Take over the desk. `side` is what the device is taken for if there is no link. Raises LinkError."""
        self.desk, link = desk, desk.link
        arrivals: list[Arrival] = []
        if desk.has_link:
            hello, arrivals = greet(link, speed, cancelled)
            self.now = max(self.now, arrivals[0].time)
        else:
            found = desk.side or side or self._listen(desk, cancelled)
            hello = Hello(found, f"Device on the {' and the '.join(desk.ends)}", speed=speed)
            self.now = self.clock()
            link.send(bench_hello(speed))  # The wires answer it with their levels.
        self._side = "stm" if hello.role == "stm" else "onboard"
        self._hello = hello
        self.record(LinkChanged("up", hello.name, link.simulated or hello.simulated))
        self.record(Parties((self._side,)))
        desk.begin(self._side, hello.signals)
        self._take(arrivals)
        self._resumed = link.now()
        return hello

    def _listen(self, desk: Desk, cancelled: Callable[[], bool]) -> Side:
        until = self.clock() + _LISTENING
        while not (shown := [end.side for end in desk.ends.values() if end.side]) and self.clock() < until:
            if cancelled():
                raise Cancelled("stopped before the device was heard")
            self._take(desk.link.wait(min(until, self.clock() + _LISTENING // 20)))
        return shown[0] if shown else "stm"

    def wait(self, until: Time) -> None:
        """Record what arrives first, or by `until`. Raises LinkError once all that came before a loss is recorded."""
        desk = self.desk
        assert desk
        self._news = False
        self._wait_once(desk, until)
        # Most telegrams only keep the layers going. In simulated time, nobody else need hear of each.
        while desk.ends and desk.link.simulated and not self._news and self.now < until:
            self._wait_once(desk, until)

    def _wait_once(self, desk: Desk, until: Time) -> None:
        link = desk.link
        if desk.ends and (due := desk.deadline) is not None:
            until = min(until, max(due, self.now))
        self._take(link.wait(until))
        now = link.now()
        if not link.simulated:
            # What came while those were recorded must not count as later than an input sent now.
            self._take(link.wait(now))
            self._note_stall(until, link.now())
        if link.simulated or not desk.has_link:
            self._heard = now
        self.now = max(self.now, now)
        desk.tick()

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
        frame, desk = arrival.frame, self.desk
        assert desk
        piece = frame.kind in PIECES
        if not arrival.wire and not piece:
            self._heard = max(self._heard, arrival.time if arrival.heard is None else arrival.heard)
        while self._unvouched and self._unvouched[0].time <= self._heard:
            self._unvouched.popleft()
        if frame.kind == Kind.ALIVE or (arrival.wire and desk.outranks_wire(frame)):
            return
        covered = self._blur and self._blur.until == self.now and self._blur.since <= arrival.time
        if self.now - arrival.time > self.tolerance and not covered:
            # It came while an input was being made, and the trace cannot go back in time.
            self._blur = Stall(arrival.time, self.now, "outputs")
            self.record(self._blur)
        if piece:
            desk.hear(frame)
            return
        if desk.ends and frame.kind != Kind.SIGNAL and desk.end_for(frame):
            return  # A device may copy to the link what another channel carries. Only that one is evidence.
        event = self.record(Traffic.with_device(frame, True, self._side, "wire" if arrival.wire else "link"))
        if self._hello and self._hello.counts and self._heard < arrival.time:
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
        self._heard = self.heard
        desk, self.desk = self.desk, None
        if desk:
            desk.close()

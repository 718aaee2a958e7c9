"""A reference device behind a real link, from the device's side."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import replace

from core.clock import Time
from core.reference.device import Device
from core.trace.frames import Frame, FrameError, Hello, Kind
from drivers.counting import asks_for_counts
from drivers.inbox import Inbox
from drivers.link import Damaged, Link, LinkError, Lost, Missed, Received
from drivers.links import back_end
from drivers.pauses import no_full_collections
from drivers.real import RealLink
from drivers.transport import BackEnd, Damage, Listener, Transport, open_in_time

HELLO_LIMIT_S = 10.0
"""A connection that sends no HELLO makes way for the next one after this long."""
REOPEN_S = 1.0
_STOP_POLL_S = 0.1


def listen(url: str) -> Listener:
    """Open the device's end of a link. Raises InputError or LinkError."""
    chosen = back_end(url)
    own: Callable[[str], Listener] | None = getattr(chosen, "listen", None)
    if own:
        return open_in_time(url, lambda: own(url))
    chosen.check(url)
    return _Line(url, chosen)


class _Line:
    """A serial line or a bus knows no connections. It stays open between benches, and is reopened if it breaks."""

    def __init__(self, url: str, chosen: BackEnd) -> None:
        self.url = url
        self._open: Callable[[], Transport] = lambda: open_in_time(url, lambda: chosen.connect(url, device=True))
        self._lent: _Lent | None = _Lent(self._open())
        self._next_try = 0.0

    def accept(self, timeout: float) -> Transport | None:
        if self._lent and self._lent.broken:
            self.close()
            self._next_try = time.perf_counter() + REOPEN_S
        if self._lent is None and time.perf_counter() >= self._next_try:
            self._next_try = time.perf_counter() + REOPEN_S
            with suppress(LinkError):
                self._lent = _Lent(self._open())
        if self._lent is None:
            time.sleep(timeout)
        return self._lent

    def close(self) -> None:
        if self._lent:
            self._lent.transport.close()
            self._lent = None


class _Lent:
    """A transport that outlasts the link that uses it."""

    def __init__(self, transport: Transport) -> None:
        self.transport, self.send, self.broken = transport, transport.send, False

    def receive(self, timeout: float) -> Sequence[bytes | Damage]:
        try:
            return self.transport.receive(timeout)
        except Exception:
            self.broken = True
            raise

    def close(self) -> None:
        """Its owner does that."""


class Server:
    """Serves one bench after another, each with a fresh device."""

    def __init__(
        self,
        make_device: Callable[[], Device],
        *,
        speed: float = 1,
        first: Sequence[Frame] = (),
        note: Callable[[str], None] = lambda line: None,
    ) -> None:
        """Each device takes the frames of `first` before any from the bench."""
        self._make_device, self._speed, self._first, self._note = make_device, speed, first, note
        self._stopped = False
        self._counts = False
        """Whether the present bench counts frames."""

    def stop(self) -> None:
        """Safe in a signal handler and from any thread."""
        self._stopped = True

    def run(self, listener: Listener) -> None:
        while not self._stopped:
            if transport := listener.accept(_STOP_POLL_S):
                with closing(RealLink(transport, "the bench", Inbox(self._speed, 0), device=True)) as link:
                    try:
                        with no_full_collections():
                            self._serve(link)
                    except LinkError as error:
                        self._note(f"bench gone: {error}")

    def _serve(self, link: Link) -> None:
        device: Device | None = None
        now: Time = 0
        give_up = time.perf_counter() + HELLO_LIMIT_S
        while not self._stopped and (device or time.perf_counter() < give_up):
            until = link.now() + round(_STOP_POLL_S * 1e6 * self._speed)
            deadline = device.deadline if device else None
            for arrival in link.wait(until if deadline is None else min(until, deadline)):
                now = max(now, arrival.time)
                if isinstance(arrival, Lost):
                    raise LinkError(arrival.cause)
                if isinstance(arrival, Damaged | Missed):
                    self._note(f"damaged: {arrival.cause}")
                if not isinstance(arrival, Received):
                    continue
                if arrival.frame.kind == Kind.HELLO:
                    self._counts = asks_for_counts(arrival.frame)
                if device and arrival.frame.kind != Kind.ALIVE:
                    self._send(link, device.step(now, arrival.frame))
                elif arrival.frame.kind == Kind.HELLO:
                    # Until now nothing was answered: a bench that has been given up must find its link lost, and
                    # never go on with a fresh device in place of the one that it set up.
                    device = self._start(link, now, arrival.frame)
            if device and (deadline := device.deadline) is not None and deadline <= link.now():
                # At its own deadline, not at the moment of waking: frames stamped in between are still to come.
                now = max(now, deadline)
                self._send(link, device.step(now))

    def _start(self, link: Link, now: Time, hello: Frame) -> Device:
        self._note("bench connected")
        device = self._make_device()
        frames = [output for frame in (*self._first, hello) for output in device.step(now, frame)]
        self._send(link, sorted(frames, key=lambda frame: frame.kind != Kind.HELLO))
        return device

    def _send(self, link: Link, frames: list[Frame]) -> None:
        for frame in frames:
            if frame.kind == Kind.HELLO:
                with suppress(FrameError):
                    frame = replace(Hello.parse(frame), speed=self._speed, counts=self._counts).frame()
            link.send(frame)

"""A reference device behind a real link and further channels, from the device's side."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import replace

from core.clock import Time
from core.reference.device import Device
from core.trace.frames import PIECES, Frame, FrameError, Hello, Kind, Piece
from drivers.branch import Branch, NoLink
from drivers.counting import asks_for_counts
from drivers.inbox import Inbox
from drivers.link import Damaged, LinkError, Lost, Missed, Received
from drivers.links import back_end
from drivers.pauses import no_full_collections
from drivers.real import RealLink
from drivers.transport import Damage, Listener, Transport, open_in_time

HELLO_LIMIT_S = 10.0
"""A connection that sends no HELLO makes way for the next one after this long."""
REOPEN_S = 1.0
_STOP_POLL_S = 0.1
_GLANCE_S = 0.001


def listen(url: str) -> Listener:
    """Open the device's end of a link. Raises InputError or LinkError."""
    chosen = back_end(url)
    own: Callable[[str], Listener] | None = getattr(chosen, "listen", None)
    if own:
        return open_in_time(url, lambda: own(url))
    chosen.check(url)
    return StandingLine(url, lambda: chosen.connect(url, device=True))


class StandingLine:
    """A serial line or a bus knows no connections. It stays open between benches, and is reopened if it breaks."""

    def __init__(self, url: str, connect: Callable[[], Transport]) -> None:
        self.url = url
        self._open: Callable[[], Transport] = lambda: open_in_time(url, connect)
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


class _Visit:
    """The channels on which one bench has come."""

    def __init__(self, link: RealLink | NoLink, lines: Mapping[tuple[int, int], Listener]) -> None:
        self.link = link
        self.branches: dict[tuple[int, int], Branch] = {}
        self.on_bus = any(kind == Piece.BUS for kind, _ in lines)
        """Syncs and time stamps must give the time at which they leave, however late this computer runs the device."""
        self._awaited = dict(lines)
        self._next_look = 0.0

    def admit(self, timeout: float) -> None:
        """Take each line that the bench has opened meanwhile."""
        if not self._awaited or time.perf_counter() < self._next_look:
            return
        for key, listener in list(self._awaited.items()):
            if transport := listener.accept(timeout):
                self.branches[key] = Branch(transport, listener.url, self.link.inbox, *key)
                del self._awaited[key]
        self._next_look = time.perf_counter() + _STOP_POLL_S / 2

    def send(self, frame: Frame) -> None:
        """What has no way to the bench is dropped, as on a port with nothing plugged in."""
        if frame.kind not in PIECES:
            if isinstance(self.link, RealLink):
                self.link.send(frame)
        elif branch := self.branches.get((frame.kind, frame.sap)):
            branch.send(frame.payload)

    def close(self) -> None:
        with ExitStack() as closing_all:
            for branch in self.branches.values():
                closing_all.callback(branch.close)
            self.link.close()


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

    def run(self, listener: Listener | None, lines: Mapping[tuple[int, int], Listener] = {}) -> None:
        """`lines` are those of the other channels, by the kind of their pieces and their number.

        A bench has come with its link. Where there is none, it has come with any line, and the device is switched on.
        """
        while not self._stopped:
            with ExitStack() as closing_all:
                if visit := self._accept(listener, lines, closing_all):
                    try:
                        with no_full_collections():
                            self._serve(visit)
                    except LinkError as error:
                        self._note(f"bench gone: {error}")

    def _accept(
        self, listener: Listener | None, lines: Mapping[tuple[int, int], Listener], closing_all: ExitStack
    ) -> _Visit | None:
        if listener is None:
            visit = _Visit(NoLink(Inbox(self._speed, 0)), lines)
            closing_all.enter_context(closing(visit))
            visit.admit(_STOP_POLL_S / len(lines))
            return visit if visit.branches else None
        if transport := listener.accept(_STOP_POLL_S):
            link = RealLink(transport, "the bench", Inbox(self._speed, 0), device=True)
            return closing_all.enter_context(closing(_Visit(link, lines)))
        return None

    def _serve(self, visit: _Visit) -> None:
        link = visit.link
        now: Time = 0
        device = self._start(visit, now, Frame.signal("power", True)) if isinstance(link, NoLink) else None
        give_up = time.perf_counter() + HELLO_LIMIT_S
        while not self._stopped and (device or time.perf_counter() < give_up):
            visit.admit(_GLANCE_S)
            until = link.now() + round(_STOP_POLL_S * 1e6 * self._speed)
            deadline = device.deadline if device else None
            for arrival in link.wait(until if deadline is None else min(until, deadline)):
                now = max(now, link.now() if visit.on_bus else arrival.time)
                if isinstance(arrival, Lost):
                    raise LinkError(arrival.cause)
                if isinstance(arrival, Damaged | Missed):
                    self._note(f"damaged: {arrival.cause}")
                if not isinstance(arrival, Received):
                    continue
                if arrival.frame.kind == Kind.HELLO:
                    self._counts = asks_for_counts(arrival.frame)
                if device and arrival.frame.kind != Kind.ALIVE:
                    self._send(visit, device.step(now, arrival.frame))
                elif arrival.frame.kind == Kind.HELLO:
                    # Until now nothing was answered: a bench that has been given up must find its link lost, and
                    # never go on with a fresh device in place of the one that it set up.
                    device = self._start(visit, now, arrival.frame)
            if device and (deadline := device.deadline) is not None and deadline <= link.now():
                # At its own deadline, not at the moment of waking: frames stamped in between are still to come.
                now = max(now, link.now() if visit.on_bus else deadline)
                self._send(visit, device.step(now))

    def _start(self, visit: _Visit, now: Time, greeting: Frame) -> Device:
        self._note("bench connected")
        device = self._make_device()
        frames = [output for frame in (*self._first, greeting) for output in device.step(now, frame)]
        self._send(visit, sorted(frames, key=lambda frame: frame.kind != Kind.HELLO))
        return device

    def _send(self, visit: _Visit, frames: list[Frame]) -> None:
        for frame in frames:
            if frame.kind == Kind.HELLO:
                with suppress(FrameError):
                    frame = replace(Hello.parse(frame), speed=self._speed, counts=self._counts).frame()
            visit.send(frame)

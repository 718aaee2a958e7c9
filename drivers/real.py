"""What all real links share: time stamps, ALIVE, counts, the watch for silence, and the way to discrete I/O."""

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from core.clock import Time
from core.trace.frames import Frame, FrameError, Hello, Kind
from drivers.counting import FrameCounter
from drivers.inbox import Inbox
from drivers.link import Arrival, Damaged, LinkError, Missed, Received, Stalled
from drivers.lookout import Lookout, Sighting
from drivers.transport import POLL_S, Damage, Transport, cause_of
from drivers.wires import Wiring

ALIVE_S = 1.0
SILENCE_S = 3.0
HUNG_WIRE_S = 2.0
SLOW_FRAME_S = 10.0
"""Parts of a frame count as a sign of life for this long: the longest frame takes 4.3 s at 9600 baud."""
UNCONFIRMED_S = 10.0
"""A far end that counts has this long to account for a frame."""

_ALIVE = Frame(Kind.ALIVE)


class RealLink:
    """A `drivers.link.Link` over any transport. It takes the transport and the wiring over, and closes them."""

    simulated = False

    def __init__(
        self, transport: Transport, name: str, inbox: Inbox, wiring: Wiring | None = None, *, device: bool = False
    ) -> None:
        self._transport, self._name, self._inbox, self._device = transport, name, inbox, device
        self._wiring = wiring or Wiring(inbox)
        self._sending = threading.Lock()
        self._closing = threading.Event()
        self._greeted = False
        self._counter = FrameCounter()
        """Like the three below, it belongs to whoever holds the inbox's lock."""
        self._unconfirmed: deque[Time] = deque()
        """When each frame was sent that the far end has not yet accounted for."""
        self._follows_counts = False
        self._in_talk = False
        """The far end has accounted for a frame since our last HELLO, so it owes no answer to that."""
        self._heard = inbox.now()
        self._lookout = Lookout(transport, inbox, self._take_all)
        self._last_sent = self._last_frame = self._last_sign = time.perf_counter()
        jobs = [self._read, self._keep_alive, *self._lookout.jobs, *self._wiring.jobs]
        self._threads = [threading.Thread(target=self._repeat, args=(job,), name="link", daemon=True) for job in jobs]
        for thread in self._threads:
            thread.start()

    @property
    def inbox(self) -> Inbox:
        """The other channels of a desk share it."""
        return self._inbox

    @property
    def wires(self) -> frozenset[str]:
        return self._wiring.names

    @property
    def counts(self) -> dict[str, int]:
        counts = dict(self._inbox.counts)
        for more in (getattr(self._transport, "counts", {}), *self._wiring.counts):
            counts |= {name: counts.get(name, 0) + count for name, count in more.items()}
        return counts

    @property
    def loss_unseen(self) -> bool:
        return not self._counter.on and not getattr(self._transport, "lossless", False)

    def now(self) -> Time:
        return self._inbox.now()

    def wait(self, until: Time) -> list[Arrival]:
        return self._inbox.wait(until)

    def wake(self) -> None:
        self._inbox.wake()

    def send(self, frame: Frame) -> bool:
        if self._inbox.lost is not None:
            raise LinkError(self._inbox.lost)
        if self._wiring.send(frame):
            return True
        with self._sending:
            try:
                self._write(frame)
            except LinkError:
                raise
            except Exception as error:  # A frame over the limit, or the fault of somebody else's back end.
                raise LinkError(f"cannot send on {self._name}: {cause_of(error)}") from error
            self._last_sent = time.perf_counter()
        return False

    def _write(self, frame: Frame) -> None:
        frame.to_bytes()  # One that is too long must not be counted.
        with self._inbox.lock:
            frames = self._counter.outgoing(frame)
            if frame.kind == Kind.HELLO:
                self._unconfirmed.clear()
                self._in_talk = False
            elif self._counter.unconfirmed > len(self._unconfirmed):
                self._unconfirmed.append(self.now())
        for each in frames:
            self._transport.send(each.to_bytes())

    def close(self) -> None:
        if self._closing.is_set():
            return
        self._closing.set()
        self._inbox.lose(f"{self._name} is closed")
        # Few drivers may be closed under a reader. But a thread that is stuck in a write leaves only when they are.
        self._join(0.15)
        try:
            self._wiring.close()
        finally:
            self._transport.close()
        self._join(0.3)

    def _join(self, limit: float) -> None:
        end = time.perf_counter() + limit
        for thread in self._threads:
            thread.join(max(0, end - time.perf_counter()))

    def _repeat(self, job: Callable[[], None]) -> None:
        """A thread that died quietly would leave a link that looks alive and hears nothing."""
        try:
            while self._inbox.lost is None:
                job()
        except LinkError as error:
            self._inbox.lose(str(error))
        except Exception as error:
            self._inbox.lose(f"{self._name} failed: {type(error).__name__}: {cause_of(error)}")

    def _read(self) -> None:
        self._lookout.look()
        if not self._lookout.catching_up:
            self._watch(SILENCE_S)

    def _take_all(self, sighting: Sighting) -> None:
        if sighting.since is not None:
            self._inbox.put(Stalled(sighting.stamp, sighting.since, sighting.transfer))
        for item in sighting.items:
            if isinstance(item, Damage):
                self._inbox.put(Damaged(sighting.stamp, item.cause))
            elif not item:
                self._last_sign = min(time.perf_counter(), self._last_frame + SLOW_FRAME_S - SILENCE_S)
            else:
                self._take(item, sighting.stamp, sighting.complete)

    def _take(self, data: bytes, stamp: Time, complete: bool) -> None:
        try:
            frame = Frame.from_bytes(data)
        except FrameError as error:
            self._inbox.put(Damaged(stamp, str(error)))
            return
        if self._count(frame, stamp):
            self._last_sign = self._last_frame = time.perf_counter()
            if complete:
                self._heard = self._unconfirmed[0] if self._unconfirmed else stamp
        self._inbox.put(Received(stamp, _ALIVE if frame.kind == Kind.ALIVE else frame, heard=self._heard))
        if frame.kind == Kind.HELLO:
            self._greeted = True
            with suppress(FrameError):  # The handshake reports a HELLO that cannot be read.
                self._wiring.greeted(Hello.parse(frame).signals, stamp)

    def _count(self, frame: Frame, stamp: Time) -> bool:
        """Report what the counts show to be lost. Returns whether they speak for this frame, or none are kept."""
        counter, far = self._counter, "bench" if self._device else "device"
        if frame.kind == Kind.HELLO and self._in_talk and not self._device:
            self._inbox.put(Missed(stamp, "the device sent HELLO unasked and counts anew, so frames may be lost"))
        for lost, way in zip(counter.incoming(frame), ("from", "to"), strict=True):
            if lost:
                self._inbox.put(Missed(stamp, f"the link lost or damaged one or more frames {way} the {far}"))
        while len(self._unconfirmed) > counter.unconfirmed:
            self._unconfirmed.popleft()
            self._in_talk = True
        if counter.on and self._unconfirmed and stamp - self._unconfirmed[0] > UNCONFIRMED_S * self._inbox.second:
            raise LinkError(f"{self._name} has not counted a frame that was sent {UNCONFIRMED_S:g} s ago")
        followed, self._follows_counts = self._follows_counts, counter.has_counts(frame)
        return followed or self._follows_counts or not counter.on or frame.kind == Kind.HELLO

    def _watch(self, limit: float) -> None:
        if self._greeted and time.perf_counter() - self._last_sign > limit:
            what = "no ALIVE with its counts came" if self._counter.on else "no frame came, not even ALIVE"
            raise LinkError(f"{self._name} has been silent for {SILENCE_S:g} s: {what}")

    def _keep_alive(self) -> None:
        due = self._last_sent + ALIVE_S - time.perf_counter()
        if self._closing.wait(min(due, POLL_S) if due > 0 else POLL_S):
            return
        # The reader judges silence, since only it knows that nothing waits to be read. This is for a reader that hangs.
        self._watch(SILENCE_S + 1)
        self._wiring.watch(HUNG_WIRE_S)
        if (self._device and not self._greeted) or not self._sending.acquire(blocking=False):
            return
        try:
            if time.perf_counter() - self._last_sent >= ALIVE_S:
                self._last_sent = time.perf_counter()
                self._write(_ALIVE)
        except LinkError:
            if self._greeted:
                raise
        finally:
            self._sending.release()

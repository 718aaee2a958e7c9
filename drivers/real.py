"""What all real links share: time stamps, ALIVE, the watch for silence, and the way to discrete I/O."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress

from core.clock import Time
from core.trace.frames import Frame, FrameError, Hello, Kind
from drivers.inbox import Inbox
from drivers.link import Arrival, Damaged, LinkError, Received
from drivers.transport import POLL_S, Damage, Transport, cause_of
from drivers.wires import Wiring

ALIVE_S = 1.0
SILENCE_S = 3.0
HUNG_WIRE_S = 2.0
SLOW_FRAME_S = 10.0
"""Parts of a frame count as a sign of life for this long: the longest frame takes 4.3 s at 9600 baud."""

_ALIVE = Frame(Kind.ALIVE).to_bytes()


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
        self._last_sent = self._last_frame = self._last_sign = time.perf_counter()
        jobs = [self._read, self._keep_alive, *self._wiring.jobs]
        self._threads = [threading.Thread(target=self._repeat, args=(job,), name="link", daemon=True) for job in jobs]
        for thread in self._threads:
            thread.start()

    @property
    def wires(self) -> frozenset[str]:
        return self._wiring.names

    @property
    def counts(self) -> dict[str, int]:
        counts = dict(self._inbox.counts)
        for more in (getattr(self._transport, "counts", {}), *self._wiring.counts):
            counts |= {name: counts.get(name, 0) + count for name, count in more.items()}
        return counts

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
                self._transport.send(frame.to_bytes())
            except LinkError:
                raise
            except Exception as error:  # A frame over the limit, or the fault of somebody else's back end.
                raise LinkError(f"cannot send on {self._name}: {cause_of(error)}") from error
            self._last_sent = time.perf_counter()
        return False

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
        if found := self._transport.receive(POLL_S):
            with self._inbox.lock:
                stamp = self.now()
                for item in found:
                    self._take(item, stamp)
        self._watch(SILENCE_S)

    def _take(self, item: bytes | Damage, stamp: Time) -> None:
        if isinstance(item, Damage):
            self._inbox.put(Damaged(stamp, item.cause))
        elif not item:
            self._last_sign = min(time.perf_counter(), self._last_frame + SLOW_FRAME_S - SILENCE_S)
        else:
            try:
                frame = Frame.from_bytes(item)
            except FrameError as error:
                self._inbox.put(Damaged(stamp, str(error)))
                return
            self._last_sign = self._last_frame = time.perf_counter()
            self._inbox.put(Received(stamp, frame))
            if frame.kind == Kind.HELLO:
                self._greeted = True
                with suppress(FrameError):  # The handshake reports a HELLO that cannot be read.
                    self._wiring.greeted(Hello.parse(frame).signals, stamp)

    def _watch(self, limit: float) -> None:
        if self._greeted and time.perf_counter() - self._last_sign > limit:
            raise LinkError(f"{self._name} has been silent for {SILENCE_S:g} s: no frame came, not even ALIVE")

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
                self._transport.send(_ALIVE)
        except LinkError:
            if self._greeted:
                raise
        finally:
            self._sending.release()

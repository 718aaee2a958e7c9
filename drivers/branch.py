"""A real line beside the link, and what stands in for the link at a desk that has none."""

import threading
import time
from collections.abc import Callable

from core.clock import Time
from core.trace.frames import Frame, Kind
from drivers.inbox import Inbox
from drivers.link import Arrival, Damaged, LinkError, Received, Stalled
from drivers.lookout import Lookout, Sighting
from drivers.real import HUNG_WIRE_S
from drivers.transport import Damage, Transport, cause_of
from drivers.wires import Wiring


class _Crew:
    """Threads that repeat their jobs until the desk is lost or closed. A job that fails loses it."""

    def __init__(self, name: str, inbox: Inbox, jobs: list[Callable[[], None]]) -> None:
        self._name, self._inbox = name, inbox
        self._threads = [threading.Thread(target=self._repeat, args=(job,), name="link", daemon=True) for job in jobs]
        for thread in self._threads:
            thread.start()

    def _repeat(self, job: Callable[[], None]) -> None:
        try:
            while self._inbox.lost is None:
                job()
        except LinkError as error:
            self._inbox.lose(str(error))
        except Exception as error:  # A plug-in may raise whatever it likes.
            self._inbox.lose(f"{self._name} failed: {type(error).__name__}: {cause_of(error)}")

    def close(self, close_port: Callable[[], None]) -> None:
        self._inbox.lose(f"{self._name} is closed")
        # Few drivers may be closed under a reader. But a thread that is stuck leaves only when they are.
        self._join(0.15)
        close_port()
        self._join(0.3)

    def _join(self, limit: float) -> None:
        end = time.perf_counter() + limit
        for thread in self._threads:
            thread.join(max(0, end - time.perf_counter()))


class Branch:
    """One line of a channel. What it reads goes into the link's inbox, so that the desk has one clock and order."""

    def __init__(self, transport: Transport, name: str, inbox: Inbox, kind: int, line: int) -> None:
        self._transport, self._name, self._inbox, self._kind, self._line = transport, name, inbox, kind, line
        lookout = Lookout(transport, inbox, self._take)
        self._crew = _Crew(name, inbox, [lookout.look, *lookout.jobs])

    @property
    def counts(self) -> dict[str, int]:
        return dict(getattr(self._transport, "counts", {}))

    def send(self, data: bytes) -> None:
        if self._inbox.lost is not None:
            raise LinkError(self._inbox.lost)
        try:
            self._transport.send(data)
        except LinkError:
            raise
        except Exception as error:
            raise LinkError(f"cannot send on {self._name}: {cause_of(error)}") from error

    def close(self) -> None:
        self._crew.close(self._transport.close)

    def _take(self, sighting: Sighting) -> None:
        if sighting.since is not None:
            self._inbox.put(Stalled(sighting.stamp, sighting.since, sighting.transfer))
        for item in sighting.items:
            if isinstance(item, Damage):
                self._inbox.put(Damaged(sighting.stamp, f"{self._name}: {item.cause}"))
            elif item:
                self._inbox.put(Received(sighting.stamp, Frame(self._kind, 0, self._line, item)))


class NoLink:
    """A `drivers.link.Link` with a clock and wires, and no device that answers HELLO."""

    simulated = False

    def __init__(self, inbox: Inbox, wiring: Wiring | None = None) -> None:
        self.inbox = inbox
        self._wiring = wiring or Wiring(inbox)
        self._crew = _Crew("the desk", inbox, self._wiring.jobs)

    @property
    def wires(self) -> frozenset[str]:
        return self._wiring.names

    @property
    def counts(self) -> dict[str, int]:
        counts = dict(self.inbox.counts)
        for more in self._wiring.counts:
            counts |= {name: counts.get(name, 0) + count for name, count in more.items()}
        return counts

    def now(self) -> Time:
        return self.inbox.now()

    def send(self, frame: Frame) -> bool:
        if self.inbox.lost is not None:
            raise LinkError(self.inbox.lost)
        if frame.kind == Kind.HELLO:
            self._wiring.greeted((), self.now())
            return False
        if not self._wiring.send(frame):
            what = "balise telegrams" if frame.kind == Kind.BALISE else "this input"
            raise LinkError(f"no channel of the desk carries {what}: give a --link too")
        return True

    def wait(self, until: Time) -> list[Arrival]:
        self._wiring.watch(HUNG_WIRE_S)
        return self.inbox.wait(until)

    def wake(self) -> None:
        self.inbox.wake()

    def close(self) -> None:
        self._crew.close(self._wiring.close)

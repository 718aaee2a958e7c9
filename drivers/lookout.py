"""Reading a transport so that it is known, for each frame, between which two instants it came."""

import math
import queue
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from core.clock import Time
from drivers.inbox import Inbox
from drivers.link import LinkError
from drivers.transport import GLANCE_S, LOOK_S, POLL_S, Damage, Transport

LONGEST_CATCH_UP_S = 0.2
WORTH_TELLING_S = 0.1
"""A shorter stall in which nothing came is not reported."""
SETTLING_S = 0.02
"""After a longer one, the threads of an adapter's driver get this long to hand over what they hold."""
OVERRUN_S = 10.0


@dataclass(frozen=True, slots=True)
class Sighting:
    items: Sequence[bytes | Damage]
    stamp: Time
    since: Time | None
    """Where the stamp is not to be trusted, the earliest that the items may have come."""
    transfer: bool
    """The reason for that is no stall, but a frame that came slowly."""
    complete: bool
    """False if more that came before the stamp may still wait to be read."""


class _Pump:
    """Gives exact time-outs to a transport that may not keep to them, by reading it on a thread of its own."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._found: queue.Queue[Sequence[bytes | Damage] | Exception] = queue.Queue()

    def fill(self) -> None:
        try:
            if found := self._transport.receive(POLL_S):
                self._found.put(found)
        except Exception as error:  # It takes its turn behind the frames that came before it.
            self._found.put(error)
            time.sleep(POLL_S)

    def receive(self, timeout: float) -> Sequence[bytes | Damage]:
        try:
            found = self._found.get(block=timeout > GLANCE_S, timeout=timeout)
        except queue.Empty:
            return []
        if isinstance(found, Exception):
            raise found
        return found


class Lookout:
    """A frame came after the line was last seen empty. So it looks often, and again at once after each find.

    If that instant lies further back than the inbox's tolerance, the reader was stalled. What has piled up is then
    reported as one batch, since a part of it would pass for all that came.
    """

    def __init__(self, transport: Transport, inbox: Inbox, report: Callable[[Sighting], None]) -> None:
        self._inbox, self._report = inbox, report
        watchful = math.isfinite(inbox.tolerance)
        pump = _Pump(transport) if watchful and not getattr(transport, "punctual", False) else None
        self._line = pump or transport
        self.jobs = [pump.fill] if pump else []
        """Each is to be called over and over by a thread of its own, as `look` is."""
        self._empty_at = inbox.now()
        self._patience = LOOK_S if watchful else POLL_S
        self._clear = False
        self._held: list[bytes | Damage] = []
        self._stall: tuple[Time, Time] | None = None
        """When the line was last seen empty before a stall, and when catching up began."""
        self._part_at: Time | None = None
        """When the first part came of a frame that is not yet whole."""

    @property
    def catching_up(self) -> bool:
        return self._stall is not None

    def look(self) -> None:
        inbox, timeout = self._inbox, self._patience if self._clear else GLANCE_S
        began = inbox.now()
        try:
            found = self._line.receive(timeout)
        except Exception:
            with inbox.lock:
                self._hand_over(inbox.now(), complete=False)
            raise
        self._held += found
        self._clear = not found and not getattr(self._line, "behind", False)
        with inbox.lock:
            now, before = inbox.now(), self._empty_at
            if self._clear:
                self._empty_at = min(now, began + round(timeout * inbox.second))
            late = now - self._empty_at > inbox.tolerance
            if late and not self._stall:
                self._stall = before, now
            if not self._stall or (not late and self._settled(self._stall, now)):
                self._hand_over(now, complete=True)
                inbox.looked(self._empty_at, self)
            elif now - self._stall[1] > LONGEST_CATCH_UP_S * inbox.second:
                self._hand_over(now, complete=False)
                if began - self._empty_at > OVERRUN_S * inbox.second:
                    raise LinkError(f"for {OVERRUN_S:g} s more has come over the link than this computer can read")

    def _settled(self, stall: tuple[Time, Time], now: Time) -> bool:
        since, woke = stall
        second = self._inbox.second
        return woke - since < WORTH_TELLING_S * second or now - woke >= SETTLING_S * second

    def _hand_over(self, now: Time, *, complete: bool) -> None:
        items, self._held = self._held, []
        since, self._stall = self._stall[0] if self._stall else None, None
        stalled, began = since is not None, now if since is None else since
        if any(items):
            # A frame that trickles in, or an ISO-TP transfer with gaps, left the device when its first part did.
            if self._part_at is not None and now - self._part_at > self._inbox.tolerance:
                since = min(began, self._part_at)
            self._part_at = None
        if items and not items[-1] and self._part_at is None:
            self._part_at = began
        if since is not None and not any(items) and now - since < WORTH_TELLING_S * self._inbox.second:
            since = None
        if items or since is not None:
            self._report(Sighting(items, now, since, not stalled, complete))

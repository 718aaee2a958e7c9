"""Reading a transport so that it is known, for each frame, between which two instants it came."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from core.clock import Time
from drivers.inbox import Inbox
from drivers.transport import GLANCE_S, LOOK_S, POLL_S, Damage, Transport

LONGEST_CATCH_UP_S = 0.2
WORTH_TELLING_S = 0.1
"""A shorter stall in which nothing came is not reported."""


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


class Lookout:
    """A frame came after the line was last seen empty. So it looks often, and again at once after each find.

    If that instant lies further back than the inbox's tolerance, the reader was stalled. What has piled up is then
    reported as one batch, since a part of it would pass for all that came.
    """

    def __init__(self, transport: Transport, inbox: Inbox, report: Callable[[Sighting], None]) -> None:
        self._transport, self._inbox, self._report = transport, inbox, report
        self._empty_at = inbox.now()
        self._patience = LOOK_S if math.isfinite(inbox.tolerance) else POLL_S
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
            found = self._transport.receive(timeout)
        except Exception:
            with inbox.lock:
                self._hand_over(inbox.now(), complete=False)
            raise
        self._held += found
        self._clear = not found and not getattr(self._transport, "behind", False)
        with inbox.lock:
            now, before = inbox.now(), self._empty_at
            if self._clear:
                self._empty_at = min(now, began + round(timeout * inbox.second))
            late = now - self._empty_at > inbox.tolerance
            if late and not self._stall:
                self._stall = before, now
            caught_up = not late or (self._clear and bool(self._held))
            if caught_up or (self._stall and now - self._stall[1] > LONGEST_CATCH_UP_S * inbox.second):
                self._hand_over(now, complete=caught_up)
            if self._clear and not self._stall:
                inbox.looked(self._empty_at)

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

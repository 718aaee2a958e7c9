"""Read a line on a thread of its own, so that the time stamps do not depend on how busy their reader is."""

import threading
import time
from collections import deque
from dataclasses import dataclass
from typing import TypeAlias

from core.clock import Time
from drivers.bus.line import BusLine
from drivers.link import Damaged, LinkError, Lost
from drivers.transport import POLL_S, cause_of

MOST_WAITING_BYTES = 32 * 2**20
_COST_OF_A_CHUNK = 128
"""What it takes in memory beside its bytes."""


@dataclass(frozen=True, slots=True)
class Chunk:
    time: Time
    data: bytes


Heard: TypeAlias = Chunk | Damaged | Lost


class Tap:
    """Times count from its start. It only ever reads, and it closes the line at its end."""

    def __init__(self, line: BusLine) -> None:
        self._line = line
        self._zero = time.perf_counter_ns()
        self._heard: deque[Heard] = deque()
        self._waiting = 0
        self._dropping = False
        self._closing = False
        self._changed = threading.Condition()
        self._thread = threading.Thread(target=self._work, name="bus-reader", daemon=True)
        self._thread.start()

    def now(self) -> Time:
        return (time.perf_counter_ns() - self._zero) // 1000

    def take(self, timeout: float) -> Heard | None:
        """The oldest thing heard, or None after `timeout` seconds. Nothing comes after a Lost."""
        with self._changed:
            if not self._changed.wait_for(lambda: self._heard, timeout):
                return None
            heard = self._heard.popleft()
            if isinstance(heard, Chunk):
                self._waiting -= len(heard.data) + _COST_OF_A_CHUNK
            return heard

    def close(self) -> None:
        """What has been heard can still be taken."""
        self._closing = True
        self._thread.join(timeout=1)
        self._line.close()

    def _work(self) -> None:
        try:
            while not self._closing:
                if data := self._line.read(POLL_S):
                    self._keep(Chunk(self.now(), bytes(data)))
        except LinkError as error:
            self._put(Lost(self.now(), str(error)))
        except Exception as error:  # A plug-in may raise whatever it likes.
            self._put(Lost(self.now(), f"the back end failed: {cause_of(error)}"))

    def _keep(self, chunk: Chunk) -> None:
        with self._changed:
            # Dropping goes on until half of the room is free, which makes one gap rather than thousands.
            if self._waiting < (MOST_WAITING_BYTES // 2 if self._dropping else MOST_WAITING_BYTES):
                self._dropping = False
                self._waiting += len(chunk.data) + _COST_OF_A_CHUNK
                self._put(chunk)
            elif not self._dropping:
                self._dropping = True
                self._put(Damaged(chunk.time, "bytes came faster than the bench could take them, and were dropped"))

    def _put(self, heard: Heard) -> None:
        with self._changed:
            self._heard.append(heard)
            self._changed.notify()

"""The life of each connection, and why it ended."""

from collections import deque
from dataclasses import dataclass
from typing import Final

from core.layers import sll
from core.trace.events import Party
from core.views.overview.columns import Place

KEPT_LIVES: Final = 40
"""Of those that have ended, so many of the first are kept, and as many of the latest."""


@dataclass(slots=True)
class Life:
    nid_stm: int
    sap: int
    first: Place
    opening_heard: bool
    messages: int = 0
    end: Place | None = None
    ended_by: Party | None = None
    """Who sent the Disconnect. None where the connection was set up again without one."""
    final: bool = False
    reason: sll.Disconnect | None = None
    """Where the capture has the Safe Link Layer."""


class Connections:
    def __init__(self) -> None:
        self.open: dict[tuple[int, int], Life] = {}
        """By NID_STM and SAP."""
        self.ended = 0
        self._earliest: list[Life] = []
        self._latest: deque[Life] = deque(maxlen=KEPT_LIVES)

    def begin(self, key: tuple[int, int], place: Place, opening_heard: bool) -> Life:
        life = self.open[key] = Life(*key, place, opening_heard)
        return life

    def connect(self, key: tuple[int, int], place: Place) -> None:
        if key in self.open:
            self._end(self.open.pop(key), place)
        self.begin(key, place, opening_heard=True)

    def disconnect(
        self, key: tuple[int, int], place: Place, sender: Party, final: bool, reason: sll.Disconnect | None
    ) -> None:
        life = self.open.pop(key, None)
        if life is None:
            if any((each.nid_stm, each.sap) == key for each in (*self._latest, *self._earliest)):
                return  # Both ends may send one, and the first tells why.
            life = Life(*key, place, opening_heard=False)
        life.ended_by, life.final, life.reason = sender, final, reason
        self._end(life, place)

    def _end(self, life: Life, place: Place) -> None:
        life.end = place
        self.ended += 1
        (self._earliest if len(self._earliest) < KEPT_LIVES else self._latest).append(life)

    @property
    def lives(self) -> list[Life]:
        """Those that are kept, as they began."""
        return sorted([*self._earliest, *self._latest, *self.open.values()], key=lambda life: life.first)

    @property
    def count(self) -> int:
        return self.ended + len(self.open)

"""A data entry request or a data view may come in several packets, joined by Q_FOLLOWING (SUBSET-058 8.1.99)."""

from collections.abc import Hashable, Mapping
from typing import Any

_MOST_ITEMS = 256
"""Far more than the 15 that a set may have. A sender that never ends its set must not fill the memory."""


def more_follows(values: Mapping[str, Any]) -> bool:
    return bool(values.get("Q_FOLLOWING"))


def joined(earlier: Mapping[str, Any] | None, values: dict[str, Any]) -> dict[str, Any]:
    """The values of a packet, with the items of the earlier parts of its set ahead of its own."""
    if earlier is None:
        return values
    return values | {"items": [*earlier.get("items", ()), *values.get("items", ())][:_MOST_ITEMS]}


class Joiner:
    """The sets that have begun and not ended, each under a key of the caller's."""

    def __init__(self) -> None:
        self._begun: dict[Hashable, dict[str, Any]] = {}

    def add(self, key: Hashable, values: dict[str, Any]) -> dict[str, Any] | None:
        """The values of the whole set if this packet is its last. Any other kind of packet is whole by itself."""
        whole = joined(self._begun.pop(key, None), values)
        if not more_follows(values):
            return whole
        self._begun[key] = whole
        return None

    def count(self, key: Hashable) -> int:
        """How many items the unfinished set has so far."""
        return len(self._begun[key]["items"]) if key in self._begun else 0

    def drop(self, key: Hashable) -> None:
        self._begun.pop(key, None)

    def clear(self) -> None:
        self._begun.clear()

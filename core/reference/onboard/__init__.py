"""A simulated ETCS on-board, written from SUBSET-035 (docs/reference-onboard.md)."""

from collections.abc import Callable, Sequence

from core.clock import MS, Time
from core.reference.device import Device
from core.reference.onboard.device import Onboard
from core.reference.onboard.faults import FAULTS, builder

__all__ = ["FAULTS", "make_onboard"]


def make_onboard(faults: Sequence[str] = (), reaction: Callable[[], Time] | None = None) -> Device:
    """A powered on-board with the named faults. `reaction` gives the delay from each cause to its outputs."""
    return Onboard(builder(faults), reaction or (lambda: 50 * MS))

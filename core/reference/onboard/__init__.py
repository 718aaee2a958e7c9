"""A simulated ETCS on-board, written from SUBSET-035 (docs/reference-onboard.md)."""

from collections.abc import Callable, Sequence

from core.clock import MS, Time
from core.reference.device import Device
from core.reference.onboard.device import Onboard
from core.reference.onboard.faults import FAULTS, builder
from core.reference.onboard.faults.reach import watching

__all__ = ["FAULTS", "make_onboard", "make_watched_onboard"]


def _reaction() -> Time:
    return 50 * MS


def make_onboard(faults: Sequence[str] = (), reaction: Callable[[], Time] | None = None) -> Device:
    """A powered on-board with the named faults. `reaction` gives the delay from each cause to its outputs."""
    return Onboard(builder(faults), reaction or _reaction)


def make_watched_onboard(reached: set[str]) -> Device:
    """A sound on-board. As it runs, it adds to `reached` the name of each fault whose code would have run."""
    return Onboard(watching(reached), _reaction)

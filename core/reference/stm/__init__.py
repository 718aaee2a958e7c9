"""The simulated STM (docs/reference-stm.md)."""

from collections.abc import Callable, Sequence

from core.clock import Time
from core.errors import InputError, nearest
from core.reference.stm.design import Design, Item
from core.reference.stm.faults import FAULTS, FAULTY
from core.reference.stm.machine import Stm

__all__ = ["FAULTS", "Design", "Item", "Stm", "make_stm"]


def make_stm(
    faults: Sequence[str] = (), reaction: Callable[[], Time] | None = None, design: Design | None = None
) -> Stm:
    """An unpowered STM. `reaction` is asked once for each input, for the time until the STM acts on it."""
    for name in faults:
        if name not in FAULTY:
            raise InputError(f"the STM has no fault {name!r}{nearest(name, FAULTY)}")
    kind: type[Stm] = type("FaultyStm", tuple(FAULTY[name] for name in dict.fromkeys(faults)), {}) if faults else Stm
    return kind(design or Design(), reaction)

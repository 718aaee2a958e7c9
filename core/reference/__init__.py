"""The simulated on-board and the simulated STM, written from SUBSET-035, and the faults that they can be given.

Each device is imported on first use, so a run on one side does not load the other.
"""

from collections.abc import Collection, Sequence
from functools import cache

from core.clock import Time
from core.errors import InputError, nearest
from core.reference.device import Device
from core.reference.fault import Fault
from core.trace.frames import Side

__all__ = ["FAULTS", "Device", "Fault", "check_faults", "make_device"]

FAULTS: dict[str, Fault]


@cache
def _all_faults() -> dict[str, Fault]:
    from core.reference.bus_faults import FAULTS as BUS_FAULTS
    from core.reference.onboard import FAULTS as ONBOARD_FAULTS
    from core.reference.stm import FAULTS as STM_FAULTS

    return {fault.name: fault for fault in (*ONBOARD_FAULTS, *STM_FAULTS, *BUS_FAULTS)}


def __getattr__(name: str) -> dict[str, Fault]:
    if name == "FAULTS":
        return _all_faults()
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def check_faults(faults: Sequence[str], channels: Collection[str] | None = None) -> None:
    """`channels` are those that the device will have, where that is known."""
    for name in faults:
        if name not in _all_faults():
            raise InputError(f"there is no fault {name!r}{nearest(name, _all_faults())}")
        needed = _all_faults()[name].channel
        if needed and channels is not None and needed not in channels:
            raise InputError(f"the fault {name!r} shows only with --{needed}")


def make_device(
    role: Side, faults: Sequence[str] = (), odd: int | None = None, delay: Time | None = None, *, on_bus: bool = False
) -> Device:
    """An unpowered device. Faults of the other role are passed over, so that one list serves a run on both sides.

    `odd` is the seed of a legal but odd device (docs/proofs.md). `delay` replaces a plain one's time to react.
    `on_bus` keeps an odd one from filling a message beyond what the safety layers carry.
    """
    check_faults(faults)
    chosen = [_all_faults()[name] for name in dict.fromkeys(faults)]
    own = [fault.name for fault in chosen if fault.role == role and not fault.channel]
    if odd is not None:
        from core.reference.odd import make_odd

        return make_odd(role, own, odd, on_bus=on_bus)
    reaction = None if delay is None else lambda: delay
    if role == "stm":
        from core.reference.stm import make_stm

        return make_stm(own, reaction)
    from core.reference.onboard import make_onboard

    return make_onboard(own, reaction)

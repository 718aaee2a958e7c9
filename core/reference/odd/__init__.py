"""Legal but odd: the reference devices with seeded habits that the standards allow (docs/proofs.md).

The same seed gives the same device, and the same inputs then give the same outputs.
"""

from collections.abc import Sequence
from random import Random

from core.language import MAX_MESSAGE_BYTES
from core.layers.stl import LONGEST_MULTICAST
from core.reference.device import Device
from core.reference.odd.habits import Habits
from core.reference.odd.wrapper import OddDevice
from core.trace.frames import ALL_STMS, Side

_NAMES = ("A", "ATB", "PZB/LZB", "Ebicab 700", "SHP", "TVM 430", "ZUB-123", "Mémor II+", "A name of twenty 020")


def make_odd(role: Side, faults: Sequence[str], seed: int, *, on_bus: bool = False) -> Device:
    habits = Habits(Random(f"{role} {seed}"), LONGEST_MULTICAST if on_bus else MAX_MESSAGE_BYTES)
    if role == "stm":
        from core.reference.odd.rack import Rack
        from core.reference.odd.stm import odd_stm

        stm = OddDevice(role, odd_stm(faults, habits), habits)
        return Rack(stm) if Random(f"rack {seed}").random() < 0.3 else stm
    from core.reference.odd.onboard import OddOnboard

    return OddDevice(role, OddOnboard(faults, habits), habits)


def odd_profile(seed: int) -> str:
    """The text of a profile that gives the STMs of an on-board other numbers and names."""
    random = Random(f"profile {seed}")
    numbers = random.sample(range(1, ALL_STMS - 1), 4)
    numbers[random.randrange(4)] = random.choice((0, ALL_STMS - 1))
    stms = [
        f'  - {{nid_stm: {number}, name: "{name}", ker: {"true" if index == 2 else "false"}}}\n'
        for index, (number, name) in enumerate(zip(numbers, random.sample(_NAMES, 4), strict=True))
    ]
    return f"format: 1\nname: Odd {seed}\nstms:\n{''.join(stms)}"

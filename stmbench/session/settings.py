"""What a session runs against: the link, the profile, and how a simulated device is made."""

from collections.abc import Callable
from dataclasses import dataclass, field

from core.clock import MS, Time
from core.errors import InputError
from core.profile import Profile
from core.reference import check_faults
from core.reference.device import Device
from core.trace.frames import Side
from drivers.links import SIMULATED, check_speed, check_url, line_time

UNCERTAINTY: Time = 10 * MS
"""Of a time measured on a real link at speed 1, without the time on the line (docs/benchmarks.md)."""


@dataclass(frozen=True, slots=True)
class Settings:
    link: str = SIMULATED
    profile: Profile = field(default_factory=Profile)
    profile_text: str = ""
    faults: tuple[str, ...] = ()
    speed: float = 1
    """Scales a real link's clock. The pace of a simulated one is in the controls."""
    device: Callable[[Side], Device] | None = None
    """Makes the device behind `sim:`, in place of the reference device with `faults`."""
    odd: int | None = None
    """The seed that makes the reference device legal but odd (docs/proofs.md)."""
    keep_going: bool = False
    """Whether the steps go on after a FAIL (docs/verdicts.md)."""

    @property
    def simulated(self) -> bool:
        return self.link.strip().lower() in (SIMULATED, "sim")

    @property
    def tolerance(self) -> Time:
        """How exact the bench's own stamps are. They include the time on the line of the input and of the answer."""
        return 0 if self.simulated else round((UNCERTAINTY + 2 * line_time(self.link)) * self.speed)

    @property
    def uncertainty(self) -> Time:
        """Of a measured delay: gateways hold back both the input and the answer."""
        return 0 if self.simulated else self.tolerance + round(2 * self.profile.latency * self.speed)

    def check(self) -> None:
        """Raises InputError."""
        check_faults(self.faults)
        check_speed(self.speed)
        if self.odd is not None and not 0 <= self.odd < 2**32:
            raise InputError(f"a seed is a number from 0 to {2**32 - 1}")
        if not self.simulated:
            check_url(self.link)
            if self.odd is not None:
                raise InputError("only a simulated device can be made odd: use it with sim:, or with stmbench serve")
            if self.faults:
                raise InputError("a fault is given to a simulated device: use it with sim:, or with stmbench serve")

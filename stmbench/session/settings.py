"""What a session runs against: the channels of the desk, the profile, and how a simulated device is made."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from core.clock import MS, Time
from core.errors import InputError
from core.profile import Profile
from core.reference import check_faults
from core.reference.device import Device
from core.trace.events import Channel
from core.trace.frames import Side
from drivers.channel import channel_kind
from drivers.links import SIMULATED, check_speed, check_url, line_time

UNCERTAINTY: Time = 10 * MS
"""Of a time measured on a real link at speed 1, without the time on the line (docs/benchmarks.md)."""


def _is_simulated(url: str) -> bool:
    return url.strip().lower() in (SIMULATED, "sim")


@dataclass(frozen=True, slots=True)
class Settings:
    link: str = SIMULATED
    """Empty at a real desk that has only other channels."""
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
    bus: str = ""
    adaptor: str = ""
    without: tuple[str, ...] = ()
    """Signals that the simulated device's link does not offer. It is then configured as the profile says."""

    def with_channels(self, given: Mapping[Channel, str | None]) -> Self:
        """The desk that these URLs make, with the profile's for those that are None or left out.

        A simulated channel leaves the profile's desk out altogether, and an empty URL just that channel.
        """
        desk = self.profile.desk
        urls: dict[Channel, str | None] = {"link": desk.link, "bus": desk.bus, "adaptor": desk.adaptor}
        if any(url and _is_simulated(url) for url in given.values()):
            urls = {}
        urls |= {name: url for name, url in given.items() if url is not None}
        link, bus, adaptor = urls.get("link"), urls.get("bus") or "", urls.get("adaptor") or ""
        if link is None:
            link = SIMULATED if all(_is_simulated(url) for url in (bus, adaptor) if url) else ""
        return replace(self, link=link, bus=bus, adaptor=adaptor)

    @property
    def channels(self) -> dict[Channel, str]:
        """The URL of each channel beside the link."""
        urls: dict[Channel, str] = {"bus": self.bus, "adaptor": self.adaptor}
        return {name: SIMULATED if _is_simulated(url) else url for name, url in urls.items() if url}

    @property
    def urls(self) -> dict[Channel, str]:
        """Of all channels that the desk has."""
        link: dict[Channel, str] = {"link": SIMULATED if self.simulated else self.link}
        return (link if self.link else {}) | self.channels

    @property
    def address(self) -> str:
        """Where the device is, in one URL."""
        return next(iter(self.urls.values()), "")

    @property
    def simulated(self) -> bool:
        return _is_simulated(self.link)

    @property
    def tolerance(self) -> Time:
        """How exact the bench's own stamps are. They include the time on the line of the input and of the answer."""
        if self.simulated:
            return 0
        lines = [channel_kind(name).line_time(url) for name, url in self.channels.items()]
        slowest = max([line_time(self.link) if self.link else 0, *lines])
        return round((UNCERTAINTY + 2 * slowest) * self.speed)

    @property
    def uncertainty(self) -> Time:
        """Of a measured delay: gateways hold back both the input and the answer."""
        return 0 if self.simulated else self.tolerance + round(2 * self.profile.latency * self.speed)

    def check(self) -> None:
        """Raises InputError."""
        check_faults(self.faults, self.channels)
        check_speed(self.speed)
        if self.odd is not None and not 0 <= self.odd < 2**32:
            raise InputError(f"a seed is a number from 0 to {2**32 - 1}")
        self._check_channels()
        if not self.simulated:
            if self.odd is not None:
                raise InputError("only a simulated device can be made odd: use it with sim:, or with stmbench serve")
            if self.without:
                raise InputError(
                    "only a simulated device can go without signals: use it with sim:, or with stmbench serve"
                )
            if self.faults:
                raise InputError("a fault is given to a simulated device: use it with sim:, or with stmbench serve")

    def _check_channels(self) -> None:
        if not self.simulated and (self.link or not self.channels):
            check_url(self.link)
        for name, url in self.channels.items():
            if (url == SIMULATED) != self.simulated:
                raise InputError(f"the {name} is {url}, but a desk is either all simulated or all real")
            if not self.simulated:
                channel_kind(name).check(url, self.profile)

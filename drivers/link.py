"""A link to a device, as the bench sees it. Simulated and real ones differ only in whose clock runs."""

from dataclasses import dataclass
from typing import Protocol, TypeAlias

from core.clock import Time
from core.trace.frames import Frame
from core.trace.quick import quick_frozen


class LinkError(Exception):
    """The link cannot be opened or used. The message is one plain line that names the port and the cause."""


@quick_frozen
class Received:
    time: Time
    frame: Frame
    wire: bool = False
    """From a discrete I/O channel: it says nothing about the health of the link to the device."""
    heard: Time | None = None
    """Nothing is missing, either way, up to this instant. None stands for `time`."""


@dataclass(frozen=True, slots=True)
class Stalled:
    """The bench could not look at the link since then. What is stamped `time` came at any instant in between."""

    time: Time
    since: Time
    transfer: bool = False
    """The bench did look, and a frame took that long to come."""


@dataclass(frozen=True, slots=True)
class Missed:
    """The counts of the two ends disagree: frames are missing for certain."""

    time: Time
    cause: str


@dataclass(frozen=True, slots=True)
class Damaged:
    """Bytes arrived that were no frame, or a transfer broke off: a frame may be missing."""

    time: Time
    cause: str


@dataclass(frozen=True, slots=True)
class Lost:
    time: Time
    cause: str


Arrival: TypeAlias = Received | Stalled | Missed | Damaged | Lost


class Link(Protocol):
    """All methods but `wake` belong to one thread.

    An attribute `loss_unseen` that is true says that the link may lose a whole frame, and that nothing would show it.
    """

    @property
    def simulated(self) -> bool:
        """True where time only moves in `wait`, and jumps."""

    @property
    def wires(self) -> frozenset[str]:
        """The signals that go over discrete I/O channels unless the device lists them."""

    @property
    def counts(self) -> dict[str, int]:
        """Error counts by name, such as "damaged frames" and "CAN error frames"."""

    def now(self) -> Time:
        """The link's clock, scaled by its speed."""

    def send(self, frame: Frame) -> bool:
        """Send in order, or raise LinkError. Returns whether it went over a discrete I/O channel."""

    def wait(self, until: Time) -> list[Arrival]:
        """Return what has arrived, in order, as soon as anything has (ALIVE too), at `until`, or when woken."""

    def wake(self) -> None:
        """End a `wait` from another thread."""

    def close(self) -> None: ...

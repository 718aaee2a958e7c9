"""What a simulated device is to the link in front of it."""

from typing import Protocol

from core.clock import Time
from core.trace.frames import Frame


class Device(Protocol):
    """A state machine with time handed in. It answers HELLO itself; ALIVE is the link's business."""

    @property
    def deadline(self) -> Time | None:
        """When it next wants a step without input."""

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        """Do all that is due by `now`, then take the frame. Returns the frames that leave at `now`."""

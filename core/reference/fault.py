"""A named mistake that a reference device can be given."""

from dataclasses import dataclass

from core.trace.frames import Side


@dataclass(frozen=True, slots=True)
class Fault:
    name: str
    """Lower case with hyphens, and unique over both devices. Released names stay."""
    role: Side
    clause: str
    """The clause that it breaks: "SUBSET-035 10.3.3.4"."""
    description: str
    channel: str = ""
    """The channel without which the device does not have it, such as "bus"."""

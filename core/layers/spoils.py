"""The ways in which the bench can break the safety layers on purpose. Case files and the composer use these names."""

from typing import Final, Literal, TypeAlias

Spoil: TypeAlias = Literal[
    "crc",
    "lose",
    "repeat",
    "reorder",
    "lower_level",
    "too_old",
    "too_young",
    "authentication",
    "silence",
    "connect_request",
    "clock_jumps",
    "clock_stands",
    "clock_stops",
]

OF_A_MESSAGE: Final[dict[Spoil, str]] = {
    "crc": "Give the next telegram a wrong CRC",
    "lose": "Lose the next telegram",
    "repeat": "Send the next telegram twice",
    "reorder": "Send the next telegram after the one that follows it",
    "lower_level": "Send the next telegram at a lower safety level",
    "too_old": "Give the next message a time stamp that is 1 min too old",
    "too_young": "Give the next message a time stamp that is 1 min too young",
}
OF_A_CONNECTION: Final[dict[Spoil, str]] = {
    "authentication": "Send a wrong authentication number in the next set-up",
    "silence": "Send one Idle and then nothing more",
    "connect_request": "Send a Connect Request",
}
OF_THE_CLOCK: Final[dict[Spoil, str]] = {
    "clock_jumps": "Let the reference time in the Syncs jump ahead",
    "clock_stands": "Let the reference time in the Syncs stand still",
    "clock_stops": "Send no more Syncs",
}
"""Only an on-board has the reference clock."""
SPOILS: Final = OF_A_MESSAGE | OF_A_CONNECTION | OF_THE_CLOCK

NEED_SAFETY: Final[frozenset[Spoil]] = frozenset({"crc", "lower_level", "authentication"})
"""SL 0 has no such thing."""

"""The time limits that SUBSET-059 3.1.0 sets for an on-board, as far as a trace can show them."""

from typing import NamedTuple

from core.clock import MS, SECOND, Time

_USUAL: Time = 1500 * MS


class Limit(NamedTuple):
    clause: str
    what: str
    time: Time


LIMITS: dict[str, Limit] = {
    "train status": Limit("5.2.2.1", "From an input of the train interface until STM-139", SECOND),
    "command": Limit("5.2.3.1, 5.2.5.1, 5.2.5.2", "From an STM's brake or train command until that output", SECOND),
    "button": Limit("5.2.6.1", "From a touch of an STM's button until STM-34", _USUAL),
    "acknowledgement": Limit("5.2.6.2", "From the acknowledgement of an STM's text until STM-40", _USUAL),
    "buttons": Limit("5.2.7.1", "From STM-32 until the DMI shows a further button", _USUAL),
    "indicators": Limit("5.2.7.2", "From STM-35 until the DMI shows a further indicator", _USUAL),
    "text": Limit("5.2.7.3", "From STM-38 until the DMI shows the text", _USUAL),
    "deletion": Limit("5.2.7.4", "From STM-39 until the text is gone", _USUAL),
    "supervision": Limit("5.2.7.5", "From the first STM-43 until the DMI shows it", _USUAL),
    "sound": Limit("5.2.7.6", "From STM-46 until the sound is played", _USUAL),
    "safe action": Limit("5.2.10.1", "From the loss of the active STM until the emergency brake", SECOND),
    "data entry": Limit("5.2.10.2", "From the request for DE until the order", _USUAL),
    "override": Limit("5.2.10.4", "From STM-6 until the override status", _USUAL),
    "transition": Limit(
        "5.2.10.7, 5.2.10.9, 5.2.10.10, 5.2.10.12, 5.2.10.14, 5.2.10.15",
        "From the balises of a level transition, or the other STM's report of CS, until the state order",
        _USUAL,
    ),
    "airgap": Limit("5.2.10.17", "From a balise with national data until STM-45", _USUAL),
    "language": Limit("5.2.10.20", "From a change of language until STM-30", _USUAL),
    "odometer": Limit("5.2.11.2", "Between two odometer multicasts", 500 * MS),
    "odometer parameters": Limit("5.2.11.3", "Between two multicasts of the odometer's parameters", 5 * SECOND),
}
"""Recordings name a limit by its key."""

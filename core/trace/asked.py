"""What an STM has asked of the DMI and not taken back (SUBSET-035 13.4). It does not tell what the driver saw."""

from dataclasses import dataclass, replace
from typing import Any, Final, Self, TypeAlias

from core.clock import Time
from core.language import Packet
from core.language.names import Nid

Values: TypeAlias = dict[str, Any]

REQUESTS: Final = frozenset(
    {Nid.BUTTON_REQUEST, Nid.INDICATOR_REQUEST, Nid.TEXT, Nid.DELETE_TEXT, Nid.SUPERVISION, Nid.SOUND}
)
MOST_TEXTS: Final = 16
MOST_SOUNDS: Final = 2
_DISPLAYED: Final = 1 << 9
_STOP: Final = 0
"""Of Q_SOUND."""


@dataclass(frozen=True, slots=True)
class Asked:
    """Each entry has the variables of its request. A sound also has the `time` of it."""

    buttons: tuple[Values, ...] = ()
    indicators: tuple[Values, ...] = ()
    texts: tuple[Values, ...] = ()
    sounds: tuple[Values, ...] = ()
    supervision: Values | None = None

    def after(self, packet: Packet, time: Time) -> Self:
        """One of REQUESTS, or the driver's acknowledgement of a text."""
        values = packet.values
        match packet.nid:
            case Nid.BUTTON_REQUEST:
                names = "NID_BUTTON", "NID_BUTPOS", "M_BUT_ATTRIB"
                return replace(self, buttons=_placed(self.buttons, values["buttons"], *names))
            case Nid.INDICATOR_REQUEST:
                names = "NID_INDICATOR", "NID_INDPOS", "M_IND_ATTRIB"
                return replace(self, indicators=_placed(self.indicators, values["indicators"], *names))
            case Nid.SUPERVISION:
                return replace(self, supervision=values)
            case Nid.SOUND:
                return replace(self, sounds=_sounding(self.sounds, values["sounds"], time))
            case Nid.ACKNOWLEDGEMENT:
                same = values["NID_XMESSAGE"]
                texts = tuple(each | {"Q_ACK": 0} if each["NID_XMESSAGE"] == same else each for each in self.texts)
                return replace(self, texts=texts)
        others = tuple(each for each in self.texts if each["NID_XMESSAGE"] != values["NID_XMESSAGE"])
        return replace(self, texts=(*others, values)[-MOST_TEXTS:] if packet.nid == Nid.TEXT else others)


def _placed(
    objects: tuple[Values, ...], requests: list[Values], identifier: str, position: str, attribute: str
) -> tuple[Values, ...]:
    """Each takes the place of any other at its position."""
    for request in requests:
        objects = tuple(each for each in objects if each[identifier] != request[identifier])
        if request[attribute] & _DISPLAYED:
            objects = (*(each for each in objects if each[position] != request[position]), request)
    return objects


def _sounding(sounds: tuple[Values, ...], requests: list[Values], time: Time) -> tuple[Values, ...]:
    for request in requests:
        sounds = tuple(each for each in sounds if each["NID_SOUND"] != request["NID_SOUND"])
        if request["Q_SOUND"] != _STOP:
            sounds = (*sounds, request | {"time": time})[-MOST_SOUNDS:]
    return sounds

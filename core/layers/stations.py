"""Who is who on the bus: addresses and SAPs (SUBSET-035 6.4 and 6.5)."""

import re
from typing import Final

from core.errors import InputError, nearest
from core.language import Decoded
from core.language.text import quoted
from core.layers.stl import REFERENCE_TIME_SAP
from core.trace.events import Party
from core.trace.frames import DMI_CHANNELS, FUNCTIONS, Sap, sap_name

CONTROL_ADDRESS: Final = 2
ONBOARD_ADDRESSES: Final = range(20)
STM_ADDRESSES: Final = range(50, 127)
FIRST_FIXED_ADDRESS: Final = 70
"""From here on, an STM's address is this plus its NID_STM."""

MULTICAST_SAPS: Final = frozenset({REFERENCE_TIME_SAP, int(Sap.ODOMETER)})
CONNECTION_SAPS: Final = frozenset(map(int, FUNCTIONS)) - MULTICAST_SAPS
IMPLEMENTERS_SAPS: Final = frozenset({*range(8, 32), *range(40, 48)})

_SAPS_BY_WORD: Final[dict[str, int]] = {
    **{word: sap for sap, word in FUNCTIONS.items() if word != "dmi"},
    "dmi": Sap.DMI1,
    **{f"dmi{channel}": sap for channel, sap in DMI_CHANNELS.items()},
}


def party_of(address: int | None) -> Party:
    return "onboard" if address in ONBOARD_ADDRESSES else "stm" if address in STM_ADDRESSES else "other"


def default_nid(address: int | None) -> int | None:
    """The NID_STM that an address stands for, unless it is a configurable one."""
    fixed = address is not None and FIRST_FIXED_ADDRESS <= address < STM_ADDRESSES.stop
    return address - FIRST_FIXED_ADDRESS if address is not None and fixed else None


def function_name(sap: int) -> str:
    return "Reference Time" if sap == REFERENCE_TIME_SAP else sap_name(sap)


def function_word(sap: int) -> str:
    """As `parse_sap` takes it. Empty for a SAP without a standard function."""
    return next((word for word, each in reversed(_SAPS_BY_WORD.items()) if each == sap), "")


def parse_sap(text: str) -> tuple[int, int]:
    """Read "44=dmi1": an implementer's SAP, and the standard SAP whose function it carries."""
    found = re.fullmatch(r"\s*([0-9]{1,3})\s*[=:]\s*(\w+)\s*", text)
    if not found:
        raise InputError(f"{quoted(text)} is not a SAP and its function, such as 44=dmi1")
    sap, word = int(found[1]), found[2].casefold()
    if sap not in IMPLEMENTERS_SAPS:
        raise InputError(f"SAP {sap} is not left to implementers; those are 8 to 31 and 40 to 47")
    if word not in _SAPS_BY_WORD:
        hint = nearest(word, _SAPS_BY_WORD) or f"; use one of {', '.join(_SAPS_BY_WORD)}"
        raise InputError(f"{quoted(word)} is not a function of the on-board{hint}")
    return sap, int(_SAPS_BY_WORD[word])


def sap_of(message: Decoded) -> int:
    """The connection that the packets of a message belong on. Where several would do, the likeliest."""
    possible = set(FUNCTIONS.values())
    for packet in message.packets:
        possible = (possible & packet.definition.connections) or possible
    if "control" in possible:
        return int(Sap.CONTROL)
    return int(_SAPS_BY_WORD[min(possible)])

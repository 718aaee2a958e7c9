"""The packets of the bus in the bench's pcapng export: a header of ten bytes, then the bytes that were heard.

The header keeps what a log said beside the bytes. docs/reports.md has the layout.
"""

import re
import struct
from collections.abc import Iterable
from typing import Final, NamedTuple, Self, get_args

from core.clock import Time
from core.trace.events import Party, Status

LINK_TYPE: Final = 148
"""USER1."""
MAGIC: Final = b"SB"
"""No FDL frame starts with it, so plain frames in the same link type can be told apart."""
CONTENTS: Final = ("fdl", "sll", "message", "adaptor", "gap", "incomplete")
"""The last two are no traffic. They tell in words that frames are missing there, or from there on."""
SENDERS: Final[tuple[Party, ...]] = ("other", "onboard", "stm", "bench")
STATUSES: Final[tuple[Status, ...]] = get_args(Status)

_HEADER: Final = struct.Struct("2s8B")
_UNKNOWN: Final = 0xFF
_UNCERTAINTY: Final = re.compile(r"Uncertainty of times: ([0-9]{1,12}) us")
_SAP: Final = re.compile(r"SAP ([0-9]{1,2}) carries the function of SAP ([0-9]{1,2})")


class BusPacket(NamedTuple):
    content: str
    data: bytes
    sender: Party = "other"
    source: int | None = None
    target: int | None = None
    sap: int | None = None
    bus: int = 1
    status: Status = "sound"
    safe: bool = False
    """It holds a telegram of the Safe Link Layer. This and `status` are for Wireshark; an import judges anew."""

    def pack(self) -> bytes:
        route = (_UNKNOWN if each is None else each for each in (self.source, self.target, self.sap))
        kinds = CONTENTS.index(self.content), SENDERS.index(self.sender)
        verdict = STATUSES.index(self.status), 1 if self.safe else 0
        return _HEADER.pack(MAGIC, *kinds, *route, self.bus, *verdict) + self.data

    @classmethod
    def unpack(cls, packet: bytes) -> Self | None:
        """None if its header is damaged."""
        try:
            _, content, sender, *route, bus, status, safe = _HEADER.unpack_from(packet)
            source, target, sap = (None if each == _UNKNOWN else each for each in route)
            head = CONTENTS[content], packet[_HEADER.size :], SENDERS[sender]
            return cls(*head, source, target, sap, bus, STATUSES[status], safe != 0)
        except (struct.error, IndexError):
            return None


class Reading(NamedTuple):
    """How the traffic was judged, which the comments of the file's section tell."""

    uncertainty: Time | None
    saps: dict[int, int]
    """For each of the implementer's SAPs, the standard SAP of its function."""

    def comments(self) -> list[str]:
        saps = [f"SAP {sap} carries the function of SAP {function}" for sap, function in sorted(self.saps.items())]
        return saps if self.uncertainty is None else [f"Uncertainty of times: {self.uncertainty} us", *saps]

    @classmethod
    def of(cls, comments: Iterable[str]) -> Self:
        uncertainty, saps = None, {}
        for comment in comments:
            if found := _UNCERTAINTY.fullmatch(comment):
                uncertainty = int(found[1])
            elif found := _SAP.fullmatch(comment):
                saps[int(found[1])] = int(found[2])
        return cls(uncertainty, saps)

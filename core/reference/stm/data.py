"""The STM's side of Specific NTC Data Entry and Data View (SUBSET-035 10.7, 10.8 and Annex B)."""

from typing import TYPE_CHECKING, Any, Literal

from core.language.names import Nid
from core.reference.stm.design import Item

if TYPE_CHECKING:
    from core.reference.stm.machine import Stm

Entry = dict[str, Any]

# What a message has left after its header, the state report and the head of STM-179 or STM-183.
LONGEST_AT_SL_4 = 232
_ROOM = 8 * LONGEST_AT_SL_4 - 16 - 25 - 27


def split(entries: list[Entry], per_packet: int) -> list[list[Entry]]:
    """Share the entries out over packets. No entries make one empty packet: "End", or "No values"."""
    packets: list[list[Entry]] = [[]]
    used = 0
    for entry in entries:
        values = [entry["X_VALUE"], *(choice["X_VALUE"] for choice in entry.get("choices", ()))]
        bits = 19 + 8 * len(entry["X_CAPTION"].encode()) + sum(5 + 8 * len(value.encode()) for value in values)
        if packets[-1] and (len(packets[-1]) >= per_packet or used + bits > _ROOM):
            packets.append([])
            used = 0
        packets[-1].append(entry)
        used += bits
    return packets


class NationalData:
    def __init__(self, stm: "Stm") -> None:
        self._stm = stm
        self.phase: Literal["idle", "started", "answer_due", "values_due", "ended", "stopped"] = "idle"
        self.values: dict[int, str] = {}
        """The data in force. An entry that is skipped or aborted leaves them as they were."""
        self._offered: dict[int, str] = {}
        self._rejections = 0

    @property
    def needed(self) -> bool:
        return self._stm.design.needs_data and bool(self._stm.design.items)

    def flag(self, start: bool) -> None:
        if start:
            self.phase, self._rejections, self._offered = "started", 0, dict(self.values)
        elif self.phase != "idle":
            self.phase = "stopped"

    def train_data(self) -> None:
        """Outside an entry, Train Data needs no answer (10.7.4.4)."""
        if self.phase not in ("idle", "stopped"):
            self.phase = "answer_due"

    def answer(self) -> None:
        """10.7.4.5"""
        self.phase = "values_due" if self.needed else "ended"
        self._stm.send_set(
            Nid.ENTRY_REQUEST, [self._asked(item) for item in self._stm.design.items] if self.needed else []
        )

    def check(self, entered: list[Entry]) -> None:
        """10.7.4.8. Valid values come back as the defaults of the next round."""
        if self.phase != "values_due":
            return
        design = self._stm.design
        given = {entry["NID_DATA"]: entry["X_VALUE"] for entry in entered}
        valid = {i.nid_data: given[i.nid_data] for i in design.items if i.accepts(given.get(i.nid_data, ""))}
        self._offered |= valid
        if len(valid) < len(design.items) or self._rejections < design.rejects:
            self._rejections += 1
            self.answer()
        else:
            self.phase, self.values = "ended", valid
            self._stm.send_set(Nid.ENTRY_REQUEST, [])

    def view(self) -> None:
        """10.8.1.3"""
        design = self._stm.design
        self._stm.send_set(Nid.VIEW_VALUES, [self.shown(item) for item in design.items] if design.data_view else [])

    def shown(self, item: Item) -> Entry:
        value = self.values.get(item.nid_data, item.default)
        return {"NID_DATA": item.nid_data, "X_CAPTION": item.label, "X_VALUE": value}

    def _asked(self, item: Item) -> Entry:
        return self.shown(item) | {
            "X_VALUE": self._offered.get(item.nid_data, item.default),
            "choices": [{"X_VALUE": choice} for choice in item.choices],
        }

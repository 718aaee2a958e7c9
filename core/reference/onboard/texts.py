"""System status messages, and the text list that they share with the active STM."""

from itertools import count
from typing import NamedTuple

from core.clock import SECOND
from core.language import visible
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part

_WORDING = {
    "brake_demand": "{} brake demand",
    "needs_data": "{} needs data",
    "failed": "{} failed",
    "not_available": "{} is not available",
}
_NL_DELAY = 5 * SECOND  # SUBSET-035 10.3.3.8


class Entry(NamedTuple):
    serial: int
    """Higher is newer. It also names the entry's acknowledgement request."""
    shown: Values


class Texts(Part):
    def reset(self) -> None:
        self._serials = count()
        self.system: dict[tuple[str, int | None], Entry] = {}
        """By kind and NID_STM."""

    def entry(self, shown: Values) -> Entry:
        hour, minute, _ = self.unit.control.clock()
        return Entry(next(self._serials), shown | {"time": f"{hour:02}:{minute:02}"})

    def show(self, kind: str, nid_stm: int) -> None:
        text = _WORDING[kind].format(self.unit.name(nid_stm))
        self._add((kind, nid_stm), {"text": text, "acknowledge": True} if kind == "failed" else {"text": text})

    def _add(self, key: tuple[str, int | None], shown: Values) -> None:
        if key not in self.system:
            self.system[key] = self.entry(shown)

    def delete(self, kind: str, nid_stm: int | None = None) -> None:
        """Delete the message of one STM, or else all of that kind."""
        for key in [key for key in self.system if key[0] == kind and nid_stm in (None, key[1])]:
            del self.system[key]

    def failed(self, nid_stm: int) -> None:
        """SUBSET-035 10.14."""
        self.show("failed", nid_stm)
        self.need_ends("failure", nid_stm)

    def needs_data(self, nid_stm: int) -> None:
        self.show("needs_data", nid_stm)

    def need_ends(self, cause: str, nid_stm: int | None = None) -> None:
        """SUBSET-035 10.7.3.5: by "entry", "failure" or "isolation". Or by a "mode" that does not show it."""
        self.delete("needs_data", nid_stm)

    def brake_demand(self, nid_stm: int) -> None:
        self.show("brake_demand", nid_stm)

    def shunting_refused(self) -> None:
        self._add(("shunting", None), {"text": "SH refused"})

    def test_result(self, nid_stm: int, text: str) -> None:
        """How to show it is the supplier's choice (SUBSET-035 10.9.1.3.1). It stays until the next one."""
        self.system["test", nid_stm] = self.entry({"text": visible(text), "group": 2})

    def unavailable(self) -> int | None:
        """SUBSET-035 10.3.3.8."""
        unit, modes = self.unit, self.unit.modes
        due = modes.mode == "SN" or (modes.mode == "NL" and unit.reached(modes.since + _NL_DELAY))
        return unit.brakes.missing() if due else None

    def preset(self) -> None:
        self.delete("failed")

    def settle(self) -> None:
        unit, unavailable = self.unit, self.unavailable()
        if unavailable is not None:
            self.show("not_available", unavailable)
        if unit.brakes.runaway:
            self._add(("runaway", None), {"text": "Runaway movement"})
        for kind, nid in list(self.system):
            if kind == "needs_data" and not unit.entry.need_is_shown():
                self.need_ends("mode")
            elif kind == "needs_data" and nid in unit.inputs["isolation"]:
                self.need_ends("isolation", nid)
            elif (
                (kind == "not_available" and nid != unavailable)
                or (kind == "runaway" and not unit.brakes.runaway)
                or (kind in ("brake_demand", "shunting") and unit.modes.mode not in ("TR", "PT"))
            ):
                self.delete(kind, nid)

    def status_by_stm(self) -> dict[int, list[str]]:
        status: dict[int, list[str]] = {}
        for kind, nid in self.system:
            if kind in _WORDING and nid is not None:
                status.setdefault(nid, []).append(kind)
        return status

    def _entries(self) -> list[Entry]:
        return [*self.system.values(), *self.unit.display.texts()]

    def to_acknowledge(self) -> list[int]:
        return [entry.serial for entry in self._entries() if "acknowledge" in entry.shown]

    def acknowledge(self, serial: int) -> None:
        self.system = {key: entry for key, entry in self.system.items() if entry.serial != serial}
        self.unit.display.acknowledge(serial)

    def listed(self) -> list[Values]:
        """Texts to acknowledge in the order of their turn, then each group with its newest first."""
        return [entry.shown for entry in sorted(self._entries(), key=_place)]


def _place(entry: Entry) -> tuple[int, int]:
    return (0, entry.serial) if "acknowledge" in entry.shown else (entry.shown.get("group", 1), -entry.serial)

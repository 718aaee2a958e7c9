"""The data view: Specific NTC Data View (SUBSET-035 10.8) and the pages of its window."""

from core.clock import SECOND, Time
from core.language import visible
from core.language.joining import Joiner
from core.language.names import Nid
from core.reference.onboard.data_entry import usable
from core.reference.onboard.form import TRAIN_LABELS
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part
from core.reference.onboard.start_up import TITLES
from core.reference.onboard.stm import Stm
from core.trace.frames import Sap


class DataView(Part):
    lines_a_page = 14

    def reset(self) -> None:
        self.deadlines: dict[Stm, Time] = {}
        self.values: dict[int, list[Values]] = {}
        self._arriving = Joiner()

    def limit(self) -> Time:
        """TrainDataView_STM_Response_Timeout (10.8.1.5)."""
        return 10 * SECOND

    def asked(self) -> list[Stm]:
        return [stm for stm in self.unit.stms.values() if stm.available]

    def trigger(self) -> None:
        """SUBSET-035 10.8.1.2. Opening the window again gives a silent STM no more time."""
        self.values.clear()
        for stm in self.asked():
            self.unit.bus.send(stm, Sap.CONTROL, (Nid.VIEW_REQUEST, {}))
            self.deadlines.setdefault(stm, self.unit.time_out(self.limit()))

    def take_values(self, stm: Stm, values: Values) -> None:
        if whole := self._arriving.add(stm.nid, values):
            self.values[stm.nid] = usable(whole["items"])
            self.answered(stm)

    def answered(self, stm: Stm) -> None:
        self.deadlines.pop(stm, None)

    def forget(self, stm: Stm) -> None:
        self.deadlines.pop(stm, None)
        self.values.pop(stm.nid, None)
        self._arriving.drop(stm.nid)

    def settle(self) -> None:
        for stm in [stm for stm, deadline in self.deadlines.items() if self.unit.reached(deadline)]:
            del self.deadlines[stm]
            self.unit.manager.raise_event(stm, "N16")

    def pages(self) -> list[Values]:
        """The two ETCS pages, then those of each STM that has sent values, in the order of their arrival."""
        control = self.unit.control
        valid = control.train_data == "valid"
        first = [*((title, self.unit.start_up.values[name]) for name, title in TITLES.items()), ("", "")]
        first += [(label, str(control.train[key]) if valid else "") for key, label in TRAIN_LABELS.items()]
        pages = _topic({"title": "Data view"}, [first, [("Radio network ID", ""), ("RBC ID", "")]])
        for nid, items in self.values.items():
            fitting = self.unit.vehicle.fitting(nid)
            lines = [(visible(item["X_CAPTION"]), visible(item["X_VALUE"])) for item in items]
            head = {"title": fitting.titles.get("view", f"{fitting.name} data view"), "nid_stm": nid}
            size = self.lines_a_page
            pages += _topic(head, [lines[at : at + size] for at in range(0, len(lines), size)])
        return pages


def _topic(head: Values, pages: list[list[tuple[str, str]]]) -> list[Values]:
    return [
        head | {"page": page, "pages": len(pages), "lines": [{"label": a, "value": b} for a, b in lines]}
        for page, lines in enumerate(pages, 1)
    ]

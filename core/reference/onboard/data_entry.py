"""The protocol side of Specific NTC Data Entry (SUBSET-035 10.7). The driver's side is in `dialogue`."""

from dataclasses import dataclass, field

from core.clock import SECOND, Time
from core.language.joining import Joiner
from core.language.names import Nid, State
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part
from core.reference.onboard.stm import Stm
from core.trace.frames import Sap

MOST_ITEMS = 15  # 15.2.1.1, 15.2.1.3
_ITEM_BITS = 1888 - 26  # What the longest STM-180 holds behind its header and N_ITER.
_MODES_FOR_NEED = ("FS", "LS", "SR", "OS", "UN", "TR", "PT", "SN")  # 10.7.3.4


@dataclass(slots=True, eq=False)
class Session:
    """The entry procedure of one STM, from START to STOP."""

    stm: Stm
    deadline: Time | None = None
    """Set while the on-board waits for the STM."""
    request: list[Values] | None = None
    """The items that wait for the driver."""
    arriving: Joiner = field(default_factory=Joiner)


def usable(items: list[Values]) -> list[Values]:
    """Each item once, and no more than a set may have."""
    return list({item["NID_DATA"]: item for item in items}.values())[:MOST_ITEMS]


class DataEntry(Part):
    def reset(self) -> None:
        self.sessions: dict[int, Session] = {}

    def limit(self) -> Time:
        """TrainDataEntry_STM_Response_Timeout (10.7.4.9)."""
        return 10 * SECOND

    def take_need(self, stm: Stm, need: bool) -> None:
        stm.needs_data = need
        # In PO the packet only declares whether the STM has any data to be entered (8.2.1.4).
        if need and stm.state != State.PO and self.need_is_shown():
            self.unit.texts.needs_data(stm.nid)

    def need_is_shown(self) -> bool:
        return self.unit.modes.mode in _MODES_FOR_NEED

    def start(self, stm: Stm) -> None:
        """SUBSET-035 10.7.4.1, 10.7.4.2."""
        if stm.nid in self.sessions:
            self.stop(self.sessions[stm.nid])
        session = self.sessions[stm.nid] = Session(stm)
        self.send_start(stm)
        self.await_answer(session)

    def send_start(self, stm: Stm) -> None:
        self.unit.bus.send(stm, Sap.CONTROL, (Nid.ENTRY_FLAG, {"M_DATAENTRYFLAG": 1}))
        self.unit.bus.send(stm, Sap.CONTROL, *self.unit.control.train_packets())

    def await_answer(self, session: Session) -> None:
        session.request, session.deadline = None, self.unit.time_out(self.limit())

    def answered(self, session: Session) -> None:
        session.deadline = None

    def take_request(self, stm: Stm, values: Values) -> None:
        session = self.sessions.get(stm.nid)
        if session is None:
            return
        whole = session.arriving.add(stm.nid, values)
        if whole is None:
            return
        self.answered(session)
        session.request = usable(whole["items"])
        if not session.request:
            self.ended_by_stm(session)

    def ended_by_stm(self, session: Session) -> None:
        self.stop(session)  # 10.7.4.3 a

    def submit(self, session: Session, values: dict[int, str]) -> None:
        """SUBSET-035 10.7.4.7."""
        self.send_values(session.stm, values)
        self.await_answer(session)

    def send_values(self, stm: Stm, values: dict[int, str]) -> None:
        # Fifteen values of ten two-byte characters are legal, yet too long for one message.
        batches: list[list[Values]] = [[]]
        room = _ITEM_BITS
        for nid_data, value in values.items():
            bits = 13 + 8 * len(value.encode("utf-8", "surrogateescape"))
            if bits > room:
                batches.append([])
                room = _ITEM_BITS
            batches[-1].append({"NID_DATA": nid_data, "X_VALUE": value})
            room -= bits
        for items in batches:
            self.unit.bus.send_safely(stm, (Nid.ENTRY_VALUES, {"items": items}))

    def stop(self, session: Session) -> None:
        self.forget(session.stm)
        self.unit.bus.send(session.stm, Sap.CONTROL, (Nid.ENTRY_FLAG, {"M_DATAENTRYFLAG": 0}))

    def abort(self) -> None:
        """SUBSET-035 10.7.4.3 c."""
        self._stop_all()

    def skip(self) -> None:
        """SUBSET-035 10.7.4.3 d."""
        self._stop_all()

    def _stop_all(self) -> None:
        for session in list(self.sessions.values()):
            self.stop(session)

    def forget(self, stm: Stm) -> None:
        self.sessions.pop(stm.nid, None)

    def settle(self) -> None:
        for session in [each for each in self.sessions.values() if self.unit.reached(each.deadline)]:
            self.timed_out(session)

    def timed_out(self, session: Session) -> None:
        self.stop(session)  # 10.7.4.3 b
        self.unit.manager.raise_event(session.stm, "O16")

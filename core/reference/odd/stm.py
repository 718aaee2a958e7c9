"""An STM of another national system, which takes as long as it may and is fickle about its other connections."""

from collections.abc import Sequence
from random import Random

from core.clock import SECOND, Time
from core.language.names import Nid, State
from core.reference.odd.habits import Habits
from core.reference.stm import Design, Item, Stm
from core.reference.stm.faults import FAULTY
from core.trace.frames import ALL_STMS, Frame, Kind, Sap

DECLARED: Time = 5 * SECOND
"""The default profile's Ts7 and Ts8, and the time to follow an order to DA (SUBSET-035 10.3.2.4, D16)."""
TIME_OUT: Time = 10 * SECOND
"""For any other order (C16), a data entry (10.7.4.9) and a data view (10.8.1.5)."""
_OTHERWISE: Time = 2 * SECOND

_LABELS = ("X", "Zugart", "Bremshundertstel", "Catégorie", "Longueur du convoi m", "Šířka", "ÄÖÜäöüßéèàçñøåÆØÅłžč", "0")
_VALUES = ("0", "007", "1.5", "A", "Güterzug", "ABCDEFGHIJ", "No", "Yes", "P", "G", "R+Mg", "9999999999", "a b", "é")


def _item(nid_data: int, random: Random) -> Item:
    label, keyboard = random.choice(_LABELS), random.choice(("keys", "number", "text"))
    if keyboard == "keys":
        choices = tuple(random.sample(_VALUES, random.randint(1, len(_VALUES))))
        return Item(nid_data, label, random.choice(("", *choices)), choices)
    if keyboard == "number":
        return Item(nid_data, label, random.choice(("", "1", "0250")), limits=(1, 250))
    return Item(nid_data, label, random.choice(("", *_VALUES)))


def _design(habits: Habits) -> Design:
    random = habits.random
    count = random.choice((1, 15, random.randint(2, 14)))
    return Design(
        nid_stm=random.choice((0, ALL_STMS - 1, random.randrange(ALL_STMS), random.randrange(ALL_STMS))),
        needs_data=random.random() < 0.7,
        data_view=random.random() < 0.7,
        rejects=random.randint(0, 3),
        items=tuple(_item(nid_data, random) for nid_data in random.sample(range(255), count)),
        items_per_packet=random.choice((1, 2, 15)),
        functions=tuple(random.sample(Design().functions, 3)),
        configuration=frozenset(each for each in sorted(Design().configuration) if random.random() < 0.7),
        trip_cycle=random.choice((1, 2, 4)) * SECOND,
        retry_pause=Design().retry_pause + habits.lag,  # The pause must hold as it is seen on the link.
    )


class _OddStm(Stm):
    def __init__(self, habits: Habits) -> None:
        self._habits = habits
        self._allowed = _OTHERWISE
        super().__init__(_design(habits), lambda: habits.delay(self._allowed - habits.lag))
        self._eager = habits.random.random() < 0.3
        self._late = {sap for sap in self.design.functions if habits.random.random() < 0.4}

    def step(self, now: Time, frame: Frame | None = None) -> list[Frame]:
        frames = super().step(now)
        if frame is not None:
            self._allowed = self._limit(frame)
            frames += super().step(now, frame)
            self._allowed = _OTHERWISE
        return frames

    def _limit(self, frame: Frame) -> Time:
        limits = []
        for packet in frame.decoded.packets if frame.kind == Kind.DATA else ():
            if packet.nid == Nid.STATE_ORDER:
                # In DE the request is due too, and the 10 s for it have run since the train data.
                limits.append(DECLARED if packet.summary in ("STM-14 DA", "STM-14 DE") else TIME_OUT)
            elif packet.nid in (Nid.TRAIN_DATA, Nid.ENTRY_VALUES, Nid.VIEW_REQUEST, Nid.ENTRY_FLAG):
                in_mission = self.state not in (State.CO, State.DE) and packet.values.get("M_DATAENTRYFLAG") != 0
                limits.append(TIME_OUT if in_mission or packet.nid == Nid.ENTRY_VALUES else DECLARED)
        return min(limits, default=_OTHERWISE)

    def advance(self) -> None:
        super().advance()
        if self._eager and self.state == State.DE and self.data.phase == "ended":
            # Nothing forbids asking early. The request that 8.4.1.3 calls for still follows the STOP flag.
            self._eager = False
            self.send(Sap.CONTROL, (Nid.STATE_REQUEST, {"NID_STMSTATEREQUEST": State.CS}))

    def connect(self) -> None:
        """Some connections wait for CO (8.2.1.5)."""
        for sap in self._late if self.state == State.PO else ():
            self.connections[sap].phase = "pausing"
        super().connect()

    def enter(self, state: str) -> None:
        before = self.state
        super().enter(state)
        if self.state == State.FA:
            return
        if before == State.PO:
            self._reopen()
        elif before == State.CO or (before in (State.HS, State.DA) and state == State.CS):  # 8.3.1.6, 8.6.1.4, 8.7.1.2
            for sap in self.connections.established:
                if sap != Sap.CONTROL and self._habits.now_and_then("close"):
                    self.emit(Frame.disconnect(self.nid_stm, sap, final=False))
                    self.connections[sap].phase = "pausing"
            self.after(self._habits.delay(_OTHERWISE), self._reopen)

    def _reopen(self) -> None:
        for sap in (self.dmi_sap, *self.design.functions):
            if sap is not None and self.connections[sap].phase == "pausing":
                self.connections[sap].phase = "closed"
        self.connect()


def odd_stm(faults: Sequence[str], habits: Habits) -> Stm:
    kind: type[_OddStm] = type("OddStm", (_OddStm, *(FAULTY[name] for name in faults)), {})
    return kind(habits)

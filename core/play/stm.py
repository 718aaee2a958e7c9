"""The reference STM as the bench plays it: it can start in any state, and the engineer can take its place."""

from core.clock import MS, Time
from core.language import Packet
from core.language.names import Nid, State
from core.reference.stm import Design, Stm
from core.trace.frames import Frame, Sap

_ANSWERED = frozenset({Nid.STATE_ORDER, Nid.ENTRY_VALUES, Nid.VIEW_REQUEST})
"""The packets that it would answer by itself."""


class PlayedStm(Stm):
    def __init__(self, nid_stm: int, name: str, *, needs_data: bool = True) -> None:
        # It waits for no configuration data: a take-over may come long after they were sent.
        super().__init__(Design(nid_stm, needs_data=needs_data, rejects=0, configuration=frozenset()), lambda: 0)
        self.name = name
        self.switched_on = False
        self.automatic = True
        """Whether it follows orders, answers requests and reopens its connections."""

    def adopt(self, now: Time, state: str, established: set[int], dmi_sap: int, order: str | None) -> None:
        """Go on where another STM has got to. It does nothing at this instant, so the engineer can go first."""
        self.resume(now, state, established)
        self.switched_on, self.dmi_sap = True, dmi_sap

        def go_on() -> None:
            if order and self.automatic and self.state == state:
                self.obey(order)
            self.connect()

        self.after(MS, go_on)

    def expect_stop(self) -> None:
        """A data entry began before the take-over."""
        self.data.phase = "started"

    def overhear(self, frame: Frame, state: str) -> None:
        """The engineer has reported a state in its name. The other connections are told too (SUBSET-035 9.3.1.4 c)."""
        self.connections[frame.sap].reported = state
        if state != self.state:
            self.assume(state)
            for sap in self.connections.established:
                if sap != frame.sap:
                    self.send(sap)

    def drop(self, sap: int, *, final: bool) -> None:
        self.emit(Frame.disconnect(self.nid_stm, sap, final=final))
        # Not through `closed`: that would report FA elsewhere, and hide what the on-board makes of the loss itself.
        self.connections[sap].phase = "barred" if final else "closed"
        self.after(100 * MS, self.connect)

    def open(self, sap: int) -> None:
        self.connections[sap].phase = "closed"
        self.connections.open(sap)

    def is_open(self, sap: int) -> bool:
        return self.connections[sap].phase in ("opening", "established")

    def connect(self) -> None:
        if self.automatic or (self.state == State.PO and not self.connections[Sap.CONTROL].attempt):
            super().connect()

    def take(self, packet: Packet) -> None:
        if packet.nid == Nid.TRAIN_DATA and self.data.phase == "idle":
            self.data.phase = "stopped"  # A preset has made the train data valid, so no entry will come.
        if self.automatic or packet.nid not in _ANSWERED:
            super().take(packet)

    def advance(self) -> None:
        if self.automatic:
            super().advance()

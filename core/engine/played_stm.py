"""An STM that the bench plays to an on-board under test."""

from typing import Any

from core.clock import SECOND, Time
from core.engine.bench import Bench, Halt, Script
from core.engine.procedure import StmStart
from core.language import Packet
from core.language.names import Nid, State, ordered_state
from core.profile import PlayedStm
from core.trace.frames import Frame, Kind, Sap, sap_name
from core.trace.state import label

VERSION = (Nid.VERSION, {"N_VERMAJOR": 4, "N_VERMINOR": 0})
ANSWER_LIMIT: Time = 10 * SECOND
"""For any one answer during a set-up. Also the pause between attempts to connect (SUBSET-035 7.1.1.3)."""


class StmPartner:
    def __init__(self, bench: Bench, identity: PlayedStm, start: StmStart) -> None:
        self._bench = bench
        self._read = len(bench.log.frames)
        self._began = bench.port.next_seq
        self._entry_started = self._configured = False
        self.nid_stm = identity.nid_stm
        self.name = identity.name
        self.start = start
        self.state = State.NP
        self.established: set[int] = set()
        self.automatic = True
        """Whether it follows orders and answers requests by itself."""

    def serve(self) -> None:
        frames = self._bench.log.frames
        fresh, self._read = frames[self._read :], len(frames)
        for _, frame in fresh:
            if frame.nid_stm != self.nid_stm:
                continue
            if frame.kind == Kind.DISCONNECT:
                self.established.discard(frame.sap)
            elif frame.kind == Kind.DATA and (self.nid_stm, frame.sap) in self._bench.log.state.connections:
                for packet in frame.decoded.packets:
                    if packet.complete:
                        self._take(frame.sap, packet)

    def _take(self, sap: int, packet: Packet) -> None:
        if packet.nid == Nid.VERSION and packet.values["N_VERMAJOR"] == 4:
            self.established.add(sap)
        if not self.automatic or sap != Sap.CONTROL or self.state == State.FA:
            return
        if packet.nid == Nid.STATE_ORDER:
            state = ordered_state(label(packet, "NID_STMSTATEORDER"))
            if state in (State.CO, State.DE, State.CS, State.HS, State.DA, State.FA):
                self.report(state)
        elif packet.nid == Nid.ENTRY_FLAG:
            self._entry_started = packet.values["M_DATAENTRYFLAG"] == 1
        elif packet.nid == Nid.VIEW_REQUEST or (packet.nid == Nid.TRAIN_DATA and self._entry_started):
            self.say(
                (
                    Nid.VIEW_VALUES if packet.nid == Nid.VIEW_REQUEST else Nid.ENTRY_REQUEST,
                    {"Q_FOLLOWING": 0, "items": []},
                )
            )

    def say(self, *packets: tuple[int, dict[str, Any]], sap: int = Sap.CONTROL) -> None:
        self._bench.say(self.nid_stm, sap, [(Nid.STATE_REPORT, {"NID_STMSTATE": self.state}), *packets])

    def report(self, state: str, told: int | None = None) -> None:
        """A new state goes to every connection (SUBSET-035 9.3.1.4 c), but for the one that has been `told`."""
        self.state = state
        for sap in sorted(self.established - {told}, key=lambda sap: sap != Sap.CONTROL):
            self.say(sap=sap)

    def send(self, sap: int, message: bytes, alone: bool = False) -> None:
        """A message of the case. A new state in it goes to the other connections too, unless `alone`."""
        frame = Frame.data(self.nid_stm, sap, message)
        self._bench.port.send(frame)
        for packet in frame.decoded.packets:
            if packet.nid == Nid.STATE_REPORT and packet.complete and frame.decoded.ok:
                state = label(packet, "NID_STMSTATE")
                if alone:
                    self.state = state
                elif state != self.state:
                    self.report(state, told=sap)

    def disconnect(self, sap: int, final: bool) -> None:
        self.established.discard(sap)
        self._bench.port.send(Frame.disconnect(self.nid_stm, sap, final=final))

    def connect(self, sap: int, patience: Time = ANSWER_LIMIT) -> Script[None]:
        bench, give_up = self._bench, self._bench.now + patience
        while True:
            bench.port.send(Frame.connect(self.nid_stm, sap))
            bench.say(self.nid_stm, sap, [VERSION, (Nid.STATE_REPORT, {"NID_STMSTATE": self.state})])
            if (yield from bench.wait(lambda: sap in self.established, ANSWER_LIMIT)):
                return
            if bench.now >= give_up:
                raise Halt(f"the on-board did not accept the {sap_name(sap)} connection of STM {self.nid_stm}")
            if (self.nid_stm, sap) in bench.log.state.connections:
                self.disconnect(sap, final=False)

    def switch_on(self) -> Script[None]:
        """Connect in PO, unless it is on already or has to stay off."""
        if self.state == State.NP != self.start.state:
            self.state = State.PO
            yield from self.connect(Sap.CONTROL, self._bench.profile.start_up)

    @property
    def needs_data(self) -> bool:
        return self.start.needs_data or self.start.state == State.DE

    def configure(self) -> Script[None]:
        """From power-on to CO, unless the starting state comes before that. Only the first call does anything."""
        bench, done, self._configured = self._bench, self._configured, True
        if done or self.start.state == State.NP:
            return
        yield from self.switch_on()
        self.say((Nid.DATA_NEED, {"Q_DATAENTRY": int(self.needs_data)}))
        # CO may be requested only after the status data have come (SUBSET-035 8.2.1.6).
        status = bench.log.packets[self.nid_stm, Nid.ETCS_STATUS]
        what = f"the on-board sent STM {self.nid_stm} no STM-5"
        yield from bench.need(lambda: status and status[-1].seq >= self._began, ANSWER_LIMIT, what, "STM-5")
        if self.state != self.start.state:
            yield from self._request(State.CO)

    def start_up(self, through_data_entry: bool) -> Script[None]:
        """From power-on to the starting state, or to CS where only the on-board can take it further."""
        target = self.start.state
        yield from self.configure()
        for state in (State.DE, State.CS):
            if self.state == target:
                return
            if state != State.DE or target == State.DE or (self.needs_data and through_data_entry):
                yield from self._request(state)

    def _request(self, state: str) -> Script[None]:
        self.say((Nid.STATE_REQUEST, {"NID_STMSTATEREQUEST": state}))
        yield from self.ordered_to(state)

    def ordered_to(self, state: str) -> Script[None]:
        """Wait for that order, or for one that leads beyond it."""
        beyond = (State.CS, State.HS, State.DA) if state == State.CS else (state,)
        what = f"the on-board did not order STM {self.nid_stm} to {state}"
        yield from self._bench.need(lambda: self.state in beyond, ANSWER_LIMIT, what)

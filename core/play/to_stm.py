"""Free play with an STM under test. The bench plays a whole on-board, whose signals stay on the bench."""

from collections.abc import Iterable
from typing import Any

from core.clock import Time
from core.engine.bench import Bench
from core.engine.played_onboard import OnboardPartner
from core.engine.procedure import Start
from core.errors import InputError
from core.language.names import Nid, State
from core.play.line import Line
from core.play.onboard import KnownStm, PlayedOnboard, Situation
from core.play.panel import Panel, StmPanel
from core.play.play import AT_REST, Play, national_words
from core.reference.onboard.stm import ORDERS
from core.signals.catalogue import SIGNALS, STM_SIGNALS, complete
from core.trace.events import Note, Traffic
from core.trace.frames import Frame, Kind, Sap
from core.trace.state import label

_ON_THE_BENCH = frozenset(name for name, signal in SIGNALS.items() if not signal.output) - STM_SIGNALS


def situation_of(bench: Bench, partner: OnboardPartner, start: Start) -> Situation:
    """Where a set-up or an execution has got to."""
    state, nid_stm, known = bench.log.state, partner.nid_stm, None
    if nid_stm is not None and partner.state != State.NP:
        established = frozenset(sap for sap in partner.established if (nid_stm, sap) in state.connections)
        lasting = established - {Sap.CONTROL, Sap.JURIDICAL}
        standing = [frame for _, frame in bench.log.frames if frame.kind == Kind.DATA and frame.sap in lasting]
        order = state.orders.get(nid_stm)
        request = (
            partner.request
            if partner.request != partner.state and partner.state in (State.PO, State.CO, State.DE)
            else None
        )
        known = KnownStm(nid_stm, partner.state, established, partner.needs_data, request, order, standing)
    level = state.level or (f"NTC {nid_stm}" if start.level.startswith("NTC") and nid_stm is not None else start.level)
    inputs = {"cab": start.cab, "motion": {"speed": partner.speed}}
    return Situation(state.mode or partner.mode, level, start.train_data, inputs, state.distance or 0, known)


class PlayToStm(Play):
    def __init__(self, bench: Bench, situation: Situation) -> None:
        super().__init__(bench)
        self._onboard = PlayedOnboard()
        self._situation = situation
        self._inputs.setdefault("power", situation.stm is not None)
        self._begun = False

    def _begin(self) -> None:
        given = self._situation
        inputs = {name: complete(name, value) for name, value in (AT_REST | dict(given.inputs)).items()}
        self._inputs, self._begun = self._inputs | inputs, True
        self._line = Line(self._bench.now, inputs)
        self._put(Frame.signal(name, value) for name, value in inputs.items())
        situation = Situation(given.mode, given.level, given.train_data, inputs, given.distance, given.stm)
        self._put(self._onboard.begin(self._bench.now, situation))

    def panel(self) -> Panel:
        if not self._begun:
            return Panel("stm", frozenset())
        unit, name, power = self._onboard.unit, self._bench.hello.name, self._inputs["power"]
        automatic = self._onboard.manager.automatic
        stms = tuple(
            StmPanel(nid, name, power, stm.reported if power else State.NP, frozenset(stm.connections), automatic)
            for nid, stm in unit.stms.items()
        )
        offered = _ON_THE_BENCH | (self._bench.signals & STM_SIGNALS)
        on_bus, train = self._bench.bus is not None, self._line.panel(self._bench.now)
        return Panel("stm", offered, self._inputs, stms, unit.display.sap, self._repeating, on_bus, train)

    def switch_stm(self, nid_stm: int, on: bool) -> None:
        self.set("power", on)

    def set_automatic(self, nid_stm: int, on: bool) -> None:
        self._bench.port.record(Note(f"State orders are {'given by the bench' if on else 'left to the engineer'}"))
        self._onboard.manager.automatic = on
        self._put(self._onboard.step(self._bench.now) + self._onboard.settle(self._bench.now))

    def open(self, nid_stm: int, sap: int) -> None:
        raise InputError("only the STM opens a connection (SUBSET-035 7.1.1)")

    def national(self, nid_stm: int, action: str, on: bool) -> None:
        if not self._bench.offers("national"):
            raise InputError("the STM does not take national events over the link")
        self._note(national_words(nid_stm, action, on))
        self._bench.set("national", {"action": action, "on": on})

    def _put(self, frames: Iterable[Frame]) -> None:
        """Only the bus reaches the STM. The rest is recorded as the bench's own, for the lamps and the DMI."""
        port = self._bench.port
        for frame in frames:
            if frame.kind in (Kind.SIGNAL, Kind.BALISE):
                port.record(Traffic.with_device(frame, False, "stm"))
            else:
                port.send(frame)

    def _serve(self, heard: list[Frame]) -> None:
        if not self._begun:
            self._begin()
        now, bus = self._bench.now, [frame for frame in heard if frame.kind != Kind.TIME]
        self._put(self._onboard.take_all(now, bus) if bus else self._onboard.step(now))

    def _deadlines(self) -> Iterable[Time | None]:
        return [self._onboard.deadline]

    def _signal(self, frame: Frame, name: str, value: Any) -> None:
        if name not in STM_SIGNALS:
            self._put([frame, *self._onboard.step(self._bench.now, frame)])
            return
        self._bench.port.send(frame)
        if name == "power" and not value:
            self._heard.clear()
            stms = self._onboard.unit.stms.items()
            lost = [Frame.disconnect(nid, sap, final=False) for nid, stm in stms for sap in stm.connections]
            self._put(self._onboard.take_all(self._bench.now, lost))

    def _transmit(self, frame: Frame) -> None:
        self._put([frame])
        now = self._bench.now
        if frame.kind == Kind.BALISE:
            self._put(self._onboard.step(now, frame))
        elif frame.sap == Sap.CONTROL:
            for packet in frame.decoded.packets:
                if packet.nid == Nid.STATE_ORDER and packet.complete:
                    # Left to itself, the on-board would take back an order that its table does not call for.
                    if self._onboard.manager.automatic:
                        self.set_automatic(frame.nid_stm, False)
                    if (order := label(packet, "NID_STMSTATEORDER")) in ORDERS:
                        self._put(self._onboard.overhear(now, frame.nid_stm, order))

    def _drop(self, nid_stm: int, sap: int, final: bool) -> None:
        frame = Frame.disconnect(nid_stm, sap, final=final)
        self._put([frame, *self._onboard.take_all(self._bench.now, [frame])])

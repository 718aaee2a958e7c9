"""Free play with an on-board under test. The bench plays every STM of the profile."""

from collections.abc import Iterable, Mapping
from typing import Any

from core.clock import Time
from core.engine.bench import Bench
from core.engine.played_stm import StmPartner
from core.errors import InputError
from core.language.names import Nid, State
from core.play.moves import Outgoing
from core.play.panel import Panel, StmPanel
from core.play.play import Play, national_words
from core.play.stm import PlayedStm
from core.trace.events import Note
from core.trace.frames import Frame, Kind, Sap, sap_name
from core.trace.state import label


class PlayToOnboard(Play):
    def __init__(self, bench: Bench, partners: Mapping[str, StmPartner], *, all_stms: bool = False) -> None:
        """`partners` are those of a set-up or an execution. With none, the first STM or all wait for the power."""
        super().__init__(bench)
        taken = {partner.nid_stm: partner for partner in partners.values()}
        self._stms: dict[int, PlayedStm] = {}
        for each in bench.profile.stms:
            partner = taken.get(each.nid_stm)
            needs_data = not partner or partner.start.needs_data or partner.start.state == State.DE
            self._stms[each.nid_stm] = stm = PlayedStm(each.nid_stm, each.name, needs_data=needs_data)
            if partner and partner.state != State.NP:
                self._adopt(stm, partner)
        if not partners:
            for stm in list(self._stms.values())[: None if all_stms else 1]:
                stm.switched_on = True
        self._inputs.setdefault("power", bool(partners))

    def _adopt(self, stm: PlayedStm, partner: StmPartner) -> None:
        bench, nid_stm = self._bench, stm.nid_stm
        state = bench.log.state
        established = {sap for sap in partner.established if (nid_stm, sap) in state.connections}
        stm.adopt(bench.now, partner.state, established, state.dmi_sap, state.orders.get(nid_stm))
        flags = bench.log.packets[nid_stm, Nid.ENTRY_FLAG]
        if flags and flags[-1].values.get("M_DATAENTRYFLAG") == 1:
            stm.expect_stop()

    def panel(self) -> Panel:
        stms = tuple(
            StmPanel(nid, stm.name, stm.switched_on, stm.state, frozenset(stm.connections.established), stm.automatic)
            for nid, stm in self._stms.items()
        )
        dmi_sap = next((stm.dmi_sap for stm in self._stms.values() if stm.dmi_sap is not None), Sap.DMI1)
        # The power switch serves the played STMs even where the on-board's own is worked by hand.
        offered = self._bench.signals | {"power"}
        on_bus, train = self._bench.bus is not None, self._line.panel(self._bench.now)
        return Panel("onboard", offered, self._inputs, stms, dmi_sap, self._repeating, on_bus, train)

    def switch_stm(self, nid_stm: int, on: bool) -> None:
        stm = self._played(nid_stm)
        self._note(f"Switch STM {nid_stm} {'on' if on else 'off'}")
        stm.switched_on = on
        if not on:
            # On a train the safety layers would notice the silence, and close the connections.
            for sap in filter(stm.is_open, Sap):
                self._bench.port.send(Frame.disconnect(nid_stm, sap, final=False))
        self._supply(stm)

    def set_automatic(self, nid_stm: int, on: bool) -> None:
        stm = self._played(nid_stm)
        self._bench.port.record(Note(f"STM {nid_stm} {'acts by itself' if on else 'is left to the engineer'}"))
        stm.automatic = on
        if stm.state != State.NP:
            self._step(stm)
            stm.react(stm.connect)
            self._step(stm)

    def open(self, nid_stm: int, sap: int) -> None:
        stm = self._powered(nid_stm)
        if stm.state == State.FA:
            raise InputError(f"STM {nid_stm} is in FA, and opens no connection: switch it off and on")
        self._note(f"Open the {sap_name(sap)} connection of STM {nid_stm}")
        self._step(stm)
        stm.open(sap)
        self._step(stm)

    def national(self, nid_stm: int, action: str, on: bool) -> None:
        stm = self._powered(nid_stm)
        self._note(national_words(nid_stm, action, on))
        self._step(stm, Frame.signal("national", {"action": action, "on": on}))

    def _played(self, nid_stm: int) -> PlayedStm:
        return self._stms[self._stm(nid_stm).nid_stm]

    def _powered(self, nid_stm: int) -> PlayedStm:
        if (stm := self._played(nid_stm)).state == State.NP:
            raise InputError(f"STM {nid_stm} has no power")
        return stm

    def _step(self, stm: PlayedStm, frame: Frame | None = None) -> None:
        for output in stm.step(self._bench.now, frame):
            self._bench.port.send(output)

    def _supply(self, stm: PlayedStm) -> None:
        self._step(stm, Frame.signal("power", stm.switched_on and self._inputs["power"]))

    def _serve(self, heard: list[Frame]) -> None:
        for frame in heard:
            if frame.kind == Kind.TIME:
                for stm in self._stms.values():
                    if stm.state != State.NP:
                        self._step(stm, frame)
            elif frame.nid_stm in self._stms:
                self._step(self._stms[frame.nid_stm], frame)
        for stm in self._stms.values():
            self._step(stm)

    def _deadlines(self) -> Iterable[Time | None]:
        return (stm.deadline for stm in self._stms.values())

    def _signal(self, frame: Frame, name: str, value: Any) -> None:
        if self._bench.offers(name):
            self._bench.port.send(frame)
        if name == "power":
            for stm in self._stms.values():
                self._supply(stm)

    def _completed(self, nid_stm: int, packets: list[Outgoing]) -> list[Outgoing]:
        """SUBSET-035 9.3.1.4 b."""
        if any(nid == Nid.STATE_REPORT for nid, _ in packets):
            return packets
        return [(Nid.STATE_REPORT, {"NID_STMSTATE": self._stms[nid_stm].state}), *packets]

    def _transmit(self, frame: Frame) -> None:
        self._bench.port.send(frame)
        stm = self._stms.get(frame.nid_stm)
        if frame.kind == Kind.DATA and stm and stm.state != State.NP and frame.decoded.ok:
            for packet in frame.decoded.packets:
                if packet.nid == Nid.STATE_REPORT:
                    stm.overhear(frame, label(packet, "NID_STMSTATE"))
            self._step(stm)

    def _drop(self, nid_stm: int, sap: int, final: bool) -> None:
        stm = self._stms[nid_stm]
        self._step(stm)
        stm.drop(sap, final=final)
        self._step(stm)

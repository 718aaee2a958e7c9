"""The steps that try an STM. The bench plays the on-board."""

from collections.abc import Iterator
from functools import partial

from core.clock import Time, format_duration
from core.engine import installation
from core.engine.bench import Bench, Halt, Script
from core.engine.played_onboard import OnboardPartner, packet
from core.engine.procedure import Start, StmStart
from core.engine.setup import SETTLING
from core.language import variable
from core.language.names import Nid, Order, State, ordered_state
from core.trace.frames import Kind, Sap, sap_name
from stmbench.session.probe.steps import ANSWER, DeviceProbe, Step, Untried, version_in

_MOST_ROUNDS = 10
_VERSION_ADVICE = "An STM sends CONNECT, and then STM-1 with STM-15, with its NID_STM and that SAP (SUBSET-035 7.1.2)."


class StmProbe(DeviceProbe):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._onboard = OnboardPartner(bench, Start(stms={"X": StmStart(state=State.DA)}, level="NTC 0"))

    def serve(self) -> Time | None:
        self._onboard.serve()
        return self._onboard.deadline

    def steps(self) -> Iterator[Step]:
        yield from self._opening_steps()
        control = partial(self._version, Sap.CONTROL)
        yield Step("version-control", "Version, STM Control", control, _VERSION_ADVICE, "power-on")
        advice = "An STM requests CO once it has STM-5 and the odometer, and reports each ordered state in STM-15."
        yield Step("state", "State orders", self._state, advice, "version-control")
        advice = "After START and the train data, an STM ends its data entry and requests CS (SUBSET-035 10.7.4)."
        yield Step("mode", "Mode change", self._mode, advice, "state")
        # An STM opens these when it chooses, so they are looked at once it has got as far as it can.
        for name in ("dmi", "tiu", "biu", "juridical"):
            sap = self.bench.sap(name)
            version = partial(self._version, sap)
            yield Step(f"version-{name}", f"Version, {sap_name(sap)}", version, _VERSION_ADVICE, "version-control")
        advice = "Check that the signal national reaches the STM, and that STM-128 leaves on the BIU connection."
        yield Step("brake", "Brake", self._brake, advice, "mode")
        yield Step("balise", "Balise", self._balise)
        yield self._closing_step()

    @property
    def _nid_stm(self) -> int:
        return self._onboard.nid_stm or 0

    def _start(self) -> Script[None]:
        bench = self.bench
        yield from self._switch(False)
        if bench.offers("configure"):
            bench.set("configure", installation.installed(bench.profile, "stm"))
        yield from self._switch_on()
        yield from bench.wait(lambda: self._spoke_at is not None, self._patience)

    def _provoke(self) -> None:
        if Sap.CONTROL in self._onboard.established:
            self._onboard.say(packet(Nid.STATE_ORDER, NID_STMSTATEORDER=Order.FA))

    def _opened(self, sap: int) -> bool:
        frames = (frame for _, frame in self.bench.log.frames if frame.kind == Kind.CONNECT)
        return any((frame.nid_stm, frame.sap) == (self._nid_stm, sap) for frame in frames)

    def _version(self, sap: int) -> Script[str]:
        if sap != Sap.CONTROL and not self._opened(sap):
            raise Untried("the STM did not open this connection, and only an STM can")
        yield from self.bench.wait(lambda: self._latest(self._nid_stm, Nid.VERSION, sap), ANSWER)
        if not self._opened(sap):
            whose = "" if self._onboard.nid_stm is None else f" of STM {self._nid_stm}"
            raise Halt(
                f"no CONNECT{whose} came on SAP {sap}" + (self._onboard.refusal and f": {self._onboard.refusal}")
            )
        if not (seen := self._latest(self._nid_stm, Nid.VERSION, sap)):
            raise Halt(f"STM {self._nid_stm} opened SAP {sap}, and sent no STM-1 within {format_duration(ANSWER)}")
        if sap == Sap.CONTROL and not self.bench.offers("configure"):
            self.learnt["nid_stm"] = self._nid_stm
        return f"STM {self._nid_stm} gave {version_in(seen)}"

    def _order(self, order: str) -> Script[None]:
        onboard, state = self._onboard, ordered_state(order)
        onboard.say(packet(Nid.STATE_ORDER, NID_STMSTATEORDER=order))
        what = f"ordered from {onboard.state} to {state}, the STM did not report {state}"
        yield from self.bench.need(lambda: onboard.state == state, ANSWER, what)

    def _state(self) -> Script[str]:
        bench, onboard = self.bench, self._onboard
        yield from bench.need(lambda: onboard.request == State.CO, self._patience, "the STM did not request CO")
        if onboard.needs_data is not None and not bench.offers("configure"):
            self.learnt["options"] = bench.profile.options.model_copy(update={"needs_data": onboard.needs_data})
        yield from self._order(Order.CO)
        return "the STM requested CO, and reported it when ordered"

    def _mode(self) -> Script[str]:
        yield from self._data_entry()
        yield from self._order(Order.HS)
        self._onboard.enter("SN")
        yield from self._order(Order.DA)
        yield from self.bench.sleep(SETTLING)
        return "the STM went through CS and HS, and in mode SN to DA"

    def _data_entry(self) -> Script[None]:
        """As a set-up does it, but with less patience for an STM that is not written that far."""
        bench, onboard = self.bench, self._onboard
        yield from bench.sleep(SETTLING)
        onboard.say(packet(Nid.ENTRY_FLAG, M_DATAENTRYFLAG=1), packet(Nid.TRAIN_DATA), packet(Nid.TRACTION_AND_BRAKES))
        for _ in range(_MOST_ROUNDS):
            if not (yield from bench.wait(lambda: self._wants_data_entry() or onboard.data_request, ANSWER)):
                break
            if self._wants_data_entry():
                yield from self._order(Order.DE)
                continue
            ended = not (onboard.data_request and onboard.data_request.values.get("items"))
            onboard.answer()
            if ended:
                break
        onboard.say(packet(Nid.ENTRY_FLAG, M_DATAENTRYFLAG=0))
        what = f"after START, the train data and STOP, the STM in {onboard.state} did not request CS"
        yield from bench.need(lambda: onboard.request == State.CS, ANSWER, what)
        yield from self._order(Order.U_CS)

    def _wants_data_entry(self) -> bool:
        return self._onboard.request == State.DE != self._onboard.state

    def _brake(self) -> Script[str]:
        bench = self.bench
        if not bench.offers("national"):
            raise Untried("the device does not offer national, and only its own trackside makes it brake")
        for on, command in ((True, "apply"), (False, "release")):
            bench.set("national", {"action": "emergency_brake", "on": on})
            what = f"after national with emergency_brake, no STM-128 came to {command} it"
            yield from bench.need(partial(self._commands, command, bench.port.next_seq), ANSWER, what)
        return "STM-128 applied and released the emergency brake on a national event"

    def _commands(self, command: str, since: int) -> bool:
        seen = self._latest(self._nid_stm, Nid.BRAKE_COMMAND, Sap.BIU)
        wanted = variable("M_BIEB_CMD").parse(command)
        return seen is not None and seen.seq >= since and seen.values.get("M_BIEB_CMD") == wanted

    def _balise(self) -> Script[str]:
        yield from ()
        raise Untried("balises go to an on-board, and never to an STM")

"""The steps that try an on-board. The bench plays the first STM of the profile."""

from collections.abc import Iterator
from functools import partial

from core.clock import SECOND, Time, format_duration
from core.engine import installation, trackside
from core.engine.bench import Bench, Halt, Script
from core.engine.log import UNKNOWN
from core.engine.mission import Mission
from core.engine.played_stm import VERSION, StmPartner
from core.engine.procedure import Start, StmStart
from core.engine.route import Situation, shortest_way
from core.engine.setup import SETTLING, arrange
from core.engine.sighting import sighting
from core.language import variable
from core.language.names import Nid, State
from core.play.play import AT_REST
from core.trace.frames import ALL_STMS, Frame, Sap, sap_name
from stmbench.session.probe.steps import ANSWER, DeviceProbe, Step, Untried, version_in

_DRIVING = ("driver", "dmi_window", "dmi_status")
_BRAKES = ("emergency_brake", "service_brake")
_ROLLING = {"speed": 10}
_CONNECTION_ADVICE = (
    "Only an STM-1 confirms a connection. Check that it leaves with the NID_STM and SAP of the request."
)
_OPTIONAL = "If the on-board has no such function, declare juridical_data: false in the profile's options."


class OnboardProbe(DeviceProbe):
    def __init__(self, bench: Bench, *, balises: bool) -> None:
        """`balises` says whether a channel carries them."""
        super().__init__(bench)
        self._balises = balises
        self._stm = StmPartner(bench, bench.profile.stms[0], StmStart(state=State.DA))
        self._level = f"NTC {self._stm.nid_stm}"
        self._since = bench.port.next_seq

    def serve(self) -> Time | None:
        self._stm.serve()
        return None

    def steps(self) -> Iterator[Step]:
        yield from self._opening_steps()
        installed = f" STM {self._stm.nid_stm} must be installed: the profile's stms say which are."
        control = partial(self._version, Sap.CONTROL)
        yield Step("version-control", "Version, STM Control", control, _CONNECTION_ADVICE + installed, "power-on")
        advice = "Check that STM-5, STM-13 and STM-14 cross the STM Control connection." + installed
        yield Step("state", "State orders", self._state, advice, "version-control")
        for name in ("dmi", "tiu", "biu", "juridical"):
            sap = self.bench.sap(name)
            advice = _CONNECTION_ADVICE + (f" {_OPTIONAL}" if sap == Sap.JURIDICAL else "")
            version = partial(self._version, sap)
            yield Step(f"version-{name}", f"Version, {sap_name(sap)}", version, advice, "version-control")
        advice = "The odometer is a multicast, with NID_STM 255 on SAP 39. Check that it is passed on."
        yield Step("version-odometer", "Version, Odometer", self._odometer, advice, "power-on")
        advice = "Check the signals that this step names, and that each change goes to the STMs in STM-5."
        yield Step("mode", "Mode change", self._mode, advice, "state")
        advice = "Check that emergency_brake and service_brake are true while commanded, and are sent at each change."
        yield Step("brake", "Brake", self._brake, advice, "power-on")
        advice = "Check that the telegram reaches the on-board as user bits, unshaped, and that its antenna is on."
        yield Step("balise", "Balise", self._balise, advice, "state")
        yield self._closing_step()

    def _start(self) -> Script[None]:
        bench, stm = self.bench, self._stm
        yield from self._switch(False)
        # The other installed STMs do not come, and would be reported as failed (SUBSET-035 10.14.1.2).
        others = [each.nid_stm for each in bench.profile.stms[1:]]
        inputs = AT_REST | {"isolation": others, "sleeping": False, "non_leading": False, "antenna": 0}
        for name, value in ({"configure": installation.installed(bench.profile, "onboard")} | inputs).items():
            if bench.offers(name) and bench.takes(name, value):
                bench.set(name, value)
        yield from self._switch_on()
        give_up = bench.now + self._patience
        if not (yield from bench.wait(lambda: bench.bus is None or bench.bus.ready, self._patience)):
            return
        stm.state = State.PO
        while True:
            awake = self._spoke_at is not None
            self._ask(Sap.CONTROL)
            # An on-board that was still starting has missed the request, and gets one more once it is heard.
            if (yield from bench.wait(lambda: self._answered(Sap.CONTROL), ANSWER)) or awake:
                return
            if bench.now >= give_up and self._spoke_at is None:
                return
            stm.disconnect(Sap.CONTROL, final=False)

    def _ask(self, sap: int) -> None:
        stm = self._stm
        self.bench.port.send(Frame.connect(stm.nid_stm, sap))
        self.bench.say(stm.nid_stm, sap, [VERSION, (Nid.STATE_REPORT, {"NID_STMSTATE": stm.state})])

    def _answered(self, sap: int) -> bool:
        return bool(self._latest(self._stm.nid_stm, Nid.VERSION, sap)) or self._refused(sap)

    def _refused(self, sap: int) -> bool:
        connection = self._stm.nid_stm, sap
        return any((frame.nid_stm, frame.sap) == connection for _, frame in self.bench.log.disconnections)

    def _version(self, sap: int) -> Script[str]:
        nid_stm = self._stm.nid_stm
        if sap == Sap.JURIDICAL and self.bench.profile.options.juridical_data is False:
            raise Untried("the profile declares juridical_data false")
        if sap != Sap.CONTROL:
            self._ask(sap)
            yield from self.bench.wait(lambda: self._answered(sap), ANSWER)
        if seen := self._latest(nid_stm, Nid.VERSION, sap):
            return version_in(seen)
        if self._refused(sap):
            raise Halt(f"the on-board refused STM {nid_stm} on SAP {sap} with a disconnection")
        raise Halt(f"no STM-1 came back to STM {nid_stm} on SAP {sap} within {format_duration(ANSWER)}")

    def _odometer(self) -> Script[str]:
        version = partial(self._latest, ALL_STMS, Nid.VERSION, Sap.ODOMETER)
        yield from self.bench.wait(version, ANSWER)
        if seen := version():
            return version_in(seen)
        raise Halt(f"no STM-1 came on SAP {Sap.ODOMETER.value}")

    def _state(self) -> Script[str]:
        yield from self._stm.configure()
        return f"STM {self._stm.nid_stm} got STM-5, requested CO and was ordered there"

    def _to_cold_standby(self) -> Script[None]:
        if self._stm.state == State.CO:
            yield from self._stm.start_up(through_data_entry=False)

    def _mode(self) -> Script[str]:
        bench = self.bench
        if bench.offers("preset"):
            means = "preset"
            bench.set("preset", {"mode": "SB", "level": "L1"})
            yield from bench.sleep(SETTLING)
            yield from self._to_cold_standby()
            bench.set("preset", {"mode": "SN", "level": self._level})
        elif bench.offers(*_DRIVING, "cab"):
            means = "a start of mission with driver"
            yield from self._start_of_mission()
        elif bench.offers("sleeping", "cab"):
            return (yield from self._sleep())
        elif bench.desk.attended:
            means = "the operator's start of mission"
            yield from self._start_of_mission()
        else:
            raise Untried("it takes preset, or sleeping and cab, or a driver: by the DMI's signals or an operator")
        yield from self._await_mode("SN", means)
        yield from self._stm.ordered_to(State.DA)
        return f"after {means}, STM-5 gave mode SN, and STM {self._stm.nid_stm} was ordered to DA"

    def _start_of_mission(self) -> Script[None]:
        start = Start(stms={"X": self._stm.start}, mode="SN", level=self._level)
        *entries, last = shortest_way(Situation(), start) or []
        yield from arrange(self.bench, "cab", "A")
        mission = Mission(self.bench, [self._stm], "A", Situation())
        yield from mission.go(entries)
        yield from self._to_cold_standby()
        yield from mission.go([last])

    def _sleep(self) -> Script[str]:
        """The one change of mode that needs neither a driver nor a track (SUBSET-026 4.6.3 [14])."""
        bench = self.bench
        yield from arrange(bench, "cab", "none")
        yield from arrange(bench, "sleeping", True)
        try:
            yield from self._await_mode("SL", "cab none and sleeping")
        except Halt:
            self._wake()
            raise
        self._wake()
        yield from self._await_mode("SB", "the end of sleeping")
        return "with cab none and sleeping, STM-5 gave mode SL, and then SB again"

    def _wake(self) -> None:
        self.bench.set("sleeping", False)
        self.bench.set("cab", "A")

    def _await_mode(self, mode: str, means: str) -> Script[None]:
        def told() -> str:
            sent = self.bench.log.packets[self._stm.nid_stm, Nid.ETCS_STATUS]
            return _mode_in(sent[-1].values) if sent else ""

        if not (yield from self.bench.wait(lambda: told() == mode, ANSWER)):
            shown = sighting(self.bench.log, self._since) or "nothing shows the mode"
            raise Halt(f"after {means}, no STM-5 gave mode {mode} within {format_duration(ANSWER)}; {shown}")

    def _brake(self) -> Script[str]:
        bench = self.bench
        offered = [name for name in _BRAKES if bench.offers(name)]
        if not offered:
            raise Untried("the device offers neither emergency_brake nor service_brake")
        if unknown := [name for name in offered if bench.log.value(name) is UNKNOWN]:
            raise Halt(f"the device lists {unknown[0]}, and has given no value for it")
        if self._stm.state == State.DA and Sap.BIU in self._stm.established:
            return (yield from self._brake_by_command(offered[0]))
        if bench.offers("motion") and bench.log.state.mode == "SB":
            return (yield from self._brake_by_rolling(offered))
        raise Untried("it takes an STM in DA with its BIU connection, or motion in mode SB")

    def _brake_by_command(self, name: str) -> Script[str]:
        bench, emergency = self.bench, name == "emergency_brake"
        yield from bench.need(lambda: bench.log.value(name) is False, ANSWER, f"with no command, {name} was not false")
        for command, value in (("apply", True), ("release", False)):
            orders = {"M_BIEB_CMD": command if emergency else 3, "M_BISB_CMD": 3 if emergency else command}
            self._stm.say((Nid.BRAKE_COMMAND, orders), sap=Sap.BIU)
            if not (yield from bench.wait(lambda value=value: bench.log.value(name) is value, ANSWER)):  # type: ignore[misc]
                limit = format_duration(ANSWER)
                raise Halt(f"{name} did not become {str(value).lower()} within {limit} of STM-128 with {command}")
        return f"{name} followed STM-128, to applied and back"

    def _brake_by_rolling(self, offered: list[str]) -> Script[str]:
        """Standstill supervision stops a train that moves in SB (SUBSET-026 4.4.7.1.5)."""
        bench = self.bench
        released = [name for name in offered if bench.log.value(name) is False]
        if not released:
            raise Untried("the brakes are applied already, so no change can be seen")
        bench.set("motion", _ROLLING)
        yield from bench.wait(lambda: any(bench.log.value(name) is True for name in released), ANSWER)
        bench.set("motion", {"speed": 0})
        if applied := [name for name in released if bench.log.value(name) is True]:
            yield from bench.sleep(SECOND)
            return f"{applied[0]} became true when the train rolled in SB"
        if len(offered) < len(_BRAKES):
            raise Untried(f"the train rolled in SB and {offered[0]} stayed false, but the other brake is not on offer")
        raise Halt(f"the train rolled in SB for {format_duration(ANSWER)} by the signal motion, and no brake came")

    def _balise(self) -> Script[str]:
        bench, stm = self.bench, self._stm
        if not self._balises:
            raise Untried("no channel of the desk carries balises: give a link too")
        if stm.state == State.DA:
            trackside.pass_group(bench, trackside.level_order("L0", "now"))
            what = "after a balise group that orders level 0, the STM was not ordered out of DA"
            yield from bench.need(lambda: stm.state == State.CS, ANSWER, what)
            return f"a group that orders level 0 took STM {stm.nid_stm} from DA to CS"
        yield from self._to_cold_standby()
        if stm.state != State.CS:
            raise Untried(f"it takes an STM in CS or DA, and STM {stm.nid_stm} is in {stm.state}")
        trackside.pass_group(bench, trackside.level_order(self._level, trackside.FAR_BORDER_M))
        if (yield from bench.wait(lambda: stm.state == State.HS, ANSWER)):
            return f"a group that announces level {self._level} took STM {stm.nid_stm} to HS"
        # Before a start of mission an on-board need not act on it, so silence says nothing against the telegram's way.
        raise Untried("a group with a level announcement had no effect in SB, which proves nothing without a mission")


def _mode_in(status: dict[str, int]) -> str:
    return variable("M_MODESTM").brief(status["M_MODESTM"]) if "M_MODESTM" in status else ""

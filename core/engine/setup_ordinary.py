"""The starting conditions of an on-board that takes no `preset`, reached as a driver and a track would."""

from dataclasses import dataclass, replace

from core.engine.bench import Bench, Halt, Script
from core.engine.log import UNKNOWN
from core.engine.mission import Mission
from core.engine.procedure import Procedure
from core.engine.route import Situation, desk_is_open, obstacle, shortest_way, wanted_train_data
from core.engine.setup import arrange
from core.engine.setup_onboard import OnboardSetup
from core.engine.sighting import sighting
from core.engine.start_wording import where
from core.language.names import Nid, State
from core.trace.events import Note
from core.trace.frames import Frame
from core.trace.verdict import Verdict

_BUS_INPUTS = ("send", "connect", "disconnect")
_LASTING_INPUTS = ("power", "configure", "cab", "sleeping")
_QUIET = {"emergency_brake": False, "service_brake": False, "traction_cut_off": False, "dmi_texts": []}


@dataclass(frozen=True, slots=True)
class Left:
    """An on-board as an execution that passed has left it."""

    situation: Situation
    stms: frozenset[int]
    connections: frozenset[tuple[int, int]]
    cab: str


class OrdinarySetup(OnboardSetup):
    def __init__(self, bench: Bench, procedure: Procedure) -> None:
        super().__init__(bench, procedure)
        self._left, bench.left = bench.left, None
        self._cab = "A" if self._start.cab == "none" else self._start.cab
        self._mission: Mission | None = None
        self._obstacle = obstacle(self._start)

    @property
    def _train_data(self) -> str | None:
        return wanted_train_data(self._start)

    def _mode_inputs(self) -> dict[str, bool]:
        """The way sets the sleeping input when it is time."""
        return super()._mode_inputs() | {"sleeping": False}

    def _prepare(self) -> Script[None]:
        bench, left = self._bench, self._left
        if self._obstacle and not bench.desk.attended:
            raise Halt(f"the device does not take preset, {self._obstacle}; no operator is there")
        if left and self._may_go_on(left):
            try:
                yield from self._go_on(left)
                return
            except Halt as halt:
                bench.port.record(Note(f"The power is cycled after all, since {halt}"))
                self._cast()
        yield from self._power_up(self._cab)
        yield from self._come_from(Situation())

    def _may_go_on(self, left: Left) -> bool:
        """An STM that the on-board has known must come back, or it would count as one that is lost."""
        playing = {partner.nid_stm for partner in self.partners.values() if partner.start.state != State.NP}
        same_vehicle = left.stms <= playing and left.cab == self._cab and not self._installation_changes()
        reachable = shortest_way(left.situation, self._start) is not None
        # The odometer counts from power-on (SUBSET-035 12.1.1.6), and a case that reads it may build on that.
        named = {packet.nid for message in self._procedure.messages.values() for packet, _ in message.compiled}
        reads_odometer = named & {Nid.ODOMETRY, Nid.AIRGAP}
        afresh = reads_odometer or self._start.max_speed
        return same_vehicle and reachable and not afresh and len(playing) == len(self.partners)

    def _go_on(self, left: Left) -> Script[None]:
        bench = self._bench
        bench.port.record(Note(f"No power cycle: going on from {where(left.situation.mode, left.situation.level)}"))
        for nid_stm, sap in sorted(left.connections):
            bench.port.send(Frame.disconnect(nid_stm, sap, final=False))
        yield from self._set_inputs(self._cab)
        yield from bench.sleep(bench.profile.power_off)
        self.powered_at = bench.port.next_seq
        yield from self._come_from(left.situation)
        for name, quiet in _QUIET.items():
            if name not in self._start.signals and bench.log.value(name) not in (quiet, UNKNOWN):
                raise Halt(f"{name} is not at rest")

    def _come_from(self, situation: Situation) -> Script[None]:
        bench, start, partners = self._bench, self._start, self.partners.values()
        mission = self._mission = Mission(bench, partners, self._cab, situation, start.max_speed)
        legs = shortest_way(situation, start)
        if legs is None:
            # The start of mission as far as it goes. The rest is the operator's.
            legs = shortest_way(situation, start.model_copy(update={"mode": "SB", "level": "L1", "cab": self._cab}))
        assert legs is not None
        # As on a train, the STMs are in CO when the train data are validated, and in CS before the mission starts.
        early = max((index + 1 for index, leg in enumerate(legs) if leg.deed == "train_data"), default=0)
        for partner in partners:
            yield from partner.configure()
        yield from mission.go(legs[:early])
        for partner in partners:
            yield from partner.start_up(through_data_entry=mission.situation.train_data == "valid")
        yield from mission.go(legs[early:])
        yield from mission.tidy()
        if self._obstacle:
            yield from bench.have_done(f"Bring the on-board to {where(start.mode, start.level)} ({self._obstacle})")
            yield from arrange(bench, "cab", start.cab)
        yield from self._finish()

    def _status(self) -> tuple[str | None, str | None]:
        seen = self._mission.seen if self._mission else None
        return (seen.mode, seen.level) if seen else (None, None)

    def ended(self, verdict: Verdict) -> None:
        """Note where the on-board is, unless something that the bench cannot check may have stayed behind."""
        bench, log = self._bench, self._bench.log
        seen = sighting(log, self.powered_at or 0)
        if verdict != Verdict.PASS or not seen or bench.profile.power_cycle == "always" or self._leaves_traces():
            return
        if desk_is_open(self._start) and not self._obstacle and log.value("train_data") is not UNKNOWN:
            undisturbed = self._undisturbed() and (seen.mode, seen.level) == (self._start.mode, self._start.level)
            situation = Situation(seen.mode, seen.level, identified=True, train_data=log.value("train_data"))
            stms = frozenset(partner.nid_stm for partner in self.partners.values())
            situation = replace(situation, stale=not undisturbed)
            bench.left = Left(situation, stms, frozenset(log.state.connections), self._cab)

    def _leaves_traces(self) -> bool:
        """Whether the steps did something that closing the desk does not undo."""
        procedure = self._procedure
        actions = [action for step in procedure.steps for action in step.do]
        packets = [name for group in procedure.balises.values() for each in group for name in each.packets]
        final = any(frame.final for _, frame in self._bench.log.disconnections) or any(each.final for each in actions)
        national_values = any("Packet 3" in packet for packet in packets)
        lasting = any(action.signal in _LASTING_INPUTS for action in actions)
        return final or national_values or lasting or bool(procedure.start.max_speed)

    def _undisturbed(self) -> bool:
        procedure, start = self._procedure, self._start
        on_the_bus = all(action.kind in _BUS_INPUTS for step in procedure.steps for action in step.do)
        announced = any(stm.state == State.HS for stm in start.stms.values())
        return on_the_bus and not (announced or start.speed or procedure.track)


def onboard_setup(bench: Bench, procedure: Procedure) -> OnboardSetup:
    return (OnboardSetup if bench.offers("preset") else OrdinarySetup)(bench, procedure)

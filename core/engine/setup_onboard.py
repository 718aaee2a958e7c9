"""Bring an on-board under test to the starting conditions: STM states over the protocol, the rest by preset."""

from typing import Any

from core.engine import wording
from core.engine.bench import Bench, Halt, Script
from core.engine.findings import await_debts
from core.engine.log import UNKNOWN
from core.engine.message import Telegram
from core.engine.pattern import compile_pattern
from core.engine.played_stm import ANSWER_LIMIT, StmPartner
from core.engine.procedure import SETUP_GROUP, Procedure
from core.engine.readings import observable_shape
from core.engine.setup import SETTLING, arrange
from core.engine.start_wording import configuring, output_condition
from core.language.names import State
from core.profile import Profile
from core.trace.frames import Frame, Sap

# Inputs that no starting condition names, as a train at rest has them. Only those on offer are set.
_AT_REST: dict[str, Any] = {
    "direction": "forward",
    "traction": True,
    "service_brake_failed": False,
    "antenna": 0,
    "btm_alarm": False,
    "big_metal_mass": False,
    "language": "en",
    "dmi_channel": 1,
}
_FAR_BORDER_M = 30_000


def configuration(procedure: Procedure, profile: Profile) -> dict[str, Any]:
    """The value of `configure` for this case."""
    starts = procedure.start.stms
    cast = profile.cast({role: start.ker for role, start in starts.items()})
    keys = {"dmi", "entry_title", "validation_title", "view_title", "fields"}
    stms = [
        stm.model_dump() | starts[role].model_dump(include=keys, exclude_defaults=True) for role, stm in cast.items()
    ]
    antenna_check = procedure.applies.antenna_check or profile.options.antenna_check
    return {"stms": stms} | ({"antenna_check": antenna_check} if antenna_check else {})


def send_balises(bench: Bench, group: list[Telegram]) -> None:
    for position, telegram in enumerate(group):
        bench.port.send(Frame.balise(telegram.encode(position, len(group), SETUP_GROUP)))


class OnboardSetup:
    def __init__(self, bench: Bench, procedure: Procedure) -> None:
        self._bench = bench
        self._procedure = procedure
        self._start = procedure.start
        cast = bench.profile.cast({role: start.ker for role, start in self._start.stms.items()})
        self.partners = {role: StmPartner(bench, stm, self._start.stms[role]) for role, stm in cast.items()}
        self.powered_at: int | None = None
        """The seq from which all that the device does belongs to this execution."""

    def run(self) -> Script[None]:
        bench, start = self._bench, self._start
        if self._procedure.needs_train and not bench.offers("motion"):
            raise Halt("the case goes by the train's position, which the bench knows only if the device takes motion")
        yield from self._power_up()
        # Level NTC and its modes come last: without its STM the on-board would brake (SUBSET-035 10.3.3.4).
        later = start.level.startswith("NTC") and any(stm.state in (State.HS, State.DA) for stm in start.stms.values())
        yield from self._first_preset(*(("SB", "L1") if later else (start.mode, start.level)))
        for partner in self.partners.values():
            yield from partner.start_up(through_data_entry=start.train_data == "valid")
        if later:
            yield from self._preset(start.mode, start.level)
        for partner in self.partners.values():
            if partner.start.state == State.DA:
                yield from partner.ordered_to(State.DA)
        for partner in self.partners.values():
            if partner.start.state == State.HS:
                yield from self._hot_standby(partner)
            for connection in partner.start.connections:
                yield from partner.connect(bench.sap(connection))
        if start.speed:
            yield from arrange(bench, "motion", {"speed": start.speed})
        yield from bench.sleep(SETTLING)
        # A step may end what the device owes, as by failing the STM, before its time is up.
        yield from await_debts(bench)
        yield from self._verify()
        for partner in self.partners.values():
            partner.automatic = partner.start.automatic

    def _power_up(self) -> Script[None]:
        bench, start = self._bench, self._start
        yield from arrange(bench, "power", False, always=True)
        wanted = configuration(self._procedure, bench.profile)
        if bench.offers("configure"):
            bench.set("configure", wanted)
        elif bench.arranged.get("configure") != wanted:
            bench.arranged.pop("configure", None)
            yield from bench.have_done(configuring(wanted), "configure")
            bench.arranged["configure"] = wanted
        for name, value in (_AT_REST | self._mode_inputs()).items():
            if bench.offers(name) and name not in start.inputs:
                yield from arrange(bench, name, value)
        for name, value in {"cab": start.cab, "motion": {"speed": 0}, "isolation": []}.items():
            if name not in start.inputs:
                yield from arrange(bench, name, value)
        for name, raw in start.inputs.items():
            yield from arrange(bench, name, raw, parse=True)
        yield from bench.sleep(bench.profile.power_off)
        self.powered_at = bench.port.next_seq
        yield from arrange(bench, "power", True, always=True)
        yield from bench.bus_ready()

    def _mode_inputs(self) -> dict[str, bool]:
        """A case that has the driver choose NL, and says nothing of the input, takes that input as given."""
        actions = [action for step in self._procedure.steps for action in step.do]
        chosen = any(each.press == "non_leading" for each in actions)
        implied = chosen and not any(each.signal == "non_leading" for each in actions)
        return {"sleeping": self._start.mode == "SL", "non_leading": self._start.mode == "NL" or implied}

    def _first_preset(self, mode: str, level: str) -> Script[None]:
        """An on-board that is still starting may miss a preset, so it gets another once it shows a sign of life."""
        bench, state = self._bench, self._bench.log.state
        if bench.offers("preset") and self._shows(mode):
            self._send_preset(mode, level)
            yield from bench.need(lambda: state.mode, bench.profile.start_up, "dmi_status showed no mode", "dmi_status")
            if (yield from bench.wait(lambda: (state.mode, state.level) == (mode, level), SETTLING)):
                return
        elif bench.offers("preset") and not bench.time_stands:
            self._send_preset(mode, level)
            if first := next((each for each in self.partners.values() if each.start.state != State.NP), None):
                yield from first.switch_on()
            else:
                yield from bench.sleep(bench.profile.start_up)
        yield from self._preset(mode, level)

    def _shows(self, mode: str) -> bool:
        return self._bench.offers("dmi_status") and self._start.cab != "none" and mode != "SL"

    def _send_preset(self, mode: str, level: str) -> None:
        self._bench.set("preset", {"mode": mode, "level": level, "train_data": self._start.train_data})

    def _preset(self, mode: str, level: str) -> Script[None]:
        bench, train_data = self._bench, self._start.train_data
        if bench.offers("preset"):
            self._send_preset(mode, level)
        else:
            yield from bench.have_done(
                f"Bring the on-board to mode {mode} in level {level.removeprefix('L')}, with {train_data} train data",
                "preset",
            )
        if self._shows(mode):
            what = f"dmi_status did not show mode {mode} and level {level}"
            state = bench.log.state
            limit = bench.profile.start_up
            yield from bench.need(lambda: (state.mode, state.level) == (mode, level), limit, what, "dmi_status")

    def _hot_standby(self, partner: StmPartner) -> Script[None]:
        """Stand By in the STM's level leads there by itself (B6). Otherwise that level is announced far ahead (A6)."""
        if (self._start.mode, self._start.level) != ("SB", f"NTC {partner.nid_stm}"):
            order = {"Q_DIR": 1, "Q_SCALE": 1, "D_LEVELTR": _FAR_BORDER_M, "M_LEVELTR": "NTC", "L_ACKLEVELTR": 0}
            header = {"M_MCOUNT": 255}
            announcement = Telegram(header=header, packets=[{"Packet 41": order | {"NID_NTC": partner.nid_stm}}])
            send_balises(self._bench, [announcement, Telegram(header=header)])
        yield from partner.ordered_to(State.HS)

    def _verify(self) -> Script[None]:
        bench = self._bench
        yield from bench.wait(lambda: not self._unmet(), ANSWER_LIMIT)
        if unmet := [text for name, text in self._unmet() if not bench.does_without(name)]:
            raise Halt("; ".join(unmet))
        unseen = [
            " ".join(output_condition(name, raw)) for name, raw in self._start.signals.items() if not bench.offers(name)
        ]
        if unseen:
            yield from bench.have_done(f"Make sure of this at the start: {'; '.join(unseen)}")

    def _unmet(self) -> list[tuple[str, str]]:
        """Each with the signal that it is about, if any."""
        bench, start, state = self._bench, self._start, self._bench.log.state
        unmet = []
        for partner in self.partners.values():
            wanted = {Sap.CONTROL, *map(bench.sap, partner.start.connections)} if partner.state != State.NP else set()
            if partner.state != partner.start.state:
                unmet.append(("", f"STM {partner.nid_stm} was ordered to {partner.state}, not {partner.start.state}"))
            elif not wanted <= partner.established:
                unmet.append(("", f"the on-board closed a connection of STM {partner.nid_stm}"))
        for name, wanted_value, value in (("mode", start.mode, state.mode), ("level", start.level, state.level)):
            if value not in (None, wanted_value):
                unmet.append(("", f"the {name} is {value}, not {wanted_value}"))
        for name, raw in ({"train_data": start.train_data} | start.signals).items():
            value, pattern = bench.log.value(name), compile_pattern(raw, observable_shape(name))
            if bench.offers(name) and value is UNKNOWN:
                unmet.append((name, f"the device gave no value of {name}"))
            elif bench.offers(name) and not pattern.matches(value):
                seen = (
                    wording.outcome(name, value) if isinstance(value, bool | str) else f"{name} {pattern.show(value)}"
                )
                unmet.append((name, f"{seen}, where the case needs {name} {pattern.describe()}"))
        return unmet

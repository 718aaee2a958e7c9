"""Bring an on-board under test to the starting conditions: STM states over the protocol, the rest by preset.

`setup_ordinary` takes the place of the preset where a device has none.
"""

from typing import Any

from core.engine import installation, trackside, wording
from core.engine.bench import Bench, Halt, Script
from core.engine.findings import await_debts
from core.engine.log import UNKNOWN
from core.engine.pattern import compile_pattern
from core.engine.played_stm import ANSWER_LIMIT, StmPartner
from core.engine.procedure import Procedure
from core.engine.readings import observable_shape
from core.engine.setup import SETTLING, arrange
from core.engine.start_wording import configuring, output_condition
from core.language.names import Nid, State
from core.trace.frames import Sap
from core.trace.verdict import Verdict

# Inputs that no starting condition names, as a train at rest has them. Only those on offer are set.
_AT_REST: dict[str, Any] = {
    "direction": "forward",
    "traction": True,
    "onboard_isolation": False,
    "service_brake_failed": False,
    "antenna": 0,
    "btm_alarm": False,
    "big_metal_mass": False,
    "language": "en",
    "dmi_channel": 1,
}
_SPEED_STEP = 5
"""km/h of V_MAXTRAIN."""


class OnboardSetup:
    def __init__(self, bench: Bench, procedure: Procedure) -> None:
        self._bench = bench
        self._procedure = procedure
        self._start = procedure.start
        self._cast()
        self.powered_at: int | None = None
        """The seq from which all that the device does belongs to this execution."""

    def _cast(self) -> None:
        cast = self._bench.profile.cast(self._start.stms)
        self.partners = {role: StmPartner(self._bench, stm, self._start.stms[role]) for role, stm in cast.items()}

    @property
    def _train_data(self) -> str | None:
        return self._start.train_data

    def _status(self) -> tuple[str | None, str | None]:
        """Mode and level, as far as they are known."""
        return self._bench.log.state.mode, self._bench.log.state.level

    def ended(self, verdict: Verdict) -> None:
        """The execution is over. With a preset, the next one does not build on it."""

    def run(self) -> Script[None]:
        if self._procedure.needs_train and not self._bench.offers("motion"):
            raise Halt("the case goes by the train's position, which the bench knows only if the device takes motion")
        yield from self._prepare()
        for partner in self.partners.values():
            partner.automatic = partner.start.automatic

    def _prepare(self) -> Script[None]:
        start = self._start
        yield from self._power_up(start.cab)
        # Level NTC and its modes come last: without its STM the on-board would brake (SUBSET-035 10.3.3.4).
        later = start.level.startswith("NTC") and any(stm.state in (State.HS, State.DA) for stm in start.stms.values())
        yield from self._first_preset(*(("SB", "L1") if later else (start.mode, start.level)))
        for partner in self.partners.values():
            yield from partner.start_up(through_data_entry=start.train_data == "valid")
        if later:
            yield from self._preset(start.mode, start.level)
        yield from self._finish()

    def _finish(self) -> Script[None]:
        """From the mode and level of the start on."""
        bench, start = self._bench, self._start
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

    def _power_up(self, cab: str) -> Script[None]:
        bench = self._bench
        yield from arrange(bench, "power", False, always=True)
        bench.log.infer_train_data("invalid", "the loss of power")
        yield from self._configure()
        yield from self._set_inputs(cab)
        yield from bench.sleep(bench.profile.power_off)
        self.powered_at = bench.port.next_seq
        yield from arrange(bench, "power", True, always=True)
        yield from bench.bus_ready()

    def _installation_changes(self) -> bool:
        """Whether the on-board may be configured otherwise than this case needs."""
        present = installation.declared(self._bench.profile) | self._bench.installed
        return not installation.needs(self._procedure, self._bench.profile).items() <= present.items()

    def _configure(self) -> Script[None]:
        bench, procedure = self._bench, self._procedure
        wanted = installation.configuration(procedure, bench.profile)
        needed = installation.needs(procedure, bench.profile)
        if bench.offers("configure"):
            bench.set("configure", wanted)
        elif self._installation_changes():
            prompt = bench.request(configuring(wanted), "configure")
            bench.installed |= dict.fromkeys(needed, UNKNOWN)
            yield from bench.confirmation(prompt, configuring(wanted))
        bench.installed |= needed

    def _set_inputs(self, cab: str) -> Script[None]:
        bench, start = self._bench, self._start
        # An STM that is installed and does not come would be reported as failed (SUBSET-035 10.14.1.2).
        bench.bystanders = [] if bench.offers("configure") else installation.bystanders(self._procedure, bench.profile)
        for name, value in (_AT_REST | self._mode_inputs()).items():
            if (bench.offers(name) or name in bench.arranged) and name not in start.inputs:
                yield from arrange(bench, name, value)
        for name, value in {"cab": cab, "motion": {"speed": 0}, "isolation": []}.items():
            if name not in start.inputs:
                yield from arrange(bench, name, value)
        for name, raw in start.inputs.items():
            yield from arrange(bench, name, raw, parse=True)

    def _mode_inputs(self) -> dict[str, bool]:
        """A case that has the driver choose NL, and says nothing of the input, takes that input as given."""
        actions = [action for step in self._procedure.steps for action in step.do]
        chosen = any(each.press == "non_leading" for each in actions)
        implied = chosen and not any(each.signal == "non_leading" for each in actions)
        return {"sleeping": self._start.mode == "SL", "non_leading": self._start.mode == "NL" or implied}

    def _first_preset(self, mode: str, level: str) -> Script[None]:
        """An on-board that is still starting may miss a preset, so it gets another once it shows a sign of life."""
        bench, state = self._bench, self._bench.log.state
        if self._shows(mode):
            self._send_preset(mode, level)
            yield from bench.need(lambda: state.mode, bench.profile.start_up, "dmi_status showed no mode", "dmi_status")
            shown = yield from bench.wait(lambda: (state.mode, state.level) == (mode, level), SETTLING)
            # An on-board starts in SB by itself, so that mode does not show that the preset has arrived.
            if shown and (mode != "SB" or bench.time_stands):
                return
        elif not bench.time_stands:
            self._send_preset(mode, level)
            if first := next((each for each in self.partners.values() if each.start.state != State.NP), None):
                yield from first.switch_on()
            else:
                yield from bench.sleep(bench.profile.start_up)
        yield from self._preset(mode, level)

    def _shows(self, mode: str) -> bool:
        return self._bench.offers("dmi_status") and self._start.cab != "none" and mode != "SL"

    def _send_preset(self, mode: str, level: str) -> None:
        speed = {"max_speed": self._start.max_speed} if self._start.max_speed else {}
        self._bench.set("preset", {"mode": mode, "level": level, "train_data": self._start.train_data} | speed)

    def _preset(self, mode: str, level: str) -> Script[None]:
        bench = self._bench
        self._send_preset(mode, level)
        if self._shows(mode):
            what = f"dmi_status did not show mode {mode} and level {level}"
            state = bench.log.state
            limit = bench.profile.start_up
            yield from bench.need(lambda: (state.mode, state.level) == (mode, level), limit, what, "dmi_status")

    def _hot_standby(self, partner: StmPartner) -> Script[None]:
        """Stand By in the STM's level leads there by itself (B6). Otherwise that level is announced far ahead (A6)."""
        if (self._start.mode, self._start.level) != ("SB", f"NTC {partner.nid_stm}"):
            trackside.pass_group(self._bench, trackside.level_order(f"NTC {partner.nid_stm}", trackside.FAR_BORDER_M))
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

    def _other_max_speed(self) -> list[tuple[str, str]]:
        """As the last train data tell that an STM was sent."""
        wanted, log = self._start.max_speed, self._bench.log
        sent = [each for partner in self.partners.values() for each in log.packets[partner.nid_stm, Nid.TRAIN_DATA]]
        last = max((each for each in sent if not each.problem), key=lambda each: each.seq, default=None)
        if not wanted or not last or last.values["V_MAXTRAIN"] * _SPEED_STEP == wanted:
            return []
        return [("", f"the train's maximum speed is {last.values['V_MAXTRAIN'] * _SPEED_STEP} km/h, not {wanted}")]

    def _unmet(self) -> list[tuple[str, str]]:
        """Each with the signal that it is about, if any."""
        bench, start, (mode, level) = self._bench, self._start, self._status()
        unmet = self._other_max_speed()
        for partner in self.partners.values():
            wanted = {Sap.CONTROL, *map(bench.sap, partner.start.connections)} if partner.state != State.NP else set()
            if partner.state != partner.start.state:
                unmet.append(("", f"STM {partner.nid_stm} was ordered to {partner.state}, not {partner.start.state}"))
            elif not wanted <= partner.established:
                unmet.append(("", f"the on-board closed a connection of STM {partner.nid_stm}"))
        for name, wanted_value, value in (("mode", start.mode, mode), ("level", start.level, level)):
            if value not in (None, wanted_value):
                unmet.append(("", f"the {name} is {value}, not {wanted_value}"))
        train_data = {"train_data": self._train_data} if self._train_data else {}
        for name, raw in (train_data | start.signals).items():
            value, pattern = bench.log.value(name), compile_pattern(raw, observable_shape(name))
            if bench.offers(name) and value is UNKNOWN:
                unmet.append((name, f"the device gave no value of {name}"))
            elif bench.offers(name) and not pattern.matches(value):
                seen = (
                    wording.outcome(name, value) if isinstance(value, bool | str) else f"{name} {pattern.show(value)}"
                )
                unmet.append((name, f"{seen}, where the case needs {name} {pattern.describe()}"))
        return unmet

"""Make the inputs of one step, over the link or through a person, and open the checks of its expectations."""

from collections.abc import Callable, Mapping
from typing import Any

from core.clock import Time
from core.engine import recorded, wording
from core.engine.bench import Bench, Halt, Script
from core.engine.bus_checks import DisconnectCheck, MessageCheck, NoMessageCheck, StateReportCheck
from core.engine.check import Check, Instants, Window
from core.engine.data_entry import DialogueCheck, EnterData
from core.engine.driver import Driver
from core.engine.driving import Action, BrowseDataView, Press, ValidateTrainData
from core.engine.journey import Journey
from core.engine.operator_check import OperatorCheck
from core.engine.played_onboard import OnboardPartner
from core.engine.played_stm import StmPartner
from core.engine.procedure import Expectation, Input, Procedure, Step, input_value
from core.engine.route_check import RouteCheck
from core.engine.setup import with_bystanders
from core.engine.signal_checks import ChangeCheck, SteadyCheck
from core.engine.train_data import EnterTrainData, TrainDataCheck
from core.language.names import Nid
from core.trace.frames import ALL_STMS, Frame, Sap

_BUS_CHECKS: dict[str, Callable[..., Check]] = {
    "message": MessageCheck,
    "no_message": NoMessageCheck,
    "disconnects": DisconnectCheck,
    "no_disconnect": DisconnectCheck,
    "route": RouteCheck,
    "state_reports": StateReportCheck,
}
DRIVING = ("driver", "dmi_window", "dmi_status")
"""The signals that the scripted driver needs."""
_TRAIN_DATA = (Nid.TRAIN_DATA, Nid.TRACTION_AND_BRAKES)


class Stimulator:
    def __init__(
        self, bench: Bench, procedure: Procedure, partners: Mapping[str, StmPartner | OnboardPartner], driver: Driver
    ) -> None:
        self._bench = bench
        self._procedure = procedure
        self._partners = partners
        self._driver = driver
        self._entries: dict[str, EnterData] = {}
        self._began = bench.port.next_seq
        self.journey = Journey(bench, procedure)

    def _partner(self, role: str | None) -> StmPartner | OnboardPartner:
        return self._partners[self._procedure.role(role)]

    def _signal(self, action: Input) -> tuple[str, Any]:
        assert action.signal
        return action.signal, with_bystanders(self._bench, action.signal, input_value(action.signal, action.value))

    def _instruction(self, action: Input) -> str:
        return wording.setting(*self._signal(action)) if action.signal else wording.instruction(action)

    def by_operator(self, action: Input) -> bool:
        if action.by_driver:
            return not self._driver.possible
        return action.signal is not None and not self._bench.takes(*self._signal(action))

    def ready(self, step: Step) -> bool:
        """False while the step answers a request that has not come, or the driver's hands are full."""
        if self._driver.busy and any(action.by_driver for action in step.do):
            return False
        partner = self._partner(None)
        asked = isinstance(partner, OnboardPartner) and partner.data_request
        return bool(asked) or not any(action.answer for action in step.do)

    def asked_at(self, step: Step) -> Time:
        """When the request came that the step answers, or 0."""
        partner = self._partner(None)
        request = partner.data_request if isinstance(partner, OnboardPartner) else None
        return request.time if request and any(action.answer for action in step.do) else 0

    def make(self, step: Step, opened: Callable[[Window], None]) -> Script[None]:
        """`opened` is called just before the inputs that go out last, all at one instant."""
        bench = self._bench
        if any(action.connect for action in step.do):
            yield from bench.bus_ready()
        slow = [index for index, action in enumerate(step.do) if action.by_driver or self.by_operator(action)]
        last = slow[-1] if slow else 0
        for index, action in enumerate(step.do):
            touch, prompt, text = None, None, ""
            if self.by_operator(action):
                text = f"Step {step.step}: {self._instruction(action)}"
                order = text + ("" if action.enter else " now")
                if action.signal:
                    prompt = bench.request_input(*self._signal(action), order)
                else:
                    prompt = bench.request(order, *(name for name in DRIVING if not bench.offers(name)))
            elif action.by_driver:
                touch = yield from self._driver.perform(self._action(step, action), wording.instruction(action))
            window = Window(bench.port.next_seq, bench.now, bench.now, bench.now if prompt is None else None, not text)
            if index == last:
                opened(window)
            if prompt is not None:
                yield from bench.confirmation(prompt, text)
                window.latest = bench.now
                if action.signal:
                    bench.input_confirmed(*self._signal(action))
                    self.journey.note(*self._signal(action))
            elif not action.by_driver:
                self._send(action)
            elif touch:
                bench.set("driver", touch)
                if touch.get("press", "").startswith("stm:"):
                    bench.set("driver", {"release": touch["press"]})
            if action.by_driver and index < last:
                yield from self._driver.let_screen_follow()

    def _action(self, step: Step, action: Input) -> Action:
        if action.enter:
            self._entries[step.step] = EnterData(action.enter)
            return self._entries[step.step]
        if action.press:
            return Press(action.press)
        if action.train_data:
            return EnterTrainData(action.train_data)
        return ValidateTrainData() if action.driver == "validate_train_data" else BrowseDataView()

    def entry_fault(self, step: Step) -> str:
        entry = self._entries.get(step.step)
        return entry.fault[0] if entry and entry.fault else ""

    def _send(self, action: Input) -> None:
        bench, partner = self._bench, self._partner(action.stm)
        if action.send:
            message = self._procedure.messages[action.send]
            sap = bench.sap(action.via or message.connection)
            encoded = message.encode(ALL_STMS if sap == Sap.ODOMETER else partner.nid_stm or 0)
            if isinstance(partner, StmPartner):
                partner.send(sap, encoded, action.alone)
            else:
                partner.send(sap, encoded)
        elif action.spoil:
            assert bench.bus
            if hindrance := bench.bus.spoil(partner.nid_stm or 0, bench.sap(action.via or "control"), action.spoil):
                raise Halt(f"the bench cannot {wording.spoiling(action.spoil)}: {hindrance}")
        elif action.connect:
            if bench.bus:
                start = self._procedure.start.stms[self._procedure.role(action.stm)]
                bench.bus.seat(partner.nid_stm or 0, start.address, start.safety_level)
                bench.bus.place(partner.nid_stm or 0, bench.sap(action.connect), action.address, action.safety_level)
            bench.port.send(Frame.connect(partner.nid_stm or 0, bench.sap(action.connect)))
        elif action.disconnect:
            partner.disconnect(bench.sap(action.disconnect), action.final)
        elif action.balises:
            for telegram in self._procedure.telegrams(action.balises):
                bench.port.send(Frame.balise(telegram))
        elif action.signal:
            self.journey.set(*self._signal(action))
        elif isinstance(partner, OnboardPartner):
            partner.answer()

    def check(self, key: str, step: Step, expectation: Expectation, window: Window, instants: Instants) -> Check:
        bench, procedure = self._bench, self._procedure
        common = key, expectation, window, bench, instants
        if expectation.kind in _BUS_CHECKS:
            message = procedure.messages.get(expectation.message or expectation.no_message or "")
            partner = self._partner(expectation.stm)
            kind = _BUS_CHECKS[expectation.kind]
            if expectation.message and message and any(each.nid in _TRAIN_DATA for each, _ in message.compiled):
                kind = TrainDataCheck
            check = kind(*common, lambda: partner.nid_stm or 0, message)
            if isinstance(check, RouteCheck):
                check.played_at = procedure.start.stms[procedure.role(expectation.stm)].address
            if isinstance(check, TrainDataCheck):
                check.steps_began = self._began
            if isinstance(check, MessageCheck):
                check.waived = frozenset(each.subject for each in bench.profile.deviations)
            if isinstance(check, MessageCheck) and expectation.tolerates:
                check.tolerated = procedure.messages[expectation.tolerates]
            return check
        if expectation.dialogue and step.step in self._entries:
            dialogue = DialogueCheck(*common)
            dialogue.action = self._entries[step.step]
            return dialogue
        if expectation.signal and bench.offers(expectation.signal):
            return ChangeCheck(*common) if expectation.awaits else SteadyCheck(*common)
        if recorded.judges(bench, expectation):
            return recorded.RecordedCheck(*common)
        text = wording.expectation_text(expectation, procedure).rstrip(".")
        when = "" if expectation.awaits else f" ({wording.limit_text(expectation)})"
        return OperatorCheck(*common, f"Step {step.step}: is this so{when}? {text}")

"""Bring an STM under test to the starting conditions, over the protocol, as an on-board would."""

from core.clock import SECOND, Time
from core.engine.bench import Bench, Halt, Script
from core.engine.findings import await_debts
from core.engine.played_onboard import OnboardPartner, packet
from core.engine.played_stm import ANSWER_LIMIT
from core.engine.procedure import Procedure
from core.engine.setup import SETTLING, arrange, not_applicable
from core.language.names import Nid, Order, State, ordered_state
from core.trace.frames import Sap, sap_name

_REQUEST_LIMIT: Time = 20 * SECOND
"""The standard sets no limit on a state request."""
_MOST_ROUNDS = 10


class StmSetup:
    def __init__(self, bench: Bench, procedure: Procedure) -> None:
        self._bench = bench
        self._procedure = procedure
        self._start = next(iter(procedure.start.stms.values()))
        self.partner: OnboardPartner | None = None
        self.powered_at: int | None = None
        """The seq from which all that the device does belongs to this execution."""

    def run(self) -> Script[None]:
        bench, start = self._bench, self._procedure.start
        if self._start.state == State.NP and self._undeclared("needs_data"):
            raise Halt("the profile must declare needs_data, since the steps begin before the STM tells its need")
        yield from arrange(bench, "power", False, always=True)
        if bench.offers("configure"):
            wishes = self._procedure.applies.model_dump(exclude_none=True)
            options = bench.profile.options.model_dump(exclude_none=True) | wishes
            known = {key: options.get(key) for key in ("needs_data", "data_view")}
            bench.set("configure", known | {"nid_stm": bench.profile.nid_stm})
        yield from bench.sleep(bench.profile.power_off)
        self.powered_at = bench.port.next_seq
        partner = self.partner = OnboardPartner(bench, start)
        for name, raw in start.inputs.items():
            yield from arrange(bench, name, raw, parse=True)
        if self._start.state == State.NP:
            partner.mode = start.mode
            return
        yield from arrange(bench, "power", True, always=True)
        yield from self._climb(partner)
        partner.enter(start.mode)
        partner.speed = start.speed
        for sap in map(bench.sap, self._start.connections):
            what = f"the STM did not open its {sap_name(sap)} connection"
            yield from bench.need(lambda sap=sap: sap in partner.established, ANSWER_LIMIT, what)  # type: ignore[misc]
        yield from bench.sleep(SETTLING)
        # A step may end what the device owes, as by an order to FA, before its time is up.
        yield from await_debts(bench)
        if partner.state != self._start.state or Sap.CONTROL not in partner.established:
            raise Halt(f"the STM did not stay connected and in {self._start.state}; it last reported {partner.state}")
        partner.automatic = False

    def _climb(self, partner: OnboardPartner) -> Script[None]:
        bench, target = self._bench, self._start.state
        if not (yield from bench.wait(lambda: partner.state != State.NP, bench.profile.start_up)):
            raise Halt("the STM did not connect and report its state" + (partner.refusal and f": {partner.refusal}"))
        announced = yield from bench.wait(lambda: partner.needs_data is not None, ANSWER_LIMIT)
        if self._undeclared("needs_data"):
            if not announced and not bench.does_without("STM-181"):
                raise Halt("the STM did not say whether it needs data (STM-181), nor does the profile")
            not_applicable(self._procedure, "needs_data", partner.needs_data, "the STM announces")
        if target == State.PO:
            return
        yield from bench.need(lambda: partner.request == State.CO, bench.profile.start_up, "the STM did not request CO")
        yield from self._order(partner, Order.CO)
        if target == State.CO:
            return
        yield from self._data_entry(partner)
        if target == State.DE:
            return
        if self._undeclared("data_view"):
            yield from self._probe_data_view(partner)
        if target != State.CS:
            yield from self._order(partner, Order.HS)
        if target == State.DA:
            partner.enter(self._procedure.start.mode)
            yield from self._order(partner, Order.DA)

    def _undeclared(self, option: str) -> bool:
        """Whether the case depends on an option that only the STM itself can tell."""
        wanted, declared = getattr(self._procedure.applies, option), getattr(self._bench.profile.options, option)
        return wanted is not None and declared is None and not self._bench.offers("configure")

    def _order(self, partner: OnboardPartner, order: str) -> Script[None]:
        state = ordered_state(order)
        partner.say(packet(Nid.STATE_ORDER, NID_STMSTATEORDER=order))
        limit = ANSWER_LIMIT + self._bench.uncertainty
        yield from self._bench.need(lambda: partner.state == state, limit, f"the STM did not report {state}")

    def _data_entry(self, partner: OnboardPartner) -> Script[None]:
        """SUBSET-035 10.7.4. An STM that never ends it is sent STOP, as if the driver had skipped it.

        The steps judge the dialogue. Here it only has to end.
        """
        bench, target = self._bench, self._start.state
        # The STM opens its other connections now, and needs what they bring (8.3.1.2).
        yield from bench.sleep(SETTLING)
        partner.say(packet(Nid.ENTRY_FLAG, M_DATAENTRYFLAG=1), packet(Nid.TRAIN_DATA), packet(Nid.TRACTION_AND_BRAKES))

        def requested() -> bool:
            return partner.request in (State.DE, State.CS) and partner.request != partner.state

        for _ in range(_MOST_ROUNDS):
            if not (yield from bench.wait(lambda: requested() or partner.data_request, _REQUEST_LIMIT)):
                break
            if requested():
                yield from self._order(partner, Order.DE if partner.request == State.DE else Order.U_CS)
                if partner.state == target == State.DE:
                    return
                continue
            ended = not (partner.data_request and partner.data_request.values.get("items"))
            partner.answer()
            if ended:
                break
        if target == State.DE:
            raise Halt("the STM did not request DE")
        partner.say(packet(Nid.ENTRY_FLAG, M_DATAENTRYFLAG=0))
        if partner.state != State.CS:
            yield from bench.need(lambda: partner.request == State.CS, _REQUEST_LIMIT, "the STM did not request CS")
            yield from self._order(partner, Order.U_CS)

    def _probe_data_view(self, partner: OnboardPartner) -> Script[None]:
        """No packet announces a data view, so ask for one. An STM that stays silent meets the steps as it is."""
        answers = self._bench.log.packets[partner.nid_stm or 0, Nid.VIEW_VALUES]
        partner.say(packet(Nid.VIEW_REQUEST))
        if (yield from self._bench.wait(lambda: answers, _REQUEST_LIMIT)) and not answers[-1].problem:
            not_applicable(self._procedure, "data_view", bool(answers[-1].values["items"]), "the STM's answer shows")

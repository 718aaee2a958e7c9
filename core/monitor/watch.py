"""What the rules share: the picture of each STM, what each side still owes, and the tables that dispatch to them."""

import heapq
import itertools
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias, TypeVar

from core.clock import SECOND, Time
from core.language import Packet
from core.language.joining import Joiner
from core.language.names import State
from core.monitor.rules import Rule
from core.trace.events import Culprit, Finding, Severity
from core.trace.frames import FUNCTIONS, Frame, Kind, Sap, Side
from core.trace.plan import Plan

MARGIN = 2 * SECOND
LEAST_DELAY = 5 * SECOND
MOST_FINDINGS = 200
"""Of one rule and culprit in one execution, so that a fault in a cyclic message does not bury the rest."""
HOUR = 3600 * SECOND
"""Takes the place of an execution for that limit, where the bench only listens."""
LONG_AGO: Time = -(10**15)
AVAILABLE = (State.CS, State.HS, State.DA)

Notes = TypeVar("Notes")
Key: TypeAlias = tuple[Any, ...]
"""Names a debt. It starts with the NID_STM concerned, or with None."""


@dataclass(slots=True)
class Connection:
    stm_version: int | None = None
    introduced: bool = False
    """The STM has sent its first message."""
    answered: bool = False
    established: bool = False
    adopted: bool = False
    """Its opening was not seen."""
    closed_at: Time | None = None
    refusals: int = 0
    reported: str = ""
    sent: dict[int, dict[str, Any]] = field(default_factory=dict)
    """The last values of each packet."""


@dataclass(slots=True)
class Peer:
    """One STM since its last start."""

    nid: int
    connections: dict[int, Connection] = field(default_factory=dict)
    state: str = ""
    """As last reported to STM Control."""
    since: Time = 0
    partial: bool = False
    """Some of what it has sent or got was not seen."""
    doubt_until: Time = LONG_AGO
    """Until then it may follow an order that was not seen."""
    left: dict[str, Time] = field(default_factory=dict)
    """When it last left each state."""
    orders: list[str] = field(default_factory=list)
    """Those not yet followed."""
    request: str = ""
    """A request not yet answered."""
    failed: bool = False
    """FA was reported or ordered, or STM Control was closed for good."""
    suspect: bool = False
    """Something has happened that may be a reason for an order to FA."""
    was_active: bool = False
    told_need: bool = False
    timers: dict[str, Time] = field(default_factory=dict)
    """When each running time-out of the on-board ends, by its rule."""
    called_off: tuple[Time, Time] | None = None
    """When a STOP ended a time-out, and when that would have run out."""
    trip_at: Time = LONG_AGO
    trip_brake: bool = False
    commands: dict[str, int] = field(default_factory=dict)
    entry: bool | None = False
    """Between START and STOP. None after a reconnection, when nobody can tell."""
    stopped_at: Time = LONG_AGO
    entry_ended: bool = False
    asked: set[int] | None = None
    """The items of the open data entry request."""
    parts: Joiner = field(default_factory=Joiner)
    """The unfinished request and data view, by NID_PACKET."""
    view_asked: bool = False
    test_requested: bool = False
    test_permitted: bool = False
    dmi_sap: int | None = None
    dmi_left: dict[int, Time] = field(default_factory=dict)
    buttons: set[int] = field(default_factory=set)
    texts: set[int] = field(default_factory=set)

    def established(self, sap: int = Sap.CONTROL) -> Connection | None:
        connection = self.connections.get(sap)
        return connection if connection and connection.established else None

    @property
    def working(self) -> bool:
        return not self.failed and self.established() is not None


@dataclass(slots=True, eq=False)
class Debt:
    rule: Rule
    culprit: Side
    text: str
    event: int
    due: Time
    instead: Callable[["Debt"], None] | None = None
    met: Callable[[], bool] | None = None
    """For a debt that nothing settles before it is due: whether the other side has done its part by now."""
    since: Time = 0


@dataclass(frozen=True, slots=True)
class Charge:
    """An error of a side that is judged."""

    finding: Finding
    time: Time
    seq: int
    """With `time`, of the event that brought it to light."""
    nid_stm: int | None
    """The STM concerned, where there is one."""


class Watch:
    def __init__(self) -> None:
        self.now: Time = 0
        self.seq = 0
        self.nid_stm: int | None = None
        """The STM that the present frame or debt is about."""
        self.sap: int | None = None
        """Likewise, the connection."""
        self.hold: Callable[[Finding], None] = self.admit
        """Takes a listener's finding that a lost telegram might explain."""
        self.hears_connections = self.hears_odometer = False
        """Whether the trace would show these. A log of messages need not."""
        self.judged: tuple[Side, ...] = ("onboard",)
        """The bench plays any other side."""
        self.least_uncertainty: Time = 0
        """That of the run. The longest stall of an execution is added to it for the rest of that execution."""
        self.found: list[Finding] = []
        self.signals: dict[str, Any] = {}
        """They outlast a reset, since a signal is sent only when it changes. What is absent is unknown."""
        self.agenda: list[tuple[Time, int, Key, Debt]] = []
        """A heap by due time. A settled debt stays in it until then."""
        self._debts: dict[Key, Debt] = {}
        self._standing: set[Key] = set()
        self._order = itertools.count()
        self.begin(None)

    def begin(self, plan: Plan | None) -> None:
        delays = {delay.name: delay.declared for delay in plan.delays} if plan else {}
        if plan:
            self.judged = (plan.side,)
        self.uncertainty = self.least_uncertainty
        self._margin = delays.get("Ts16", MARGIN)
        self._longest = max([LEAST_DELAY, *delays.values()])
        self._provoked = frozenset(plan.provokes if plan else ())
        self._counts: Counter[tuple[str, Culprit]] = Counter()
        self._counted_from = self.now
        self.charges: list[Charge] = []
        self.longest: dict[str, Time] = {}
        """The worst that was measured against each limit of SUBSET-059."""
        self.steps_over = False
        """From then on the bench answers nothing, and so owes nothing."""
        self.prompted_at: Time = -1
        """When the operator was last asked to do something."""
        self.reset()

    @property
    def by_hand(self) -> bool:
        """An operator was asked to act, so an input may have changed unseen."""
        return self.prompted_at >= 0

    def reset(self) -> None:
        self.peers: dict[int, Peer] = {}
        self.mode = self.level = ""
        self.from_power_on = False
        """The trace has everything since power-on."""
        self.lost = False
        """Frames may be missing."""
        self.whole_since = self.now
        """None is known to be missing since then."""
        self.odometer_at = LONG_AGO
        self.odometer_stamp: int | None = None
        self.lost_stm_braked = False
        self.forget_notes()
        self.forgive_all()

    def forget_notes(self) -> None:
        self._notes: dict[type, Any] = {}

    def notes(self, kind: type[Notes]) -> Notes:
        """What the rules of one topic remember since the last reset."""
        notes: Notes = self._notes.get(kind) or self._notes.setdefault(kind, kind())
        return notes

    @property
    def listening(self) -> bool:
        return len(self.judged) > 1

    @property
    def taking_up(self) -> bool:
        """Whether an STM or a connection that turns up has a past that was not seen."""
        return not self.from_power_on and (self.lost or self.listening)

    def in_doubt(self, peer: Peer) -> bool:
        return self.now <= peer.doubt_until

    @property
    def inputs_known(self) -> bool:
        """The device has had just the inputs that the trace shows: none was lost, and none was made by hand."""
        return self.from_power_on and not self.by_hand

    @property
    def margin(self) -> Time:
        """Added to a time-out of the standard."""
        return self._margin + self.uncertainty

    @property
    def patience(self) -> Time:
        """Allowed where the standard gives no time: for an answer, and for news to take effect on the other side."""
        return self._longest + self.margin

    def stalled(self, length: Time) -> None:
        """Any time stamp of late may be off by as much, so no open debt falls due for that reason alone."""
        more = self.least_uncertainty + length - self.uncertainty
        if more > 0:
            self.uncertainty += more
            self.agenda = [(due + more, order, key, debt) for due, order, key, debt in self.agenda]

    def recent(self, time: Time) -> bool:
        return self.now - time <= self.patience

    def report(
        self,
        rule: Rule,
        culprit: Culprit,
        text: str,
        clause: str = "",
        event: int | None = None,
        *,
        certain: bool = False,
        severity: Severity | None = None,
    ) -> None:
        """A finding is `certain` if no message that a listener has missed could explain it."""
        by_bench = culprit != "line" and culprit not in self.judged
        if by_bench and rule.device_only:
            return
        severity = severity or rule.severity
        if culprit == "line" and severity == "error":
            severity = "warning"
        intended = by_bench and rule.id in self._provoked
        seq = self.seq if event is None else event
        finding = Finding(rule.id, severity, clause or rule.clause, culprit, text, seq, by_bench, intended)
        (self.hold if self.listening and not certain else self.admit)(finding)

    def admit(self, finding: Finding) -> None:
        if self.listening and self.now - self._counted_from >= HOUR:
            self._counts, self._counted_from = Counter(), self.now
        count = self._counts[finding.rule, finding.culprit] = self._counts[finding.rule, finding.culprit] + 1
        if count > MOST_FINDINGS:
            return
        if count == MOST_FINDINGS:
            span = "hour" if self.listening else "execution"
            remark = f" (after {count} findings of this rule, no more are listed for this {span})"
            finding = replace(finding, text=finding.text + remark)
        self.found.append(finding)
        if finding.severity == "error" and not (finding.by_bench or self.listening):
            self.charges.append(Charge(finding, self.now, self.seq, self.nid_stm))

    def owe(
        self,
        key: Key,
        rule: Rule,
        culprit: Side,
        text: str,
        within: Time | None = None,
        instead: Callable[[Debt], None] | None = None,
        met: Callable[[], bool] | None = None,
    ) -> None:
        """Report, or call `instead`, unless the debt is settled in time. One that is already open keeps its time."""
        if key in self._debts or (culprit not in self.judged and (rule.device_only or self.steps_over)):
            return
        due = self.now + (self.patience if within is None else within)
        debt = self._debts[key] = Debt(rule, culprit, text, self.seq, due, instead, met, self.now)
        heapq.heappush(self.agenda, (due, next(self._order), key, debt))

    def owe_while(self, condition: object, key: Key, rule: Rule, text: str) -> None:
        """Keep a debt of the on-board open while the condition lasts. It is reported once."""
        if not condition:
            self._standing.discard(key)
            self.settle(key)
        elif key not in self._standing:
            self._standing.add(key)
            self.owe(key, rule, "onboard", text)

    def owed(self) -> list[Debt]:
        return [debt for debt in self._debts.values() if debt.culprit in self.judged and not (debt.met and debt.met())]

    def end_steps(self) -> None:
        self.steps_over = True
        self._debts = {key: debt for key, debt in self._debts.items() if debt.culprit in self.judged}

    def settle(self, key: Key) -> Debt | None:
        if debt := self._debts.pop(key, None):
            for check in SETTLED_CHECKS:
                check(self, key, debt)
        return debt

    def forgive(self, *start: Any) -> None:
        """Drop the debts whose keys start like this."""
        self._debts = {key: debt for key, debt in self._debts.items() if key[: len(start)] != start}
        self._standing = {key for key in self._standing if key[: len(start)] != start}

    def forgive_all(self) -> None:
        self._debts, self._standing, self.agenda = {}, set(), []

    def collect(self, debt: Debt) -> None:
        self.report(debt.rule, debt.culprit, debt.text, event=debt.event)

    def expire(self) -> None:
        while self.agenda and self.agenda[0][0] < self.now:
            _, _, key, debt = heapq.heappop(self.agenda)
            if self._debts.get(key) is debt:
                del self._debts[key]
                self.nid_stm, self.sap = key[0], key[1] if key[1] in FUNCTIONS else None
                (debt.instead or self.collect)(debt)

    def review(self) -> None:
        """A state, the mode, a command or a signal has changed: look again at the rules that depend on several."""
        for check in REVIEWS:
            check(self)


PacketCheck: TypeAlias = Callable[[Watch, Peer, int, Packet], None]
"""Takes the SAP too. The packet is whole, and came from the right side over the right, established connection."""
PACKET_CHECKS: defaultdict[int, list[PacketCheck]] = defaultdict(list)
SignalCheck: TypeAlias = Callable[[Watch, str, Any], None]
"""Takes the name and the new value."""
SIGNAL_CHECKS: defaultdict[str, list[SignalCheck]] = defaultdict(list)
FrameCheck: TypeAlias = Callable[[Watch, Frame, bool], None]
"""For frames other than messages and signals. Takes whether it came from an STM."""
FRAME_CHECKS: defaultdict[int, list[FrameCheck]] = defaultdict(list)
REVIEWS: list[Callable[[Watch], None]] = []
MULTICAST_CHECKS: list[Callable[[Watch, Packet], None]] = []
SETTLED_CHECKS: list[Callable[[Watch, Key, Debt], None]] = []


def on_packet(*nids: int) -> Callable[[PacketCheck], PacketCheck]:
    def register(check: PacketCheck) -> PacketCheck:
        for nid in nids:
            PACKET_CHECKS[nid].append(check)
        return check

    return register


def on_signal(*names: str) -> Callable[[SignalCheck], SignalCheck]:
    def register(check: SignalCheck) -> SignalCheck:
        for name in names:
            SIGNAL_CHECKS[name].append(check)
        return check

    return register


def on_frame(kind: Kind) -> Callable[[FrameCheck], FrameCheck]:
    def register(check: FrameCheck) -> FrameCheck:
        FRAME_CHECKS[kind].append(check)
        return check

    return register


def on_review(check: Callable[[Watch], None]) -> Callable[[Watch], None]:
    REVIEWS.append(check)
    return check


def on_multicast(check: Callable[[Watch, Packet], None]) -> Callable[[Watch, Packet], None]:
    MULTICAST_CHECKS.append(check)
    return check


def on_settled(check: Callable[[Watch, Key, Debt], None]) -> Callable[[Watch, Key, Debt], None]:
    SETTLED_CHECKS.append(check)
    return check

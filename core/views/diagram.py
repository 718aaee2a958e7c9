"""The sequence diagram without its drawing: which events become which rows, between which lifelines.

The window and the reports draw from this, so they cannot tell different stories.
"""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal, TypeAlias

from core.clock import Time, format_time
from core.language import visible
from core.language.text import counted
from core.layers import fdl, stations
from core.signals.catalogue import read_signal
from core.trace import events
from core.trace.events import CheckJudged, Event, Party, Telegram, Traffic
from core.trace.frames import ALL_STMS, Kind, Sap
from core.trace.plan import Plan, PlannedCheck
from core.trace.results import Result
from core.trace.seqs import Seqs
from core.trace.shape import shape_of
from core.trace.trace import Trace
from core.trace.verdict import Verdict
from core.views.describe import (
    BENCH,
    BRAKES,
    DRIVER,
    ONBOARD,
    RECORDER,
    TRACK,
    TRAIN,
    blamed_text,
    describe,
    is_periodic,
    on_connection,
    station_of,
    stm_party,
)
from core.views.telegrams import is_duplicate, is_minor

RowKind: TypeAlias = Literal["setup", "step", "arrow", "missing", "check", "finding", "note", "verdict"]

MAX_STM_LIFELINES = 8
OTHER_STMS = "Other STMs"
OTHER_STATIONS = "Other stations"
_STM = stm_party(None)
_RECEIVERS = {"DMI": DRIVER, "BIU": BRAKES, "JRU": RECORDER, "TIU": TRAIN}


@dataclass(frozen=True, slots=True)
class Lifeline:
    party: str
    """What `Row.source` and `Row.target` name."""
    caption: str
    under_test: bool = False


@dataclass(frozen=True, slots=True)
class Row:
    """Only "arrow" and "missing" have parties. The others are bands across all lifelines."""

    kind: RowKind
    seq: int
    time: Time
    """Since the execution started. For a missing output, its deadline."""
    text: str
    source: str = ""
    target: str = ""
    """Empty for a multicast."""
    channel: str = ""
    bus: bool = False
    """A message or a connection of the STM interface, as opposed to a signal."""
    faint: bool = False
    """Periodic or minor traffic, or a finding that the case provokes on purpose."""
    verdict: Verdict | None = None


class Diagram:
    """Keeps only the seq of each row, and words a row when it is asked for."""

    def __init__(
        self, trace: Trace, result: Result | None, *, setup: bool = False, periodic: bool = False, sifted: bool = False
    ) -> None:
        """With `setup` the set-up is unfolded, with `periodic` the periodic and minor traffic.

        If the events are `sifted`, a filter has already chosen between a telegram and what it carries.
        """
        self.seqs = Seqs()
        self.setup = setup
        self.folded = 0
        """How many events were left out as periodic or minor."""
        self._trace = trace
        self._result = result
        self._plan = plan = result.plan if result else None
        self._periodic = periodic
        self._duplicates = periodic or sifted
        self._addresses: dict[int | None, str] = {}
        """The STM at each address that does not tell it. Empty until its first message."""
        self._bench_seen = False
        self._origin = result.started if result else 0
        self._setup_events = 0
        self._window = ""
        self._names = {stm_party(nid): name for nid, name in plan.stms} if plan else {}
        self._stms = set(self._names)
        self._stm_tested = plan is not None and plan.side == "stm"
        self._device_stm: int | None = None
        self._others = set() if plan is None or self._stm_tested else {DRIVER, BRAKES, RECORDER}
        self._checks = planned_checks(plan) if plan else {}

    def __len__(self) -> int:
        return len(self.seqs)

    def add(self, event: Event) -> None:
        """Take the next event. Leave out those that a filter hides, but never a band (`is_band`)."""
        body, result = event.body, self._result
        in_setup = result is not None and (not result.steps or event.seq < result.steps[0].seq)
        if in_setup and not is_band(event):
            self._setup_events += 1
            if not self.setup and not _is_alarming(event):
                return
        if isinstance(body, Traffic):
            if not self._take_traffic(body, event):
                self.folded += 1
                return
        elif isinstance(body, Telegram):
            if not self._take_telegram(body):
                self.folded += 1
                return
        elif isinstance(body, events.CheckAdded):
            self._checks[body.check.key] = body.check
            return
        elif isinstance(body, events.KeepGoing | events.Consequence) or (
            isinstance(body, events.SetAside) and body.key
        ):
            return  # The check's own row tells it.
        elif isinstance(body, events.TrainAt):
            return  # The note before it tells what happens.
        elif isinstance(body, CheckJudged):
            if body.verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE):
                return
            if body.missing:
                self._meet(self._receiver(body))
        elif self._is_left_out(body):
            return
        self.seqs.append(event.seq)

    def _is_left_out(self, body: events.Body) -> bool:
        if isinstance(body, events.Parties | events.WallClock) or (
            isinstance(body, events.Prompt) and body.kind == "drive"
        ):
            return not self._periodic
        return isinstance(body, events.RunStarted | events.Planned | events.Source | events.PromptClosed)

    @property
    def _both_judged(self) -> bool:
        return not self._bench_seen and self._trace.capture.overheard

    def _take_telegram(self, telegram: Telegram) -> bool:
        if not self._periodic and is_minor(telegram) and not (self._duplicates and is_duplicate(shape_of(telegram))):
            return False
        for party, address in ((telegram.sender, telegram.source), (telegram.receiver, telegram.target)):
            if party == "stm" and address != fdl.MULTICAST and stations.default_nid(address) is None:
                self._addresses.setdefault(address, "")
        for lifeline in self._ends(telegram):
            self._meet(lifeline)
        return True

    def _ends(self, telegram: Telegram) -> tuple[str, str]:
        return self._station(telegram.sender, telegram.source), self._station(telegram.receiver, telegram.target)

    def _station(self, party: Party, address: int | None) -> str:
        """Empty for a multicast, and where the bytes name nobody, as in noise or a short acknowledgement."""
        name = station_of(party, address)
        if party == "stm":
            return self._addresses.get(address) or name
        return OTHER_STATIONS if name and party == "other" else name

    def _learn_address(self, traffic: Traffic) -> None:
        """Join the lifeline of a bare address to that of the STM which turns out to be there."""
        carrier = None if traffic.carrier is None else self._trace[traffic.carrier].body
        if isinstance(carrier, Telegram):
            address = carrier.source if traffic.from_stm else carrier.target
            if self._addresses.get(address) == "":
                self._stms.discard(self._station("stm", address))
                self._addresses[address] = stm_party(traffic.frame.nid_stm)

    def _take_traffic(self, traffic: Traffic, event: Event) -> bool:
        frame = traffic.frame
        self._bench_seen |= traffic.by_bench
        if not self._both_judged:
            self._stm_tested = traffic.device == "stm"
        if on_connection(frame.kind):
            # Messages are not decoded here: a full bus brings thousands each second.
            if not self._periodic and is_periodic(frame.kind, frame.sap, ""):
                return False
            if frame.kind != Kind.DATA and not self._duplicates and is_duplicate(shape_of(traffic)):
                return False
            if frame.nid_stm != ALL_STMS or traffic.from_stm:
                if "" in self._addresses.values():
                    self._learn_address(traffic)
                self._meet(stm_party(frame.nid_stm))
                if traffic.from_device and self._stm_tested:
                    self._device_stm = frame.nid_stm
            return True
        described = describe(event)
        # Each key of a data entry brings the same window again, with one more character in a field.
        again = described.text == self._window
        if frame.kind == Kind.SIGNAL and read_signal(frame).name == "dmi_window":
            self._window = described.text
        if not self._periodic and (described.periodic or described.minor or again):
            return False
        self._meet(described.source)
        self._meet(described.target)
        return True

    def _meet(self, party: str) -> None:
        if not party.startswith(_STM):
            self._others.add(party)
        elif party in self._stms or len(self._stms) < MAX_STM_LIFELINES:
            self._stms.add(party)
        else:
            self._others.add(OTHER_STMS)

    def _party(self, party: str) -> str:
        if not party.startswith(_STM):
            return party
        return _STM if self._stm_tested else party if party in self._stms else OTHER_STMS

    @property
    def lifelines(self) -> list[Lifeline]:
        """From left to right. More join as events name them."""
        if self._stm_tested:
            stms = [Lifeline(_STM, stm_party(self._device_stm), under_test=True)]
        else:
            parties = sorted(self._stms, key=lambda party: (len(party), party))
            stms = [Lifeline(each, visible(f"{each} {self._names.get(each, '')}".strip())) for each in parties]

        def used(*parties: str) -> list[Lifeline]:
            return [Lifeline(party, party) for party in parties if party in self._others]

        onboard = Lifeline(ONBOARD, ONBOARD, under_test=not self._stm_tested and not self._both_judged)
        if self._stm_tested:
            return [onboard, *stms, *used(OTHER_STATIONS, DRIVER, BRAKES, RECORDER, TRAIN, TRACK, BENCH)]
        return [*used(TRACK, DRIVER), onboard, *stms, *used(OTHER_STMS, OTHER_STATIONS, BRAKES, RECORDER, TRAIN, BENCH)]

    def index_at(self, seq: int) -> int:
        """The last row at or before that event, or -1."""
        return bisect_right(self.seqs, seq) - 1

    def rows(self) -> list[Row]:
        return [self.row(index) for index in range(len(self))]

    def row(self, index: int) -> Row:
        event = self._trace[self.seqs[index]]
        body, seq, time = event.body, event.seq, event.time - self._origin
        match body:
            case Traffic():
                said = describe(event)
                parties = self._party(said.source), self._party(said.target)
                bus = on_connection(body.frame.kind) or body.frame.kind == Kind.BALISE
                # An STM reports its state on each connection, which would read as the same message again and again.
                aside = self._both_judged and on_connection(body.frame.kind) and body.frame.sap != Sap.CONTROL
                text = f"{said.channel}, {said.text}" if aside else said.text
                return Row("arrow", seq, time, text, *parties, said.channel, bus, said.periodic or said.minor)
            case Telegram():
                return self._telegram_row(event, body, time)
            case events.ExecutionStarted():
                count = self._setup_events
                return Row("setup", seq, time, f"Set-up: {counted(count, 'event')}")
            case events.StepStarted():
                return Row("step", seq, time, visible(step_title(self._plan, body.index)))
            case CheckJudged():
                return self._check_row(body, seq, time)
            case events.ExecutionEnded():
                return Row("verdict", seq, time, describe(event).text, verdict=body.verdict)
            case events.Finding():
                text = blamed_text(body, self._trace)
                return Row("finding", seq, time, text, faint=body.intended or body.severity == "note")
        trouble = Verdict.ERROR if _is_alarming(event) else None
        return Row("note", seq, time, describe(event).text, verdict=trouble)

    def _telegram_row(self, event: Event, telegram: Telegram, time: Time) -> Row:
        said, (source, target) = describe(event), map(self._party, self._ends(telegram))
        text = said.text if telegram.sap is None else f"{said.channel}, {said.text}"
        if not source or source == target:
            route = "" if telegram.source is None else f" from {telegram.source} to {telegram.target}"
            return Row("note", event.seq, time, text + route, faint=said.minor)
        return Row("arrow", event.seq, time, text, source, target, said.channel, faint=said.minor)

    def _check_row(self, judged: CheckJudged, seq: int, time: Time) -> Row:
        if not judged.missing:
            check = self._checks.get(judged.key)
            text = f"{judged.verdict}: {judged.observed}" + (f". Expected: {check.text}" if check else "")
            return Row("check", seq, time, visible(text), verdict=judged.verdict)
        due = time if judged.deadline is None else min(time, judged.deadline - self._origin)
        text = visible(f"missing: {judged.missing}, due by {format_time(due)}")
        source, target = _STM if self._stm_tested else ONBOARD, self._party(self._receiver(judged))
        return Row("missing", seq, due, text, source, target, verdict=judged.verdict)

    def _receiver(self, judged: CheckJudged) -> str:
        if self._stm_tested:
            return ONBOARD
        check = self._checks.get(judged.key)
        first_stm = min(self._stms, default=_STM) if judged.nid_stm is None else stm_party(judged.nid_stm)
        return _RECEIVERS.get(check.interface if check else "", first_stm)


def is_band(event: Event) -> bool:
    """Whether the event gives the diagram its structure, and so stays whatever the filter."""
    return isinstance(event.body, events.ExecutionStarted | events.StepStarted | events.ExecutionEnded)


def step_title(plan: Plan | None, index: int) -> str:
    if plan is None:
        return f"Row {index + 1}"
    if index >= len(plan.steps):
        return "End conditions"
    return f"Step {plan.steps[index].label}: {plan.steps[index].text}"


def _is_alarming(event: Event) -> bool:
    """What a folded set-up must not hide."""
    body = event.body
    if isinstance(body, events.Finding):
        return body.severity != "note" and not body.intended
    if isinstance(body, events.LinkChanged):
        return body.state in ("damaged", "lost")
    return isinstance(body, events.FramesLost)


def planned_checks(plan: Plan) -> dict[str, PlannedCheck]:
    return {check.key: check for check in (*(each for step in plan.steps for each in step.checks), *plan.end)}

"""Checks on what the device sends over the STM bus. Matching is by packet, so any legal bundling is the same."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from core.engine.bench import Bench
from core.engine.check import Check, Instants, Window
from core.engine.log import Seen
from core.engine.message import Message
from core.engine.pattern import Pattern
from core.engine.procedure import Expectation
from core.language import PacketDef
from core.language.names import Nid
from core.layers.sll import Disconnect
from core.trace.events import CheckJudged, Difference, Event
from core.trace.frames import ALL_STMS, Frame, Kind, Sap, sap_name
from core.trace.verdict import Verdict

# Orders, requests and answers: a new one that nobody expects is the wrong one, even if the right one follows.
# The other packets tell a status, which may pass through other values on its way.
_DECISIVE = frozenset(
    {
        Nid.VERSION,
        Nid.STATE_REQUEST,
        Nid.STATE_ORDER,
        Nid.STATE_REPORT,
        Nid.ACKNOWLEDGEMENT,
        Nid.AIRGAP,
        Nid.ENTRY_REQUEST,
        Nid.ENTRY_VALUES,
        Nid.VIEW_VALUES,
        Nid.ENTRY_FLAG,
    }
)


class BusCheck(Check):
    def __init__(
        self,
        key: str,
        expectation: Expectation,
        window: Window,
        bench: Bench,
        instants: Instants,
        nid_stm: Callable[[], int],
        message: Message | None,
    ) -> None:
        super().__init__(key, expectation, window, bench, instants)
        named = expectation.via or expectation.route or expectation.disconnects or expectation.no_disconnect
        self.sap = bench.sap(named or (message.connection if message else "control"))
        self._nid_stm = nid_stm
        self.summary = message.summary if message else ""
        self.first = message.first if message else None
        packets = message.compiled if message else ()
        others = [each for each in packets if each[0].nid != Nid.STATE_REPORT]
        self.packets = others or list(packets)
        # A state report printed beside other packets belongs to each message that carries one of them.
        self.report = next((each[1] for each in packets if each[0].nid == Nid.STATE_REPORT), None) if others else None
        self._spared = expectation.if_open and (self.nid_stm, self.sap) not in bench.log.state.connections
        self._harmless: dict[tuple[int, int], int] = {}
        """By NID_STM and place in `packets`: the seq below which nothing can fail a quiet time, however long it is."""

    @property
    def nid_stm(self) -> int:
        """Asked each time, because an STM that starts in NP tells its NID_STM only after the window has opened."""
        return ALL_STMS if self.sap == Sap.ODOMETER else self._nid_stm()

    def not_open(self) -> CheckJudged:
        return self.result(Verdict.NOT_APPLICABLE, f"the {sap_name(self.sap)} connection was not open")

    def not_given(self) -> CheckJudged:
        text = f"not given on the {sap_name(self.sap)} connection {self.in_time}, which is up to the device"
        return self.result(Verdict.NOT_APPLICABLE, text, self.window.seq)

    def candidates(self, definition: PacketDef, since: int = 0) -> list[Seen]:
        seen = self.bench.log.packets[self.nid_stm, definition.nid]
        first = bisect_left(seen, max(since, self.window.seq), key=lambda each: each.seq)
        return [each for each in seen[first:] if self.window.holds(min(each.carriers), each.time)]

    def compare(self, definition: PacketDef, pattern: Pattern, seen: Seen) -> list[Difference]:
        name = definition.name
        lines = [
            Difference(f"{name} {each.name}", each.expected, each.observed, each.equal)
            for each in pattern.compare(seen.values, "")
        ]
        lines += [each.line(seen.values, self._earlier_value) for each in self.expectation.compare]
        if seen.sap != self.sap:
            lines.append(Difference(f"{name} connection", sap_name(self.sap), sap_name(seen.sap), False))
        if seen.problem:
            lines.append(Difference(name, "well formed", seen.problem, False))
        if self.report:
            for frame in seen.carriers.values():
                lines += self._state_report(self.report, frame)
        return lines

    def _earlier_value(self, instant: str, variable: str) -> Any:
        """Of the message whose arrival that instant names."""
        seq = self.instants.seq.get(instant, -1)
        for history in self.bench.log.packets.values():
            index = bisect_left(history, seq, key=lambda each: each.seq)
            if index < len(history) and history[index].seq == seq and variable in history[index].values:
                return history[index].values[variable]
        return None

    @staticmethod
    def _state_report(pattern: Pattern, frame: Frame) -> list[Difference]:
        report = _report_in(frame)
        if report is None:
            return [Difference("STM-15", "in the same message", "absent", False)]
        return [
            Difference(f"STM-15 {each.name}", each.expected, each.observed, each.equal)
            for each in pattern.compare(report, "")
        ]

    def frames(self, kind: Kind, since: int = 0) -> list[tuple[int, int, Frame]]:
        log = self.bench.log
        frames: list[tuple[Event, Frame]] = log.disconnections if kind == Kind.DISCONNECT else log.frames
        first = bisect_left(frames, max(since, self.window.seq), key=lambda each: each[0].seq)
        return [
            (event.seq, event.time, frame)
            for event, frame in frames[first:]
            if frame.kind == kind and frame.nid_stm == self.nid_stm and self.window.holds(event.seq, event.time)
        ]


def _report_in(frame: Frame) -> dict[str, object] | None:
    return next((each.values for each in frame.decoded.packets if each.nid == Nid.STATE_REPORT and each.complete), None)


@dataclass(slots=True)
class _Found:
    definition: PacketDef
    seen: Seen
    lines: list[Difference]


class MessageCheck(BusCheck):
    tolerated: Message | None = None
    waived: frozenset[str] = frozenset()
    """Packets with a known deviation. They are not waited for once the others have come."""
    _found: dict[int, _Found] | None = None
    _any_order = False

    @property
    def found(self) -> dict[int, _Found]:
        if self._found is None:
            self._found = {}
        return self._found

    def candidates(self, definition: PacketDef, since: int = 0) -> list[Seen]:
        """A packet that must follow another may be sent ahead of it too, as train data are (SUBSET-035 10.7.4.4)."""
        candidates = super().candidates(definition, since)
        if self.first in (None, definition.name) or self._any_order:
            return candidates
        leader = next((each.seen for each in self.found.values() if each.definition.name == self.first), None)
        return [each for each in candidates if leader and (each.seq, each.bit) > (leader.seq, leader.bit)]

    def _tolerates(self, definition: PacketDef, seen: Seen) -> bool:
        packets = self.tolerated.compiled if self.tolerated and not seen.problem else ()
        return any(each.nid == definition.nid and pattern.matches(seen.values) for each, pattern in packets)

    def _match(self, definition: PacketDef, pattern: Pattern) -> _Found | None:
        for seen in self.candidates(definition):
            if not seen.claimed and pattern.matches(seen.values):
                lines = self.compare(definition, pattern, seen)
                if all(line.equal for line in lines):
                    return _Found(definition, seen, lines)
        return None

    def is_there(self) -> bool:
        """Whether packets with the right values have come. It claims none."""
        return all(
            any(not seen.claimed and pattern.matches(seen.values) for seen in self.candidates(definition))
            for definition, pattern in self.packets
        )

    def claim(self) -> None:
        leader_first = sorted(enumerate(self.packets), key=lambda each: each[1][0].name != self.first)
        for index, (definition, pattern) in leader_first:
            if index not in self.found and (found := self._match(definition, pattern)):
                found.seen.claimed = True
                self.found[index] = found

    def _closed_instead(self) -> CheckJudged | None:
        for seq, time, frame in self.frames(Kind.DISCONNECT) if self.expectation.if_open else ():
            if frame.sap == self.sap and (self.limit is None or time <= self.limit):
                text = f"the {sap_name(self.sap)} connection was closed{self.after(time)}"
                return self.result(Verdict.NOT_APPLICABLE, text, events=(seq,))
        return None

    def judge(self) -> CheckJudged | None:
        if self._spared:
            return self.not_open()
        for index, (definition, pattern) in enumerate(self.packets):
            if definition.name in self.waived and not self.waived.issuperset(self.lacking):
                continue  # What is known to be wrong must not hide what else is.
            if wrong := self._wrong(definition, pattern, self.found.get(index)):
                lines = tuple(self.compare(definition, pattern, wrong))
                self.may_precede(wrong.time)
                text = f"a wrong {definition.name}{self.after(wrong.time)}"
                return self.result(Verdict.FAIL, text, self.window.seq, events=tuple(wrong.carriers), fields=lines)
        if len(self.found) == len(self.packets):
            return self._complete()
        if closed := self._closed_instead():
            return closed
        if not self.expired and not (self.found and self.waived.issuperset(self.lacking)):
            return None
        if self.first and not self._any_order and self.expired:
            # Nothing more follows in time, so what came ahead is judged: it is out of order, not missing.
            self._any_order = True
            self.claim()
            return self.judge()
        return self.not_given() if self.expectation.optional and not self._tried() else self._missing()

    def _tried(self) -> bool:
        """Whether any of the packets has come on the connection, right or wrong."""
        candidates = (seen for definition, _ in self.packets for seen in self.candidates(definition))
        return any(seen.sap == self.sap for seen in candidates)

    @property
    def lacking(self) -> list[str]:
        """The names of the packets that have not come as expected."""
        return [definition.name for index, (definition, _) in enumerate(self.packets) if index not in self.found]

    def _wrong(self, definition: PacketDef, pattern: Pattern, found: _Found | None) -> Seen | None:
        limit = self.limit
        for seen in self.candidates(definition):
            if (found and seen is found.seen) or (limit is not None and seen.time > limit):
                break
            if seen.claimed or seen.sap != self.sap or self._tolerates(definition, seen):
                continue
            if pattern.matches(seen.values) or (definition.nid in _DECISIVE and not seen.repeat):
                return seen
        return None

    def _complete(self) -> CheckJudged:
        found = sorted(self.found.values(), key=lambda each: (each.seen.seq, each.seen.bit))
        lines = tuple(line for each in found for line in each.lines)
        events = tuple(sorted({seq for each in found for seq in each.seen.carriers}))
        if self.first and found[0].definition.name != self.first:
            order = Difference("first packet", self.first, found[0].definition.name, False)
            text = f"{found[0].definition.name} before {self.first}"
            return self.result(Verdict.FAIL, text, self.window.seq, events=events, fields=(*lines, order))
        # The packet that leads the others only announces them: time-outs run from the data (SUBSET-035 10.7.4.9).
        start = found[1 if self.first and len(found) > 1 else 0].seen.time
        self.seen = start, found[-1].seen.time, found[-1].seen.seq
        return self.arrived(self.summary, found[0].seen.time, found[-1].seen.time, events=events, fields=lines)

    def _missing(self) -> CheckJudged:
        lines: list[Difference] = []
        events: list[int] = []
        for index, (definition, pattern) in enumerate(self.packets):
            if index in self.found:
                continue
            near = [seen for seen in self.candidates(definition) if not seen.claimed]
            if nearest := self.bench.log.unfinished(self.nid_stm, definition.nid):
                lines.append(Difference(f"{definition.name} Q_FOLLOWING", "0 in the last packet", "1", False))
            elif nearest := (near[-1] if near else None):
                lines += self.compare(definition, pattern, nearest)
            else:
                lines += [
                    Difference(f"{definition.name} {each.name}", each.expected, "not sent", False)
                    for each in pattern.compare(None, "")
                ]
            events += nearest.carriers if nearest else ()
        what = ", ".join(self.lacking) if self.found else self.summary
        text = f"no {'such ' if events else ''}{what} {self.in_time if self.expired else 'with the other packets'}"
        return self.result(Verdict.FAIL, text, self.window.seq, events=tuple(events), fields=tuple(lines), missing=what)


class NoMessageCheck(BusCheck):
    def judge(self) -> CheckJudged | None:
        for index, (definition, pattern) in enumerate(self.packets):
            fresh = self.candidates(definition, self._harmless.get((self.nid_stm, index), 0))
            forbidden = [seen for seen in fresh if seen.sap == self.sap and pattern.matches(seen.values)]
            if fresh:
                self._harmless[self.nid_stm, index] = forbidden[0].seq if forbidden else fresh[-1].seq + 1
            # A set of packets is forbidden from its first part on, even if the last never comes.
            begun = self.bench.log.unfinished(self.nid_stm, definition.nid)
            if begun and begun.sap == self.sap and pattern.matches(begun.values):
                forbidden.append(begun)
            for seen in forbidden:
                if self.breaks_quiet(seen.seq, seen.time):
                    lines = [
                        Difference(f"{definition.name} {each.name}", f"not {each.expected}", each.observed, False)
                        for each in pattern.compare(seen.values, "")
                    ]
                    text = f"the forbidden {self.summary}{self.after(seen.time)}"
                    return self.result(Verdict.FAIL, text, events=(seen.seq,), fields=tuple(lines))
        return self.stayed_quiet(f"no {self.summary}", self.window.seq)


class DisconnectCheck(BusCheck):
    def judge(self) -> CheckJudged | None:
        if self._spared:
            return self.not_open()
        wanted = self.expectation.final
        for seq, time, frame in self.frames(Kind.DISCONNECT):
            what = f"a {'final' if frame.final else 'non-final'} disconnection"
            fits = wanted in (None, frame.final)
            if frame.sap != self.sap:
                continue
            if (reason := self.bench.log.routes.reasons.get(seq)) is not None:
                what += f" for the reason {reason} ({Disconnect(frame.final, reason).cause})"
                fits = fits and reason in (self.expectation.reason or [reason])
            if self.expectation.awaits and fits:
                self.seen = time, time, seq
                return self.arrived(what, time, time, events=(seq,))
            if self.expectation.awaits or (fits and self.breaks_quiet(seq, time)):
                self.may_precede(time)
                return self.result(Verdict.FAIL, f"{what}{self.after(time)}", events=(seq,))
        if not self.expectation.awaits:
            return self.stayed_quiet("no disconnection", self.window.seq)
        text = f"no disconnection {self.in_time}"
        return self.result(Verdict.FAIL, text, self.window.seq, missing="DISCONNECT") if self.expired else None


class StateReportCheck(BusCheck):
    """SUBSET-035 9.3.1.4 b, on every connection."""

    def judge(self) -> CheckJudged | None:
        fresh = self.frames(Kind.DATA, self._harmless.get((self.nid_stm, 0), 0))
        bare = [(seq, time, frame) for seq, time, frame in fresh if _report_in(frame) is None]
        if fresh:
            self._harmless[self.nid_stm, 0] = bare[0][0] if bare else fresh[-1][0] + 1
        for seq, time, frame in bare:
            if self.breaks_quiet(seq, time):
                line = Difference("STM-15", "in every message", "absent", False)
                text = f"{frame.decoded.summary} without a state report{self.after(time)}"
                return self.result(Verdict.FAIL, text, events=(seq,), fields=(line,))
        if not self.expired:
            return None
        count = sum(self.within_quiet(seq, time) for seq, time, _ in self.frames(Kind.DATA))
        return self.stayed_quiet(f"a state report in each of {count} messages", self.window.seq)

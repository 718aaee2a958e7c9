"""Two traces side by side, message by message (docs/recordings.md).

Each direction of each connection is aligned on its own, because timing alone changes how they interleave.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import Literal, NamedTuple, TypeAlias

from rapidfuzz.distance import Indel, Levenshtein

from core.clock import Time
from core.errors import InputError
from core.language import Field, visible
from core.language.names import Nid
from core.trace.events import Difference, Event, Party, Traffic
from core.trace.frames import Frame, Kind, sap_name
from core.views.describe import is_periodic, on_connection

MOST_MESSAGES = 500_000
CLOCK_VARIABLES = frozenset(
    {"T_ODO", "T_BUTTONEVENT", "T_JD", "YEAR", "MONTH", "DAY", "HOUR", "MINUTES", "SECONDS", "TTS"}
)
_NOT_SHOWN = CLOCK_VARIABLES | {"NID_PACKET", "L_PACKET"}
_STATUS_PACKETS = frozenset(
    {
        *(Nid.ETCS_STATUS, Nid.OVERRIDE_STATUS, Nid.STATE_REPORT, Nid.MAX_SPEED, Nid.SYSTEM_SPEED, Nid.NATIONAL_TRIP),
        *(Nid.LANGUAGE, Nid.DMI_CHANNEL, Nid.SUPERVISION, Nid.BTM_STATUS, Nid.DATA_NEED, Nid.BRAKE_COMMAND),
        *(Nid.SPECIFIC_BRAKE_COMMAND, Nid.TRAIN_COMMAND, Nid.BRAKE_STATUS, Nid.TRAIN_STATUS),
    }
)
"""What a device may send in a cycle, since it means the same however often it comes. An order or a text does not."""
_MOST_CELLS = 400_000_000
"""The longest common subsequence takes a bit of memory for each pair of messages."""

Outcome: TypeAlias = Literal["same", "changed", "only in A", "only in B"]


class Message(NamedTuple):
    seq: int
    time: Time
    sender: Party
    frame: Frame

    @property
    def route(self) -> str:
        """Such as "STM 20 to on-board, STM Control"."""
        stm = f"STM {self.frame.nid_stm}"
        way = f"{stm} to on-board" if self.sender == "stm" else f"On-board to {stm}"
        return f"{way}, {sap_name(self.frame.sap)}"

    @property
    def text(self) -> str:
        if self.frame.kind == Kind.DATA:
            return self.frame.decoded.summary
        if self.frame.kind == Kind.CONNECT:
            return "connect"
        return "final disconnect" if self.frame.final else "non-final disconnect"


class Pair(NamedTuple):
    a: Message | None
    b: Message | None
    outcome: Outcome

    @property
    def either(self) -> Message:
        message = self.a or self.b
        assert message
        return message

    @property
    def differences(self) -> list[Difference]:
        """The fields that differ, with A's value as `expected` and B's as `observed`."""
        return [each for each in self.fields if not each.equal] if self.outcome == "changed" else []

    @property
    def fields(self) -> list[Difference]:
        """All that are compared, whether they differ or not."""
        old, new = (_values(each.frame) if each else {} for each in (self.a, self.b))
        return [
            Difference(name, old.get(name, "absent"), new.get(name, "absent"), old.get(name) == new.get(name))
            for name in old | new
        ]


@dataclass(frozen=True, slots=True)
class Alignment:
    pairs: list[Pair]
    """In A's order. What only B has follows the message that came before it there."""
    periodic: tuple[int, int]
    """How many messages of each trace were left out, as the odometer's or as mere repetitions."""

    @property
    def first_difference(self) -> int | None:
        return next((index for index, pair in enumerate(self.pairs) if pair.outcome != "same"), None)

    @property
    def summary(self) -> str:
        counts = Counter(pair.outcome for pair in self.pairs)
        outcomes: tuple[Outcome, ...] = "same", "changed", "only in A", "only in B"
        told = ", ".join(f"{counts[outcome]:,} {outcome}" for outcome in outcomes)
        return (
            f"Messages: {told}. Left out as periodic or repeated: {self.periodic[0]:,} of A, {self.periodic[1]:,} of B."
        )


_Streams: TypeAlias = dict[tuple[Party, int, int], list[Message]]
_Said: TypeAlias = dict[tuple[Party, int], object]
"""On one connection: the last values of each sender's packets."""


def align(a: Iterable[Event], b: Iterable[Event]) -> Alignment:
    """Raises InputError for a trace with more than MOST_MESSAGES that count."""
    (old, periodic_a), (new, periodic_b) = _streams(a, "A"), _streams(b, "B")
    pairs = [pair for key in old | new for pair in _align_stream(old.get(key, []), new.get(key, []))]
    return Alignment(_in_order(pairs), (periodic_a, periodic_b))


def _streams(events: Iterable[Event], name: str) -> tuple[_Streams, int]:
    streams: _Streams = defaultdict(list)
    last: dict[tuple[int, int], _Said] = defaultdict(dict)
    kept = periodic = 0
    for event in events:
        body = event.body
        if not isinstance(body, Traffic) or not on_connection(body.frame.kind):
            continue
        frame = body.frame
        said = last[frame.nid_stm, frame.sap]
        if frame.kind != Kind.DATA:
            said.clear()
        elif is_periodic(frame.kind, frame.sap, "") or _repeats(said, body):
            periodic += 1
            continue
        kept += 1
        if kept > MOST_MESSAGES:
            raise InputError(f"trace {name} has more than {MOST_MESSAGES:,} messages that are not periodic")
        streams[body.sender, frame.nid_stm, frame.sap].append(Message(event.seq, event.time, body.sender, frame))
    return streams, periodic


def _repeats(said: _Said, traffic: Traffic) -> bool:
    """Whether it only tells again the status that its sender told last. It is noted in `said`."""
    decoded = traffic.frame.decoded
    repeats = decoded.ok
    for packet in decoded.packets:
        key = traffic.sender, packet.nid
        if packet.nid not in _STATUS_PACKETS or said.get(key) != packet.values:
            repeats = False
        said[key] = packet.values
    return repeats


def _subject(frame: Frame) -> Hashable:
    """What two messages must share to count as one that has changed: their first packet besides the state report."""
    packets = frame.decoded.packets if frame.kind == Kind.DATA else ()
    return frame.kind, next((packet.nid for packet in packets if packet.nid != Nid.STATE_REPORT), None)


@lru_cache(maxsize=4096)
def _content(frame: Frame) -> Hashable:
    """All that it says, without padding and readings of a clock."""
    if frame.kind != Kind.DATA or not frame.decoded.ok:
        return frame.kind, frame.payload
    return tuple([field.raw for field in frame.decoded.fields if field.name not in CLOCK_VARIABLES])


def _align_stream(old: list[Message], new: list[Message]) -> Iterator[Pair]:
    for same, some_old, some_new in _runs(old, new, _content):
        if same:
            yield from (Pair(a, b, "same") for a, b in zip(some_old, some_new, strict=True))
        else:
            yield from _align_gap(some_old, some_new)


def _align_gap(old: Sequence[Message], new: Sequence[Message]) -> Iterator[Pair]:
    for alike, some_old, some_new in _runs(old, new, _subject):
        if alike:
            for a, b in zip(some_old, some_new, strict=True):
                yield Pair(a, b, "same" if _content(a.frame) == _content(b.frame) else "changed")
        else:
            yield from (Pair(a, None, "only in A") for a in some_old)
            yield from (Pair(None, b, "only in B") for b in some_new)


def _runs(
    old: Sequence[Message], new: Sequence[Message], key: Callable[[Frame], Hashable]
) -> Iterator[tuple[bool, Sequence[Message], Sequence[Message]]]:
    """Both lists in stretches that agree in `key`, and the stretches between those."""
    numbers: dict[Hashable, int] = {}
    left, right = ([numbers.setdefault(key(each.frame), len(numbers)) for each in side] for side in (old, new))
    opcodes = Indel.opcodes if len(left) * len(right) <= _MOST_CELLS else Levenshtein.opcodes
    for equal, group in groupby(opcodes(left, right), key=lambda each: each.tag == "equal"):
        steps = list(group)
        yield equal, old[steps[0].src_start : steps[-1].src_end], new[steps[0].dest_start : steps[-1].dest_end]


def _in_order(pairs: list[Pair]) -> list[Pair]:
    places = [((pair.a.seq, -1), pair) for pair in pairs if pair.a]
    after = -1
    for seq, pair in sorted(((pair.b.seq, pair) for pair in pairs if pair.b), key=itemgetter(0)):
        if pair.a:
            after = max(after, pair.a.seq)
        else:
            places.append(((after, seq), pair))
    return [pair for _, pair in sorted(places, key=itemgetter(0))]


def _values(frame: Frame) -> dict[str, str]:
    """Each variable by packet and path, as a person reads it."""
    if frame.kind == Kind.CONNECT:
        return {}
    if frame.kind != Kind.DATA:
        return {"disconnection": "final" if frame.final else "non-final"}
    decoded = frame.decoded
    values = {"NID_STM": str(decoded.header.get("NID_STM"))}
    times: Counter[str] = Counter()
    for packet in decoded.packets:
        times[packet.name] += 1
        owner = packet.name if times[packet.name] == 1 else f"{packet.name} (number {times[packet.name]})"
        fields = (field for field in packet.fields if field.name not in _NOT_SHOWN)
        for path, group in groupby(fields, key=attrgetter("path")):
            name = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)[1:]
            values[f"{owner} {name}"] = _shown(list(group))
    values["order of packets"] = ", ".join(packet.name for packet in decoded.packets)
    if not decoded.ok:
        values["malformed bytes"] = frame.payload.hex(" ")
    return values


def _shown(fields: list[Field]) -> str:
    """One variable. A text or opaque data has a field for each byte."""
    first = fields[0]
    if first.variable.form.endswith("text"):
        return '"' + visible(bytes(field.raw for field in fields).decode("utf-8", "surrogateescape")) + '"'
    if first.variable.form == "hex":
        return " ".join(f"{field.raw:02x}" for field in fields)
    return first.meaning if first.meaning == str(first.raw) else f"{first.meaning} [{first.raw}]"

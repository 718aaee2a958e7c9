"""A block: 512 consecutive events and the state of the bench before them, as one compressed string of bytes.

A row for each event would be simpler, but Python's sqlite3 gives up the interpreter lock at every row, and beside a
busy thread each row then costs 5 ms. A block is one row, and zlib's checksum shows damage that SQLite would not notice.
"""

import struct
import zlib
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from typing import Any, get_args, get_type_hints

from core.trace.events import Body, Event, Note, Telegram, Traffic
from core.trace.frames import Frame
from core.trace.shape import TELEGRAM, TRAFFIC, Shape, shape_of
from core.trace.state import BenchState
from testdb.recording.codec import build, parse_json, to_json

FORMAT = 2
BLOCK = 512
MAX_BLOCK_BYTES = 128 * 2**20

_BODIES: dict[str, type[Body]] = {kind.__name__: kind for kind in get_args(Body)}
_HEAD = struct.Struct("<qqIII")
_SHAPE: Any = tuple[*get_type_hints(Shape).values()]  # type: ignore[misc]
_SHAPE_OF_FORMAT_1: Any = tuple[str, int, int, int, bool, str, bool, str, tuple[int, ...]]
_NO_NUMBER = -1


class BlockBuilder:
    """The block that is being filled."""

    def __init__(self, number: int, previous: int, state: BenchState) -> None:
        self.number = number
        self.times: list[int] = []
        self._previous = previous
        self._state = to_json(state)
        self._shapes: dict[Shape, int] = {}
        self._which: list[int] = []
        self._numbers: list[int] = []
        self._payloads: list[bytes] = []

    def add(self, event: Event) -> None:
        body, number = event.body, None
        if isinstance(body, Traffic):
            self._payloads.append(body.frame.payload)
            if body.carrier is not None:
                number = event.seq - body.carrier
        elif isinstance(body, Telegram):
            self._payloads.append(body.data)
            number = body.sequence
        else:
            self._payloads.append(to_json(body))
        self._numbers.append(_NO_NUMBER if number is None else number)
        self._which.append(self._shapes.setdefault(shape_of(body), len(self._shapes)))
        self.times.append(event.time)

    def pack(self) -> bytes:
        count, shapes = len(self.times), b"\n".join(map(_line, self._shapes))
        head = _HEAD.pack(self.number, self._previous, count, len(shapes), len(self._state))
        columns = struct.pack(_columns(count), *self.times, *self._which, *map(len, self._payloads), *self._numbers)
        data = b"".join((head, shapes, self._state, columns, *self._payloads))
        if len(data) > MAX_BLOCK_BYTES:
            raise ValueError(f"{BLOCK} events take more than {MAX_BLOCK_BYTES >> 20} MB")
        return zlib.compress(data, 1)


def _columns(count: int, version: int = FORMAT) -> str:
    numbers = "" if version == 1 else f"{count}q"
    return f"<{count}q{count}H{count}I{numbers}"


class Block:
    """A block as it was read. Events are built when asked for. Whatever is wrong with it raises ValueError."""

    def __init__(self, number: int, packed: bytes, version: int = FORMAT) -> None:
        inflater = zlib.decompressobj()
        try:
            data = self.data = inflater.decompress(packed, MAX_BLOCK_BYTES)
            stored, previous, count, shapes_size, state_size = _HEAD.unpack_from(data)
            if not inflater.eof or stored != number or not 0 < count <= BLOCK or not -1 <= previous < number:
                raise ValueError("wrong head")
            state_at = _HEAD.size + shapes_size
            columns_at = state_at + state_size
            layout = _columns(count, version)
            columns = struct.unpack_from(layout, data, columns_at)
        except (zlib.error, struct.error, TypeError) as error:
            raise ValueError(str(error)) from None
        self.first = number * BLOCK
        self.previous: int = previous
        """The last block before this one with an event of the outline, or -1."""
        read_shape = _shape_of_format_1 if version == 1 else _shape
        self.shapes = [read_shape(line) for line in data[_HEAD.size : state_at].split(b"\n")]
        self.times: tuple[int, ...] = columns[:count]
        self.which: tuple[int, ...] = columns[count : 2 * count]
        """For each event, its place in `shapes`."""
        self.bounds = list(accumulate(columns[2 * count : 3 * count], initial=columns_at + struct.calcsize(layout)))
        """Event i has the payload data[bounds[i] : bounds[i + 1]]."""
        self.numbers: tuple[int, ...] = columns[3 * count :] or (_NO_NUMBER,) * count
        """For a frame, how many events before it its carrier lies. For a telegram, its sequence number."""
        if self.bounds[-1] != len(data) or max(self.which) >= len(self.shapes):
            raise ValueError("wrong columns")
        self._state = data[state_at:columns_at]

    def __len__(self) -> int:
        return len(self.times)

    def state(self) -> BenchState:
        return build(BenchState, parse_json(self._state))

    def event(self, index: int) -> Event:
        seq, shape, number = self.first + index, self.shapes[self.which[index]], self.numbers[index]
        payload = self.data[self.bounds[index] : self.bounds[index + 1]]
        if number == _NO_NUMBER:
            return Event(seq, self.times[index], body_of(shape, payload))
        if shape.type == TRAFFIC:
            if not 0 < number <= seq:
                raise ValueError("wrong carrier")
            number = seq - number
        return Event(seq, self.times[index], body_of(shape, payload, number))

    def events(self, start: int, stop: int) -> Iterator[Event]:
        return map(self.event, range(start, stop))


@lru_cache(maxsize=1024)
def _line(shape: Shape) -> bytes:
    return to_json(shape)


@lru_cache(maxsize=1024)
def _shape(line: bytes) -> Shape:
    return Shape._make(build(_SHAPE, parse_json(line)))


@lru_cache(maxsize=1024)
def _shape_of_format_1(line: bytes) -> Shape:
    """Format 1 knew one device on one link, and said only which way a frame went."""
    name, kind, nid_stm, sap, from_device, device, wire, signal, packets = build(_SHAPE_OF_FORMAT_1, parse_json(line))
    if name != TRAFFIC:
        return Shape(name)
    way = Traffic.with_device(Frame(kind), from_device, device, "wire" if wire else "link")
    return Shape(name, kind, nid_stm, sap, way.sender, way.receiver, way.by_bench, way.channel, signal, packets)


def body_of(shape: Shape, payload: bytes, number: int | None = None) -> Body:
    """`number` is a frame's carrier, or a telegram's sequence number."""
    if shape.type == TRAFFIC:
        frame = Frame(shape.kind, shape.nid_stm, shape.sap or 0, payload)
        return Traffic(frame, shape.sender, shape.receiver, shape.by_bench, shape.channel, number)
    if shape.type == TELEGRAM:
        way = shape.sender, shape.receiver, shape.by_bench, shape.source, shape.target, shape.sap
        heard = shape.command, number, shape.bus, shape.status, shape.function
        return Telegram(payload, shape.layer or "fdl", *way, *heard)
    if shape.type not in _BODIES:
        return Note(f"an event of a later release: {shape.type}")
    return build(_BODIES[shape.type], parse_json(payload))

"""A trace that is saved as it goes, and reads the same when it is opened again."""

import uuid
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Self

from core.clock import Time
from core.errors import InputError
from core.trace.capture import Capture
from core.trace.events import Channels, Event, RunStarted, Source
from core.trace.frames import Hello, Side
from core.trace.plan import Key
from core.trace.results import Result
from core.trace.state import BenchState
from core.trace.verdict import Verdict
from testdb.recording.annotations import Annotations, notes_path
from testdb.recording.block import BLOCK, Block
from testdb.recording.outline import Outline, Summary, in_outline, shape_in_outline
from testdb.recording.store import Row, Store
from testdb.recording.writer import Batch, Writer

SUFFIX = ".stmrec"
CACHED_BLOCKS = 128


class Recording:
    """A `Trace` in a file. One thread appends, and any may read. Reading a damaged part raises InputError."""

    def __init__(self, store: Store, writer: Writer | None) -> None:
        self.annotations = Annotations(store.path, store.identity)
        self._store = store
        self._writer = writer
        self._count = 0
        self._finished = False
        self._outline = Outline()
        self._rewound = (-1, BenchState())
        self._cached_block = lru_cache(CACHED_BLOCKS)(self._read_block)

    @classmethod
    def create(cls, path: Path | str) -> Self:
        """Start a new file. InputError if it exists or cannot be written."""
        store = Store.create(Path(path).absolute(), uuid.uuid4().hex)
        return cls(store, Writer(store))

    @classmethod
    def open(cls, path: Path | str) -> Self:
        """Read a file as far as it was saved. InputError if it is cut, damaged, foreign or newer."""
        recording = cls(Store.open(Path(path).absolute()), None)
        try:
            recording._read_outline()
        except InputError:
            recording.close()
            raise
        return recording

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def path(self) -> Path:
        return self._store.path

    @property
    def identity(self) -> str:
        """Tells this run from all others, and is the same in every copy."""
        return self._store.identity

    @property
    def live(self) -> bool:
        return self._writer is not None and not self._writer.closed

    @property
    def problem(self) -> str:
        """Why events are not reaching the file. They are kept in memory until it works again, or for `save_as`."""
        return self._writer.problem if self._writer else ""

    @property
    def run(self) -> RunStarted | None:
        return self._outline.run

    @property
    def hello(self) -> Hello | None:
        """The device's last HELLO."""
        return self._outline.hello

    @property
    def channels(self) -> Channels | None:
        """The desk at its last greeting, where it was more than a link."""
        return self._outline.channels

    @property
    def judged(self) -> frozenset[Side]:
        return self._outline.judged

    @property
    def planned(self) -> tuple[Key, ...]:
        """Empty in free play and in format 1."""
        return self._outline.planned

    @property
    def sources(self) -> list[Source]:
        return self._outline.sources

    @property
    def capture(self) -> Capture:
        """Empty unless the recording was imported, or made by listening."""
        return self._outline.capture

    @property
    def simulated(self) -> bool:
        """Whether any device of the run was a simulated one."""
        return self._outline.simulated

    @property
    def results(self) -> list[Result]:
        return self._outline.results

    @property
    def findings(self) -> list[int]:
        return self._outline.findings

    @property
    def summary(self) -> Summary:
        return self._outline.summary(self._writer.closed if self._writer else self._finished)

    def append(self, event: Event) -> None:
        """Never waits for the disk."""
        if self._writer is None:
            raise ValueError("a reopened recording takes no more events")
        self._writer.append(event)
        self._count += 1
        if in_outline(event.body):
            self._outline.add(event)

    def batch(self, start: int) -> Batch:
        """What is new from that seq on, for a process that follows the run with a `Followed`."""
        assert self._writer
        return self._writer.batch(start)

    def flush(self) -> None:
        """Wait until all that was appended is in the file, or `problem` says why not."""
        if self._writer:
            self._writer.flush()

    def close(self) -> None:
        """Save the rest and let go of the file; see `problem` afterwards. The recording can still be read."""
        if self._writer:
            self._writer.close()
        self._store.close()

    def save_as(self, path: Path | str, *, with_notes: bool = True) -> None:
        """Put the run and its annotations into a new file, and use that from now on. The old one stays."""
        path = Path(path).absolute()
        if path != self.path and notes_path(path).exists():
            raise InputError(f"{notes_path(path)} exists already; choose another name")
        store = self._moved_to(path)
        self._store.close()
        self._store = store
        if not self.live:
            store.close()
        if with_notes:
            self.annotations.move(path)

    def _moved_to(self, path: Path) -> Store:
        if not (self._writer and (self.live or self.problem or not self.path.exists())):
            return self._store.copy(path)
        store = Store.create(path, self.identity)
        try:
            self._writer.move(store)
        except InputError:
            store.discard()
            raise
        return store

    def sha256(self) -> str:
        """Of the file as it is now. It no longer changes once the recording is closed."""
        self.flush()
        if self.problem:
            raise InputError(f"{self.problem}; save the run elsewhere first")
        return self._store.sha256()

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, seq: int, /) -> Event:
        if not -self._count <= seq < self._count:
            raise IndexError(f"no event {seq} among {self._count}")
        number, index = divmod(seq if seq >= 0 else seq + self._count, BLOCK)
        if recent := self._recent(number):
            return recent[index]
        with self.reading(number):
            return self._block(number).event(index)

    def events(self, start: int = 0, stop: int | None = None) -> Iterator[Event]:
        return self._events(range(self._count)[start:stop])

    def _events(self, seqs: range) -> Iterator[Event]:
        for number, part in block_parts(seqs):
            if recent := self._recent(number):
                yield from recent[part.start : part.stop]
            else:
                with self.reading(number):
                    yield from self._block(number).events(part.start, part.stop)

    def state_at(self, seq: int) -> BenchState:
        seq = min(seq, self._count - 1)
        if seq < 0:
            return BenchState()
        number = seq // BLOCK
        if self._writer:
            number = min(number, self._writer.packed // BLOCK)
        # Following a run or stepping through one needs only the events since the last call.
        done, state = self._rewound
        if number * BLOCK - 1 <= done <= seq:
            state = state.copy()
        else:
            done, state = number * BLOCK - 1, self._state_before(number)
        for event in self.events(done + 1, seq + 1):
            state.apply(event)
        self._rewound = (seq, state)
        return state.copy()

    def seq_at(self, time: Time) -> int:
        """The last event at or before that time, or else 0."""
        count = self._count
        low, high = 0, count
        if not self._writer:
            low = min(self._block_at(time) * BLOCK, count)
            high = min(low + BLOCK, count)
        return max(0, bisect_right(range(count), time, low, high, key=lambda seq: self[seq].time) - 1)

    def full_block(self, number: int) -> Block | None:
        """A block in its stored form, for a quick search. None while it is still being filled."""
        if self._writer and number >= self._writer.packed // BLOCK:
            return None
        return self._read_block(number)  # Not through the cache, which holds what the views are showing.

    @contextmanager
    def reading(self, number: int) -> Iterator[None]:
        """Turn what is wrong within a block into a plain error."""
        try:
            yield
        except ValueError:
            raise self._store.damaged(f"the events from {number * BLOCK} on cannot be read") from None

    def _recent(self, number: int) -> list[Event] | None:
        return self._writer.recent.get(number) if self._writer else None

    def _state_before(self, number: int) -> BenchState:
        if self._writer and (state := self._writer.states.get(number)):
            return state.copy()
        with self.reading(number):
            return self._block(number).state()

    def _block_at(self, time: Time) -> int:
        return self._store.block_at(time)

    def _block(self, number: int) -> Block:
        return self._cached_block(number)

    def _row(self, number: int) -> Row:
        return (self._writer and self._writer.rows.get(number)) or self._store.row(number)

    def _read_block(self, number: int) -> Block:
        row = self._row(number)
        with self.reading(number):
            block = Block(number, row.data, self._store.format)
            if len(block) < min(BLOCK, self._count - block.first):
                raise ValueError("events are missing")
        return block

    def _read_outline(self) -> None:
        """Follow the chain of the blocks that hold more than traffic, from the last one back."""
        self._finished = not self._store.summary().interrupted
        number = self._store.about()["blocks"] - 1
        parts: list[list[Event]] = []
        while number >= 0:
            block = self._block(number)
            self._count = self._count or block.first + len(block)
            wanted = [shape_in_outline(shape) for shape in block.shapes]
            with self.reading(number):
                parts.append([block.event(index) for index, which in enumerate(block.which) if wanted[which]])
            number = block.previous
        for part in reversed(parts):
            for event in part:
                self._outline.add(event)


def block_parts(seqs: range) -> Iterator[tuple[int, range]]:
    """The blocks that hold these events, each with their places in it."""
    if seqs:
        for number in range(seqs.start // BLOCK, -(-seqs.stop // BLOCK)):
            first = number * BLOCK
            yield number, range(max(seqs.start - first, 0), min(seqs.stop - first, BLOCK))


def read_summary(path: Path) -> tuple[Summary, Annotations]:
    """What the history shows of a recording, as a rule without reading its events."""
    with closing(Store.open(path)) as store:
        summary = store.summary()
        if store.format == 1 and not summary.interrupted and Verdict.FAIL not in summary.verdicts:
            # Its own summary calls a run that broke off a finished one.
            recording = Recording(store, None)
            recording._read_outline()
            summary = replace(summary, interrupted=recording.summary.interrupted)
        return summary, Annotations(path, store.identity)

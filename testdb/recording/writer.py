"""The live half of a recording: the events in memory, and the thread that packs and saves them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event as Flag
from threading import RLock, Thread

from core.errors import InputError
from core.trace.events import Event
from core.trace.state import BenchState
from testdb.recording.block import BLOCK, BlockBuilder
from testdb.recording.outline import Outline, Summary, in_outline
from testdb.recording.store import Row, Store

COMMIT_INTERVAL = 0.2
RETRY_INTERVAL = 2.0
BLOCKS_PER_COMMIT = 8
_ROWS_PER_WRITE = 256
RECENT_BLOCKS = 32
"""So many blocks stay in memory as events, for the views that follow the run."""
KEPT_BYTES = 4 * 2**20
"""So much stays in memory packed though it is saved: most runs can be saved elsewhere even if their disk is gone."""


@dataclass(frozen=True, slots=True)
class Batch:
    """What is new in a recording, for another process that follows it."""

    rows: list[Row]
    """Each block with new events, whole."""
    count: int
    """How many events there are with these."""
    state: BenchState | None
    """The bench after the last of them, where that is at hand."""
    saved: int
    """How many events the file has."""
    problem: str = ""


class Writer:
    """`append` belongs to one thread and takes no lock. Others may look into `recent`, `states` and `rows`."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.problem = ""
        self.count = 0
        self.recent: dict[int, list[Event]] = {}
        self.states: dict[int, BenchState] = {0: BenchState()}
        """The bench before each of the recent blocks, as far as they are packed."""
        self.rows: dict[int, Row] = {}
        """Every packed block that is not saved, and the latest of those that are."""
        self.packed = 0
        self.closed = False
        self._saved = 0
        self._finished = False
        """The file says that the run came to its end."""
        self._state = BenchState()
        self._builder = BlockBuilder(0, -1, self._state)
        self._outline = Outline()
        self._outline_block = -1
        self._saving = RLock()
        self._packing = RLock()
        """Never held while the disk is waited for."""
        self._stop = Flag()
        self._thread = Thread(target=self._work, name="recorder", daemon=True)
        self._thread.start()

    def append(self, event: Event) -> None:
        if self.closed:
            raise ValueError("the recording is closed")
        if event.seq != self.count:
            raise ValueError(f"event {event.seq} comes where {self.count} is due")
        self.recent.setdefault(self.count // BLOCK, []).append(event)
        self.count += 1

    def flush(self) -> None:
        """Save what has been appended so far, or set `problem`."""
        with self._saving:
            target = self.count
            try:
                while self._saved < target or (self.closed and not self._finished):
                    self._pack(target if self.problem else min(target, self.packed + BLOCKS_PER_COMMIT * BLOCK))
                    self._write(self.store, self._saved // BLOCK)
                    with self._packing:
                        forget_saved(self.rows, self._saved)
            except InputError as error:
                self.problem = str(error)

    def batch(self, start: int) -> Batch:
        """The blocks with the events from `start` on, or the first few of them. It does not wait for a commit."""
        try:
            self._pack(min(self.count, start + BLOCKS_PER_COMMIT * BLOCK))
            with self._packing:
                count = min(self.packed, (start // BLOCK + BLOCKS_PER_COMMIT) * BLOCK)
                numbers = range(start // BLOCK, -(-count // BLOCK)) if count > start else range(0)
                kept = [self.rows.get(number) for number in numbers]
                state = self._state.copy() if kept and count == self.packed else None
            rows = [row or self.store.row(number) for number, row in zip(numbers, kept, strict=True)]
        except InputError as error:
            return Batch([], start, None, self._saved, str(error))
        return Batch(rows, count, state, self._saved, self.problem)

    def close(self) -> None:
        self._stop.set()
        self._thread.join()
        self.closed = True
        self.flush()

    def move(self, store: Store) -> None:
        """Put the whole run into an empty file, and go on there."""
        with self._saving:
            self._pack(self.count)
            self._write(store, 0)
            old, self.store = self.store, store
            old.close()

    def _work(self) -> None:
        while not self._stop.wait(RETRY_INTERVAL if self.problem else COMMIT_INTERVAL):
            self.flush()

    def _pack(self, stop: int) -> None:
        try:
            with self._packing:
                while self.packed < stop:
                    self._pack_block(stop)
        except Exception as error:  # A fault of ours must show as a problem, not end the thread in silence.
            raise InputError(f"cannot record the events from {self.packed} on: {error!r}") from error

    def _pack_block(self, stop: int) -> None:
        builder, number = self._builder, self._builder.number
        for event in self.recent[number][len(builder.times) : stop - number * BLOCK]:
            self._state.apply(event)
            builder.add(event)
            if in_outline(event.body):
                self._outline.add(event)
                self._outline_block = number
        self.rows[number] = Row(number, builder.times[0], builder.pack())
        if len(builder.times) == BLOCK:
            self.states[number + 1] = self._state.copy()
            self._builder = BlockBuilder(number + 1, self._outline_block, self._state)
        self.packed = number * BLOCK + len(builder.times)
        self.recent.pop(number - RECENT_BLOCKS, None)
        self.states.pop(number - RECENT_BLOCKS, None)

    def _write(self, store: Store, first: int) -> None:
        with self._packing:
            packed, rows = self.packed, dict(self.rows)
            finished = self.closed and packed == self.count
            summary = self._outline.summary(finished)
        numbers = range(first, -(-packed // BLOCK))
        write_blocks(store, numbers, lambda number: rows.get(number) or self.store.row(number), summary)
        self._saved, self._finished, self.problem = packed, finished, ""


def write_blocks(store: Store, numbers: range, row: Callable[[int], Row], summary: Summary) -> None:
    """Until the last of them is in it, the file says that the run was interrupted."""
    for start in range(numbers.start, numbers.stop + 1, _ROWS_PER_WRITE):
        part = range(start, min(start + _ROWS_PER_WRITE, numbers.stop))
        so_far = summary if part.stop == numbers.stop else replace(summary, interrupted=True)
        store.write([row(number) for number in part], so_far)


def forget_saved(rows: dict[int, Row], saved: int) -> None:
    """Drop the oldest blocks beyond KEPT_BYTES, as far as they are full and within the `saved` events."""
    size = sum(len(row.data) for row in rows.values())
    while size > KEPT_BYTES and (oldest := next(iter(rows))) < saved // BLOCK:
        size -= len(rows.pop(oldest).data)

"""The live half of a recording: the events in memory, and the thread that packs and saves them."""

from threading import Event as Flag
from threading import RLock, Thread

from core.errors import InputError
from core.trace.events import Event
from core.trace.state import BenchState
from testdb.recording.block import BLOCK, BlockBuilder
from testdb.recording.outline import Outline, in_outline
from testdb.recording.store import Row, Store

COMMIT_INTERVAL = 0.2
RETRY_INTERVAL = 2.0
BLOCKS_PER_COMMIT = 8
_ROWS_PER_WRITE = 256
RECENT_BLOCKS = 32
"""So many blocks stay in memory as events, for the views that follow the run."""
KEPT_BYTES = 4 * 2**20
"""So much stays in memory packed though it is saved: most runs can be saved elsewhere even if their disk is gone."""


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
        self._lock = RLock()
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
        with self._lock:
            target = self.count
            try:
                while self._saved < target or (self.closed and not self._finished):
                    self._pack(target if self.problem else min(target, self.packed + BLOCKS_PER_COMMIT * BLOCK))
                    self._write(self.store, self._saved // BLOCK)
                    self._saved, self.problem = self.packed, ""
                    self._forget()
            except InputError as error:
                self.problem = str(error)

    def close(self) -> None:
        self._stop.set()
        self._thread.join()
        self.closed = True
        self.flush()

    def move(self, store: Store) -> None:
        """Put the whole run into an empty file, and go on there."""
        with self._lock:
            self._pack(self.count)
            self._write(store, 0)
            old, self.store = self.store, store
            self._saved, self.problem = self.packed, ""
            old.close()

    def _work(self) -> None:
        while not self._stop.wait(RETRY_INTERVAL if self.problem else COMMIT_INTERVAL):
            self.flush()

    def _pack(self, stop: int) -> None:
        try:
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
        finished, stop = self.closed and self.packed == self.count, -(-self.packed // BLOCK)
        for start in range(first, stop + 1, _ROWS_PER_WRITE):
            numbers = range(start, min(start + _ROWS_PER_WRITE, stop))
            rows = [self.rows.get(number) or self.store.row(number) for number in numbers]
            store.write(rows, self._outline.summary(finished and numbers.stop == stop))
        self._finished = finished

    def _forget(self) -> None:
        size = sum(len(row.data) for row in self.rows.values())
        while size > KEPT_BYTES and (oldest := next(iter(self.rows))) < self._builder.number:
            size -= len(self.rows.pop(oldest).data)

"""A recording that another process is making. The newest blocks come from that process, older ones from the file."""

from array import array
from bisect import bisect_right
from collections.abc import Collection, Sequence
from contextlib import closing
from pathlib import Path
from typing import Protocol

from core.clock import Time
from core.errors import InputError
from core.trace.events import Event
from testdb.recording.block import BLOCK, Block
from testdb.recording.outline import in_outline, shape_in_outline
from testdb.recording.recording import Recording
from testdb.recording.store import Row, Store
from testdb.recording.writer import Batch, forget_saved, write_blocks

_OPEN_BLOCKS = 8
"""So many of the newest stay unpacked, since every view reads them."""


class Recorder(Protocol):
    """The other process. Both calls wait for it, and give False if it has let go of the recording."""

    def flush(self) -> bool: ...

    def save_as(self, path: Path) -> bool:
        """Raises InputError."""


class Followed(Recording):
    """One thread calls `take` and `end`, and any may read. What the recorder cannot save is kept here too."""

    def __init__(self, path: Path, identity: str, recorder: Recorder) -> None:
        super().__init__(Store(path, identity), None)
        self._recorder = recorder
        self._live = True
        self._problem = ""
        self._saved = 0
        self._rows: dict[int, Row] = {}
        self._open: dict[int, Block] = {}
        self._starts = array("q")
        """The time of each block's first event."""

    @property
    def live(self) -> bool:
        return self._live

    @property
    def problem(self) -> str:
        return self._problem

    def take(self, batches: Sequence[Batch], kinds: Collection[str] = ()) -> list[Event]:
        """Grow by these. Gives the new events whose class has one of the names in `kinds`."""
        found: list[Event] = []
        # The block that is being filled comes again with each batch, and only its last form matters.
        for row in {row.number: row for batch in batches for row in batch.rows}.values():
            found += self._take_block(row, kinds)
        if batches:
            self._saved, self._problem = batches[-1].saved, batches[-1].problem
            forget_saved(self._rows, self._saved)
            if state := batches[-1].state:
                self._rewound = (self._count - 1, state)
        return found

    def _take_block(self, row: Row, kinds: Collection[str]) -> list[Event]:
        block = Block(row.number, row.data)
        start = self._count - block.first
        self._rows[row.number], self._open[row.number] = row, block
        self._open.pop(row.number - _OPEN_BLOCKS, None)
        if start == 0:
            self._starts.append(row.time)
        self._count = block.first + len(block)
        wanted = [shape_in_outline(shape) or shape.type in kinds for shape in block.shapes]
        if not any(wanted):
            return []
        events = [block.event(index) for index in range(start, len(block)) if wanted[block.which[index]]]
        for event in events:
            if in_outline(event.body):
                self._outline.add(event)
        return [event for event in events if type(event.body).__name__ in kinds]

    def end(self, *, finished: bool) -> None:
        """Nothing more comes. Unless it was `finished`, the run stays an interrupted one."""
        self._live, self._finished = False, finished

    def salvage(self) -> Batch:
        """After the recorder's death, make the file hold all that is here. Gives what only the file had, to `take`."""
        try:
            with closing(Store.resume(self.path, self.identity)) as store:
                blocks = store.about()["blocks"]
                with self.reading(blocks - 1):
                    saved = (blocks - 1) * BLOCK + len(Block(blocks - 1, store.row(blocks - 1).data)) if blocks else 0
                if saved > self._count:
                    rows = [store.row(number) for number in range(self._count // BLOCK, blocks)]
                    return Batch(rows, saved, None, saved)
                if saved < self._count:
                    self._write(store, saved // BLOCK)
        except InputError as error:
            return Batch([], self._count, None, self._saved, str(error) if self._saved < self._count else "")
        return Batch([], self._count, None, self._count)

    def flush(self) -> None:
        if self._live:
            self._recorder.flush()

    def _moved_to(self, path: Path) -> Store:
        if self._live and self._recorder.save_as(path):
            return Store(path, self.identity)
        if not self._problem and self.path.exists():
            return self._store.copy(path)
        store = Store.create(path, self.identity)
        try:
            self._write(store, 0)
        except InputError:
            store.discard()
            raise
        self._saved, self._problem = self._count, ""
        return store

    def _write(self, store: Store, first: int) -> None:
        write_blocks(store, range(first, len(self._starts)), self._row, self.summary)

    def __getitem__(self, seq: int, /) -> Event:
        block = self._open.get(seq // BLOCK)
        return block.event(seq % BLOCK) if block and seq < self._count else super().__getitem__(seq)

    def full_block(self, number: int) -> Block:
        return self._open.get(number) or self._read_block(number)

    def _block(self, number: int) -> Block:
        return self._open.get(number) or super()._block(number)

    def _row(self, number: int) -> Row:
        return self._rows.get(number) or self._store.row(number)

    def _block_at(self, time: Time) -> int:
        return max(0, bisect_right(self._starts, time) - 1)

"""The events of a trace that pass a filter."""

from array import array
from collections.abc import Iterator, Sequence
from functools import partial

from core.filter import Filter
from core.trace.shape import Shape, shape_of
from core.trace.trace import Trace
from testdb.recording.block import BLOCK, Block, body_of
from testdb.recording.recording import Recording, block_parts

_WORTH_A_BLOCK = 32
"""Fewer events than this are quicker to judge one by one."""


def select(trace: Trace, filter: Filter, start: int = 0, stop: int | None = None) -> Sequence[int]:
    """The seq of each event with start <= seq < stop that the filter matches, in a compact array."""
    found = array("I")
    for _, seqs in select_in_parts(trace, filter, start, stop):
        found.extend(seqs)
    return found


def select_in_parts(
    trace: Trace, filter: Filter, start: int = 0, stop: int | None = None
) -> Iterator[tuple[int, Sequence[int]]]:
    """`select` 512 events at a time: how far it has come, and what it found there. Leave off at will to cancel."""
    done = (seqs := range(len(trace))[start:stop]).start
    for number, part in block_parts(seqs):
        first, done = done, done + len(part)
        if filter.empty:
            yield done, range(first, done)
        elif isinstance(trace, Recording) and len(part) >= _WORTH_A_BLOCK and (block := trace.full_block(number)):
            with trace.reading(number):
                found = _search(block, part, filter)
            yield done, found
        else:
            yield done, [event.seq for event in trace.events(first, done) if filter.matches(event)]


def shapes_in(recording: Recording, stop: int) -> Iterator[set[Shape]]:
    """Those of each block up to that seq. It builds no events, unless a block is still being filled."""
    for number, part in block_parts(range(stop)):
        if block := recording.full_block(number):
            yield set(block.shapes)
        else:
            yield {shape_of(event.body) for event in recording.events(number * BLOCK, number * BLOCK + part.stop)}


def _search(block: Block, part: range, filter: Filter) -> list[int]:
    probes = [filter.narrow(shape, partial(body_of, shape)) for shape in block.shapes]
    if not any(probes):
        return []
    first, which, times, bounds, data = block.first, block.which, block.times, block.bounds, block.data
    numbers = block.numbers
    return [
        first + at
        for at in part
        if (probe := probes[which[at]])
        and (probe is True or probe(first + at, times[at], data[bounds[at] : bounds[at + 1]], numbers[at]))
    ]

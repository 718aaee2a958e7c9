"""The events that the plots need. Most of a full bus is not among them, and is passed over without being decoded."""

from collections.abc import Iterator
from itertools import pairwise

from core.clock import MS
from core.language.names import Nid
from core.trace.events import Event, Traffic
from core.trace.frames import Kind, Sap
from core.views.lanes import MAX_CHANGES, is_plotted
from testdb.recording.block import BLOCK, Block
from testdb.recording.recording import Recording, block_parts

LONG = MAX_CHANGES // 8 * BLOCK
"""From so many events on, a block is no longer than the slots to which a lane is thinned anyway."""
_READING = Nid.ODOMETRY
_FIXED_IN_SIZE = {Nid.VERSION, Nid.ODOMETRY, Nid.ODOMETER_PARAMETERS}
_PLOTTED = ("V_EST", "D_EST")
_FEW = 8
_DENSE = 2 * MS
"""Readings that follow each other faster than this would be thinned within seconds anyway."""


def sketch(recording: Recording, start: int, stop: int, *, long: bool = True) -> Iterator[Event]:
    """Of each block: its first and last event, and those that can move a lane.

    Where the plot is `long` or the odometer readings are dense, these are left of them: the first, the last, and the
    changes or, if there are many, the extremes.
    """
    for number, part in block_parts(range(start, stop)):
        if block := recording.full_block(number):
            with recording.reading(number):
                plotted, ends = [is_plotted(shape) for shape in block.shapes], (part[0], part[-1])
                dropped = {at for shape in range(len(plotted)) for at in _between_peaks(block, part, shape, long)}
                kept = [at for at in part if (plotted[block.which[at]] and at not in dropped) or at in ends]
                yield from [block.event(at) for at in kept]
        else:
            yield from recording.events(number * BLOCK + part.start, number * BLOCK + part.stop)


def _between_peaks(block: Block, part: range, which: int, long: bool) -> set[int]:
    shape = block.shapes[which]
    odometry = shape.kind == Kind.DATA and shape.sap == Sap.ODOMETER
    if not odometry or _READING not in shape.packets or not _FIXED_IN_SIZE.issuperset(shape.packets):
        return set()
    places = [at for at in part if block.which[at] == which]
    if len(places) <= _FEW or not isinstance(body := block.event(places[0]).body, Traffic):
        return set()
    if not long and block.times[places[-1]] - block.times[places[0]] > len(places) * _DENSE:
        return set()
    size = len(body.frame.payload)
    messages = [int.from_bytes(block.data[block.bounds[at] : block.bounds[at + 1]]) for at in places]
    kept = {0, len(places) - 1}
    for field in body.frame.decoded.fields:
        if field.name in _PLOTTED:
            shift, mask = 8 * size - field.start - field.bits, (1 << field.bits) - 1
            # With its sign bit turned over, a signed number sorts as an unsigned one.
            sign = field.variable.signed << field.bits - 1
            values = [(each >> shift & mask) ^ sign for each in messages]
            changes = [index for index, (before, now) in enumerate(pairwise(values), 1) if before != now]
            kept.update(changes if len(changes) <= _FEW else (values.index(min(values)), values.index(max(values))))
    return {at for index, at in enumerate(places) if index not in kept}

"""The events that the plots of a very long recording need: all, but for odometer readings between the peaks."""

from collections.abc import Iterator
from itertools import pairwise

from core.language.names import Nid
from core.trace.events import Event, Traffic
from core.trace.frames import Kind, Sap
from core.views.lanes import MAX_CHANGES
from testdb.recording.block import BLOCK, Block
from testdb.recording.recording import Recording, block_parts

LONG = MAX_CHANGES // 8 * BLOCK
"""From so many events on, a block is no longer than the slots to which a lane is thinned anyway."""
_READING = Nid.ODOMETRY
_FIXED_IN_SIZE = {Nid.VERSION, Nid.ODOMETRY, Nid.ODOMETER_PARAMETERS}
_PLOTTED = ("V_EST", "D_EST")
_FEW = 8


def sketch(recording: Recording, start: int, stop: int) -> Iterator[Event]:
    """Of each block's odometer readings: the first, the last, and the changes or, if there are many, the extremes."""
    for number, part in block_parts(range(start, stop)):
        if block := recording.full_block(number):
            with recording.reading(number):
                dropped = {at for shape in range(len(block.shapes)) for at in _between_peaks(block, part, shape)}
                yield from [block.event(at) for at in part if at not in dropped]
        else:
            yield from recording.events(number * BLOCK + part.start, number * BLOCK + part.stop)


def _between_peaks(block: Block, part: range, which: int) -> set[int]:
    shape = block.shapes[which]
    odometry = shape.kind == Kind.DATA and shape.sap == Sap.ODOMETER
    if not odometry or _READING not in shape.packets or not _FIXED_IN_SIZE.issuperset(shape.packets):
        return set()
    places = [at for at in part if block.which[at] == which]
    if len(places) <= _FEW or not isinstance(body := block.event(places[0]).body, Traffic):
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

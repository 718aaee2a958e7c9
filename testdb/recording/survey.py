"""The overview of a recording, counted from its blocks as they are stored."""

from collections.abc import Iterator

from core.views.overview.columns import EventColumns
from core.views.overview.overview import Overview
from testdb.recording.block import BLOCK
from testdb.recording.recording import Recording, block_parts


def survey(recording: Recording) -> Overview:
    """Raises InputError for a damaged recording."""
    overview = Overview(recording)
    for _ in survey_in_parts(recording, overview, len(recording)):
        pass
    return overview


def survey_in_parts(recording: Recording, overview: Overview, stop: int) -> Iterator[int]:
    """Bring an overview up to `stop`, findings first. It yields how many events each step took: leave off at will."""
    while overview.take_finding(stop):
        yield 0
    for number, part in block_parts(range(overview.count, stop)):
        if block := recording.full_block(number):
            with recording.reading(number):
                overview.take(block, part)
        else:
            events = list(recording.events(number * BLOCK + part.start, number * BLOCK + part.stop))
            overview.take(EventColumns(events), range(len(events)))
        yield len(part)

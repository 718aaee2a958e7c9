"""The sequence diagram as a file of its own: each execution below the one before."""

import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import IO

from core.errors import InputError
from core.views.diagram import Diagram
from testdb.reports.document import badge
from testdb.reports.drawing import FAINT, WIDTH, Label, Strip, svg_of, svg_start, svg_strip
from testdb.reports.job import Job
from testdb.reports.lettering import printable, shortened
from testdb.reports.sequence import banner, diagram_for, sequence_figure
from testdb.reports.subject import ORIGINS, Entry, Run

TITLE = "Sequence diagram"
MAX_PNG_ROWS = 20_000
_SHARP_ROWS = 500
"""Up to so many rows, a PNG has two pixels to the unit."""
_VIEWABLE_PIXELS = 32_767
_HEIGHT_DIGITS = 12

_Drawn = tuple[Run, Entry | None, Diagram]


def write_svg(job: Job, file: IO[bytes]) -> None:
    def start(height: float) -> bytes:
        return svg_start(f"{height:0{_HEIGHT_DIGITS}.0f}", TITLE).encode("utf-8")

    # The height is known only at the end, so its digits are written again then.
    file.write(start(0))
    top = 0.0
    for strip in _strips(job, _diagrams(job)):
        file.write(svg_strip(strip, top).encode("utf-8"))
        top += strip.height
    file.write(b"</svg>\n")
    file.seek(0)
    file.write(start(top))


def write_png(job: Job, file: IO[bytes]) -> None:
    """Qt draws a few rows at a time: it could not hold a long diagram as one image."""
    pictures, diagrams = job.options.pictures, _diagrams(job)
    assert pictures is not None
    rows = sum(len(diagram) for _, _, diagram in diagrams)
    if rows > MAX_PNG_ROWS:
        raise InputError(
            f"the diagram has {rows:,} rows and a PNG takes {MAX_PNG_ROWS:,}: pick cases, filter, or ask for an .svg"
        )
    scale = 2 if rows <= _SHARP_ROWS else 1

    def start(height: int) -> bytes:
        return b"\x89PNG\r\n\x1a\n" + _chunk(b"IHDR", struct.pack(">IIBBBBB", WIDTH * scale, height, 8, 2, 0, 0, 0))

    file.write(start(0))
    packer, strips, height = zlib.compressobj(3), _strips(job, diagrams), 0
    while batch := list(islice(strips, 40)):
        tall = round(sum(strip.height for strip in batch)) * scale
        lines = pictures.rasterise(svg_of(batch, TITLE), WIDTH * scale, tall)
        file.write(_chunk(b"IDAT", packer.compress(b"\0" + b"\0".join(lines))))  # Each line has filter type 0.
        height += tall
    file.write(_chunk(b"IDAT", packer.flush()) + _chunk(b"IEND", b""))
    file.seek(0)
    file.write(start(height))
    if height > _VIEWABLE_PIXELS:
        job.note(f"The picture is {height:,} pixels tall, more than some viewers show. Pick cases for a smaller one.")


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def _diagrams(job: Job) -> list[_Drawn]:
    entries, runs = job.subject.entries, job.subject.runs
    if entries or job.subject.campaign:
        job.stage(sum(len(entry.span) for entry in entries), 0.3)
        return [(entry.run, entry, diagram_for(job, entry.run, entry.result)) for entry in entries]
    job.stage(sum(run.count for run in runs), 0.3)
    return [(run, None, diagram_for(job, run, None)) for run in runs]


def _strips(job: Job, diagrams: list[_Drawn]) -> Iterator[Strip]:
    job.stage(sum(len(diagram) for _, _, diagram in diagrams))
    if not diagrams:
        yield banner("Nothing was run.", "quiet")
    for run, entry, diagram in diagrams:
        said = [
            badge(entry.verdict, entry.result.findings).text if entry else "",
            "Simulated device" if run.simulated else "",
            ORIGINS.get(entry.plan.origin, "") if entry else "",
            f"Filter: {job.filter.text}" if job.filter else "",
            run.name,
        ]
        name = f"{entry.plan.name}: {entry.plan.title}" if entry else TITLE
        title = Label(8, 28, shortened(printable(name), WIDTH - 16, 14, True), size=14, bold=True)
        yield Strip(
            54, [title, Label(8, 46, shortened(printable("  ·  ".join(filter(None, said))), WIDTH - 16, 12), FAINT)]
        )
        figure = sequence_figure(diagram, name, entry.result.findings if entry else 0)
        yield figure.head
        for strip in figure.strips:
            yield strip
            job.advance(1)
        yield Strip(10)

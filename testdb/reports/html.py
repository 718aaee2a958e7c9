"""The report as one HTML file, with no script and nothing to fetch."""

from base64 import b64encode
from typing import IO, Any

from markupsafe import Markup

from core.language import visible
from testdb.reports.document import DISCLAIMER, Document, Heading
from testdb.reports.drawing import TONES, Figure, svg_of
from testdb.reports.job import Job
from testdb.reports.report import document_of
from testdb.reports.templates import template


def write(job: Job, file: IO[bytes]) -> None:
    write_document(document_of(job), file)


def write_document(document: Document, file: IO[bytes]) -> None:
    pictures: dict[bytes, int] = {}
    headings: list[Heading] = []
    stream = template("report.html", _shown).generate(
        title=document.title,
        device=document.subtitle,
        simulated=document.simulated,
        disclaimer=DISCLAIMER,
        tones=TONES,
        parts=document.parts,
        kind=lambda part: type(part).__name__,
        svg=_svg,
        # The page lists these two at its end, when all the parts have been seen.
        headings=headings,
        pictures=pictures,
        base64=lambda png: b64encode(png).decode("ascii"),
    )
    for piece in stream:
        file.write(piece.encode("utf-8"))


def _shown(value: Any) -> Any:
    return visible(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _svg(figure: Figure) -> Markup:
    return Markup(svg_of([figure.head, *figure.strips], figure.title))

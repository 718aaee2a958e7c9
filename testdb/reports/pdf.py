"""The report on numbered A4 pages. reportlab writes the file, and needs no display."""

from collections.abc import Iterable, Iterator
from functools import cache
from io import BytesIO
from typing import IO, Any

from reportlab import rl_config
from reportlab.lib.colors import Color, HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from core.version import VERSION
from testdb.reports.document import DISCLAIMER, Contents, Document, Part
from testdb.reports.drawing import FAINT, INK, RULE, TONES, Box, Label, Line, Patch, Shape, Strip
from testdb.reports.job import Job, Progress
from testdb.reports.lettering import font, printable, shortened, width_of
from testdb.reports.report import document_of
from testdb.reports.typeset import WIDTH, Slice, contents, typeset

_PAGE_WIDTH, _PAGE_HEIGHT = A4
_LEFT, _TOP, _ROOM = (_PAGE_WIDTH - WIDTH) / 2, 58.0, 736.0


def write(job: Job, file: IO[bytes]) -> None:
    write_document(document_of(job, until=0.6), file, job)


def write_document(document: Document, file: IO[bytes], job: Progress | None = None) -> None:
    job, title, device = job or Progress(), document.title, printable(document.subtitle)
    pages = _paginate(_slices(document.parts, job, title, device))
    numbers = {each.heading.anchor: at for at, page in enumerate(pages, 1) for each in page if each.heading}
    rl_config.useA85 = 0  # ASCII armour would make the file a quarter larger, and take a third of the time.
    first: dict[str, Any] = {"initialFontName": font(False).fontName}  # Or else it names one that is not embedded.
    canvas = Canvas(file, A4, pageCompression=1, lang="en", **first)
    canvas.setTitle(f"{title}: {device}")
    canvas.setAuthor(printable(document.author))
    canvas.setSubject(document.simulated)
    canvas.setCreator(f"STM Bench {VERSION}")
    job.stage(len(pages), 0.95)
    pen, chapter = _Pen(canvas, numbers), ""
    for number, page in enumerate(pages, 1):
        if page[0].heading and page[0].heading.level < 3:
            chapter = ""
        running = "  ·  ".join(filter(None, (title, device, chapter)))
        pen.draw(_margins(running, document.simulated, f"Page {number} of {len(pages)}"), 0)
        top = _TOP
        for each in page:
            pen.draw(each, top)
            top += each.height
            if each.heading and each.heading.level < 3:
                chapter = printable(each.heading.text) if each.heading.level == 2 else ""
        canvas.showPage()
        job.advance(1)
    canvas.showOutline()
    canvas.save()


def _slices(parts: Iterable[Part], job: Progress, title: str, device: str) -> list[Slice]:
    cover: list[Shape] = [
        Label(0, 10, "STM Bench  ·  FFFIS STM interface", FAINT, 9),
        Label(0, 36, title, INK, 24, True),
        Label(0, 53, shortened(device, WIDTH, 11), INK, 11),
    ]
    slices, place = [Slice(Strip(58, cover))], 0
    for part in parts:
        if isinstance(part, Contents):
            place = len(slices)
        slices += typeset(part, after_heading=slices[-1].heading is not None)
        job.advance()
    if place:
        slices[place:place] = contents([each.heading for each in slices if each.heading and each.heading.anchor])
    return slices


def _groups(slices: list[Slice]) -> Iterator[list[Slice]]:
    """What must stay on one page."""
    group: list[Slice] = []
    for each in slices:
        if group and (
            not group[-1].keep
            or (each.heading and each.heading.new_page)
            or sum(kept.height for kept in group) + each.height > _ROOM - 30
        ):
            yield group
            group = []
        group.append(each)
    yield group


def _paginate(slices: list[Slice]) -> list[list[Slice]]:
    pages: list[list[Slice]] = [[]]
    used = 0.0
    for group in _groups(slices):
        first, height = group[0], sum(each.height for each in group)
        if used + height > _ROOM or (first.heading and first.heading.new_page and pages[-1]):
            if not any(each.strip.shapes or each.pictures for each in group):
                continue  # Mere space, which would begin a page for nothing.
            pages.append([first.head] if first.head else [])
            used = first.head.height if first.head else 0
        pages[-1] += group
        used += height
    return pages


def _margins(running: str, simulated: str, page: str) -> Slice:
    foot = _PAGE_HEIGHT - 30
    shapes: list[Shape] = [
        Label(0, 47, shortened(running, WIDTH, 7.5), FAINT, 7.5),
        Line(((0, 51), (WIDTH, 51)), RULE, 0.5),
        Label(0, foot, DISCLAIMER, FAINT, 7.5),
        Label(WIDTH, foot, page, INK, 8, anchor="end"),
    ]
    if simulated:
        ink, ground = TONES["warning"]
        shapes += [Box(0, 21, WIDTH, 15, ground), Label(WIDTH / 2, 31.5, simulated, ink, 8.5, True, "middle")]
    return Slice(Strip(_PAGE_HEIGHT, shapes))


@cache
def _colour(code: str) -> Color:
    return HexColor(code)


class _Pen:
    def __init__(self, canvas: Canvas, numbers: dict[str, int]) -> None:
        self._canvas = canvas
        self._numbers = numbers
        self._pictures: dict[bytes, str] = {}

    def draw(self, piece: Slice, top: float) -> None:
        canvas, level = self._canvas, _PAGE_HEIGHT - top
        canvas.saveState()
        canvas.transform(piece.scale, 0, 0, piece.scale, _LEFT, level)
        labels = [shape for shape in piece.strip.shapes if isinstance(shape, Label)]
        if piece.page_of:
            labels.append(Label(WIDTH, 9, str(self._numbers[piece.page_of]), INK, 8, anchor="end"))
        for shape in piece.strip.shapes:
            if not isinstance(shape, Label):
                self._shape(shape)
        self._labels(labels)
        for box, png in piece.pictures:
            self._picture(box, png)
        canvas.restoreState()
        for box, anchor in piece.links:
            area = (_LEFT + box.x, level - box.y - box.height, _LEFT + box.x + box.width, level - box.y)
            canvas.linkRect("", anchor, area, thickness=0)
        if (heading := piece.heading) and heading.anchor:
            canvas.bookmarkHorizontalAbsolute(heading.anchor, level)
            verdict = f": {heading.badge.text}" if heading.badge else ""
            canvas.addOutlineEntry(printable(heading.text) + verdict, heading.anchor, heading.level - 1)

    def _shape(self, shape: Line | Patch | Box) -> None:
        canvas = self._canvas
        if isinstance(shape, Box):
            canvas.setFillColor(_colour(shape.colour))
            canvas.rect(shape.x, -shape.y - shape.height, shape.width, shape.height, stroke=0, fill=1)
            return
        path = canvas.beginPath()
        for index, (x, y) in enumerate(shape.points):
            (path.lineTo if index else path.moveTo)(x, -y)
        if isinstance(shape, Patch):
            canvas.setFillColor(_colour(shape.colour))
            canvas.drawPath(path, stroke=0, fill=1)
        else:
            canvas.setStrokeColor(_colour(shape.colour))
            canvas.setLineWidth(shape.weight)
            canvas.setDash([5, 3] if shape.dashed else [])
            canvas.drawPath(path)

    def _labels(self, labels: list[Label]) -> None:
        text, face, colour = self._canvas.beginText(), None, ""
        for each in labels:
            if (each.bold, each.size) != face:
                face = each.bold, each.size
                text.setFont(font(each.bold).fontName, each.size)
            if each.colour != colour:
                colour = each.colour
                text.setFillColor(_colour(colour))
            back = 0.0 if each.anchor == "start" else width_of(each.text, each.size, each.bold)
            text.setTextOrigin(each.x - (back / 2 if each.anchor == "middle" else back), -each.y)
            text.textLine(each.text)
        if labels:
            self._canvas.drawText(text)

    def _picture(self, box: Box, png: bytes) -> None:
        """As a form, so that a screen which comes again is unpacked and stored only once."""
        canvas = self._canvas
        if png not in self._pictures:
            name = self._pictures[png] = f"dmi{len(self._pictures)}"
            canvas.beginForm(name, 0, 0, 1, 1)
            canvas.drawImage(ImageReader(BytesIO(png)), 0, 0, 1, 1)
            canvas.endForm()
        canvas.saveState()
        canvas.transform(box.width, 0, 0, box.height, box.x, -box.y - box.height)
        canvas.doForm(self._pictures[png])
        canvas.restoreState()

"""Draws the rows of core.views.diagram."""

from collections.abc import Iterable, Iterator
from heapq import merge

from core.clock import seconds
from core.filter import folded, parse_filter
from core.language.text import counted
from core.trace.results import Result
from core.views.diagram import Diagram, Lifeline, Row
from testdb.reports.drawing import (
    ACCENT,
    FAINT,
    INK,
    PAPER,
    RULE,
    SIZE,
    TONES,
    WIDTH,
    Box,
    Figure,
    Label,
    Line,
    Patch,
    Strip,
)
from testdb.reports.job import Job
from testdb.reports.lettering import printable, shortened, width_of, wrap
from testdb.reports.subject import Run

GUTTER = 62
LEADING = 15
MAX_LINES = 4
_ROOM = WIDTH - GUTTER - 16


def diagram_for(job: Job, run: Run, result: Result | None) -> Diagram:
    """Of one execution, or of a whole run that has none. All that a filter lets through is shown, set-up and all."""
    chosen = job.filter is not None
    diagram = Diagram(run.recording, result, setup=chosen or not (result and result.steps), periodic=chosen)
    # Most of a bus is routine, which a filter passes over without building the events.
    routine = folded(parse_filter("")) if run.recording.capture.overheard else None
    events = job.events(run, run.span(result) if result else range(run.count), routine)
    if result and chosen:
        ends = [run.recording[seq] for seq in (result.first, result.last) if seq is not None]
        events = iter(merge(events, ends, result.steps, key=lambda event: event.seq))
    last = -1
    for event in events:
        if event.seq != last:
            diagram.add(event)
        last = event.seq
    return diagram


def sequence_figure(diagram: Diagram, title: str, findings: int, shown: Iterable[int] | None = None) -> Figure:
    """`shown` are the indexes of the rows to draw, in order. Each gap among them is marked."""
    lifelines = diagram.lifelines
    pitch = (WIDTH - GUTTER) / len(lifelines)
    places = {each.party: GUTTER + round(pitch * (index + 0.5)) + 0.5 for index, each in enumerate(lifelines)}
    strips = _strips(diagram, range(len(diagram)) if shown is None else shown, places, findings)
    return Figure(title, _head(lifelines, places, pitch), strips)


def banner(text: str, tone: str, time: str = "", bold: bool = True) -> Strip:
    ink, ground = TONES[tone]
    lines = _lines(text, _ROOM, bold)
    height = LEADING * len(lines) + 8
    strip = Strip(height, [Box(GUTTER, 2, WIDTH - GUTTER - 2, height - 3, ground)])
    strip.shapes += [Label(GUTTER + 7, 17 + LEADING * at, line, ink, bold=bold) for at, line in enumerate(lines)]
    if time:
        strip.shapes.append(Label(GUTTER - 6, 17, time, FAINT, anchor="end"))
    return strip


def _head(lifelines: list[Lifeline], places: dict[str, float], pitch: float) -> Strip:
    strip = Strip(40, [Label(GUTTER - 6, 24, "Time, s", FAINT, anchor="end")])
    for each in lifelines:
        ink, ground = TONES["accent"] if each.under_test else (INK, TONES["quiet"][1])
        x, caption = places[each.party], shortened(printable(each.caption), pitch - 10, SIZE, True)
        width = min(pitch - 4, max(80, width_of(caption, SIZE, True) + 20))
        strip.shapes += [
            Box(x - width / 2, 3, width, 34, ground),
            Label(x, 18 if each.under_test else 24, caption, ink, bold=True, anchor="middle"),
        ]
        if each.under_test:
            strip.shapes.append(Label(x, 31, "under test", ink, 10, anchor="middle"))
    return strip


def _strips(diagram: Diagram, shown: Iterable[int], places: dict[str, float], findings: int) -> Iterator[Strip]:
    due = 0
    for index in shown:
        if index > due:
            yield banner(f"{counted(index - due, 'row')} left out here; an SVG export has all", "quiet", bold=False)
        due, row = index + 1, diagram.row(index)
        yield _arrow(row, places) if row.source else _band(row, diagram.setup, findings)


def _lines(text: str, room: float, bold: bool) -> list[str]:
    lines = wrap(printable(text[:2000]), room, SIZE, bold)
    return lines if len(lines) <= MAX_LINES else [*lines[: MAX_LINES - 1], lines[MAX_LINES - 1][:-2] + "…"]


def _band(row: Row, unfolded: bool, findings: int) -> Strip:
    text, tone = row.text, str(row.verdict or {"step": "accent", "finding": "warning"}.get(row.kind, "quiet"))
    if row.kind == "setup":
        text = "Set-up" if unfolded else f"{text}, not drawn"
    elif row.kind == "finding":
        text, tone = f"Monitor, {text}", "quiet" if row.faint else tone
    elif row.kind == "verdict" and findings:
        text, tone = f"{text} (with {counted(findings, 'monitor finding')})", "warning" if tone == "PASS" else tone
    return banner(text, tone, f"{seconds(row.time):.3f}", row.kind in ("step", "verdict"))


def _arrow(row: Row, places: dict[str, float]) -> Strip:
    ink = TONES[row.verdict][0] if row.verdict else FAINT if row.faint else ACCENT if row.bus else INK
    bold = (row.bus and not row.faint) or row.kind == "missing"
    start = places.get(row.source, GUTTER)
    end = places.get(row.target, start + 48)
    lines = _lines(row.text if row.target else f"{row.text} (to all)", _ROOM, bold)
    height = LEADING * len(lines) + 10
    y, way = height - 4.5, 1 if end > start else -1
    strip = Strip(height, [Line(((x, 0), (x, height)), RULE) for x in places.values()])
    strip.shapes.append(Label(GUTTER - 6, y + 1, f"{seconds(row.time):.3f}", FAINT, anchor="end"))
    for at, line in enumerate(lines):
        # A text that is longer than its arrow runs on over the lifelines beside it.
        width = width_of(line, SIZE, bold) + 6
        left = max(GUTTER, min((start + end - width) / 2, WIDTH - width - 2))
        if any(left < x < left + width for x in places.values()):
            strip.shapes.append(Box(left, 2 + LEADING * at, width, LEADING, PAPER))
        strip.shapes.append(Label(left + width / 2, 14 + LEADING * at, line, ink, bold=bold, anchor="middle"))
    pen, weight = (ink, 1.6) if row.bus or row.verdict else (FAINT, 1)
    if row.kind == "missing":
        x = end - 8 * way
        strip.shapes += [
            Line(((start, y), (x - 6 * way, y)), pen, weight, dashed=True),
            Line(((x - 3.5, y - 3.5), (x + 3.5, y + 3.5)), pen, weight),
            Line(((x - 3.5, y + 3.5), (x + 3.5, y - 3.5)), pen, weight),
        ]
    else:
        strip.shapes += [
            Line(((start, y), (end - 6 * way, y)), pen, weight),
            Patch(((end, y), (end - 9 * way, y - 3.5), (end - 9 * way, y + 3.5)), pen),
        ]
    return strip

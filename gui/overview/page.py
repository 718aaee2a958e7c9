"""The overview as rich text. Every text in it is escaped, and every link is the seq of an event."""

from html import escape

from core.language import visible
from core.language.text import counted
from core.trace.events import Skipped
from core.views.overview.overview import Overview
from core.views.overview.sources import clock_text
from core.views.overview.words import Line, Section, sections
from gui.parts.theme import colours
from testdb.recording import Recording

LISTED_SKIPS = 20
SKIPPED = "skipped"
"""The one link that is no seq. It leads to all skipped lines."""


def page_of(recording: Recording, overview: Overview, chosen: int | None) -> str:
    """The lines whose evidence is the event `chosen` are marked."""
    tables = [_table(section, chosen) for section in sections(overview)]
    tables = tables or [_faint("No frame has been heard yet." if recording.live else "The capture has no frames.")]
    return "".join([*tables, _skipped(recording, chosen), _source(recording, overview)])


def _faint(text: str) -> str:
    return f'<span style="color: {colours().faint.name()}">{escape(text)}</span>' if text else ""


def _heading(title: str) -> str:
    return f'<p style="margin-top: 8px; margin-bottom: 2px"><b>{escape(title)}</b></p>'


def _table(section: Section, chosen: int | None) -> str:
    head = "".join(f'<td width="{share}%">{_faint(title)}</td>' for title, share in section.columns.items())
    rows = "".join(_row(line, number, line.seq == chosen) for number, line in enumerate(section.lines))
    table = f'<table width="100%" cellspacing="0" cellpadding="3"><tr>{head}</tr>{rows}</table>'
    note = f'<p style="margin: 2px 3px"><small>{_faint(section.note)}</small></p>' if section.note else ""
    return _heading(section.title) + table + note


def _row(line: Line, number: int, chosen: bool) -> str:
    palette = colours()
    ink = {"error": palette.bad, "warning": palette.warning}.get(line.severity or "")
    ground = palette.tint(ink) if ink else palette.tint(palette.text, 0.0 if number % 2 else 0.04)
    if chosen:
        ground = palette.tint(ink or palette.accent, 0.26)
    cells = []
    for index, cell in enumerate(line.cells[:-1]):
        text, _, detail = cell.partition("\n")
        style = f"color: {ink.name()}; font-weight: bold" if ink and index < 2 else f"color: {palette.text.name()}"
        content = escape(text) + (f"<br><small>{_faint(detail)}</small>" if detail else "")
        cells.append(f'<td style="{style}">{content}</td>')
    cells.append(f'<td><a href="{line.seq}" style="color: {palette.accent.name()}">{escape(line.cells[-1])}</a></td>')
    return f'<tr bgcolor="{ground.name()}">{"".join(cells)}</tr>'


def _skipped(recording: Recording, chosen: int | None) -> str:
    capture = recording.capture
    if not capture.skipped:
        return ""
    lines = []
    for seq in capture.skipped[:LISTED_SKIPS]:
        if isinstance(each := recording[seq].body, Skipped):
            place = f"{each.file}, {each.place}" if len(capture.files) > 1 else each.place
            lines.append(Line((visible(each.reason), visible(each.text[:100]), visible(place)), seq))
    count = capture.ending.skipped if capture.ending else len(capture.skipped)
    table = _table(Section(f"Skipped: {count:,}", {"Why": 30, "Content": 52, "Where": 18}, lines), chosen)
    link = f'<a href="{SKIPPED}" style="color: {colours().accent.name()}">List them in the trace</a>'
    return f'{table}<p style="margin: 2px 3px">{link}</p>'


def _source(recording: Recording, overview: Overview) -> str:
    capture, lines = recording.capture, []
    for file in capture.files:
        lines.append(
            escape(visible("; ".join([f"{file.name}: {file.form}, {counted(file.size, 'byte')}", *file.remarks])))
        )
        lines.append(f"<small>{_faint(f'SHA-256 {visible(file.sha256)}')}</small>")
    if not capture.files and recording.run:
        lines.append(escape(visible(recording.run.link)))
    if began := clock_text(capture, 0):
        lines.append(escape(f"Its clock went from {began} to {clock_text(capture, overview.now)}."))
    return _heading("Source") + f'<p style="margin: 2px 3px">{"<br>".join(lines)}</p>'

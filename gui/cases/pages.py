"""The pages of a case beside its steps, as HTML: its description, its errata, and its table as the standard has it."""

from collections.abc import Iterable
from html import escape
from typing import TYPE_CHECKING

from core.clock import format_duration
from core.language import visible
from core.trace.plan import Plan
from gui.cases.tree import ORIGINS
from gui.parts.theme import colours

if TYPE_CHECKING:
    from testdb.case_sheet import Sheet

_GRID = "border-collapse: collapse; border-style: solid; border-color:"


def _text(text: str) -> str:
    return escape(visible(" ".join(text.split())))


def _table(heading: str, pairs: Iterable[tuple[str, str]]) -> str:
    name_cell = f"<td width='25%' style='color: {colours().faint.name()}'>"
    rows = "".join(f"<tr>{name_cell}{_text(name)}</td><td>{_text(value)}</td></tr>" for name, value in pairs if value)
    return f"<h4>{_text(heading)}</h4><table width='100%' cellpadding='2'>{rows}</table>" if rows else ""


def description(plan: Plan) -> str:
    head = [
        ("Purpose", plan.purpose),
        ("Under test", "the on-board" if plan.side == "onboard" else "the STM"),
        ("Variant", plan.variant),
        ("Source", plan.source or ORIGINS[plan.origin]),
        ("Requirements", "; ".join(plan.requirements)),
    ]
    delays = [(f"{each.name} = {format_duration(each.declared)}", each.meaning or "–") for each in plan.delays]
    return _table(plan.title, head) + _table("Starting conditions", plan.start) + _table("Supplier delays", delays)


def errata(plan: Plan) -> str:
    tables = []
    for each in sorted(plan.errata, key=lambda each: not each.open):
        heading = f"Open reading: {each.where}" if each.open else each.where
        tables.append(_table(heading, [("Printed", each.printed), ("Read as", each.reading)]))
    return "".join(tables) or "<p>This case notes no departure from a published table.</p>"


def written_out(sheet: "Sheet", columns: Iterable[str]) -> str:
    plan, faint = sheet.plan, colours().faint.name()
    head = "".join(f"<th align='left'>{_text(name)}</th>" for name in columns)
    rows = []
    for line in sheet.rows:
        cells = "".join(f"<td>{_text(each)}</td>" for each in line[:-1])
        rows.append(f"<tr>{cells}<td style='color: {faint}'><small>{_text(line.source)}</small></td></tr>")
    page = f"<p>{_text(plan.source or plan.title)}</p>" + _table("Starting conditions", plan.start)
    page += f"<h4>Steps</h4><table width='100%' border='1' cellpadding='3' style='{_GRID} {faint}'>"
    page += f"<tr>{head}</tr>{''.join(rows)}</table>"
    page += _lines("End conditions", [each.text if each.judged else f"{each.text} (not judged)" for each in plan.end])
    return page + "".join(_lines(f"{each.title} ({each.source})", each.lines) for each in sheet.definitions)


def _lines(heading: str, lines: list[str]) -> str:
    return f"<h4>{_text(heading)}</h4>{'<br>'.join(map(_text, lines))}" if lines else ""

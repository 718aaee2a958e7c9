"""The pages of a case beside its steps, as HTML: its description and its errata."""

from collections.abc import Iterable
from html import escape

from core.clock import format_duration
from core.language import visible
from core.trace.plan import Plan
from gui.cases.tree import ORIGINS
from gui.parts.theme import colours


def as_html(text: str) -> str:
    return escape(visible(" ".join(text.split())))


def facts(heading: str, pairs: Iterable[tuple[str, str]]) -> str:
    name_cell = f"<td width='25%' style='color: {colours().faint.name()}'>"
    rows = "".join(
        f"<tr>{name_cell}{as_html(name)}</td><td>{as_html(value)}</td></tr>" for name, value in pairs if value
    )
    return f"<h4>{as_html(heading)}</h4><table width='100%' cellpadding='2'>{rows}</table>" if rows else ""


def description(plan: Plan) -> str:
    head = [
        ("Purpose", plan.purpose),
        ("Under test", "the on-board" if plan.side == "onboard" else "the STM"),
        ("Variant", plan.variant),
        ("Source", plan.source or ORIGINS[plan.origin]),
        ("Requirements", "; ".join(plan.requirements)),
    ]
    delays = [(f"{each.name} = {format_duration(each.declared)}", each.meaning or "–") for each in plan.delays]
    return facts(plan.title, head) + facts("Starting conditions", plan.start) + facts("Supplier delays", delays)


def errata(plan: Plan) -> str:
    tables = []
    for each in sorted(plan.errata, key=lambda each: not each.open):
        heading = f"Open reading: {each.where}" if each.open else each.where
        tables.append(facts(heading, [("Printed", each.printed), ("Read as", each.reading)]))
    return "".join(tables) or "<p>This case notes no departure from a published table.</p>"

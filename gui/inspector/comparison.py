"""What was expected beside what was observed, field by field."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTextBrowser

from core.language import visible
from core.trace.events import CheckJudged, Difference
from core.trace.plan import Plan
from core.views.diagram import planned_checks
from gui.parts.theme import colours, verdict_words

_LONGEST = 600
_MOST_LINES = 100


class Comparison(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self.setOpenLinks(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Expected and observed")
        self.setMinimumHeight(2 * self.fontMetrics().height())

    def show_check(self, judged: CheckJudged, plan: Plan) -> None:
        planned, ink = planned_checks(plan).get(judged.key), colours().inks[judged.verdict].name()
        wanted = planned.text + (f" [{planned.limit}]" if planned.limit else "") if planned else ""
        page = f"<b>Expected:</b> {_text(wanted)}<br>"
        page += f"<b style='color: {ink}'>{verdict_words(judged.verdict)}:</b> {_text(judged.observed)}"
        if judged.fields:
            head = "<th align='left' width='46%'>Expected</th><th></th><th align='left' width='46%'>Observed</th>"
            lines = sorted(judged.fields, key=lambda line: line.equal)[:_MOST_LINES]
            rows = "".join(map(_row, lines))
            page += f"<table width='100%' cellspacing='0' cellpadding='2'><tr>{head}</tr>{rows}</table>"
        self.setHtml(page)

    def height_for(self, width: int) -> int:
        page = self.document().clone()
        page.setTextWidth(width - 2 * self.frameWidth())
        return round(page.size().height()) + 2 * self.frameWidth() + 2


def _text(text: str) -> str:
    return escape(visible(text if len(text) <= _LONGEST else text[:_LONGEST] + "…"))


def _row(line: Difference) -> str:
    """The name has a line of its own, because a dock is too narrow for three columns."""
    palette = colours()
    row = "<tr>" if line.equal else f"<tr bgcolor='{palette.tint(palette.bad).name()}'>"
    cells = "".join(f"<td>{_text(each)}</td>" for each in (line.expected, "✓" if line.equal else "≠", line.observed))
    return f"{row}<td colspan='3' style='color: {palette.faint.name()}'>{_text(line.name)}</td></tr>{row}{cells}</tr>"

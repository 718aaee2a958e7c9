"""A case written out in the standard's columns, in a window of its own that can lie beside the document."""

from PySide6.QtWidgets import QTextBrowser, QWidget

from core.errors import InputError
from core.language import visible
from core.trace.plan import Plan
from gui.cases.pages import as_html, facts
from gui.parts.forms import Dialog
from gui.parts.theme import colours
from gui.parts.widgets import column, named
from gui.workbench import Workbench
from testdb.case_sheet import COLUMNS, Sheet, sheet_of

_SHARES = (4, 15, 6, 7, 16, 7, 9, 26, 10)
_EDITED = "<p><b>This is the case as the library has it today. The run on show had other steps.</b></p>"


class TableDialog(Dialog):
    def __init__(self, parent: QWidget, workbench: Workbench, plan: Plan) -> None:
        super().__init__(parent, visible(plan.name), 1300, 800)
        self.page = named(QTextBrowser(openLinks=False), "The case in the standard's columns")
        self.page.setHtml(_page(workbench, plan))
        self.setLayout(column(self.page))


def _page(workbench: Workbench, plan: Plan) -> str:
    if not (execution := workbench.execution(plan.key)):
        return "<p>The library does not have this case, so its lines are not known.</p>"
    try:
        sheet = sheet_of(execution, workbench.settings.profile)
    except InputError as error:
        return f"<p>{as_html(str(error))}</p>"
    same, plan = sheet.plan.steps == plan.as_written().steps, sheet.plan
    ends = [each.text if each.judged else f"{each.text} (not judged)" for each in plan.end]
    doubts = [f"{each.where}: {each.reading}" for each in plan.errata if each.open]
    parts = [
        "" if same else _EDITED,
        f"<h3>{as_html(plan.title)}</h3><p>{as_html(plan.source)}</p>",
        _lines("Readings that the text leaves open", doubts),
        facts("Starting conditions", plan.start),
        _steps(sheet),
        _lines("End conditions", ends),
        *(_lines(f"{each.title} ({each.source})", each.lines) for each in sheet.definitions),
    ]
    return "".join(parts)


def _steps(sheet: Sheet) -> str:
    faint = colours().faint.name()
    titles = (f"<th align='left' width='{share}%'>{name}</th>" for name, share in zip(COLUMNS, _SHARES, strict=True))
    rows = ["".join(titles)]
    for line in sheet.rows:
        cells = "".join(f"<td>{as_html(each)}</td>" for each in line[:-1])
        rows.append(f"{cells}<td style='color: {faint}'>{as_html(line.source)}</td>")
    grid = f"border-collapse: collapse; border-style: solid; border-color: {faint}"
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f"<h4>Steps</h4><table width='100%' border='1' cellpadding='3' style='{grid}'>{body}</table>"


def _lines(heading: str, lines: list[str]) -> str:
    return f"<h4>{as_html(heading)}</h4>{'<br>'.join(map(as_html, lines))}" if lines else ""

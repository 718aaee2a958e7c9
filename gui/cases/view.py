"""One execution: its header, the reason of its verdict, and its steps, description and errata."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QLabel, QStackedWidget, QTabBar, QTextBrowser, QWidget

from core.engine.wording import differing
from core.language import visible
from core.trace.plan import Plan
from core.trace.results import Result
from core.trace.verdict import Verdict
from core.views.diagram import planned_checks
from gui.cases import pages
from gui.cases.steps import StepTable, limit_words
from gui.cases.tree import ORIGINS
from gui.parts.theme import badge_name, colours, icon, styled, verdict_words
from gui.parts.widgets import ElidedLabel, button, column, label, named, row, tip
from gui.running.runner import Runner
from gui.workbench import Workbench

_LONGEST_LINE = 150


def _cut(text: str, length: int = _LONGEST_LINE) -> str:
    return text if len(text) <= length else text[:length] + "…"


def _brief(result: Result) -> str:
    """What happened, over what should have. Empty if no single expectation decided the verdict."""
    key = result.deciding
    step = result.ending.step if result.ending else ""
    if key is None or result.excuse(key) or not step or not (planned := planned_checks(result.plan).get(key)):
        return ""
    judged = result.checks[key]
    place = "End condition" if step == "end" else f"Step {step}"
    observed = "; ".join([judged.observed, *([] if judged.missing else differing(judged)[:1])])
    notes = "; ".join(filter(None, (limit_words(planned, result.plan), planned.clause)))
    expected = f"Expected: {_cut(planned.text.rstrip('.'))}" + (f" [{notes}]" if notes else "")
    return f"{place}: {visible(_cut(observed))}\n{visible(expected)}"


def _errata_title(plan: Plan | None) -> str:
    if not plan or not plan.errata:
        return "Errata"
    doubts = sum(each.open for each in plan.errata)
    return f"Errata ({len(plan.errata)}, {doubts} open)" if doubts else f"Errata ({len(plan.errata)})"


class VerdictBox(QFrame):
    """Hidden until there is something to say."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._shown: object = None
        self.badge, self.verdict, self.reason = QLabel(), label(), label(wrap=True)
        self.verdict.setFont(styled(self.font(), bold=True, scale=1.1))
        self.reason.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.why = button("Show why", "Go to the event that decided this verdict")
        self.why.clicked.connect(self._show_why)
        self.setLayout(row(self.badge, self.verdict, (self.reason, 1), self.why, margin=5, spacing=8))
        self.setAutoFillBackground(True)
        self.setAccessibleName("Verdict")
        workbench.ticked.connect(self.refresh)
        workbench.shown_changed.connect(self.refresh)
        self.hide()

    def refresh(self) -> None:
        workbench, palette = self._workbench, colours()
        outcome = workbench.outcome
        verdict = outcome.verdict if outcome else None
        look = id(workbench.result), verdict, workbench.problem, id(palette)
        if look == self._shown:
            return
        self._shown = look
        brief = ""
        if outcome and verdict:
            findings, reason = outcome.result.findings, outcome.result.reason
            if verdict == Verdict.PASS:
                by = " by a simulated device" if outcome.trace.simulated else ""
                reason = f"Every expectation was met{by}."
                checks = outcome.result.checks.values()
                if any(each.evidence == "operator" for each in checks):
                    reason += " Some rest on the operator's word."
                reason += " Some were close calls." if any(each.close_call for each in checks) else ""
                reason += "".join(f" With {remark}." for remark in outcome.result.remarks)
                reason += " The protocol monitor objects, though: see Findings." if findings else ""
            else:
                remarks = [f"With {visible(remark)}." for remark in outcome.result.remarks]
                reason = ". ".join([reason, " ".join(remarks)]) if remarks else reason
                if brief := _brief(outcome.result):
                    brief = "\n".join([brief, *remarks])
            ink = palette.warning if verdict == Verdict.PASS and findings else palette.inks[verdict]
            name, words = badge_name(verdict, findings), verdict_words(verdict, findings)
        else:
            name, words, reason, ink = "finding", "Cannot run", workbench.problem, palette.warning
        self.setVisible(bool(verdict or workbench.problem))
        self.badge.setPixmap(icon(name).pixmap(20))
        self.verdict.setText(words)
        reason = visible(reason[:1].upper() + reason[1:] if verdict else reason)
        self.reason.setText(brief or _cut(reason, 2 * _LONGEST_LINE))
        self.reason.setToolTip(tip(reason))
        self.why.setVisible(verdict not in (None, Verdict.PASS, Verdict.NOT_APPLICABLE))
        own, strong = QPalette(), QPalette()
        own.setColor(QPalette.ColorRole.Window, palette.tint(ink, 0.16))
        strong.setColor(QPalette.ColorRole.WindowText, ink)
        self.setPalette(own)
        self.verdict.setPalette(strong)

    def _show_why(self) -> None:
        if result := self._workbench.result:
            if key := result.deciding:
                self._workbench.select_check(key)
            else:
                self._workbench.select(self._workbench.span[-1])


class CaseView(QWidget):
    def __init__(self, workbench: Workbench, runner: Runner) -> None:
        super().__init__()
        self._workbench = workbench
        self.title = ElidedLabel()
        self.title.setFont(styled(self.font(), bold=True, scale=1.1))
        self.verdict = VerdictBox(workbench)
        self.steps = StepTable(workbench, runner)
        self.page = named(QTextBrowser(openLinks=False), "Description of the case")
        self.page.setFrameShape(QFrame.Shape.NoFrame)
        self.tabs = named(QTabBar(drawBase=False, usesScrollButtons=False), "Parts of the case")
        for name in ("Steps", "Description", "Errata"):
            self.tabs.addTab(name)
        self.table = button("Table…", "The case written out in the standard's columns, with the line of each row")
        self.table.clicked.connect(self._show_table)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.steps)
        self._pages.addWidget(self.page)
        head = row((self.title, 1), self.tabs, self.table)
        head.setContentsMargins(6, 2, 0, 0)
        self.setLayout(column(head, self.verdict, (self._pages, 1), spacing=0))
        self.tabs.currentChanged.connect(self._show)
        workbench.shown_changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        plan, tab = self._workbench.plan, self.tabs.currentIndex()
        if plan:
            whose = f" [{ORIGINS[plan.origin]}]" if ORIGINS[plan.origin] else ""
            self.title.setText(visible(f"{plan.name}{whose}: {plan.title}"))
        else:
            self.title.setText("No case on show")
        self.tabs.setTabText(2, _errata_title(plan))
        self.table.setEnabled(plan is not None)
        self._pages.setCurrentIndex(min(tab, 1))
        if tab:
            page = pages.description if tab == 1 else pages.errata
            self.page.setHtml(page(plan) if plan else "")

    def _show_table(self) -> None:
        from gui.cases.table import TableDialog  # Few starts of the window need it.

        if plan := self._workbench.plan:
            TableDialog(self, self._workbench, plan).show()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._show()
        super().changeEvent(event)

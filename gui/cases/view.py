"""One execution: its header, the reason of its verdict, and its steps, description and errata."""

from collections.abc import Iterable
from html import escape

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QLabel, QStackedWidget, QTabBar, QTextBrowser, QWidget

from core.clock import format_duration
from core.engine.wording import differing
from core.language import visible
from core.trace.plan import Plan
from core.trace.results import Result
from core.trace.verdict import Verdict
from core.views.diagram import planned_checks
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
        self._pages = QStackedWidget()
        self._pages.addWidget(self.steps)
        self._pages.addWidget(self.page)
        head = row((self.title, 1), self.tabs)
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
        self.tabs.setTabText(2, f"Errata ({len(plan.errata)})" if plan and plan.errata else "Errata")
        self._pages.setCurrentIndex(min(tab, 1))
        if tab:
            self.page.setHtml("" if plan is None else _description(plan) if tab == 1 else _errata(plan))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._show()
        super().changeEvent(event)


def _text(text: str) -> str:
    return escape(visible(" ".join(text.split())))


def _table(heading: str, pairs: Iterable[tuple[str, str]]) -> str:
    name_cell = f"<td width='25%' style='color: {colours().faint.name()}'>"
    rows = "".join(f"<tr>{name_cell}{_text(name)}</td><td>{_text(value)}</td></tr>" for name, value in pairs if value)
    return f"<h4>{_text(heading)}</h4><table width='100%' cellpadding='2'>{rows}</table>" if rows else ""


def _description(plan: Plan) -> str:
    head = [
        ("Purpose", plan.purpose),
        ("Under test", "the on-board" if plan.side == "onboard" else "the STM"),
        ("Variant", plan.variant),
        ("Source", plan.source or ORIGINS[plan.origin]),
        ("Requirements", "; ".join(plan.requirements)),
    ]
    delays = [(f"{each.name} = {format_duration(each.declared)}", each.meaning or "–") for each in plan.delays]
    return _table(plan.title, head) + _table("Starting conditions", plan.start) + _table("Supplier delays", delays)


def _errata(plan: Plan) -> str:
    tables = []
    for each in sorted(plan.errata, key=lambda each: not each.open):
        heading = f"Open reading: {each.where}" if each.open else each.where
        tables.append(_table(heading, [("Printed", each.printed), ("Read as", each.reading)]))
    return "".join(tables) or "<p>This case notes no departure from a published table.</p>"

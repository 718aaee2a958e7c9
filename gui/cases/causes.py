"""Why the executions on show did not pass, the largest cause first. Each line leads to its evidence."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidgetItem

from core.language import visible
from core.trace.verdict import Verdict
from core.views.causes import Instance, by_cause
from gui.parts.theme import badge_name, icon, styled
from gui.parts.widgets import Tree, tip
from gui.workbench import Outcome, Workbench

_PLACE = Qt.ItemDataRole.UserRole
_NOTHING_YET = "Run some cases. Whatever keeps them from passing is gathered here by its cause."


class CausesView(Tree):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__("Causes", ["Cause, and its executions", "Where", "Observed"], _NOTHING_YET)
        self._workbench = workbench
        self._evidence: list[tuple[Outcome, Instance]] = []
        self._listed: list[Outcome] = []
        em = self.fontMetrics().horizontalAdvance("0")
        self.header().resizeSection(0, 44 * em)
        self.header().resizeSection(1, 10 * em)
        self.header().setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        self.itemClicked.connect(self._go)
        self.itemActivated.connect(self._go)
        workbench.outcomes_changed.connect(self._fill)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill()

    def _fill(self) -> None:
        ended = [each for each in self._workbench.outcomes.values() if each.verdict]
        self.empty = "Every execution has passed, or does not apply." if ended else _NOTHING_YET
        wrong = [each for each in ended if each.verdict not in (Verdict.PASS, Verdict.NOT_APPLICABLE)]
        self.viewport().update()
        if not self.isVisible() or [id(each.result) for each in wrong] == [id(each.result) for each in self._listed]:
            return
        tops = [self.topLevelItem(index) for index in range(self.topLevelItemCount())]
        opened = {top.whatsThis(0) for top in tops if top and top.isExpanded()}
        position = self.verticalScrollBar().value()
        self.clear()
        self._listed, self._evidence = wrong, []
        outcome_of = {id(each.result): each for each in wrong}
        causes = by_cause(each.result for each in wrong)
        for cause in causes:
            top = QTreeWidgetItem(self, [visible(cause.line)])
            top.setFirstColumnSpanned(True)
            top.setIcon(0, icon(badge_name(cause.verdict)))
            top.setFont(0, styled(self.font(), bold=True))
            top.setToolTip(0, tip(visible(cause.line)))
            top.setWhatsThis(0, cause.text)
            top.setData(0, _PLACE, len(self._evidence))
            for each in cause.instances:
                item = QTreeWidgetItem(top, [*map(visible, (each.result.plan.name, each.place, each.observed))])
                item.setToolTip(2, tip(visible(each.result.reason)))
                item.setData(0, _PLACE, len(self._evidence))
                self._evidence.append((outcome_of[id(each.result)], each))
            top.setExpanded(len(causes) == 1 or cause.text in opened)
        self.verticalScrollBar().setValue(position)

    def _go(self, item: QTreeWidgetItem) -> None:
        """A cause leads to its first execution."""
        outcome, instance = self._evidence[item.data(0, _PLACE)]
        self._workbench.show(*outcome)
        if instance.key:
            self._workbench.select_check(instance.key)
        else:
            self._workbench.select(instance.seq)

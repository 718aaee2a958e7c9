"""The library as a tree of identities, cases and executions, with a search and a badge for each verdict."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QPersistentModelIndex, QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidgetItem,
    QWidget,
)

from core.language import visible
from core.language.text import counted
from core.trace.plan import Plan
from core.trace.verdict import Verdict, worst
from gui.cases.narrowing import Narrowing
from gui.parts.theme import badge_name, colours, icon, styled, verdict_words
from gui.parts.widgets import ElidedLabel, Tree, column, row, tip
from gui.workbench import Key, Outcome, Workbench
from testdb.library import Execution

IDENTITIES = {
    "001": "Start of mission",
    "002": "Application start-up",
    "003": "Transitions, ETCS to STM",
    "004": "Transitions, STM to ETCS",
    "005": "Transitions, STM to STM",
    "006": "Functions in DA",
    "007": "DMI of a non-active STM",
    "008": "BTM",
    "009": "Failure state",
    "010": "Specific NTC Data",
    "011": "Test procedure",
    "012": "Override and shunting",
}
ORIGINS = {"unisig": "", "project": "project's case", "user": "your case"}
_OWN = "Your cases"


def side_and_variant(each: Execution | Plan) -> str:
    return ("On-board" if each.side == "onboard" else "STM") + (f", {each.variant}" if each.variant else "")


def _group(each: Execution | Plan) -> str:
    if each.origin != "unisig":
        return "The project's cases" if each.origin == "project" else _OWN
    old = isinstance(each, Execution) and each.edition == "baseline-2"
    return f"{each.identity}  {IDENTITIES.get(each.identity[:3], '')}".strip() + (", Baseline 2" if old else "")


class _Item(QTreeWidgetItem):
    """A group, a case or one of its executions. Those below it are made when needed, which keeps the start quick."""

    def __init__(
        self, parent: Tree | QTreeWidgetItem, text: str, tooltip: str, entries: list[Execution | Plan]
    ) -> None:
        super().__init__(parent)
        self.setText(0, visible(text))
        self.setToolTip(0, tip(tooltip))
        self.entries = entries
        self.keys = [each.key for each in entries]
        self.below: list[_Item] = []
        self.is_group = isinstance(parent, Tree)
        self.is_leaf = len(entries) == 1 and not self.is_group
        self.badge: tuple[str, str] | None = None
        if not self.is_leaf:
            self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)

    @property
    def words(self) -> str:
        """What a search looks at in a leaf."""
        each, group = self.entries[0], _group_of(self.entries[0])
        state = self.badge[1] if self.badge else ""
        return f"{each.case}{_mark(each)} {each.title} {side_and_variant(each)} {group} {state}".casefold()

    def found(self) -> Iterator[Key]:
        """The executions that the search has left."""
        if not self.below and not self.isHidden():
            yield from self.keys
        for item in self.below:
            yield from item.found()


def _group_of(each: Execution | Plan) -> str:
    return _group(each) if isinstance(each, Execution) else "Only in the recording"


def _mark(each: Execution | Plan) -> str:
    return f" [{ORIGINS[each.origin]}]" if ORIGINS[each.origin] else ""


def _sides(entries: list[Execution | Plan]) -> list[str]:
    return list(dict.fromkeys("on-board" if each.side == "onboard" else "STM" for each in entries))


def _case_items(group: _Item) -> Iterator[_Item]:
    cases: dict[str, list[Execution | Plan]] = {}
    for each in group.entries:
        cases.setdefault(each.case, []).append(each)
    for case, entries in cases.items():
        title, sides = entries[0].title, " and ".join(_sides(entries))
        yield _Item(group, f"{case}{_mark(entries[0])}  {title}", f"{case}: {title}\nUnder test: {sides}", entries)


def _execution_items(case: _Item) -> Iterator[_Item]:
    one_side = len(_sides(case.entries)) == 1
    for each in case.entries:
        name = each.variant if one_side and each.variant else side_and_variant(each)
        yield _Item(case, name, f"{each.case} {side_and_variant(each)}\n{each.title}", [each])


class _Variants(QStyledItemDelegate):
    """The variants of a case differ at both ends of their names, so it is the middle that gives way."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> None:
        super().initStyleOption(option, index)
        if index.parent().parent().isValid():
            option.textElideMode = Qt.TextElideMode.ElideMiddle


class CaseTree(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._items: list[_Item] = []
        """Each comes before those below it."""
        self._homes: dict[Key, _Item] = {}
        """For each execution, the deepest item so far that holds it."""
        self._bold: _Item | None = None
        self.search = QLineEdit(placeholderText="Search id, title or verdict", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the cases")
        self.tree = Tree("Cases", ["Case", ""], "No case matches. Change or clear the search and the filter.")
        self.tree.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(11)
        self.tree.setItemDelegateForColumn(0, _Variants(self.tree))
        self.tree.header().setMinimumSectionSize(1)
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tree.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.problems = QPushButton(icon("finding"), "")
        self.narrowing, self.narrowed = Narrowing(workbench), ElidedLabel()
        self.setLayout(
            column(row(self.search, self.narrowing, spacing=0), self.narrowed, self.tree, self.problems, margin=2)
        )
        self.setFocusProxy(self.tree)

        self.search.textChanged.connect(self._search)
        self.search.returnPressed.connect(self._first_match)
        self.tree.itemSelectionChanged.connect(self._choose)
        self.tree.itemClicked.connect(self._choose)
        self.tree.itemExpanded.connect(self._fill)
        self.narrowing.changed.connect(self._narrow)
        workbench.library_changed.connect(self._build)
        workbench.settings_changed.connect(self._show_outcomes)
        workbench.outcomes_changed.connect(self._show_outcomes)
        workbench.shown_changed.connect(self._follow)
        self._build()

    def item(self, key: Key) -> _Item:
        while not self._homes[key].is_leaf:
            self._fill(self._homes[key])
        return self._homes[key]

    def _entries(self) -> dict[Key, Execution | Plan]:
        """A reopened recording may hold cases that the library does not."""
        executions, outcomes = self._workbench.library.executions, self._workbench.outcomes
        others = outcomes.keys() - {each.key for each in executions}
        listed = {each.key: each for each in self.narrowing.listed(executions)}
        return listed | {key: each.result.plan for key, each in outcomes.items() if key in others}

    def _narrow(self) -> None:
        self._build()
        self._search(self.search.text())

    def _build(self) -> None:
        groups: dict[str, list[Execution | Plan]] = {}
        ranks = {origin: rank for rank, origin in enumerate(ORIGINS)}
        for each in sorted(
            self._entries().values(),
            key=lambda each: (ranks[each.origin], not isinstance(each, Execution), _group(each)),
        ):
            groups.setdefault(_group_of(each), []).append(each)
        unfolded = {_OWN: True} | {item.text(0): item.isExpanded() for item in self._items if not item.is_leaf}
        with QSignalBlocker(self.tree):
            self.tree.clear()
            self._items, self._homes, self._bold = [], {}, None
            for name, entries in groups.items():
                top = _Item(self.tree, name, name, entries)
                top.setFont(0, styled(self.font(), bold=True))
                self._enter(top)
            for item in self._items:  # It grows meanwhile.
                if not item.is_leaf and unfolded.get(item.text(0)):
                    self._fill(item)
                    item.setExpanded(True)
            for each in self._workbench.chosen:
                if each.key in self._homes:
                    self.item(each.key).setSelected(True)
        self.narrowed.setText(self.narrowing.words)
        self.narrowed.setVisible(bool(self.narrowing.words))
        problems = self._workbench.library.problems
        self.problems.setVisible(bool(problems))
        self.problems.setText(f"{counted(len(problems), 'problem')} in case files")
        self._show_outcomes()
        self._follow()

    def _fill(self, item: _Item) -> None:
        if not item.is_leaf and not item.below:
            item.below = list(_case_items(item) if item.is_group else _execution_items(item))
            for each in item.below:
                self._enter(each)

    def _enter(self, item: _Item) -> None:
        self._items.append(item)
        self._homes.update(dict.fromkeys(item.keys, item))
        self._show_badge(item)

    def _show_outcomes(self) -> None:
        if self._entries().keys() != self._homes.keys():
            self._build()
            return
        for item in self._items:
            self._show_badge(item)
        if self.search.text() or self.narrowing.hides:
            self._hide_others()

    def _show_badge(self, item: _Item) -> None:
        outcomes = self._workbench.outcomes
        name, text, words = _badge([outcomes[key] for key in item.keys if key in outcomes], len(item.keys))
        if item.badge != (name, words):
            item.badge = name, words
            item.setIcon(0, icon(name))
            item.setText(1, text)
            item.setFirstColumnSpanned(not text)
            item.setToolTip(1, words)
            item.setData(0, Qt.ItemDataRole.AccessibleDescriptionRole, words)
            item.setForeground(1, colours().faint)

    def _hide_others(self) -> None:
        wanted = self.search.text().casefold().split()
        for item in self._items:  # It grows meanwhile.
            self._fill(item)
        for item in reversed(self._items):
            if item.below:
                item.setHidden(all(each.isHidden() for each in item.below))
            else:
                shown = self.narrowing.shows(self._workbench.outcomes.get(item.keys[0]))
                item.setHidden(not (shown and all(word in item.words for word in wanted)))

    def _search(self, text: str) -> None:
        self._hide_others()
        if text.strip() or self.narrowing.hides:
            self.tree.expandToDepth(0)
        self._note_chosen()

    def _first_match(self) -> None:
        if key := next((key for item in self._items if item.is_group for key in item.found()), None):
            self.tree.setCurrentItem(self.item(key))
            self.tree.setFocus()

    def _note_chosen(self) -> None:
        selected = [item for item in self._items if item.isSelected()]
        keys = {key for item in selected for key in (item.keys if item.is_leaf else item.found())}
        self._workbench.chosen = [each for each in self._workbench.library.executions if each.key in keys]

    def _choose(self) -> None:
        self._note_chosen()
        current, workbench = self.tree.currentItem(), self._workbench
        if isinstance(current, _Item) and current.isSelected():
            keys = list(current.found())
            # Behind a group's badge, the engineer wants to see what earned it.
            judged = {
                key: verdict
                for key in keys
                if key in workbench.outcomes and (verdict := workbench.outcomes[key].verdict)
            }
            keys = [key for key in judged if judged[key] == worst(judged.values())] or keys
            if keys and (workbench.plan is None or workbench.plan.key != keys[0]):
                workbench.show_case(keys[0])

    def _follow(self) -> None:
        plan = self._workbench.plan
        leaf = self.item(plan.key) if plan and plan.key in self._homes else None
        if self._bold:
            self._bold.setFont(0, self.font())
        self._bold = leaf
        if leaf is None:
            return
        leaf.setFont(0, styled(self.font(), bold=True))
        if not any(item.isSelected() and leaf.keys[0] in item.keys for item in self._items):
            with QSignalBlocker(self.tree):
                self.tree.setCurrentItem(leaf, 0, QItemSelectionModel.SelectionFlag.ClearAndSelect | _ROWS)
            self.tree.scrollToItem(leaf)
            self._note_chosen()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            for item in self._items:
                item.setForeground(1, colours().faint)
        super().changeEvent(event)


_ROWS = QItemSelectionModel.SelectionFlag.Rows


def _badge(outcomes: list[Outcome], total: int) -> tuple[str, str, str]:
    """The icon, the short text and the full words. A group is green only when all of it has run."""
    verdicts = [verdict for each in outcomes if (verdict := each.verdict)]
    if len(verdicts) < len(outcomes):
        return "running", "", "running"
    if not outcomes:
        return "not-run", "", "not run"
    verdict, findings = worst(verdicts), sum(each.result.findings for each in outcomes)
    if total == 1:
        short = {Verdict.INCONCLUSIVE: "INC", Verdict.NOT_APPLICABLE: "N/A"}.get(verdict, str(verdict))
        return badge_name(verdict, findings), short + ("!" if findings else ""), verdict_words(verdict, findings)
    parts = [f"{verdicts.count(each)} {verdict_words(each)}" for each in Verdict if each in verdicts]
    parts += ([f"{total - len(verdicts)} not run"] if len(verdicts) < total else []) + (
        [counted(findings, "finding")] if findings else []
    )
    unproven = len(verdicts) < total and verdict in (Verdict.PASS, Verdict.NOT_APPLICABLE)
    name = "not-run" if unproven else badge_name(verdict, findings)
    return name, f"{verdicts.count(Verdict.PASS)}/{total}", ", ".join(parts)

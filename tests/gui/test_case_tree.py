"""The tree makes its rows when they are needed, and behaves as if it had them all."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTreeWidgetItemIterator


def rows(tree):
    return sum(1 for _ in QTreeWidgetItemIterator(tree))


def group(desk, start):
    tree = desk.window.cases.tree
    return next(item for item in map(tree.topLevelItem, range(tree.topLevelItemCount())) if item.text(0)[:3] == start)


def test_a_group_that_was_never_unfolded_runs_all_of_its_cases(desk):
    tree, folded = desk.window.cases.tree, group(desk, "010")
    assert not folded.childCount() and rows(tree) < 40
    desk.click_item(tree, folded)
    assert desk.workbench.chosen == desk.workbench.library.select(["10"])
    assert desk.workbench.plan.key == desk.workbench.chosen[0].key


def test_the_keys_unfold_a_group_and_all_below_it(desk):
    tree, folded, executions = desk.window.cases.tree, group(desk, "010"), desk.workbench.library.select(["10"])
    tree.setCurrentItem(folded)
    QTest.keyClick(tree, Qt.Key.Key_Right)
    assert folded.isExpanded() and folded.childCount() == len({each.case for each in executions})
    QTest.keyClick(tree, Qt.Key.Key_Asterisk)
    cases = [folded.child(index) for index in range(folded.childCount())]
    assert sum(case.childCount() or 1 for case in cases) == len(executions)


def test_the_search_finds_what_was_never_unfolded(desk):
    QTest.keyClicks(desk.window.cases.search, "8b.1")
    QTest.keyClick(desk.window.cases.search, Qt.Key.Key_Return)
    assert [each.case for each in desk.workbench.chosen] == ["8b.1"]

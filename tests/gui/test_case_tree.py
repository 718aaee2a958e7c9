"""Narrowing the tree of cases, and the table of a case."""

from gui.cases.table import TableDialog
from tests.drivers.desk import serve_process


def tree(desk):
    return desk.window.view("cases")


def found(desk):
    groups = (tree(desk).tree.topLevelItem(index) for index in range(tree(desk).tree.topLevelItemCount()))
    return [key for group in groups for key in group.found()]


def narrow(desk, *words):
    for each in words:
        tree(desk).narrowing.choices[each].trigger()


def test_side_and_edition_narrow_the_tree_and_what_is_chosen(desk):
    everything = len(found(desk))
    narrow(desk, "An STM", "Baseline 2")
    assert [case for case, _, _ in found(desk) if not case.startswith("P.")] == [f"9{each}.1.0" for each in "abcdef"]
    assert tree(desk).narrowed.text() == "Only for an STM, Baseline 2"
    assert desk.workbench.chosen == []
    narrow(desk, "Either", "Any edition")
    assert len(found(desk)) == everything and not tree(desk).narrowed.isVisible()


def test_a_verdict_narrows_the_tree(desk):
    desk.run()
    narrow(desk, "Passed")
    assert found(desk) == [("9f.2.0.2.0", "onboard", "")]
    narrow(desk, "Not passed")
    assert found(desk) == []
    narrow(desk, "Not run")
    assert len(found(desk)) == len(desk.workbench.library.executions) - 1


def test_the_counts_are_those_of_the_device_on_the_desk(desk):
    with serve_process("tcp", "--role", "stm") as (_, url):
        desk.workbench.set_settings(desk.workbench.settings.with_channels({"link": url}))
        desk.choose("9a.1.0", "stm")
        desk.run()
    assert tree(desk).narrowed.text() == "Only for an STM"
    assert tree(desk).item(("9a.1.0", "stm", "")).parent().text(1).endswith("/6")


def test_the_table_has_the_standards_columns_and_each_rows_line(desk):
    desk.click(desk.window.case.table)
    text = desk.dialog(TableDialog).page.toPlainText()
    assert "Output time limit" in text and "9f.2.0.2.0.yaml:" in text and "STM-15: {NID_STMSTATE: FA}" in text

"""Comparing two traces message by message."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from core.views import alignment
from gui.evidence.comparison import ComparisonDialog
from gui.evidence.pairing import ComparisonExport
from tests.gui.dialogs import lines, name_file, press, type_into

CO, CS, FA = "14 06 0f 00 c9 00", "14 06 0f 00 ca 00", "14 06 0f 00 cc 00"
ORDER = "14 06 0e 00 c9 7f"


def log(path, *messages):
    path.write_text("time (s),hex\n" + "".join(f"{time}.5,{each}\n" for time, each in enumerate(messages)), "utf-8")
    return path


def compared(desk, *paths):
    desk.window.commands["compare_files"].trigger()
    dialog = desk.dialog(ComparisonDialog)
    for chooser, path in zip(dialog.choosers, paths, strict=True):
        desk.click(chooser)
        name_file(desk, path)
    desk.until(lambda: dialog.messages.notice.text() or dialog.notice.text())
    return dialog


def selected(tab):
    return tab.table.rows.texts(tab.table.currentIndex().row())


def test_two_logs_from_anywhere_are_compared_from_their_first_difference_on(desk, tmp_path):
    dialog = compared(desk, log(tmp_path / "a.csv", CO, ORDER, CS), log(tmp_path / "b.csv", CO, ORDER, FA, ORDER))
    tab = dialog.messages
    assert dialog.tabs.currentWidget() is tab
    assert tab.notice.text().startswith("First difference, at 2.000 s in A and 2.000 s in B")
    assert selected(tab)[2:] == ["STM-15 CS", "2.000", "STM-15 FA", "changed: STM-15 NID_STMSTATE"]
    marked = [tab.fields.topLevelItem(row).font(0).bold() for row in range(tab.fields.topLevelItemCount())]
    assert [name for name, bold in zip(lines(tab.fields), marked, strict=True) if bold] == ["STM-15 NID_STMSTATE"]
    assert not tab.previous.isEnabled()

    press(desk, dialog, "F8")
    desk.until(lambda: tab.place.text() == "Difference 2 of 2")
    assert selected(tab)[-1] == "only in B"
    assert not tab.next.isEnabled()
    QTest.keyClick(tab.only, Qt.Key.Key_Space)
    assert (tab.table.rows.rowCount(), selected(tab)[-1]) == (2, "only in B")

    QTest.keyClick(tab.table, Qt.Key.Key_Return)
    desk.until(lambda: desk.workbench.selection)
    assert desk.workbench.trace.capture.files[0].name == "b.csv"
    assert desk.workbench.selection.time == 3_000_000

    desk.click(dialog.exporter)
    export = desk.dialog(ComparisonExport)
    type_into(export.name, tmp_path / "both")
    desk.click(export.go)
    desk.until(lambda: export.written)
    page = (tmp_path / "both.html").read_text("utf-8")
    assert all(words in page for words in ("a.csv", "b.csv", "NID_STMSTATE"))


def test_a_file_that_cannot_be_compared_is_named(desk, tmp_path):
    (tmp_path / "b.csv").write_text(f"time,hex\n100,{CO}\n200,{CS}\n", "utf-8")
    dialog = compared(desk, log(tmp_path / "a.csv", CO), tmp_path / "b.csv")
    assert "b.csv needs its layout corrected" in dialog.notice.text()
    assert not dialog.exporter.isEnabled()


def test_verdicts_are_still_compared_where_the_messages_are_too_many(passed, monkeypatch):
    monkeypatch.setattr(alignment, "MOST_MESSAGES", 3)
    path = passed.workbench.trace.path
    dialog = compared(passed, path, path)
    assert "more than 3 messages" in dialog.messages.notice.text()
    assert "No verdict changed" in dialog.notice.text()

"""One selection for all views, the inspector, the filter and the marks."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog, QLabel

from core.language import encode_message
from gui.cases import steps
from gui.trace.model import COMMENT, EVENT, TIME
from testdb.recording import Recording


def type_filter(desk, text):
    edit = desk.window.trace.edit
    edit.clear()
    QTest.keyClicks(edit, text)
    edit.offers.popup().hide()
    QTest.keyClick(edit, Qt.Key.Key_Return)
    desk.workbench.tick()


def test_selecting_an_event_rewinds_every_view_and_one_key_returns(passed):
    window, lamp = passed.window, passed.window.lamps.emergency_brake
    passed.press("Ctrl+D")
    dmi = window.display.window
    assert dmi.view.shown.status.brake
    passed.click_arrow("STM-15 FA")
    assert "3.250 s" in passed.banner("◀◀ PAST")
    assert lamp.reading.value == "released"
    assert not dmi.view.shown.status.brake and "past" in dmi.windowTitle()
    assert window.view("inspector").heading.text() == "STM-15 FA"
    assert passed.listed[window.trace.table.currentIndex().row()][EVENT] == "STM-15 FA"
    QTest.keyClick(window.diagram, Qt.Key.Key_Down)
    assert lamp.reading.value == "APPLIED"
    QTest.keyClick(window.trace.table, Qt.Key.Key_Up)
    assert lamp.reading.value == "released"
    passed.press("Esc")
    passed.banner("Finished")
    assert lamp.reading.value == "APPLIED" and dmi.view.shown.status.brake


def test_the_plot_cursor_rewinds(passed):
    plots = passed.window.reveal("plots")
    passed.until(lambda: plots.chart and plots.lanes.start is not None)
    for _ in range(3):
        QTest.keyClick(plots, Qt.Key.Key_Right)
    assert passed.workbench.selection.time < 3_000_000
    assert passed.window.lamps.emergency_brake.reading.value == "released"
    passed.click_arrow("emergency brake applied")
    assert plots.readings["A"].text() == "3.300 s"


def test_the_focus_alone_does_not_rewind(passed):
    passed.window.trace.table.setFocus(Qt.FocusReason.TabFocusReason)
    assert passed.workbench.selection is None


def test_the_setup_unfolds_with_a_click(passed):
    assert not any(row.text == "STM-14 DA" for row in passed.arrows)
    passed.click_arrow("Set-up")
    assert any(row.text == "STM-14 DA" for row in passed.arrows)


def test_field_and_bits_light_each_other_and_a_field_becomes_a_filter(passed):
    inspector = passed.window.view("inspector")
    passed.click_arrow("STM-15 FA")
    passed.click_item(inspector.fields, inspector.item("NID_STM"))
    assert inspector.bits.lit == range(8)
    passed.click(inspector.bits.viewport(), inspector.bits.bit_rect(38).center().toPoint())
    assert [inspector.fields.currentItem().text(index) for index in range(3)] == ["NID_STMSTATE", "8", "FA (Failure)"]
    assert inspector.bits.lit == range(37, 41)
    passed.click(inspector.filter_button)
    assert passed.window.trace.edit.text() == "NID_STMSTATE == FA"
    assert [cells[EVENT] for cells in passed.listed] == ["STM-15 FA"]
    assert [row.kind for row in passed.arrows] == ["setup", "step", "arrow", "step", "verdict"]


def test_a_signal_is_shown_as_a_tree(passed):
    passed.click_arrow("NTC-A failed")
    text = passed.window.view("inspector").item("text")
    assert (text.parent().text(0), text.text(1)) == ("[0]", "NTC-A failed")


@pytest.mark.parametrize(
    ("pasted", "heading", "finding"),
    [
        ("0x14,0x06,0x0f,0x00,0xcc,0x00", "STM-15 FA", ""),
        ("14 06 0f", "malformed", "error at bit"),
        ("14 0g", "", "position 5"),
    ],
)
def test_pasted_hex_is_decoded_or_refused_with_its_place(desk, pasted, heading, finding):
    inspector = desk.window.view("inspector")
    QTest.keyClicks(inspector.hex, pasted)
    assert heading in inspector.heading.text()
    assert finding in inspector.findings.text() and inspector.findings.isVisible() == bool(finding)


def test_a_dump_of_several_lines_can_be_pasted(desk):
    inspector = desk.window.view("inspector")
    QGuiApplication.clipboard().setText("0000: 14 06 0f 00\r\n0004: cc 00\r\n")
    QTest.keyClick(inspector.hex, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert inspector.heading.text() == "STM-15 FA"


def test_text_from_a_device_stays_text(desk):
    inspector = desk.window.view("inspector")
    values = {"NID_XMESSAGE": 1, "M_XATTRIBUTE": 512, "Q_ACK": 0, "X_TEXT": "<b>Łódź</b>\x1b"}
    inspector.hex.setText(encode_message(20, [(38, values)]).hex())
    assert inspector.item("X_TEXT").text(2) == '"<b>Łódź</b>\\x1b"'
    assert "&lt;b&gt;" in inspector.item("X_TEXT").toolTip(2)
    assert {each.textFormat() for each in desk.window.findChildren(QLabel) if each.text()} == {Qt.TextFormat.PlainText}


def test_a_mistake_in_a_filter_is_marked_and_leaves_the_last_in_force(passed):
    type_filter(passed, "STM-14")
    before = passed.listed
    assert before and all("STM-14" in cells[EVENT] for cells in before)
    type_filter(passed, "stm == 20 and NID_STMSTAT == FA")
    edit = passed.window.trace.edit
    assert edit.text()[edit.mistake.start : edit.mistake.end] == "NID_STMSTAT"
    assert "did you mean NID_STMSTATE" in passed.window.trace.mistake.text()
    assert passed.listed == before


def test_a_filter_is_completed_saved_and_there_at_the_next_start(desk, open_desk):
    edit = desk.window.trace.edit
    desk.press("Ctrl+F")
    assert edit.hasFocus()
    QTest.keyClicks(edit, "malf")
    QTest.keyClick(edit.offers.popup(), Qt.Key.Key_Down)
    QTest.keyClick(edit.offers.popup(), Qt.Key.Key_Return)
    assert edit.text() == "malformed "
    desk.until(lambda: desk.workbench.filter.text == "malformed ")
    menu = desk.window.trace.saved.choices
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if action.text().startswith("Save")).trigger()
    desk.dialog(QInputDialog).accept()
    desk.window.close()
    again = open_desk()
    menu = again.window.trace.saved.choices
    menu.aboutToShow.emit()
    menu.actions()[0].trigger()
    assert again.window.trace.edit.text() == "malformed "


def test_periodic_traffic_unfolds_and_the_table_can_list_the_whole_run(passed):
    assert not any("STM-8" in cells[EVENT] for cells in passed.listed)
    passed.click(passed.window.trace.fold, QPoint(8, passed.window.trace.fold.height() // 2))
    assert any("STM-8" in cells[EVENT] for cells in passed.listed)
    assert any("STM-8" in row.text for row in passed.arrows)
    QTest.keyClick(passed.window.trace.scope, Qt.Key.Key_Down)
    assert len(passed.listed) == len(passed.workbench.trace)


def test_times_count_from_any_event_and_rows_can_be_copied(passed):
    passed.click_arrow("STM-15 FA")
    passed.press("Ctrl+T")
    passed.click_arrow("emergency brake applied")
    QTest.keyClick(passed.window.trace.table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    head, line = QGuiApplication.clipboard().text().splitlines()
    assert head.split("\t")[TIME] == "Time, s"
    assert line.split("\t")[TIME : EVENT + 1] == ["+0.050", "On-board", "Brakes", "signal", "emergency brake applied"]


def test_a_comment_on_a_step_and_a_bookmark_are_saved_with_the_recording(passed):
    table = passed.window.case.steps
    passed.click_cell(table, table.row_of("0/0"), steps.INPUT)
    passed.press("Ctrl+M")
    dialog = passed.dialog(QInputDialog)
    dialog.setTextValue("=see the log")
    dialog.accept()
    passed.until(lambda: any(cells[COMMENT] == "=see the log" for cells in passed.listed))
    passed.click_arrow("emergency brake applied")
    brake, step = passed.workbench.selection.seq, passed.workbench.result.steps[0].seq
    passed.press("Ctrl+B")
    passed.until(lambda: Recording.open(passed.workbench.trace.path).annotations.bookmarks == [brake])
    assert Recording.open(passed.workbench.trace.path).annotations.comments == {step: "=see the log"}
    passed.press("F2")
    assert passed.workbench.selection.seq == step
    passed.window.commands["copy"].trigger()
    assert QGuiApplication.clipboard().text().endswith("\t'=see the log\n")


def test_the_search_narrows_the_tree_and_what_a_group_runs(desk):
    cases = desk.window.cases
    QTest.keyClicks(cases.search, "9f")
    leaf = cases.item(desk.workbench.plan.key)
    desk.click_item(cases.tree, leaf.parent())
    assert [each.case for each in desk.workbench.chosen] == ["9f.1.0", "9f.2.0.2.0"]


def test_description_and_errata_are_shown_before_a_run(desk):
    case = desk.window.case
    desk.click(case.tabs, case.tabs.tabRect(1).center())
    assert "SUBSET-035 10.14.1.1" in case.page.toPlainText() and "ETCS mode\nSN" in case.page.toPlainText()
    desk.click(case.tabs, case.tabs.tabRect(2).center())
    assert '"safe action"' in case.page.toPlainText()

"""Opening logs, their overview, and listening."""

import hashlib

from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from drivers.captures.layout import load_layout
from gui.logs.fields import in_window_words
from gui.logs.listening import ListenDialog
from gui.logs.preview import PreviewDialog
from resources import samples
from tests.drivers.captures.forms import start_up
from tests.gui.dialogs import answer, drop, name_file, pick, turn_to, type_into
from tests.stmbench_api.logs.test_listening import STREAM, Gateway

REPORT, ORDER = "14 06 0f 00 c9 00", "14 06 0e 00 c9 7f"


def log(folder, text, name="a.csv"):
    (folder / name).write_text(text, "utf-8")
    return folder / name


def overview(desk, words):
    """Its text, once its notice has these words."""
    logs = desk.window.logs
    desk.until(lambda: logs.view and logs.view.isVisible() and words in logs.view.notice.text())
    return logs.view.page.toPlainText()


def click_text(desk, text):
    page = desk.window.logs.view.page
    cursor = page.document().find(text)
    cursor.movePosition(QTextCursor.MoveOperation.Left)
    page.setTextCursor(cursor)
    page.ensureCursorVisible()
    desk.click(page.viewport(), page.cursorRect(cursor).center())


def settled(desk, dialog):
    desk.until(lambda: not dialog.busy)
    return dialog.notice.text()


def readings(dialog):
    return [dialog.lines.item(row, 1).text() for row in range(1, dialog.lines.rowCount())]


def test_dropping_the_sample_shows_who_did_what_wrong_and_one_click_shows_the_evidence(desk):
    drop(desk, samples.capture_path())
    page = overview(desk, "To blame: STM 20 (1 error).\nrack.pcap: 2,191 frames, 196 messages, 0 skipped")
    assert "STM 20 did not send its DA report within 5 s" in page
    assert hashlib.sha256(samples.capture_path().read_bytes()).hexdigest() in page
    assert "from 2026-03-14 09:41:07.000+00:00" in page
    click_text(desk, "did not send")
    assert desk.workbench.trace[desk.workbench.selection.seq].body.frame.decoded.summary == "STM-14 DA"
    assert "09:41:49.051" in desk.banner("◀◀ PAST")

    desk.choose("10a.1")
    assert desk.window.case.isVisible()
    desk.press("Ctrl+0")
    assert overview(desk, "To blame") == page


def test_the_sample_has_a_command_and_its_recording_reopens_with_the_overview(desk):
    desk.window.commands["sample"].trigger()
    page = overview(desk, "2,191 frames")
    desk.finish()
    path = desk.workbench.trace.path
    desk.run()
    assert desk.verdict == "PASS"
    desk.press("Ctrl+O")
    name_file(desk, path)
    assert overview(desk, "2,191 frames") == page
    assert not desk.window.commands["import_again"].isEnabled()


def test_files_that_are_dropped_together_merge_by_time(desk, tmp_path):
    stm = log(tmp_path, f"time (s),source,hex\n1.0,stm,{REPORT}\n3.0,stm,{REPORT}\n")
    drop(desk, stm, log(tmp_path, f"time (s),source,hex\n2.0,onboard,{ORDER}\n", "b.csv"))
    overview(desk, "a.csv, b.csv: 3 frames")
    assert [event.body.sender for event in desk.workbench.trace.events() if hasattr(event.body, "frame")] == [
        "stm",
        "onboard",
        "stm",
    ]


def test_logs_whose_clocks_cannot_be_related_ask_for_what_is_missing_at_the_file_that_lacks_it(desk, tmp_path):
    drop(desk, samples.capture_path(), log(tmp_path, f"time,source,hex\n2026-03-14 10:41:50.0,stm,{REPORT}\n"))
    dialog = desk.dialog(PreviewDialog)
    assert dialog.capture.path.name == "a.csv"
    assert "Set “Ahead of UTC”." in dialog.notice.text()
    type_into(dialog.fields.edits["utc_offset"], "+01:00")
    settled(desk, dialog)
    desk.click(dialog.go)
    overview(desk, "rack.pcap, a.csv: 2,192 frames")


def test_an_unclear_log_is_corrected_in_the_preview_and_its_layout_saved_and_used_again(desk, tmp_path):
    text = f"time;wall;dir;hex\n100;5;A;{REPORT}\n200;6;B;{ORDER}\n300;7;A;14 06 0f zz\n"
    drop(desk, log(tmp_path, text))
    dialog = desk.dialog(PreviewDialog)
    assert "has no unit. Set “Times”." in dialog.notice.text()
    assert not dialog.go.isEnabled()
    pick(dialog.fields.boxes["time_format"], "milliseconds")
    assert "2 can be read. Skipped: 1." in settled(desk, dialog)
    assert readings(dialog)[2:] == ["0.100 s  on-board:  STM-14 CO", "Skipped, since its hex cannot be read"]

    pick(dialog.lines.roles[1], "time")
    pick(dialog.lines.roles[0], "skip")
    pick(dialog.fields.senders["b"], "STM")
    type_into(dialog.fields.edits["saps"], "44 = tui")
    assert "tiu" in settled(desk, dialog)
    assert not dialog.go.isEnabled()
    type_into(dialog.fields.edits["saps"], "44 = tiu")
    settled(desk, dialog)
    assert readings(dialog)[2] == "0.001 s  STM:  STM-14 CO"
    type_into(dialog.name, "rack")
    desk.click(dialog.saver)
    desk.until(lambda: "Saved" in dialog.notice.text())
    saved = load_layout("rack")
    assert (saved.columns, saved.saps, saved.senders["b"]) == (("skip", "time", "source", "hex"), {44: "tiu"}, "stm")

    desk.click(dialog.go)
    assert "14 06 0f zz" in overview(desk, "2 messages, 1 skipped")
    click_text(desk, "List them in")
    desk.until(lambda: len(desk.listed) == 1)
    desk.finish()

    drop(desk, log(tmp_path, text, "b.csv"))
    dialog = desk.dialog(PreviewDialog)
    dialog.layouts.menu().aboutToShow.emit()
    next(each for each in dialog.layouts.menu().actions() if each.text() == "rack").trigger()
    desk.until(dialog.go.isEnabled)
    assert dialog.capture.layout == saved


def test_what_an_import_meets_late_in_a_file_comes_back_to_the_preview(desk, tmp_path):
    lines = [f"{time}.5,stm,{REPORT}" for time in (*range(10, 1020), 3)]
    drop(desk, log(tmp_path, "\n".join(["time (s),source,hex", *lines, ""])))
    dialog = desk.dialog(PreviewDialog)
    assert "line 1012: the time goes back" in dialog.notice.text()
    assert not [each for each in desk.window.findChildren(QMessageBox) if each.isVisible()]
    pick(dialog.fields.boxes["order"], "sort")
    settled(desk, dialog)
    desk.click(dialog.go)
    overview(desk, "1,011 frames")


def test_an_import_can_be_stopped_and_says_that_it_is_not_whole(desk, tmp_path):
    lines = "".join(f"{time / 1000},stm,{REPORT}\n" for time in range(400_000))
    drop(desk, log(tmp_path, "time (s),source,hex\n" + lines))
    desk.banner("Importing")
    desk.until(lambda: desk.window.banner.progress.isVisible() and desk.workbench.count > 10)
    desk.click(desk.window.banner.button)
    assert "cut short" in desk.banner("Cut short")
    overview(desk, "cut short")
    assert desk.workbench.trace.capture.ending.frames < 400_000


def test_what_is_no_log_is_refused_by_name_and_text_from_a_log_stays_text(desk, tmp_path):
    (tmp_path / "book.xlsx").write_bytes(b"PK\x03\x04" + bytes(50))
    drop(desk, tmp_path / "book.xlsx")
    assert "book.xlsx is a workbook" in answer(desk, "OK")
    drop(desk, log(tmp_path, f"time (s),source,hex\n1.0,stm,{REPORT}\n<h1>noted</h1>\n"))
    desk.click(desk.dialog(PreviewDialog).go)
    assert "<h1>noted</h1>" in overview(desk, "1 skipped")


def test_a_question_names_the_field_that_settles_it_instead_of_the_option():
    asked = "a.log, line 3: no column holds hex; give --separator and --columns"
    assert in_window_words(asked).endswith("holds hex. Set “Separator” and the roles above the columns.")


def test_listening_shows_the_bus_live_until_stop_and_sends_nothing(desk):
    gateway = Gateway(STREAM, hang_up=False)
    desk.window.commands["listen"].trigger()
    dialog = desk.dialog(ListenDialog)
    assert "never sends" in dialog.promise.text()
    assert "No real adapter" in dialog.promise.text()
    turn_to(desk, dialog.tabs, "Gateway (TCP)")
    desk.click(dialog.go)
    assert "where the bus is" in dialog.notice.text()
    type_into(dialog.gateway.host, "127.0.0.1")
    type_into(dialog.gateway.port, gateway.url.rpartition(":")[2])
    QTest.keyClick(dialog.gateway.port, Qt.Key.Key_Return)
    assert "never sends" in desk.banner("Listening")
    desk.until(lambda: "Final Disconnect by the on-board" in overview(desk, "so far"))
    assert not desk.window.commands["pause"].isEnabled()
    desk.click(desk.window.logs.view.buttons["stop"])
    overview(desk, f"{len(start_up())} frames, ")
    desk.finish()
    assert gateway.heard() == b""

    desk.window.commands["listen"].trigger()
    assert desk.dialog(ListenDialog).tabs.currentWidget().url() == gateway.url


def test_an_adapter_starts_from_the_settings_of_the_bus(desk):
    desk.window.commands["listen"].trigger()
    page = desk.dialog(ListenDialog).adapter
    page.port.setCurrentText("COM7")
    assert page.url() == "serial:COM7?baud=1500000"
    pick(page.framing, "8N1")
    assert page.url() == "serial:COM7?baud=1500000&parity=N"

"""Files, what is remembered, real links, and closing."""

import shutil
import socket
import sys
import time
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QLineEdit, QMessageBox, QTabBar

from core.reference import make_device
from core.trace.verdict import Verdict
from gui.parts.theme import is_dark
from gui.shell.crash import CrashHandler, log_path
from gui.shell.docks import DOCKS
from gui.shell.help import ListDialog
from stmbench.session.jobs import RunCases
from testdb.disk import data_folder
from testdb.library import SHIPPED
from testdb.recording import Recording
from tests.benchmarks import traffic
from tests.drivers.desk import served
from tests.gui.desk import saved_runs
from tests.gui.dialogs import name_file
from tests.troubles import NeverConnecting, OnAFullDisk, without

SMOOTH = Qt.TransformationMode.SmoothTransformation
SAMPLES = Path(__file__).parents[1] / "samples"


def drop(desk, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    desk.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *buttons))


def test_a_saved_recording_reopens_looking_the_same(passed, open_desk, tmp_path):
    passed.press("Ctrl+Shift+S")
    name_file(passed, tmp_path / "kept")
    passed.until(lambda: passed.window.files.recent[0] == str(tmp_path / "kept.stmrec"))
    again = open_desk()
    again.press("Ctrl+O")
    name_file(again, tmp_path / "kept.stmrec")
    again.banner("Recording")
    assert (again.verdict, again.arrows, again.listed) == ("PASS", passed.arrows, passed.listed)
    assert "simulated" in again.window.lamps.device.reading.value


def test_a_long_recording_of_an_unknown_case_can_be_dropped(desk, tmp_path):
    drop(desk, traffic.record(tmp_path / "long.stmrec", 3000))
    desk.banner("Recording")
    assert desk.window.cases.item(("capture", "onboard", "")).parent().text(0) == "Only in the recording"
    assert not desk.window.commands["step"].isEnabled()
    desk.window.commands["fold"].trigger()
    assert desk.window.trace.table.rows.rowCount() == 3002


def test_a_foreign_file_is_refused_by_name_and_what_was_on_show_stays(passed, tmp_path):
    (tmp_path / "letter.stmrec").write_text("Dear supplier", encoding="utf-8")
    drop(passed, tmp_path / "letter.stmrec")
    assert "letter.stmrec" in passed.dialog().text()
    assert passed.verdict == "PASS"


def test_a_users_case_is_marked_and_a_broken_file_is_told(desk, tmp_path):
    text = (SHIPPED / "009" / "9f.2.0.2.0.yaml").read_text("utf-8").replace("id: 9f.2.0.2.0", "id: lab.1")
    for shared in (SHIPPED / "009").glob("shared*.yaml"):
        (tmp_path / shared.name).write_bytes(shared.read_bytes())
    (tmp_path / "mine.yaml").write_text(text, encoding="utf-8")
    (tmp_path / "broken.yaml").write_text("format: 1\nid: [", encoding="utf-8")
    drop(desk, tmp_path)
    desk.until(desk.window.cases.problems.isVisible)
    desk.choose("lab.1")
    assert "[your case]" in desk.window.case.title.text()
    desk.click(desk.window.cases.problems)
    sheets = desk.window.tools.editor().sheets
    desk.until(lambda: sheets.current and sheets.current.marks)
    assert sheets.current.name == "broken.yaml"


def test_a_full_disk_is_told_at_once_and_save_as_rescues_the_run(open_desk, tmp_path):
    desk = open_desk(pace="1×")
    desk.runner.perform(OnAFullDisk(tuple(desk.workbench.chosen)))
    desk.until(desk.window.disk.isVisible)
    assert desk.runner.active and "disk is full" in desk.window.disk.text.text()
    desk.runner.set_pace("Fastest")
    desk.finish()
    assert not desk.window.close()
    desk.click(desk.dialog().button(QMessageBox.StandardButton.Cancel))
    desk.click(desk.window.disk.button)
    name_file(desk, tmp_path / "rescued.stmrec")
    desk.until(lambda: not desk.window.disk.isVisible())
    assert Recording.open(tmp_path / "rescued.stmrec").results[0].verdict == Verdict.PASS


def test_an_unwritable_history_does_not_prevent_a_run(desk):
    (data_folder() / "recordings").touch()
    desk.run()
    assert desk.verdict == "PASS" and "temporary folder" in desk.window.disk.text.text()
    shutil.rmtree(desk.workbench.trace.path.parent)


def test_layout_columns_colours_and_case_are_remembered_and_can_be_reset(desk, open_desk):
    width = desk.window.trace.table.columnWidth(2)
    desk.window.trace.table.setColumnWidth(2, width + 40)
    desk.window.docks["inspector"].close()
    desk.window.commands["theme_dark"].trigger()
    desk.choose("8a.1")
    desk.window.close()
    again = open_desk().window
    assert again.trace.table.columnWidth(2) == width + 40 and not again.docks["inspector"].isVisible()
    assert is_dark() and again.workbench.plan.case == "8a.1"
    again.commands["reset_layout"].trigger()
    assert again.trace.table.columnWidth(2) == width and again.docks["inspector"].isVisible()


def test_a_saved_or_reset_layout_shows_each_row_of_tabs_once(open_desk):
    def first_tabs():
        desk.qtbot.wait(50)
        bars = desk.window.findChildren(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly)
        return sorted(bar.tabText(0) for bar in bars if bar.isVisible())

    open_desk().window.close()
    desk = open_desk()
    assert first_tabs() == ["Inspector", "Trace"]
    desk.window.commands["reset_layout"].trigger()
    assert first_tabs() == ["Inspector", "Trace"]


def test_the_dark_colours_reach_every_view(passed):
    passed.window.commands["theme_dark"].trigger()
    passed.qtbot.wait(50)
    window = passed.window
    for view in (window.case.steps, window.diagram, window.trace.table, window.view("inspector").fields):
        assert view.viewport().grab().toImage().scaled(1, 1, mode=SMOOTH).pixelColor(0, 0).lightness() < 100, view


def test_preferences_of_format_1_are_read(open_desk):
    (data_folder() / "window.ini").write_bytes((SAMPLES / "window-format-1.ini").read_bytes())
    window = open_desk(pace=None).window
    assert (window.pace.currentText(), window.files.recent) == ("10×", ["runs/a.stmrec"])
    assert window.workbench.plan.case == "8a.1" and window.trace.saved.saved == {"Failures": "NID_STMSTATE == FA"}


def test_damaged_preferences_count_as_not_set(open_desk):
    lines = ["[General]", "theme=7", "case=[[", "recent={}", "[layout]", 'docks="\\"AAAA\\""', "geometry=\xff"]
    (data_folder() / "window.ini").write_text("\n".join(lines), encoding="latin-1")
    window = open_desk().window
    assert window.workbench.plan.case == "9f.2.0.2.0" and window.docks["cases"].isVisible()


def test_every_command_has_a_tooltip_no_key_has_two_meanings_and_inputs_have_names(desk):
    actions = desk.window.commands.values()
    assert all(action.statusTip() for action in actions)
    assert (
        max(Counter(action.shortcut().toString() for action in actions if not action.shortcut().isEmpty()).values())
        == 1
    )
    views = [desk.window.view(dock.name) for dock in DOCKS]
    inputs = [each for view in views for kind in (QLineEdit, QComboBox) for each in view.findChildren(kind)]
    assert inputs and all(each.accessibleName() for each in inputs)
    assert all(each.accessibleName() for each in views if isinstance(each, QAbstractItemView))


def test_the_window_fits_a_small_screen_with_a_long_verdict(open_desk):
    desk = open_desk(faults=("value-altered",))
    desk.choose("10a.1")
    desk.run()
    desk.press("F8")
    least = desk.window.minimumSizeHint()
    assert least.width() <= 960 and least.height() <= 540, "1920x1080 at 200 %"
    desk.window.resize(960, 540)
    desk.until(lambda: desk.window.width() == 960)
    desk.qtbot.wait(50)
    assert desk.window.lamps.mode.isVisible()


def test_help_has_a_glossary_and_says_what_the_bench_is_not(desk):
    desk.press("F1")
    glossary = desk.dialog(ListDialog)
    glossary.search.setText("hot standby")
    assert [item.text(0) for item in glossary.items if not item.isHidden()] == ["HS"]
    desk.window.commands["about"].trigger()
    assert "not a certified test facility" in desk.dialog().text()


def test_an_exception_in_a_view_is_logged_and_shown_once_and_the_run_goes_on(desk, monkeypatch):
    def broken():
        raise ZeroDivisionError("<b>in a view</b>")

    monkeypatch.setattr(sys, "excepthook", CrashHandler(desk.window))
    desk.workbench.ticked.connect(broken)
    desk.run()
    assert str(log_path()) in desk.dialog().text()
    assert len(desk.window.findChildren(QMessageBox)) == 1
    assert log_path().read_text("utf-8").count("ZeroDivisionError: <b>in a view</b>") == 1
    assert saved_runs() == [[(Verdict.PASS, "")]]
    desk.workbench.ticked.disconnect(broken)


def test_stepping_a_real_link_counts_down_and_holding_is_never_the_devices_fail(open_desk):
    with served("tcp", lambda: make_device("onboard"), speed=5) as url:
        desk = open_desk(link=url, speed=5)
        desk.choose("10a.1")
        desk.press("F10")
        assert "Step 2 is time-critical, and goes by itself in" in desk.banner("Countdown")
        assert desk.window.lamps.device.reading.value == "Link up, no errors"
        desk.click(desk.window.banner.button)
        desk.finish()
    assert desk.verdict == "INCONCLUSIVE" and "engineer held" in desk.window.case.verdict.reason.text()


def test_a_lost_link_is_in_view_and_needs_no_restart(open_desk):
    with served("tcp", lambda: make_device("onboard"), speed=5) as url:
        desk = open_desk(link=url, speed=5)
        desk.press("F5")
        desk.until(lambda: desk.window.lamps.emergency_brake.reading.value == "APPLIED")
    desk.finish()
    assert desk.verdict == "ERROR"
    assert desk.window.lamps.device.reading.value == "Link LOST"
    assert "then run again" in desk.banner("No link")
    assert desk.window.lamps.emergency_brake.reading.value == "unknown"
    assert desk.window.commands["run"].isEnabled()


@pytest.mark.parametrize("moment", ["idle", "opening", "greeting", "mid-step", "paused", "at a prompt"])
def test_closing_at_any_time_is_quick_and_saves_the_run_as_stopped(open_desk, moment):
    with ExitStack() as stack:
        silent = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        settings = {"link": f"tcp://127.0.0.1:{silent.getsockname()[1]}"} if moment in ("opening", "greeting") else {}
        desk = open_desk(pace="1×", device=without("jru") if moment == "at a prompt" else None, **settings)
        if moment != "idle":
            desk.runner.perform((NeverConnecting if moment == "opening" else RunCases)(tuple(desk.workbench.chosen)))
            desk.until(lambda: desk.runner.run.recording is not None)
            desk.banner("Connecting" if settings else "Your turn" if moment == "at a prompt" else "Running")
        if moment == "paused":
            desk.press("F6")
            desk.banner("Paused")
        if moment == "greeting":
            peer = stack.enter_context(silent.accept()[0])
        began = time.monotonic()
        assert desk.window.close()
        assert time.monotonic() - began < 2
        assert moment == "idle" or desk.runner.run.over
        if moment == "greeting":
            peer.settimeout(5)
            while peer.recv(4096):  # Ends only if the bench has let go of the connection.
                pass
    stopped = [(verdict, "stopped" in reason) for run in saved_runs() for verdict, reason in run]
    assert stopped == [(Verdict.INCONCLUSIVE, True)] * (moment != "idle")

"""The export dialog."""

import json
import time

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest

from gui.evidence.export import ExportDialog
from testdb.reports import FORMATS, junit
from tests.gui.dialogs import answer, pick, type_into


def opened(desk, path):
    desk.press("Ctrl+E")
    dialog = desk.dialog(ExportDialog)
    type_into(dialog.name, path)
    return dialog


def export(desk, dialog):
    desk.click(dialog.go)
    desk.until(dialog.notice.text)
    return dialog.notice.text()


@pytest.fixture
def endless(monkeypatch):
    def write(job, file):
        file.write(b"half")
        while True:
            job.advance()
            time.sleep(0.005)

    monkeypatch.setattr(junit, "write", write)


def test_there_is_nothing_to_export_before_a_run(desk):
    assert not desk.window.toolbar.widgetForAction(desk.window.commands["export"]).isEnabled()


def test_a_report_is_one_key_and_enter_away_and_offers_to_open(passed, tmp_path, monkeypatch):
    launched = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: launched.append(url.toLocalFile()) or True)
    dialog = opened(passed, tmp_path / "report")
    type_into(dialog.details.serial, "<b>0042")
    QTest.keyClick(dialog.name, Qt.Key.Key_Return)
    passed.until(lambda: dialog.written)
    assert "&lt;b&gt;0042" in (tmp_path / "report.html").read_text("utf-8")
    assert passed.workbench.trace.annotations.details.serial_number == "<b>0042"
    QTest.keyClick(dialog, Qt.Key.Key_Return)
    assert launched == [(tmp_path / "report.html").as_posix()]


def test_every_format_is_written(passed, tmp_path):
    dialog = opened(passed, tmp_path / "run.html")
    for ending in FORMATS:
        pick(dialog.format, f"({ending})")
        assert export(passed, dialog).startswith(f"Wrote run{ending}")
    assert {path.suffix for path in tmp_path.iterdir() if path.stat().st_size} == set(FORMATS)


def test_the_filtered_trace_holds_what_the_table_lists(passed, tmp_path):
    passed.workbench.set_filter("STM-15")
    passed.until(lambda: 0 < len(passed.listed) < 20)
    passed.window.commands["export_trace"].trigger()
    dialog = passed.dialog(ExportDialog)
    type_into(dialog.name, tmp_path / "trace.jsonl")
    export(passed, dialog)
    rows = passed.window.trace.table.rows
    events = [json.loads(line) for line in (tmp_path / "trace.jsonl").read_text("utf-8").splitlines()]
    assert [each["seq"] for each in events if "seq" in each] == [rows.seq(row) for row in range(rows.rowCount())]


def test_a_file_is_replaced_only_when_the_user_agrees(passed, tmp_path):
    (path := tmp_path / "run.xml").write_bytes(b"earlier")
    dialog = opened(passed, path)
    passed.click(dialog.go)
    assert "exists already" in answer(passed, "Cancel")
    assert path.read_bytes() == b"earlier"
    passed.click(dialog.go)
    answer(passed, "Replace it")
    passed.until(lambda: dialog.written)
    assert b"<testsuite" in path.read_bytes()


def test_a_missing_folder_is_told_in_the_dialog(passed, tmp_path):
    dialog = opened(passed, tmp_path / "gone" / "run.html")
    assert "there is no folder" in export(passed, dialog)
    assert dialog.go.isEnabled()


def test_cancel_leaves_no_file(passed, tmp_path, endless):
    dialog = opened(passed, tmp_path / "run.xml")
    passed.click(dialog.go)
    passed.until(lambda: dialog.progress.maximum() and list(tmp_path.iterdir()))
    passed.click(dialog.leave)
    passed.until(lambda: "Cancelled" in dialog.notice.text())
    assert list(tmp_path.iterdir()) == []


def test_closing_the_window_during_an_export_leaves_no_file(passed, tmp_path, endless):
    dialog = opened(passed, tmp_path / "run.xml")
    passed.click(dialog.go)
    passed.until(lambda: dialog.progress.maximum() and list(tmp_path.iterdir()))
    assert passed.window.close()
    assert list(tmp_path.iterdir()) == []

"""The validation report, from the window."""

from functools import partial

from gui.device import validation
from stmbench.trials.matrix import run_matrix
from tests.gui.dialogs import type_into


def started(desk, path, monkeypatch, cases):
    monkeypatch.setattr(validation, "run_matrix", partial(run_matrix, cases=cases))
    desk.window.commands["validation"].trigger()
    dialog = desk.dialog(validation.ValidationDialog)
    dialog.chosen.click()
    type_into(dialog.name, path)
    desk.click(dialog.go)
    return dialog


def test_the_report_names_the_case_that_catches_a_fault(open_desk, tmp_path, monkeypatch):
    desk = open_desk(faults=("no-brake-on-active-failure",))
    dialog = started(desk, tmp_path / "bench", monkeypatch, ["9f"])
    desk.until(lambda: dialog.written)
    assert "1 caught by the standard's cases" in dialog.notice.text()
    assert "9f.2.0.2.0" in (tmp_path / "bench.html").read_text("utf-8")


def test_a_surviving_fault_is_not_told_as_a_success(open_desk, tmp_path, monkeypatch):
    desk = open_desk(faults=("no-brake-on-active-failure",))
    dialog = started(desk, tmp_path / "bench", monkeypatch, ["8a.1"])
    desk.until(lambda: dialog.written)
    assert ("NOT validated" in dialog.notice.text(), dialog.notice.mood) == (True, "fail")


def test_cancel_leaves_no_report(open_desk, tmp_path, monkeypatch):
    desk = open_desk(faults=("no-brake-on-active-failure",))
    dialog = started(desk, tmp_path / "bench", monkeypatch, ["all"])
    desk.until(dialog.progress.maximum)
    desk.click(dialog.leave)
    desk.until(lambda: "Cancelled" in dialog.notice.text())
    assert list(tmp_path.iterdir()) == []

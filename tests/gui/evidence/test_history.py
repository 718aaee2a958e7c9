"""The history of runs, and comparing two of them."""

import shutil
from dataclasses import replace
from pathlib import Path

from gui.evidence.comparison import ComparisonDialog
from testdb.history import recordings_folder
from tests.gui.dialogs import activate, answer, lines, type_into


def history(desk, count):
    desk.press("Ctrl+H")
    view = desk.window.view("history")
    desk.until(lambda: not view.worker.busy and len(view.items) == count)
    return view


def run_with(desk, *faults):
    desk.workbench.set_settings(replace(desk.workbench.settings, faults=faults))
    desk.run()


def test_an_empty_history_says_how_to_fill_it_and_follows_the_runs(desk):
    view = history(desk, 0)
    assert "F5" in view.tree.empty
    desk.run()
    desk.until(lambda: lines(view.tree, 1) == ["1 PASS"])


def test_a_run_is_found_and_reopened_with_its_views(desk):
    run_with(desk, "no-brake-on-active-failure")
    run_with(desk)
    view = history(desk, 2)
    assert lines(view.tree, 1) == ["1 PASS", "1 FAIL"]
    type_into(view.search, "fail")
    assert [item.isHidden() for item in view.items] == [True, False]
    activate(desk, view.tree, view.items[1])
    desk.until(lambda: desk.verdict == "FAIL")
    assert desk.banner("Recording")


def test_broken_and_interrupted_files_are_told_plainly(desk):
    desk.choose("10a.1")
    desk.press("F10")
    desk.banner("Paused")
    desk.workbench.trace.flush()
    shutil.copy(desk.workbench.trace.path, recordings_folder() / "killed.stmrec")
    (recordings_folder() / "odd.stmrec").write_bytes(b"not a database")
    view = history(desk, 3)
    assert sorted(lines(view.tree, 1)) == ["Cannot be opened", "Interrupted: 1 INCONCLUSIVE", "Running"]
    activate(desk, view.tree, next(item for item in view.items if item.run.problem))
    assert "not an STM Bench recording" in answer(desk, "OK")


def test_the_last_two_runs_are_compared_in_their_order(desk):
    desk.choose("9a.1.0", "stm")
    run_with(desk)
    run_with(desk, "stm-late-fa-report")
    desk.window.commands["compare"].trigger()
    dialog = desk.dialog(ComparisonDialog)
    desk.until(dialog.notice.text)
    assert [lines(dialog.verdicts, column) for column in (1, 2, 3)] == [["PASS"], ["FAIL"], ["worse"]]
    assert lines(dialog.delays) == ["9a.1.0 STM"]
    activate(desk, dialog.verdicts, dialog.verdicts.topLevelItem(0))
    desk.until(lambda: desk.workbench.opened is not None)
    assert desk.verdict == "FAIL"


def test_comparing_needs_two_runs(passed):
    passed.window.commands["compare"].trigger()
    assert "Select two runs" in answer(passed, "OK")


def test_an_opened_run_that_broke_off_says_so(desk):
    desk.window.files.open(Path(__file__).parents[2] / "samples" / "format-1-broke-off.stmrec")
    assert "did not reach its end" in desk.banner("Interrupted")

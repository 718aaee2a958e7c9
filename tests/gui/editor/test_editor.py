"""The user's folders and the case editor."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from gui import workbench
from gui.editor.templates import template, write_copy
from gui.editor.window import EditorWindow
from testdb.library import SHIPPED, Library, check_paths, load_library
from tests.gui.dialogs import answer, drop, lines, name_file, press
from tests.running import shipped

CASE = template("onboard", "lab.1")


@pytest.fixture(autouse=True)
def quick_library(open_desk, monkeypatch):
    """Each save reads the library again. Here that is only the user's files."""

    def load(folders):
        own = load_library(folders, shipped=False)
        return Library([*shipped().executions, *own.executions], own.problems)

    monkeypatch.setattr(workbench, "load_library", load)


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "lab.yaml").write_text(CASE, encoding="utf-8")
    return path


def showing(desk):
    editor = desk.dialog(EditorWindow)
    desk.until(lambda: editor.sheets.current and editor.sheets.current.problems is not None)
    return editor, editor.sheets.current


def retype(sheet, old, new):
    sheet.go_to(1)
    assert sheet.find(old)
    QTest.keyClicks(sheet, new)


def titles(desk):
    return {each.case: each.title for each in desk.workbench.library.executions if each.origin == "user"}


@pytest.mark.parametrize(("case", "side"), [("9a.2", "onboard"), ("9a.1", "stm")])
def test_a_new_case_is_saved_and_passes(desk, tmp_path, case, side):
    desk.choose(case, side)
    desk.press("Ctrl+N")
    editor, sheet = showing(desk)
    assert sheet.problems == []
    press(desk, editor, "F5")
    name_file(desk, tmp_path / "mine")
    desk.until(lambda: desk.verdict == "PASS")
    assert desk.workbench.plan.key == ("lab.1", side, "")
    assert desk.workbench.folders == [tmp_path / "mine.yaml"]


def test_run_takes_the_text_as_it_is_now(desk, file):
    drop(desk, file)
    editor, sheet = showing(desk)
    retype(sheet, "within: 5s", "within: 1 ms")
    press(desk, editor, "F5")
    desk.until(lambda: desk.verdict == "FAIL")
    assert "1 ms" in file.read_text("utf-8")


def test_a_mistake_is_marked_as_one_types_and_keeps_the_case_from_running(desk, file):
    drop(desk, file)
    editor, sheet = showing(desk)
    retype(sheet, "becomes", "becoms")
    line = sheet.textCursor().blockNumber() + 1
    desk.until(lambda: sheet.marks)
    assert "did you mean 'becomes'" in sheet.marks[line]
    assert lines(editor.problems) == [f"Line {line}"]
    sheet.go_to(1)
    press(desk, editor, "F5")
    assert (desk.runner.run, sheet.textCursor().blockNumber() + 1) == (None, line)
    retype(sheet, "becoms", "becomes")
    desk.until(lambda: sheet.problems == [] and not sheet.marks)


def test_an_id_that_is_taken_is_told_and_runs_nothing(desk, file, monkeypatch):
    monkeypatch.setattr(workbench, "load_library", load_library)
    drop(desk, file)
    editor, sheet = showing(desk)
    retype(sheet, "lab.1", "8a.1")
    press(desk, editor, "F5")
    assert "is taken" in answer(desk, "OK")
    assert desk.runner.run is None


def test_a_shipped_case_is_read_only_and_its_copy_runs(desk, tmp_path):
    desk.press("F4")
    editor, sheet = showing(desk)
    QTest.keyClicks(sheet, "x")
    assert not sheet.modified
    desk.click(editor.copier)
    name_file(desk, tmp_path / "copy.yaml")
    desk.until(lambda: editor.sheets.current and not editor.sheets.current.isReadOnly())
    press(desk, editor, "F5")
    desk.until(lambda: desk.verdict == "PASS")
    assert (desk.workbench.plan.case, desk.workbench.plan.origin) == ("my.9f.2.0.2.0.1", "user")


def test_copies_from_each_shipped_folder_live_side_by_side(tmp_path):
    sources = {each.path.parent: each.path for each in shipped().executions}.values()
    for source in sources:
        write_copy(source, tmp_path / f"my {source.name}", set())
    assert check_paths([tmp_path]) == []
    assert len({each.case for each in load_library([tmp_path], shipped=False).executions}) == len(sources)


def test_nothing_is_saved_into_the_shipped_library(desk):
    desk.press("Ctrl+N")
    press(desk, showing(desk)[0], "Ctrl+S")
    name_file(desk, SHIPPED / "mine.yaml")
    assert "read-only" in answer(desk, "OK")
    assert not (SHIPPED / "mine.yaml").exists()


def test_a_folder_is_remembered_until_it_is_removed(open_desk, file):
    desk = open_desk()
    desk.window.commands["add_cases"].trigger()
    name_file(desk, file.parent)
    desk.until(lambda: titles(desk))
    desk.window.close()
    later = open_desk()
    assert list(titles(later)) == ["lab.1"]
    later.press("Ctrl+Shift+E")
    editor = later.dialog(EditorWindow)
    later.until(lambda: editor.files.files)
    later.click_item(editor.files, editor.files.topLevelItem(0))
    later.click(editor.remover)
    later.until(lambda: not titles(later))
    later.window.close()
    assert (open_desk().workbench.folders, file.exists()) == ([], True)


def test_what_another_program_saves_is_taken_up(open_desk, file):
    desk = open_desk(folders=[file.parent])
    drop(desk, file)
    _, sheet = showing(desk)
    for title in ("Second", "Third"):
        (draft := file.with_name(".draft")).write_text(CASE.replace("The on-board brakes", title), encoding="utf-8")
        draft.replace(file)
        desk.until(lambda title=title: titles(desk)["lab.1"].startswith(title) and title in sheet.text())
    assert not sheet.modified


def test_a_broken_file_is_listed_with_its_problem(open_desk, file):
    file.write_text(CASE.replace("becomes", "becoms"), encoding="utf-8")
    desk = open_desk(folders=[file.parent])
    desk.press("Ctrl+Shift+E")
    editor = desk.dialog(EditorWindow)
    desk.until(lambda: editor.files.files)
    assert "becoms" in lines(editor.files.files[file])[0]
    desk.click_item(editor.files, editor.files.files[file].child(0))
    assert "becoms" in showing(desk)[1].textCursor().block().text()


def test_unsaved_text_outlasts_the_window_and_goes_only_when_discarded(open_desk, file):
    desk = open_desk()
    drop(desk, file)
    retype(showing(desk)[1], "Say here", "Half done")
    assert desk.window.close()
    later = open_desk()
    later.press("Ctrl+Shift+E")
    editor, sheet = showing(later)
    assert ("Half done" in sheet.text(), sheet.path, file.read_text("utf-8")) == (True, file, CASE)
    press(later, editor, "Ctrl+W")
    answer(later, "Cancel")
    assert editor.sheets.current is sheet
    press(later, editor, "Ctrl+W")
    answer(later, "Discard them")
    assert (editor.sheets.current, later.workbench.preferences.get("drafts/cases", [None])) == (None, [])


def test_text_that_cannot_be_written_stays_in_the_editor(desk, tmp_path):
    (folder := tmp_path / "stick").mkdir()
    (file := folder / "lab.yaml").write_text(CASE, encoding="utf-8")
    drop(desk, file)
    editor, sheet = showing(desk)
    retype(sheet, "Say here", "Mine")
    file.unlink()
    folder.rmdir()
    press(desk, editor, "Ctrl+S")
    assert "another place" in answer(desk, "OK")
    assert sheet.modified


def test_tab_and_enter_indent_with_spaces(desk):
    desk.press("Ctrl+N")
    _, sheet = showing(desk)
    sheet.selectAll()
    for text, key in (("a:", Qt.Key.Key_Return), ("- b: 1", Qt.Key.Key_Return), ("", Qt.Key.Key_Tab)):
        QTest.keyClicks(sheet, text)
        QTest.keyClick(sheet, key)
    assert sheet.text() == "a:\n  - b: 1\n      "
    sheet.selectAll()
    QTest.keyClick(sheet, Qt.Key.Key_Backtab)
    assert sheet.text() == "a:\n- b: 1\n    "

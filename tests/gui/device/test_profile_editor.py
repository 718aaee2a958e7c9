"""The profile editor: nothing is lost, mistakes are marked, and the forecast follows."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import resources
from core.clock import MS
from core.profile import Options, Profile, standard_delays
from gui.device.profile_editor import ProfileEditor
from gui.device.profile_form import ProfileForm
from gui.device.profile_text import write
from testdb.profiles import load_profile, parse_profile
from tests.gui.dialogs import answer, bring_up, drop, name_file, pick, press, turn_to, type_in_cell, type_into

DECLARED = 2
TS3A = [(identity, name) for identity, named in standard_delays().items() for name in named].index(("007", "Ts3a"))


def opened(desk):
    desk.press("Ctrl+P")
    editor = desk.dialog(ProfileEditor)
    desk.until(editor.form.delays.isEnabled)
    return editor


def dropped(desk, path, text):
    path.write_text(text, encoding="utf-8")
    drop(desk, path)
    editor = desk.dialog(ProfileEditor)
    desk.until(lambda: editor.path == path and editor.form.delays.isEnabled())
    return editor


def test_a_typed_delay_reaches_the_settings_and_the_recording(desk):
    editor = opened(desk)
    type_into(editor.form.lines["name"], "Desk 3")
    type_in_cell(desk, editor.form.delays, TS3A, DECLARED, "1500 ms")
    desk.click(editor.use)
    desk.until(lambda: not editor.isVisible())
    assert desk.workbench.settings.profile.delays == {"007": {"Ts3a": 1500 * MS}}
    assert "Desk 3" in desk.window.tools.status.text()
    bring_up(desk, desk.window)
    desk.run()
    assert "Ts3a: 1500 ms" in desk.workbench.trace.run.profile_text


def test_a_mistake_is_marked_in_its_cell_and_cannot_be_used(desk):
    editor = opened(desk)
    type_in_cell(desk, editor.form.delays, 3, DECLARED, "soon")
    desk.click(editor.use)
    desk.until(lambda: editor.form.delays.marked)
    assert [(item.row(), item.column()) for item in editor.form.delays.marked] == [(3, DECLARED)]
    assert "soon" in editor.notice.text()
    assert not editor.use.isEnabled()
    assert desk.workbench.settings.profile == Profile()


def test_the_forecast_tells_impossible_schedules_and_cases_that_do_not_apply(desk):
    editor = opened(desk)
    desk.until(lambda: editor.outlook.counts)
    assert editor.outlook.counts["automatic"] == len(desk.workbench.library.executions)
    type_in_cell(desk, editor.form.delays, TS3A, DECLARED, "90 s")
    turn_to(desk, editor.form, "Options")
    pick(editor.form.options["antenna_check"], "8a.1")
    desk.until(lambda: editor.outlook.counts.get("impossible") and editor.outlook.counts["not_applicable"])


def test_a_wire_is_checked_and_a_second_one_for_its_signal_is_not_dropped(desk):
    editor = opened(desk)
    turn_to(desk, editor.form, "Wires")
    desk.click(editor.form.add_wire)
    type_in_cell(desk, editor.form.wires, 0, 1, "rts")
    desk.until(lambda: "needs cts" in editor.notice.text())
    type_in_cell(desk, editor.form.wires, 0, 1, "cts")
    desk.until(editor.use.isEnabled)
    desk.click(editor.form.add_wire)
    type_in_cell(desk, editor.form.wires, 1, 0, "emergency_brake")
    desk.until(lambda: "emergency_brake" in editor.notice.text() and editor.form.wires.marked)
    assert editor.form.wires.marked[0].row() == 1


def test_the_form_holds_every_key_of_a_profile(qtbot):
    options = ", ".join(f"{key}: {'needed' if key == 'antenna_check' else 'false'}" for key in Options.model_fields)
    text = f"""
        name: "NO: #1 Łódź"
        options: {{{options}}}
        delays: {{8: {{Ts1: 0 s}}, "010": {{Ts2: 800 ms}}}}
        stms: [{{nid_stm: 0, name: "010"}}, {{nid_stm: 8, name: "null", ker: true}}]
        dmi_configurations: [7a.1, "7.10"]
        nid_stm: 0
        data_values: {{0: "007", 2: "", 3: " a "}}
        power_off: 0 s
        start_up: 2 min
        latency: 250 ms
        driver: {{id: "007"}}
        power_cycle: always
        bus: {{safety_level: 2, idle_timeout: 2 s, addresses: {{20: 55}}}}
        desk: {{link: "tcp://127.0.0.1:5000", adaptor: "serial:COM3?jri=off", side: stm}}
        deviations: []
        wires:
          isolation: {{port: COM4, line: dtr, invert: true, debounce: 20 ms, active: [20, 21]}}
          cab: {{bus: "can:virtual/a?bitrate=250000", dbc: desk.dbc, can_signal: Desk.CabA, active: A}}
    """
    profile, form = parse_profile(text, "all"), ProfileForm()
    assert profile.model_fields_set >= set(Profile.model_fields) - {"format"}
    qtbot.addWidget(form)
    form.fill(profile)
    assert parse_profile(write(form.pairs())[0], "again") == profile


def test_comments_are_not_saved_away_unasked(desk, tmp_path):
    path, text = tmp_path / "desk.yaml", resources.read_text("profiles/example.yaml")
    editor = dropped(desk, path, text)
    type_into(editor.form.lines["name"], "Mine")
    press(desk, editor, "Ctrl+S")
    assert "comments" in answer(desk, "Cancel")
    assert path.read_text("utf-8") == text
    desk.click(editor.saver)
    answer(desk, "Save without them")
    desk.until(lambda: not editor.modified)
    assert load_profile(path)[0].name == "Mine"


def test_another_programs_change_is_not_overwritten_unasked(desk, tmp_path):
    path = tmp_path / "desk.yaml"
    editor = dropped(desk, path, "name: First\n")
    type_into(editor.form.lines["name"], "Mine")
    path.write_text("name: Theirs\n", encoding="utf-8")
    desk.click(editor.saver)
    assert "Another program" in answer(desk, "Cancel")
    assert (path.read_text("utf-8"), editor.modified) == ("name: Theirs\n", True)


def test_a_broken_profile_opens_as_text_with_its_line_marked(desk, tmp_path):
    (path := tmp_path / "desk.yaml").write_text("name: A\nstart_op: 5 s\n", encoding="utf-8")
    drop(desk, path)
    editor = desk.dialog(ProfileEditor)
    desk.until(lambda: 2 in editor.code.marks)
    assert editor.code.isVisible()
    assert not editor.form.delays.isEnabled()
    editor.code.go_to(2, 7)
    QTest.keyClick(editor.code, Qt.Key.Key_Delete)
    QTest.keyClicks(editor.code, "u")
    desk.until(lambda: editor.form.lines["start_up"].text() == "5 s")


def test_new_offers_to_save_the_changes_first(desk, tmp_path):
    editor = opened(desk)
    type_into(editor.form.lines["name"], "Mine")
    desk.click(editor.new)
    answer(desk, "Save")
    name_file(desk, tmp_path / "mine")
    desk.until(lambda: editor.form.lines["name"].text() == "")
    assert load_profile(tmp_path / "mine.yaml")[0].name == "Mine"


def test_unsaved_changes_outlast_the_window(open_desk):
    desk = open_desk()
    type_into(opened(desk).form.lines["name"], "Half done")
    assert desk.window.close()
    later = open_desk()
    assert "Device > Profile" in later.window.statusBar().currentMessage()
    assert opened(later).form.lines["name"].text() == "Half done"

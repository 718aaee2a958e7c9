from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from core.play import moves
from core.reference import make_device
from core.trace.verdict import Verdict
from gui.play.saving import LIMIT, SaveDialog
from gui.play.start import StartDialog
from testdb.case_writer import own_cases_folder
from testdb.recording import Recording
from tests.drivers.desk import served
from tests.gui.desk import saved_runs
from tests.gui.play.playing import output, save_dialog, signals, start, tick, toggle
from tests.playing import from_active_stm


def stop(desk):
    desk.press("Shift+F5")
    desk.finish()


def touch(desk, button):
    dmi = desk.window.display.window
    desk.until(lambda: not dmi.button_rect(button).isEmpty())
    desk.click(dmi.view, dmi.button_rect(button).center())


def listed(desk, case):
    desk.until(lambda: any(each.case == case for each in desk.workbench.library.executions))


def answer(desk, text):
    box = desk.dialog()
    desk.click(next(each for each in box.buttons() if each.text().replace("&", "") == text))


def test_an_emergency_brake_command_played_by_clicks_becomes_a_case_that_tells_sound_from_faulty(open_desk):
    desk = open_desk(pace="Automatic")
    play = start(desk)
    assert desk.runner.configuration.pace == 1
    assert signals(desk)["emergency_brake"] is False
    desk.click(play.buttons["brake emergency"])
    desk.until(lambda: desk.window.lamps.emergency_brake.reading.value == "APPLIED")

    dialog = save_dialog(desk)
    brake = output(dialog, "Emergency brake commanded")
    assert brake.checkState(0) == Qt.CheckState.Checked
    limit = dialog.tree.itemWidget(brake, LIMIT)
    limit.selectAll()
    QTest.keyClicks(limit, "2\t")
    desk.until(lambda: dialog.trial and "within: 2s" in dialog.text)
    desk.click(dialog.save)
    listed(desk, "own.1")
    stop(desk)
    assert saved_runs() == [[]], "free play has no verdict"

    desk.runner.set_pace("Fastest")
    assert desk.window.cases.item(("own.1", "onboard", "")).parent().isExpanded()
    desk.choose("own.1")
    desk.run()
    desk.until(lambda: desk.verdict == "PASS")
    desk.workbench.set_settings(replace(desk.workbench.settings, faults=("brake-command-ignored",)))
    desk.run()
    desk.until(lambda: desk.verdict == "FAIL")
    assert "Emergency brake commanded [2s]" in desk.workbench.result.reason


def test_with_an_stm_under_test_the_dmi_is_live_and_an_order_becomes_a_case(open_desk):
    desk = open_desk(pace="5×")
    play = start(desk, side="stm")
    assert not play.buttons["brake emergency"].isVisible()
    desk.window.display.show()
    desk.until(lambda: signals(desk).get("dmi_buttons"))
    touch(desk, "main")
    desk.until(lambda: signals(desk)["dmi_window"]["name"] == "main")
    desk.click(play.buttons["order FA"])
    # The desk says FA from the order on, but the case needs the STM's answer.
    desk.until(lambda: any(row.source == "STM" and "STM-15 FA" in row.text for row in desk.arrows))
    desk.until(lambda: "FA" in play.stm.currentText())
    dialog = save_dialog(desk)
    assert dialog.trial.verdict == Verdict.PASS
    desk.click(dialog.save_and_run)
    desk.until(lambda: desk.verdict == "PASS")
    desk.finish()
    assert desk.workbench.plan.key == ("own.1", "stm", "")
    desk.workbench.set_settings(replace(desk.workbench.settings, faults=("stm-ignores-fa-order",)))
    desk.press("Ctrl+Shift+F5")
    desk.until(lambda: desk.verdict == "FAIL")


def test_over_tcp_from_power_off(open_desk):
    with served("tcp", partial(make_device, "onboard"), speed=5) as url:
        desk = open_desk(link=url, speed=5)
        play = start(desk, "off")
        tick(desk, play.power)
        desk.until(lambda: play.stm.currentText().endswith("CO"))
        desk.click(play.buttons["request CS"])
        desk.until(lambda: play.stm.currentText().endswith("CS"))
        play.mode.setCurrentText("SN")
        play.preset_level.setCurrentText("NTC 20")
        desk.click(play.buttons["preset"])
        desk.until(lambda: play.stm.currentText().endswith("DA"))
        desk.click(play.buttons["brake service"])
        desk.until(lambda: signals(desk)["service_brake"])
        stop(desk)
    assert not desk.workbench.trace.findings
    dialog = save_dialog(desk)
    dialog.first.setCurrentIndex(3)
    dialog.first.activated.emit(3)
    desk.until(lambda: dialog.trial)
    assert dialog.start.text() == "STM X in DA, mode SN, level NTC X"
    assert dialog.trial.verdict == Verdict.PASS


def test_the_desk_works_the_train_the_track_and_the_connections(open_desk):
    desk = open_desk(pace="5×")
    play = start(desk)
    QTest.keyClick(play.speed, Qt.Key.Key_Up)
    desk.until(lambda: signals(desk)["dmi_speed"] == 10)
    QTest.keyClick(play.direction, Qt.Key.Key_Down)
    tick(desk, play.finally_)
    desk.click(play.buttons["connection TIU"])
    desk.until(lambda: play.buttons["connection TIU"].text() == "○ TIU")
    desk.click(play.buttons["connection TIU"])
    desk.until(lambda: play.buttons["connection TIU"].text() == "● TIU")
    play.level.setCurrentText("L1")
    desk.click(play.buttons["border"])
    desk.until(lambda: desk.workbench.state.states == {20: "CS"})
    QTest.keyClick(play.stm, Qt.Key.Key_Down)
    tick(desk, play.stm_power)
    tick(desk, play.isolated)
    desk.until(lambda: desk.workbench.state.states.get(21) == "CO" and signals(desk)["isolation"] == [21])
    assert signals(desk)["direction"] == "neutral"


def test_pause_halts_simulated_time(open_desk):
    desk = open_desk(pace="Automatic")
    start(desk)
    desk.press("F6")
    desk.banner("Paused")
    paused_at = desk.runner.status.now
    desk.qtbot.wait(150)
    assert desk.runner.status.now == paused_at
    desk.press("F5")
    desk.until(lambda: desk.runner.status.now > paused_at)


def test_from_a_paused_step_the_execution_is_inconclusive_and_time_stands_until_the_first_move(desk):
    desk.choose("10a.1")
    desk.press("F10")
    desk.banner("Paused")
    play = start(desk, "here")
    (outcome,) = desk.workbench.outcomes.values()
    assert (outcome.verdict, outcome.result.reason) == (Verdict.INCONCLUSIVE, "the engineer went on in free play")
    assert desk.runner.status.state == "paused"
    desk.click(play.buttons["report FA"])
    desk.until(lambda: any("failed" in each["text"] for each in signals(desk)["dmi_texts"]))
    desk.workbench.select(desk.workbench.count - 1)
    assert desk.workbench.result is None, "an event of free play belongs to no execution"


def test_from_the_end_of_a_run_the_failure_is_acknowledged_on_the_dmi(passed):
    start(passed, "end")
    passed.window.display.show()
    passed.until(lambda: signals(passed)["dmi_status"]["acknowledge"] == "text")
    touch(passed, "ack")
    passed.until(lambda: signals(passed)["dmi_status"]["acknowledge"] is None)
    stop(passed)
    assert [result.verdict for result in passed.workbench.trace.results] == [Verdict.PASS]


def test_saving_needs_a_tick_and_a_free_id_and_asks_before_it_replaces(open_desk):
    desk = open_desk(pace="Automatic")
    play = start(desk)
    desk.click(desk.window.play.shortcuts["save_case"])
    assert "nothing to save yet" in desk.dialog().text()
    answer(desk, "OK")
    desk.click(play.buttons["brake emergency"])
    desk.until(lambda: signals(desk)["emergency_brake"])
    dialog = save_dialog(desk)
    toggle(desk, dialog, "Emergency brake commanded")
    desk.until(lambda: "could never fail" in dialog.remark.text())
    assert not dialog.save.isEnabled()
    toggle(desk, dialog, "Emergency brake commanded")
    dialog.case.setText("10A.1")
    desk.until(lambda: dialog.trial)
    desk.click(dialog.save)
    desk.until(lambda: "is taken by" in dialog.remark.text())

    path = own_cases_folder() / "mine.yaml"
    path.parent.mkdir()
    path.write_text("# precious", encoding="utf-8")
    dialog.case.setText("mine")
    desk.until(lambda: dialog.trial)
    desk.click(dialog.save)
    answer(desk, "Cancel")
    assert path.read_text(encoding="utf-8") == "# precious"
    desk.click(dialog.save)
    answer(desk, "Replace it")
    listed(desk, "mine")


def test_a_reopened_recording_of_free_play_can_still_become_a_case(desk, tmp_path):
    with Recording.create(tmp_path / "play.stmrec") as recording:
        from_active_stm("onboard", 1, moves.brake(20, "service"), 2, trace=recording)
    desk.window.files.open(tmp_path / "play.stmrec")
    desk.until(lambda: desk.workbench.opened is not None and desk.window.commands["save_case"].isEnabled())
    assert desk.workbench.outcomes == {}
    desk.window.commands["save_case"].trigger()
    dialog = desk.dialog(SaveDialog)
    desk.until(lambda: dialog.trial)
    assert (dialog.title.text(), dialog.trial.verdict) == ("STM 20 commands the service brake", Verdict.PASS)


def test_a_border_is_laid_by_a_click_and_the_train_runs_to_the_next_stm(desk):
    desk.press("F12")
    dialog = desk.dialog(StartDialog)
    tick(desk, dialog.all_stms)
    desk.click(dialog.go)
    host = desk.window.play
    desk.until(lambda: host.desk and host.desk.isVisible() and host.desk.isEnabled())
    play, view = host.desk, host.desk.track.view
    play.level.setCurrentText("NTC 21")
    desk.click(view, QPoint(round(view.x_of(200)), view.height() // 2))
    menu = play.track.menu
    desk.click(menu, menu.actionGeometry(menu.actions()[0]).center())
    desk.until(lambda: [place.border for place in view.train.places] == ["", "NTC 21"])
    assert view.train.places[1].position == pytest.approx(200, abs=10)
    desk.window.runner.set_pace("50×")
    play.speed.setValue(80)
    desk.until(lambda: desk.workbench.state.states.get(21) == "DA")
    # Nobody acknowledges the level, so the on-board brakes, and the train obeys.
    desk.until(lambda: view.train.held and view.train.speed == 0)

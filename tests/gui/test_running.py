"""Running and stepping cases by keys and clicks."""

import time

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from core.trace.events import CheckJudged
from core.trace.verdict import Verdict
from gui.cases import steps
from gui.device.faults import FaultsDialog
from testdb.profiles import parse_profile
from tests.gui.desk import saved_runs
from tests.troubles import without

NO_BRAKE = "no-brake-on-active-failure"


def started(desk):
    return len(desk.workbench.result.steps) if desk.workbench.result else 0


def test_first_start_offers_one_step_that_shows_the_report_and_lights_the_brake(open_desk):
    desk = open_desk(pace=None)
    lamp = desk.window.lamps.emergency_brake
    assert desk.window.case.title.text().startswith("9f.2.0.2.0")
    assert desk.window.banner.button.text() == "Step (F10)"
    assert lamp.reading.value == "unknown"
    desk.press("F10")
    desk.until(lambda: lamp.reading.value == "APPLIED")
    assert desk.runner.active, "at the default speed a person can watch it"
    assert ("STM 20", "On-board", "STM-15 FA") in [(row.source, row.target, row.text) for row in desk.arrows]
    assert lamp.grab().toImage().pixelColor(lamp.width() - 6, lamp.height() - 6).name() == "#d0332b"
    assert desk.window.lamps.states.reading.value == "20 FA"
    assert desk.judged("0/2") == "watching…"


def test_each_f10_does_one_step_up_to_a_pass(desk):
    desk.choose("8a.1")
    total = len(desk.workbench.plan.steps)
    assert total > 1
    for count in range(1, total):
        desk.press("F10")
        desk.until(lambda count=count: started(desk) == count and desk.window.banner.line.action == "step")
        assert desk.verdict is None
    desk.press("F10")
    desk.finish()
    assert desk.verdict == "PASS"
    assert saved_runs() == [[(Verdict.PASS, "")]]


def test_rows_of_the_benchs_own_side_are_never_shown_as_passed(passed):
    shown = {check.judged: set() for check in passed.workbench.plan.end}
    for check in passed.workbench.plan.end:
        shown[check.judged].add(passed.judged(check.key))
    assert shown == {True: {"PASS"}, False: {"bench side, not judged"}}


def test_a_fault_switched_on_gives_a_fail_whose_row_leads_to_the_missing_output(desk):
    desk.press("Ctrl+Shift+F")
    dialog = desk.dialog(FaultsDialog)
    QTest.keyClicks(dialog.search, NO_BRAKE)
    assert [name for name, item in dialog.items.items() if not item.isHidden()] == [NO_BRAKE]
    desk.click_item(dialog.tree, dialog.items[NO_BRAKE])
    desk.click(dialog.buttons.button(dialog.buttons.StandardButton.Ok))
    desk.press("F10")
    desk.finish()
    assert desk.verdict.startswith("FAIL")
    observed, expected = desk.window.case.verdict.reason.text().splitlines()
    assert observed == "Step 1: emergency brake not commanded within 5 s"
    assert expected.startswith("Expected: The on-board applies") and "SUBSET-035 10.3.3.4" in expected
    assert NO_BRAKE in desk.window.lamps.device.reading.caption
    assert desk.judged("end/0") == "not reached"

    table = desk.window.case.steps
    desk.click_cell(table, table.row_of("0/2"), steps.VERDICT)
    missing = next(row for row in desk.arrows if row.seq == desk.workbench.selection.seq)
    assert (missing.kind, missing.source, missing.target) == ("missing", "On-board", "Brakes")
    assert desk.window.lamps.emergency_brake.reading.value == "released"
    assert desk.window.lamps.states.reading.value == "20 FA"
    assert "true\n≠\nfalse" in desk.window.view("inspector").comparison.toPlainText()


def test_next_failure_goes_to_the_wrong_message_in_another_execution(open_desk):
    desk = open_desk(faults=("wrong-antenna-id",))
    desk.choose("8a.2", add=True)
    desk.run()
    assert desk.workbench.plan.case == "9f.2.0.2.0"
    assert desk.banner("Finished").startswith("1 FAIL, 1 PASS") and desk.window.banner.line.bad
    desk.press("F8")
    assert (desk.workbench.plan.case, desk.verdict) == ("8a.2", "FAIL")
    assert not isinstance(desk.workbench.trace[desk.workbench.selection.seq].body, CheckJudged)
    assert "≠" in desk.window.view("inspector").comparison.toPlainText()


def test_every_view_counts_time_from_the_start_of_the_execution(open_desk):
    desk = open_desk(faults=(NO_BRAKE,))
    desk.choose("8a.1", add=True)
    desk.run()
    desk.press("F8")
    desk.window.display.show()
    assert desk.workbench.result.started > 0
    deadline = desk.window.view("inspector").item("deadline").text(1)
    assert f"at {deadline}" in desk.banner("◀◀ PAST")
    assert f"at {deadline}" in desk.window.display.window.view.strip.text


def test_a_group_is_not_green_until_all_of_it_has_run_and_badges_of_another_device_go(desk):
    cases = desk.window.cases
    desk.choose("8a.1")
    desk.run()
    leaf = cases.item(desk.workbench.plan.key)
    assert (leaf.badge[0], leaf.parent().badge[0]) == ("pass", "not-run")
    desk.click_item(cases.tree, leaf.parent())
    desk.run()
    assert (leaf.parent().badge[0], leaf.parent().text(1)) == ("pass", "3/3")
    desk.workbench.set_settings(type(desk.workbench.settings)(faults=(NO_BRAKE,)))
    desk.choose("9f.2")
    desk.run()
    assert leaf.badge[0] == "not-run"


def test_a_pass_with_findings_is_not_a_clean_one(open_desk):
    desk = open_desk(faults=("stm-version-without-report",))
    desk.choose("9a.1.0", "stm")
    desk.run()
    assert desk.verdict.startswith("PASS with")
    assert desk.window.cases.item(desk.workbench.plan.key).badge[0] == "pass-findings"
    assert "finding" in [row.kind for row in desk.arrows], "a folded set-up does not hide it"
    assert desk.window.lamps.emergency_brake.reading.caption == "STM: emergency"
    findings = desk.window.reveal("findings")
    desk.until(findings.isVisible)
    desk.click_cell(findings, 0, 4)
    inspector = desk.window.view("inspector")
    assert inspector.heading.text().startswith("STM-1 ")
    assert findings.rows.entry(0)[0].clause in inspector.findings.text()


def test_a_breakpoint_pauses_before_its_step_and_restart_begins_again(desk):
    desk.choose("8a.1")
    table = desk.window.case.steps
    row = next(row for row, line in enumerate(table.lines) if line.step == 1)
    desk.click_cell(table, row, steps.STEP)
    desk.press("F5")
    assert "Step 2" in desk.banner("Paused")
    assert started(desk) == 1
    first = desk.workbench.trace
    desk.press("Ctrl+Shift+F5")
    desk.until(lambda: desk.workbench.trace not in (None, first) and desk.window.banner.lead.text() == "Paused")
    assert first.results[0].verdict == Verdict.INCONCLUSIVE
    table.setCurrentCell(row, steps.EXPECTED)
    desk.press("F9")
    assert not desk.runner.breakpoints
    desk.run()
    assert desk.verdict == "PASS"


def test_pause_halts_simulated_time_and_stop_stays_with_the_interrupted_case(open_desk):
    desk = open_desk(pace="1×")
    desk.choose("8a.1", add=True)
    desk.press("F5")
    desk.until(lambda: started(desk))
    desk.press("F6")
    desk.banner("Paused")
    now = desk.runner.status.now
    time.sleep(0.1)
    assert desk.runner.status.now == now
    desk.press("Shift+F5")
    desk.finish()
    assert (desk.workbench.plan.case, desk.verdict) == ("8a.1", "INCONCLUSIVE")


def test_another_case_during_a_run_is_marked_as_not_live(open_desk):
    desk = open_desk(pace="1×")
    desk.press("F5")
    desk.until(lambda: desk.window.lamps.emergency_brake.reading.value == "APPLIED")
    desk.choose("8a.1")
    desk.banner("Not live")
    desk.press("Esc")
    desk.banner("Running")
    assert desk.workbench.plan.case == "9f.2.0.2.0"


@pytest.mark.parametrize("agree", [False, True])
def test_an_impossible_schedule_is_told_before_the_run(open_desk, agree):
    desk = open_desk(profile=parse_profile("format: 1\ndelays: {'010': {Ts1: 60 s}}", "slow.yaml"))
    desk.choose("10a.1")
    desk.press("F5")
    box = desk.dialog()
    assert "10a.1 cannot run" in box.text()
    cancel = box.button(QMessageBox.StandardButton.Cancel)
    desk.click(next(each for each in box.buttons() if (each is not cancel) == agree))
    desk.finish()
    assert [verdict for run in saved_runs() for verdict, _ in run] == [Verdict.INCONCLUSIVE] * agree


@pytest.mark.parametrize(("reply", "verdict"), [("yes", "PASS"), ("no", "FAIL"), ("cannot_tell", "INCONCLUSIVE")])
def test_the_operators_answer_is_evidence(open_desk, reply, verdict):
    desk = open_desk(device=without("dmi_texts", "jru"))
    desk.press("F5")
    panel, pictures, most = desk.window.view("prompts"), 0, 0
    while True:
        desk.until(lambda: not desk.runner.active or any(card.isEnabled() for card in panel.cards.values()))
        if not desk.runner.active:
            break
        card = next(card for card in panel.cards.values() if card.isEnabled())
        most, pictures = max(most, len(panel.cards)), pictures + card.picture.isVisibleTo(card)
        assert desk.window.docks["prompts"].isVisible()
        QTest.keyClicks(card.comment, "<b>seen</b>")
        desk.click(card.buttons[reply if "NTC-A failed" in card.text.text() and started(desk) else "yes"])
    assert desk.verdict == verdict
    assert desk.judged("0/1") == f"{verdict}\nby operator"
    assert most > 1 and pictures
    assert any("<b>seen</b>" in cells[5] for cells in desk.listed)
    assert not desk.window.docks["prompts"].isVisible()

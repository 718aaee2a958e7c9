"""A campaign over several runs, in the window."""

from dataclasses import replace

import pytest

from core.reference import make_device
from core.trace.frames import Hello, Kind
from core.trace.verdict import Verdict
from gui.evidence.campaign_dialog import CampaignDialog
from gui.evidence.export import ExportDialog
from testdb.campaign import Campaign
from testdb.recording import Details
from tests.gui.dialogs import activate, answer, drop, lines, name_file, served, type_into
from tests.testdb.runs import execution, recorded

BRAKES, QUIET = ("9f.2.0.2.0", "onboard", ""), ("9a.2.0.1.2", "onboard", "")


@pytest.fixture
def file(tmp_path):
    return Campaign.create(tmp_path / "unit.stmcampaign", Details("EVC 4"), [QUIET, BRAKES]).path


def opened(desk, file):
    drop(desk, file)
    desk.until(lambda: desk.window.tools.campaigns.current)
    return settled(desk)


def settled(desk):
    desk.until(lambda: not desk.runner.active and not desk.window.tools.campaigns.busy)
    desk.workbench.tick()
    return desk.window.view("campaign")


def with_faults(desk, *faults):
    desk.workbench.set_settings(replace(desk.workbench.settings, faults=faults))


def new_dialog(desk):
    desk.window.commands["campaign_new"].trigger()
    return desk.dialog(CampaignDialog)


def test_a_campaign_is_created_resumed_and_rerun_with_its_earlier_attempt_in_view(desk, tmp_path):
    desk.choose(QUIET[0], add=True)
    dialog = new_dialog(desk)
    type_into(dialog.details.device, "EVC 4")
    desk.click(dialog.chosen)
    assert dialog.count.text() == "2 executions in scope"
    desk.click(dialog.go)
    name_file(desk, tmp_path / "unit 4.2")
    desk.until(lambda: desk.window.tools.campaigns.current)
    with_faults(desk, "no-brake-on-active-failure")
    desk.choose(BRAKES[0])
    desk.run()
    view = settled(desk)
    assert lines(view.tree) == ["Did not pass (1)", "Still to do (1)", "Runs (1)"]
    with_faults(desk)
    desk.click(view.resume)
    assert settled(desk).tally.text() == "1 FAIL, 1 PASS"
    desk.click(view.rerun)
    assert settled(desk).tally.text() == "2 PASS"
    assert not view.resume.isEnabled()
    retried = view.groups["Passed or ruled out"].child(1)
    assert (lines(retried, 1), retried.isExpanded()) == (["PASS", "FAIL"], True)
    activate(desk, view.tree, retried.child(1))
    desk.until(lambda: desk.verdict == "FAIL")
    assert desk.workbench.opened.annotations.details.device == "EVC 4"
    assert len(Campaign.open(tmp_path / "unit 4.2.stmcampaign").recordings) == 3


def test_an_existing_campaign_is_never_replaced(desk, file):
    before, dialog = file.read_bytes(), new_dialog(desk)
    desk.click(dialog.go)
    name_file(desk, file)
    desk.until(lambda: "exists" in dialog.notice.text())
    assert file.read_bytes() == before


def test_what_a_stop_cut_short_is_still_to_do(desk, file):
    view = opened(desk, file)
    desk.runner.set_pace("1×")
    desk.click(view.resume)
    desk.until(lambda: desk.workbench.result)
    desk.press("Shift+F5")
    assert settled(desk).resume.text() == "Resume (2)"


def test_a_run_outside_the_scope_does_not_join(desk, file):
    opened(desk, file)
    desk.choose("8a.1")
    desk.run()
    assert "did not join" in settled(desk).notice.text()
    assert Campaign.open(file).recordings == []


def test_a_simulated_pass_cannot_cover_a_real_verdict(desk, tmp_path):
    class Real:
        def __init__(self):
            self.device = make_device("stm", ["stm-ignores-fa-order"])

        def __getattr__(self, name):
            return getattr(self.device, name)

        def step(self, now, frame=None):
            frames = self.device.step(now, frame)
            return [replace(Hello.parse(f), simulated=False).frame() if f.kind == Kind.HELLO else f for f in frames]

    file = Campaign.create(tmp_path / "real.stmcampaign", Details(), [("9a.1.0", "stm", "")]).path
    view, simulated = opened(desk, file), desk.workbench.settings
    with served(Real, speed=20) as url:
        desk.workbench.set_settings(replace(simulated, link=url, speed=20))
        desk.click(view.resume)
        before = settled(desk).tally.text()
    desk.workbench.set_settings(simulated)
    desk.click(view.rerun)
    assert "real device" in answer(desk, "OK")
    desk.run()
    assert desk.verdict == "PASS"
    assert "it was simulated" in settled(desk).notice.text()
    desk.window.tools.campaigns.add([desk.workbench.trace.path])
    assert "was simulated" in answer(desk, "OK")
    assert view.tally.text() == before != "1 PASS"


def test_a_missing_run_is_told_and_can_be_taken_out(open_desk, file):
    desk = open_desk()
    desk.click(opened(desk, file).resume)
    settled(desk)
    desk.window.close()
    Campaign.open(file).recordings[0].unlink()
    later = open_desk()
    assert later.window.tools.campaigns.current is None
    later.press("Ctrl+G")
    later.click(later.window.view("campaign").last)
    view = settled(later)
    assert "is missing" in view.notice.text()
    later.click_item(view.tree, view.groups["Runs"].child(0))
    later.window.commands["campaign_remove"].trigger()
    answer(later, "Take it out")
    assert not settled(later).notice.isVisible()


def test_details_and_scope_can_be_changed_and_an_absent_case_stays(desk, file):
    away = ("lab.9", "onboard", "")
    Campaign.open(file).set_scope([QUIET, BRAKES, away])
    opened(desk, file)
    desk.window.commands["campaign_edit"].trigger()
    dialog = desk.dialog(CampaignDialog)
    type_into(dialog.details.serial, "0042")
    desk.click(dialog.go)
    assert settled(desk).about.text() == "EVC 4 · 0042"
    assert Campaign.open(file).scope == (QUIET, BRAKES, away)


def test_an_earlier_run_is_added_from_the_history_and_the_campaign_exported(passed, file, tmp_path):
    opened(passed, file)
    history = passed.window.tools.history()
    passed.until(lambda: history.items)
    passed.click_item(history.tree, history.items[0])
    passed.click(history.adder)
    settled(passed)
    assert passed.window.tools.campaigns.progress.counts == {Verdict.PASS: 1, None: 1}
    passed.window.commands["campaign_export"].trigger()
    dialog = passed.dialog(ExportDialog)
    type_into(dialog.name, tmp_path / "all.html")
    passed.click(dialog.go)
    passed.until(lambda: dialog.written)
    assert "NOT RUN" in dialog.written.read_text("utf-8")


def test_a_file_that_is_no_campaign_is_refused(desk, tmp_path):
    (path := tmp_path / "odd.stmcampaign").write_text("[]", encoding="utf-8")
    drop(desk, path)
    assert "not an STM Bench campaign" in answer(desk, "OK")


def test_results_of_another_software_version_are_still_to_do(desk, file):
    campaign = Campaign.open(file)
    campaign.set_details(Details("EVC 4", software_version="4.2.0"))
    campaign.add(recorded(file.with_name("old.stmrec"), execution(QUIET[0])))
    campaign.set_details(Details("EVC 4", software_version="4.2.1"))
    view = opened(desk, file)
    assert (view.resume.text(), view.tally.text()) == ("Resume (2)", "1 INCONCLUSIVE, 1 not run")
    assert "software version 4.2.0, not 4.2.1" in view.groups["Still to do"].child(0).toolTip(0)

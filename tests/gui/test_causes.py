from gui.cases import steps
from gui.device.profile_form import ProfileForm
from gui.device.profile_text import write
from testdb.profiles import parse_profile

KNOWN = parse_profile("deviations: [{packet: STM-176, reason: 'Not built: yet', defect: 1207}]", "profile")


def test_the_switch_goes_on_and_a_cause_leads_to_its_evidence(open_desk):
    desk = open_desk(faults=("no-stm-176",))
    desk.window.commands["keep_going"].trigger()
    desk.choose("10a.1")
    desk.choose("10b.1", add=True)
    desk.run()
    causes = desk.window.view("causes")
    desk.until(lambda: causes.topLevelItemCount())
    top = causes.topLevelItem(0)
    assert top.text(0) == f"no STM-176 after START (SUBSET-035 10.7.4.2): {len(desk.workbench.chosen)} executions"
    desk.click_item(causes, top.child(0))
    workbench, table = desk.workbench, desk.window.case.steps
    assert workbench.plan.case == "10a.1" and workbench.trace[workbench.selection.seq].body.missing == "STM-176"
    assert table.text(table.row_of("12/0"), steps.VERDICT) == "PASS"


def test_a_known_deviation_shows_what_was_set_aside(open_desk):
    desk = open_desk(faults=("no-stm-176",), profile=KNOWN)
    desk.choose("10a.1")
    desk.run()
    desk.until(lambda: desk.verdict)
    box, table = desk.window.case.verdict, desk.window.case.steps
    assert box.verdict.text() == "INCONCLUSIVE" and box.reason.text().startswith("Known deviation 1207")
    assert [table.text(table.row_of(key), steps.VERDICT) for key in ("0/0", "1/0")] == ["set aside", "PASS"]


def test_the_profile_form_keeps_deviations(qtbot):
    form = ProfileForm()
    qtbot.addWidget(form)
    form.fill(KNOWN)
    assert parse_profile(write(form.pairs())[0], "form").deviations == KNOWN.deviations


def test_the_banner_says_how_long_a_run_on_a_real_link_takes(open_desk):
    desk = open_desk(link="tcp://127.0.0.1:1")
    desk.choose("10a.1")
    desk.until(lambda: "A run takes about 2 min for an on-board." in desk.window.banner.line.text)

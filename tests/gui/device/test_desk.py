"""The desk in the window: its channels in the connection dialog and the profile, and its page."""

from gui.device.connection import ConnectionDialog
from tests.drivers.adaptor.served import served_with_adaptor
from tests.gui.device.test_connection import enter, opened, try_link
from tests.gui.dialogs import lines, turn_to, type_into


def page_of(desk):
    desk.press("Ctrl+Shift+L")
    return desk.window.view("desk")


def groups(tree):
    return {item.text(0).partition(" (")[0]: lines(item) for item in map(tree.topLevelItem, range(len(lines(tree))))}


def test_a_real_adaptor_is_warned_of_tested_and_listed_with_its_signals(desk):
    with served_with_adaptor() as urls:
        dialog = enter(desk, urls["link"])
        assert not dialog.warning.isVisible()
        type_into(dialog.adaptor, urls["adaptor"])
        assert dialog.warning.isVisible()
        assert "laboratory only" in dialog.warning.text()
        assert "steps: " in try_link(desk, dialog)
    offered = groups(dialog.offers)
    assert "emergency_brake" in offered["On the test adaptor"]
    desk.click(dialog.use)
    page = page_of(desk)
    assert lines(page.channels) == ["Link", "Test adaptor", "Operator"]
    assert lines(page.channels, 1) == ["closed", "closed", ""]
    assert groups(page.signals) == offered


def test_a_desk_that_is_half_simulated_or_has_no_channel_is_refused(desk):
    dialog = opened(desk)
    type_into(dialog.adaptor, "tcp://127.0.0.1:9")
    desk.click(dialog.use)
    assert "all simulated or all real" in desk.dialog(ConnectionDialog).notice.text()
    turn_to(desk, dialog.tabs, "No link")
    assert dialog.use.isEnabled()
    type_into(dialog.adaptor, "")
    assert not dialog.use.isEnabled()


def test_the_page_follows_a_run_and_the_inspector_opens_a_test_message(open_desk):
    desk = open_desk(adaptor="sim:")
    page = page_of(desk)
    desk.run()
    assert desk.verdict == "PASS"
    assert lines(page.channels, 1)[:2] == ["closed", "closed"]
    assert "power" in groups(page.signals)["On the test adaptor"]
    desk.click_arrow("emergency brake applied")
    assert lines(desk.window.view("inspector").fields) == ["TIU-2-O-1", "As a signal"]


def test_the_page_names_the_channel_that_cannot_be_opened(open_desk):
    with served_with_adaptor() as urls:
        pass
    desk = open_desk(**urls)
    page = page_of(desk)
    desk.run()
    desk.until(lambda: "LOST" in lines(page.channels, 1))
    assert lines(page.channels, 1)[:2] == ["closed", "LOST"]
    assert "cannot connect" in page.trouble.text()


def test_a_profile_takes_a_desk_marks_a_wrong_url_and_switches_to_it(desk):
    desk.press("Ctrl+P")
    editor = desk.window.tools.profile()
    desk.until(editor.form.delays.isEnabled)
    turn_to(desk, editor.form, "Desk")
    type_into(editor.form.desk["adaptor"], "tcp://127.0.0.1:6000?jru=on")
    desk.until(lambda: editor.form.marked_tabs() == {editor.form.currentIndex()})
    type_into(editor.form.desk["adaptor"], "tcp://127.0.0.1:6000")
    desk.until(lambda: not editor.form.marked_tabs())
    desk.click(editor.use)
    desk.until(lambda: desk.workbench.settings.urls == {"adaptor": "tcp://127.0.0.1:6000"})

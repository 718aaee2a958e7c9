"""The connection dialog, against devices on loopback."""

import socket
import threading
from functools import partial
from unittest.mock import patch

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from core.reference import make_device
from drivers import discovery
from drivers.discovery import Port
from gui.device import probe_view
from gui.device.connection import ConnectionDialog
from stmbench.session.jobs import Probe
from testdb.profiles import load_profile
from tests.gui.dialogs import lines, name_file, pick, served, turn_to, type_into
from tests.troubles import without


@pytest.fixture(autouse=True)
def ports(monkeypatch):
    monkeypatch.setattr(discovery, "serial_ports", lambda: [Port("COM2", "USB", ""), Port("COM10", "", "")])
    monkeypatch.setattr(discovery, "can_interfaces", list)


def opened(desk):
    desk.press("Ctrl+L")
    return desk.dialog(ConnectionDialog)


def enter(desk, url, speed=1):
    dialog = opened(desk)
    turn_to(desk, dialog.tabs, "TCP")
    type_into(dialog.tcp.host, "127.0.0.1")
    type_into(dialog.tcp.port, url.rpartition(":")[2])
    type_into(dialog.speed, speed)
    return dialog


def try_link(desk, dialog):
    # Binding the whole library would take most of the test's time.
    with patch.object(probe_view, "Probe", lambda executions: Probe(executions[::8])):
        desk.click(dialog.test)
    desk.until(lambda: not dialog.probe.busy, 60)
    return dialog.notice.text()


def test_connect_to_a_served_stm_and_run_a_case(desk):
    with served(partial(make_device, "stm"), speed=5) as url:
        dialog = enter(desk, url, 5)
        assert "Automatic executions" in try_link(desk, dialog)
        assert "It is a simulated STM" in lines(dialog.probe.steps, 2)[0]
        assert "power" in lines(dialog.offers.topLevelItem(0))
        desk.click(dialog.use)
        desk.choose("9a.1.0", "stm")
        desk.run()
    assert desk.verdict == "PASS"
    assert (desk.workbench.trace.run.link, desk.workbench.trace.run.speed) == (url, 5)


def test_what_a_device_lacks_is_listed_and_forecast_as_the_operators(desk):
    with served(partial(without("emergency_brake"), "onboard"), speed=5) as url:
        dialog = enter(desk, url, 5)
        try_link(desk, dialog)
    assert lines(dialog.probe.executions)[-1] == "Missing signals: 1"
    assert "emergency_brake" in lines(dialog.offers.topLevelItem(1))
    desk.click(dialog.use)
    desk.press("Ctrl+P")
    outlook = desk.window.tools.profile().outlook
    desk.until(lambda: outlook.counts)
    assert outlook.counts["operator"] > 0
    assert outlook.counts["not_applicable"] >= sum(each.side == "stm" for each in desk.workbench.library.executions)


def test_a_wrong_speed_is_told_with_its_cure(desk):
    with served(partial(make_device, "stm"), speed=5) as url:
        assert "Set the speed here" in try_link(desk, enter(desk, url))


def test_a_refused_connection_names_the_address_and_a_next_step(desk):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        port = unheard.getsockname()[1]
        said = try_link(desk, enter(desk, f":{port}"))
    assert f"127.0.0.1:{port}" in said
    assert "Check that the device" in said


def test_leaving_the_dialog_ends_a_test_that_gets_no_answer(desk):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        dialog = enter(desk, f":{silent.getsockname()[1]}")
        desk.click(dialog.test)
        with silent.accept()[0] as connection:
            QTest.keyClick(dialog, Qt.Key.Key_Escape)
            connection.settimeout(2)
            while connection.recv(4096):
                pass
    assert desk.workbench.settings.simulated


def test_an_answer_does_not_stay_under_another_address(desk):
    with served(partial(make_device, "stm"), speed=5) as url:
        dialog = enter(desk, url, 5)
        try_link(desk, dialog)
    type_into(dialog.tcp.port, 1)
    assert not dialog.notice.isVisible()
    assert lines(dialog.offers) == lines(dialog.probe.steps) == []


def test_a_failing_step_is_explained_and_a_first_profile_is_saved(open_desk, tmp_path):
    desk = open_desk(faults=("brake-command-ignored",))
    dialog = opened(desk)
    assert "1 fails" in try_link(desk, dialog)
    assert "emergency_brake did not become true" in dialog.probe.detail.text()
    desk.click(dialog.probe.save)
    name_file(desk, tmp_path / "first.yaml")
    desk.until((tmp_path / "first.yaml").exists)
    assert load_profile(tmp_path / "first.yaml")[0].name == "Reference on-board"
    assert not desk.workbench.outcomes


def test_ports_are_listed_and_the_link_is_remembered(open_desk):
    desk = open_desk(faults=("no-stop",))
    dialog = opened(desk)
    turn_to(desk, dialog.tabs, "Serial")
    desk.until(lambda: "COM2 (USB)" in dialog.serial.found.text())
    QTest.keyClick(dialog.serial.port, Qt.Key.Key_Down)
    pick(dialog.serial.framing, "8E1")
    desk.click(dialog.use)
    assert (desk.workbench.settings.link, desk.workbench.settings.faults) == ("serial:COM10?baud=115200&parity=E", ())
    assert "faults" in desk.window.statusBar().currentMessage()
    desk.window.close()
    later = open_desk()
    dialog = opened(later)
    dialog.recent.menu().aboutToShow.emit()
    dialog.recent.menu().actions()[0].trigger()
    assert dialog.link == ("serial:COM10?baud=115200&parity=E", 1)


def test_ports_that_arrive_late_leave_a_typed_name_and_its_notice_alone(desk, monkeypatch):
    go = threading.Event()
    monkeypatch.setattr(discovery, "serial_ports", lambda: go.wait(5) and [Port("COM2", "", "")])
    dialog = opened(desk)
    dialog.take("serial:mine?baud=7", 1)
    desk.click(dialog.use)
    go.set()
    desk.until(lambda: not dialog.serial.worker.busy)
    assert dialog.link[0] == "serial:mine?baud=7"
    assert "baud" in dialog.notice.text()
    assert desk.workbench.settings.simulated


@pytest.mark.parametrize(
    ("url", "page"),
    [
        ("tcp://[::1]:5000", "TCP"),
        (r"serial:\\.\COM10?baud=9600&stopbits=2&rtscts=1", "Serial"),
        ("can:virtual/a?bitrate=250000&tx=0x1&rx=0x2", "CAN"),
        ("can:virtual/a?app_name=Bench", "Any URL"),
    ],
)
def test_a_url_comes_back_from_its_page_unchanged(desk, url, page):
    dialog = opened(desk)
    dialog.take(url, 1)
    assert (dialog.link[0], dialog.tabs.currentWidget().title) == (url, page)


def test_the_operator_is_asked_within_the_dialog(open_desk):
    desk = open_desk(without=("power",))
    dialog = opened(desk)
    desk.click(dialog.test)
    prompts = dialog.probe.prompts
    desk.until(lambda: prompts.cards and prompts.isVisible())
    (card,) = prompts.cards.values()
    assert "off" in card.text.text()
    desk.click(card.buttons["no"])
    desk.until(lambda: len(dialog.probe.report.attempts) > 2 and not prompts.isVisible())
    assert lines(dialog.probe.steps, 1)[:2] == ["works", "not tried"]

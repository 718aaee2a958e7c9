import pytest
from PySide6.QtCore import Qt

from core.reference.stm import Design
from gui.dmi import DmiView
from gui.dmi.screen import read_screen
from tests.gui.dmi.cab import Cab

Key = Qt.Key


@pytest.fixture
def cab(qtbot):
    view = DmiView()
    qtbot.addWidget(view)
    view.set_interactive(True)
    view.show()
    cab = Cab(view, Design(rejects=0), fields=[{"id": 1, "keyboard": "numeric", "minimum": 30, "maximum": 250}])

    def click(*buttons):
        for button in buttons:
            assert not view.button_rect(button).isEmpty(), f"{cab.window['name']} has no {button}"
            qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=view.button_rect(button).center())
            assert cab.state.signals["driver"]["press"] == button
            assert not read_screen(cab.state.signals).unreadable

    cab.click = click
    return cab


def open_entry(cab):
    cab.click("main", "train_data", "yes", "enter")
    cab.wait(1)
    cab.click("ntc:20")
    assert cab.window["name"] == "ntc_entry"


def values_sent(cab):
    return [item["X_VALUE"] for packet in cab.packets(180) for item in packet["items"]]


def test_a_data_entry_by_clicks_reaches_the_stm(cab):
    open_entry(cab)
    cab.click("key:9", "enter")
    assert cab.window["fields"][0]["echo"] == "++++"
    cab.click("key:9", "key:7", "key:10", "key:11", "enter")  # 9 replaces the refused value; 7, Delete, 0
    cab.click("key:2", "enter", "field:4", "key:2", "key:2", "key:5", "enter", "key:8", "enter")
    cab.click("yes", "key:7", "enter", "next", "previous", "yes", "enter")
    assert values_sent(cab) == ["90", "Freight", "160", "a5", "Yes"]
    cab.wait(2)
    cab.click("end", "close", "data_view")
    cab.wait(1)
    while cab.window["nid_stm"] != 20:
        cab.click("next")
    assert "Freight" in [line["value"] for line in cab.window["lines"]]


def test_a_data_entry_by_keys_reaches_the_stm(cab, qtbot):
    open_entry(cab)
    for text in ("77", "li", "", "B12", "y"):
        qtbot.keyClicks(cab.view, text)
        qtbot.keyClick(cab.view, Key.Key_Return)
    cab.click("yes")
    qtbot.keyClick(cab.view, Key.Key_Return)
    assert values_sent(cab) == ["77", "Light", "160", "B12", "Yes"]


def test_a_level_is_selected_by_clicks(cab):
    cab.click("main", "level", "level:NTC 20")
    assert cab.state.level == "NTC 20"


def test_a_failure_is_acknowledged_by_a_click(cab):
    cab.click("main", "close")
    cab.fail_stm()
    assert [text.text for text in cab.view.shown.texts if text.acknowledge] == ["NTC-A failed"]
    cab.click("ack")
    assert cab.view.button_rect("ack").isEmpty()


def test_a_start_up_by_keys_and_clicks_reaches_the_main_window(cab, qtbot):
    cab.set(power=False)
    cab.set(power=True)
    qtbot.keyClicks(cab.view, "driver0123456789x")
    assert (cab.window["name"], cab.window["fields"][0]["value"]) == ("driver_id", "driver0123456789")
    cab.click("enter", "level:L1", "running_number", "key:4", "key:7")
    assert cab.window["fields"][0]["value"] == "47"
    cab.click("enter")
    assert cab.window["name"] == "main"

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QInputDialog

from core.trace.events import Traffic
from core.trace.frames import Kind, Sap
from gui.composer.form import MEANING
from testdb.favourites import read_favourites
from tests.gui.play.playing import signals, start


@pytest.fixture
def playing(open_desk):
    desk = open_desk(pace="5×")
    start(desk)
    return desk


def opened(desk):
    desk.press("Ctrl+K")
    return desk.window.play.composer


def add(composer, nid):
    composer.packets.activated.emit(composer.packets.findData(nid))


def enter(desk, composer, place, text):
    desk.until(lambda: place in composer.form.editors)
    editor = composer.form.editors[place]
    editor = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    editor.selectAll()
    QTest.keyClicks(editor, text)


def sent(desk, payload):
    bodies = [event.body for event in desk.workbench.trace.events()]
    return [body.frame for body in bodies if isinstance(body, Traffic) and body.frame.payload == payload]


def test_a_packet_filled_in_goes_on_its_connection_with_the_stm_s_state(playing):
    composer = opened(playing)
    add(composer, 35)
    playing.click(composer.form.buttons["STM-35/indicators/add"])
    for name, text in {"NID_INDICATOR": "7", "NID_INDPOS": "1", "M_IND_ATTRIB": "0x201", "X_CAPTION": "<b>Hi"}.items():
        enter(playing, composer, f"STM-35/indicators 1/{name}", text)
    assert composer.sap.currentText() == "DMI 1"
    assert composer.form.editors["STM-35/indicators 1/L_CAPTION"].placeholderText() == "5"
    assert composer.hex.toPlainText() == composer.frame.payload.hex(" ")
    assert composer.summary.text().startswith("STM-15 DA, STM-35 1 indicator")
    playing.click(composer.send)
    playing.until(lambda: "<b>Hi" in [each["caption"] for each in signals(playing)["dmi_indicators"]])


def test_a_conditional_variable_appears_with_its_qualifier_and_values_show_their_unit(desk):
    composer = opened(desk)
    add(composer, 5)
    assert "STM-5/NID_NTC" not in composer.form.editors
    enter(desk, composer, "STM-5/M_LEVEL", "ntc")
    enter(desk, composer, "STM-5/NID_NTC", "21")
    assert composer.frame.decoded.packets[0].values["NID_NTC"] == 21
    add(composer, 16)
    enter(desk, composer, "STM-16/V_STMMAX", "16")
    (row,) = composer.form.findItems("V_STMMAX", Qt.MatchFlag.MatchRecursive)
    assert row.text(MEANING) == "80 km/h"
    enter(desk, composer, "STM-16/V_STMMAX", "999")
    assert "does not fit V_STMMAX" in composer.warning.text()
    assert composer.frame is None
    desk.click(composer.form.buttons["STM-16/remove"])
    assert composer.frame.decoded.summary.startswith("STM-5")
    assert not composer.send.isEnabled()
    assert composer.hint.text() == "Start free play to send it."


def test_a_wrong_length_goes_only_after_the_warning(playing):
    composer = opened(playing)
    enter(playing, composer, "STM-15/L_PACKET", "24")
    payload = composer.frame.payload
    for choice in ("Cancel", "Send anyway"):
        assert not sent(playing, payload)
        playing.click(composer.send)
        box = playing.dialog()
        assert "L_PACKET is 24" in box.text()
        playing.click(next(each for each in box.buttons() if each.text().replace("&", "") == choice))
    playing.until(lambda: len(sent(playing, payload)) == 1 and playing.workbench.trace.findings)


@pytest.mark.parametrize("text", ["14 06 0f 00 cc 00", "0x14,0x06,0x0f,0,0xcc,0", "\\x14\\x06\\x0f\\x00\\xcc\\x00"])
def test_hex_fills_the_form_and_what_is_ambiguous_is_refused_with_its_position(desk, text):
    composer = opened(desk)
    QTest.keyClicks(composer.hex, text)
    assert composer.form.editors["STM-15/NID_STMSTATE"].currentText() == "FA"
    assert composer.hex.toPlainText() == text
    composer.hex.setPlainText("14060")
    assert composer.frame is None
    assert "odd" in composer.warning.text()


def test_a_message_is_repeated_until_it_is_stopped(playing):
    composer = opened(playing)
    add(composer, 18)
    composer.period.setValue(100)
    playing.click(composer.repeat)
    playing.until(lambda: len(sent(playing, composer.frame.payload)) >= 3 and composer.halt.isVisible())
    assert composer.hint.text() == "STM-15 DA, STM-18 every 0.1 s"
    playing.click(composer.halt)
    playing.until(lambda: not composer.halt.isVisible())


def test_a_message_of_the_trace_is_sent_again_with_an_edit(playing):
    playing.click(playing.window.play.desk.buttons["brake emergency"])
    playing.until(lambda: signals(playing)["emergency_brake"])
    playing.click_arrow("STM-15 DA, STM-128")
    playing.press("Ctrl+Shift+K")
    composer = playing.window.play.composer
    assert composer.sap.currentData() == Sap.BIU
    enter(playing, composer, "STM-128/M_BIEB_CMD", "release")
    playing.click(composer.send)
    playing.until(lambda: playing.workbench.selection is None and not signals(playing)["emergency_brake"])


def test_a_composed_telegram_reaches_the_onboard_and_is_kept_as_a_favourite(playing):
    playing.click(playing.window.play.desk.telegram)
    composer = playing.window.play.composer
    add(composer, 41)
    enter(playing, composer, "Packet 41/D_LEVELTR", "now")
    enter(playing, composer, "Packet 41/M_LEVELTR", "L0")
    frame = composer.frame
    playing.click(composer.keep)
    naming = playing.dialog(QInputDialog)
    naming.setTextValue("To level 0")
    naming.accept()
    playing.until(lambda: composer.favourites.currentText() == "To level 0")
    composer.hex.setPlainText("00")
    composer.favourites.activated.emit(0)
    assert (composer.frame, frame.kind) == (frame, Kind.BALISE)
    playing.click(composer.send)
    playing.until(lambda: playing.workbench.state.level == "L0")
    playing.click(composer.forget)
    playing.until(lambda: not composer.favourites.count())
    assert read_favourites() == []


def test_two_packets_of_one_kind_change_places_with_their_values(desk):
    composer = opened(desk)
    add(composer, 39)
    add(composer, 39)
    enter(desk, composer, "STM-39 #2/NID_XMESSAGE", "7")
    desk.click(composer.form.buttons["STM-39 #2/up"])
    desk.until(lambda: composer.form.editors["STM-39/NID_XMESSAGE"].text() == "7")
    assert [each.values["NID_XMESSAGE"] for each in composer.frame.decoded.packets] == [7, 0]


def test_on_a_bus_a_message_can_go_with_a_wrong_crc(open_desk):
    desk = open_desk(pace="5×")
    desk.workbench.settings = replace(desk.workbench.settings, bus="sim:")
    start(desk)
    composer = opened(desk)
    desk.until(composer.spoil.isVisible)
    composer.spoil.setCurrentText("Wrong CRC")
    desk.click(composer.send)
    desk.until(lambda: any(getattr(event.body, "status", "") == "crc" for event in desk.workbench.trace.events()))

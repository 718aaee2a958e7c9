"""The views on an import, which has no executions, no signals, and several STMs."""

import pytest
from PySide6.QtTest import QTest

from core.language import default_values, encode_message, packet_def
from core.layers import fdl, sll
from core.layers.sll import Command, Route
from core.views.lanes import fold_lanes
from drivers.captures.files import examine
from stmbench.logs.importing import import_files
from stmbench.logs.jobs import Listen
from tests.core.layers.wire import ODOMETER, Wire
from tests.drivers.captures import forms
from tests.stmbench_api.logs.test_listening import Gateway

CONTROL, DMI, BIU, OTHER = Route(90, 2, 33), Route(90, 2, 4), Route(90, 2, 38), Route(55, 2, 33)
SHOWN = 0b1000000001


def message(nid_stm, packets):
    return encode_message(nid_stm, [(nid, default_values(packet_def(nid), values)) for nid, values in packets])


def says(nid_stm, state, *packets):
    return message(nid_stm, [(15, {"NID_STMSTATE": state}), *packets])


def two_stms():
    """STM 20 is in charge, brakes and fills the display. STM 21 joins at an address that does not tell its number."""
    wire = Wire(tokens=True).data(CONTROL, says(20, "DA")).wait(1).connect(OTHER).data(OTHER, says(21, "PO"))
    wire.data(CONTROL.back, message(20, [(5, {"M_LEVEL": "NTC", "NID_NTC": 20, "M_MODESTM": "SN"})]))
    for second in range(8):
        wire.data(ODOMETER, message(255, [(8, {"V_EST": 300 * second, "D_EST": 150 * second**2})])).wait(1)
    button = {"NID_BUTTON": 1, "NID_BUTPOS": 1, "M_BUT_ATTRIB": SHOWN, "NID_ICON": 0, "X_CAPTION": "Free"}
    lamps = [
        {"NID_INDICATOR": at, "NID_INDPOS": at, "M_IND_ATTRIB": SHOWN | 8 * 2, "NID_ICON": 0, "X_CAPTION": "1000"}
        for at in (1, 24)
    ]
    text = {"NID_XMESSAGE": 7, "M_XATTRIBUTE": 1, "Q_ACK": 1, "X_TEXT": "Signal at danger"}
    sound = {"NID_SOUND": 1, "Q_SOUND": 1, "segments": [{"M_FREQ": 20, "T_SOUND": 5}]}
    wire.data(DMI, says(20, "DA", (32, {"buttons": [button]}), (35, {"indicators": lamps}), (38, text)))
    wire.data(DMI, says(20, "DA", (43, {"V_PERMIT": 60, "Q_DISPLAY_PS": 3}), (46, {"sounds": [sound]})))
    wire.data(BIU, says(20, "DA", (128, {"M_BIEB_CMD": 1, "M_BISB_CMD": 2}))).wait(1)
    wire.data(Route(55, 2, 38), says(21, "PO", (128, {"M_BIEB_CMD": 2, "M_BISB_CMD": 2})))
    wire.data(DMI.back, message(20, [(40, {"NID_XMESSAGE": 7})])).wait(1)
    wire.data(DMI, says(20, "DA", (39, {"NID_XMESSAGE": 7}))).send(CONTROL, Command.IDLE, skip=1).raw(b"\x00\x01")
    return wire.disconnect(OTHER.back, True, sll.Reason.IDLE_TIMEOUT).wait(1).data(CONTROL, says(20, "FA")).wait(1)


@pytest.fixture
def rack(desk, tmp_path):
    (tmp_path / "rack.pcap").write_bytes(forms.pcap(two_stms().frames))
    desk.workbench.show_recording(import_files([examine(tmp_path / "rack.pcap")], tmp_path / "rack.stmrec"))
    settle(desk)
    return desk


def settle(desk):
    desk.workbench.tick()
    desk.until(lambda: desk.window.diagram.taken == len(desk.workbench.trace))


def texts(desk):
    settle(desk)
    return [row.text for row in desk.arrows]


def test_the_diagram_has_a_lifeline_for_each_stm_and_shows_nothing_twice(rack):
    lifelines = rack.window.diagram.diagram.lifelines
    assert [(each.caption, each.under_test) for each in lifelines] == [
        (caption, False) for caption in ("On-board", "STM 20", "STM 21")
    ]
    arrows = {row.text: (row.source, row.target) for row in rack.arrows}
    assert arrows["STM Control, SL 4 Connect Request: idle time-out 3000 ms"] == ("STM 21", "On-board")
    assert arrows["STM Control, SL 4 final Disconnect: idle time-out"] == ("On-board", "STM 21")
    assert [text for text in arrows if "Data" in text or text in ("token", "connect", "final disconnect")] == []
    assert arrows["DMI 1, STM-40 #7"] == ("On-board", "STM 20")
    assert any(text.startswith("error of STM 21: STM-128") for text in arrows)
    rack.workbench.set_fold_periodic(False)
    assert {"token", "acknowledgement", "STM Control, SL 4 Data: STM-15 FA", "STM-15 FA"} <= set(texts(rack))
    assert rack.window.diagram.diagram.lifelines == lifelines


@pytest.mark.parametrize(
    ("text", "listed"),
    [("", "STM-15 FA"), ("time > 1", "STM-15 FA"), ("address == 90", "SL 4 Data: STM-15 FA")],
)
def test_the_table_lists_a_message_once_whatever_the_filter(rack, text, listed):
    rack.workbench.set_filter(text)
    rows = rack.window.view("trace").table.rows
    while rows.searched < rows.extent.stop:
        rows.take()
    rows.announce()
    assert [row[5] for row in rack.listed if row[5].endswith("STM-15 FA")] == [listed]


def test_a_message_opens_from_the_fdl_header_down_and_a_field_of_a_layer_makes_a_filter(rack):
    rack.click_arrow("STM-15 FA")
    inspector = rack.window.view("inspector")
    tree = inspector.fields
    layers = [tree.topLevelItem(index).text(0) for index in range(tree.topLevelItemCount())]
    assert layers == ["PROFIBUS FDL", "Safe Link Layer", "Safe Time Layer", "Message"]
    rack.click_item(tree, inspector.item("NID_STM"))
    assert (inspector.bits.lit, inspector.bits.data[11]) == (range(88, 96), 20)
    inspector.bits.bit_clicked.emit(8 * 5)
    assert tree.currentItem().text(0) == "Source"
    rack.click(inspector.filter_button)
    assert rack.workbench.filter.text == "source == 90"
    assert "STM Control, SL 4 Data: STM-15 FA" in texts(rack)


def test_a_gap_shows_on_its_telegram_and_blames_no_device(rack):
    rack.click_arrow("Idle (after a gap)")
    assert "warning, laid to the line or its log" in rack.window.view("inspector").findings.text()


def test_pasted_hex_may_be_a_frame_or_a_telegram(desk):
    inspector, telegram = desk.window.view("inspector"), sll.encode(CONTROL, 4, Command.IDLE, 7)
    QTest.keyClicks(inspector.hex, sll.frame(CONTROL, sll.encode(CONTROL, 4, Command.IDLE, 7, crc_error=1)).hex())
    assert inspector.item("CRC").text(2) == "wrong"
    assert "error of the STM" in inspector.findings.text()
    inspector.hex.setText(telegram.hex())
    assert (inspector.heading.text(), inspector.findings.text()) == ("SL 4 Idle", "")
    inspector.hex.setText(fdl.token(2, 90).hex())
    inspector.hex_kind.setCurrentText("FDL frame")
    assert inspector.heading.text() == "token"


def test_the_lamps_show_what_the_stm_in_charge_commands(rack):
    rack.click_arrow("STM-40")
    lamps = rack.window.lamps
    tiles = (lamps.device, lamps.emergency_brake, lamps.service_brake, lamps.states)
    assert [(tile.reading.caption, tile.reading.value) for tile in tiles] == [
        ("Imported", "rack.pcap"),
        ("STM: emergency", "APPLIED"),
        ("STM: service", "released"),
        ("STM states", "20 DA · 21 PO"),
    ]


def test_the_plots_have_speed_and_states_and_no_lane_for_a_signal(rack):
    lanes = fold_lanes(rack.workbench.trace)
    keys = "speed distance stm_emergency_brake stm_service_brake mode level stm:20 stm:21"
    assert [lane.key for lane in lanes.lanes] == keys.split()
    assert lanes["stm:20"].values == ["DA", "FA"]


def test_the_driver_display_draws_what_the_stm_asked_for_and_says_so(rack):
    rack.press("Ctrl+D")
    view = rack.window.display.window.view
    rack.click_arrow("STM-43")
    shown = view.shown
    assert ([each.caption for each in (*shown.buttons, *shown.indicators)], len(shown.sounds)) == (["Free", "1000"], 1)
    assert [(each.text, each.acknowledge) for each in shown.texts] == [("Signal at danger", True)]
    assert (shown.supervision.permitted.speed, round(shown.speed), shown.unreadable) == (60, 76, ())
    assert view.strip.badge == "REQUESTED"
    assert "STM 20, in DA, asked for. It is no evidence" in view.strip.text
    assert "1 object outside" in view.strip.text
    rack.click_arrow("STM-40")
    assert ([each.acknowledge for each in view.shown.texts], view.shown.sounds) == ([False], ())
    rack.click_arrow("STM-39")
    assert (view.shown.texts, len(view.shown.buttons)) == ((), 1)
    rack.click_arrow("STM-15 FA")
    assert (view.shown.buttons, view.shown.supervision) == ((), None)


def test_the_views_follow_a_live_bus(desk):
    frames = [frame for time, frame in two_stms().frames if time < 10_500_000]
    desk.runner.perform(Listen(Gateway(b"".join(frames), hang_up=False).url))
    desk.until(lambda: desk.window.diagram.diagram and any("STM-40" in row.text for row in desk.arrows))
    desk.window.display.show()
    lamps, display = desk.window.lamps, desk.window.display.window
    assert [each.caption for each in desk.window.diagram.diagram.lifelines] == ["On-board", "STM 20", "STM 21"]
    assert (lamps.device.reading.caption, lamps.emergency_brake.reading.value) == ("Listening", "APPLIED")
    assert (display.view.strip.badge, [each.caption for each in display.view.shown.buttons]) == ("REQUESTED", ["Free"])
    assert not display.view.takes_input
    desk.runner.stop()
    desk.finish()

import random

import pytest

from core.adaptor import codec
from core.adaptor.framing import LengthSplitter, Noise, OutOfStep, SerialSplitter, encapsulated
from core.adaptor.outputs import fault_of
from core.adaptor.tables import message_defs
from core.language import EncodeError, variable
from core.views.adaptor import message_text
from core.views.nodes import message_nodes
from tests.core.adaptor.packing import message, message_fields, record, record_fields
from tests.core.language.bits import pack

ON_TCP = bytes.fromhex("01 00 70 00 00 00 1B")
ON_SERIAL = bytes.fromhex("02 30 31 30 30 37 30 30 30 30 30 30 30 31 42 37 35 03")

TRAIN = "V_MAXTRAIN:7=32 NC_CDTRAIN:4=2 NC_TRAIN:15=4 L_TRAIN:12=400 T_TRACTION_CUT_OFF:12=20 M_BRAKE_POSITION:2=1"
VEHICLE = """M_LOADINGGAUGE:8=1 N_AXLE:10=4 M_AXLELOADCAT:7=2 N_ITER:5=2 M_VOLTAGE:4=0 M_VOLTAGE:4=1 NID_CTRACTION:10=9
    N_ITER:5=1 NID_NTC:8=20 M_AIRTIGHT:2=1"""
LAMBDA = f"""{TRAIN} M_NOM_ROT_MASS:5=7 Q_BRAKE_CAPT_TYPE:1=0 M_BRAKE_PERCENTAGE:8=135 N_BRAKE_CONF:4=0
    M_BRAKE_LAMBDA_CONF:3=5 T_BRAKE_SERVICE:12=80 T_BRAKE_SERVICE:12=90 {VEHICLE}"""
GAMMA = f"""{TRAIN} M_NOM_ROT_MASS:5=16 Q_BRAKE_CAPT_TYPE:1=1 N_BRAKE_CONF:4=0 M_BRAKE_GAMMA_CONF:4=9
    T_BRAKE_EMERGENCY:12=60 N_BRAKE_SECTIONS:3=1 V_BRAKE_EMERGENCY_COMP:10=0 A_BRAKE_EMERGENCY_COMP:8=110
    {"M_KDRY_RST:5=18 " * 10} M_KWET_RST:5=17 T_BRAKE_SERVICE:12=80 N_BRAKE_SECTIONS:3=1 V_BRAKE_SERVICE_COMP:10=0
    A_BRAKE_SERVICE_COMP:8=90 {VEHICLE}"""
FITTED = """M_REGENERATIVEBRAKE:2=3 M_EDDYCURRENTBRAKE:2=2 M_MAGNETICSHOEBRAKE:2=1 M_ELECTROPNEUMATICBRAKE:2=2
    Q_SPECADDBRAKEINDADH:1=0 Q_TRACTIONCUTOFFINTERFACE:1=1 Q_SERVICEBRAKEINTERFACE:1=1 Q_SERVICEBRAKEFEEDBACK:1=0"""
AHEAD = "D_TEST_TO_START:32=-500 D_TEST_TO_END:32=70000"
MESSAGES = {
    1: "T_TEST:32=1 M_STARTTEST:2=2",
    2: "T_TEST:32=70000 M_POWERUPEVC:2=1",
    3: "T_TEST:32=5 M_SYSTEMFAILURE:2=2",
    4: "T_TEST:32=5 NID_TEST_MESSAGE_ACK:8=3",
    5: "T_TEST:32=5 M_ISOLATION_CM:2=1",
    10: """M_SLEEPING_ST:2=2 M_PASSIVESHUNTING_ST:2=1 M_NONLEADING_ST:2=2 M_CAB_ST:3=3 M_DIRECTIONCONTROLLER_ST:3=2
        M_TRAININTEGRITY_ST:2=2 M_TRACTION_ST:2=1""",
    11: "M_ISOLATION_ST:2=2",
    12: "M_SETSPEED_ST:2=1 V_SETSPEED:10=120",
    20: """M_REGENERATIVEBRAKE_ST:2=1 M_EDDYCURRENTBRAKE_ST:2=2 M_MAGNETICSHOEBRAKE_ST:2=0
        M_ELECTROPNEUMATICBRAKE_ST:2=3 M_ADDITIONALBRAKE_ST:2=1""",
    21: "P_BRAKEPRESSURE:6=50",
    22: "M_SERVICEBRAKE_CM:2=2 M_EMERGENCYBRAKE_CM:2=1",
    23: "M_REGENERATIVEBRAKE_CM:2=1 M_EDDYCURRENTBRAKE_CM:3=5 M_MAGNETICSHOEBRAKE_CM:2=2",
    24: f"M_SPECIALBRAKE_CM:3=4 {AHEAD}",
    30: "M_TRAINDATAENTRYTYPE:3=2",
    31: LAMBDA,
    32: FITTED,
    40: "M_PANTOGRAPH_CM:2=1 M_AIRTIGHTNESS_CM:2=2 M_MAINPOWERSWITCH_CM:2=2 M_TRACTIONCUTOFF_CM:2=1",
    41: f"M_TEST_TRACKCOND:3=3 {AHEAD}",
    50: "M_VOLTAGE:4=2 NID_CTRACTION:10=5 D_TEST_TO_START:32=9",
    51: f"M_PLATFORM:4=7 Q_PLATFORM:2=1 {AHEAD}",
    52: "M_CURRENT:10=60 D_TEST_TO_START:32=9",
    60: "T_TEST:32=9 Q_TEST_DIST:2=1 D_TEST:32=123456 Q_TEST_VEL:2=2 V_TEST:18=11111 Q_TEST_ACC:2=1 A_TEST:12=500",
    70: "M_COLDMOVEMENT:2=2",
    80: "M_TRAINDATAENTRYTYPE:3=3",
    81: GAMMA,
    82: FITTED,
}
RECORDS = {
    "JRU-1 General message SB L1": (1, ""),
    "JRU-3 Emergency brake commanded": (3, "M_BRAKE_COMMAND_STATE:1=1"),
    "JRU-11 Driver's action ack-SN": (11, "M_DRIVERACTIONS:8=0b00011100"),
    "JRU-11 Driver's action level-NTC": (11, "M_DRIVERACTIONS:8=0b00100110"),
    "JRU-14 STM 20 final disconnection": (
        14,
        "NID_STMX:8=20 NID_STMEVENT:2=0 M_DISCSENDER:1=1 M_DISCTYPE:1=0 M_DISCREASON:8=3",
    ),
    "JRU-14 STM 20 shows failed": (14, "NID_STMX:8=20 NID_STMEVENT:2=1 STM_SYSTEM_STATUS_MESSAGE:4=0b0100"),
    "JRU-14 STM 20 STM-15 FA": (14, "NID_STMX:8=20 NID_STMEVENT:2=2 NID_PACKET:8=15 L_PACKET:13=25 NID_STMSTATE:4=8"),
    'JRU-18 Plain text shown "Zü"': (18, "L_TEXT:8=2 X_TEXT:8=0x5A X_TEXT:8=0xFC"),
    "JRU-21 DMI symbols LE01 MO13 ST01 LS01": (21, f"DMI_SYMB_STATUS:87={sum(2 ** (n - 1) for n in (1, 28, 38, 87))}"),
    "JRU-23 System status messages runaway_movement": (23, "SYSTEM_STATUS_MESSAGE:23=0b100000"),
}


def read(data):
    return [(each.name, each.bits, each.raw) for each in codec.decode(data).fields]


def test_the_worked_examples_of_the_standard():
    assert codec.encode(1, {"T_TEST": 1, "M_STARTTEST": "stop"}) == ON_TCP
    assert codec.decode(ON_TCP).summary == "SIM-1 stop"
    assert encapsulated(ON_TCP) == ON_SERIAL
    assert SerialSplitter().feed(ON_SERIAL) == [ON_TCP]


def test_every_message_of_table_14_is_tried_here():
    assert {each.nid for each in message_defs()} == {*MESSAGES, 90}


@pytest.mark.parametrize("number", MESSAGES)
def test_a_message_has_the_standards_layout_in_both_directions(number):
    data = message(number, MESSAGES[number])
    decoded = codec.decode(data)
    assert (read(data), decoded.findings) == (message_fields(number, MESSAGES[number]), ())
    values = {name: value for name, value in decoded.packets[0].values.items() if not name.endswith("MESSAGE")}
    assert codec.encode(number, values) == data


@pytest.mark.parametrize("text", RECORDS)
def test_a_record_has_the_standards_layout(text):
    data = record(*RECORDS[text])
    assert read(data)[2:] == record_fields(*RECORDS[text])
    assert (message_text(codec.decode(data)), codec.decode(data).findings) == (text, ())


@pytest.mark.parametrize("number", [2, 20, 77, 255])
def test_another_record_is_passed_over_by_its_length_after_its_header(number):
    decoded = codec.decode(record(number, "ANYTHING:200=12345"))
    assert decoded.packets[1].values["M_MODE"] == 6
    assert [each.code for each in decoded.findings] == ["skipped-packet"]


def test_a_wrong_length_or_a_spare_value_is_told():
    short = record_fields(3, "M_BRAKE_COMMAND_STATE:1=1")
    short[1] = ("L_MESSAGE", 11, 40)
    assert "L_MESSAGE is 40" in fault_of(codec.decode(message(90, [("", 8, byte) for byte in pack(short)])))
    assert "cut short" in fault_of(codec.decode(message(60, "T_TEST:32=1")))
    assert "too many for padding" in fault_of(codec.decode(message(11, "A:2=1 B:16=0")))
    assert not codec.decode(message(30, "M_TRAINDATAENTRYTYPE:3=5")).ok
    with pytest.raises(EncodeError, match="M_POWERUPEVC is missing"):
        codec.encode(2, {"T_TEST": 0})


def test_no_bytes_make_the_decoder_or_its_views_fail():
    chance = random.Random(94)
    samples = [message(*each) for each in MESSAGES.items()] + [record(*each) for each in RECORDS.values()]
    for _ in range(2000):
        data = bytearray(chance.choice(samples))
        data[chance.randrange(len(data))] = chance.randrange(256)
        decoded = codec.decode(bytes(data[: chance.choice([None, chance.randrange(len(data))])]))
        assert message_text(decoded)
        assert all(node.bits.stop <= 8 * len(decoded.data) for node in message_nodes(decoded))


@pytest.mark.parametrize("step", [1, 2, 7, 1000])
def test_the_same_messages_come_however_the_stream_is_split(step):
    sent = [ON_TCP, message(22, MESSAGES[22]), record(1)]
    for splitter, stream in ((LengthSplitter(), b"".join(sent)), (SerialSplitter(), b"".join(map(encapsulated, sent)))):
        assert [each for at in range(0, len(stream), step) for each in splitter.feed(stream[at : at + step])] == sent
        assert not splitter.within_message


@pytest.mark.parametrize(
    ("before", "cause"),
    [
        (b"noise\x03", "stray bytes"),
        (ON_SERIAL[:9], "broke off"),
        (ON_SERIAL.replace(b"75", b"76"), "wrong checksum"),
        (b"\x02GG00\x03", "hex digits"),
        (b"\x02" + b"0" * 9000, "no ETX"),
    ],
)
def test_damage_on_the_serial_line_is_told_once_and_the_next_frame_is_read(before, cause):
    noise, good = SerialSplitter().feed(before + ON_SERIAL)
    assert isinstance(noise, Noise)
    assert cause in noise.cause
    assert good == ON_TCP


def test_an_impossible_length_ends_a_tcp_stream_after_what_came_before():
    splitter = LengthSplitter()
    assert splitter.feed(ON_TCP + bytes(5)) == [ON_TCP]
    with pytest.raises(OutOfStep):
        splitter.feed(b"")


def test_stm_176_has_the_units_of_subset_027():
    assert variable("T_BRAKE_SERVICE").meaning(4095) == variable("T_BRAKE_EMERGENCY").meaning(4095) == "204.75 s"
    assert variable("T_TRACTION_CUT_OFF").meaning(4095) == "40.95 s"
    assert [variable("M_BRAKE_POSITION").is_legal(raw) for raw in range(4)] == [True, True, True, False]

"""Signals and test messages, against bits packed from the standard: both ends share one table."""

import pytest

from core.adaptor import codec
from core.adaptor.inputs import Inputs
from core.adaptor.outputs import Outputs
from core.clock import SECOND
from tests.core.adaptor.packing import NTC, SN, message, record

RELEASED = "M_PANTOGRAPH_CM:2=2 M_AIRTIGHTNESS_CM:2=2 M_MAINPOWERSWITCH_CM:2=2 M_TRACTIONCUTOFF_CM:2=2"


@pytest.fixture
def hear():
    outputs = Outputs({20: "NTC-A"})
    outputs.powered()
    return lambda data: outputs.read(codec.decode(data))


def test_inputs_have_the_values_of_the_standard():
    inputs = Inputs(frozenset({"TDA"}), origin=SECOND)
    assert inputs.message(2 * SECOND, "power", True) == message(2, "T:32=100 UP:2=1")
    assert inputs.message(2 * SECOND, "onboard_isolation", True) == message(5, "T:32=100 ISOLATE:2=1")
    assert inputs.message(0, "cab", "B") == message(10, "SL:2=0 PS:2=2 NL:2=0 CAB:3=3 DIR:3=0 WHOLE:2=2 TRACTION:2=0")
    for name, value in {"sleeping": True, "non_leading": False, "traction": True}.items():
        inputs.message(0, name, value)
    wanted = message(10, "SL:2=1 PS:2=2 NL:2=2 CAB:3=3 DIR:3=3 WHOLE:2=2 TRACTION:2=1")
    assert inputs.message(0, "direction", "backward") == wanted
    train = inputs.message(0, "train_parameters", {"length": 300, "max_speed": 120, "brake_percentage": 90})
    assert codec.decode(train).summary == "TDA-2 300 m 120 km/h"


def test_odometry_follows_a_ramp_forward_and_a_run_backward():
    inputs = Inputs(frozenset(), origin=0)
    inputs.message(0, "motion", {"speed": 36, "acceleration": 0.5})
    assert inputs.odometry(10 * SECOND) == message(60, "T:32=1000 Q:2=1 D:32=2500 Q:2=1 V:18=5000 Q:2=2 A:12=500")
    inputs.message(20 * SECOND, "direction", "backward")
    assert inputs.odometry(40 * SECOND) == message(60, "T:32=4000 Q:2=2 D:32=10000 Q:2=2 V:18=10000 Q:2=2 A:12=0")


def test_a_brake_is_told_when_it_changes_and_a_fail_state_is_no_release(hear):
    assert dict(hear(message(22, "SB:2=2 EB:2=1"))) == {"emergency_brake": True, "service_brake": False}
    assert hear(message(22, "SB:2=1 EB:2=1")) == [("service_brake", True)]
    assert dict(hear(message(22, "SB:2=0 EB:2=3"))) == {"emergency_brake": None, "service_brake": None}


def test_train_commands_are_known_only_once_both_messages_have_come(hear):
    def commanded(data):
        return {key for key, on in dict(hear(data))["train_commands"].items() if on}

    assert hear(message(40, RELEASED)) == [("traction_cut_off", False)]
    assert commanded(message(23, "REGENERATIVE:2=1 EDDY:3=6 SHOE:2=2")) == {"regenerative_brake_inhibited"}
    assert commanded(message(23, "R:2=2 EDDY:3=1 S:2=2")) == {"eddy_current_service_inhibited"}
    hear(message(23, "R:2=2 EDDY:3=2 S:2=2"))
    assert commanded(message(23, "R:2=2 EDDY:3=4 S:2=2")) == {"eddy_current_emergency_inhibited"}
    assert commanded(message(40, "PANTOGRAPH:2=1 AIR:2=2 SWITCH:2=1 CUT:2=2")) > {
        "pantograph_lowered",
        "main_switch_open",
    }


def test_the_header_gives_mode_and_level_and_record_26_the_national_system(hear):
    def status(data):
        return [(value["mode"], value["level"]) for name, value in hear(data) if name == "jru"]

    assert status(record(20, "ANY:64=0")) == [("SB", "L1")]
    assert status(record(1)) == []
    assert status(record(1, mode=SN, level=NTC)) == [("SN", None)]
    assert status(record(26, "NID_NTC:8=20", mode=SN, level=NTC)) == [("SN", "NTC 20")]


def test_stm_records_become_jru_values_and_status_messages_become_texts(hear):
    hear(record(1))
    ordered = hear(record(14, "STM:8=20 EVENT:2=2 NID:8=14 L:13=25 ORDER:4=8"))
    assert ordered == [("jru", {"event": "packet", "nid_stm": 20, "packet": 14, "state": "FA"})]
    assert dict(hear(record(14, "STM:8=20 EVENT:2=0 SENDER:1=0 TYPE:1=1 REASON:8=0")))["jru"] == {
        "event": "disconnection", "nid_stm": 20, "sender": "stm", "final": False,
    }  # fmt: skip
    assert dict(hear(record(14, "STM:8=20 EVENT:2=1 SHOWN:4=0b0010")))["jru_texts"] == [{"text": "NTC-A needs data"}]
    assert dict(hear(record(14, "STM:8=20 EVENT:2=1 SHOWN:4=0")))["jru_texts"] == []


def test_symbols_give_what_the_dmi_specification_says(hear):
    level_2, level_1_to_acknowledge, full_supervision, brake = 4, 11, 26, 38
    bits = sum(2 ** (bit - 1) for bit in (level_2, level_1_to_acknowledge, full_supervision, brake))
    shown = dict(hear(record(21, f"SYMBOLS:87={bits}")))["jru_symbols"]
    wanted = {"mode": "FS", "level": "L2", "announcement": "L1", "acknowledge": "level", "brake": True}
    assert {key: value for key, value in shown.items() if value} == wanted


def test_texts_are_unknown_unless_the_records_were_seen_from_power_on():
    assert "jru_texts" not in dict(Outputs({}).read(codec.decode(record(1))))

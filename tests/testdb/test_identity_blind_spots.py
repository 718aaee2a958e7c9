"""Behaviour that lies between the rows of the tables. Each test meddles with what a sound device sends."""

from dataclasses import replace

import pytest

from core.clock import MS, SECOND
from core.language import encode_message
from core.trace.frames import Frame, Sap
from core.trace.verdict import Verdict
from tests.core.engine.rig import carries, is_signal, on_wire


def fails_at(case, side, meddle):
    result, _ = on_wire(case, side, meddle=meddle)
    assert result.verdict == Verdict.FAIL, result.reason
    return result.reason.partition(":")[0].partition(" (")[0]


def values(arrival, nid_packet):
    packets = arrival.frame.decoded.packets if carries(arrival, nid_packet) else ()
    return next((each.values for each in packets if each.nid == nid_packet), {})


def with_texts(arrival, texts, later=0):
    return replace(arrival, time=arrival.time + later, frame=Frame.signal("dmi_texts", texts))


@pytest.mark.parametrize(
    ("case", "side", "is_cause"),
    [
        ("10a.4", "onboard", lambda arrival: values(arrival, 14).get("NID_STMSTATEORDER") == 4),
        ("10b.4", "stm", lambda arrival: carries(arrival, 179)),
    ],
)
def test_a_disconnection_before_the_row_that_forbids_it_fails(case, side, is_cause):
    def disconnect(wire, arrival):
        if not is_cause(arrival):
            return [arrival]
        return [arrival, replace(arrival, frame=Frame.disconnect(arrival.frame.nid_stm, Sap.CONTROL, final=False))]

    assert fails_at(case, side, disconnect) == "end condition"


@pytest.mark.parametrize(("case", "step"), [("10a.5", 9), ("10b.1", 10), ("10e.4", 10)])
def test_the_values_of_the_first_round_do_not_pass_for_those_of_the_second(case, step):
    sent = []

    def send_again(wire, arrival):
        if len(values(arrival, 180).get("items", ())) != 5:
            return [arrival]
        sent.append(arrival.frame)
        return [replace(arrival, frame=sent[0])]

    assert fails_at(case, "onboard", send_again) == f"step {step}"


def test_a_stop_to_the_stm_that_still_waits_for_the_driver_fails():
    stop = Frame.data(20, Sap.CONTROL, encode_message(20, [(184, {"M_DATAENTRYFLAG": 0})]))

    def stop_both(wire, arrival):
        stops_x2 = values(arrival, 184).get("M_DATAENTRYFLAG") == 0 and arrival.frame.nid_stm == 21
        return [arrival, replace(arrival, frame=stop)] if stops_x2 else [arrival]

    assert fails_at("10e.3", "onboard", stop_both) == "step 7a"


def test_a_data_need_that_is_hidden_at_once_and_deleted_within_ts18_passes():
    failed = []

    def delete_late(wire, arrival):
        if not is_signal(arrival, "dmi_texts"):
            return [arrival]
        texts = arrival.frame.json()["value"]
        if any(text.get("acknowledge") for text in texts):
            failed.append(arrival.time)
        elif failed and (left := failed[0] + 1500 * MS - arrival.time) > 0:
            return [with_texts(arrival, [*texts, {"text": "NTC-A needs data"}]), with_texts(arrival, texts, left)]
        return [arrival]

    result, _ = on_wire("10d.2", "onboard", meddle=delete_late)
    assert failed and result.verdict == Verdict.PASS, result.reason


@pytest.mark.parametrize(("case", "step"), [("7h.3", "8a"), ("7h.4", "7a")])
def test_a_text_of_the_stm_that_is_only_hidden_by_its_failure_message_fails(case, step):
    failed = []

    def keep_text(wire, arrival):
        if not is_signal(arrival, "dmi_texts"):
            return [arrival]
        texts = arrival.frame.json()["value"]
        if any(text.get("acknowledge") for text in texts):
            failed.append(arrival.time)
        elif failed:
            return [with_texts(arrival, [*texts, {"text": "THIS IS A MESSAGE FROM STM IN HS", "source": "stm"}])]
        return [arrival]

    assert fails_at(case, "onboard", keep_text) == f"step {step}"


def test_a_time_out_that_outlives_the_reconnection_and_deletes_the_new_objects_fails():
    def run_on(wire, arrival):
        if not carries(arrival, 1) or arrival.frame.sap == Sap.ODOMETER:
            return [arrival]
        return [arrival, replace(arrival, time=arrival.time + SECOND, frame=Frame.signal("dmi_buttons", []))]

    assert fails_at("7h.9", "onboard", run_on) == "step 16"

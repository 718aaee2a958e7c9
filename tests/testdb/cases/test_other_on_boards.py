"""Identities 003, 004 and 009 with on-boards that differ from the reference: legal ones pass, and wrong ones do not."""

from dataclasses import replace

import pytest

from core.clock import SECOND
from core.language import encode_message
from core.language.names import Nid
from core.trace.frames import Frame, Kind
from core.trace.verdict import Verdict
from tests.core.engine.rig import Rig, carries, is_signal, on_wire
from tests.running import shipped


def late_status(wire, arrival):
    """STM-5 comes in a message of its own, 3 s after the order."""
    if not carries(arrival, Nid.ETCS_STATUS):
        return [arrival]
    frame = arrival.frame
    return [
        replace(
            arrival,
            time=arrival.time + (3 * SECOND if packet.nid == Nid.ETCS_STATUS else 0),
            frame=replace(frame, payload=encode_message(frame.nid_stm, [(packet.nid, packet.values)])),
        )
        for packet in frame.decoded.packets
    ]


def with_texts(change):
    def meddle(wire, arrival):
        if not is_signal(arrival, "dmi_texts"):
            return [arrival]
        return [replace(arrival, frame=Frame.signal("dmi_texts", change(arrival.frame.json()["value"])))]

    return meddle


@pytest.mark.parametrize("case", ["3a.5", "3b.9", "4c.1"])
def test_a_late_status_does_not_make_the_state_report_late(case):
    result, _ = on_wire(case, "onboard", meddle=late_status)
    assert result.verdict == Verdict.PASS


@pytest.mark.parametrize("case", ["3b.1", "3b.3", "3b.6", "3b.9", "3e.1"])
def test_an_on_board_that_ignores_the_preset_speed_has_not_failed(case):
    rig = Rig("onboard")
    send = rig.wire.send

    def without_speed(frame):
        if frame.kind == Kind.SIGNAL and frame.json()["name"] == "preset":
            frame = Frame.signal("preset", frame.json()["value"] | {"max_speed": None})
        return send(frame)

    rig.wire.send = without_speed
    rig.run(shipped().select([case], "onboard"))
    (result,) = rig.trace.results
    assert result.verdict == Verdict.INCONCLUSIVE
    assert "where the case needs dmi_limits" in result.reason


def test_a_failure_may_hide_the_other_texts_until_it_is_acknowledged():
    alone = with_texts(lambda texts: [each for each in texts if each.get("acknowledge")] or texts)
    result, _ = on_wire("9b.3", "onboard", meddle=alone)
    assert result.verdict == Verdict.PASS


def test_a_failure_does_not_stand_for_the_text_that_the_stm_is_not_available():
    failure_only = with_texts(lambda texts: [each for each in texts if each["text"].endswith("failed")])
    result, _ = on_wire("9b.3", "onboard", meddle=failure_only)
    assert result.verdict == Verdict.FAIL
    assert result.reason.startswith("step 1a")


@pytest.mark.parametrize("case", ["9b.2", "9c.2"])
def test_the_text_that_the_stm_is_not_available_must_stay(case):
    def brief(wire, arrival):
        if not is_signal(arrival, "dmi_texts") or len(arrival.frame.json()["value"]) != 1:
            return [arrival]
        return [arrival, replace(arrival, time=arrival.time + SECOND, frame=Frame.signal("dmi_texts", []))]

    result, _ = on_wire(case, "onboard", meddle=brief)
    assert result.verdict == Verdict.FAIL
    assert "no longer" in result.reason

"""The log leaves out what a procedure cannot ask about, and checks go on where they were. No verdict may notice."""

import pytest

from core.clock import MS
from core.language import encode_message
from core.trace.frames import Frame, Sap
from core.trace.verdict import Verdict
from drivers.link import Received
from stmbench.session import activities
from tests.core.engine.rig import Rig, judged, own_case

CASE = """
messages:
  failure: {packets: [{STM-15: {NID_STMSTATE: FA}}]}
  active: {packets: [{STM-15: {NID_STMSTATE: DA}}]}
  %s
stm:
  start: {stms: {X: {state: DA, connections: [juridical]}}, mode: SN, level: "NTC ${X}"}
  steps:
    - {step: 1, text: Watch, expect: [%s]}
"""
COUNT = 300


def record(number, report="DA"):
    packets = [(15, {"NID_STMSTATE": report})] * bool(report) + [(161, {"T_JD": number})]
    return Frame.data(20, Sap.JURIDICAL, encode_message(20, packets))


def flooded(folder, expectation, odd_one=None, message="", record=record):
    """A record comes each millisecond from the first step on. `odd_one` takes the place of one in the middle."""
    frames = [odd_one if odd_one and number == COUNT // 2 else record(number) for number in range(COUNT)]

    def begin(rig, event):
        if rig.wire.began is not None and frames:
            rig.wire.pending += [Received(event.time + (1 + at) * MS, each) for at, each in enumerate(frames)]
            frames.clear()

    rig = Rig("stm", on_event=begin)
    rig.run([own_case(folder, CASE % (message, expectation))])
    return rig.trace.results[0].verdict, rig


def test_traffic_that_no_check_can_ask_about_is_not_kept(tmp_path):
    verdict, rig = flooded(tmp_path, "{no_message: failure, for: 1s}, {no_disconnect: control, for: 1s}")
    log = rig.station.log
    assert verdict == Verdict.PASS
    assert len(rig.trace) > COUNT
    assert len(log.frames) + sum(map(len, log.packets.values())) < COUNT / 3


@pytest.mark.parametrize(
    ("expectation", "odd_one"),
    [
        ("{no_message: failure, via: juridical, for: 1s}", record(0, "FA")),
        ("{state_reports: every_message, for: 1s}", record(0, None)),
        ("{no_disconnect: juridical, for: 1s}", Frame.disconnect(20, Sap.JURIDICAL, final=False)),
    ],
)
def test_one_wrong_frame_among_many_fails(tmp_path, expectation, odd_one):
    assert flooded(tmp_path, expectation)[0] == Verdict.PASS
    assert flooded(tmp_path, expectation, odd_one)[0] == Verdict.FAIL


@pytest.mark.parametrize(("number", "verdict"), [(COUNT // 2, Verdict.FAIL), (COUNT, Verdict.PASS)])
def test_every_packet_that_a_case_names_is_judged(tmp_path, number, verdict):
    message = f"one: {{packets: [{{STM-161: {{T_JD: {number}}}}}]}}"
    assert flooded(tmp_path, "{no_message: one, for: 1s}", message=message)[0] == verdict


def test_a_repeated_state_report_is_timed_by_its_first_arrival(tmp_path):
    verdict, rig = flooded(tmp_path, "{message: active, via: juridical, within: 1s}")
    assert (verdict, judged(rig.trace)[0].measured) == (Verdict.PASS, MS)


def test_every_message_is_counted_for_its_state_report(tmp_path):
    _, rig = flooded(tmp_path, "{state_reports: every_message, for: 1s}")
    assert int(judged(rig.trace)[0].observed.split(" of ")[1].split()[0]) >= COUNT


def stray(number):
    return Frame.data(
        20, Sap.JURIDICAL, encode_message(20, [(15, {"NID_STMSTATE": "DA"}), (39, {"NID_XMESSAGE": number % 256})])
    )


def test_of_packets_on_a_wrong_connection_only_those_that_the_case_names_are_all_kept(tmp_path):
    watch = "{no_message: failure, for: 1s}"
    named = "delete: {packets: [{STM-39: {NID_XMESSAGE: 1}}]}"
    assert len(flooded(tmp_path, watch, record=stray)[1].station.log.packets[20, 39]) == 1
    _, rig = flooded(tmp_path, "{no_message: delete, for: 1s}", message=named, record=stray)
    assert len(rig.station.log.packets[20, 39]) == COUNT


def test_more_than_the_checks_can_remember_is_inconclusive_and_never_a_pass(tmp_path, monkeypatch):
    monkeypatch.setattr(activities, "LARGEST_LOG", COUNT // 2)
    monkeypatch.setattr(activities, "_WEIGH_EVERY", 10)
    verdict, rig = flooded(tmp_path, "{no_message: one, for: 1s}", message="one: {packets: [{STM-161: {T_JD: 999}}]}")
    assert verdict == Verdict.INCONCLUSIVE and "more than 150 outputs" in rig.trace.results[0].reason

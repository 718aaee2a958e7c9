from dataclasses import replace

import pytest

from core.clock import MS, SECOND
from core.language import encode_message
from core.profile import Profile
from core.trace.frames import Frame, Sap
from core.trace.verdict import Verdict, worst
from tests.core.engine.rig import carries, is_signal, judged, on_wire, own_case
from tests.running import run_cases, run_executions

FA = (15, {"NID_STMSTATE": "FA"})


def in_place_of_the_report(*frames, delay=0):
    def meddle(wire, arrival):
        if not carries(arrival, 15) or arrival.frame.sap != Sap.CONTROL:
            return [arrival]
        return [replace(arrival, frame=frame, time=wire.began + delay if delay else arrival.time) for frame in frames]

    return meddle


def control(*packets, nid_stm=20, header=None, sap=Sap.CONTROL, **options):
    return Frame.data(nid_stm, sap, encode_message(header or nid_stm, packets, strict=False, **options))


def test_verdicts_only_worsen():
    order = [Verdict.PASS, Verdict.INCONCLUSIVE, Verdict.ERROR, Verdict.FAIL]
    assert [worst(order[: index + 1][::-1]) for index in range(4)] == order
    assert worst([]) == Verdict.INCONCLUSIVE


@pytest.mark.parametrize(
    "frames",
    [
        [control(FA, padding=1)],
        [control((200, {"DATA": "1011"}), FA)],
        [control((15, {"NID_STMSTATE": "DA"})), control(FA), control(FA)],
    ],
    ids=["padding of ones", "a supplier packet", "the old state repeated first"],
)
def test_legal_habits_pass(frames):
    result, _ = on_wire("9f.1.0", "stm", meddle=in_place_of_the_report(*frames))
    assert result.verdict == Verdict.PASS, result.reason


@pytest.mark.parametrize(
    ("frames", "told"),
    [
        ([], "STM-15 FA within 10 s"),
        ([control(FA, sap=Sap.TIU)], "connection: expected STM Control, observed "),
        ([control(FA, nid_stm=21)], "no such STM-15 FA"),
        ([control(FA, header=21)], "has NID_STM 21"),
        ([control(FA, length=9)], "L_MESSAGE"),
        ([control((15, {"NID_STMSTATE": "CS"})), control(FA)], "expected 8 (FA), observed 4 (CS)"),
    ],
    ids=["missing", "other connection", "other STM", "other STM in the header", "wrong length", "wrong state first"],
)
def test_a_missing_or_wrong_output_fails_with_its_fields(frames, told):
    result, _ = on_wire("9f.1.0", "stm", meddle=in_place_of_the_report(*frames))
    assert (result.verdict, result.ending.step) == (Verdict.FAIL, "2")
    assert result.reason.startswith("step 2 (SUBSET-035 9.2.1.2")
    assert told in result.reason or told in str(result.checks["1/0"].fields)


@pytest.mark.parametrize(
    ("delay", "verdict", "close"),
    [
        (9 * SECOND, Verdict.PASS, False),
        (10 * SECOND, Verdict.PASS, True),
        (10 * SECOND + 5 * MS, Verdict.INCONCLUSIVE, True),
        (10 * SECOND + 20 * MS, Verdict.FAIL, False),
    ],
)
def test_a_result_nearer_to_its_limit_than_the_uncertainty_is_flagged(delay, verdict, close):
    result, _ = on_wire("9f.1.0", "stm", meddle=in_place_of_the_report(control(FA), delay=delay))
    assert (result.verdict, result.checks["1/0"].close_call) == (verdict, close)


def test_an_end_condition_that_is_not_met_fails():
    frames = control(FA), Frame.disconnect(20, Sap.CONTROL, final=True)
    result, _ = on_wire("9f.1.0", "stm", meddle=in_place_of_the_report(*frames))
    assert (result.verdict, result.ending.step) == (Verdict.FAIL, "end")


def test_rows_about_the_benchs_own_side_get_no_result():
    result = run_cases("9f.1.0").results[0]
    own = [check.key for check in result.plan.end if not check.judged]
    assert own and not set(own) & set(result.checks)


def test_a_brake_that_is_released_again_fails():
    def meddle(wire, arrival):
        if is_signal(arrival, "emergency_brake"):
            return [
                arrival,
                replace(arrival, time=arrival.time + 3 * SECOND, frame=Frame.signal("emergency_brake", False)),
            ]
        return [arrival]

    result, _ = on_wire("9f.2.0.2.0", "onboard", meddle=meddle)
    assert (result.verdict, result.ending.step) == (Verdict.FAIL, "1")
    assert "no longer" in result.reason


@pytest.mark.parametrize("case", ["9d.2.0.1.2", "9f.2.0.2.0"])
def test_an_unreadable_brake_value_is_unknown_and_never_released(case):
    def meddle(wire, arrival):
        if is_signal(arrival, "jru"):
            return [arrival, replace(arrival, frame=Frame.signal("emergency_brake", "perhaps"))]
        return [] if is_signal(arrival, "emergency_brake") else [arrival]

    assert on_wire(case, "onboard", meddle=meddle)[0].verdict == Verdict.INCONCLUSIVE


TIME_OUT = """
identity: "010"
messages:
  request: {packets: [{STM-15: {NID_STMSTATE: CO}}, {STM-13: {NID_STMSTATEREQUEST: CS}}]}
  order: {packets: [{STM-14: {NID_STMSTATEORDER: U-CS}}]}
  failure: {packets: [{STM-14: {NID_STMSTATEORDER: FA}}]}
onboard:
  provokes: [state-report-timeout]
  margins: [{length: 4s - Ts16, why: it is a trial}]
  start: {stms: {X: {state: CO}}}
  steps:
    - {step: 1, text: Request, at: T0, do: [{send: request}], expect: [{message: order, within: Ts6, time: T1}]}
    - {step: 2, text: Silence, at: T1, expect: [{message: failure, not_before: 10s, within: 10s + Ts16}]}
"""


@pytest.mark.parametrize(
    ("after", "verdict"),
    [
        (7 * SECOND, Verdict.FAIL),
        (10 * SECOND - 50 * MS, Verdict.INCONCLUSIVE),
        (10 * SECOND - 5 * MS, Verdict.PASS),
        (11 * SECOND, Verdict.PASS),
        (14 * SECOND, Verdict.FAIL),
    ],
)
def test_a_time_out_has_a_lower_bound_too(tmp_path, after, verdict):
    def meddle(wire, arrival):
        if not carries(arrival, 14):
            return [arrival]
        failure = replace(arrival, time=arrival.time + after, frame=control((14, {"NID_STMSTATEORDER": "FA"})))
        return [arrival, failure] if "CS" in arrival.frame.decoded.summary else []

    result, _ = on_wire(own_case(tmp_path, TIME_OUT), "onboard", meddle=meddle)
    assert result.verdict == verdict, result.reason


def test_each_measured_supplier_delay_is_kept(tmp_path):
    trace = run_executions([own_case(tmp_path, TIME_OUT)])
    first, second = judged(trace)
    assert (first.delay, first.delay_measured) == ("Ts6", first.measured)
    assert (second.delay, second.delay_measured) == ("Ts16", second.measured - 10 * SECOND)


def test_a_profile_that_makes_the_schedule_impossible_runs_nothing(tmp_path):
    profile = Profile.model_validate({"delays": {"010": {"Ts16": "5 s"}}})
    result = run_executions([own_case(tmp_path, TIME_OUT)], profile=profile).results[0]
    assert result.verdict == Verdict.INCONCLUSIVE and "impossible" in result.reason and not result.steps


def test_the_profile_rules_a_case_out():
    profile = Profile.model_validate({"options": {"needs_data": "false", "antenna_check": "needed"}})
    verdicts = {each.plan.case: each.verdict for each in run_cases("8a 9c.1.0", profile=profile).results}
    assert verdicts == {"8a.1": Verdict.NOT_APPLICABLE, "8a.2": Verdict.PASS, "9c.1.0": Verdict.NOT_APPLICABLE}


def test_starting_conditions_that_cannot_be_reached_are_inconclusive():
    result = run_cases("9c.1.0", faults=("stm-no-de-request",)).results[0]
    assert result.verdict == Verdict.INCONCLUSIVE
    assert result.reason.startswith("starting conditions not reached: the STM did not request DE;")


def test_a_simulated_run_always_gives_the_same_trace():
    first, second = (list(run_cases("9b").events(1)) for _ in range(2))
    assert first == second


def test_the_reason_names_every_expectation_that_failed():
    def meddle(wire, arrival):
        return [] if is_signal(arrival, "jru") or is_signal(arrival, "emergency_brake") else [arrival]

    result, _ = on_wire("9f.2.0.2.0", "onboard", meddle=meddle)
    assert "also not met: The on-board applies the emergency brake" in result.reason


def test_a_configuration_is_worded_with_its_zeros_and_noes():
    start = dict(run_cases("10a.1", "onboard").results[0].plan.start)
    assert "data 1 enhanced numeric, leading zeros kept, from 0 to 10" in start["Configuration for STM X"]
    assert "data 2 numeric, leading zeros removed, from 1 to 1000" in start["Configuration for STM X"]

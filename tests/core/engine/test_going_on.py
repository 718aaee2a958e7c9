"""--keep-going and known deviations: more is judged, and nothing passes or fails that should not."""

import pytest

from core.errors import InputError
from core.profile import Profile
from core.trace.events import CheckJudged, KeepGoing
from core.trace.verdict import Verdict
from testdb.profiles import parse_profile
from tests.core.engine.rig import bodies, on_wire, own_case
from tests.running import run_executions, shipped

PASS, FAIL, INCONCLUSIVE = Verdict.PASS, Verdict.FAIL, Verdict.INCONCLUSIVE


def trace_of(case, *faults, side="onboard", **settings):
    return run_executions(shipped().select([case], side)[:1], faults=faults, **settings)


def result_of(case, *faults, **settings):
    return trace_of(case, *faults, **settings).results[0]


def known(*subjects):
    entries = ", ".join(f"{{{each}, reason: Not built, defect: D-{n}}}" for n, each in enumerate(subjects, 1))
    return parse_profile(f"deviations: [{entries}]", "profile")


def having(result, verdict):
    return [key for key, each in result.checks.items() if each.verdict == verdict]


def judged_keys(result):
    rows = [*(step.checks for step in result.plan.steps), result.plan.end]
    return {check.key for checks in rows for check in checks if check.judged}


def test_a_device_without_stm_176_gets_a_judgement_of_every_later_step():
    assert list(result_of("10a.1", "no-stm-176").checks) == ["0/0"]
    result = result_of("10a.1", "no-stm-176", keep_going=True)
    assert (result.verdict, result.ending.step, having(result, FAIL)) == (FAIL, "1", ["0/0"])
    assert set(having(result, PASS)) == judged_keys(result) - {"0/0"}


def test_that_holds_on_a_real_link_too():
    result, _ = on_wire("10a.1", "onboard", faults=("no-stm-176",), keep_going=True)
    assert result.verdict == FAIL and set(having(result, PASS)) == judged_keys(result) - {"0/0"}


def test_a_second_fault_behind_the_first_is_found():
    result = result_of("10a.1", "no-stm-176", "no-stop", keep_going=True)
    assert having(result, FAIL) == ["0/0", "11/0"] and result.ending.step == "1"


def test_a_sound_device_gives_the_same_events_either_way():
    plain, going = trace_of("10b.1"), trace_of("10b.1", keep_going=True)
    assert bodies(going, KeepGoing) and not bodies(plain, KeepGoing)
    assert [(e.time, type(e.body)) for e in going.events(2)] == [(e.time, type(e.body)) for e in plain.events(1)]
    assert going.results[0].verdict == PASS


def test_the_same_output_going_wrong_again_is_no_fault_of_its_own():
    result = result_of("10a.1", "value-altered", keep_going=True)
    assert having(result, FAIL) == ["5/1"] and result.consequences == {"8/1", "10/1"}
    assert "may follow from step 6" in result.checks["8/1"].observed and result.checks["11/0"].verdict == PASS


@pytest.mark.parametrize(
    ("case", "fault", "side"),
    [
        ("10a.1", "no-range-check", "onboard"),
        ("10a.1", "entry-time-out-7s", "onboard"),
        ("10a.1", "stm-no-data-request", "stm"),
        ("10a.1", "stm-no-end-of-entry", "stm"),
    ],
)
def test_steps_that_cannot_go_on_say_so(case, fault, side):
    result = result_of(case, fault, side=side, keep_going=True)
    assert result.verdict == FAIL and len(having(result, FAIL)) == 1
    assert set(result.checks) == judged_keys(result) and result.consequences
    assert all(result.checks[key].verdict == INCONCLUSIVE for key in result.consequences)
    assert result.ended - result.started < 120_000_000


BRAKE = """onboard:
  start: {stms: {X: {state: CS}}}
  steps:
    - {step: 1, text: Brake, do: [{signal: language, value: de}], expect: [{signal: emergency_brake, becomes: true}]}
    - {step: 2, text: Free, do: [{signal: language, value: en}], expect: [{signal: emergency_brake, shows: false}]}
    - {step: 3, text: Quiet, do: [{signal: language, value: de}], expect: [{signal: service_brake, stays: false}]}
"""


def test_a_release_of_a_brake_that_never_came_is_no_pass(tmp_path):
    result = run_executions([own_case(tmp_path, BRAKE)], keep_going=True).results[0]
    assert having(result, FAIL) == ["0/0"] and result.consequences == {"1/0", "2/0"}


LATE = """messages:
  both: {packets: [{STM-30: {}}, {STM-176: {}}]}
onboard:
  start: {stms: {X: {state: CS}}}
  steps:
    - {step: 1, text: A, do: [{signal: language, value: de}], expect: [{message: both, time: T1}]}
    - {step: 2, text: B, at: T1 + AT, do: [{signal: language, value: en}],
       expect: [{signal: service_brake, becomes: true}]}
"""


@pytest.mark.parametrize(("at", "verdict"), [("1s", INCONCLUSIVE), ("8s", FAIL)])
def test_a_miss_counts_only_if_its_input_went_on_time(tmp_path, at, verdict):
    result = run_executions([own_case(tmp_path, LATE.replace("AT", at))], keep_going=True).results[0]
    assert (result.checks["0/0"].verdict, result.checks["1/0"].verdict) == (FAIL, verdict)


def test_a_known_packet_is_set_aside_and_the_rest_is_judged_on_time():
    trace = trace_of("10a.1", "no-stm-176", profile=known("packet: STM-176"))
    result, sound = trace.results[0], result_of("10a.1")
    held = len(judged_keys(result)) - 1
    assert result.verdict == INCONCLUSIVE and result.excuse("0/0") == "set aside"
    assert result.reason == f"known deviation D-1 (STM-176: Not built): 1 check set aside, {held} held"
    assert [each.time for each in result.steps] == [each.time for each in sound.steps]
    assert all(each.verdict != FAIL for each in bodies(trace, CheckJudged))


def test_a_known_deviation_hides_no_other_fault():
    profile = known("packet: 176")
    behind = result_of("10a.1", "no-stm-176", "no-stop", profile=profile)
    assert (behind.verdict, behind.ending.step) == (FAIL, "12") and "D-1" in behind.remarks[0]
    assert result_of("10a.1", "no-stm-176", "train-data-before-start", profile=profile).verdict == FAIL
    assert result_of("10a.1", "no-stm-176", "train-length-altered", profile=profile).verdict == FAIL
    both = result_of("10a.1", "no-stm-176", "train-length-altered", profile=known("packet: STM-175"))
    assert both.verdict == FAIL and "STM-176" in both.checks["0/0"].missing


def test_a_deviation_that_is_mended_changes_nothing():
    result = result_of("10a.1", profile=known("packet: STM-176", "signal: jru"))
    assert (result.verdict, result.set_aside) == (PASS, ())


@pytest.mark.parametrize(
    ("case", "fault", "side", "subject"),
    [
        ("9f.2.0.2.0", "no-failure-record", "onboard", "signal: jru"),
        ("9f.2.0.2.0", "no-brake-on-active-failure", "onboard", "signal: emergency_brake"),
        ("10a.1", "stm-cs-without-order", "stm", "rule: state-transition"),
        ("9a.1.0", "stm-ignores-fa-order", "stm", "packet: STM-15"),
    ],
)
def test_a_known_signal_rule_or_state_packet_is_neither_pass_nor_fail(case, fault, side, subject):
    assert result_of(case, fault, side=side).verdict == FAIL
    result = result_of(case, fault, side=side, profile=known(subject))
    assert result.verdict == INCONCLUSIVE and result.reason.startswith("known deviation D-1")
    assert set(result.checks) >= judged_keys(result)


def test_a_set_up_goes_on_without_a_known_output_and_that_is_no_pass(tmp_path):
    text = """onboard:
  start: {stms: {X: {state: CS}}, signals: {dmi_texts: {contains: [{text: Ready}]}}}
  steps: [{step: 1, text: Quiet, expect: [{signal: service_brake, stays: false}]}]
"""
    case = own_case(tmp_path, text)
    assert "starting conditions not reached" in run_executions([case]).results[0].reason
    result = run_executions([case], profile=known("signal: dmi_texts")).results[0]
    assert (result.verdict, having(result, PASS)) == (INCONCLUSIVE, ["0/0"])
    assert "the set-up went on without it" in result.reason


@pytest.mark.parametrize(
    ("entry", "told"),
    [
        ("packet: STM-999, reason: a, defect: b", "'STM-999' is not a packet"),
        ("signal: power, reason: a, defect: b", "not an output signal"),
        ("rule: state-transtion, reason: a, defect: b", "state-transition"),
        ("packet: 176, signal: jru, reason: a, defect: b", "exactly one of"),
        ("packet: 176, reason: a", "defect"),
        ("packet: 176, reason: ' ', defect: b", "needs a reason"),
        ("packet: 176, reason: a, defect: b}, {packet: stm-176, reason: c, defect: d", "two deviations"),
    ],
)
def test_a_wrong_deviation_is_refused(entry, told):
    with pytest.raises(InputError, match=told):
        parse_profile(f"deviations: [{{{entry}}}]", "profile")


def test_no_juridical_data_applies_to_the_standards_cases():
    profile = Profile.model_validate({"options": {"juridical_data": False}})
    result = result_of("9f.2.0.2.0", "no-failure-record", profile=profile)
    assert result.verdict == PASS and any("juridical_data false" in each.observed for each in result.checks.values())
    assert on_wire("9f.2.0.2.0", "onboard", unlisted=["jru"], profile=profile)[0].verdict == PASS
    assert "does not give jru" in on_wire("9f.2.0.2.0", "onboard", unlisted=["jru"])[0].reason

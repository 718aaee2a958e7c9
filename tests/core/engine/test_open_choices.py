"""Comparisons between values, outputs that are up to the device, and connections that only the steps answer."""

import pytest

from core.engine.comparison import parse_comparison
from core.errors import InputError
from core.trace.verdict import Verdict
from tests.core.engine.rig import judged, own_case
from tests.running import run_executions

READINGS = """
messages:
  reading: {packets: [STM-8: {}]}
onboard:
  start: {stms: {X: {state: CS}}, mode: FS, speed: 36}
  steps:
    - {step: 1, text: First, expect: [{message: reading, time: T1}]}
    - {step: 2, text: Later, at: T1 + 2s, expect: [{message: reading, compare: [RELATION]}]}
"""
START_UP = """
messages:
  opening: {packets: [STM-1: {N_VERMAJOR: NUMBER}, STM-15: {}]}
  any opening: {packets: [STM-1: {}, STM-15: {}]}
  need: {packets: [STM-181: {}]}
stm:
  start: {stms: {X: {state: NP}}, unanswered: [UNANSWERED]}
  steps:
    - step: 1
      text: Power
      do: [{signal: power, value: true}]
      expect: [{message: any opening}, EXPECTATION]
    - {step: 2, text: Afterwards, expect: [{state_reports: every_message}]}
"""


def start_up(folder, expectation, unanswered="", major="4"):
    text = START_UP.replace("EXPECTATION", expectation).replace("UNANSWERED", unanswered).replace("NUMBER", major)
    return run_executions([own_case(folder, text)])


@pytest.mark.parametrize(
    ("relation", "verdict"),
    [
        ("D_MIN <= D_EST <= D_MAX", Verdict.PASS),
        ("D_MIN <= D_MAX <= D_EST", Verdict.FAIL),
        ("D_EST > T1.D_EST + 1500", Verdict.PASS),
        ("D_EST > T1.D_EST + 3000", Verdict.FAIL),
        ("V_EST = T1.V_EST", Verdict.PASS),
        ("V_EST != T1.V_EST", Verdict.FAIL),
    ],
)
def test_a_comparison_decides(tmp_path, relation, verdict):
    result = run_executions([own_case(tmp_path, READINGS.replace("RELATION", relation))]).results[0]
    assert result.verdict == verdict, result.reason
    assert verdict == Verdict.PASS or relation in result.reason


def test_a_value_that_is_not_known_meets_no_relation():
    assert not parse_comparison("V_EST != T1.V_EST").line({"V_EST": 1}, lambda instant, variable: None).equal


@pytest.mark.parametrize(
    ("relation", "cause"),
    [
        ("V_EST", "expected a comparison"),
        ("V_EST > V_ESTT", "STM-8 has no variable 'V_ESTT'"),
        ("V_EST > T0.V_EST", "unknown time of an earlier message 'T0'"),
        ("T1.V_MAX > T1.V_EST", "only earlier messages"),
    ],
)
def test_a_comparison_that_could_not_be_judged_is_refused(tmp_path, relation, cause):
    with pytest.raises(InputError, match=cause):
        run_executions([own_case(tmp_path, READINGS.replace("RELATION", relation))])


def test_an_optional_output_that_does_not_come_is_not_judged(tmp_path):
    trace = start_up(tmp_path, "{message: opening, via: dmi2, optional: true}")
    assert trace.results[0].verdict == Verdict.PASS
    assert [each.key for each in judged(trace) if each.verdict == Verdict.NOT_APPLICABLE] == ["0/1"]


def test_an_optional_output_that_comes_must_be_right(tmp_path):
    trace = start_up(tmp_path, "{message: opening, via: tiu, optional: true}", major="5")
    assert trace.results[0].verdict == Verdict.FAIL


def test_a_case_that_builds_on_an_optional_output_does_not_apply_without_it(tmp_path):
    result = start_up(tmp_path, "{message: opening, via: dmi2, optional: true, time: T1}").results[0]
    assert result.verdict == Verdict.NOT_APPLICABLE
    assert "builds on the output of step 1" in result.reason


@pytest.mark.parametrize(("unanswered", "verdict"), [("", Verdict.PASS), ("control", Verdict.FAIL)])
def test_an_stm_gets_no_version_on_an_unanswered_connection(tmp_path, unanswered, verdict):
    assert start_up(tmp_path, "{message: need}", unanswered).results[0].verdict == verdict

"""The monitor's errors fail an execution on its own requirements, and a FAIL names its cause."""

from dataclasses import replace

import pytest

from core.clock import MS, SECOND
from core.language import encode_message
from core.language.names import Nid, State
from core.reference import make_device
from core.reference.odd.rack import Rack
from core.trace.events import Finding, Note, Traffic
from core.trace.frames import Frame, Kind, Sap
from core.trace.verdict import Verdict
from core.views.compare import compare
from drivers.link import Damaged
from tests.core.engine.rig import bodies, carries, is_signal, on_wire, own_case
from tests.running import run_cases, run_executions, shipped

UNORDERED = ("stm-cs-without-order",)


def test_an_stm_that_enters_cs_with_no_order_fails_the_case_of_that_transition():
    trace = run_cases("10a.6", "stm", faults=UNORDERED)
    (result,) = trace.results
    assert (result.verdict, result.ending.step) == (Verdict.FAIL, "3")
    assert result.reason.startswith("step 3 (SUBSET-035 9.2.1.1 (CO to DE, DE to CS); SUBSET-035 9.2.1.2 (3, 4a))")
    assert "went from DE to CS with no order" in result.reason
    assert result.deciding == result.plan.steps[2].checks[-1].key == "2/state-transition"
    (evidence,) = result.checks[result.deciding].events
    assert trace[evidence].body.frame.decoded.summary == "STM-15 CS"


def test_a_check_that_a_finding_adds_is_no_change_of_the_case():
    comparison = compare(*(run_cases("10a.6", "stm", faults=faults).results for faults in ((), UNORDERED)))
    assert comparison.verdicts and not comparison.edited


def test_an_error_in_the_set_up_fails_a_case_that_lists_its_clause_and_no_other():
    listed, other = run_cases("9d.1.0 10c.1", "stm", faults=UNORDERED).results[:2]
    assert listed.verdict == Verdict.FAIL and "in the set-up, STM" in listed.reason
    assert other.verdict == Verdict.PASS and other.findings


def test_a_set_up_that_is_not_reached_stays_inconclusive_and_quotes_the_monitor():
    (result,) = run_cases("9d.1.0", faults=("stm-no-cs-request",)).results
    assert result.verdict == Verdict.INCONCLUSIVE and "the monitor found: STM" in result.reason


def reports_cs(arrival):
    return carries(arrival, Nid.STATE_REPORT) and arrival.frame.decoded.summary == "STM-15 CS"


def test_a_finding_is_in_doubt_if_a_loss_comes_to_light_with_it():
    def meddle(wire, arrival):
        return [arrival, Damaged(arrival.time, "a frame is missing")] if reports_cs(arrival) else [arrival]

    result, _ = on_wire("10a.6", "stm", faults=UNORDERED, meddle=meddle)
    assert result.verdict == result.checks["2/state-transition"].verdict == Verdict.INCONCLUSIVE


def test_a_finding_stands_if_the_link_is_lost_later():
    def meddle(wire, arrival):
        if reports_cs(arrival):
            wire.dead_since = arrival.time + SECOND
        return [arrival]

    result, _ = on_wire("10a.6", "stm", faults=UNORDERED, meddle=meddle)
    assert result.verdict == Verdict.FAIL and "with no order" in result.reason


UNANSWERED = """
messages:
  view: {packets: [STM-182: {}]}
  failure: {via: control, packets: [STM-15: {NID_STMSTATE: FA}]}
stm:
  requirements: [SUBSET-035 10.8.1.5]
  start: {stms: {X: {state: CS}}}
  steps:
    - step: 1
      text: Ask for the data view
      do: [send: view]
      expect: [{%s}]
"""
SHORT = "no_message: failure, for: 1s"


def no_view(wire, arrival):
    return [] if carries(arrival, Nid.VIEW_VALUES) else [arrival]


def test_what_the_device_owes_at_the_end_is_waited_for(tmp_path):
    case = own_case(tmp_path, UNANSWERED % SHORT)
    result, _ = on_wire(case, "stm", meddle=no_view)
    assert (result.verdict, result.deciding) == (Verdict.FAIL, "end/data-view-timeout")

    def slow(wire, arrival):
        return [replace(arrival, time=arrival.time + 9 * SECOND) if carries(arrival, Nid.VIEW_VALUES) else arrival]

    result, _ = on_wire(case, "stm", meddle=slow)
    assert (result.verdict, result.findings) == (Verdict.PASS, 0)
    assert 9 * SECOND < result.ended - result.steps[0].time < 10 * SECOND


def test_a_time_out_on_a_dead_link_fails_nobody(tmp_path):
    def meddle(wire, arrival):
        if arrival.time > wire.began + 10 * SECOND and wire.dead_since is None:
            wire.dead_since = arrival.time
        return no_view(wire, arrival)

    result, trace = on_wire(own_case(tmp_path, UNANSWERED % SHORT), "stm", meddle=meddle)
    assert "data-view-timeout" in [each.rule for each in bodies(trace, Finding)]
    assert result.verdict == Verdict.ERROR


def test_a_time_out_across_a_stall_fails_nobody(tmp_path):
    def meddle(wire, arrival):
        if carries(arrival, Nid.VIEW_VALUES):
            wire.stall = 13 * SECOND
        return no_view(wire, arrival)

    result, _ = on_wire(
        own_case(tmp_path, UNANSWERED % "message: failure, option: hides_failed_levels"), "stm", meddle=meddle
    )
    assert result.checks[next(key for key in result.checks if "view" in key)].verdict == Verdict.INCONCLUSIVE


def test_what_the_device_owes_after_a_fail_is_shown(tmp_path):
    result, trace = on_wire(own_case(tmp_path, UNANSWERED % "message: failure, within: 1s"), "stm", meddle=no_view)
    assert result.deciding == "0/0"
    assert any("Not judged" in each.text and "data view values" in each.text for each in bodies(trace, Note))


def test_an_on_board_that_never_sends_stm_2_has_no_clean_pass():
    results = run_cases("9a 9b 9c 8b P.state.2", "onboard", faults=("no-function-addresses",)).results
    assert all(result.findings for result in results)


@pytest.mark.parametrize("case", ["9a.1.0", "10a.6", "P.start.1", "P.brake.1"])
def test_another_stm_in_the_rack_is_answered_and_harms_nothing(case):
    trace = run_executions(shipped().select([case], "stm")[:1], device=lambda side: Rack(make_device(side)))
    assert (trace.results[0].verdict, trace.results[0].findings) == (Verdict.PASS, 0)
    sent = [each.frame for each in bodies(trace, Traffic) if each.by_bench and each.frame.kind == Kind.DATA]
    assert len({frame.nid_stm for frame in sent if frame.sap == Sap.CONTROL}) == 2
    assert sum("is on the link too" in each.text for each in bodies(trace, Note)) == 1


def test_the_errors_of_another_stm_do_not_fail_the_one_under_test():
    def meddle(wire, arrival):
        if not reports_cs(arrival) or arrival.frame.sap != Sap.CONTROL:
            return [arrival]
        bare = encode_message(99, [(Nid.STATE_REQUEST, {"NID_STMSTATEREQUEST": State.CO})])
        return [arrival, replace(arrival, frame=Frame.data(99, Sap.CONTROL, bare))]

    result, trace = on_wire("10a.6", "stm", meddle=meddle)
    assert "state-report-missing" in [each.rule for each in bodies(trace, Finding)]
    assert result.verdict == Verdict.PASS


def need_shown_after(delay):
    def meddle(wire, arrival):
        if is_signal(arrival, "dmi_texts") and "needs data" in str(arrival.frame.json()):
            return [] if delay is None else [replace(arrival, time=wire.began + delay)]
        return [arrival]

    return meddle


def test_the_earliest_unmet_expectation_is_blamed_though_the_next_step_began_before_it_was_known():
    result, _ = on_wire("10d.2", "onboard", meddle=need_shown_after(None))
    assert (result.verdict, result.ending.step) == (Verdict.FAIL, "1")
    assert "even before the input" not in result.reason


def test_a_step_that_overtook_an_output_too_near_its_limit_cannot_fail():
    result, _ = on_wire("10d.2", "onboard", meddle=need_shown_after(2 * SECOND + 5 * MS))
    assert (result.verdict, result.ending.step) == (Verdict.INCONCLUSIVE, "1")


def test_what_the_driver_typed_later_is_not_quoted_as_the_devices_value():
    def meddle(wire, arrival):
        if not is_signal(arrival, "dmi_window") or arrival.frame.json()["value"]["name"] != "ntc_entry":
            return [arrival]
        window = arrival.frame.json()["value"]
        first = not hasattr(wire, "opened")
        wire.opened = True
        fields = [field | {"value": "shown"} for field in window["fields"]] if first else window["fields"]
        return [replace(arrival, frame=Frame.signal("dmi_window", window | {"fields": fields, "title": "Wrong"}))]

    result, trace = on_wire("10a.1", "onboard", meddle=meddle)
    judged = result.checks[result.deciding]
    assert result.verdict == Verdict.FAIL and trace[judged.events[0]].time <= judged.deadline
    assert "shown" in str(judged.fields)

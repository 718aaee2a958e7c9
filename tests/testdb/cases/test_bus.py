"""Cases on the simulated bus: the project's own for the safety layers, and the rest of the library."""

import pytest

import stmbench
from cli.main import main
from core.errors import InputError
from core.language import encode_message
from core.layers import sll
from core.play import moves
from core.reference.bus_faults import FAULTS
from core.trace.events import Finding, Note, Refusal, Telegram, Traffic
from core.trace.frames import Frame, Kind, Sap
from core.trace.verdict import Verdict
from stmbench.trials.matrix import run_matrix
from testdb.profiles import parse_profile
from tests.core.engine.rig import own_case
from tests.playing import from_active_stm, from_power_off, signal
from tests.proofs.same_on_bus import differences
from tests.running import run_cases, run_executions, shipped, without_bus


def bodies(trace, kind):
    return [event.body for event in trace.events() if isinstance(event.body, kind)]


def test_the_cases_for_the_layers_pass_with_no_unintended_finding():
    results = run_cases("P.bus", bus="sim:").results
    assert len(results) == 29
    assert [(each.plan.name, each.reason) for each in results if each.verdict != Verdict.PASS or each.findings] == []


def test_they_are_not_applicable_without_a_bus():
    assert {(each.verdict, "--bus" in each.reason) for each in run_cases("P.bus").results} == {("NOT_APPLICABLE", True)}


def test_a_sample_of_the_library_has_the_same_verdicts_and_findings_on_the_bus():
    """`python -m tests.proofs.same_on_bus` runs all of it."""
    executions = without_bus(shipped().executions)
    assert differences(executions[:: len(executions) // 10]) == []


def test_the_matrix_finds_a_case_for_a_fault_of_the_layers():
    matrix = run_matrix(["stm-told-level-ignored"], cases=["9a.1.0", "P.bus.16"], jobs=1)
    assert list(matrix.rows[0].caught_by) == ["P.bus.16"]


@pytest.mark.parametrize(
    ("fault", "rule", "words", "reason"),
    [
        ("stm-wrong-crc-sent", "sll-crc", "a wrong CRC", 0x06),
        ("sequence-number-skipped", "sll-sequence", "left out 1 sequence number", 0x06),
        ("stale-stamps-sent", "stl-stamp-age", "too old", 0x26),
        ("stm-idle-not-sent", "sll-idle-timeout", "silent for its idle time-out", 0x05),
        ("reference-time-jumps", "sll-disconnect", "jump by 5000 ms", 0x22),
        ("syncs-stop", "sll-disconnect", "no Sync for 3 s", 0x22),
    ],
)
def test_a_wrong_telegram_gets_the_prescribed_reaction_a_finding_and_a_verdict_that_names_it(
    fault, rule, words, reason
):
    side = next(each.role for each in FAULTS if each.name == fault)
    trace = run_cases("P.bus.1", side, bus="sim:", faults=(fault,))
    (result,) = trace.results
    assert (result.verdict, words in result.reason) == (Verdict.FAIL, True), result.reason
    assert rule in {finding.rule for finding in bodies(trace, Finding)}
    sent = [sll.disconnect_in(each.data) for each in bodies(trace, Telegram) if each.by_bench and each.target != 127]
    assert {each.reason for each in sent if each} == {reason}


def test_a_fault_of_the_layers_needs_the_bus():
    with pytest.raises(InputError, match="only with --bus"):
        run_cases("9a.1.0", faults=("stm-crc-not-checked",))


def test_the_profile_sets_addresses_and_levels():
    text = "bus: {functions: {biu: {address: 7, safety_level: 2}}, addresses: {20: 55}, idle_timeout: 900 ms}"
    trace = run_cases("P.brake.1", "stm", bus="sim:", profile=parse_profile(text, "desk"))
    assert (trace.results[0].verdict, trace.results[0].findings) == (Verdict.PASS, 0)
    ways = {
        (each.source, each.target, sll.level_of(each.command)) for each in bodies(trace, Telegram) if each.sap == 38
    }
    assert ways == {(55, 7, 2), (7, 55, 2)}


@pytest.mark.parametrize(
    "text",
    [
        "idle_timeout: 150 ms",
        "safety_level: 3",
        "addresses: {20: 2}",
        "sync_interval: 2 s",
        "functions: {odometer: {safety_level: 2}}",
    ],
)
def test_a_value_that_the_layers_cannot_carry_is_refused_with_its_line(text):
    with pytest.raises(InputError, match=r"desk:2"):
        parse_profile(f"bus:\n  {text}", "desk")


ROUTE = """
stm:
  start: {stms: {X: {state: CS, connections: [biu]}}, functions: {biu: {address: 7, safety_level: 2}}}
  steps:
    - {step: 1, text: Look, expect: [{route: biu, %s}, {no_disconnect: control, for: 1s}]}
"""


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ("address: 7, safety_level: 2, stm_address: 90", Verdict.PASS),
        ("address: 2", Verdict.FAIL),
        ("safety_level: 4", Verdict.FAIL),
        ("stm_address: 91", Verdict.FAIL),
    ],
)
def test_a_route_is_judged_on_the_bus_and_unjudged_without(tmp_path, keys, verdict):
    case = own_case(tmp_path, ROUTE % keys)
    assert run_executions([case], bus="sim:").results[0].verdict == verdict
    assert run_executions([case]).results[0].checks["0/0"].observed.startswith("unjudged")


def test_workers_give_the_same_trace(tmp_path, capsys):
    def recorded(jobs):
        path = tmp_path / f"{jobs}.stmrec"
        assert main(["run", "P.bus.2", "P.bus.3", "9a", "--bus", "sim:", "--jobs", jobs, "--record", str(path)]) == 0
        return list(stmbench.open_recording(path).messages())

    assert recorded("2") == recorded("1")


def test_the_api_takes_a_bus(tmp_path):
    assert stmbench.run("P.bus.4", bus="sim:", record=tmp_path / "run.stmrec").passed


@pytest.mark.parametrize("side", ["onboard", "stm"])
def test_free_play_comes_up_from_power_off(side):
    played = from_power_off(side, moves.SwitchStm(20, True), signal("power", True), 12, bus="sim:")
    assert (played.state.states[20] in ("CO", "DE", "CS"), played.findings) == (True, [])


@pytest.mark.parametrize("side", ["onboard", "stm"])
def test_in_free_play_a_spoilt_message_ends_the_connection_and_the_stm_connects_again(side):
    packet = (15, {"NID_STMSTATE": "DA"}) if side == "onboard" else (30, {"NID_DRV_LANG": "en"})
    message = Frame.data(20, Sap.CONTROL, encode_message(20, [packet]))
    played = from_active_stm(side, 1, moves.Send((message,), spoil="too_old"), 3, bus="sim:")
    frames = [each for each in bodies(played.trace, Traffic) if each.frame.sap == Sap.CONTROL]
    changes = [each for each in frames if each.frame.kind != Kind.DATA]
    assert [each.frame.kind for each in changes[:3]] == [Kind.CONNECT, Kind.DISCONNECT, Kind.CONNECT]
    assert changes[1].from_device
    with pytest.raises(InputError, match="spoilt telegram"):
        played.stretch()


def test_in_free_play_the_partner_learns_of_what_its_layers_refuse():
    played = from_active_stm("onboard", 25, bus="sim:", faults=("sequence-number-skipped",))
    assert bodies(played.trace, Refusal)
    assert (20, Sap.CONTROL) in played.state.connections
    assert not [each for each in bodies(played.trace, Note) if each.text.startswith("Not sent on STM Control")]


NO_FAULT = """
messages:
  long: {via: control, hex: "%s"}
  opening: {packets: [STM-1: {N_VERMAJOR: 5, N_VERMINOR: 0}, STM-15: {NID_STMSTATE: PO}]}
  version: {packets: [STM-1: {}]}
onboard:
  start: {stms: {X: {state: NP}, Y: {state: CS}}}
  steps:
    - {step: 1, text: Wrong version, do: [connect: control, send: opening], expect: [disconnects: control]}
    - {step: 2, text: Try, do: [%s], expect: [{message: version, within: 10s}]}
"""


@pytest.mark.parametrize(
    ("inputs", "words"), [("{send: long, stm: Y}", "room for 232 bytes"), ("connect: control", "as is its right")]
)
def test_an_input_that_the_layers_rule_out_is_no_fail_of_the_device(tmp_path, inputs, words):
    (result,) = run_executions([own_case(tmp_path, NO_FAULT % ("15" * 233, inputs))], bus="sim:").results
    assert (result.verdict, words in result.reason) == (Verdict.INCONCLUSIVE, True), result.reason

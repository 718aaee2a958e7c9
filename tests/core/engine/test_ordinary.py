"""Starting conditions on an on-board that has no preset, configure or train_data."""

from dataclasses import replace

import pytest

from core.engine.installation import changes, grouped
from core.engine.planning import forecast
from core.engine.procedure import Start
from core.engine.route import Situation, obstacle, shortest_way
from core.errors import InputError
from core.profile import DriverData, Profile
from core.reference.lacking import signals_named
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.events import Finding, Note, Traffic
from core.trace.frames import Frame, Kind
from core.trace.verdict import Verdict
from stmbench.session.controls import Controls
from tests.core.engine.rig import Rig, bodies, own_case, prompts
from tests.core.engine.test_operator import Person
from tests.drivers.desk import serve_process
from tests.proofs.ordinary import HOOKS, at_a_desk, differences, on_sim, profile
from tests.running import run_executions, shipped


def first(*cases):
    return [shipped().select([case], "onboard")[0] for case in cases]


def start(**keys):
    return Start.model_validate({"stms": {"X": {"state": "CS"}}, **keys})


def staying(folder, keys, state="CS"):
    mode = keys.split(",")[0]
    return own_case(folder, f"""
onboard:
  start: {{stms: {{X: {{state: {state}}}}}, mode: {keys}}}
  steps: [{{step: 1, text: Wait, expect: [{{signal: service_brake, stays: false, for: 1s}}]}}]
  end: {{mode: {mode}, level: unchanged}}
""")  # fmt: skip


def inputs(trace, name):
    frames = [each.frame for each in bodies(trace, Traffic) if each.by_bench and each.frame.kind == Kind.SIGNAL]
    return [reading.value for reading in map(read_signal, frames) if reading.name == name]


def verdicts(trace):
    return [(result.verdict, result.reason) for result in trace.results]


PASSED = (Verdict.PASS, "")
IN_FS = Situation("FS", "L1", identified=True, train_data="valid")


@pytest.mark.parametrize(
    ("now", "goal", "deeds"),
    [
        (Situation(), {"mode": "PT"}, "identify train_data start pass_end_of_authority acknowledge_trip"),
        (Situation(), {"mode": "SH", "level": "L0"}, "identify shunting"),
        (IN_FS, {"mode": "FS"}, ""),
        (IN_FS, {"mode": "OS"}, "mode_profile"),
        (IN_FS, {"mode": "NL", "level": "L0"}, "non_leading select_level"),
        (IN_FS, {"mode": "UN", "level": "L0"}, "close_desk open_desk identify train_data start"),
    ],
)
def test_the_way_is_the_shortest_from_where_the_on_board_is(now, goal, deeds):
    assert [leg.deed for leg in shortest_way(now, start(**goal))] == deeds.split()


def test_train_data_once_entered_become_invalid_only_without_power():
    assert shortest_way(IN_FS, start(train_data="invalid")) is None
    assert not obstacle(start(train_data="invalid"))


STARTS = [
    *((mode, "CS") for mode in ("SR", "OS", "LS", "SH", "NL", "TR", "PT", "SL", "UN, level: L0", "SB, cab: none")),
    ('SL, level: "NTC ${X}"', "DA"),
    ('NL, level: "NTC ${X}"', "DA"),
    ('TR, level: "NTC ${X}"', "CS"),
    ("FS", "NP"),
]


@pytest.mark.parametrize(("keys", "state"), STARTS)
def test_the_scripted_driver_reaches_each_mode(tmp_path, keys, state):
    assert verdicts(on_sim([staying(tmp_path, keys, state)], Profile())) == [PASSED]


@pytest.mark.parametrize("keys", ["OS", "PT", "SL", "NL"])
def test_an_operator_reaches_them_too(tmp_path, keys):
    assert verdicts(at_a_desk([staying(tmp_path, keys)], Profile(), operator=True)) == [PASSED]


@pytest.mark.parametrize(("keys", "why"), [("FS, level: L2", "needs an RBC"), ("RV", "knows no way")])
def test_a_start_out_of_reach_is_inconclusive_and_says_why(tmp_path, keys, why):
    case = staying(tmp_path, keys)
    [(verdict, reason)] = verdicts(on_sim([case], Profile()))
    assert verdict == Verdict.INCONCLUSIVE and why in reason
    assert forecast(case.bind(Profile()), Profile(), set(SIGNALS) - set(HOOKS)).kind == "operator"


def test_the_driver_types_what_the_profile_declares():
    driver = DriverData(id="A17", running_number="4711", train_data={"Length (m)": "240", "max_speed": "90"})
    trace = on_sim(first("9d.2.0.1.2"), Profile(driver=driver))
    assert [touch["type"] for touch in inputs(trace, "driver") if touch["type"]] == ["A17", "4711", "240", "135", "90"]
    [result] = trace.results
    assert result.verdict == Verdict.PASS
    assert any("inferred from STM-175" in check.observed for check in result.checks.values())


def test_an_empty_field_that_the_profile_lacks_is_named():
    def relabelled(wire, arrival):
        payload = arrival.frame.payload.replace(b"Length (m)", b"Zuglaenge")
        return [replace(arrival, frame=replace(arrival.frame, payload=payload))]

    def verdict_with(**train_data):
        declared = Profile(driver=DriverData(train_data=train_data))
        rig = Rig("onboard", unlisted=["preset"], meddle=relabelled, profile=declared)
        rig.wire.began = 0
        rig.run(first("9d.2.0.1.2"))
        return verdicts(rig.trace)[0]

    verdict, reason = verdict_with()
    assert verdict == Verdict.INCONCLUSIVE and "driver.train_data has no value for Zuglaenge" in reason
    assert verdict_with(Zuglaenge="200") == PASSED


def test_within_the_steps_the_driver_answers_the_start_up_windows_unasked(tmp_path):
    case = own_case(tmp_path, """
onboard:
  start: {stms: {X: {state: CS}}, mode: FS}
  steps:
    - {step: 1, text: Close, do: [{signal: cab, value: none}], expect: [{signal: train_data, becomes: revalidate}]}
    - {step: 2, text: Open, do: [{signal: cab, value: A}], expect: [{signal: dmi_window, shows: {name: driver_id}}]}
    - {step: 3, text: Data, do: [{driver: validate_train_data}], expect: [{signal: train_data, becomes: valid}]}
    - {step: 4, text: Start, do: [{press: start}], expect: [{signal: dmi_status, shows: {proposed_mode: SR}}]}
""")  # fmt: skip
    assert verdicts(run_executions([case])) == verdicts(on_sim([case], Profile())) == [PASSED]


def test_the_operator_confirms_only_what_the_bus_cannot_show():
    trace = at_a_desk(first("9f.2.0.2.0"), Profile(), operator=True)
    asked = [each.text for each in prompts(trace) if each.kind == "action"]
    assert verdicts(trace) == [PASSED]
    assert asked[:5] == [
        "Enter the driver ID 1234",
        "Select level NTC-A",
        "Enter the train running number 1234",
        "Enter and validate the ETCS train data, with length 400 m, brake percentage 135, maximum speed 160 km/h",
        "Press Start in the Main window, and acknowledge mode SN",
    ]
    assert trace.operator.unconfirmed[:4] == asked[1:5]


@pytest.mark.parametrize(("without", "questions"), [([], 0), (["jru"], 2)])
def test_with_no_stm_the_recorder_shows_the_mode_and_else_the_operator_is_asked(tmp_path, without, questions):
    trace = at_a_desk([staying(tmp_path, "FS", "NP")], Profile(), operator=True, without=without)
    assert verdicts(trace) == [PASSED]
    assert sum("shows mode" in each.text for each in prompts(trace)) == questions


def attended(executions, unlisted):
    rig = Rig("onboard", unlisted=unlisted, on_event=Person(), controls=Controls(attended=True))
    rig.run(executions)
    return rig.trace


def test_an_operators_word_does_not_replace_a_mode_that_the_bus_denies():
    [(verdict, reason)] = verdicts(attended(first("9d.2.0.1.2"), ["preset", "driver"]))
    assert verdict == Verdict.INCONCLUSIVE and "did not go to mode" in reason


def test_each_change_of_the_configuration_is_asked_for_once():
    trace = attended(first("10b.5", "10b.2", "10b.5", "10b.3"), ["configure"])
    assert [result.plan.case for result in trace.results] == ["10b.2", "10b.3", "10b.5", "10b.5"]
    assert sum("is configured for" in each.text for each in prompts(trace)) == 1


def test_the_shipped_profile_leaves_nothing_to_reconfigure():
    procedures = [each.bind(profile()) for each in first("7h.1", "7h.5", "10e.1", "10f.3", "8a.2")]
    assert [changes(each, profile()) for each in procedures] == [{}] * 5
    assert len(grouped(procedures, lambda each: each, profile())) == 5


@pytest.mark.parametrize(("policy", "cycles"), [("when_needed", 1), ("always", 3)])
def test_the_power_stays_on_where_the_start_can_be_reached_without(policy, cycles):
    trace = at_a_desk(first("9d.2.0.1.2", "9e.2.0.1.2", "9f.2.0.2.0"), Profile(power_cycle=policy))
    assert verdicts(trace) == [PASSED] * 3 and {each.severity for each in bodies(trace, Finding)} <= {"note"}
    assert inputs(trace, "power").count(False) == cycles
    assert sum("No power cycle" in each.text for each in bodies(trace, Note)) == 3 - cycles


def test_after_a_fail_the_power_is_cycled():
    trace = at_a_desk(first("9f.2.0.2.0", "9f.2.0.2.0"), Profile(), ["no-brake-on-active-failure"])
    assert [verdict for verdict, _ in verdicts(trace)] == [Verdict.FAIL] * 2
    assert inputs(trace, "power").count(False) == 2


def test_an_on_board_that_does_not_take_its_stm_back_is_switched_off_after_all():
    def deaf_until_switched_off(rig, event):
        if isinstance(event.body, Note) and event.body.text.startswith("No power cycle"):
            rig.wire.meddle = lambda wire, arrival: [] if arrival.frame.kind == Kind.DATA else [arrival]
        elif isinstance(event.body, Traffic) and event.body.frame == Frame.signal("power", False):
            rig.wire.meddle = lambda wire, arrival: [arrival]

    rig = Rig("onboard", unlisted=["preset"], on_event=deaf_until_switched_off)
    rig.run(first("9d.2.0.1.2", "9d.2.0.1.2"))
    assert verdicts(rig.trace) == [PASSED] * 2 and inputs(rig.trace, "power").count(False) == 2


@pytest.mark.parametrize("way", ["sim", "desk", "operator"])
def test_a_sample_has_the_same_verdicts_with_and_without_the_hooks(way):
    assert not list(differences(first("7h.6", "8a.1", "9a.2.0.1.2", "10b.5", "10f.2"), way))


def test_a_served_on_board_without_hooks_passes_unattended():
    for speed in (20, 6, 2):  # A stall of this computer counts that many times over.
        with serve_process("tcp", "--role", "onboard", "--speed", speed, "--without", "hooks") as (_, url):
            trace = run_executions(first("9f.2.0.2.0"), link=url, speed=speed)
        if verdicts(trace) == [PASSED]:
            break
    assert verdicts(trace) == [PASSED] and not inputs(trace, "preset")


def test_an_unknown_signal_to_leave_out_is_refused():
    with pytest.raises(InputError, match=r"no signal 'presets'.*preset"):
        signals_named("jru, presets")

"""Faults of the engine that the two proofs have found (docs/proofs.md)."""

import pytest

from core.clock import SECOND
from core.profile import Profile
from core.trace.frames import Frame, Sap
from core.trace.verdict import Verdict
from tests.core.engine.rig import own_case
from tests.proofs.bus_mutations import messages
from tests.proofs.dialogue_mutations import dialogue
from tests.proofs.signal_mutations import frozen
from tests.proofs.tampering import Addition, Mutation, Sound, Tampered, Target, run_with
from tests.running import shipped

HOLD = """
messages:
  failure: {via: control, packets: [STM-15: {NID_STMSTATE: FA}]}
onboard:
  start: {stms: {X: {state: DA}}, mode: SN, level: "NTC ${X}"}
  steps:
    - step: 1
      text: The STM fails
      do: [send: failure]
      expect:
        - {signal: service_brake, becomes: true, within: 10ms}
        - {signal: emergency_brake, becomes: true, until: Tlater}
    - {step: 2, text: Later, at: T0 + 20s, name: Tlater, do: [{signal: cab, value: none}]}
"""


def test_a_fail_ends_the_execution_though_a_later_output_is_held_until_a_step_that_never_starts(tmp_path):
    procedure = own_case(tmp_path, HOLD).bind(Profile())
    result = run_with(procedure, Tampered("onboard", Mutation("none")), 600 * SECOND).results[0]
    assert result.verdict == Verdict.FAIL
    assert result.ended - result.steps[0].time < SECOND


def entry():
    sound = Sound(shipped().select(["10a.6"], "onboard")[0].bind(Profile()))
    return next(each for key in sound.judged if key[0] != "e" and (each := Target(sound, key)).expectation.dialogue)


def tampered(target, mutation):
    return run_with(target.sound.procedure, Tampered("onboard", mutation)).results[0]


def test_the_driver_soon_stops_looking_for_a_key_that_is_not_there():
    target = entry()
    result = tampered(target, next(each for each in dialogue(target) if "lacks the key" in each.detail))
    assert result.checks[target.key].verdict == Verdict.FAIL
    assert result.ended - result.steps[-1].time < 30 * SECOND


@pytest.mark.parametrize(("excess", "verdict"), [(0, Verdict.PASS), (1, Verdict.FAIL)])
def test_a_reaction_to_a_touch_is_timed_by_its_own_arrival(excess, verdict):
    target = entry()
    start = target.sound.started(target.index)
    reaction = next(each.value for each in target.sound.log.samples["dmi_window"] if each.time > start)
    late = Addition(start + 5 * SECOND + excess, [Frame.signal("dmi_window", reaction)])
    result = tampered(target, Mutation("late", "", (late,), frozen("dmi_window", start, late.time)))
    assert result.checks[target.key].verdict == verdict


def test_an_order_to_fa_between_two_windows_is_not_undone_by_the_next_order():
    sound = Sound(shipped().select(["10a.4"], "onboard")[0].bind(Profile()))
    stray = Addition(sound.started(2) - SECOND, messages(20, Sap.CONTROL, 14, {"NID_STMSTATEORDER": "FA"}))
    result = run_with(sound.procedure, Tampered("onboard", Mutation("stray", "", (stray,)))).results[0]
    assert (result.verdict, result.ending.step) == (Verdict.FAIL, "end")
    assert "CS after an order to FA" in result.reason


UNASKED = """
messages:
  view: {packets: [STM-183: {}]}
stm:
  start: {stms: {X: {state: CS}}}
  steps: [{step: 1, text: Nobody asks, expect: [no_message: view]}]
"""


def test_the_first_part_of_a_forbidden_set_of_packets_fails(tmp_path):
    sound = Sound(own_case(tmp_path, UNASKED).bind(Profile()))
    part = messages(20, Sap.CONTROL, 183, {"Q_FOLLOWING": 1, "items": []}, {"NID_STMSTATE": "CS"})
    mutation = Mutation("part", "", (Addition(sound.started(0) + SECOND, part),))
    assert sound.result.verdict == Verdict.PASS
    assert run_with(sound.procedure, Tampered("stm", mutation)).results[0].verdict == Verdict.FAIL

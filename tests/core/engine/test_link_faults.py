"""An expectation whose window a lost or damaged link could have falsified is never PASS or FAIL."""

from dataclasses import replace

import pytest

from core.clock import SECOND
from core.trace.events import LinkChanged, StepStarted
from core.trace.frames import Frame
from core.trace.verdict import Verdict
from drivers.link import Damaged, Lost
from tests.core.engine.rig import Rig, bodies, carries, is_signal, on_wire, own_case
from tests.running import shipped


def lose_after(seconds):
    def on_event(rig, event):
        if event.body == StepStarted(0):
            rig.wire.pending.append(Lost(event.time + round(seconds * SECOND), "closed by the far end"))

    return on_event


def test_a_link_that_closes_while_a_step_waits_is_an_error():
    result, trace = on_wire("9f.1.0", "stm", faults=["stm-ignores-fa-order"], on_event=lose_after(4))
    assert result.verdict == result.checks["1/0"].verdict == Verdict.ERROR
    assert LinkChanged("lost", "closed by the far end") in bodies(trace, LinkChanged)


def test_a_link_that_closes_while_nothing_may_happen_is_an_error():
    assert on_wire("9d.2.0.1.2", "onboard", on_event=lose_after(4))[0].verdict == Verdict.ERROR


@pytest.mark.parametrize(("case", "side", "faults", "after"), [
    ("9f.1.0", "stm", ["stm-ignores-fa-order"], 8), ("9d.2.0.1.2", "onboard", [], 3), ("9f.1.0", "stm", [], 1),
])  # fmt: skip
def test_silence_proves_nothing_until_the_device_is_heard_again(case, side, faults, after):
    """The window ends in the 3 s that pass before a dead link is noticed."""

    def meddle(wire, arrival):
        if arrival.time >= wire.began + after * SECOND:
            wire.dead_since = arrival.time
        return [arrival]

    result, _ = on_wire(case, side, faults=faults, meddle=meddle)
    assert result.verdict == Verdict.ERROR


def test_a_fail_proven_before_the_loss_stands():
    def meddle(wire, arrival):
        if not is_signal(arrival, "jru"):
            return [arrival]
        return [replace(arrival, frame=Frame.signal("emergency_brake", True)), Lost(arrival.time, "closed")]

    assert on_wire("9d.2.0.1.2", "onboard", meddle=meddle)[0].verdict == Verdict.FAIL


def test_after_a_damaged_frame_a_missing_output_is_inconclusive():
    def meddle(wire, arrival):
        return [Damaged(arrival.time, "bad CRC")] if carries(arrival, 15) else [arrival]

    result, _ = on_wire("9f.1.0", "stm", meddle=meddle)
    assert result.verdict == Verdict.INCONCLUSIVE and "damaged" in result.reason


def test_after_a_damaged_frame_a_silent_window_is_inconclusive():
    def meddle(wire, arrival):
        return [Damaged(arrival.time, "bad CRC"), arrival] if is_signal(arrival, "jru") else [arrival]

    assert on_wire("9d.2.0.1.2", "onboard", meddle=meddle)[0].verdict == Verdict.INCONCLUSIVE


def test_noise_before_the_good_frame_does_not_spoil_a_pass():
    def on_event(rig, event):
        if event.body == StepStarted(0):
            rig.wire.pending.append(Damaged(event.time, "noise"))

    assert on_wire("9f.1.0", "stm", on_event=on_event)[0].verdict == Verdict.PASS


def test_the_next_execution_starts_from_fresh_values_after_damage():
    def on_event(rig, event):
        if event.body == StepStarted(0) and len(rig.trace.results) == 1:
            rig.wire.pending.append(Damaged(event.time, "noise"))

    rig = Rig("onboard", on_event=on_event)
    rig.run(shipped().select(["9d.2", "9e.2"]))
    assert [result.verdict for result in rig.trace.results] == [Verdict.INCONCLUSIVE, Verdict.PASS]


SLOW_ANSWER = """
messages:
  request: {packets: [{STM-15: {NID_STMSTATE: CO}}, {STM-13: {NID_STMSTATEREQUEST: CS}}]}
  order: {packets: [{STM-14: {NID_STMSTATEORDER: U-CS}}]}
  report: {packets: [{STM-15: {NID_STMSTATE: CS}}]}
  failure: {packets: [{STM-14: {NID_STMSTATEORDER: FA}}]}
onboard:
  start: {stms: {X: {state: CO}}}
  steps:
    - step: 1
      text: Request
      do: [{send: request}]
      expect: [{message: order, time: T1}, {no_message: failure, until: END}]
    - {step: 2, text: Report, at: T1 + 8s, do: [{send: report}]}
"""


def test_a_stimulus_that_the_bench_sends_too_late_is_inconclusive(tmp_path):
    def meddle(wire, arrival):
        if carries(arrival, 14) and "CS" in arrival.frame.decoded.summary:
            wire.stall = 11 * SECOND
        return [arrival]

    result, _ = on_wire(own_case(tmp_path, SLOW_ANSWER), "onboard", meddle=meddle)
    assert result.verdict == Verdict.INCONCLUSIVE and "the bench was late" in result.reason


@pytest.mark.parametrize(("comes", "verdict"), [(True, Verdict.INCONCLUSIVE), (False, Verdict.FAIL)])
def test_an_output_stamped_late_while_the_computer_stalls_is_no_fail(comes, verdict):
    def meddle(wire, arrival):
        if carries(arrival, 15):
            return [replace(arrival, time=wire.began + 11 * SECOND)] * comes
        if arrival.time // SECOND == wire.began // SECOND + 8:
            wire.stall = 3 * SECOND
        return [arrival]

    assert on_wire("9f.1.0", "stm", meddle=meddle)[0].verdict == verdict

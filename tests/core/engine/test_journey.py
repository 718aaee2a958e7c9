"""Cases that go by the train's position."""

import pytest

from core.clock import SECOND
from core.errors import InputError
from core.profile import Profile
from core.trace.events import StepStarted
from core.trace.verdict import Verdict
from tests.core.engine.rig import on_wire, own_case
from tests.running import run_executions

CASE = """
balises:
  B1:
    - packets: [{Packet 41: {Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 300, M_LEVELTR: L0, L_ACKLEVELTR: 100}}]
    - {}
onboard:
  start: {stms: {X: {state: CS}}, mode: FS, speed: 36, obeys_brakes: {service: 0.5}}
  track:
    - {at: 100m, balises: B1, name: Tgroup}
    - {at: 400 m, border: L0, name: Tborder}
  steps:
    - {step: 1, text: Nothing yet, expect: [{signal: dmi_status, stays: {announcement: {absent: true}}, until: Tgroup}]}
    - step: 2
      text: The acknowledgement area
      at: T0 + 290m
      expect: [{signal: dmi_status, becomes: {acknowledge: level}, not_before: 0.9s, within: 2s}]
    - step: 3
      text: The driver lets the border pass
      at: Tborder
      expect: [{signal: service_brake, becomes: true, not_before: 4.9s, within: 6s, time: T1}]
    - {step: 4, text: Slowing, at: T1 + LASTm, expect: [{signal: dmi_speed, shows: {max: 20}, within: 2s}]}
"""


def test_steps_are_due_at_places_and_the_train_obeys_the_brake(tmp_path):
    trace = run_executions([own_case(tmp_path, CASE.replace("LAST", "75"))])
    assert trace.results[0].verdict == Verdict.PASS, trace.results[0].reason
    times = [event.time for event in trace.events() if isinstance(event.body, StepStarted)]
    assert [(time - times[0]) / SECOND for time in times[1:4]] == pytest.approx([29, 40, 55], abs=0.3)


def test_a_place_beyond_where_the_train_stops_is_inconclusive(tmp_path):
    [result] = run_executions([own_case(tmp_path, CASE.replace("LAST", "101"))]).results
    assert result.verdict == Verdict.INCONCLUSIVE
    assert "the train stands at 55" in result.reason and "does not come to T1 + 101 m" in result.reason


def test_without_motion_the_position_is_not_known(tmp_path):
    case = own_case(tmp_path, CASE.replace("LAST", "75"))
    result, _ = on_wire(case, "onboard", unlisted=["motion"])
    assert result.verdict == Verdict.INCONCLUSIVE and "takes motion" in result.reason


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("T0 + 290m", "T9 + 290m", "unknown or later instant 'T9'"),
        ("T0 + 290m", "T0 + 1s + 290m", "A distance comes right after an instant"),
        ("balises: B1", "balises: B2", "unknown balise group 'B2'"),
        ("name: Tborder", "name: Tgroup", "names another instant already"),
    ],
)
def test_a_mistake_is_named(tmp_path, right, wrong, complaint):
    with pytest.raises(InputError, match=complaint):
        own_case(tmp_path, CASE.replace("LAST", "75").replace(right, wrong)).bind(Profile())

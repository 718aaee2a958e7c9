"""Habits that the reference devices lack and a supplier's device may have."""

from dataclasses import replace

import pytest

from core.clock import MS, SECOND
from core.language import encode_message
from core.profile import PlayedStm, Profile, Wire
from core.trace.events import Traffic
from core.trace.frames import Frame, Kind, Sap
from core.trace.verdict import Verdict
from drivers.link import Received
from stmbench.session.controls import Controls
from stmbench.session.session import Settings
from tests.core.engine.rig import Rig, bodies, carries, on_wire, own_case, prompts
from tests.core.engine.test_operator import Person
from tests.running import shipped


def requests_cs(arrival):
    return carries(arrival, 13) and "STM-13 CS" in arrival.frame.decoded.summary


def ends_entry(arrival):
    return carries(arrival, 179) and not any(each.values.get("items") for each in arrival.frame.decoded.packets)


REPORT, REQUEST, END = (15, {"NID_STMSTATE": "DE"}), (13, {"NID_STMSTATEREQUEST": "CS"}), (179, {"Q_FOLLOWING": 0})


def said(arrival, *packets):
    nid_stm = arrival.frame.nid_stm
    whole = [(nid, values | {"items": []} if nid == 179 else values) for nid, values in (REPORT, *packets)]
    return Received(arrival.time, Frame.data(nid_stm, Sap.CONTROL, encode_message(nid_stm, whole)))


@pytest.mark.parametrize("messages", [[[END], [REQUEST]], [[REQUEST], [END]], [[END, REQUEST]]])
@pytest.mark.parametrize(("again", "verdict"), [(True, Verdict.PASS), (False, Verdict.FAIL)])
def test_a_request_for_cs_with_the_end_of_the_entry_does_not_stand_for_the_one_after_stop(messages, again, verdict):
    def meddle(wire, arrival):
        if ends_entry(arrival):
            return [said(arrival, *packets) for packets in messages]
        return [] if requests_cs(arrival) and not again else [arrival]

    result, _ = on_wire("10a.1", "stm", meddle=meddle)
    assert result.verdict == verdict, result.reason


@pytest.mark.parametrize(("case", "step"), [("10a.1", "7"), ("10a.6", "3")])
def test_a_request_for_cs_in_the_middle_of_the_entry_does_not_stand_for_the_one_after_it(case, step):
    def meddle(wire, arrival):
        if carries(arrival, 179) and not ends_entry(arrival):
            return [arrival, said(arrival, REQUEST)]
        return [] if requests_cs(arrival) else [arrival]

    result, _ = on_wire(case, "stm", meddle=meddle)
    assert (result.verdict, result.ending.step) == (Verdict.FAIL, step)


def late_request(wire, arrival):
    """At a high speed, ALIVE comes so seldom that the late request is the first sign that the limit has passed."""
    if arrival.frame.kind == Kind.ALIVE:
        return []
    return [replace(arrival, time=arrival.time + 9 * SECOND)] if carries(arrival, 179) else [arrival]


def test_a_late_request_is_the_devices_fail_and_not_the_benchs_lateness():
    result, _ = on_wire("10a.1", "stm", meddle=late_request)
    assert (result.verdict, result.ending.step) == (Verdict.FAIL, "2")


def test_a_missed_limit_that_rests_on_the_benchs_default_says_so():
    hint = "Ts7 is the bench's default of 5 s"
    assert hint in on_wire("10a.1", "stm", meddle=late_request)[0].reason
    declared = Profile.model_validate({"delays": {"010": {"Ts7": "5 s"}}})
    result, _ = on_wire("10a.1", "stm", meddle=late_request, profile=declared)
    assert result.verdict == Verdict.FAIL and hint not in result.reason


def test_an_entry_that_never_ends_names_both_steps_that_could_have_come():
    result, _ = on_wire("10a.1", "stm", meddle=lambda wire, arrival: [] if ends_entry(arrival) else [arrival])
    assert result.verdict == Verdict.FAIL and "nor the message of step 6" in result.reason


class SlowStarter:
    """It comes up 25 s after power-on, and is deaf until then."""

    def __init__(self, device):
        self.device, self.up_at = device, None

    @property
    def deadline(self):
        return min((time for time in (self.up_at, self.device.deadline) if time is not None), default=None)

    def step(self, now, frame=None):
        if frame == Frame.signal("power", True):
            self.up_at, frame = now + 25 * SECOND, None
        elif self.up_at is not None:
            frame = None
            if now >= self.up_at:
                self.up_at = None
                return self.device.step(now, Frame.signal("power", True)) + self.device.step(now)
        return self.device.step(now, frame)


@pytest.mark.parametrize("unlisted", [(), ("dmi_status",)])
@pytest.mark.parametrize("case", ["8b.1", "9d.2"])
def test_an_onboard_that_starts_slowly_still_gets_its_preset(case, unlisted):
    rig = Rig("onboard", unlisted=unlisted, on_event=Person(), controls=Controls(attended=True))
    rig.wire.inner._device = SlowStarter(rig.wire.inner._device)
    rig.run(shipped().select([case], "onboard"))
    assert rig.trace.results[0].verdict == Verdict.PASS, rig.trace.results[0].reason


class StartsAsPreset(SlowStarter):
    """It misses the first preset, and comes up by itself in that mode and level, but with no train data."""

    missed = False

    def step(self, now, frame=None):
        if frame and frame.kind == Kind.SIGNAL and frame.json()["name"] == "preset" and not self.missed:
            self.missed, frame = True, Frame.signal("preset", frame.json()["value"] | {"train_data": "invalid"})
        return self.device.step(now, frame)


def test_stand_by_on_the_dmi_does_not_count_as_the_answer_to_a_preset(tmp_path):
    case = own_case(
        tmp_path,
        """onboard:
  start: {stms: {X: {state: CS}}, mode: SB, level: L1}
  steps: [{text: Nothing is done, expect: [{signal: emergency_brake, stays: false, for: 3s}]}]
""",
    )
    rig = Rig("onboard")
    rig.wire.inner._device = StartsAsPreset(rig.wire.inner._device)
    rig.run([case])
    assert rig.trace.results[0].verdict == Verdict.PASS, rig.trace.results[0].reason


OTHER_CAB = """
onboard:
  start: {stms: {X: {state: CS}}, mode: SB}
  steps:
    - {step: 1, text: Cab, do: [{signal: cab, value: B}], expect: [{signal: brake, stays: false}]}
    - {step: 2, text: Cab, do: [{signal: cab, value: A}], expect: [{signal: brake, stays: false}]}
    - {step: 3, text: Cab, do: [{signal: cab, value: none}], expect: [{signal: brake, stays: false}]}
"""


def with_cab_on_a_wire(folder, **options):
    profile = Profile(wires={"cab": Wire(port="loop://", line="rts", active="A")})
    rig = Rig("onboard", unlisted=("cab",), profile=profile, **options)
    rig.wire.wires = frozenset({"cab"})
    rig.run([own_case(folder, OTHER_CAB)])
    signals = [each.frame.json() for each in bodies(rig.trace, Traffic) if each.frame.kind == Kind.SIGNAL]
    return rig.trace, [signal["value"] for signal in signals if signal["name"] == "cab"]


def test_a_value_that_a_wire_cannot_carry_goes_to_the_operator_who_also_undoes_it(tmp_path):
    trace, on_the_wire = with_cab_on_a_wire(tmp_path, on_event=Person(), controls=Controls(attended=True))
    assert trace.results[0].verdict == Verdict.PASS
    assert [each.text for each in prompts(trace)] == [
        f"Step {n}: Open the desk of cab {c} now" for n, c in ("1B", "2A")
    ]
    assert on_the_wire == ["A", "none", "A", "none"]


def test_with_nobody_there_a_value_that_a_wire_cannot_carry_is_inconclusive(tmp_path):
    trace, on_the_wire = with_cab_on_a_wire(tmp_path)
    assert (trace.results[0].verdict, on_the_wire) == (Verdict.INCONCLUSIVE, ["A"])


def test_the_set_up_is_put_to_a_person_in_words():
    attended = {"on_event": Person(), "controls": Controls(attended=True)}
    other = Profile(stms=[PlayedStm(nid_stm=20, name="NTC-A", dmi="7a.3")])
    _, trace = on_wire("9f.2", "onboard", unlisted=["configure", "dmi_texts"], profile=other, **attended)
    configuration, outputs = (each.text for each in prompts(trace)[:2])
    assert configuration == "Make sure that the on-board is configured for NTC-A (NID_STM 20)"
    assert "NTC-A failed" in outputs and "dmi_texts" not in outputs


@pytest.mark.parametrize(
    ("link", "speed", "milliseconds"),
    [
        ("tcp://127.0.0.1:1", 1, 10),
        ("serial:COM1", 1, 53),
        ("serial:COM1?baud=9600&parity=E", 1, 576),
        ("can:virtual/0", 1, 29),
        ("can:virtual/0?bitrate=125000&tx=0x18DA10F1", 10, 1022),
    ],
)
def test_the_uncertainty_has_the_time_on_the_line_in_it(link, speed, milliseconds):
    assert round(Settings(link, speed=speed).uncertainty / MS) == milliseconds

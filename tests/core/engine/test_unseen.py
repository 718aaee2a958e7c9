"""What the bench did not see, it does not judge: stalls, lost frames, latency, another device, a blind touch."""

from dataclasses import replace

import pytest

from core.clock import MS, SECOND
from core.profile import Profile
from core.reference import make_device
from core.trace.events import Finding, Stall, StepStarted
from core.trace.frames import BUS_KINDS, Frame, Hello, Kind
from core.trace.verdict import Verdict
from drivers.link import Missed, Received, Stalled
from tests.core.engine.rig import Rig, Wire, bodies, carries, on_wire, own_case
from tests.running import shipped

PASS, FAIL, INCONCLUSIVE = Verdict.PASS, Verdict.FAIL, Verdict.INCONCLUSIVE


class Stalling(Wire):
    """It is not read for a while. `stall` is that span, and `extra` are further frames: in seconds from step 1."""

    def __init__(self, device, stall=None, extra=()):
        super().__init__(device)
        self.span, self.extra = stall, list(extra)

    def at(self, seconds):
        return self.began + round(seconds * SECOND)

    def wait(self, until):
        if self.began is None:
            return super().wait(until)
        self.pending += [Received(self.at(when), frame) for when, frame in self.extra]
        self.extra = []
        if not self.span or self.now() < self.at(self.span[0]):
            return super().wait(min(until, self.at(self.span[0])) if self.span else until)
        self.stall, self.span = self.at(self.span[1]) - self.now(), None
        return super().wait(until)


def run(case, wire, side="onboard", **settings):
    rig = Rig(side, **settings)
    rig.wire = wire
    rig.run(shipped().select([case], side)[:1] if isinstance(case, str) else [case])
    return rig.trace.results[0], rig.trace


def pulse(start):
    return [(start, Frame.signal("emergency_brake", True)), (start + 0.1, Frame.signal("emergency_brake", False))]


def quiet_case(folder, expectation):
    return own_case(
        folder,
        f"""
messages:
  report: {{packets: [{{STM-15: {{NID_STMSTATE: CS}}}}]}}
  order: {{packets: [{{STM-14: {{NID_STMSTATEORDER: FA}}}}]}}
onboard:
  start: {{stms: {{X: {{state: CS}}}}}}
  steps:
    - {{step: 1, text: Report, do: [{{send: report}}], expect: [{expectation}]}}
""",
    )


ORDER = Frame.data(20, 33, bytes.fromhex("14060e00cc00"))
FORBIDDEN = {
    "{signal: emergency_brake, stays: false, for: 5s}": pulse,
    "{signal: emergency_brake, never: true, for: 5s}": pulse,
    "{signal: emergency_brake, shows: false, for: 5s}": pulse,
    "{no_message: order, for: 5s}": lambda start: [(start, ORDER)],
    "{no_disconnect: control, for: 5s}": lambda start: [(start, Frame.disconnect(20, 33, final=True))],
}


@pytest.mark.parametrize("expectation", FORBIDDEN)
@pytest.mark.parametrize(("stall", "comes", "verdict"), [
    ((4.2, 5.5), 4.5, INCONCLUSIVE), ((4.2, 5.5), 5.2, INCONCLUSIVE), ((2, 3.3), 2.5, FAIL), ((2, 3.3), 5.2, PASS),
    ((4.2, 5.5), None, PASS),
])  # fmt: skip
def test_a_stall_spoils_a_quiet_time_only_if_it_hides_on_which_side_of_its_end_an_output_came(
    tmp_path, expectation, stall, comes, verdict
):
    wire = Stalling(make_device("onboard"), stall, FORBIDDEN[expectation](comes) if comes else ())
    result, _ = run(quiet_case(tmp_path, expectation), wire)
    assert result.checks["0/0"].verdict == verdict
    assert result.remarks == ["a stall of the bench of 1.300 s"]


def test_a_brake_pulse_in_a_stall_across_the_end_of_the_window_of_9a_2_is_no_pass():
    sound, _ = run("9a.2.0.1.2", Stalling(make_device("onboard")))
    end = max(each.deadline for key, each in sound.checks.items() if "brake" in each.observed and "end" not in key)
    end = (end - sound.steps[0].time) / SECOND
    result, _ = run("9a.2.0.1.2", Stalling(make_device("onboard"), (end - 0.8, end + 0.5), pulse(end - 0.5)))
    assert (sound.verdict, result.verdict) == (PASS, INCONCLUSIVE) and "a stall of 1.300 s" in result.reason


def times_of_10b_2():
    """When the 10 s begin, in seconds from step 1."""
    result, _ = run("10b.2", Stalling(make_device("onboard")))
    timed = next(each for each in result.checks.values() if (each.measured or 0) >= 10 * SECOND)
    return (timed.opened - result.steps[0].time) / SECOND


@pytest.mark.parametrize(("faults", "stall", "verdict"), [
    (["entry-time-out-7s"], (6.8, 10.2), INCONCLUSIVE), (["entry-time-out-7s"], (6.8, 7.5), FAIL),
    ([], (3, 5.5), PASS), ([], (9, 10.5), INCONCLUSIVE),
])  # fmt: skip
def test_a_time_out_read_after_a_stall_is_not_taken_to_have_kept_its_lower_bound(faults, stall, verdict):
    start = times_of_10b_2()
    result, _ = run("10b.2", Stalling(make_device("onboard", faults), (start + stall[0], start + stall[1])))
    assert result.verdict == verdict, result.reason


def test_a_sound_time_out_that_counts_from_an_output_read_late_is_neither_a_fail_nor_a_finding():
    class LateRequest(Wire):
        def _pass(self, arrival):
            if self.began is None or not carries(arrival, 182):
                return super()._pass(arrival)
            late = arrival.time + 2 * SECOND
            return [Stalled(late, arrival.time), replace(arrival, time=late)]

    result, trace = run("10d.3", LateRequest(make_device("onboard")))
    assert result.verdict == INCONCLUSIVE
    assert [each.rule for each in bodies(trace, Finding) if not each.by_bench] == []


def test_an_input_that_took_long_to_leave_cannot_hide_a_short_time_out(tmp_path):
    class SlowSend(Stalling):
        def send(self, frame):
            while self.began is not None and self.now() < self.at(3):
                self.inner.wait(self.at(3))
            return super().send(frame)

    case = quiet_case(tmp_path, "{message: order, not_before: 10s, within: 12s}")
    result, trace = run(case, SlowSend(make_device("onboard"), extra=[(10.1, ORDER)]))
    assert result.checks["0/0"].verdict == INCONCLUSIVE
    assert next(each.length for each in bodies(trace, Stall) if each.of == "inputs") == 3 * SECOND


def test_an_output_that_may_have_come_before_its_input_proves_nothing(tmp_path):
    def on_event(rig, event):
        if event.body == StepStarted(0):
            stamp = event.time + 50 * MS
            rig.wire.pending += [Stalled(stamp, event.time - SECOND), Received(stamp, ORDER)]

    result, _ = on_wire(quiet_case(tmp_path, "{message: order}"), "onboard", on_event=on_event)
    assert result.checks["0/0"].verdict == INCONCLUSIVE and "before the step" in result.checks["0/0"].observed


def test_frames_that_are_lost_for_certain_end_the_execution():
    def on_event(rig, event):
        if event.body == StepStarted(0):
            rig.wire.pending.append(Missed(event.time + SECOND, "frames are gone"))

    result, _ = on_wire("9a.1.0", "stm", on_event=on_event)
    assert result.verdict == INCONCLUSIVE and "frames are gone" in result.reason


@pytest.mark.parametrize(("lost", "verdict"), [(True, INCONCLUSIVE), (False, FAIL)])
def test_a_wrong_output_fails_only_once_the_counts_agree(tmp_path, lost, verdict):
    class Counting(Stalling):
        """The device accounts for the input of step 1 only after 2 s."""

        def wait(self, until):
            arrivals = super().wait(until)
            if self.began is None:
                return [self.claiming(each) for each in arrivals]
            if self.now() < self.at(2):
                return [replace(each, heard=self.began) for each in arrivals]
            return [Missed(self.now(), "the input is gone")] * lost + arrivals

        @staticmethod
        def claiming(arrival):
            hello = arrival.frame.kind == Kind.HELLO
            return (
                replace(arrival, frame=replace(Hello.parse(arrival.frame), counts=True).frame()) if hello else arrival
            )

    case = quiet_case(tmp_path, "{signal: emergency_brake, stays: false}")
    assert run(case, Counting(make_device("onboard"), extra=pulse(1)))[0].verdict == verdict


def test_a_result_says_if_loss_could_not_be_seen():
    wire = Wire(make_device("stm"))
    wire.loss_unseen = True
    result, _ = run("9a.1.0", wire, "stm")
    assert result.verdict == PASS and "loss could not be seen" in result.remarks[0]


class SlowBus(Stalling):
    """A gateway holds the STM bus back for 250 ms each way. Signals pass at once."""

    slow = BUS_KINDS

    def __init__(self, device, **more):
        super().__init__(device, **more)
        self.outward = []

    def send(self, frame):
        if frame.kind not in self.slow:
            return super().send(frame)
        self.outward.append((self.now() + 250 * MS, frame))
        return False

    def wait(self, until):
        while self.outward and self.outward[0][0] <= self.now():
            self.inner.send(self.outward.pop(0)[1])
        return super().wait(min([until, *(due for due, _ in self.outward)]))

    def _pass(self, arrival):
        delay = 250 * MS if arrival.frame.kind in self.slow else 0
        return [replace(each, time=each.time + delay) for each in super()._pass(arrival)]


LATENCY = Profile.model_validate({"latency": "250 ms"})


@pytest.mark.parametrize(("case", "faults", "profile", "verdict"), [
    ("10d.3", [], Profile(), FAIL), ("10d.3", [], LATENCY, PASS), ("10b.2", ["entry-time-out-7s"], LATENCY, FAIL),
])  # fmt: skip
def test_a_declared_latency_is_not_held_against_the_device(case, faults, profile, verdict):
    assert run(case, SlowBus(make_device("onboard", faults)), profile=profile)[0].verdict == verdict


def test_the_set_up_lets_no_message_overtake_a_slow_signal():
    wire = SlowBus(make_device("onboard"))
    wire.slow = {Kind.SIGNAL}
    result, _ = run("9f.2.0.2.0", wire, profile=LATENCY)
    assert (result.verdict, result.findings) == (PASS, 0)


def test_a_forbidden_output_that_latency_may_have_carried_past_the_end_is_no_pass(tmp_path):
    case = quiet_case(tmp_path, "{no_message: order, for: 5s}")
    result, _ = run(case, SlowBus(make_device("onboard"), extra=[(5.2, ORDER)]), profile=LATENCY)
    assert result.checks["0/0"].verdict == INCONCLUSIVE


@pytest.mark.parametrize(("change", "verdict"), [
    ({"name": "Another"}, Verdict.ERROR), ({"role": "onboard"}, Verdict.ERROR), ({}, PASS),
])  # fmt: skip
def test_a_hello_of_another_device_in_mid_case_is_an_error(change, verdict):
    def on_event(rig, event):
        if event.body == StepStarted(0):
            hello = replace(rig.controls.status.hello, **change)
            rig.wire.pending.append(Received(event.time + SECOND, hello.frame()))

    assert on_wire("9a.1.0", "stm", on_event=on_event)[0].verdict == verdict


def test_a_button_that_was_not_seen_is_not_pressed():
    result, trace = on_wire("P.dmi.2", "onboard", unlisted=["dmi_buttons"])
    assert result.verdict == INCONCLUSIVE
    assert not any(b"stm:7" in event.body.frame.payload for event in trace.events() if hasattr(event.body, "frame"))


@pytest.mark.parametrize(("stall", "verdict"), [(None, FAIL), ((0.5, 1.5), FAIL), ((0.5, 3.4), INCONCLUSIVE)])
def test_an_end_condition_is_not_judged_by_what_may_have_come_after_the_end(tmp_path, stall, verdict):
    text = """
messages: {report: {packets: [{STM-15: {NID_STMSTATE: CS}}]}}
onboard:
  start: {stms: {X: {state: CS}}}
  steps:
    - {step: 1, text: Report, do: [{send: report}], expect: [{signal: service_brake, shows: false}]}
  end: {signals: {emergency_brake: unchanged}}
"""
    wire = Stalling(make_device("onboard"), stall, pulse(1)[:1])
    assert run(own_case(tmp_path, text), wire)[0].checks["end/0"].verdict == verdict


@pytest.mark.parametrize(("stall", "verdict"), [(None, PASS), ((0.5, 1.7), INCONCLUSIVE)])
def test_a_timed_input_that_a_stall_holds_back_cannot_hide_a_short_time_out(tmp_path, stall, verdict):
    text = """
messages:
  report: {packets: [{STM-15: {NID_STMSTATE: CS}}]}
  order: {packets: [{STM-14: {NID_STMSTATEORDER: FA}}]}
onboard:
  start: {stms: {X: {state: CS}}}
  steps:
    - {step: 1, text: Report, do: [{send: report}]}
    - {step: 2, text: So, at: T0 + 1s, do: [{send: report}], expect: [{message: order, not_before: 10s, within: 12s}]}
"""
    wire = Stalling(make_device("onboard"), stall, [(11.1, ORDER)])
    assert run(own_case(tmp_path, text), wire)[0].checks["1/0"].verdict == verdict


@pytest.mark.parametrize(("stall", "verdict"), [((2, 2.05), PASS), ((2, 3), INCONCLUSIVE)])
def test_a_modem_line_that_was_not_looked_at_may_have_had_a_pulse(tmp_path, stall, verdict):
    class Wired(Stalling):
        wires = frozenset({"emergency_brake"})

        def _pass(self, arrival):
            if arrival.frame.kind != Kind.HELLO:
                return [arrival]
            hello = Hello.parse(arrival.frame)
            return [replace(arrival, frame=replace(hello, signals=tuple(set(hello.signals) - self.wires)).frame())]

    profile = Profile.model_validate({"wires": {"emergency_brake": {"port": "COM1", "line": "cts"}}})
    case = quiet_case(tmp_path, "{signal: emergency_brake, stays: false}")
    assert run(case, Wired(make_device("onboard"), stall), profile=profile)[0].verdict == verdict

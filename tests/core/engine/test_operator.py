"""What no wire carries goes to the operator."""

import pytest

from core.clock import SECOND
from core.trace.events import Prompt
from core.trace.frames import Frame, Kind
from core.trace.verdict import Verdict
from drivers.link import Received
from stmbench.session.controls import Controls
from tests.core.engine.rig import judged, on_wire, own_case, prompts, sent_at


class Person:
    """Answers each prompt after a while. `acts` are signals that the person sets on the device before that."""

    def __init__(self, reply=lambda prompt: "yes", after=1, acts=None):
        self.reply, self.after, self.acts, self.due = reply, after * SECOND, acts or {}, []

    def __call__(self, rig, event):
        if isinstance(event.body, Prompt):
            self.due.append((event.time + self.after, event))
            rig.wire.pending.append(Received(event.time + self.after, Frame(Kind.TIME, payload=bytes(4))))
        while self.due and self.due[0][0] <= event.time:
            asked = self.due.pop(0)[1]
            for words, frame in self.acts.items():
                if words in asked.body.text:
                    rig.wire.send(frame)
            rig.controls.answer(asked.seq, self.reply(asked.body), "seen")


def attended(case, person, unlisted, **options):
    return on_wire(case, "onboard", unlisted=unlisted, on_event=person, controls=Controls(attended=True), **options)


def test_with_nobody_there_an_unobserved_output_is_inconclusive():
    result, trace = on_wire("9f.2.0.2.0", "onboard", unlisted=["jru"])
    assert result.verdict == Verdict.INCONCLUSIVE and "no operator" in result.reason and not prompts(trace)


def test_with_nobody_there_a_measured_fault_still_fails():
    def no_brake(wire, arrival):
        return [] if b"emergency_brake" in arrival.frame.payload else [arrival]

    assert on_wire("9f.2.0.2.0", "onboard", unlisted=["jru"], meddle=no_brake)[0].verdict == Verdict.FAIL


def test_with_nobody_there_an_input_that_the_device_does_not_take_is_inconclusive():
    result, _ = on_wire("9f.2.0.2.0", "onboard", unlisted=["preset", "driver"])
    assert result.verdict == Verdict.INCONCLUSIVE and not result.steps


@pytest.mark.parametrize(
    ("reply", "verdict"), [("yes", Verdict.PASS), ("no", Verdict.FAIL), ("cannot_tell", Verdict.INCONCLUSIVE)]
)
def test_an_answer_is_operator_evidence_with_no_measured_time(reply, verdict):
    result, _ = attended("9f.2.0.2.0", Person(lambda prompt: reply, after=30), ["jru"])
    check = result.checks["0/0"]
    assert result.verdict == check.verdict == verdict
    assert (check.evidence, check.measured) == ("operator", None) and "seen" in check.observed


def test_a_no_before_the_limit_is_asked_again():
    answers = iter(["no", "yes"])
    result, trace = attended("9f.2.0.2.0", Person(lambda prompt: next(answers)), ["jru"])
    assert result.verdict == Verdict.PASS and len(prompts(trace)) == 2


def test_nothing_happened_counts_only_after_the_whole_window(tmp_path):
    case = own_case(tmp_path, """
onboard:
  start: {stms: {X: {state: CS}}}
  steps: [{step: 1, text: Wait, expect: [{signal: brake, stays: false, for: 20s}]}]
""")  # fmt: skip
    answers = iter(["yes", "no"])
    assert attended(case, Person(lambda prompt: next(answers)), ["service_brake"])[0].verdict == Verdict.FAIL


def test_a_question_about_the_dmi_has_a_picture():
    _, trace = attended("9f.2.0.2.0", Person(), ["dmi_texts"])
    assert any("NTC-A failed" in str(prompt.picture) for prompt in prompts(trace))


ANTENNA = Frame.signal("antenna", 1)
BY_HAND = """
messages:
  change: {packets: [{STM-20: {Q_ANTN_BTM_ACTIVE: 1, NID_ANTENNA_BTM: 1}}]}
  report: {packets: [{STM-15: {NID_STMSTATE: CS}}]}
  failure: {packets: [{STM-14: {NID_STMSTATEORDER: FA}}]}
onboard:
  applies: {antenna_check: needed}
  start: {stms: {X: {state: CS, ker: true}}}
  steps:
    - {step: 1, text: Report, at: T0, do: [{send: report}]}
    - {step: 2, text: Antenna, at: T0 + 1s, do: [{signal: antenna, value: 1}], expect: [{message: change, within: 1s}]}
    - {step: 3, text: Report, at: T0 + 4s, do: [{send: report}], expect: [{no_message: failure}]}
"""


def test_a_persons_reaction_time_never_becomes_the_devices_fail(tmp_path):
    result, trace = attended(own_case(tmp_path, BY_HAND), Person(after=40, acts={"antenna": ANTENNA}), ["antenna"])
    assert result.verdict == Verdict.PASS
    assert result.checks["1/0"].measured is None and "not measured" in result.checks["1/0"].observed
    first, second = sent_at(trace, "STM-15 CS")[-2:]
    assert second - first == 4 * SECOND, "the open prompt must not hold up a timed input"


def test_an_output_missing_after_a_confirmed_input_fails(tmp_path):
    assert attended(own_case(tmp_path, BY_HAND), Person(), ["antenna"])[0].verdict == Verdict.FAIL


def test_an_input_that_the_operator_could_not_make_is_inconclusive(tmp_path):
    result, trace = attended(own_case(tmp_path, BY_HAND), Person(lambda prompt: "no"), ["antenna"])
    assert result.verdict == Verdict.INCONCLUSIVE
    assert Verdict.FAIL not in [check.verdict for check in judged(trace)]

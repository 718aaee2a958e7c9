import pytest

from core.errors import InputError
from tests.testdb.case_files import bound, write

HEAD = """format: 1
id: lab.2
title: Texts
values: {caption: "Text ${id}"}
messages:
  text: {packets: [{STM-15: {NID_STMSTATE: DA}}, {STM-38: {NID_XMESSAGE: "${id + 100}", X_TEXT: "${caption}"}}]}
  report: {packets: [{STM-15: {NID_STMSTATE: DA}}]}
runs:
  show: [{text: "Show ${id}", do: [{send: text}, {send: report}]}]
onboard:
  start: {stms: {X: {state: DA, connections: [dmi]}}, mode: SN, level: "NTC ${X}"}
  steps:
    - {text: Begin, do: [{send: report}], expect: [{signal: emergency_brake, stays: false}]}
"""


def looped(tmp_path, for_each, steps="[{run: show}]"):
    return bound(write(tmp_path, text=f"{HEAD}    - for_each: {for_each}\n      steps: {steps}\n"))


@pytest.mark.parametrize("for_each", ["{id: 9..5 by 2}", "{id: [9, 7, 5]}", "[{id: 9}, {id: 7}, {id: 5}]"])
def test_each_round_has_its_steps_and_its_own_message(tmp_path, for_each):
    procedure = looped(tmp_path, for_each)
    assert [(step.step, step.text) for step in procedure.steps[1:]] == [
        ("2", "Show 9"),
        ("3", "Show 7"),
        ("4", "Show 5"),
    ]
    assert set(procedure.messages) == {"report", "text (id 9)", "text (id 7)", "text (id 5)"}
    sent = procedure.messages[procedure.steps[2].do[0].send]
    assert sent.packets[1] == {"STM-38": {"NID_XMESSAGE": "107", "X_TEXT": "Text 7"}}


def test_rounds_count_and_loops_nest(tmp_path):
    inner = '[{for_each: {id: 1..2}, steps: [{text: "${outer} ${id} ${round - 1}", do: [{send: text}]}]}]'
    procedure = looped(tmp_path, "{outer: [a, b]}", inner)
    assert [step.text for step in procedure.steps[1:]] == ["a 1 0", "a 2 1", "b 1 0", "b 2 1"]
    assert len(procedure.messages) == 3


@pytest.mark.parametrize(
    ("for_each", "cause"),
    [
        ("{id: 1..3, other: [a]}", "id has 3, other has 1"),
        ("[{id: 1}, {di: 2}]", "needs the names of the first: id"),
        ("{id: 1-3}", "a range such as"),
        ("{id: []}", "has no round"),
        ("{id: 1..999999999}", "limit of 1000 rounds"),
    ],
)
def test_a_mistake_in_a_loop_names_its_line(tmp_path, for_each, cause):
    with pytest.raises(InputError, match=f"case.yaml:14: .*{cause}"):
        looped(tmp_path, for_each)


def test_loops_that_multiply_are_refused_quickly(tmp_path):
    with pytest.raises(InputError, match="more than the limit"):
        looped(tmp_path, "{a: 1..1000}", "[{for_each: {b: 1..1000}, steps: [{for_each: {id: 1..1000}, steps: []}]}]")

"""A stretch of free play as a case: it reads well, passes on the device that was played, and can fail."""

import random
from pathlib import Path

import pytest
import yaml

from core.clock import MS, SECOND
from core.errors import InputError
from core.language import encode_message, encode_telegram
from core.play import moves
from core.profile import PlayedStm, Profile
from core.trace.frames import Frame, Sap
from core.trace.verdict import Verdict
from stmbench.session.session import Settings
from stmbench.trials.trial_run import trial_run
from testdb.case_writer import Taken, case_path, case_text, free_id, save_case
from testdb.library import SHIPPED, load_library
from tests.playing import START_OF_MISSION, from_active_stm, from_power_off, presses, signal

BRAKE = """\
format: 1
id: own.1
title: Brake
source: Saved from free play
messages:
  Emergency and service brake command:
    packets:
      - STM-15: {NID_STMSTATE: DA}
      - STM-128: {M_BIEB_CMD: apply, M_BISB_CMD: keep}
onboard:
  start:
    stms: {X: {state: DA, connections: [juridical, dmi, tiu, biu]}}
    mode: SN
    level: NTC ${X}
    signals: {emergency_brake: false}
  steps:
    - step: 1
      text: STM 20 commands the emergency brake
      do:
        - send: Emergency and service brake command
      expect:
        - signal: emergency_brake
          becomes: true
          within: 1s
          text: Emergency brake commanded
"""


def written(stretch, everything=False):
    for step in stretch.steps:
        for output in step.outputs:
            output.expected |= everything
    return case_text(stretch, "own.1", "Brake")


def verdict(text, **settings):
    result = trial_run(text, Settings(**settings))
    return result.verdict if result.verdict != Verdict.INCONCLUSIVE else result.reason


def say(sap, *packets, **options):
    frame = Frame.data(20, sap, encode_message(20, [(15, {"NID_STMSTATE": "DA"}), *packets], **options))
    return moves.Send((frame,))


@pytest.fixture(scope="module")
def braked():
    return from_active_stm("onboard", 1, moves.brake(20, "emergency"), 2)


def test_the_file_is_what_a_person_would_write(braked):
    assert written(braked.stretch()) == BRAKE


def test_it_passes_on_a_sound_device_and_fails_on_a_faulty_one():
    assert verdict(BRAKE) == Verdict.PASS
    assert verdict(BRAKE, faults=("brake-command-ignored",)) == Verdict.FAIL


def test_the_limit_is_the_engineer_s(braked):
    stretch = braked.stretch()
    stretch.steps[0].outputs[0].limit = 40 * MS
    assert verdict(written(stretch)) == Verdict.FAIL


def test_what_did_not_happen_can_be_expected_too():
    stretch = from_active_stm("onboard", 1, moves.border("L1"), 1, *presses("ack"), moves.brake(20, "emergency"), 7)
    text = written(stretch.stretch(-1), everything=True)
    assert "stays: false\n          for: 5s" in text
    assert verdict(text) == Verdict.PASS
    assert verdict(text, faults=("brake-command-from-any-stm",)) == Verdict.FAIL


def test_it_runs_with_a_profile_that_has_another_stm():
    text = written(
        from_active_stm("onboard", 1, moves.report(20, "FA"), 1, signal("isolation", [20]), 1).stretch(), True
    )
    assert "${X.name} failed" in text
    assert verdict(text, profile=Profile(stms=[PlayedStm(nid_stm=33, name="ZUB")])) == Verdict.PASS


@pytest.mark.parametrize("side", ["onboard", "stm"])
def test_a_start_of_mission_from_power_off_passes_with_everything_ticked(side):
    train_data = START_OF_MISSION if side == "onboard" else presses("main", "train_data", "yes", "key:8", "enter")
    touches = [*train_data, *presses("ntc:20", *["enter"] * 5, "yes", "key:8", "enter")]
    text = written(from_power_off(side, 1, signal("power", True), 6, *touches, 2).stretch(), everything=True)
    assert verdict(text) == Verdict.PASS
    assert "STM-180" in text
    assert side == "stm" or "SECONDS" not in text, "the time of day is never expected"


def test_the_partner_s_answer_waits_for_its_cause_and_not_for_the_clock():
    played = from_active_stm("onboard", 1, moves.border("L1"), 1, *presses("ack"), 1)
    first, answer, _ = yaml.safe_load(written(played.stretch()))["onboard"]["steps"]
    assert (first["expect"][0]["message"], first["expect"][0]["time"]) == ("State order", "T1a")
    assert (answer["at"], answer["do"]) == ("T1a", [{"send": "State report"}])


def test_a_later_input_cannot_meet_an_earlier_expectation():
    stretch = from_active_stm("onboard", 1, moves.brake(20, "emergency"), 0.2, moves.report(20, "FA"), 1).stretch()
    stretch.steps[0].outputs[0].limit = 5 * SECOND
    assert verdict(written(stretch), faults=("brake-command-ignored",)) == Verdict.FAIL


def test_an_stm_s_answers_are_expected_without_their_time_stamps():
    played = from_active_stm("stm", 1, moves.National(20, "emergency_brake", True), 1, moves.order(20, "FA"), 1)
    text = written(played.stretch(), everything=True)
    assert "STM-161" in text
    assert "T_JD" not in text
    assert verdict(text) == Verdict.PASS
    assert verdict(text, faults=("stm-ignores-fa-order",)) == Verdict.FAIL


@pytest.mark.parametrize("text", ["${X}", "a\u00a0b", "tab\t", "NO", "010", "", " x ", "a: {b, c} # d", "Prüfung"])
def test_any_text_is_sent_again_as_it_was(text, tmp_path):
    packet = 38, {"NID_XMESSAGE": 1, "M_XATTRIBUTE": 1, "Q_ACK": 0, "X_TEXT": text}
    played = from_active_stm("onboard", 1, say(Sap.DMI1, packet), moves.brake(20, "emergency"), 1)
    save_case(written(played.stretch()), tmp_path / "own.1.yaml")
    procedure = load_library([tmp_path], shipped=False).executions[0].bind(Profile())
    message = procedure.messages[procedure.steps[0].do[0].send].encode(20)
    assert Frame.data(20, Sap.DMI1, message).decoded.packets[1].values["X_TEXT"] == text


def test_a_malformed_message_is_kept_as_hex_with_the_rule_that_it_breaks():
    text = written(from_active_stm("onboard", 1, say(Sap.BIU, strict=False, length=9), 2).stretch(), everything=True)
    assert "hex: 14 09 0f 00 cb 80" in text
    result = trial_run(text, Settings())
    assert (result.verdict, result.findings) == (Verdict.PASS, 0)


@pytest.mark.parametrize("seed", range(12))
def test_random_play_gives_a_case_that_passes(seed):
    chance, side = random.Random(seed), ("onboard", "stm")[seed % 2]
    choices = [
        *(moves.border(level) for level in ("L1", "L0", "NTC 20")),
        moves.announce("NTC 20", 500),
        signal("driver", {"press": "ack"}),
        *(moves.Drop(20, sap, final=False) for sap in (Sap.DMI1, Sap.BIU, Sap.CONTROL)),
        *(moves.National(20, what, True) for what in ("text", "service_brake", "pantograph")),
    ]
    script = [entry for _ in range(6) for entry in (chance.choice(choices), chance.choice([0.3, 1, 6]))]
    played = from_active_stm(side, 1, moves.National(20, "emergency_brake", True), 1, *script)
    assert verdict(written(played.stretch())) == Verdict.PASS


def test_what_no_case_can_hold_is_refused_with_its_cause(braked):
    failed = from_active_stm("onboard", 1, moves.report(20, "FA"), 1, signal("isolation", [20]), 1)
    with pytest.raises(InputError, match="STM 20 has failed by then"):
        failed.stretch(1)
    cut = Frame.balise(encode_telegram({}, [])[:-2])
    with pytest.raises(InputError, match="malformed balise"):
        from_active_stm("onboard", 1, moves.Send((cut,)), 1).stretch()
    stretch = braked.stretch()
    stretch.steps[0].outputs[0].expected = False
    with pytest.raises(InputError, match="could never fail"):
        written(stretch)
    for case in ("", "../x", "a b", ".x"):
        with pytest.raises(InputError, match="the id needs"):
            case_text(braked.stretch(), case, "Title")


def test_a_file_is_replaced_only_on_request(tmp_path):
    path = case_path(tmp_path / "new", free_id(["OWN.1", "9a"]))
    save_case("first", path)
    with pytest.raises(Taken):
        save_case("second", path)
    assert (path.name, path.read_text(encoding="utf-8")) == ("own.2.yaml", "first")
    save_case("second", path, replace=True)
    assert [each.read_text(encoding="utf-8") for each in path.parent.iterdir()] == ["second"]
    with pytest.raises(InputError, match="cannot write"):
        save_case("third", path / "below.yaml")
    with pytest.raises(InputError, match="read-only"):
        save_case("third", SHIPPED / "own.1.yaml")


def test_the_tutorial_shows_the_step_that_is_written():
    page = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")
    assert page.split("```yaml\n")[1].split("```")[0] in BRAKE.replace("within: 1s", "within: 2s")

"""The train and the track of free play, and a ride that is written down and played again."""

import pytest
import yaml

from core.errors import InputError
from core.play import moves
from core.trace.events import Traffic
from core.trace.frames import Kind
from stmbench.session.jobs import PlayFromActiveStm, PlayFromPowerOff
from stmbench.session.session import Settings
from stmbench.trials.trial_run import trial_run
from testdb.case_writer import case_text
from tests.playing import Played, from_active_stm, presses, signal

TO_72 = signal("motion", {"speed": 72, "acceleration": 1})
"""20 m/s after 20 s and 200 m."""


def balise_times(played):
    sent = [each for each in played.trace.events(played.first) if isinstance(each.body, Traffic)]
    return [each.time for each in sent if each.body.frame.kind == Kind.BALISE]


@pytest.mark.parametrize("side", ["onboard", "stm"])
def test_the_train_gains_speed_and_stops_under_the_brake(side):
    seen = []
    brake = moves.National(20, "service_brake", True)
    played = from_active_stm(side, 1, TO_72, 10, seen.append, 10, brake, 40)
    assert (seen[0].train.speed, seen[0].train.position) == pytest.approx((36, 50))
    train = played.last_panel.train
    assert (train.speed, train.held) == (0, True)
    assert train.position == pytest.approx(200 + 20**2 / (2 * 0.7), abs=25)
    assert played.state.signals["dmi_speed"] == 0


def test_a_train_that_ignores_the_brakes_is_told_motion_as_it_was_set():
    played = from_active_stm(
        "onboard", 1, moves.ObeyBrakes(False), signal("motion", {"speed": 80}), moves.brake(20, "emergency"), 10
    )
    assert (played.state.signals["emergency_brake"], played.state.signals["dmi_speed"]) == (True, 80)


def test_a_group_is_sent_when_the_train_comes_to_it_and_a_cleared_one_never():
    played = from_active_stm(
        "onboard", 1, moves.lay_danger(100), moves.ClearTrack(), moves.lay_border("L0", 400, announced=False), TO_72, 32
    )
    began = played.trace[played.first].time
    assert [(time - began) / 1e6 for time in balise_times(played)] == pytest.approx([31, 31], abs=0.01)
    assert played.state.level == "L0"


def test_with_all_stms_a_border_leads_from_one_to_another():
    script = [1, moves.lay_border("NTC 21", 400, announced=True), TO_72, 25, *presses("ack"), 8]
    played = Played(PlayFromActiveStm("onboard", all_stms=True), script)
    assert played.state.states == {20: "CS", 21: "DA", 8: "CS", 22: "CS"}
    assert (played.findings, played.state.signals["emergency_brake"]) == ([], False)
    played = Played(PlayFromPowerOff("onboard", all_stms=True), [signal("power", True), 5])
    assert len(played.state.signals["configure"]["stms"]) == len(played.state.states) == 4


RIDE = [
    1, moves.lay_border("L1", 400, announced=True), moves.lay_danger(700), TO_72, 25, *presses("ack"), 50,
    signal("motion", {"speed": 0}), 1, *presses("ack"), 2,
]  # fmt: skip


@pytest.mark.parametrize("first", [0, 1])
def test_a_ride_is_saved_with_its_track_and_passes_again(first):
    played = from_active_stm("onboard", *RIDE)
    assert (played.state.mode, played.last_panel.train.speed) == ("PT", 0)
    text = case_text(played.stretch(first), "own.1", "Ride")
    case = yaml.safe_load(text)["onboard"]
    assert [mark["at"] for mark in case["track"]] == [["200m", "400m", "700m"], ["0m", "200m", "500m"]][first]
    assert case["start"]["obeys_brakes"] == {}
    result = trial_run(text, Settings())
    assert result.verdict == "PASS", result.reason + text
    assert trial_run(text, Settings(faults=("no-brake-on-trip",))).verdict == "FAIL"


def test_a_ride_from_one_stm_to_another_in_cab_b_passes_again():
    script = [
        1, signal("cab", "B"), 1, signal("preset", {"mode": "SN", "level": "NTC 20"}), 3,
        moves.lay_border("NTC 21", 400, announced=True), TO_72, 25, *presses("ack"), 8,
    ]  # fmt: skip
    played = Played(PlayFromActiveStm("onboard", all_stms=True), script)
    assert (played.state.states[21], played.last_panel.train.sign) == ("DA", -1)
    text = case_text(played.stretch(2), "own.1", "Ride")
    result = trial_run(text, Settings())
    assert result.verdict == "PASS", result.reason + text


def test_a_ride_that_no_case_can_hold_is_refused():
    played = from_active_stm("onboard", 1, TO_72, 1, moves.ObeyBrakes(False), 1, moves.brake(20, "service"), 1)
    with pytest.raises(InputError, match="throughout or never"):
        played.stretch()

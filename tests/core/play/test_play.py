"""Free play in simulated time: the partner that the bench plays, and the engineer's moves."""

import pytest

from core.clock import MS, SECOND
from core.language import encode_message
from core.play import moves
from core.reference import make_device
from core.signals.catalogue import STM_SIGNALS
from core.trace.events import Note, Traffic
from core.trace.frames import Frame, Kind, Sap
from tests.playing import START_OF_MISSION, from_active_stm, from_power_off, presses, signal

SIDES = ("onboard", "stm")
TRAIN_DATA = presses("main", "train_data", "yes", "key:8", "enter")
NTC_DATA = presses(*["enter"] * 5, "yes", "key:8", "enter")


def sent(played, nid_packet, from_device=False):
    """Time and values of each such packet since free play began."""
    return [
        (event.time, packet.values)
        for event in played.trace.events(played.first)
        if isinstance(event.body, Traffic) and event.body.frame.kind == Kind.DATA
        for packet in event.body.frame.decoded.packets
        if packet.nid == nid_packet and event.body.from_device == from_device
    ]


@pytest.mark.parametrize("side", SIDES)
def test_from_power_off_the_partner_goes_through_a_whole_data_entry_and_data_view(side):
    again = NTC_DATA if side == "stm" else []  # The reference STM turns down the first values.
    entry = [*(TRAIN_DATA if side == "stm" else START_OF_MISSION), *presses("ntc:20"), *NTC_DATA, *again, 1]
    leaving = ["end", "close"] if side == "stm" else ["end", "close", "close"]  # The running number is left out.
    played = from_power_off(side, 1, signal("power", True), 6, *entry, *presses(*leaving, "data_view"), 1)
    assert played.state.states == {20: "CS"}
    assert {sap for _, sap in played.state.connections} == {Sap.CONTROL, Sap.DMI1, Sap.TIU, Sap.BIU, Sap.JURIDICAL}
    assert played.state.signals["dmi_window"]["name"] == "data_view"
    assert len(sent(played, 180, from_device=side == "onboard")) == 1 + bool(again)
    assert sent(played, 183, from_device=side == "stm")[0][1]["items"]
    assert not played.findings
    assert not played.refusals
    assert played.trace.results == []


def test_a_second_stm_powers_up_and_takes_over_at_its_border():
    states = []
    played = from_active_stm(
        "onboard",
        moves.SwitchStm(21, True), 1,
        moves.request(21, "CS"), 1,
        moves.announce("NTC 21", 500), 1,
        lambda panel: states.append([stm.state for stm in panel.stms]),
        moves.border("NTC 21"), 1,
    )  # fmt: skip
    assert states == [["DA", "HS", "NP", "NP"]]
    assert played.state.states == {20: "CS", 21: "DA"}
    assert not played.findings


@pytest.mark.parametrize(
    ("kind", "brakes"), [("emergency", (True, False)), ("service", (False, True)), ("release", (False, False))]
)
def test_one_click_commands_a_brake(kind, brakes):
    signals = from_active_stm("onboard", 1, moves.brake(20, kind), 1).state.signals
    assert (signals["emergency_brake"], signals["service_brake"]) == brakes


def test_a_reported_state_is_told_on_every_connection():
    played = from_active_stm("onboard", 1, moves.report(20, "FA"), 1)
    assert len([values for _, values in sent(played, 15) if values["NID_STMSTATE"] == 8]) == 5
    assert played.state.signals["emergency_brake"]
    assert not played.findings


def test_an_stm_left_to_the_engineer_misses_its_order_and_is_failed_after_10_s():
    played = from_active_stm("onboard", 1, moves.SetAutomatic(20, False), moves.border("L1"), 12)
    (ordered, first), (failed, second) = sent(played, 14, from_device=True)
    assert (first["NID_STMSTATEORDER"], second["NID_STMSTATEORDER"]) == (4, 8)
    assert 10 * SECOND <= failed - ordered <= 10.1 * SECOND


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("final", [False, True])
def test_a_dropped_connection_is_opened_again_unless_the_drop_was_final(side, final):
    played = from_active_stm(side, 1, moves.Drop(20, Sap.TIU, final=final), 2)
    assert ((20, Sap.TIU) in played.state.connections) != final
    assert (Sap.TIU in played.last_panel.stms[0].connections) != final


@pytest.mark.parametrize("side", SIDES)
def test_an_stm_that_is_switched_off_and_on_starts_again(side):
    played = from_active_stm(side, 1, moves.SwitchStm(20, False), 1, moves.SwitchStm(20, True), 2)
    assert played.state.states == {20: "CO"}
    assert played.state.signals["emergency_brake"], "SUBSET-035 10.3.3.4"


def test_the_trip_balise_trips_a_train_that_has_entered_level_1():
    played = from_active_stm("onboard", 1, moves.border("L1"), 1, *presses("ack"), moves.trip(), 1)
    assert (played.state.mode, played.state.level) == ("TR", "L1")


def test_the_bench_does_not_take_back_an_order_of_the_engineer():
    played = from_active_stm("stm", 1, moves.order(20, "U-CS"), 1, moves.order(20, "HS"), 15)
    assert played.state.states == {20: "HS"}
    assert len(sent(played, 14)) == 2
    assert not played.last_panel.stms[0].automatic


def test_the_signals_of_the_played_onboard_never_reach_the_stm_and_are_never_its_own():
    taken = []

    class Spy:
        def __init__(self, side):
            self.device = make_device(side)

        deadline = property(lambda self: self.device.deadline)

        def step(self, now, frame=None):
            taken.append(frame)
            return self.device.step(now, frame)

    script = moves.National(20, "emergency_brake", True), 1, signal("direction", "neutral"), moves.trip(), 1
    played = from_active_stm("stm", 1, *script, device=Spy)
    signals = [
        e.body for e in played.trace.events() if isinstance(e.body, Traffic) and e.body.frame.kind == Kind.SIGNAL
    ]
    assert played.state.signals["emergency_brake"]
    assert played.state.signals["dmi_indicators"]
    assert all(each.played and not each.from_device for each in signals)
    assert {frame.json()["name"] for frame in taken if frame and frame.kind == Kind.SIGNAL} <= STM_SIGNALS
    assert not any(frame and frame.kind == Kind.BALISE for frame in taken)
    assert not played.session.station.log.samples["emergency_brake"]


def test_a_periodic_message_keeps_its_period_until_it_is_stopped():
    frame = Frame.data(20, Sap.CONTROL, encode_message(20, [(15, {"NID_STMSTATE": "DA"}), (18, {})]))
    played = from_active_stm("onboard", 1, moves.Repeat(frame, 250 * MS), 1.1, moves.StopRepeating(1), 2)
    times = [time for time, _ in sent(played, 18)]
    assert [time - times[0] for time in times] == [0, 250 * MS, 500 * MS, 750 * MS, SECOND]


@pytest.mark.parametrize(
    ("move", "cause"),
    [
        (moves.brake(21, "emergency"), "the BIU connection of STM 21 is not open"),
        (moves.report(99, "FA"), "there is no STM 99"),
        (signal("motion", {"speed": 900}), "motion.speed"),
        (signal("national", {"action": "trip"}), "does not take the national event"),
        (moves.Repeat(Frame.data(20, 33, b"\0"), MS), "the shortest period is 0.01 s"),
        (moves.Send((Frame.data(20, 33, bytes(5000)),)), "at most 4095 bytes"),
        (moves.National(21, "trip", True), "STM 21 has no power"),
    ],
)
def test_a_move_that_cannot_be_made_is_refused_and_leaves_no_mark(move, cause):
    played = from_active_stm("onboard", 1, move, 1)
    assert cause in played.refusals[0]
    assert [e.body.play for e in played.trace.events() if isinstance(e.body, Note)] == ["begin"]

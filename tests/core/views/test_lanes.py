import random

from core.clock import MS, SECOND
from core.trace.events import ExecutionStarted, LinkChanged
from core.trace.frames import Sap
from core.views import lanes as module
from core.views.lanes import BUSY, MAX_CHANGES, QUANTITIES, Lane, fold_lanes
from tests.gui.plots.runs import PLAN, START, Run, border_run, message, odometer, signal


def changes(lane):
    return [((time - START) / SECOND, value) for time, value in zip(lane.times, lane.values, strict=True)]


def test_each_lane_holds_its_changes():
    lanes = fold_lanes(border_run())
    assert changes(lanes["emergency_brake"]) == [(0, False), (30.35, True)]
    assert changes(lanes["stm_service_brake"]) == [(23, True), (26, False)]
    assert changes(lanes["level"]) == [(0.5, "L1"), (20, "NTC 20")]
    assert lanes["stm:20"].values == ["PO", "CO", "CS", "HS", "DA", "FA"]
    assert lanes["stm:21"].quantity.title == "STM 21 (NTC-B)"
    assert changes(lanes.steps) == [(0, "set-up"), (10, "1"), (20, "2"), (30, "3a"), (40, "end")]
    assert lanes["speed"].word(lanes["speed"].at(START + 25 * SECOND)) == "80 km/h"


def test_the_lanes_agree_with_the_bench_state_at_every_instant():
    run = border_run()
    lanes = fold_lanes(run)
    for seq in {event.time: event.seq for event in run.events()}.values():
        state, time = run.state_at(seq), run[seq].time
        assert [lanes[key].at(time) for key in ("distance", "mode", "service_brake", "stm:20")] == [
            state.distance, state.mode, state.signals.get("service_brake"), state.states.get(20),
        ]  # fmt: skip


def test_unknown_is_not_released():
    run = Run().add(0, ExecutionStarted(PLAN)).add(1, signal("emergency_brake", False)).add(2, LinkChanged("lost"))
    run.add(3, signal("emergency_brake", True)).add(4, signal("emergency_brake", "perhaps"))
    lane = fold_lanes(run)["emergency_brake"]
    words = [lane.word(lane.at(START + n * SECOND)) for n in range(5)]
    assert words == ["unknown", "released", "unknown", "applied", "unknown"]


def test_a_range_starts_with_the_signals_from_before_it():
    run = Run().add(0, signal("emergency_brake", True), odometer(50, 0)).add(5, ExecutionStarted(PLAN))
    lanes = fold_lanes(run.add(6, signal("emergency_brake", False)), 2, 3)
    assert changes(lanes["emergency_brake"]) == [(5, True)] and lanes["speed"].times == []


def test_train_commands_get_a_lane_once_they_occur():
    run = Run().add(0, signal("train_commands", {}), signal("traction_cut_off", False))
    assert [lane.key for lane in fold_lanes(run).lanes] == ["emergency_brake", "service_brake", "mode", "level"]
    run.add(1, signal("train_commands", {"pantograph_lowered": True}), message(20, Sap.TIU, 130, True, M_TITR_C_CMD=1))
    lanes = fold_lanes(run.add(2, message(20, Sap.TIU, 130, True, M_TITR_C_CMD=3)))
    assert [lane.key for lane in lanes.lanes][2:-2] == ["pantograph_lowered", "M_TITR_C_CMD"]
    assert changes(lanes["pantograph_lowered"]) == [(0, False), (1, True)]
    assert changes(lanes["M_TITR_C_CMD"]) == [(1, "cut-off")]


def test_a_repeated_value_is_not_kept():
    run = Run()
    for n in range(50):
        run.add(n, odometer(36, 7), signal("service_brake", True))
    assert [len(lane.times) for lane in fold_lanes(run).lanes] == [1, 1, 0, 1, 0, 0]


def test_a_curve_is_thinned_out_and_keeps_its_peak():
    lane = Lane("speed", QUANTITIES["speed"])
    for n in range(50_000):
        lane.add(n * MS, 300.0 if n == 777 else float(n % 90))
    assert len(lane.times) <= MAX_CHANGES and lane.times == sorted(lane.times)
    assert (lane.at(777 * MS), lane.at(49_999 * MS)) == (300, 49_999 % 90)


def test_a_thinned_brake_is_right_or_says_that_it_was_changing(monkeypatch):
    monkeypatch.setattr(module, "MAX_CHANGES", 128)
    chance, lane, truth, time = random.Random(3), Lane("emergency_brake", QUANTITIES["emergency_brake"]), [], 0
    for n in range(5000):
        time += 100 * SECOND if n % 1000 == 0 else chance.randrange(1, 50)
        truth.append((time, n % 2 == 0))
        lane.add(*truth[-1])
        assert len(lane.times) <= 128
    assert all(lane.at(time) in (value, BUSY) for time, value in truth)
    assert lane.at(150 * SECOND) is False, "a long stretch keeps its value"


def test_spans_cover_the_range_and_keep_a_pulse_of_no_length():
    lane = Lane("emergency_brake", QUANTITIES["emergency_brake"], [10, 20, 20, 50, 51, 52], [False, True] * 3)
    assert list(lane.spans(0, 60, 2)) == [
        (0, 10, None), (10, 20, False), (20, 20, True), (20, 50, False), (50, 52, BUSY), (52, 60, True),
    ]  # fmt: skip


def test_snapping_takes_the_nearest_change_within_reach():
    lanes, brake = fold_lanes(border_run()), START + 30_350 * MS
    assert [lanes.snap(brake + offset * MS, 200 * MS) - brake for offset in (-100, 0, 150, 900)] == [0, 0, 0, 900 * MS]
    assert lanes.changes_near(brake) == (START + 30 * SECOND, START + 40 * SECOND)

import random

from core.language import MESSAGE_PACKETS, default_values, encode_message
from core.trace.events import Event, Traffic
from core.trace.frames import ALL_STMS, Frame, Sap
from core.views.lanes import Lanes, fold_lanes
from testdb.recording import Recording
from testdb.recording.block import BLOCK
from testdb.recording.sketch import sketch
from tests.running import run_cases


def reading(speed, distance):
    values = default_values(MESSAGE_PACKETS[8]) | {"V_EST": speed, "D_EST": distance}
    return Frame.data(ALL_STMS, Sap.ODOMETER, encode_message(ALL_STMS, [(8, values)]))


def both_ways(path, frames):
    with Recording.create(path) as recording:
        for seq, frame in enumerate(frames):
            recording.append(Event(seq, seq, Traffic.with_device(frame, True, "onboard")))
    with Recording.open(path) as recording:
        sketched, events = Lanes(), list(sketch(recording, 0, len(frames)))
        for event in events:
            sketched.add(event)
        assert len(events) < len(frames) / 10
        return sketched, fold_lanes(recording)


def test_a_sketch_keeps_the_peaks_of_each_block_and_every_other_event(tmp_path):
    rng = random.Random(3)
    frames = [reading(rng.randint(-4000, 4000), rng.randint(-(10**6), 10**6)) for _ in range(3 * BLOCK)]
    frames[700], frames[701] = (Frame.signal("emergency_brake", on) for on in (True, False))
    sketched, whole = both_ways(tmp_path / "peaks.stmrec", frames)
    assert sketched["emergency_brake"].times == whole["emergency_brake"].times == [700, 701]
    for key in ("speed", "distance"):
        for first in range(0, len(frames), BLOCK):
            few, every = ([lanes[key].at(time) for time in range(first, first + BLOCK)] for lanes in (sketched, whole))
            assert (min(few), max(few), few[-1]) == (min(every), max(every), every[-1])


def test_a_sketch_keeps_rare_changes_at_their_instants(tmp_path):
    sketched, whole = both_ways(tmp_path / "steps.stmrec", [reading(seq // 100, 0) for seq in range(2 * BLOCK)])
    assert (sketched["speed"].times, sketched["speed"].values) == (whole["speed"].times, whole["speed"].values)


def test_a_sketch_of_a_short_run_gives_the_lanes_that_all_its_events_give(tmp_path):
    trace = run_cases("7h.1 8a.1 9f 10a.1")
    with Recording.create(tmp_path / "run.stmrec") as recording:
        for event in trace.events():
            recording.append(event)
    with Recording.open(recording.path) as recording:
        sketched, events, whole = Lanes(), list(sketch(recording, 0, len(trace), long=False)), fold_lanes(trace)
    for event in events:
        sketched.add(event)
    assert len(events) < len(trace)
    assert (sketched.start, sketched.end) == (whole.start, whole.end)
    assert [(each.times, each.values) for each in sketched.lanes] == [(each.times, each.values) for each in whole.lanes]

import pytest

from core.clock import SECOND
from core.railway.track import Mark, Track
from core.railway.train import Commands, Decelerations, Ramp, Train


def passed(track, until):
    seen = []
    while track.deadline is not None and track.deadline <= until:
        seen += track.passages(track.deadline)
    return seen + track.passages(until)


def test_a_train_remembers_its_way():
    train = Train(0, 36)
    train.drive(10 * SECOND, Ramp(0, 1))
    assert [train.position(second * SECOND) for second in (5, 10, 20, 99)] == pytest.approx([50, 100, 150, 150])
    assert (train.acceleration(5 * SECOND), train.acceleration(15 * SECOND)) == (0, -1)
    assert (train.time_at(50), train.time_at(151), train.stands_from) == (5 * SECOND, None, 20 * SECOND)


def test_only_a_train_with_brakes_obeys_and_then_goes_on():
    free, braked = Train(0, 36), Train(0, 36, Decelerations(emergency=2, service=0.5))
    for train in (free, braked):
        train.command(0, Commands(service_brake=True))
        train.command(4 * SECOND, Commands(service_brake=True, emergency_brake=True))
    assert (free.speed(6 * SECOND), braked.speed(6 * SECOND)) == pytest.approx((10, 4))
    braked.drive(7 * SECOND, Ramp(72, 1))
    assert braked.stands_from == 8 * SECOND
    braked.command(10 * SECOND, Commands())
    assert braked.speed(15 * SECOND) == pytest.approx(5)


def test_without_traction_a_train_gains_no_speed_but_may_lose_it():
    train = Train(0, 0, Decelerations())
    train.drive(0, Ramp(72, 1))
    train.command(5 * SECOND, Commands(traction_cut_off=True))
    assert train.speed(50 * SECOND) == pytest.approx(5)
    train.drive(50 * SECOND, Ramp(0, 1))
    assert train.speed(52 * SECOND) == pytest.approx(3)


def test_telegrams_come_in_the_order_of_travel():
    train = Train(0, 36)
    track = Track(train, 0, [Mark(100, telegrams=(b"a", b"b"), spacing=5), Mark(-1, "behind")])
    forth = passed(track, 20 * SECOND)
    train.turn(20 * SECOND, -1)
    back = passed(track, 60 * SECOND)
    assert [(round(each.time / SECOND, 3), each.telegram, each.completes) for each in forth + back] == [
        (10, b"a", False),
        (10.5, b"b", True),
        (29.5, b"b", False),
        (30, b"a", True),
        (40.1, None, True),
    ]


def test_a_train_follows_the_speed_profile_and_stops_short_of_the_rest():
    train = Train(0, 36)
    track = Track(train, 0, [Mark(100, ramp=Ramp(0, 1)), Mark(149, "near"), Mark(151, "far")])
    assert [each.mark.name for each in passed(track, 99 * SECOND)] == ["", "near"]
    assert track.deadline is None

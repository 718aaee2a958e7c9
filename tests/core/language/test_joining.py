from core.language.joining import Joiner


def part(following, *items):
    return {"Q_FOLLOWING": following, "items": list(items)}


def test_a_set_is_whole_with_its_last_packet_and_sets_do_not_mix():
    joiner = Joiner()
    assert joiner.add("a", part(1, 1, 2)) is None
    assert joiner.add("b", part(0, 9)) == part(0, 9)
    assert joiner.count("a") == 2
    assert joiner.add("a", part(0, 3)) == part(0, 1, 2, 3)
    assert joiner.add("a", part(0)) == part(0)


def test_a_dropped_set_leaves_nothing_in_the_next():
    joiner = Joiner()
    joiner.add("a", part(1, 1))
    joiner.drop("a")
    assert joiner.add("a", part(0, 2)) == part(0, 2)


def test_a_set_that_never_ends_stops_growing():
    joiner = Joiner()
    for _ in range(1000):
        joiner.add("a", part(1, 1, 2))
    assert 15 < joiner.count("a") <= 256

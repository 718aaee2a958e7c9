import random

import pytest

from core.filter import filter_for, parse_filter
from core.filter.names import NAMES, decoded
from core.trace.trace import MemoryTrace
from testdb.recording import Recording, select, select_in_parts, writer
from testdb.recording.block import BLOCK
from tests.core.language.generate import rounds
from tests.testdb.runs import every_kind, filled, kinds_of_format_2, mixed, numbered

EVENTS = numbered(every_kind() + kinds_of_format_2() + [event.body for event in mixed(2 * BLOCK + 100)])
TESTS = [
    *NAMES,
    *("time > 1.5", "time in {0.2..0.4 2 s}", "seq <= 600", "stm != 20", "packet != 15", "packet > 100"),
    *("direction == from_stm", "direction != to_device", "connection == dmi", "connection != control"),
    *("balise_packet == 41", "signal contains brake", "value == true", "text contains fa", "kind != message"),
    *("severity == error", "verdict != PASS", "rule contains state", "finding contains stm-15", "stm == 20"),
    *("sequence > 7", "address != 3", "safety_level == 0", "command == data", "status != copy"),
    *("D_EST < 0", "V_EST > 100", "NID_PACKET != 8", "L_PACKET > 25", "X_CAPTION contains a", "NID_NTC", "DATA"),
]


def random_filter(rng, depth=0):
    chance = rng.random()
    if depth < 2 and chance < 0.4:
        return f"({random_filter(rng, depth + 1)} {rng.choice(['and', 'or'])} {random_filter(rng, depth + 1)})"
    if chance < 0.5:
        return f"not {random_filter(rng, 2)}"
    event = rng.choice(EVENTS)
    if chance < 0.85 and (message := decoded(event)) and message.fields:
        return filter_for(rng.choice(message.fields)).replace("==", rng.choice(["==", "!=", "<", ">="]), 1)
    return rng.choice([*TESTS, f"({filter_for(event)})"])


@pytest.fixture(scope="module")
def reopened(tmp_path_factory):
    with Recording.create(tmp_path_factory.mktemp("select") / "a.stmrec") as live:
        filled(live, EVENTS)
    with Recording.open(live.path) as recording:
        yield recording


def matching(filter, events=EVENTS):
    return [event.seq for event in events if filter.matches(event)]


@pytest.mark.parametrize("text", TESTS)
def test_select_equals_matches_for_every_name(reopened, text):
    filter = parse_filter(text)
    assert list(select(reopened, filter)) == matching(filter) != []


def test_select_equals_matches_for_random_filters(reopened):
    rng, telling = random.Random(1), 0
    for _ in rounds(120):
        filter, start = parse_filter(random_filter(rng)), rng.randrange(700)
        expected = matching(filter, EVENTS[start : start + 500])
        assert list(select(reopened, filter, start, start + 500)) == expected, filter.text
        telling += 0 < len(expected) < 500
    assert telling > len(rounds(120)) // 2


def test_select_is_the_same_on_a_live_recording_and_in_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "KEPT_BYTES", 0)
    filter = parse_filter("NID_STMSTATE == FA or V_EST > 100")
    with Recording.create(tmp_path / "a.stmrec") as live:
        filled(live, EVENTS[:700]).flush()
        filled(live, EVENTS[700:])
        assert list(select(live, filter)) == list(select(filled(MemoryTrace(), EVENTS), filter)) == matching(filter)


def test_parts_tell_how_far_they_have_come(reopened):
    parts = list(select_in_parts(reopened, parse_filter(""), 500, 10**9))
    assert [done for done, _ in parts] == [BLOCK, 2 * BLOCK, len(EVENTS)]
    assert [seq for _, seqs in parts for seq in seqs] == list(range(500, len(EVENTS)))

"""A recording that is followed from another process reads like the one that is being made, whenever that one dies."""

import pickle

import pytest

from core.trace.events import Event, Note
from testdb.recording import Recording, writer
from testdb.recording.block import BLOCK
from testdb.recording.followed import Followed


@pytest.fixture
def pair(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "COMMIT_INTERVAL", 3600)
    with Recording.create(tmp_path / "run.stmrec") as made, Followed(made.path, made.identity, None) as followed:
        yield made, followed


def grow(made, count):
    for seq in range(len(made), count):
        made.append(Event(seq, 10 * seq, Note(str(seq))))


def feed(made, followed):
    while len(followed) < len(made):
        followed.take([pickle.loads(pickle.dumps(made.batch(len(followed))))])


def test_it_has_every_event_at_each_length_before_any_is_saved(pair):
    made, followed = pair
    for count in (1, 2, BLOCK - 1, BLOCK, BLOCK + 1, 11 * BLOCK):
        grow(made, count)
        feed(made, followed)
        assert list(followed.events()) == list(made.events())
        assert (followed[-1], followed.seq_at(10 * (count // 2) + 5)) == (made[-1], count // 2)
    assert made.batch(len(followed)).rows == []


@pytest.mark.parametrize(("saved", "heard"), [(0, 0), (0, 5), (5, 0), (BLOCK, 700), (700, BLOCK), (700, 1300), (9, 9)])
def test_after_the_recorder_s_death_file_and_follower_both_have_all_that_either_had(pair, saved, heard):
    made, followed = pair
    for count in sorted({saved, heard}):
        grow(made, count)
        if count == saved:
            made.flush()
        if count == heard:
            feed(made, followed)
    followed.take([followed.salvage()])
    followed.end(finished=False)
    with Recording.open(made.path) as opened:
        assert list(opened.events()) == list(followed.events()) == list(made.events())
        assert opened.summary.interrupted and followed.summary.interrupted and not followed.problem

"""Files that several processes use at once."""

import multiprocessing
import os
import sqlite3
import threading
from contextlib import closing

import pytest

from core.errors import InputError
from testdb import disk
from testdb.campaign import Campaign
from testdb.recording import Details, Recording, store
from tests.testdb.runs import execution, filled, mixed, numbered, opening, recorded

SPAWN = multiprocessing.get_context("spawn")


@pytest.fixture(scope="module")
def others():
    with SPAWN.Pool(2) as pool:
        yield pool


def join_and_comment(folder, numbers):
    campaign = Campaign.open(folder / "evc.stmcampaign")
    with Recording.open(folder / "0.stmrec") as first:
        for number in numbers:
            with Recording.open(folder / f"{number}.stmrec") as run:
                campaign.add(run)
            first.annotations.set_comment(number, "seen")


def test_no_run_and_no_comment_is_lost(others, tmp_path):
    Campaign.create(tmp_path / "evc.stmcampaign", Details(), [])
    runs = [recorded(tmp_path / f"{number}.stmrec", []).path for number in range(20)]
    others.starmap(join_and_comment, [(tmp_path, range(0, 20, 2)), (tmp_path, range(1, 20, 2))], chunksize=1)
    assert sorted(Campaign.open(tmp_path / "evc.stmcampaign").recordings) == sorted(runs)
    assert list(Recording.open(runs[0]).annotations.comments) == list(range(20))


def test_a_campaign_that_stays_locked_is_refused_and_unchanged(tmp_path, monkeypatch):
    campaign = Campaign.create(tmp_path / "evc.stmcampaign", Details(), [])
    monkeypatch.setattr(disk, "LOCK_WAIT_S", 0.01)
    with disk.changing(campaign.path), pytest.raises(InputError, match="another program"):
        campaign.set_details(Details("EVC"))
    assert Campaign.open(campaign.path).details == Details()


def can_write(path):
    with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as db:
        try:
            db.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError:
            return False
    return True


@pytest.mark.parametrize(
    "use",
    [lambda path: Recording.open(path).close(), lambda path: store.Store(path, "").sha256()],
    ids=["open", "hash"],
)
def test_a_reader_does_not_drop_the_lock_of_a_commit_in_the_same_process(others, tmp_path, monkeypatch, use):
    path, to_json, seen = tmp_path / "live.stmrec", store.to_json, []
    writing, reader = store.Store.create(path, "id"), threading.Thread(target=use, args=[path])

    def within_the_commit(summary):
        reader.start()
        reader.join(0.2)
        seen.append(others.apply(can_write, [path]))
        return to_json(summary)

    monkeypatch.setattr(store, "to_json", within_the_commit)
    writing.write([], store.Summary())
    reader.join()
    writing.close()
    assert seen == [False]


def test_no_commit_falls_within_a_checksum(others, tmp_path, monkeypatch):
    run, digest, seen = recorded(tmp_path / "run.stmrec", opening()), store.hashlib.file_digest, []

    def probed(*arguments):
        seen.append(others.apply(can_write, [run.path]))
        return digest(*arguments)

    monkeypatch.setattr(store.hashlib, "file_digest", probed)
    Recording.open(run.path).sha256()
    assert (seen, others.apply(can_write, [run.path])) == ([False], True)


def follow(path, count):
    """How many events differ from those written, over all the openings until the run is whole."""
    events, wrong, seen = mixed(count), 0, 0
    while seen < count:
        with Recording.open(path) as run:
            wrong += sum(each != events[each.seq] for each in run.events(seen))
            seen = len(run)
    return wrong


def test_other_processes_follow_a_run_while_it_is_written(others, tmp_path):
    events = mixed(1200)
    with Recording.create(tmp_path / "live.stmrec") as live:
        followers = others.starmap_async(follow, [(live.path, len(events))] * 2, chunksize=1)
        for start in range(0, len(events), 40):
            filled(live, events[start : start + 40]).flush()
            Recording.open(live.path).close()
    assert (live.problem, followers.get(60)) == ("", [0, 0])


def die_within_a_commit(path):
    db = sqlite3.connect(path, isolation_level=None)
    db.executescript("PRAGMA cache_size = 1; BEGIN; UPDATE blocks SET data = zeroblob(200000)")
    os._exit(1)


def test_an_open_reader_outlives_a_writer_that_is_killed_within_a_commit(tmp_path):
    bodies = opening() + execution()
    with closing(store.Store.open(recorded(tmp_path / "run.stmrec", bodies).path)) as reader:
        before = reader.row(0)
        (writer := SPAWN.Process(target=die_within_a_commit, args=[reader.path])).start()
        writer.join()
        assert (tmp_path / "run.stmrec-journal").exists()
        assert reader.row(0) == before
    assert list(Recording.open(reader.path).events()) == numbered(bodies)

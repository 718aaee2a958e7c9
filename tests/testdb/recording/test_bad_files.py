import os
import random
import shutil
import sqlite3
import zlib
from contextlib import closing

import pytest

from core.errors import InputError
from core.trace.events import Note
from core.trace.verdict import Verdict
from testdb.recording import Recording
from testdb.recording.block import BLOCK
from tests.core.language.generate import rounds
from tests.testdb.runs import every_kind, execution, numbered, opening, recorded

PADDING = [Note("...")] * BLOCK
BODIES = [*opening(), *execution()[:-1], *PADDING, *execution("9a.2", Verdict.FAIL), *PADDING * 2, *every_kind()]


@pytest.fixture
def path(tmp_path):
    return recorded(tmp_path / "a.stmrec", BODIES).path


def edit(path, statement, *values):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement, values).fetchall()


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def assert_refused(path, why):
    before = contents(path.parent)
    with pytest.raises(InputError, match=why) as caught:
        Recording.open(path)
    assert path.name in str(caught.value) and "\n" not in str(caught.value)
    assert contents(path.parent) == before


@pytest.mark.parametrize("size", [5, 60, 100, 4096, 5000, -4096, -1])
def test_a_cut_file_is_refused_and_untouched(path, size):
    path.write_bytes(path.read_bytes()[:size])
    assert_refused(path, "cut short")


@pytest.mark.parametrize(("content", "why"), [(b"", "is empty"), (b"time,frame\n" * 20, "not an STM Bench recording")])
def test_a_foreign_file_is_refused_and_untouched(path, content, why):
    path.write_bytes(content)
    assert_refused(path, why)


def test_the_database_of_another_program_is_refused_and_untouched(tmp_path):
    edit(tmp_path / "b.stmrec", "PRAGMA journal_mode = WAL")
    edit(tmp_path / "b.stmrec", "CREATE TABLE blocks (number)")
    assert_refused(tmp_path / "b.stmrec", "not an STM Bench recording")


def test_a_missing_file_or_a_folder_is_told(tmp_path):
    assert_refused(tmp_path / "b.stmrec", "cannot read")
    with pytest.raises(InputError, match="not a file"):
        Recording.open(tmp_path)


@pytest.mark.parametrize(
    ("statement", "why"),
    [
        ("PRAGMA user_version = 3", "format 3 .* newer STM Bench"),
        ("CREATE VIEW more AS SELECT 1", "tables are not those"),
        ("CREATE TRIGGER t AFTER INSERT ON about BEGIN DELETE FROM blocks; END", "tables are not those"),
        ("DELETE FROM blocks WHERE number = 1", "block 1 is missing"),
        ("DELETE FROM blocks WHERE number = 3", "table of contents"),
        ("UPDATE blocks SET data = 'text' WHERE number = 1", "from 512 on cannot be read"),
        ("UPDATE blocks SET data = (SELECT data FROM blocks WHERE number = 0)", "cannot be read"),
    ],
)
def test_a_newer_or_altered_file_is_refused_and_untouched(path, statement, why):
    edit(path, statement)
    assert_refused(path, why)


def test_damage_among_mere_traffic_is_told_when_it_is_reached(path):
    edit(path, "UPDATE blocks SET data = x'00' WHERE number = 2")
    recording = Recording.open(path)
    assert recording[5] == numbered(BODIES)[5]
    with pytest.raises(InputError, match="from 1024 on cannot be read"):
        list(recording.events())


def test_changed_bytes_give_an_error_or_the_same_events_and_never_others(path):
    rng, whole, refused = random.Random(1), path.read_bytes(), 0
    used, events = [at for at, byte in enumerate(whole) if byte], numbered(BODIES)
    results = Recording.open(path).results
    for _ in rounds(150):
        data = bytearray(whole)
        data[rng.choice(used[: rng.choice([60, 600, len(used)])])] ^= 1 << rng.randrange(8)
        path.write_bytes(data)
        try:
            with Recording.open(path) as recording:
                assert recording.results == results
                assert list(recording.events()) == events
        except InputError:
            refused += 1
        assert contents(path.parent) == {path.name: data}
    assert refused


def test_a_block_with_any_content_gives_no_other_error(path):
    rng, ((packed,),) = random.Random(1), edit(path, "SELECT data FROM blocks WHERE number = 3")
    refused = 0
    for _ in rounds(100):
        data = bytearray(zlib.decompress(packed))
        data[rng.randrange(len(data))] = rng.choice(b'0"[{n\xff')
        edit(path, "UPDATE blocks SET data = ? WHERE number = 3", zlib.compress(data))
        try:
            with Recording.open(path) as recording:
                recording.state_at(len(recording) - 1)
        except InputError:
            refused += 1
    assert refused


def test_a_file_that_was_replaced_after_closing_is_not_read_as_the_same_run(path, tmp_path):
    with Recording.open(path) as recording:
        pass
    shutil.copyfile(recorded(tmp_path / "b.stmrec", BODIES).path, path)
    with pytest.raises(InputError, match="replaced by another"):
        recording[2 * BLOCK]


@pytest.fixture
def half_committed(path, tmp_path):
    """A folder with the two files that a kill in the middle of a commit leaves."""
    (folder := tmp_path / "killed").mkdir()
    with closing(sqlite3.connect(path)) as db:
        db.execute("PRAGMA cache_size = 1")
        db.execute("UPDATE blocks SET data = randomblob(200000)")
        for each in tmp_path.glob("a.stmrec*"):
            shutil.copy(each, folder)
    assert len(contents(folder)) == 2 and contents(folder)[path.name] != path.read_bytes()
    return folder


def test_a_commit_that_a_kill_cut_in_two_is_undone(half_committed):
    assert list(Recording.open(half_committed / "a.stmrec").events()) == numbered(BODIES)
    assert list(contents(half_committed)) == ["a.stmrec"]


@pytest.mark.parametrize("killed", [False, True])
def test_read_only_media_can_be_read_and_are_told_when_written(half_committed, killed):
    path = half_committed / "a.stmrec"
    if not killed:
        Recording.open(path).close()
    before = contents(half_committed)
    for each in (*half_committed.iterdir(), half_committed):
        each.chmod(0o555)
    try:
        if os.access(half_committed, os.W_OK):
            pytest.skip("this user may write anywhere")
        with Recording.open(path) as recording:
            assert list(recording.events()) == numbered(BODIES)
            with pytest.raises(InputError, match="cannot write"):
                recording.annotations.set_bookmark(1)
        with pytest.raises(InputError, match="cannot write"):
            Recording.create(half_committed / "b.stmrec")
        assert contents(half_committed) == before
    finally:
        for each in (half_committed, *half_committed.iterdir()):
            each.chmod(0o755)

import hashlib
import random
import shutil
import threading
import time
from bisect import bisect_right
from pathlib import Path
from typing import get_args

import pytest

from core.errors import InputError
from core.trace.events import Body, Event, Note
from core.trace.trace import MemoryTrace
from core.trace.verdict import Verdict
from testdb.recording import Details, Recording, writer
from testdb.recording.block import BLOCK
from tests.testdb.runs import every_kind, execution, filled, kinds_of_format_2, mixed, numbered, opening, recorded

SAMPLES = Path(__file__).parents[2] / "samples"


@pytest.fixture(scope="module")
def long_run():
    return mixed(5 * BLOCK + 17)


@pytest.fixture
def forgetful(monkeypatch):
    """A writer that keeps next to nothing in memory, so that reading has to go to the file."""
    monkeypatch.setattr(writer, "RECENT_BLOCKS", 1)
    monkeypatch.setattr(writer, "KEPT_BYTES", 0)


def wait_for(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def fill_the_disk(recording, full=True):
    with recording._store._lock:
        recording._store._db.execute(f"PRAGMA max_page_count = {1 if full else 10**6}")


def assert_same(recording, events):
    model, rng, times = filled(MemoryTrace(), events), random.Random(1), [event.time for event in events]
    assert list(recording.events()) == events
    assert (recording.results, recording.findings) == (model.results, model.findings)
    edges = [seq for seq in (0, BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK, len(events) - 1) if seq < len(events)]
    for seq in edges + rng.choices(range(len(events)), k=6):
        assert recording[seq] == events[seq]
        assert recording.state_at(seq) == model.state_at(seq)
        assert list(recording.events(seq, seq + 600)) == events[seq : seq + 600]
        for moment in (times[seq] - 1, times[seq], times[seq] + 1):
            assert recording.seq_at(moment) == max(0, bisect_right(times, moment) - 1)


def test_every_kind_of_event_comes_back_as_it_was(tmp_path):
    bodies = every_kind() + kinds_of_format_2()
    assert {type(body) for body in bodies} == set(get_args(Body))
    recorded(tmp_path / "a.stmrec", bodies)
    with Recording.open(tmp_path / "a.stmrec") as recording:
        assert_same(recording, numbered(bodies))
        assert recording.judged == {"onboard", "stm"}
        assert (recording.run.profile_text, recording.hello.name) == ("name: Lab\r\n", "EVC 1")
        assert [source.name for source in recording.sources] == ["9a.1.yaml"]
        assert not recording.simulated
    assert [path.name for path in tmp_path.iterdir()] == ["a.stmrec"]


def test_the_sample_of_format_1_still_opens():
    with Recording.open(SAMPLES / "format-1.stmrec") as recording:
        assert_same(recording, numbered(every_kind()))
        assert recording.annotations.comments == {9: "Ordered at once"}
        assert recording.annotations.bookmarks == [9]
        assert recording.annotations.details == Details("EVC 1", "0042", "2.10", "Test engineer")


def test_the_sample_of_format_2_still_opens():
    with Recording.open(SAMPLES / "format-2.stmrec") as recording:
        assert_same(recording, numbered(every_kind() + kinds_of_format_2()))


def test_a_device_that_says_it_is_simulated_marks_the_recording(tmp_path):
    assert Recording.open(recorded(tmp_path / "a.stmrec", opening(simulated=True)).path).simulated


@pytest.mark.parametrize("count", [BLOCK, 5 * BLOCK + 17])
def test_live_closed_and_reopened_read_like_a_trace_in_memory(tmp_path, long_run, forgetful, count):
    events = long_run[:count]
    with Recording.create(tmp_path / "a.stmrec") as recording:
        for start in range(0, count, 700):
            filled(recording, events[start : start + 700]).flush()
        assert_same(recording, events)
        assert len(recording._writer.recent) <= 2 and len(recording._writer.rows) <= 1
    assert_same(recording, events)
    assert_same(Recording.open(recording.path), events)


def test_an_empty_recording_opens(tmp_path):
    with Recording.open(recorded(tmp_path / "a.stmrec", []).path) as recording:
        assert (len(recording), recording.run, recording.results, recording.seq_at(5)) == (0, None, [], 0)
        with pytest.raises(IndexError):
            recording[0]


def test_a_state_that_a_reader_changes_does_not_change_the_next(tmp_path):
    recording = recorded(tmp_path / "a.stmrec", every_kind())
    recording.state_at(10).states.clear()
    assert recording.state_at(11).states == {20: "FA"}


def test_events_reach_the_file_with_nobody_asking(tmp_path):
    with Recording.create(tmp_path / "a.stmrec") as recording:
        filled(recording, numbered(every_kind()))
        wait_for(lambda: len(Recording.open(recording.path)) == len(recording))


def test_append_does_not_wait_for_the_disk(tmp_path, long_run):
    with Recording.create(tmp_path / "a.stmrec") as recording, recording._store._lock:
        session = threading.Thread(target=filled, args=(recording, long_run))
        session.start()
        session.join(20)
        assert_same(recording, long_run)


def test_one_thread_reads_while_another_appends(tmp_path, long_run, forgetful, monkeypatch):
    monkeypatch.setattr(writer, "COMMIT_INTERVAL", 0.001)
    model, rng = filled(MemoryTrace(), long_run), random.Random(2)
    with Recording.create(tmp_path / "a.stmrec") as recording:
        recording.append(long_run[0])
        paced = (event for event in long_run[1:] if event.seq % 40 or not time.sleep(0.001))
        session = threading.Thread(target=filled, args=(recording, paced))
        session.start()
        while session.is_alive():
            for seq in (len(recording) - 1, rng.randrange(len(recording))):
                assert (recording[seq], recording.state_at(seq)) == (model[seq], model.state_at(seq))
    assert list(Recording.open(recording.path).events()) == long_run


def test_an_execution_without_its_end_is_never_a_pass(tmp_path):
    recording = Recording.open(recorded(tmp_path / "a.stmrec", opening() + execution()[:-1]).path)
    (result,) = recording.results
    assert result.checks["0/0"].verdict == Verdict.PASS
    assert (result.verdict, recording.summary.interrupted) == (Verdict.INCONCLUSIVE, True)


def test_a_run_cut_off_between_two_executions_does_not_look_complete(tmp_path):
    with Recording.create(tmp_path / "a.stmrec") as recording:
        filled(recording, numbered(opening() + execution())).flush()
        shutil.copy(recording.path, tmp_path / "killed.stmrec")
    assert Recording.open(tmp_path / "killed.stmrec").summary.interrupted
    assert not Recording.open(recording.path).summary.interrupted


def test_an_event_out_of_turn_or_after_the_end_is_refused(tmp_path):
    with Recording.create(tmp_path / "a.stmrec") as recording, pytest.raises(ValueError, match="0 is due"):
        recording.append(Event(1, 0, Note("")))
    for finished in (recording, Recording.open(recording.path)):
        with pytest.raises(ValueError):
            finished.append(Event(0, 0, Note("")))


def test_nothing_is_overwritten(tmp_path):
    recording = recorded(tmp_path / "a.stmrec", every_kind())
    (other := tmp_path / "b.stmrec").write_bytes(b"precious")
    for write in (Recording.create, recording.save_as):
        with pytest.raises(InputError, match="exists already"):
            write(other)
    assert other.read_bytes() == b"precious"


def test_a_place_that_cannot_be_written_is_told_at_once(tmp_path):
    with pytest.raises(InputError, match=r"cannot write .*nowhere"):
        Recording.create(tmp_path / "nowhere" / "a.stmrec")


def test_a_full_disk_is_told_and_the_run_goes_on_elsewhere(tmp_path, long_run, forgetful):
    with Recording.create(tmp_path / "a.stmrec") as recording:
        filled(recording, long_run[:1200]).flush()
        fill_the_disk(recording)
        filled(recording, long_run[1200:2400])
        wait_for(lambda: recording.problem)
        assert "a.stmrec: database or disk is full" in recording.problem
        with pytest.raises(InputError, match="save the run elsewhere"):
            recording.sha256()
        assert list(recording.events()) == long_run[:2400]
        recording.save_as(tmp_path / "b.stmrec")
        assert (recording.problem, recording.path.name) == ("", "b.stmrec")
        filled(recording, long_run[2400:])
    assert_same(Recording.open(tmp_path / "b.stmrec"), long_run)
    old = Recording.open(tmp_path / "a.stmrec")
    assert len(old) >= 1200 and list(old.events()) == long_run[: len(old)]


def test_recording_catches_up_when_the_disk_has_room_again(tmp_path, long_run):
    with Recording.create(tmp_path / "a.stmrec") as recording:
        fill_the_disk(recording)
        filled(recording, long_run).flush()
        assert recording.problem
        fill_the_disk(recording, full=False)
    assert not recording.problem
    assert list(Recording.open(recording.path).events()) == long_run


def test_a_run_whose_folder_is_gone_can_be_saved_after_its_end(tmp_path, long_run):
    (folder := tmp_path / "stick").mkdir()
    with Recording.create(folder / "a.stmrec") as recording:
        filled(recording, long_run[:1200]).flush()
        shutil.rmtree(folder, ignore_errors=True)
        if folder.exists():
            pytest.skip("this system does not delete open files")
        filled(recording, long_run[1200:])
    assert "cannot write" in recording.problem
    recording.save_as(tmp_path / "b.stmrec")
    assert list(Recording.open(tmp_path / "b.stmrec").events()) == long_run


def test_an_event_that_cannot_be_stored_is_told_and_kept(tmp_path):
    with Recording.create(tmp_path / "a.stmrec") as recording:
        recording.append(odd := Event(0, 0, Note(object())))
    assert "cannot record" in recording.problem
    assert recording[0] is odd


def test_the_hash_is_that_of_the_file_and_of_its_copies(tmp_path):
    recording = recorded(tmp_path / "a.stmrec", every_kind())
    digest = hashlib.sha256(recording.path.read_bytes()).hexdigest()
    assert recording.sha256() == digest
    recording.annotations.set_comment(3, "seen")
    recording.close()
    recording.save_as(tmp_path / "b.stmrec")
    assert Recording.open(tmp_path / "a.stmrec").sha256() == Recording.open(tmp_path / "b.stmrec").sha256() == digest


def test_odd_characters_in_the_path_are_only_a_name(tmp_path):
    path = tmp_path / "Łódź #1 100%25 &mode=memory; 'x'.stmrec"
    recorded(path, every_kind())
    assert list(tmp_path.iterdir()) == [path]
    assert len(Recording.open(path)) == len(every_kind())

import shutil
from pathlib import Path

import pytest

from core.errors import InputError
from testdb.disk import LOCK_NAME
from testdb.recording import Annotation, Details, Recording
from tests.testdb.runs import HOSTILE, every_kind, filled, numbered, recorded


@pytest.fixture
def recording(tmp_path):
    return recorded(tmp_path / "a.stmrec", every_kind())


def test_what_is_typed_during_a_run_is_saved_at_once(tmp_path):
    with Recording.create(tmp_path / "a.stmrec") as live:
        filled(live, numbered(every_kind()))
        live.annotations.set_comment(7, HOSTILE)
        live.annotations.set_bookmark(7)
        live.annotations.set_details(details := Details("EVC", "0010", "7.10", "Zoë"))
        notes = Recording.open(live.path).annotations
        assert (notes[7], notes[8], notes.details) == (Annotation(HOSTILE, True), Annotation(), details)


def test_comment_and_bookmark_are_removed_one_by_one(recording):
    notes = recording.annotations
    notes.set_comment(2, "odd")
    notes.set_bookmark(2)
    notes.set_comment(2, "")
    assert (notes.comments, notes.bookmarks) == ({}, [2])
    notes.set_bookmark(2, False)
    assert Recording.open(recording.path).annotations.bookmarks == []


def test_two_windows_keep_each_others_comments(recording):
    other = Recording.open(recording.path)
    recording.annotations.set_comment(10, "one")
    other.annotations.set_comment(2, "two")
    assert list(Recording.open(recording.path).annotations.comments.items()) == [(2, "two"), (10, "one")]


def test_a_comment_that_cannot_be_saved_goes_along_to_the_new_place(recording, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    recording.annotations.set_comment(1, "first")
    with monkeypatch.context() as patch, pytest.raises(InputError, match="No space left"):
        patch.setattr(Path, "replace", full)
        recording.annotations.set_comment(2, "second")
    assert {path.name for path in tmp_path.iterdir()} == {"a.stmrec", "a.stmrec.notes", LOCK_NAME}
    recording.save_as(tmp_path / "b.stmrec")
    assert Recording.open(tmp_path / "b.stmrec").annotations.comments == {1: "first", 2: "second"}


@pytest.mark.parametrize("content", ["{", "[" * 100_000, '{"stmbench": "notes", "format": 2}'], ids=len)
def test_unusable_notes_do_not_stop_the_recording_and_are_left_alone(recording, content):
    recording.annotations.path.write_text(content, "utf-8")
    notes = Recording.open(recording.path).annotations
    assert "a.stmrec.notes" in notes.problem
    with pytest.raises(InputError, match="move that file away"):
        notes.set_bookmark(1)
    assert notes.path.read_text("utf-8") == content


def test_the_notes_of_another_run_are_not_shown(recording, tmp_path):
    recording.annotations.set_details(Details(serial_number="1"))
    shutil.copy(recording.annotations.path, tmp_path / "b.stmrec.notes")
    notes = recorded(tmp_path / "b.stmrec", []).annotations
    assert notes.details == Details() and "another recording" in notes.problem

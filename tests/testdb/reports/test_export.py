"""How any export reaches the disk, or does not."""

import threading

import pytest

from core.errors import InputError
from testdb.recording import Recording
from testdb.reports import FORMATS, Cancelled, Options, check_target, export, junit
from tests.testdb.reports.readers import Page, written
from tests.testdb.runs import every_kind, execution, filled, mixed, numbered, opening, recorded


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


@pytest.fixture(scope="module")
def long_run(tmp_path_factory):
    """Random messages, sound and broken."""
    with Recording.create(tmp_path_factory.mktemp("long") / "long.stmrec") as recording:
        return filled(recording, mixed(1100))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("r.htm", "did you mean '.html'"),
        ("r", "use one of .html"),
        ("no/r.pdf", "no folder"),
        ("r\0.pdf", "cannot write"),
    ],
)
def test_a_target_that_cannot_be_written_is_refused(passing, folder, name, words):
    with pytest.raises(InputError, match=words):
        export(passing, folder / name)
    assert not list(folder.iterdir())


def test_the_ending_may_be_in_capitals(folder):
    assert check_target(folder / "R.PDF") is FORMATS[".pdf"]


def test_nothing_is_overwritten_silently(passing, folder):
    path = folder / "r.xml"
    path.write_bytes(b"mine")
    with pytest.raises(InputError, match="exists already"):
        export(passing, path)
    assert path.read_bytes() == b"mine"
    assert written(passing, path, overwrite=True).read_bytes().startswith(b"<?xml")


def test_a_file_that_appears_during_the_export_is_kept(passing, folder):
    path = folder / "r.csv"
    with pytest.raises(InputError, match="exists already"):
        export(passing, path, progress=lambda _: path.write_bytes(b"mine"))
    assert [each.read_bytes() for each in folder.iterdir()] == [b"mine"]


def test_the_recording_itself_is_never_the_target(folder):
    run = recorded(folder / "run.html", every_kind())
    with pytest.raises(InputError, match="the recording itself"):
        export(run, run.path, Options(overwrite=True))


@pytest.mark.parametrize("ending", FORMATS)
def test_progress_rises_to_the_whole_and_cancelling_leaves_nothing(long_run, pictures, folder, ending):
    shares, path, options = [], folder / f"r{ending}", Options(pictures=pictures, overwrite=True)
    export(long_run, path, options, shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert ending == ".lua" or any(0 < share < 1 for share in shares)
    path.write_bytes(b"before")
    shares.clear()
    with pytest.raises(Cancelled):
        export(long_run, path, options, shares.append, lambda: ending == ".lua" or shares[-1] > 0)
    assert [each.read_bytes() for each in folder.iterdir()] == [b"before"]


def test_a_full_disk_is_told_plainly_and_leaves_nothing(passing, folder, monkeypatch):
    def full(_job, file):
        file.write(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(junit, "write", full)
    with pytest.raises(InputError, match=r"cannot write .*r\.xml: No space left on device"):
        export(passing, folder / "r.xml")
    assert not list(folder.iterdir())


def test_a_case_that_the_recording_lacks_is_refused(passing, folder):
    for word in ("1", "9f.2.0.2.1", "10a.11"):
        with pytest.raises(InputError, match="has no case"):
            export(passing, folder / "r.svg", Options(cases=(word,)))
    with pytest.raises(InputError, match="Qt"):
        export(passing, folder / "r.png")


def test_a_run_that_is_still_going_is_reported_as_such(folder):
    with Recording.create(folder / "live.stmrec") as live:
        filled(live, numbered([*opening(), *execution()]))
        text = Page(written(live, folder / "r.html")).text
    assert "Overall: INCONCLUSIVE" in text
    assert "SHA-256 none yet" in text


def test_a_worker_thread_can_export_with_pictures(passing, pictures, folder):
    options = Options(pictures=pictures, cases=("9f.2",))
    workers = [threading.Thread(target=export, args=(passing, folder / name, options)) for name in ("r.html", "r.png")]
    for each in workers:
        each.start()
    for each in workers:
        each.join()
    assert Page(folder / "r.html").count("image") > 0
    assert (folder / "r.png").read_bytes() == written(
        passing, folder / "main.png", pictures=pictures, cases=("9f.2",)
    ).read_bytes()

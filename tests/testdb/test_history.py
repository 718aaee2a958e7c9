import pytest

from core.errors import InputError
from core.trace.verdict import Verdict
from testdb.history import new_recording_path, past_run, recordings_folder
from testdb.recording import Details
from tests.testdb.runs import execution, opening, recorded


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("STMBENCH_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


def past_runs():
    return sorted(map(past_run, recordings_folder().glob("*.stmrec")), key=lambda run: run.date, reverse=True)


def test_new_names_differ_within_one_second(home):
    paths = {new_recording_path() for _ in range(50)}
    assert len(paths) == 50 and {path.parent for path in paths} == {home / "recordings"}


def test_a_home_that_cannot_be_made_says_what_to_do(home):
    home.write_bytes(b"")
    with pytest.raises(InputError, match="STMBENCH_HOME"):
        new_recording_path()


def test_there_is_no_history_before_the_first_run():
    assert past_runs() == []


def test_runs_are_listed_newest_first_and_a_broken_file_among_them():
    bodies = execution() + execution(verdict=Verdict.FAIL) + execution()[:-1]
    recorded(new_recording_path(), opening("2020-03-02T09:00:00+00:00") + bodies)
    older = recorded(new_recording_path(), opening("2020-03-02T10:00:00+02:00"))
    older.annotations.set_details(Details(device="Rack 2"))
    new_recording_path().write_bytes(b"not a recording")
    broken, newer, older = past_runs()
    assert "not an STM Bench recording" in broken.problem
    assert (newer.device, newer.summary.link, older.device) == ("EVC 1", "tcp://127.0.0.1:7000", "Rack 2")
    assert newer.summary.verdicts == {"PASS": 1, "FAIL": 1, "INCONCLUSIVE": 1} and newer.summary.interrupted

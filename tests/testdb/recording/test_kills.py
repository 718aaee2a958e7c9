import pytest

from tests.testdb.recording.kills import LIMIT, kill_once


@pytest.mark.parametrize("delay", [0.05, 1.1, 1.45])
def test_a_killed_run_loses_under_a_second_and_reopens_as_interrupted(tmp_path, delay):
    assert kill_once(tmp_path, delay, pace=20) < LIMIT

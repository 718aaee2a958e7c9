import subprocess
import sys
from pathlib import Path

import pytest

import stmbench

ROOT = Path(stmbench.__file__).parent.parent


def test_a_run_and_its_reopened_recording_are_equal():
    run = stmbench.run("9f")
    assert run.passed and run.simulated
    assert [(each.case, each.side) for each in run.outcomes] == [("9f.1.0", "stm"), ("9f.2.0.2.0", "onboard")]
    assert stmbench.open_recording(run.path) == run


def test_a_failure_is_told_with_its_step():
    run = stmbench.run("9f.1.0", faults=["stm-late-fa-report"])
    assert not run.passed and run.outcomes[0].verdict == "FAIL"
    assert [(check.step, check.verdict, check.measured) for check in run.outcomes[0].checks] == [("2", "FAIL", None)]


def test_a_run_in_which_nothing_applies_has_not_passed(tmp_path):
    profile = tmp_path / "stm.yaml"
    profile.write_text("format: 1\noptions: {needs_data: no}\n", encoding="utf-8")
    run = stmbench.run("9c.1.0", profile=profile)
    assert run.outcomes[0].verdict == stmbench.Verdict.NOT_APPLICABLE and not run.passed


def test_messages_follow_a_filter():
    run = stmbench.run("9f.2.0.2.0")
    (report,) = run.messages("NID_STMSTATE == FA")
    assert (report.from_stm, report.nid_stm, report.packets) == (True, 20, ((15, {"NID_STMSTATE": 8}),))
    assert len(list(run.messages())) > 10


def test_mistakes_raise_one_kind_of_error(tmp_path):
    with pytest.raises(stmbench.InputError, match="no case"):
        stmbench.cases("99z")
    with pytest.raises(stmbench.InputError, match="no fault"):
        stmbench.run("9f", faults=["nonsense"])
    with pytest.raises(stmbench.InputError):
        stmbench.open_recording(tmp_path / "missing.stmrec")
    with pytest.raises(stmbench.InputError, match="filter"):
        next(stmbench.run("9f").messages("stm =="))


def test_the_example_suite_passes():
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:pytest-qt", "docs/examples/test_lab.py"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert "9 passed" in done.stdout, done.stdout

"""stmbench run --jobs, as a process that is interrupted or killed."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from cli.main import main
from core.trace.verdict import Verdict
from testdb.recording import Recording

MAIN = str(Path(__file__).parents[2] / "main.py")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it finds the workers in /proc")


def test_any_number_of_jobs_prints_and_records_the_same(tmp_path, capsys):
    seen = []
    for jobs in "13":
        path = tmp_path / f"{jobs}.stmrec"
        status = main(["run", "9", "--fault", "stm-late-fa-report", "--json", "--jobs", jobs, "--record", str(path)])
        with Recording.open(path) as recording:
            seen.append((status, capsys.readouterr(), list(recording.events(1))))
    assert seen[0] == seen[1] and seen[0][0] == 1


@pytest.mark.parametrize("jobs", ["0", "-1", "1000", "many"])
def test_a_bad_number_of_jobs_is_refused(jobs, capsys):
    assert main(["run", "9f", "--jobs", jobs]) == 2
    assert "--jobs" in capsys.readouterr().err


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


@linux_only
@pytest.mark.parametrize("number", [signal.SIGINT, getattr(signal, "SIGKILL", None)], ids=["Ctrl-C", "kill"])
def test_a_run_that_is_cut_short_leaves_no_worker_and_does_not_pass(tmp_path, number):
    command = [sys.executable, MAIN, "run", "10", "--jobs", "2", "--record", tmp_path / "run.stmrec"]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, **pipes, text=True, start_new_session=True) as run:
        run.stdout.readline()
        (worker,) = Path(f"/proc/{run.pid}/task/{run.pid}/children").read_text().split()
        os.killpg(run.pid, number)
        _, errors = run.communicate(timeout=120)
    assert (run.returncode, errors) == (3 if number == signal.SIGINT else -number, "")
    end = time.monotonic() + 60
    while is_running(worker):
        assert time.monotonic() < end
        time.sleep(0.01)
    with Recording.open(tmp_path / "run.stmrec") as recording:
        assert recording.summary.interrupted or recording.results[-1].verdict == Verdict.INCONCLUSIVE

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from cli.main import main
from cli.terminal import TerminalOperator
from core.trace.events import Answer, Event, Prompt, PromptClosed
from stmbench.session.controls import Controls
from testdb.recording import Recording

MAIN = str(Path(__file__).parents[2] / "main.py")


def lines(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_the_btm_and_failure_cases_pass(capsys):
    assert main(["run", "8", "9", "--json"]) == 0
    printed = lines(capsys)
    assert [(each["verdict"], each["reason"], each["findings"]) for each in printed] == [("PASS", "", 0)] * 51
    assert {"case", "side", "variant"} <= set(printed[0])


def test_any_fail_is_status_1_with_step_clause_and_times(capsys):
    assert main(["run", "9F", "--fault", "stm-late-fa-report", "--json"]) == 1
    failed, passed = lines(capsys)
    assert (failed["verdict"], passed["verdict"]) == ("FAIL", "PASS")
    assert all(words in failed["reason"] for words in ("step 2", "SUBSET-035 9.2.1.2", "within 10 s"))


def test_inconclusive_without_a_fail_is_status_3(capsys):
    assert main(["run", "9c.1.0", "--fault", "stm-no-de-request"]) == 3
    assert "1 INCONCLUSIVE on simulated devices" in capsys.readouterr().out


def test_a_port_that_cannot_be_opened_is_an_error_of_each_execution(capsys, tmp_path):
    assert main(["run", "9a", "--edition", "baseline-2", "--link", f"serial:{tmp_path / 'absent'}", "--json"]) == 3
    assert [(each["verdict"], "absent" in each["reason"]) for each in lines(capsys)] == [("ERROR", True)] * 2


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["run", "9z"], "no case '9z'"),
        (["run", "9", "--fault", "stm-late-fa-reprot"], "did you mean 'stm-late-fa-report'"),
        (["run", "9", "--link", "ftp://127.0.0.1"], "ftp"),
        (["run", "9", "--link", "tcp://127.0.0.1:1", "--fault", "stm-late-fa-report"], "simulated device"),
        (["run", "9", "--speed", "0"], "speed"),
        (["run", "9", "--profile", "absent.yaml"], "absent.yaml"),
        (["run", "--side", "track"], "--side"),
        (["rnu"], "did you mean 'run'"),
    ],
)
def test_a_mistake_is_one_line_and_status_2(capsys, own_home, words, told):
    assert main(words) == 2
    printed = capsys.readouterr()
    assert printed.out == "" and printed.err.count("\n") == 1 and told in printed.err
    assert not list(own_home.rglob("*.stmrec"))


def test_every_run_is_recorded_and_none_is_overwritten(own_home, tmp_path):
    assert main(["run", "8b"]) == 0
    (path,) = own_home.rglob("*.stmrec")
    recording = Recording.open(path)
    assert [result.plan.case for result in recording.results] == ["8b.1"] and recording.sources
    recording.close()
    before = path.read_bytes()
    assert main(["run", "9a", "--record", str(path)]) == 2
    assert path.read_bytes() == before


def test_run_needs_no_display_and_loads_no_qt():
    environment = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-X", "importtime", MAIN, "run", "9f"]
    done = subprocess.run(
        command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0 and "2 PASS" in done.stdout and "PySide6" not in done.stderr


def test_terminal_answers_go_to_the_prompt_that_they_name(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.StringIO("y\n3 n it stayed dark\nperhaps\ny\n"))
    controls = Controls(attended=True)
    operator = TerminalOperator(controls)
    monkeypatch.setattr(operator._reader, "start", lambda: None)
    for seq, body in enumerate([*(Prompt("question", text) for text in "ABC"), PromptClosed(1)]):
        operator.notice(Event(seq, 0, body))
    operator._read()
    assert list(controls.inbox) == [Answer(2, "no", "it stayed dark"), Answer(0, "yes")]
    assert not controls.attended, "once the input has ended, nobody is there"
    assert "start with the prompt's number" in capsys.readouterr().err

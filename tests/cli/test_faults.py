import json
from dataclasses import replace
from functools import partial

import pytest

from cli.main import main
from core.reference import FAULTS
from core.version import VERSION
from stmbench.trials import matrix
from testdb.validation_report import write_validation_report

CHOSEN = ["--fault", "stm-ignores-fa-order-in-da", "--fault", "stm-talks-in-fa"]


@pytest.fixture(autouse=True)
def few_cases(monkeypatch):
    monkeypatch.setattr(matrix, "run_matrix", partial(matrix.run_matrix, cases=["9f.1.0", "P.state.8"]))


def objects(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_the_list_has_every_fault_with_its_clause(capsys):
    assert main(["faults", "--json"]) == 0
    assert [(each["fault"], each["role"], each["clause"]) for each in objects(capsys)] == [
        (fault.name, fault.role, fault.clause) for fault in FAULTS.values()
    ]
    assert main(["faults", "--fault", "no-stop"]) == 0
    assert capsys.readouterr().out.startswith("no-stop  on-board  SUBSET-035 10.7.4.3 a  The STM's end")


def test_the_matrix_as_json(capsys):
    assert main(["faults", "--full", "--json", *CHOSEN]) == 0
    first, second = objects(capsys)
    assert (first["caught_by"], first["gap"]) == (["9f.1.0", "P.state.8"], False)
    assert second == {
        "fault": "stm-talks-in-fa",
        "role": "stm",
        "clause": "SUBSET-035 8.8.1.2",
        "description": FAULTS["stm-talks-in-fa"].description,
        "caught_by": ["P.state.8"],
        "caught_by_rules": ["packet-state"],
        "gap": True,
    }


def test_the_text_lists_the_gaps_apart(capsys):
    assert main(["faults", "--matrix", *CHOSEN]) == 0
    out, err = capsys.readouterr()
    caught, gaps = out.split("Gaps in the standard's cases")
    assert "stm-ignores-fa-order-in-da" in caught
    assert "P.state.8; monitor: packet-state" in gaps
    assert err == ""


def test_progress_is_shown_on_a_terminal(capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    main(["faults", "--matrix", *CHOSEN])
    assert "\rFaults 2/2" in capsys.readouterr().err


def test_a_survivor_gives_status_1_and_a_report_that_says_so(capsys, tmp_path):
    report = tmp_path / "bench.html"
    assert main(["faults", "--fault", "stm-no-data-view", "--report", str(report)]) == 1
    out, err = capsys.readouterr()
    assert "SURVIVES" in out
    assert err == "stmbench: The fault stm-no-data-view survives\n"
    assert "Not validated" in report.read_text(encoding="utf-8")


def test_a_report_of_some_faults_does_not_claim_a_validation(tmp_path):
    report = tmp_path / "bench.html"
    assert main(["faults", *CHOSEN, "--report", str(report)]) == 0
    page = report.read_text(encoding="utf-8")
    assert f"Validation of STM Bench {VERSION}" in page
    assert "Only part of the matrix" in page
    assert "Validated" not in page
    assert page.index('id="gaps"') < page.index('id="stm-talks-in-fa"') < page.index('id="matrix"')
    assert list(tmp_path.glob(".*.tmp")) == []


def test_text_stays_text_in_the_report(tmp_path):
    found = matrix.run_matrix(["stm-talks-in-fa"])
    sound = tuple(replace(each, title="<script>x</script>") for each in found.sound)
    write_validation_report(replace(found, sound=sound), tmp_path / "bench.html")
    page = (tmp_path / "bench.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;x" in page
    assert "<script" not in page


def test_a_report_replaces_a_file_only_when_told(tmp_path):
    report = tmp_path / "bench.html"
    report.write_text("mine", encoding="utf-8")
    assert main(["faults", *CHOSEN, "--report", str(report)]) == 2
    assert report.read_text(encoding="utf-8") == "mine"
    assert main(["faults", *CHOSEN, "--report", str(report), "--overwrite"]) == 0
    assert "Validation" in report.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--fault", "no-stpo"], "no-stop"),
        (["--matrix", "--jobs", "0"], "--jobs"),
        (["--report", "bench.pdf"], ".html"),
        (["--report", "nowhere/bench.html"], "no folder"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(words, cause, capsys):
    assert main(["faults", *words]) == 2
    out, err = capsys.readouterr()
    assert (out, cause in err, err.count("\n")) == ("", True, 1)


def test_the_quick_matrix_takes_the_nearest_case_and_claims_no_gap(capsys):
    assert main(["faults", "--quick", "--json", "--fault", "stm-talks-in-fa"]) == 0
    assert [(each["caught_by"], each["gap"]) for each in objects(capsys)] == [(["P.state.8"], None)]
    assert main(["faults", "--quick", *CHOSEN]) == 0
    out = capsys.readouterr().out
    assert "2 faults: 2 caught by a case" in out and "standard's" not in out
    assert main(["faults", "--quick", "--full"]) == 2

import pytest

import stmbench
from cli.main import main


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    faults = {"sound": [], "again": [], "faulty": ["stm-restarts-after-fa"]}
    return {
        name: str(stmbench.run("9a.1.0", faults=each, record=folder / f"{name}.stmrec").path)
        for name, each in faults.items()
    }


def test_two_runs_of_one_device_are_the_same(runs, capsys):
    assert main(["compare", runs["sound"], runs["again"]]) == 0
    assert "The two traces have the same messages." in capsys.readouterr().out


def test_a_fault_shows_as_the_first_difference_at_the_terminal_and_in_both_reports(runs, capsys, tmp_path):
    page, pdf = tmp_path / "a.html", tmp_path / "a.pdf"
    assert main(["compare", runs["sound"], runs["faulty"], "--report", str(page), "--report", str(pdf)]) == 1
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("First difference") and lines[0].endswith("is only in B.")
    assert "9a.1.0 STM: PASS in A, FAIL in B" in lines
    assert lines[0] in page.read_text(encoding="utf-8")
    assert pdf.read_bytes().startswith(b"%PDF")


def test_bad_arguments_are_refused_before_any_work(runs, capsys, tmp_path):
    (tmp_path / "old.html").write_text("kept")
    for words, cause in (
        ([runs["again"], "--report", str(tmp_path / "a.csv")], ".html or .pdf"),
        ([runs["again"], "--report", str(tmp_path / "old.html")], "exists already"),
        ([str(tmp_path / "old.html")], "is not an STM Bench recording"),
    ):
        assert main(["compare", runs["sound"], *words]) == 2
        assert cause in capsys.readouterr().err
    assert (tmp_path / "old.html").read_text() == "kept"

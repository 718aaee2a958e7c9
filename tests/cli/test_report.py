"""`stmbench report`, and `run --report`."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from cli import report
from cli.main import main
from core.errors import InputError
from testdb.campaign import Campaign
from testdb.recording import Details, Recording
from testdb.reports import FORMATS
from tests.testdb.reports.readers import Page
from tests.testdb.runs import every_kind, recorded

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def recording():
    return recorded(Path("a.stmrec"), every_kind())


def test_a_recording_gives_every_format_again_in_another_process():
    reports = [word for ending in FORMATS for word in ("--report", f"first{ending}")]
    assert main(["run", "9f", "--record", "a.stmrec", "--engineer", "Desk 2", *reports]) == 0
    again = [f"again{ending}" for ending in FORMATS]
    subprocess.run([sys.executable, ROOT / "main.py", "report", "a.stmrec", "--report", *again], check=True)
    for ending in (".xml", ".csv", ".jsonl", ".svg", ".pcapng", ".lua"):
        assert Path(f"again{ending}").read_bytes() == Path(f"first{ending}").read_bytes()
    first, second = (re.sub(r"Written \S+ \S+", "", Page(Path(f"{name}.html")).text) for name in ("first", "again"))
    assert first == second
    assert "Engineer Desk 2" in second
    for ending in (".pdf", ".xlsx", ".png"):
        assert Path(f"again{ending}").stat().st_size == pytest.approx(Path(f"first{ending}").stat().st_size, rel=0.1)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--report r.docx", "names no format"),
        ("--report missing/r.pdf", "no folder"),
        ("--report old.xml", "--overwrite"),
        ("--report r.csv --filter stm==", "--filter: "),
        ("--report r.xml --filter stm==20", "--filter needs"),
        ("--report r.html --results", "--results needs"),
    ],
)
def test_run_refuses_a_bad_report_before_it_runs(capsys, words, said):
    Path("old.xml").touch()
    assert main(["run", "9f", "--record", "a.stmrec", *words.split()]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n"), said in err) == ("", 1, True)
    assert [each.name for each in Path().iterdir()] == ["old.xml"]


def test_a_failing_run_keeps_its_exit_status_and_its_json_pure(capsys):
    assert main(["run", "9f.2", "--fault", "no-brake-on-active-failure", "--json", "--report", "r.xml"]) == 1
    assert [json.loads(line)["verdict"] for line in capsys.readouterr().out.splitlines()] == ["FAIL"]
    assert "<failure" in Path("r.xml").read_text("utf-8")


def test_report_takes_a_campaign_and_details_given_now_change_no_file(recording):
    Campaign.create("c.stmcampaign", Details("EVC 9", "17"), [("9a.1", "onboard", "")]).add(recording)
    assert main(["report", "c.stmcampaign", "--report", "r.html", "--serial", "18"]) == 0
    page = Page(Path("r.html"))
    assert (page.row("Device")[1], page.row("Serial number")[1]) == ("EVC 9", "18")
    assert Campaign.open("c.stmcampaign").details.serial_number == "17"


def test_a_foreign_file_gets_one_plain_line(capsys):
    Path("a.stmrec").write_bytes(b"not a recording")
    assert main(["report", "a.stmrec", "--report", "r.html"]) == 2
    assert capsys.readouterr().err.count("\n") == 1
    assert not Path("r.html").exists()


def test_one_report_that_fails_does_not_cost_the_others(recording, monkeypatch, capsys):
    def fail(_recording):
        raise InputError("no checksum")

    monkeypatch.setattr(Recording, "sha256", fail)
    assert main(["report", "a.stmrec", "--report", "r.xml", "r.csv"]) == 2
    assert capsys.readouterr() == ("Wrote r.csv\n", "stmbench: no checksum\n")


def test_without_qt_html_and_pdf_are_still_written_and_png_is_refused(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "gui.parts.pictures", None)
    assert main(["run", "9f.2", "--report", "r.png"]) == 2
    assert main(["run", "9f.2", "--report", "r.html", "--report", "r.pdf"]) == 0
    assert capsys.readouterr().err.count("the DMI is given in words") == 2


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_shown_on_a_terminal_only(recording, monkeypatch, capsys, terminal):
    monkeypatch.setattr(report, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    assert main(["report", "a.stmrec", "--report", "r.csv"]) == 0
    assert ("\rWriting r.csv: 100%" in capsys.readouterr().err) == terminal


def test_the_manual_lists_every_format():
    page = (ROOT / "docs" / "reports.md").read_text("utf-8")
    assert re.findall(r"^\| `(\.\w+)` ", page, re.MULTILINE) == list(FORMATS)

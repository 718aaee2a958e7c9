import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cli.main import main
from testdb.reports import FORMATS
from tests.drivers.captures import forms


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("STMBENCH_HOME", str(tmp_path / "home"))
    lines = [
        f"{n * 125};port {'A' if who == 'stm' else 'B'};x;{data.hex()}" for n, (who, data) in enumerate(forms.MESSAGES)
    ]
    Path("rack.csv").write_text("\n".join(["Rack <b>7</b> \x07", *lines]))


def test_json_is_one_object_and_an_error_gives_status_1(capsys):
    assert main(["import", "--sample", "--record", "a.stmrec", "--json"]) == 1
    result = json.loads(capsys.readouterr().out)
    (finding,) = result["findings"]
    assert result["frames"] > result["messages"] > result["skipped"] == 0
    assert (finding["rule"], finding["severity"], finding["culprit"]) == ("state-report-timeout", "error", "stm")
    assert main(["import", "--sample", "--record", "a.stmrec"]) == 2
    assert "exists already" in capsys.readouterr().err
    assert Path("a.stmrec").exists()


def test_a_corrected_layout_is_previewed_saved_and_named_again(capsys):
    assert main(["import", "rack.csv", "--record", "a.stmrec"]) == 2
    assert re.fullmatch(r"stmbench: rack.csv, line 3: .*--time-format.*\n", capsys.readouterr().err)
    options = ["--time-format", "ms", "--columns", "time,source,skip,hex", "--sender", "Port A=stm"]
    assert main(["import", "rack.csv", "--preview", "--save-layout", "rack", *options]) == 0
    shown = capsys.readouterr().out
    assert "--separator semicolon" in shown
    assert "time 125 | source port B | onboard | " + forms.MESSAGES[1][1].hex(" ") in shown
    assert not list(Path().rglob("*.stmrec"))
    assert main(["import", "rack.csv", "--layout", "rack", "--record", "a.stmrec"]) == 0
    printed = capsys.readouterr().out
    assert "7 frames, 7 messages, 1 skipped" in printed
    assert "line 1, since it has no hex: Rack <b>7</b> \\x07" in printed


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "name a file"),
        (["absent.log"], "cannot read absent.log"),
        (["."], "not a file"),
        (["rack.csv", "--sender", "stm"], "as TX=stm"),
        (["rack.csv", "--sender", "tx=train"], "'train' is no side"),
        (["rack.csv", "--sap", "44=dim"], "did you mean 'dmi'"),
        (["rack.csv", "--can-ids", "700h"], "two numbers"),
        (["rack.csv", "--start", "noon"], "a start is written as"),
        (["rack.csv", "--layout", "absent"], "no saved layout"),
        (["--sample", "--layer", "message"], "tells its own layer"),
    ],
)
def test_a_mistake_is_one_line_and_leaves_no_recording(capsys, words, cause):
    assert main(["import", *words, "--record", "a.stmrec"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not Path("a.stmrec").exists()


def test_every_format_of_report_takes_an_import_and_none_reads_as_a_pass(qapp):
    assert main(["import", "rack.csv", "--time-format", "ms", "--record", "a.stmrec"]) == 0
    assert main(["report", "a.stmrec", "--report", *(f"a{ending}" for ending in FORMATS)]) == 0
    page = Path("a.html").read_text("utf-8").partition("</style>")[2]
    assert "No findings. No case was run, so there is no verdict." in page
    assert "PASS" not in page
    assert "Rack &lt;b&gt;7" in page
    cases = list(ElementTree.parse("a.xml").iter("testcase"))
    assert cases
    assert all(case.find("error") is not None for case in cases)


def test_an_error_of_an_import_is_a_failure_in_junit_and_leads_the_report():
    main(["import", "--sample", "--record", "a.stmrec"])
    assert main(["report", "a.stmrec", "--report", "a.xml", "a.html"]) == 0
    assert "DA report" in ElementTree.parse("a.xml").find(".//failure").get("message")
    page = Path("a.html").read_text("utf-8")
    parts = ["To blame: STM 20 (1 error).", "there is no verdict", "rule state-report-timeout", "STM 20 (address 90)"]
    parts += ["No Disconnect was heard", "no answer in 5.050 s", "kbit/s"]
    assert sorted(parts, key=page.index) == parts


def test_an_import_ends_with_its_overview_in_short(capsys):
    main(["import", "--sample"])
    printed = capsys.readouterr().out
    assert "On the bus: on-board (address 2), STM 20 (address 90)\nConnections: 5, of which 0 ended\n" in printed
    assert "To blame: STM 20 (1 error).\n" in printed

"""A known deviation is never a plain PASS, wherever a result is shown; and the summary by cause is everywhere."""

import json
import re
from xml.etree import ElementTree

import pytest

import stmbench
from cli.main import main
from testdb.recording import Recording

CASE = ["10a.1", "--side", "onboard", "--fault", "no-stm-176"]
CAUSE = "no STM-176 after START (SUBSET-035 10.7.4.2): 1 execution"


@pytest.fixture
def profile(tmp_path):
    path = tmp_path / "device.yaml"
    path.write_text("deviations:\n  - {packet: STM-176, reason: Not <b>built</b>, defect: OBU-7}\n", encoding="utf-8")
    return path


def test_terminal_and_report_lead_from_the_cause_to_its_evidence(capsys, tmp_path):
    record, report = tmp_path / "run.stmrec", tmp_path / "run.html"
    assert main(["run", *CASE, "--keep-going", "--record", str(record), "--report", str(report)]) == 1
    told = re.search(
        rf"By cause:\n  {re.escape(CAUSE)}\n +10a.1 on-board \(step 1, event #(\d+)\)", capsys.readouterr().out
    )
    recording = Recording.open(record)
    assert recording[int(told[1])].body.missing == "STM-176" and len(recording.results[0].checks) > 20
    recording.close()
    page = report.read_text(encoding="utf-8")
    assert re.search(rf'{re.escape(CAUSE)}.{{0,600}}href="#execution-1"', page, re.DOTALL)


def test_a_known_deviation_passes_in_no_output(capsys, tmp_path, profile):
    junit, report = tmp_path / "run.xml", tmp_path / "run.html"
    assert (
        main(["run", *CASE, "--profile", str(profile), "--json", "--report", str(junit), "--report", str(report)]) == 3
    )
    printed = json.loads(capsys.readouterr().out)
    assert printed["verdict"] == "INCONCLUSIVE"
    assert printed["deviations"] == [{"subject": "STM-176", "defect": "OBU-7", "reason": "Not <b>built</b>"}]
    case = ElementTree.parse(junit).find(".//testcase")
    assert case.find("error").get("type") == "KNOWN_DEVIATION"
    assert "step 1: set aside" in case.find("system-out").text and "step 2: PASS" in case.find("system-out").text
    page = report.read_text(encoding="utf-8")
    assert "Overall: INCONCLUSIVE" in page and "OBU-7" in page and "<b>built" not in page


def test_the_api_goes_on_and_sets_aside(profile):
    run = stmbench.run("10a.1", side="onboard", faults=["no-stm-176"], keep_going=True)
    assert run.causes() == [CAUSE] and len(run.outcomes[0].checks) > 20
    run = stmbench.run("10a.1", side="onboard", faults=["no-stm-176"], profile=profile)
    outcome = stmbench.open_recording(run.path).outcomes[0]
    assert not run.passed and (outcome.verdict, outcome.deviations) == ("INCONCLUSIVE", ("OBU-7",))
    assert [each.excuse for each in outcome.checks[:2]] == ["set aside", ""]

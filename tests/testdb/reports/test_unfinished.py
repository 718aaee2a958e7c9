"""No export calls a run passed that did not finish, or a campaign whose results are of another version."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

import stmbench
from core.trace.results import fold
from stmbench.session.session import Session, Settings
from testdb.campaign import Campaign
from testdb.history import past_run
from testdb.recording import Details, Recording
from tests.running import shipped
from tests.testdb.reports.readers import report_text, written
from tests.testdb.reports.test_data import read_csv, read_sheet
from tests.testdb.runs import execution, numbered, opening, recorded

BROKE_OFF = Path(__file__).parents[2] / "samples" / "format-1-broke-off.stmrec"


@pytest.fixture
def died(tmp_path, monkeypatch):
    """The bench fails between the two executions of 9f, and closes its recording in good order."""
    execute = Session.execute

    def once(*arguments, **more):
        execute(*arguments, **more)
        raise MemoryError

    monkeypatch.setattr(Session, "execute", once)
    with Recording.create(tmp_path / "died.stmrec") as recording, pytest.raises(MemoryError):
        Session(Settings(), recording).run(shipped().select(["9f"]))
    return recording.path


@pytest.mark.parametrize("released", [False, True], ids=["format 2", "format 1"])
def test_a_run_that_broke_off_after_a_pass_passes_nowhere(request, tmp_path, released):
    path = BROKE_OFF if released else request.getfixturevalue("died")
    run = stmbench.open_recording(path)
    assert ([each.verdict for each in run.outcomes], run.finished, run.passed) == (["PASS"], False, False)
    assert past_run(path).summary.interrupted
    with Recording.open(path) as recording:
        assert "Overall: INCONCLUSIVE" in report_text(recording, tmp_path / "r.html", length="summary")
        assert ElementTree.parse(written(recording, tmp_path / "r.xml")).getroot().get("errors") != "0"
        assert read_csv(written(recording, tmp_path / "r.csv", results=True))[-1]["verdict"] == "NOT RUN"
        about = read_sheet(written(recording, tmp_path / "r.xlsx", results=True), "About")
        assert about[0]["value"].value.startswith("INCONCLUSIVE")


def test_what_was_planned_and_never_began_is_named(died, tmp_path):
    with Recording.open(died) as recording:
        rows = read_csv(written(recording, tmp_path / "r.csv", results=True))
    assert [(row["case"], row["verdict"]) for row in rows if row["case"]][1] == ("9f.2.0.2.0", "NOT RUN")


def test_a_campaign_report_gives_no_pass_for_a_version_that_never_ran(tmp_path):
    campaign = Campaign.create(tmp_path / "c.stmcampaign", Details(software_version="4.2.0"), [("a", "onboard", "")])
    campaign.add(recorded(tmp_path / "run.stmrec", opening() + execution("a")))
    assert "Overall: PASS" in report_text(campaign, tmp_path / "same.html")
    text = report_text(campaign, tmp_path / "other.html", details=Details(software_version="4.2.1"))
    assert "Overall: INCONCLUSIVE" in text and "gave PASS on software version 4.2.0, not 4.2.1" in text


def test_an_export_can_go_through_the_checks_while_the_run_judges_another():
    results, (*before, judged, _) = [], numbered(execution())
    for event in before:
        fold(results, event)
    reading = iter(results[0].checks.values())
    fold(results, judged)
    assert (list(reading), len(results[0].checks)) == ([], 1)

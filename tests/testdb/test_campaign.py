import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from core.clock import SECOND
from core.errors import InputError
from core.trace.events import ExecutionEnded
from core.trace.verdict import Verdict
from testdb.campaign import Campaign
from testdb.recording import Details, Recording
from tests.testdb.runs import execution, filled, numbered, opening, recorded

A, B, C, D = SCOPE = [(case, "onboard", "") for case in "abcd"]
DETAILS = Details("EVC 1", "0042", "2.10", "Test engineer")


@pytest.fixture
def campaign(tmp_path):
    (folder := tmp_path / "lab").mkdir()
    campaign = Campaign.create(folder / "evc.stmcampaign", DETAILS, SCOPE)
    monday = opening() + execution("a") + execution("b", Verdict.FAIL) + execution("other") + execution("c")[:-1]
    campaign.add(recorded(folder / "monday.stmrec", monday))
    return campaign


def add(campaign, name, bodies):
    campaign.add(recording := recorded(campaign.path.with_name(name), bodies))
    return recording.path


def verdicts(campaign):
    return [standing.verdict for standing in campaign.progress().standings]


def test_it_shows_what_is_to_do_and_what_did_not_pass(campaign):
    progress = Campaign.open(campaign.path).progress()
    assert (progress.to_do, progress.not_passed, progress.problems) == ([C, D], [B, C], ())
    assert progress.counts == {Verdict.PASS: 1, Verdict.FAIL: 1, Verdict.INCONCLUSIVE: 1, None: 1}


def test_a_rerun_decides_and_the_earlier_attempts_stay_in_view(campaign):
    add(campaign, "tuesday.stmrec", opening(simulated=True) + execution("b") + execution("a", Verdict.ERROR))
    progress = campaign.progress()
    attempts = [(each.path.stem, each.result.verdict) for each in progress.standings[1].attempts]
    assert attempts == [("monday", Verdict.FAIL), ("tuesday", Verdict.PASS)]
    assert progress.not_passed == [A, C] and progress.simulated


def test_an_execution_whose_turn_never_came_hides_no_earlier_verdict(campaign):
    stopped = [execution("b")[0], ExecutionEnded(Verdict.INCONCLUSIVE, "not run", attempted=False)]
    add(campaign, "tuesday.stmrec", opening() + stopped)
    assert verdicts(campaign)[1] == Verdict.FAIL


def test_a_missing_recording_is_told_and_lets_no_earlier_pass_stand(campaign):
    tuesday = add(campaign, "tuesday.stmrec", execution("a", Verdict.FAIL) + execution("d"))
    assert verdicts(campaign)[3] == Verdict.PASS
    tuesday.unlink()
    assert "tuesday.stmrec is missing" in campaign.progress().problems[0]
    assert verdicts(campaign) == [Verdict.INCONCLUSIVE, Verdict.FAIL, Verdict.INCONCLUSIVE, None]
    add(campaign, "wednesday.stmrec", execution("a"))
    assert verdicts(campaign)[0] == Verdict.PASS
    campaign.remove(tuesday)
    assert campaign.progress().problems == ()


def test_another_recording_under_the_same_name_does_not_count(campaign):
    campaign.recordings[0].unlink()
    recorded(campaign.recordings[0], execution("b"))
    assert "not the recording that was added" in campaign.progress().problems[0]
    assert verdicts(campaign) == [None] * 4


def test_a_moved_recording_keeps_its_turn(campaign, tmp_path):
    add(campaign, "tuesday.stmrec", execution("b"))
    campaign.add(Recording.open(campaign.recordings[0].rename(tmp_path / "archived.stmrec")))
    assert [path.name for path in campaign.recordings] == ["archived.stmrec", "tuesday.stmrec"]
    assert verdicts(campaign)[1] == Verdict.PASS


def test_a_run_counts_as_it_goes(campaign, tmp_path):
    with Recording.create(tmp_path / "live.stmrec") as live:
        campaign.add(live)
        assert verdicts(campaign)[3] is None
        filled(live, numbered(execution("d"))).flush()
        assert verdicts(campaign)[3] == Verdict.PASS


def test_the_folder_can_be_moved(campaign, tmp_path):
    expected = verdicts(campaign)
    shutil.move(campaign.path.parent, tmp_path / "moved")
    assert verdicts(Campaign.open(tmp_path / "moved" / campaign.path.name)) == expected


def test_two_windows_keep_each_others_changes(campaign):
    other = Campaign.open(campaign.path)
    add(campaign, "tuesday.stmrec", [])
    other.set_scope([A])
    campaign.set_details(Details("EVC 2"))
    again = Campaign.open(campaign.path)
    assert (len(again.recordings), again.scope, again.details.device) == (2, (A,), "EVC 2")


def test_neither_a_new_campaign_nor_a_failed_write_touches_the_file(campaign, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    before = campaign.path.read_bytes()
    with pytest.raises(InputError, match="exists already"):
        Campaign.create(campaign.path, Details(), [])
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(InputError, match="No space left"):
        campaign.set_scope([])
    assert (campaign.path.read_bytes(), list(campaign.scope)) == (before, SCOPE)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_reads_the_same(campaign, encoding):
    campaign.path.write_text(campaign.path.read_text("utf-8"), encoding, newline="\r\n")
    assert Campaign.open(campaign.path).details == DETAILS


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ('"format": 1', '"format": 2', "newer STM Bench"),
        ('"onboard"', '"ONBOARD"', "onboard or stm, not 'ONBOARD'"),
        ('"campaign"', '"notes"', "not an STM Bench campaign"),
        ('"0042"', "42", "serial_number: expected str"),
        ('"scope"', '"scop"', "'scope' is missing"),
        ("}", "", "line"),
    ],
)
def test_a_bad_file_gets_a_plain_message(campaign, old, new, why):
    campaign.path.write_text(campaign.path.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=why):
        Campaign.open(campaign.path)


def test_the_sample_of_format_1_still_opens():
    campaign = Campaign.open(Path(__file__).parents[1] / "samples" / "format-1.stmcampaign")
    assert (campaign.details, verdicts(campaign)) == (DETAILS, [Verdict.PASS, Verdict.FAIL, None])


def test_an_older_pass_that_joins_later_does_not_override_a_newer_fail(campaign):
    # By its own clock it is the later one, but that desk is in another time zone.
    add(campaign, "sunday.stmrec", opening("2026-03-02T10:00:00+08:00") + execution("b"))
    standing = campaign.progress().standings[1]
    assert ([each.path.stem for each in standing.attempts], standing.verdict) == (["sunday", "monday"], Verdict.FAIL)


def test_an_older_pass_that_joins_later_does_not_clear_the_doubt_of_a_lost_run(campaign):
    add(campaign, "friday.stmrec", opening("2026-03-06T09:00:00+01:00") + execution("a", Verdict.FAIL)).unlink()
    add(campaign, "tuesday.stmrec", opening("2026-03-03T09:00:00+01:00") + execution("a"))
    assert verdicts(campaign)[0] == Verdict.INCONCLUSIVE


def test_of_runs_that_overlap_the_later_execution_decides(campaign):
    events = numbered(opening("2026-03-03T09:00:00+01:00") + execution("d", Verdict.FAIL))
    with Recording.create(campaign.path.with_name("long.stmrec")) as long:
        campaign.add(filled(long, [replace(each, time=each.time + 3 * 3600 * SECOND) for each in events]))
    add(campaign, "short.stmrec", opening("2026-03-03T09:30:00+01:00") + execution("d"))
    assert verdicts(campaign)[3] == Verdict.FAIL


@pytest.mark.parametrize("change", [{"software_version": "2.11"}, {"serial_number": "0043"}])
def test_a_result_of_another_item_is_to_be_run_again(campaign, change):
    campaign.set_details(replace(DETAILS, **change))
    add(campaign, "tuesday.stmrec", execution("b"))
    progress = Campaign.open(campaign.path).progress()
    assert [each.verdict for each in progress.standings[:2]] == [Verdict.INCONCLUSIVE, Verdict.PASS]
    assert progress.to_do == [A, C, D] and f"not {next(iter(change.values()))}" in progress.standings[0].doubt
    campaign.set_details(DETAILS)
    assert verdicts(campaign)[:2] == [Verdict.PASS, Verdict.FAIL], "the PASS of the other item hides no FAIL"


def test_a_run_is_bound_to_the_version_in_its_own_notes(campaign):
    run = recorded(campaign.path.with_name("old.stmrec"), execution("d"))
    run.annotations.set_details(Details(software_version="2.9"))
    campaign.add(run)
    assert campaign.progress().standings[3].doubt == "the last attempt gave PASS on software version 2.9, not 2.10"


def test_another_engineer_or_a_version_filled_in_later_costs_no_result(tmp_path):
    campaign = Campaign.create(tmp_path / "evc.stmcampaign", Details(), [A])
    add(campaign, "monday.stmrec", execution("a"))
    campaign.set_details(DETAILS)
    campaign.set_details(replace(DETAILS, engineer="Desk 2"))
    assert verdicts(campaign) == [Verdict.PASS]
    campaign.set_details(replace(DETAILS, software_version="3"))
    assert verdicts(campaign) == [Verdict.INCONCLUSIVE]


def test_the_runs_of_a_released_file_keep_their_version_when_it_changes(tmp_path):
    for sample in (Path(__file__).parents[1] / "samples").glob("format-1.stm[rc]*[cn]"):
        shutil.copy(sample, tmp_path)
    campaign = Campaign.open(tmp_path / "format-1.stmcampaign")
    campaign.set_details(replace(DETAILS, software_version="2.11"))
    assert verdicts(campaign) == [Verdict.INCONCLUSIVE, Verdict.INCONCLUSIVE, None]

"""What HTML and PDF reports say."""

import hashlib
import re
import subprocess
from dataclasses import replace

import pytest

from core.filter import parse_filter
from core.trace import events as ev
from core.trace.plan import PlannedCheck, PlannedStep
from core.trace.verdict import Verdict
from testdb.campaign import Campaign
from testdb.recording import Details
from testdb.reports import Options, export
from testdb.reports.clauses import citations
from testdb.reports.execution import MAX_ROWS
from testdb.reports.report import SIMULATED
from tests.testdb.reports.readers import Page, pdf_pages, program, report_text, written
from tests.testdb.runs import asides, execution, message, opening, plan, recorded, signal


@pytest.fixture(params=["html", "pdf"])
def target(request, tmp_path):
    return tmp_path / f"report.{request.param}"


def run_of(tmp_path, *bodies, name="run", simulated=False):
    return recorded(tmp_path / f"{name}.stmrec", [*opening(simulated=simulated), *bodies])


def changed(bodies, kind, **fields):
    return [replace(body, **fields) if isinstance(body, kind) else body for body in bodies]


def test_a_report_holds_what_an_assessor_asks_for(passing, target):
    text = report_text(passing, target, details=Details("EVC 7", "0010", "3.4.1", "Desk 2"))
    for words in (
        *("Overall: PASS", "4 executions: 4 PASS", "Device EVC 7", "Serial number 0010", "3.4.1", "Engineer Desk 2"),
        hashlib.sha256(passing.path.read_bytes()).hexdigest(),
        *(
            "Step 1: STM X reports FA",
            "SUBSET-035 10.3.3.4",
            "Sequence diagram",
            "STM-15 FA",
            "Emergency brake applied",
        ),
        *(
            "NID_STMSTATE=8 (FA)",
            'X_CAPTION="VALUE 1"',
            "Errata applied",
            "Supplier delays",
            "Whole sections not tested",
        ),
        *("not a certified test facility", "none: time was simulated", SIMULATED),
    ):
        assert words in text


def test_the_summary_names_every_failed_check_and_not_only_the_first(failing, target):
    text = report_text(failing, target, length="summary")
    assert "Overall: FAIL" in text
    assert 'Expected: The DMI shows "NTC-A failed"' in text
    assert "Expected: The on-board applies the emergency brake" in text
    assert "no-brake-on-active-failure" in text
    assert "Sequence diagram" not in text


def test_a_failure_shows_expected_beside_observed_and_the_missing_output(failing, tmp_path):
    page = Page(written(failing, tmp_path / "r.html"))
    assert ["step 1", "emergency_brake", "true", "false", "differs"] in page.rows
    assert page.row("The on-board applies the emergency brake")[-1] == "FAIL simulated"
    assert "missing: emergency brake" in page.text
    assert "End conditions Not reached" in page.text


def test_a_pass_with_findings_is_not_a_clean_one(failing, tmp_path):
    page = Page(written(failing, tmp_path / "r.html", cases=("9f.1",), length="failures"))
    assert "Overall: PASS with findings" in page.text
    assert page.row("9f.1.0 STM")[-1].startswith("PASS with findings")
    assert "is not allowed in state FA" in page.text
    assert "Sequence diagram" in page.text


def test_picking_cases_does_not_hide_that_others_failed(failing, target):
    assert "chosen executions only. Left out: 1 FAIL" in report_text(failing, target, cases=("9F.1",))


@pytest.mark.parametrize(("length", "chapters"), [("summary", 0), ("failures", 1), ("everything", 2)])
def test_the_length_decides_which_executions_are_given_in_full(tmp_path, length, chapters):
    run = run_of(tmp_path, *execution(), *execution("9a.2", Verdict.FAIL))
    page = Page(written(run, tmp_path / "r.html", length=length))
    assert page.text.count("Starting conditions") == chapters
    assert (page.row("9a.1")[-1], page.row("9a.2")[-1]) == ("PASS", "FAIL")


def test_html_is_one_file_without_script_and_its_links_lead_somewhere(passing, pictures, tmp_path):
    page = Page(written(passing, tmp_path / "r.html", pictures=pictures))
    ids = [attributes["id"] for _, attributes in page.elements if "id" in attributes]
    links = [attributes.get("href") or attributes.get("src") for _, attributes in page.elements]
    assert len(ids) == len(set(ids))
    assert all(link.startswith("data:image/png") or link.removeprefix("#") in ids for link in links if link)
    assert page.count("script") == 0
    assert page.count("use") >= page.count("image") > 5


def test_the_dmi_is_shown_as_it_was_at_its_check(passing, failing, tmp_path):
    class Spy:
        def dmi(self, signals):
            seen.append([each["text"] for each in signals["dmi_texts"]])
            return b"png"

    for run, shown in ((passing, True), (failing, False)):
        seen = []
        written(run, tmp_path / f"{shown}.html", pictures=Spy(), cases=("9f.2",))
        assert ("NTC-A failed" in seen[-1]) == shown


def test_a_quiet_check_is_not_shown_with_what_rightly_came_after_it(tmp_path):
    quiet = replace(plan(), steps=(PlannedStep("1", "Wait", "", "", (), (PlannedCheck("0/0", "DMI", "No text"),)),))
    judged = ev.CheckJudged("0/0", Verdict.PASS, "none", "measured", 0, deadline=30_000)
    texts = [signal("dmi_texts", [{"text": text}]) for text in ("before", "during", "during", "after")]
    bodies = [ev.ExecutionStarted(quiet), ev.StepStarted(0), *texts, judged, ev.ExecutionEnded(Verdict.PASS)]
    page = Page(written(run_of(tmp_path, *bodies), tmp_path / "r.html"))
    assert page.row("Step 1 at")[1] == "texts: during"


def test_without_qt_the_dmi_is_given_in_words(passing, target):
    assert export(passing, target, Options(cases=("9f.2",))) == ["Qt is not available, so the DMI is given in words."]
    assert "texts: NTC-A failed" in (Page(target).text if target.suffix == ".html" else " ".join(pdf_pages(target)))


def test_uncertainty_close_calls_and_the_operators_word_are_stated(tmp_path, target):
    close = changed(execution(), ev.CheckJudged, close_call=True)
    asked = changed(execution("9a.2"), ev.CheckJudged, evidence="operator", measured=None)
    asked[4:4] = [ev.Prompt("question", "Is the lamp on?"), ev.Answer(17, "yes", "dimly")]
    text = report_text(run_of(tmp_path, *close, *asked), target)
    for words in ("± 2 ms", "1 close call", "1 measured, 1 left to an operator", "Is the lamp on? yes dimly"):
        assert words in text
    assert "not measured PASS left to an operator" in text
    assert "Simulated device" not in text


@pytest.mark.parametrize(("origin", "marked"), [("unisig", False), ("project", True), ("user", True)])
def test_cases_that_are_not_unisigs_are_marked(tmp_path, origin, marked):
    bodies = changed(execution(), ev.ExecutionStarted, plan=replace(plan(), origin=origin))
    page = Page(written(run_of(tmp_path, *bodies), tmp_path / "r.html"))
    assert ("not UNISIG's" in page.row("9a.1")[0]) == marked
    assert page.row("10.3.2.4")[-1] == "9a.1" + "*" * marked


def test_a_row_of_the_benchs_own_side_is_never_shown_as_passed(tmp_path):
    own = replace(plan(), end=(PlannedCheck("end/0", "", "Cab unchanged", judged=False),))
    bodies = changed(execution(), ev.ExecutionStarted, plan=own)
    page = Page(written(run_of(tmp_path, *bodies[:-1], ev.StepStarted(1), bodies[-1]), tmp_path / "r.html"))
    assert [row for row in page.rows if "Cab unchanged" in " ".join(row)] == [
        ["Not judged, as these describe the bench's own side: Cab unchanged."]
    ]


@pytest.mark.parametrize("bodies", [[], execution()[:-1]], ids=["empty", "cut off"])
def test_an_unfinished_run_is_never_a_pass(tmp_path, target, bodies):
    assert "Overall: INCONCLUSIVE" in report_text(run_of(tmp_path, *bodies), target)


def test_each_delay_is_declared_beside_the_longest_measured(tmp_path):
    quick = changed(execution(), ev.CheckJudged, delay="Ts1", delay_measured=250_000)
    late = changed(execution("9a.2", Verdict.FAIL), ev.CheckJudged, delay="Ts1", delay_measured=1_500_000)
    line = Page(written(run_of(tmp_path, *quick, *late), tmp_path / "r.html")).row("Ts1")
    assert line[2:4] == ["1 s", "1.500 s over the declared"]
    assert "did not pass: 9a.2 on-board" in line[4]


def test_the_matrix_blames_only_the_clauses_of_failed_checks(failing, tmp_path):
    page = Page(written(failing, tmp_path / "r.html", length="summary"))
    assert page.row("10.3.3.4")[1:3] == ["FAIL", "not tested"]
    assert page.row("10.3.2.4")[1] == "INCONCLUSIVE"
    assert page.row("9.2.1.2")[1:3] == ["not tested", "PASS"]
    assert ["10.14 Showing that an STM has failed", "10.14.1.2"] in page.rows
    assert "10.7 Specific NTC Data Entry" in next(row[1] for row in page.rows if row[:1] == ["10"])


def test_a_clause_of_baseline_2_is_not_taken_for_todays():
    assert list(citations("SUBSET-035 (Baseline 2) 7.1.1.1")) == [("SUBSET-035 (Baseline 2)", "7.1.1.1")]
    assert [number for _, number in citations("SUBSET-035 10.3.2.4 (C16, 4.1), 10.7.4.9 a, b")] == [
        "10.3.2.4",
        "10.7.4.9",
    ]
    assert list(citations("SUBSET-074-2 9b.2.0.1")) == []


@pytest.mark.parametrize("length", ["summary", "everything"])
def test_comments_bookmarks_and_findings_appear_wherever_they_are(tmp_path, target, length):
    run = run_of(tmp_path, *execution(), *asides())
    run.annotations.set_comment(8, "within the case\nsecond line")
    run.annotations.set_comment(1, "before it")
    run.annotations.set_bookmark(9)
    text = report_text(run, target, length=length)
    for words in ("within the case second line", "before it", "STM-14 FA Bookmark", "No STM-15 in the message"):
        assert text.count(words) == 1


def test_a_filter_thins_the_diagram_and_never_the_verdicts(failing, tmp_path):
    page = Page(written(failing, tmp_path / "r.html", filter=parse_filter("packet == 14")))
    assert "STM-14: State order" in page.text
    assert "record: STM 20" not in page.text
    assert "Step 1: STM X reports FA" in page.text
    assert page.row("9f.2.0.2.0")[-1] == "FAIL"
    assert page.row("Filter")[1].startswith("packet == 14")


def test_a_long_execution_keeps_its_start_and_its_end_and_says_what_is_left_out(tmp_path):
    bodies = execution()
    bodies[4:4] = [message((15, {"NID_STMSTATE": "CS"}))] * 2000
    page = Page(written(run_of(tmp_path, *bodies), tmp_path / "r.html"))
    assert f"{2006 - MAX_ROWS:,} rows left out" in page.text
    assert "emergency brake applied" in page.text


def test_the_briefest_brake_command_is_in_the_plot(tmp_path):
    def raised(*pulse):
        bodies = [*execution()[:4], signal("emergency_brake", False), *pulse, *[ev.Note("")] * 900, execution()[-1]]
        path = written(run_of(tmp_path, *bodies, name=str(len(pulse))), tmp_path / f"{len(pulse)}.html")
        return sum(tag == "rect" and each["fill"] == "#fde7e7" for tag, each in Page(path).elements)

    assert raised() == 0
    assert raised(signal("emergency_brake", True), signal("emergency_brake", False)) == 1


@pytest.fixture
def campaign(tmp_path):
    scope = [(case, "onboard", "") for case in ("9a.1", "9a.2", "9a.3")]
    made = Campaign.create(tmp_path / "c.stmcampaign", Details("EVC 9"), scope)
    made.add(run_of(tmp_path, *execution(), *execution("9a.2", Verdict.FAIL), name="monday"))
    made.add(run_of(tmp_path, *execution("9a.2"), name="tuesday", simulated=True))
    return made


def test_a_campaign_shows_latest_verdicts_earlier_attempts_and_what_is_to_do(campaign, target):
    text = report_text(campaign, target)
    for words in ("Overall: INCONCLUSIVE", "3 executions: 2 PASS, 1 NOT RUN", "Earlier: FAIL", "9a.3 on-board NOT RUN"):
        assert words in text
    assert "Simulated device in some runs" in text
    assert all(hashlib.sha256(path.read_bytes()).hexdigest() in text for path in campaign.recordings)


def test_a_lost_recording_of_a_campaign_casts_doubt_on_earlier_passes(campaign, tmp_path):
    campaign.recordings[1].unlink()
    page = Page(written(campaign, tmp_path / "r.html"))
    assert page.row("9a.1")[-1] == "INCONCLUSIVE"
    assert "a later recording cannot be read" in page.row("9a.1")[1]
    assert "tuesday.stmrec is missing" in page.text


def test_every_pdf_page_is_numbered_and_says_simulated_and_the_contents_are_right(passing, pictures, tmp_path):
    pages = pdf_pages(written(passing, tmp_path / "r.pdf", pictures=pictures))
    assert all(SIMULATED in page and f"Page {at} of {len(pages)}" in page for at, page in enumerate(pages, 1))
    for result in passing.results:
        number = int(re.search(rf"{re.escape(result.plan.name)} PASS (\d+)", pages[0])[1])
        assert f"{result.plan.name} PASS {result.plan.title}" in pages[number - 1]
    listed = subprocess.run([program("pdfimages"), "-list", tmp_path / "r.pdf"], capture_output=True, check=True).stdout
    assert len(re.findall(rb"640 +480", listed)) > 5


def test_no_pdf_row_is_cut_and_nothing_runs_off_the_page(tmp_path):
    checks = tuple(PlannedCheck(f"0/{n}", "PROF", f"from{n}x {'word ' * (n * 7 % 60)}to{n}x") for n in range(90))
    giant = PlannedCheck("0/99", "PROF", "first " + "W" * 6000 + " last")
    long = replace(plan(), steps=(PlannedStep("1", "Many checks", "", "", (), (*checks, giant)),))
    path = written(run_of(tmp_path, *changed(execution(), ev.ExecutionStarted, plan=long)), tmp_path / "r.pdf")
    pages = pdf_pages(path)
    for n in range(90):
        (page,) = (page for page in pages if f"from{n}x" in page)
        assert f"to{n}x" in page
        assert "Expected Limit Observed" in page
    assert sum(len(run) for page in pages for run in re.findall("W{2,}", page)) == 6000
    boxes = subprocess.run([program("pdftotext"), "-bbox", path, "-"], capture_output=True, check=True).stdout
    words = re.findall(rb'xMax="([\d.]+)" yMax="([\d.]+)"', boxes)
    assert max(float(x) for x, _ in words) < 555
    assert not [y for _, y in words if 796 < float(y) < 810 or float(y) > 820]


def test_a_report_tells_of_a_stall_and_that_loss_could_not_be_seen(tmp_path):
    *bodies, ending = execution()
    run = run_of(tmp_path, *bodies, ev.Stall(0, 1_300_000, "outputs"), ev.LossUnseen(), ending)
    text = report_text(run, tmp_path / "report.html")
    for words in ("stalled the bench in 1 execution", "In 1 execution loss could not be seen", "bench of 1.300 s"):
        assert words in text

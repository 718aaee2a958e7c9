"""JUnit, spreadsheets, JSON Lines and diagrams, as other programs read them."""

import csv
import json
from xml.etree import ElementTree

import openpyxl
import pytest
from PIL import Image

from core.errors import InputError
from core.filter import parse_filter
from core.trace import events as ev
from core.trace.frames import Frame
from core.trace.verdict import Verdict
from testdb.campaign import Campaign
from testdb.recording import Details, select
from testdb.reports import images, sheets
from tests.testdb.reports.readers import written
from tests.testdb.runs import every_kind, execution, opening, recorded

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", '=HYPERLINK("x")', "#N/A", "'quoted"]
NUMBERS = ["0010", "1E10", "7.10", "1-2", "12:30", "50%", "TRUE", "Mar 5", "(3)"]


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def read_sheet(path, name):
    titles, *rows = openpyxl.load_workbook(path)[name].iter_rows()
    return [{title.value: cell for title, cell in zip(titles, row, strict=True)} for row in rows]


def read_lines(path):
    return [json.loads(line) for line in path.read_text("utf-8").splitlines()]


def outcomes(path):
    root = ElementTree.parse(path).getroot()
    found = {
        case.get("name"): [each.tag for each in case if each.tag != "system-out"] for case in root.iter("testcase")
    }
    assert "skipped" not in root.attrib, "the schema of Jenkins refuses it"
    counts = {name: int(root.get(name)) for name in ("tests", "failures", "errors")}
    return found, counts | {"skipped": sum(int(suite.get("skipped")) for suite in root)}


def test_in_junit_inconclusive_and_error_neither_pass_nor_are_skipped(tmp_path):
    run = recorded(
        tmp_path / "a.stmrec", [*opening(), *(body for each in Verdict for body in execution(each.value, each))]
    )
    found, counts = outcomes(written(run, tmp_path / "r.xml"))
    assert found == {
        "PASS on-board": [],
        "NOT_APPLICABLE on-board": ["skipped"],
        "INCONCLUSIVE on-board": ["error"],
        "ERROR on-board": ["error"],
        "FAIL on-board": ["failure"],
    }
    assert counts == {"tests": 5, "failures": 1, "errors": 2, "skipped": 1}


@pytest.mark.parametrize("bodies", [[], [*execution(), *execution("9a.2")[:-1]]], ids=["empty", "cut off"])
def test_in_junit_an_unfinished_run_is_an_error(tmp_path, bodies):
    assert outcomes(written(recorded(tmp_path / "a.stmrec", [*opening(), *bodies]), tmp_path / "r.xml"))[1]["errors"]


def test_what_a_campaign_has_still_to_do_is_in_its_results(tmp_path):
    campaign = Campaign.create(tmp_path / "c.stmcampaign", Details(), [("9a.1", "onboard", ""), ("9z.1", "stm", "")])
    campaign.add(recorded(tmp_path / "a.stmrec", [*opening(), *execution()]))
    assert outcomes(written(campaign, tmp_path / "r.xml"))[0] == {"9a.1 on-board": [], "9z.1 STM": ["error"]}
    rows = read_csv(written(campaign, tmp_path / "r.csv", results=True))
    assert [(row["case"], row["verdict"]) for row in rows] == [("9a.1", "PASS"), ("9z.1", "NOT RUN")]


def test_junit_gives_the_mismatch_the_findings_and_the_checksum(failing, tmp_path):
    root = ElementTree.parse(written(failing, tmp_path / "r.xml")).getroot()
    properties = {each.get("name"): each.get("value") for each in root.iter("property")}
    assert (properties["simulated"], properties["recording_sha256"]) == ("true", failing.sha256())
    assert "emergency_brake: expected true, observed false" in root.find(".//failure").text
    assert "monitor error" in root.find(".//testcase/system-out").text


def test_the_trace_has_one_row_for_each_event_in_all_three_formats(tmp_path):
    run = recorded(tmp_path / "a.stmrec", every_kind())
    run.annotations.set_comment(9, "look")
    rows, lines = read_csv(written(run, tmp_path / "t.csv")), read_lines(written(run, tmp_path / "t.jsonl"))
    cells = read_sheet(written(run, tmp_path / "t.xlsx"), "Trace")
    seqs = list(range(len(run)))
    assert (
        [int(row["seq"]) for row in rows] == [line["seq"] for line in lines] == [c["seq"].value for c in cells] == seqs
    )
    wanted = {
        "execution": "9a.1 on-board",
        "step": "step 1",
        "target": "STM 20",
        "text": "STM-14 FA",
        "comment": "look",
    }
    for row in (rows[9], lines[9], {name: cell.value for name, cell in cells[9].items()}):
        assert {name: row[name] for name in wanted} == wanted
        assert float(row["time_s"]) == 0.03
    assert [row["step"] for row in rows[3:15]] == ["", *["set-up"] * 3, *["step 1"] * 6, "", ""]
    assert lines[9]["detail"]["packets"] == [{"NID_PACKET": 14, "NID_STMSTATEORDER": 8}]
    assert Frame.from_bytes(bytes.fromhex(lines[9]["detail"]["frame"])) == run[9].body.frame
    assert lines[11]["detail"]["fields"][0]["expected"] == "FA"


def test_exports_of_the_trace_follow_the_filter(passing, tmp_path):
    chosen = parse_filter("stm == 20 and NID_STMSTATE == FA")
    seqs = list(select(passing, chosen))
    rows = read_csv(written(passing, tmp_path / "t.csv", filter=chosen))
    assert len(seqs) >= 2
    assert [int(row["seq"]) for row in rows] == seqs
    assert rows[-1]["execution"] == "9f.2.0.2.0 on-board"
    assert [line["seq"] for line in read_lines(written(passing, tmp_path / "t.jsonl", filter=chosen))] == seqs
    assert len(read_sheet(written(passing, tmp_path / "t.xlsx", filter=chosen), "Trace")) == len(seqs)


def test_the_results_have_verdicts_findings_and_each_check(failing, tmp_path):
    rows = read_csv(written(failing, tmp_path / "r.csv", results=True))
    assert (rows[0]["verdict"], rows[0]["findings"], rows[0]["simulated"]) == ("PASS", "1", "yes")
    assert rows[1]["verdict"] == "FAIL"
    checks = read_sheet(written(failing, tmp_path / "r.xlsx", results=True), "Checks")
    verdicts = [row["verdict"].value for row in checks if row["case"].value == "9f.2.0.2.0"]
    assert verdicts[:5] == ["PASS", "FAIL", "FAIL", "FAIL", "not reached"]


@pytest.fixture
def tempting(tmp_path):
    frames = [
        ev.Traffic.with_device(Frame.data(20, 33, bytes.fromhex(each)), True, "onboard") for each in ("0010", "1E10")
    ]
    texts = [*FORMULAS, *NUMBERS, "Zürich → Łódź", "<r>bold</r>", "_x0041_", "a;=1+1"]
    return recorded(tmp_path / "a.stmrec", [*frames, *map(ev.Note, texts)]), texts


def test_in_csv_nothing_becomes_a_number_or_a_formula_and_accents_survive(tempting, tmp_path):
    path = written(tempting[0], tmp_path / "t.csv")
    rows = read_csv(path)
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert [row["hex"] for row in rows[:2]] == ["0x0010", "0x1e10"]
    guarded = [f"'{text}" for text in (*FORMULAS, *NUMBERS)]
    assert [row["text"] for row in rows[2:]] == [*guarded, "Zürich → Łódź", "<r>bold</r>", "_x0041_", "a;'=1+1"]


def test_in_xlsx_nothing_becomes_a_number_or_a_formula_and_accents_survive(tempting, tmp_path):
    run, texts = tempting
    rows = read_sheet(written(run, tmp_path / "t.xlsx"), "Trace")
    assert [row["hex"].value for row in rows[:2]] == ["0x0010", "0x1e10"]
    assert [openpyxl.utils.escape.unescape(row["text"].value).rstrip() for row in rows[2:]] == texts
    assert {(row["text"].data_type, row["text"].number_format) for row in rows} == {("s", "@")}


def test_the_row_limit_of_excel_is_told_and_a_filter_gets_round_it(passing, tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "MAX_SHEET_ROWS", 100)
    with pytest.raises(InputError, match=f"has {len(passing):,} events and a sheet of Excel takes 100"):
        written(passing, tmp_path / "t.xlsx")
    assert not list(tmp_path.iterdir())
    assert read_sheet(written(passing, tmp_path / "t.xlsx", filter=parse_filter("packet == 14")), "Trace")


def svg_texts(path):
    return [each.text for each in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_the_svg_has_the_picked_executions_and_is_as_tall_as_its_rows(failing, tmp_path):
    path = written(failing, tmp_path / "d.svg", cases=("9f.2",))
    texts, root = svg_texts(path), ElementTree.parse(path).getroot()
    assert {"On-board", "under test", "Brakes", "STM-15 FA", "Step 1: STM X reports FA"} <= set(texts)
    assert "Simulated device" in texts[1]
    assert not any("9f.1.0" in text for text in texts)
    assert 0 < float(root.get("height")) - max(float(each.get("y", 0)) for each in root) < 30


def test_a_run_without_executions_still_has_a_diagram(tmp_path):
    run = recorded(tmp_path / "a.stmrec", [*opening(), *execution()[4:6]])
    assert "STM-14 FA" in svg_texts(written(run, tmp_path / "d.svg"))


def test_the_png_is_the_svg_in_pixels(passing, pictures, tmp_path, monkeypatch):
    height = float(ElementTree.parse(written(passing, tmp_path / "d.svg")).getroot().get("height"))
    with Image.open(written(passing, tmp_path / "d.png", pictures=pictures)) as image:
        assert image.size == (1720, 2 * height)
        last_band = image.crop((0, image.height - 70, 1720, image.height))
        assert {(0x17, 0x69, 0x2F), (0xE3, 0xF4, 0xE7)} <= {colour for _, colour in last_band.getcolors(10**6)}
    monkeypatch.setattr(images, "MAX_PNG_ROWS", 10)
    with pytest.raises(InputError, match="a PNG takes 10"):
        written(passing, tmp_path / "long.png", pictures=pictures)

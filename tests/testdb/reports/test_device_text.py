"""Whatever a device or a user writes stays text in every format, with control bytes spelt out."""

import json
import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from PIL import Image

from core.language import MESSAGE_PACKETS, default_values, encode_message
from core.trace import events as ev
from core.trace.frames import Frame, Hello, Kind
from core.trace.plan import Erratum
from core.trace.verdict import Verdict
from testdb.recording import Details
from testdb.reports import FORMATS
from tests.testdb.reports.readers import Page, pdf_pages, tshark
from tests.testdb.runs import execution, opening, plan, recorded, signal

TEXT = "\x00\x1b\udcff]]><script>Zürich → Łódź"
SHOWN = r"\x00\x1b\xff]]><script>Zürich → Łódź"


@pytest.fixture(scope="module")
def exports(tmp_path_factory):
    """Every format, written by another process that has neither a display nor a UTF-8 locale."""
    folder = tmp_path_factory.mktemp("text")
    values = default_values(MESSAGE_PACKETS[38]) | {"X_TEXT": TEXT}
    told = replace(plan(text=TEXT), title=TEXT, variant=TEXT, errata=(Erratum(TEXT, TEXT, TEXT),), stms=((20, TEXT),))
    bodies = [
        *opening(),
        ev.Traffic.with_device(Hello("onboard", TEXT).frame(), True, "onboard"),
        ev.ExecutionStarted(told),
        *execution()[1:4],
        ev.Traffic.with_device(Frame.data(20, 4, encode_message(20, [(38, values)], strict=False)), False, "onboard"),
        signal("dmi_texts", [{"text": TEXT}]),
        ev.Traffic.with_device(Frame(Kind.SIGNAL, payload=b'{"name": "own", "value": 1e999}'), True, "onboard"),
        ev.Note(TEXT),
        ev.Note("列車\u2028\ufffe"),
        ev.Finding("rule", "error", TEXT, "stm", TEXT, 9),
        ev.CheckJudged("0/0", Verdict.FAIL, TEXT, "measured", 0, fields=(ev.Difference(TEXT, TEXT, TEXT, False),)),
        ev.ExecutionEnded(Verdict.FAIL, TEXT),
    ]
    run = recorded(folder / "run.stmrec", bodies)
    run.annotations.set_comment(9, TEXT)
    run.annotations.set_details(Details(TEXT, TEXT, TEXT, TEXT))
    paths = {ending: folder / f"r{ending}" for ending in FORMATS}
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment |= {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    main = Path(__file__).parents[3] / "main.py"
    subprocess.run([sys.executable, main, "report", run.path, "--report", *paths.values()], env=environment, check=True)
    return paths


@pytest.mark.parametrize("ending", [".html", ".xml", ".csv", ".jsonl", ".svg", ".lua"])
def test_a_text_format_is_utf8_without_control_bytes(exports, ending):
    assert not re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u2028]", exports[ending].read_text("utf-8"))


def test_html(exports):
    page = Page(exports[".html"])
    assert page.count("script") == 0
    assert page.row("Engineer")[1] == SHOWN
    assert f'X_TEXT="{SHOWN}"' in page.text


def test_pdf(exports):
    text = " ".join(pdf_pages(exports[".pdf"]))
    assert f"Engineer {SHOWN}" in text
    assert f'X_TEXT="{SHOWN}"' in text
    assert r"\u5217\u8eca" in text


def test_junit_and_svg(exports):
    assert ElementTree.parse(exports[".xml"]).find(".//failure").get("message") == f"FAIL: {SHOWN}"
    assert SHOWN in ElementTree.parse(exports[".svg"]).getroot().itertext()


def test_spreadsheets(exports):
    assert f",{SHOWN}," in exports[".csv"].read_text("utf-8")
    assert any(SHOWN in row for row in openpyxl.load_workbook(exports[".xlsx"])["Trace"].values)


def test_json_lines(exports):
    def refuse(word):
        raise AssertionError(f"{word} is not JSON")

    lines = [json.loads(line, parse_constant=refuse) for line in exports[".jsonl"].read_text("utf-8").splitlines()]
    assert lines[12]["text"] == SHOWN
    assert lines[9]["detail"]["packets"][0]["X_TEXT"] == TEXT.replace("\udcff", r"\xff")


def test_png(exports):
    with Image.open(exports[".png"]) as image:
        assert len(image.getcolors(10**6)) > 100


def test_wireshark(exports):
    shown = tshark(exports[".pcapng"], "-Y", "stmbench.X_TEXT", "-V", lua=True)
    assert f"X_TEXT: {SHOWN}" in shown
    assert shown.count(SHOWN) >= 2

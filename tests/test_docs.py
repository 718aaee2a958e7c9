"""What the README, CONTRIBUTING.md and the manual print must work, and what they count must be so."""

import re
import shlex
from collections import Counter
from importlib.util import find_spec
from pathlib import Path

import pytest

from cli.main import main, parser_for
from core.language import MESSAGE_PACKETS
from core.reference import FAULTS
from testdb.library import load_library

ROOT = Path(__file__).parents[1]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
}
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^(?: {4}|\$ )?stmbench( .*)?$", re.MULTILINE)
ONLY_PARSED = re.compile(r"--link|--bus|--matrix|--quick|--full|faults --report|FOLDER|run (all|--)")
"""These need a second process, hardware, minutes, or a folder that the reader has made."""
DBC = 'VERSION ""\nBU_: Bench\nBO_ 512 Desk: 1 Bench\n SG_ CabA : 1|1@1+ (1,0) [0|1] "" Bench\n'

every_page = pytest.mark.parametrize("page", PAGES)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def blocks(language, page):
    return [text for kind, text in FENCE.findall(PAGES[page]) if kind == language]


def anchors(path):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", path.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@every_page
def test_every_link_and_anchor_resolves(page):
    broken = []
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", FENCE.sub("", PAGES[page])):
        target = (ROOT / page).parent / file if file else ROOT / page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{file}#{anchor}")
    assert not broken, " ".join(broken)


def test_the_readme_links_to_every_page():
    assert [page for page in PAGES if f"]({page})" not in PAGES["README.md"]] == ["README.md"]


@every_page
def test_every_file_and_module_that_is_named_exists(page):
    folders = "cli|core|docs|drivers|gui|resources|stmbench|testdb|tests"
    for name in re.findall(rf"(?:`|python )((?:{folders})/[\w./-]*)", PAGES[page]):
        assert (ROOT / name).exists(), name
    for module in re.findall(r"python -m ([\w.]+\w)(?![\w.]*[A-Z])", PAGES[page]):
        assert find_spec(module), module


@every_page
def test_every_option_and_fault_in_running_text_exists(page):
    for line in re.findall(r"`stmbench ([^`]+)`", PAGES[page]):
        known = re.findall(r"--[\w-]+", parser_for(line.split()).format_help())
        assert set(re.findall(r"--[\w-]+", line)) <= set(known), line
    assert set(re.findall(r"--fault ([a-z][\w-]+)", PAGES[page])) <= set(FAULTS)


@pytest.mark.parametrize("page", [page for page in PAGES if COMMAND.search(PAGES[page])])
def test_the_commands_of_a_page_work_in_their_order(page):
    for line in COMMAND.findall(PAGES[page]):
        words = shlex.split(line, comments=True)
        if not words or ONLY_PARSED.search(line):
            parser_for(words).parse_intermixed_args(words)
        else:
            stated = re.search(r"# exit status (\d)", line)
            assert main(words) == (int(stated[1]) if stated else 0), line


def test_the_output_that_is_shown_is_what_is_printed(capsys):
    shown = [text for page in PAGES for text in blocks("", page) if text.startswith("$ stmbench ")]
    assert shown
    for text in shown:
        line, _, output = text.partition("\n")
        main(shlex.split(line)[2:])
        assert capsys.readouterr().out == output


@pytest.mark.parametrize("page", ["docs/case-format.md", "docs/profile.md"])
def test_the_yaml_examples_have_no_mistake(page, capsys):
    Path("desk.dbc").write_text(DBC, encoding="utf-8")
    assert blocks("yaml", page)
    for text in blocks("yaml", page):
        Path("example.yaml").write_text(text, encoding="utf-8")
        assert main(["check", "example.yaml"]) == 0, capsys.readouterr().out


def test_the_example_case_tells_a_sound_on_board_from_a_faulty_one():
    Path("lab.yaml").write_text(blocks("yaml", "docs/case-format.md")[0], encoding="utf-8")
    assert main(["run", "lab.1", "--cases", "."]) == 0
    assert main(["run", "lab.1", "--cases", ".", "--fault", "no-brake-on-active-failure"]) == 1


def test_the_python_example_runs(capsys):
    (source,) = blocks("python", "docs/python-api.md")
    exec(source, {})
    assert "PASS" in capsys.readouterr().out


@every_page
def test_python_examples_import_nothing_internal(page):
    for source in blocks("python", page):
        assert not re.search(r"(from|import) (cli|core|drivers|gui|resources|testdb)\b", source)


def test_the_counts_are_right():
    executions = load_library().executions
    runs = Counter(each.origin for each in executions)
    cases = Counter({each.case: each.origin for each in executions}.values())
    roles = Counter(fault.role for fault in FAULTS.values())
    for page, claim in [
        ("README.md", f"The {cases['unisig']} cases of"),
        ("README.md", f"({runs['unisig']} executions)"),
        ("README.md", f" {cases['project']} cases of the project's own"),
        ("README.md", f" {len(FAULTS)} device faults"),
        ("docs/faults.md", f"| {len(FAULTS)}: {roles['onboard']} of the on-board, {roles['stm']} of the STM |"),
        ("docs/faults.md", f"| {len(executions)} of {len(executions)} |"),
        ("docs/messages.md", f"all {len(MESSAGE_PACKETS)} packets"),
    ]:
        assert claim in " ".join(PAGES[page].split()), page


def test_every_sample_is_in_the_table_of_stored_formats():
    listed = re.findall(r"`([\w.-]*format-\d[\w.-]*)`", PAGES["CONTRIBUTING.md"])
    assert sorted(listed) == sorted(path.name for path in (ROOT / "tests/samples").iterdir())

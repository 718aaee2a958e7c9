import re

from cli.main import main
from testdb.library import SHIPPED
from tests.running import shipped


def shown(capsys, *words):
    assert main(["show", *words]) == 0
    return capsys.readouterr().out


def test_a_case_of_runs_and_includes_is_one_table_with_every_step_and_its_source(capsys):
    execution = shipped().select(["7h.2"])[0]
    text = shown(capsys, "7h.2", "--variant", execution.variant, "--width", "200")
    assert re.search(r"Step \| Description +\| Input", text)
    assert max(map(len, text.splitlines())) <= 200
    places = set(re.findall(r"([\w.-]+\.yaml):(\d+)", text))
    assert len({name for name, _ in places}) > 1
    for name, line in places:
        assert (SHIPPED / "007" / name).read_text(encoding="utf-8").splitlines()[int(line) - 1].strip()


def test_a_narrow_terminal_gets_lines_with_what_is_really_compared(capsys):
    text = " ".join(shown(capsys, "9f.2.0.2.0", "--width", "100").split())
    assert "Step 1: STM X reports FA" in text
    assert "{signal: emergency_brake, becomes: true}" in text
    assert "L_MESSAGE 6, L_PACKET 25" in text and "STM-15: {NID_STMSTATE: FA}" in text


def test_it_needs_a_case_and_a_variant_that_exist(capsys):
    assert main(["show"]) == 2 and main(["show", "10b.2", "--variant", "nothing"]) == 2
    assert "no variant has 'nothing'" in capsys.readouterr().err


def test_an_edition_leaves_out_the_other(capsys):
    assert main(["list", "8", "9", "--edition", "baseline-2"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 12 and all(line.endswith("[Baseline 2]") for line in lines)
    assert main(["list", "8", "--edition", "baseline-2"]) == 2

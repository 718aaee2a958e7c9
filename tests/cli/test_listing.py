import json

from cli.main import main
from tests.testdb.case_files import write


def test_json_has_one_line_for_each_execution(capsys):
    assert main(["list", "8", "9F", "--side", "stm", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {
        "case": "9f.1.0",
        "side": "stm",
        "variant": "",
        "title": "An STM in DA follows the order to FA",
        "origin": "unisig",
        "edition": "baseline-2",
    }


def test_a_users_case_is_marked(tmp_path, capsys):
    write(tmp_path)
    assert main(["list", "--cases", str(tmp_path), "8b", "lab"]) == 0
    assert ["[user's case]" in line for line in capsys.readouterr().out.splitlines()] == [False, True, True]


def test_a_broken_file_among_the_cases_is_refused(tmp_path, capsys):
    path = write(tmp_path, text="")
    assert main(["list", "--cases", str(tmp_path)]) == 2
    assert capsys.readouterr() == ("", f"stmbench: {path}:1: the file is empty\n")

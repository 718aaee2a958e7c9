import argparse
import io
import json
import sys

import pytest

from cli import decode
from core.errors import InputError

FAILURE, ORDER = "14060f00cc00", "14060e00c900"


def run(*words):
    parser = argparse.ArgumentParser()
    decode.add_arguments(parser)
    return decode.run(parser.parse_args(words))


def objects(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_json_has_one_object_a_message_with_every_field(capsys):
    assert run("--json", FAILURE, "14 06 0e 00 c9 00") == 0
    first, second = objects(capsys)
    assert [(each["name"], each["bits"], each["raw"]) for each in first["fields"]] == [
        ("NID_STM", 8, 20),
        ("L_MESSAGE", 8, 6),
        ("NID_PACKET", 8, 15),
        ("L_PACKET", 13, 25),
        ("NID_STMSTATE", 4, 8),
    ]
    assert (first["findings"], second["hex"]) == ([], ORDER)


def test_an_error_gives_status_1_and_all_that_could_be_read(capsys):
    assert run("--json", FAILURE[:-4], ORDER) == 1
    cut, whole = objects(capsys)
    assert [each["name"] for each in cut["fields"]] == ["NID_STM", "L_MESSAGE", "NID_PACKET"]
    assert {each["severity"] for each in cut["findings"]} == {"error"}
    assert whole["summary"] == "STM-14 CO"


def test_a_note_leaves_status_0(capsys):
    assert run("1405c800a8") == 0
    assert "note: STM-200" in capsys.readouterr().out


def test_text_shows_spans_and_meanings(capsys):
    run(FAILURE)
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert lines[0] == ["STM-15", "FA"]
    assert lines[-1] == ["37", "4", "NID_STMSTATE", "8", "FA", "(Failure)"]


def test_device_text_is_escaped_on_any_console(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="ascii", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    run("140a1701f4106f0ef3fc")
    assert b'"\\x1b\\xfc\\xff"' in console.buffer.getvalue()


def test_a_telegram(capsys):
    assert run("--balise", "--json", "a100000000003fc0") == 0
    assert objects(capsys)[0]["summary"] == "Packet 255"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, capsys, encoding, end):
    lines = ["# Zürich", FAILURE.upper() + " ", "", "0000  14 06 0e 00  ....", "0004  c9 00  ..", "14\u00a005 06 00 a8"]
    (tmp_path / "in.txt").write_bytes(end.join(lines).encode(encoding))
    assert run("--json", "--file", str(tmp_path / "in.txt")) == 0
    assert [each["hex"] for each in objects(capsys)] == [FAILURE, ORDER, "14050600a8"]


def test_standard_input(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(f"{FAILURE}\n{ORDER}\n".encode()), encoding="utf-8"))
    run("--json", "--file", "-")
    assert len(objects(capsys)) == 2


@pytest.mark.parametrize(
    ("content", "text"),
    [
        (f"{FAILURE}\n\n14 0z\n", "line 3, column 5: 'z' is not a hex digit"),
        ("\n", "holds no message"),
        (None, "cannot read"),
    ],
)
def test_an_unreadable_file_names_cause_and_place(tmp_path, capsys, content, text):
    if content is not None:
        (tmp_path / "in.txt").write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=text):
        run("--file", str(tmp_path / "in.txt"))
    assert capsys.readouterr().out == ""


def test_a_file_beyond_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(decode, "MAX_FILE_BYTES", 10)
    (tmp_path / "in.txt").write_text(FAILURE, encoding="utf-8")
    with pytest.raises(InputError, match="larger than"):
        run("--file", str(tmp_path / "in.txt"))


@pytest.mark.parametrize(("words", "text"), [((), "nothing to decode"), ((FAILURE, "140"), "argument 2: an odd")])
def test_bad_arguments(words, text):
    with pytest.raises(InputError, match=text):
        run(*words)


def test_bytes_typed_without_quotes_get_a_hint(capsys):
    assert run("14", "05", "06") == 1
    assert "put them in quotes" in capsys.readouterr().err

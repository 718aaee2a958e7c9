"""A run that did not finish, or whose evidence is lost, never ends with status 0."""

import errno
import io
import os
import sys

import pytest

import stmbench
from cli.main import main
from cli.terminal import TerminalOperator
from core.errors import InputError
from core.trace.events import Answer, Event, Prompt
from stmbench.session.controls import Controls
from testdb.recording.store import Store


class FullDisk(io.StringIO):
    def write(self, text):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.mark.parametrize(("faults", "status"), [([], 3), (["--fault", "stm-late-fa-report"], 1)])
def test_output_to_a_full_disk_costs_no_execution_and_is_never_status_0(capsys, monkeypatch, tmp_path, faults, status):
    monkeypatch.setattr(sys, "stdout", FullDisk())
    assert main(["run", "9f", *faults, "--record", str(tmp_path / "run.stmrec")]) == status
    run = stmbench.open_recording(tmp_path / "run.stmrec")
    assert run.finished and len(run.outcomes) == 2
    assert capsys.readouterr().err.count("cannot write to standard output") == 1


def test_any_command_tells_of_a_full_disk_in_one_line(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stdout", FullDisk())
    assert main(["list", "9f"]) == 2
    assert capsys.readouterr().err.startswith("stmbench: cannot write to standard output")


@pytest.mark.parametrize(("rescued", "told"), [(False, "recording is incomplete"), (True, "whole run is saved in")])
def test_a_recording_that_is_not_where_it_was_asked_for_is_status_3(capsys, monkeypatch, tmp_path, rescued, told):
    path, write = tmp_path / "run.stmrec", Store.write

    def write_to_full_disk(store, *arguments):
        if store.path == path or not rescued:
            raise InputError(f"cannot write {store.path}: database or disk is full")
        write(store, *arguments)

    monkeypatch.setattr(Store, "write", write_to_full_disk)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert main(["run", "8b", "--record", str(path)]) == 3
    assert told in capsys.readouterr().err
    assert not stmbench.open_recording(path).passed


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["run", "8b", "--link", "tcp://127.0.0.1:1", "--link=sim:"], "'sim:' counts, and 'tcp://127.0.0.1:1' is"),
        (["run", "--serial", "1", "8b", "--serial", "2"], "--serial is given more than once"),
        (["list", "--side", "stm", "--side", "onboard"], "--side is given more than once"),
        (["list", "--side", "stm", "9a", "--side", "STM"], ""),
    ],
)
def test_a_repeated_option_says_which_value_is_dropped(capsys, words, told):
    assert main(words) == 0
    printed = capsys.readouterr().err
    assert told in printed and printed.count("\n") == (1 if told else 0)


def asked_at_terminal(monkeypatch, stdin):
    monkeypatch.setattr(sys, "stdin", stdin)
    controls = Controls(attended=True)
    operator = TerminalOperator(controls)
    operator.notice(Event(7, 0, Prompt("question", "Is the lamp lit?")))
    if operator._reader.ident:
        operator._reader.join(10)
    return list(controls.inbox)


def test_a_byte_that_is_not_utf_8_does_not_end_the_answers(monkeypatch):
    typed = io.TextIOWrapper(io.BytesIO(b"\xff\n" + b"9" * 5000 + b" y\ny gr\xfcn\n"), "utf-8")
    assert asked_at_terminal(monkeypatch, typed) == [Answer(7, "yes", "gr\\xfcn")]


def test_a_terminal_that_hangs_up_leaves_no_prompt_waiting(monkeypatch):
    class HungUp(io.StringIO):
        def readline(self):
            raise OSError(errno.EIO, os.strerror(errno.EIO))

    assert [each.reply for each in asked_at_terminal(monkeypatch, HungUp())] == ["cannot_tell"]


def test_a_prompt_that_cannot_be_shown_is_not_waited_for(monkeypatch):
    monkeypatch.setattr(sys, "stderr", FullDisk())
    assert [each.reply for each in asked_at_terminal(monkeypatch, io.StringIO("y\n"))] == ["cannot_tell"]

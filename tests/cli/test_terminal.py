"""A person at a terminal takes an on-board with few signals through a case."""

import queue
import re
from types import SimpleNamespace

from cli import terminal
from core.trace.events import Prompt
from core.trace.verdict import Verdict
from stmbench.session.controls import Controls
from tests.core.engine.rig import on_wire
from tests.drivers.desk import eventually


def test_prompts_name_their_case_once_and_are_answered_by_number(monkeypatch, capsys):
    typed, numbers, controls = queue.SimpleQueue(), iter(range(1, 99)), Controls(attended=True)
    monkeypatch.setattr(terminal.sys, "stdin", SimpleNamespace(readline=typed.get))
    operator = terminal.TerminalOperator(controls)

    def person(rig, event):
        operator.notice(event)
        if isinstance(event.body, Prompt):
            typed.put(f"{next(numbers)} y\n")
            eventually(lambda: any(answer.prompt == event.seq for answer in list(controls.inbox)))

    result, _ = on_wire("9f.2.0.2.0", "onboard", unlisted=["jru", "dmi_", "train_"], on_event=person, controls=controls)
    typed.put("")
    shown = capsys.readouterr().err
    assert result.verdict == Verdict.PASS, result.reason
    assert re.match(r"\n9f\.2\.0\.2\.0 on-board: .+\n\n\[1\] ", shown) and shown.count("9f.2.0.2.0") == 1
    assert 'The DMI shows "NTC-A failed"' in shown

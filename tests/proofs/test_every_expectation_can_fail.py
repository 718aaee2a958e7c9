"""One mutation for each check of every eighth procedure. `python -m tests.proofs.sensitivity` runs them all."""

import subprocess
import sys
from pathlib import Path

import pytest

from core.engine import log
from core.engine.check import Check
from core.profile import Profile
from tests.core.engine.rig import own_case
from tests.proofs import branching
from tests.proofs.sensitivity import attempt, first_variants, mutations, prove
from tests.proofs.tampering import Sound, Target
from tests.running import shipped, without_bus


def complaints(execution, every):
    procedure = execution.bind(Profile())
    # A fork costs as much as a short execution.
    outcomes = prove(procedure, every, fork=branching.AVAILABLE and len(procedure.steps) > 5)
    return [f"{each.key}: {each.complaint}" for each in outcomes if each.complaint]


@pytest.mark.parametrize(
    "execution", first_variants(without_bus(shipped().select(["all"])))[::8], ids=lambda e: f"{e.case}-{e.side}"
)
def test_each_check_fails_when_its_output_is_tampered_with(execution):
    assert not complaints(execution, every=False)


FAILURE = """
messages:
  order: {packets: [STM-14: {NID_STMSTATEORDER: FA}]}
  report: {via: control, packets: [STM-15: {NID_STMSTATE: FA}]}
stm:
  start: {stms: {X: {state: PO}}}
  steps:
    - step: 1
      text: Order
      do: [send: order]
      expect: [message: report, %s]
"""


def test_the_proof_finds_a_check_that_cannot_fail(tmp_path):
    execution = own_case(tmp_path, FAILURE % "{no_disconnect: control, until: T0}")
    assert complaints(execution, every=True) == ["0/1: no mutation fails it"]


@pytest.mark.parametrize(
    ("owner", "name", "flaw", "survivor"),
    [
        (Check, "breaks_quiet", lambda self, seq, time: time < self.end - 1, "forbidden, last instant"),
        (Check, "breaks_quiet", lambda self, seq, time: self.window.opened < time, "forbidden, first instant"),
        (Check, "limit", property(lambda self: self.window.latest + 5_000_001), "late"),
        (log, "_problem", lambda frame, packet: "", "misdelivered"),
    ],
)
def test_the_proof_finds_a_lenient_engine(tmp_path, monkeypatch, owner, name, flaw, survivor):
    sound = Sound(own_case(tmp_path, FAILURE % "{no_disconnect: control}").bind(Profile()))
    pairs = [(target, each) for target in (Target(sound, "0/0"), Target(sound, "0/1")) for each in mutations(target)]
    assert all(attempt(*pair).caught for pair in pairs)
    monkeypatch.setattr(owner, name, flaw)
    assert {mutation.way for target, mutation in pairs if not attempt(target, mutation).caught} == {survivor}


def test_the_long_command_counts_what_the_plain_proof_does():
    command = [sys.executable, "-m", "tests.proofs.sensitivity", "9a.1.0", "--jobs", "1"]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, encoding="utf-8", check=True)
    outcomes = prove(shipped().select(["9a.1.0"])[0].bind(Profile()))
    assert done.stdout.splitlines()[-1] == f"{len(outcomes)} failed their check"

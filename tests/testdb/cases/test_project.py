"""The project's own cases, and the whole library with them."""

import re
from pathlib import Path

import pytest

from core.language import MESSAGE_PACKETS
from core.profile import Options, Profile
from core.reference import FAULTS
from core.reference.stm import Design, make_stm
from core.trace.events import Traffic
from core.trace.frames import Kind
from core.trace.verdict import Verdict
from tests.running import run_cases, run_executions, shipped, without_bus

MANUAL = (Path(__file__).parents[3] / "docs" / "faults.md").read_text(encoding="utf-8")
# The manual's table names a fault for each side of each case.
CATCHES = [
    (case, fault)
    for case, faults in re.findall(r"^\| (P\.\S+) \|.*\|(.*)\|$", MANUAL, re.MULTILINE)
    for fault in re.findall(r"`(.+?)`", faults)
]
OWN = [each for each in shipped().executions if each.origin == "project"]


@pytest.fixture(scope="module")
def whole_run():
    return run_executions(without_bus(shipped().executions))


def test_p_selects_the_projects_cases_and_no_other():
    assert shipped().select(["P"]) == OWN
    assert len({each.case for each in OWN}) >= 20
    assert not set(OWN) & set(shipped().select([]))


def test_each_names_its_requirements_and_a_clause_for_every_expectation():
    for procedure in (each.bind(Profile()) for each in OWN):
        clauses = [each.clause for step in procedure.steps for each in step.expect]
        assert procedure.requirements, procedure.case
        assert all(clause.startswith("SUBSET-") for clause in clauses), procedure.case
        assert "not UNISIG's" in procedure.source


def test_the_whole_library_passes_with_no_unintended_finding(whole_run):
    assert len(whole_run.results) == len(without_bus(shipped().executions))
    assert [(r.plan.name, r.reason) for r in whole_run.results if r.verdict != Verdict.PASS or r.findings] == []


def test_all_47_packets_are_in_use(whole_run):
    frames = {event.body.frame for event in whole_run.events() if isinstance(event.body, Traffic)}
    sound = [frame.decoded for frame in frames if frame.kind == Kind.DATA and frame.decoded.ok]
    assert {packet.nid for message in sound for packet in message.packets} >= set(MESSAGE_PACKETS)
    assert len(MESSAGE_PACKETS) == 47


def test_the_manual_lists_every_procedure():
    assert {(case, FAULTS[fault].role) for case, fault in CATCHES} == {(each.case, each.side) for each in OWN}


@pytest.mark.parametrize(("case", "fault"), CATCHES)
def test_each_fails_under_its_fault(case, fault):
    results = run_cases([case], FAULTS[fault].role, faults=(fault,), bus=FAULTS[fault].channel and "sim:").results
    assert Verdict.FAIL in {result.verdict for result in results}


def test_a_device_without_an_optional_function_is_not_failed_for_it():
    lacking = ("service_brake", "train_commands", "second_dmi_channel", "juridical_data", "test_procedure")
    profile = Profile(options=Options(**dict.fromkeys(lacking, False)))
    results = run_cases("P.brake.2 P.brake.3 P.train.1 P.dmi.1 P.juridical P.test", "onboard", profile=profile).results
    assert {result.verdict for result in results} == {Verdict.NOT_APPLICABLE}


def test_an_stm_is_judged_from_power_on_under_the_nid_stm_that_it_announces():
    def other(faults):
        return lambda side: make_stm(faults, design=Design(nid_stm=33))

    verdicts = [run_cases("P.start.1", "stm", device=other(f)).results[0].verdict for f in ([], ["stm-no-data-need"])]
    assert verdicts == [Verdict.PASS, Verdict.FAIL]

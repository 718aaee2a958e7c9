"""Identities 003 to 005, 011 and 012: all is there, and an STM may treat its other connections in either way."""

from dataclasses import replace

import pytest

from core.engine.installation import configuration
from core.engine.start_wording import configuring
from core.language.names import Nid
from core.profile import DriverData, Options, Profile
from core.trace.events import Traffic
from core.trace.frames import Frame, Kind, Sap
from core.trace.verdict import Verdict
from tests.core.engine.rig import carries, on_wire
from tests.proofs.ordinary import HOOKS
from tests.running import run_cases, shipped

CLOSES = Profile(options=Options(closes_connections=True))


@pytest.mark.parametrize(
    ("identity", "count", "for_an_stm"),
    [
        ("003", 29, "3a.1 3a.3 3a.5 3b.1 3b.3 3e.1 3f.1 3i.1 3j.1"),
        ("004", 12, "4a.1 4a.2 4b.1 4c.1 4d.2 4e.1"),
        (
            "005",
            31,
            "5a.1 5a.2 5a.3 5b.2 5b.3 5b.4 5c.1 5c.2 5c.3 5c.4 5c.5 5c.6 5c.11 5d.1 5d.2 5d.3 5d.6 5d.7",
        ),
        ("011", 1, "11a.1"),
        ("012", 7, "12b.2 12c.1 12c.2"),
    ],
)
def test_every_case_has_the_sides_of_the_standard(identity, count, for_an_stm):
    executions = shipped().select([identity])
    cases = {each.case for each in executions}
    assert len(cases) == count
    assert {each.case for each in executions if each.side == "stm"} == set(for_an_stm.split())
    assert {each.case for each in executions if each.side == "onboard"} == cases - {"3a.3"}


def test_an_stm_is_tested_only_in_the_states_in_which_it_can_ask_for_a_test():
    others = {f"test_in_{state}": False for state in ("po", "co", "de", "cs", "da")}
    results = run_cases("11a.1", "stm", profile=Profile(options=Options(**others))).results
    assert [each.verdict for each in results] == [*[Verdict.NOT_APPLICABLE] * 4, Verdict.PASS, Verdict.NOT_APPLICABLE]


def closing(wire, arrival):
    """The STM closes each of its other connections in place of reporting there."""
    frame = arrival.frame
    if frame.sap != Sap.CONTROL and carries(arrival, Nid.STATE_REPORT):
        return [replace(arrival, frame=Frame.disconnect(frame.nid_stm, frame.sap, final=False))]
    return [arrival]


def test_an_stm_may_close_its_connections_in_place_of_reporting_cs():
    result, _ = on_wire("4a.1", "stm", meddle=closing, profile=CLOSES)
    assert result.verdict == Verdict.PASS
    assert [result.checks[f"0/{number}"].verdict for number in range(1, 9)] == [
        *[Verdict.NOT_APPLICABLE] * 4,
        *[Verdict.PASS] * 4,
    ]


def test_an_stm_that_is_declared_to_close_its_connections_must_do_so():
    (result,) = run_cases("4a.1", "stm", profile=CLOSES).results
    assert result.verdict == Verdict.FAIL
    assert "no disconnection" in result.reason


def test_a_connection_that_stays_open_must_carry_the_report():
    result, _ = on_wire("4a.2", "stm", meddle=lambda wire, arrival: [arrival] * (arrival.frame.sap != Sap.TIU))
    assert result.checks["0/2"].verdict == result.verdict == Verdict.FAIL


def test_a_report_that_goes_alone_reaches_the_other_connections_in_its_own_step():
    trace = run_cases("4c.1", "onboard")
    frames = [(event.time, event.body.frame) for event in trace.events() if isinstance(event.body, Traffic)]
    reports = [
        (time, frame.sap) for time, frame in frames if frame.kind == Kind.DATA and frame.decoded.summary == "STM-15 CS"
    ]
    (first, control), *others = reports[-3:]
    assert control == Sap.CONTROL
    assert others == [(first + 1_000_000, Sap.TIU), (first + 1_000_000, Sap.JURIDICAL)]


def test_an_operator_is_told_the_look_up_table():
    procedure = shipped().select(["3d.1"])[0].bind(Profile())
    order = configuring(configuration(procedure, Profile()))
    assert order.endswith("links level NTC 20 to STM 20, then 21; level NTC 8 to STM 8")


def test_a_train_that_is_slower_than_the_case_needs_is_no_failure():
    profile = Profile(driver=DriverData(train_data={"Maximum speed (km/h)": "160"}))
    (result,) = run_cases("3b.3", "onboard", profile=profile, without=HOOKS).results
    assert result.verdict == Verdict.INCONCLUSIVE
    assert "maximum speed is 160 km/h, not 200" in result.reason

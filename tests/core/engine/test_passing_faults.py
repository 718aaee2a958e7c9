"""Outputs that go wrong for a moment, outside every window of a case, and are right again at its end."""

import pytest

from core.clock import MS
from core.trace.events import Finding
from core.trace.frames import Frame
from core.trace.verdict import Verdict
from drivers.link import Received
from tests.core.engine.rig import bodies, carries, on_wire
from tests.core.engine.test_going_on import known

PASSIVE, ACTIVE = "9a.2.0.1.2", "9f.2.0.2.0"


def with_signal(case, name, changes, **settings):
    """`changes` has values by the ms since the first step began."""

    def meddle(wire, arrival):
        due, left[:] = left[:], []
        return [arrival, *(Received(wire.began + ms * MS, Frame.signal(name, value)) for ms, value in due)]

    left = list(changes.items())
    return on_wire(case, "onboard", meddle=meddle, **settings)


def shown(mode):
    return {"mode": mode, "level": "L1"}


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("emergency_brake", {5600: True, 6000: False}, "emergency brake commanded after 5.600 s"),
        ("traction_cut_off", {1000: True, 4000: False}, "commanded after 1.000 s"),
        ("dmi_status", {1000: shown("TR"), 4000: shown("FS")}, "FS at the end, but"),
    ],
)
def test_what_changes_and_comes_back_is_not_unchanged(name, changes, words):
    result, _ = with_signal(PASSIVE, name, changes)
    assert (result.verdict, words in result.reason) == (Verdict.INCONCLUSIVE, True), result.reason


@pytest.mark.parametrize(
    ("name", "changes"), [("emergency_brake", {5600: False}), ("dmi_status", {1000: {}, 1200: shown("FS")})]
)
def test_a_repeated_value_or_a_symbol_that_is_not_shown_is_no_change(name, changes):
    assert with_signal(PASSIVE, name, changes)[0].verdict == Verdict.PASS


def test_a_brake_that_lets_go_for_a_moment_while_its_stm_is_lost_fails():
    result, _ = with_signal(ACTIVE, "emergency_brake", {10700: False, 11300: True})
    assert (result.verdict, "released for a time" in result.reason) == (Verdict.FAIL, True), result.reason


@pytest.mark.parametrize(
    ("name", "verdict"), [("emergency_brake", Verdict.FAIL), ("service_brake", Verdict.INCONCLUSIVE)]
)
def test_a_deviation_of_one_brake_does_not_excuse_the_other(name, verdict):
    result, _ = with_signal(PASSIVE, name, {2000: True, 3000: False}, profile=known("signal: service_brake"))
    assert result.verdict == verdict


def test_an_order_that_comes_twice_is_one_finding_and_no_missing_report():
    result, trace = on_wire("10a.4", "onboard", meddle=lambda _, each: [each, each] if carries(each, 14) else [each])
    assert {finding.rule for finding in bodies(trace, Finding)} == {"order-while-waiting"}
    assert result.verdict == Verdict.PASS, result.reason

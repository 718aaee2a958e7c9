"""Identities 001, 002 and 006 have all their cases, and judge the bus where there is one."""

import pytest

from core.profile import Profile
from core.trace.verdict import Verdict
from tests.running import run_executions, shipped

IN_ANOTHER_MODE = [f"2a.{number}" for number in range(12, 24)]


@pytest.mark.parametrize(
    ("identity", "count", "for_an_stm", "only_for_an_stm"),
    [
        ("001", 11, ["1a.1", "1a.2", "1a.4", "1a.7", "1b.1"], []),
        ("002", 25, ["2a.3", "2a.4", "2a.7", "2a.8", "2a.9", "2a.10", *IN_ANOTHER_MODE], ["2a.3"]),
        ("006", 12, [], []),
    ],
)
def test_each_case_has_its_sides(identity, count, for_an_stm, only_for_an_stm):
    executions = [each for each in shipped().executions if each.identity == identity]
    onboard, stm = ({each.case for each in executions if each.side == side} for side in ("onboard", "stm"))
    assert len(onboard | stm) == count
    assert (stm, stm - onboard) == (set(for_an_stm), set(only_for_an_stm))


def test_the_start_up_is_tried_in_each_mode_that_gives_access():
    cases = ["2a.10", "2a.11", *IN_ANOTHER_MODE]
    modes = {each.bind(Profile()).start.mode for each in shipped().select(cases, "onboard")}
    assert modes == {"SB", "PS", "SH", "FS", "LS", "SR", "OS", "SL", "NL", "UN", "TR", "PT", "SN", "RV"}


def test_addresses_are_said_to_be_unjudged_without_a_bus():
    result = run_executions(shipped().select(["2a.2"])[:1]).results[0]
    unjudged = [each.observed for each in result.checks.values() if each.verdict == Verdict.NOT_APPLICABLE]
    assert result.verdict == Verdict.PASS
    assert unjudged == ["unjudged: addresses and safety levels show only on a bus"]


def test_an_on_board_that_is_declared_to_disconnect_a_failed_stm_must_do_so():
    profile = Profile.model_validate({"options": {"closes_failed_stm": True}})
    result = run_executions(shipped().select(["1a.5"]), profile=profile).results[0]
    assert result.verdict == Verdict.FAIL
    assert "closes STM Control" in result.reason

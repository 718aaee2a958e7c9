import pytest

from core.monitor import RULES, requirements
from core.monitor.requirements import broken_requirements, citations
from core.trace.events import Finding


def finding(rule, culprit="onboard", clause=""):
    return Finding(rule, "error", clause or RULES[rule].clause, culprit, "", 0)


@pytest.mark.parametrize(
    ("found", "requirement", "broken"),
    [
        (finding("flag-order"), "SUBSET-035 10.7.4.3", True),
        (finding("flag-order"), "SUBSET-035 10.7.4", True),
        (finding("flag-order"), "SUBSET-035 10", True),
        (finding("flag-order"), "SUBSET-035 10.7.4.3 d", True),
        (finding("flag-order"), "SUBSET-035 10.7.4.30", False),
        (finding("flag-order"), "SUBSET-035 10.7.4.3.1", False),
        (finding("flag-order"), "SUBSET-035 10.7.4.1, 10.7.4.3", True),
        (finding("flag-order"), "SUBSET-026 10.7.4.3", False),
        (finding("flag-order"), "SUBSET-035 (Baseline 2) 10.7.4.3", False),
        (finding("flag-order"), "SRS 10.7.4.3", False),
        (finding("flag-order"), "SUBSET-035", False),
        (finding("flag-order"), "10.7.4.3", True),
        (finding("flag-order"), "Subset 35 v3.2.0 §10.7.4.3", True),
        (finding("stop-missing"), "SUBSET-035 10.7.4.3 b", True),
        (finding("stop-missing"), "SUBSET-035 10.7.4.3 d", False),
        (finding("stop-missing"), "SUBSET-035 10.7.4.3c)", False),
        (finding("stop-missing"), "SUBSET-035 10.7.4.3 d, 10.7.4.9 a, b", False),
        (finding("state-change-unreported", "stm"), "SUBSET-035 9.3.1.4 b", False),
        (finding("state-change-unreported", "stm"), "SUBSET-035 9.3.1.4 b, c", True),
        (finding("second-stm"), "SUBSET-035 10.3.2.4 (A3, A4a)", False),
        (finding("second-stm"), "SUBSET-035 10.3.2.4", True),
        (finding("fa-order-missing"), "SUBSET-035 10.3.2.4 (A3, O16)", True),
        (finding("state-transition", "stm"), "SUBSET-035 9.2.1.1 (CO to DE, DE to CS)", True),
        (finding("state-transition", "stm"), "SUBSET-035 9.2.1.2 (3, 4a)", True),
        (finding("order-unfounded", clause="SUBSET-035 10.3.2.6.2"), "SUBSET-035 10.3.2.6", True),
        (finding("order-unfounded", clause="SUBSET-035 10.3.2.6.2"), "SUBSET-035 10.3.2.4", False),
        (finding("packet-state"), "SUBSET-058 7.7.1", False),
        (finding("packet-state", clause="SUBSET-058 7.7.1"), "SUBSET-058 7.7.1", True),
        (finding("version-first", "stm"), "SUBSET-035 7.1.2.1", True),
        (finding("version-first", "onboard"), "SUBSET-035 7.1.2.1", False),
    ],
)
def test_a_finding_breaks_the_requirements_that_cover_its_clause(found, requirement, broken):
    assert broken_requirements(found, [requirement]) == ([requirement] if broken else [])


def test_every_rule_cites_a_clause_that_a_case_could_list():
    assert all(citations(rule.clause) for rule in RULES.values() if rule.clause.startswith("SUBSET"))
    assert {*requirements._BREAKS, *(rule for rule, _ in requirements._BREAKS_BY_SIDE)} <= RULES.keys()

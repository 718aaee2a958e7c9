"""Wrong values end in a FAIL, and the manual says for every variable what compares it."""

import re
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

import pytest

from core.language import MESSAGE_PACKETS
from core.monitor import RULES
from core.profile import Options, Profile
from core.reference import FAULTS
from core.trace.verdict import Verdict
from tests.running import run_cases, run_executions, shipped

MANUAL = (Path(__file__).parents[3] / "docs" / "values.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| STM-(\d+) \|(.*)\|(.*)\|$", MANUAL, re.MULTILINE)
FRAMING = ("NID_PACKET", "L_PACKET", "N_ITER", "N_LITER", "L_TEXT", "L_CAPTION", "L_VALUE")


@pytest.mark.parametrize(
    ("case", "fault", "cause"),
    [
        ("P.airgap.1", "airgap-data-zeroed", "M_DATA"),
        ("P.airgap.1", "airgap-place-wrong", "D_ESTODO_BG"),
        ("10a.1", "train-length-altered", "L_TRAIN: expected 400 (400 m), observed 200"),
        ("10b.3", "brake-percentage-altered", "M_BRAKE_PERCENTAGE_STM"),
        ("7h.6", "train-length-altered", "L_TRAIN"),
        ("P.data.1", "train-data-stale", "L_TRAIN: expected 735"),
        ("P.data.2", "national-values-crossed", "V_NVSHUNT"),
        ("10b.3", "disconnects-after-stop", "final disconnection"),
        ("9d.2", "failure-text-vanishes", "no longer"),
        ("9f.2", "failure-text-vanishes", "no longer"),
        ("7h.3", "failure-text-vanishes", "no longer"),
        ("10d.1", "data-need-vanishes", "no longer"),
        *((f"9{letter}.2.0", "odometer-stops-on-failure", "not transmitted") for letter in "abcdef"),
        ("P.train.1", "air-flaps-stay-closed", "air_flaps_closed"),
        ("P.train.1", "train-commands-crossed", "pantograph_lowered"),
        ("P.dmi.4", "national-texts-never-shown", "Proceed"),
        ("P.brake.4", "brake-command-ignored", "not commanded"),
        ("P.train.2", "train-command-ignored", "not commanded"),
        ("P.brake.6", "stm-no-brake-command", "STM-128"),
        ("P.brake.1", "brake-later-than-declared", "T_EB_MAXDELAY"),
        ("P.odometer.1", "odometer-speed-too-high", "V_EST"),
        ("P.odometer.1", "odometer-distance-too-long", "D_"),
        ("P.odometer.1", "odometer-on-own-clock", "T_ODO"),
        ("P.dmi.2", "button-time-on-own-clock", "T_BUTTONEVENT"),
        ("P.juridical.1", "stm-juridical-time-stands", "T_JD"),
    ],
)
def test_a_wrong_value_fails_the_case_and_is_named(case, fault, cause):
    first = shipped().select([case], FAULTS[fault].role)[:1]
    (result,) = run_executions(first, faults=(fault,)).results
    assert result.verdict == Verdict.FAIL
    assert cause in result.reason


def test_an_on_board_with_fixed_train_data_is_not_asked_to_type_them():
    profile = Profile(options=Options(flexible_train_data=False))
    assert [each.verdict for each in run_cases("P.data.1", profile=profile).results] == [Verdict.NOT_APPLICABLE]


@pytest.mark.parametrize("nid", MESSAGE_PACKETS)
def test_the_manual_accounts_for_every_variable(nid):
    rows = [variables for number, variables, _ in ROWS if int(number) == nid]
    named = [name for variables in rows for name in re.findall(r"`(.+?)`", variables)]
    variables = [name for name in MESSAGE_PACKETS[nid].variables if not name.startswith(FRAMING)]
    assert rows
    assert not [name for name in variables if not any(fnmatchcase(name, each) for each in named)]
    assert not [each for each in named if not any(fnmatchcase(name, each) for name in variables)]


def test_each_row_names_rules_and_cases_that_have_its_packet_or_says_why_not():
    for number, _, how in ROWS:
        rules, cases = re.findall(r"`([a-z-]+)`", how), re.findall(r"\b(?:P\.[a-z]+|\d+[a-h])\.\d\b", how)
        assert rules or cases or how.startswith(" Nothing: "), number
        assert set(rules) <= set(RULES), number
        for case in cases:
            assert int(number) in _expected(case), (number, case)


@cache
def _expected(case):
    packets = set()
    for procedure in {each.side: each for each in shipped().select([case])}.values():
        bound = procedure.bind(Profile())
        names = [each.message or each.no_message for step in bound.steps for each in step.expect]
        packets |= {definition.nid for name in filter(None, names) for definition, _ in bound.messages[name].compiled}
        packets |= {int(name.removeprefix("STM-")) for name in bound.end.packets}
    return packets

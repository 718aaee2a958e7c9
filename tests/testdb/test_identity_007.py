"""Identity 007h: the cases match their tables, pass legal on-boards, and fail a faulty one for the right reason."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from core.clock import MS
from core.language import decode_telegram
from core.profile import Profile
from core.reference.onboard import make_onboard
from core.trace.frames import Frame
from core.trace.verdict import Verdict
from testdb.loading.binding import bind
from tests.core.engine.rig import Rig, is_signal, on_wire
from tests.core.engine.test_operator import Person, attended
from tests.running import run_cases, run_executions, shipped, verdicts_and_rules

UNIFIED, CUSTOMISED = "7a.1", "7a.5"
CASES = [f"7h.{number}" for number in range(1, 10)]


def execution(case, configuration=CUSTOMISED):
    return next(each for each in shipped().select([case], None) if not each.variant or configuration in each.variant)


def procedure(case, configuration=CUSTOMISED):
    return bind(execution(case, configuration), Profile())


def not_clean(results):
    return [
        (each.plan.case, each.plan.variant, each.reason, each.findings)
        for each in results
        if each.verdict != Verdict.PASS or each.findings
    ]


def test_all_38_executions_pass_with_no_finding():
    results = run_cases("7h").results
    assert Counter(each.plan.case for each in results) == dict(zip(CASES, (1, 10, 10, 10, 1, 1, 1, 2, 2), strict=True))
    assert not_clean(results) == []


@pytest.mark.parametrize(("case", "rows"), list(zip(CASES, (9, 12, 8, 7, 17, 16, 10, 16, 16), strict=True)))
def test_the_steps_are_numbered_as_in_the_table_and_each_expectation_has_text_and_clause(case, rows):
    steps = procedure(case).steps
    assert [step.step for step in steps if step.step != f"{rows}a"] == [str(row + 1) for row in range(rows)]
    assert all(each.text and each.clause for step in steps for each in step.expect)


# L_MESSAGE as printed. The errata: 44 for a printed 43, and 9 for 6 where STM-15 is added. None is not printed.
APPROACH = {"E1": 6, "S1": 6, "D1U": 127, "D1C": 111, "D2": 55, "E2": 10, "S2": 6}
IN_DA = {"D3": 55, "D4": 18, "D5": 44, "D6U": 27, "D6C": 11}
RECONNECTION = APPROACH | IN_DA | {"D7U": 125, "D7C": 109, "S2 with version": None, "version": None}
LENGTHS = {
    "7h.1": {"E1": 6, "S1": 6, "D1": 44, "E2": 10, "E3": 7, "S2": 6, "E4": 6, "S3": 6, "D2": 44, "E5": 9},
    "7h.2": APPROACH | IN_DA | {"E3": 9},
    "7h.3": APPROACH | {"S3": 6},
    "7h.4": APPROACH | {"FA order": None},
    "7h.5": {"E1": 6, "S1": 6, "E2": 6, "D1C": 111, "D2": 55, "E3": 7, "E4": 10, "S2": 6, "D3": 55, "D4": 18}
    | {"D5": 44, "D6C": 11, "E5": 9},
    "7h.6": {"S1": 9, "E1": 6, "S2": 6, "E2": 6, "S3": 6, "D1": 106, "D2": 55, "E3": 5, "E4": None, "S4": 9, "E5": 5}
    | {"E6": 10, "S5": 6, "D3": 55, "D4": 18, "D5": 44, "E7": 9},
    "7h.7": {"E1": 6, "S1": 6, "D1C": 98, "D2": 55, "E2": 10, "S2": 6, "D3": 55, "D4": 44, "D5C": 11, "E3": 9},
    "7h.8": RECONNECTION,
    "7h.9": RECONNECTION,
}


@pytest.mark.parametrize("case", CASES)
def test_each_message_has_the_length_that_the_table_prints(case):
    messages = procedure(case, UNIFIED).messages | procedure(case).messages
    assert set(messages) - {"CS report"} == set(LENGTHS[case])
    printed = {name: length for name, length in LENGTHS[case].items() if length}
    assert {name: messages[name].encode(20)[1] for name in printed} == printed


@pytest.mark.parametrize(
    ("case", "group", "packets", "first_length"),
    [
        ("7h.2", "B1", [41], 71),
        ("7h.2", "B2", [41], 71),
        ("7h.2", "B3", [41, 12, 21, 27], 63),
        ("7h.5", "B1", [41], 71),
        ("7h.5", "B2", [12], 73),
        ("7h.7", "B3", [41], 63),
    ],
)
def test_each_balise_group_has_the_printed_packet_and_an_empty_second_balise(case, group, packets, first_length):
    balises = procedure(case).balises[group]
    first, second = (decode_telegram(each.encode(position, 2, 7)) for position, each in enumerate(balises))
    assert [each.nid for each in first.packets] == [*packets, 255]
    assert next(each.raw for each in first.fields if each.name == "L_PACKET") == first_length
    assert [each.nid for each in second.packets] == [255]


@pytest.mark.parametrize(
    ("case", "configuration", "fault", "step", "words"),
    [
        ("7h.1", "", "objects-shown-in-hs", 3, "No text message of the STM is shown"),
        ("7h.1", "", "dial-hidden-early", 3, "dial: expected 400, observed 0"),
        ("7h.1", "", "cs-order-always-unconditional", 4, "a wrong STM-14"),
        ("7h.1", "", "dial-never-hidden", 7, "The ETCS speed dial is hidden"),
        ("7h.1", "", "objects-kept-after-da", 9, "text message is gone"),
        ("7h.1", "", "layout-not-restored", 9, "dial: expected 400, observed 0"),
        ("7h.2", UNIFIED, "objects-shown-in-hs", 3, "No button of the STM is shown"),
        ("7h.2", UNIFIED, "sound-played-early", 3, "No sound of the STM is played"),
        ("7h.2", CUSTOMISED, "objects-shown-on-da-order", 3, "No button of the STM is shown"),
        ("7h.2", CUSTOMISED, "areas-not-moved", 5, "areas C1, C9 and G13 have moved"),
        ("7h.2", UNIFIED, "preliminary-requests-lost", 7, "FROM STM IN HS"),
        ("7h.2", UNIFIED, "objects-kept-after-da", 12, "buttons are gone"),
        ("7h.2", CUSTOMISED, "layout-not-restored", 12, "dial: expected 400, observed 140"),
        ("7h.3", UNIFIED, "objects-kept-after-fa", 8, "buttons are gone"),
        ("7h.3", CUSTOMISED, "no-brake-on-active-failure", 8, "applies the emergency brake"),
        ("7h.4", UNIFIED, "objects-shown-on-da-order", 3, "No button of the STM is shown"),
        ("7h.4", UNIFIED, "no-level-acknowledgement", 5, "asked to acknowledge the level"),
        ("7h.4", UNIFIED, "fa-report-ignored", 7, "the forbidden STM-14 FA"),
        ("7h.4", UNIFIED, "no-failure-text", 7, "NTC-A failed"),
        ("7h.4", CUSTOMISED, "layout-not-restored", 7, "as they were at the start"),
        ("7h.5", "", "no-brake-on-trip", 3, "applies the emergency brake"),
        ("7h.5", "", "sound-played-early", 4, "No sound of the STM is played"),
        ("7h.5", "", "no-level-acknowledgement", 6, "asked to acknowledge the level"),
        ("7h.5", "", "always-unified-service", 10, "dial: expected 250, observed 400"),
        ("7h.5", "", "objects-kept-after-da", 17, "buttons are gone"),
        ("7h.6", "", "no-hs-order-at-start", 2, "no STM-14 HS"),
        ("7h.6", "", "objects-shown-in-hs", 4, "No button of the STM is shown"),
        ("7h.6", "", "areas-not-moved", 10, "areas B7 and C8 have moved"),
        ("7h.6", "", "objects-kept-after-da", 16, "buttons are gone"),
        ("7h.7", "", "sound-played-early", 3, "No sound of the STM is played"),
        ("7h.7", "", "always-unified-service", 6, "but1 and but2"),
        ("7h.7", "", "level-acknowledgement-in-nl", 10, "not asked to acknowledge"),
        ("7h.7", "", "objects-kept-after-da", 10, "buttons are gone"),
        ("7h.8", UNIFIED, "objects-lost-on-short-disconnection", 8, "buttons are still shown"),
        ("7h.8", CUSTOMISED, "objects-kept-on-long-disconnection", 8, "buttons are gone"),
        ("7h.8", UNIFIED, "disconnection-time-out-5s", 8, "buttons are gone"),
        ("7h.9", CUSTOMISED, "objects-lost-on-short-disconnection", 8, "buttons are still shown"),
        ("7h.9", UNIFIED, "objects-kept-on-reconnection", 9, "buttons are gone"),
    ],
)
def test_a_faulty_on_board_fails_at_the_right_step(case, configuration, fault, step, words):
    (result,) = run_executions([execution(case, configuration)], faults=(fault,)).results
    assert result.verdict == Verdict.FAIL
    assert result.reason.startswith(f"step {step} (")
    assert words in result.reason


@pytest.mark.parametrize("shortest", [0, 1450])
def test_an_on_board_that_takes_nearly_all_of_its_declared_delays_passes(shortest):
    chance = random.Random(7)
    trace = run_executions(
        [execution(case) for case in CASES],
        device=lambda side: make_onboard(reaction=lambda: chance.randrange(shortest * MS, 1490 * MS)),
    )
    assert verdicts_and_rules(trace) == ({Verdict.PASS}, {"time-limit"})


@pytest.mark.parametrize("case", CASES[:7])
def test_a_display_that_takes_nearly_all_of_the_5_s_passes(case):
    slow = ("dmi_status", "dmi_texts", "dmi_buttons", "dmi_indicators", "dmi_supervision", "dmi_sounds")

    def lag(wire, arrival):
        late = any(is_signal(arrival, name) for name in slow)
        return [replace(arrival, time=arrival.time + 4700 * MS) if late else arrival]

    result, _ = on_wire(execution(case), "onboard", meddle=lag)
    assert result.verdict == Verdict.PASS, result.reason


def dial_180(wire, arrival):
    if is_signal(arrival, "dmi_layout") and arrival.frame.json()["value"].get("dial", 400) == 400:
        return [replace(arrival, frame=Frame.signal("dmi_layout", {"dial": 180}))]
    return [arrival]


def test_an_on_board_with_another_etcs_dial_passes():
    rig = Rig("onboard", meddle=dial_180)
    rig.wire.began = 0
    rig.run([execution("7h.3")])
    (result,) = rig.trace.results
    assert result.verdict == Verdict.PASS, result.reason
    assert rig.trace.state_at(result.last).signals["dmi_layout"]["dial"] == 180


def test_a_dial_that_comes_back_with_another_range_than_at_the_start_fails():
    result, _ = on_wire(execution("7h.3"), "onboard", meddle=dial_180)
    assert result.verdict == Verdict.FAIL
    assert result.reason.startswith("step 8 (") and "dial: expected 400, observed 180" in result.reason


def test_an_operator_can_confirm_what_must_last_until_the_end():
    def person_with_patience(rig, event):
        assert event.time < 300_000 * MS, "the end waits for the operator, who waits for the end"
        person(rig, event)

    person = Person()
    result, _ = attended(execution("7h.8"), person_with_patience, ["dmi_layout"])
    assert result.verdict == Verdict.PASS, result.reason

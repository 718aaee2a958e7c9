"""Identity 010: the cases pass every legal device, and each procedure fails a faulty one for the right reason."""

import random

import pytest

from core.clock import MS
from core.engine.planning import forecast
from core.profile import Profile
from core.reference.onboard import make_onboard
from core.reference.stm import Design, Item, make_stm
from core.trace.events import Finding
from core.trace.verdict import Verdict
from tests.running import run_cases, run_executions, shipped, verdicts_and_rules


def execution(case, side, state="HS"):
    return next(each for each in shipped().select([case], side) if each.variant in ("", f"STM in {state}"))


def one_of_each(side):
    return [each for each in shipped().select(["10"], side) if each.variant in ("", "STM in DA")]


def not_clean(trace):
    return [
        (each.plan.case, each.plan.side, each.plan.variant, each.reason, each.findings)
        for each in trace.results
        if each.verdict != Verdict.PASS or each.findings
    ]


@pytest.fixture(scope="module")
def whole_run():
    return run_cases("10")


def test_there_are_22_cases_with_29_procedures_and_63_executions():
    executions = shipped().select(["10"], None)
    assert len({each.case for each in executions}) == 22
    assert len({(each.case, each.side) for each in executions}) == 29
    assert [sum(each.side == side for each in executions) for side in ("onboard", "stm")] == [46, 17]
    assert {(each.origin, each.identity) for each in executions} == {("unisig", "010")}


def test_the_reference_devices_pass_all_with_no_unintended_finding(whole_run):
    assert len(whole_run.results) == 63
    assert not_clean(whole_run) == []


def test_each_case_breaks_just_the_rules_that_it_says_it_provokes(whole_run):
    for result in whole_run.results:
        bodies = (event.body for event in whole_run.events(result.first, result.last))
        broken = {body.rule for body in bodies if isinstance(body, Finding) and body.by_bench}
        assert broken == set(result.plan.provokes), result.plan.case


# The rows of each published table. A row with a letter is one that the case's notes add or renumber.
ROWS = {
    "onboard": {
        "10a.1": 14, "10a.2": 17, "10a.3": 3, "10a.4": 6, "10a.5": 10, "10a.6": 11,
        "10b.1": 13, "10b.2": 2, "10b.3": 3, "10b.4": 2, "10b.5": 4, "10c.1": 5,
        "10d.1": 2, "10d.2": 2, "10d.3": 3, "10d.4": 2,
        "10e.1": 27, "10e.2": 17, "10e.3": 18, "10e.4": 17, "10f.2": 4, "10f.3": 4,
    },
    "stm": {"10a.1": 8, "10a.6": 4, "10b.1": 6, "10b.3": 2, "10b.4": 2, "10c.1": 1, "10f.2": 1},
}  # fmt: skip


@pytest.mark.parametrize(("side", "case"), [(side, case) for side, cases in ROWS.items() for case in cases])
def test_every_row_is_there_and_each_expectation_has_its_words_and_clause(side, case):
    procedure = execution(case, side).bind(Profile())
    numbers = [step.step for step in procedure.steps]
    assert [int(each) for each in numbers if each.isdigit()] == list(range(1, ROWS[side][case] + 1))
    notes = " ".join(f"{note.where} {note.reading}" for note in procedure.notes)
    assert all(each in notes for each in numbers if not each.isdigit())
    assert all(each.text and each.clause.startswith("SUBSET-") for step in procedure.steps for each in step.expect)


@pytest.mark.parametrize(
    ("case", "message", "size"),
    [
        ("10a.1", "4a", 206),
        ("10a.1", "4b", 38),
        ("10a.1", "4c", 199),
        ("10a.2", "4e", 88),
        ("10b.1", "4f", 88),
        ("10b.1", "4g", 199),
    ],
)
def test_the_requests_have_the_lengths_of_subset_058(case, message, size):
    assert len(execution(case, "onboard").bind(Profile()).messages[message].encode(20)) == size


# Case, side, the STM's state in a case with variants, fault, the step that fails, and words of the reason.
FAILURES = [
    ("10a.1", "onboard", "", "train-data-before-start", "1", "STM-175 before STM-184"),
    ("10a.1", "onboard", "", "entry-timer-not-stopped", "5", "stays open"),
    ("10a.1", "onboard", "", "configured-titles-ignored", "5", 'expected "STM Simulator Data Entry"'),
    ("10a.1", "onboard", "", "no-range-check", "6", "accepted 10.1"),
    ("10a.1", "onboard", "", "always-alphanumeric", "6", "the wrong keyboard"),
    ("10a.1", "onboard", "", "leading-zeros-kept", "6", 'observed "0000000001"'),
    ("10a.1", "onboard", "", "value-altered", "6", "a wrong STM-180"),
    ("10a.1", "onboard", "", "no-stop", "12", "no STM-184 STOP within 2 s"),
    ("10a.2", "onboard", "", "no-brake-on-movement", "7", "brake not commanded"),
    ("10a.2", "onboard", "", "no-order-time-out", "17", "no STM-14 FA within 12 s"),
    ("10a.3", "onboard", "", "entry-time-out-7s", "3", "earlier than 10 s"),
    ("10a.4", "onboard", "", "no-stop-on-abort", "4", "no STM-184 STOP"),
    ("10a.5", "onboard", "", "split-request-not-joined", "5", "dmi_window.fields"),
    ("10a.5", "onboard", "", "no-time-out-after-values", "10", "no STM-184 STOP within 12 s"),
    ("10a.5", "onboard", "", "no-fa-on-entry-time-out", "10", "no STM-14 FA within 12 s"),
    ("10a.6", "onboard", "", "no-stop-on-abort", "9", "no STM-184 STOP"),
    ("10b.1", "onboard", "DA", "no-brake-on-movement", "3", "brake not commanded"),
    ("10b.1", "onboard", "CS", "movement-brake-released-unasked", "3", "no longer"),
    ("10b.1", "onboard", "HS", "values-cut-short", "12", "a wrong STM-180"),
    ("10b.2", "onboard", "CS", "entry-time-out-7s", "2", "earlier than 10 s"),
    ("10b.2", "onboard", "HS", "entry-time-out-14s", "2", "no STM-184 STOP within 12 s"),
    ("10b.2", "onboard", "DA", "no-stop-on-time-out", "2", "no STM-184 STOP within 12 s"),
    ("10b.3", "onboard", "CS", "no-stop-on-abort", "3", "no STM-184 STOP"),
    ("10b.4", "onboard", "HS", "no-start-in-mission", "1", "no STM-184 within 5 s"),
    ("10b.4", "onboard", "CS", "no-stop", "2", "no STM-184 STOP"),
    ("10b.5", "onboard", "CS", "no-stop-on-abort", "4", "no STM-184 STOP"),
    ("10b.5", "onboard", "DA", "no-cs-order-in-stand-by", "end", "expected CS, observed DA"),
    ("10c.1", "onboard", "DA", "view-asks-active-stm-only", "1", "13b to X2"),
    ("10c.1", "onboard", "CS", "view-values-not-shown", "5", "data_view.stms[1].lines"),
    ("10d.1", "onboard", "CS", "data-need-not-shown", "1", 'shows "NTC-A needs data"'),
    ("10d.1", "onboard", "DA", "data-need-never-deleted", "2", 'deletes "NTC-A needs data"'),
    ("10d.2", "onboard", "HS", "data-need-kept-on-failure", "2", 'deletes "NTC-A needs data"'),
    ("10d.3", "onboard", "CS", "data-need-kept-on-failure", "3", 'deletes "NTC-A needs data"'),
    ("10d.3", "onboard", "DA", "view-time-out-7s", "3", "earlier than 10 s"),
    ("10d.4", "onboard", "HS", "data-need-kept-on-isolation", "2", 'deletes "NTC-A needs data"'),
    ("10e.1", "onboard", "", "values-to-wrong-stm", "9", "no STM-180"),
    ("10e.2", "onboard", "", "entry-timer-shared", "7", "no STM-184 STOP within 12 s"),
    ("10e.3", "onboard", "", "no-stop-on-skip", "18", "message 7 to X1"),
    ("10e.4", "onboard", "", "order-time-out-5s", "15", "earlier than 10 s"),
    ("10f.2", "onboard", "DA", "view-timer-shared", "3", "no STM-14 FA within 12 s"),
    ("10f.3", "onboard", "HS", "view-time-out-14s", "3a", "no STM-14 FA within 12 s"),
    ("10a.1", "stm", "", "stm-no-de-request", "1", "no STM-13 DE"),
    ("10a.1", "stm", "", "stm-entry-16-items", "2", "at most 15 entries"),
    ("10a.1", "stm", "", "stm-entry-long-label", "2", "at most 20 characters"),
    ("10a.1", "stm", "", "stm-no-end-of-entry", "4", "no STM-179 within 10 s"),
    ("10a.1", "stm", "", "stm-no-cs-request", "7", "no STM-13 CS"),
    ("10a.6", "stm", "", "stm-no-cs-request-without-data", "3", "no STM-13 CS"),
    ("10b.1", "stm", "CS", "stm-entry-without-report", "1", "without a state report"),
    ("10b.1", "stm", "HS", "stm-entry-long-value", "2", "at most 10 characters"),
    ("10b.1", "stm", "DA", "stm-entry-never-last", "2", "Q_FOLLOWING: expected 0"),
    ("10b.3", "stm", "HS", "stm-entry-with-stale-report", "1", "expected 6 (HS), observed 3 (DE)"),
    ("10b.3", "stm", "CS", "stm-fails-on-stop", "2", "the forbidden STM-15 FA"),
    ("10b.3", "stm", "DA", "stm-disconnects-on-stop", "2", "disconnection"),
    ("10b.4", "stm", "CS", "stm-entry-though-no-need", "1", "expected 0 entries"),
    ("10c.1", "stm", "CS", "stm-view-16-items", "1", "at most 15 entries"),
    ("10c.1", "stm", "DA", "stm-view-always-empty", "1", "at least 1 entries"),
    ("10f.2", "stm", "HS", "stm-view-though-none", "1", "expected 0 entries"),
    ("10f.2", "stm", "DA", "stm-view-late", "1", "no STM-183 within 10 s"),
]


def test_the_table_of_failures_has_every_procedure():
    assert {(case, side) for case, side, *_ in FAILURES} == {(case, side) for side in ROWS for case in ROWS[side]}


@pytest.mark.parametrize(("case", "side", "state", "fault", "step", "words"), FAILURES)
def test_a_fault_fails_the_step_that_is_about_it(case, side, state, fault, step, words):
    (result,) = run_executions([execution(case, side, state)], faults=(fault,)).results
    assert result.verdict == Verdict.FAIL
    row = next(key for key, check in result.checks.items() if check.verdict == Verdict.FAIL).split("/")[0]
    assert (row if row == "end" else result.plan.steps[int(row)].label) == step
    assert words in result.reason


def test_an_on_board_that_takes_nearly_all_of_its_declared_delays_passes():
    chance = random.Random(10)
    trace = run_executions(
        one_of_each("onboard"), device=lambda side: make_onboard(reaction=lambda: chance.randrange(1950 * MS))
    )
    assert verdicts_and_rules(trace) == ({Verdict.PASS}, {"time-limit"})


LARGEST = tuple(Item(200 + number, "Ä" * 20, "ö123456789", choices=("ö123456789", "ö" * 10)) for number in range(15))


@pytest.mark.parametrize(
    "design",
    [
        Design(items=(Item(0, "N"),), rejects=0, nid_stm=3),
        Design(items=LARGEST, items_per_packet=1, rejects=4, report_first=False, padding=1),
    ],
    ids=["one item with no default, one round", "fifteen items at the limits, fifteen packets, five rounds"],
)
def test_any_legal_stm_passes(design):
    trace = run_executions(one_of_each("stm"), device=lambda side: make_stm(design=design, reaction=lambda: 900 * MS))
    assert not_clean(trace) == []


def test_defaults_that_outgrow_one_stm_180_are_inconclusive_until_the_profile_has_shorter_values():
    design = Design(items=tuple(Item(number, "N", "ö" * 10) for number in range(15)))
    results = [
        run_executions(
            [execution("10a.1", "stm")], profile=profile, device=lambda side: make_stm(design=design)
        ).results[0]
        for profile in (Profile(), Profile(data_values=dict.fromkeys(range(15), "1")))
    ]
    assert [each.verdict for each in results] == [Verdict.INCONCLUSIVE, Verdict.PASS]
    assert "data_values" in results[0].reason


@pytest.mark.parametrize(
    ("case", "side", "delay", "fits", "too_long"),
    [
        ("10a.1", "onboard", "Ts1", "6 s", "6.5 s"),
        ("10a.3", "onboard", "Ts1", "4.5 s", "5.5 s"),
        ("10a.4", "onboard", "Ts1", "7 s", "7.5 s"),
        ("10b.1", "onboard", "Ts17", "10 s", "11 s"),
        ("10a.6", "stm", "Ts7", "9 s", "10 s"),
    ],
)
def test_a_delay_that_breaks_the_schedule_is_reported_before_the_run(case, side, delay, fits, too_long):
    profiles = [Profile(delays={"010": {delay: length}}) for length in (fits, too_long)]
    kinds = [forecast(execution(case, side).bind(profile), profile).kind for profile in profiles]
    assert kinds == ["automatic", "impossible"]

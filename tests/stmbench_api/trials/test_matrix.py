import random
from dataclasses import replace

import pytest

from core.errors import InputError
from core.reference import FAULTS
from core.trace.verdict import Verdict
from stmbench.trials import trials
from stmbench.trials.matrix import run_matrix
from stmbench.trials.trials import Trials
from tests.running import shipped

STM_CASES = ["9a.1.0", "9d.1.0", "9f.1.0"]


def row(fault, cases, **options):
    (found,) = run_matrix([fault], cases=cases, **options).rows
    return found


def test_the_search_ends_at_the_first_fail_and_the_whole_matrix_does_not():
    assert len(row("stm-ignores-fa-order", STM_CASES).caught_by) == 1
    assert row("stm-ignores-fa-order", STM_CASES, full=True).caught_by == STM_CASES
    assert row("stm-ignores-fa-order-in-cs", STM_CASES, full=True).caught_by == ["9d.1.0"]


def test_a_case_of_the_standard_comes_before_one_of_the_project():
    found = row("no-brake-on-active-failure", ["P.brake.8", "9f.2"])
    assert (found.caught_by, found.gap) == (["9f.2.0.2.0"], False)


def test_a_gap_was_tried_against_every_variant_of_the_standard():
    found = row("brake-command-ignored", ["10f.2", "P.brake.1"])
    assert (found.caught_by, found.gap, found.survives) == (["P.brake.1"], True, False)
    assert [each.variant for each in found.outcomes[:-1]] == [x.variant for x in shipped().select(["10f.2"], "onboard")]


def test_inconclusive_catches_nothing():
    found = row("stm-no-de-request", ["9c.1.0"])
    assert [each.verdict for each in found.outcomes] == [Verdict.INCONCLUSIVE]
    assert found.caught_by == []


def test_the_monitor_alone_keeps_a_fault_from_surviving():
    found = row("stm-talks-in-fa", ["9f.1.0"])
    assert (found.caught_by, found.caught_by_rules, found.gap, found.survives) == ([], ["packet-state"], True, False)


def test_a_finding_that_the_case_provokes_catches_nothing():
    matrix = run_matrix(["no-odometer-parameters"], cases=["P.train.2"])
    assert matrix.rows[0].caught_by_rules == []
    assert matrix.problems == ["The fault no-odometer-parameters survives"]


def test_a_case_that_fails_the_sound_device_catches_nothing(monkeypatch):
    make = trials.make_device
    monkeypatch.setattr(trials, "make_device", lambda side, faults=(): make(side, ["stm-ignores-fa-order", *faults]))
    matrix = run_matrix(["stm-no-data-view"], cases=["9a.1.0"])
    assert matrix.rows[0].survives
    assert matrix.problems[0].startswith("9a.1.0 STM with the sound device: FAIL, step 2")


def test_a_finding_that_the_sound_device_raises_too_catches_nothing(monkeypatch):
    make = trials.make_device
    monkeypatch.setattr(trials, "make_device", lambda side, faults=(): make(side, ["stm-talks-in-fa", *faults]))
    matrix = run_matrix(["stm-no-data-need"], cases=["9f.1.0"])
    assert matrix.rows[0].caught_by_rules == ["data-need-missing"]
    assert matrix.problems == ["9f.1.0 STM with the sound device: the monitor finds packet-state"]


def test_every_procedure_must_catch_a_fault():
    matrix = run_matrix(cases=["9a.1.0", "9b.1.0", "P.state.7"], jobs=1)
    assert matrix.idle == []
    deaf = replace(matrix, rows=tuple(each for each in matrix.rows if "P.state.7" not in each.caught_by))
    assert "Case P.state.7 catches no fault of the STM" in deaf.problems


def test_the_short_cuts_give_the_outcome_of_a_plain_run():
    executions = shipped().select(["8", "9", "10d", "P"])
    chance, bench = random.Random(7), Trials(executions)
    verdicts = set()
    for index in chance.sample(range(len(executions)), 16):
        own = [name for name, fault in FAULTS.items() if fault.role == executions[index].side]
        for fault in chance.sample(own, 6):
            outcome = bench.faulty(fault, index)
            assert outcome == bench.run(fault, index), (fault, outcome.name)
            verdicts.add(outcome.verdict)
    assert verdicts >= {Verdict.PASS, Verdict.FAIL}


def test_worker_processes_give_the_same_matrix_and_tell_their_progress():
    faults, told = ["stm-ignores-fa-order-in-cs", "stm-talks-in-fa", "no-failure-text"], []
    shared = run_matrix(faults, cases=["9"], jobs=2, progress=lambda *state: told.append(state))
    alone = run_matrix(faults, cases=["9"], jobs=1)
    assert (shared.sound, shared.rows) == (alone.sound, alone.rows)
    assert (told[0], told[-1]) == (("Sound devices", 0, len(alone.sound)), ("Faults", 3, 3))


@pytest.mark.parametrize("jobs", [1, 2])
def test_it_can_be_cancelled(jobs):
    told = []
    assert run_matrix(jobs=jobs, progress=lambda *state: told.append(state), cancelled=lambda: len(told) > 1) is None
    assert len(told) == 2


def test_an_unknown_fault_is_refused_with_the_nearest_name():
    with pytest.raises(InputError, match="no-stop"):
        run_matrix(["no-stpo"])

"""A lab's own pytest suite. Set STM_LINK to the device's URL; without it the simulated STM stands in."""

import os

import pytest

import stmbench

LINK = os.environ.get("STM_LINK", "sim:")


@pytest.mark.parametrize("case", stmbench.cases("9", side="stm"))
def test_the_stm_conforms(case, tmp_path):
    run = stmbench.run(case, side="stm", link=LINK, record=tmp_path / "run.stmrec")
    assert run.passed, [outcome.reason for outcome in run.outcomes]


def test_the_failure_report_takes_less_than_a_second(tmp_path):
    run = stmbench.run("9f.1.0", link=LINK, record=tmp_path / "run.stmrec")
    order = next(run.messages("NID_STMSTATEORDER == FA"))
    report = next(run.messages("NID_STMSTATE == FA"))
    assert report.time - order.time < 1

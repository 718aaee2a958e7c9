"""A few of the seeds that `python -m tests.proofs.tolerance` runs."""

import pytest

from tests.proofs.tolerance import complaints, run_odd
from tests.running import run_cases, shipped

LIBRARY = shipped().select(["all"])


@pytest.mark.parametrize("case", dict.fromkeys(each.case for each in LIBRARY))
def test_a_legal_but_odd_device_passes_with_no_finding(case):
    executions = [each for each in LIBRARY if each.case == case]
    found = []
    for number, execution in enumerate(executions):
        # Seed 0 takes every limit to its end. The others go round the variants.
        for seed in (0, 1 + number % 7) if number == 0 or execution.side != executions[number - 1].side else [number]:
            found += (f"--odd {seed}: {each}" for each in complaints(run_odd([execution], seed)))
    assert not found


def test_a_wrong_verdict_and_a_finding_are_both_complaints():
    for fault, word in (("stm-ignores-fa-order", "FAIL"), ("stm-talks-in-fa", "packet-state")):
        assert word in "".join(complaints(run_cases("9f.1.0", odd=1, faults=(fault,))))

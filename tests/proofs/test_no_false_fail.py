"""Every sixth execution, with one of the seeds that `python -m tests.proofs.tolerance` runs."""

import pytest

from tests.proofs.tolerance import complaints, run_odd
from tests.running import run_cases, shipped

LIBRARY = shipped().select(["all"])[::6]


@pytest.mark.parametrize("case", dict.fromkeys(each.case for each in LIBRARY))
def test_a_legal_but_odd_device_passes_with_no_finding(case):
    # The executions take turns at the seeds. Seed 0 takes every delay to its limit.
    runs = [(index % 8, each) for index, each in enumerate(LIBRARY) if each.case == case]
    assert not [f"--odd {seed}: {line}" for seed, each in runs for line in complaints(run_odd([each], seed))]


def test_a_wrong_verdict_and_a_finding_are_both_complaints():
    for fault, word in (("stm-ignores-fa-order", "FAIL"), ("stm-talks-in-fa", "packet-state")):
        assert word in "".join(complaints(run_cases("9f.1.0", odd=1, faults=(fault,))))

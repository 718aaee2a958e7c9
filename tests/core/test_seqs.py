"""The compact list behind the rows of the views."""

import pickle
import random
from bisect import bisect_left

import pytest

from core.trace.seqs import Seqs


def test_it_reads_as_the_list_that_it_was_given():
    wanted, seqs = sorted(random.Random(1).sample(range(2**32), 7000)), Seqs()
    seqs.extend(wanted[:4500])
    for seq in wanted[4500:]:
        seqs.append(seq)
    assert list(seqs) == wanted
    assert (seqs[-1], seqs[2040:2050], bisect_left(seqs, wanted[4096])) == (wanted[-1], wanted[2040:2050], 4096)
    with pytest.raises(IndexError):
        seqs[7000]


def test_the_rows_of_a_full_bus_take_less_than_a_bit_each():
    seqs = Seqs()
    seqs.extend(seq for seq in range(400_000) if seq % 5)
    assert len(pickle.dumps(seqs)) < len(seqs) / 8

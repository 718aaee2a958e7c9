"""Verdicts, which only worsen."""

from collections.abc import Iterable
from enum import StrEnum


class Verdict(StrEnum):
    """In rising order of severity, so that a FAIL stands even if the link breaks afterwards."""

    NOT_APPLICABLE = "NOT_APPLICABLE"
    PASS = "PASS"
    INCONCLUSIVE = "INCONCLUSIVE"
    ERROR = "ERROR"
    FAIL = "FAIL"


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The most severe verdict. With none at all, nothing was shown."""
    return max(verdicts, key=list(Verdict).index, default=Verdict.INCONCLUSIVE)

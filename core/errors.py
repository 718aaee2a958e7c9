"""The error that every layer raises for a user's mistake."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(Exception):
    """Unusable input. The message is one plain line that names the cause and the place."""


def nearest(word: str, valid: Iterable[str]) -> str:
    """Return "; did you mean 'x'?" for the valid word closest to `word`, or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in valid}
    close = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.5)
    return f"; did you mean {by_folded[close[0]]!r}?" if close else ""

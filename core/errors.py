"""The error that every layer raises for a user's mistake."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(Exception):
    """Unusable input. The message is one plain line that names the cause and the place."""


def closest(word: str, valid: Iterable[str]) -> str:
    """The valid word most like `word` in any letter case, or nothing. The start of a long word must do, for speed."""
    by_folded = {candidate.casefold(): candidate for candidate in valid}
    close = get_close_matches(word[:80].casefold(), by_folded, n=1, cutoff=0.5)
    return by_folded[close[0]] if close else ""


def nearest(word: str, valid: Iterable[str]) -> str:
    """Return "; did you mean 'x'?" for the valid word closest to `word`, or nothing."""
    found = closest(word, valid)
    return f"; did you mean {found!r}?" if found else ""

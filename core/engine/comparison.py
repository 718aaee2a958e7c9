"""Relations between the values of a packet, and to those of an earlier one: `D_MIN <= D_EST`, `V_EST > T2.V_EST`."""

import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from core.trace.events import Difference

_RELATIONS: dict[str, Callable[[int, int], bool]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}
_RELATION = re.compile(f"({'|'.join(_RELATIONS)})")
_TERM = re.compile(r"(?:(\w+)\.)?([A-Z]\w*)(?:([+-][0-9]{1,10}))?", re.ASCII)
_LONGEST = 200


@dataclass(frozen=True, slots=True)
class Term:
    instant: str | None
    """That of the earlier message which has the variable. None for the packet that is judged."""
    variable: str
    offset: int


@dataclass(frozen=True, slots=True)
class Comparison:
    text: str
    terms: tuple[Term, ...]
    relations: tuple[str, ...]

    def line(self, own: Mapping[str, Any], earlier: Callable[[str, str], Any]) -> Difference:
        """`earlier` gives a variable of the message at an instant. A value that is not known meets no relation."""
        numbers = list(self._numbers(own, earlier))
        holds = all(
            left is not None and right is not None and _RELATIONS[relation](left, right)
            for relation, (left, right) in zip(self.relations, pairwise(numbers), strict=True)
        )
        shown = ", ".join("not known" if number is None else str(number) for number in numbers)
        return Difference(next(term.variable for term in self.terms if not term.instant), self.text, shown, holds)

    def _numbers(self, own: Mapping[str, Any], earlier: Callable[[str, str], Any]) -> Iterator[int | None]:
        for term in self.terms:
            value = earlier(term.instant, term.variable) if term.instant else own.get(term.variable)
            yield value + term.offset if isinstance(value, int) else None


def parse_comparison(text: Any) -> Comparison:
    """Raises ValueError."""
    parts = _RELATION.split("".join(text.split())) if isinstance(text, str) and len(text) <= _LONGEST else []
    matches = [_TERM.fullmatch(part) for part in parts[::2]]
    terms = tuple(Term(match[1], match[2], int(match[3] or 0)) for match in matches if match)
    if len(terms) < 2 or len(terms) != len(matches):
        raise ValueError("expected a comparison, such as D_MIN <= D_EST or V_EST > T2.V_EST + 28")
    if all(term.instant for term in terms):
        raise ValueError("this compares only earlier messages, so it would not judge the expected one")
    return Comparison(text, terms, tuple(parts[1::2]))

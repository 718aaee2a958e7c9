"""Time expressions of the test tables: `T1 + 8s + Ts2`, `max(T1, T2) + 8s`. They are parsed, never executed."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import TypeAlias

from core.clock import MS, SECOND, Time

MAX_LENGTH = 200
MAX_DEPTH = 8
MAX_DURATION: Time = 24 * 3600 * SECOND

_TOKEN = re.compile(r"\s*(?:([0-9]+(?:[.,][0-9]+)?)\s*([A-Za-z]*)|([A-Za-z][A-Za-z0-9_]*)|(\S))")
_DISTANCE = re.compile(r"([A-Za-z][A-Za-z0-9_]*) \+ ([0-9]+(?:\.[0-9]+)?) m")
_UNITS = {"s": SECOND, "ms": MS, "min": 60 * SECOND}


@dataclass(frozen=True, slots=True)
class _Extreme:
    largest: bool
    options: tuple["_Sum", ...]


_Term: TypeAlias = "Time | str | _Extreme"
_Sum: TypeAlias = tuple[tuple[int, _Term], ...]


def is_delay(name: str) -> bool:
    """Supplier delays are called Ts1, Ts3a and so on. Every other name is an instant."""
    return name.startswith("Ts")


def distance_of(name: str) -> tuple[str, float] | None:
    """`T1 + 100 m` names the instant at which the train has run 100 m since T1. This gives its two parts."""
    match = _DISTANCE.fullmatch(name)
    return (match[1], float(match[2])) if match else None


@dataclass(frozen=True, slots=True)
class Expression:
    text: str
    terms: _Sum

    @property
    def names(self) -> frozenset[str]:
        return frozenset(_names(self.terms))

    @property
    def is_instant(self) -> bool:
        """An instant (`T1 + 8s`) as opposed to a length of time (`T1 - T2 + 7s`)."""
        return _degree(self.terms) == 1

    @property
    def delay(self) -> str:
        """The one supplier delay that this limit adds, if there is just one."""
        delays = [name for name in self.names if is_delay(name)]
        return delays[0] if len(delays) == 1 and (1, delays[0]) in self.terms else ""

    def value(self, known: Mapping[str, Time]) -> Time | None:
        """None while an instant in it has not happened."""
        try:
            return _value(self.terms, known)
        except KeyError:
            return None


def _names(terms: _Sum) -> Iterator[str]:
    for _, term in terms:
        if isinstance(term, str):
            yield term
        elif isinstance(term, _Extreme):
            for option in term.options:
                yield from _names(option)


def _degree(terms: _Sum) -> int:
    total = 0
    for sign, term in terms:
        if isinstance(term, _Extreme):
            degrees = {_degree(option) for option in term.options}
            if len(degrees) > 1:
                raise ValueError("max and min cannot compare an instant with a length of time")
            total += sign * degrees.pop()
        elif isinstance(term, str) and not is_delay(term):
            total += sign
    return total


def _value(terms: _Sum, known: Mapping[str, Time]) -> Time:
    total = 0
    for sign, term in terms:
        if isinstance(term, _Extreme):
            total += sign * (max if term.largest else min)(_value(option, known) for option in term.options)
        else:
            total += sign * (known[term] if isinstance(term, str) else term)
    return total


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = list(_TOKEN.finditer(text))

    def whole(self) -> _Sum:
        terms = self._sum(0)
        if self._tokens:
            raise ValueError(f"expected + or - before {self._tokens[0][0].strip()!r}")
        return terms

    def _take(self, signs: str) -> str:
        sign = self._tokens[0][4] if self._tokens else None
        return self._tokens.pop(0)[4] if sign and sign in signs else ""

    def _sum(self, depth: int) -> _Sum:
        if depth > MAX_DEPTH:
            raise ValueError(f"nested deeper than {MAX_DEPTH} levels")
        terms = [(1, self._term(depth))]
        while sign := self._take("+-"):
            terms.append((1 if sign == "+" else -1, self._term(depth)))
        return tuple(terms)

    def _term(self, depth: int) -> _Term:
        if not self._tokens:
            raise ValueError("a time or a name is missing at the end")
        number, unit, name, other = self._tokens.pop(0).groups()
        if number:
            return _duration(number, unit)
        if name in ("max", "min") and self._take("("):
            options = [self._sum(depth + 1)]
            while self._take(","):
                options.append(self._sum(depth + 1))
            if not self._take(")"):
                raise ValueError(f"{name}( is not closed")
            return _Extreme(name == "max", tuple(options))
        if name:
            return name + self._distance(name)
        raise ValueError(f"expected a time or a name, not {other!r}")

    def _distance(self, name: str) -> str:
        if is_delay(name) or len(self._tokens) < 2 or self._tokens[0][4] != "+" or self._tokens[1][2] != "m":
            return ""
        metres = _number(self._tokens[1][1])
        del self._tokens[:2]
        return f" + {metres} m"


def _number(number: str) -> Decimal:
    # Every number needs a unit, so the comma in "1,5 s" can only be a decimal one. "1,500 ms" could be either.
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", number):
        raise ValueError(f"{number} is ambiguous: write it with a decimal point, or without the comma")
    return Decimal(number.replace(",", "."))


def _duration(number: str, unit: str) -> Time:
    amount = _number(number)
    if unit not in _UNITS and (amount or unit):
        hint = ". A distance comes right after an instant, as in T1 + 100m" if unit == "m" else ""
        raise ValueError(f"{number}{unit} needs a unit: s, ms or min{hint}")
    time = int(amount * _UNITS.get(unit, 0))
    if time > MAX_DURATION:
        raise ValueError(f"{number} {unit} is more than the limit of 24 hours")
    return time


@lru_cache(maxsize=1024)
def parse(text: str) -> Expression:
    """Raises ValueError with the cause."""
    if len(text) > MAX_LENGTH:
        raise ValueError(f"a time expression has at most {MAX_LENGTH} characters")
    terms = _Parser(text).whole()
    if _degree(terms) not in (0, 1):
        raise ValueError(f"{text.strip()!r} is neither an instant nor a length of time")
    return Expression(" ".join(text.split()), terms)


def parse_duration(text: str) -> Time:
    """A length of time without names, such as "1.5 s"."""
    time = parse(text).value({})
    if time is None or time < 0:
        raise ValueError(f"{text!r} is not a length of time such as 1.5 s or 200 ms")
    return time

"""From the text of a filter to its tree. `not` binds tightest, then `and`, then `or`."""

import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from core.filter.names import NAMES, PACKET_WORD, TIME_UNITS, Name, Values
from core.filter.tokens import FilterError, Token, spell, tokenize
from core.filter.tree import PRESENT, Condition, Filter, Junction, NameTest, Node, Not
from core.filter.variables import TEXT_FORMS, VariableTest, definitions, known_variables
from core.language import Variable
from core.language.text import quoted
from core.signals.catalogue import SIGNALS

MAX_LENGTH = 2000
MAX_DEPTH = 32

# Mirrored, because the value of the filter comes first in `partial`.
_ORDER = {"<": operator.gt, "<=": operator.ge, ">": operator.lt, ">=": operator.le}
OPERATORS = ("==", "!=", *_ORDER, "in", "contains")
_MEANT = {"=": "==", "&": "and", "|": "or", "~": "contains", "[": "{", "]": "}", "≠": "!=", "≤": "<=", "≥": ">="}


class _Item(NamedTuple):
    """One value, or a range with both ends included."""

    low: Token
    high: Token | None = None


def parse_filter(text: str) -> Filter:
    """Raises FilterError."""
    if len(text) > MAX_LENGTH:
        raise FilterError(f"a filter has at most {MAX_LENGTH} characters", MAX_LENGTH, len(text))
    return Filter(text, _Parser(text).whole())


def operators_of(word: str) -> tuple[str, ...]:
    """What can follow a name. Nothing can follow a word that is only there or not."""
    if name := NAMES.get(word.lower()):
        ordered, textual = name.ordered, name.textual
        if name.parse is None:
            return ()
    elif word.upper() in known_variables():
        ordered, textual = True, definitions(word.upper())[0].form in TEXT_FORMS
    else:
        return ()
    return ("==", "!=", *(_ORDER if ordered else ()), "in", *(("contains",) if textual else ()))


def values_of(word: str) -> list[str]:
    """The words that a name can be compared with, as a filter spells them."""
    if name := NAMES.get(word.lower()):
        return list(name.words)
    if word.upper() not in known_variables():
        return []
    return list(dict.fromkeys(spell(label) for each in definitions(word.upper()) for label in each.labels.values()))


def first_words() -> list[str]:
    """All that a test can start with."""
    return [*NAMES, *NAMES["packet"].words, *known_variables()]


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = list(tokenize(text))[::-1]

    @property
    def _next(self) -> Token:
        return self._tokens[-1]

    def _take(self, *signs: str) -> Token | None:
        return self._tokens.pop() if self._next.means(*signs) else None

    def _expected(self, what: str, valid: Sequence[str] = ()) -> FilterError:
        token = self._next
        if token.kind == "end":
            return token.error(f"the filter ends where {what} is due")
        if token.kind == "unclosed":
            return token.error("this text has no closing quote")
        cause = f"expected {what}, found {quoted(token.text)}"
        if token.kind == "stray" and token.text in _MEANT:
            return FilterError(cause, token.start, token.end, _MEANT[token.text])
        return token.error(cause, valid if token.kind == "word" else ())

    def whole(self) -> Node:
        if self._next.kind == "end":
            return Junction((), every=True)
        node = self._either(0)
        if len(self._tokens) > 1:
            raise self._expected("'and' or 'or'", ("and", "or", "contains", "in"))
        return node

    def _either(self, depth: int) -> Node:
        return self._series("or", lambda: self._series("and", lambda: self._single(depth)))

    def _series(self, keyword: str, part: Callable[[], Node]) -> Node:
        parts = [part()]
        while self._take(keyword):
            parts.append(part())
        return parts[0] if len(parts) == 1 else Junction(tuple(parts), every=keyword == "and")

    def _single(self, depth: int) -> Node:
        opening = self._take("not", "(")
        if opening is None:
            return self._test()
        if depth == MAX_DEPTH:
            raise opening.error(f"a filter is nested at most {MAX_DEPTH} deep")
        if opening.means("not"):
            return Not(self._single(depth + 1))
        node = self._either(depth + 1)
        if self._next.kind == "end":
            raise opening.error("this bracket is not closed")
        if not self._take(")"):
            raise self._expected("'and', 'or' or ')'", ("and", "or"))
        return node

    def _test(self) -> Node:
        if self._next.kind != "word":
            raise self._expected("a name")
        subject = self._tokens.pop()
        word = subject.text
        name = NAMES.get(word.lower())
        if name is None and word.upper() not in known_variables() and not PACKET_WORD.fullmatch(word):
            if word.lower() in SIGNALS:
                raise FilterError(f"{word} is a signal", subject.start, subject.end, f"signal == {word.lower()}")
            raise subject.error(f"{quoted(word)} is not a name or a variable", first_words())
        sign = self._take(*OPERATORS)
        if sign is None:
            if name:
                return NameTest(name, PRESENT)
            if PACKET_WORD.fullmatch(word):
                return _name_test(NAMES["packet"], "==", [_Item(subject)])
            return VariableTest(word.upper(), PRESENT, PRESENT)
        allowed = operators_of(word)
        if sign.text not in allowed:
            raise sign.error(f"{word} takes {', '.join(allowed)}" if allowed else f"{word} stands alone")
        items = self._set(word) if sign.means("in") else [_Item(self._value(word))]
        return _name_test(name, sign.text, items) if name else _variable_test(word.upper(), sign.text, items)

    def _set(self, word: str) -> list[_Item]:
        if not self._take("{"):
            raise self._expected("'{'")
        items: list[_Item] = []
        while not (items and self._take("}")):
            if items and self._next.kind == "end":
                raise self._expected("'}'")
            low = self._value(word)
            dots = self._take("..")
            if dots and "<" not in operators_of(word):
                raise dots.error(f"{word} has no order, so it takes no range")
            items.append(_Item(low, self._value(word) if dots else None))
            self._take(",")
        return items

    def _value(self, word: str) -> Token:
        if self._next.kind not in ("word", "text"):
            raise self._expected("a value")
        value = self._tokens.pop()
        if word.lower() == "time" and self._next.kind == "word" and self._next.text.lower() in TIME_UNITS:
            unit = self._tokens.pop()
            return value._replace(text=value.text + unit.text, end=unit.end)
        return value


def _condition(sign: str, items: list[_Item], parse: Callable[[Token], Values]) -> Condition:
    """A value for which `parse` gives nothing is equal to none and in no order with any."""
    values = frozenset(value for item in items if item.high is None for value in parse(item.low))
    ranges = [(low, high) for item in items if item.high for low in parse(item.low) for high in parse(item.high)]
    if sign == "!=":
        return Condition(lambda value: value not in values, every=True)
    if ranges:
        return Condition(lambda value: value in values or any(low <= value <= high for low, high in ranges))
    if sign in ("==", "in") or not values:
        return Condition(values.__contains__)
    (given,) = values
    return Condition((lambda text: given in text) if sign == "contains" else partial(_ORDER[sign], given))


def _check_ranges(items: list[_Item], parse: Callable[[Token], Values]) -> None:
    for low, high in items:
        if high and parse(high) and parse(low) > parse(high):  # type: ignore[operator]
            raise FilterError("a range runs from the lower value to the higher", low.start, high.end)


def _name_test(name: Name, sign: str, items: list[_Item]) -> NameTest:
    def parse(token: Token) -> Values:
        assert name.parse
        # A misspelt signal would match nothing in silence. A supplier's own one goes in quotes.
        if (
            name.name == "signal"
            and sign != "contains"
            and token.kind == "word"
            and token.text.lower() not in name.words
        ):
            raise token.error(f"{quoted(token.text)} is not a signal of the bench (put others in quotes)", name.words)
        try:
            return name.parse(token.text)
        except ValueError as error:
            raise _with_choices(token, str(error), name.words) from None

    _check_ranges(items, parse)
    return NameTest(name, _condition(sign, items, parse))


def _variable_test(name: str, sign: str, items: list[_Item]) -> VariableTest:
    both = definitions(name)
    tokens = [token for item in items for token in item if token]
    if both[0].form in TEXT_FORMS and (sign == "contains" or any(token.kind == "text" for token in tokens)):
        if sign in _ORDER or len(tokens) > len(items):
            raise tokens[0].error("texts have no order")
        condition = _condition(sign, items, lambda token: (token.text.casefold(),))
        return VariableTest(name, condition, condition, as_text=True)
    for token in tokens:
        if not any(_raw(each, token) for each in both):
            raise _not_a_value(both[0], token)
    _check_ranges(items, partial(_raw, both[0]))
    in_message, in_telegram = (_condition(sign, items, partial(_raw, each)) for each in both)
    return VariableTest(name, in_message, in_telegram)


def _raw(each: Variable, token: Token) -> tuple[Any, ...]:
    try:
        return (each.parse(token.text),)
    except ValueError:
        return ()


def _not_a_value(each: Variable, token: Token) -> FilterError:
    cause = f"{quoted(token.text)} is not a value of {each.name}"
    if each.labels and not token.text.lstrip("+-")[:1].isdigit():
        return _with_choices(token, cause, values_of(each.name))
    return token.error(f"{cause}, whose raw values are the whole numbers from {each.span[0]} to {each.span[-1]}")


def _with_choices(token: Token, cause: str, valid: Sequence[str]) -> FilterError:
    error = token.error(cause, valid)
    if error.suggestion or not valid:
        return error
    return token.error(f"{cause}; use one of {', '.join(valid[:10])}{', ...' if len(valid) > 10 else ''}")

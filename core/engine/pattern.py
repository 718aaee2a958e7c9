"""Patterns: what a packet's or a signal's value must be like (docs/case-format.md). What they omit is not judged."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from core.engine.shape import Fields, Items, Scalar, Shape, show_plain, type_shape
from core.errors import nearest
from core.trace.events import Difference

Place: TypeAlias = tuple[str | int, ...]

_ANY_SHAPE = ("one_of", "not", "absent")
_NUMBERS = ("min", "max")
_LENGTHS = ("min_length", "max_length")
_TEXTS = ("includes",)
_LISTS = ("each", "contains", "without")
_SHOWN = 160


class PlacedError(ValueError):
    """A mistake at a path of keys and indices, which the loader turns into a line of the file."""

    def __init__(self, place: Place, text: str) -> None:
        super().__init__(text)
        self.place = place


@dataclass(frozen=True, slots=True)
class Pattern:
    """All of its parts must hold."""

    shape: Shape
    equals: Any = None
    fields: dict[str, "Pattern"] = field(default_factory=dict)
    elements: tuple["Pattern", ...] | None = None
    operators: dict[str, Any] = field(default_factory=dict)

    def matches(self, value: Any) -> bool:
        """Whether every line of `compare` is equal. Checks ask this on every tick, so it builds none."""
        if self.equals is not None and value != self.equals:
            return False
        for key, pattern in self.fields.items():
            if not pattern.matches(value.get(key) if isinstance(value, dict) else None):
                return False
        if self.elements is not None and not (
            isinstance(value, list)
            and len(value) == len(self.elements)
            and all(map(Pattern.matches, self.elements, value))
        ):
            return False
        return not self.operators or all(_holds(name, operand, value) for name, operand in self.operators.items())

    def compare(self, value: Any, name: str) -> Iterator[Difference]:
        """Expected beside observed, one line for each thing judged."""
        if self.equals is not None:
            yield self._line(name, self, value, value == self.equals)
        for key, pattern in self.fields.items():
            inner = value.get(key) if isinstance(value, dict) else None
            yield from pattern.compare(inner, f"{name}.{key}".lstrip("."))
        if self.elements is not None:
            count = len(value) if isinstance(value, list) else None
            if count != len(self.elements) or not count:
                seen = f"{count} entries" if count is not None else "absent"
                yield Difference(name, f"{len(self.elements)} entries", seen, count == len(self.elements))
            for index, (pattern, entry) in enumerate(zip(self.elements, value or (), strict=False), 1):
                yield from pattern.compare(entry, f"{name}[{index}]")
        for operator, operand in self.operators.items():
            if operator == "each":
                for index, entry in enumerate(value or (), 1):
                    yield from operand.compare(entry, f"{name}[{index}]")
            elif operator == "contains" and value:
                for wanted in operand:
                    yield from wanted._nearest(value, name)
            else:
                alone = Pattern(self.shape, operators={operator: operand})
                yield self._line(name, alone, value, _holds(operator, operand, value))

    def _nearest(self, entries: list[Any], name: str) -> list[Difference]:
        """Beside the entry that fits best. The first key of a pattern tends to say which one is meant."""
        for index, entry in enumerate(entries if self._is_flat else (), 1):
            if self.matches(entry):
                return list(self.compare(entry, f"{name}[{index}]"))
        tries = [list(self.compare(entry, f"{name}[{index}]")) for index, entry in enumerate(entries, 1)]
        return min(tries, key=lambda lines: [not line.equal for line in lines])

    @property
    def _is_flat(self) -> bool:
        """Whether `compare` gives as many lines for any value, so that no entry fits better than the first match."""
        return self.elements is None and not self.operators and all(each._is_flat for each in self.fields.values())

    def _line(self, name: str, expected: "Pattern", value: Any, equal: bool) -> Difference:
        return Difference(name, expected.describe(), self.show(value), equal)

    def show(self, value: Any) -> str:
        text = self.shape.show(value) if isinstance(self.shape, Scalar) and value is not None else show_plain(value)
        return text if len(text) <= _SHOWN else text[: _SHOWN - 1] + "…"

    def describe(self) -> str:
        parts = [self.show(self.equals)] if self.equals is not None else []
        parts += [f"{key} {pattern.describe()}" for key, pattern in self.fields.items()]
        if self.elements is not None:
            parts.append("[" + "; ".join(pattern.describe() for pattern in self.elements) + "]")
        parts += [self._describe(operator, operand) for operator, operand in self.operators.items()]
        return ", ".join(parts) or "any"

    def _grouped(self) -> str:
        return self.describe() if self.equals is not None else f"({self.describe()})"

    def _describe(self, operator: str, operand: Any) -> str:
        if operator == "absent":
            return "absent" if operand else "present"
        if operator in ("one_of", "contains"):
            joined = (" or " if operator == "one_of" else " and ").join(each._grouped() for each in operand)
            return joined if operator == "one_of" else f"with {joined}"
        if operator == "includes":
            return f"with {self.show(operand)} in it"
        if isinstance(operand, Pattern):
            return f"{operator} {operand._grouped()}"
        bound = "at least" if operator.startswith("min") else "at most"
        unit = "" if operator in _NUMBERS else " entries" if isinstance(self.shape, Items) else " characters"
        return f"{bound} {operand}{unit}"

    def example(self) -> Any:
        """A value with what the pattern asks for, to draw or to send. It has nothing else, so it may be partial."""
        if "one_of" in self.operators:
            return self.operators["one_of"][0].example()
        if self.operators.get("absent"):
            return None
        if isinstance(self.shape, Fields):
            examples = {key: pattern.example() for key, pattern in self.fields.items()}
            return {key: value for key, value in examples.items() if value is not None}
        if isinstance(self.shape, Items):
            return [pattern.example() for pattern in self.elements or self.operators.get("contains", ())]
        if "includes" in self.operators:
            return self.operators["includes"]
        return self.equals if self.equals is not None else self.operators.get("min", self.operators.get("max"))

    @property
    def exact(self) -> bool:
        """Whether it names values alone, so that it can be sent."""
        inner = (*self.fields.values(), *(self.elements or ()))
        return set(self.operators) <= {"absent"} and all(pattern.exact for pattern in inner)


def _holds(operator: str, operand: Any, value: Any) -> bool:
    if operator == "absent":
        return bool((value is None) == operand)
    if operator == "not":
        return not operand.matches(value)
    if operator == "one_of":
        return any(pattern.matches(value) for pattern in operand)
    if operator == "each":
        return all(operand.matches(entry) for entry in value or ())
    if operator == "without":
        return not any(operand.matches(entry) for entry in value or ())
    if value is None:
        return False
    if operator == "contains":
        return all(any(pattern.matches(entry) for entry in value) for pattern in operand)
    if operator == "includes":
        return operand in value
    size = value if operator in _NUMBERS else len(value)
    return bool(size >= operand if operator.startswith("min") else size <= operand)


def compile_pattern(raw: Any, shape: Shape, place: Place = ()) -> Pattern:
    """Give the words of a case file their types. A misspelt key is refused: it would make a check that cannot fail."""
    if isinstance(raw, dict):
        return _mapping(raw, shape, place)
    if isinstance(raw, list) and isinstance(shape, Items):
        elements = tuple(compile_pattern(each, shape.of, (*place, index)) for index, each in enumerate(raw))
        return Pattern(shape, elements=elements)
    if raw is None and isinstance(shape, Fields):
        return Pattern(shape)
    if raw is None or isinstance(raw, list) or not isinstance(shape, Scalar):
        wanted = "a list" if isinstance(shape, Items) else "keys and values" if isinstance(shape, Fields) else "a value"
        raise PlacedError(place, f"expected {wanted}")
    return Pattern(shape, equals=_scalar(raw, shape, place))


def _scalar(raw: Any, shape: Shape, place: Place) -> Any:
    assert isinstance(shape, Scalar)
    try:
        return shape.parse(raw)
    except ValueError as error:
        raise PlacedError(place, str(error)) from None


def _operators_for(shape: Shape) -> tuple[str, ...]:
    if isinstance(shape, Scalar):
        return _ANY_SHAPE + {"number": _NUMBERS, "text": _LENGTHS + _TEXTS, "other": ()}[shape.kind]
    return _ANY_SHAPE + (_LENGTHS + _LISTS if isinstance(shape, Items) else ())


def _mapping(raw: dict[str, Any], shape: Shape, place: Place) -> Pattern:
    known = shape.known if isinstance(shape, Fields) else {}
    fields, operators = {}, {}
    for key, value in raw.items():
        here = (*place, key)
        if key in _operators_for(shape):
            operators[key] = _operand(key, value, shape, here)
        elif inner := known.get(key, shape.any_key if isinstance(shape, Fields) else None):
            fields[key] = compile_pattern(value, inner, here)
        else:
            raise PlacedError(here, f"unknown key {key!r}{nearest(key, [*known, *_operators_for(shape)])}")
    return Pattern(shape, fields=fields, operators=operators)


def _operand(operator: str, raw: Any, shape: Shape, place: Place) -> Any:
    if operator == "absent" or operator in _LENGTHS:
        return _scalar(raw, _FLAG if operator == "absent" else _COUNT, place)
    if operator in _NUMBERS + _TEXTS:
        return _scalar(raw, shape, place)
    inner = shape.of if operator in _LISTS and isinstance(shape, Items) else shape
    if operator not in ("one_of", "contains"):
        return compile_pattern(raw, inner, place)
    if not isinstance(raw, list) or not raw:
        raise PlacedError(place, f"{operator} takes a list with at least one entry")
    return tuple(compile_pattern(each, inner, (*place, index)) for index, each in enumerate(raw))


_FLAG, _COUNT = type_shape(bool), type_shape(int)

"""Values that just break a pattern, or just fit it. Each comes with the place that was changed."""

import typing
from contextlib import suppress

from core.engine.shape import Fields, Items, Scalar
from core.signals import catalogue as signals
from core.signals import dmi


def _words(annotation):
    if typing.get_origin(annotation) is typing.Literal:
        yield from typing.get_args(annotation)
    elif isinstance(annotation, type) and issubclass(annotation, dmi.Value):
        for field in annotation.model_fields.values():
            yield from _words(field.annotation)
    else:
        for each in typing.get_args(annotation):
            yield from _words(each)


_WORDS = [*dict.fromkeys(word for each in signals.SIGNALS.values() for word in _words(each.type)), "L0", "L1", "lt"]


def others(shape, value):
    """Values of this shape other than `value`, the nearest first."""
    if isinstance(shape, Scalar):
        yield from _other_scalars(shape, value)
    elif value is None:
        yield blank(shape)
    elif isinstance(shape, Items):
        for entry in others(shape.of, value[0]) if value else ():
            yield [entry, *value[1:]]
        yield from (value[1:], [*value, blank(shape.of)])[not value :]
    else:
        if shape.any_key:
            yield from (value | {"B3": each} for each in (blank(shape.any_key), [1, 1]))
        for key, inner in shape.known.items():
            yield from (value | {key: each} for each in others(inner, value.get(key)))


def _other_scalars(shape, value):
    if shape.kind == "number":
        pool = [(value or 0) + step for step in (1, -1, 2, -2, 3, -3, 4, 8, 16)]
    else:
        pool = [f"{value[:-1]}x" if isinstance(value, str) else "x", "y", False, True, *_WORDS]
    for word in pool:
        with suppress(ValueError):
            if (parsed := shape.parse(word)) != value:
                yield parsed


def blank(shape):
    """Some value of this shape."""
    if isinstance(shape, Fields):
        scalars = {key: blank(inner) for key, inner in shape.known.items() if isinstance(inner, Scalar)}
        return {key: value for key, value in scalars.items() if value is not None}
    return [] if isinstance(shape, Items) else next(others(shape, None), None)


def changed_keys(shape, value, keys):
    """For `unchanged` and `restores`. With no keys, each part of the value in turn."""
    if isinstance(shape, Fields) and value is not None:
        for key in keys or shape.known:
            yield from ((f".{key}", value | {key: each}) for each in others(shape.known[key], value.get(key)))
    elif isinstance(shape, Items) and value:
        yield " lacks an entry", value[1:]
        yield from ((f"[1]{place}", [each, *value[1:]]) for place, each in changed_keys(shape.of, value[0], ()))
    else:
        yield from (("", each) for each in others(shape, value))


def breaking(pattern, value):
    """Changes to a fitting value, several for each thing that the pattern judges. Some may still fit."""
    if pattern.equals is not None:
        yield from (("", each) for each in others(pattern.shape, value))
    for key, inner in pattern.fields.items():
        whole = value or {}
        yield from ((f".{key}{place}", whole | {key: each}) for place, each in breaking(inner, whole.get(key)))
    if pattern.elements is not None:
        for index, inner in enumerate(pattern.elements):
            yield from _in_entry(inner, value, index, f"[{index + 1}]")
        yield " has one more", [*value, blank(pattern.shape.of)]
        yield " has one less", value[:-1]
    for operator, operand in pattern.operators.items():
        yield from _breaking_operator(pattern.shape, operator, operand, value)


def _in_entry(pattern, entries, index, prefix):
    for place, each in breaking(pattern, entries[index]):
        yield prefix + place, [*entries[:index], each, *entries[index + 1 :]]


def _breaking_operator(shape, operator, operand, value):
    place = f" {operator}"
    if operator == "absent":
        yield from ((place, each) for each in (others(shape, None) if operand else [None]))
    elif operator == "not":
        yield from ((place + inner, each) for inner, each in fitting(operand, value))
    elif operator == "one_of":
        for option in operand:
            if option.matches(value):
                yield from breaking(option, value)
    elif operator in ("min", "max"):
        yield place, operand + (1 if operator == "max" else -1)
    elif operator == "includes":
        yield place, value.replace(operand, operand[:-1])
    elif operator == "min_length":
        yield place, value[: max(0, operand - 1)]
    elif operator == "max_length":
        yield place, _lengthened(shape, value, operand + 1)
    elif operator == "each":
        entries = value or [fit(operand, None)]
        yield from _in_entry(operand, entries, len(entries) - 1, "[last]")
    elif operator == "without":
        yield from ((place + inner, [*(value or ()), each]) for inner, each in fitting(operand, None))
    else:
        for number, inner in enumerate(operand, 1):
            index = next(index for index, entry in enumerate(value) if inner.matches(entry))
            yield from _in_entry(inner, value, index, f"[#{number}]")
            yield f" lacks #{number}", [entry for entry in value if not inner.matches(entry)]


def _lengthened(shape, value, length):
    if isinstance(shape, Items):
        return [*value, *[value[-1] if value else blank(shape.of)] * (length - len(value))]
    return value.ljust(length, "x")


def fitting(pattern, value):
    """Values near `value` that fit: one for each way in which the pattern can."""
    for number, option in enumerate(pattern.operators.get("one_of", ()), 1):
        yield from ((f" ({number}){place}", fit(pattern, each)) for place, each in fitting(option, value))
    if negated := pattern.operators.get("not"):
        yield from breaking(negated, fit(negated, value))
    if not pattern.operators.keys() & {"one_of", "not"}:
        yield "", fit(pattern, value)


def fit(pattern, value):
    """A value near `value` that fits."""
    if value is not None and pattern.matches(value):
        return value
    if pattern.operators.get("absent"):
        return None
    value = pattern.equals if pattern.equals is not None else blank(pattern.shape) if value is None else value
    if pattern.fields:
        value = value | {key: fit(inner, value.get(key)) for key, inner in pattern.fields.items()}
    if pattern.elements is not None:
        value = [fit(inner, None) for inner in pattern.elements]
    for operator, operand in pattern.operators.items():
        value = _fit_operator(pattern.shape, operator, operand, value)
    return value


def _fit_operator(shape, operator, operand, value):
    match operator:
        case "one_of":
            return value if any(each.matches(value) for each in operand) else fit(operand[0], value)
        case "not" if operand.matches(value):
            return next((each for _, each in breaking(operand, value) if not operand.matches(each)), value)
        case "min" | "max":
            return (max if operator == "min" else min)(value, operand)
        case "includes":
            return value if operand in value else value + operand
        case "min_length":
            return _lengthened(shape, value, operand)
        case "max_length":
            return value[:operand]
        case "each":
            return [fit(operand, entry) for entry in value]
        case "without":
            return [entry for entry in value if not operand.matches(entry)]
        case "contains":
            return [*value, *(fit(each, None) for each in operand if not any(map(each.matches, value)))]
    return value


def one_for_each_place(candidates, readers, wanted):
    """By place, the first candidate that is `wanted` as it would be read off the link.

    A reader raises ValueError for what it cannot carry. Later readers serve the places for which earlier ones fail.
    """
    candidates, chosen = list(candidates), {}
    for read in readers:
        for place, candidate in candidates:
            if place not in chosen:
                with suppress(ValueError):
                    if wanted(value := read(candidate)):
                        chosen[place] = value
    return chosen

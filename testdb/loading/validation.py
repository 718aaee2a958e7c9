"""Check nodes against a model, and say in plain words what is wrong and in which line."""

import re
import types
import typing
from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from core.errors import nearest
from testdb.loading.node import Node
from testdb.loading.problem import FileError, Problem

M = TypeVar("M", bound=BaseModel)

MAX_PROBLEMS = 50

_WANTED = {
    "string_type": "a text",
    "list_type": "a list, as in [a, b] or on lines that start with '- '",
    "dict_type": "keys and values",
    "model_type": "keys and values",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "float_type": "a number",
    "float_parsing": "a number, with a point before any decimals",
}
_LEVELS = "L0, L1, L2, L3, or NTC and a number"


def validate(model: type[M], node: Node) -> M:
    """Raises FileError."""
    # A misspelt key also makes the right one missing, so it is reported alone.
    if unknown := [problem for _, problem in zip(range(MAX_PROBLEMS), _unknown_keys(model, node), strict=False)]:
        raise FileError(unknown)
    try:
        return model.model_validate(node.plain)
    except ValidationError as error:
        problems: dict[Node, Problem] = {}
        for details in error.errors(include_url=False)[:MAX_PROBLEMS]:
            place = _blame(node, details)
            # A value that fits no member of a union has one error for each.
            problems.setdefault(place, place.problem(_explain(node, details)))
        raise FileError(problems.values()) from None


@cache
def _keys(model: type[BaseModel]) -> dict[str, tuple[type[BaseModel], int] | None]:
    return {field.alias or name: _inner_model(field.annotation) for name, field in model.model_fields.items()}


def _inner_model(annotation: Any, layers: int = 0) -> tuple[type[BaseModel], int] | None:
    """The model within a field's type, and how many lists or mappings lie around it."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin in (list, dict):
        return _inner_model(arguments[-1], layers + 1)
    if origin in (types.UnionType, typing.Union, Annotated):
        return _inner_model(arguments[0], layers)
    return (annotation, layers) if isinstance(annotation, type) and issubclass(annotation, BaseModel) else None


def _unknown_keys(model: type[BaseModel], node: Node, layers: int = 0) -> Iterator[Problem]:
    """Done here and not by pydantic, since the values of signals pass over keys that they do not know."""
    if layers:
        for inner in node.items or [value for _, value in (node.entries or {}).values() if value.entries]:
            yield from _unknown_keys(model, inner, layers - 1)
    elif node.entries:
        keys = _keys(model)
        yield from node.unknown_keys(keys)
        for name, (_, value) in node.entries.items():
            if (within := keys.get(name)) and (value.items or not within[1] or _is_mapping(model, name)):
                yield from _unknown_keys(within[0], value, within[1])


def _is_mapping(model: type[BaseModel], name: str) -> bool:
    return typing.get_origin(model.model_fields[name].annotation) is dict


def _blame(root: Node, details: ErrorDetails) -> Node:
    return root.find(details["loc"])[0] if "[key]" in details["loc"] else root.blame(details["loc"])


def _explain(root: Node, details: ErrorDetails) -> str:
    kind, given = details["type"], details["input"]
    if kind == "missing":
        return f"{details['loc'][-1]} is missing"
    key, value = root.find(details["loc"])
    subject = f"{key.plain}: " if key is not value and isinstance(key.plain, str) else ""
    found = f", not {given[:80]!r}" if isinstance(given, str) else ", but it is empty" if given is None else ""
    if kind == "literal_error":
        words = re.findall(r"'([^']*)'", details["ctx"]["expected"])
        words += ["unchanged"] if details["loc"][0] == "end" and "unchanged" not in words else []
        hint = nearest(given, words) if isinstance(given, str) else ""
        return f"{subject}expected {'one of ' * (len(words) > 1)}{', '.join(words)}{found}{hint}"
    if kind == "string_pattern_mismatch" and "level" in details["loc"]:
        return f"{subject}expected {_LEVELS}{found}"
    if kind in _WANTED:
        quotes = " (a text with ': ' in it needs quotes)" if kind == "string_type" and isinstance(given, dict) else ""
        return f"{subject}expected {_WANTED[kind]}{found}{quotes}"
    message = details["msg"].removeprefix("Value error, ").replace(" after validation", "")
    return subject + (message if kind == "value_error" else message[0].lower() + message[1:])

"""The shape of a packet's or a signal's value. It decides the type of each word in a case file."""

import types
import typing
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BaseModel, TypeAdapter, ValidationError

from core.errors import nearest
from core.language import Conditional, Iteration, Node, PacketDef, Var, Variable, visible


def show_plain(value: Any) -> str:
    if isinstance(value, str):
        return f'"{visible(value)}"'
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{visible(key)}: {show_plain(each)}" for key, each in value.items() if each) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(show_plain, value)) + "]"
    return "absent" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


@dataclass(frozen=True, slots=True)
class Scalar:
    parse: Callable[[Any], Any]
    """Raises ValueError."""
    show: Callable[[Any], str] = show_plain
    kind: Literal["text", "number", "other"] = "other"


@dataclass(frozen=True, slots=True)
class Items:
    of: "Shape"


@dataclass(frozen=True, slots=True)
class Fields:
    known: dict[str, "Shape"]
    any_key: "Shape | None" = None


Shape: TypeAlias = Scalar | Items | Fields


@cache
def packet_shape(definition: PacketDef) -> Fields:
    return _fields(definition.layout)


def _fields(nodes: tuple[Node, ...]) -> Fields:
    known: dict[str, Shape] = {}
    for node in nodes:
        if isinstance(node, Conditional):
            known |= _fields(node.body).known
        elif isinstance(node, Iteration):
            known[node.key] = Items(_fields(node.body))
        elif not isinstance(node, Var):
            known[node.key] = type_shape(str)
        elif not node.computed:
            known[node.key] = _variable(node.variable)
    return Fields(known)


def _variable(variable: Variable) -> Scalar:
    def show(value: int) -> str:
        brief = variable.brief(value)
        return brief if brief == str(value) else f"{value} ({brief})"

    return Scalar(variable.parse, show, "number")


def type_shape(annotation: Any) -> Shape:
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin in (types.UnionType, typing.Union):
        return type_shape(next(each for each in arguments if each is not type(None)))
    if origin in (list, tuple):
        return Items(type_shape(arguments[0]))
    if origin is dict:
        return Fields({}, type_shape(arguments[1]))
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return _model_shape(annotation)
    if origin is Literal:
        return Scalar(lambda word: _choose(word, arguments))
    plain = arguments[0] if origin is Annotated else annotation
    return Scalar(_validator(annotation), kind="text" if plain is str else "other" if plain is bool else "number")


@cache
def _model_shape(model: type[BaseModel]) -> Fields:
    return Fields({name: type_shape(hint) for name, hint in _hints(model).items()})


def _hints(model: type[BaseModel]) -> dict[str, Any]:
    return {name: field.rebuild_annotation() for name, field in model.model_fields.items()}


def _choose(word: Any, choices: tuple[Any, ...]) -> Any:
    by_word = {str(choice).casefold(): choice for choice in choices}
    if str(word).casefold() not in by_word:
        hint = nearest(str(word), map(str, choices))
        raise ValueError(f"{word!r} is not one of {', '.join(map(str, choices))}{hint}")
    return by_word[str(word).casefold()]


def _validator(annotation: Any) -> Callable[[Any], Any]:
    adapter = cache(lambda: TypeAdapter(annotation))

    def validate(word: Any) -> Any:
        try:
            return adapter().validate_python(word)
        except ValidationError as error:
            raise ValueError(f"{word!r}: {error.errors()[0]['msg']}") from None

    return validate

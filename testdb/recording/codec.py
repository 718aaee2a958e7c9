"""Dataclasses as JSON and back, by their type hints. Only the class that the caller names is ever built.

pydantic is no use here: it refuses the lone surrogates that keep a device's undecodable bytes.
"""

import json
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

T = TypeVar("T")
_Reader = Callable[[Any], Any]

_ACCEPTED: dict[Any, tuple[type, ...]] = {str: (str,), int: (int,), float: (int, float), bool: (int,)}


def to_json(value: Any, indent: int | None = None) -> bytes:
    text = json.dumps(value, default=_plain, indent=indent, ensure_ascii=False)
    return text.encode("utf-8", "backslashreplace")  # That spells a lone surrogate as JSON does.


def parse_json(data: bytes) -> Any:
    """Raises ValueError."""
    try:
        return json.loads(data)
    except RecursionError:
        raise ValueError("nested too deeply") from None


def build(kind: type[T], value: Any) -> T:
    """Make a `kind` from JSON data. Keys that this release does not know are passed over. Raises ValueError."""
    try:
        built: T = _reader(kind)(value)  # type: ignore[arg-type]
    except TypeError as error:
        raise ValueError(str(error)) from None
    return built


def _plain(value: Any) -> Any:
    if isinstance(value, set):
        return sorted(value)
    return {each.name: getattr(value, each.name) for each in fields(value)}


def _checked(value: Any, *kinds: type) -> Any:
    if not isinstance(value, kinds):
        raise ValueError(f"expected {kinds[-1].__name__}, found {type(value).__name__}")
    return value


@cache
def _reader(hint: Any) -> _Reader:
    origin, arguments = get_origin(hint), get_args(hint)
    if hint is Any:
        return lambda value: value
    if hint in _ACCEPTED:
        accepted = _ACCEPTED[hint]
        return lambda value: _checked(value, *accepted)
    if origin is Literal:
        return _reader(str)  # A later release may know more words.
    if origin in (Union, UnionType):
        (present,) = (_reader(each) for each in arguments if each is not NoneType)
        return lambda value: None if value is None else present(value)
    if origin is dict:
        key, entry = arguments[0], _reader(arguments[1])
        return lambda value: {key(name): entry(each) for name, each in _checked(value, dict).items()}
    if origin is tuple and arguments[-1] is not ...:
        parts = [_reader(each) for each in arguments]
        return lambda value: tuple(part(each) for part, each in zip(parts, _checked(value, list), strict=True))
    if origin in (tuple, list, set):
        item = _reader(arguments[0])
        return lambda value: origin(map(item, _checked(value, list)))
    if isinstance(hint, type) and issubclass(hint, Enum):
        return hint
    if isinstance(hint, type) and is_dataclass(hint):
        return _dataclass_reader(hint)
    raise NotImplementedError(f"{hint} cannot be stored")


def _dataclass_reader(kind: type) -> _Reader:
    readers = {name: _reader(hint) for name, hint in get_type_hints(kind).items()}

    def read(value: Any) -> Any:
        given = {}
        for name, each in _checked(value, dict).items():
            if name in readers:
                try:
                    given[name] = readers[name](each)
                except ValueError as error:
                    raise ValueError(f"{name}: {error}") from None
        try:
            return kind(**given)
        except TypeError as error:
            raise ValueError(str(error).rpartition(": ")[2] + " is missing") from None

    return read

"""Dataclasses that are made for every frame."""

from dataclasses import dataclass
from typing import TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True)
def quick_frozen(kind: _Class) -> _Class:
    """Frozen to the type checker, and hashable. One that is frozen at run time is several times slower to make."""
    return dataclass(slots=True, unsafe_hash=True)(kind)  # type: ignore[return-value]

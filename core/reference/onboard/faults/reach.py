"""Which faults could have changed a run of the sound on-board.

A fault only overrides methods. So long as none of those is called, the faulty on-board is the sound one.
"""

from collections.abc import Callable
from functools import cache
from inspect import getattr_static, isfunction
from typing import Any, TypeAlias, TypeVar, cast

from core.reference.onboard.faults.catalogue import CATALOGUE
from core.reference.onboard.part import Part
from core.reference.onboard.unit import Build, P

Condition: TypeAlias = Callable[..., bool]
Method = TypeVar("Method", bound=Callable[..., Any])


class _Conditional:
    """A fault's method that stands back for the next class's unless its condition holds."""

    def __init__(self, method: Callable[..., Any], condition: Condition) -> None:
        self._method, self.condition = method, condition

    def __set_name__(self, owner: type[Any], name: str) -> None:
        self._owner, self._name = owner, name

    def __get__(self, part: Part, kind: type[Part]) -> Callable[..., Any]:
        def call(*arguments: Any, **keywords: Any) -> Any:
            if self.condition(part, *arguments, **keywords):
                return self._method(part, *arguments, **keywords)
            return getattr(super(self._owner, part), self._name)(*arguments, **keywords)

        return call


def only_when(condition: Condition) -> Callable[[Method], Method]:
    """For a fault's method that is called in most runs and goes wrong in few. It spares the fault matrix the others.

    The condition takes the method's arguments, and must change nothing.
    """

    def wrap(method: Method) -> Method:
        return cast(Method, _Conditional(method, condition))

    return wrap


@cache
def _overridden(part: type[Part]) -> dict[str, list[tuple[str, Condition | None]]]:
    """For each attribute that faults of this function define, their names and conditions."""
    faults: dict[str, list[tuple[str, Condition | None]]] = {}
    for name, (_, flawed) in CATALOGUE.items():
        if issubclass(flawed, part):
            for kind in set(flawed.__mro__) - set(part.__mro__):
                for attribute, value in vars(kind).items():
                    if isfunction(value) or not attribute.startswith("__"):
                        condition = value.condition if isinstance(value, _Conditional) else None
                        faults.setdefault(attribute, []).append((name, condition))
    return faults


def watching(reached: set[str]) -> Build:
    """Builds a sound on-board that adds to `reached` each fault whose code would have run."""

    def watched(method: Callable[..., Any], faults: list[tuple[str, Condition | None]]) -> Callable[..., Any]:
        def call(*arguments: Any, **keywords: Any) -> Any:
            nonlocal faults
            for name, condition in faults:
                if condition is None or condition(*arguments, **keywords):
                    reached.add(name)
                    faults = [each for each in faults if each[0] != name]
            return method(*arguments, **keywords)

        return call

    def build(part: type[P], /) -> type[P]:
        methods = {}
        for attribute, faults in _overridden(cast(type, part)).items():
            plain = getattr_static(part, attribute, None)
            if isfunction(plain):
                methods[attribute] = watched(plain, faults)
            elif plain is not None:
                reached.update(name for name, _ in faults)  # Reading a constant or a property leaves no trace.
        return cast(type[P], type(part.__name__, (part,), methods))

    return build

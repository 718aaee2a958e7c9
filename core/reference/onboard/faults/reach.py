"""Which faults could have changed a run of the sound on-board.

A fault only overrides methods. So long as none of those is called, the faulty on-board is the sound one.
"""

from collections.abc import Callable
from functools import cache
from inspect import getattr_static, isfunction
from typing import Any, cast

from core.reference.onboard.faults.catalogue import CATALOGUE
from core.reference.onboard.part import Part
from core.reference.onboard.unit import Build, P


@cache
def _overridden(part: type[Part]) -> dict[str, frozenset[str]]:
    """For each attribute that faults of this function define, their names."""
    faults: dict[str, set[str]] = {}
    for name, (_, flawed) in CATALOGUE.items():
        if issubclass(flawed, part):
            for kind in set(flawed.__mro__) - set(part.__mro__):
                for attribute, value in vars(kind).items():
                    if isfunction(value) or not attribute.startswith("__"):
                        faults.setdefault(attribute, set()).add(name)
    return {attribute: frozenset(names) for attribute, names in faults.items()}


def watching(reached: set[str]) -> Build:
    """Builds a sound on-board that adds to `reached` each fault whose code would have run."""

    def watched(method: Callable[..., Any], faults: frozenset[str]) -> Callable[..., Any]:
        def call(*arguments: Any, **keywords: Any) -> Any:
            reached.update(faults)
            return method(*arguments, **keywords)

        return call

    def build(part: type[P], /) -> type[P]:
        methods = {}
        for attribute, faults in _overridden(cast(type, part)).items():
            plain = getattr_static(part, attribute, None)
            if isfunction(plain):
                methods[attribute] = watched(plain, faults)
            elif plain is not None:
                reached.update(faults)  # Reading a constant or a property leaves no trace.
        return cast(type[P], type(part.__name__, (part,), methods))

    return build

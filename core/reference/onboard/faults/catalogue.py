"""How a fault is declared: a subclass of one function of the on-board that overrides a small method."""

from collections.abc import Callable, Sequence
from typing import TypeVar, cast

from core.errors import InputError, nearest
from core.reference.fault import Fault
from core.reference.onboard.part import Part
from core.reference.onboard.unit import Build, P

Flawed = TypeVar("Flawed", bound=type[Part])

CATALOGUE: dict[str, tuple[Fault, type[Part]]] = {}


def fault(name: str, clause: str, description: str) -> Callable[[Flawed], Flawed]:
    """Enter a class in the catalogue. A bare clause number is one of SUBSET-035."""

    def enter(flawed: Flawed) -> Flawed:
        source = clause if clause.startswith("SUBSET") else f"SUBSET-035 {clause}"
        CATALOGUE[name] = (Fault(name, "onboard", source, description), flawed)
        return flawed

    return enter


def builder(names: Sequence[str]) -> Build:
    for name in names:
        if name not in CATALOGUE:
            raise InputError(f"the reference on-board has no fault {name!r}{nearest(name, CATALOGUE)}")
    chosen = [CATALOGUE[name][1] for name in dict.fromkeys(names)]

    def build(part: type[P], /) -> type[P]:
        flaws = tuple(each for each in chosen if issubclass(each, part))
        return cast(type[P], type("Faulty", flaws, {})) if flaws else part

    return build

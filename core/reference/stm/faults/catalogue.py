"""How a fault is declared: a subclass of the STM that overrides a small method."""

from collections.abc import Callable

from core.reference.fault import Fault
from core.reference.stm.machine import Stm

FAULTY: dict[str, type[Stm]] = {}
DESCRIBED: list[Fault] = []


def fault(name: str, clause: str, description: str) -> Callable[[type[Stm]], type[Stm]]:
    """Enter a class in the catalogue, with "stm-" before its name. A bare clause is one of SUBSET-035."""

    def enter(kind: type[Stm]) -> type[Stm]:
        source = clause if clause.startswith("SUBSET") else f"SUBSET-035 {clause}"
        DESCRIBED.append(Fault(f"stm-{name}", "stm", source, description))
        FAULTY[f"stm-{name}"] = kind
        return kind

    return enter

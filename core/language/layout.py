"""The layout of a packet as a tree, and the notation in which the tables write it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from core.language.variables import Variable

#: Bits that only their owner can read: the body of a supplier packet or a skipped one, and the end of packet 44.
DATA = Variable("DATA", 8, "Bits that the standard leaves to their owner", "", 0, 255, form="hex")


@dataclass(frozen=True)
class Var:
    """One variable. `key` is its name, with _2, _3 added where the name comes again in the same set of values."""

    variable: Variable
    key: str
    computed: bool = False  # NID_PACKET, L_PACKET, counts and lengths: worked out, and not among the values.


@dataclass(frozen=True)
class Conditional:
    """`body` is sent only if the qualifier `key`, in this set of values or an enclosing one, is among `values`."""

    key: str
    values: frozenset[int]
    body: tuple["Node", ...]
    condition: str  # In words, such as "M_LEVEL is 1".


@dataclass(frozen=True)
class Iteration:
    """`count`, then `body` that many times: a list of dicts under `key`."""

    key: str
    count: Var
    maximum: int
    body: tuple["Node", ...]


@dataclass(frozen=True)
class Text:
    """`count`, then that many bytes of UTF-8: a str under `key`."""

    key: str
    count: Var
    maximum: int
    variable: Variable


@dataclass(frozen=True)
class Bytes:
    """`count`, then that many opaque bytes: a str of hex digits under `key`."""

    key: str
    count: Var
    maximum: int
    variable: Variable


@dataclass(frozen=True)
class Rest:
    """Whatever L_PACKET leaves: a str of 0 and 1 under `key`, left out if empty."""

    key: str = "DATA"
    variable: Variable = DATA


Node = Var | Conditional | Iteration | Text | Bytes | Rest

_IF = re.compile(r"if (\w+) (=|!=) ([0-9 ]+)")
_COUNTED = re.compile(r"(repeat|text|bytes) (\w+) by (\w+)(?: max ([0-9]+))?")


def walk(nodes: tuple[Node, ...]) -> Iterator[Node]:
    """Every node of a layout in transmission order, counts included."""
    for node in nodes:
        yield node
        if isinstance(node, Iteration | Text | Bytes):
            yield node.count
        if isinstance(node, Conditional | Iteration):
            yield from walk(node.body)


def parse_layout(source: str, lookup: Callable[[str], Variable]) -> tuple[Node, ...]:
    """Read the notation of CONTRIBUTING.md; ValueError names the line that is wrong."""
    lines = [line.rstrip() for line in source.splitlines() if line.strip()]
    return _block(lines, lookup, Counter(), frozenset())


def _block(
    lines: list[str], lookup: Callable[[str], Variable], used: Counter[str], outer: frozenset[str]
) -> tuple[Node, ...]:
    def var(name: str, computed: bool) -> Var:
        used[name] += 1
        return Var(lookup(name), name if used[name] == 1 else f"{name}_{used[name]}", computed)

    nodes: list[Node] = []
    while lines:
        line = lines.pop(0)
        inner = []
        while lines and lines[0].startswith("  "):
            inner.append(lines.pop(0)[2:])
        if bool(inner) != line.startswith(("if ", "repeat ")):
            raise ValueError(f"wrong indentation after '{line}'")
        if condition := _IF.fullmatch(line):
            name, relation, numbers = condition.groups()
            if name not in used and name not in outer:
                raise ValueError(f"'{line}' comes before its qualifier")
            values = frozenset(map(int, numbers.split()))
            if relation == "!=":
                values = frozenset(lookup(name).span) - values
            words = f"{name} {'is' if relation == '=' else 'is not'} {' or '.join(numbers.split())}"
            nodes.append(Conditional(name, values, _block(inner, lookup, used, outer), words))
        elif counted := _COUNTED.fullmatch(line):
            kind, key, name, limit = counted.groups()
            count = var(name, True)
            maximum = int(limit) if limit else count.variable.maximum
            if kind == "repeat":
                nodes.append(Iteration(key, count, maximum, _block(inner, lookup, Counter(), outer | set(used))))
            else:
                nodes.append((Text if kind == "text" else Bytes)(key, count, maximum, lookup(key)))
        elif line == "rest":
            nodes.append(Rest())
        else:
            nodes.extend(var(name, name in ("NID_PACKET", "L_PACKET")) for name in line.split())
    return tuple(nodes)

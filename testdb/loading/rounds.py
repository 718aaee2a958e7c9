"""The rounds of a `for_each`: the values that each one gives to the steps in it (docs/case-format.md)."""

import re

from testdb.loading.node import Node
from testdb.loading.problem import LimitError

MAX_ROUNDS = 1000
ROUND = "round"
_RANGE = re.compile(r"(-?[0-9]{1,9}) *\.\. *(-?[0-9]{1,9})(?: +by +([1-9][0-9]{0,8}))?")


def rounds_of(given: Node) -> list[dict[str, Node]]:
    """`given` is a table, with a mapping for each round, or a mapping of columns. Raises FileError."""
    if given.items is not None:
        rounds = [row.mapping("a row of for_each") for row in given.items]
        for row, values in zip(given.items, rounds, strict=True):
            if values.keys() != rounds[0].keys():
                raise row.error(f"each row of for_each needs the names of the first: {', '.join(rounds[0])}")
    else:
        columns = {name: _column(node) for name, node in given.mapping("for_each").items()}
        if len({len(column) for column in columns.values()}) > 1:
            lengths = ", ".join(f"{name} has {len(column)}" for name, column in columns.items())
            raise given.error(f"the names of for_each need the same number of values, but {lengths}")
        rounds = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
    if not rounds:
        raise given.error("for_each has no round, so its steps would never run")
    if len(rounds) > MAX_ROUNDS:
        raise _too_many(given)
    return [{ROUND: given.with_text(str(number))} | values for number, values in enumerate(rounds, 1)]


def _column(node: Node) -> list[Node]:
    if node.items is not None:
        return node.items
    found = _RANGE.fullmatch(node.plain.strip()) if isinstance(node.plain, str) else None
    if not found:
        raise node.error("expected a list, or a range such as 1..19 or 0..250 by 10")
    first, last, stride = int(found[1]), int(found[2]), int(found[3] or 1)
    numbers = range(first, last + 1, stride) if first <= last else range(first, last - 1, -stride)
    if len(numbers) > MAX_ROUNDS:
        raise _too_many(node)
    return [node.with_text(str(number)) for number in numbers]


def _too_many(node: Node) -> LimitError:
    return LimitError([node.problem(f"more than the limit of {MAX_ROUNDS} rounds")])

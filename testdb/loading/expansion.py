"""Replace `${name}`, `run:` and `for_each:` by what they stand for. A node keeps the place where it is written."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from core.errors import nearest
from testdb.loading.document import add_entry
from testdb.loading.node import CHARACTERS_PER_NODE, MAX_DEPTH, MAX_NODES, Node
from testdb.loading.problem import FileError
from testdb.loading.rounds import rounds_of

_REFERENCE = re.compile(r"\$\{([^${}]*)\}")
_SUM = re.compile(r"(.+?) *([+-]) *([0-9]{1,9})")
_NUMBER = re.compile(r"-?[0-9]{1,9}")


class UnknownValueError(FileError):
    """In a shared file this is no mistake yet: the case that includes it may give the value."""


@dataclass(frozen=True, slots=True)
class Scope:
    values: Mapping[str, Node]
    outer: "Scope | None" = None
    """Set for the `with` of a run, whose values are read where the run is called."""
    is_round: bool = False

    @property
    def round_values(self) -> dict[str, Node]:
        """Those of all the `for_each` around this place. Messages and balises see them too."""
        outer = self.outer.round_values if self.outer else {}
        return outer | dict(self.values) if self.is_round else outer

    def names(self) -> list[str]:
        return [*self.values, *(self.outer.names() if self.outer else ())]

    def look_up(self, name: str, place: Node) -> "tuple[Node, Scope]":
        """The value, and the scope in which to read the names within it."""
        scope = self
        while scope.outer:
            if name in scope.values:
                return scope.values[name], scope.outer
            scope = scope.outer
        if name not in scope.values:
            if counted := self._counted(name):
                return place.with_text(counted), self
            raise UnknownValueError([place.problem(f"unknown value ${{{name}}}{nearest(name, self.names())}")])
        return scope.values[name], self

    def _counted(self, name: str) -> str | None:
        """Such as `round - 1`, for a number of a `for_each`."""
        found = _SUM.fullmatch(name)
        start = self.round_values.get(found[1]) if found else None
        if found and start and _NUMBER.fullmatch(str(start.plain)):
            return str(int(start.plain) + int(found[2] + found[3]))
        return None


class Expander:
    """Counts its work, so that values which multiply are refused before they are built."""

    def __init__(self) -> None:
        self._work = 0
        self._read_by_runs: set[str] | None = None
        self.rounds: list[dict[str, Node]] = []
        """For each step that `steps` gave, the values of the `for_each` around it."""

    def _spend(self, place: Node, amount: int, depth: int) -> None:
        self._work += amount
        if self._work > MAX_NODES:
            raise place.too_large()
        if depth > MAX_DEPTH:
            raise place.error(f"a value stands for itself, or is nested deeper than the limit of {MAX_DEPTH} levels")

    def follow(self, node: Node, scope: Scope) -> tuple[Node, Scope]:
        """What a scalar that is just `${name}` stands for, with nothing within it replaced."""
        depth = 0
        while node.open and isinstance(node.plain, str) and (whole := _REFERENCE.fullmatch(node.plain)):
            depth += 1
            self._spend(node, 1, depth)
            node, scope = scope.look_up(whole[1].strip(), node)
        return node, scope

    def expand(self, node: Node, scope: Scope, depth: int = 0) -> Node:
        node, scope = self.follow(node, scope)
        self._spend(node, 1 if node.open else node.size, depth)
        if not node.open:
            return node
        if node.items is not None:
            return node.with_items([self.expand(item, scope, depth + 1) for item in node.items])
        if node.entries is not None:
            entries: dict[str, tuple[Node, Node]] = {}
            for key, value in node.entries.values():
                add_entry(entries, self.expand(key, scope, depth + 1), self.expand(value, scope, depth + 1))
            return node.with_entries(entries)
        return self._within_text(node, scope, depth)

    def _within_text(self, node: Node, scope: Scope, depth: int) -> Node:
        def replacement(reference: re.Match[str]) -> str:
            value = self.expand(*scope.look_up(reference[1].strip(), node), depth + 1)
            if not isinstance(value.plain, str):
                raise node.error(f"{reference[0]} is not a text, so it cannot be part of one")
            return value.plain

        if "${" in _REFERENCE.sub("", node.plain):
            raise node.error("a ${ is not closed by }, or has another within it")
        self._spend(node, len(node.plain) // CHARACTERS_PER_NODE, depth)
        return node.with_text(_REFERENCE.sub(replacement, node.plain))

    def steps(self, node: Node, scope: Scope, runs: Mapping[str, Node]) -> Node:
        """The steps with their runs written out, and a number for each that has none."""
        steps, last = [], 0
        for step in self._rows(node, scope, runs, ()):
            if step.entries is not None and "step" not in step.entries:
                step = step.with_entries({"step": (step, step.with_text(str(last + 1)))} | step.entries)
            label = step.get("step")
            if label and (number := re.match(r"[0-9]{1,9}", str(label.plain))):
                last = int(number[0])
            steps.append(step)
        return node.with_items(steps)

    def _rows(self, node: Node, scope: Scope, runs: Mapping[str, Node], callers: tuple[str, ...]) -> Iterator[Node]:
        node, scope = self.follow(node, scope)
        for item in node.sequence(f"the run {callers[-1]}" if callers else "steps"):
            row, row_scope = self.follow(item, scope)
            if row.get("for_each"):
                yield from self._loop(row, row_scope, runs, callers)
                continue
            if not row.get("run") and not row.get("with"):
                self.rounds.append(row_scope.round_values)
                yield self.expand(row, row_scope)
                continue
            call = row.mapping("a run", ("run", "with"))
            if "run" not in call:
                raise row.error("with goes with run")
            named = self.expand(call["run"], row_scope)
            name = named.text("run")
            if name not in runs:
                raise named.error(f"unknown run {name!r}{nearest(name, runs)}")
            if name in callers:
                raise named.error(f"a run cannot contain itself: {' -> '.join((*callers, name))}")
            if len(callers) >= MAX_DEPTH:
                raise row.too_deep()
            given = self.follow(call["with"], row_scope)[0].mapping("with") if "with" in call else {}
            self._spend(row, row.size, 0)
            self._refuse_unread(given, row_scope, runs)
            yield from self._rows(runs[name], Scope(given, row_scope), runs, (*callers, name))

    def _loop(self, row: Node, scope: Scope, runs: Mapping[str, Node], callers: tuple[str, ...]) -> Iterator[Node]:
        loop = row.mapping("a loop", ("for_each", "steps"))
        if "steps" not in loop:
            raise row.error("for_each needs steps")
        if len(callers) >= MAX_DEPTH:
            raise row.too_deep()
        for values in rounds_of(self.expand(loop["for_each"], scope)):
            self._spend(row, len(values), 0)
            yield from self._rows(loop["steps"], Scope(values, scope, is_round=True), runs, (*callers, "for_each"))

    def _refuse_unread(self, given: Mapping[str, Node], scope: Scope, runs: Mapping[str, Node]) -> None:
        """A misspelt name, or one meant for a message, would leave the variant's value or the default in force."""
        if given and self._read_by_runs is None:
            while scope.outer:
                scope = scope.outer
            self._read_by_runs = {name for node in (*runs.values(), *scope.values.values()) for name in names_in(node)}
        for name, value in given.items():
            if name not in (read := self._read_by_runs or ()):
                hint = nearest(name, read) or "; messages and balises do not see the values of with"
                raise value.error(f"no run uses ${{{name}}}{hint}")


@lru_cache(maxsize=4096)
def names_in(node: Node) -> frozenset[str]:
    """Many cases ask this of the same shared runs."""
    if not node.open:
        return frozenset()
    if isinstance(node.plain, str):
        return frozenset(name.strip() for name in _REFERENCE.findall(node.plain))
    parts = node.items or [part for pair in (node.entries or {}).values() for part in pair]
    return frozenset().union(*(names_in(part) for part in parts if part.open))


def round_names_in(node: Node, values: Mapping[str, Node], rounds: Mapping[str, Node]) -> list[str]:
    """The names of `rounds` that a message or a balise group reads, itself or through the file's values."""
    read: set[str] = set()
    waiting = [node]
    while waiting:
        for name in names_in(waiting.pop()) - read:
            read.add(name)
            if name in values and name not in rounds:
                waiting.append(values[name])
    read |= {found[1] for name in read if (found := _SUM.fullmatch(name))}
    return [name for name in rounds if name in read]

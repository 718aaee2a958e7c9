"""The content of a YAML file, in which each value knows where it is written."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core.errors import nearest
from testdb.loading.problem import FileError, LimitError, Problem

MAX_DEPTH = 40
MAX_NODES = 50_000
CHARACTERS_PER_NODE = 100
"""A long text counts as several values, so that the limit holds for memory too."""


@dataclass(slots=True, eq=False)
class Node:
    """Aliases and shared files make one node part of many trees, so none is changed once it is built."""

    path: Path
    line: int
    column: int
    plain: Any
    """A text, None, or a list or dict of such."""
    items: "list[Node] | None" = None
    entries: "dict[str, tuple[Node, Node]] | None" = None
    """The node of each key, and of its value."""
    size: int = 1
    depth: int = 0
    open: bool = False
    """Whether it has a `${name}` anywhere."""

    def problem(self, text: str) -> Problem:
        return Problem(self.path, self.line, self.column, text)

    def error(self, text: str) -> FileError:
        return FileError([self.problem(text)])

    def too_large(self) -> LimitError:
        text = f"more than the limit of {MAX_NODES} values, counting what aliases, runs and ${{}} stand for"
        return LimitError([self.problem(text)])

    def too_deep(self) -> LimitError:
        return LimitError([self.problem(f"nested deeper than the limit of {MAX_DEPTH} levels")])

    def get(self, key: str) -> "Node | None":
        return self.entries[key][1] if self.entries and key in self.entries else None

    def text(self, what: str) -> str:
        if not isinstance(self.plain, str):
            raise self.error(f"{what} needs a text")
        return self.plain

    def sequence(self, what: str) -> "list[Node]":
        if self.items is None:
            raise self.error(f"{what} needs a list, as in [a, b] or on lines that start with '- '")
        return self.items

    def mapping(self, what: str, keys: Collection[str] | None = None) -> "dict[str, Node]":
        if self.entries is None:
            raise self.error(f"{what} needs keys and values, as in 'key: value'")
        if keys is not None and (unknown := self.unknown_keys(keys)):
            raise FileError(unknown)
        return {name: value for name, (_, value) in self.entries.items()}

    def unknown_keys(self, keys: Collection[str]) -> list[Problem]:
        problems: list[Problem] = []
        for name, (key, value) in (self.entries or {}).items():
            if name not in keys and len(problems) < 20:
                hint = nearest(name, keys) or f"; the keys here are {', '.join(keys)}"
                if value.plain is None and any(other.line == key.line for other, _ in self._before(name)):
                    hint = "; within { } a comma ends the value, so put a value that has one in quotes"
                problems.append(key.problem(f"unknown key {name[:80]!r}{hint}"))
        return problems

    def _before(self, name: str) -> "list[tuple[Node, Node]]":
        entries = self.entries or {}
        return list(entries.values())[: list(entries).index(name)][-1:]

    def find(self, place: Iterable[str | int]) -> "tuple[Node, Node]":
        """Follow keys and indices as far as they lead. Returns the last key (or list entry) and its value."""
        key = node = self
        for part in place:
            if node.entries is not None and str(part) in node.entries:
                key, node = node.entries[str(part)]
            elif node.items is not None and isinstance(part, int) and part < len(node.items):
                key = node = node.items[part]
        return key, node

    def blame(self, place: Iterable[str | int]) -> "Node":
        """The node whose line a person should look at."""
        key, node = self.find(place)
        # A block starts on the line below its key, but a substituted value is written somewhere else.
        below = (node.items or node.entries) and node.path == key.path and node.line == key.line + 1
        return key if below else node

    def with_text(self, text: str | None) -> "Node":
        return Node(self.path, self.line, self.column, text, size=1 + len(text or "") // CHARACTERS_PER_NODE)

    def with_items(self, items: "list[Node]") -> "Node":
        return Node(self.path, self.line, self.column, [item.plain for item in items], items)._measured(items)

    def with_entries(self, entries: "dict[str, tuple[Node, Node]]") -> "Node":
        plain = {name: value.plain for name, (_, value) in entries.items()}
        node = Node(self.path, self.line, self.column, plain, None, entries)
        return node._measured([part for pair in entries.values() for part in pair])

    def _measured(self, parts: "list[Node]") -> "Node":
        for part in parts:
            self.size += part.size
            if part.open:
                self.open = True
            if part.depth >= self.depth:
                self.depth = part.depth + 1
        if self.size > MAX_NODES:
            raise self.too_large()
        if self.depth > MAX_DEPTH:
            raise self.too_deep()
        return self

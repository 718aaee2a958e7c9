"""The messages and balise groups that a procedure's steps name."""

from collections.abc import Mapping

from core.errors import nearest
from testdb.loading.expansion import Expander, Scope, round_names_in
from testdb.loading.node import Node
from testdb.loading.problem import Problem
from testdb.loading.validation import MAX_PROBLEMS

# Where a step names a message or a balise group.
_USES = {
    "messages": (("do", "send"), ("expect", "message"), ("expect", "no_message"), ("expect", "tolerates")),
    "balises": (("do", "balises"),),
}
_WORDS = {"messages": "message", "balises": "balise group"}
_LONGEST_VALUE = 20


class Used:
    """One that reads a value of a `for_each` is made anew for each round, under a name that tells the value."""

    def __init__(self, expander: Expander, scope: Scope, known: Mapping[str, Mapping[str, Node]]) -> None:
        self._expander = expander
        self._scope = scope
        self._known = known
        self.tables: dict[str, dict[str, tuple[Node, Node]]] = {table: {} for table in _USES}
        self.unknown: list[Problem] = []

    def in_step(self, step: Node, rounds: dict[str, Node]) -> Node:
        """Note what the step names. Returns it with the names of this round."""
        for table, uses in _USES.items():
            for part, key in uses:
                rows = step.get(part)
                if rows and rows.items and any(row.get(key) for row in rows.items):
                    named = [self._in_row(row, key, table, rounds) for row in rows.items]
                    if rounds:
                        step = _with(step, part, rows.with_items(named))
        return step

    def on_track(self, track: Node) -> None:
        for mark in track.items or ():
            self._in_row(mark, "balises", "balises", {})

    def _in_row(self, row: Node, key: str, table: str, rounds: dict[str, Node]) -> Node:
        use, known, used = row.get(key), self._known[table], self.tables[table]
        if use is None or not isinstance(use.plain, str):
            return row
        if use.plain not in known:
            if len(self.unknown) < MAX_PROBLEMS:
                self.unknown.append(use.problem(f"unknown {_WORDS[table]} {use.plain!r}{nearest(use.plain, known)}"))
            return row
        written = known[use.plain]
        read = round_names_in(written, self._scope.values, rounds) if rounds else []
        if not read:
            if use.plain not in used:
                content = self._expander.expand(written, self._scope)
                used[use.plain] = content, content
            return row
        content = self._expander.expand(written, Scope(rounds, self._scope, is_round=True))
        told = ", ".join(f"{name} {str(rounds[name].plain)[:_LONGEST_VALUE]}" for name in read)
        name, number = f"{use.plain} ({told})", 1
        while used.setdefault(name, (content, content))[1].plain != content.plain:
            number += 1
            name = f"{use.plain} ({told}, number {number})"
        return _with(row, key, use.with_text(name))


def _with(node: Node, key: str, value: Node) -> Node:
    entries = node.entries or {}
    return node.with_entries(entries | {key: (entries[key][0], value)})

"""Make the procedure of an execution: fill in variant and profile, then check all of it."""

from collections.abc import Iterator
from dataclasses import replace

from core.engine.consistency import mistakes
from core.engine.procedure import Procedure
from core.errors import nearest
from core.profile import PlayedStm, Profile
from core.trace.frames import Side
from testdb.loading.execution import Execution
from testdb.loading.expansion import Expander, Scope
from testdb.loading.node import Node
from testdb.loading.problem import FileError, Problem
from testdb.loading.validation import MAX_PROBLEMS, validate

# Where a step names a message or a balise group.
_USES = {
    "messages": (("do", "send"), ("expect", "message"), ("expect", "no_message"), ("expect", "tolerates")),
    "balises": (("do", "balises"),),
}
_TRUE = ("true", "yes", "on", "y", "t", "1")


def bind(execution: Execution, profile: Profile) -> Procedure:
    """Raises FileError."""
    try:
        node, unknown = _assemble(execution, profile)
        procedure = validate(Procedure, node)
        problems = unknown or [
            node.blame(error.place).problem(str(error))
            for error in mistakes(procedure, profile.delays_of(execution.identity))[:MAX_PROBLEMS]
        ]
        if problems := problems + list(_unknown_rules(node)):
            raise FileError(problems)
    except FileError as error:
        raise type(error)(
            problem if problem.path == execution.path else replace(problem, case=execution.case)
            for problem in error.problems
        ) from None
    return procedure


def _assemble(execution: Execution, profile: Profile) -> tuple[Node, list[Problem]]:
    """The node that the model reads, and the names in its steps that nothing has."""
    root, expander = execution.root, Expander()
    side_key, given = root.find([execution.side])
    written, _ = expander.follow(given, Scope(execution.values))
    scope = Scope(_cast(written, Scope(execution.values), profile, execution.side) | execution.values)
    entries: dict[str, tuple[Node, Node]] = {}

    def put(key: str, value: Node) -> None:
        entries[key] = value, value

    for name, (key, value) in (written.entries or {}).items():
        if name == "steps":
            entries[name] = key, expander.steps(value, scope, execution.parts.tables["runs"])
        elif name not in ("variants", "notes"):
            entries[name] = key, expander.expand(value, scope)
    for name, (key, value) in (root.entries or {}).items():
        if name in ("title", "purpose", "source"):
            entries[name] = key, expander.expand(value, scope)
    for name in ("case", "side", "variant", "origin", "identity"):
        put(name, root.with_text(getattr(execution, name)))
    holders = [root, written, *(document.root for document in list(execution.parts.documents.values())[1:])]
    lists = [expander.expand(notes, scope) for holder in holders if (notes := holder.get("notes"))]
    put("notes", root.with_items([note for notes in lists for note in notes.sequence("notes")]))
    unknown: list[Problem] = []
    for table, uses in _USES.items():
        known, used = execution.parts.tables[table], {}
        for use in _names_used(entries["steps"][1] if "steps" in entries else root, uses):
            if use.plain not in known:
                what = "message" if table == "messages" else "balise group"
                if len(unknown) < MAX_PROBLEMS:
                    unknown.append(use.problem(f"unknown {what} {use.plain!r}{nearest(use.plain, known)}"))
            elif use.plain not in used:
                content = expander.expand(known[use.plain], scope)
                used[use.plain] = content, content
        put(table, root.with_entries(used))
    return side_key.with_entries(entries), unknown


def _names_used(steps: Node, uses: tuple[tuple[str, str], ...]) -> Iterator[Node]:
    for step in steps.items or ():
        for part, key in uses:
            rows = step.get(part)
            for row in (rows and rows.items) or ():
                if (name := row.get(key)) and isinstance(name.plain, str):
                    yield name


def _cast(procedure: Node, scope: Scope, profile: Profile, side: Side) -> dict[str, Node]:
    """`${X}`, `${X.hex}` and `${X.name}` for each STM of the starting conditions."""
    expander, stms = Expander(), procedure
    for part in ("start", "stms"):
        if (inner := stms.get(part)) is None:
            hint = nearest(part, stms.mapping("start"))
            raise stms.error(f"{part} is missing" + (", or its key is misspelt" if hint else ""))
        stms, _ = expander.follow(inner, scope)
    stms.mapping("stms")
    roles, places = {}, {}
    for key, value in (stms.entries or {}).values():
        role = expander.expand(key, scope).text("the name of an STM")
        ker = expander.follow(value, scope)[0].get("ker")
        roles[role] = ker is not None and str(expander.expand(ker, scope).plain).lower() in _TRUE
        places[role] = key
    cast = profile.cast(roles)
    # A profile with too few STMs is no mistake of the case. The run says so, and needs a procedure to show.
    spare = (nid for nid in range(254, -1, -1) if all(stm.nid_stm != nid for stm in profile.stms))
    values: dict[str, Node] = {}
    for role, place in places.items():
        stm = cast.get(role) or PlayedStm.model_construct(nid_stm=next(spare, 0), name=role)
        nid_stm = profile.nid_stm if side == "stm" and profile.nid_stm is not None else stm.nid_stm
        values |= {role: place.with_text(str(nid_stm)), f"{role}.name": place.with_text(stm.name)}
        values[f"{role}.hex"] = place.with_text(f"{nid_stm:02x}")
    return values


def _unknown_rules(procedure: Node) -> Iterator[Problem]:
    provokes = procedure.get("provokes")
    if provokes and provokes.items:
        from core.monitor import RULES  # Few cases provoke a rule, so few runs of `check` need the monitor.

        for rule in provokes.items[:MAX_PROBLEMS]:
            if rule.plain not in RULES:
                yield rule.problem(f"unknown monitor rule {rule.plain!r}{nearest(rule.plain, RULES)}")

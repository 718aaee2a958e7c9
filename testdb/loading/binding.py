"""Make the procedure of an execution: fill in variant and profile, then check all of it."""

from collections.abc import Iterator
from dataclasses import replace

from core.engine.consistency import mistakes
from core.engine.procedure import Procedure
from core.errors import nearest
from core.profile import Fitting, PlayedStm, Profile
from core.trace.frames import Side
from testdb.loading.execution import Execution
from testdb.loading.expansion import Expander, Scope
from testdb.loading.node import Node
from testdb.loading.problem import FileError, Problem
from testdb.loading.used import Used
from testdb.loading.validation import MAX_PROBLEMS, validate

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


def assembled(execution: Execution, profile: Profile) -> Node:
    """What `bind` reads, in which each value knows the line that it came from. Raises FileError."""
    return _assemble(execution, profile)[0]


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
    steps_key, steps = entries.get("steps", (root, root))
    used = Used(expander, scope, execution.parts.tables)
    if steps.items is not None:
        rows = [used.in_step(step, values) for step, values in zip(steps.items, expander.rounds, strict=True)]
        entries["steps"] = steps_key, steps.with_items(rows)
    if "track" in entries:
        used.on_track(entries["track"][1])
    for table, found in used.tables.items():
        put(table, root.with_entries(found))
    return side_key.with_entries(entries), used.unknown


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
        roles[role] = _fitting(value, scope, expander)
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


def _fitting(written: Node, scope: Scope, expander: Expander) -> Fitting:
    stm, scope = expander.follow(written, scope)
    given = {name: entry for name, entry in (stm.entries or {}).items() if name in Fitting.model_fields}
    try:
        return validate(Fitting, expander.expand(stm.with_entries(given), scope))
    except FileError:
        # It names the STM that is yet to be chosen, or has a mistake that the procedure's validation will tell.
        ker = stm.get("ker")
        is_ker = ker is not None and str(expander.expand(ker, scope).plain).lower() in _TRUE
        return Fitting(ker=is_ker, dmi="none that is installed")


def _unknown_rules(procedure: Node) -> Iterator[Problem]:
    provokes = procedure.get("provokes")
    if provokes and provokes.items:
        from core.monitor import RULES  # Few cases provoke a rule, so few runs of `check` need the monitor.

        for rule in provokes.items[:MAX_PROBLEMS]:
            if rule.plain not in RULES:
                yield rule.problem(f"unknown monitor rule {rule.plain!r}{nearest(rule.plain, RULES)}")

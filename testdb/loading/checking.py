"""Find every mistake of a file without running it."""

from collections.abc import Callable, Iterator
from functools import partial

from core.engine.message import Message, Telegram
from core.engine.pattern import PlacedError
from core.engine.procedure import Note, Step
from core.profile import Profile
from testdb.loading.execution import Execution
from testdb.loading.expansion import Expander, Scope, UnknownValueError
from testdb.loading.files import Document, Parts
from testdb.loading.node import Node
from testdb.loading.problem import FileError, LimitError, Problem
from testdb.loading.validation import MAX_PROBLEMS, validate


def problems_of(document: Document, parts: Parts, executions: list[Execution]) -> list[Problem]:
    """Bind each execution, then look at what the file defines, since no execution may use it yet."""
    profile = Profile()
    problems: dict[Problem, None] = {}
    checks: list[Callable[[], object]] = [partial(each.bind, profile) for each in executions]
    for check in (*checks, *_definitions(document, parts)):
        try:
            check()
        except FileError as error:
            lines = {(problem.path, problem.line) for problem in problems}
            problems |= {each: None for each in error.problems if (each.path, each.line) not in lines}
            if isinstance(error, LimitError) or len(problems) >= MAX_PROBLEMS:
                break
    return list(problems)


def _definitions(document: Document, parts: Parts) -> Iterator[Callable[[], None]]:
    expander, scope = Expander(), Scope(parts.tables["values"])

    def alone(check: Callable[[Node], object], node: Node) -> None:
        try:
            node = expander.expand(node, scope)
        except UnknownValueError:
            return  # It is judged with the case that gives the value.
        try:
            check(node)
        except PlacedError as error:
            raise node.blame(error.place).error(str(error)) from None
        except ValueError as error:
            raise node.error(str(error)) from None

    for table, check in (("messages", _message), ("balises", _balises)):
        if named := document.root.get(table):
            yield from (partial(alone, check, node) for node in named.mapping(table).values())
    if notes := document.root.get("notes"):
        yield partial(alone, lambda node: [validate(Note, note) for note in node.sequence("notes")], notes)
    if runs := document.root.get("runs"):
        for run in runs.mapping("runs").values():
            if run.items is None:
                yield partial(alone, lambda node: node.sequence("a run"), run)
            yield from (partial(alone, _step, step) for step in run.items or () if not step.open)


def _message(node: Node) -> object:
    message = validate(Message, node)
    return message.compiled if message.hex is None else message.encode(0)


def _balises(node: Node) -> None:
    group = node.sequence("a balise group")
    for position, balise in enumerate(group):
        try:
            validate(Telegram, balise).encode(position, len(group), 0)
        except ValueError as error:
            raise PlacedError((position, *getattr(error, "place", ())), str(error)) from None


def _step(node: Node) -> None:
    if node.get("run"):
        node.mapping("a run", ("run", "with"))
    elif node.get("for_each"):
        node.mapping("a loop", ("for_each", "steps"))
    else:
        node.mapping("a step")
        validate(Step, node.with_entries({"step": (node, node.with_text("1"))} | (node.entries or {})))

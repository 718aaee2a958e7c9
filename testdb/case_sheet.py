"""An execution written out in the columns of the standard's tables, to be laid beside them and checked row by row."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from core.engine.message import Message
from core.engine.planning import make_plan
from core.engine.procedure import Procedure
from core.language import decode_message
from core.profile import Profile
from core.trace.plan import Plan, PlannedStep
from testdb.library import Execution
from testdb.loading.binding import assembled
from testdb.loading.node import Node

COLUMNS = (
    *("Step", "Description", "Input I/F", "Input time", "Input action"),
    *("Output I/F", "Output time limit", "Output action", "Source"),
)


class SheetRow(NamedTuple):
    """One line of a step. A step has as many as it has outputs, and its inputs stand in the first."""

    step: str
    description: str
    input_interface: str
    input_time: str
    input_action: str
    output_interface: str
    output_limit: str
    output_action: str
    source: str
    """File and line."""


class Definition(NamedTuple):
    """A message or a balise group with its values as they are written."""

    title: str
    lines: list[str]
    source: str


@dataclass(frozen=True, slots=True)
class Sheet:
    plan: Plan
    rows: list[SheetRow]
    definitions: list[Definition]


def sheet_of(execution: Execution, profile: Profile) -> Sheet:
    """Raises InputError."""
    procedure, node = execution.bind(profile), assembled(execution, profile)
    plan, folder = make_plan(procedure, profile), execution.path.parent
    steps = zip(plan.steps, node.find(["steps"])[1].sequence("steps"), strict=True)
    rows = [row for step, written in steps for row in _rows(step, written, folder)]
    return Sheet(plan, rows, list(_definitions(procedure, node, folder)))


def _place(node: Node, folder: Path) -> str:
    return f"{Path(os.path.relpath(node.path, folder)).as_posix()}:{node.line}"


def _rows(step: PlannedStep, written: Node, folder: Path) -> Iterator[SheetRow]:
    expected = written.get("expect")
    head = step.label, step.text, step.interface, step.at, "; ".join(step.inputs)
    if not step.checks:
        yield SheetRow(*head, "", "", "", _place(written, folder))
    for index, (check, node) in enumerate(zip_longest(step.checks, (expected and expected.items) or ())):
        output = check.text + _pattern(node) + (f" [{check.clause}]" if check.clause else "")
        places = [written, node] if index == 0 else [node]
        source = " ".join(dict.fromkeys(_place(each, folder) for each in places))
        yield SheetRow(*head, check.interface, check.limit, output, source)
        head = "", "", "", "", ""


def _pattern(expectation: Node) -> str:
    """What is really compared, since the words of a `text` could say anything."""
    given = expectation.plain
    if "text" not in given or "message" in given or "no_message" in given:
        return ""
    told = ("text", "clause", "within", "not_before", "for", "until", "time")
    return " " + _flow({key: value for key, value in given.items() if key not in told})


def _definitions(procedure: Procedure, node: Node, folder: Path) -> Iterator[Definition]:
    for name, written in node.find(["messages"])[1].mapping("messages").items():
        message = procedure.messages[name]
        lines = [_flow(packet)[1:-1] for packet in message.packets] or [f"hex: {message.hex}"]
        title = f"Message {name}, on {message.connection}{_lengths(message)}"
        yield Definition(title, lines, _place(written, folder))
    for name, written in node.find(["balises"])[1].mapping("balises").items():
        lines = []
        for number, balise in enumerate(procedure.balises[name], 1):
            lines.append(f"balise {number}: {_flow(balise.header)}")
            lines += [f"  {_flow(packet)[1:-1]}" for packet in balise.packets]
        yield Definition(f"Balise group {name}", lines, _place(written, folder))


def _lengths(message: Message) -> str:
    """As the bench would send it. A message with conditions has no one length."""
    with suppress(ValueError):
        decoded = decode_message(message.encode(0))
        packets = ", ".join(str(packet.bits) for packet in decoded.packets)
        return f"; L_MESSAGE {len(decoded.data)}, L_PACKET {packets}"
    return ""


def _flow(value: Any) -> str:
    """On one line, as YAML writes it."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, str) and re.fullmatch(r"[\w.+-]+( [\w.+-]+)*", value):
        return value
    return json.dumps(value, ensure_ascii=False)

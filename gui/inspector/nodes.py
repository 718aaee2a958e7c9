"""An event or a message as a tree of named values."""

from dataclasses import dataclass, field, fields, is_dataclass
from itertools import groupby
from typing import Any

from core.clock import Time, format_time
from core.language import Decoded, Field, Packet, visible
from core.trace.events import CheckJudged, Event, ExecutionStarted, Source, Traffic
from core.trace.frames import FrameError, Kind

MAX_CHILDREN = 500
_LONGEST = 1000
_BYTEWISE = ("text", "narrow-text", "hex")
_INSTANTS = ("opened", "deadline")
_NAMES = {"nid_stm": "NID_STM", "opened": "watched from"}
_DURATIONS = ("measured", "delay_measured", "uncertainty")


@dataclass(slots=True)
class Node:
    name: str
    value: str = ""
    meaning: str = ""
    bits: range = range(0)
    subject: Field | Packet | None = None
    """What a filter can be made from."""
    note: str = ""
    wrong: bool = False
    children: list["Node"] = field(default_factory=list)


def message_of(event: Event) -> Decoded | None:
    body = event.body
    return body.frame.decoded if isinstance(body, Traffic) and body.frame.kind in (Kind.DATA, Kind.BALISE) else None


def message_nodes(message: Decoded) -> list[Node]:
    header = message.header_fields
    end = header[-1].start + header[-1].bits if header else 0
    nodes = [Node("Header", bits=range(end), children=[_variable([each]) for each in header])]
    for packet in message.packets:
        end = packet.start + packet.bits
        node = Node(packet.name, "", packet.title, range(packet.start, end), packet, wrong=not packet.complete)
        node.children = _level(list(packet.fields), 0)
        nodes.append(node)
    if (rest := 8 * len(message.data) - end) > 0:
        nodes.append(
            Node("Padding" if rest < 8 and message.ok else "Not read", "", f"{rest} bits", range(end, end + rest))
        )
    return nodes


def _level(own: list[Field], depth: int) -> list[Node]:
    """A field's path is its key, after a list's key and an index for each iteration around it."""
    nodes = []
    for place, group in groupby(own, lambda each: each.path[depth : depth + 2]):
        run = list(group)
        if len(place) == 2 and isinstance(place[1], int) and len(run[0].path) > depth + 2:
            name = f"{str(place[0]).removesuffix('s').replace('_', ' ').capitalize()} {place[1] + 1}"
            nodes.append(Node(name, bits=_bits(run), children=_level(run, depth + 2)))
        elif run[0].variable.form in _BYTEWISE:
            nodes.append(_variable(run))
        else:
            nodes += [_variable([each]) for each in run]
    return nodes


def _bits(run: list[Field]) -> range:
    return range(run[0].start, run[-1].start + run[-1].bits)


def _variable(run: list[Field]) -> Node:
    first, variable = run[0], run[0].variable
    node = Node(first.name, bits=_bits(run), subject=first, note=f"{variable.description} ({variable.clause})")
    if variable.form in _BYTEWISE and first.bits == 8:
        data = bytes(each.raw for each in run)
        node.value = f"{len(data)} B"
        node.meaning = (
            data.hex(" ") if variable.form == "hex" else f'"{visible(data.decode("utf-8", "surrogateescape"))}"'
        )
        return node
    node.value, node.wrong = str(first.value), not variable.is_legal(first.value)
    node.meaning = variable.description if first.meaning == node.value else first.meaning
    if variable.parts and first.value not in variable.labels:
        node.children = [
            Node(name, "", text or "reserved", node.bits) for name, text in variable.split(first.value).items()
        ]
    return node


def event_nodes(event: Event, origin: Time) -> list[Node]:
    """For all but messages and telegrams. A signal is shown as it was sent, without defaults.

    Instants count from `origin`, as in the other views.
    """
    body = event.body
    if isinstance(body, Traffic):
        frame = body.frame
        if frame.kind not in (Kind.SIGNAL, Kind.HELLO):
            return [Node("NID_STM", str(frame.nid_stm)), Node("SAP", str(frame.sap))]
        try:
            return _value("", frame.json()).children
        except FrameError as error:
            return [Node("Payload", visible(str(error)), wrong=True)]
    if isinstance(body, Source):
        return [
            Node(str(number), visible(line)) for number, line in enumerate(body.text.splitlines()[:MAX_CHILDREN], 1)
        ]
    if isinstance(body, ExecutionStarted):
        return _value("", dict(body.plan.start)).children
    content = _content(body)
    if isinstance(body, CheckJudged):
        content = {name: value for name, value in content.items() if name not in ("fields", "key")}
        content["events"] = ", ".join(map(str, body.events))
    for name in _INSTANTS + _DURATIONS:
        if content.get(name) is not None:
            content[name] = format_time(content[name] - origin * (name in _INSTANTS))
    return _value(
        "",
        {
            _NAMES.get(name, name.replace("_", " ")): value
            for name, value in content.items()
            if value not in (None, "", ())
        },
    ).children


def _content(record: Any) -> dict[str, Any]:
    return {each.name: getattr(record, each.name) for each in fields(record)}


def _value(name: str, value: Any) -> Node:
    name = visible(name[:_LONGEST])
    if is_dataclass(value):
        value = _content(value)
    if isinstance(value, list | tuple):
        value = {f"[{index}]": each for index, each in enumerate(value)}
    if not isinstance(value, dict):
        text = "none" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
        return Node(name, visible(text[:_LONGEST]))
    children = [_value(str(key), each) for key, each in list(value.items())[:MAX_CHILDREN]]
    if len(value) > MAX_CHILDREN:
        children.append(Node("…", f"{len(value) - MAX_CHILDREN} more"))
    return Node(name, "" if children else "empty", children=children)

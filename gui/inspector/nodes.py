"""An event as a tree of named values."""

from dataclasses import fields, is_dataclass
from typing import Any

from core.clock import Time, format_time
from core.language import Decoded, visible
from core.trace.events import CheckJudged, Event, ExecutionStarted, Source, Traffic
from core.trace.frames import FrameError, Kind
from core.views.nodes import Node

MAX_CHILDREN = 500
_LONGEST = 1000
_INSTANTS = ("opened", "deadline")
_NAMES = {"nid_stm": "NID_STM", "opened": "watched from"}
_DURATIONS = ("measured", "delay_measured", "uncertainty")


def message_of(event: Event) -> Decoded | None:
    body = event.body
    return body.frame.decoded if isinstance(body, Traffic) and body.frame.kind in (Kind.DATA, Kind.BALISE) else None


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

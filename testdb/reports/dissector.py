"""A Wireshark dissector in Lua: our packet tables as Lua data, and a fixed reader of them from the templates."""

from collections.abc import Iterable, Mapping
from typing import IO

from core.language import (
    MESSAGE_HEADER,
    TELEGRAM_HEADER,
    Bytes,
    Conditional,
    Iteration,
    Node,
    Rest,
    Text,
    Var,
    Variable,
    packet_def,
    variable,
    walk,
)
from core.layers import exported, sll, stations
from core.trace.frames import Kind, Sap, sap_name
from core.version import VERSION
from resources import read_text
from testdb.reports.job import Job

_PLACE = "-- TABLES\n"
_BUS_SAPS = stations.CONNECTION_SAPS | stations.MULTICAST_SAPS


def write(_job: Job, file: IO[bytes]) -> None:
    file.write(dissector().encode("utf-8"))


def dissector() -> str:
    tables = [
        f"local VERSION = {_string(VERSION)}",
        f"local KINDS = {_labels({kind.value: kind.name for kind in Kind})}",
        f"local SAPS = {_labels({sap.value: sap_name(sap) for sap in Sap})}",
        f"local CONTENTS = {_labels(dict(enumerate(exported.CONTENTS)))}",
        f"local SENDERS = {_labels(dict(enumerate(exported.SENDERS)))}",
        f"local STATUSES = {_labels(dict(enumerate(exported.STATUSES)))}",
        f"local BUS_SAPS = {_labels({sap: stations.function_name(sap) for sap in sorted(_BUS_SAPS)})}",
        f"local COMMANDS = {_labels(sll.COMMAND_NAMES)}",
        f"local REASONS = {_labels(sll.REASONS)}",
        f"local MESSAGE = {_language(False)}",
        f"local TELEGRAM = {_language(True)}",
    ]
    link = read_text("templates/dissector.lua").replace(_PLACE, "\n".join(tables) + "\n", 1)
    return link + "\n" + read_text("templates/dissector-bus.lua")


def _language(telegram: bool) -> str:
    header = tuple(Var(variable(name, telegram), name) for name in (TELEGRAM_HEADER if telegram else MESSAGE_HEADER))
    packets = [packet_def(nid, telegram) for nid in range(256)]
    nodes = [*header, *(node for packet in packets for node in walk(packet.layout))]
    variables = {node.variable.name: node.variable for node in nodes if isinstance(node, Var | Text | Bytes | Rest)}
    lines = [
        f"  header = {_layout(header)},",
        "  variables = {",
        *(f"    {_variable(each)}," for _, each in sorted(variables.items())),
        "  },",
        "  packets = {",
        *(f"    [{p.nid}] = {{{_string(p.name)}, {_string(p.title)}, {_layout(p.layout)}}}," for p in packets),
        "  },",
    ]
    return "\n".join(["{", *lines, "}"])


def _variable(each: Variable) -> str:
    parts = _list(f"{{{_string(p.name)}, {p.bits}, {_list(map(_string, p.values))}}}" for p in each.parts)
    entries = {
        "name": _string(each.name),
        "bits": str(each.bits),
        "about": _string(f"{each.description} ({each.clause})"),
        "signed": "true" if each.signed else "",
        "labels": _labels(each.labels) if each.labels else "",
        "form": _string(each.form) if each.form else "",
        "unit": _string(each.unit) if each.unit else "",
        "step": repr(each.step) if each.unit else "",
        "parts": parts if each.parts else "",
    }
    return _list(f"{key} = {value}" for key, value in entries.items() if value)


def _layout(nodes: tuple[Node, ...]) -> str:
    return _list(map(_node, nodes))


def _node(node: Node) -> str:
    match node:
        case Var():
            return _list(['"var"', _string(node.variable.name), _string(node.key)])
        case Conditional():
            values = _list(f"[{value}] = true" for value in sorted(node.values))
            return _list(['"if"', _string(node.key), values, _layout(node.body)])
        case Iteration():
            return _list(['"repeat"', _string(node.count.variable.name), _string(node.key), _layout(node.body)])
        case Text() | Bytes():
            kind = '"text"' if isinstance(node, Text) else '"bytes"'
            return _list([kind, _string(node.count.variable.name), _string(node.variable.name)])
        case Rest():
            return _list(['"rest"', _string(node.variable.name)])


def _labels(labels: Mapping[int, str]) -> str:
    return _list(f"[{value}] = {_string(label)}" for value, label in labels.items())


def _list(items: Iterable[str]) -> str:
    return "{" + ", ".join(items) + "}"


def _string(text: str) -> str:
    plain = (chr(byte) if 32 <= byte < 127 and byte not in b'"\\' else f"\\{byte:03d}" for byte in text.encode("utf-8"))
    return f'"{"".join(plain)}"'

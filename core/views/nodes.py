"""A message as a tree of named values, each with its bits."""

from dataclasses import dataclass, field
from itertools import groupby

from core.language import Decoded, Field, Packet, visible

_BYTEWISE = ("text", "narrow-text", "hex")


@dataclass(slots=True)
class Node:
    name: str
    value: str = ""
    meaning: str = ""
    bits: range = range(0)
    subject: Field | Packet | None = None
    """What a filter can be made from."""
    filter: str = ""
    """For a field of a lower layer, the filter that finds its like."""
    note: str = ""
    wrong: bool = False
    children: list["Node"] = field(default_factory=list)


def message_nodes(message: Decoded) -> list[Node]:
    header = message.header_fields
    end = header[-1].start + header[-1].bits if header else 0
    nodes = [Node("Header", bits=range(end), children=[_variable([each]) for each in header])] if header else []
    for packet in message.packets:
        end = packet.start + packet.bits
        node = Node(packet.name, "", packet.title, range(packet.start, end), packet, wrong=not packet.complete)
        node.children = _level(list(packet.fields), 0)
        nodes.append(node)
    if (rest := 8 * len(message.data) - end) > 0:
        # A record is filled to whole bytes, and so is the test message around it.
        skipped = any(each.code == "skipped-packet" for each in message.findings)
        filled = message.ok and (rest < 8 or not (header or skipped))
        nodes.append(Node("Padding" if filled else "Not read", "", f"{rest} bits", range(end, end + rest)))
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
    if variable.flags or variable.form == "characters":
        node.value, node.meaning = f"{first.raw:#x}" if first.bits <= 32 else "", first.meaning
        return node
    node.value, node.wrong = str(first.value), not variable.is_legal(first.value)
    node.meaning = variable.description if first.meaning == node.value else first.meaning
    if variable.parts and first.value not in variable.labels:
        node.children = [
            Node(name, "", text or "reserved", node.bits) for name, text in variable.split(first.value).items()
        ]
    return node

"""Write the profile form as YAML, and remember which field each line came from.

The loader then judges the text, so the form has no rules of its own. So a key given twice is written twice.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import yaml

Marker: TypeAlias = Callable[[str], None]
"""Shows a problem at its field."""

_PLAIN = {"int": "0|[1-9][0-9]*", "bool": "true|false"}


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    mark: Marker | None = None


@dataclass(frozen=True, slots=True)
class Items:
    items: "list[Value]"


Pairs: TypeAlias = "list[tuple[Word | str, Value]]"
Value: TypeAlias = "Word | Items | Pairs"


def given(pairs: Pairs) -> Pairs:
    """Without the fields that were left empty."""
    return [(key, value) for key, value in pairs if (value.text if isinstance(value, Word) else value)]


def kept(content: Mapping[str, object]) -> Pairs:
    """Plain data, to be written as they are."""
    return [(key, _kept(value)) for key, value in content.items()]


def _kept(value: object) -> Value:
    if isinstance(value, dict):
        return kept(value)
    if isinstance(value, list):
        return Items([_kept(item) for item in value])
    return Word(str(value).lower() if isinstance(value, bool) else str(value))


def write(pairs: Pairs) -> tuple[str, dict[int, Marker]]:
    """The text, and the marker of each line from 1."""
    text = yaml.serialize(_node(pairs), allow_unicode=True, width=10_000)
    markers: dict[int, Marker] = {}
    if written := yaml.compose(text, yaml.BaseLoader):
        _locate(pairs, written, markers)
    return text, markers


def has_comments(text: str) -> bool:
    return bool(re.search(r"(?<!\S)#", re.sub(r"""'[^'\n]*'|"[^"\n]*\"""", "", text)))


def _node(value: "Value | str") -> yaml.Node:
    if isinstance(value, list):
        return yaml.MappingNode("tag:yaml.org,2002:map", [(_node(key), _node(inner)) for key, inner in value])
    if isinstance(value, Items):
        return yaml.SequenceNode("tag:yaml.org,2002:seq", [_node(item) for item in value.items])
    text = value if isinstance(value, str) else value.text
    kind = next((kind for kind, pattern in _PLAIN.items() if re.fullmatch(pattern, text)), "str")
    return yaml.ScalarNode(f"tag:yaml.org,2002:{kind}", text)


def _locate(value: "Value | str", node: yaml.Node, markers: dict[int, Marker]) -> None:
    if isinstance(value, list):
        for (key, inner), (key_node, inner_node) in zip(value, node.value, strict=True):
            _locate(inner, inner_node, markers)
            _locate(key, key_node, markers)
    elif isinstance(value, Items):
        for item, item_node in zip(value.items, node.value, strict=True):
            _locate(item, item_node, markers)
    elif isinstance(value, Word) and value.mark:
        markers.setdefault(node.start_mark.line + 1, value.mark)

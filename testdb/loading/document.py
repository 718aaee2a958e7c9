"""Parse YAML into nodes. Only the parser's events are used: no scalar gets a type and no tag makes an object."""

import re
from pathlib import Path
from typing import Any

import yaml

from core.errors import nearest
from testdb.loading.node import CHARACTERS_PER_NODE, MAX_DEPTH, MAX_NODES, Node
from testdb.loading.problem import FileError, Problem
from testdb.loading.text import tidy

FORMAT = 1

_Parser: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_CURLY_QUOTES = "“”„‘’«»"
_TAGS = (None, "tag:yaml.org,2002:str")


def parse(text: str, path: Path) -> Node:
    """The one mapping that the file holds, if this release knows its format. Raises FileError."""
    text = tidy(text, path)
    try:
        root = _Builder(text, path).document()
    except yaml.MarkedYAMLError as error:
        raise FileError([_explain(error, text, path)]) from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise FileError([Problem(path, 1, 1, f"this is not YAML: {' '.join(str(error).split())}")]) from None
    if given := root.mapping("the file").get("format"):
        _check_format(given)
    return root


def _check_format(given: Node) -> None:
    word = given.text("format")
    if word == str(FORMAT):
        return
    if re.fullmatch(r"[0-9]{1,9}", word) and int(word) > FORMAT:
        raise given.error(f"this file has format {word}, and this release reads format {FORMAT}: update STM Bench")
    raise given.error(f"format must be {FORMAT}, not {word[:40]!r}")


def _explain(error: yaml.MarkedYAMLError, text: str, path: Path) -> Problem:
    mark, start = error.problem_mark, error.context_mark
    cause = error.problem or ""
    if start and (not mark or "expected ':'" in cause or "end of stream" in cause):
        mark = start
    lines = text.rstrip("\n").split("\n")
    number, column = (min(mark.line, len(lines) - 1), mark.column) if mark else (0, 0)
    line = lines[number]
    if re.match(r"[ -]*\t", line):
        cause = "a tab cannot indent YAML: use spaces"
    elif line.lstrip().startswith("```"):
        cause = "``` marks a block of Markdown and is not YAML: remove this line and its partner"
    elif "nesting depth" in cause:
        cause = f"nested deeper than the limit of {MAX_DEPTH} levels"
    elif line[max(column - 1, 0) :].startswith("${"):
        name = line[column - 1 :].partition("}")[0]
        cause = f'within {{ }} or [ ], a value with {name}}} needs quotes around it, as in "{name}}}"'
    elif "mapping values are not allowed" in cause:
        cause = "unexpected ':'; check the indentation and the line above, or put a text that has ': ' in quotes"
    elif "expected ':'" in cause:
        cause = "expected 'key: value', with a space after the colon"
    elif "end of stream" in cause:
        cause = "this quote is never closed"
    elif "escape" in cause or "hexdecimal" in cause or "hexadecimal" in cause:
        cause = "a backslash within double quotes starts an escape: use single quotes"
    elif start and "flow" in (error.context or "") and "expected ','" in cause:
        number, column = start.line, start.column
        cause = "this bracket is not closed, or a comma or quotes are missing within it"
    elif "block" in (error.context or ""):
        cause = f"this does not fit the lines above ({cause}): check its indentation and quotes"
    else:
        cause = f"this is not YAML: {cause}"
    return Problem(path, number + 1, column + 1, cause)


class _Builder:
    def __init__(self, text: str, path: Path) -> None:
        self._next = _Parser(text).get_event
        self._path = path
        self._anchors: dict[str, Node] = {}
        self._count = 0

    def document(self) -> Node:
        root = None
        while not isinstance(event := self._next(), yaml.StreamEndEvent):
            if isinstance(event, yaml.DocumentStartEvent) and (node := self._node(self._next(), 0)).plain is not None:
                if root:
                    raise node.error("a second document starts here, after '---': give it a file of its own")
                root = node
        if root is None:
            raise FileError([Problem(self._path, 1, 1, "the file is empty")])
        return root

    def _node(self, event: Any, depth: int) -> Node:
        mark, kind = event.start_mark, type(event)
        node = Node(self._path, mark.line + 1, mark.column + 1, None)
        self._count += 1
        if self._count > MAX_NODES:
            raise node.too_large()
        if kind is yaml.AliasEvent:
            return self._alias(node, event.anchor)
        if event.tag not in _TAGS:
            raise node.error("YAML tags are not read: put a text that starts with '!' in quotes")
        if kind is yaml.ScalarEvent:
            text = event.value
            if text or event.style:
                node.plain, node.open, node.size = text, "${" in text, 1 + len(text) // CHARACTERS_PER_NODE
            if not event.style and text and text[0] in _CURLY_QUOTES and text[-1] in _CURLY_QUOTES:
                raise node.error('typographic quotes would be part of the value: use straight ones (")')
        elif depth >= MAX_DEPTH:
            raise node.too_deep()
        else:
            parts = []
            while not isinstance(inner := self._next(), yaml.CollectionEndEvent):
                parts.append(self._node(inner, depth + 1))
            node = node.with_items(parts) if kind is yaml.SequenceStartEvent else _mapping(node, parts)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _alias(self, place: Node, name: str) -> Node:
        if name not in self._anchors:
            raise place.error(f"no complete value above has the anchor &{name}{nearest(name, self._anchors)}")
        self._count += self._anchors[name].size
        if self._count > MAX_NODES:
            raise place.too_large()
        return self._anchors[name]


def _mapping(place: Node, parts: list[Node]) -> Node:
    entries: dict[str, tuple[Node, Node]] = {}
    for key, value in zip(parts[::2], parts[1::2], strict=True):
        add_entry(entries, key, value)
    if "<<" in entries:
        _, merged = entries.pop("<<")
        for source in merged.items or [merged]:
            source.mapping("<<")
            entries |= {name: pair for name, pair in (source.entries or {}).items() if name not in entries}
    return place.with_entries(entries)


def add_entry(entries: dict[str, tuple[Node, Node]], key: Node, value: Node) -> None:
    """YAML readers commonly let the last of two equal keys win, which would drop a check without a word."""
    if not isinstance(key.plain, str):
        raise key.error("a key must be a text")
    if key.plain in entries:
        raise key.error(f"the key {key.plain[:80]!r} is given twice, first in line {entries[key.plain][0].line}")
    entries[key.plain] = key, value

"""Read each file once, and gather what a case takes from the files that it includes."""

import os
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any, Literal

from core.errors import nearest
from testdb.loading.document import parse
from testdb.loading.node import Node
from testdb.loading.problem import FileError, LimitError
from testdb.loading.text import as_text, read_bytes

MAX_INCLUDES = 32

TABLES = ("messages", "balises", "runs", "values")
SHARED_KEYS = ("format", "include", "notes", *TABLES)
CASE_KEYS = (*SHARED_KEYS, "id", "title", "purpose", "origin", "identity", "edition", "source", "onboard", "stm")


@dataclass(frozen=True, slots=True)
class Document:
    path: Path
    text: str
    root: Node

    @property
    def kind(self) -> Literal["case", "shared", "profile"]:
        """A case that has lost its id is still a case, so that it is reported and not passed over."""
        keys = set(self.root.plain) - {"format"}
        if keys & {"id", "title", "onboard", "stm"}:
            return "case"
        return "shared" if keys & set(SHARED_KEYS) else "profile"


@dataclass(slots=True)
class Parts:
    """The named things of a file and of all that it includes."""

    tables: dict[str, dict[str, Node]] = field(default_factory=lambda: {table: {} for table in TABLES})
    documents: dict[Path, Document] = field(default_factory=dict)
    """By real path, the including file first."""
    included: dict[Path, None] = field(default_factory=dict)
    """Each path as an include gives it."""


class Files:
    """One reading of the disk: what is edited later does not change the cases that came from it."""

    def __init__(self) -> None:
        self._documents: dict[Path, Document | FileError] = {}
        self._contents: dict[Path, bytes] = {}
        self._real: dict[Path, Path] = {}

    def __getstate__(self) -> dict[str, Any]:
        """Another process gets the bytes, and parses those that it needs."""
        return vars(self) | {"_documents": {}}

    def real(self, path: Path) -> Path:
        if path not in self._real:
            # Resolving looks at every folder on the way, and most files share theirs.
            plain = path.suffix in (".yaml", ".yml") and os.name == "posix" and not os.path.islink(path)
            self._real[path] = self.real(path.parent) / path.name if plain else Path(os.path.realpath(path))
        return self._real[path]

    def content(self, path: Path) -> bytes:
        """Raises FileError."""
        real = self.real(path)
        if real not in self._contents:
            self._contents[real] = read_bytes(path)
        return self._contents[real]

    def read(self, path: Path, text: str | None = None) -> Document:
        """`text` stands for the file's content, as an editor has it. Raises FileError."""
        real = self.real(path)
        if real not in self._documents:
            try:
                text = as_text(self.content(path), path) if text is None else text
                self._documents[real] = Document(path, text, parse(text, path))
            except FileError as error:
                self._documents[real] = error
        if isinstance(found := self._documents[real], FileError):
            raise found
        return found

    def parts(self, document: Document) -> Parts:
        return self._gather(document, self.real(document.path.parent), (), {})

    def _gather(self, document: Document, tree: Path, above: tuple[Path, ...], done: dict[Path, Parts]) -> Parts:
        real = self.real(document.path)
        keys = document.root.mapping("the file", CASE_KEYS if document.kind == "case" else SHARED_KEYS)
        own = {table: keys[table].mapping(table) if table in keys else {} for table in TABLES}
        parts = Parts(documents={real: document})
        include = keys.get("include")
        for entry in (
            () if not include else [include] if isinstance(include.plain, str) else include.sequence("include")
        ):
            path = self._included_path(entry, document, tree)
            parts.included[path] = None
            included = self.read(path)
            if included.kind == "case" and included is not document:
                name = entry.text("include")
                raise entry.error(f"{name!r} is a case: only a shared file, which has no id, can be included")
            target = self.real(included.path)
            if target in (*above, real):
                loop = " -> ".join(path.name for path in (*above, real, target))
                raise entry.error(f"the files include each other: {loop}")
            if target in parts.documents:
                continue
            if target not in done:
                if len(done) + len(above) >= MAX_INCLUDES:
                    raise LimitError([entry.problem(f"more than the limit of {MAX_INCLUDES} included files")])
                done[target] = self._gather(included, tree, (*above, real), done)
            _merge(parts, done[target], own, entry)
        for table in TABLES:
            parts.tables[table] |= own[table]
        return parts

    def _included_path(self, entry: Node, document: Document, tree: Path) -> Path:
        name = entry.text("include").replace("\\", "/")
        path = Path(os.path.normpath(document.path.parent / name))
        # Judged by name first: on Windows, merely resolving //host/share would call that host.
        if "\0" in name or PureWindowsPath(name).anchor or not self.real(path).is_relative_to(tree):
            raise entry.error(f"{name!r} is outside the case's folder: include files beside the case or below it")
        known = self.real(path) in self._documents or self.real(path) in self._contents
        if not known and not os.path.isfile(path):
            beside = [each.name for each in document.path.parent.glob("*.y*ml")]
            raise entry.error(f"there is no file {name!r} to include{nearest(name, beside)}")
        return path


def _merge(parts: Parts, included: Parts, own: dict[str, dict[str, Node]], entry: Node) -> None:
    """Two shared files may not differ on a name, unless one includes the other and so replaces its entry."""
    for table, named in included.tables.items():
        for name, node in named.items():
            first = parts.tables[table].get(name)
            if first and name not in own[table] and not any(first.path == d.path for d in included.documents.values()):
                if any(node.path == document.path for document in parts.documents.values()):
                    continue
                if first.plain != node.plain:
                    raise entry.error(f"{table} has {name!r} both in {first.path.name} and in {node.path.name}")
            parts.tables[table][name] = node
    parts.documents |= included.documents
    parts.included |= included.included

"""Builds the wheel so that it installs one name, `stmbench`.

A lab may well have a `core` or a `drivers` of its own. So the wheel holds the checkout's other packages inside
`stmbench`, and each place that names one of their modules is rewritten. Lines keep their numbers, so a user's traceback
fits the checkout. An editable install is the checkout itself.
"""

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

TOP = "stmbench"
NESTED = ("cli", "core", "drivers", "gui", "resources", "testdb")

_PACKAGE = f"(?:{'|'.join(NESTED)})"
_WHOLE_NAME = re.compile(rf"{_PACKAGE}(\.\w+)+(:[\w.]+)?")
_MENTION = re.compile(rf"(?<![\w./-]){_PACKAGE}\.\w+")
_OPEN_NAME = re.compile(rf"{_PACKAGE}\.($|[{{%])")
"""The start of a name that is completed at run time."""
_CODE = re.compile(rf"\bimport {_PACKAGE}\b|\bfrom {_PACKAGE} import\b")
_IMPORTERS = ("import_module", "__import__", "resolve_name", "find_spec", "files", "get_data", "run_module")


class NestingError(Exception):
    """A module is named in a way that would work in the checkout and fail once it is installed."""


class _Insertion(NamedTuple):
    line: int
    column: int
    """In bytes, as `ast` counts."""
    text: str


def nested_source(source: bytes, name: str, root: Path) -> bytes:
    """The source of the module in the file `name`, as the wheel has it. Raises NestingError."""
    lines = source.splitlines(keepends=True)
    insertions: list[_Insertion] = []
    for node in _code(ast.parse(source, name)):
        try:
            insertions += _insertions(node, lines, root)
        except NestingError as error:
            raise NestingError(f"{name}:{getattr(node, 'lineno', 1)}: {error}") from None
    for number, column, text in sorted(insertions, reverse=True):
        line = lines[number - 1]
        lines[number - 1] = line[:column] + text.encode() + line[column:]
    return b"".join(lines)


def _code(tree: ast.AST) -> Iterator[ast.AST]:
    """Every node but the docstrings."""
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        if not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
            yield node
            waiting += ast.iter_child_nodes(node)


def _insertions(node: ast.AST, lines: list[bytes], root: Path) -> Iterator[_Insertion]:
    if isinstance(node, ast.ImportFrom) and not node.level and _is_nested(node.module or ""):
        column = lines[node.lineno - 1].index((node.module or "").encode(), node.col_offset + len("from"))
        yield _Insertion(node.lineno, column, f"{TOP}.")
    elif isinstance(node, ast.Import):
        yield from _in_import(node)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield from _in_text(node, node.value, lines, root)
    elif isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] in _IMPORTERS:
        for argument in (*node.args, *(keyword.value for keyword in node.keywords)):
            if isinstance(argument, ast.Constant) and argument.value in NESTED:
                raise NestingError(f"use an import statement or __package__ in place of {argument.value!r}")


def _is_nested(module: str) -> bool:
    return module.partition(".")[0] in NESTED


def _in_import(statement: ast.Import) -> Iterator[_Insertion]:
    for alias in statement.names:
        if not _is_nested(alias.name):
            continue
        yield _Insertion(alias.lineno, alias.col_offset, f"{TOP}.")
        if alias.asname:
            continue
        if alias.name not in NESTED:
            raise NestingError(f"write 'from ... import ...' in place of 'import {alias.name}'")
        yield _Insertion(alias.lineno, alias.col_offset + len(alias.name), f" as {alias.name}")


def _in_text(node: ast.Constant, text: str, lines: list[bytes], root: Path) -> Iterator[_Insertion]:
    """A text that is just a name, as "drivers.tcp" or "cli.run:run", is rewritten. Other mentions are refused."""
    modules = [name for name in _MENTION.findall(text) if _exists(name, root)]
    if not (modules or _OPEN_NAME.match(text) or _CODE.search(text)):
        return
    written = lines[node.lineno - 1][node.col_offset :]
    if not (_WHOLE_NAME.fullmatch(text) and written.startswith((f'"{text}"'.encode(), f"'{text}'".encode()))):
        raise NestingError(f"{text[:60]!r} names a module: give its whole name a plain text, or start at __package__")
    yield _Insertion(node.lineno, node.col_offset + 1, f"{TOP}.")


def _exists(module: str, root: Path) -> bool:
    path = root.joinpath(*module.split("."))
    return path.is_dir() or path.with_suffix(".py").is_file()


def wheel_files(root: Path) -> Iterator[tuple[str, bytes]]:
    """The name and the content of each file of the package. Raises NestingError."""
    for package in (TOP, *NESTED):
        if (root / TOP / package).exists() or (root / TOP / f"{package}.py").exists():
            raise NestingError(f"{TOP}/{package}: the wheel needs this name for {package}/")
        for path in sorted((root / package).rglob("*")):
            relative = path.relative_to(root)
            if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in relative.parts):
                name, content = relative.as_posix(), path.read_bytes()
                if path.suffix == ".py":
                    content = nested_source(content, name, root)
                yield (name if package == TOP else f"{TOP}/{name}"), content


class NestingHook(BuildHookInterface[Any]):
    _folder: TemporaryDirectory[str] | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        self._folder = TemporaryDirectory()
        for name, content in wheel_files(Path(self.root)):
            target = Path(self._folder.name, name)
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
            build_data["force_include"][str(target)] = name

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._folder:
            self._folder.cleanup()

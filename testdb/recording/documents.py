"""Small versioned JSON files that are replaced whole or not at all: notes, campaigns and favourites."""

from pathlib import Path
from typing import Any, TypeVar

from core.errors import InputError
from testdb.disk import cause, whole_file
from testdb.recording.codec import build, parse_json, to_json

T = TypeVar("T")

MAX_DOCUMENT_BYTES = 16 * 2**20


def read_document(path: Path, kind: str, version: int, content: type[T]) -> T:
    """Read a file of this `kind` and at most this `version`, in UTF-8 or UTF-16."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_DOCUMENT_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {cause(error)}") from None
    if len(data) > MAX_DOCUMENT_BYTES:
        raise InputError(f"{path} is not an STM Bench {kind} file: it is larger than {MAX_DOCUMENT_BYTES >> 20} MB")
    try:
        found = parse_json(data)
    except ValueError as error:
        raise InputError(f"{path} is damaged, or not an STM Bench {kind} file: {error}") from None
    if not isinstance(found, dict) or found.get("stmbench") != kind or not isinstance(found.get("format"), int):
        raise InputError(f"{path} is not an STM Bench {kind} file")
    if (newer := found["format"]) > version:
        raise InputError(f"{path} has format {newer} and this release reads up to {version}; use a newer STM Bench")
    try:
        return build(content, found)
    except ValueError as error:
        raise InputError(f"{path} is damaged: {error}") from None


def write_document(path: Path, kind: str, version: int, content: Any) -> None:
    """Write the fields of a dataclass. After a failure or a crash the file is as it was."""
    data = to_json({"stmbench": kind, "format": version, **parse_json(to_json(content))}, indent=2) + b"\n"
    if len(data) > MAX_DOCUMENT_BYTES:
        raise InputError(f"cannot write {path}: it would be larger than {MAX_DOCUMENT_BYTES >> 20} MB")
    with whole_file(path) as file:
        file.write(data)

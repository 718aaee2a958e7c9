"""Find YAML files and read them as people save them."""

import os
import re
import stat
from pathlib import Path

from core.encoding import evident_encoding
from testdb.loading.problem import FileError, LimitError, Problem

MAX_BYTES = 1024 * 1024
MAX_FOLDER_ENTRIES = 20_000

_LINE_ENDS = re.compile("\r\r?\n|[\r\x85\u2028\u2029]")
_ODD_SPACES = re.compile("[\xa0\u2000-\u200a\u202f\u3000]")
_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u2060\ufeff]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_TOO_LARGE = "the file is larger than the limit of 1 MiB"


def yaml_files(path: Path) -> list[Path]:
    """The file itself, or the YAML files of a folder tree. Hidden ones, such as editors' lock files, are left out."""
    if not os.path.isdir(path):
        return [path]

    def unreadable(error: OSError) -> None:
        raise FileError([Problem(Path(error.filename), 1, 1, f"cannot read this folder: {error.strerror}")])

    found, entries = [], 0
    for folder, folders, names in os.walk(path, onerror=unreadable):
        entries += len(folders) + len(names)
        if entries > MAX_FOLDER_ENTRIES:
            raise LimitError([Problem(path, 1, 1, f"the folder has more than {MAX_FOLDER_ENTRIES} entries")])
        folders[:] = [name for name in folders if not name.startswith(".")]
        visible = (name for name in names if not name.startswith((".", "~$")))
        found += [Path(folder, name) for name in visible if name.lower().endswith((".yaml", ".yml"))]
    if not found:
        raise FileError([Problem(path, 1, 1, "this folder has no .yaml file")])
    return sorted(found)


def read_text(path: Path) -> str:
    return as_text(read_bytes(path), path)


def read_bytes(path: Path) -> bytes:
    try:
        # Opening a pipe would wait for its writer for ever.
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise FileError([Problem(path, 1, 1, "this is not a file")])
        with path.open("rb") as file:
            # Asking for the limit at once would allocate that much for each small file.
            data = file.read(min(status.st_size, MAX_BYTES) + 1)
            if len(data) > status.st_size:
                data += file.read(MAX_BYTES)
    except OSError as error:
        raise FileError([Problem(path, 1, 1, f"cannot read this file: {error.strerror}")]) from None
    if len(data) > MAX_BYTES:
        raise LimitError([Problem(path, 1, 1, _TOO_LARGE)])
    return data


def as_text(data: bytes, path: Path) -> str:
    try:
        return _LINE_ENDS.sub("\n", _decode(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise FileError([Problem(path, line, 1, "this is not text in one encoding: save it as UTF-8")]) from None


def _decode(data: bytes) -> str:
    if encoding := evident_encoding(data):
        return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        if not data.decode("utf-8", "ignore").isascii():
            raise  # Partly UTF-8: Windows-1252 would garble that part without a word.
        return data.decode("cp1252")


def tidy(text: str, path: Path) -> str:
    """Take out what word processors and web pages leave in a text and nobody can see."""
    if len(text) > MAX_BYTES:
        raise LimitError([Problem(path, 1, 1, _TOO_LARGE)])
    text = _INVISIBLE.sub("", _ODD_SPACES.sub(" ", _LINE_ENDS.sub("\n", text))).rstrip("\x1a")
    if found := _UNPRINTABLE.search(text):
        line, column = text.count("\n", 0, found.start()) + 1, found.start() - text.rfind("\n", 0, found.start())
        raise FileError([Problem(path, line, column, f"the character U+{ord(found[0]):04X} is not text: remove it")])
    return text

"""The first text of a user's case: a template, or a copy of a shipped case."""

import os
import re
from collections.abc import Collection
from itertools import count
from pathlib import Path

import yaml

import resources
from core.errors import InputError
from core.trace.frames import Side
from gui.editor.saving import refuse_shipped, write_text
from testdb.disk import cause
from testdb.loading.files import Files


def free_id(stem: str, taken: Collection[str]) -> str:
    return next(name for number in count(1) if (name := f"{stem}.{number}").lower() not in taken)


def template(side: Side, case: str) -> str:
    return resources.read_text(f"templates/case-{side}.yaml").replace("id: lab.1", f"id: {case}", 1)


def write_copy(source: Path, target: Path, taken: Collection[str]) -> None:
    """The copy gets an id of its own, and copies of the files that it includes. Raises InputError.

    Those go into a new folder beside it, because each identity has a shared.yaml of its own.
    """
    refuse_shipped(target)
    files = Files()
    document = files.read(source)
    root = yaml.compose(document.text, yaml.BaseLoader)
    keys = {key.value: value for key, value in (root.value if root else ())}
    changes = {}
    if "id" in keys:
        changes["id"] = free_id(f"my.{keys['id'].value}", taken)
    if "origin" in keys:
        changes["origin"] = "user"
    if included := list(files.parts(document).documents.values())[1:]:
        folder = _new_folder(target)
        for each in included:
            copy = folder / os.path.relpath(each.path, source.parent)
            _make(copy.parent)
            write_text(copy, each.text)
        names = keys["include"].value
        names = [names] if isinstance(names, str) else [each.value for each in names]
        changes["include"] = f"[{', '.join(f'{folder.name}/{name}' for name in names)}]"
    text = document.text
    for key in sorted(changes, key=lambda key: -keys[key].start_mark.index):
        start, end = keys[key].start_mark.index, keys[key].end_mark.index
        text = text[:start] + changes[key] + text[start + len(text[start:end].rstrip()) :]
    write_text(target, text)


def _new_folder(target: Path) -> Path:
    stem = re.sub(r"[^\w.-]", "-", target.stem).lstrip(".") + "-shared"
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(folder for name in names if not (folder := target.with_name(name)).exists())


def _make(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make {folder}: {cause(error)}; save the copy in another place") from None

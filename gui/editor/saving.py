"""Save an edited text, so that neither it nor somebody else's change to the file is lost."""

import os
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from PySide6.QtWidgets import QMessageBox, QWidget

from core.errors import InputError
from gui.parts.widgets import ask
from gui.workbench import Workbench
from testdb.disk import whole_file
from testdb.library import SHIPPED
from testdb.loading.text import read_text

YAML_FILES = "YAML files (*.yaml *.yml)"


@dataclass(frozen=True, slots=True)
class Draft:
    """Unsaved text. The window's preferences keep it from one start to the next, so quitting needs no question."""

    path: Path | None
    saved: str
    """What the file held when it was read or last written."""
    text: str

    def stored(self) -> list[str]:
        return [str(self.path or ""), self.saved, self.text]

    @classmethod
    def restore(cls, stored: object) -> Self | None:
        match stored:
            case [str(path), str(saved), str(text)]:
                return cls(Path(path) if path else None, saved, text)
        return None


def is_shipped(path: Path) -> bool:
    return Path(os.path.realpath(path)).is_relative_to(SHIPPED)


def refuse_shipped(path: Path) -> None:
    if is_shipped(path):
        raise InputError(f"{path} is in the shipped library, which is read-only; save it in a folder of your own")


def write_text(path: Path, text: str) -> None:
    """After a failure or a crash the file is as it was. Raises InputError."""
    refuse_shipped(path)
    target = Path(os.path.realpath(path))
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise InputError(f"{path} is read-only; save the text under another name")
    try:
        with whole_file(target) as file:
            file.write(text.replace("\n", os.linesep).encode())
            if target.exists():
                shutil.copymode(target, file.name)
    except InputError as error:
        raise InputError(f"{error}; save the text in another place") from None


def save(
    parent: QWidget, workbench: Workbench, path: Path, text: str, expected: str | None, done: Callable[[], object]
) -> None:
    """`expected` is what the file should hold now. None where the user has agreed to replace whatever it holds."""

    def write() -> bool:
        if expected is not None and path.exists() and _content(path) not in (expected, text):
            return False
        write_text(path, text)
        return True

    def conflict() -> None:
        question = f"Another program has changed {path} since it was read here.\n\nTo keep both, use Save as."
        ask(
            parent, question, "Replace it", lambda yes: save(parent, workbench, path, text, None, done) if yes else None
        )

    workbench.background(write, lambda written: done() if written else conflict())


def _content(path: Path) -> str | None:
    try:
        return read_text(path)
    except InputError:
        return None


def ask_to_save(parent: QWidget, name: str, save: Callable[[], None], discard: Callable[[], object]) -> None:
    box = ask(parent, f"{name} has changes that are not saved.", "Save", lambda yes: save() if yes else None)
    box.addButton("Discard them", QMessageBox.ButtonRole.DestructiveRole).clicked.connect(lambda: discard())

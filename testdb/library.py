"""The case library: the shipped cases and those in a user's folders (docs/case-format.md)."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from core.errors import InputError, nearest
from core.trace.frames import Side
from testdb.loading.execution import EDITIONS, Execution, executions
from testdb.loading.files import Document, Files
from testdb.loading.index import Index
from testdb.loading.problem import FileError, Problem
from testdb.loading.text import yaml_files

if TYPE_CHECKING:
    from core.profile import Profile, Wire

__all__ = ["EDITIONS", "SHIPPED", "Execution", "Library", "Problem", "check_paths", "check_text", "load_library"]

SHIPPED = Path(__file__).resolve().with_name("cases")

_IDS_OF_THE_FIRST_RELEASE = re.compile(r"7h\.|8[ab]\.|9[a-f]\.[12]\.|10[a-f]\.|p\.")
"""A user's case may have had any other id before the bench shipped a case with it, and so keeps it."""

WirePlanner: TypeAlias = "Callable[[dict[str, Wire]], object]"
"""`drivers.wiring_plan.plan_wires`, which lies in a higher layer. It raises InputError("wires.NAME: cause")."""
DeskChecker: TypeAlias = "Callable[[Profile], None]"
"""`drivers.desk.check_desk`, likewise."""


@dataclass(frozen=True, slots=True)
class Library:
    executions: list[Execution]
    problems: list[Problem]
    """Of the files that could not be listed. Mistakes within a procedure show when it is bound."""

    def select(self, words: Sequence[str], side: Side | None = None, edition: str | None = None) -> list[Execution]:
        """The executions that ids or their leading parts name, in the library's order. Raises InputError.

        No word means the standard's cases and the user's. The word `all` adds the project's own. An `edition` leaves
        out the standard's cases of the other one.
        """
        if edition is not None and edition not in EDITIONS:
            raise InputError(f"there is no edition {edition!r}: choose {' or '.join(EDITIONS)}")
        ids = list(dict.fromkeys(each.case for each in self.executions))
        chosen = set() if words else {each.case for each in self.executions if each.origin != "project"}
        for word in words:
            named = [case for case in ids if _names(word, case)]
            # Identity 008 has the cases 8a.1 and so on.
            named = named or [case for case in ids if word.isdecimal() and _names(word.lstrip("0"), case)]
            if not named:
                raise InputError(f"there is no case {word!r}{nearest(word, ids) or ' (see stmbench list)'}")
            chosen.update(named)
        selected = [each for each in self.executions if each.case in chosen and side in (None, each.side)]
        if words and not selected:
            device = "an STM" if side == "stm" else "an on-board"
            raise InputError(f"no procedure of {', '.join(words)} has {device} under test")
        if edition:
            selected = [each for each in selected if each.edition in ("", edition)]
            if words and not selected:
                raise InputError(f"no procedure of {', '.join(words)} is of {EDITIONS[edition]}")
        return selected


def _names(word: str, case: str) -> bool:
    """A leading part is cut at a dot, or between a digit and a letter."""
    word, case = word.strip().removesuffix(".").lower(), case.lower()
    if word in ("all", case):
        return True
    rest = case.removeprefix(word)
    if rest == case:
        return False
    # 7c2.14 is of the group 7c, while a user's lab2 is no part of lab.
    in_group = rest[0].isdigit() and re.fullmatch(r"[0-9]+[a-z]", word) is not None
    return rest[0] == "." or (word[-1].isdigit() and rest[0].isalpha()) or in_group


def _natural(execution: Execution) -> list[tuple[int, int, str]]:
    parts = re.findall(r"([0-9]+)|([^0-9]+)", execution.case.lower())
    return [(0, int(number), "") if number else (1, 0, text) for number, text in parts]


class _Reading:
    """Goes through files, and keeps their problems so that one broken file does not hide the others."""

    def __init__(self) -> None:
        self.files = Files()
        self.problems: dict[Problem, None] = {}
        self._ids: dict[str, Execution] = {}
        self.replaced: set[Path] = set()
        """Shipped cases whose id a user's case has."""

    @contextmanager
    def noting_problems(self) -> Iterator[None]:
        try:
            yield
        except FileError as error:
            self.problems |= dict.fromkeys(error.problems)

    def paths(self, given: Iterable[Path]) -> list[Path]:
        """Each file once, however it is reached."""
        found: dict[Path, Path] = {}
        for path in given:
            with self.noting_problems():
                for file in yaml_files(Path(path)):
                    found.setdefault(self.files.real(file), file)
        return list(found.values())

    def executions(self, path: Path, index: Index | None = None) -> list[Execution]:
        """Empty for a file that is no case. Raises FileError."""
        shipped = os.path.normcase(self.files.real(path)).startswith(os.path.normcase(f"{SHIPPED}{os.sep}"))
        found = index.executions(path, shipped) if index else None
        if found is None:
            document = self.files.read(path)
            found = executions(self.files, document, shipped) if document.kind == "case" else []
            if index:
                index.add(path, shipped, found)
        if found:
            self._take_id(found[0])
        return found

    def _take_id(self, case: Execution) -> None:
        name = case.case.lower()
        first = self._ids.setdefault(name, case)
        if first.path == case.path:
            return
        if first.origin == "user" or case.origin != "user" or _IDS_OF_THE_FIRST_RELEASE.match(name):
            raise case.root.blame(["id"]).error(f"the id {case.case} is taken by {first.path}")
        self._ids[name] = case
        self.replaced.add(first.path)

    def check(self, document: Document, plan_wires: "WirePlanner | None", check_desk: "DeskChecker | None") -> None:
        # Imported here because listing has no need of the models, which take longer to load than all the files.
        from testdb.loading.checking import problems_of
        from testdb.profiles import profile_of

        with self.noting_problems():
            if document.kind == "profile":
                profile = profile_of(document.root, document.path.parent)
                try:
                    if plan_wires and profile.wires:
                        plan_wires(profile.wires)
                    if check_desk:
                        check_desk(profile)
                except InputError as error:
                    key, _ = document.root.find(str(error).partition(":")[0].split("."))
                    raise key.error(str(error)) from None
            else:
                found = self.executions(document.path)
                self.problems |= dict.fromkeys(problems_of(document, self.files.parts(document), found))


def load_library(folders: Sequence[Path] = (), *, shipped: bool = True) -> Library:
    """List the cases of these folders, or single files. Profiles that lie among them are passed over."""
    reading, found = _Reading(), []
    # Without the shipped cases it is a draft or a trial, which is not worth keeping.
    index = Index(reading.files) if shipped else None
    for path in reading.paths([SHIPPED, *folders] if shipped else folders):
        with reading.noting_problems():
            found += reading.executions(path, index)
    if index:
        index.save()
    found = [each for each in found if each.path not in reading.replaced]
    return Library(sorted(found, key=_natural), list(reading.problems))


def check_text(
    text: str, path: Path, plan_wires: "WirePlanner | None" = None, check_desk: "DeskChecker | None" = None
) -> list[Problem]:
    """The mistakes of a case, a shared file or a profile, were it saved as `path`. Includes come from the disk."""
    reading = _Reading()
    with reading.noting_problems():
        reading.check(reading.files.read(Path(path), text), plan_wires, check_desk)
    return sorted(reading.problems)


def check_paths(
    paths: Iterable[Path], plan_wires: "WirePlanner | None" = None, check_desk: "DeskChecker | None" = None
) -> list[Problem]:
    """The mistakes of files and folders. Each is judged on its own, apart from the shipped library."""
    problems: set[Problem] = set()
    for path in paths:
        reading = _Reading()
        for file in reading.paths([path]):
            with reading.noting_problems():
                reading.check(reading.files.read(file), plan_wires, check_desk)
        problems.update(reading.problems)
    return sorted(problems)

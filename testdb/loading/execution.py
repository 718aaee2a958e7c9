"""The executions of a case file. Listing them needs no model, so that the window starts quickly."""

import itertools
import math
import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, cast, get_args

from core.errors import nearest
from core.trace.frames import Side
from core.trace.plan import Origin
from testdb.loading.expansion import Expander, Scope, UnknownValueError
from testdb.loading.files import Document, Files, Parts
from testdb.loading.node import Node
from testdb.loading.problem import LimitError

if TYPE_CHECKING:
    from core.engine.procedure import Procedure
    from core.profile import Profile

MAX_VARIANTS = 200
ID = r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}"
EDITIONS = {"3.1.0": "SUBSET-074-2 3.1.0", "baseline-2": "Baseline 2"}
"""Of the test cases. One of the standard's that names none is of the first."""
PROCEDURE_KEYS = (
    "requirements",
    "applies",
    "variants",
    "margins",
    "provokes",
    "notes",
    "start",
    "track",
    "steps",
    "end",
)


class Heading(NamedTuple):
    """What a list shows of an execution."""

    case: str
    side: Side
    variant: str
    title: str
    origin: Origin
    identity: str
    edition: str


class CaseFile:
    """A case and what it includes, as they were when the library was listed. They are parsed on first use."""

    def __init__(self, files: Files, path: Path, included: list[Path]) -> None:
        self._files = files
        self.path = path
        self.included = included
        self.bound: dict[object, Procedure] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process parses and binds for itself."""
        return CaseFile, (self._files, self.path, self.included)

    @cached_property
    def parts(self) -> Parts:
        return self._files.parts(self._files.read(self.path))

    @property
    def root(self) -> Node:
        return next(iter(self.parts.documents.values())).root

    @cached_property
    def variants(self) -> dict[tuple[Side, str], dict[str, Node]]:
        """The values of each variant over those of the files. Raises FileError."""
        keys = self.root.mapping("the file")
        return {
            (side, variant): values
            for side in get_args(Side)
            if side in keys
            for variant, values in _variants(keys[side], side, self.parts.tables["values"])
        }


@dataclass(frozen=True, slots=True, eq=False)
class Execution:
    """One procedure of a case, in one of its variants."""

    case: str
    side: Side
    variant: str
    title: str
    origin: Origin
    identity: str
    edition: str
    """A key of EDITIONS for a case of the standard, else empty."""
    path: Path
    file: CaseFile = field(repr=False)

    @property
    def heading(self) -> Heading:
        return Heading(self.case, self.side, self.variant, self.title, self.origin, self.identity, self.edition)

    @property
    def parts(self) -> Parts:
        return self.file.parts

    @property
    def values(self) -> dict[str, Node]:
        return self.file.variants[self.side, self.variant]

    @property
    def key(self) -> tuple[str, Side, str]:
        return self.case, self.side, self.variant

    @property
    def root(self) -> Node:
        return self.file.root

    @property
    def sources(self) -> dict[str, str]:
        """The text of the case's file and of each file that it includes, by their names from the case's folder."""
        return {
            Path(os.path.relpath(document.path, self.path.parent)).as_posix(): document.text
            for document in self.parts.documents.values()
        }

    def bind(self, profile: "Profile") -> "Procedure":
        """The procedure to run with this profile. Raises InputError with file, line and cause."""
        from testdb.loading.binding import bind

        stms = tuple((stm.nid_stm, stm.name, stm.ker, stm.settings) for stm in profile.stms)
        used = self.key, stms, profile.nid_stm, *profile.delays_of(self.identity)
        if used not in self.file.bound:
            self.file.bound[used] = bind(self, profile)
        return self.file.bound[used]


def identity_name(word: str) -> str:
    """The standard writes a functional identity with three digits."""
    return word.zfill(3) if word.isdecimal() else word


def executions(files: Files, document: Document, shipped: bool) -> list[Execution]:
    """Raises FileError."""
    parts = files.parts(document)
    file = CaseFile(files, document.path, list(parts.included))
    file.parts = parts
    root = document.root
    keys = root.mapping("the file")
    for key in ("format", "id", "title"):
        if key not in keys:
            raise root.error(f"{key} is missing" + (": start with 'format: 1'" if key == "format" else ""))
    case = keys["id"].text("id")
    if not re.fullmatch(ID, case) or case.lower() == "all":
        raise keys["id"].error("an id has up to 64 letters, digits, dots, - and _, such as lab.1, and is not 'all'")
    claimed = keys["origin"].text("origin") if "origin" in keys else "user"
    if claimed not in get_args(Origin):
        raise keys["origin"].error(f"origin is unisig, project or user{nearest(claimed, get_args(Origin))}")
    # An edited copy of a shipped case must not appear in a report as the standard's.
    origin = cast(Origin, claimed) if shipped else "user"
    identity = identity_name(keys["identity"].text("identity")) if "identity" in keys else ""
    edition = keys["edition"].text("edition") if "edition" in keys else next(iter(EDITIONS))
    if edition not in EDITIONS:
        raise keys["edition"].error(f"edition is {' or '.join(EDITIONS)}")
    edition = edition if origin == "unisig" else ""
    found = [
        Execution(case, side, variant, _title(keys["title"], values), origin, identity, edition, document.path, file)
        for (side, variant), values in file.variants.items()
    ]
    if not found:
        raise root.error("a case needs a procedure under onboard, under stm, or both")
    return found


def _title(node: Node, values: dict[str, Node]) -> str:
    # It may name an STM, which only the profile knows. Binding reports any other name.
    with suppress(UnknownValueError):
        node = Expander().expand(node, Scope(values))
    return " ".join(node.text("title").split())


def _variants(procedure: Node, side: str, values: dict[str, Node]) -> list[tuple[str, dict[str, Node]]]:
    expander, scope = Expander(), Scope(values)

    def follow(node: Node) -> Node:
        return expander.follow(node, scope)[0]

    given = follow(procedure).mapping(side, PROCEDURE_KEYS).get("variants")
    if given is None:
        return [("", values)]
    dimensions = []
    for dimension in follow(given).sequence("variants"):
        if not (entries := follow(dimension).items):
            raise dimension.error("variants is a list of lists, as in '- [{name: A, values: {}}, {name: B, ...}]'")
        choices = []
        for entry in entries:
            keys = follow(entry).mapping("a variant", ("name", "values"))
            if "name" not in keys:
                raise entry.error("a variant needs a name")
            name = " ".join(expander.expand(keys["name"], scope).text("name").split())
            choices.append((name, follow(keys["values"]).mapping("values") if "values" in keys else {}))
        dimensions.append(choices)
        if math.prod(map(len, dimensions)) > MAX_VARIANTS:
            raise LimitError([given.problem(f"more than the limit of {MAX_VARIANTS} variants")])
    variants: dict[str, dict[str, Node]] = {}
    for combination in itertools.product(*dimensions):
        name = ", ".join(name for name, _ in combination if name)
        if name in variants:
            raise given.error(f"two variants are called {name!r}")
        variants[name] = values | {key: node for _, chosen in combination for key, node in chosen.items()}
    return list(variants.items())

"""Write a stretch of free play as a case file (docs/free-play.md)."""

import math
import re
from collections.abc import Iterable
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import yaml

from core.clock import MS, Time, format_duration
from core.errors import InputError
from core.language import MESSAGE_PACKETS
from core.play.outputs import BRAKES, Output
from core.play.spelling import is_plain
from core.play.stretch import Step, Stretch
from testdb.disk import cause, data_folder, whole_file
from testdb.library import SHIPPED, check_text

_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,59}")
_WIDTH = 120
_TENTH = 100 * MS
_TITLES = {each.name: each.title for each in MESSAGE_PACKETS.values()}


class Taken(InputError):
    """There is a file of that name."""


def own_cases_folder() -> Path:
    return data_folder() / "cases"


def free_id(taken: Iterable[str]) -> str:
    used = {each.lower() for each in taken}
    return next(name for number in range(1, len(used) + 2) if (name := f"own.{number}") not in used)


def case_path(folder: Path, case: str) -> Path:
    if not _ID.fullmatch(case):
        raise InputError("the id needs letters or digits, and may have dots and hyphens after its first: own.1")
    return folder / f"{case}.yaml"


def case_text(stretch: Stretch, case: str, title: str) -> str:
    """With the outputs that are `expected`, and their limits. Raises InputError unless it would check clean."""
    if not title.strip():
        raise InputError("the case needs a title")
    outputs = [output for step in stretch.steps for output in step.outputs if output.expected]
    if not outputs:
        raise InputError("tick at least one output, or the case could never fail")
    text = _Writer(stretch).text(case, title)
    if problems := check_text(text, case_path(Path(), case)):
        raise InputError(f"the case would have a mistake in line {problems[0].line}: {problems[0].text}")
    return text


def save_case(text: str, path: Path, *, replace: bool = False) -> None:
    """Raises Taken or another InputError, and then an existing file is as it was."""
    try:
        if path.resolve().is_relative_to(SHIPPED):
            raise InputError("the shipped library is read-only: choose a folder of your own")
        path.parent.mkdir(parents=True, exist_ok=True)
        if not replace and path.exists():
            raise Taken(f"{path} exists already")
    except OSError as error:
        raise InputError(f"cannot write {path}: {cause(error)}") from None
    with whole_file(path, overwrite=replace) as file:
        file.write(text.encode("utf-8"))


def _length(time: Time) -> str:
    return format_duration(time).replace(" ", "")


def _plain(text: str) -> str:
    return text if is_plain(text) else "".join(each for each in text if each.isprintable()).replace("${", "$ {")


class _Writer:
    def __init__(self, stretch: Stretch) -> None:
        self._stretch = stretch
        self._tables: dict[str, dict[str, Any]] = {"messages": {}, "balises": {}}
        self._awaited: dict[Output, str] = {}

    def text(self, case: str, title: str) -> str:
        stretch = self._stretch
        steps = stretch.steps
        # What the partner did after the last expectation proves nothing, and only makes the case longer.
        while not steps[-1].by_engineer and not any(output.expected for output in steps[-1].outputs):
            steps = steps[:-1]
        times = [self._at(steps, index) for index in range(len(steps))]
        rows = [self._step(index, step, times[index], index + 1 < len(steps)) for index, step in enumerate(steps)]
        # Passing a group is no step unless something is expected of it. The next step counts from its place.
        rows = [row for row in rows if "do" in row or "expect" in row]
        judged = {output.words.get("signal") for step in steps for output in step.outputs if output.expected}
        brakes = {name: steps[0].signals[name] for name in BRAKES if name in judged and name in steps[0].signals}
        procedure: dict[str, Any] = {"provokes": stretch.provokes} if stretch.provokes else {}
        procedure |= {"start": stretch.start | ({"signals": brakes} if brakes else {})}
        track = [mark | self._named({"balises": mark["balises"]}) for mark in stretch.track]
        procedure |= ({"track": track} if track else {}) | {"steps": rows}
        document = {"format": 1, "id": case, "title": _plain(title.strip()), "source": "Saved from free play"}
        document |= {name: table for name, table in self._tables.items() if table} | {stretch.side: procedure}
        return yaml.dump(_styled(document, 0), Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=1 << 30)

    def _instant(self, steps: list[Step], output: Output) -> str:
        """A name for the time of an output: T2a is the first that is named in step 2."""
        if output not in self._awaited:
            number, step = next((n, each) for n, each in enumerate(steps, 1) if output in each.outputs)
            count = sum(each in self._awaited for each in step.outputs)
            self._awaited[output] = f"T{number}{ascii_lowercase[count % 26] * (count // 26 + 1)}"
        return self._awaited[output]

    def _at(self, steps: list[Step], index: int) -> str:
        if not index:
            return ""
        step, before, name = steps[index], steps[index - 1], steps[index - 1].place or f"T{index}"
        if step.place:
            return step.place
        causes = [each for other in steps for each in other.outputs if each.expected and index in each.awaited_by]
        if causes:
            terms = [self._instant(steps, each) for each in causes]
            terms += [] if any(each in before.outputs for each in causes) else [name]
            return f"max({', '.join(terms)})" if len(terms) > 1 else terms[0]
        grain = _TENTH if step.by_engineer else MS
        gap = math.ceil((step.time - before.time) / grain) * grain
        # An input never overtakes an output that is still due: what it causes must not count for the step before.
        due = [each for each in before.outputs if each.expected and each.delay is not None and each.limit > gap]
        terms = [f"{name} + {_length(gap)}" if gap else name, *(self._instant(steps, each) for each in due)]
        return f"max({', '.join(terms)})" if due else terms[0]

    def _step(self, index: int, step: Step, at: str, followed: bool) -> dict[str, Any]:
        row: dict[str, Any] = {"step": index + 1, "text": _plain(step.text)}
        row |= ({"at": at} if at else {}) | ({"name": f"T{index + 1}"} if followed and not step.place else {})
        row |= {"do": [self._named(words) for words in step.inputs]} if step.inputs else {}
        if expectations := [self._expectation(output) for output in step.outputs if output.expected]:
            row["expect"] = expectations
        return row

    def _expectation(self, output: Output) -> dict[str, Any]:
        words = self._named(output.words) | {"for" if output.delay is None else "within": _length(output.limit)}
        words |= {"time": self._awaited[output]} if output in self._awaited else {}
        return words if "message" in words else words | {"text": _plain(output.text)}

    def _named(self, words: dict[str, Any]) -> dict[str, Any]:
        """Put a message or a balise group into its table, and its name in its place."""
        key = next(iter(words))
        if key not in ("send", "message", "balises"):
            return words
        table, thing = self._tables["balises" if key == "balises" else "messages"], words[key]
        name = next((name for name, other in table.items() if other == thing), None)
        if name is None:
            stem = "B" if key == "balises" else _stem(thing)
            names = (
                f"B{n}" if key == "balises" else f"{stem} {n}" if n > 1 else stem for n in range(1, len(table) + 2)
            )
            name = next(name for name in names if name not in table)
            table[name] = thing
        return words | {key: name}


def _stem(message: dict[str, Any]) -> str:
    names = [name for packet in message.get("packets", ()) for name in packet]
    leading = next((name for name in names if name != "STM-15"), names[0] if names else "")
    return _TITLES.get(leading, leading or "Raw bytes")


class _Inline(dict[str, Any]):
    """A mapping on one line."""


class _InlineList(list[Any]):
    """A list on one line."""


_ALWAYS_OPEN = frozenset({"steps", "do", "expect", "packets"})


def _styled(value: Any, depth: int, key: str = "", entry: bool = False) -> Any:
    """Short values go on one line, as in the shipped cases. An `entry` of a list has a line for each key."""
    if not isinstance(value, dict | list):
        return value
    short = depth >= 3 and len(repr(value)) + len(key) + 2 * depth < _WIDTH - 8 and key not in _ALWAYS_OPEN
    if isinstance(value, list):
        items = [_styled(each, depth + 1, entry=key in _ALWAYS_OPEN) for each in value]
        return _InlineList(items) if short or key == "provokes" else items
    mapping = {name: _styled(each, depth + 1, name) for name, each in value.items()}
    return _Inline(mapping) if short and not entry and "packets" not in value else mapping


class _Dumper(yaml.SafeDumper):
    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def ignore_aliases(self, data: Any) -> bool:
        return True


_Dumper.add_representer(_Inline, lambda dumper, data: dumper.represent_mapping("tag:yaml.org,2002:map", data, True))
_Dumper.add_representer(
    _InlineList, lambda dumper, data: dumper.represent_sequence("tag:yaml.org,2002:seq", data, True)
)

"""stmbench show: a case with everything written out, in the columns of the standard's tables."""

import argparse
import shutil
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path

from cli.selection import add_selection, selected
from core.clock import format_duration
from core.errors import InputError
from core.language import visible
from core.profile import Profile
from testdb.case_sheet import COLUMNS, Sheet, SheetRow, sheet_of
from testdb.profiles import load_profile

_NARROWEST_TABLE = 140
_LONGEST_PLACE = 32
_FIXED = {"Step": 4, "Input I/F": 5, "Input time": 10, "Output I/F": 6, "Output time limit": 12}
_SHARES = {"Description": 0.26, "Input action": 0.28, "Output action": 0.46}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_selection(parser)
    add = parser.add_argument
    add("--variant", default="", metavar="TEXT", help="only the variants whose name holds this text")
    add("--profile", type=Path, metavar="FILE", help="fill in this profile's STMs and delays")
    width = f"of the output; below {_NARROWEST_TABLE}, each row is written as lines (default: that of the terminal)"
    add("--width", type=int, metavar="N", help=width)


def run(args: argparse.Namespace) -> int:
    if not args.words:
        raise InputError("name a case, as in: stmbench show 9f.2.0.2.0")
    profile = load_profile(args.profile)[0] if args.profile else Profile()
    executions = [each for each in selected(args) if args.variant.casefold() in each.variant.casefold()]
    if not executions:
        raise InputError(f"no variant has {args.variant!r} in its name (see stmbench list {' '.join(args.words)})")
    width = max(40, args.width or shutil.get_terminal_size((160, 24)).columns)
    for index, execution in enumerate(executions):
        if index:
            print()
        print(*_lines(sheet_of(execution, profile), width), sep="\n")
    return 0


def _wrapped(text: str, width: int, indent: str = "  ") -> list[str]:
    return textwrap.wrap(visible(text), width, initial_indent=indent, subsequent_indent=indent + "    ")


def _section(title: str, lines: Iterable[str], width: int) -> Iterator[str]:
    wrapped = [part for line in lines for part in _wrapped(line, width)]
    if wrapped:
        yield from ("", title, *wrapped)


def _lines(sheet: Sheet, width: int) -> Iterator[str]:
    plan = sheet.plan
    yield from _wrapped(f"{plan.name}: {plan.title}", width, "")
    for name, text in (
        ("Source", plan.source),
        ("Purpose", plan.purpose),
        ("Requirements", "; ".join(plan.requirements)),
    ):
        if text:
            yield from _wrapped(f"{name}: {text}", width)
    yield from _section("Starting conditions", (f"{name}: {value}" for name, value in plan.start), width)
    yield ""
    yield from _table(sheet.rows, width) if width >= _NARROWEST_TABLE else _list(sheet.rows, width)
    ends = (each.text if each.judged else f"{each.text} (not judged)" for each in plan.end)
    yield from _section("End conditions", ends, width)
    for each in sheet.definitions:
        yield from _section(visible(f"{each.title} ({each.source})"), each.lines, width)
    delays = (f"{each.name} = {format_duration(each.declared)}: {each.meaning}" for each in plan.delays)
    yield from _section("Supplier delays", delays, width)
    for title, is_open in (("Open readings", True), ("Departures from the published table", False)):
        notes = (
            f"{each.where}. Printed: {each.printed} Read as: {each.reading}"
            for each in plan.errata
            if each.open == is_open
        )
        yield from _section(title, notes, width)


def _table(rows: list[SheetRow], width: int) -> Iterator[str]:
    longest = max(len(place) for row in rows for place in row.source.split())
    fixed = _FIXED | {"Source": min(longest, _LONGEST_PLACE)}
    left = width - sum(fixed.values()) - 3 * (len(COLUMNS) - 1)
    widths = [fixed.get(name) or int(left * _SHARES[name]) for name in COLUMNS]
    rule = "-+-".join("-" * each for each in widths)
    yield from _table_row(COLUMNS, widths)
    for row in rows:
        if row.step:
            yield rule
        yield from _table_row(row, widths)


def _table_row(cells: Sequence[str], widths: list[int]) -> Iterator[str]:
    columns = [
        textwrap.wrap(visible(cell), width, break_on_hyphens=False) for cell, width in zip(cells, widths, strict=True)
    ]
    for parts in zip_longest(*columns, fillvalue=""):
        yield " | ".join(part.ljust(width) for part, width in zip(parts, widths, strict=True)).rstrip()


def _list(rows: list[SheetRow], width: int) -> Iterator[str]:
    for row in rows:
        if row.step:
            at = f", at {row.input_time}" if row.input_time else ""
            yield from _wrapped(f"Step {row.step}{at}: {row.description} ({row.source.split()[0]})", width, "")
        if row.input_action:
            yield from _wrapped(f"Input, {row.input_interface}: {row.input_action}", width)
        if row.output_action:
            head = ", ".join(filter(None, ("Output", row.output_interface, row.output_limit)))
            yield from _wrapped(f"{head}: {row.output_action} ({row.source.split()[-1]})", width)

"""stmbench list: the executions that the same words would run."""

import argparse
import json

from cli.console import printable
from cli.selection import add_selection, selected
from core.trace.frames import SIDE_NAMES

_MARKS = {"unisig": "", "project": "  [project's case, not UNISIG's]", "user": "  [user's case]"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_selection(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def run(args: argparse.Namespace) -> int:
    executions = selected(args)
    width = max((len(each.case) for each in executions), default=0)
    for each in executions:
        if args.json:
            print(
                json.dumps(
                    {key: getattr(each, key) for key in ("case", "side", "variant", "title", "origin", "edition")}
                )
            )
        else:
            name = each.title + (f" ({each.variant})" if each.variant else "")
            if each.edition == "baseline-2":
                name += "  [Baseline 2]"
            print(f"{each.case:<{width}}  {SIDE_NAMES[each.side]:<8}  {printable(name)}{_MARKS[each.origin]}")
    return 0

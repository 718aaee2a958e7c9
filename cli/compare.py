"""stmbench compare: two recordings, message by message."""

import argparse
from pathlib import Path

from core.clock import format_time
from core.language import visible
from core.views.alignment import Pair
from testdb.recording import Recording
from testdb.reports.comparison import Compared, check_report, compare_recordings, export_comparison, headline

_MOST_LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The exit status is 0 if messages and verdicts are the same, and 1 if they differ."
    add = parser.add_argument
    add("a", type=Path, metavar="A", help="a recording; stmbench import makes one from a log")
    add("b", type=Path, metavar="B", help="another")
    add("--report", type=Path, action="append", default=[], metavar="FILE", help="write all differences: .html or .pdf")
    add("--overwrite", action="store_true", help="replace a report that exists")


def run(args: argparse.Namespace) -> int:
    for path in args.report:
        check_report(path, args.overwrite)
    with Recording.open(args.a) as a, Recording.open(args.b) as b:
        compared = compare_recordings(a, b)
    for path in dict.fromkeys(args.report):
        export_comparison(compared, path, args.overwrite)
    _print(compared)
    for path in dict.fromkeys(args.report):
        print(f"Wrote {path}")
    return 1 if compared.differs else 0


def _print(compared: Compared) -> None:
    print(headline(compared.messages))
    different = [pair for pair in compared.messages.pairs if pair.outcome != "same"]
    for pair in different[:_MOST_LISTED]:
        _print_pair(pair)
    if len(different) > _MOST_LISTED:
        print(f"  and {len(different) - _MOST_LISTED:,} more; --report lists them")
    print(compared.messages.summary)
    for change in compared.results.verdicts:
        if change.before and change.after:
            print(f"{visible(change.plan.name)}: {change.before.verdict} in A, {change.after.verdict} in B")


def _print_pair(pair: Pair) -> None:
    message = pair.either
    print(f"  {pair.outcome:<9} {format_time(message.time):>11}  {message.route}: {message.text}")
    for each in pair.differences:
        print(f"{'':25}{each.name}: {each.expected} in A, {each.observed} in B")

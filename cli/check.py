"""stmbench check: find the mistakes in case files and profiles."""

import argparse
from pathlib import Path

from cli.console import printable
from drivers.desk import check_desk
from drivers.wiring_plan import plan_wires
from testdb.library import check_paths


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", metavar="PATH", type=Path, nargs="+", help="a case, a profile or a folder of them")


def run(args: argparse.Namespace) -> int:
    problems = check_paths(args.paths, plan_wires, check_desk)
    for problem in problems:
        print(printable(str(problem)))
    if not problems:
        print("No mistakes found.")
    return 2 if problems else 0

"""The arguments by which commands choose executions: CASE, --side, --edition and --cases."""

import argparse
from pathlib import Path

from testdb.library import EDITIONS, Execution, Library, load_library
from testdb.loading.problem import FileError


def add_case_folders(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--cases",
        dest="folders",
        metavar="FOLDER",
        type=Path,
        action="append",
        default=[],
        help="a folder of your own cases, beside the shipped ones; may be repeated",
    )


def add_selection(parser: argparse.ArgumentParser) -> None:
    """Adds `words`, `side`, `edition` and `folders` to the parsed arguments."""
    parser.add_argument(
        "words",
        metavar="CASE",
        nargs="*",
        help="an id or its leading part, such as 9f.2.0.2.0, 10a or 8. "
        "With none, the standard's cases and your own; 'all' adds the project's",
    )
    parser.add_argument("--side", choices=("onboard", "stm"), type=str.lower, help="the device under test")
    parser.add_argument("--edition", choices=EDITIONS, type=str.lower, help="only this edition of the standard's cases")
    add_case_folders(parser)


def open_library(args: argparse.Namespace) -> Library:
    """Refuses a library with a broken file: a run that silently lacked a case would look complete."""
    library = load_library(args.folders)
    if library.problems:
        raise FileError(library.problems)
    return library


def selected(args: argparse.Namespace) -> list[Execution]:
    return open_library(args).select(args.words, args.side, args.edition)

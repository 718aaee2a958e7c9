"""stmbench faults: list the faults of the simulated devices, or show which cases and monitor rules catch each."""

import argparse
import json
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from cli.console import ProgressLine, note
from core.errors import InputError
from core.reference import FAULTS, Fault, check_faults
from core.trace.frames import SIDE_NAMES
from core.views.matrix import Matrix, Row

_WIDTH = 118


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exit status of the matrix: 1 if a fault survives, a case catches none or a sound device does not pass."
    )
    add = parser.add_argument
    add("--matrix", action="store_true", help="run the cases against each fault, until one fails")
    add("--quick", action="store_true", help="the matrix without its search for gaps in the standard's cases")
    add("--full", action="store_true", help="the whole matrix: every execution against every fault of its side")
    add("--fault", action="append", default=[], metavar="NAME", help="only this fault; repeatable")
    add("--report", type=Path, metavar="FILE.html", help="run the matrix and save a validation report of the bench")
    add("--overwrite", action="store_true", help="let the report replace a file")
    add("--jobs", type=int, metavar="N", help="the number of processes (default: one for each core, 8 at most)")
    add("--json", action="store_true", help="print one JSON object for each fault")


def run(args: argparse.Namespace) -> int:
    check_faults(args.fault)
    if args.jobs is not None and not 1 <= args.jobs <= 32:
        raise InputError("--jobs takes a number from 1 to 32")
    if args.quick and (args.full or args.report):
        raise InputError("--quick does not go with --full or --report, which name the gaps")
    if not (args.matrix or args.quick or args.full or args.report):
        faults = [FAULTS[name] for name in dict.fromkeys(args.fault or FAULTS)]
        print("\n".join(map(json.dumps, map(_keys, faults)) if args.json else _catalogue(faults)))
        return 0
    # Imported here because a plain list has no need of the engine.
    from stmbench.trials.matrix import run_matrix
    from testdb.validation_report import check_target, write_validation_report

    if args.report:
        check_target(args.report, args.overwrite)
    with ProgressLine() as line:

        def progress(stage: str, done: int, total: int) -> None:
            line.show(f"{stage} {done}/{total}")

        matrix = run_matrix(args.fault, full=args.full, quick=args.quick, jobs=args.jobs, progress=progress)
    assert matrix
    try:
        print("\n".join((_as_json(row, matrix) for row in matrix.rows) if args.json else _as_text(matrix)), flush=True)
    finally:
        if args.report:
            write_validation_report(matrix, args.report, args.overwrite)
    for problem in matrix.problems:
        note(problem)
    return 1 if matrix.problems else 0


def _keys(fault: Fault) -> dict[str, object]:
    return {"fault": fault.name, "role": fault.role, "clause": fault.clause, "description": fault.description}


def _as_json(row: Row, matrix: Matrix) -> str:
    caught = {
        "caught_by": row.caught_by,
        "caught_by_rules": row.caught_by_rules,
        "gap": None if matrix.quick else row.gap,
    }
    return json.dumps(_keys(row.fault) | caught)


def _heads(faults: Sequence[Fault]) -> dict[str, str]:
    names, clauses = max(len(each.name) for each in faults), max(len(each.clause) for each in faults)
    return {
        each.name: f"{each.name:<{names}}  {SIDE_NAMES[each.role]:<8}  {each.clause:<{clauses}}  " for each in faults
    }


def _catalogue(faults: Sequence[Fault]) -> Iterator[str]:
    heads = _heads(faults)
    return (heads[fault.name] + fault.description for fault in faults)


def _catchers(row: Row) -> str:
    rules = f"monitor: {', '.join(row.caught_by_rules)}" if row.caught_by_rules else ""
    return "; ".join(filter(None, (", ".join(row.caught_by), rules))) or "SURVIVES"


def _as_text(matrix: Matrix) -> Iterator[str]:
    heads = _heads([row.fault for row in matrix.rows])
    for title, rows in (
        ("The first case that catches each", matrix.rows if matrix.quick else ()),
        ("Caught by the standard's cases", [row for row in matrix.rows if not (row.gap or matrix.quick)]),
        ("Gaps in the standard's cases: none of them fails these devices. P marks the project's cases", matrix.gaps),
    ):
        if rows:
            yield f"{title}:"
            for row in rows:
                head = heads[row.fault.name]
                lines = textwrap.wrap(_catchers(row), _WIDTH - len(head), break_on_hyphens=False)
                yield "  " + head + f"\n  {' ' * len(head)}".join(lines)
            yield ""
    yield f"{matrix.summary}."
    clean = len(matrix.sound) - len(matrix.unclean)
    yield f"With no fault, {clean} of {len(matrix.sound)} executions pass with no finding."
    if not matrix.narrowed:
        yield f"{len(matrix.catches) - len(matrix.idle)} of {len(matrix.catches)} procedures catch at least one fault."
    if not matrix.full:
        yield "Each search ended at its first FAIL. --full names every case that catches a fault."

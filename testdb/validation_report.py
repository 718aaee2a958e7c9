"""The validation report of the bench: a fault matrix as one HTML file, with no script and nothing to fetch."""

import platform
from collections import Counter
from pathlib import Path

from core.errors import InputError
from core.trace.frames import SIDE_NAMES
from core.views.matrix import Matrix
from testdb import reports
from testdb.disk import whole_file
from testdb.reports.templates import template


def check_target(path: Path, overwrite: bool = False) -> None:
    """Raises InputError if the report could not be written there. Ask before the matrix runs."""
    if path.suffix.lower() != ".html":
        raise InputError(f"the validation report is an HTML file, so its name ends in .html, unlike {path}")
    reports.check_target(path, overwrite)


def write_validation_report(matrix: Matrix, path: Path, overwrite: bool = False) -> None:
    """Writes the file whole or not at all. Raises InputError."""
    check_target(path, overwrite)
    page = _page(matrix).encode("utf-8", "backslashreplace")
    with whole_file(path) as file:
        file.write(page)


def _page(matrix: Matrix) -> str:
    return template("validation.html").render(
        matrix=matrix,
        devices=SIDE_NAMES,
        system=f"Python {platform.python_version()} on {platform.system()}",
        procedures={(each.case, each.side): each for each in reversed(matrix.sound)},
        executions=Counter((each.case, each.side) for each in matrix.sound),
        clean=Counter((each.case, each.side) for each in matrix.sound if each.clean),
        origins=Counter(each.origin for each in matrix.sound),
    )

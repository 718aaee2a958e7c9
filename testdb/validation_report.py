"""The validation report of the bench: a fault matrix as one HTML file, with no script and nothing to fetch."""

import os
import platform
import uuid
from collections import Counter
from contextlib import suppress
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from core.errors import InputError
from core.matrix import DEVICES, Matrix
from resources import read_text
from testdb import reports
from testdb.recording.documents import cause


def check_target(path: Path, overwrite: bool = False) -> None:
    """Raises InputError if the report could not be written there. Ask before the matrix runs."""
    if path.suffix.lower() != ".html":
        raise InputError(f"the validation report is an HTML file, so its name ends in .html, unlike {path}")
    reports.check_target(path, overwrite)


def write_validation_report(matrix: Matrix, path: Path, overwrite: bool = False) -> None:
    """Writes the file whole or not at all. Raises InputError."""
    check_target(path, overwrite)
    page = _page(matrix).encode("utf-8", "backslashreplace")
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(page)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise InputError(f"cannot write {path}: {cause(error)}") from None


def _page(matrix: Matrix) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    return environment.from_string(read_text("templates/validation.html")).render(
        matrix=matrix,
        devices=DEVICES,
        system=f"Python {platform.python_version()} on {platform.system()}",
        procedures={(each.case, each.side): each for each in reversed(matrix.sound)},
        executions=Counter((each.case, each.side) for each in matrix.sound),
        clean=Counter((each.case, each.side) for each in matrix.sound if each.clean),
        origins=Counter(each.origin for each in matrix.sound),
    )

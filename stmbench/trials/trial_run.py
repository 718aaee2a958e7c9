"""Run a case that is not saved yet against the simulated device, to see whether it stands by itself."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from core.errors import InputError
from core.trace.results import Result
from core.trace.trace import MemoryTrace
from stmbench.session.session import SIMULATED, Session, Settings
from testdb.library import load_library


def trial_run(text: str, settings: Settings) -> Result:
    """It never touches a real link. Raises InputError."""
    with TemporaryDirectory(prefix="stmbench-") as folder:
        path = Path(folder) / "trial.yaml"
        path.write_text(text, encoding="utf-8")
        library = load_library([path], shipped=False)
        if library.problems:
            raise InputError(library.problems[0].text)
        trace = MemoryTrace()
        Session(replace(settings, link=SIMULATED), trace).run(library.executions)
    return trace.results[0]

"""Install what the tests need into .venv, and run them. Arguments go to pytest."""

import os
import sys
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parent.parent)

from cli import bootstrap  # noqa: E402

READERS = ("tshark", "poppler-utils")
"""Other people's programs, with which the tests open the exports."""

if __name__ == "__main__":
    bootstrap.has_requirements()
    os.chdir(bootstrap.ROOT)
    sys.exit(bootstrap.run_in_venv(["-m", "pytest", "--numprocesses=auto", *sys.argv[1:]], ["test"], READERS))

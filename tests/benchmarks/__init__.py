"""The benchmarks of docs/benchmarks.md. One that lacks a package or a display says in one line what to install."""

import os
import sys

_usual = sys.excepthook


def _explain(kind, error, traceback):
    if isinstance(error, ModuleNotFoundError):
        cure = "run python tests/run.py --version once, and start it with the Python of .venv"
        print(f"This benchmark needs the package {error.name}: {cure}", file=sys.stderr)
    elif isinstance(error, ImportError) and ".so" in str(error):
        print(f"This benchmark cannot load a library ({error}): python main.py says what to install", file=sys.stderr)
    else:
        _usual(kind, error, traceback)


sys.excepthook = _explain


def need_display():
    """Without one, Qt would abort."""
    told = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    if sys.platform not in ("win32", "darwin") and not told:
        sys.exit("This benchmark needs a display: use a desktop, or install xvfb and start it with xvfb-run -a")

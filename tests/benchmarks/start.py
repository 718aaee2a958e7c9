"""How long the program takes to start. Start it from the checkout: python -m tests.benchmarks.start

The window counts as usable once it is painted with the library in its tree and a case's steps on show. Each figure is
the best of several fresh processes, from launch on, with byte code in place as in an installed program.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROUNDS = 7
TARGET = 4
END = """
import os, time
def end():
    print(time.process_time(), flush=True)
    os._exit(0)
"""
BARE = """
from PySide6.QtWidgets import QApplication, QMainWindow
app = QApplication([]); window = QMainWindow(); window.show(); app.processEvents()
end()
"""
WINDOW = """
import cli.main, cli.window
def usable(app):
    app.processEvents()
    (window,) = (each for each in app.topLevelWidgets() if each.inherits("QMainWindow"))
    assert window.isVisible() and window.bench.plan.steps and window.commands["step"].isEnabled()
    if {step}:
        window.commands["step"].trigger()
        while not (window.bench.result and window.bench.result.steps):
            time.sleep(0.002)
            app.processEvents()
    end()
def start_qt(start=cli.window._start_qt):
    app = start()
    app.exec = lambda: usable(app)
    return app
cli.window._start_qt = start_qt
cli.main.main([])
"""
COMMAND = """
from cli.main import main
try:
    assert not main({words})
except SystemExit as exit:
    assert not exit.code
end()
"""
SCRIPTS = {
    "a bare PySide6 window": BARE,
    "the usable window": WINDOW.format(step=False),
    "the window with its first step begun": WINDOW.format(step=True),
    "bare Python": "end()",
    "stmbench --help": COMMAND.format(words=["--help"]),
    "stmbench decode": COMMAND.format(words=["decode", "14060F00CC00"]),
    "stmbench list": COMMAND.format(words=["list"]),
}


def launch(script):
    """Wall and processor time."""
    began = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", END + script], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - began, float(done.stdout.split()[-1])


def main():
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ |= {"STMBENCH_HOME": home, "PYTHONPYCACHEPREFIX": str(Path(home, "code"))}
        rounds = [[launch(script) for script in SCRIPTS.values()] for _ in range(1 + ROUNDS)][1:]
    best = [[min(times) for times in zip(*each, strict=True)] for each in zip(*rounds, strict=True)]
    for name, (wall, cpu) in zip(SCRIPTS, best, strict=True):
        ratios = f"{wall / best[0][0]:.1f}x and {cpu / best[0][1]:.1f}x the bare window" if "the " in name else ""
        print(f"{name:38}{wall:.2f} s, processor {cpu:.2f} s  {ratios}")
    return int(best[1][0] > TARGET * best[0][0])


if __name__ == "__main__":
    sys.exit(main())

"""How long the program takes to start. Start it from the checkout: python -m tests.benchmarks.start

The window counts as usable once it is painted with the library in its tree and a case's steps on show. Each figure is
the best of several fresh processes, from launch on, with byte code in place as in an installed program.
The index of the cases is in place too, as at every start but the first.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from testdb.library import SHIPPED, load_library
from tests.benchmarks import need_display

ROUNDS = 7
TARGET = 3
MANY = 400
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
    assert window.isVisible() and window.workbench.plan.steps and window.commands["step"].isEnabled()
    if {step}:
        window.commands["step"].trigger()
        while not (window.workbench.result and window.workbench.result.steps):
            time.sleep(0.002)
            app.processEvents()
    end()
def start_qt(start=cli.window._start_qt):
    app = start()
    app.exec = lambda: usable(app)
    return app
cli.window._start_qt = start_qt
cli.main.main({words})
"""
COMMAND = """
from cli.main import main
try:
    assert not main({words})
except SystemExit as exit:
    assert not exit.code
end()
"""
FIRST_START = """
from pathlib import Path
Path(os.environ["STMBENCH_HOME"], "cases.index").unlink(missing_ok=True)
"""


def many_cases(folder):
    """Copies of the shipped cases under other ids, until the library has MANY. Each round is a folder."""
    cases = list(dict.fromkeys(each.path for each in load_library().executions))
    for number, start in enumerate(range(len(cases), MANY, len(cases))):
        copy = shutil.copytree(SHIPPED, folder / str(number))
        for place, case in enumerate(cases, start):
            path = copy / case.relative_to(SHIPPED)
            if place < MANY:
                text = re.sub(r"(?m)^id: .*", f"id: copy.{place}", path.read_text(encoding="utf-8"))
                path.write_text(text, encoding="utf-8")
            else:
                path.unlink()
    library = load_library([folder])
    assert not library.problems and len({each.case for each in library.executions}) == max(MANY, len(cases))
    return str(folder)


def scripts(home):
    many = ["--cases", many_cases(home / "cases")]
    other_home = f"os.environ['STMBENCH_HOME'] = {str(home / 'first')!r}"
    return {
        "a bare PySide6 window": BARE,
        "the usable window": WINDOW.format(step=False, words=[]),
        f"the same with {MANY} cases": WINDOW.format(step=False, words=many),
        "the first start, with no index": other_home + FIRST_START + WINDOW.format(step=False, words=[]),
        "the window with its first step begun": WINDOW.format(step=True, words=[]),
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
    need_display()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ |= {"STMBENCH_HOME": home, "PYTHONPYCACHEPREFIX": str(Path(home, "code"))}
        (Path(home) / "cases").mkdir()
        named = scripts(Path(home))
        rounds = [[launch(script) for script in named.values()] for _ in range(1 + ROUNDS)][1:]
    best = [[min(times) for times in zip(*each, strict=True)] for each in zip(*rounds, strict=True)]
    for name, (wall, cpu) in zip(named, best, strict=True):
        ratios = f"{wall / best[0][0]:.1f}x and {cpu / best[0][1]:.1f}x the bare window" if "the " in name else ""
        print(f"{name:38}{wall:.2f} s, processor {cpu:.2f} s  {ratios}")
    print(f"{MANY} cases take {best[2][0] / best[1][0]:.2f}x as long; the target for both is {TARGET}x the bare window")
    return int(max(best[1][0], best[2][0]) > TARGET * best[0][0])


if __name__ == "__main__":
    sys.exit(main())

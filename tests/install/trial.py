"""Build the wheel from the sdist, install it outside the checkout, and use it as a lab would.

python -m tests.install.trial

The lab's folder has packages with the names of ours, which raise when they are imported, and it is first on the path
of every process. Qt and the other libraries are borrowed from this Python, so nothing is downloaded.
"""

import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import venv
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

import pydantic

from hatch_build import NESTED

ROOT = Path(__file__).parents[2]
CASE = "9f.2.0.2.0"

# Like many lab scripts, it has no __main__ guard.
SCRIPT = """
import importlib, pkgutil, sys
import stmbench
print("once")
assert stmbench.__file__.startswith(sys.prefix), stmbench.__file__
run = stmbench.run("9f")
assert run.passed and list(stmbench.open_recording(run.path).messages("stm == 20"))
for module in pkgutil.walk_packages(stmbench.__path__, "stmbench."):
    importlib.import_module(module.name)
"""
WINDOW = """
import sys
from PySide6.QtCore import QTimer
from stmbench.cli import main, window

def watch(app):
    (shown,) = (each for each in app.topLevelWidgets() if each.inherits("QMainWindow"))
    result = shown.workbench.result
    if not result and shown.commands["run"].isEnabled() and not shown.runner.active:
        shown.commands["run"].trigger()
    elif result and result.ending and not shown.runner.active:
        print(result.plan.case, result.verdict, flush=True)
        return shown.close()
    QTimer.singleShot(200, lambda: watch(app))

def start_qt(start=window._start_qt):
    app = start()
    QTimer.singleShot(200, lambda: watch(app))
    return app

if __name__ == "__main__":
    window._start_qt = start_qt
    sys.exit(main.main([]))
"""


def call(*command, cwd, says="", status=0, env=None):
    done = subprocess.run(command, cwd=cwd, env=env, input="", capture_output=True, text=True, timeout=300)
    said = done.stdout + done.stderr
    if done.returncode != status or says not in said or "Traceback" in said:
        sys.exit(f"{' '.join(map(str, command))}: exit status {done.returncode}, expected {status}, {says!r}\n{said}")
    return said


def build(folder):
    call(sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", folder, cwd=ROOT)
    with tarfile.open(next(folder.glob("*.tar.gz"))) as sdist:
        sdist.extractall(folder / "source", filter="data")
    (source,) = (folder / "source").iterdir()
    call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=source)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = {name.split("/")[0] for name in archive.namelist()}
    assert {name for name in names if not name.endswith(".dist-info")} == {"stmbench"}, names
    return wheel


def install(wheel, folder):
    """Returns the folder of the scripts."""
    venv.create(folder)
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    python = Path(paths["scripts"], "python.exe" if os.name == "nt" else "python")
    call(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", wheel, cwd=folder)
    # Python does not follow the .pth files of a folder that is added like this, so the checkout stays out of sight.
    Path(paths["purelib"], "borrowed.pth").write_text(str(Path(pydantic.__file__).parents[1]), encoding="utf-8")
    return python.parent


def furnish(lab):
    for package in NESTED:
        (lab / package).mkdir(parents=True)
        (lab / package / "__init__.py").write_text(f"raise SystemExit('the lab\\'s own {package} was imported')")
    (lab / "script.py").write_text(SCRIPT)
    (lab / "window.py").write_text(WINDOW)
    page = (ROOT / "docs/link.md").read_text(encoding="utf-8")
    (plug_in,) = (each for each in re.findall(r"```python\n(.*?)```", page, re.DOTALL) if "class Echo" in each)
    (lab / "lab_echo.py").write_text(plug_in, encoding="utf-8")
    info = lab / "lab_echo-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: lab-echo\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[stmbench.links]\necho = lab_echo\n")


def use(scripts, lab):
    home = str(lab / "home")
    env = os.environ | {"PYTHONPATH": str(lab), "STMBENCH_HOME": home, "QT_QPA_PLATFORM": "offscreen"}
    python = scripts / "python"

    def stmbench(*words, **expected):
        return call(scripts / "stmbench", *words, cwd=lab, env=env, **expected)

    assert call(python, "script.py", cwd=lab, env=env) == "once\n"
    call(python, "-m", "stmbench", "decode", "14060f00cc00", cwd=lab, env=env, says="STM-15")
    stmbench("run", CASE, "--report", "report.html", "--report", "report.pdf", says="PASS")
    assert CASE in (lab / "report.html").read_text(encoding="utf-8")
    assert (lab / "report.pdf").read_bytes().startswith(b"%PDF")
    assert "worker" not in stmbench("run", "10a", "--jobs", "2", says="PASS")
    stmbench("faults", "--matrix", "--fault", "stm-late-fa-report", "--jobs", "2", says="stm-late-fa-report")
    stmbench("run", CASE, "--fault", "no-brake-on-active-failure", status=1, says="FAIL")
    stmbench("run", CASE, "--link", "echo:x", status=2, says="expected nothing after 'echo:'")
    stmbench("run", CASE, "--link", "tcp://", status=2, says="HOST:PORT")
    call(python, "window.py", cwd=lab, env=env, says=f"{CASE} PASS")


def main():
    with TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name).resolve()
        scripts = install(build(folder), folder / "environment")
        furnish(folder / "lab")
        use(scripts, folder / "lab")
    print("The wheel installs stmbench alone, and works beside a lab's own packages.")


if __name__ == "__main__":
    main()

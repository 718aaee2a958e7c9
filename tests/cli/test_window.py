"""Starting the window as a process, where it can open and where it cannot."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from cli.main import main

ROOT = Path(__file__).parents[2]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="X11 and its libraries")


def start(prelude="", arguments=(), **variables):
    kept = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    script = f"import sys\n{prelude}\nfrom cli.main import main\nsys.exit(main(sys.argv[1:]))"
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(command, cwd=ROOT, env=kept | variables, capture_output=True, text=True, timeout=60)


def assert_one_line(done, *words):
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1), done.stderr
    assert all(word in done.stderr for word in words), done.stderr


@linux_only
def test_no_display_is_one_line():
    assert_one_line(start(), "needs a display", "xvfb")


@linux_only
def test_a_platform_that_qt_cannot_start_is_one_line_and_no_core_dump():
    assert_one_line(start(QT_QPA_PLATFORM="nonesuch"), "nonesuch", "apt install", "libxcb-cursor0")


@linux_only
def test_a_missing_library_is_named():
    prelude = (
        "class Lacking:\n"
        "    def find_spec(self, name, *_):\n"
        "        if name == 'PySide6.QtWidgets':\n"
        "            raise ImportError('libEGL.so.1: cannot open shared object file')\n"
        "sys.meta_path.insert(0, Lacking())"
    )
    assert_one_line(start(prelude, QT_QPA_PLATFORM="offscreen"), "libEGL.so.1", "libegl1")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["gone.stmrec"], "gone.stmrec"), (["--fault", "no-stob"], "no-stop"), (["--link", "tcp://x"], "HOST:PORT")],
)
def test_bad_options_are_refused_before_the_window_opens(capsys, arguments, cause):
    assert main(arguments) == 2
    assert cause in capsys.readouterr().err


def test_the_window_opens_a_recording_and_closes_cleanly_without_loading_the_plots(tmp_path):
    assert main(["run", "9f.2", "--record", str(tmp_path / "run.stmrec")]) == 0
    prelude = (
        "from gui.window import MainWindow\n"
        "refresh = MainWindow.refresh\n"
        "def look(window):\n"
        "    refresh(window)\n"
        "    if window.workbench.opened is not None and window.isVisible():\n"
        "        print(window.case.verdict.verdict.text(), 'pyqtgraph' in sys.modules,"
        " window.workbench.settings.faults)\n"
        "        window.close()\n"
        "MainWindow.refresh = look"
    )
    arguments = [str(tmp_path / "run.stmrec"), "--fault", "no-stop"]
    done = start(prelude, arguments, QT_QPA_PLATFORM="offscreen", QT_SCALE_FACTOR="2")
    assert (done.returncode, done.stdout) == (0, "PASS False ('no-stop',)\n"), done.stderr
    assert "Traceback" not in done.stderr and "Thread" not in done.stderr


def test_the_window_starts_without_what_only_a_session_needs():
    unneeded = ["core.monitor", "core.engine.execution", "core.reference.onboard", "stmbench.session.session"]
    prelude = (
        "from gui.window import MainWindow\n"
        "refresh = MainWindow.refresh\n"
        "def look(window):\n"
        "    refresh(window)\n"
        "    if window.isVisible():\n"
        f"        print(bool(window.workbench.plan), [name for name in {unneeded} if name in sys.modules])\n"
        "        window.close()\n"
        "MainWindow.refresh = look"
    )
    done = start(prelude, QT_QPA_PLATFORM="offscreen")
    assert (done.returncode, done.stdout) == (0, "True []\n"), done.stderr

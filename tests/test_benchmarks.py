"""A benchmark starts after the README's set-up, or says what to install. None is run to its end here."""

import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("name", sorted(path.stem for path in ROOT.glob("tests/benchmarks/[a-z]*.py")))
def test_a_benchmark_finds_all_that_it_imports(name):
    assert import_module(f"tests.benchmarks.{name}").__doc__


def complaint(name, prelude="pass"):
    kept = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and key != "QT_QPA_PLATFORM"}
    script = f"import runpy, sys; {prelude}; runpy.run_module('tests.benchmarks.{name}', run_name='__main__')"
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=kept, capture_output=True, text=True)
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1), done.stderr
    return done.stderr


def test_a_missing_package_is_named():
    assert "needs the package construct" in complaint("decode", "sys.modules['construct'] = None")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_a_missing_display_is_named():
    assert "xvfb-run" in complaint("start")

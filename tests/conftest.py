"""Tests need no display, and leave nothing in the user's own folders."""

import os
from tempfile import TemporaryDirectory

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# For what runs outside any test, such as a module that lists the library when it is collected.
_shared_home = TemporaryDirectory(ignore_cleanup_errors=True)
os.environ["STMBENCH_HOME"] = _shared_home.name


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("STMBENCH_HOME", str(home))
    return home

"""Recordings that several tests of reports read."""

import pytest

from stmbench.session.session import Session, Settings
from testdb.recording import Recording
from tests.running import shipped


def record(path, words, **settings):
    with Recording.create(path) as recording:
        Session(Settings(**settings), recording).run(shipped().select(words.split()))
    return recording


@pytest.fixture(scope="session")
def passing(tmp_path_factory):
    return record(tmp_path_factory.mktemp("reports") / "passing.stmrec", "9f 10a.1")


@pytest.fixture(scope="session")
def failing(tmp_path_factory):
    """9f.1.0 passes with a finding, and 9f.2.0.2.0 fails on the DMI first and on the brake second."""
    faults = ("no-failure-text", "no-brake-on-active-failure", "stm-talks-in-fa")
    return record(tmp_path_factory.mktemp("reports") / "failing.stmrec", "9f", faults=faults)


@pytest.fixture
def pictures(qapp):
    from gui.parts.pictures import QtPictures

    return QtPictures()

import sys

import pytest


@pytest.fixture
def open_desk(qtbot, qapp, monkeypatch):
    """Opens main windows, and leaves the application as it was."""
    from PySide6.QtCore import QEvent

    from gui.app import SWITCH_INTERVAL
    from tests.gui.desk import Desk, quick

    desks, palette, interval = [], qapp.palette(), sys.getswitchinterval()
    quick(monkeypatch)
    sys.setswitchinterval(SWITCH_INTERVAL)

    def open_one(**options):
        desks.append(Desk(qtbot, **options))
        return desks[-1]

    yield open_one
    for each in desks:
        each.window.files.at_risk = []
        each.window.close()
        each.window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    qapp.setPalette(palette)
    sys.setswitchinterval(interval)


@pytest.fixture
def desk(open_desk):
    return open_desk()


@pytest.fixture
def passed(desk):
    """After a run of the case that the first start offers."""
    desk.run()
    return desk

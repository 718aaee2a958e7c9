import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QPalette, QWheelEvent
from PySide6.QtWidgets import QApplication

from core.clock import MS, SECOND
from core.trace.events import ExecutionStarted
from gui.plots import PlotsView
from gui.plots import view as module
from tests.gui.plots.runs import PLAN, START, Run, border_run, odometer, signal

LEFT, RIGHT, Key = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.Key


def load(view, run, start=0, stop=None):
    view.show_range(run, start, stop)
    while view.behind:
        view.refresh()
    QApplication.processEvents()
    view.grab()


@pytest.fixture
def view(qtbot):
    view = PlotsView()
    qtbot.addWidget(view)
    view.resize(1100, 300)
    view.show()
    view.picks = []
    view.time_picked.connect(view.picks.append)
    view.run = border_run()
    load(view, view.run)
    return view


def point(view, seconds, y=60):
    return QPoint(round(view.chart.box.mapViewToScene(QPointF(seconds, 0)).x()), y)


def row(view, key):
    return next(row for row in view.chart.rows if row.lane.key == key)


def column(view, key, seconds):
    """The colours of a lane at one time, from top to bottom."""
    image, place = view.chart.grab().toImage(), row(view, key)
    image = image.scaled(view.chart.size())
    return [image.pixelColor(point(view, seconds).x(), y) for y in range(place.top, place.top + place.height)]


def drag(qtbot, view, start, end):
    port = view.chart.viewport()
    qtbot.mouseMove(port, start)
    qtbot.mousePress(port, LEFT, pos=start)
    for step in range(1, 5):
        qtbot.wait(15)  # pyqtgraph passes over moves that come faster than 100 a second.
        qtbot.mouseMove(port, start + (end - start) * (step / 4))
    qtbot.mouseRelease(port, LEFT, pos=end)


def test_pyqtgraph_is_imported_when_the_view_is_first_shown():
    code = (
        "import sys; from PySide6.QtWidgets import QApplication; from gui.plots import PlotsView;"
        "from tests.gui.plots.runs import border_run; app = QApplication([]); view = PlotsView();"
        "view.show_range(border_run(), 0, None); view.refresh(); view.set_cursor(5);"
        "assert 'pyqtgraph' not in sys.modules; view.show(); assert view.chart.rows"
    )
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    assert subprocess.run([sys.executable, "-c", code], env=environment, check=False).returncode == 0


@pytest.mark.parametrize("paper", ["white", "#202226"])
@pytest.mark.parametrize("height", [180, 400])
def test_curves_and_bands_are_really_drawn(view, paper, height):
    palette = QPalette(QColor(paper))
    palette.setColor(QPalette.ColorRole.Base, QColor(paper))
    view.setPalette(palette)
    view.resize(1100, height)
    QApplication.processEvents()
    theme = view.chart.theme
    assert theme.dark == (paper != "white") and view.chart.height() == height
    assert view.chart.rows[-1].top + view.chart.rows[-1].height <= view.chart.box.height()
    for key in ("speed", "distance"):
        heights = [column(view, key, seconds).index(theme.colour(key)) for seconds in (4.1, 13.1, 28.1)]
        assert heights[0] > heights[1] > heights[2], f"the {key} rises"
    assert theme.colour("alarm") in column(view, "emergency_brake", 38)
    assert theme.colour("alarm") not in column(view, "emergency_brake", 29)
    assert theme.colour("active") in column(view, "stm:20", 28)


def test_a_brake_pulse_of_no_duration_is_seen(view):
    run = Run().add(0, signal("emergency_brake", False))
    run.add(5, signal("emergency_brake", True), signal("emergency_brake", False)).add(10, odometer(0, 0))
    load(view, run)
    assert any(view.chart.theme.colour("alarm") in column(view, "emergency_brake", time) for time in (5, 5.01))


def test_two_cursors_snap_and_measure_from_the_failure_to_the_brake(view, qtbot):
    qtbot.mouseClick(view.chart.viewport(), LEFT, pos=point(view, 30) - QPoint(4, 0))
    qtbot.mouseClick(view.chart.viewport(), RIGHT, pos=point(view, 30.35) + QPoint(5, 0))
    assert view.picks == [START + 30 * SECOND]
    assert [label.text() for label in view.readings.values()] == ["30.000 s", "30.350 s", "0.350 s"]
    assert (view.legend.values["STM 20 (NTC-A)"], view.legend.values["Emergency brake"]) == ("FA", "released")


def test_dragging_the_cursor_picks_times_on_the_way(view, qtbot):
    view.set_cursor(START + 15 * SECOND)
    assert view.picks == []
    view.time_picked.connect(view.set_cursor)
    view.grab()
    drag(qtbot, view, point(view, 15), point(view, 30.4))
    assert len(view.picks) > 1 and view.picks == sorted(view.picks) and view.picks[-1] == START + 30_350 * MS
    assert view.following


def test_keys_walk_the_cursors_from_change_to_change(view, qtbot):
    view.set_cursor(START + 29 * SECOND)
    qtbot.keyClick(view, Key.Key_Right)
    qtbot.keyClick(view, Key.Key_Right, Qt.KeyboardModifier.ShiftModifier)
    assert view.picks == [START + 30 * SECOND] and view.readings["B − A"].text() == "0.350 s"
    qtbot.keyClick(view, Key.Key_Delete)
    view.set_cursor(None)
    assert not any(line.isVisible() for line in view.chart.cursors.values())
    assert view.legend.values["Emergency brake"] == "applied"


def test_it_follows_a_live_run_until_the_user_zooms_or_pans(view, qtbot):
    def grow(seconds):
        view.run.add(seconds, odometer(0, seconds))
        view.refresh()
        return view.chart.box.viewRange()[0]

    assert grow(60)[1] >= 60
    place, none = QPointF(point(view, 30)), Qt.KeyboardModifier.NoModifier
    wheel = (QPoint(), QPoint(0, 360), Qt.MouseButton.NoButton, none, Qt.ScrollPhase.NoScrollPhase, False)
    port = view.chart.viewport()
    QApplication.sendEvent(port, QWheelEvent(place, port.mapToGlobal(place), *wheel))
    zoomed = grow(70)
    assert 5 < zoomed[0] < 30 < zoomed[1] < 55 and not view.fit_button.isChecked()
    view.grab()
    drag(qtbot, view, point(view, 35), point(view, 25))
    assert grow(80)[0] == pytest.approx(zoomed[0] + 10, abs=0.5) and view.picks == []
    qtbot.mouseClick(view.fit_button, LEFT)
    assert grow(90)[1] >= 90


def test_the_end_of_an_execution_keeps_the_zoom_and_the_next_one_starts_afresh(view, qtbot):
    qtbot.mouseClick(view.zoom_in_button, LEFT)
    zoomed, end = view.chart.box.viewRange()[0], len(view.run)
    view.run.add(50, ExecutionStarted(PLAN)).add(52, signal("emergency_brake", False))
    load(view, view.run, 0, end)
    assert view.chart.box.viewRange()[0] == zoomed and view.lanes.end == START + 40 * SECOND
    load(view, view.run, end)
    assert view.chart.box.viewRange()[0] == pytest.approx([0, 2], abs=0.1)
    assert "Speed" not in view.legend.values and not view.chart.scales


def test_a_refresh_stops_when_its_budget_is_spent(view, monkeypatch):
    monkeypatch.setattr(module, "BUDGET", 0)
    run = border_run()
    view.show_range(run, 0, None)
    assert 0 < view.behind < len(run)
    load(view, run)
    assert view.lanes["stm:20"].values[-1] == "FA"


def test_an_empty_view_says_what_to_do(view):
    assert not view.empty.isVisible()
    view.show_range(Run(), 0, None)
    assert view.empty.isVisible() and "Run a case" in view.empty.text()

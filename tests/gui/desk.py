"""The main window as a user meets it: keys, clicks, and waiting for what the screen shows."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from gui import workbench
from gui.cases import steps
from gui.window import MainWindow
from gui.workbench import Workbench
from stmbench.session.settings import Settings
from testdb.history import recordings_folder
from testdb.recording import Recording
from tests.running import shipped

LEFT = Qt.MouseButton.LeftButton


class Desk:
    def __init__(self, qtbot, folders=(), pace="Fastest", **settings):
        self.qtbot = qtbot
        self.window = MainWindow(Workbench(Settings(**settings), folders))
        self.workbench, self.runner = self.window.workbench, self.window.runner
        if pace:
            self.runner.set_pace(pace)
        self.window.resize(1366, 700)
        self.window.show()
        self.focus()
        self.workbench.tick()

    def focus(self, widget=None):
        with self.qtbot.waitActive(self.window):
            self.window.activateWindow()
        if widget:
            widget.setFocus()

    def until(self, condition, seconds=20):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=seconds * 1000)

    def press(self, key):
        self.focus()
        QTest.keySequence(self.window, QKeySequence(key))

    def click(self, widget, point=None, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.mouseClick(widget, LEFT, modifier, point or widget.rect().center())

    def click_item(self, tree, item, modifier=Qt.KeyboardModifier.NoModifier):
        QApplication.processEvents()
        tree.scrollToItem(item)
        self.click(tree.viewport(), tree.visualItemRect(item).intersected(tree.viewport().rect()).center(), modifier)

    def click_cell(self, table, row, column):
        QApplication.processEvents()
        index = table.model().index(row, column)
        table.scrollTo(index)
        self.click(table.viewport(), table.visualRect(index).intersected(table.viewport().rect()).center())

    def choose(self, case, side="onboard", add=False):
        key = self.workbench.library.select([case], side)[0].key
        modifier = Qt.KeyboardModifier.ControlModifier if add else Qt.KeyboardModifier.NoModifier
        self.click_item(self.window.cases.tree, self.window.cases.item(key), modifier)

    def finish(self):
        self.until(lambda: not self.runner.active)

    def run(self):
        """A quick run may be over before the key is up again, so it is the start that counts, or the going on."""
        self.focus()
        before, paused = self.runner.run, self.runner.active
        self.press("F5")
        assert paused or self.runner.run is not before
        self.finish()

    def banner(self, lead):
        self.until(lambda: self.window.banner.lead.text() == lead)
        return self.window.banner.text.text()

    @property
    def verdict(self):
        box = self.window.case.verdict
        return box.verdict.text() if box.isVisible() else None

    def judged(self, key):
        table = self.window.case.steps
        return table.text(table.row_of(key), steps.VERDICT)

    @property
    def arrows(self):
        view = self.window.diagram
        return [view.row(index) for index in range(len(view.diagram))]

    def click_arrow(self, text):
        view = self.window.diagram
        index = next(index for index, row in enumerate(self.arrows) if text in row.text)
        view.verticalScrollBar().setValue(index)
        self.click(view.viewport(), view.row_rect(index).center())

    @property
    def listed(self):
        rows = self.window.trace.table.rows
        return [rows.texts(row) for row in range(rows.rowCount())]

    def dialog(self, kind=QMessageBox):
        def shown():
            return [each for each in self.window.findChildren(kind) if each.isVisible()]

        self.until(shown)
        return shown()[0]


def quick(monkeypatch):
    """Tick often, and read the shipped cases once for all tests."""
    load = workbench.load_library
    monkeypatch.setattr(workbench, "load_library", lambda folders: load(folders) if folders else shipped())
    monkeypatch.setattr(workbench, "TICK_MS", 10)


def saved_runs():
    """The verdict and reason of each execution of each recording in the history."""
    runs = []
    for path in recordings_folder().glob("*.stmrec"):
        with Recording.open(path) as recording:
            runs.append([(result.verdict, result.reason) for result in recording.results])
    return runs

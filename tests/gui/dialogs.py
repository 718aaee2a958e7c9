"""What a user does in a dialog."""

import threading
from contextlib import closing, contextmanager

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from drivers.server import Server, listen


@contextmanager
def served(make_device, speed=1):
    """The URL of a device on a loopback port."""
    server = Server(make_device, speed=speed)
    with closing(listen("tcp://127.0.0.1:0")) as listener:
        thread = threading.Thread(target=server.run, args=(listener,), daemon=True)
        thread.start()
        try:
            yield listener.url
        finally:
            server.stop()
            thread.join()


def type_into(edit, text):
    edit.setFocus()
    edit.selectAll()
    QTest.keyClick(edit, Qt.Key.Key_Delete)
    QTest.keyClicks(edit, str(text))


def bring_up(desk, window):
    window.activateWindow()
    desk.until(lambda: QApplication.activeWindow() is window)


def press(desk, window, key):
    bring_up(desk, window)
    QTest.keySequence(window, QKeySequence(key))


def turn_to(desk, tabs, title):
    index = [tabs.tabText(index) for index in range(tabs.count())].index(title)
    desk.click(tabs.tabBar(), tabs.tabBar().tabRect(index).center())


def pick(box, text):
    """With the arrow keys, the first entry that has this text."""
    QTest.keyClick(box, Qt.Key.Key_Home)
    for _ in range(box.count()):
        if text in box.currentText():
            return
        QTest.keyClick(box, Qt.Key.Key_Down)
    raise AssertionError(f"no entry has {text!r}")


def name_file(desk, path):
    dialog = desk.dialog(QFileDialog)
    edit = dialog.findChild(QLineEdit, "fileNameEdit")
    edit.setText(str(path))
    QTest.keyClick(edit, Qt.Key.Key_Return)


def answer(desk, text):
    """Press this button of the message that is showing. Returns the message."""
    box = desk.dialog()
    said = box.text()
    desk.click(next(each for each in box.buttons() if each.text().replace("&", "") == text))
    return said


def drop(desk, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    desk.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *buttons))


def activate(desk, tree, item):
    desk.click_item(tree, item)
    QTest.keyClick(tree, Qt.Key.Key_Return)


def type_in_cell(desk, grid, row, column, text):
    bring_up(desk, grid.window())
    if not grid.indexWidget(grid.model().index(row, column)):
        desk.click_cell(grid, row, column)
    edit = grid.indexWidget(grid.model().index(row, column))
    (pick if grid.columns[column].choices else type_into)(edit, text)


def lines(parent, column=0):
    """The texts below an item, or at the top of a tree."""
    root = parent.invisibleRootItem() if hasattr(parent, "invisibleRootItem") else parent
    return [root.child(index).text(column) for index in range(root.childCount())]

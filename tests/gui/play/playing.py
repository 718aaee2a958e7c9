"""Free play in the main window, by clicks."""

from PySide6.QtCore import QPoint, Qt

from gui.play.saving import WHAT, SaveDialog
from gui.play.start import StartDialog


def tick(desk, box):
    desk.click(box, QPoint(8, box.height() // 2))


def start(desk, beginning="active", side=None):
    """Returns the desk of free play."""
    desk.press("F12")
    dialog = desk.dialog(StartDialog)
    tick(desk, dialog.choices[beginning])
    if side:
        dialog.device.setCurrentIndex(dialog.device.findData(side))
    desk.click(dialog.go)
    host = desk.window.play
    desk.until(lambda: host.desk and host.desk.isVisible() and host.desk.isEnabled())
    return host.desk


def save_dialog(desk):
    desk.click(desk.window.play.shortcuts["save_case"])
    dialog = desk.dialog(SaveDialog)
    desk.until(lambda: dialog.trial or dialog.badge.isVisible())
    return dialog


def output(dialog, text):
    return dialog.tree.findItems(text, Qt.MatchFlag.MatchStartsWith | Qt.MatchFlag.MatchRecursive, WHAT)[0]


def toggle(desk, dialog, text):
    box = dialog.tree.visualItemRect(output(dialog, text))
    desk.click(dialog.tree.viewport(), QPoint(box.left() + 10, box.center().y()))


def signals(desk):
    return desk.workbench.state.signals

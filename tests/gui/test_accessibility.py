"""Every window and dialog can be worked by keys and by a screen reader."""

import re
from collections import Counter

import pytest
from PySide6.QtGui import QAccessible, QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QTabBar,
    QTextEdit,
    QWidget,
)

from gui.shell.docks import DOCKS
from tests.gui.play.playing import save_dialog, signals, start

CONTROLS = (QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit, QPlainTextEdit, QTextEdit)
OPENERS = ("connection", "profile", "faults", "campaign_new", "export", "new_case", "composer", "dmi", "glossary")


@pytest.fixture
def everything(open_desk):
    desk = open_desk(pace="5×")
    desk.click(start(desk).buttons["brake emergency"])
    desk.until(lambda: signals(desk)["emergency_brake"])
    desk.press("Shift+F5")
    desk.finish()
    save_dialog(desk)
    for dock in DOCKS:
        desk.window.view(dock.name)
    for name in OPENERS:
        assert desk.window.commands[name].isEnabled()
        desk.window.commands[name].trigger()
    return desk.window


def qts_own(widget):
    """A part of a control, for which the control speaks."""
    parent = widget.parentWidget()
    while parent and not isinstance(parent, (*CONTROLS, QTabBar)):
        parent = parent.parentWidget()
    inner = parent and not (isinstance(parent, QAbstractItemView) and not isinstance(widget, QHeaderView))
    return inner or widget.objectName().startswith("qt_") or widget.inherits("QTableCornerButton")


def twice(texts):
    keys = Counter(found[1].lower() for text in texts if (found := re.search(r"&([^&])", text.replace("&&", ""))))
    return [key for key, count in keys.items() if count > 1]


def test_controls_have_names_menu_entries_have_tooltips_and_no_key_is_used_twice(everything):
    wrong, widgets = [], everything.findChildren(QWidget)
    for each in widgets:
        if isinstance(each, CONTROLS) and not qts_own(each):
            # Qt speaks a combo box's value, or else a label that is its buddy, in place of a name.
            buddy = any(label.buddy() is each for label in each.window().findChildren(QLabel))
            spoken = not isinstance(each, QComboBox) and QAccessible.queryAccessibleInterface(each).text(
                QAccessible.Text.Name
            )
            if not (each.accessibleName() or buddy or spoken):
                wrong.append(f"no name: {each} in {each.parentWidget()} of {each.window().windowTitle()}")
        elif isinstance(each, QMenu) and each.title():
            entries = [action for action in each.actions() if action.text()]
            wrong += [f"no tooltip: {action.text()}" for action in entries if action.toolTip() == action.iconText()]
            wrong += [f"Alt+{key} twice in {each.title()}" for key in twice(action.text() for action in entries)]
    windows = [each for each in (everything, *widgets) if each.isWindow() and each.isVisible()]
    assert len(windows) > len(OPENERS)
    for window in windows:
        own = [each for each in window.findChildren(QWidget) if each.window() is window and each.isVisible()]
        texts = [each.text() for each in own if isinstance(each, QAbstractButton)]
        texts += [each.text() for each in own if isinstance(each, QLabel) and each.buddy()]
        menus = window.menuBar().actions() if hasattr(window, "menuBar") else []
        wrong += [f"Alt+{key} twice in {window.windowTitle()}" for key in twice(texts + [m.text() for m in menus])]
        keys = Counter(each.shortcut().toString() for each in window.findChildren(QAction) if each.parent() is window)
        wrong += [f"{key} twice in {window.windowTitle()}" for key, count in keys.items() if key and count > 1]
    assert not wrong, "\n".join(wrong)

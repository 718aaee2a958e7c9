"""Parts that the dialogs share."""

from collections.abc import Callable
from typing import Literal, TypeAlias

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QDialog,
    QFormLayout,
    QHeaderView,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QWidget,
)

from core.trace.verdict import Verdict
from gui.parts.theme import colours, icon, is_dark, styled
from gui.parts.widgets import label, row, tip

Mood: TypeAlias = Literal["note", "pass", "finding", "fail"]
"""Each is the name of an icon."""

_LONGEST_NOTICE = 500


class Dialog(QDialog):
    def __init__(self, parent: QWidget, title: str, width: int, height: int) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        room = parent.screen().availableSize()
        self.resize(min(width, room.width() - 40), min(height, room.height() - 60))


class Notice(QWidget):
    """A tinted line with an icon. Hidden while it has nothing to say."""

    def __init__(self, *buttons: QWidget) -> None:
        super().__init__()
        self.mood: Mood = "note"
        self._icon, self._label = QLabel(), label(wrap=True)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        # A long path has no place to break at, and must not widen the dialog.
        self._label.setMinimumWidth(80)
        self.setLayout(row(self._icon, (self._label, 1), *buttons, margin=7, spacing=8))
        self.hide()

    def text(self) -> str:
        return self._label.text()

    def say(self, text: str, mood: Mood = "note") -> None:
        self.mood = mood
        self._label.setText(text if len(text) <= _LONGEST_NOTICE else text[:_LONGEST_NOTICE] + "…")
        self._label.setToolTip(tip(text) if len(text) > _LONGEST_NOTICE else "")
        self._icon.setPixmap(icon(mood).pixmap(18))
        self.setVisible(bool(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = colours()
        inks = {"pass": palette.inks[Verdict.PASS], "finding": palette.warning, "fail": palette.bad}
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(palette.tint(inks.get(self.mood, palette.accent), 0.16))
            painter.drawRoundedRect(self.rect(), 4, 4)


def button(text: str, tooltip: str, pressed: Callable[[], object], *, default: bool = False) -> QPushButton:
    made = QPushButton(text, autoDefault=False, default=default)
    made.setToolTip(tooltip)
    made.clicked.connect(lambda: pressed())
    return made


def menu_button(text: str, tooltip: str, fill: Callable[[QMenu], None]) -> QPushButton:
    """`fill` makes the entries each time the menu opens."""
    made = button(text, tooltip, lambda: None)
    made.setMenu(menu := QMenu(made))
    menu.aboutToShow.connect(menu.clear)
    menu.aboutToShow.connect(lambda: fill(menu))
    return made


def hint(text: str = "") -> QLabel:
    made = label(text, wrap=True)
    made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return made


def heading(text: str = "") -> QLabel:
    made = label(text)
    made.setFont(styled(made.font(), bold=True))
    return made


def form(*rows: tuple[str, QWidget | QLayout]) -> QFormLayout:
    layout = QFormLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for caption, field in rows:
        layout.addRow(caption, field)
    return layout


def page(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    made.setAutoFillBackground(True)  # On the lighter ground of a tab, hints would be hard to read in the dark.
    return made


class ClearDelegate(QStyledItemDelegate):
    """Fusion outlines a tick box with a shade of the window's colour, which the dark palette swallows."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> None:
        super().initStyleOption(option, index)
        if is_dark():
            palette = QPalette(option.palette)
            palette.setColor(QPalette.ColorRole.Window, colours().faint)
            option.palette = palette


class _Roomy(ClearDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        size = super().sizeHint(option, index)
        return QSize(size.width() + 14, max(size.height(), 16) + 3)


def fit_columns(tree: QTreeWidget, stretching: int) -> None:
    """Each column is as wide as its content, and one takes the rest."""
    tree.setItemDelegate(_Roomy(tree))
    tree.header().setStretchLastSection(False)
    tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    tree.header().setSectionResizeMode(stretching, QHeaderView.ResizeMode.Stretch)


def sentence(text: str) -> str:
    """Errors are worded to follow a program's name. One that starts with a path or a URL keeps its case."""
    first = text.partition(" ")[0]
    return (text[:1].upper() + text[1:] if first.isalpha() else text) + ("" if text.endswith((".", "?")) else ".")

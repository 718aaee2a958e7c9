"""Small parts that several views share. None of them reads text as markup."""

from collections.abc import Callable
from html import escape
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractScrollArea,
    QBoxLayout,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QMessageBox,
    QPushButton,
    QSizePolicy,
    QTreeWidget,
    QVBoxLayout,
    QWidget,
)

from gui.parts.theme import colours

W = TypeVar("W", bound=QWidget)

_LONGEST_TIP = 2000


def named(widget: W, name: str, tooltip: str = "") -> W:
    """Give a widget the name that a screen reader speaks."""
    widget.setAccessibleName(name)
    widget.setToolTip(tooltip)
    return widget


def button(text: str, tooltip: str) -> QPushButton:
    return named(QPushButton(text), "", tooltip)


def entry(menu: QMenu, text: str, tooltip: str, run: Callable[[], object]) -> QAction:
    """Both texts are shown as they are."""
    action = menu.addAction(text.replace("&", "&&"), run)
    action.setToolTip(tip(tooltip))
    menu.setToolTipsVisible(True)
    return action


def button_box(buttons: QDialogButtonBox.StandardButton) -> QDialogButtonBox:
    drop_icons(box := QDialogButtonBox(buttons))
    return box


def drop_icons(box: QDialogButtonBox | QMessageBox) -> None:
    """On Linux Qt gives its standard buttons icons, which would make them unlike all others."""
    for each in box.buttons():
        each.setIcon(QIcon())


def tip(text: str) -> str:
    """A tooltip that shows this text as it is. Qt would otherwise guess whether it is HTML."""
    return f"<p style='white-space: pre-wrap'>{escape(text[:_LONGEST_TIP])}</p>" if text else ""


def label(text: str = "", *, wrap: bool = False) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    made.setText(text)
    return made


class ElidedLabel(QLabel):
    """One line that gives way when room is short. Its tooltip has the whole text."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def setText(self, text: str) -> None:
        if text != self.text():
            super().setText(text)
            self.setToolTip(tip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(20, self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


class Tree(QTreeWidget):
    """Says what to do while it is empty."""

    def __init__(self, name: str, columns: list[str], empty: str = "") -> None:
        super().__init__()
        self.empty = empty
        self.setAccessibleName(name)
        self.setHeaderLabels(columns)
        self.setUniformRowHeights(True)
        self.setIndentation(14)
        self.header().setObjectName(name)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.itemAt(1, 1) is None:
            paint_empty(self, self.empty)


def paint_empty(view: QAbstractScrollArea, text: str) -> None:
    with QPainter(view.viewport()) as painter:
        painter.setPen(colours().faint)
        room = view.viewport().rect().adjusted(16, 4, -16, -4)
        painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)


Part = QWidget | QLayout | tuple[QWidget, int] | None
"""A widget may come with its stretch. None is stretching space."""


def row(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _box(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 4) -> QBoxLayout:
    return _box(QVBoxLayout(), parts, margin, spacing)


def _box(box: QBoxLayout, parts: tuple[Part, ...], margin: int, spacing: int) -> QBoxLayout:
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for part in parts:
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        elif isinstance(part, tuple):
            box.addWidget(*part)
        else:
            box.addWidget(part)
    return box


def tell(parent: QWidget | None, text: str, details: str = "") -> QMessageBox:
    """Show a problem and return at once, so that a run and its prompts go on."""
    box = _message(parent, text, QMessageBox.StandardButton.Ok)
    box.setDetailedText(details)
    box.show()
    return box


def ask(parent: QWidget, text: str, yes: str, answered: Callable[[bool], None]) -> QMessageBox:
    box = _message(parent, text, QMessageBox.StandardButton.Cancel)
    agree = box.addButton(yes, QMessageBox.ButtonRole.AcceptRole)
    box.finished.connect(lambda _: answered(box.clickedButton() is agree))
    box.open()
    return box


def _message(parent: QWidget | None, text: str, button: QMessageBox.StandardButton) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, "STM Bench", "", button, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    drop_icons(box)
    box.setModal(False)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box

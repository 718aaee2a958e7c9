"""A text field for YAML, with colours, line numbers and marks on the lines that have a problem."""

import re
from collections.abc import Iterable

from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import (
    QHelpEvent,
    QKeyEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QSyntaxHighlighter,
    QTextCharFormat,
    QTextCursor,
    QTextFormat,
)
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit, QToolTip, QWidget

from core.trace.verdict import Verdict
from gui.parts.theme import colours, fixed_font, icon
from gui.parts.widgets import tip

_INDENT = "  "
_LONGEST_COLOURED = 500
_TOKENS = re.compile(
    r"""(?P<comment>(?<!\S)\#.*)
    |(?P<value>\$\{[^}]*\})
    |(?P<text>(?<![^\s\[{,])(?:"(?:\\.|[^"\\])*"|'[^']*'))
    |(?P<key>(?<![^\s{,])(?:Packet\ )?[\w.-]+(?=:(?:\s|$)))
    |(?P<number>(?<![^\s\[{,])(?:-?\d+(?:\.\d+)?\ ?(?:s|ms|min)?|true|false)(?=\s*(?:[,\]}\#]|$)))""",
    re.VERBOSE,
)


class _Highlighter(QSyntaxHighlighter):
    def highlightBlock(self, text: str) -> None:
        palette = colours()
        inks = {
            "comment": palette.faint,
            "value": palette.inks[Verdict.ERROR],
            "text": palette.inks[Verdict.PASS],
            "key": palette.accent,
            "number": palette.warning,
        }
        for found in _TOKENS.finditer(text[:_LONGEST_COLOURED]):
            self.setFormat(found.start(), len(found[0]), inks[str(found.lastgroup)])


class _Gutter(QWidget):
    def __init__(self, edit: "CodeEdit") -> None:
        super().__init__(edit)
        self._edit = edit

    def paintEvent(self, event: QPaintEvent) -> None:
        edit, height = self._edit, self.fontMetrics().height()
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), self.palette().alternateBase())
            block = edit.firstVisibleBlock()
            while block.isValid():
                top = round(edit.blockBoundingGeometry(block).translated(edit.contentOffset()).top())
                if top > event.rect().bottom():
                    break
                line = block.blockNumber() + 1
                if line in edit.marks:
                    icon("fail").paint(painter, QRect(3, top + 1, height - 2, height - 2))
                painter.setPen(colours().bad if line in edit.marks else colours().faint)
                painter.drawText(QRect(0, top, self.width() - 6, height), Qt.AlignmentFlag.AlignRight, str(line))
                block = block.next()


class CodeEdit(QPlainTextEdit):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.marks: dict[int, str] = {}
        """What is wrong, by line from 1."""
        self._gutter = _Gutter(self)
        self._highlighter = _Highlighter(self.document())
        self.setAccessibleName(name)
        self.setFont(fixed_font())
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.blockCountChanged.connect(self._place_gutter)
        self.updateRequest.connect(lambda *_: self._gutter.update())
        self._place_gutter()

    def text(self) -> str:
        """Unlike toPlainText, this leaves no-break spaces as they are."""
        return self.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")

    def mark(self, problems: Iterable[tuple[int, str]]) -> None:
        self.marks = {}
        for line, text in problems:
            line = min(line, self.blockCount())
            self.marks[line] = f"{self.marks[line]}\n{text}" if line in self.marks else text
        self._show_marks()

    def go_to(self, line: int, column: int = 1) -> None:
        block = self.document().findBlockByNumber(min(line, self.blockCount()) - 1)
        cursor = self.textCursor()
        cursor.setPosition(block.position() + min(column, block.length()) - 1)
        self.setTextCursor(cursor)
        self.centerCursor()
        self.setFocus()

    def replace_text(self, text: str) -> None:
        """Unlike setPlainText, this can be undone."""
        cursor = QTextCursor(self.document())
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.insertText(text)

    def _show_marks(self) -> None:
        look, selections = QTextCharFormat(), []
        look.setBackground(colours().tint(colours().bad, 0.18))
        look.setProperty(QTextFormat.Property.FullWidthSelection, True)
        for line in self.marks:
            selection = QTextEdit.ExtraSelection()
            selection.cursor = QTextCursor(self.document().findBlockByNumber(line - 1))
            selection.format = look
            selections.append(selection)
        self.setExtraSelections(selections)
        self._gutter.update()

    def _place_gutter(self) -> None:
        metrics, room = self.fontMetrics(), self.contentsRect()
        width = metrics.height() + 10 + metrics.horizontalAdvance("9" * max(2, len(str(self.blockCount()))))
        self.setViewportMargins(width, 0, 0, 0)
        self._gutter.setGeometry(room.left(), room.top(), width, room.height())

    def _shift(self, *, out: bool) -> None:
        cursor, document = self.textCursor(), self.document()
        first = document.findBlock(cursor.selectionStart()).blockNumber()
        last = document.findBlock(max(cursor.selectionStart(), cursor.selectionEnd() - 1)).blockNumber()
        cursor.beginEditBlock()
        for block in map(document.findBlockByNumber, range(first, last + 1)):
            at, start = QTextCursor(block), block.text()[: len(_INDENT)]
            if out:
                for _ in range(len(start) - len(start.lstrip(" "))):
                    at.deleteChar()
            else:
                at.insertText(_INDENT)
        cursor.endEditBlock()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """YAML takes no tabs, and a new line goes on under the one before."""
        key, cursor = event.key(), self.textCursor()
        if self.isReadOnly() or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().keyPressEvent(event)
        elif key == Qt.Key.Key_Backtab or (key == Qt.Key.Key_Tab and cursor.hasSelection()):
            self._shift(out=key == Qt.Key.Key_Backtab)
        elif key == Qt.Key.Key_Tab:
            self.insertPlainText(_INDENT)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            before = cursor.block().text()[: cursor.positionInBlock()]
            depth = len(before) - len(before.lstrip(" ").removeprefix("- "))
            self.insertPlainText("\n" + " " * depth + (_INDENT if before.rstrip().endswith(":") else ""))
            self.ensureCursorVisible()
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            line = self.cursorForPosition(event.pos()).blockNumber() + 1
            QToolTip.showText(event.globalPos(), tip(self.marks.get(line, "")), self)
            return True
        return super().viewportEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_gutter()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._highlighter.rehighlight()
            self._show_marks()
        super().changeEvent(event)

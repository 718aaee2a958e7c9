"""The strip above the screen, where the bench speaks: what is on show, what to do, what was touched."""

from html import escape
from typing import Literal, TypeAlias

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

Tone: TypeAlias = Literal["past", "hint", "quiet"]

PAST = QColor(255, 184, 48)
SURROUND = QColor(24, 27, 33)
# Paper, ink, and the colour of the badge. The screen is dark in every palette, and so is what surrounds it.
_TONES: dict[Tone, tuple[QColor, QColor, QColor]] = {
    "past": (PAST, QColor(20, 16, 4), QColor(20, 16, 4)),
    "hint": (QColor(12, 62, 88), QColor(255, 255, 255), QColor(64, 208, 255)),
    "quiet": (QColor(38, 42, 50), QColor(208, 213, 222), QColor(160, 168, 182)),
}
_MAX_TEXT = 1000
_LINES = 3


class Strip(QWidget):
    """Its height is fixed, so that the buttons below do not move when the text changes."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.tone: Tone = "quiet"
        self.badge = self.text = ""

    def wanted_height(self) -> int:
        return _LINES * self.fontMetrics().lineSpacing() + 6

    def say(self, tone: Tone, badge: str, text: str) -> None:
        text = text[:_MAX_TEXT]
        if (tone, badge, text) != (self.tone, self.badge, self.text):
            self.tone, self.badge, self.text = tone, badge, text
            self.setToolTip(f"<p style='white-space: pre-wrap'>{escape(text)}</p>")
            self.setAccessibleName(f"{badge}: {text}")
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        paper, ink, accent = _TONES[self.tone]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), paper)
            bold = self.font()
            bold.setBold(True)
            metrics = QFontMetrics(bold)
            height = metrics.height() + 6
            badge = QRect(10, (self.height() - height) // 2, metrics.horizontalAdvance(self.badge) + 18, height)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(accent)
            painter.drawRoundedRect(badge, 4, 4)
            painter.setFont(bold)
            painter.setPen(paper)
            painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, self.badge)

            room = self.rect().adjusted(badge.right() + 12, 2, -8, -2)
            flags = Qt.AlignmentFlag.AlignVCenter.value | Qt.TextFlag.TextWordWrap.value
            text, kept = self.text, len(self.text)
            while kept > 1 and self.fontMetrics().boundingRect(room, flags, text).height() > room.height():
                # Both ends tell what to do, so it is the middle that gives way. The tooltip has it all.
                kept = kept * 9 // 10
                text = f"{self.text[: kept // 2]} … {self.text[-(kept - kept // 2) :]}"
            painter.setFont(self.font())
            painter.setPen(ink)
            painter.drawText(room, flags, text)

"""Bytes as hex over their bits, with a span of bits lit."""

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from gui.parts.theme import colours, fixed_font, styled

_MARGIN = 5


class BitsView(QAbstractScrollArea):
    bit_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.data = b""
        self.lit = range(0)
        self._font = styled(fixed_font(), scale=0.92)
        metrics = QFontMetricsF(self._font)
        self._digit, self._line = metrics.horizontalAdvance("0"), round(metrics.height())
        self._pitch = 2 * self._line + 5
        self.setAccessibleName("Hex and bits")
        self.setToolTip("Each byte in hex, over its bits. Click a bit to find its field.")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def sizeHint(self) -> QSize:
        return QSize(200, 3 * self._pitch + _MARGIN)

    def minimumSizeHint(self) -> QSize:
        return QSize(150, self._pitch + 2 * _MARGIN)

    def show_data(self, data: bytes) -> None:
        self.data = data
        self.verticalScrollBar().setValue(0)
        self.light(range(0))
        self._arrange()

    def light(self, bits: range) -> None:
        self.lit = bits
        bar, line = self.verticalScrollBar(), bits.start // 8 // self._across
        if bits and not bar.value() <= line < bar.value() + bar.pageStep():
            bar.setValue(line)
        self.viewport().update()

    @property
    def _across(self) -> int:
        return max(1, int((self.viewport().width() - _MARGIN - 3 * self._digit) / (9 * self._digit)))

    def bit_rect(self, bit: int) -> QRectF:
        line, place = divmod(bit // 8, self._across)
        top = _MARGIN + (line - self.verticalScrollBar().value()) * self._pitch + self._line
        return QRectF(_MARGIN + (4 + 9 * place + bit % 8) * self._digit, top, self._digit, self._line)

    def _bit_at(self, point: QPoint) -> int | None:
        place, within = divmod(int((point.x() - _MARGIN) // self._digit) - 4, 9)
        byte = (max(0, point.y() - _MARGIN) // self._pitch + self.verticalScrollBar().value()) * self._across + place
        return 8 * byte + min(within, 7) if 0 <= place < self._across and byte < len(self.data) else None

    def _arrange(self) -> None:
        page = max(1, self.viewport().height() // self._pitch)
        self.verticalScrollBar().setRange(0, max(0, -(-len(self.data) // self._across) - page))
        self.verticalScrollBar().setPageStep(page)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (bit := self._bit_at(event.position().toPoint())) is not None:
            self.bit_clicked.emit(bit)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, bar, across = colours(), self.verticalScrollBar(), self._across
        centre, strong = Qt.AlignmentFlag.AlignCenter, styled(self._font, bold=True)
        with QPainter(self.viewport()) as painter:
            for byte in range(bar.value() * across, min(len(self.data), (bar.value() + bar.pageStep() + 1) * across)):
                digits, first = f"{self.data[byte]:08b}", self.bit_rect(8 * byte)
                low, high = (min(8, max(0, end - 8 * byte)) for end in (self.lit.start, self.lit.stop))
                above = QRectF(first.left(), first.top() - self._line, 8 * self._digit, self._line)
                if low < high:
                    painter.fillRect(above, palette.tint(palette.accent, 0.2))
                painter.setFont(strong)
                painter.setPen(palette.text)
                painter.drawText(above, centre, f"{self.data[byte]:02X}")
                painter.setFont(self._font)
                painter.setPen(palette.faint)
                if byte % across == 0:
                    painter.drawText(QRect(_MARGIN, int(above.top()), int(4 * self._digit), self._line), 0, str(byte))
                painter.drawText(first.adjusted(0, 0, 7 * self._digit, 0), centre, digits)
                if low < high:
                    lit = first.adjusted(low * self._digit, 0, (high - 1) * self._digit, 0)
                    painter.fillRect(lit, self.palette().highlight())
                    painter.setPen(self.palette().highlightedText().color())
                    painter.drawText(lit, centre, digits[low:high])

"""The first lines of a text log, cut into columns whose roles the engineer can change."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QTableWidget, QTableWidgetItem

from core.clock import format_time
from core.language import visible
from core.layers.lone import lone_telegram
from core.trace.frames import SIDE_NAMES, Frame
from core.views.telegrams import telegram_text
from drivers.captures.cells import hex_in
from drivers.captures.files import CaptureFile
from drivers.captures.guess import Row
from drivers.captures.items import Captured, Skip
from drivers.captures.layout import IGNORED, ROLES
from gui.parts.theme import colours
from gui.parts.widgets import named, tip

SHOWN_LINES = 60
"""And as many of the later ones that are skipped."""
_MOST_COLUMNS = 24
_WIDEST = 34
"""Of a column, in digits."""
_FIXED = ("Line", "Read as")


class LinesTable(QTableWidget):
    """Its first row has the roles."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.roles: list[QComboBox] = []
        self._unseen: tuple[str, ...] = ()
        self._taken: tuple[QComboBox, QComboBox, str] | None = None
        """The box that was last changed, the one whose role it took, and that role."""
        self._rows: list[Row] = []
        self.setAccessibleName("The first lines")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)

    @property
    def columns(self) -> tuple[str, ...]:
        """Where the hex has a cell for each byte it is the last column, and so takes the rest of its line."""
        roles = (*(box.currentText() for box in self.roles), *self._unseen)
        end = roles.index("hex") + 1 if "hex" in roles else 0
        cells = [row.cells[end - 1] for row in self._rows if 0 < end <= len(row.cells)]
        spread = 2 * sum(len(hex_in(cell) or b"") == 1 for cell in cells) > len(cells)
        return roles[:end] if spread and set(roles[end:]) <= {IGNORED} else roles

    def show_lines(self, capture: CaptureFile) -> None:
        rows = self._rows = capture.preview.rows if capture.preview else []
        later = [row for row in rows[SHOWN_LINES:] if isinstance(row.item, Skip)]
        rows, roles = rows[:SHOWN_LINES] + later[:SHOWN_LINES], capture.layout.columns
        width = min(_MOST_COLUMNS, max([len(roles), *(len(row.cells) for row in rows)]))
        self.setRowCount(1 + len(rows))
        self.setColumnCount(len(_FIXED) + width)
        self._show_roles(roles, width)
        for index, text in enumerate(_FIXED):
            self.setItem(0, index, QTableWidgetItem(text))
        for line, row in enumerate(rows, 1):
            self._show_row(line, row, width, capture)
        self.resizeColumnsToContents()
        widest = _WIDEST * self.fontMetrics().horizontalAdvance("0")
        for index in range(self.columnCount()):
            self.setColumnWidth(index, min(self.columnWidth(index), widest * 3 // 2 if index == 1 else widest))
        self.resizeRowToContents(0)

    def _show_roles(self, roles: tuple[str, ...], width: int) -> None:
        del self.roles[width:]
        for index in range(len(self.roles), width):
            box = named(QComboBox(), f"Role of column {index + 1}", "What this column holds")
            box.addItems(ROLES)
            box.activated.connect(lambda _, box=box: self._chosen(box))
            self.setCellWidget(0, len(_FIXED) + index, box)
            self.roles.append(box)
        for index, box in enumerate(self.roles):
            box.setCurrentText(roles[index] if index < len(roles) else IGNORED)
        self._unseen = roles[width:]

    def _chosen(self, chosen: QComboBox) -> None:
        """Only the time can have several columns, so any other role leaves the column that had it."""
        if self._taken and self._taken[0] is chosen and self._taken[1] in self.roles:
            _, box, role = self._taken  # The arrow keys pass through every role on their way.
            box.setCurrentText(role)
        self._taken, role = None, chosen.currentText()
        for box in self.roles:
            if box is not chosen and box.currentText() == role and role not in ("time", IGNORED):
                box.setCurrentText(IGNORED)
                self._taken = chosen, box, role
        self.changed.emit()

    def _show_row(self, line: int, row: Row, width: int, capture: CaptureFile) -> None:
        cells = [*row.cells[:width], *[""] * (width - len(row.cells))]
        for index, text in enumerate([str(row.number), _reading(row, capture), *cells]):
            item = QTableWidgetItem(visible(text[:200]))
            item.setToolTip(tip(visible(text if index == 1 else row.text)))
            if not isinstance(row.item, Captured):
                item.setForeground(colours().warning if row.item else colours().faint)
            self.setItem(line, index, item)


def _reading(row: Row, capture: CaptureFile) -> str:
    item = row.item
    if isinstance(item, Skip):
        return f"Skipped, since {item.reason}"
    if item is None:
        return "" if capture.question else "Heading"
    sender = SIDE_NAMES.get(item.sender or "", "")
    if item.layer == "message":
        content = Frame.data(0, 0, item.data).decoded.summary
    else:
        telegram = lone_telegram(item.data, item.layer)
        sender, content = sender or SIDE_NAMES.get(telegram.sender, ""), telegram_text(telegram)
    time = "" if capture.clock == "none" else format_time(item.time - capture.first)
    return "  ".join(filter(None, (time, sender and f"{sender}:", content)))

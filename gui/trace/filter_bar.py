"""The line in which a filter is typed: completion, a mistake marked in place, and saved filters."""

from functools import partial

from PySide6.QtCore import QStringListModel, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QCompleter, QInputDialog, QLineEdit, QMenu, QToolButton

from core.filter import MAX_LENGTH, FilterError, completions
from gui.parts.theme import colours
from gui.parts.widgets import entry
from gui.workbench import Workbench

EXAMPLES = {
    "Messages only": "kind == message",
    "State orders and reports": "STM-13 or STM-14 or STM-15",
    "Brakes": "signal in {emergency_brake, service_brake} or STM-128",
    "Whatever went wrong": "verdict in {FAIL, ERROR, INCONCLUSIVE} or finding or malformed",
}
_PAUSE_MS = 500


class FilterEdit(QLineEdit):
    """A filter takes effect with Enter, or after a pause in typing. A wrong one leaves the last in force."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench.filter.text)
        self._workbench = workbench
        self.mistake: FilterError | None = None
        self.setPlaceholderText("Filter, such as  stm == 20 and NID_STMSTATE == FA")
        self.setAccessibleName("Filter")
        self.setClearButtonEnabled(True)
        self.setMaxLength(MAX_LENGTH + 1)
        self._words = QStringListModel(self)
        self.offers = QCompleter(self._words, self)
        self.offers.setWidget(self)
        self.offers.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._in_force = workbench.filter.text

        self.offers.activated[str].connect(self._complete)  # type: ignore[index]
        self.textEdited.connect(self._edited)
        self.returnPressed.connect(self._entered)
        self._pause.timeout.connect(self.apply)
        workbench.filter_changed.connect(self._follow)

    def apply(self) -> None:
        self._pause.stop()
        self.mistake = None
        try:
            if self.text() != self._workbench.filter.text:
                self._workbench.set_filter(self.text())
        except FilterError as error:
            self.mistake = error
        self.update()

    def _entered(self) -> None:
        popup = self.offers.popup()
        if not (popup and popup.isVisible() and popup.selectionModel().hasSelection()):
            self.apply()

    def _follow(self) -> None:
        text, self._in_force, before = self._workbench.filter.text, self._workbench.filter.text, self._in_force
        if text != before and text != self.text():
            self.setText(text)
            self.mistake = None

    def _edited(self, text: str) -> None:
        self.mistake = None
        self._pause.start(_PAUSE_MS if text else 0)
        found = completions(text, self.cursorPosition())
        words = found.words if text and found.words != [text[found.start : found.end]] else []
        self._words.setStringList(words)
        if words:
            place = self.cursorRect()
            place.setWidth(30 * self.fontMetrics().horizontalAdvance("0"))
            self.offers.complete(place)
        if popup := self.offers.popup():
            popup.selectionModel().clear()
            if not words:
                popup.hide()

    def _complete(self, word: str) -> None:
        found = completions(self.text(), self.cursorPosition())
        self.setSelection(found.start, found.end - found.start)
        self.insert(f"{word} ")

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.mistake is None:
            return
        text, advance, ink = self.text(), self.fontMetrics().horizontalAdvance, colours().bad
        origin = self.cursorRect().center().x() + 1 - advance(text[: self.cursorPosition()])
        left, width = (
            origin + advance(text[: self.mistake.start]),
            max(8, advance(text[self.mistake.start : self.mistake.end])),
        )
        with QPainter(self) as painter:
            painter.setPen(ink)
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.fillRect(left, self.height() - 5, width, 2, ink)
            faded = ink.toRgb()
            faded.setAlpha(45)
            painter.fillRect(left, 3, width, self.height() - 8, faded)


class SavedFilters(QToolButton):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.setText("Saved")
        self.setToolTip("Use, save or remove a filter")
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        self.choices = QMenu(self)
        self.choices.aboutToShow.connect(self._fill)
        self.setMenu(self.choices)

    @property
    def saved(self) -> dict[str, str]:
        stored = self._workbench.preferences.get("filters", dict[str, object]())
        return {name: text for name, text in stored.items() if isinstance(text, str)}

    def _fill(self) -> None:
        self.choices.clear()
        for filters in (self.saved, EXAMPLES):
            for name, text in filters.items():
                entry(self.choices, name, text, partial(self._workbench.set_filter, text))
            self.choices.addSeparator()
        save = entry(self.choices, "Save this filter…", "Keep it in this list, under a name", self._ask_name)
        save.setEnabled(not self._workbench.filter.empty)
        remove = self.choices.addMenu("Remove")
        remove.setEnabled(bool(self.saved))
        remove.menuAction().setToolTip("Take one of your filters off this list")
        for name, text in self.saved.items():
            entry(remove, name, text, partial(self._remove, name))

    def _ask_name(self) -> None:
        text, dialog = self._workbench.filter.text, QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Save filter")
        dialog.setLabelText("Name:")
        dialog.setTextValue(text[:60])
        dialog.textValueSelected.connect(lambda name: self._save(name.strip()[:60] or text[:60], text))
        dialog.open()

    def _save(self, name: str, text: str) -> None:
        self._workbench.preferences.set("filters", self.saved | {name: text})

    def _remove(self, name: str) -> None:
        self._workbench.preferences.set("filters", {key: text for key, text in self.saved.items() if key != name})

"""What the window shows first of a log: who is to blame, and the overview, whose lines lead to their evidence."""

from collections.abc import Mapping
from time import monotonic

from PySide6.QtCore import QEvent, QPoint, Qt, QUrl, Signal
from PySide6.QtGui import QAction, QMouseEvent
from PySide6.QtWidgets import QFrame, QTextBrowser, QWidget

from core.errors import InputError
from core.language import visible
from core.language.text import counted
from core.views.overview.overview import Overview
from core.views.overview.sources import content_text, ending_text
from core.views.overview.words import headline, worst
from gui.overview.page import SKIPPED, page_of
from gui.parts.forms import Mood, Notice, button
from gui.parts.widgets import column
from gui.workbench import BUDGET, Workbench
from testdb.recording import Recording
from testdb.recording.survey import survey_in_parts

REDRAW = 1.0
"""Seconds between two layouts of the page while the trace grows."""
_LONGEST = 60
"""Of the names of the files, in the notice. The page has them whole."""
_BUTTONS = {"stop": "Stop", "import_again": "Read differently…", "export": "Report…"}
_MOODS: dict[str | None, Mood] = {"error": "fail", "warning": "finding"}


class _Page(QTextBrowser):
    """A click anywhere in a row follows the link at its end."""

    followed = Signal(str)

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Overview")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMouseTracking(True)
        self.anchorClicked.connect(lambda url: self.followed.emit(QUrl(url).toString()))

    def link_at(self, point: QPoint) -> str:
        cursor = self.cursorForPosition(point)
        if not (table := cursor.currentTable()):
            return self.anchorAt(point)
        last = table.cellAt(table.cellAt(cursor).row(), table.columns() - 1)
        return last.lastCursorPosition().charFormat().anchorHref()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        linked = self.link_at(event.position().toPoint())
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if linked else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        clicked = event.button() == Qt.MouseButton.LeftButton and not self.textCursor().hasSelection()
        link = self.link_at(point) if clicked and not self.anchorAt(point) else ""
        super().mouseReleaseEvent(event)
        if link:
            self.followed.emit(link)


class OverviewView(QWidget):
    def __init__(self, workbench: Workbench, commands: Mapping[str, QAction]) -> None:
        super().__init__()
        self._workbench, self._commands = workbench, commands
        self._trace: Recording | None = None
        self.overview: Overview | None = None
        self._problem = self._html = ""
        self._chosen: int | None = None
        self._drawn: object = None
        self._drawn_at = 0.0
        self.buttons = {
            name: button(text, commands[name].toolTip(), commands[name].trigger) for name, text in _BUTTONS.items()
        }
        self.buttons["stop"].setToolTip("End here, and keep what has been recorded (Shift+F5)")
        self.buttons["stop"].setIcon(commands["stop"].icon())
        self.notice, self.page = Notice(*self.buttons.values()), _Page()
        self.setLayout(column(self.notice, (self.page, 1), spacing=0))
        self.setFocusProxy(self.page)
        self.page.followed.connect(self._follow)
        workbench.ticked.connect(self._refresh)
        workbench.selection_changed.connect(self._unmark)
        self._refresh()

    def _follow(self, link: str) -> None:
        if link == SKIPPED:
            self._workbench.set_filter("kind == skipped")
            self._commands["trace"].trigger()
            return
        self._chosen = int(link)
        self._workbench.select(self._chosen)
        if not self.page.textCursor().hasSelection():  # With the keys, the link itself is marked, and must stay so.
            self._draw()

    def _unmark(self) -> None:
        selection = self._workbench.selection
        if self._chosen is not None and (selection is None or selection.seq != self._chosen):
            self._chosen = self._drawn = None

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._drawn = None

    def _refresh(self) -> None:
        trace = self._workbench.trace
        if trace is None or not trace.capture.overheard:
            return
        if trace is not self._trace or self.overview is None:
            self._trace, self.overview, self._problem, self._drawn = trace, Overview(trace), "", None
            self.page.verticalScrollBar().setValue(0)
        for name, each in self.buttons.items():
            each.setVisible(self._commands[name].isEnabled())
        self._read_on(trace, self.overview)
        settled = not trace.live and self.overview.count == len(trace)
        state = self.overview.count, settled, self._problem
        if state != self._drawn and (settled or self._drawn is None or monotonic() - self._drawn_at > REDRAW):
            self._drawn, self._drawn_at = state, monotonic()
            self._draw()

    def _read_on(self, trace: Recording, overview: Overview) -> None:
        if self._problem:
            return
        end = monotonic() + BUDGET
        try:
            for _ in survey_in_parts(trace, overview, self._workbench.count):
                if monotonic() > end:
                    self._workbench.hurry()
                    break
        except InputError as error:
            self._problem = str(error)

    def _draw(self) -> None:
        trace, overview = self._trace, self.overview
        if trace is None or overview is None:
            return
        capture = trace.capture
        names = visible(", ".join(file.name for file in capture.files) or trace.summary.device)
        names = names if len(names) <= _LONGEST else f"{names[:_LONGEST]}…"
        content, ending = content_text(capture), ending_text(capture, trace.live)
        if self._problem:
            ending = f"The rest cannot be read: {self._problem}."
        elif trace.live:
            content = f"{counted(sum(load.frames for load in overview.loads.values()), 'frame')} so far"
        elif overview.count < len(trace):
            content = f"{overview.count / len(trace):.0%} read so far"
        mood = _MOODS.get(worst(overview), "finding" if ending else "note")
        lines = f"{headline(overview)} {ending}".strip(), ": ".join(filter(None, (names, content)))
        self.notice.say("\n".join(lines), mood)
        if (html := page_of(trace, overview, self._chosen)) != self._html:
            bar = self.page.verticalScrollBar()
            self._html, scrolled = html, bar.value()
            self.page.setHtml(html)
            bar.setValue(scrolled)

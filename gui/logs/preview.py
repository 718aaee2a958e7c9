"""Shows how logs would be read, and lets the engineer correct that before they are imported."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QWidget

from core.errors import InputError
from core.language import visible
from core.language.text import counted
from drivers.captures.files import CaptureFile
from drivers.captures.items import Captured, Skip
from drivers.captures.layout import Layout, load_layout, save_layout, saved_layouts
from gui.logs.examining import Examined, examine_all
from gui.logs.fields import LayoutFields, in_window_words
from gui.logs.lines import LinesTable
from gui.parts.forms import Dialog, Notice, button, menu_button, sentence
from gui.parts.tasks import Worker
from gui.parts.widgets import ask, column, entry, named, row
from gui.shell.files import choose_file

_TYPING_MS = 250


class PreviewDialog(Dialog):
    """Once it is accepted, `examined` can be imported."""

    def __init__(self, parent: QWidget, examined: Examined, problem: str = "") -> None:
        """`problem` is what an import of these files has met beyond their first lines."""
        super().__init__(parent, "Import logs", 1120, 640 if any(each.preview for each in examined.captures) else 0)
        self.examined = examined
        self._problem = problem
        self._given = dict(examined.given)
        self._mistake = ""
        self.file = named(QComboBox(), "File", "Each file has its own layout. They are merged by time")
        self.file.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.file.addItems([""] * len(examined.captures))
        self.file.setCurrentIndex(_in_question(examined.captures, examined.question or problem))
        self.layouts = menu_button("Use a &layout", "Read this file as an earlier one was read", self._list_layouts)
        self.fields, self.lines, self.notice = LayoutFields(), LinesTable(), Notice()
        self.name = named(QLineEdit(placeholderText="A name for this layout"), "Name of the layout")
        self.saver = button("&Save layout", "Keep it for other files, and for stmbench import --layout", self._ask_save)
        self.go = button("Import", "Read the files, and judge both sides", self.accept, default=True)
        foot = row((self.name, 1), self.saver, None, self.go, button("Cancel", "Import nothing", self.reject))
        head = row((self.file, 1), self.layouts)
        self.setLayout(column(head, self.fields, self.notice, (self.lines, 1000), None, foot, margin=10, spacing=8))

        self._worker, self._disk = Worker(self), Worker(self)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_MS)
        self._typing.timeout.connect(self._examine)
        self._worker.failed.connect(self._refuse)
        self._disk.failed.connect(lambda cause: self.notice.say(sentence(cause), "fail"))
        self.finished.connect(self._worker.drop)
        self.file.currentIndexChanged.connect(self._turn)
        self.fields.changed.connect(self._fields_changed)
        self.lines.changed.connect(lambda: self._correct(self.lines.columns))
        self.name.textChanged.connect(self._enable)
        self._turn()
        self.go.setFocus()

    @property
    def capture(self) -> CaptureFile:
        return self.examined.captures[self.file.currentIndex()]

    @property
    def busy(self) -> bool:
        return self._typing.isActive() or self._worker.busy

    def _turn(self) -> None:
        self._mistake = ""
        self.fields.fill(self._given[self.capture.path])
        self._show()

    def _fields_changed(self) -> None:
        before = self._given[self.capture.path]
        cut_alike = self.fields.boxes["separator"].currentData() == before.separator
        self._correct(before.columns if cut_alike else ())

    def _correct(self, columns: tuple[str, ...]) -> None:
        try:
            self._given[self.capture.path] = self.fields.given(columns)
        except InputError as error:
            self._refuse(str(error))
        else:
            self._typing.start()
            self._enable()

    def _refuse(self, mistake: str) -> None:
        self._typing.stop()
        self._worker.drop()
        self._mistake = mistake
        self.notice.say(sentence(mistake), "fail")
        self._enable()

    def _examine(self) -> None:
        self._worker.start(partial(examine_all, dict(self._given)), self._take)

    def _take(self, examined: Examined) -> None:
        self.examined, self._mistake = examined, ""
        self._show()

    def _show(self) -> None:
        captures = self.examined.captures
        for index, each in enumerate(captures):
            number = f"File {index + 1} of {len(captures)}: " if len(captures) > 1 else ""
            self.file.setItemText(index, visible(f"{number}{each.path.name}, {each.form}"))
        self.fields.show_guesses(self.capture, self._problem)
        self.lines.setVisible(self.capture.preview is not None)
        self.lines.show_lines(self.capture)
        if question := self.capture.question or self.examined.question:
            self.notice.say(in_window_words(question), "fail")
        elif self._problem:
            self.notice.say(f"The import broke off. {in_window_words(self._problem)}", "finding")
        else:
            self.notice.say(_outlook(self.capture), "note" if self.examined.clean else "finding")
        self._enable()

    def _enable(self) -> None:
        settled = not (self.busy or self._mistake)
        self.go.setEnabled(settled and not self.examined.question)
        self.saver.setEnabled(settled and not self.capture.question and bool(self.name.text().strip()))

    # Saved layouts

    def _list_layouts(self, menu: QMenu) -> None:
        for name in saved_layouts():
            entry(menu, name, "Read this file by that layout", partial(self._load, name))
        entry(menu, "From a file…", "A layout that a lab shares", self._ask_layout)
        entry(
            menu,
            "Guess everything",
            "Drop all corrections of this file",
            partial(self._use, self.capture.path, Layout()),
        )

    def _ask_layout(self) -> None:
        folder = self.capture.path.parent
        choose_file(self, "Use a layout", folder, "Layouts (*.json)", lambda path: self._load(str(path)))

    def _load(self, name: str) -> None:
        self._disk.start(lambda _: load_layout(name), partial(self._use, self.capture.path))

    def _use(self, path: Path, layout: Layout) -> None:
        self._given[path] = layout
        self.fields.fill(self._given[self.capture.path])
        self._examine()
        self._enable()

    def _ask_save(self) -> None:
        name, layout = self.name.text().strip(), self.capture.layout

        def save(agreed: bool) -> None:
            if agreed:
                self._disk.start(lambda _: save_layout(name, layout), said)

        def said(path: Path) -> None:
            self.notice.say(f"Saved in {path}. On the command line, --layout {name} uses it.", "pass")

        if name.casefold() in map(str.casefold, saved_layouts()):
            ask(self, f"There is a layout “{name}” already.", "Replace it", save)
        else:
            save(True)


def _in_question(captures: tuple[CaptureFile, ...], question: str) -> int:
    """The file that most needs a look. A question begins with the name of its file."""
    needs = [(bool(each.question), question.startswith(each.path.name), bool(each.preview)) for each in captures]
    return needs.index(max(needs))


def _outlook(capture: CaptureFile) -> str:
    told = [sentence(visible(remark)) for remark in capture.remarks]
    if capture.preview is None:
        return " ".join(["The file tells its own layout.", *told])
    items = [row.item for row in capture.preview.rows]
    read, skipped = (sum(isinstance(item, kind) for item in items) for kind in (Captured, Skip))
    return " ".join([f"Of the first {counted(len(items), 'line')}, {read:,} can be read. Skipped: {skipped:,}.", *told])

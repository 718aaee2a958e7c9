"""The files that are open in the case editor, and their way to and from the disk."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from core.errors import InputError
from core.trace.frames import Side
from gui.editor.folders import CaseFolders
from gui.editor.saving import YAML_FILES, Draft, ask_to_save, save
from gui.editor.sheet import Sheet
from gui.editor.templates import free_id, template, write_copy
from gui.parts.widgets import tell, tip
from gui.shell.files import choose_file
from gui.workbench import Workbench
from testdb.loading.text import read_text

DRAFTS = "drafts/cases"


class Sheets(QTabWidget):
    changed = Signal()
    said = Signal(str)

    def __init__(self, workbench: Workbench, folders: CaseFolders) -> None:
        super().__init__(tabsClosable=True, documentMode=True, movable=True)
        self.setAccessibleName("Open files")
        self._workbench, self._folders = workbench, folders
        self._stored = workbench.preferences.get(DRAFTS, list[object]())
        for draft in filter(None, map(Draft.restore, self._stored)):
            self._add(draft)
        self.currentChanged.connect(self.changed)
        self.tabCloseRequested.connect(lambda index: self._close(self.all[index]))
        workbench.library_changed.connect(self._follow_disk)

    @property
    def all(self) -> list[Sheet]:
        return [each for each in map(self.widget, range(self.count())) if isinstance(each, Sheet)]

    @property
    def current(self) -> Sheet | None:
        return each if isinstance(each := self.currentWidget(), Sheet) else None

    def new(self, side: Side) -> None:
        text = template(side, free_id("lab", self._ids))
        self._add(Draft(None, text, text))

    def ask_open(self) -> None:
        choose_file(self, "Open case", self._folder, YAML_FILES, self.open_file)

    def open_file(self, path: Path, line: int = 0) -> None:
        path = path.absolute()

        def show(text: str) -> None:
            sheet = self._of(path) or self._add(Draft(path, text, text))
            self.setCurrentWidget(sheet)
            if line:
                sheet.go_to(line)

        if self._of(path):
            show("")
        else:
            self._workbench.background(lambda: read_text(path), show)

    def save(self, then: Callable[[], object] = lambda: None) -> None:
        if (sheet := self.current) and sheet.path:
            self._write(sheet, sheet.path, sheet.saved, then)
        else:
            self.save_as(then)

    def save_as(self, then: Callable[[], object] = lambda: None) -> None:
        if (sheet := self.current) is None:
            return

        def chosen(path: Path) -> None:
            if self._of(path) not in (None, sheet):
                tell(self, f"{path.name} is open in another tab. Close it first, or choose another name.")
            elif sheet.isReadOnly():
                self._copy(sheet, path)
            else:
                self._write(sheet, path, None, then)

        if sheet.isReadOnly():
            choose_file(self, "Save a copy", self._folder / f"my.{sheet.name}", YAML_FILES, chosen, save=True)
        else:
            start = sheet.path or self._folder / f"{_id_in(sheet.text()) or 'case'}.yaml"
            choose_file(self, "Save case as", start, YAML_FILES, chosen, save=True)

    def close_current(self) -> None:
        if sheet := self.current:
            self._close(sheet)

    @property
    def _ids(self) -> set[str]:
        listed = {each.case for each in self._workbench.library.executions}
        return {each.lower() for each in (*listed, *(_id_in(sheet.text()) for sheet in self.all))}

    @property
    def _folder(self) -> Path:
        paths = reversed(self._workbench.folders)
        return next((each.parent if each.suffix.lower() in (".yaml", ".yml") else each for each in paths), Path.home())

    def _of(self, path: Path) -> Sheet | None:
        return next((each for each in self.all if each.path == path), None)

    def _add(self, draft: Draft) -> Sheet:
        sheet = Sheet(draft)
        self.setCurrentIndex(self.addTab(sheet, ""))
        sheet.changed.connect(self._changed)
        sheet.cursorPositionChanged.connect(self.changed)
        sheet.setFocus()
        self._changed()
        return sheet

    def _changed(self) -> None:
        for index, sheet in enumerate(self.all):
            self.setTabText(index, sheet.name.replace("&", "&&") + (" •" if sheet.modified else ""))
            self.setTabToolTip(
                index, tip(f"{sheet.path or 'Not in a file'}{(', not saved' if sheet.modified else '')}")
            )
        if (drafts := [each.draft.stored() for each in self.all if each.modified]) != self._stored:
            self._stored = list[object](drafts)
            self._workbench.preferences.set(DRAFTS, drafts)
        self.changed.emit()

    def _write(self, sheet: Sheet, path: Path, expected: str | None, then: Callable[[], object]) -> None:
        text = sheet.text()

        def written() -> None:
            if sheet in self.all:
                sheet.take_saved(path, text)
            self.said.emit(f"Saved {path}")
            self._folders.add(path)
            for each in self.all:  # One may include the file.
                each.check()
            then()

        save(self, self._workbench, path, text, expected, written)

    def _copy(self, sheet: Sheet, path: Path) -> None:
        def written(_: None) -> None:
            self._remove(sheet)
            self._folders.add(path)
            self.open_file(path)
            self.said.emit(f"Saved {path} as a case of your own")

        self._workbench.background(partial(write_copy, sheet.place, path, self._ids), written)

    def _close(self, sheet: Sheet) -> None:
        remove = partial(self._remove, sheet)

        def save_first() -> None:
            self.setCurrentWidget(sheet)
            self.save(remove)

        if sheet.modified:
            ask_to_save(self, sheet.name, save_first, remove)
        else:
            remove()

    def _remove(self, sheet: Sheet) -> None:
        if sheet in self.all:
            self.removeTab(self.indexOf(sheet))
            sheet.deleteLater()
            self._changed()

    def _follow_disk(self) -> None:
        """A file without changes here shows what another program has saved. One with changes asks when it is saved."""
        paths = {each.path: each.saved for each in self.all if each.path and not each.modified}

        def read() -> dict[Path, str]:
            texts = {}
            for path in paths:
                with suppress(InputError):
                    texts[path] = read_text(path)
            return texts

        def take(texts: dict[Path, str]) -> None:
            for path, text in texts.items():
                if (sheet := self._of(path)) and sheet.text() == sheet.saved == paths[path] != text:
                    sheet.saved = text
                    sheet.replace_text(text)

        if paths:
            self._workbench.background(read, take)


def _id_in(text: str) -> str:
    found = re.search(r"^id: *([\w.-]+)", text, re.MULTILINE)
    return found[1] if found else ""

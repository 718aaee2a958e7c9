"""The user's folders with all their YAML files. A broken one is listed with its problem."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTreeWidgetItem

from drivers.desk import check_desk
from drivers.wiring_plan import plan_wires
from gui.parts.forms import fit_columns
from gui.parts.tasks import Worker
from gui.parts.theme import icon, styled
from gui.parts.widgets import Tree, tip
from gui.workbench import Workbench
from testdb.library import Problem, check_paths
from testdb.loading.problem import FileError
from testdb.loading.text import yaml_files


@dataclass(frozen=True, slots=True)
class _Folder:
    path: Path
    files: list[Path]
    problems: list[Problem]


def _survey(path: Path) -> _Folder:
    try:
        return _Folder(path, yaml_files(path), check_paths([path], plan_wires, check_desk))
    except FileError as error:
        return _Folder(path, [], error.problems)


class _Item(QTreeWidgetItem):
    def __init__(self, parent: Tree | QTreeWidgetItem, text: str, folder: Path, path: Path | None, line: int = 0):
        super().__init__(parent)
        self.folder, self.path, self.line = folder, path, line
        self.setText(0, text)
        self.setToolTip(0, tip(text if line else str(path or folder)))


class FileTree(Tree):
    opened = Signal(Path, int)
    """A file, and a line or 0."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__("Your folders", ["Your folders"], "No folder of your own yet. Add one, or save a new case.")
        self._workbench = workbench
        fit_columns(self, 0)
        self.files: dict[Path, QTreeWidgetItem] = {}
        self._worker = Worker(self)
        self.itemActivated.connect(self._open)
        self.itemClicked.connect(self._open)
        workbench.library_changed.connect(self.reload)
        self.reload()

    @property
    def folder(self) -> Path | None:
        """That of the selected line."""
        return item.folder if isinstance(item := self.currentItem(), _Item) else None

    def reload(self) -> None:
        folders = list(self._workbench.folders)
        self._worker.start(lambda task: [_survey(each) for each in folders if not task.cancelled()], self._list)

    def _list(self, folders: list[_Folder]) -> None:
        current = self.currentItem()
        selected = (current.folder, current.path) if isinstance(current, _Item) else None
        self.clear()
        self.files = {}
        for folder in folders:
            # Only the whole library knows that another folder has taken an id.
            problems = list(dict.fromkeys([*folder.problems, *self._workbench.library.problems]))
            single = folder.files == [folder.path]
            top = _Item(self, folder.path.name or str(folder.path), folder.path, folder.path if single else None)
            top.setFont(0, styled(self.font(), bold=True))
            items = [top]
            for path in [] if single else folder.files:
                items.append(_Item(top, path.relative_to(folder.path).as_posix(), folder.path, path))
            for item in items:
                self._judge(item, [each for each in problems if each.path == (item.path or folder.path)])
                if (item.folder, item.path) == selected:
                    self.setCurrentItem(item)
        self.expandAll()

    def _judge(self, item: _Item, problems: list[Problem]) -> None:
        if item.path:
            self.files[item.path] = item
            item.setIcon(0, icon("finding" if problems else "file"))
        for each in problems[:3]:
            _Item(item, f"Line {each.line}: {each.text}" if item.path else each.text, item.folder, item.path, each.line)

    def _open(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, _Item) and item.path:
            self.opened.emit(item.path, item.line)

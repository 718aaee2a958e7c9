"""The user's folders of cases: remembered, and read again when a file in them changes."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer

from gui.workbench import Workbench
from testdb.library import SHIPPED

_KEY = "folders"
_SETTLE_MS = 300
"""An editor saves in several steps."""


class CaseFolders(QObject):
    """Those of --cases are watched too, but not remembered."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench = workbench
        self._watcher = QFileSystemWatcher(self)
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self.reload)
        self._watcher.directoryChanged.connect(lambda _: self._settle.start())
        self._watcher.fileChanged.connect(lambda _: self._settle.start())
        workbench.library_changed.connect(self._watch)
        self._watch()

    def covers(self, path: Path) -> bool:
        return any(path.absolute().is_relative_to(each.absolute()) for each in (SHIPPED, *self._workbench.folders))

    def add(self, path: Path) -> None:
        """A folder, or a single file."""
        path = path.absolute()
        if self.covers(path):
            self.reload()
            return
        within = [each for each in self._workbench.folders if each.absolute().is_relative_to(path)]
        self._set([*(each for each in self._workbench.folders if each not in within), path], path)

    def remove(self, path: Path) -> None:
        self._set([each for each in self._workbench.folders if each != path])

    def reload(self) -> None:
        self._workbench.set_folders(self._workbench.folders)

    def _set(self, folders: Sequence[Path], added: Path | None = None) -> None:
        kept = [each for each in folders if each == added or str(each) in self._workbench.preferences.texts(_KEY)]
        self._workbench.preferences.set(_KEY, [str(each) for each in kept])
        self._workbench.set_folders(folders)

    def _watch(self) -> None:
        library = self._workbench.library
        files = {problem.path for problem in library.problems}
        own = {each.file for each in library.executions if each.origin == "user"}
        files |= {path for each in own for path in (each.path, *each.included)}
        # An editor that saves by renaming ends the watch on the file, so it is renewed at each reading.
        folders = {each.parent for each in files - set(self._workbench.folders)}
        wanted = {str(each) for each in (*self._workbench.folders, *files, *folders)}
        watched = {*self._watcher.files(), *self._watcher.directories()}
        if watched:
            self._watcher.removePaths(list(watched))
        if wanted:
            self._watcher.addPaths(list(wanted))

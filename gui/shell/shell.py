"""The main window as its commands, docks and tools know it. `gui.window` builds it, and views know nothing of it."""

from abc import abstractmethod
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QWidget

from gui.cases.tree import CaseTree
from gui.cases.view import CaseView
from gui.diagram.view import DiagramView
from gui.logs.host import LogHost
from gui.play.host import PlayHost
from gui.running.runner import Runner
from gui.shell.files import Files
from gui.shell.followers import DriverDisplay
from gui.trace.view import TraceView
from gui.workbench import Workbench

if TYPE_CHECKING:
    from gui.shell.tools import Tools


class Shell(QMainWindow):
    workbench: Workbench
    runner: Runner
    files: Files
    tools: "Tools"
    display: DriverDisplay
    play: PlayHost
    logs: LogHost
    case: CaseView
    diagram: DiagramView
    commands: dict[str, QAction]
    theme: str

    @abstractmethod
    def view(self, name: str) -> QWidget:
        """The content of a dock, which is made if need be."""

    @abstractmethod
    def reveal(self, name: str) -> QWidget:
        """The same, with its dock in front."""

    @abstractmethod
    def reset_layout(self) -> None: ...

    @abstractmethod
    def set_theme(self, name: str) -> None: ...

    @property
    def cases(self) -> CaseTree:
        view = self.view("cases")
        assert isinstance(view, CaseTree)
        return view

    @property
    def trace(self) -> TraceView:
        view = self.view("trace")
        assert isinstance(view, TraceView)
        return view

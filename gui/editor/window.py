"""The case editor: a window of its own, with the user's folders, a tab for each file, and the problems."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QHideEvent, QTextCursor
from PySide6.QtWidgets import (
    QLineEdit,
    QMainWindow,
    QMenu,
    QSplitter,
    QStackedWidget,
    QToolBar,
    QTreeWidgetItem,
    QWidget,
)

from core.language.text import counted
from gui.editor.file_tree import FileTree
from gui.editor.folders import CaseFolders
from gui.editor.sheet import Sheet
from gui.editor.sheets import Sheets
from gui.parts.forms import Notice, button, fit_columns, hint, page
from gui.parts.theme import icon
from gui.parts.widgets import Tree, column, label, named, row, tell, tip
from gui.running.runner import Runner
from gui.shell.files import choose_file
from gui.workbench import Workbench

_EMPTY = (
    "Start with a new case, or open a file.\nTo begin from a shipped case, select it and choose Cases > Edit this case."
)
_SHIPPED = "This file is shipped with the bench and is read-only. Save a copy to change it."


class EditorWindow(QMainWindow):
    """Closing only hides it, so what was typed stays."""

    def __init__(self, parent: QWidget, workbench: Workbench, runner: Runner, folders: CaseFolders) -> None:
        super().__init__(parent)
        self._main, self._workbench, self._runner, self._folders = parent, workbench, runner, folders
        self._to_run: Path | None = None
        self._listed: object = None
        self.commands: dict[str, QAction] = {}
        self.sheets, self.files = Sheets(workbench, folders), FileTree(workbench)
        self.problems = Tree("Problems", ["Place", "Problem"])
        self.problems.setRootIsDecorated(False)
        fit_columns(self.problems, 1)
        self.copier = button("Save a copy…", "Make a case of your own from this one", self.sheets.save_as)
        self.notice, self.position = Notice(self.copier), label()
        self.search = named(QLineEdit(placeholderText="Find (Ctrl+F)"), "Find in the text", "Enter finds the next")
        self.search.setMaximumWidth(220)
        self._build_menus()
        self._build_centre()
        self.statusBar().addPermanentWidget(self.position)
        if not self.restoreGeometry(workbench.preferences.state("editor")):
            self.resize(QSize(1220, 760).boundedTo(parent.screen().availableSize() - QSize(60, 80)))

        self.files.opened.connect(self.sheets.open_file)
        self.problems.itemClicked.connect(self._go_to)
        self.problems.itemActivated.connect(self._go_to)
        self.search.returnPressed.connect(self._find)
        self.sheets.changed.connect(self._show)
        self.sheets.said.connect(self.statusBar().showMessage)
        self.files.currentItemChanged.connect(self._show)
        workbench.library_changed.connect(self._library_read)
        self._show()

    def present(self) -> None:
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()

    def _add(self, menu: QMenu, name: str, text: str, tooltip: str, run: Callable[[], object], key: str = "") -> None:
        self.commands[name] = action = menu.addAction(text)
        action.setShortcut(key)
        action.setToolTip(tooltip + (f" ({key})" if key else ""))
        action.triggered.connect(lambda: run())
        menu.setToolTipsVisible(True)

    def _build_menus(self) -> None:
        sheets, add = self.sheets, self._add
        file, edit, run = (self.menuBar().addMenu(text) for text in ("&File", "&Edit", "&Run"))
        new = sheets.new
        add(file, "new", "&New on-board case", "Start from a case that runs", partial(new, "onboard"), "Ctrl+N")
        add(file, "new_stm", "New S&TM case", "Start from a case that runs", partial(new, "stm"), "Ctrl+Shift+N")
        add(file, "open", "&Open…", "Open a case file or a shared file", sheets.ask_open, "Ctrl+O")
        add(file, "save", "&Save", "Write the file, and list its case in the tree", sheets.save, "Ctrl+S")
        add(file, "save_as", "Save &as…", "Write the text to another file", sheets.save_as, "Ctrl+Shift+S")
        add(file, "close", "&Close file", "Close this tab", sheets.close_current, "Ctrl+W")
        file.addSeparator()
        add(file, "add", "Add &folder…", "List its cases beside the shipped ones, from now on", self._ask_folder)
        add(file, "remove", "&Remove folder", "Stop listing the selected folder. Its files stay", self._remove_folder)
        file.addSeparator()
        add(file, "hide", "Close the &editor", "Unsaved text is kept, also over a restart", self.close)
        add(edit, "undo", "&Undo", "Take the last change back", partial(self._on_sheet, Sheet.undo), "Ctrl+Z")
        add(edit, "redo", "&Redo", "Make the change again", partial(self._on_sheet, Sheet.redo), "Ctrl+Y")
        add(edit, "find", "&Find", "Look for a word in the text", self._focus_search, "Ctrl+F")
        add(edit, "next", "Find &next", "Go to the next place with that word", self._find, "F3")
        add(edit, "problem", "Next &problem", "Go to the next line with a problem", self._next_problem, "F8")
        add(run, "run", "Save and &run", "Run this case in the main window", self._run, "F5")
        self.commands["run"].setIcon(icon("run"))
        self.toolbar = bar = QToolBar("Editor", movable=False, iconSize=QSize(16, 16))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.toggleViewAction().setVisible(False)
        bar.addActions([self.commands[name] for name in ("new", "new_stm", "open", "save")])
        bar.addSeparator()
        bar.addAction(self.commands["run"])
        right = QWidget()
        right.setLayout(row(None, self.search))
        bar.addWidget(right)
        self.addToolBar(bar)

    def _build_centre(self) -> None:
        add, remove = self.commands["add"], self.commands["remove"]
        self.adder = button("Add folder…", add.toolTip(), add.trigger)
        self.remover = button("Remove", remove.toolTip(), remove.trigger)
        empty = hint(_EMPTY)
        empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        work = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        work.addWidget(page(column(self.notice, (self.sheets, 1))))
        work.addWidget(self.problems)
        work.setSizes([560, 110])
        work.setStretchFactor(0, 1)
        self._pages = QStackedWidget()
        self._pages.addWidget(empty)
        self._pages.addWidget(work)
        split = QSplitter(childrenCollapsible=False)
        split.addWidget(page(column(self.files, row(self.adder, self.remover))))
        split.addWidget(self._pages)
        split.setSizes([240, 980])
        split.setStretchFactor(1, 1)
        self.setCentralWidget(page(column(split, margin=4)))

    def _show(self) -> None:
        sheet = self.sheets.current
        self._pages.setCurrentIndex(sheet is not None)
        self.setWindowTitle(f"{sheet.path or sheet.name} – Case editor" if sheet else "Case editor")
        for name in ("save_as", "close", "find", "next", "problem", "run"):
            self.commands[name].setEnabled(sheet is not None)
        for name in ("save", "undo", "redo"):
            self.commands[name].setEnabled(sheet is not None and not sheet.isReadOnly())
        self.commands["run"].setText("&Run" if sheet and sheet.isReadOnly() else "Save and &run")
        for each in (self.commands["remove"], self.remover):
            each.setEnabled(self.files.folder is not None)
        self.notice.say(_SHIPPED if sheet and sheet.isReadOnly() else "")
        cursor = sheet.textCursor() if sheet else None
        self.position.setText(
            f"Line {cursor.blockNumber() + 1}, column {cursor.positionInBlock() + 1}" if cursor else ""
        )
        if sheet and sheet.problems is not None and (sheet, sheet.problems) != self._listed:
            self._listed = sheet, sheet.problems
            self._list_problems(sheet)

    def _list_problems(self, sheet: Sheet) -> None:
        problems = sheet.problems or []
        self.problems.clear()
        self.problems.empty = "No problems. The text is checked as you type."
        self.problems.headerItem().setText(1, counted(len(problems), "problem") if problems else "Problem")
        for each in problems:
            place = f"Line {each.line}" if each.path == sheet.place else f"{each.path.name}, line {each.line}"
            item = QTreeWidgetItem(self.problems, [place, each.text])
            item.setIcon(0, icon("fail"))
            item.setToolTip(1, tip(each.text))

    def _go_to(self, item: QTreeWidgetItem) -> None:
        sheet, index = self.sheets.current, self.problems.indexOfTopLevelItem(item)
        if sheet and sheet.problems and index < len(sheet.problems):
            problem = sheet.problems[index]
            if problem.path == sheet.place:
                sheet.go_to(problem.line, problem.column)
            else:
                self.sheets.open_file(problem.path, problem.line)

    def _next_problem(self) -> None:
        if count := self.problems.topLevelItemCount():
            item = self.problems.topLevelItem((self.problems.currentIndex().row() + 1) % count)
            assert item
            self.problems.setCurrentItem(item)
            self._go_to(item)

    def _on_sheet(self, act: Callable[[Sheet], None]) -> None:
        if sheet := self.sheets.current:
            act(sheet)

    def _focus_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _find(self) -> None:
        if (sheet := self.sheets.current) and (word := self.search.text()) and not sheet.find(word):
            found = sheet.document().find(word, QTextCursor(sheet.document()))
            if found.isNull():
                self.statusBar().showMessage(f"“{word}” is not in this file.", 4000)
            else:
                sheet.setTextCursor(found)

    def _ask_folder(self) -> None:
        choose_file(self, "Add a folder of cases", Path.home(), "", self._folders.add)

    def _remove_folder(self) -> None:
        if folder := self.files.folder:
            self._folders.remove(folder)
            self.statusBar().showMessage(f"{folder} is no longer listed. Its files are where they were.")

    def _run(self) -> None:
        """What runs is always a saved file, so that the recording names something that exists."""

        def saved() -> None:
            assert sheet and sheet.path
            self._to_run = sheet.path
            self._folders.add(sheet.path)

        if (sheet := self.sheets.current) is None:
            return
        if self._runner.active:
            tell(self, "A run is under way. Stop it in the main window, or let it end.")
        elif sheet.problems:
            self._next_problem()
            self.statusBar().showMessage("The case cannot run yet. Correct the problems that are listed.", 6000)
        elif sheet.path and not sheet.modified:
            saved()
        else:
            self.sheets.save(saved)

    def _library_read(self) -> None:
        path, self._to_run = self._to_run, None
        if path is None:
            return
        library = self._workbench.library
        if executions := [each for each in library.executions if each.path.absolute() == path]:
            self._runner.start(executions)
            # It always stays above the main window, so on one screen it has to make way.
            if self.frameGeometry().intersects(self._main.frameGeometry()):
                self.hide()
                self._workbench.said.emit("Ctrl+Shift+E brings the case editor back.")
            self._main.activateWindow()
        elif problem := next((each for each in library.problems if each.path.absolute() == path), None):
            tell(self, f"Line {problem.line}: {problem.text}.\n\nCorrect that, and run again.")
        else:
            tell(self, f"{path.name} is not a case, so it cannot run. Run a case that includes it.")

    def hideEvent(self, event: QHideEvent) -> None:
        self._workbench.preferences.set_state("editor", self.saveGeometry())

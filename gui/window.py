"""The main window. It only puts together what gui/shell/commands.py and gui/shell/docks.py declare."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import (
    QAction,
    QActionGroup,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QDockWidget,
    QHeaderView,
    QMenu,
    QMenuBar,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QTabWidget,
    QToolBar,
    QWidget,
)

from core.errors import InputError
from core.trace.verdict import Verdict
from gui.cases.view import CaseView
from gui.diagram.view import DiagramView
from gui.logs.host import LogHost
from gui.parts.theme import apply_theme, icon, styled
from gui.parts.widgets import ask, column, label, named, tell
from gui.play.host import PlayHost
from gui.running.prompts import open_prompts
from gui.running.runner import AUTOMATIC, PACES, Runner
from gui.shell import commands
from gui.shell.banner import Banner
from gui.shell.commands import Command, Menu
from gui.shell.docks import BOTTOM, DOCKS, LEFT, RIGHT
from gui.shell.files import DiskBar, Files
from gui.shell.followers import DriverDisplay
from gui.shell.lamps import Lamps
from gui.shell.shell import Shell
from gui.shell.tools import Tools
from gui.workbench import Workbench
from stmbench.session import process

TITLE = "STM Bench"
FIRST_CASE = "9f.2.0.2.0"
"""Short, and it shows most: a report, a brake and a text for the driver."""
_PACE_TIP = "How fast simulated time goes. Automatic plays one case at 5×, and several as fast as possible."
_WARM_UP_MS = 100
"""The session's process starts once the window is painted, and is ready before a hand has reached F10."""
_SIZE = QSize(1600, 960)
_OVERVIEW_SHARE = 0.58
_ROOMY = 160
"""A width, in digits."""
_LOW = 38
"""A height, in lines."""


class MainWindow(Shell):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self.theme = workbench.preferences.get("theme", "system")
        apply_theme(self.theme)
        workbench.setParent(self)
        self.workbench = workbench
        self.runner = Runner(workbench)
        self.files = Files(self, workbench, self.runner)
        self.tools = Tools(self)
        self.display = DriverDisplay(self, workbench, self.runner)
        self.commands = {}
        self.upper = QStackedWidget()
        """Above the diagram: the case, the desk of free play, or the overview of a log."""
        self.play = PlayHost(self, workbench, self.runner, self.commands, self.upper)
        self.play.case_saved.connect(self.tools.folders.add)
        self.logs = LogHost(self, workbench, self.runner, self.files, self.commands, self.upper)
        self.docks: dict[str, QDockWidget] = {}
        self._declared: dict[str, Command] = {}
        self._views: dict[str, QWidget] = {}
        self._defaults: dict[QHeaderView | QSplitter, QByteArray] = {}
        self._prompted: set[int] = set()
        self._case_sizes: list[int] = []
        self._placed = self._may_lose = False

        for menu in commands.MENUS:
            self._add_menu(self.menuBar(), menu)
        self._build_toolbar()
        self._build_centre()
        self._build_docks()
        self.logs.turned.connect(self._share_centre)
        self._offer(self.trace.table, commands.ON_AN_EVENT)
        self._offer(self.diagram, commands.ON_AN_EVENT)
        self._offer(self.case.steps, commands.ON_A_STEP)
        self._offer(self.cases.tree, commands.ON_A_CASE)
        self.display.keys = [self.commands[name] for name in commands.ON_THE_DMI]
        self.statusBar().setSizeGripEnabled(False)
        self.setWindowIcon(icon("stmbench"))
        self.setAcceptDrops(True)
        if not self.restoreGeometry(workbench.preferences.state("geometry")):
            self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(8, 36)))

        workbench.failed.connect(partial(tell, self))
        workbench.said.connect(self.statusBar().showMessage)
        for signal in (workbench.ticked, workbench.selection_changed, workbench.filter_changed, self.runner.started):
            signal.connect(self.refresh)
        self.runner.started.connect(self.statusBar().clearMessage)
        self.cases.problems.clicked.connect(self.tools.show_problems)
        self.runner.finished.connect(self._show_causes)
        self.runner.warned.connect(self._warn)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._recolour)
        self._choose_first_case()
        self.cases.setFocus()
        workbench.tick()

    # Views

    def view(self, name: str) -> QWidget:
        if name not in self._views:
            self._views[name] = view = next(dock for dock in DOCKS if dock.name == name).make(self)
            self.docks[name].setWidget(view)
            self._restore_parts(view)
        return self._views[name]

    def reveal(self, name: str) -> QWidget:
        view = self.view(name)
        self.docks[name].show()
        self.docks[name].raise_()
        return view

    # Building

    def _add_menu(self, parent: QMenuBar | QMenu, declared: Menu) -> None:
        menu = QMenu(declared.text, self)
        parent.addMenu(menu)
        menu.setToolTipsVisible(True)
        menu.menuAction().setToolTip(declared.tooltip)
        menu.menuAction().setStatusTip(declared.tooltip)
        if fill := declared.fill:
            menu.aboutToShow.connect(menu.clear)
            menu.aboutToShow.connect(lambda: fill(self, menu))
        for entry in declared.entries:
            if isinstance(entry, Menu):
                self._add_menu(menu, entry)
            elif entry:
                menu.addAction(self._action(entry))
            else:
                menu.addSeparator()
        if declared.one_of:
            group = QActionGroup(menu)
            for action in menu.actions():
                group.addAction(action)

    def _action(self, command: Command) -> QAction:
        action = QAction(command.text, self, checkable=command.checked is not None, autoRepeat=False)
        action.setShortcut(command.key)
        action.setToolTip(f"{command.tooltip} ({command.key})" if command.key else command.tooltip)
        action.setStatusTip(command.tooltip)
        if command.short:
            action.setIconText(command.short)
        if command.icon:
            action.setIcon(icon(command.icon))
        action.triggered.connect(lambda: self._perform(command))
        self.commands[command.name], self._declared[command.name] = action, command
        return action

    def _perform(self, command: Command) -> None:
        try:
            command.run(self)
        except InputError as error:
            tell(self, str(error))
        self.refresh()

    def _offer(self, view: QWidget, names: Iterable[str]) -> None:
        view.addActions([self.commands[name] for name in names])
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def _build_toolbar(self) -> None:
        self.toolbar = bar = QToolBar("Run", movable=False, iconSize=QSize(20, 20))
        bar.setObjectName("toolbar")
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        bar.toggleViewAction().setVisible(False)
        bar.addActions([self.commands[name] for name in commands.TOOLBAR])
        self.pace = named(QComboBox(), "Speed", _PACE_TIP)
        self.pace.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.pace.addItems([AUTOMATIC, *PACES])
        self.pace.textActivated.connect(self.runner.set_pace)
        caption, speed = label("Speed"), QWidget()
        caption.setFont(styled(self.font(), scale=0.88))
        speed.setLayout(column(caption, self.pace, margin=2, spacing=0))
        self.lamps = Lamps(self.workbench, self.runner)
        bar.addSeparator()
        bar.addWidget(speed)
        bar.addSeparator()
        bar.addWidget(self.lamps)
        self.addToolBar(bar)

    def _build_centre(self) -> None:
        self.banner = Banner(self.workbench, self.runner, self.commands)
        self.disk = DiskBar(self.workbench, self.files)
        self.case = CaseView(self.workbench, self.runner)
        self.diagram = DiagramView(self.workbench)
        self._split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._split.setObjectName("Centre")
        self.upper.addWidget(self.case)
        self._split.addWidget(self.upper)
        self._split.addWidget(self.diagram)
        self._split.setSizes([1000, 1000])
        centre = QWidget()
        centre.setLayout(column(self.disk, self.banner, (self._split, 1), spacing=0))
        self.setCentralWidget(centre)
        self._restore_parts(centre)

    def _share_centre(self, overview: bool) -> None:
        """An overview takes more room than a case, and gives it back."""
        if overview and not self._case_sizes:
            self._case_sizes = self._split.sizes()
            upper = max(self._case_sizes[0], round(_OVERVIEW_SHARE * sum(self._case_sizes)))
            self._split.setSizes([upper, sum(self._case_sizes) - upper])
        elif not overview and self._case_sizes:
            self._split.setSizes(self._case_sizes)
            self._case_sizes = []

    def _build_docks(self) -> None:
        self.setCorner(Qt.Corner.BottomRightCorner, RIGHT)
        self.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        for dock in DOCKS:
            self.docks[dock.name] = made = QDockWidget(dock.title, self)
            made.setObjectName(dock.name)
            made.topLevelChanged.connect(self._mark_docks, Qt.ConnectionType.QueuedConnection)
        self._place_docks()
        self._hide_tab_bars()
        self.restoreState(self.workbench.preferences.state("docks"))
        self._mark_docks()

    def _hide_tab_bars(self) -> None:
        """Qt leaves the docks' former tab bars on show when it makes new ones. It shows again those that it uses."""
        for bar in self.findChildren(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
            bar.hide()

    def _mark_docks(self) -> None:
        """Qt's own marks on a dock's title are black in every palette, and come back when the dock floats."""
        for name in ("close", "float"):
            for each in self.findChildren(QAbstractButton, f"qt_dockwidget_{name}button"):
                each.setIcon(icon(name))

    def _place_docks(self) -> None:
        first: dict[Qt.DockWidgetArea, QDockWidget] = {}
        for dock in DOCKS:
            made = self.docks[dock.name]
            made.setFloating(False)
            self.addDockWidget(dock.area, made)
            if first.setdefault(dock.area, made) is not made:
                self.tabifyDockWidget(first[dock.area], made)
            made.setVisible(dock.shown)
        for made in first.values():
            made.raise_()

    def _size_docks(self) -> None:
        first = {dock.area: self.docks[dock.name] for dock in reversed(DOCKS)}
        widths = [round(self.width() * 0.19), round(self.width() * 0.25)]
        self.resizeDocks([first[LEFT], first[RIGHT]], widths, Qt.Orientation.Horizontal)
        self.resizeDocks([first[BOTTOM]], [round(self.height() * 0.24)], Qt.Orientation.Vertical)
        if self.height() < _LOW * self.fontMetrics().height():
            for dock in DOCKS:
                if dock.area == BOTTOM:
                    self.docks[dock.name].hide()
            self.statusBar().showMessage("To leave room for the case, the trace and the plots wait in the View menu.")

    def _choose_first_case(self) -> None:
        executions, wanted = self.workbench.library.executions, (self.workbench.preferences.texts("case"), FIRST_CASE)
        last = [each for each in executions if list(each.key) == wanted[0]]
        if found := last or [each for each in executions if each.case == wanted[1]] or executions:
            self.workbench.show_case(found[0].key)

    # Remembering

    def _restore_parts(self, view: QWidget) -> None:
        """Every header and splitter with a name is remembered."""
        parts: list[QHeaderView | QSplitter] = [*view.findChildren(QHeaderView), *view.findChildren(QSplitter)]
        for part in parts:
            if part.objectName():
                self._defaults[part] = part.saveState()
                part.restoreState(self.workbench.preferences.state(f"part {part.objectName()}"))

    def reset_layout(self) -> None:
        self.workbench.preferences.forget_layout()
        for part, state in self._defaults.items():
            part.restoreState(state)
        self._split.setSizes([1000, 1000])
        self._place_docks()
        self._hide_tab_bars()
        self._mark_docks()
        self._size_docks()

    def set_theme(self, name: str) -> None:
        self.theme = name
        self.workbench.preferences.set("theme", name)
        self._recolour()

    def _recolour(self) -> None:
        apply_theme(self.theme)
        self._mark_docks()
        for name, command in self._declared.items():
            if command.icon:
                self.commands[name].setIcon(icon(command.icon))

    def _remember(self) -> None:
        self._share_centre(overview=False)
        preferences = self.workbench.preferences
        preferences.set_state("geometry", self.saveGeometry())
        preferences.set_state("docks", self.saveState())
        for part in self._defaults:
            preferences.set_state(f"part {part.objectName()}", part.saveState())
        if self.workbench.plan:
            preferences.set("case", self.workbench.plan.key)
        preferences.save()

    # Keeping up

    def refresh(self) -> None:
        workbench, runner = self.workbench, self.runner
        for name, command in self._declared.items():
            if command.enabled:
                self.commands[name].setEnabled(bool(command.enabled(self)))
            if command.checked:
                self.commands[name].setChecked(bool(command.checked(self)))
        if self.pace.currentText() != runner.pace and not self.pace.view().isVisible():
            self.pace.setCurrentText(runner.pace)
        self.pace.setEnabled(workbench.settings.simulated)
        self.setWindowTitle(TITLE if workbench.opened is None else f"{workbench.opened.path.name} – {TITLE}")
        # Notes, and what a case provokes on purpose, are listed but raise no alarm.
        found = 0 if workbench.trace is None else sum(result.findings for result in workbench.trace.results)
        found = found or self.logs.weighty_findings
        self.docks["findings"].setWindowTitle(f"Findings ({found:,})" if found else "Findings")
        asked = set(open_prompts(runner))
        if asked - self._prompted:
            self.reveal("prompts")
        elif self._prompted and not asked:
            self.docks["prompts"].hide()
            self.docks["inspector"].raise_()
        self._prompted = asked
        for name, dock in self.docks.items():
            # Qt also calls a dock visible while it is behind another's tab.
            if name not in self._views and dock.isVisible() and not dock.visibleRegion().isEmpty():
                self.view(name)

    def _show_causes(self) -> None:
        """Where several executions went wrong, what they have in common is the first thing to read."""
        run = self.runner.run
        results = run.recording.results if run and run.recording is not None and not run.stopped else []
        wrong = [each for each in results if each.verdict not in (Verdict.PASS, Verdict.NOT_APPLICABLE)]
        if len(wrong) > 1 and not self.docks["causes"].isHidden():
            self.reveal("causes")

    def _warn(self, text: str) -> None:
        run = self.runner.run
        assert run
        advice = f"{text}\n\nThe verdict would be INCONCLUSIVE. Check the supplier's delays in the profile."
        ask(self, advice, "Run anyway", lambda agreed: run.confirm() if agreed else self.runner.stop())

    def showEvent(self, event: QShowEvent) -> None:
        if not self._placed:
            QTimer.singleShot(_WARM_UP_MS, self, process.warm_up)
        if not self._placed and self.workbench.preferences.state("docks").isEmpty():
            self.view("inspector")
            self._size_docks()
        self._placed = True

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Where room is short, the buttons give up their captions before the lamps give up their place."""
        roomy = self.width() >= _ROOMY * self.fontMetrics().horizontalAdvance("0")
        style = Qt.ToolButtonStyle
        self.toolbar.setToolButtonStyle(style.ToolButtonTextUnderIcon if roomy else style.ToolButtonIconOnly)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.tools.take_drop([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_lose and any(each.problem for each in self.files.at_risk):
            event.ignore()
            ask(self, f"{self.files.trouble}\n\nIf you quit now, it is lost.", "Quit and lose it", self._quit_anyway)
            return
        self.workbench.halt()
        self.tools.shut_down()
        self.runner.shut_down()
        self.display.close()
        self._remember()

    def _quit_anyway(self, agreed: bool) -> None:
        self._may_lose = agreed
        if agreed:
            self.close()

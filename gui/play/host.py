"""Ties free play to the main window. Desk, composer and dialogs are loaded when they are first wanted."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QSplitter, QStackedWidget, QWidget

from core.clock import format_time
from core.errors import InputError
from core.filter import parse_filter
from core.play.panel import Panel, TrainPanel
from core.trace.events import Note, Traffic
from core.trace.frames import Frame, Kind
from gui.parts.theme import styled
from gui.parts.widgets import ElidedLabel, button, column, row
from gui.running.runner import Runner
from gui.workbench import Key, Workbench
from stmbench.session import jobs
from testdb.recording import Recording, select

if TYPE_CHECKING:
    from core.play.moves import Move
    from gui.composer.window import Composer
    from gui.play.desk import Desk
    from gui.play.start import Beginning, StartDialog

MOST_INPUTS = 500
_TITLES = {"onboard": "Free play: you are the STMs, train and track", "stm": "Free play: you are the on-board"}


class PlayHost(QObject):
    case_saved = Signal(Path)
    """With the folder that has got a case."""

    def __init__(
        self,
        window: QWidget,
        workbench: Workbench,
        runner: Runner,
        commands: Mapping[str, QAction],
        stack: QStackedWidget,
    ) -> None:
        """The desk becomes a page of `stack`, whose first page it hides while free play is on show."""
        super().__init__(window)
        self._window, self._workbench, self._runner = window, workbench, runner
        self._commands, self._stack = commands, stack
        self.desk: Desk | None = None
        self.composer: Composer | None = None
        self.shortcuts: dict[str, QPushButton] = {}
        self._page: QWidget | None = None
        self._title = ElidedLabel()
        self._told: Panel | None = None
        self._to_run = ""
        """The id of a case that is run once free play has ended and the library lists it."""
        self._listed = False
        self._workbench.ticked.connect(self._refresh)
        self._workbench.library_changed.connect(lambda: setattr(self, "_listed", True))

    @property
    def panel(self) -> Panel | None:
        status = self._runner.status
        return status.panel if status else None

    @property
    def can_start(self) -> bool:
        runner = self._runner
        return not runner.active or (runner.on_show and self._workbench.result is not None and not runner.playing)

    @property
    def selected_frame(self) -> Frame | None:
        """The selected message or telegram."""
        trace, selection = self._workbench.trace, self._workbench.selection
        body = trace[selection.seq].body if trace is not None and selection else None
        return body.frame if isinstance(body, Traffic) and body.frame.kind in (Kind.DATA, Kind.BALISE) else None

    # Starting

    def ask_start(self) -> None:
        from gui.play.start import StartDialog

        workbench = self._workbench
        offered: list[Beginning] = ["active", "off"]
        if self._runner.active:
            offered = ["here"]
        elif workbench.plan and workbench.execution(workbench.plan.key):
            finished = workbench.result is not None and workbench.opened is None and workbench.settings.simulated
            offered = ["end", *offered, "start"] if finished else [*offered, "start", "end"]
        dialog = StartDialog(self._window, workbench.plan, offered, workbench.settings.simulated)
        dialog.accepted.connect(partial(self._start, dialog, workbench.plan.key if workbench.plan else None))
        dialog.open()

    def _start(self, dialog: "StartDialog", key: Key | None) -> None:
        beginning, side = dialog.beginning, dialog.side
        execution = self._workbench.execution(key) if key else None
        if beginning == "here":
            if not self._runner.take_over():
                self._workbench.said.emit("The run has ended meanwhile.")
        elif execution and beginning == "end":
            self._runner.perform(jobs.PlayAfter(execution))
        elif execution and beginning == "start":
            self._runner.perform(jobs.PlayFromStart(execution))
        else:
            job = jobs.PlayFromPowerOff if beginning == "off" else jobs.PlayFromActiveStm
            self._runner.perform(job(side, dialog.all_stms.isChecked()))

    def do(self, move: "Move") -> None:
        if self.panel:
            self._runner.tell(move)
            if self._workbench.selection or not self._workbench.following:
                self._workbench.go_live()

    # The composer

    def compose(self, frame: Frame | None = None) -> "Composer":
        if self.composer is None:
            from gui.composer.window import Composer

            self.composer = Composer(self._workbench, self._window)
            self.composer.moved.connect(self.do)
            self.composer.show_panel(self.panel)
        if frame:
            self.composer.load(frame)
        self.composer.show()
        self.composer.raise_()
        self.composer.activateWindow()
        return self.composer

    # Saving

    def ask_save(self) -> None:
        if (trace := self._workbench.trace) is not None:
            self._workbench.background(partial(_inputs, trace), partial(self._offer_save, trace))

    def _offer_save(self, trace: Recording, inputs: list[tuple[int, str]]) -> None:
        from gui.play.saving import SaveDialog

        dialog = SaveDialog(self._window, self._workbench, trace, inputs)
        dialog.saved.connect(self._saved)
        dialog.open()

    def _saved(self, path: Path, case: str, run: bool) -> None:
        self._listed, self._to_run = False, case if run else ""
        self.case_saved.emit(path.parent)
        self._workbench.said.emit(f"Saved {path}")
        if run:
            self._runner.stop()

    # Keeping up

    def _refresh(self) -> None:
        workbench, runner, panel = self._workbench, self._runner, self.panel
        run = runner.run
        begun = run is not None and run.status.play_began is not None
        on_show = bool(begun and run and workbench.trace is run.recording and workbench.result is None)
        if on_show and self._page is None and panel:
            self._build()
        if self.desk and self._page:
            self.desk.show_panel(panel)
            self._title.setText(_TITLES[panel.side] if panel else "Free play has ended")
            if on_show or self._stack.currentWidget() is self._page:
                self._stack.setCurrentIndex(self._stack.indexOf(self._page) if on_show else 0)
        # A running train changes the panel at every tick, and is nothing to the composer.
        if self.composer and (told := panel and replace(panel, train=TrainPanel())) != self._told:
            self._told = told
            self.composer.show_panel(panel)
        if self._to_run and self._listed and not runner.active:
            case, self._to_run = self._to_run, ""
            runner.start([each for each in workbench.library.executions if each.case == case])

    def _build(self) -> None:
        from gui.play.desk import Desk

        self.desk = Desk(lambda: self.selected_frame)
        self.desk.moved.connect(self.do)
        self.desk.telegram.clicked.connect(lambda: self.compose().show_telegram())
        self._title.setFont(styled(self._window.font(), bold=True, scale=1.1))
        for name in ("composer", "save_case"):
            action = self._commands[name]
            self.shortcuts[name] = button(action.text().replace("&", ""), action.toolTip())
            self.shortcuts[name].clicked.connect(action.trigger)
        head = row((self._title, 1), *self.shortcuts.values(), spacing=4)
        head.setContentsMargins(6, 2, 3, 0)
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setWidget(self.desk)
        self._page = QWidget()
        self._page.setLayout(column(head, (area, 1), spacing=0))
        self._stack.addWidget(self._page)
        self._make_room(head.sizeHint().height() + self.desk.sizeHint().height())

    def _make_room(self, height: int) -> None:
        """So that the whole desk shows without scrolling, as far as the view below it can spare the room."""
        splitter = self._stack.parentWidget()
        if isinstance(splitter, QSplitter) and splitter.count() == 2 and splitter.sizes()[0] < height:
            splitter.setSizes([height, max(1, sum(splitter.sizes()) - height)])


def _inputs(trace: Recording) -> list[tuple[int, str]]:
    """What the engineer did in free play, the newest MOST_INPUTS."""
    found = []
    for seq in select(trace, parse_filter("kind == note")):
        if isinstance(note := trace[seq].body, Note) and note.play == "input":
            found.append((seq, f"{format_time(trace[seq].time)}  {note.text}"))
    if not found:
        raise InputError("There is nothing to save yet: a case is made of what you do in free play.")
    return found[-MOST_INPUTS:]

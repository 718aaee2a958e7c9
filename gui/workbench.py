"""The model that all views share: the library, the device, what is on show, the one selection and the filter.

Views read its attributes, change them through its methods and listen to its signals. They never talk to each other.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeAlias, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from core.clock import Time
from core.engine.planning import make_plan
from core.errors import InputError
from core.filter import folded, parse_filter
from core.trace.events import Note
from core.trace.frames import Side
from core.trace.plan import Plan
from core.trace.results import Result
from core.trace.state import BenchState
from core.trace.verdict import Verdict
from gui.parts.preferences import Preferences
from gui.parts.tasks import Worker
from stmbench.session.settings import Settings
from testdb.library import Execution, Library, load_library
from testdb.recording import Recording

Key: TypeAlias = tuple[str, Side, str]
T = TypeVar("T")

TICK_MS = 50
BUDGET = 0.004
"""Seconds that a view may spend on new events in one tick."""
_FLOOD = 50
"""Events in one tick that are more than anybody can follow."""
_FLOODED = 1
"""After so many such ticks in a row the views take turns at painting."""


class Outcome(NamedTuple):
    trace: Recording
    result: Result

    @property
    def verdict(self) -> Verdict | None:
        """None while it runs."""
        return None if self.trace.live and not self.result.ending else self.result.verdict


class Selection(NamedTuple):
    seq: int
    time: Time
    """That of the event, or later where the plot cursor stands between two events."""
    check: str = ""
    """The key of the expectation that led here."""


class Workbench(QObject):
    library_changed = Signal()
    settings_changed = Signal()
    outcomes_changed = Signal()
    shown_changed = Signal()
    """Another trace, result or plan is on show."""
    selection_changed = Signal()
    filter_changed = Signal()
    notes_changed = Signal()
    """A comment, a bookmark, the time reference or the recording's file name."""
    polled = Signal()
    """Comes before each `ticked`, for whatever feeds the model."""
    ticked = Signal()
    """Time to take up the events below `count`, for no longer than BUDGET."""
    failed = Signal(str)
    """Something that the user must be told in a dialog."""
    said = Signal(str)
    """A remark for the status bar."""

    def __init__(self, settings: Settings, folders: Sequence[Path] = (), parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.preferences = Preferences()
        self.settings = settings
        self.folders = list(dict.fromkeys([*map(Path, self.preferences.texts("folders")), *folders]))
        self.library = load_library(self.folders)
        self.chosen: list[Execution] = []
        """What Run would run."""
        self.outcomes: dict[Key, Outcome] = {}
        """The latest of each execution, all from one device or from one reopened recording."""
        self.opened: Recording | None = None
        """The reopened recording that `outcomes` come from."""
        self.trace: Recording | None = None
        self.result: Result | None = None
        self.plan: Plan | None = None
        self.problem = ""
        """Why the chosen case has no plan."""
        self.count = 0
        """How many events the trace had at the last tick."""
        self.following = True
        """Whether the views move on with a run to its next execution."""
        self.selection: Selection | None = None
        """None shows the present."""
        self.reference: int | None = None
        """The event that the trace table counts its times from."""
        self.filter = parse_filter("")
        self.fold_periodic = True
        self.whole_run = False
        self.sieve = folded(self.filter)
        """The filter with the folding of periodic traffic: what table, diagram and exports show."""
        self._state: tuple[Recording | None, int, BenchState] = (None, -1, BenchState())
        self.hurried = False
        """Whether a view has told of a backlog since this tick began."""
        self._busy_ticks = 0
        self._waiting: dict[Callable[[], None], None] = {}
        self._painter = QTimer(self, singleShot=True)
        self._painter.timeout.connect(self._paint_next)
        self._timer = QTimer(self, interval=TICK_MS)
        self._timer.timeout.connect(self.tick)
        self._timer.start()

    # Time

    def tick(self) -> None:
        self._timer.setInterval(TICK_MS)
        self.polled.emit()
        before, self.count = self.count, 0 if self.trace is None else len(self.trace)
        self._busy_ticks = self._busy_ticks + 1 if self.hurried or self.count - before > _FLOOD else 0
        self.hurried = False
        self.ticked.emit()
        if self._waiting and not self._painter.isActive():
            self._painter.start(TICK_MS if self.hurried else TICK_MS // 3)

    def paint_in_turn(self, paint: Callable[[], None]) -> None:
        """Show what is new. In a flood one view does so between two ticks: together they would hold up the keys."""
        if self._busy_ticks <= _FLOODED:
            paint()
        else:
            self._waiting[paint] = None

    def _paint_next(self) -> None:
        if paint := next(iter(self._waiting), None):
            del self._waiting[paint]
            if not self.hurried:
                self._timer.start(TICK_MS - TICK_MS // 3)  # On a slow computer it would be due by now too.
            paint()

    def tick_soon(self) -> None:
        self._timer.setInterval(5)

    def hurry(self) -> None:
        """A view has a backlog: tick again as soon as the event loop has had its turn."""
        self.hurried = True
        self.tick_soon()

    def halt(self) -> None:
        """For a window that closes: no more ticks, and nobody hears of the work in the background."""
        self._timer.stop()
        self._painter.stop()
        for worker in self.findChildren(Worker, options=Qt.FindChildOption.FindDirectChildrenOnly):
            worker.drop()

    def background(self, work: Callable[[], T], done: Callable[[T], object] = lambda _: None) -> None:
        """Do something that waits on a file or a link. `done` runs in the window's thread; an InputError is shown."""
        worker = Worker(self)
        worker.failed.connect(self.failed)
        worker.start(lambda _: work(), done)
        worker.changed.connect(worker.deleteLater)

    def report(self, error: Exception) -> None:
        """Tell of an error of the session. One that is not the user's goes on to the handler of crashes."""
        if not isinstance(error, InputError):
            raise error
        self.failed.emit(str(error))

    # Library and device

    def set_settings(self, settings: Settings) -> None:
        """For the next run. Raises InputError."""
        settings.check()
        self.settings = settings
        self.settings_changed.emit()
        if self.trace is None and self.plan:
            self.show_case(self.plan.key)

    def set_folders(self, folders: Sequence[Path]) -> None:
        """Read the library again, with these folders of the user's."""
        self.folders = wanted = list(folders)

        def take(library: Library) -> None:
            if self.folders is wanted:
                keys = {each.key for each in self.chosen}
                self.library = library
                self.chosen = [each for each in library.executions if each.key in keys]
                self.library_changed.emit()
                if self.trace is None and self.plan:
                    self.show_plan(self.execution(self.plan.key))

        self.background(lambda: load_library(wanted), take)

    def execution(self, key: Key) -> Execution | None:
        return next((each for each in self.library.executions if each.key == key), None)

    # What is on show

    def show_case(self, key: Key) -> None:
        """Show an execution's latest result, or else its plan."""
        if outcome := self.outcomes.get(key):
            self.following = outcome.verdict is None
            self.show(*outcome)
        else:
            self.following = False
            self.show_plan(self.execution(key))

    def show_plan(self, execution: Execution | None) -> None:
        plan, problem, profile = None, "", self.settings.profile
        if execution:
            try:
                plan = make_plan(execution.bind(profile), profile)
            except InputError as error:
                plan, problem = Plan(*execution.key, execution.title, origin=execution.origin), str(error)
        self._show(None, None, plan, problem)

    def show(self, trace: Recording, result: Result | None) -> None:
        """With no result, the whole trace is on show."""
        if trace is not self.trace or result is not self.result:
            self._show(trace, result, result.plan if result else None)

    def show_recording(self, recording: Recording) -> None:
        """Put a reopened recording in place of all results, at the first execution that went wrong."""
        self.opened = recording
        self.outcomes = {result.plan.key: Outcome(recording, result) for result in recording.results}
        self.outcomes_changed.emit()
        wrong = [each for each in recording.results if each.verdict not in (Verdict.PASS, Verdict.NOT_APPLICABLE)]
        self.show(recording, next(iter(wrong or recording.results), None))

    def _show(self, trace: Recording | None, result: Result | None, plan: Plan | None, problem: str = "") -> None:
        if trace is not self.trace:
            self.reference = None
        self.trace, self.result, self.plan, self.problem = trace, result, plan, problem
        self.count = 0 if trace is None else len(trace)
        self.selection = None
        self.shown_changed.emit()
        self.selection_changed.emit()

    @property
    def outcome(self) -> Outcome | None:
        return Outcome(self.trace, self.result) if self.trace is not None and self.result else None

    @property
    def span(self) -> range:
        """The events of the execution on show, so far."""
        result = self.result
        if result is None:
            return range(self.count)
        return range(result.first, self.count if result.last is None else min(self.count, result.last + 1))

    def result_at(self, seq: int) -> Result | None:
        """The execution that an event belongs to. Greeting a device counts towards the one that follows."""
        results = [] if self.trace is None else self.trace.results
        index = max(0, bisect_right(results, seq, key=lambda result: result.first) - 1)
        if results and (last := results[index].last) is not None and seq > last and self._played_on(last):
            return None
        if index + 1 < len(results) and (last := results[index].last) is not None and seq > last:
            index += 1
        return results[index] if results else None

    def _played_on(self, last: int) -> bool:
        """Whether free play followed the execution that ended at this seq. Findings may come in between."""
        after = () if self.trace is None else self.trace.events(last + 1, last + 10)
        return any(isinstance(event.body, Note) and event.body.play == "begin" for event in after)

    @property
    def side(self) -> Side | None:
        """Of the device on show. Free play has no plan to tell it."""
        if self.plan or self.trace is None or not (hello := self.trace.hello):
            return self.plan.side if self.plan else None
        return "stm" if hello.role == "stm" else "onboard"

    @property
    def overheard(self) -> bool:
        """Whether an import, or what was heard on a bus, is on show."""
        return self.trace is not None and self.trace.capture.overheard

    @property
    def instant(self) -> int | None:
        """The event after which lamps, states and DMI are shown."""
        return self.selection.seq if self.selection else self.span[-1] if self.span else None

    @property
    def state(self) -> BenchState:
        """The same object until it changes. Do not alter it."""
        trace, seq = self.trace, self.instant
        seq = -1 if seq is None else seq
        if self._state[0] is not trace or self._state[1] != seq:
            self._state = trace, seq, BenchState() if trace is None or seq < 0 else trace.state_at(seq)
        return self._state[2]

    # The selection

    def select(self, seq: int, *, check: str = "", time: Time | None = None) -> None:
        """Rewind all views to just after this event."""
        if self.trace is None or not 0 <= seq < len(self.trace):
            return
        self.following = False
        self.show(self.trace, self.result_at(seq))
        self.count = max(self.count, seq + 1)
        self.selection = Selection(seq, self.trace[seq].time if time is None else time, check)
        self.selection_changed.emit()

    def select_check(self, key: str) -> None:
        """Go to the event that decided an expectation of the execution on show."""
        trace, result = self.trace, self.result
        if trace is None or result is None or key not in result.judged_at:
            return
        judged = result.checks[key]
        # An output that has not changed since before the window is evidence, but what decided is the time running out.
        within = [seq for seq in judged.events if seq > result.first and trace[seq].time >= judged.opened]
        self.select(max(within, default=result.judged_at[key]), check=key)

    def go_live(self) -> None:
        self.following, self.selection = True, None
        self.tick()
        self.selection_changed.emit()

    def set_reference(self, seq: int | None) -> None:
        self.reference = seq
        self.notes_changed.emit()

    # The filter

    def set_filter(self, text: str) -> None:
        """Raises FilterError, and then keeps the filter that was in force."""
        parsed = parse_filter(text)
        self.sieve, self.filter = folded(parsed) if self.fold_periodic else parsed, parsed
        self.filter_changed.emit()

    def set_fold_periodic(self, on: bool) -> None:
        self.sieve, self.fold_periodic = folded(self.filter) if on else self.filter, on
        self.filter_changed.emit()

    def set_whole_run(self, on: bool) -> None:
        self.whole_run = on
        self.filter_changed.emit()

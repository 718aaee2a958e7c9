"""The History dock: every recorded run, to reopen, compare, export or add to the campaign."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QTreeWidgetItem, QWidget

from core.language import visible
from core.trace.capture import OVERHEARD
from core.trace.verdict import Verdict, worst
from drivers.links import SIMULATED
from gui.evidence.campaigns import Campaigns
from gui.parts.forms import button, fit_columns, sentence
from gui.parts.tasks import Task, Worker
from gui.parts.theme import badge_name, icon, styled, tally
from gui.parts.widgets import Tree, column, named, row, tell, tip
from gui.running.runner import Runner
from gui.shell.files import Files
from gui.workbench import Workbench
from testdb.history import PastRun, past_run, recordings_folder
from testdb.recording import SUFFIX
from testdb.recording.annotations import notes_path

_NONE_YET = "No run yet. Every run is recorded by itself and listed here. Press F5 to make one."
_Stamp = tuple[int, int]
_Known = dict[Path, tuple[tuple[_Stamp, _Stamp | None], PastRun]]
"""Each run, with the time and size that its file and its notes had."""


def _stamp(path: Path) -> _Stamp | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


def _read(task: Task, known: _Known, elsewhere: list[Path]) -> _Known:
    """A history of years has thousands of files, so only those that have changed are opened again."""
    found: _Known = {}
    for path in dict.fromkeys([*recordings_folder().glob(f"*{SUFFIX}"), *elsewhere]):
        if task.cancelled():
            break
        if own := _stamp(path):
            stamp = own, _stamp(notes_path(path))
            settled = path in known and known[path][0] == stamp and not known[path][1].summary.interrupted
            found[path] = known[path] if settled else (stamp, past_run(path))
    return found


class _Item(QTreeWidgetItem):
    def __init__(self, tree: Tree, run: PastRun, live: bool) -> None:
        summary, details = run.summary, run.details
        verdicts = [each for each in Verdict if summary.verdicts.get(each)]
        result, badge = tally(summary.verdicts) or "No verdicts", badge_name(worst(verdicts)) if verdicts else "note"
        if summary.link.startswith(OVERHEARD):
            result = "Log, without verdicts"
        remark = " · ".join(filter(None, (details.serial_number, details.software_version, details.engineer)))
        if run.problem:
            result, badge, remark = "Cannot be opened", "finding", run.problem.replace(str(run.path), run.path.name)
        elif live:
            result, badge = "Running", "running"
        elif summary.interrupted:
            result, badge = f"Interrupted: {result}", badge_name(worst([*verdicts, Verdict.INCONCLUSIVE]))
            remark = "The bench did not end this run, so executions may be missing. " + remark
        link = (
            "simulated" if summary.link == SIMULATED else summary.link + (" (simulated)" if summary.simulated else "")
        )
        super().__init__(
            tree, [f"{run.date:%Y-%m-%d %H:%M:%S}", *map(visible, (result, run.device[:44], link, remark))]
        )
        self.run, self.live = run, live
        self.words = " ".join([*map(self.text, range(5)), run.device, run.path.name]).casefold()
        self.setIcon(1, icon(badge))
        for index, text in ((0, str(run.path)), (2, run.device), (4, remark)):
            self.setToolTip(index, tip(visible(text)))


class HistoryView(QWidget):
    def __init__(
        self, workbench: Workbench, runner: Runner, files: Files, campaigns: Campaigns, commands: Mapping[str, QAction]
    ) -> None:
        super().__init__()
        self._workbench, self._runner, self._files, self._campaigns = workbench, runner, files, campaigns
        self._known: _Known = {}
        self._bold: Path | None = None
        self.items: list[_Item] = []
        self.search = named(QLineEdit(placeholderText="Search date, verdict, device or engineer"), "Search the runs")
        self.search.setClearButtonEnabled(True)
        self.tree = Tree("Runs", ["Started", "Result", "Device", "Link", "Details"], "Reading…")
        self.tree.setRootIsDecorated(False)
        self.tree.setAlternatingRowColors(True)
        self.tree.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        fit_columns(self.tree, 4)
        self.opener = button("Open", "Show the selected run in all views (Enter)", self._open)
        self.comparer = button("Compare", "Select two runs, or one to compare with the run before it", self.compare)
        self.exporter = button("Export…", "Write a report of the selected run", self._export)
        self.adder = button("Add to campaign", commands["campaign_add"].toolTip(), self.add_to_campaign)
        self._buttons = self.opener, self.comparer, self.exporter, self.adder
        self.setLayout(column(row((self.search, 1), *self._buttons), self.tree, margin=2, spacing=2))
        self.tree.addActions([commands[name] for name in ("compare", "compare_files", "campaign_add")])
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setFocusProxy(self.tree)

        self.worker = Worker(self)
        self._compare_next = False
        self.search.textChanged.connect(self._hide_others)
        self.tree.itemActivated.connect(self._open)
        self._workbench.ticked.connect(self._enable)
        self.tree.itemSelectionChanged.connect(self._enable)
        for signal in (runner.finished, self._workbench.notes_changed):
            signal.connect(self._reload_if_seen)
        self._workbench.shown_changed.connect(self._mark_shown)
        self.reload()

    @property
    def selected(self) -> list[PastRun]:
        """Newest first."""
        return [item.run for item in self.items if item.isSelected() and not item.isHidden()]

    def reload(self) -> None:
        known, elsewhere = self._known, [Path(each) for each in self._files.recent]
        self.worker.start(lambda task: _read(task, known, elsewhere), self._list)

    def _reload_if_seen(self) -> None:
        if self.isVisible():
            self.reload()

    def showEvent(self, event: QShowEvent) -> None:
        self.reload()

    def _list(self, known: _Known) -> None:
        self._known, selected = known, {run.path for run in self.selected}
        run = self._runner.run
        live = run.recording.path if run and run.recording is not None and run.recording.live else None
        newest_first = sorted(known.values(), key=lambda each: (each[1].date, each[0][0]), reverse=True)
        with QSignalBlocker(self.tree):
            scrolled = self.tree.verticalScrollBar().value()
            self.tree.clear()
            self.items = [_Item(self.tree, each, each.path == live) for _, each in newest_first]
            for item in self.items:
                item.setSelected(item.run.path in selected)
            self.tree.verticalScrollBar().setValue(scrolled)
        self._bold = None
        self._mark_shown()
        self._hide_others()
        if self._compare_next:
            self.compare()

    def _mark_shown(self) -> None:
        path = None if self._workbench.trace is None else self._workbench.trace.path
        if path != self._bold:
            for item in self.items:
                if item.run.path in (path, self._bold):
                    item.setFont(0, styled(self.font(), bold=item.run.path == path))
            self._bold = path

    def _hide_others(self) -> None:
        wanted = self.search.text().casefold().split()
        for item in self.items:
            item.setHidden(not all(word in item.words for word in wanted))
        self.tree.empty = "No run matches. Change or clear the search." if self.items else _NONE_YET
        self.tree.viewport().update()

    def _enable(self) -> None:
        count, campaigns = len(self.tree.selectedItems()), self._campaigns
        self.opener.setEnabled(count == 1)
        self.exporter.setEnabled(count == 1)
        self.comparer.setEnabled(count <= 2 and len(self.items) > 1)
        self.adder.setEnabled(count > 0 and campaigns.current is not None)

    def _usable(self, runs: list[PastRun]) -> bool:
        if broken := next((run for run in runs if run.problem), None):
            tell(self, f"{sentence(broken.problem)}\n\nThe file has not been changed. Choose another run, or a copy.")
        return bool(runs) and not broken

    def _open(self) -> None:
        if self._usable(runs := self.selected[:1]):
            self._files.open(runs[0].path)

    def _export(self) -> None:
        from gui.evidence.export import ExportDialog, of_past_run

        if self._usable(runs := self.selected[:1]):
            dialog = ExportDialog(self.window(), self._workbench, [of_past_run(runs[0])])
            dialog.finished.connect(self.reload)
            dialog.show()

    def add_to_campaign(self) -> None:
        if not self.selected:
            tell(self, "Select the runs in the History first, then choose this again.")
        elif self._usable(self.selected):
            self._campaigns.add([run.path for run in reversed(self.selected)])

    def compare(self) -> None:
        """The two selected runs; or one and the run before it; or the last two."""
        from gui.evidence.comparison import ComparisonDialog

        self._compare_next = self.worker.busy
        if self._compare_next:
            return
        runs, readable = self.selected, [item.run for item in self.items if not item.run.problem]
        if len(runs) < 2 and not any(run.problem for run in runs):
            runs = readable[readable.index(runs[0]) if runs else 0 :][:2]
        if len(runs) != 2 and not any(run.problem for run in runs):
            tell(self, "Select two runs in the History, with Ctrl held down, then choose Compare again.")
        elif self._usable(runs):
            ComparisonDialog(self.window(), self._workbench, self._files, [run.path for run in reversed(runs)]).show()

"""The probe in the connection dialog: its steps as they are tried, the signals, and which executions can run."""

from pathlib import Path

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QTabWidget, QTreeWidgetItem

from core.errors import InputError
from core.language import visible
from core.language.text import counted
from gui.device.signal_list import SignalList
from gui.editor.saving import YAML_FILES
from gui.parts.forms import button, fit_columns, hint, page
from gui.parts.theme import icon, styled
from gui.parts.widgets import Tree, column, named, tip
from gui.running.bridge import Run
from gui.running.prompts import PromptPanel
from gui.running.runner import Runner
from gui.shell.files import choose_file
from gui.workbench import Workbench
from stmbench.session.jobs import Probe
from stmbench.session.probe.report import KIND_WORDS, OUTCOME_WORDS, ProbeReport
from stmbench.session.settings import Settings
from testdb.disk import whole_file

_BADGES = {"works": "pass", "fails": "fail", "not_tried": "not-run"}
_KIND_BADGES = {
    "automatic": "run",
    "operator": "inconclusive",
    "not_applicable": "not-applicable",
    "impossible": "fail",
}
_BEFORE = "Test the link switches the device, commands its brake, and leaves it switched off. It gives no verdict."


class ProbeView(QTabWidget):
    changed = Signal()
    """The report has grown, or the probe has ended."""
    failed = Signal(str)

    def __init__(self, workbench: Workbench, runner: Runner) -> None:
        super().__init__()
        self._workbench, self._runner = workbench, runner
        self._run: Run | None = None
        self.report = ProbeReport()
        self.steps = Tree("Steps of the test", ["Step", "Result", "What was seen"], _BEFORE)
        self.steps.setRootIsDecorated(False)
        fit_columns(self.steps, 2)
        self.detail = hint()
        self.offers = SignalList("What the device offers")
        self.executions = Tree("Executions", ["Executions"], "Test the link to see which executions are automatic.")
        self.executions.setHeaderHidden(True)
        fit_columns(self.executions, 0)
        self.prompts = PromptPanel(workbench, runner)
        self.save = button("Save a first &profile…", "Write what the test has learnt as a profile", self._choose_file)
        self.addTab(page(column((self.steps, 1), self.detail)), "Steps")
        self.addTab(self.offers, "Signals")
        self.addTab(self.executions, "Executions")
        self.setTabVisible(self.addTab(self.prompts, "Your turn"), False)
        named(self, "Results of the test")
        self.steps.currentItemChanged.connect(self._explain)
        workbench.ticked.connect(self._follow)
        runner.finished.connect(self._follow)
        self.drop()

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 8 * self.fontMetrics().height())

    @property
    def busy(self) -> bool:
        return self._run is not None

    def start(self, settings: Settings) -> None:
        self.drop()
        self._runner.perform(Probe(tuple(self._workbench.library.select([]))), settings=settings)
        self._run = self._runner.current
        self.setCurrentIndex(0)

    def stop(self) -> None:
        if self._run and self._run is self._runner.current:
            self._runner.stop()

    def drop(self) -> None:
        """Stop, and forget what was found."""
        self.stop()
        self._run = None
        self._show(ProbeReport())

    def _follow(self) -> None:
        if (run := self._run) is None:
            return
        asked, index = bool(self._runner.prompts), self.indexOf(self.prompts)
        if asked != self.isTabVisible(index):
            self.setTabVisible(index, asked)
            self.setCurrentIndex(index if asked else 0)
        report, over = run.status.probe or ProbeReport(), run is not self._runner.current
        if over:
            self._run = None
        if over or report != self.report:
            self._show(report)
            self.changed.emit()

    def _show(self, report: ProbeReport) -> None:
        self.report = report
        self.save.setEnabled(bool(report.profile))
        self.steps.clear()
        for attempt in report.attempts:
            words = OUTCOME_WORDS[attempt.outcome]
            self._add_step(attempt.title, words, _BADGES[attempt.outcome], attempt.seen, attempt.advice)
        if report.trying and self.busy:
            self._add_step(report.trying, "trying…", "running", "")
        for finding in report.findings:
            self._add_step("Monitor", "error", "finding", finding)
        self.steps.scrollToBottom()
        self._explain(None)
        failures = report.having("fails")
        if failures and (first := self.steps.topLevelItem(report.attempts.index(failures[0]))):
            self.steps.setCurrentItem(first)
        self._list_executions(report)

    def _add_step(self, title: str, result: str, badge: str, seen: str, advice: str = "") -> None:
        item = QTreeWidgetItem(self.steps, [title, result, visible(seen)])
        item.setIcon(1, icon(badge))
        item.setWhatsThis(0, visible(f"{seen} {advice}".strip()))
        item.setToolTip(2, tip(item.whatsThis(0)))

    def _explain(self, item: QTreeWidgetItem | None) -> None:
        self.detail.setText(item.whatsThis(0)[:400] if item else "")
        self.detail.setVisible(bool(self.detail.text()))

    def _list_executions(self, report: ProbeReport) -> None:
        self.executions.clear()
        for kind, names in report.executions.items():
            if names or kind in ("automatic", "operator"):
                self._add_group(f"{KIND_WORDS[kind]}: {len(names)}", _KIND_BADGES[kind], names)
        if report.lacking:
            lines = [
                f"{name} leaves {counted(count, 'execution')} to an operator" for name, count in report.lacking.items()
            ]
            self._add_group(f"Missing signals: {len(lines)}", "finding", tuple(lines)).setExpanded(True)

    def _add_group(self, title: str, badge: str, lines: tuple[str, ...]) -> QTreeWidgetItem:
        top = QTreeWidgetItem(self.executions, [title])
        top.setIcon(0, icon(badge))
        top.setFont(0, styled(self.font(), bold=True))
        for line in lines:
            QTreeWidgetItem(top, [visible(line)])
        return top

    def _choose_file(self) -> None:
        start = Path.home() / "profile.yaml"
        choose_file(self.window(), "Save a first profile", start, YAML_FILES, self._write, save=True)

    def _write(self, path: Path) -> None:
        try:
            with whole_file(path) as file:
                file.write(self.report.profile.encode("utf-8"))
        except InputError as error:
            self.failed.emit(str(error))
        else:
            self._workbench.said.emit(f"Saved {path}. Open it under Device > Profile.")

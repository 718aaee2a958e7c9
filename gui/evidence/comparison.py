"""Two runs side by side: the verdicts and the delays that changed."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget, QTreeWidgetItem, QWidget

from core.clock import MS, Time, format_duration, format_time
from core.language import visible
from core.language.text import counted
from core.trace.plan import Plan
from core.trace.results import Result
from core.views.compare import Comparison, compare
from gui.parts.forms import Dialog, Notice, button, fit_columns, form, hint, sentence
from gui.parts.tasks import Worker
from gui.parts.theme import badge_name, colours, icon, styled, tally, verdict_words
from gui.parts.widgets import ElidedLabel, Tree, column, row, tip
from gui.shell.files import Files
from testdb.history import PastRun, past_run
from testdb.recording import Recording

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


@dataclass(frozen=True, slots=True)
class _Compared:
    runs: list[PastRun]
    comparison: Comparison
    tolerance: Time


def _compare(paths: list[Path]) -> _Compared:
    runs = sorted(map(past_run, paths), key=lambda run: run.date)
    with Recording.open(runs[0].path) as before, Recording.open(runs[1].path) as after:
        tolerance = sum(each.run.uncertainty for each in (before, after) if each.run)
        return _Compared(runs, compare(before.results, after.results, tolerance), tolerance)


class _Row(QTreeWidgetItem):
    def __init__(self, tree: Tree, plan: Plan, texts: list[str], in_later: bool = True) -> None:
        super().__init__(tree, [visible(text) for text in (plan.name, *texts)])
        self.key, self.in_later = plan.key, in_later
        self.setToolTip(0, tip(plan.title))


class ComparisonDialog(Dialog):
    def __init__(self, parent: QWidget, files: Files, paths: list[Path]) -> None:
        """Of two runs that began in the same second, the first of `paths` counts as the earlier."""
        super().__init__(parent, "Compare two runs", 1040, 560)
        self._files, self._paths = files, paths
        self.before, self.after, self.notice, self.remark = ElidedLabel(), ElidedLabel(), Notice(), hint()
        self.verdicts = Tree("Changed verdicts", ["Execution", "Before", "After", "Change", "Reason"], "Reading…")
        self.delays = Tree("Changed delays", ["Execution", "Step", "Expected", "Delay", "Before", "After", "Change"])
        self.tabs = QTabWidget()
        for tree, title, wide in ((self.verdicts, "Verdicts", 4), (self.delays, "Delays", 2)):
            tree.setRootIsDecorated(False)
            tree.setAlternatingRowColors(True)
            fit_columns(tree, wide)
            tree.itemActivated.connect(self._open)
            self.tabs.addTab(tree, title)
        for index in (4, 5, 6):
            self.delays.headerItem().setTextAlignment(index, _RIGHT)
        foot = row((self.remark, 1), button("Close", "Close the comparison", self.reject))
        runs = form(("Before:", self.before), ("After:", self.after))
        self.setLayout(column(runs, self.notice, (self.tabs, 1), foot, margin=10, spacing=8))
        self._worker = Worker(self)
        self._worker.failed.connect(self._failed)
        self._worker.start(lambda _: _compare(paths), self._list)

    def _failed(self, cause: str) -> None:
        self.verdicts.empty = ""
        self.notice.say(f"{sentence(cause)} Choose another run.", "fail")

    def _list(self, compared: _Compared) -> None:
        found, self._paths = compared.comparison, [run.path for run in compared.runs]
        for line, run in zip((self.before, self.after), compared.runs, strict=True):
            device = " ".join(filter(None, (run.device, run.details.software_version)))
            marks = " (simulated)" if run.summary.simulated else ""
            marks += ", interrupted" if run.summary.interrupted else ""
            parts = f"{run.date:%Y-%m-%d %H:%M:%S}", tally(run.summary.verdicts), device
            line.setText(visible(" · ".join(filter(None, parts)) + marks))
        self._list_verdicts(found)
        self._list_delays(found)
        both = sum(bool(each.before and each.after) for each in found.verdicts)
        worse = sum(each.regression for each in found.verdicts)
        text = f"{counted(both, 'verdict')} changed, {worse} for the worse. {found.unchanged:,} stayed the same."
        if not both and found.unchanged:
            text = f"No verdict changed in the {counted(found.unchanged, 'execution')} that both runs have."
        if not both and not found.unchanged:
            text = "The two runs have no execution in common."
        elif alone := len(found.verdicts) - both:
            text += f" In only one of the runs: {counted(alone, 'execution')}."
        if found.edited:
            cases = ", ".join(list(dict.fromkeys(plan.case for plan in found.edited))[:8])
            text += f"\nSteps, limits or declared delays differ in {cases}, so a change there need not be the device's."
        self.notice.say(text, "fail" if worse else "finding" if found.edited else "note")
        unsure = f" Delays within {format_duration(compared.tolerance)} of each other count as equal."
        self.remark.setText("Double-click a line to open it." + unsure * bool(compared.tolerance))
        self.tabs.setTabText(0, f"Verdicts ({len(found.verdicts):,})")
        self.tabs.setTabText(1, f"Delays ({len(found.delays):,})")
        self.tabs.setCurrentIndex(int(bool(found.delays) and not found.verdicts))

    def _list_verdicts(self, found: Comparison) -> None:
        self.verdicts.empty = "No verdict has changed."
        for each in sorted(found.verdicts, key=lambda each: (not each.regression, not (each.before and each.after))):
            change = "worse" if each.regression else "changed" if each.before and each.after else "in one run only"
            reason = (each.after and each.after.reason) or (each.before and each.before.reason) or ""
            reason = reason if not reason or (each.after and each.after.reason) else f"Before: {reason}"
            item = _Row(self.verdicts, each.plan, ["", "", change, reason], each.after is not None)
            item.setToolTip(4, tip(reason))
            _show_verdict(item, 1, each.before)
            _show_verdict(item, 2, each.after)
            if each.regression:
                item.setFont(3, styled(self.font(), bold=True))
                item.setForeground(3, colours().bad)
        self.verdicts.viewport().update()

    def _list_delays(self, found: Comparison) -> None:
        self.delays.empty = "No measured delay has changed."
        for each in sorted(found.delays, key=lambda each: -abs(each.change or 0)):
            times = ["not measured" if time is None else format_time(time) for time in (each.before, each.after)]
            change = "" if each.change is None else f"{each.change / MS:+,.0f} ms"
            item = _Row(self.delays, each.plan, [each.step, each.check.text, each.delay, *times, change])
            item.setToolTip(2, tip(f"{each.check.text}\n{each.check.limit}"))
            for index in (4, 5, 6):
                item.setTextAlignment(index, _RIGHT)

    def _open(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, _Row):
            self._files.open(self._paths[item.in_later], item.key)


def _show_verdict(item: QTreeWidgetItem, index: int, result: Result | None) -> None:
    item.setText(index, verdict_words(result.verdict) if result else "not run")
    item.setIcon(index, icon(badge_name(result.verdict, result.findings) if result else "not-run"))
